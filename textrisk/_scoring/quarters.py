"""Join a quarterly report to the annual report before it, so that its flows are for the trailing twelve months."""

from copy import copy
from datetime import date

from edgar_ingest import Filing
from edgar_ingest.financials.figures import ANNUALISED, FLOWS, YEAR
from edgar_ingest.financials.registrant import name_words
from edgar_ingest.financials.trailing import LastYear, TrailingError, trailing_twelve_months
from edgar_ingest.forms import is_quarterly_report
from textrisk._columns.scores import Row
from textrisk._errors import InputError

_SHARED_ITEMS = (*FLOWS, "total_assets")


def with_annual_report(quarter: Filing, annual: Filing) -> Filing:
    """A copy of `quarter` with the flows of the trailing twelve months."""
    expected = "expected the company's last annual report before a quarterly one"
    if not is_quarterly_report(quarter.identity.form):
        raise InputError(f"annual_report: got one with a {quarter.identity.form or 'filing of no form'}; {expected}")
    identity = annual.identity
    if not is_same_company(quarter.identity.cik, quarter.identity.company, identity.cik, identity.company):
        raise InputError(f"annual_report: got a report of {identity.company or 'an unnamed company'}; {expected}")
    if is_quarterly_report(identity.form) or annual.financials.flow_basis != YEAR or not identity.period_end:
        raise InputError(f"annual_report: got a report without a whole year's statements; {expected}")
    last_year = LastYear(identity.period_end, annual.financials.currency, annual.financials.values())
    completed = copy(quarter)
    try:
        completed.financials = trailing_twelve_months(quarter.financials, last_year)
    except TrailingError as error:
        raise InputError(f"annual_report: it cannot complete this quarter, because {error}") from None
    return completed


def needs_annual_report(row: Row) -> bool:
    return is_quarterly_report(str(row["form"])) and row["flow_basis"] == ANNUALISED and row["period_end"] is not None


def last_year_of(row: Row) -> LastYear | None:
    """What a score's row gives to later quarters. None unless it is that of a whole year's statements."""
    if is_quarterly_report(str(row["form"])) or row["flow_basis"] != YEAR or not row["period_end"]:
        return None
    amounts = {item: float(amount) for item in _SHARED_ITEMS if (amount := row[item]) is not None}
    currency = str(row["currency"]) if row["currency"] else None
    return LastYear(date.fromisoformat(str(row["period_end"])), currency, amounts)


def is_same_company(cik: object, name: object, other_cik: object, other_name: object) -> bool:
    """The names decide only where a report does not give its CIK."""
    if cik and other_cik:
        return cik == other_cik
    return bool(name_key(name)) and name_key(name) == name_key(other_name)


def name_key(name: object) -> str:
    return " ".join(name_words(str(name or "")))
