"""Bring a borrower's market value and share prices into its filing's PD, and say what was used."""

import datetime
import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from textrisk._outputs.formats import listed, short_amount
from textrisk._pack.prices import BookPrices, FoundPrices
from textrisk._scoring.custom_model import rescore
from textrisk._scoring.details import ScoreDetails
from textrisk_models.pd_model.borrower import FINANCIAL_FIRMS

MARKET_VALUE = "equity_market_value"

_SAME_VALUE = 1.01
"""Two market values within this multiple of each other are one value, rounded in two ways."""
_WRONG_UNIT = 250
"""A slip of units is a factor of 1,000, less whatever the value has really risen or fallen."""


class MarketUse(NamedTuple):
    """What became of the market value and the prices that were given for one filing."""

    note: str = "Not used. No market value or prices were given."
    has_prices: bool = False
    """Whether any were found for the company."""
    needs_a_look: bool = False
    """Whether something that was given is at fault or in doubt."""
    used: str = ""
    """What entered the PD, as a phrase."""


class BookEntries(NamedTuple):
    """What the loans that name one filing say of its company."""

    values: Sequence[float]
    keys: Sequence[str]
    """Its tickers and CIKs."""


def with_market(
    score: ScoreDetails, entries: BookEntries, prices: BookPrices | None, as_of: datetime.date
) -> tuple[ScoreDetails, MarketUse]:
    """Score a filing again at the reporting date. `score` is the filing's own, with no market."""
    value_fault = _value_fault(entries.values, score)
    value = entries.values[0] if entries.values and not value_fault else None
    cik = score.filing.identity.cik
    keys = [*entries.keys, *([str(cik)] if cik else []), *score.text.tickers]
    found = prices.find(keys) if prices else FoundPrices(None, "")
    market_score = rescore(score, value, found.history, as_of)

    used = ", and ".join(_used(market_score, found))
    opening = f"Used: {used}." if used else "Not used."
    sentences = (opening, value_fault, found.fault, *market_score.market.warnings, _unread(market_score, found))
    has_bad_file = bool(found.source and found.fault)
    has_doubt = any(caution.is_doubt for caution in market_score.market.cautions)
    needs_a_look = bool(value_fault) or has_bad_file or has_doubt
    note = " ".join(filter(None, sentences))
    return market_score, MarketUse(note, found.history is not None, needs_a_look, used)


def _value_fault(values: Sequence[float], score: ScoreDetails) -> str | None:
    """Why the book's market value cannot be used, or None."""
    if not values:
        return None
    if min(values) <= 0:
        return f"The book's {MARKET_VALUE} is {min(values):,.0f}. Give a positive amount, or leave it blank."
    if max(values) > _SAME_VALUE * min(values):
        amounts = listed([short_amount(value) for value in sorted(set(values))])
        return f"Its loans give different values of {MARKET_VALUE}: {amounts}. Give one."
    assets = score.accounts.total_assets
    public_float = score.accounts.reported.get("market_value") or math.nan
    yardsticks = [amount for amount in (public_float, assets) if amount > 0]
    if not yardsticks or yardsticks[0] / _WRONG_UNIT <= values[0] <= max(yardsticks) * _WRONG_UNIT:
        return None
    yardstick = "a public float" if public_float > 0 else "total assets"
    return (
        f"The book's {MARKET_VALUE} of {short_amount(values[0])} seems to be in another unit, beside {yardstick} of "
        f"{short_amount(yardsticks[0])}. Give the value of all the shares in whole units."
    )


def _uses_prices(score: ScoreDetails) -> bool:
    return "market" in score.assessment.basis and not score.custom


def _uses_value(score: ScoreDetails) -> bool:
    if not score.accounts.is_market_value_given:
        return False
    if score.custom:
        return "market_value" in score.custom.model.inputs
    return "market_value" in score.accounts.scored


def _used(score: ScoreDetails, found: FoundPrices) -> Iterator[str]:
    if score.market.value and _uses_value(score):
        yield f"a market value of {short_amount(score.market.value)}"
    if _uses_prices(score):
        distance = f"a distance to default of {score.distance_to_default:.1f}"
        yield f"{distance}, from {found.source} up to {score.market.last_day}"


def _unread(score: ScoreDetails, found: FoundPrices) -> str | None:
    """Say what was sound, but is no input of the chosen model."""
    ignored = []
    if score.market.value and not _uses_value(score):
        ignored.append("the market value")
    if not (math.isnan(score.distance_to_default) or _uses_prices(score)):
        ignored.append(f"the prices in {found.source}")
    if not ignored:
        return None
    kind = f" for this {score.industry}" if score.industry in FINANCIAL_FIRMS else ""
    return f"The model does not read {' or '.join(ignored)}{kind}."
