"""What credit facts add to the log-odds of default: by gravity, size and age, and each trouble counted about once."""

import datetime
import math
from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import NamedTuple, Protocol

from textrisk_models.arrays import rise

_DAYS_A_YEAR = 365.25
_SHARE_IF_EXPECTED = 0.8
_SHARE_FOR_EACH_FURTHER_FACT = 0.5


class CreditFact(NamedTuple):
    """One matter that a company states about itself."""

    kind: str
    status: str = "happened"
    """`happened`, `expected`, or `ended`, which counts for nothing."""
    age: float = 0.0
    """The years from the event to the day for which the PD is wanted."""
    amount: float | None = None
    """In the currency of the accounts."""
    revenue_share: float | None = None
    sentence: str = ""
    report_age: float = 0.0
    """The years from the report to that day. A state, such as a going-concern doubt, is as old as its report."""


class StatedFact(Protocol):
    """A fact as a reader of text gives it."""

    @property
    def kind(self) -> str: ...
    @property
    def status(self) -> str: ...
    @property
    def date(self) -> str | None: ...
    @property
    def amount(self) -> float | None: ...
    @property
    def revenue_share(self) -> float | None: ...
    @property
    def sentence(self) -> str: ...


def dated_facts(
    facts: Iterable[StatedFact], filed: datetime.date | None = None, as_of: datetime.date | None = None
) -> tuple[CreditFact, ...]:
    """Give each fact its age on `as_of`, which is by default the day of the report. With neither day, all are new."""
    day = as_of or filed
    report_age = _years(filed, day)
    return tuple(
        CreditFact(
            fact.kind,
            fact.status,
            max(_years(_last_day(fact.date), day), report_age),
            fact.amount,
            fact.revenue_share,
            fact.sentence,
            report_age,
        )
        for fact in facts
    )


def _last_day(date: str | None) -> datetime.date | None:
    """About the last day that `2024`, `2024-06` or `2024-06-15` can mean, so that a vague date never ages a fact."""
    if not date:
        return None
    ending = "0000-12-28"[len(date) :]
    try:
        return datetime.date.fromisoformat(date + ending)
    except ValueError:
        return None


def _years(start: datetime.date | None, end: datetime.date | None) -> float:
    if start is None or end is None:
        return 0.0
    return max(end.toordinal() - start.toordinal(), 0) / _DAYS_A_YEAR


class Sizing(NamedTuple):
    """How a fact's weight grows with its size, from `least` of it at `slight` to all of it at `material`."""

    measure: str
    """`assets` for the amount as a share of total assets, or `revenue` for the share of revenue."""
    slight: float
    material: float
    least: float
    unknown: float
    """The share of the weight where the size is not known."""


@dataclass(frozen=True)
class FactWeight:
    label: str
    trouble: str
    """The kinds of one trouble are mostly symptoms of each other."""
    log_odds: float
    """What a new, material fact of this kind adds. Negative for good news."""
    half_life: float
    """In years."""
    is_state: bool = False
    sizing: Sizing | None = None

    def share(self, fact: CreditFact, total_assets: float) -> float:
        """The share of the weight that a fact earns by its status, age and size."""
        if fact.status == "ended":
            return 0.0
        certainty = _SHARE_IF_EXPECTED if fact.status == "expected" and not self.is_state else 1.0
        age = fact.report_age if self.is_state else fact.age
        freshness = math.pow(0.5, age / self.half_life) if age > 0 else 1.0
        return certainty * freshness * self.size_share(fact, total_assets)

    def size_share(self, fact: CreditFact, total_assets: float) -> float:
        if self.sizing is None:
            return 1.0
        if self.sizing.measure == "revenue":
            size = fact.revenue_share or math.nan
        else:
            size = (fact.amount or math.nan) / total_assets if total_assets > 0 else math.nan
        if math.isnan(size):
            return self.sizing.unknown
        return max(rise(size, self.sizing.slight, self.sizing.material), self.sizing.least)


class FactEffect(NamedTuple):
    fact: CreditFact
    label: str
    log_odds: float
    share: float
    """The share of its kind's full weight that `log_odds` is."""
    own_share: float
    """The share that it earns by its status, age and size, before any overlap with other facts."""


@dataclass(frozen=True)
class FactModel:
    weights: Mapping[str, FactWeight]

    def effects(self, facts: Iterable[CreditFact], total_assets: float = math.nan) -> list[FactEffect]:
        """The facts that count, largest first. `total_assets` is in the currency of their amounts.

        Only the weightiest fact of a kind counts. Within one trouble the weightiest kind counts in full, the next by
        half, the next by a quarter, and so on. A kind that the model does not know counts for nothing.
        """
        by_trouble = defaultdict(list)
        for kind, (share, fact) in self._weightiest_of_each_kind(facts, total_assets).items():
            weight = self.weights[kind]
            by_trouble[weight.trouble].append(FactEffect(fact, weight.label, share * weight.log_odds, share, share))
        effects = []
        for alone in by_trouble.values():
            for place, effect in enumerate(sorted(alone, key=_largest_first)):
                overlap = _SHARE_FOR_EACH_FURTHER_FACT**place
                effects.append(effect._replace(log_odds=overlap * effect.log_odds, share=overlap * effect.share))
        return sorted(effects, key=_largest_first)

    def _weightiest_of_each_kind(
        self, facts: Iterable[CreditFact], total_assets: float
    ) -> dict[str, tuple[float, CreditFact]]:
        weightiest: dict[str, tuple[float, CreditFact]] = {}
        for fact in facts:
            if fact.kind not in self.weights:
                continue
            share = self.weights[fact.kind].share(fact, total_assets)
            share_to_beat, _ = weightiest.get(fact.kind, (0.0, fact))
            if share > share_to_beat:
                weightiest[fact.kind] = share, fact
        return weightiest


def _largest_first(effect: FactEffect) -> tuple[float, str]:
    return -abs(effect.log_odds), effect.fact.kind
