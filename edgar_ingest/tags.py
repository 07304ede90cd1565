"""Strip HTML tags from bytes, leaving one mark where a block, row, cell or page began.

The tags are read as a flat stream, with array operations, and no tree is built. Filings of 2001-2008 leave thousands
of tags unclosed, and on those the HTML5 tree algorithm takes more than quadratic time; a stream costs the same at any
depth.
"""

import re
import string
from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

# None of the marks counts as white space, so they survive its collapse.
BLOCK, ROW, CELL, PAGE, PREFORMATTED = "\x01", "\x02", "\x03", "\x04", "\x05"
_HIDDEN = "\x06"

# A tag is known by the first four characters of its name.
_BLOCKS = "p div br li ul ol dl dt dd h1 h2 h3 h4 h5 h6 cent bloc capt body sect arti"
_MEANINGS = {
    **dict.fromkeys(_BLOCKS.split(), BLOCK),
    **dict.fromkeys(("tr", "tabl"), ROW),
    **dict.fromkeys(("td", "th"), CELL),
    **dict.fromkeys(("hr", "page"), PAGE),
    **dict.fromkeys(("!--", "scri", "styl", "titl", "ix:h", "pre"), _HIDDEN),
}
_NAME_LENGTH = 4
_NAME_BYTES = list((string.ascii_letters + string.digits + "!-:").encode())
_OPENS_TAG = np.array([chr(byte) in string.ascii_letters + "/!?" for byte in range(256)])
_CONTAINER = re.compile(rb"<(!--|(?:script|style|title|ix:header|pre)(?=[\s>]))", re.I)
_PAGE_STYLE = re.compile(rb"k-(?:before|after): ?(?:always|page)|K-(?:BEFORE|AFTER): ?(?:always|ALWAYS)")
_LOWER_CASE_BIT = 0x20
_STRAY_MARKS = bytes(range(7))
_CHUNK = 1 << 20
_PADDING = bytes(_NAME_LENGTH + 2)  # So that a name can be read past the end of the last tag.

Positions = NDArray[np.intp]


def _name_trie() -> tuple[Positions, int]:
    """A table of the next state for each state and byte, by which all tags are read at once, and the first state.

    The first states are the marks, 0 for none, and are never left. Each of the others is the start of some name.
    """
    closing = {f"/{name}": mark for name, mark in _MEANINGS.items() if mark in (BLOCK, ROW)}
    marks = {name: ord(mark) for name, mark in (_MEANINGS | closing).items()}
    # These are known without the character that follows them.
    states = {name: mark for name, mark in marks.items() if len(name.lstrip("/")) == _NAME_LENGTH or name == "!--"}
    prefixes = sorted({name[:length] for name in marks for length in range(len(name) + 1)} - states.keys())
    states |= {prefix: state for state, prefix in enumerate(prefixes, ord(_HIDDEN) + 1)}
    table = np.zeros((max(states.values()) + 1, 256), dtype=np.intp)
    for mark in range(ord(_HIDDEN) + 1):
        table[mark] = mark
    for prefix in prefixes:
        table[states[prefix]] = marks.get(prefix, 0)  # The name ends here,
        table[states[prefix], _NAME_BYTES] = 0  # unless it goes on.
    for name, state in states.items():
        if name:
            table[states[name[:-1]], [ord(name[-1]), ord(name[-1].upper())]] = state
    return table, states[""]


_NEXT_STATE, _FIRST_STATE = _name_trie()


@dataclass
class Stripped:
    text: bytes = b""
    preformatted: list[bytes] = field(default_factory=list)
    """The content of each ``<pre>``, in the order of the `PREFORMATTED` marks in the text."""


def strip_tags(html: bytes) -> Stripped:
    """Comments, scripts, styles, the title and hidden XBRL go with their tags."""
    if any(mark in html for mark in _STRAY_MARKS):
        html = html.translate(None, _STRAY_MARKS)
    stripped = Stripped()
    stripped.text = b"".join(_chunks(html, stripped.preformatted))
    return stripped


def _chunks(html: bytes, preformatted: list[bytes]) -> Iterator[bytes]:
    """Work through about a megabyte at a time, which bounds memory."""
    unclosed: set[bytes] = set()
    position = 0
    last = html.rfind(b">") + 1
    while position < last:
        stop = html.find(b">", position + _CHUNK) + 1 or last
        chunk = np.frombuffer(bytearray().join((memoryview(html)[position:stop], _PADDING)), dtype=np.uint8)
        starts, ends = _tag_bounds(chunk)
        marks = _marks(chunk, starts)
        _mark_page_styles(chunk, starts, ends, marks)
        reached = 0
        for tag in np.flatnonzero(marks == ord(_HIDDEN)).tolist():
            marks[tag] = 0
            start = position + int(starts[tag])
            if start >= reached and (whole := _container(html, start, unclosed)):
                name, reached = whole
                ends[tag] = reached - position
                if name == b"pre":
                    marks[tag] = ord(PREFORMATTED)
                    preformatted.append(html[start:reached])
                elif html.startswith(b"<!-- PAGEBREAK", start):
                    marks[tag] = ord(PAGE)
        yield _between(chunk[: -len(_PADDING)], starts, ends, marks)
        position = max(stop, reached)
    yield html[position:]


def _tag_bounds(chunk: NDArray[np.uint8]) -> tuple[Positions, Positions]:
    """Where each tag starts, and the position after it."""
    brackets = np.flatnonzero((chunk | 2) == ord(">"))  # "<" and ">" differ in that one bit.
    closes = chunk.take(brackets) == ord(">")
    real = closes | _OPENS_TAG.take(chunk[1:].take(brackets))
    if not real.all():
        brackets = brackets[real]
        closes = closes[real]
    # A tag runs from the first of any run of "<" to the first of the run of ">" that follows it.
    turns = brackets[closes != np.concatenate(([True], closes[:-1]))]
    return turns[:-1:2], turns[1::2] + 1


def _marks(chunk: NDArray[np.uint8], starts: Positions) -> NDArray[np.uint8]:
    states = np.full(len(starts), _FIRST_STATE)
    for offset in range(1, _NAME_LENGTH + 2):  # The name follows "<" or "</".
        states = _NEXT_STATE.take(states * 256 + chunk[offset:].take(starts))
    return states.astype(np.uint8)


def _mark_page_styles(chunk: NDArray[np.uint8], starts: Positions, ends: Positions, marks: NDArray[np.uint8]) -> None:
    # Arrays find the "k-" of "page-break-after" several times as fast as the pattern would.
    candidates = np.flatnonzero(((chunk[:-1] | _LOWER_CASE_BIT) == ord("k")) & (chunk[1:] == ord("-")))
    text = chunk.data
    styles = np.array([start for start in candidates.tolist() if _PAGE_STYLE.match(text, start)], dtype=np.intp)
    tags = np.searchsorted(ends, styles, side="right")
    styles = styles[tags < len(ends)]
    tags = tags[tags < len(ends)]
    marks[tags[(starts[tags] < styles) & (marks[tags] <= ord(BLOCK))]] = ord(PAGE)


def _container(html: bytes, start: int, unclosed: set[bytes]) -> tuple[bytes, int] | None:
    """The name and end of an element whose content is not running text. One never closed is only a tag."""
    opening = _CONTAINER.match(html, start)
    name = opening[1].lower() if opening else b""
    if not opening or name in unclosed:
        return None
    closing = re.compile(b"-->" if name == b"!--" else rb"</(?i:%s)\s*>" % name).search(html, opening.end())
    if not closing:
        unclosed.add(name)
        return None
    return name, closing.end()


def _between(chunk: NDArray[np.uint8], starts: Positions, ends: Positions, marks: NDArray[np.uint8]) -> bytes:
    """The bytes outside the tags. A mark takes the place of its tag's first byte."""
    outermost = starts >= np.maximum.accumulate(np.concatenate(([0], ends)))[:-1]
    if not outermost.all():
        starts = starts[outermost]
        ends = ends[outermost]
        marks = marks[outermost]
    chunk[starts] = marks
    text_starts = np.concatenate(([0], ends))
    text_ends = np.concatenate((np.where(marks != 0, starts + 1, starts), [len(chunk)]))
    kept = np.flatnonzero(text_ends > text_starts)
    return chunk.take(_positions_within(text_starts[kept], text_ends[kept])).tobytes()


def _positions_within(starts: Positions, ends: Positions) -> Positions:
    """Every position of some stretches: a running sum of steps of one, with a jump to the start of each stretch."""
    lengths = ends - starts
    steps = np.ones(lengths.sum(), dtype=np.intp)
    previous_positions = np.concatenate(([0], ends - 1))[:-1]
    steps[np.cumsum(lengths) - lengths] = starts - previous_positions
    return np.cumsum(steps, out=steps)
