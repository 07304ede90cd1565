"""What the user knows of a company beside its report: its market value, its share prices and the day that counts."""

import datetime
import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from edgar_ingest import Filing
from edgar_ingest.forms import is_foreign_report
from textrisk_models import float_understates_value, format_value
from textrisk_models.market.assessment import assess_market
from textrisk_models.market.cleaning import last_year
from textrisk_models.market.history import Caution, MarketError, PriceHistory
from textrisk_models.market.splits import without_splits
from textrisk_models.pd_model.borrower import FINANCIAL_FIRMS

GIVEN = "given"
PRICE_TIMES_SHARES = "price times shares"
FLOAT_AT_LAST_PRICE = "public float at the last price"
NOT_USED = "The prices are not used"

_NEAR = datetime.timedelta(days=45)
_SHARES_HOLD_FOR = datetime.timedelta(days=550)
# Since 2003 a cover gives the float at the end of the second quarter. Before, it gave a day shortly before the filing.
_FIRST_YEAR_OF_MID_YEAR_FLOAT = 2003
_MID_YEAR = datetime.timedelta(days=-184)
_SHORTLY_BEFORE_FILING = datetime.timedelta(days=60)
# All the shares, over the float, on the float's own day. Outside this, a price and a share are of different sizes.
_SOUND_SHARES_TO_FLOAT = (0.7, 4.0)
_GIVE_VALUE = "Give the market value of all the shares if you know it."


@dataclass(frozen=True)
class Market:
    """Any part may be left out. A score that uses one is the user's, and is never stored as the filing's own."""

    value: float | None = None
    """Of all the shares, in the currency of the accounts."""
    prices: PriceHistory | None = None
    as_of: datetime.date | None = None
    cautions: tuple[Caution, ...] = ()
    """From finding the company's prices among those given."""


NO_MARKET = Market()


class MarketReading(NamedTuple):
    value: float | None = None
    """None where the public float has to stand in."""
    value_basis: str | None = None
    distance_to_default: float = math.nan
    last_day: datetime.date | None = None
    """The day of the last price that was used."""
    cautions: tuple[Caution, ...] = ()

    @property
    def warnings(self) -> tuple[str, ...]:
        return tuple(caution.message for caution in self.cautions)


def read_market(filing: Filing, market: Market, industry: str | None) -> MarketReading:
    """Prices that cannot be used give a warning, and the score goes on without them."""
    cautions = list(market.cautions)
    currency = filing.financials.currency
    if market.value is not None and currency not in (None, "USD"):
        cautions.append(Caution(f"The market value is taken to be in {currency}, as the accounts are."))
    reading = MarketReading(market.value, None if market.value is None else GIVEN)
    if market.prices is not None and industry in FINANCIAL_FIRMS:
        cautions.append(Caution(f"{NOT_USED}: the distance to default does not suit a financial firm."))
    elif market.prices is not None:
        try:
            reading = _with_prices(filing, market, market.prices)
        except MarketError as error:
            cautions.append(Caution(f"{NOT_USED}. {str(error).replace('prices: got', 'Got')}", is_doubt=True))
    return reading._replace(cautions=(*cautions, *reading.cautions))


def _with_prices(filing: Filing, market: Market, prices: PriceHistory) -> MarketReading:
    as_of = np.datetime64(market.as_of, "D") if market.as_of else None
    year = without_splits(last_year(prices, as_of))
    last_day: datetime.date = year.days[-1].item()
    period_end = filing.identity.period_end
    if not market.as_of and period_end and last_day < period_end - _NEAR:
        raise MarketError(f"They end on {last_day}, well before the accounts of {period_end}. Give later ones.")

    amounts = filing.financials.values()
    current_liabilities, long_term_debt, warnings = _debts(amounts)
    if market.value is None:
        value, basis, note = _value_from_prices(filing, year, prices)
        warnings.append(note)
    else:
        value, basis = market.value, GIVEN
    found = assess_market(prices, value, current_liabilities, long_term_debt, as_of)
    return MarketReading(value, basis, found.distance_to_default, last_day, (*map(Caution, warnings), *found.cautions))


def _debts(amounts: dict[str, float]) -> tuple[float, float, list[str]]:
    """The current liabilities and the long-term debt, with a warning for any stand-in."""
    if "current_liabilities" not in amounts:
        raise MarketError("The distance to default needs current liabilities, and none were found in the accounts.")
    current = amounts["current_liabilities"]
    if "long_term_debt" in amounts:
        return current, amounts["long_term_debt"], []
    if "total_debt" in amounts:
        return current, max(amounts["total_debt"] - amounts.get("short_term_debt", 0.0), 0.0), []
    other_liabilities = max(amounts.get("total_liabilities", current) - current, 0.0)
    warning = "No long-term debt was found, so the distance to default counts all long-term liabilities as debt."
    return current, other_liabilities, [warning]


def _value_from_prices(filing: Filing, year: PriceHistory, prices: PriceHistory) -> tuple[float, str, str]:
    """The market value, its basis, and the sentence that tells the user."""
    amounts = filing.financials.values()
    if is_foreign_report(filing.identity.form) or filing.financials.currency not in (None, "USD"):
        raise MarketError(
            "A foreign filer's price may be that of a depositary receipt, or in another currency than its accounts, "
            "so it does not give the market value. Give that too, in the currency of the accounts."
        )
    last_price = float(year.prices[-1])
    last_day: datetime.date = year.days[-1].item()
    public_float = amounts.get("market_value", math.nan)
    price_of_float = _price_near(_float_day(filing), (year, prices))
    shares = amounts.get("shares_outstanding", math.nan)
    has_sound_float = public_float > 0 and not float_understates_value(amounts)
    shares_to_float = shares * (price_of_float or math.nan) / public_float if has_sound_float else math.nan

    fault = _fault_of_shares(shares, shares_to_float, filing.identity.period_end, last_day)
    if not fault:
        value = shares * last_price
        note = (
            f"The market value of {format_value(value, 'dollars')} is the price of {last_price:,.2f} on {last_day} "
            f"times the report's {shares:,.0f} shares."
        )
        if math.isnan(shares_to_float):
            note += " It is wrong if the prices are adjusted for a later split."
        return value, PRICE_TIMES_SHARES, note
    if not (has_sound_float and price_of_float):
        raise MarketError(f"They need a market value, and {fault}. {_GIVE_VALUE}")
    value = public_float * last_price / price_of_float
    note = (
        f"The market value of {format_value(value, 'dollars')} is the public float, moved with the price to "
        f"{last_day}, because {fault}. It leaves out insiders' shares. {_GIVE_VALUE}"
    )
    return value, FLOAT_AT_LAST_PRICE, note


def _fault_of_shares(
    shares: float, shares_to_float: float, period_end: datetime.date | None, last_day: datetime.date
) -> str | None:
    """Why the last price times the report's shares is not the market value, if it is not."""
    if not shares > 0:
        return "the number of shares was not found in the report"
    if period_end and last_day - period_end > _SHARES_HOLD_FOR:
        return "the report's number of shares is too old for the last price"
    lowest, highest = _SOUND_SHARES_TO_FLOAT
    if shares_to_float < lowest or shares_to_float > highest:
        return "the price times the report's shares does not fit its public float, as after a split"
    return None


def _float_day(filing: Filing) -> datetime.date | None:
    period_end = filing.identity.period_end
    if not period_end:
        return None
    return period_end + (_MID_YEAR if period_end.year >= _FIRST_YEAR_OF_MID_YEAR_FLOAT else _SHORTLY_BEFORE_FILING)


def _price_near(day: datetime.date | None, histories: Sequence[PriceHistory]) -> float | None:
    """The price nearest to a day, from the first history that has one near it."""
    if day is None:
        return None
    for history in histories:
        gaps = np.abs(history.days - np.datetime64(day, "D"))
        nearest = gaps.argmin()
        if gaps[nearest] <= np.timedelta64(_NEAR.days, "D") and history.prices[nearest] > 0:
            return float(history.prices[nearest])
    return None
