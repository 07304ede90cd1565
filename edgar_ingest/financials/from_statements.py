"""Figures from the face of the statements, in currency units."""

import re

from edgar_ingest.financials.balance_sheet import BalanceSheet
from edgar_ingest.financials.cash_flows import operating_rows
from edgar_ingest.financials.concepts import BALANCE_CONCEPTS, FLOW_CONCEPTS
from edgar_ingest.financials.entries import summed
from edgar_ingest.financials.face import Face
from edgar_ingest.financials.figures import (
    BALANCE_SHEET,
    CASH_FLOWS,
    INCOME_STATEMENT,
    STATEMENT_NAMES,
    Figure,
    Reading,
    annualised,
    months_in,
)
from edgar_ingest.financials.footing import can_add_up
from edgar_ingest.financials.from_xbrl import MAX_YEAR_LENGTH, OwnFacts
from edgar_ingest.financials.income_statement import unexplained_result
from edgar_ingest.financials.statements import Statement
from edgar_ingest.financials.tagged_statements import is_only_in_prose
from edgar_ingest.financials.units import UNIT_NAMES
from edgar_ingest.xbrl import Period

_MATERIAL = 0.01  # Of the liabilities.
_NOTICEABLE = 0.02  # Of the operating income.
_PROPERTY = ("PropertyPlantAndEquipmentNet",)
_DEBTS = ("short_term_debt", "long_term_debt")
_CHARGES = ("interest_expense", "depreciation_and_amortization")
_SPLIT_YEAR = (
    "The year is split between a predecessor and a successor company; sales and profits may cover only a part."
)
# A note may tag a segment's or an affiliate's figure with these concepts, so only the face can give them.
_FACE_ONLY: dict[str, set[str]] = {
    BALANCE_SHEET: {"current_assets", "current_liabilities", "inventory"},
    CASH_FLOWS: set(),
    INCOME_STATEMENT: {"ebit", "gross_profit"},
}


def read_from_statements(face: Face, facts: OwnFacts | None, *, is_interim: bool) -> Reading:
    """The figures of the report's own period, with its flows scaled to a year."""
    reading = Reading(industry=face.sheet.industry if face.sheet else None, doubts=list(face.doubts))
    reading.is_unit_shown = face.is_unit_shown
    period = facts.flows.period if facts and facts.flows else None
    for name in filter(face.statements.__contains__, STATEMENT_NAMES):
        statement = face.statements[name]
        months = 12 if name == BALANCE_SHEET else _months(statement, period, is_interim=is_interim)
        if months and months >= 1:
            _add(reading, name, statement, face.units[name], months)
        else:
            reading.doubts.append(f"The length of the period in the {name} could not be read, so it was left out.")
    _check_rows(face, reading)
    if income := face.statements.get(INCOME_STATEMENT):
        reading.warnings += _period_warnings(income, period, is_interim=is_interim)
    if facts and face.is_inline:
        reading.in_prose = _items_in_prose(facts, reading)
    return reading


def read_as_shown(face: Face) -> Reading:
    """The figures of the period that `face` is placed in, as they are printed."""
    reading = Reading()
    for name in filter(face.statements.__contains__, STATEMENT_NAMES):
        _add(reading, name, face.statements[name], face.units[name], months=12)
    _check_rows(face, reading)
    return reading


def _check_rows(face: Face, reading: Reading) -> None:
    """Warn of rows that do not add up, and note what the rows leave room for."""
    if face.sheet:
        unit = face.units[BALANCE_SHEET]
        reading.ceilings |= {item: room * unit for item, room in face.sheet.room_for_debt.items()}
        warnings = _sheet_warnings(face.sheet, unit, reading)
        reading.warnings += warnings
        # A balance sheet whose rows add up without any debt shows that there is none.
        if face.is_inline and "current_liabilities" in reading.figures and not warnings:
            reading.nil |= dict.fromkeys(_DEBTS, Figure(0.0, f"{BALANCE_SHEET}: none among the liabilities"))
    if income := face.statements.get(INCOME_STATEMENT):
        reading.warnings += _income_warnings(income, reading.industry)
    if face.is_inline and "depreciation_and_amortization" not in reading.figures and _has_no_depreciation(face):
        reading.nil["depreciation_and_amortization"] = Figure(0.0, f"{CASH_FLOWS}: none among the adjustments")


def _months(statement: Statement, period: Period | None, *, is_interim: bool) -> float | None:
    if period and any(row.tags for row in statement.table.rows):
        return months_in(period.days)
    return statement.table.columns.months if is_interim else 12


def _add(reading: Reading, name: str, statement: Statement, unit: float, months: float) -> None:
    for item, (value, caption, is_footed) in statement.entries.items():
        if item not in reading.figures:
            source = f"{name}: {caption}{UNIT_NAMES.get(unit, '')}"
            reading.figures[item] = annualised(Figure(round(value * unit, 2), source), months)
            if is_footed:
                reading.footed.add(item)
    reading.unread.remove(name)
    if any(row.tags for row in statement.table.rows):
        reading.ceilings |= dict.fromkeys(_FACE_ONLY[name], 0.0)


def _has_no_depreciation(face: Face) -> bool:
    """Whether the adjustments to net income add up without it, in a company that owns no property."""
    cash_flows = face.statements.get(CASH_FLOWS)
    if not (face.sheet and cash_flows and (section := operating_rows(cash_flows.table))):
        return False
    *rows, total = section
    is_indirect = any(row.is_tagged(FLOW_CONCEPTS["net_income"]) for row in rows[:3])
    has_property = any(row.value and row.is_tagged(_PROPERTY) for row in face.sheet.table.rows)
    is_mentioned = any("depreci" in text for row in rows for text in (row.label, *row.headings))
    return is_indirect and not has_property and not is_mentioned and can_add_up(0.0, rows, total.value or 0)


def _items_in_prose(facts: OwnFacts, reading: Reading) -> set[str]:
    sources = {item: (facts.balances, BALANCE_CONCEPTS[item]) for item in _DEBTS}
    if facts.flows:
        sources |= {item: (facts.flows, FLOW_CONCEPTS[item]) for item in _CHARGES}
    return {item for item, source in sources.items() if item not in reading.figures and is_only_in_prose(*source)}


def _income_warnings(income: Statement, industry: str | None) -> list[str]:
    """Untagged rows are added up only if all are full, since a blank cell cannot be told from a lost one."""
    warnings = []
    is_full = all(len(row.cells) == income.table.columns.count for row in income.table.rows)
    if (income.table.tagged_unit or is_full) and (caption := unexplained_result(income.table)):
        warnings.append(
            f'The rows of the income statement do not add up to "{caption}"; check EBIT and interest against it.'
        )
    ebit = income.entries.get("ebit")
    interest = income.entries.get("interest_in_ebit")
    is_lender = industry in ("bank", "broker", "fund")
    if ebit and interest and interest.value > _NOTICEABLE * abs(ebit.value) and not is_lender:
        warnings.append(
            f'"{ebit.caption}" is struck after interest expense, so EBIT and EBITDA are too; '
            "add the interest back before comparing them with another company's."
        )
    return warnings


def _sheet_warnings(sheet: BalanceSheet, unit: float, reading: Reading) -> list[str]:
    liabilities = abs(reading.value("total_liabilities") or reading.value("current_liabilities") or 0)
    if not liabilities:
        return []
    warnings = []
    if (gap := abs(sheet.unexplained) * unit) > _MATERIAL * liabilities:
        warnings.append(
            f"The rows of the liabilities miss their total by {gap:,.0f}; check the debt against the balance sheet."
        )
    if (doubtful := summed(sheet.doubtful)) and doubtful.value * unit > _MATERIAL * liabilities:
        warnings.append(
            f'The liability "{doubtful.caption}" of {doubtful.value * unit:,.0f} was not counted as debt; '
            "check in the notes whether it is a loan."
        )
    return warnings


def _period_warnings(income: Statement, period: Period | None, *, is_interim: bool) -> list[str]:
    is_short = period is not None and not is_interim and months_in(period.days) < 12
    is_named = bool(re.search("predecessor|successor", income.heading))
    if (period and _follows_short_period(income, period)) or (is_named and is_short):
        return [_SPLIT_YEAR]
    if is_named and not period and not is_interim and _heads_two_columns(income):
        return [_SPLIT_YEAR]
    if period and is_short:
        return [f"The income statement covers only {period.days} days; sales and profits were scaled up to a year."]
    return []


def _follows_short_period(income: Statement, period: Period) -> bool:
    """Whether another column ends as this one starts, the two making no more than a year."""
    others = {fact.period for row in income.table.rows for fact, _ in row.inline_facts}
    return any(
        period.start
        and other.start
        and 0 <= (period.start - other.end).days <= 2
        and other.days + period.days <= MAX_YEAR_LENGTH
        for other in others - {period}
    )


def _heads_two_columns(income: Statement) -> bool:
    """Whether the latest year heads two columns, one on each side of a takeover or a fresh start."""
    columns = "\n".join(line for line in income.heading.split("\n") if "\t" in line.strip())
    return columns.count(str(income.table.columns.year)) > 1
