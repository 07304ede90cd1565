"""AUCs and other statistics, with 95% intervals from resampling whole firms."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike
from scipy.stats import rankdata

from textrisk_models.arrays import Vector

_RESAMPLES = 500


def auc(outcomes: ArrayLike, scores: ArrayLike) -> float:
    """The Mann-Whitney form, which is quick enough to resample."""
    is_event = np.asarray(outcomes, dtype=bool)
    events, others = is_event.sum(), (~is_event).sum()
    return float((rankdata(scores)[is_event].sum() - events * (events + 1) / 2) / (events * others))


def auc_within(outcomes: Vector, strata: Vector, scores: Vector) -> float:
    """The AUC over the pairs of a failure and a survivor that share a stratum."""
    pairs = []
    aucs = []
    for stratum in np.unique(strata[outcomes == 1]):
        rows = strata == stratum
        failures = outcomes[rows].sum()
        if failures < rows.sum():
            pairs.append(failures * (rows.sum() - failures))
            aucs.append(auc(outcomes[rows], scores[rows]))
    return float(np.average(aucs, weights=pairs)) if pairs else np.nan


def gain_within(outcomes: Vector, strata: Vector, scores: Vector, rival_scores: Vector) -> float:
    return auc_within(outcomes, strata, scores) - auc_within(outcomes, strata, rival_scores)


def interval(
    statistic: Callable[..., float],
    firms: ArrayLike,
    *columns: ArrayLike,
    resamples: int = _RESAMPLES,
    style: str = ".3f",
) -> str:
    """A statistic of the rows that have a score, with its 95% interval from resampling whole firms."""
    table = np.column_stack([np.asarray(column, dtype=float) for column in columns])
    scored = ~np.isnan(table).any(axis=1)
    table, firm = table[scored], np.unique(np.asarray(firms)[scored], return_inverse=True)[1]
    count = firm.max() + 1
    draws = np.random.default_rng(0).multinomial(count, np.full(count, 1 / count), resamples)
    low, high = np.nanquantile([statistic(*table.repeat(times[firm], axis=0).T) for times in draws], [0.025, 0.975])
    return f"{statistic(*table.T):{style}} [{low:{style}}, {high:{style}}]"
