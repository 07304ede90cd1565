"""The pack's report: the values and number formats that ``report.html`` shows."""

import math
from collections.abc import Hashable
from typing import Any

import pandas as pd

from textrisk._credit.value_at_risk.charts import draw_losses
from textrisk._outputs.charts import figure_svg
from textrisk._outputs.formats import pd_percent, short_amount
from textrisk._outputs.templates import template
from textrisk._pack.assumptions import Stress
from textrisk._pack.calculation import WITHOUT_TEXT
from textrisk._pack.market import MARKET_VALUE
from textrisk._pack.tables import LAST_RUN, TITLES, PackTables

_BORROWERS_ON_FIRST_PAGE = 4
_MAX_ROWS = 12
"""The report lists no more rows of a table than this. The workbook has them all."""
_MAX_VAR_CONTRIBUTORS = 8
_CHART_INCHES = (6.2, 3.9)


def render_report(tables: PackTables) -> str:
    confidence = tables.assumptions.confidence
    later_attention = tables.attention[_BORROWERS_ON_FIRST_PAGE:]
    return template("_pack/report.html").render(
        tables=tables,
        book=tables.book,
        titles=TITLES,
        base=tables.base.totals,
        scenarios=tables.totals.drop(index=[WITHOUT_TEXT, LAST_RUN], errors="ignore"),
        without_text=tables.without_text.totals,
        first_attention=_records(tables.attention[:_BORROWERS_ON_FIRST_PAGE]),
        later_attention=_records(later_attention[:_MAX_ROWS]),
        moved_by_text=_records(tables.moved_by_text[:_MAX_ROWS]),
        var_contributors=_records(tables.borrowers.nlargest(_MAX_VAR_CONTRIBUTORS, "var")),
        filing_borrowers=_records(tables.filing_borrowers[:_MAX_ROWS]),
        has_market="Prices" in tables.provenance or MARKET_VALUE in tables.book.frame,
        left_out=_records(tables.left_out[:_MAX_ROWS].reset_index()),
        movements=_movement_rows(tables.movements),
        stress_sentences=[_stress_sentence(name, stress) for name, stress in tables.assumptions.scenarios.items()],
        assumptions=_records(tables.assumptions_used.reset_index()),
        loss_chart=figure_svg(lambda: draw_losses(tables.base.loss, confidence, _CHART_INCHES)),
        confidence=f"{100 * confidence:.10g}%",
        short_amount=short_amount,
        full_amount=_full_amount,
        change=change,
        change_colour=_change_colour,
        pd_percent=pd_percent,
        share=_share,
        as_title=_as_title,
    )


def _records(table: pd.DataFrame) -> list[dict[Hashable, Any]]:
    """Give a table's rows with None for every missing value, which a template can test."""
    return table.astype(object).replace({math.nan: None, pd.NA: None}).to_dict("records")


def _movement_rows(movements: pd.DataFrame | None) -> list[dict[Hashable, Any]]:
    """Give the opening allowance, each movement that has any loans, and the closing allowance."""
    if movements is None:
        return []
    opening, *changes, closing = _records(movements)
    return [opening, *(row for row in changes if row["loans"]), closing]


def _stress_sentence(name: str, stress: Stress) -> str:
    pd_shocks = ", ".join(f"{shock:+.0%}" for shock in stress.pd) or "unchanged"
    return f"{_as_title(name)}: PDs {pd_shocks} year by year, and LGDs {stress.lgd:+.0%}."


def _as_title(name: str) -> str:
    return name.replace("_", " ").capitalize()


def _share(part: float, total: float) -> str:
    return f"{100 * part / total:.0f}%" if total else ""


def _change_colour(name: str, after: float, before: float) -> str:
    """Give the CSS class of a total's change. A larger exposure is neither riskier nor safer in itself."""
    if name == "ead":
        return "soft"
    return "riskier" if after > before else "safer"


def _full_amount(amount: float | None) -> str:
    """Write an amount in whole units. A book may be in millions, so an amount under 100 keeps three digits."""
    if amount is None:
        return ""
    amount = round(amount, 6) + 0  # Adding 0 turns -0.0 into 0.0.
    is_whole = amount % 1 == 0
    text = f"{amount:,.0f}" if abs(amount) >= 100 or is_whole else f"{amount:.3g}"
    return text.replace("-", "−")


def change(after: float, before: float) -> str:
    """Write the change in an amount, with its percentage if the amount was positive before.

    >>> change(1_250_000, 1_000_000), change(5, 5), change(0, 4)
    ('+250k (+25%)', 'no change', '−4 (−100%)')
    """
    if math.isclose(after, before, rel_tol=1e-9):
        return "no change"
    sign = "+" if after > before else "-"
    text = sign + short_amount(abs(after - before))
    if before > 0:
        growth = after / before - 1
        decimals = 0 if abs(growth) >= 0.1 else 1
        text += f" ({growth:+,.{decimals}%})"
    return text.replace("-", "−")
