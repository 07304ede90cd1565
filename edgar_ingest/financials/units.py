"""The unit of a printed statement: as stated, or as the rest of the report shows it."""

import re
from collections import Counter
from itertools import islice

from edgar_ingest.financials.currency_names import NAMES
from edgar_ingest.financials.entries import Entry
from edgar_ingest.financials.headings import stated_unit
from edgar_ingest.financials.tables import Table, plain
from edgar_ingest.financials.titles import Outline

UNIT_NAMES = {1.0: "", 1e3: " (thousands)", 1e5: " (lakhs)", 1e6: " (millions)", 1e7: " (crores)", 1e9: " (billions)"}
_QUOTATION = re.compile(r"\$\d{1,3}(?:,\d{3}){0,5}(?:\.\d{1,3})?(?: [mb]illion)?")
_QUOTED_ITEMS = ("total_assets", "sales", "net_income", "cash", "operating_cash_flow", "book_equity", "ebit")


def unit_of(heading: str, table: Table, lines: list[str]) -> float | None:
    """The unit named in the heading, on a later page of the statement, or at its foot."""
    later = [
        text for row in table.rows[1:] for text in row.headings if text.startswith(("(", "in ", "dollars", "amounts"))
    ]
    foot = [plain(line) for line in lines[table.end : table.end + 2] if len(line) < 100 and "\t" not in line.strip()]
    places = (
        heading,
        table.rows[0].label,
        *(text for text in later + foot if "share" not in text.partition("except")[0]),
    )
    return next(filter(None, map(stated_unit, places)), None)


def column_units(heading: str) -> set[float | None]:
    """The units that stand above single columns."""
    return {stated_unit(cell) for line in heading.split("\n") if "\t" in line for cell in line.split("\t")}


def names_whole_units(table: Table) -> bool:
    """Whether the heading gives a currency in words, with no multiple, as in "(Expressed in Canadian dollars)"."""
    return " in " in table.heading.replace("(", " ") and bool(re.search(rf"\bin (?:{NAMES})\b", table.heading))


def inferred_unit(outline: Outline, statements: list[dict[str, Entry]], warnings: list[str]) -> float | None:
    """Look for the same figures in prose ("$12.3 million") and in tables that state a unit. None if nothing tells."""
    amounts = {abs(entries[item].value) for entries in statements for item in _QUOTED_ITEMS if item in entries}
    quoted = set(_QUOTATION.findall("\n".join([line for line in outline.lines if "\t" not in line and "$" in line])))
    votes: Counter[float] = Counter()
    for amount in (amount for amount in sorted(amounts) if amount >= 100):
        printed = f"{amount:,.1f}" if amount % 1 else f"{amount:,.0f}"
        votes.update(unit for unit in (1.0, 1e3, 1e6) if not quoted.isdisjoint(_quotations(amount * unit)))
        if amount < 1000:
            continue
        for line, _ in islice(outline.lines_with(f"\t{printed}".encode()), 4):
            above = (
                text
                for text in reversed(outline.lines[max(0, line - 30) : line])
                if len(text) < 120 and "share" not in text.lower().partition("except")[0]
            )
            votes.update(islice(filter(None, (stated_unit(plain(text)) for text in above)), 1))
    unit, count = max(votes.items(), key=lambda vote: (vote[1], -vote[0]), default=(1.0, 0))
    if unit > 1 and count >= 2:
        name = UNIT_NAMES[unit].strip(" ()")
        warnings.append(f"The statements name no unit. They were read as {name}, as the rest of the report has them.")
        return unit
    if not votes[1.0] and any(amount % 1 and round(amount, 1) == amount for amount in amounts):
        warnings.append("The statements name no unit and were read as whole currency units, though they have decimals.")
    return 1.0 if votes[1.0] else None


def _quotations(amount: float) -> list[str]:
    """The ways prose would quote an amount, with enough digits that a match is no accident."""
    quotes = [f"${amount:,.0f}"] if amount >= 1000 else []
    for word, size in (("million", 1e6), ("billion", 1e9)):
        for decimals in range(4):
            if round(amount / size * 10**decimals) >= (10 if decimals else 100) and amount >= size:
                quotes.append(f"${amount / size:,.{decimals}f} {word}")
    return quotes
