"""Turn a stretch of text into the sentences that the rules read."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from textrisk_lexicons.facts.patterns import compiled
from textrisk_lexicons.sentences import split_sentences

_CONTRACTION = r"\b(?:[Ww]on't|[Cc]an't|[Ii]t's)|n't\b|'(?:ve|re|ll)\b"
_SPELLED_OUT = {
    "won't": "will not",
    "can't": "cannot",
    "it's": "it is",
    "n't": " not",
    "'ve": " have",
    "'re": " are",
    "'ll": " will",
}


class Sentence(NamedTuple):
    """One sentence of a text.

    Attributes:
        quote: The sentence as the text has it, on one line.
        written: The same with straight quotation marks, and with contractions spelled out.
        folded: `written` in lower case. Offsets in the two agree.
        start: The offset of its first character in the text.
        end: The offset just past its last character.
    """

    quote: str
    written: str
    folded: str
    start: int
    end: int


def sentences_between(text: str, start: int, end: int) -> Iterator[Sentence]:
    stretch = text[start:end].strip()
    is_one_sentence = ". " not in stretch and "  " not in stretch and stretch.isprintable()
    for quote in [stretch] if is_one_sentence else split_sentences(stretch):
        start, stop = _place(quote, text, start, end)
        written = _plain(quote)
        yield Sentence(quote, written, written.lower(), start, stop)
        start = stop


def _place(quote: str, text: str, start: int, end: int) -> tuple[int, int]:
    """Where the next sentence stands. It may have lost white space, and nothing else."""
    start = text.find(quote[:1], start, end)
    if text.startswith(quote, start):
        return start, start + len(quote)
    spaces = quote.count(" ")
    rest = text[start:end].split(maxsplit=spaces)[-1]
    return start, end - len(rest) + len(quote.rpartition(" ")[2])


def _plain(quote: str) -> str:
    if not quote.isascii():
        # The dotted I is the one letter that `lower` would lengthen.
        quote = quote.replace("İ", "I").replace("’", "'").replace("“", '"').replace("”", '"').replace("‑", "-")
    if quote.count("'") == quote.count("'s") and "t's" not in quote:
        return quote
    return compiled(_CONTRACTION).sub(_spelled_out, quote)


def _spelled_out(contraction: re.Match[str]) -> str:
    return _SPELLED_OUT[contraction[0].lower()]
