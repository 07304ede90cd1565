"""The registrant's three statements, found by their inline tags or else by their titles."""

import re
from dataclasses import dataclass, field

from edgar_ingest.financials.balance_sheet import BalanceSheet, read_balance_sheet
from edgar_ingest.financials.cash_flows import read_cash_flows
from edgar_ingest.financials.figures import (
    BALANCE_SHEET,
    CASH_FLOWS,
    INCOME_STATEMENT,
    STATEMENT_NAMES,
    agree,
    months_in,
)
from edgar_ingest.financials.from_xbrl import OwnFacts, PeriodFacts, facts_near
from edgar_ingest.financials.income_statement import read_income_statement
from edgar_ingest.financials.interest import interest_in_note
from edgar_ingest.financials.statements import Statement, Statements, find_statements
from edgar_ingest.financials.tables import Table
from edgar_ingest.financials.tagged_statements import (
    periods_of,
    tag_by_amount,
    tagged_balance_sheet,
    tagged_cash_flows,
    tagged_income_statement,
)
from edgar_ingest.financials.units import column_units, inferred_unit, names_whole_units, unit_of
from edgar_ingest.identity import Identity
from edgar_ingest.submission import Submission

_QUARTER = 3  # Months.


@dataclass
class Face:
    """The statements that were found, by name, with the values of one period, and the unit of each."""

    sheet: BalanceSheet | None = None
    statements: dict[str, Statement] = field(default_factory=dict)
    units: dict[str, float] = field(default_factory=dict)
    is_unit_shown: bool = True
    is_inline: bool = False
    """Whether the balance sheet was found by its inline tags."""
    doubts: list[str] = field(default_factory=list)
    quarter: Statement | None = None
    """The income statement of the last quarter, where it is printed apart from that of the year to date."""

    def read(self, name: str, heading: str, table: Table) -> None:
        """Classify the rows of `table`, and keep it as the statement of this name."""
        if name == BALANCE_SHEET:
            self.sheet = read_balance_sheet(table) or self.sheet
            entries = self.sheet.entries if self.sheet else {}
        elif name == CASH_FLOWS:
            entries = read_cash_flows(table)
        else:
            entries = read_income_statement(table)
        self.statements[name] = Statement(heading, table, entries)


def find_face(
    submission: Submission,
    identity: Identity,
    tagged_assets: float | None = None,
    facts: OwnFacts | None = None,
    *,
    is_ifrs: bool = False,
) -> Face | None:
    """`tagged_assets` picks out the registrant's own statements where a filing holds several sets."""
    face = _tagged_face(facts) if facts and facts.balances.report.is_inline else None
    if not (face and len(face.statements) == len(STATEMENT_NAMES)):
        titled = _titled_face(submission, identity, tagged_assets, facts, is_ifrs)
        if face and titled:
            face.statements = titled.statements | face.statements
            face.units = titled.units | face.units
        face = face or titled
    if face and is_ifrs:
        for name, statement in list(face.statements.items()):
            for row in statement.table.rows:
                row.is_ifrs = True
            face.read(name, statement.heading, statement.table)
    return face


def _tagged_face(facts: OwnFacts) -> Face | None:
    if not (sheet := tagged_balance_sheet(facts.balances)):
        return None
    parts: dict[str, Statement | None] = {BALANCE_SHEET: Statement(sheet.table.heading, sheet.table, sheet.entries)}
    if facts.flows:
        parts[CASH_FLOWS] = tagged_cash_flows(facts.flows)
        parts[INCOME_STATEMENT] = tagged_income_statement(facts.flows, facts.balances)
    face = Face(sheet, {name: statement for name, statement in parts.items() if statement}, is_inline=True)
    if facts.flows and (income := face.statements.get(INCOME_STATEMENT)):
        face.quarter = _tagged_quarter(income, facts.flows, facts.balances)
    # The scale of the tags is the unit, unless the balance sheet's heading shows that the filer got it wrong.
    stated = unit_of(sheet.table.heading, sheet.table, [])
    if sheet.table.tagged_unit in column_units(sheet.table.heading):  # A translated column may have another.
        stated = None
    for name, statement in face.statements.items():
        scale = statement.table.tagged_unit or 1.0
        face.units[name] = stated if stated and scale == sheet.table.tagged_unit else scale
    return face


def _tagged_quarter(income: Statement, flows: PeriodFacts, balances: PeriodFacts) -> Statement | None:
    if not _QUARTER < months_in(flows.period.days) < 12:
        return None
    quarter = facts_near(flows, flows.period.end, _QUARTER)
    if not quarter or any(map(quarter.covers, periods_of(income.table))):
        return None
    return tagged_income_statement(quarter, balances)


def _titled_income(found: Statements, cash_flows: Statement | None) -> tuple[Statement | None, Statement | None]:
    """The income statement for the same months as the cash flows, and that of the quarter if it stands apart."""
    nearest = found.income_statement()
    months = cash_flows.table.columns.months if cash_flows else None
    if not (nearest and months and _QUARTER < round(months) < 12 and nearest.table.columns.count <= 2):
        return nearest, None
    if not (to_date := found.income_statement(months)):
        return nearest, None
    return to_date, found.income_statement(_QUARTER)


def _titled_face(
    submission: Submission, identity: Identity, tagged_assets: float | None, facts: OwnFacts | None, is_ifrs: bool
) -> Face | None:
    if not (found := find_statements(submission, identity, tagged_assets)):
        return None
    cash_flows = found.cash_flows()
    income, quarter = _titled_income(found, cash_flows)
    parts = {BALANCE_SHEET: found.balance_sheet(), CASH_FLOWS: cash_flows, INCOME_STATEMENT: income}
    if cash_flows and is_ifrs:
        _add_depreciation_from_note(found, cash_flows)
    elif income and not facts and "interest_expense" not in income.entries:
        _add_interest_from_elsewhere(found, income, cash_flows)
    face = Face(found.sheet, {name: statement for name, statement in parts.items() if statement}, quarter=quarter)
    units = {name: unit_of(part.heading, part.table, found.outline.lines) for name, part in face.statements.items()}
    shared = next(filter(None, units.values()), None)
    if not shared and not (tagged_assets and agree(found.sheet.entries["total_assets"].value, tagged_assets)):
        shared = inferred_unit(found.outline, [part.entries for part in face.statements.values()], face.doubts)
    face.is_unit_shown = shared is not None or names_whole_units(found.sheet.table)
    face.units = {name: unit or shared or 1.0 for name, unit in units.items()}
    if facts:
        _read_again_with_tags(face, facts)
    return face


def _add_depreciation_from_note(found: Statements, cash_flows: Statement) -> None:
    """Put the note's charges at the head of a statement that lacks them, if the two have the same columns and unit."""
    if "depreciation_and_amortization" in cash_flows.entries or not (note := found.reconciliation_note()):
        return
    rows = cash_flows.table.rows
    generated = note.table.rows[-1].cells[-note.table.columns.count :]
    if any(row.cells[-cash_flows.table.columns.count :] == generated for row in rows):
        rows[:0] = (row for row in note.table.rows if re.search("depreciation|amorti[sz]ation", row.label))


def _add_interest_from_elsewhere(found: Statements, income: Statement, cash_flows: Statement | None) -> None:
    if interest := interest_in_note(found.outline, income.table):
        income.entries["interest_expense"] = interest
    elif cash_flows and (paid := found.interest_paid()):
        cash_flows.entries["interest_paid"] = paid


def _read_again_with_tags(face: Face, facts: OwnFacts) -> None:
    for name, statement in list(face.statements.items()):
        if period_facts := facts.balances if name == BALANCE_SHEET else facts.flows:
            tag_by_amount(statement.table, period_facts, face.units[name])
            face.read(name, statement.heading, statement.table)
