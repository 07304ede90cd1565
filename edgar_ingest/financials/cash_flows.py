"""The items of a printed cash-flow statement."""

import re

from edgar_ingest.financials.cash_uses import outside_later_sections, read_cash_uses
from edgar_ingest.financials.concepts import DEPRECIATION_ROWS, FLOW_CONCEPTS
from edgar_ingest.financials.entries import Entry, entry, signed, summed, tagged_result
from edgar_ingest.financials.tables import Row, Table

_DEPRECIATION = re.compile(r"depreciation|amorti[sz]ation|depletion")
_NOT_DEPRECIATION = re.compile(
    r"debt|discount|premium|financ(?:ing|e) (?:cost|fee|charge)|issuance|compensation|stock|loan|securities|unearned"
    r"|\bnotes?\b"
    r"|investments?\b(?! in real| propert)|commission|incentive|step.up|reserve|liabilit|prepaid|(?:above|below).market"
    r"|right.(?:of|to).use|\brou\b|(?<!place )\bleases?\b(?! intangible)|deferred (?:gain|revenue|income|rent|credit"
    r"|tax)"
    r"|pension|actuarial|prior service|unrealized|accumulated|(?<!leasehold )interest|warrant|share|contract (?:acq"
    r"|cost)|policy acq"
)
# These rows only mention depreciation, or give it for something other than the continuing business's fixed assets.
_MENTION = re.compile(
    r"(?:before|exclu|costs? of).{0,120}(?:depreciation|amorti)|(?<!including )(?<!includes )discontinued"
    r"|unrealized|^depreciation(?: expense| charge)?(?: of| on| ?[-,]) (?:operating lease )?(?:right.of.use|rou\b)"
)
_FIXED_ASSETS = re.compile(
    r"^depreciation|^amorti[sz]ation of (?:[a-z-]{1,20} ){0,2}intangible|^amorti[sz]ation and depreciation"
    r"|financ(?:e|ing) (?:lease|right.of.use)(?!.{0,20}(?:liabilit|obligation))"
)
_OTHER_CONCEPT = re.compile(
    r"Debt|Financing|Discount|Premium|OperatingLease|ShareBased|Compensation|ContractCost|SalesCommission|Investment"
)
_OWN_CONCEPT = re.compile(r"[\w-]{1,40}:(?:Depreciation|AmortizationOf\w{0,30}Intangible)")
_QUALIFIER = re.compile(r"\(|\b(?:includ|exclu)")
_MAX_CHARGES = 8
_RIGHT_OF_USE = re.compile(
    r"(?:depreciation|amorti[sz]ation).{0,40}(?:right.of.use|\brou\b|lease)|right.of.use.{0,20}deprec"
)
_NET_CONCEPTS = tuple(name for name in FLOW_CONCEPTS["operating_cash_flow"] if not name.endswith("UsedInOperations"))
_PAID = re.compile(r"(?:interest|tax(?:es|ation)?) paid")
_INTEREST_PAID = re.compile(
    r"(?:cash (?:paid|payments?) (?:during the (?:year|period) )?for:? interest|interest paid)"
    r"(?:,? \(?net of .{1,50})?"
)
_LATER_SECTION = re.compile(r"investing|financing activities")
_CASH_BALANCE = re.compile(r"(?:total )?cash\b(?! (?:paid|received|flows?|used|provided)).{0,90}\b(?:beginning|end) of")
_OPERATING_CASH = re.compile(
    r"(?:total |net ){0,2}(?:\(?(?:increase|decrease)\)? ){0,2}(?:in )?cash\b.{0,70}\boperati(?:ng|ons)(?: activities)?"
    r"(?:.{0,6}continuing operations)?$|(?:total|net) .{0,30}operating activities$|(?:net )?operating cash flows?$"
)


def is_read_whole(rows: list[Row]) -> bool:
    """Whether the last row is below the three sections. Under the direct method, depreciation is still to come."""
    return (
        bool(_CASH_BALANCE.match(rows[-1].label))
        and any(_OPERATING_CASH.match(row.label) for row in rows)
        and any(_LATER_SECTION.search(text) for row in rows for text in (row.label, *row.headings))
        and any(_DEPRECIATION.search(row.label) for row in rows)
    )


def ends_with_operating_cash(rows: list[Row]) -> bool:
    """Whether the rows lead through depreciation to a cash flow from operations."""
    return bool(_OPERATING_CASH.match(rows[-1].label)) and any(_DEPRECIATION.search(row.label) for row in rows)


def ends_with_interest_paid(rows: list[Row]) -> bool:
    return _is_interest_paid(rows[-1])


def _is_interest_paid(row: Row) -> bool:
    heading = "".join(row.headings[-1:]).rstrip(":")
    return "interest" in row.label and any(map(_INTEREST_PAID.fullmatch, (row.label, f"{heading} {row.label}")))


def read_cash_flows(table: Table) -> dict[str, Entry]:
    """Empty if the table gives no cash flow from operations."""
    rows = [row for row in table.rows if row.value is not None]
    total = _operating_total(rows)
    if total is None:
        return {}
    tagged = None if rows[total].parts else tagged_result(rows, _NET_CONCEPTS)
    entries = {"operating_cash_flow": tagged or _operating_cash(rows, total)}
    # The direct method leaves depreciation to a reconciliation below.
    if depreciation := read_depreciation(rows[:total]) or read_depreciation(outside_later_sections(rows[total:])):
        entries["depreciation_and_amortization"] = depreciation
    if paid := next(filter(_is_interest_paid, rows), None):
        entries["interest_paid"] = entry(paid)
    return entries | read_cash_uses(table.rows, rows[total])


def operating_rows(table: Table) -> list[Row]:
    """The rows as far as the cash flow from operations, which is the last of them."""
    rows = [row for row in table.rows if row.value is not None]
    total = _operating_total(rows)
    return [] if total is None else rows[: total + 1]


def _operating_total(rows: list[Row]) -> int | None:
    investing = next(
        (i for i, row in enumerate(rows) if i > 1 and any(map(_LATER_SECTION.search, row.headings))),
        len(rows),
    )
    candidates = [
        i
        for i, row in enumerate(rows)
        if _OPERATING_CASH.match(row.label)
        and not re.search(r"discontinued|adjustments|before|investing|financing", row.label)
    ]
    candidates = [i for i, row in enumerate(rows) if row.is_tagged(_NET_CONCEPTS)] or candidates
    total = max((i for i in candidates if i < investing), default=candidates[0] if candidates else None)
    # Under IFRS, interest and tax may be paid out of the "cash generated from operations", above a bare total.
    is_gross = total is not None and any(_PAID.search(row.label) for row in rows[total + 1 : investing - 1])
    if (total is None or is_gross) and investing < len(rows) and rows[investing - 1].is_total:
        return investing - 1
    return total


def _operating_cash(rows: list[Row], total: int) -> Entry:
    row = rows[total]
    return (
        entry(row, "total of the operating activities")
        if row.parts or "provided" in row.label
        else signed(row, "total of the operating activities")
    )


def read_depreciation(rows: list[Row]) -> Entry | None:
    """The charges for fixed and intangible assets, without amortised debt costs, operating leases and the like."""
    charges = [row for row in rows if _is_depreciation(row)]
    # A row with the other sign is income, such as an amortised credit.
    largest = max((row.value or 0 for row in charges), key=abs, default=0)
    charges = [row for row in charges if (row.value or 0) * largest >= 0]
    total = summed([row for row in charges if row.is_total][:1] or charges[:_MAX_CHARGES])
    return Entry(abs(total.value), total.caption) if total else None


def _is_depreciation(row: Row) -> bool:
    is_named = bool(_DEPRECIATION.search(row.label))
    is_tagged = row.is_tagged(DEPRECIATION_ROWS) or any(map(_OWN_CONCEPT.match, row.concepts))
    if not (is_named or is_tagged):
        return False
    subject = _QUALIFIER.split(row.label, maxsplit=1)[0] if row.label.startswith(("deprec", "amorti")) else row.label
    if row.is_ifrs and _RIGHT_OF_USE.match(subject):  # IFRS keeps the cost of leases out of EBITDA.
        return True
    if _MENTION.search(subject) or ("accretion" in subject and (row.value or 0) < 0):
        return False
    if is_named and _FIXED_ASSETS.search(subject):
        return True
    if _NOT_DEPRECIATION.search(subject):
        return False
    if is_tagged:
        return is_named or not row.label.startswith(("impairment", "loss", "gain", "accretion"))
    return not any(":" not in concept and _OTHER_CONCEPT.search(concept) for concept in row.concepts)
