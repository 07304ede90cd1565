"""The interest expense on an income statement."""

import re
from itertools import islice

from edgar_ingest.financials.entries import Entry, entry, summed
from edgar_ingest.financials.figures import agree
from edgar_ingest.financials.tables import Row, Table, split_row
from edgar_ingest.financials.titles import Outline

_INTEREST = re.compile(
    r"(?:total |less:? |net |other )?(?:financ(?:e|ing|ial) (?:costs?|expenses?|charges)"
    r"|borrowing costs|mortgage interest|fixed charges|accretion (?:and|&) interest"
    r"|financ(?:e|ing|ial) \(?(?:income|costs?|expenses?)\)? ?(?:/|and)? ?\(?(?:income|costs?|expenses?)"
    r"|interest(?:$| payable"
    r"| (?:and [a-z -]{1,40})?(?:expense|charges|costs?)|(?:,| -+)? net| accrued$| (?:and|&) accretion"
    r"| on (?:long|debt|funded|notes?|borrow|mortgage|short(?!.term invest)|loans? payable|convertible)"
    r"| on (?:lease (?:liab|obl)|bank (?:loan|borrow|debt|indebt)|other borrow|debentures|lines? of credit)"
    r"| \(?(?:income|expense)\)? ?(?:/|and)? ?\(?expense| \(expense\)| and amortization| ?-+ ?related))"
    r"|(?:(?!non\b|non-? ?interest|before|after|and|of|net)[a-z-]{1,20} ){1,3}interest expenses?\b"
)
_HEADING = re.compile(r"interest (?:and [a-z -]{1,30})?(?:expenses?|charges|costs?):?$")
_CONCEPT = re.compile(
    r"InterestExpense|InterestAndDebtExpense|InterestIncomeExpense(?:Nonoperating)?Net|FinancingInterestExpense"
    r"|FinanceLeaseInterestExpense|ifrs-full:Finance(?:Costs|IncomeCost)|[\w-]{1,40}:(?!\w{0,80}(?:Non|Before"
    r"|After))\w{0,80}InterestExpense"
)
_OTHER_CHARGE = re.compile(r"amorti[sz]|accretion|fair value|\bloss|\bgain|penalt|issuance|impairment|^total other")
_INCOME = re.compile(
    r"(?:net |total )?(?:interest|financ(?:e|ing|ial)) (?:and [a-z ]{1,30})?(?:income|revenue|earned|receivable)"
    r"(?!.{0,40}(?:expense|cost))"
)
_MIXED = re.compile(r"and other(?! financ| debt| borrow)")
_NOTE_ROW = re.compile(r"interest expense\t")
_SUNDRY = re.compile(r"other|interest|non-?operating")
_MAX_CHARGES = 6
_MAX_NOTES = 12
_MAX_NOTE_ROWS = 10


def read_interest(rows: list[Row], operating_row: int | None) -> dict[str, Entry]:
    """`rows` end with the result before tax. A figure net of interest income counts only for want of a gross one.

    A row that mixes interest with other charges is given as ``interest_and_other``, so that a note may do better.
    Interest that operating income has already borne is given as ``interest_in_ebit`` too.
    """
    charges = [index for index, row in enumerate(rows) if _is_interest(row)]
    gross = [index for index in charges if "income" not in rows[index].label and not _takes_in_income(rows, index)]
    if any(rows[index].is_ifrs and not rows[index].label.startswith("net ") for index in gross):
        gross = [index for index in gross if not rows[index].label.startswith("net ")]  # It may head its own parts.
    expenses = [index for index in gross or charges if _is_expense(rows, index, operating_row)]
    # A finance arm's interest is a cost of its business, which operating income has already borne.
    below = [index for index in expenses if index > (operating_row or 0) and rows[index].value]
    parts = [rows[index] for index in below or expenses][:_MAX_CHARGES]
    is_tagged = any(concept.startswith("InterestExpense") for row in parts for concept in row.concepts)
    totals = [row for row in parts if row.is_total]
    total = (None if is_tagged and not totals else _section(rows)) or summed(totals[:1] or _with_one_sign(parts))
    if not total:
        return {}
    is_mixed = not is_tagged and any(row.tags and _MIXED.search(row.label) for row in parts)
    total = total._replace(value=abs(total.value))
    entries = {"interest_and_other" if is_mixed else "interest_expense": total}
    if operating_row is not None and expenses and expenses[-1] < operating_row:
        entries["interest_in_ebit"] = total
    return entries


def interest_in_note(outline: Outline, income: Table) -> Entry | None:
    """The interest in a note that breaks down a sundry row. Its total repeats that row, in every column."""
    width = income.columns.count
    totals = [list(map(abs, row.cells[-width:])) for row in income.rows if row.value and _SUNDRY.search(row.label)]
    lines = (line for line, text in outline.lines_with(b"interest ") if _NOTE_ROW.match(text))
    for line in islice(lines if totals else (), _MAX_NOTES):
        (caption, cells), *below = map(split_row, outline.lines[line : line + _MAX_NOTE_ROWS])
        if len(cells) == width and any(list(map(abs, total)) in totals for _, total in below):
            return Entry(abs(cells[income.columns.latest]), f"{caption.capitalize()}, in the note to a row")
    return None


def _takes_in_income(rows: list[Row], index: int) -> bool:
    """Whether the row is a subtotal with interest income among its parts."""
    return any(_INCOME.match(part.label) for part in rows[max(0, index - rows[index].parts) : index])


def _is_interest(row: Row) -> bool:
    if _INCOME.match(row.label):
        return False
    if any(map(_CONCEPT.match, row.concepts)):
        return "interest" in row.label or not _OTHER_CHARGE.search(row.label)
    if "interest" not in row.label and any(":" not in concept for concept in row.concepts):
        return False  # "Financing costs" that are tagged as something else, such as the costs of an offering.
    is_earned = any(re.fullmatch(r"(?:other income|revenues?):?", text) for text in row.headings) or any(
        "InvestmentIncome" in concept for concept in row.concepts
    )
    return bool(_INTEREST.match(row.label)) and not (row.label == "interest" and is_earned)


def _is_expense(rows: list[Row], index: int, operating_row: int | None) -> bool:
    """A net figure may be income. The result before tax tells which, or else its tag, or the order of its words."""
    row = rows[index]
    if not row.value or not re.search(r"income|\bnet\b", row.label):
        return True
    if operating_row is not None and operating_row < index:
        change = (rows[-1].value or 0) - (rows[operating_row].value or 0)
        printed = sum(part.value or 0 for part in rows[operating_row + 1 : -1] if not part.is_total)
        if change and agree(abs(printed), abs(change), 0.01):
            return row.value * printed * change < 0
    for fact, concept in zip(row.tags, row.concepts, strict=False):
        if concept.startswith("InterestIncomeExpense"):
            return fact.value < 0 or ("income" not in row.label and "expense" in row.label and row.value > 0)
        if concept.startswith("InterestExpense") and "income" in row.label:
            return fact.value > 0
    if "income" not in row.label:
        return True
    return (row.value > 0) == (
        "(income" in row.label or bool(re.search(r"(?:expenses?|costs?) ?/? ?\(", row.label)) or "(" not in row.label
    )


def _with_one_sign(rows: list[Row]) -> list[Row]:
    """Interest may be printed as a cost among the expenses, and again as a deduction from other income."""
    return [
        Row(
            row.label,
            row.printed,
            row.cells,
            value=-abs(row.value) if "capitalized" in row.label[:22] else abs(row.value),
        )
        for row in rows
        if row.value is not None
    ]


def _section(rows: list[Row]) -> Entry | None:
    """Under the heading "Interest expense", the rows may name only kinds of debt, or "incurred" and "capitalized"."""
    first = next((i for i, row in enumerate(rows) if any(map(_HEADING.match, row.headings[-1:]))), None)
    if first is None:
        return None
    for index, row in enumerate(rows[first + 1 : first + 9], first + 1):
        if row.parts and index - row.parts == first and not _takes_in_income(rows, index):
            return entry(row, "total of the interest expense")
    if rows[first].label.endswith("incurred"):
        capitalized = sum(abs(row.value or 0) for row in rows[first + 1 : first + 2] if "capitalized" in row.label)
        return Entry(abs(rows[first].value or 0) - capitalized, "Interest incurred - capitalized")
    return None
