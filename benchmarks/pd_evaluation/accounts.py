"""`pd_accounting` on the panel's later years, and the scale."""

import math
from collections.abc import Iterator

import numpy as np
import pandas as pd
from scipy.stats import binomtest
from sklearn.linear_model import LogisticRegression
from sklearn.metrics import average_precision_score

from benchmarks.pd_evaluation.statistics import auc, interval
from benchmarks.table import Row
from recipes.accounting import SCORED_ITEMS, fit_accounting, pattern_without
from recipes.combination import accounts_log_odds
from recipes.samples import accounts_of, without_firms_of
from recipes.scale import observed_default_rates
from textrisk_models import RATINGS, MasterScale, altman_z
from textrisk_models.arrays import Vector, expit, logit
from textrisk_models.pd_model.weights import Weights

LAST_FITTED_YEAR = 2014
_GAPS = {
    "without market value": ("market_value",),
    "without market value, inventory or receivables": ("market_value", "inventory", "receivables"),
    "without market value or current items": ("market_value", "current_assets", "current_liabilities"),
    "from assets and net income alone": tuple(
        item for item in SCORED_ITEMS if item not in ("total_assets", "net_income")
    ),
    "from assets, liabilities and net income alone": tuple(
        item for item in SCORED_ITEMS if item not in ("total_assets", "total_liabilities", "net_income")
    ),
}


def accounts_out_of_time(
    panel: pd.DataFrame, rated: pd.DataFrame, scale: MasterScale, weights: Weights
) -> Iterator[Row]:
    early, late = panel[panel["fiscal_year"] <= LAST_FITTED_YEAR], panel[panel["fiscal_year"] > LAST_FITTED_YEAR]
    early_ratings = rated[rated["rating_date"].dt.year <= LAST_FITTED_YEAR]
    patterns = [pattern_without(hidden) for hidden in ((), *_GAPS.values())]
    model = fit_accounting(early, early_ratings, scale, patterns)
    failed, firms = late["failed_next_year"].to_numpy(), late["firm"]
    pds = model.pd(accounts_of(late))

    yield "Test years 2015-2018: firm-years, bankruptcies", "", f"{len(late):,}, {failed.sum()} ({failed.mean():.2%})"
    yield "pd_accounting AUC, fitted to 2014 and tested after", "0.92", interval(auc, firms, failed, pds)
    for gap, hidden in _GAPS.items():
        partial = model.pd(_known(late, hidden))
        result = f"{interval(auc, firms, failed, partial)}; mean PD {np.nanmean(partial):.2%}"
        yield f"pd_accounting AUC {gap}", "0.89" if hidden == ("market_value",) else "", result
    shares = np.random.default_rng(0).uniform(0.3, 1, len(late))
    floated = model.pd(accounts_of(late) | {"market_value": late["market_value"].to_numpy() * shares})
    result = f"{interval(auc, firms, failed, floated)}; mean PD {np.nanmean(floated):.2%}"
    yield "pd_accounting AUC with a public float of 30% to 100% of market value", "", result
    yield "Altman's Z AUC, same rows", "", interval(auc, firms, failed, -altman_z(accounts_of(late)))
    yield "pd_accounting average precision", "", interval(average_precision_score, firms, failed, pds)
    yield "pd_accounting mean PD", "", f"{np.nanmean(pds):.2%}"
    yield "pd_accounting calibration slope", "", interval(_calibration_slope, firms, failed, pds, resamples=200)
    ratings = scale.ratings(pds)
    for band in (RATINGS[:4], *((rating,) for rating in RATINGS[4:])):
        rows = np.isin(ratings, band)
        result = f"{rows.sum():,} firm-years; mean PD {pds[rows].mean():.2%}; {_rate(failed[rows])}"
        yield f"pd_accounting rated {' to '.join(dict.fromkeys((band[0], band[-1])))}", "", result

    long_run = expit(accounts_log_odds(late, model, weights.long_run, weights.market.usual_value_effect))
    yield "The accounts' and market value's part of pd: AUC, same rows", "", interval(auc, firms, failed, long_run)
    ratings = scale.ratings(long_run)
    for band in (RATINGS[:4], *((rating,) for rating in RATINGS[4:])):
        rows = np.isin(ratings, band)
        result = f"{rows.sum():,} firm-years; mean PD {long_run[rows].mean():.2%}; {_rate(failed[rows])}"
        yield f"That part rated {' to '.join(dict.fromkeys((band[0], band[-1])))}", "", result

    # Ratings that come with accounts are nearly all later than 2014, so the shipped recipe is tested on unrated firms.
    anchored, unrated = fit_accounting(early, rated, scale, patterns[:2]), without_firms_of(late, rated)
    for gap, hidden in (("", ()), (", without market value", ("market_value",))):
        result = interval(auc, unrated["firm"], unrated["failed_next_year"], anchored.pd(_known(unrated, hidden)))
        yield f"pd_accounting AUC with every rating in the fit, on unrated firms{gap}", "", result


def _known(table: pd.DataFrame, hidden: tuple[str, ...]) -> dict[str, Vector]:
    """The scored items less the hidden ones, with nothing from which those could be derived."""
    return {name: values for name, values in accounts_of(table, hidden).items() if name in SCORED_ITEMS}


def scale_rows(scale: MasterScale) -> Iterator[Row]:
    for grade, observed in zip(scale.grades, observed_default_rates(), strict=True):
        yield f"Master scale {grade.rating}", "", f"{grade.pd:.3%} from {grade.lower:.3%}; observed {observed:.3%}"


def _calibration_slope(failed: Vector, pds: Vector) -> float:
    return float(LogisticRegression(C=math.inf, solver="newton-cholesky").fit(logit(pds)[:, None], failed).coef_[0, 0])


def _rate(failed: Vector) -> str:
    low, high = binomtest(int(failed.sum()), len(failed)).proportion_ci()
    return f"failed {failed.mean():.2%} [{low:.2%}, {high:.2%}]"
