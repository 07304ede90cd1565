"""Inputs that were tried beside the model. This is a choice, so it sees only the tuning firms."""

from collections.abc import Iterator

import numpy as np
import pandas as pd
from sklearn.linear_model import LogisticRegression, Ridge

from benchmarks.pd_evaluation.statistics import gain_within, interval
from benchmarks.table import Row
from recipes.combination import SMALLEST_ASSETS_WITH_A_PETITION
from recipes.long_run import rank_of
from recipes.samples import accounts_of, firm_folds, firm_weights, prose_sentences
from textrisk import filing_topics
from textrisk_lexicons import score_tone
from textrisk_lexicons.features import tone_shares
from textrisk_lexicons.nguyen_features import nguyen_features
from textrisk_models import MasterScale, small_firm_factors
from textrisk_models.arrays import Vector, logit

_RIDGE = 100.0
_INVERSE_PENALTY = 0.05


def candidate_rows(rated: pd.DataFrame, failures: pd.DataFrame, scale: MasterScale) -> Iterator[Row]:
    """Both tables come with a `pd` that was scored out of fold."""
    rated = rated.dropna(subset="pd")
    failures = failures[~(failures["total_assets"] < SMALLEST_ASSETS_WITH_A_PETITION)].dropna(subset="pd")
    of_rated, of_failures = _candidates(rated), _candidates(failures)
    for name in of_rated:
        against_ratings = _change_in_error(rated, of_rated[name], scale)
        against_failures = _change_in_auc(failures, of_failures[name])
        label = f"Adding {name}, tuning firms: change in the error in letters; in the AUC at 24 months"
        yield label, "", f"{against_ratings}; {against_failures}"


def _candidates(filings: pd.DataFrame) -> dict[str, Vector]:
    """Each candidate's columns, as standardised ranks."""
    sentences = filings["text"].map(prose_sentences)
    tables = {
        "word counts": pd.DataFrame(
            [nguyen_features(" ".join(text), " ".join(text), None, text) for text in sentences]
        ),
        "tone": pd.DataFrame([tone_shares(score_tone(text)) for text in sentences]),
        "topics": pd.DataFrame([list(filing_topics(text)) for text in filings["text"]]),
        "small-firm factors": pd.DataFrame(small_firm_factors(accounts_of(filings))),
    }
    return {name: np.sqrt(12) * (table.rank(pct=True) - 0.5).fillna(0).to_numpy() for name, table in tables.items()}


def _change_in_error(rated: pd.DataFrame, columns: Vector, scale: MasterScale) -> str:
    errors = rated["target"].to_numpy() - rank_of(logit(rated["pd"]), scale)
    errors -= errors.mean()
    weights = firm_weights(rated)
    remaining = errors.copy()
    for fold in firm_folds(rated["ticker"]):
        ridge = Ridge(_RIDGE, fit_intercept=False).fit(columns[~fold], errors[~fold], weights[~fold])
        remaining[fold] -= ridge.predict(columns[fold])
    return interval(np.mean, rated["ticker"], np.abs(remaining) - np.abs(errors), style="+.3f")


def _change_in_auc(failures: pd.DataFrame, columns: Vector) -> str:
    level = logit(failures["pd"])
    failed = failures["failed_24m"].to_numpy()
    weights = firm_weights(failures, "firm_group")
    # The level and the sources are scaled up so that the penalty falls on the candidate alone.
    design = np.column_stack([10 * level, 10 * pd.get_dummies(failures["source"]).to_numpy(float), columns])
    extended = level.copy()
    for fold in firm_folds(failures["firm_group"]):
        fitted = LogisticRegression(C=_INVERSE_PENALTY, solver="newton-cholesky")
        slopes = fitted.fit(design[~fold], failed[~fold], weights[~fold]).coef_[0]
        extended[fold] += columns[fold] @ slopes[-columns.shape[1] :] / (10 * slopes[0])
    sources = pd.factorize(failures["source"])[0]
    return interval(gain_within, failures["firm_group"], failed, sources, extended, level, style="+.3f")
