"""Fit the text model: two ridge regressions of a rating's rank, on credit cues and on everyday terms, blended."""

import itertools
from collections import Counter
from collections.abc import Iterable

import numpy as np
import pandas as pd
from sklearn.linear_model import LinearRegression, Ridge

from recipes.contexts import CONTEXTS
from recipes.credit_cues import DISTRESS, RISKIER, SAFER
from recipes.samples import firm_folds, firm_weights, prose_sentences, unchanged_pairs
from textrisk_models import MasterScale, TextModel
from textrisk_models.arrays import Vector
from textrisk_models.text.cue_counts import CueCounter, CueCounts, gives_figure
from textrisk_models.text.shadow_rating import orders_of_magnitude
from textrisk_models.text.words import Indices, split_words

_DIRECTIONS = np.r_[-np.ones(len(SAFER)), np.ones(len(RISKIER + DISTRESS))]
# Cue weights shrink towards a common size, not towards zero, so a cue that rated firms seldom use still counts.
_PRIORS = np.r_[np.full(len(SAFER + RISKIER), 0.03), np.full(len(DISTRESS), 0.3)]
_CUE_RIDGE, _TERM_RIDGE = 150.0, 400.0
# What a change between two reports with the same rating costs, beside an error. It favours lasting habits of speech.
_STEADINESS = 2.0
_UNRATED_RANK = 4.25  # BB-, for a text that gives no evidence.
# The shares sum to more than one because both regressions are shrunk, and their errors partly cancel.
_CUE_SHARE, _TERM_SHARE = 0.75, 0.5
_SIZE_WEIGHT = -0.3
_FAMILIAR_QUANTILE = 0.05

# A term that a third of all firms use is neither a name nor one industry's jargon.
_EVERYDAY_SHARE = 1 / 3
# These tell a 10-Q from a 10-K, or one decade's house style from another's.
_STYLE_WORDS = b"""quarter quarters quarterly month months three six nine first second third fourth year years fiscal
    ended period periods january february march april june july august september october november december
    we our us company s its \x00"""


def read_rated(filings: pd.DataFrame) -> tuple[pd.DataFrame, CueCounter]:
    """Choose the terms, without looking at any rating, and add each filing's `reading`."""
    sentences = filings["text"].map(prose_sentences)
    in_figures = sentences.map(lambda text: list(filter(gives_figure, text)))
    reader = CueCounter(
        [cue._replace(phrases=" ".join(cue.phrases.split())) for cue in SAFER + RISKIER + DISTRESS],
        {name: " ".join(phrases.split()) for name, phrases in CONTEXTS.items()},
        _everyday_terms([list(itertools.chain(*texts)) for _, texts in in_figures.groupby(filings["ticker"])]),
        figures_only=True,
    )
    return filings.assign(reading=pd.Series(map(reader.read, sentences), index=filings.index, dtype=object)), reader


def with_readings(filings: pd.DataFrame, reader: CueCounter) -> pd.DataFrame:
    readings = [reader.read(prose_sentences(text)) for text in filings["text"]]
    return filings.assign(reading=pd.Series(readings, index=filings.index, dtype=object))


def fit_text(filings: pd.DataFrame, reader: CueCounter, scale: MasterScale) -> TextModel:
    readings: list[CueCounts] = filings["reading"].tolist()
    cues = np.array([reading.emphasis(reading.cue_counts) for reading in readings])
    terms = np.array([reading.emphasis(reading.term_counts) for reading in readings])
    ranks, weights = filings["target"].to_numpy(float), firm_weights(filings)
    pairs = unchanged_pairs(filings)
    cue_weights = (_CUE_SHARE * _signed_ridge(*_rows(cues, ranks, weights, pairs))).round(4)
    term_weights = (
        _TERM_SHARE * Ridge(_TERM_RIDGE, fit_intercept=False).fit(*_rows(terms, ranks, weights, pairs)).coef_
    ).round(5)
    typical_amount = float(f"{np.nanmedian([reading.large_amount for reading in readings]):.2g}")
    sizes = _SIZE_WEIGHT * np.array([orders_of_magnitude(reading.large_amount, typical_amount) for reading in readings])
    return TextModel(
        reader=reader,
        scale=scale,
        cue_weights=cue_weights,
        term_weights=term_weights,
        baseline=round(float(np.average(ranks - cues @ cue_weights - sizes, weights=weights)), 4),
        typical_wording=round(float(np.average(terms @ term_weights, weights=weights)), 4),
        size_weight=_SIZE_WEIGHT,
        typical_amount=typical_amount,
        usual_words=_usual(reading.base_words for reading in readings),
        usual_cues=_usual(int(np.count_nonzero(reading.cue_counts)) for reading in readings),
        usual_amount=_usual(reading.large_amount for reading in readings),
        unrated_rank=_UNRATED_RANK,
    )


def with_assessments(filings: pd.DataFrame, model: TextModel) -> pd.DataFrame:
    """Add each filing's `assessment`, which may be None, and its `pd_text`."""
    found = [model.assess_reading(reading) for reading in filings["reading"]]
    return filings.assign(
        assessment=pd.Series(found, index=filings.index, dtype=object),
        pd_text=[assessment.pd if assessment else np.nan for assessment in found],
    )


def assess_out_of_fold(filings: pd.DataFrame, reader: CueCounter, scale: MasterScale, count: int = 10) -> pd.DataFrame:
    """As `with_assessments`, each by a model that has not seen the filing's firm."""
    folds = firm_folds(filings["ticker"], count)
    assessed = (with_assessments(filings[fold], fit_text(filings[~fold], reader, scale)) for fold in folds)
    return pd.concat(assessed).loc[filings.index]


def _everyday_terms(sentences_by_firm: list[list[str]]) -> list[str]:
    firms: Counter[tuple[bytes, ...]] = Counter()
    for sentences in sentences_by_firm:
        words = split_words(sentences)
        firms.update({*zip(words), *itertools.pairwise(words)})
    style, fewest = set(_STYLE_WORDS.split()), _EVERYDAY_SHARE * len(sentences_by_firm)
    return sorted(
        b" ".join(term).decode() for term, count in firms.items() if count >= fewest and style.isdisjoint(term)
    )


def _rows(
    features: Vector, ranks: Vector, weights: Vector, pairs: tuple[Indices, Indices]
) -> tuple[Vector, Vector, Vector]:
    """The centred rows, and one more for each pair of reports with the same rating, whose change should be nothing."""
    earlier, later = pairs
    centred = features - np.average(features, axis=0, weights=weights)
    return (
        np.vstack([centred, features[later] - features[earlier]]),
        np.r_[ranks - np.average(ranks, weights=weights), np.zeros(len(later))],
        np.r_[weights, np.full(len(later), _STEADINESS)],
    )


def _signed_ridge(cues: Vector, ranks: Vector, weights: Vector) -> Vector:
    """The prior enters as one extra row a cue."""
    fitted = LinearRegression(positive=True, fit_intercept=False).fit(
        np.vstack([cues * _DIRECTIONS, np.eye(len(_PRIORS))]),
        np.r_[ranks, _PRIORS],
        sample_weight=np.r_[weights, np.full(len(_PRIORS), _CUE_RIDGE)],
    )
    return np.asarray(fitted.coef_ * _DIRECTIONS)


def _usual(values: Iterable[float]) -> float:
    return float(f"{np.nanquantile(list(values), _FAMILIAR_QUANTILE):.2g}")
