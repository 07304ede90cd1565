"""The statements of a tagged report, with the concepts of each row."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice

from edgar_ingest.financials import concepts
from edgar_ingest.financials.balance_sheet import BalanceSheet, read_balance_sheet
from edgar_ingest.financials.cash_flows import read_cash_flows
from edgar_ingest.financials.from_xbrl import PeriodFacts
from edgar_ingest.financials.headings import Columns, read_columns
from edgar_ingest.financials.income_statement import read_income_statement
from edgar_ingest.financials.statements import Statement
from edgar_ingest.financials.tables import Row, Table, new_row, place_rows, plain, split_row, width_of
from edgar_ingest.xbrl import Period, Place
from edgar_ingest.xbrl.layout import Span, TaggedLine, end_of_row, table_around, table_before, tagged_lines

_MAX_CANDIDATES = 6
_MAX_PLACES = 40
_MAX_HEADING_LINES = 14
_PROSE = 300  # Characters.
_MAX_ROWS = 300
_MAX_LINE_LENGTH = 600
_MAX_SHEET_LENGTH = 600_000  # Bytes of markup from a statement's first table to the end of its last.
_COLUMN_SHARE = 0.3  # Of the tagged rows. A period that fewer of them show has no column.

_ASSETS = concepts.BALANCE_CONCEPTS["total_assets"]
_CLAIMS = concepts.BALANCE_CONCEPTS["liabilities_and_equity"]
_EQUITY = (*concepts.BALANCE_CONCEPTS["book_equity"], *concepts.BALANCE_CONCEPTS["total_equity"])
_OPERATING_CASH = concepts.FLOW_CONCEPTS["operating_cash_flow"]
_FINANCING_CASH = concepts.FINANCING_CASH
_RESULTS = (*concepts.FLOW_CONCEPTS["net_income"], *concepts.OTHER_RESULTS)
_SUBTOTALS = (*concepts.FLOW_CONCEPTS["ebit"], *concepts.FLOW_CONCEPTS["pretax_income"])
_ABOVE_RESULT = (*concepts.REVENUE_ROWS, *concepts.FLOW_CONCEPTS["ebit"], "OperatingExpenses", "CostsAndExpenses")


def tagged_balance_sheet(facts: PeriodFacts) -> BalanceSheet | None:
    """The first table that tags the total assets and has both sides. Its second side may be a table of its own."""
    claims = _places(facts, _CLAIMS)
    for span in _tables(facts, (*_ASSETS, *concepts.WITHOUT_TOTAL_ASSETS)):
        reach = span._replace(end=span.start + _MAX_SHEET_LENGTH)
        closing = next(filter(reach.holds, claims), None)
        last = table_around(facts.report, closing) if closing else None
        table = _read(facts, span._replace(end=last.end) if last else span)
        sheet = read_balance_sheet(table) if table else None
        if sheet and sheet.entries.keys() & {"liabilities_and_equity", "total_liabilities"}:
            return sheet
    return None


def tagged_income_statement(facts: PeriodFacts, balances: PeriodFacts) -> Statement | None:
    """The first table that works down to the net result. Those of cash flows and of equity only repeat it."""
    others = _places(facts, _OPERATING_CASH) + _places(balances, (*_ASSETS, *_EQUITY))
    results = _places(facts, _RESULTS)
    for span in _tables(facts, (*_RESULTS, *_SUBTOTALS)):
        if any(map(span.holds, others)):
            continue
        table = _read(facts, _with_first_page(facts, span, _ABOVE_RESULT, others + results))
        if table and not table.rows[0].is_tagged(_RESULTS) and (entries := read_income_statement(table)):
            return Statement(table.heading, table, entries)
    return None


def tagged_cash_flows(facts: PeriodFacts) -> Statement | None:
    """The first table that tags the cash flow from operations, as far as the total of its financing section."""
    others = _places(facts, (*_OPERATING_CASH, *_ABOVE_RESULT))
    for span in _tables(facts, _OPERATING_CASH):
        reach = span._replace(end=span.start + _MAX_SHEET_LENGTH)
        financing_total = next(filter(reach.holds, _places(facts, _FINANCING_CASH)), None)
        operating_total = max(filter(span.holds, _places(facts, _OPERATING_CASH)))
        whole = end_of_row(facts.report, reach, max(operating_total, financing_total)) if financing_total else span
        table = _read(facts, _with_first_page(facts, whole, concepts.DEPRECIATION_ROWS, others))
        if table and (entries := read_cash_flows(table)):
            return Statement(table.heading, table, entries)
    return None


def periods_of(table: Table) -> list[Period]:
    """The periods that have a column in a table with inline tags."""
    tagged_rows = [row for row in table.rows if row.inline_facts]
    counts = Counter(period for row in tagged_rows for period in {fact.period for fact, _ in row.inline_facts})
    return [period for period, count in counts.most_common() if count >= _COLUMN_SHARE * len(tagged_rows)]


def in_period(table: Table, facts: PeriodFacts) -> Table:
    """The same table, with the values and tags of another period."""
    rows = [row.unplaced() for row in table.rows]
    for row in rows:
        _tag(row, facts)
    _place(rows, table.columns)
    return replace(table, rows=rows)


def tag_by_amount(table: Table, facts: PeriodFacts, unit: float) -> None:
    """Where the tags stand apart from the statements, as in an exhibit, a row takes the concepts of its amount."""
    by_amount = defaultdict(list)
    for concept in concepts.ROW_CONCEPTS:
        for fact in facts.of(concept):
            by_amount[abs(fact.value)].append(fact)
    for row in table.rows:
        if row.value:
            row.tag(by_amount.get(round(abs(row.value) * unit, 2), []))


def is_only_in_prose(facts: PeriodFacts, formulas: tuple[str, ...]) -> bool:
    """Whether these concepts are tagged in sentences of the report, and in none of its tables."""
    places = _places(facts, concepts.terms(*formulas))[:_MAX_PLACES]
    return bool(places) and not any(table_around(facts.report, place) for place in places)


def _places(facts: PeriodFacts, names: tuple[str, ...]) -> list[Place]:
    return sorted(fact.place for name in names for fact in facts.of(name)[:_MAX_PLACES])


def _tables(facts: PeriodFacts, names: tuple[str, ...]) -> Iterator[Span]:
    """The tables that tag any of these concepts, in the order of the report."""

    def spans() -> Iterator[Span]:
        span = None
        for place in _places(facts, names)[:_MAX_PLACES]:
            if not (span and span.holds(place)) and (span := table_around(facts.report, place)):
                yield span

    return islice(spans(), _MAX_CANDIDATES)


def _with_first_page(facts: PeriodFacts, span: Span, opening: tuple[str, ...], others: list[Place]) -> Span:
    """Join the table above if it tags the `opening` rows, and nothing that marks another statement."""
    before = table_before(facts.report, span)
    if before and any(map(before.holds, _places(facts, opening))) and not any(map(before.holds, others)):
        return span._replace(start=before.start)
    return span


def _read(facts: PeriodFacts, span: Span) -> Table | None:
    heading: list[str] = []
    pending: list[str] = []
    rows: list[Row] = []
    for line in tagged_lines(facts.report, span):
        text = line.text[-_MAX_LINE_LENGTH:] if line.facts else line.text[:_MAX_LINE_LENGTH]
        caption, cells = _cells(line, text)
        if not cells:
            pending.append(text)
            continue
        if not rows:
            heading = [plain(above) for above in pending[-_MAX_HEADING_LINES:] if len(above) < _PROSE]
        row = new_row(caption, cells, [*pending[-8:], text], is_first=not rows)
        row.inline_facts = line.facts
        _tag(row, facts)
        rows.append(row)
        pending = []
    units = Counter(fact.unit for row in rows for fact in row.tags if fact.currency and fact.value)
    if not 2 <= len(rows) <= _MAX_ROWS or not units:
        return None
    columns = read_columns(heading, width_of(rows))
    _place(rows, columns)
    return Table("\n".join(heading), rows, columns, 0, 0, tagged_unit=units.most_common(1)[0][0])


def _place(rows: list[Row], columns: Columns) -> None:
    """The tagged rows show which column is the period's, for the sake of any row that has no tag."""
    width = columns.count
    positions = Counter(
        row.cells.index(row.value) for row in rows if row.value in row.cells and len(row.cells) == width
    )
    place_rows(rows, width, max(positions, key=positions.__getitem__, default=columns.latest))


def _cells(line: TaggedLine, text: str) -> tuple[str, list[float]]:
    if not line.facts:
        return split_row(text)
    caption = " ".join(plain(line.caption[:_MAX_LINE_LENGTH]).split())
    printed = [fact.printed for fact in line.facts]
    if len(printed) == text.count("\t"):  # Every cell is tagged.
        return caption, printed
    _, cells = split_row(text)
    return caption, cells if set(printed) <= set(cells) else printed


def _tag(row: Row, facts: PeriodFacts) -> None:
    """Give the row its value for the period: the whole company's, where columns show its parts too."""
    cells = row.inline_facts
    period = facts.period
    own = [
        cell
        for cell in cells
        if cell.fact.period.end == period.end
        and cell.fact.currency in (facts.currency, None)
        and facts.covers(cell.fact.period)
    ]
    if len(own) == 1:
        row.value = own[0].printed
        row.tag([own[0].fact])
    elif own:
        row.value = min(own, key=lambda cell: cell.fact.has_dimensions).printed
        row.tag([fact for fact, printed in own if printed == row.value])
    elif cells and set(row.cells) <= {0.0, *(cell.printed for cell in cells)}:
        row.value = 0.0  # Every figure is another period's, whose tag still tells what the row is.
        row.tag([cells[0].fact._replace(period=period, value=0.0)])
