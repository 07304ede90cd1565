"""The items of a printed balance sheet."""

import re
from dataclasses import dataclass, field
from itertools import chain, pairwise

from edgar_ingest.financials.arrangement import in_usual_order
from edgar_ingest.financials.concepts import BALANCE_CONCEPTS
from edgar_ingest.financials.debt import doubtful_rows, is_short_term, read_debt, room_for_debt, with_lease_tags_checked
from edgar_ingest.financials.entries import Entry, deducted, entry, summed, tagged_row
from edgar_ingest.financials.equity import (
    OWNERS,
    TOTAL_LIABILITIES,
    is_capitalization_first,
    read_equity,
    start_of_equity,
)
from edgar_ingest.financials.figures import agree
from edgar_ingest.financials.footing import gap_to_total
from edgar_ingest.financials.industry import industry_of
from edgar_ingest.financials.leases import read_leases
from edgar_ingest.financials.tables import Row, Table

_CLOSING_ROW = re.compile(
    r"(?:total )?(?:liabilities(?:,| and| &|/).{0,110}"
    rf"(?:equity|defici|capital|investment|net assets|corpus|interests?$|{OWNERS})"
    rf"|(?:capitali[sz]ation|capital|equity|{OWNERS}.{{0,25}})(?:,| and| &) (?:other )?liabilities)"
)
_TOTAL_ASSETS = re.compile(
    r"(?:total (?:consolidated |combined )?assets|assets,? total)(?: and other debits| \(.*| ?[-,] .*)?$"
)
_CLAIMS_HEADING = re.compile(
    rf"(?:^|[:.)] |assets )(?:current )?liabilities\b|^capitali[sz]ation\b"
    rf"|^(?:equity|capital|{OWNERS}.{{0,25}}) and liabilities"
)
_CURRENT_HEADING = re.compile(r"(?<!non-)(?<!non )(?<!other )(?<!total )\bcurrent(?: (assets|liabilities)|:?$)")
_LONG_TERM_HEADING = re.compile(r"(?:long.term|non-? ?current) (?:assets|liabilities)")
_LONG_TERM = re.compile(r"^long.term|(?:net of|less) current|non-? ?current")
_TOTAL_CURRENT = re.compile(
    r"(?:total )?current (assets|liabilities)(?:,? total)?$|total current(?: (assets|liabilities)\b|$)"
    r"|(?:total )?current and total (?:assets|liabilities)$"
)
_CASH = re.compile(
    r"(?:total |current assets[ :-]{1,4})?(?:bank (?:balances?|deposits) and )?cash\b"
    r"(?! (?:surrender|value|segregated|collateral|advance))(?!.{0,3}restricted)"
)
_RECEIVABLES = re.compile(r"receivable|^(?:trade|customer)s? (?:accounts|debtors)|^debtors")
_NOT_TRADE = re.compile(
    r"\btax|interest|long-term|non-?current|subscription|loans|insurance|prepa|other (?:current )?assets"
)
_INVENTORY = re.compile(
    r"inventor(?:y|ies)|^merchandise|^materials? (?:and|&) supplies|^fuel\b"
    r"|^finished (?:goods|products)|^raw materials|^work.in.pro|^stocks$"
)
_NOT_INVENTORY = re.compile(r"derivative|hedg|deposit|prepaid|recover")
_DEDUCTION = re.compile(r"(?:less|allowance|reserve)")


@dataclass
class BalanceSheet:
    table: Table
    entries: dict[str, Entry] = field(default_factory=dict)
    industry: str | None = None
    room_for_debt: dict[str, float] = field(default_factory=dict)
    """For each kind of debt, the largest row of sundry liabilities, which is the most that the face can hide."""
    doubtful: list[Row] = field(default_factory=list)
    """The liabilities that may be debt, but were not counted."""
    unexplained: float = 0.0
    """By how much the rows of the liabilities miss their total."""

    @property
    def balances(self) -> bool:
        """Whether the two sides were both read, and are equal."""
        assets = self.entries["total_assets"]
        claims = self.entries.get("liabilities_and_equity")
        return claims is not None and agree(assets.value, claims.value)


def is_complete(rows: list[Row]) -> bool:
    """Whether the last row closes a balance sheet: by its caption, or by repeating the total of the assets."""
    last = rows[-1]
    if last.label not in ("", "total"):
        return bool(_CLOSING_ROW.match(last.label))
    return len(last.cells) > 1 and any(
        row.cells == last.cells and any(map(_CLAIMS_HEADING.search, following.headings))
        for row, following in pairwise(rows[:-3])
    )


def read_balance_sheet(table: Table) -> BalanceSheet | None:
    rows = with_lease_tags_checked(in_usual_order(table.rows))
    total = _total_assets(rows)
    if total is None or (assets_total := rows[total].value) is None or assets_total < 0:
        return None
    assets = rows[:total]
    claims = rows[total + 1 :]
    sheet = BalanceSheet(table, {"total_assets": entry(rows[total], "total of the assets")})
    for index, row in enumerate(claims):
        is_bare_total = row.label in ("", "total") and row.value == assets_total and index > 1
        is_closing = _CLOSING_ROW.match(row.label) or row.is_tagged(BALANCE_CONCEPTS["liabilities_and_equity"])
        if row.value is not None and (is_closing or is_bare_total):
            sheet.entries["liabilities_and_equity"] = entry(row, "total of the liabilities and equity")
            claims = claims[:index]
            break
    by_term = _liabilities_by_term(claims)
    debts = {item: debt for item, section in by_term.items() if (debt := read_debt(section))}
    sheet.entries |= _assets(assets, assets_total) | _liabilities(claims) | debts | read_equity(claims, assets_total)
    sheet.room_for_debt = {item: room_for_debt(section) for item, section in by_term.items()}
    if "liabilities_and_equity" not in sheet.entries and {"total_liabilities", "book_equity"} <= sheet.entries.keys():
        sides = (sheet.entries[item] for item in ("total_liabilities", "outside_equity", "book_equity"))
        if agree(both := sum(side.value for side in sides), assets_total):
            sheet.entries["liabilities_and_equity"] = Entry(both, "liabilities + equity")
    owed = [row for section in by_term.values() for row in section]
    sheet.entries |= read_leases(by_term["short_term_debt"], by_term["long_term_debt"])
    sheet.doubtful = doubtful_rows(owed, sum(row.value or 0 for row in owed if not row.is_total))
    sheet.unexplained = _unexplained(claims)
    sheet.industry = industry_of(assets, claims, assets_total, is_classified="current_liabilities" in sheet.entries)
    if sheet.industry == "fund":  # What it is owed is income and unsettled trades, and no customer's balance.
        sheet.entries.pop("receivables", None)
    return sheet


def _total_assets(rows: list[Row]) -> int | None:
    """The row so named or tagged, else the total that stands last before the liabilities."""
    for index, row in enumerate(rows):
        if _TOTAL_ASSETS.match(row.label):
            return index
        if index and any(_CLAIMS_HEADING.search(text) for text in (*row.headings, row.label)):
            last = rows[index - 1]
            is_repeated = last.value is not None and rows[-1].value == last.value
            if (
                last.label in ("", "total")
                or last.is_tagged(BALANCE_CONCEPTS["total_assets"])
                or is_repeated
                or any(r.value == last.value and r.is_total for r in rows[index:])
            ):
                return index - 1
    return next((index for index, row in enumerate(rows) if row.is_tagged(BALANCE_CONCEPTS["total_assets"])), None)


def _current(rows: list[Row], side: str) -> tuple[list[Row], Entry | None]:
    """The rows of the current section, and its total."""
    opening = next(
        (
            index
            for index, row in enumerate(rows)
            if any(_CURRENT_HEADING.search(text) for text in row.headings)
            or row.label.startswith((f"current {side} ", f"current {side}:"))
        ),
        None,
    )
    for index, row in enumerate(rows):
        is_total = _TOTAL_CURRENT.match(row.label) or (
            row.is_total and row.is_tagged(BALANCE_CONCEPTS[f"current_{side}"])
        )
        if row.value is not None and is_total:
            if opening is not None and opening <= index:
                first = opening
            elif row.parts:
                first = index - row.parts
            else:
                first = 0
            return rows[first:index], entry(row)
    if opening is None and rows and side == "liabilities" and rows[0].label.startswith("current "):
        opening = 0
    if opening is None:
        return [], None
    for index in range(opening + 1, len(rows)):
        row = rows[index]
        above = rows[index - 1]
        if any(map(_LONG_TERM_HEADING.match, row.headings)):  # Any total further down belongs to another section.
            if above.parts and index - 1 - above.parts <= opening:
                return rows[opening : index - 1], entry(above)
            break
        if row.value is not None and row.label in ("", "total") and (index - row.parts <= opening or not row.parts):
            return rows[opening:index], entry(row, f"total of the current {side}")
    # A shell company's only section runs straight into the grand total.
    section = rows[opening : start_of_equity(rows) if side == "liabilities" else len(rows)]
    is_whole = not any(
        row.headings or re.search(r"equipment|property|long.term|intangible", row.label) for row in section[1:]
    )
    if is_whole and 0 < len(section) <= 6 and (total := summed(section)):
        return section, total
    return [], None


def _assets(rows: list[Row], total: float) -> dict[str, Entry]:
    section, current = _current(rows, "assets")
    liquid = section or rows
    cash = tagged_row(liquid, BALANCE_CONCEPTS["cash"])
    if not cash or cash.label.startswith("restricted"):
        cash = next((row for row in liquid if _CASH.match(row.label) and row.value is not None), None)
    # A homebuilder lists its cash once for each business.
    is_by_business = cash and not section and not cash.parts
    cash_rows = [row for row in rows if cash and (row is cash or (is_by_business and row.label == cash.label))]
    entries = {
        "current_assets": current,
        "cash": summed(cash_rows),
        "receivables": _tagged_group(liquid, "receivables") or _group(liquid, _RECEIVABLES, _NOT_TRADE),
        "inventory": _tagged_group(liquid, "inventory") or _group(liquid, _INVENTORY, _NOT_INVENTORY),
    }
    return {item: value for item, value in entries.items() if value and value.value <= total * 1.001}


def _tagged_group(rows: list[Row], item: str) -> Entry | None:
    """The rows that bear the item's concepts, without those that another of them is the total of."""
    members: dict[int, Row] = {}
    for index, row in enumerate(rows):
        if row.value and row.is_tagged(BALANCE_CONCEPTS[item]) and not row.label.startswith(("prepa", "interest")):
            members = {place: part for place, part in members.items() if place < index - row.parts} | {index: row}
    return summed(list(members.values()))


def _group(rows: list[Row], wanted: re.Pattern[str], unwanted: re.Pattern[str]) -> Entry | None:
    """Add up the rows of one kind, whether each is so labelled or they stand under such a heading."""
    members: dict[int, Row] = {}
    for index, row in enumerate(rows):
        first = max(0, index - row.parts)
        heading = "".join(rows[first].headings[-1:])
        is_headed = (row.parts or len(heading) < 60) and wanted.search(heading) and not unwanted.search(heading)
        is_barred = unwanted.search(row.label.partition(",")[0].partition(" less")[0])
        is_subtotal = (
            row.label in ("", "total", "net")
            and any(place >= first for place in members)
            and all(place in members or rows[place].is_total for place in range(first, index))
        )
        if is_subtotal or ((is_headed or wanted.search(row.label)) and not is_barred):
            members = {place: part for place, part in members.items() if place < first} | {index: row}
        elif index - 1 in members and _DEDUCTION.match(row.label) and row.value:
            members[index] = deducted(row)
    return summed(list(members.values()))


def _liabilities(rows: list[Row]) -> dict[str, Entry]:
    _, current = _current(rows, "liabilities")
    total = _total_liabilities(rows)
    entries = {"current_liabilities": current, "total_liabilities": entry(rows[total]) if total is not None else None}
    return {item: value for item, value in entries.items() if value}


def _liabilities_by_term(rows: list[Row]) -> dict[str, list[Row]]:
    """The rows of the current and of the other liabilities, under the name of the debt that each may hold."""
    section, current = _current(rows, "liabilities")
    in_section = set(map(id, section))
    total = _total_liabilities(rows)
    if is_capitalization_first(rows):
        owed = rows
    elif total is not None:
        owed = rows[:total]
    else:
        after_current = next((index for index, row in enumerate(rows) if section and row is section[-1]), 0)
        owed = rows[: after_current + start_of_equity(rows[after_current:])]
    others = [row for row in owed if id(row) not in in_section and not _TOTAL_CURRENT.match(row.label)]
    if not current:
        section, others = _parted_by_caption(others)
    return {"short_term_debt": section, "long_term_debt": others}


def _total_liabilities(rows: list[Row]) -> int | None:
    valued = [(index, row) for index, row in enumerate(rows) if row.value is not None]
    named = (index for index, row in valued if TOTAL_LIABILITIES.match(row.label))
    tagged = (index for index, row in valued if row.label in ("", "total") and row.is_tagged(("Liabilities",)))
    return next(chain(named, tagged), None)


def _parted_by_caption(rows: list[Row]) -> tuple[list[Row], list[Row]]:
    """The current and the other liabilities, where no total parts them."""
    current: list[Row] = []
    others: list[Row] = []
    is_under_heading = False
    for row in rows:
        if row.headings:
            is_under_heading = bool(_CURRENT_HEADING.search(row.headings[-1])) and bool(row.inline_facts)
        is_long_term = _LONG_TERM.search(row.label) or any("Noncurrent" in concept for concept in row.concepts)
        is_current = is_short_term(row) or (is_under_heading and not is_long_term)
        (current if is_current else others).append(row)
    return current, others


def _unexplained(claims: list[Row]) -> float:
    """A row that was lost or misread shows as a gap between a total of liabilities and the rows above it."""
    section, current = _current(claims, "liabilities")
    total = _total_liabilities(claims)
    if is_capitalization_first(claims):
        return 0.0
    if total is not None:
        return gap_to_total(claims[:total], claims[total].value or 0)
    return gap_to_total(section, current.value) if current else 0.0
