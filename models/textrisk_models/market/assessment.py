"""From a user's prices and amounts to a distance to default, with whatever should be known about it."""

import datetime
from dataclasses import dataclass

import numpy as np

from textrisk_models.market.cleaning import last_year
from textrisk_models.market.distance import default_point, distance_to_default
from textrisk_models.market.history import Caution, MarketError, PriceHistory
from textrisk_models.market.splits import Splits, without_splits
from textrisk_models.market.volatility import annual_volatility

# Limits on the market value as a multiple of the default point. A wrong unit moves it a thousandfold or more.
MAX_COVER = 1000
MIN_COVER = 0.005
MIN_COVER_IN_DISTRESS = 0.00002
_HIGH_COVER = 200
_LOW_COVER = 0.03

_DISTRESS_VOLATILITY = 0.9
_DISTRESS_SHARE_OF_HIGH = 0.35
_VOLATILITY_RANGE = (0.03, 5)
_SAME_UNIT = "Give the market value of all the shares, in the same unit and currency as the liabilities."


@dataclass(frozen=True)
class MarketAssessment:
    distance_to_default: float
    volatility: float
    default_point: float
    first_date: datetime.date
    last_date: datetime.date
    n_prices: int
    cautions: tuple[Caution, ...]

    @property
    def warnings(self) -> tuple[str, ...]:
        return tuple(caution.message for caution in self.cautions)


def assess_market(
    history: PriceHistory,
    market_value: float,
    current_liabilities: float,
    long_term_debt: float,
    as_of: np.datetime64 | None = None,
    splits: Splits = "detect",
) -> MarketAssessment:
    """The three amounts share one unit. Whatever cannot give a sound result raises a `MarketError`."""
    debt = float(default_point(current_liabilities, long_term_debt))
    if not market_value > 0:
        raise MarketError(f"market_value: got {market_value:g}; expected the positive value of all the shares.")
    if not (debt > 0 and current_liabilities >= 0 and long_term_debt >= 0):
        raise MarketError(
            f"current_liabilities and long_term_debt: got {current_liabilities:g} and {long_term_debt:g}; expected two "
            "amounts of zero or more, and not both zero. A firm that owes nothing has no distance to default."
        )
    year = without_splits(last_year(history, as_of), splits)
    volatility = annual_volatility(year.days, year.prices)
    lowest, highest = _VOLATILITY_RANGE
    if not lowest <= volatility <= highest:
        year = year.doubting(f"A volatility of {volatility:.1%} a year is rare for a share. Check the prices.")
    year = _with_units_checked(year, volatility, market_value / debt)
    return MarketAssessment(
        distance_to_default=float(distance_to_default(volatility, market_value, debt)),
        volatility=volatility,
        default_point=debt,
        first_date=year.days[0].item(),
        last_date=year.days[-1].item(),
        n_prices=len(year.prices),
        cautions=year.cautions,
    )


def _with_units_checked(year: PriceHistory, volatility: float, cover: float) -> PriceHistory:
    """Shares can be worth next to nothing beside the debt, but then their prices show it."""
    has_collapsed = year.prices[-1] < _DISTRESS_SHARE_OF_HIGH * year.prices.max()
    is_distressed = has_collapsed or volatility > _DISTRESS_VOLATILITY
    lowest = MIN_COVER_IN_DISTRESS if is_distressed else MIN_COVER
    multiple = f"{cover:,.0f} times" if cover > 1 else f"{cover * 100:.2g}% of"
    comparison = f"{multiple} the current liabilities and half the long-term debt"
    if not lowest <= cover <= MAX_COVER:
        raise MarketError(f"market_value: got {comparison}, which suggests another unit. {_SAME_UNIT}")
    message = f"The market value is {comparison}, which is rare. {_SAME_UNIT}"
    if cover > _HIGH_COVER or (cover < _LOW_COVER and not is_distressed):
        return year.doubting(message)
    return year.noting(message) if cover < MIN_COVER else year
