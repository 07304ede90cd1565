"""The sentences of the documents that are worth labelling, and the digest by which a label refers to one."""

import hashlib
import re
from collections.abc import Iterable, Iterator

import pandas as pd

from recipes.facts.documents import Document
from textrisk_lexicons import split_sentences

_SHORTEST = 40
_LONGEST = 600
_FEWEST_WORDS = 7
_LEAST_SHARE_OF_LETTERS = 0.6
_LONGEST_HEADING = 80
_PASSAGE_SENTENCES = 40
_DIGEST_LENGTH = 10

_NOT_LETTERS = bytes(byte for byte in range(256) if not bytes([byte]).isalpha())
_NOT_LETTERS_OR_DIGITS = bytes(byte for byte in range(256) if not bytes([byte]).isalnum())
_MONTH = re.compile(rb"January|February|March|April|May|June|July|August|September|October|November|December")
_TABLE_MARKS = ("....", "----", "====", "____", "|", "<")


def digest(sentence: str) -> str:
    """A short hash of a sentence's letters and digits, so that changes of spacing or punctuation do not alter it."""
    plain = sentence.encode().translate(None, _NOT_LETTERS_OR_DIGITS).lower()
    return hashlib.sha256(plain).hexdigest()[:_DIGEST_LENGTH]


def candidate_sentences(documents: Iterable[Document]) -> pd.DataFrame:
    """The prose sentences. Of those that differ only in figures and months, the first is kept, whoever wrote it.

    Boilerplate is shared between companies, so this also keeps a held-back sentence from having a twin in tuning.
    """
    seen: set[bytes] = set()
    rows = []
    for document in documents:
        origin = (document.reference, document.company, document.name, document.side, document.is_failing)
        for sentence, is_on_liquidity in _prose(document.text):
            wording = _MONTH.sub(b"", sentence.encode()).translate(None, _NOT_LETTERS).lower()
            if wording not in seen:
                seen.add(wording)
                rows.append((*origin, is_on_liquidity, sentence))
    columns = ["document", "company", "name", "side", "is_failing", "is_on_liquidity", "sentence"]
    return pd.DataFrame(rows, columns=columns)


def _prose(text: str) -> Iterator[tuple[str, bool]]:
    """Each prose sentence, and whether it comes soon after a heading on liquidity."""
    passage_end = -1
    for position, sentence in enumerate(split_sentences(text)):
        if _is_prose(sentence):
            yield sentence, position <= passage_end
        elif len(sentence) <= _LONGEST_HEADING and "liquidity" in sentence.lower():
            passage_end = position + _PASSAGE_SENTENCES


def _is_prose(sentence: str) -> bool:
    if not _SHORTEST <= len(sentence) <= _LONGEST or sentence.count(" ") + 1 < _FEWEST_WORDS:
        return False
    if not sentence.rstrip("\"'”’)").endswith((".", ";")) or any(mark in sentence for mark in _TABLE_MARKS):
        return False
    letters = sentence.encode().translate(None, _NOT_LETTERS)
    return len(letters) >= _LEAST_SHARE_OF_LETTERS * len(sentence)
