"""What an analyst should know about a filing before relying on its score."""

import datetime
import math
from collections.abc import Iterable, Iterator

from edgar_ingest import Filing
from edgar_ingest.financials.figures import TRAILING
from edgar_ingest.forms import is_current_report, is_quarterly_report
from edgar_ingest.identity import Identity
from edgar_ingest.sections import why_missing
from textrisk._inputs.model_choice import floors_text
from textrisk._scoring.chosen_accounts import ChosenAccounts, without_market_value
from textrisk_models import DefaultModel, Policy
from textrisk_models.pd_model.borrower import FINANCIAL_FIRMS

_INDUSTRY_OF_SIC = {
    range(4900, 4950): "utility",
    range(6000, 6090): "bank",
    range(6090, 6200): "lender",
    range(6200, 6220): "broker",
    range(6300, 6400): "insurer",
    range(6500, 6600): "real-estate firm",
    range(6712, 6713): "bank",
    range(6720, 6730): "fund",
    range(6798, 6799): "real-estate firm",
}
_MIN_MENTIONS = 3
_FLOAT_MATTERS_ABOVE = 2  # Times the PD without the public float.
# By then the next report of the same kind is overdue, even from the slowest filer.
_MONTHS_UNTIL_OLD = 16
_MONTHS_UNTIL_QUARTER_IS_OLD = 7
_DAYS_A_MONTH = 30.44
_IS_OLD = "The report is old"


def special_industry(filing: Filing) -> str | None:
    """The firm's industry if it is one that Altman left out, by its statements, its SIC code or its MD&A."""
    text = filing.mda.text.lower()
    if min(text.count("trust account"), text.count("business combination")) >= _MIN_MENTIONS:
        return "blank-cheque company"
    if filing.financials.industry:
        return filing.financials.industry
    if industry := industry_of_sic(filing.identity.sic or 0):
        return industry
    if text.count("funds from operations") >= _MIN_MENTIONS and "reit" in text:
        return "real-estate firm"
    return None


def industry_of_sic(sic: int) -> str | None:
    return next((industry for codes, industry in _INDUSTRY_OF_SIC.items() if sic in codes), None)


def float_warnings(accounts: ChosenAccounts, pd_accounting: float, model: DefaultModel) -> Iterator[str]:
    """The public float leaves out insiders' shares, so it can understate the market value and overstate the PD."""
    if accounts.is_float_set_aside:
        yield (
            "The public float is too small beside earnings and book equity to be the market value, so it is not "
            "used. Give the market value of all the shares if you know it."
        )
    items = accounts.scored
    is_below_book_equity = items.get("market_value", math.nan) < items.get("book_equity", math.nan)
    if accounts.is_float_scored and is_below_book_equity:
        pd_without_float = float(model.accounting.pd(without_market_value(items)).item())
        if pd_accounting > _FLOAT_MATTERS_ABOVE * pd_without_float:
            yield (
                "The public float stands in for market value, and it is below book equity. If insiders or a parent "
                f"hold much of the stock, the PD is too high: without it the accounts give {pd_without_float:.2%}."
            )


def policy_warnings(policy: Policy) -> Iterator[str]:
    if policy.floors:
        yield f"Your own policy floors apply: {floors_text(policy)}."


def age_warnings(identity: Identity, as_of: datetime.date | None, last_price: datetime.date | None) -> Iterator[str]:
    """How the report stands to the days that the user gave. The day of the run never enters a score."""
    if as_of and identity.period_end and as_of < identity.period_end:
        yield (
            f"The report's period ended on {identity.period_end}, after the as-of date of {as_of}, so the score uses "
            "what was not known then. Score an earlier report."
        )
    day = as_of or last_price
    if day and _is_old(identity.form, identity.period_end, day):
        day_name = "the as-of date" if as_of else "the last price"
        yield _old_report(identity.form, identity.period_end, f"before {day_name}, {day}")


def age_today(form: str | None, period_end: datetime.date | None, warnings: Iterable[str]) -> list[str]:
    """A warning for a person who reads a score today, unless one of `warnings` says it already. It is never stored."""
    if any(_IS_OLD in warning for warning in warnings) or not _is_old(form, period_end, datetime.date.today()):
        return []
    return [_old_report(form, period_end, "ago")]


def _is_old(form: str | None, period_end: datetime.date | None, day: datetime.date) -> bool:
    if period_end is None or is_current_report(form):
        return False
    return (day - period_end).days > _DAYS_A_MONTH * _months_until_old(form)


def _months_until_old(form: str | None) -> int:
    return _MONTHS_UNTIL_QUARTER_IS_OLD if is_quarterly_report(form) else _MONTHS_UNTIL_OLD


def _old_report(form: str | None, period_end: datetime.date | None, when: str) -> str:
    return (
        f"{_IS_OLD}: its period ended on {period_end}, more than {_months_until_old(form)} months {when}. "
        "The PD knows nothing of later accounts."
    )


def filing_warnings(filing: Filing, industry: str | None) -> Iterator[str]:
    """The warnings that hold whichever model gives the PD."""
    identity = filing.identity
    financials = filing.financials
    if filing.mda.status != "found":
        reason = why_missing("MD&A", filing.mda.status, filing.form)
        if reason not in filing.mda.warnings:
            yield reason
    yield from filing.mda.warnings
    if industry:
        yield industry_warning(industry)
    if is_quarterly_report(identity.form) and financials.flow_basis != TRAILING:
        yield (
            "This is a quarterly report: its flows are annualised, which a seasonal business distorts. Score it "
            "together with the last annual report to get the trailing twelve months."
        )
    yield from (warning for warning in financials.warnings if warning not in filing.mda.warnings)


def industry_warning(industry: str) -> str:
    article = "an" if industry == "insurer" else "a"
    return f"This looks like {article} {industry}. {_industry_limits(industry)}"


def _industry_limits(industry: str) -> str:
    if industry in FINANCIAL_FIRMS:
        return (
            "Altman's scores do not suit it, and the PD is only a rough guide: unless its equity is negative, the "
            "accounts are scored on earnings and size alone, blind to asset quality, reserves and funding."
        )
    if industry == "blank-cheque company":
        return (
            "Neither Altman's scores nor the PD suit it: its cash is held in trust, and a going-concern doubt "
            "usually marks its deadline for a merger."
        )
    return "Altman's scores do not suit it, and the accounting model was not made for it, so the PD is a rough guide."
