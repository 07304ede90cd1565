"""Every period that the statements show, each read in the same way as the report's own."""

from dataclasses import replace
from datetime import date
from typing import NamedTuple

from edgar_ingest.financials.face import Face
from edgar_ingest.financials.figures import (
    BALANCE_SHEET,
    BALANCES,
    CASH_FLOWS,
    FLOWS,
    INCOME_STATEMENT,
    STATEMENT_NAMES,
    Figure,
    PeriodAccounts,
    Reading,
    agree,
    months_in,
)
from edgar_ingest.financials.from_statements import read_as_shown
from edgar_ingest.financials.from_xbrl import MAX_YEAR_LENGTH, PeriodFacts, facts_near, tagged_balances, tagged_flows
from edgar_ingest.financials.headings import dated_columns
from edgar_ingest.financials.identities import complete
from edgar_ingest.financials.reconciliation import merge
from edgar_ingest.financials.statements import Statement
from edgar_ingest.financials.tables import in_column
from edgar_ingest.financials.tagged_statements import in_period, periods_of, tag_by_amount

_SAME_DATE = 14  # Days. One statement may date a column, where another heads it by its year alone.
_MAX_COLUMNS = 8
_CASH_FLOW_ITEMS = ("depreciation_and_amortization", "capital_expenditure", "dividends")


class _Column(NamedTuple):
    name: str
    statement: Statement
    end: date
    months: int | None
    """None in a balance sheet."""
    position: int | None
    """None where inline tags date each figure."""
    facts: PeriodFacts | None


def read_periods(
    face: Face, own: PeriodAccounts, facts: PeriodFacts | None, *, is_interim: bool, is_ifrs: bool
) -> tuple[PeriodAccounts, ...]:
    """The periods from the latest to the earliest, and the longer first. Without `months`, `own` is read again."""
    statements = [(name, face.statements[name]) for name in STATEMENT_NAMES if name in face.statements]
    if face.quarter and INCOME_STATEMENT in face.statements:
        statements.append((INCOME_STATEMENT, face.quarter))
    columns = [
        column
        for name, statement in statements
        for column in _columns(name, statement, own.end, facts, is_interim)[:_MAX_COLUMNS]
    ]
    periods = []
    for group in _by_period(columns):
        end = group[0].end
        months = group[0].months
        is_own_date = _is_same_date(end, own.end)
        if is_own_date and months in (None, own.months):
            continue
        reading = _read(face, [column for column in group if column.months or not is_own_date])
        complete(reading, is_ifrs=is_ifrs)
        figures = statement_figures(reading)
        if is_own_date:
            figures = {item: own.figures[item] for item in BALANCES if item in own.figures} | figures
        if figures:
            periods.append(PeriodAccounts(own.end if is_own_date else end, months, figures, tuple(reading.warnings)))
    if own.months or not any(period.end == own.end for period in periods):
        periods.append(own)
    return tuple(sorted(periods, key=lambda period: (period.end, period.months or 0), reverse=True))


def statement_figures(reading: Reading) -> dict[str, Figure]:
    """The balances and flows, without the steps towards them. Adding zero turns a negative zero into a plain one."""
    figures = reading.figures
    return {item: Figure(f.value + 0.0, f.source) for item in (*BALANCES, *FLOWS) if (f := figures.get(item))}


def _columns(
    name: str, statement: Statement, own_end: date, facts: PeriodFacts | None, is_interim: bool
) -> list[_Column]:
    table = statement.table
    is_sheet = name == BALANCE_SHEET
    columns = []
    if table.tagged_unit and facts:
        for period in periods_of(table):
            if is_sheet == (period.start is None) and period.days <= MAX_YEAR_LENGTH and period.end <= own_end:
                months = None if is_sheet else months_in(period.days)
                columns.append(_Column(name, statement, period.end, months, None, replace(facts, period=period)))
    elif not table.tagged_unit:
        heading = table.heading if table.columns.year else statement.heading  # The years may stand above the title.
        for column in dated_columns(heading, table.columns, own_end, is_sheet=is_sheet, is_interim=is_interim):
            near = facts_near(facts, column.end, column.months) if facts else None
            end = near.period.end if near else column.end
            columns.append(_Column(name, statement, end, column.months, column.position, near))
    return columns


def _by_period(columns: list[_Column]) -> list[list[_Column]]:
    """The columns of each period, flows first. A balance sheet goes with every period that ends on its date."""
    groups: list[list[_Column]] = []
    for column in sorted(columns, key=lambda column: column.months is None):
        matching = [
            group
            for group in groups
            if _is_same_date(group[0].end, column.end) and column.months in (None, group[0].months)
        ]
        for group in matching:
            if all(other.name != column.name for other in group):
                group.append(column)
        if not matching:
            groups.append([column])
    return groups


def _read(face: Face, columns: list[_Column]) -> Reading:
    placed = Face(units=face.units, is_inline=face.is_inline)
    for column in columns:
        statement = column.statement
        if column.position is not None:
            table = in_column(statement.table, column.position)
            if column.facts:
                tag_by_amount(table, column.facts, face.units[column.name])
        else:
            assert column.facts
            table = in_period(statement.table, column.facts)
        placed.read(column.name, statement.heading, table)
    printed = read_as_shown(placed)
    tagged = Reading()
    if balances := next((column.facts for column in columns if not column.months), None):
        tagged.figures |= tagged_balances(balances)
    if flows := next((column.facts for column in columns if column.months), None):
        # A quarter has no cash-flow statement of its own, and a note's depreciation may be only a part.
        unshown = () if CASH_FLOWS in placed.statements else _CASH_FLOW_ITEMS
        tagged.figures |= {item: figure for item, figure in tagged_flows(flows).items() if item not in unshown}
    return merge(tagged if _have_same_totals(tagged, printed) else Reading(), printed)


def _have_same_totals(tagged: Reading, printed: Reading) -> bool:
    """Tags that differ from the printed totals are in a wrong unit, or are the figures before a restatement."""
    pairs = ((tagged.value(item), printed.value(item)) for item in ("total_assets", "operating_cash_flow"))
    return all(agree(abs(first), abs(second)) for first, second in pairs if first and second)


def _is_same_date(first: date, second: date) -> bool:
    return abs((first - second).days) <= _SAME_DATE
