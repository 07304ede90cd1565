"""Fit how the market value and the distance to default enter the PD."""

import numpy as np
import pandas as pd

from recipes.fact_weights import shrunk_logit
from recipes.samples import accounts_of
from textrisk_models import AccountingModel
from textrisk_models.accounting.long_run import Curve
from textrisk_models.arrays import Vector, logit
from textrisk_models.pd_model.weights import MarketWeights

_DISTANCES = (1.0, 2.0, 3.0, 5.0, 8.0, 12.0)
# Too few firms stand nearer than the first distance to place the curve, so it runs straight on to here.
_NEAREST = -1.0
# A calm market can add a letter or so. A frightened one is not bounded, because it is often the first to know.
_MOST_RELIEF = 1.5
_PRIOR_PRECISION = 4.0  # Of each part's slope, about one half.


def value_effects(table: pd.DataFrame, accounting: AccountingModel) -> Vector:
    """What each firm's market value adds to the log-odds of `pd_accounting`. NaN where it has none."""
    with_value = logit(accounting.pd(accounts_of(table)))
    without_value = logit(accounting.pd(accounts_of(table, ("market_value",))))
    return np.where(table["market_value"] > 0, with_value - without_value, np.nan)


def usual_value_effect(anchors: pd.DataFrame, accounting: AccountingModel) -> float:
    return round(float(np.nanmedian(value_effects(anchors, accounting))), 3)


def fit_market(listed: pd.DataFrame, accounts: Vector, usual_value: float) -> MarketWeights:
    """`accounts` holds each firm's log-odds with its market value, and without the distance.

    The curve gives a distance the log-odds of the firm that stands equally far down the accounts' own ranking. So the
    market reorders firms, and three calm years do not set the level. The weight is the curve's share of the two slopes
    in a logit of failure.
    """
    distances = listed["distance_to_default"].to_numpy(float)
    shares_farther = [np.mean(distances > distance) for distance in _DISTANCES]
    heights = np.quantile(accounts, shares_farther)
    slope = (heights[1] - heights[0]) / (_DISTANCES[1] - _DISTANCES[0])
    nearest = heights[0] + slope * (_NEAREST - _DISTANCES[0])
    curve = Curve([_NEAREST, *_DISTANCES], np.r_[nearest, heights].round(3).tolist())

    columns = np.column_stack([curve.at(distances), accounts, np.ones(len(listed))])
    market_slope, accounts_slope, _ = shrunk_logit(
        columns,
        listed["failed"].to_numpy(float),
        weights=np.ones(len(listed)),
        centre=np.array([0.5, 0.5, 0.0]),
        precision=np.array([_PRIOR_PRECISION, _PRIOR_PRECISION, 0.0]),
        lowest=np.array([0.0, 0.0, -np.inf]),
    )
    weight = round(float(market_slope / (market_slope + accounts_slope)), 3)
    return MarketWeights(curve, weight, _MOST_RELIEF, usual_value)
