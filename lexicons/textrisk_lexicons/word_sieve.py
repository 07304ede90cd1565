"""Pick a few listed words out of a long text, without making a string of each of the others."""

from collections.abc import Iterable

import numpy as np
from numpy.typing import NDArray

Indices = NDArray[np.intp]

_HASH_BITS = 18
_MULTIPLIER = np.uint64(0x9E3779B97F4A7C15)
_HEAD = 8  # A word is hashed by this many of its first bytes, and by its length.
_HEAD_MASKS = np.array([256**length - 1 for length in range(_HEAD + 1)], dtype=np.uint64)
# How many bytes a character has in UTF-8, by its first byte.
_CHARACTER_LENGTHS = np.searchsorted([0, 0xC0, 0xE0, 0xF0], np.arange(256), side="right")


class WordSieve:
    """A word is a run of two or more characters between spaces."""

    def __init__(self, words: Iterable[str]) -> None:
        self._words = {word.encode(errors="replace"): word for word in words}
        self._is_listed_hash = np.zeros(1 << _HASH_BITS, dtype=bool)
        listed = _padded(b" ".join(self._words))
        self._is_listed_hash[_hashes(listed, *_word_bounds(listed))] = True

    def sift(self, letters: bytes) -> tuple[int, dict[int, str]]:
        """The number of words in a text of UTF-8 letters and spaces, and the listed ones by their place among them."""
        text = _padded(letters)
        starts, ends = _word_bounds(text)
        places = np.flatnonzero(self._is_listed_hash.take(_hashes(text, starts, ends)))
        candidates = zip(places.tolist(), starts[places].tolist(), ends[places].tolist(), strict=True)
        listed = {place: word for place, start, end in candidates if (word := self._words.get(text[start:end]))}
        return len(starts), listed


def _padded(letters: bytes) -> bytes:
    """With a space before the first word, and room to read a whole head at the last."""
    return b"".join((b" ", letters, b" " * _HEAD))


def _word_bounds(text: bytes) -> tuple[Indices, Indices]:
    """Where each word starts, and the position after it."""
    codes = np.frombuffer(text, dtype=np.uint8)
    is_space = codes == ord(" ")
    edges = np.flatnonzero(is_space[1:] != is_space[:-1]) + 1
    starts = edges[::2]
    ends = edges[1::2]
    is_word = ends - starts > _CHARACTER_LENGTHS.take(codes[starts])
    return starts[is_word], ends[is_word]


def _hashes(text: bytes, starts: Indices, ends: Indices) -> Indices:
    head_at = np.ndarray((len(text) - _HEAD + 1,), dtype="<u8", buffer=text, strides=(1,))  # One at every byte.
    lengths = ends - starts
    heads = head_at[starts] & _HEAD_MASKS.take(lengths, mode="clip")
    mixed: NDArray[np.uint64] = (heads + lengths.astype(np.uint64)) * _MULTIPLIER
    hashes: Indices = (mixed >> np.uint64(64 - _HASH_BITS)).astype(np.intp)
    return hashes
