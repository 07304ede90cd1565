"""The dictionary features of Nguyen (2020, chapter 6), under the names used there."""

import math
from collections import Counter
from collections.abc import Sequence

from textrisk_lexicons.counts import WordCounts, count_words
from textrisk_lexicons.dictionary import DictionarySource, load_dictionary
from textrisk_lexicons.sentences import split_sentences
from textrisk_lexicons.tone import score_tone

# Each list, with its name for the MD&A and for the whole filing.
_NAMES = {
    "negative": ("NEG", "pneg"),
    "positive": ("POS", "ppos"),
    "uncertainty": ("UNC", "punc"),
    "litigious": ("LIT", "plit"),
    "strong_modal": ("M1", "pmods"),
    "weak_modal": ("M3", "pmodw"),
}


def nguyen_features(
    mda: str, filing: str | None = None, dictionary: DictionarySource = None, sentences: Sequence[str] | None = None
) -> dict[str, float]:
    """Return word counts, shares (as fractions) and sentence shares. A feature whose text has no words is NaN.

    From the whole filing: ``pneg, ppos, punc, plit, pmods, pmodw`` and ``senti``. From the MD&A: the counts
    ``NEG, POS, UNC, LIT, M1, M3``, their shares ``PNEG`` to ``PM3``, and the shares of sentences ``PCNEG, PCPOS,
    PCNEU`` by the dictionary method. ``SENTI_MDA`` needs both texts. `sentences` spares splitting the MD&A again.
    """
    lists = load_dictionary(dictionary)
    in_mda = count_words(mda, lists)
    in_filing = count_words(filing or "", lists)
    features = {}
    for listed, (_, name) in _NAMES.items():
        features[name] = _share(_count(in_filing, listed), in_filing.words)
    features["senti"] = features["ppos"] - features["pneg"]
    for listed, (name, _) in _NAMES.items():
        features[name] = _count(in_mda, listed)
    for name, _ in _NAMES.values():
        features[f"P{name}"] = _share(features[name], in_mda.words)
    features["SENTI_MDA"] = _share(features["POS"] - features["NEG"], in_filing.words)

    if not in_mda.words:
        sentences = []
    elif sentences is None:
        sentences = split_sentences(mda)
    worded = [sentence for sentence in sentences if any(map(str.isalpha, sentence))]
    labels = Counter(tone.label for tone in score_tone(worded, "dictionary", lists))
    features["PCNEG"] = _share(labels["negative"], len(worded))
    features["PCPOS"] = _share(labels["positive"], len(worded))
    features["PCNEU"] = _share(labels["neutral"], len(worded))
    return features


def _count(counts: WordCounts, listed: str) -> float:
    return float(getattr(counts, listed)) if counts.words else math.nan


def _share(part: float, whole: int) -> float:
    return part / whole if whole else math.nan
