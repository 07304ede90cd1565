"""Which of a filing's tables are the registrant's own statements."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import islice
from typing import NamedTuple

from edgar_ingest.financials.balance_sheet import BalanceSheet, is_complete, read_balance_sheet
from edgar_ingest.financials.cash_flows import (
    ends_with_interest_paid,
    ends_with_operating_cash,
    is_read_whole,
    read_cash_flows,
)
from edgar_ingest.financials.entries import Entry
from edgar_ingest.financials.figures import agree
from edgar_ingest.financials.income_statement import has_net_income, read_income_statement
from edgar_ingest.financials.registrant import likeness, names_another
from edgar_ingest.financials.tables import Row, Table, plain, read_table
from edgar_ingest.financials.titles import Outline, Title
from edgar_ingest.forms import is_quarterly_report
from edgar_ingest.identity import Identity
from edgar_ingest.submission import Document, Submission

_MAX_STATEMENT_LENGTH = 220  # Lines.
_NEIGHBOURHOOD = 450  # Lines between a balance sheet and the statements that go with it.
_MAX_CANDIDATES = 30
_MAX_DOCUMENTS = 12
_MAX_NOTES = 6
_MAX_NOTE_LENGTH = 60  # Lines.
_CONVINCING = 9
_ACCEPTABLE = 3

_PARTIAL = re.compile(
    r"parent(?: company| only|-only|\))|company only|\bonly\)|consolidating|guarantor|pro ?forma"
    r"|(?:^|\n)company (?:balance|statement)"
    r"|(?:information|statements|sheets?) of (?:the )?registrant"
    r"|schedule (?:i|ii|iii|1|3)\b|selected|summar|average|segment|eliminations|as (?:previously )?reported"
    r"|available for (?:plan )?benefits|supplemental"
)
# These mark a table of the notes when they stand in its title, but also head rows of a true balance sheet.
_PARTIAL_TITLE = re.compile(r"unconsolidated|fair value|variable interest|discontinued|quarterly (?!report|period)")
_BESIDE_GROUP = re.compile(r"(?:group|consolidated)[\t ]parent(?: company)?$|parent(?: company)?[\t ]group$", re.M)
_FIRST_SECTION = re.compile(r"^(?:assets|revenues?|operating|cash flows? from)\b", re.M)
_NOTES = re.compile(r"notes? to |^note \d|management's discussion", re.M)
_CASH_NOTE = re.compile(
    r"[^\n]{0,12}?(?:reconciliation of .{0,70}cash.{0,50}|(?:net )?cash (?:generated|flows?|used).{0,40}operati.{0,15}"
    r"|notes? to the .{0,30}cash flow.{0,15}|cash flow information)"
)
_SUBSIDIARIES = re.compile(
    r"(?:investments?|equity) in (?:and advances to )?(?:consolidated |bank |wholly.owned )?subsidiar"
)


class Statement(NamedTuple):
    heading: str
    """In lower case: the lines above the title, the title and the column headings."""
    table: Table
    entries: dict[str, Entry]


@dataclass
class Statements:
    """A balance sheet, from which the statements that go with it can be found."""

    outline: Outline
    titles: list[Title]
    line: int
    sheet: BalanceSheet
    company: str | None
    merit: float = 0

    def balance_sheet(self) -> Statement:
        return Statement(_heading(self.outline, self.line, self.sheet.table), self.sheet.table, self.sheet.entries)

    def income_statement(self, months: float | None = None) -> Statement | None:
        """With `months`, only one for so long a period: a quarter and a year to date may each have their own."""
        return self._companion("income", read_income_statement, has_net_income, fewest_items=3, months=months)

    def cash_flows(self) -> Statement | None:
        return self._companion("cash", read_cash_flows, is_read_whole, fewest_items=1)

    def interest_paid(self) -> Entry | None:
        """It stands among the supplemental rows, below the point at which the cash flows are read whole."""
        statement = self._companion("cash", read_cash_flows, ends_with_interest_paid, fewest_items=1)
        return statement.entries.get("interest_paid") if statement else None

    def reconciliation_note(self) -> Statement | None:
        """Under IFRS, the adjustments from profit to the cash generated from operations may be left to a note."""
        titles = (line for line, text in self.outline.lines_with(b"cash") if _CASH_NOTE.fullmatch(text))
        for line in islice((line for line in titles if line > self.sheet.table.end), _MAX_NOTES):
            table = read_table(self.outline.lines, line, line + _MAX_NOTE_LENGTH, ends_with_operating_cash)
            if table and table.columns.year == self.sheet.table.columns.year and ends_with_operating_cash(table.rows):
                return Statement(table.heading, table, {})
        return None

    def _companion(
        self,
        kind: str,
        read: Callable[[Table], dict[str, Entry]],
        is_enough: Callable[[list[Row]], bool],
        fewest_items: int,
        months: float | None = None,
    ) -> Statement | None:
        """The nearest statement of this kind, for the same year, that is whole."""
        lines = self.outline.lines
        year = self.sheet.table.columns.year
        best = None
        for title in self._nearest(kind):
            # A statement of comprehensive income that follows has columns of its own.
            later = (t for t in self.titles if t.line > title.line + 3 and not _continues(t, title))
            stop = next((other.line for other in later), len(lines))
            table = read_table(lines, title.line, min(stop, title.line + _MAX_STATEMENT_LENGTH), is_enough)
            if not table or (year and table.columns.year and abs(table.columns.year - year) > 1):
                continue
            if months and round(table.columns.months or 0) != round(months):
                continue
            statement = Statement(_heading(self.outline, title.line, table), table, read(table))
            if statement.entries and not _is_partial(statement.heading):
                if len(statement.entries) >= fewest_items:
                    return statement
                best = best or statement
        return None if months else best

    def _nearest(self, kind: str) -> Iterator[Title]:
        """Titles on this side of any other balance sheet, beyond which the statements are another company's."""
        end = self.sheet.table.end
        tables = [
            title
            for title in self.titles
            if title.kind in (kind, "balance")
            and abs(title.line - self.line) < 3 * _NEIGHBOURHOOD
            and self.outline.heads_table(title.line)
        ]
        sheets = (title.line for title in tables if title.kind == "balance" and title.line > end + 30)
        limit = next(sheets, len(self.outline.lines))
        titles = [title for title in tables if title.kind == kind and title.line < limit]
        # Where each company's set opens with its balance sheet, what stands before this one is the last company's.
        follows_sheet = bool(tables) and tables[0].kind == "balance" and tables[0].line < self.line - 20
        if follows_sheet and any(
            end <= title.line < end + 30 and "comprehensive" not in title.text for title in titles
        ):
            titles = [title for title in titles if title.line > self.line]
        own = _likeness(self.outline, self.line, self.company)

        def distance(title: Title) -> tuple[bool, bool, bool, int]:
            is_later_page = bool(re.search(r"continued|concluded|cont'd", title.text))
            is_comprehensive = bool(re.search(r"of (?:consolidated )?comprehensive", title.text))
            is_sisters = 0.3 < _likeness(self.outline, title.line, self.company) < own == 1
            gap = title.line - end if title.line > self.line else self.line - title.line - 40
            return is_sisters, is_later_page, is_comprehensive, gap

        yield from sorted(titles, key=distance)[:6]
        bare = self.outline.bare_titles(kind, self.line - 120, min(limit, end + 150))
        yield from sorted(bare, key=distance)[:2]


def find_statements(submission: Submission, identity: Identity, tagged_assets: float | None) -> Statements | None:
    """The registrant's primary statements. `tagged_assets` picks them out where a filing holds several sets."""
    best: Statements | None = None
    for document in submission.report_documents[:_MAX_DOCUMENTS]:
        search = _Search(document, identity, tagged_assets)
        for line, is_titled in islice(search.openings(), _MAX_CANDIDATES):
            # Once a set convinces, only a title that names the registrant more closely is worth reading.
            if best and best.merit >= _CONVINCING:
                if not is_titled or (tagged_assets and best.merit >= _CONVINCING + 4):
                    break
                if search.likeness(line) <= search.likeness(best.line):
                    continue
            candidate = search.read(line, is_titled)
            if candidate and (not best or candidate.merit > best.merit):
                best = candidate
        if best and best.merit >= _CONVINCING:
            break
    return best if best and best.merit >= _ACCEPTABLE else None


class _Search:
    """The balance sheets of one document, read in order."""

    def __init__(self, document: Document, identity: Identity, tagged_assets: float | None) -> None:
        self._outline = Outline(document.lines)
        self._titles = self._outline.titles()
        self._identity = identity
        self._tagged_assets = tagged_assets
        self._rows_read = range(0)
        # Exhibit 99 and amendments are where the statements of affiliates and employee plans are filed.
        form = identity.form or ""
        self._may_be_anothers = (document.exhibit_number == 99 or form.endswith("/A")) and not form.startswith("40-F")
        self._is_anothers = False

    def openings(self) -> Iterator[tuple[int, bool]]:
        """Titles with a table below them; then, since a title may be a picture, each heading "Assets"."""
        outline = self._outline
        lines = self._outline.lines
        titled = [title.line for title in self._titles if title.kind == "balance" and outline.heads_table(title.line)]
        yield from ((line, True) for line in titled)
        for line, text in outline.lines_with(b"assets"):
            caption, _, rest = text.partition("\t")
            is_heading = caption.strip(" :") == "assets" and "," not in rest.replace(", ", "")
            if is_heading and not any(0 <= line - title < 12 for title in titled):
                start = line
                while start > max(0, line - 6) and _is_heading_line(lines[start - 1]):
                    start -= 1
                yield start, False

    def likeness(self, line: int) -> float:
        return _likeness(self._outline, line, self._identity.company)

    def read(self, line: int, is_titled: bool) -> Statements | None:
        if is_titled and line in self._rows_read:  # The title of a second page.
            return None
        lines = self._outline.lines
        stop = next((t.line for t in self._titles if t.line > line + 3 and t.kind != "balance"), len(lines))
        table = read_table(lines, line, min(stop, line + _MAX_STATEMENT_LENGTH), is_complete)
        sheet = read_balance_sheet(table) if table else None
        if not sheet:
            return None
        self._rows_read = range(sheet.table.start, sheet.table.end if sheet.balances else 0)
        candidate = Statements(self._outline, self._titles, line, sheet, self._identity.company)
        heading = candidate.balance_sheet().heading
        title_merit = 2 if is_titled else 0
        candidate.merit = title_merit + self._form(candidate, heading) + self._ownership(candidate, heading)
        return candidate

    def _form(self, candidate: Statements, heading: str) -> float:
        """How like a primary balance sheet this is; 8 at most."""
        sheet = candidate.sheet
        near = {
            title.kind
            for title in self._titles
            if abs(title.line - candidate.line) < _NEIGHBOURHOOD and self._outline.heads_table(title.line)
        }
        merit = _points((3, sheet.balances), (2, "income" in near), (1, "cash" in near))
        merit += min(len(sheet.table.rows), 20) / 20
        if "consolidated" in heading or "combined" in heading or "group balance" in heading:
            merit += 1
        merit -= _points((9, _is_partial(heading)), (3, _NOTES.search(heading)), (3, sheet.table.columns.count > 3))
        if "condensed" in heading and not is_quarterly_report(self._identity.form):
            merit -= 3
        assets = sheet.entries["total_assets"].value
        is_parent_only = any(_SUBSIDIARIES.match(r.label) and (r.value or 0) > 0.3 * assets for r in sheet.table.rows)
        if is_parent_only:
            merit -= 4
        return merit

    def _ownership(self, candidate: Statements, heading: str) -> float:
        """How sure it is that this is the registrant's, for the filing's period."""
        identity = self._identity
        end = self._identity.period_end
        year = candidate.sheet.table.columns.year
        alike = self.likeness(candidate.line)
        merit = 1.5 * alike
        if year and end and year not in (end.year, identity.fiscal_year):
            # A year of 52 or 53 weeks may be headed by the calendar year in which most of it fell.
            is_near = (year == end.year - 1 and end.month <= 3) or (year == end.year + 1 and end.month == 12)
            merit -= 2 if is_near else 12
        is_named_apart = names_another(heading, identity.company)
        self._is_anothers = is_named_apart or (self._is_anothers and alike < 0.5)
        if self._may_be_anothers and self._is_anothers:
            merit -= 9
        elif is_named_apart:
            merit -= 2
        if self._tagged_assets:
            printed = candidate.sheet.entries["total_assets"].value
            merit += 5 if any(agree(printed * 1000.0**power, self._tagged_assets) for power in range(-2, 4)) else -3
        return merit


def _heading(outline: Outline, line: int, table: Table) -> str:
    return "\n".join((*map(plain, outline.above(line)), table.heading))


def _likeness(outline: Outline, line: int, company: str | None) -> float:
    lines = (*outline.above(line), *outline.lines[line : line + 2])
    return likeness(plain("\n".join(text[:200] for text in lines)), company)


def _is_heading_line(text: str) -> bool:
    return len(text) < 120 and not re.search(r"\d,\d{3}|\f", text)


def _points(*tests: tuple[int, object]) -> float:
    """Add up the points of the tests that hold."""
    return sum(points for points, holds in tests if holds)


def _is_partial(heading: str) -> bool:
    heading = _BESIDE_GROUP.sub("", heading)
    return bool(_PARTIAL.search(heading) or _PARTIAL_TITLE.search(_FIRST_SECTION.split(heading, maxsplit=1)[0]))


def _continues(title: Title, first: Title) -> bool:
    return title.kind == first.kind and ("comprehensive" in title.text) == ("comprehensive" in first.text)
