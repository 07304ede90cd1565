"""The registered functions that read a company's share prices."""

import datetime
import math
import os
from typing import Annotated

import pandas as pd

from textrisk._catalogue import Kind, Named, Value, register
from textrisk._catalogue.cautions import caution
from textrisk._errors import InputError
from textrisk._inputs import cells
from textrisk._inputs.arguments import Day, Table, as_number, check_choice
from textrisk._inputs.prices.reader import read_prices
from textrisk_models.market.assessment import MarketAssessment, assess_market
from textrisk_models.market.history import MarketError
from textrisk_models.market.splits import Splits

Prices = Annotated[pd.Series | Table | str | os.PathLike[str], Kind.RECORDS]

_DETAILS = {
    "distance_to_default": float,
    "volatility": float,
    "default_point": float,
    "first_date": datetime.date,
    "last_date": datetime.date,
    "n_prices": int,
    "warnings": str,
}
_INVENTED_PRICES = (40.0, 44.1, 39.2, 41.5, 36.8, 38.0, 43.3, 40.9, 35.6, 37.7, 33.9, 38.4, 36.2)
_EXAMPLE = {
    "prices": [
        {"date": f"{2024 + month // 12}-{month % 12 + 1:02}-15", "close": price}
        for month, price in enumerate(_INVENTED_PRICES)
    ],
    "market_value": 600,
    "current_liabilities": 250,
    "long_term_debt": 300,
}


@register(returns=Value(float), example=_EXAMPLE)
def distance_to_default(
    prices: Prices,
    market_value: float,
    current_liabilities: float,
    long_term_debt: float,
    as_of: Day = None,
    ticker: str | None = None,
    splits: Splits = "detect",
) -> float:
    """Give the number of standard deviations by which a firm's assets exceed its default point, from its share prices.

    Args:
        prices: A table of dates and daily, weekly or monthly closing prices, in any order. In Python, also a Series
            indexed by date, or the path of an export.
        market_value: The value of all the shares, in the unit of the liabilities.
        current_liabilities: Total current liabilities.
        long_term_debt: Debt due after a year, or 0 if there is none.
        as_of: The last day of the year of prices that is used. By default, the date of the last price.
        ticker: The company to take, if the table holds several.
        splits: `detect` looks for unadjusted splits. `remove` confirms that a jump with a split's ratio is one, and
            `none` that every move is real.

    Returns:
        A float, in standard deviations. Higher is safer. It is not a PD.

    Raises:
        InputError: The prices are too few, stale or unreadable, or the amounts seem to be in different units.

    Notes:
        E is the market value, F the current liabilities plus half of the long-term debt, and s the annualised standard
        deviation of log returns. The assets' volatility is `v = E/(E+F) * s + F/(E+F) * (0.05 + 0.25 s)`, and the
        distance is `(ln((E+F)/F) - v^2/2) / v`.

        In Python, whatever was mended gives a `UserWarning`. The service and the spreadsheets cannot show one, so there
        a doubtful result is an error. `distance_to_default_details` gives the result with its warnings everywhere.

    References:
        Bharath and Shumway (2008), without their drift.

    Examples:
        >>> import pandas as pd
        >>> import textrisk
        >>> weeks = pd.date_range("2024-01-05", periods=53, freq="7D")
        >>> prices = pd.Series([40, 42.8] * 26 + [40], index=weeks)
        >>> round(textrisk.distance_to_default(prices, 600, 250, 300), 2)
        2.33
    """
    assessment = _assess(prices, market_value, current_liabilities, long_term_debt, as_of, ticker, splits)
    for message, is_doubt in assessment.cautions:
        caution(message, is_doubt=is_doubt, alternative="distance_to_default_details")
    return assessment.distance_to_default


@register(returns=Named(_DETAILS), example=_EXAMPLE)
def distance_to_default_details(
    prices: Prices,
    market_value: float,
    current_liabilities: float,
    long_term_debt: float,
    as_of: Day = None,
    ticker: str | None = None,
    splits: Splits = "detect",
) -> pd.Series:
    """Give the distance to default with the volatility and the prices behind it, and any warnings.

    Args:
        prices: A table of dates and daily, weekly or monthly closing prices, in any order. In Python, also a Series
            indexed by date, or the path of an export.
        market_value: The value of all the shares, in the unit of the liabilities.
        current_liabilities: Total current liabilities.
        long_term_debt: Debt due after a year, or 0 if there is none.
        as_of: The last day of the year of prices that is used. By default, the date of the last price.
        ticker: The company to take, if the table holds several.
        splits: `detect` looks for unadjusted splits. `remove` confirms that a jump with a split's ratio is one, and
            `none` that every move is real.

    Returns:
        A Series of named values.

        - distance_to_default: in standard deviations, as `distance_to_default` gives it.
        - volatility: the annualised standard deviation of the share's log returns, as a fraction.
        - default_point: the current liabilities plus half of the long-term debt, in their unit.
        - first_date: the date of the first price used.
        - last_date: the date of the last price used.
        - n_prices: the number of prices used.
        - warnings: what was mended or is in doubt, or None.

    Examples:
        >>> import pandas as pd
        >>> import textrisk
        >>> weeks = pd.date_range("2024-01-05", periods=53, freq="7D")
        >>> prices = pd.Series([80, 82] * 13 + [40, 41] * 13 + [40], index=weeks)
        >>> details = textrisk.distance_to_default_details(prices, 600, 250, 300)
        >>> details["warnings"][:85]
        'The price fell by 51% on 2024-07-05. This was taken as a 2-for-1 split, and removed. '
    """
    assessment = _assess(prices, market_value, current_liabilities, long_term_debt, as_of, ticker, splits)
    details = {name: getattr(assessment, name) for name in _DETAILS}
    return pd.Series(details | {"warnings": " ".join(assessment.warnings) or None}, dtype=object)


def _assess(
    prices: object,
    market_value: float,
    current_liabilities: float,
    long_term_debt: float,
    as_of: object,
    ticker: str | None,
    splits: Splits,
) -> MarketAssessment:
    check_choice(splits, ("detect", "remove", "none"), "splits")
    equity = as_number(market_value, "market_value", math.ulp(0), 1e18, "the positive value of all the shares")
    current = as_number(current_liabilities, "current_liabilities", 0, 1e18, "an amount of zero or more")
    long_term = as_number(long_term_debt, "long_term_debt", 0, 1e18, "an amount, or 0 if there is none")
    last_day = cells.as_date(as_of, "as_of")
    history = read_prices(prices).one(cells.text(ticker))
    try:
        return assess_market(history, equity, current, long_term, last_day, splits)
    except MarketError as error:
        raise InputError(" ".join([str(error), *(message for message, _ in history.cautions)])) from None
