"""The owners' part of a printed balance sheet, and what stands between it and the liabilities."""

import re
from itertools import accumulate

from edgar_ingest.financials.entries import Entry, entry, signed, summed
from edgar_ingest.financials.figures import agree
from edgar_ingest.financials.tables import Row

OWNERS = (
    r"(?:(?:stock|share) ?(?:holder|owner)s?|partners?|members?|unit ?holders?|owners?|investors?|venturers?"
    r"|proprietary|beneficiaries)"
)
TOTAL_LIABILITIES = re.compile(
    r"total (?:consolidated )?liabilities(?: and deferred (?:credits|income|revenues?)| \(.*| and commitments.*)?$"
    r"|(?:total )?current (?:liabilities )?and total liabilities$"
)
_TOTAL_EQUITY = re.compile(
    rf"(?:total|net) (?:.{{0,60}}\b{OWNERS}.{{0,14}}(?:equity|defici|capital|investment|interest|funds)"
    r"|(?:\(?deficit\)? |permanent |common |common stock )?"
    r"(?:equity|defici|capital\b(?! stock| lease)|net assets|trust corpus)|.{3,50} (?:equity|deficit)(?: \(\w+\))?$)"
)
_NOT_TOTAL_EQUITY = re.compile(r"liabilit|temporary|mezzanine|redeemable|^total non|per (?:share|unit)")
_EQUITY = re.compile(
    rf"(?:common )?{OWNERS}.{{0,14}}(?:equity|defici|capital|investment)|(?:common (?:stock )?)?equity$"
    r"|net assets\b(?! of)|trust corpus|capital deficiency|common stock,? .{0,40}and retained earnings$"
)
_OUTSIDE_EQUITY = re.compile(
    r"non-? ?controlling|minority (?:inter|share|equity)|(?<!non-)(?<!non)redeemable|temporary equity|mezzanine"
    r"|(?<!not )subject to (?:possible |mandatory )?redemption|preferred (?:stock|securities) of|subsidiary preferred"
)
_RETAINED = re.compile(
    r"retained (?:earnings|income|defici|\(?accumulated|\(defici|profit|loss)|^\(?deficit\b|deficit accumulated"
    r"|accumulated \(?(?:defici|earnings|equity|loss|net (?:loss|income)|income)|reinvested (?:earnings|income|defici)"
    r"|(?:earnings|income|profits?) (?:reinvested|retained|employed|invested)|undivided profits|earned surplus"
    r"|(?:distributions|dividends) in excess of|(?:undistributed|distributable) (?:net )?\(?(?:earnings|income|loss)"
    r"|accumulated profits?|^profit and loss (?:account|reserve)"
    r"|^(?:net )?\(?(?:profit|loss|result|income)[a-z/() ]{0,12} for the (?:financial )?(?:year|period)"
)


def is_capitalization_first(rows: list[Row]) -> bool:
    """Utilities list equity and long-term debt, as "capitalization", before their liabilities."""
    return any(text.startswith("capitali") for row in rows[:3] for text in row.headings)


def start_of_equity(rows: list[Row]) -> int:
    for index, row in enumerate(rows):
        is_heading = index and any(
            _EQUITY.match(text) or text.startswith("equity") for text in row.headings[-2:] if "liabilities" not in text
        )
        is_stock = row.label.startswith(("common stock", "preferred stock", "trust corpus"))
        if is_heading or is_stock or TOTAL_LIABILITIES.match(row.label):
            return index
    return len(rows)


def read_equity(claims: list[Row], assets: float) -> dict[str, Entry]:
    """Book equity, retained earnings, and the non-controlling and temporary equity that stands outside them."""
    entries = {"retained_earnings": _retained_earnings(claims)}
    if totals := _totals(claims):
        equity, outside = _parent_and_outside(claims, totals)
        owed = next((i for i, row in enumerate(claims) if TOTAL_LIABILITIES.match(row.label) and row.value), None)
        if owed is not None:
            liabilities = claims[owed].value or 0
            if agree(liabilities - abs(equity.value), assets, 0.0005):  # A deficit printed without parentheses.
                equity = equity._replace(value=-abs(equity.value))
            # Whatever their captions, rows that close the gap straight after the liabilities stand between the two.
            gap = assets - liabilities - equity.value
            between = (row.value or 0 for row in claims[owed + 1 : totals[-1]] if not row.parts)
            if gap > 0 and any(agree(total, gap) for total in accumulate(between)):
                outside = gap
        entries |= {"book_equity": equity, "outside_equity": Entry(outside, "non-controlling and temporary equity")}
    return {item: value for item, value in entries.items() if value}


def _totals(rows: list[Row]) -> list[int]:
    """The rows that state the equity: as a total, else under its own name, else as the last sum of its section."""
    valued = [(index, row.label) for index, row in enumerate(rows) if row.value is not None]
    if totals := [i for i, label in valued if _TOTAL_EQUITY.match(label) and not _NOT_TOTAL_EQUITY.search(label)]:
        return totals
    if equity_rows := [index for index, label in valued if _EQUITY.match(label) and " per " not in label]:
        return equity_rows[-1:]
    start = start_of_equity(rows)
    end = len(rows)
    if is_capitalization_first(rows):
        end = next((i for i, label in valued if i > start and re.search(r"debt|bonds|^preferred|capitali", label)), end)
    return [i for i, label in valued if start < i < end and (label in ("", "total") or rows[i].parts)][-1:]


def _parent_and_outside(rows: list[Row], totals: list[int]) -> tuple[Entry, float]:
    last = totals[-1]
    total = rows[last]
    outsiders = {
        index: row
        for index, row in enumerate(rows)
        if row.value and index not in totals and not row.parts and _is_outside(row)
    }
    rows_in_total = max(total.parts, 2) if total.is_total else total.parts
    inside = [
        index
        for index, row in outsiders.items()
        if last - rows_in_total <= index < last and re.search("controlling|minority", row.label)
    ]
    equity = signed(total, "total of the equity")
    if inside:
        own = equity.value - sum(rows[index].value or 0 for index in inside)
        parent = next((rows[index] for index in totals[:-1] if agree(rows[index].value or 0, own)), None)
        equity = entry(parent) if parent else Entry(own, f"{equity.caption} - non-controlling interests")
    elif beside := _equity_beside(rows, last):
        equity = Entry(equity.value + beside.value, f"{equity.caption} + {beside.caption}")
    apart = (row for index, row in outsiders.items() if index in inside or not last - total.parts <= index < last)
    return equity, sum(row.value or 0 for row in apart)


def _is_outside(row: Row) -> bool:
    if any(concept.startswith("TemporaryEquity") for concept in row.concepts):
        return True
    # What must be redeemed has been a liability since 2003, and so in every report with inline tags.
    is_liability = bool(row.inline_facts) and "mandatorily redeemable" in row.label
    return bool(_OUTSIDE_EQUITY.search(row.label)) and not is_liability


def _equity_beside(rows: list[Row], last: int) -> Entry | None:
    """Perpetual preferred stock next to the common equity, or earnings next to a trust's corpus."""
    total = rows[last]
    first = last - total.parts
    if not total.is_total and (earnings := [row for row in rows[last + 1 :] if _RETAINED.search(row.label)]):
        return summed(earnings)
    if "common" not in " ".join((total.label, *rows[first].headings[-1:])):
        return None
    neighbours = rows[max(0, first - 1) : first] + rows[last + 1 : last + 2]
    preferred = (row for row in neighbours if row.value and row.label.startswith(("preferred", "cumulative preferred")))
    return summed([row for row in preferred if not _OUTSIDE_EQUITY.search(row.label)])


def _retained_earnings(rows: list[Row]) -> Entry | None:
    earnings_rows = [
        row
        for row in rows
        if row.value is not None
        and _RETAINED.search(row.label)
        and not row.label.startswith(("total s", "total l", "common stock"))
        and "comprehensive" not in row.label.partition("including")[0]
    ]
    totals = [row for row in earnings_rows if row.label.startswith("total")]
    parts = [signed(row) for row in totals[-1:] or earnings_rows[:3]]
    return Entry(sum(part.value for part in parts), " + ".join(part.caption for part in parts)) if parts else None
