"""What is compared of a firm, taken from a row of scores or of typed accounts."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from textrisk_models.accounting.credit_ratios import CREDIT_ITEMS, credit_ratios
from textrisk_models.accounting.items import ACCOUNT_ITEMS
from textrisk_models.peers.groups import industry_of, size_band_of
from textrisk_models.ratings.notches import DEFAULT_GRADE, GRADES
from textrisk_models.ratings.shipped import notched_scale

Row = Mapping[str, Any]
"""Under the names of the score's columns, with amounts in currency units, and None or NaN for what is missing."""

RATIOS = (
    "debt_to_ebitda",
    "interest_cover",
    "operating_cash_flow_to_debt",
    "debt_to_capital",
    "ebitda_margin",
    "current_ratio",
)
MEASURES = ("grade", *RATIOS, "total_assets")
LOWER_IS_STRONGER = ("grade", "debt_to_ebitda", "debt_to_capital")
GRADE_ORDER = (*GRADES, DEFAULT_GRADE)

_BELOW_B_MINUS = ("CCC+", "CCC-", "CC+", "CC", "C")


@dataclass(frozen=True)
class Firm:
    industry: str | None
    size_band: str | None
    measures: Mapping[str, float]
    """NaN where missing. A grade is its place in `GRADE_ORDER`."""


def grade_place(grade: str) -> int | None:
    """From 0 for AAA to 17 for D, and None for anything else. The agencies' grades from CCC+ to C count as CCC."""
    name = "CCC" if grade in _BELOW_B_MINUS else grade
    return GRADE_ORDER.index(name) if name in GRADE_ORDER else None


def firms_of(rows: Iterable[Row]) -> list[Firm]:
    """A ratio that a row lacks is worked out from its accounts, and a grade from its PD."""
    listed = list(rows)
    accounts = {item: [_number(row, item) for row in listed] for item in (*ACCOUNT_ITEMS, *CREDIT_ITEMS)}
    ratios = credit_ratios(accounts)
    firms = []
    for place, row in enumerate(listed):
        is_in_dollars = row.get("currency") in (None, "", "USD")
        total_assets = _number(row, "total_assets") if is_in_dollars else math.nan
        measures = {name: _number(row, name, float(ratios[name][place])) for name in RATIOS}
        measures |= {"grade": _grade(row), "total_assets": total_assets}
        firms.append(Firm(industry_of(_number(row, "sic")), size_band_of(total_assets), measures))
    return firms


def other_companies(rows: Iterable[Row], own: Row) -> list[Row]:
    """The latest row of each company but the firm's own. Rows that name no company count as one company each."""
    own_names = set(_names(own))
    latest: dict[object, Row] = {}
    for place, row in enumerate(rows):
        names = _names(row)
        if row.get("error") or own_names.intersection(names):
            continue
        company = names[0] if names else place
        if company not in latest or _period(row) >= _period(latest[company]):
            latest[company] = row
    return list(latest.values())


def _names(row: Row) -> list[tuple[str, str]]:
    return [(name, str(row[name]).casefold()) for name in ("cik", "company", "sha256") if row.get(name)]


def _period(row: Row) -> str:
    return str(row.get("period_end") or row.get("fiscal_year") or "")


def _number(row: Row, name: str, otherwise: float = math.nan) -> float:
    value = row.get(name)
    return otherwise if value is None or not math.isfinite(value) else float(value)


def _grade(row: Row) -> float:
    grade = row.get("grade") or notched_scale().grade(_number(row, "pd"))
    place = grade_place(grade) if grade else None
    return math.nan if place is None else place
