"""Count words as Loughran and McDonald (2011) do: unstemmed, with negated positive words left out."""

import re
from collections import Counter
from dataclasses import dataclass
from functools import lru_cache
from typing import TYPE_CHECKING

from textrisk_lexicons.dictionary import Dictionary, DictionarySource, load_dictionary
from textrisk_lexicons.dictionary_files import LIST_NAMES
from textrisk_lexicons.inflection import exact

if TYPE_CHECKING:
    from textrisk_lexicons.word_sieve import WordSieve

NEGATORS = exact("no not none neither never nobody")
NEGATION_REACH = 3

# "May" is the verb in a title ("Rates May Rise") or a question, and "MAY" is the month only before a figure.
MONTH_OF_MAY = re.compile(r"M(?<![A-Za-z]M)(?:ay\b(?! (?:[A-Z][a-z]|I\b|we\b|you\b))|AY(?=,? \d))")
_NON_ASCII_MARK = re.compile(r"[^\x00-\x7f](?<![^\W\d])")
_LETTERS_ONLY = bytes(byte if byte > 127 or chr(byte).isalpha() else 32 for byte in range(256))
_ASCII_LETTERS_ONLY = _LETTERS_ONLY[:128].lower() + b" " * 128
_ASCII = bytes(range(128))
_LETTER = re.compile(r"[^\W\d]")
_FIGURE_IN_COLUMN = re.compile(r"(?:  |\t|\.\.\.)[$(] ?\(?\d|(?:  |\t|\.\.\.)\d[\d,.]*+%?(?! [A-Za-z])")


@dataclass(frozen=True)
class WordCounts:
    """The number of words in a text, and how many of them are on each list."""

    words: int
    negative: int
    positive: int
    uncertainty: int
    litigious: int
    strong_modal: int
    weak_modal: int
    constraining: int


def count_words(text: str, dictionary: DictionarySource = None) -> WordCounts:
    """Count a text's words, and those on each list. Tables, numbers, single letters and the month May are not words.

    >>> counts = count_words("Losses may grow, and margins did not improve in May 2020.")
    >>> counts.words, counts.negative, counts.positive, counts.weak_modal
    (9, 1, 0, 1)
    """
    lists = load_dictionary(dictionary)
    words, listed_words = _sieve(lists).sift(_letters(_without_table_rows(text)))
    frequency = Counter(listed_words.values())
    negated = {
        position
        for negator, word in listed_words.items()
        if word in NEGATORS
        for position in range(negator + 1, negator + 1 + NEGATION_REACH)
        if listed_words.get(position) in lists.positive
    }

    def total(listed: frozenset[str]) -> int:
        return sum(count for word, count in frequency.items() if word in listed)

    return WordCounts(
        words=words,
        negative=total(lists.negative),
        positive=total(lists.positive) - len(negated),
        uncertainty=total(lists.uncertainty),
        litigious=total(lists.litigious),
        strong_modal=total(lists.strong_modal),
        weak_modal=total(lists.weak_modal),
        constraining=total(lists.constraining),
    )


def words_of(text: str) -> list[str]:
    """The words of a text in lower case: runs of two or more letters, other than the month May."""
    return [word for word in _letters(text).decode().split() if len(word) > 1]


def _letters(text: str) -> bytes:
    """The text in lower case and in UTF-8, with spaces in place of the month May and of all that is not a letter."""
    if "May" in text or "MAY" in text:
        text = MONTH_OF_MAY.sub(" ", text)
    encoded = text.encode(errors="replace")
    if text.isascii() or not _has_other_letters(encoded):
        return encoded.translate(_ASCII_LETTERS_ONLY)
    return b" ".join(map(_line_letters, encoded.split(b"\n")))


def _line_letters(line: bytes) -> bytes:
    """The same for any alphabet, which is several times slower on a line with letters that ASCII lacks."""
    if not _has_other_letters(line):
        return line.translate(_ASCII_LETTERS_ONLY)
    return _NON_ASCII_MARK.sub(" ", line.decode()).lower().encode().translate(_LETTERS_ONLY)


def _has_other_letters(text: bytes) -> bool:
    return not text.isascii() and bool(_LETTER.search(text.translate(None, _ASCII).decode()))


@lru_cache(maxsize=4)
def _sieve(lists: Dictionary) -> "WordSieve":
    # Imported here so that splitting and tone load without NumPy.
    from textrisk_lexicons.word_sieve import WordSieve

    return WordSieve(NEGATORS.union(*(getattr(lists, name) for name in LIST_NAMES)))


def _without_table_rows(text: str) -> str:
    """Drop each line that has two or more figures set out in columns."""
    if not _has_gap(text):
        return text
    return "\n".join(line for line in text.splitlines() if not _is_table_row(line))


def _is_table_row(line: str) -> bool:
    return len(line) <= 300 and _has_gap(line) and len(_FIGURE_IN_COLUMN.findall(line)) >= 2


def _has_gap(text: str) -> bool:
    return "\t" in text or "  " in text or "..." in text
