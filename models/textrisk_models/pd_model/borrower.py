"""Everything that the PD model may be told about one borrower."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from textrisk_models.accounting.scope import financial_firm_items, financial_firm_rules
from textrisk_models.text.cue_counts import CueCounts
from textrisk_models.text.facts import CreditFact

FINANCIAL_FIRMS = ("bank", "insurer", "broker", "lender")
"""The industries whose accounts are scored on earnings and size alone."""


@dataclass(frozen=True)
class Borrower:
    """Any part may be left out."""

    accounts: Mapping[str, float] = field(default_factory=dict)
    """`ACCOUNT_ITEMS` and `CREDIT_ITEMS` in units of `currency`, with today's `market_value` if it is known."""
    wording: Sequence[str] | CueCounts = ()
    """The sentences of the MD&A, or what the model's own `text.reader` read in them."""
    facts: Sequence[CreditFact] = ()
    distance_to_default: float = math.nan
    industry: str | None = None
    """One of `FINANCIAL_FIRMS`, or `utility`. Any other is scored as an industrial firm."""
    currency: str | None = None
    """An ISO code. None is the US dollar."""
    insolvency: str | None = None
    """The sentence which says that the company itself is in bankruptcy or receivership, if one does."""

    @property
    def is_financial(self) -> bool:
        return self.industry in FINANCIAL_FIRMS

    @property
    def total_assets(self) -> float:
        """In units of `currency`. NaN where it is unknown or impossible."""
        assets = self.accounts.get("total_assets", math.nan)
        return assets if 0 <= assets < math.inf else math.nan

    def scored_items(self, accounts: Mapping[str, float]) -> dict[str, float]:
        """Those of the accounts that the scorecards should see."""
        items = financial_firm_items(accounts) if self.is_financial else dict(accounts)
        known = [name for name, amount in items.items() if not math.isnan(amount)]
        return {} if known == ["market_value"] else items  # A market value alone is no ground for a rating.

    def capital_rules(self) -> list[str]:
        """The names of the floors that a financial firm's capital sets off."""
        if not self.is_financial:
            return []
        return financial_firm_rules(self.accounts, is_bank=self.industry == "bank")
