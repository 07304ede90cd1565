"""Where each concept is tagged in a document."""

import re
from collections import defaultdict
from collections.abc import Iterator

import numpy as np

_HEAD = 20_000
_CHUNK = 250_000  # Bytes; few enough to stay in the processor's cache.

_NAMESPACE = re.compile(rb"""xmlns:([\w.-]{1,40})\s?=\s?["'][^"'<>]{0,60}?/(us-gaap|dei|ifrs)[/-]""")
_INLINE_NAME = re.compile(rb"""name ?= ?["']([\w.-]{1,40}+:\w{1,200}+)""")
_ELEMENT_NAME = re.compile(rb"<([\w.-]{1,40}+:[A-Z]\w{1,200}+)\s")


def concept_positions(source: bytes, *, is_inline: bool) -> dict[bytes, list[int]]:
    """A position within each opening tag, under the name of its concept."""
    positions: dict[bytes, list[int]] = defaultdict(list)
    for name in _inline_names(source) if is_inline else _ELEMENT_NAME.finditer(source):
        positions[name[1]].append(name.start())
    return positions


def _inline_names(source: bytes) -> Iterator[re.Match[bytes]]:
    """Comparing arrays finds the letters "nam" several times as fast as a search for the pattern."""
    letters = np.frombuffer(source, dtype=np.uint8)
    for start in range(0, len(source), _CHUNK):
        chunk = letters[start : start + _CHUNK + 2]
        is_opening = (chunk[:-2] == ord("n")) & (chunk[1:-1] == ord("a")) & (chunk[2:] == ord("m"))
        openings = (is_opening.nonzero()[0] + start).tolist()
        yield from filter(None, [_INLINE_NAME.match(source, opening) for opening in openings])


def unusual_prefixes(source: bytes) -> dict[bytes, bytes]:
    """The usual prefix for each unusual one that the document declares."""
    declared = _NAMESPACE.findall(source, 0, _HEAD)
    usual = {prefix: b"ifrs-full" if taxonomy == b"ifrs" else taxonomy for prefix, taxonomy in declared}
    return {prefix: taxonomy for prefix, taxonomy in usual.items() if prefix != taxonomy}


def usual_name(concept: bytes, prefixes: dict[bytes, bytes]) -> bytes:
    prefix, _, local = concept.partition(b":")
    return prefixes.get(prefix, prefix) + b":" + local
