"""The revenue at the head of an income statement, and the cost of sales below it."""

import re

from edgar_ingest.financials.concepts import COST_ROWS, REVENUE_ROWS
from edgar_ingest.financials.entries import Entry, deducted, entry, summed, tagged_row
from edgar_ingest.financials.figures import agree
from edgar_ingest.financials.tables import Row

_SALES = re.compile(r"\b(?:sales|revenues?|turnover)\b|^total investment income")
_NOT_SALES = re.compile(r"\b(?:costs?|gains?|loss|marketing|taxes|expenses?|returns|discounts)\b")
_DEDUCTS = re.compile(r"^less|returns|allowances|discounts|excise|gross (?:sales|revenue)")
COST = re.compile(
    r"\b(?:costs?|expenses?|administrative|selling|salaries|depreciation|professional fees|research and development"
    r"|gross (?:profit|margin)|raw materials|consumables|changes? in inventor(?:y|ies))\b"
)
_COST_HEADING = re.compile(r"\b(?:costs?|expenses?|deductions)\b")
_INCOME_HEADING = re.compile(r"\b(?:sales|revenues?)\b|^(?:investment |operating )?income:?$")
_OTHER_INCOME = re.compile(r"other income|non-?operating|^interest|^other,? net|^(?:net )?gain|equity in")
_COST_OF_SALES = re.compile(
    r"(?:total |less:? )?(?:direct |other )?costs? of (?!.*(?:debt|funds|capital))"
    r"|costs? (?:and expenses )?applicable to"
    r"|.{0,30}\bcosts? of (?:sales|revenues?|goods)"
)
_OVERHEAD = re.compile(r"(?:rent|occupancy|payroll|salaries|wages)(?: and [a-z ]{1,30})?(?: expenses?)?")
_BESIDE_REVENUE = re.compile(
    r"other (?:operating )?(?:income|gains)|(?:finance|interest|investment) income|capitali[sz]ed"
)
_TOTAL_REVENUE = re.compile(r"total (?:net |operating ){0,2}(?:revenues?|sales)(?:,? net)?$")
_REVENUE_CONCEPT = re.compile(r"(?<!Of)(?<!Deferred)Revenue|LeaseIncome")
_INTEREST_EARNED = re.compile(r"(?:total )?interest(?: and [a-z ]{1,30})? (?:income|revenues?)$")
_FEES_EARNED = re.compile(r"(?:total (?:non-? ?interest|other(?: operating)?)|non-? ?interest) (?:income|revenue)")


def start_of_costs(rows: list[Row]) -> int:
    """The first row that is a cost, leaving aside any that the total of the revenues takes in."""
    revenue_end = next(
        (
            index + 1
            for index, row in enumerate(rows)
            if row.parts >= index > 0 and (_TOTAL_REVENUE.match(row.label) or row.is_tagged(REVENUE_ROWS))
        ),
        0,
    )
    for index, row in enumerate(rows[revenue_end:], revenue_end):
        headings = row.headings if index else row.headings[-1:]
        is_cost = COST.search(row.label) and not re.match(
            r"(?:total |net )?(?:operating )?(?:sales|revenues?)\b(?! and marketing)|.*reimburs", row.label
        )
        is_headed = any(_COST_HEADING.search(text) and not _INCOME_HEADING.match(text) for text in headings)
        if row.is_tagged(COST_ROWS) or ((is_cost or is_headed) and not _is_tagged_revenue(row)):
            return index
    return len(rows)


def read_sales(rows: list[Row], costs_from: int) -> Entry | None:
    first_cost = (text for row in rows[costs_from : costs_from + 1] for text in (row.label, *row.headings[-1:]))
    bank_revenue = _bank_revenue(rows) if any("interest" in text for text in first_cost) else None
    if rows and rows[0].is_ifrs:
        costs_from = _end_of_revenue(rows[:costs_from])
    return bank_revenue or _tagged_sales(rows[:costs_from]) or _sales(rows[:costs_from])


def _end_of_revenue(rows: list[Row]) -> int:
    """Under IFRS the revenue may be followed by its own parts, or by other income and a total of the two."""
    for index, row in enumerate(rows[1:], 1):
        if agree(sum(part.value or 0 for part in rows[1 : index + 1]), rows[0].value or 0) and index > 1:
            return 1
        if _BESIDE_REVENUE.search(row.label):
            return index
    return len(rows)


def is_revenue(row: Row) -> bool:
    subject = row.label.partition("(")[0].partition(",")[0]
    return row.is_tagged(REVENUE_ROWS) or bool(_SALES.search(row.label) and not _NOT_SALES.search(subject))


def _is_tagged_revenue(row: Row) -> bool:
    return row.is_tagged(REVENUE_ROWS) and not row.label.startswith("cost")


def _tagged_sales(rows: list[Row]) -> Entry | None:
    """Where tags mark the revenue, no other row counts unless a total of the revenues takes it in."""
    if not any(row.is_tagged(REVENUE_ROWS) for row in rows):
        return None
    members: dict[int, Row] = {}
    for index, row in enumerate(rows):
        is_named = is_revenue(row) or any(map(_REVENUE_CONCEPT.search, row.concepts))
        is_net = row.label.startswith("net ") and any(_DEDUCTS.search(above.label) for above in rows[:index])
        if row.is_total or (is_net and is_named):
            if row.is_tagged(REVENUE_ROWS) or ((is_named or row.parts) and "other income" not in row.label):
                first = index - row.parts if row.parts else 0
                members = {place: part for place, part in members.items() if place < first} | {index: row}
        elif row.label.startswith(("less", "returns", "discounts", "sales returns", "sales discounts")):
            members[index] = deducted(row)
        elif is_named:
            members[index] = row
    return summed(list(members.values()))


def _sales(rows: list[Row]) -> Entry | None:
    """The total of the rows above the first cost, without other income where that is shown apart."""
    if not rows:
        return None
    revenue_rows = list(filter(is_revenue, rows))
    if (
        not revenue_rows
        and not any(_INCOME_HEADING.search(text) for text in rows[0].headings)
        and not re.search(r"income|fees|rent|royalt", rows[0].label)
    ):
        return None
    totals = [
        row
        for row in rows
        if row.is_total
        or (
            row.label.startswith("net ")
            and row in revenue_rows
            and row is not rows[0]
            and any(_DEDUCTS.search(r.label) for r in rows)
        )
    ]
    operating = [row for row in totals if "other income" not in row.label and "non-operating" not in row.label]
    if operating:
        last = operating[-1]
        later = [row for row in rows[rows.index(last) + 1 :] if row in revenue_rows and not row.is_total]
        return summed([last, *later]) if later else entry(last, "total of the revenues")
    parts = [deducted(row) if row.label.startswith("less") else row for row in rows if not row.is_total]
    return summed([row for row in parts if not _OTHER_INCOME.search(row.label) or row in revenue_rows] or parts)


def _bank_revenue(rows: list[Row]) -> Entry | None:
    """Interest and other income together, before interest paid."""
    net = next((index for index, row in enumerate(rows) if row.label.startswith("net interest income")), None)
    if net is None:
        return None
    earned = tagged_row(rows[:net], ("InterestAndDividendIncomeOperating",)) or _total_of(rows[:net], _INTEREST_EARNED)
    fees = tagged_row(rows, ("NoninterestIncome",)) or _total_of(rows, _FEES_EARNED)
    return summed([earned, fees] if fees else [earned]) if earned else None


def _total_of(rows: list[Row], caption: re.Pattern[str]) -> Row | None:
    """The row with this caption; a total before any other."""
    return min((row for row in rows if caption.match(row.label)), key=lambda row: not row.is_total, default=None)


def read_cost_of_sales(rows: list[Row], revenues: list[Row], sales: Entry | None, gross: Entry | None) -> Entry | None:
    members: dict[int, Row] = {}
    heading_row = None  # Where the rows under a heading such as "Cost of goods sold" begin.
    for index, row in enumerate(rows):
        if row.headings:
            is_heading = _COST_OF_SALES.match(row.headings[-1]) and "expenses" not in row.headings[-1]
            if heading_row is not None and not is_heading and not members:
                members = {place: rows[place] for place in range(heading_row, index) if not rows[place].is_total}
            heading_row = index if is_heading else None
        is_headed_total = row.parts and index - row.parts == heading_row and "expenses" not in row.label
        if is_headed_total or _COST_OF_SALES.match(row.label) or row.is_tagged(COST_ROWS):
            members = {place: part for place, part in members.items() if place < index - row.parts} | {index: row}
    # A cost may bear only the name of the revenue that it earns.
    names = {row.label for row in revenues if not row.is_total} - {"other", "interest"}
    namesakes = {index: row for index, row in enumerate(rows) if row.label in names and row.tags}
    if len(namesakes) > 1 and not any(row.is_total for row in members.values()):
        members |= namesakes
    # Some filers put the tag on rent or wages too. Beside a row that is named as the cost of sales, those do not count.
    costs = list(members.values())
    if any(_COST_OF_SALES.match(row.label) for row in costs):
        costs = [row for row in costs if not _OVERHEAD.fullmatch(row.label)]
    total = summed(costs)
    if total and len(costs) == 1 and costs[0].is_tagged(COST_ROWS) and _COST_OF_SALES.match(costs[0].label):
        return total._replace(value=abs(total.value))
    cost = Entry(abs(total.value), total.caption) if total else None
    if sales and gross and not (cost and agree(sales.value - cost.value, gross.value)) and sales.value >= gross.value:
        return Entry(sales.value - gross.value, f"{sales.caption} - {gross.caption}")
    return cost
