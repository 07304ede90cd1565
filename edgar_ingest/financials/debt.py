"""Which liabilities on a balance sheet are borrowings and finance leases."""

import re
from dataclasses import replace
from enum import Enum, auto

from edgar_ingest.financials.entries import Entry, deducted, summed
from edgar_ingest.financials.tables import Row, without_notes

_DEBT = re.compile(
    r"\bdebts?\b|borrow(?:ing|ed)|\b(?:notes?|loans?|bonds?|mortgages?)\b|debentures?|commercial paper|revolv"
    r"|lines?[ -]of[ -]credit|credit (?:facilit|line|agreement)|(?:capital(?:ized)?|financ(?:e|ing))[ -]leases?"
    r"|current (?:maturities|installments)|indebtedness|home loan bank|fhlb|federal funds|agreements to repurchase"
    r"|financ(?:e|ing) (?:obligation|liabilit|payable)|(?:equipment|premium|insurance|term|vehicle) financing"
    r"|floor ?plan|securiti[sz]ation (?:facilit|program)|warehouse (?:line|facilit)|(?:abl|term|bank|loan) facilit"
    r"|promissory|merchant cash advance|paycheck protection|\b(?:ppp|eidl)\b|^securities due within"
    r"|repurchase (?:facilit|agreements)"
)
# Old statements call debt "long-term obligations"; newer ones mean sundry liabilities by it.
_OBLIGATIONS = re.compile(r"(?<!other )long.term obligations")
_NEVER_DEBT = re.compile(
    r"(?:accrued|interest(?!.bearing)|accounts payable(?!.{0,5}notes)|deferred|allowance|guarantee|unearned|dividends?"
    r"|(?:income )?tax(?:es)?(?!.exempt)|pensions?|other (?:current |long.term |non-?current )?liabilities)\b"
    r"|(?:(?! and | & ).){0,80}(?:derivative|warrant|conversion (?:feature|option)|operating (?:lease|right)(?!s? and)"
    r"|(?<!into )(?<!into common )stock\b(?! ?holder)|esop (?:shares|comp)|accrued interest|interest payable"
    r"|loan (?:loss|commitment))|(?:notes?|loans?) receivable"
)
_QUALIFIER = re.compile(r"\(|,? (?:net of|less|including|includes|inclusive|excluding|with|plus|secured by)\b|, net\b")
_OTHER_LIABILITY = re.compile(
    r"payable|accru|liabilit|deferred|tax|pension|retire|benefit|compensation|deposit|reserve|minority|controlling"
    r"|commitment|contingen|revenue|income|lease|rent|equity|capital|dividend|provision|advance|due to|credits|billings"
    r"|obligation|salar|payroll|wages|redeemable|preferred|overdraft|expenses|customer|warrant"
)
# These may be loans in all but name, or may be trade balances.
_MAY_BE_LOAN = re.compile(
    r"(?:amounts? )?due to (?:an? |the )?(?:related|affiliate|officer|director|stockholder|shareholder|parent)"
    r"|advances? (?:from|-|payable)(?! customer)|(?:related.party|officer|director|stockholder|shareholder)s? advances?"
    r"|(?:other )?(?:non-?current |current |long.term |short.term )?(?:other )?financial liabilit"
)
# These usually hold debt, whatever their size.
_HOLDS_LOANS = re.compile(
    r"(?:total )?(?:pre-?petition )?liabilities subject to (?:compromise|settlement)"
    r"|(?:non-?current |current |long.term |short.term )?financial liabilities(?:$|,| at amorti)|creditors.{0,30}due"
    r"|.{0,60}(?:future (?:royalt|revenue)|royalty (?:agreement|financ|moneti|interest liab))"
)
_IFRS_DEBT = re.compile(
    r"overdraft|interest.bearing|subordinated liab|^(?:financing|bank|credit institutions)$|to (?:banks|credit inst)"
)
_UNQUALIFIED_LEASE = re.compile(r"(?!.*(?:financ|capital|operating)).*(?:lease|right.(?:of|to).use)")
_MATERIAL_SHARE = 0.2  # Of the liabilities.
_SUNDRY = re.compile(r"\bother\b|^accrued (?:expenses|liabilities)|financial liabilities")
_DEDUCTION = re.compile(
    r"\(?less\b|(?:net )?unamorti[sz]ed|(?:debt |note )?(?:discount|issuance costs)|deferred (?:financing"
    r"|loan) (?:cost|fee)"
)
_DEBT_CONCEPT = re.compile(
    r"Debt(?!or)|Borrowing|NotesPayable|Notes(?:Non)?[cC]urrent|LoansPayable|LongTerm(?:Notes|Loans)|LinesOfCredit"
    r"|LineOfCredit|CommercialPaper|FinanceLeaseLiabilit|CapitalLeaseObligation|SeniorNotes|BankLoans|LoansFromBank"
    r"|FederalHomeLoanBank|BridgeLoan|ConstructionLoan|Debenture|FederalFundsPurchased|AgreementsToRepurchase"
    r"|SaleLeaseback\w{0,20}Financ|Loans?(?![a-z]|Loss)|ConvertibleNote|NotePayable|CreditFacility|Financ(?:ing"
    r"|e)Obligation|BondsIssued"
)
# A row that joins operating and finance leases is nearly all operating leases, so it is not debt either.
_OTHER_CONCEPT = re.compile(
    r"Interest(?!Bearing)|Derivative|Warrant|Receivable|Operating(?:[aA]nd\w{1,9})?Lease|OtherThanLong"
)
_DEDUCTION_CONCEPT = re.compile(r"Unamortized|DeferredFinanceCosts")
_SHORT_TERM = re.compile(
    r"short.term|commercial paper|^current|within one year|federal funds|to repurchase|(?<!of)(?<!less)[,-] current"
)
_SHORT_TERM_CONCEPT = re.compile(r"Current$|^Short[tT]erm|CommercialPaper$")


class _Kind(Enum):
    DEBT = auto()
    DEDUCTION = auto()
    """A discount, or a current portion, that is taken off the row above."""
    OTHER = auto()
    """Named as a liability of another kind."""
    UNNAMED = auto()
    """Named only for a segment or a lender, so that its heading or its subtotal must tell."""


def read_debt(rows: list[Row]) -> Entry | None:
    """Add up the borrowings among these liabilities, each once, however they are grouped and subtotalled."""
    debts: dict[int, Row] = {}
    is_under_heading = False
    for index, row in enumerate(rows):
        if row.headings:
            is_under_heading = _is_debt_heading(row.headings[-1])
        kind = _kind(row)
        if row.is_total:
            _add_subtotal(rows, index, debts, is_of_debt=kind is _Kind.DEBT or (is_under_heading and not row.label))
            is_under_heading = False
        elif kind is _Kind.DEDUCTION:
            if any(place in debts for place in (index - 1, index - 2 if rows[index - 1].is_total else index)):
                debts[index] = deducted(row)
        elif kind is _Kind.DEBT or (kind is _Kind.UNNAMED and is_under_heading and row.label != "other"):
            debts[index] = row
        else:
            is_under_heading = False
    return summed([debts[index] for index in sorted(debts)])


def room_for_debt(rows: list[Row]) -> float:
    """The largest of these liabilities that could hold a debt which only a note names."""
    return max((abs(row.value or 0) for row in rows if not row.is_total and _SUNDRY.search(row.label)), default=0.0)


def doubtful_rows(rows: list[Row], liabilities: float) -> list[Row]:
    """The liabilities that were not counted as debt, though their tag or their caption suggests a loan."""
    suspects = (row for row in rows if row.value and not row.is_total and _may_be_loan(row, liabilities))
    return [row for row in suspects if _kind(row) in (_Kind.OTHER, _Kind.UNNAMED)]


def _may_be_loan(row: Row, liabilities: float) -> bool:
    if _HOLDS_LOANS.match(row.label):
        return True
    if not (row.tags or row.is_ifrs):
        return False
    is_large = (row.value or 0) > _MATERIAL_SHARE * liabilities
    return _has_debt_tag(row) or (is_large and bool(_MAY_BE_LOAN.match(row.label)))


def with_lease_tags_checked(rows: list[Row]) -> list[Row]:
    """A sheet that names no kind of lease has only one. If a tag calls it operating, a finance tag on it is a slip."""
    leases = [row for row in rows if any("Lease" in concept for concept in row.concepts)]
    is_operating = any(concept.startswith("OperatingLease") for row in leases for concept in row.concepts)
    if not is_operating or not all(_UNQUALIFIED_LEASE.match(row.label) for row in leases):
        return rows
    return [
        replace(row, concepts=[concept.replace("FinanceLease", "OperatingLease") for concept in row.concepts])
        for row in rows
    ]


def is_debt(row: Row) -> bool:
    return _kind(row) is _Kind.DEBT


def is_short_term(row: Row) -> bool:
    """For a balance sheet that has no section of current liabilities."""
    return bool(_SHORT_TERM.search(row.label)) or any(map(_SHORT_TERM_CONCEPT.search, row.concepts))


def _add_subtotal(rows: list[Row], index: int, debts: dict[int, Row], *, is_of_debt: bool) -> None:
    """A subtotal of debt stands for its rows, unless one of them is a liability of another kind."""
    if not is_of_debt:
        return
    row = rows[index]
    first = max(0, index - row.parts)
    if not row.parts:  # Its rows could not be added up, so it stands for the debts straight above it.
        if "liabilities" in row.label:
            return
        while first - 1 in debts:
            first -= 1
    parts = {place: _kind(rows[place]) for place in range(first, index) if not rows[place].is_total}
    if any(kind is _Kind.OTHER and rows[place].value for place, kind in parts.items()):
        debts.update({place: rows[place] for place, kind in parts.items() if kind is _Kind.UNNAMED})
    elif row.value is not None:
        for place in range(first, index):
            debts.pop(place, None)
        debts[index] = row


def _is_debt_heading(heading: str) -> bool:
    text = without_notes(heading)
    names_debt = _DEBT.search(text) or _OBLIGATIONS.search(text)
    return bool(names_debt) and len(text) < 90 and not re.search(r"liabilities|commitments|^see |accompanying", text)


def _has_debt_tag(row: Row) -> bool:
    names = (concept.rpartition(":")[2] for concept in row.concepts)
    return any(_DEBT_CONCEPT.search(name) and not _OTHER_CONCEPT.search(name) for name in names)


def _kind(row: Row) -> _Kind:
    """A plain caption decides, because small filers choose their tags loosely. Otherwise the tag does."""
    subject = _QUALIFIER.split(row.label, maxsplit=1)[0]
    names = [concept.rpartition(":")[2] for concept in row.concepts]
    if _DEDUCTION.match(row.label) or (any(map(_DEDUCTION_CONCEPT.search, names)) and (row.value or 0) < 0):
        return _Kind.DEDUCTION
    if _NEVER_DEBT.match(subject):
        # "Other liabilities and finance leases" names both kinds, so that its tag must tell.
        is_joint = subject.startswith("other") and _DEBT.search(subject) and _has_debt_tag(row)
        return _Kind.DEBT if is_joint else _Kind.OTHER
    if row.is_ifrs and _IFRS_DEBT.search(subject) and not subject.startswith("non-interest"):
        return _Kind.DEBT
    is_operating_lease = any(name.startswith("OperatingLease") for name in names)
    if _DEBT.search(subject) and not (is_operating_lease and "lease" in subject and "financ" not in subject):
        return _Kind.DEBT
    if _has_debt_tag(row):
        return _Kind.DEBT
    if any(":" not in concept for concept in row.concepts):
        return _Kind.OTHER
    if (_DEBT.search(row.label) and not _OTHER_LIABILITY.search(subject)) or _OBLIGATIONS.search(subject):
        return _Kind.DEBT
    return _Kind.OTHER if _OTHER_LIABILITY.search(subject) else _Kind.UNNAMED
