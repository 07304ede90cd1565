"""Compare the credit facts of two texts about one company: what is new, what has worsened and what is over."""

from collections.abc import Iterator
from typing import Literal, NamedTuple

from textrisk._text.facts.credit_fact import CreditFact, rank
from textrisk._text.facts.findings import Findings
from textrisk_lexicons.facts.kinds import KINDS

Movement = Literal["new", "worsened", "ended", "no longer stated"]

_SAME_AMOUNT_WITHIN = 0.05  # One report rounds a sum that another gives in full.
_WORSE_BY = 1.25
_KINDS_WITH_A_LIMIT_AS_AMOUNT = ("credit_cut",)


class FactChange(NamedTuple):
    movement: Movement
    fact: CreditFact
    """The later text's fact. For one that is no longer stated, the earlier text's."""

    @property
    def news(self) -> Literal["good", "bad"] | None:
        """What the change is to a lender. Silence is neither good nor bad."""
        if self.movement == "no longer stated":
            return None
        if self.movement == "ended":
            return "bad" if self.fact.favourable else "good"
        return "good" if self.fact.favourable else "bad"


def compare_facts(earlier: Findings, later: Findings) -> list[FactChange]:
    """The changes, with bad news first, then good news, and the gravest first in each. Minor matters are left out.

    A fact is `ended` only where the later text says so. It is `no longer stated` only where the later text is a whole
    report, so an 8-K or an article can be compared with the last report too.
    """
    changes = [*_new_and_worsened(earlier, later), *_ended(earlier, later)]
    if later.is_whole:
        changes += _no_longer_stated(earlier, later)
    news = [change for change in changes if change.fact.gravity != "minor"]
    return sorted(news, key=lambda change: (("bad", "good", None).index(change.news), rank(change.fact)))


def _new_and_worsened(earlier: Findings, later: Findings) -> Iterator[FactChange]:
    for fact in later.facts:
        known = [other for other in earlier.facts if _is_same_matter(other, fact, earlier.as_of)]
        if not known:
            yield FactChange("new", fact)
        elif all(_has_worsened(other, fact, earlier.as_of) for other in known):
            yield FactChange("worsened", fact)


def _ended(earlier: Findings, later: Findings) -> Iterator[FactChange]:
    """A report repeats old endings, so one counts if the matter stood last time, or if it has ended since."""
    for ending in later.ended:
        stood = any(fact.kind == ending.kind for fact in earlier.facts)
        was_told = any(_is_same_matter(other, ending, earlier.as_of) for other in earlier.ended)
        if _is_after(ending.date, earlier.as_of) or (stood and not was_told):
            yield FactChange("ended", ending)


def _no_longer_stated(earlier: Findings, later: Findings) -> Iterator[FactChange]:
    """Once for each kind. That last year's refinancing or upgrade is not told again means nothing."""
    mentioned = {fact.kind for fact in (*later.facts, *later.ended)}
    for fact in earlier.facts:
        is_past_good_news = fact.favourable and not KINDS[fact.kind].is_one_matter
        if fact.kind not in mentioned and not is_past_good_news:
            mentioned.add(fact.kind)
            yield FactChange("no longer stated", fact)


def _is_same_matter(earlier: CreditFact, later: CreditFact, earlier_as_of: str | None) -> bool:
    """A state is one matter for as long as it lasts. Events are told apart by their dates, or else their sums."""
    if earlier.kind != later.kind:
        return False
    if KINDS[later.kind].is_one_matter or earlier.sentence == later.sentence:
        return True
    if earlier.date and later.date:
        if not (earlier.date.startswith(later.date) or later.date.startswith(earlier.date)):
            # What was expected for one day may happen on another.
            return earlier.status == "expected" and later.status == "happened" and _is_same_amount(earlier, later)
        return True
    if earlier.amount and later.amount:
        return _is_same_amount(earlier, later)
    return not _is_after(later.date, earlier_as_of)


def _is_same_amount(earlier: CreditFact, later: CreditFact) -> bool:
    if not (earlier.amount and later.amount):
        return False
    return abs(later.amount - earlier.amount) <= _SAME_AMOUNT_WITHIN * earlier.amount


def _has_worsened(earlier: CreditFact, later: CreditFact, earlier_as_of: str | None) -> bool:
    if later.favourable:
        return False
    if earlier.status == "expected" and later.status == "happened":
        return True
    is_retold = later.date is not None and earlier_as_of is not None and not _is_after(later.date, earlier_as_of)
    if is_retold and later.gravity != "grave":
        return False  # A past charge does not grow: the later text only quotes another of its sums.
    if earlier.gravity == "minor" and later.gravity != "minor" and later.size is not None:
        return True
    if not (earlier.amount and later.amount) or later.kind in _KINDS_WITH_A_LIMIT_AS_AMOUNT:
        return False
    return later.amount >= _WORSE_BY * earlier.amount


def _is_after(date: str | None, day: str | None) -> bool:
    """Whether all of a year, a month or a day lies after `day`. ISO dates compare rightly as text."""
    return bool(date and day and date > day[: len(date)])
