"""Take the last year of a share's prices, and mend or refuse what would spoil their volatility."""

from dataclasses import replace

import numpy as np

from textrisk_models.market.history import MarketError, PriceHistory
from textrisk_models.market.volatility import Days, in_last_year, weekdays

MIN_CHANGES = 10
MIN_SPAN_DAYS = 56
MAX_AGE_DAYS = 92

_MAX_FAULTY_SHARE = 0.1
_SAME_PRICE = 0.005
"""Two prices of one date that differ by less than this share are one price, rounded in two ways."""
_SATURDAY = 5
_LONG_PAUSE_DAYS = 14
_LONG_GAP_DAYS = 92
_MAX_REPEATED_SHARE = 0.3
_SHORT_SPAN_DAYS = 175
_FULL_SPAN_DAYS = 300


def last_year(history: PriceHistory, as_of: np.datetime64 | None = None) -> PriceHistory:
    """One positive price for each date, oldest first, in the year up to `as_of` or else the last price."""
    if not len(history.days):
        raise MarketError("prices: got no price with a date; expected a year of daily, weekly or monthly prices.")
    end = history.days.max() if as_of is None else as_of
    year = history.take(in_last_year(history.days, end))
    if not len(year.days):
        raise MarketError(
            f"prices: got prices from {history.days.min()} to {history.days.max()}; "
            f"expected some in the year up to {end}."
        )
    year = _positive(year)
    year = _one_a_day(year)
    year = _without_filled_weekends(year)
    _check_count(year)
    year = _without_stale_ends(year)
    year = _with_age_checked(year, end)
    year = _with_span_checked(year)
    return _with_pauses_checked(year)


def _positive(history: PriceHistory) -> PriceHistory:
    is_faulty = history.prices <= 0
    if not is_faulty.any():
        return history
    first = history.days[is_faulty].min()
    count = f"{np.count_nonzero(is_faulty):,} of {len(is_faulty):,}"
    if is_faulty.mean() > _MAX_FAULTY_SHARE:
        raise MarketError(
            f"prices: got zero or less in {count} rows, first on {first}; expected positive prices, and not returns."
        )
    return history.take(~is_faulty).doubting(
        f"Prices of zero or less were left out: {count}, first on {first}. Correct or delete them."
    )


def _one_a_day(history: PriceHistory) -> PriceHistory:
    """In the order of the dates. Of a date's several prices, the one that was listed last stays."""
    order = np.argsort(history.days, kind="stable")
    days = history.days[order]
    prices = history.prices[order]
    is_repeat = days[1:] == days[:-1]
    conflicts = np.unique(days[1:][is_repeat & (np.abs(np.diff(np.log(prices))) > _SAME_PRICE)])
    distinct = replace(history, days=days, prices=prices).take(np.append(~is_repeat, True))
    if not len(conflicts):
        return distinct
    if len(conflicts) > _MAX_FAULTY_SHARE * len(distinct.days):
        raise MarketError(
            f"prices: got different prices for one date {len(conflicts):,} times, first on {conflicts[0]}; "
            "expected one closing price a date. For several companies, add a column headed ticker."
        )
    return distinct.doubting(
        f"Some dates have different prices, first {conflicts[0]}. The one listed last was used. Delete the wrong ones."
    )


def _without_filled_weekends(history: PriceHistory) -> PriceHistory:
    """Some exports have a row for every calendar day, and repeat Friday's price."""
    is_weekend = weekdays(history.days) >= _SATURDAY
    is_filled = is_weekend & np.append(False, np.diff(history.prices) == 0)
    is_daily = len(history.days) > 1 and _usual_step(history.days) == 1
    return history.take(~is_filled) if is_daily else history


def _check_count(history: PriceHistory) -> None:
    changes = np.count_nonzero(np.diff(history.prices))
    if changes >= MIN_CHANGES:
        return
    if len(history.prices) > MIN_CHANGES:
        raise MarketError(
            f"prices: got stale prices, with {changes} changes among the last year's {len(history.prices):,}; "
            f"expected at least {MIN_CHANGES} changes. Leave out the prices of a share that does not trade."
        )
    raise MarketError(
        f"prices: got too few prices, {len(history.prices)} in the last year; expected at least {MIN_CHANGES + 1}. "
        "Give a year of daily, weekly or monthly prices."
    )


def _without_stale_ends(history: PriceHistory) -> PriceHistory:
    """A price that is carried forward to the end, or back to the start, would count as a time without risk."""
    changes = np.flatnonzero(np.diff(history.prices))
    start = int(changes[0])
    stop = int(changes[-1]) + 2
    pause = _long_pause(history.days)
    if _days_between(history.days[stop - 1], history.days[-1]) >= pause:
        history = history.take(slice(stop)).doubting(
            f"The price is stale: it has not changed since {history.days[stop - 1]}, so the later rows were left out. "
            "Check whether the share still trades."
        )
    if _days_between(history.days[0], history.days[start]) >= pause:
        history = history.take(slice(start, None)).noting(
            f"The price is stale until {history.days[start]}, so the earlier rows were left out."
        )
    return history


def _with_age_checked(history: PriceHistory, end: np.datetime64) -> PriceHistory:
    last = history.days[-1]
    age = _days_between(last, end)
    if age > MAX_AGE_DAYS:
        raise MarketError(
            f"prices: got a last fresh price on {last}, {age} days before {end}; expected one within {MAX_AGE_DAYS} "
            "days. Older prices are stale: give newer ones, or an earlier as_of."
        )
    if age > _LONG_PAUSE_DAYS + _usual_step(history.days):
        return history.doubting(f"The last price is of {last}, {age} days before {end}. Give newer prices.")
    return history


def _with_span_checked(history: PriceHistory) -> PriceHistory:
    span = _days_between(history.days[0], history.days[-1])
    if span < MIN_SPAN_DAYS:
        raise MarketError(
            f"prices: got too few prices, which cover {span} days; expected at least {MIN_SPAN_DAYS} days, "
            "and a year if there is one."
        )
    if span >= _FULL_SPAN_DAYS:
        return history
    message = f"The prices cover only {span} days, so the volatility is uncertain. Give a year's prices if you can."
    return history.doubting(message) if span < _SHORT_SPAN_DAYS else history.noting(message)


def _with_pauses_checked(history: PriceHistory) -> PriceHistory:
    """Neither a gap nor a repeated price biases the volatility, because the next return makes up for it."""
    is_fresh = np.append(True, np.diff(history.prices) != 0)
    fresh_days = history.days[is_fresh]
    longest = int(np.argmax(np.diff(fresh_days)))
    before, after = fresh_days[longest : longest + 2]
    pause = _days_between(before, after)
    if pause > _long_pause(history.days):
        message = (
            f"The prices have a gap, or are stale, from {before} to {after}. "
            f"The return across it counts for its {pause} days. Fill the gap if you can."
        )
        history = history.doubting(message) if pause > _LONG_GAP_DAYS else history.noting(message)
    repeated_share = np.mean(~is_fresh)
    if repeated_share > _MAX_REPEATED_SHARE:
        return history.noting(
            f"{repeated_share:.0%} of the prices are stale: they repeat the one before. The volatility is less certain."
        )
    return history


def _long_pause(days: Days) -> float:
    return max(_LONG_PAUSE_DAYS, 3.5 * _usual_step(days))


def _usual_step(days: Days) -> float:
    return float(np.median(np.diff(days).astype(np.int64)))


def _days_between(first: np.datetime64, last: np.datetime64) -> int:
    return int((last - first).astype(np.int64))
