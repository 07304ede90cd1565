"""The numbers that describe a filing's text, for the featuriser and the store."""

import math
from collections.abc import Iterable, Sequence

from textrisk_lexicons.dictionary import DictionarySource
from textrisk_lexicons.disclosures import DISCLOSURE_KINDS, Disclosure
from textrisk_lexicons.nguyen_features import nguyen_features
from textrisk_lexicons.tone import Tone


def features_of(
    mda: str,
    filing: str,
    tones: Sequence[Tone],
    disclosures: Iterable[Disclosure],
    dictionary: DictionarySource = None,
    sentences: Sequence[str] | None = None,
) -> dict[str, float]:
    """`tones` are those of the MD&A's `sentences`, and `disclosures` those of the whole `filing`."""
    negative, positive = tone_shares(tones)
    disclosed = {disclosure.kind for disclosure in disclosures}
    return {
        **nguyen_features(mda, filing, dictionary, sentences),
        "tone_negative": negative,
        "tone_positive": positive,
        **{kind: float(kind in disclosed) if filing.strip() else math.nan for kind in DISCLOSURE_KINDS},
    }


def tone_shares(tones: Sequence[Tone]) -> tuple[float, float]:
    """The shares of negative and of positive sentences; NaN without sentences."""
    if not tones:
        return math.nan, math.nan
    labels = [tone.label for tone in tones]
    return labels.count("negative") / len(labels), labels.count("positive") / len(labels)
