"""The annual volatility of a share, from prices at any spacing."""

import numpy as np
from numpy.typing import NDArray

from textrisk_models.arrays import Codes, Mask, Vector

Days = NDArray[np.datetime64]

YEAR = np.timedelta64(366, "D")
"""The window of the volatility, long enough to hold 13 month-ends in a leap year."""

_A_MONDAY = np.datetime64("2001-01-01")
_TRADING_DAYS_A_YEAR = 252
_DAYS_IN_52_WEEKS = 364
_DAYS_A_YEAR = 365.25
_MAX_WEEKLY_STEP_DAYS = 25
_MAX_HOLIDAY_SHARE = 0.08
_MAX_TRADING_DAYS_A_WEEK = 5


def in_last_year(days: Days, end: np.datetime64) -> Mask:
    """Which days fall in the year up to `end`."""
    return np.asarray((days >= end - YEAR) & (days <= end))


def weekdays(days: Days) -> Codes:
    """From 0 for Monday to 6 for Sunday."""
    return np.asarray((days - _A_MONDAY).astype(np.int64) % 7)


def annual_volatility(days: Days, prices: Vector) -> float:
    """The annualised standard deviation of log returns, from three or more positive prices, oldest first.

    For even steps this is the sample standard deviation times the root of 252, 52 or 12. A return across a gap counts
    for the time that it spans.
    """
    returns = np.diff(np.log(prices))
    years = years_between(days)
    drift = returns.sum() / years.sum()
    squares = np.sum((returns - drift * years) ** 2)
    degrees_of_freedom = len(returns) - 1
    return float(np.sqrt(squares / degrees_of_freedom / years.mean()))


def years_between(days: Days) -> Vector:
    """The time from each date to the next. Daily prices count in trading days, and others in calendar days."""
    steps: Vector = np.diff(days).astype("timedelta64[D]").astype(float)
    usual_step = np.median(steps)
    if usual_step > _MAX_WEEKLY_STEP_DAYS:
        return steps / _DAYS_A_YEAR
    by_weekday = np.bincount(weekdays(days), minlength=7)
    is_trading_day = by_weekday > by_weekday.max() / 2
    if usual_step > 1 or np.count_nonzero(is_trading_day) > _MAX_TRADING_DAYS_A_WEEK:
        return steps / _DAYS_IN_52_WEEKS
    trading_days: Vector = np.maximum(np.busday_count(days[:-1], days[1:], weekmask=is_trading_day), 1).astype(float)
    skips_a_day = trading_days == 2
    # A few single missing days are the exchange's holidays, which the 252 already leaves out.
    if np.mean(skips_a_day) <= _MAX_HOLIDAY_SHARE:
        trading_days[skips_a_day] = 1
    return trading_days / _TRADING_DAYS_A_YEAR
