"""Find the few stretches of a long text that hold a cue, in one pass over arrays and with no work for each word."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

# A stretch with no full stop for this long is cut at its lines, or failing that anywhere.
LONGEST_STRETCH = 2000

_LONGEST_WRAPPED_LINE = 200
_LONGEST_HEADING = 80
_GROUPS = 3
_KEY_LENGTH = 8
_BLOCK = 1 << 19
_MULTIPLIER = np.uint32(0x9E3779B1)
_SPACE = ord(" ")
_WORDS_ALONE = bytes(byte if chr(byte).isalnum() and byte < 128 else _SPACE for byte in range(256)).lower()
# The last four letters of words whose full stop may leave the sentence open. No shorter word is trusted to end one.
_ABBREVIATIONS = b"corpseptproxssrsbrosdeptassnintlprofinclexclankrsuppalifmassmichwash"

Positions = NDArray[np.intp]


@cache
def groups_of(cue: str) -> list[list[str]]:
    """The beginnings of words that a cue asks for, by group. A whole word ends in a space."""
    return [[_beginning(word) for word in group.split()] for group in cue.split("+")]


def _beginning(word: str) -> str:
    is_whole = len(word) == 3 or word.endswith(".")
    return (word.rstrip(".") + " " if is_whole else word)[:_KEY_LENGTH]


def words_alone(text: str) -> str:
    """The text in lower case, with a space before it, after it and in place of all but its letters and digits."""
    return f" {text} ".encode("ascii", "replace").translate(_WORDS_ALONE).decode()


class CueIndex:
    """Many cues, laid out so that all the words of a text can be looked up at once.

    A word's first eight bytes are read as one number, so the words with a given beginning are a range of numbers.
    Each range has a set of bits for each of the three groups, and each cue has one bit in each set. A stretch holds
    a cue if its words, between them, set that bit in all three.
    """

    def __init__(self, cues: Sequence[str]) -> None:
        width = 64 * (len(cues) // 64 + 1)
        bits_of_word: dict[bytes, int] = defaultdict(int)
        unused_groups = 0
        for number, cue in enumerate(cues):
            groups = groups_of(cue)
            for place, group in enumerate(groups):
                for word in group:
                    bits_of_word[word.encode()] |= 1 << (place * width + number)
            for place in range(len(groups), _GROUPS):
                unused_groups |= 1 << (place * width + number)
        edges, bits = _ranges(bits_of_word)
        rows = b"".join((row | unused_groups).to_bytes(_GROUPS * width // 8, "little") for row in bits)
        self._edges = np.array(edges, dtype=np.uint64)
        self._bits = np.frombuffer(rows, "<u8").reshape(len(edges), -1)
        self._is_cue_word = np.array([row > 0 for row in bits])
        self._may_begin_cue_word = np.zeros(1 << 16, dtype=bool)
        self._may_begin_cue_word[_hashes(np.frombuffer(b"".join(word[:4] for word in bits_of_word), "<u4"))] = True

    def stretches(self, text: str) -> Iterator[tuple[int, int, list[int]]]:
        """The start and end of each stretch that holds a cue, with the numbers of its cues. Most are one sentence."""
        start = 0
        while start < len(text):
            block = text[start : start + _BLOCK].encode("ascii", "replace")
            letters = _spell_out_not(block).translate(_WORDS_ALONE) + b" " * _KEY_LENGTH
            ends = _stretch_ends(block, letters)
            if start + _BLOCK < len(text):
                ends = ends[:-1]
            bounds = [0, *ends.tolist()]
            for stretch, cues in self._cued(letters, ends).items():
                yield start + bounds[stretch], start + bounds[stretch + 1], cues
            start += bounds[-1]

    def _cued(self, letters: bytes, ends: Positions) -> dict[int, list[int]]:
        is_letter = np.frombuffer(b" " + letters, np.uint8, ends[-1] + 1) != _SPACE
        starts = np.flatnonzero(is_letter[1:] > is_letter[:-1])
        starts = starts[self._may_begin_cue_word.take(_hashes(_windows(letters, "<u4")[starts]))]
        keys = _windows(letters, ">u8")[starts].astype(np.uint64)
        ranges = np.searchsorted(self._edges, keys, side="right") - 1
        is_cue_word = self._is_cue_word[ranges]
        stretch_of_word = np.searchsorted(ends, starts[is_cue_word], side="right")
        if not len(stretch_of_word):
            return {}
        first_words = np.flatnonzero(np.diff(stretch_of_word, prepend=-1))
        bits = np.bitwise_or.reduceat(self._bits.take(ranges[is_cue_word], axis=0), first_words)
        first, second, third = np.split(bits, _GROUPS, axis=1)
        held = first & second & third
        rows = np.flatnonzero(held.any(axis=1))
        row_of_cue, cues = np.nonzero(np.unpackbits(held[rows].astype("<u8").view(np.uint8), axis=1, bitorder="little"))
        cued = defaultdict(list)
        for stretch, cue in zip(stretch_of_word[first_words[rows[row_of_cue]]].tolist(), cues.tolist(), strict=True):
            cued[stretch].append(cue)
        return cued


def _ranges(bits_of_word: dict[bytes, int]) -> tuple[list[int], list[int]]:
    """The number at which each range starts, and the bits of all the beginnings that cover it."""
    edges, bits = [0], [0]
    open_words: list[tuple[bytes, int]] = [(b"", 0)]
    for word in [*sorted(bits_of_word), b"\xff"]:
        while not word.startswith(open_words[-1][0]):
            closed, _ = open_words.pop()
            edges.append(int.from_bytes(closed.ljust(_KEY_LENGTH, b"\xff")) + 1)
            bits.append(open_words[-1][1])
        open_words.append((word, open_words[-1][1] | bits_of_word.get(word, 0)))
        edges.append(int.from_bytes(word.ljust(_KEY_LENGTH, b"\0")))
        bits.append(open_words[-1][1])
    return edges, bits


def _hashes(beginnings: NDArray[Any]) -> NDArray[Any]:
    return np.asarray(beginnings * _MULTIPLIER >> 16)


def _windows(content: bytes, dtype: str) -> NDArray[Any]:
    """The bytes from each position on, read as one number."""
    return np.ndarray((len(content) - np.dtype(dtype).itemsize + 1,), dtype, content, strides=(1,))


def _spell_out_not(block: bytes) -> bytes:
    """Put "not" for the end of "didn't", in as many bytes."""
    if b"n't" not in block and b"n?t" not in block:
        return block
    spelled_out = bytearray(block)
    for contraction in re.finditer(rb"n['?]t\b(?<=[a-z]...)", block):
        spelled_out[contraction.start() - 1 : contraction.end()] = b" not"
    return bytes(spelled_out)


def _stretch_ends(block: bytes, letters: bytes) -> Positions:
    """The places where a sentence surely ends, and enough others that no stretch is long. The last is the block's."""
    padded = np.frombuffer(block + b"  ", np.uint8)
    stops = np.flatnonzero(padded[4:] == ord(".")) + 4
    stops = stops[(padded[stops + 1] <= _SPACE) & (padded[stops + 2] < ord("a"))]
    last_four = _windows(letters, "<u4")[stops - 4]
    is_long_word = (last_four.view(np.uint8).reshape(-1, 4) != _SPACE).all(axis=1)
    is_abbreviation = (last_four[:, None] == np.frombuffer(_ABBREVIATIONS, "<u4")).any(axis=1)
    is_sure = (is_long_word & ~is_abbreviation) | (padded[stops - 1] == ord(")")) | (padded[stops - 1] == ord("%"))
    breaks = np.flatnonzero(padded == ord("\n"))
    ends = np.concatenate([stops[is_sure] + 1, _paragraph_ends(padded, breaks)])
    ends = np.append(np.sort(ends[ends < len(block)]), len(block))
    ends = _cut_long_stretches(ends, breaks[padded[breaks + 1] < ord("a")])
    return _cut_long_stretches(ends, np.arange(LONGEST_STRETCH, len(block), LONGEST_STRETCH))


def _paragraph_ends(padded: NDArray[np.uint8], breaks: Positions) -> Positions:
    """The line breaks that end a paragraph or a heading. Hard-wrapped text has none that can be told so cheaply."""
    lengths = np.diff(breaks, prepend=0)
    if 2 * lengths[lengths > _LONGEST_WRAPPED_LINE].sum() < len(padded):
        return breaks[:0]
    is_cut_short = (padded[breaks - 1] >= ord("a")) & (lengths > _LONGEST_HEADING) | (padded[breaks - 1] == ord(","))
    ends: Positions = breaks[(padded[breaks + 1] < ord("a")) & ~is_cut_short & (lengths > 2)]
    return ends


def _cut_long_stretches(ends: Positions, places: Positions) -> Positions:
    is_long = np.diff(ends, prepend=0) > LONGEST_STRETCH
    if not is_long.any():
        return ends
    return np.sort(np.concatenate([ends, places[is_long[np.searchsorted(ends, places)]]]))
