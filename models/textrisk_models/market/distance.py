"""The distance to default, in the simple form of Bharath and Shumway (2008), without their drift."""

import numpy as np
from numpy.typing import ArrayLike

from textrisk_models.arrays import Vector, finite, ratio


def default_point(current_liabilities: ArrayLike, long_term_debt: ArrayLike) -> Vector:
    """KMV's default point: the current liabilities and half of the long-term debt."""
    return finite(current_liabilities) + finite(long_term_debt) / 2


def distance_to_default(volatility: ArrayLike, market_value: ArrayLike, default_point: ArrayLike) -> Vector:
    """In standard deviations, from the share's annual volatility. NaN unless both amounts are positive.

    >>> round(float(distance_to_default(0.5, 600, 400)), 4)
    2.2915
    """
    equity_volatility = finite(volatility)
    equity = np.where(finite(market_value) > 0, finite(market_value), np.nan)
    debt = finite(default_point)
    assets = equity + debt
    debt_volatility = 0.05 + 0.25 * equity_volatility
    asset_volatility = ratio(equity * equity_volatility + debt * debt_volatility, assets)
    log_cover = np.log(ratio(assets, debt))
    return ratio(log_cover - asset_volatility**2 / 2, asset_volatility)
