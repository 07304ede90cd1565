"""The sentence classifier of Nguyen (2020, chapter 6): dictionary words, modified by the three words before each."""

from textrisk_lexicons.counts import NEGATION_REACH, NEGATORS, words_of
from textrisk_lexicons.dictionary import Dictionary
from textrisk_lexicons.inflection import exact

_MODIFIER_STEP = 0.5
_MAIN_CLAUSE = 1.5
_MINOR_CLAUSE = 0.5
_CONTRASTS = exact("but however despite")


def dictionary_valence(sentence: str, lists: Dictionary) -> float:
    """The sum over a sentence of +1 for a positive word and -1 for a negative one, after modifiers and contrast."""
    words = words_of(sentence)
    # A word that is on both lists counts for neither.
    toned = lists.negative.intersection(words) ^ lists.positive.intersection(words)
    if not toned:
        return 0.0
    minor = _minor_clause(sentence, words)
    total = 0.0
    for position, word in enumerate(words):
        if word not in toned:
            continue
        sign = 1 if word in lists.positive else -1
        before = words[max(0, position - NEGATION_REACH) : position]
        size = 1.0
        if not lists.uncertainty.isdisjoint(before):
            size -= _MODIFIER_STEP
        if not lists.strong_modal.isdisjoint(before):
            size += _MODIFIER_STEP
        if minor is not None:
            size *= _MINOR_CLAUSE if position in minor else _MAIN_CLAUSE
        if not NEGATORS.isdisjoint(before):
            sign = -sign
        total += sign * size
    return total


def _minor_clause(sentence: str, words: list[str]) -> range | None:
    """The words that a contrast plays down: those before "but" or "however", or from "despite" to the next comma."""
    if _CONTRASTS.isdisjoint(words):
        return None
    contrast = next(position for position, word in enumerate(words) if word in _CONTRASTS)
    if words[contrast] != "despite":
        return range(contrast)
    clause_end = 0
    for clause in sentence.split(", "):
        clause_end += len(words_of(clause))
        if clause_end > contrast:
            break
    return range(contrast, clause_end)
