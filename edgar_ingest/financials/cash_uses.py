"""Capital expenditure and dividends, from the investing and financing sections of a cash-flow statement."""

import re
from collections.abc import Callable
from functools import lru_cache

from edgar_ingest.financials.concepts import FLOW_CONCEPTS, terms
from edgar_ingest.financials.entries import Entry, summed
from edgar_ingest.financials.tables import Row

_CAPITAL_CONCEPTS = (
    *terms(*FLOW_CONCEPTS["capital_expenditure"]),
    "PaymentsToAcquireOtherPropertyPlantAndEquipment",
    "PaymentsToAcquireFurnitureAndFixtures",
    "PaymentsToAcquireBuildings",
    "PaymentsToAcquireMiningAssets",
    "PaymentsToAcquireOilAndGasEquipment",
    "PaymentsToDevelopRealEstateAssets",
    "PaymentsForFlightEquipment",
)
_CAPITAL_EXPENDITURE = re.compile(
    r"capital (?:expenditure|spending|addition|improvement|asset|project|investment)|(?:construction|plant|property) "
    r"(?:expenditure|addition)"
)
_FIXED_ASSETS = re.compile(
    r"\b(?:property|properties|plant|equipment|fixed assets?|premises|furniture|machinery|leasehold|buildings?|land"
    r"|software|website|construction|improvements|vessels?|aircraft|rigs?|vehicles|facilities|pp&e|tangible assets"
    r"|long.lived assets|exploration|drilling|(?:mine|oil and (?:natural )?gas|real estate) development)\b"
    r"|(?:additions to|(?:re)?development of) (?:[a-z]{1,12} )?real estate|\bredevelopment"
)
_NOT_CAPITAL = re.compile(
    r"proceeds|\bsales?\b|\bsold\b|dispos|retirement|insurance|reimburs|refund|grant|recover|contribution|\bloans?\b"
    r"|\bnotes?\b|restricted|escrow|business(?:es)?\b|subsidiar|net of cash|leased vehicles|intellectual|accru|payable"
    r"|allowance for|discontinued|securities|joint venture|affiliate|held for sale|customer financ"
)
# What else an investing outflow may be for. Any other caption could hide capital expenditure.
_OTHER_INVESTMENT = re.compile(
    r"securit|\bloans?\b|\bnotes?\b|advance|business|subsidiar|compan(?:y|ies)|venture|affiliate|partnership|trust"
    r"|deposit|escrow|restricted|intangible|patent|licen[sc]e|trademark|intellectual|in.process|net of cash|receivable"
    r"|investments\b|^investment in|^acquisitions?$|(?:purchase|acquisition)s? of .{0,40}(?:properties|real estate)"
    r"|stock|shares|certificate|merger|related part|discontinued|derivative|digital|crypto"
)
_SIDE_NOTE = re.compile(r"\(|,? (?:net\b|includ|exclu|less\b)")
_ACQUISITION = re.compile(r"(?:acquisitions?|purchases?) of .{0,40}(?:properties|real estate)|property acquisitions?")
_DIVIDEND_CONCEPTS = terms(*FLOW_CONCEPTS["dividends"])
_DIVIDEND = re.compile(r"\bdividends?\b|\bdistributions?\b")
_NOT_DIVIDEND = re.compile(
    r"controlling|minority|received|proceeds|reinvest|issu(?:ed|ance)|\bfrom\b|tax (?:benefit|withh)|payable|accrued"
    r"|declared (?:but|and) (?:not|un)|contribution|\b(?:of|by) subsidiar|spin|redeemable interest|trust preferred"
)
_SECTION = re.compile(
    r"\b(invest(?:ing|ment)|financ(?:ing|ial)|operating) (?:activit|cash|transactions)|^(invest|financ)ing"
)
_SECTION_TOTAL = re.compile(r"(?:total |net )?(?:net )?(?:cash|\(?increase|\(?decrease|used|provided|flows?)|total\b")
_AFTER_SECTIONS = re.compile(r"supplement|non-?cash|reconciliation")
_CHANGE_IN_CASH = re.compile(r"(?:net |\(?(?:in|de)crease|change).{0,40}\bin cash\b")
# Where no section sets them apart, these rows may name a fixed asset without being a purchase of one.
_NOT_PURCHASE = re.compile(
    r"repay|principal|financ|lease[sd]?\b|debt|borrow|obligation|mortgage|depreciation|amorti|gain|loss"
)


def read_cash_uses(rows: list[Row], operating_total: Row) -> dict[str, Entry]:
    """A section that was read whole, and whose outflows are all for other things, shows that nothing was spent."""
    sections = _sections(rows)
    entries = {}
    for item, name, is_member in (
        ("capital_expenditure", "investing", _is_capital_expenditure),
        ("dividends", "financing", _is_dividend),
    ):
        section = sections.get(name, [])
        outflows = _outflows(section or _unheaded(rows, operating_total), is_member)
        if not outflows and item == "dividends" and operating_total.is_ifrs:  # They may be an operating flow.
            outflows = [row for row in _outflows(sections.get("operating", []), is_member) if "paid" in row.label]
        if total := summed(outflows):
            entries[item] = Entry(total.value, total.caption)
        elif name == "investing" and any(map(_may_hide_capital_expenditure, section[:-1])):
            continue
        elif _is_whole(section) or (name == "investing" and not section and _is_whole(sections.get("financing", []))):
            entries[item] = Entry(0.0, f"none among the {name} activities")
    return entries


def outside_later_sections(rows: list[Row]) -> list[Row]:
    """The rows that are neither investing nor financing, where "amortisation" would be a repayment."""
    sections = _sections(rows)
    later = {id(row) for name in ("investing", "financing") for row in sections.get(name, [])}
    return [row for row in rows if id(row) not in later]


def _unheaded(rows: list[Row], operating_total: Row) -> list[Row]:
    """The later flows of a statement that is too short to have sections. None follows the change in cash."""
    start = next(index for index, row in enumerate(rows) if row is operating_total) + 1
    flows = []
    for row in rows[start:]:
        is_headed = any(_section_of(text) or _AFTER_SECTIONS.match(text) for text in row.headings)
        if is_headed or _CHANGE_IN_CASH.match(row.label):
            break
        if not _NOT_PURCHASE.search(row.label):
            flows.append(row)
    return flows


def _sections(rows: list[Row]) -> dict[str, list[Row]]:
    """The rows of each section, with its total. Where headings are missing, the totals part the sections."""
    sections: dict[str, list[Row]] = {}
    name = None
    open_rows: list[Row] = []
    for row in rows:
        for heading in row.headings:
            is_after = bool(_AFTER_SECTIONS.match(heading)) and "financing" in (name, *sections)
            opened = "after" if is_after else _section_of(heading)
            if opened and opened != name:
                if name:
                    sections.setdefault(name, open_rows)
                name, open_rows = opened, []
        open_rows.append(row)
        if (closed := _section_of(row.label)) and _is_section_total(row):
            sections.setdefault(closed, open_rows)
            name, open_rows = None, []
    if name:
        sections.setdefault(name, open_rows)
    return sections


@lru_cache(maxsize=256)  # Each period of a statement asks again.
def _section_of(text: str) -> str | None:
    match = _SECTION.search(text)
    if not match or len(text) > 130 or text.startswith(("adjustment", "other", "changes in")):
        return None
    return {"inv": "investing", "fin": "financing", "ope": "operating"}[(match[1] or match[2])[:3]]


def _is_section_total(row: Row) -> bool:
    return bool(_SECTION_TOTAL.match(row.label)) or any("ProvidedByUsedIn" in concept for concept in row.concepts)


def _is_whole(section: list[Row]) -> bool:
    """Whether the section's rows add up to its total, so that none was lost."""
    if not section or section[-1].value is None:
        return False
    *rows, total = section
    parts = sum(row.value or 0 for row in rows if not row.parts)
    return (total.is_total or _is_section_total(total)) and abs(parts - (total.value or 0)) <= 2


def _outflows(section: list[Row], is_member: Callable[[Row, str], bool]) -> list[Row]:
    """The rows of one kind, as positive amounts. A caption may be no more than a name under a heading."""
    is_signed = any((row.value or 0) < 0 for row in section)
    members = []
    heading = ""
    for row in section:
        if row.headings:
            heading = row.headings[-1] if row.headings[-1].endswith(":") else ""
        if row.is_total or (_section_of(row.label) and _is_section_total(row)):
            heading = ""
        elif row.value and (row.value < 0 or not is_signed) and is_member(row, heading):
            members.append(Row(row.label, row.printed, row.cells, value=abs(row.value)))
        if row.label == "other":  # It closes the list under a heading.
            heading = ""
    return members


def _is_capital_expenditure(row: Row, heading: str) -> bool:
    """Fixed assets and software. Businesses, purchased intangibles and whole properties are acquisitions."""
    subject = _SIDE_NOTE.split(row.label, maxsplit=1)[0] or row.label
    if _CAPITAL_EXPENDITURE.search(subject):
        return not re.search(r"accru|payable|discontinued", subject)
    is_named = bool(_FIXED_ASSETS.search(subject))
    if row.is_tagged(_CAPITAL_CONCEPTS):
        return is_named or not re.search(r"intangible|business|patent|licen[sc]e|intellectual|acquisitions", subject)
    if _NOT_CAPITAL.search(subject) or (_ACQUISITION.match(subject) and "equipment" not in subject):
        return False
    return is_named or bool(_CAPITAL_EXPENDITURE.search(heading) and not row.concepts)


def _may_hide_capital_expenditure(row: Row) -> bool:
    if (row.value or 0) >= 0 or row.parts:
        return False
    is_named = any(_OTHER_INVESTMENT.search(text) for text in (row.label, *row.headings[-1:]))
    return not is_named or "development of" in row.label


def _is_dividend(row: Row, heading: str) -> bool:
    """Cash paid to the company's own common and preferred holders."""
    subject = _SIDE_NOTE.split(row.label, maxsplit=1)[0] or row.label
    is_joint = bool(re.search(r"(?:stock|share|unit) ?holders (?:and|&)", subject))
    if _NOT_DIVIDEND.search(subject) and not is_joint:
        return False
    if any("MinorityInterest" in concept or "Noncontrolling" in concept for concept in row.concepts):
        return False
    is_headed = bool(_DIVIDEND.search(heading)) and bool(re.search(r"common|preferred|class [a-z]\b|holders", subject))
    return bool(_DIVIDEND.search(subject)) or row.is_tagged(_DIVIDEND_CONCEPTS) or is_headed
