"""Credit facts put into words, for the terminal and the pages."""

import calendar
from collections import Counter
from collections.abc import Iterable
from typing import NamedTuple

from textrisk._outputs.formats import short_amount
from textrisk._text.facts.credit_fact import CreditFact
from textrisk._text.facts.findings import Findings

_LEADING_OF_A_KIND = 2


class FactGroups(NamedTuple):
    """A text's facts in the groups in which they are shown."""

    adverse: tuple[CreditFact, ...]
    """The grave ones come first."""
    favourable: tuple[CreditFact, ...]
    ended: tuple[CreditFact, ...]
    smaller: tuple[CreditFact, ...]
    """The minor matters, and those that follow the largest few of their kind."""
    note: str
    """That nothing adverse was found, or that only a part was read. It may be empty."""


def grouped(findings: Findings) -> FactGroups:
    leading, smaller = _leading_and_smaller(findings.facts)
    ended, smaller_ended = _leading_and_smaller(findings.ended)
    return FactGroups(
        adverse=tuple(fact for fact in leading if not fact.favourable),
        favourable=tuple(fact for fact in leading if fact.favourable),
        ended=tuple(ended),
        smaller=(*smaller, *smaller_ended),
        note=_note(findings),
    )


def particulars(fact: CreditFact) -> str:
    """A fact's status, date, amount, size and place, as far as they are known."""
    parts = []
    if fact.status != "happened":
        parts.append(fact.status)
    if fact.date:
        parts.append(date_in_words(fact.date))
    if fact.amount is not None:
        parts.append(f"${short_amount(fact.amount)}")
    if fact.size is not None and fact.size_of:
        parts.append(f"{_percent(fact.size)} of {fact.size_of.replace('_', ' ')}")
    if fact.place:
        parts.append(fact.place)
    return " · ".join(parts)


def date_in_words(date: str) -> str:
    """A date that is as exact as it was given.

    >>> date_in_words("2024-06-05"), date_in_words("2024-06"), date_in_words("2024")
    ('5 June 2024', 'June 2024', '2024')
    """
    year, month, day = [*date.split("-"), "", ""][:3]
    return f"{day.lstrip('0')} {calendar.month_name[int(month or 0)]} {year}".strip()


def _percent(size: float) -> str:
    if size < 0.001:
        return "under 0.1%"
    return f"{size:.1%}" if size < 0.1 else f"{size:,.0%}"


def _leading_and_smaller(facts: Iterable[CreditFact]) -> tuple[list[CreditFact], list[CreditFact]]:
    leading = []
    smaller = []
    counts: Counter[str] = Counter()
    for fact in facts:
        counts[fact.kind] += 1
        is_crowded_out = counts[fact.kind] > _LEADING_OF_A_KIND and fact.gravity != "grave"
        if fact.gravity == "minor" or is_crowded_out:
            smaller.append(fact)
        else:
            leading.append(fact)
    return leading, smaller


def _note(findings: Findings) -> str:
    if not findings.is_whole:
        return f"What was read is {findings.text_read}. A fact that is not listed may be stated elsewhere."
    adverse = [fact for fact in findings.facts if not fact.favourable]
    if not adverse:
        return "Adverse facts: None found. The whole report was read."
    if all(fact.gravity == "minor" for fact in adverse):
        return "The whole report was read, and only minor adverse matters were found."
    return ""
