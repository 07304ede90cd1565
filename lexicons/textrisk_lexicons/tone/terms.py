"""Read a sentence into tokens, and pick out the words and phrases that our vocabulary knows."""

import re
from dataclasses import dataclass

from textrisk_lexicons.counts import MONTH_OF_MAY
from textrisk_lexicons.tone.vocabulary import EMPTY_HEADS, MEANINGS, Role

# A figure may carry a minus sign, and a stray space before its decimal point.
_TOKEN = re.compile(r" ?([a-z][a-z&-]*+|[,;:()%$€£]|(?:(?<![\d%])[-−])?\d++(?:(?:[.,]| \.)\d++)*+)")

MEASURES = (Role.MEASURE, Role.OUTCOME)
_INERT = Role.INERT  # Python 3.11 is slow to look up a member of an enumeration.


@dataclass(slots=True)
class Term:
    """A known word or phrase, which covers the tokens from `start` up to `end`."""

    role: Role
    value: float
    entry: str
    start: int
    end: int
    is_spent: bool = False
    """Whether a move or a comparison has used the term, so that it is not counted again as news in itself."""

    @property
    def polarity(self) -> int:
        return sign_of(self.value)


def sign_of(value: float) -> int:
    if value > 0:
        return 1
    return -1 if value < 0 else 0


_Phrase = tuple[list[str], str]


def _phrases_by_opening() -> dict[str, dict[str, list[_Phrase]]]:
    """Index the phrases by their first and second words, longest first. A single word has an empty index."""
    index: dict[str, dict[str, list[_Phrase]]] = {}
    for entry in MEANINGS:
        words = entry.split("_")
        continuations = index.setdefault(words[0], {})
        if len(words) > 1:
            phrases = continuations.setdefault(words[1], [])
            phrases.append((words, entry))
            phrases.sort(key=lambda phrase: -len(phrase[0]))
    return index


_PHRASES = _phrases_by_opening()


def tokens_of(sentence: str) -> list[str]:
    """Lower-case words, figures and punctuation, closed by a full stop so that each has a token after it."""
    if "May" in sentence:
        sentence = MONTH_OF_MAY.sub("June", sentence)
    text = sentence.lower().replace("n't", " not").replace("n’t", " not")
    return [*_TOKEN.findall(text), "."]


def terms_of(tokens: list[str]) -> list[Term]:
    """The terms in order. A run of measures, such as "sales expenses", becomes one term with the sign of its head."""
    terms: list[Term] = []
    end = 0
    for start in [position for position, token in enumerate(tokens) if token in _PHRASES]:
        if start < end:
            continue
        entry = tokens[start]
        length = 1
        for words, phrase in _PHRASES[entry].get(tokens[start + 1], ()):
            if tokens[start : start + len(words)] == words:
                entry = phrase
                length = len(words)
                break
        if entry not in MEANINGS:
            continue
        role, value = MEANINGS[entry]
        follows_directly = start == end
        end = start + length
        if follows_directly and terms and role in MEASURES and terms[-1].role in MEASURES and terms[-1].end == start:
            compound = terms[-1]
            compound.end = end
            if entry not in EMPTY_HEADS and not (compound.role is Role.OUTCOME and compound.value * value > 0):
                compound.role = role
                compound.value = value
                compound.entry = entry
        elif role is not _INERT:
            terms.append(Term(role, value, entry, start, end))
    return terms


def is_figure(token: str) -> bool:
    return token[-1].isdigit()
