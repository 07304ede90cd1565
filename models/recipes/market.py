"""Fit how the distance to default enters the PD: a curve that sets no level of its own, and one weight."""

import numpy as np
import pandas as pd

from recipes.fact_weights import shrunk_logit
from textrisk_models.accounting.long_run import Curve
from textrisk_models.arrays import Vector
from textrisk_models.pd_model.weights import MarketWeights

_DISTANCES = (1.0, 2.0, 3.0, 5.0, 8.0, 12.0)
# Too few firms stand nearer than the first distance to place the curve, so it runs straight on to here.
_NEAREST = -1.0
# A calm market can add a letter or so. A frightened one is not bounded, because it is often the first to know.
_MOST_RELIEF = 1.5
_PRIOR_PRECISION = 4.0  # Of each part's slope, about one half.


def fit_market(listed: pd.DataFrame, accounts: Vector) -> MarketWeights:
    """`accounts` holds each firm's log-odds without the distance.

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
    return MarketWeights(curve, round(float(market_slope / (market_slope + accounts_slope)), 3), _MOST_RELIEF)
