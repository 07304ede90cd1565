"""Choose which of a filing's figures the accounting model and Altman's scores see."""

import math
from dataclasses import dataclass, field

import textrisk_models as models
from edgar_ingest import Filing
from textrisk._scoring.market import GIVEN, MarketReading
from textrisk_models.pd_model.borrower import FINANCIAL_FIRMS


@dataclass(frozen=True)
class ChosenAccounts:
    """A filing's amounts by item, in currency units. An item that was not found is absent."""

    reported: dict[str, float]
    """The models' items that were read, with any market value that the user gave in place of the public float."""
    usable: dict[str, float]
    """The same, without a public float that is too small to be the market value. Altman's scores use these."""
    scored: dict[str, float]
    """What the accounting model sees. For a financial firm, that is usually its earnings and size alone."""
    is_market_value_given: bool
    """Whether the user gave it, or the prices from which it comes."""
    is_float_set_aside: bool
    assessed: dict[str, float] = field(default_factory=dict)
    """What the PD model is given: `usable`, with the debt and the other items for credit analysis."""
    given_basis: str = GIVEN

    @property
    def total_assets(self) -> float:
        return self.reported.get("total_assets", math.nan)

    @property
    def is_float_scored(self) -> bool:
        """Whether the accounting model took the public float for the market value."""
        return "market_value" in self.scored and not self.is_market_value_given

    @property
    def market_value_basis(self) -> str | None:
        if self.is_float_set_aside:
            return "public float, not used"
        if self.is_market_value_given:
            return self.given_basis
        return "public float" if "market_value" in self.reported else None


def choose_accounts(filing: Filing, market: MarketReading, industry: str | None) -> ChosenAccounts:
    amounts = filing.financials.values()
    market_value = market.value
    reported = {item: amount for item, amount in amounts.items() if item in models.ACCOUNT_ITEMS}
    if market_value is not None:
        reported["market_value"] = market_value

    is_float_set_aside = market_value is None and models.float_understates_value(reported)
    usable = without_market_value(reported) if is_float_set_aside else reported

    scored = models.financial_firm_items(usable) if industry in FINANCIAL_FIRMS else usable
    if scored.keys() == {"market_value"}:
        scored = {}  # The public float on a cover page is no ground for a rating.
    assessed = {item: amounts[item] for item in models.CREDIT_ITEMS if item in amounts} | usable
    is_given = market_value is not None
    return ChosenAccounts(reported, usable, scored, is_given, is_float_set_aside, assessed, market.value_basis or GIVEN)


def without_market_value(accounts: dict[str, float]) -> dict[str, float]:
    return {item: value for item, value in accounts.items() if item != "market_value"}
