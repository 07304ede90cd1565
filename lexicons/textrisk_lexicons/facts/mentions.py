"""Read the particulars of a sentence that states a fact: when, how much, and whether it has happened yet."""

from dataclasses import dataclass

from textrisk_lexicons.facts.amounts import Amount, amounts_in, nearest_amount
from textrisk_lexicons.facts.context import Report
from textrisk_lexicons.facts.dates import Date, dates_in
from textrisk_lexicons.facts.grammar import is_future, is_present
from textrisk_lexicons.facts.passages import Sentence
from textrisk_lexicons.facts.patterns import compiled, holds
from textrisk_lexicons.facts.rules import PARAPHRASE, Verdict
from textrisk_lexicons.facts.wording import Form, Kind

_AUXILIARY_REACH = 22
# How far a sum may stand from its words, in a clause and where the fact is only named.
_CLAUSE_REACH = 130
_NOUN_REACH = 45
_EARLIER_PERIOD = r"\b(?:in|during|for) (?:the )?(?:prior|previous|preceding)[- ](?:fiscal )?(?:years?|period)"


@dataclass(frozen=True)
class Mention:
    """One sentence's statement of a fact, or of its end.

    `date` is the date that the sentence gives. `when` is the best guess at the time of the event, which may come from
    the lines before, and is None for a statement in the present tense.
    """

    sentence: Sentence
    offset: int
    date: Date | None
    when: Date | None
    amount: float | None
    marks: frozenset[str]
    is_present: bool
    is_expected: bool
    is_direct: bool
    is_sweeping: bool
    is_routine: bool
    is_history: bool


def read_mention(kind: Kind, sentence: Sentence, verdict: Verdict, report: Report) -> Mention:
    folded = sentence.folded
    wording = verdict.statement or PARAPHRASE
    is_direct = wording.form is Form.CLAUSE
    statement = folded[verdict.start : verdict.end]
    auxiliaries = folded[max(0, verdict.start - _AUXILIARY_REACH) : verdict.start].rpartition(",")[2]
    is_expected = kind.looks_ahead or is_future(auxiliaries + statement[:60])
    dates = dates_in(folded)
    date = _date_of(dates, verdict.start, kind)
    amount = None
    if kind.amount_near and (amounts := amounts_in(folded, report.counts_in_thousands)):
        reach = _CLAUSE_REACH if is_direct else _NOUN_REACH
        amount = nearest_amount(amounts, folded, kind.amount_near, verdict.start, reach)
        if amount and "respectively" in folded:
            amount, date = _latest_of_series(amount, amounts, dates) or (amount, date)
    is_now = is_present(statement) or (is_expected and not holds(r"ed\b", statement[:15]))
    when = None if is_now else date
    if when is None and not is_now and kind.is_dated_by_context and not auxiliaries.endswith(("has ", "have ")):
        when = _date_before(sentence, report)
    is_history = _is_history(when, kind, report) or (date is None and not is_now and holds(_EARLIER_PERIOD, folded))
    return Mention(
        sentence,
        verdict.start,
        date,
        when,
        amount.value if amount and amount.value else None,
        frozenset(compiled(kind.marks).findall(folded)) if kind.marks else frozenset(),
        is_now,
        is_expected,
        is_direct,
        is_direct and (wording.is_sweeping or (is_now and _is_upheld(kind, sentence, report))),
        wording.is_routine,
        is_history and not report.is_all_of(sentence),
    )


def _is_upheld(kind: Kind, sentence: Sentence, report: Report) -> bool:
    return bool(kind.upheld_by) and holds(kind.upheld_by, f"{sentence.folded} {report.follow_on(sentence)}")


def _date_of(dates: list[Date], start: int, kind: Kind) -> Date | None:
    """The latest date before a statement in its sentence, or else the first after it, or else the day it is due."""
    events = [date for date in dates if not date.is_deadline]
    if earlier := [date for date in events if date.offset < start]:
        return max(earlier)
    if not kind.is_dated_by_context:
        return None
    if events:
        # In "2022, 2023 and 2024" the last year is the news.
        return max(date for date in events if date.offset < events[0].offset + 45)
    return next((date for date in dates if kind.looks_ahead or len(date.label) == len("2024-06-15")), None)


def _date_before(sentence: Sentence, report: Report) -> Date | None:
    return max((date for date in dates_in(report.lead_in(sentence)) if not date.is_deadline), default=None)


def _latest_of_series(first: Amount, amounts: list[Amount], dates: list[Date]) -> tuple[Amount, Date] | None:
    """In "$0, $5 million and $2 million in 2024, 2023 and 2022, respectively", the latest sum that is not nil."""
    series = amounts[amounts.index(first) :][: len(dates)]
    if len(series) < len(dates):
        series = amounts[-len(dates) :]
    if len(dates) < 2 or len(series) != len(dates):
        return None
    pairs = [(amount, date) for amount, date in zip(series, dates, strict=True) if amount.value]
    return max(pairs, key=lambda pair: pair[1], default=None)


def _is_history(when: Date | None, kind: Kind, report: Report) -> bool:
    if when is None or report.period_end is None:
        return False
    return when.latest <= report.period_end - kind.months_to_history
