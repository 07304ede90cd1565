"""The text model: the agency rating that an MD&A resembles, and that rating's default rate."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from textrisk_models.arrays import Vector, rise
from textrisk_models.ratings.scale import RATINGS, MasterScale
from textrisk_models.text.cue_counts import CueCounter, CueCounts

_MIN_WORDS = 150
# A text that gives no evidence is taken for a firm that no agency rates, unless its sums are those of a large firm.
_UNRATED_RANK = RATINGS.index("B")
_LARGE_FIRM_RANK = RATINGS.index("BBB")
_MAX_WORDING_EFFECT = 1.0
_AMOUNT_RANGE = (1e7, 3e10)
_SIZEABLE_ASSETS = 100e6


@dataclass(frozen=True)
class CueEffect:
    """What one cue adds to the rank, in letter grades, and the places of its sentences. Positive is riskier."""

    label: str
    subject: str
    grades: float
    sentences: tuple[int, ...]


@dataclass(frozen=True, eq=False)
class TextAssessment:
    """The shadow rating of one MD&A, with each part of its rank."""

    pd: float
    rating: str
    resembled_pd: float
    """The default rate that the evidence points to, before `caution`."""
    familiarity: float
    """From 0 to 1: how like the rated firms' filings the text is, in length, breadth and the size of its sums."""
    contributions: Vector
    """What each sentence's credit cues add to the rank, in letter grades. Positive is riskier."""
    cues: tuple[CueEffect, ...]
    """The same total by cue, largest first."""
    rank: float
    """0 is AAA and 6 is CCC: `baseline`, plus the contributions, `wording`, `size` and `caution`."""
    baseline: float
    wording: float
    """The grades, at most one either way, owed to everyday wording. They belong to no one sentence."""
    size: float
    """The grades owed to the size of the sums that the text speaks of. Zero where it gives too few."""
    caution: float
    """The grades added because the text is unfamiliar."""
    words: int
    """The words of prose that were read."""


@dataclass(frozen=True, eq=False)
class TextModel:
    """A linear model of a rating's rank on the emphasis given to each credit cue and everyday term, and on size."""

    reader: CueCounter
    scale: MasterScale
    cue_weights: Vector
    term_weights: Vector
    baseline: float
    typical_wording: float
    size_weight: float
    """The grades added by a tenfold rise in the text's large sums from `typical_amount`."""
    typical_amount: float
    usual_words: float
    usual_cues: float
    usual_amount: float
    """A text that reaches all three, in words, different cues and dollars, is fully familiar."""
    unrated_rank: float = _UNRATED_RANK
    """The rank towards which an unfamiliar text with small sums is marked down."""

    def assess(self, sentences: Sequence[str], total_assets: float = math.nan) -> TextAssessment | None:
        """Assess an MD&A given as its sentences. None where fewer than 150 words of English prose are left to read.

        `total_assets`, in dollars, keeps a large firm that writes its sums without units from passing for a small one.
        """
        return self.assess_reading(self.read(sentences), total_assets)

    def read(self, sentences: Sequence[str] | CueCounts) -> CueCounts:
        """Count the cues and terms, unless that is already done."""
        if isinstance(sentences, str):
            raise TypeError("sentences is one string; expected a list of sentences")
        return sentences if isinstance(sentences, CueCounts) else self.reader.read(sentences)

    def assess_reading(self, reading: CueCounts, total_assets: float = math.nan) -> TextAssessment | None:
        """As `assess`, for a text that `reader` has already read."""
        if reading.words < _MIN_WORDS:
            return None
        amount = _credible_amount(reading.large_amount, total_assets)
        cue_grades = self.cue_weights * reading.emphasis(reading.cue_counts)
        wording = self._wording_grades(reading)
        size = self.size_weight * orders_of_magnitude(amount, self.typical_amount)
        resembled_rank = self.baseline + float(cue_grades.sum()) + wording + size

        familiarity = self._familiarity(reading, amount)
        markdown = (1 - familiarity) * max(self._rank_without_evidence(amount) - resembled_rank, 0.0)
        rank = resembled_rank + markdown
        pd = float(self.scale.pd_at(rank))
        return TextAssessment(
            pd=pd,
            rating=str(self.scale.rating(pd)),
            resembled_pd=float(self.scale.pd_at(resembled_rank)),
            familiarity=familiarity,
            contributions=_grades_by_sentence(cue_grades, reading),
            cues=self._cue_effects(cue_grades, reading),
            rank=rank,
            baseline=self.baseline,
            wording=wording,
            size=size,
            caution=markdown,
            words=reading.words,
        )

    def _wording_grades(self, reading: CueCounts) -> float:
        grades = float(self.term_weights @ reading.emphasis(reading.term_counts)) - self.typical_wording
        return min(max(grades, -_MAX_WORDING_EFFECT), _MAX_WORDING_EFFECT)

    def _rank_without_evidence(self, amount: float) -> float:
        """The rank towards which an unfamiliar text is marked down. It rises to BBB where the sums are large."""
        largeness = 0.0 if math.isnan(amount) else rise(amount, self.usual_amount, 10 * self.typical_amount)
        return self.unrated_rank + largeness * (_LARGE_FIRM_RANK - self.unrated_rank)

    def _familiarity(self, reading: CueCounts, amount: float) -> float:
        length = min(reading.base_words / self.usual_words, 1.0)
        breadth = min(int(np.count_nonzero(reading.cue_counts)) / self.usual_cues, 1.0)
        size = 1.0 if math.isnan(amount) else rise(amount, self.usual_amount / 10, self.usual_amount)
        return length * breadth * size

    def _cue_effects(self, grades: Vector, reading: CueCounts) -> tuple[CueEffect, ...]:
        largest_first = np.argsort(-np.abs(grades), kind="stable")
        return tuple(
            CueEffect(
                self.reader.cues[cue].label,
                self.reader.cues[cue].subject,
                float(grades[cue]),
                tuple(reading.mention_sentence[reading.mention_cue == cue].tolist()),
            )
            for cue in largest_first[: np.count_nonzero(grades)]
        )


def _credible_amount(amount: float, total_assets: float) -> float:
    """NaN for sums of under a thousandth of a large firm's assets, which have lost their unit."""
    has_lost_unit = total_assets >= _SIZEABLE_ASSETS and amount < total_assets / 1000
    return math.nan if has_lost_unit else amount


def _grades_by_sentence(cue_grades: Vector, reading: CueCounts) -> Vector:
    """Share each cue's grades equally among the sentences that mention it."""
    shares = cue_grades[reading.mention_cue] / reading.cue_counts[reading.mention_cue]
    return np.bincount(reading.mention_sentence, shares, reading.sentences).astype(np.float64)


def orders_of_magnitude(amount: float, typical: float) -> float:
    """How far an amount lies above the typical one, within the range that rated firms cover. Zero for NaN."""
    if math.isnan(amount):
        return 0.0
    lowest, highest = _AMOUNT_RANGE
    return math.log10(min(max(amount, lowest), highest) / typical)
