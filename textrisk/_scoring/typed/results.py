"""Graded borrowers as tables: a row for each borrower, or a row for each reason."""

import math
from collections.abc import Iterator, Sequence
from typing import Any

import textrisk_models as models
from textrisk._inputs.checked_table import OK
from textrisk._outputs.reasons import REASON_FIELDS, PdReason, pd_reasons, reason_row, reasons_paragraph
from textrisk._scoring.typed.grading import GradedBorrower, Grading, grade_borrower
from textrisk._scoring.typed.table import TypedAccounts
from textrisk_models.ratings.shipped import term_structure

GRADE_FIELDS: dict[str, type] = {
    "borrower": str,
    "pd": float,
    "grade": str,
    "rating": str,
    "grade_best": str,
    "grade_worst": str,
    "pd_3y": float,
    "pd_5y": float,
    "pd_10y": float,
    "in_default": bool,
    "pd_accounting": float,
    "pd_text": float,
    "debt_to_ebitda": float,
    "interest_cover": float,
    "facts": str,
    "reasons": str,
    "warnings": str,
    "outside_data": bool,
    "model_version": str,
    "status": str,
}
WARNING = "warning"
"""The `source` of a row that holds a warning, and no reason."""

_CURVE_YEARS = (3, 5, 10)
_TOO_LITTLE = (
    "There is no PD, because too few figures are known. Give at least total_assets, total_liabilities, sales and "
    "net_income."
)


def graded_rows(accounts: TypedAccounts, grading: Grading) -> tuple[dict[str, Any], list[dict[str, Any]]]:
    """Give a borrower's row and its reasons. A borrower with no PD has the cause under `status`, and no reasons."""
    if accounts.status != OK:
        return {"borrower": accounts.name, "status": accounts.status}, []
    graded = grade_borrower(accounts, grading)
    if math.isnan(graded.assessment.pd):
        return {"borrower": accounts.name, "warnings": " ".join(accounts.warnings) or None, "status": _TOO_LITTLE}, []
    reasons = pd_reasons(graded.assessment, graded.insolvency)
    row = _grade_row(accounts, graded, reasons) | {"model_version": grading.model.version}
    return row, list(_reason_rows(graded, reasons))


def _grade_row(accounts: TypedAccounts, graded: GradedBorrower, reasons: Sequence[PdReason]) -> dict[str, Any]:
    assessment = graded.assessment
    grade_best, grade_worst = assessment.grade_range
    ratios = models.credit_ratios(accounts.amounts)
    return {
        "borrower": accounts.name,
        "pd": assessment.pd,
        "grade": assessment.grade,
        "rating": assessment.rating,
        "grade_best": grade_best,
        "grade_worst": grade_worst,
        **{f"pd_{years}y": term_structure().cumulative_pd(assessment.pd, years) for years in _CURVE_YEARS},
        "in_default": assessment.in_default,
        "pd_accounting": assessment.pd_accounting,
        "pd_text": assessment.pd_text,
        "debt_to_ebitda": ratios["debt_to_ebitda"].item(),
        "interest_cover": ratios["interest_cover"].item(),
        "facts": ", ".join(graded.fact_kinds) or None,
        "reasons": reasons_paragraph(reasons) or None,
        "warnings": " ".join(graded.warnings),
        "outside_data": True,
        "status": OK,
    }


def _reason_rows(graded: GradedBorrower, reasons: Sequence[PdReason]) -> Iterator[dict[str, Any]]:
    """The warnings follow the reasons, and add nothing to them."""
    yield from map(reason_row, reasons)
    pd = graded.assessment.pd
    for warning in graded.warnings:
        values = {"source": WARNING, "reason": "Warning", "detail": warning, "log_odds": 0.0}
        yield dict.fromkeys(REASON_FIELDS) | values | {"pd_before": pd, "pd_after": pd}
