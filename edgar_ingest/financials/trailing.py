"""A quarterly report's flows over the trailing twelve months."""

from collections.abc import Mapping
from dataclasses import replace
from datetime import date
from typing import NamedTuple

from edgar_ingest.financials.figures import (
    FLOWS,
    TRAILING,
    Figure,
    Financials,
    PeriodAccounts,
    Reading,
    agree,
    months_in,
)
from edgar_ingest.financials.identities import derive

_DERIVED = ("ebitda", "operating_expenses", "free_cash_flow")
_NEVER_NEGATIVE = (
    "sales",
    "cost_of_goods_sold",
    "depreciation_and_amortization",
    "interest_expense",
    "capital_expenditure",
    "dividends",
)
_RESTATED = 0.02  # Of the total assets.
_DATE_DRIFT = 14  # Days.
_MAX_MONTHS = 11


class LastYear(NamedTuple):
    """What an annual report gives to the quarters that follow it."""

    end: date
    currency: str | None
    amounts: Mapping[str, float]


class TrailingError(ValueError):
    """Why the two reports cannot be joined, as a clause."""


def trailing_twelve_months(quarter: Financials, last_year: LastYear) -> Financials:
    """The last year, plus this year to date, less the same part of last year. Balances stay as they are."""
    this_year, year_before = _years_to_date(quarter, last_year)
    terms = (
        f"year to {last_year.end} + {this_year.months} months to {this_year.end}"
        f" - {year_before.months} months to {year_before.end}"
    )
    trailing = Reading()
    scaled_up = []
    for item in FLOWS:
        if item in _DERIVED or item not in quarter.figures:
            continue
        value = _trailing_value(item, last_year, this_year, year_before)
        if value is None:
            trailing.figures[item] = quarter.figures[item]
            scaled_up.append(item.replace("_", " "))
        else:
            trailing.figures[item] = Figure(value, f"{TRAILING}: {terms} ({this_year.figures[item].source})")
    if not any(figure.source.startswith(TRAILING) for figure in trailing.figures.values()):
        raise TrailingError("the two reports have no flow in common")
    derive(trailing)
    figures = {item: trailing.figures.get(item, figure) for item, figure in quarter.figures.items()}
    warnings = [*quarter.warnings, *_restatement_warnings(quarter, last_year)]
    warnings += [f"For the period to {year_before.end}: {warning}" for warning in year_before.warnings]
    if scaled_up:
        warnings.append(
            f"These flows could not be taken over the trailing twelve months, and are scaled up from the year to date: "
            f"{', '.join(scaled_up)}."
        )
    return replace(quarter, figures=figures, warnings=tuple(warnings), flow_basis=TRAILING)


def _years_to_date(quarter: Financials, last_year: LastYear) -> tuple[PeriodAccounts, PeriodAccounts]:
    """This year to date, which starts where the annual report ends, and the same part of the year before."""
    if not quarter.periods:
        raise TrailingError("the periods of the quarterly statements could not be read")
    if quarter.currency != last_year.currency:
        raise TrailingError(f"the annual report is in {last_year.currency}, and this one is in {quarter.currency}")
    end = quarter.periods[0].end
    months = months_in((end - last_year.end).days)
    if end <= last_year.end or months > _MAX_MONTHS:
        raise TrailingError(f"the annual report is for the year to {last_year.end}, which is not the last before {end}")
    periods = [period for period in quarter.periods if period.months == months]
    this_year = next((period for period in periods if period.end == end), None)
    year_before = next((period for period in periods if abs((end - period.end).days - 365) <= _DATE_DRIFT), None)
    if not (this_year and year_before):
        raise TrailingError(f"the statements do not show the {months} months to date of both this year and last")
    return this_year, year_before


def _trailing_value(item: str, last_year: LastYear, this_year: PeriodAccounts, before: PeriodAccounts) -> float | None:
    """None if a term is missing, or if the result is impossible, as after a business is reclassified."""
    if item not in last_year.amounts or item not in this_year.figures or item not in before.figures:
        return None
    value = round(last_year.amounts[item] + this_year.figures[item].value - before.figures[item].value, 2)
    return None if value < 0 and item in _NEVER_NEGATIVE else value


def _restatement_warnings(quarter: Financials, last_year: LastYear) -> list[str]:
    """The quarter's statements repeat the year-end balance sheet, which shows whether both are on one basis."""
    reported = last_year.amounts.get("total_assets")
    for period in quarter.periods:
        repeated = period.figures.get("total_assets")
        is_year_end = abs((period.end - last_year.end).days) <= _DATE_DRIFT
        if is_year_end and reported and repeated and not agree(reported, repeated.value, _RESTATED):
            return [
                f"The annual report gives total assets of {reported:,.0f} at {last_year.end}, and this report gives "
                f"{repeated.value:,.0f}. The trailing twelve months may mix restated and original figures."
            ]
    return []
