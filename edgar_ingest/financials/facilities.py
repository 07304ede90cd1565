"""What is left to draw on the committed credit facilities at the date of the balance sheet."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

from edgar_ingest.financials.concepts import UNDRAWN
from edgar_ingest.financials.facility_texts import (
    LARGEST_SHARE,
    SMALLEST_SHARE,
    FacilityText,
    Statement,
    read_facility_text,
)
from edgar_ingest.financials.figures import Figure, Reading, agree
from edgar_ingest.financials.from_xbrl import PeriodFacts, with_prefix
from edgar_ingest.financials.notes import Notes

_LIMIT = "LineOfCreditFacilityMaximumBorrowingCapacity"
_DRAWN = "LineOfCredit"
_ROUNDING = 0.03  # Prose rounds to two digits.
_SIDE_LINE = 0.15  # Of an unused main facility. A smaller amount is that of another line.
_MAX_TERM = 5 * 366  # Days.
_MAY_BE_PART = "; it may be only one of several facilities"
_AMENDED = re.compile(r"Amended(?:AndRestated)?")
_SIDE_LINES = re.compile(r"Overdraft|Foreign")
_NOT_COMMITTED = re.compile(
    r"Letters?OfCredit|Swing|Standby|CommercialPaper|Surety|Uncommitted|Accordion|Bridge|(?<!Short)(?<!Long)Term(?:Loan"
    r"|[A-Z]\d?Loan)|Sub[lL]imit|Maximum(?!Borrow)|Minimum|Subsequent|Forecast|FloorPlan|Guarantee|ForeignExchange"
)


def read_undrawn(notes: Notes, reading: Reading) -> Figure | None:
    """The largest amount stated for the date, which is the total if there is one; else an unused facility's limit."""
    total_assets = reading.value("total_assets")
    if not total_assets or reading.industry == "bank":  # A bank's unused lines are those that it has granted.
        return None
    # A foreign filer's "$" may be any of several.
    text = read_facility_text(notes, total_assets) if reading.currency == "USD" else FacilityText()
    tagged = [statement for name in UNDRAWN for statement in _tagged(notes.facts, name, text)]
    candidates = [
        statement
        for statement in (*tagged, *text.undrawn)
        if statement.value == 0 or SMALLEST_SHARE * total_assets < statement.value < LARGEST_SHARE * total_assets
    ]
    largest = max((statement.value for statement in candidates), default=0)
    best = next((statement for statement in candidates if agree(statement.value, largest, _ROUNDING)), None)
    derived = _from_limit(notes.facts, text, is_on_face=_is_on_face(reading))
    if derived and derived.value < LARGEST_SHARE * total_assets and largest < _SIDE_LINE * derived.value:
        best = best if best and not best.value else derived
    if not best and len({statement.value for statement in text.undated}) == 1:
        best = text.undated[0]._replace(source=f"undated {text.undated[0].source}")
    if not best:
        return None
    is_total = best.is_total and best.value >= _SIDE_LINE * max(text.limits, default=0)
    return Figure(best.value, best.source if is_total else best.source + _MAY_BE_PART)


def _tagged(facts: PeriodFacts | None, name: str, text: FacilityText) -> Iterator[Statement]:
    """The whole company's amount, and the sum of the facilities that each set of axes tells apart."""
    if not facts:
        return
    if (whole := facts.first((name,))) and whole.value not in text.not_committed:
        yield Statement(whole.value, whole.source, is_total=True)
    by_axes: dict[tuple[str, ...], dict[str, float]] = defaultdict(dict)
    for fact, members in facts.parts(name):
        label = ", ".join(sorted(members.values()))
        is_named = "Revolv" in label
        if not _NOT_COMMITTED.search(label) and (is_named or fact.value not in text.not_committed):
            by_axes[tuple(sorted(members))].setdefault(_AMENDED.sub("", label), fact.value)
    for parts in by_axes.values():
        if name != _DRAWN and all(map(_SIDE_LINES.search, parts)):  # Alone, they would pass for the main facility.
            continue
        # One facility may be tagged under two names, and a total beside its parts.
        labels = {value: label for label, value in parts.items()}
        if agree(2 * max(labels), sum(parts.values())):
            labels = {max(labels): labels[max(labels)]}
        yield Statement(sum(labels), f"{facts.report.kind} {with_prefix(name)}, {' + '.join(labels.values())}")


def _is_on_face(reading: Reading) -> bool:
    """Whether the balance sheet has a row for what is drawn."""
    debts = (reading.figures[item] for item in ("short_term_debt", "long_term_debt") if reading.value(item))
    return any(re.search("credit|revolv", debt.source.lower()) for debt in debts)


def _from_limit(facts: PeriodFacts | None, text: FacilityText, *, is_on_face: bool) -> Statement | None:
    """The limit less what is drawn. Where a borrowing base caps it, only the company can say what is left."""
    drawn = {statement.value for statement in _tagged(facts, _DRAWN, FacilityText())} or text.drawn
    if text.has_borrowing_base or not (drawn or text.is_nothing_drawn):
        return None
    if not (limit := _limit(facts, text)):
        return None
    amount = max(drawn, default=0.0)
    if is_on_face and not amount:
        return None
    # A tagged limit may include an option to enlarge the facility, or be that of a lesser one.
    if amount and (len(drawn - {0}) > 1 or text.is_nothing_drawn or limit.value != max(text.limits, default=0)):
        return None
    used = f"less {amount:,.0f} drawn" if amount else "with nothing drawn"
    letters = text.letters_of_credit
    net = f"less letters of credit of {letters:,.0f}" if letters else "before any letters of credit"
    value = limit.value - amount - letters
    source = f"derived: a limit of {limit.value:,.0f} ({limit.source}), {used}, {net}"
    return Statement(value, source) if value > 0 else None


def _limit(facts: PeriodFacts | None, text: FacilityText) -> Statement | None:
    """The limit as last tagged, which may be on the day of signing; else the only one that the text gives.

    Where some facility has ended, only a limit that is tagged at the date of the balance sheet is sure to stand.
    """
    if facts:
        concept = with_prefix(_LIMIT)
        periods = {fact.period for fact in (*facts.report.amounts(concept), *facts.report.parts(concept))}
        for period in sorted(periods, key=lambda period: period.end, reverse=True):
            if 0 <= (facts.period.end - period.end).days <= _MAX_TERM:
                limits = _tagged(replace(facts, period=period), _LIMIT, text)
                limit = max(limits, key=lambda statement: statement.value, default=None)
                if not limit or not limit.value or limit.value in text.enlarged - text.limits:
                    continue
                if period == facts.period or (limit.value in text.mentioned and not text.is_ended):
                    return limit
    return Statement(max(text.limits), "text") if len(text.limits) == 1 and not text.is_ended else None
