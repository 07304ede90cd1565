"""One credit fact, with its size against the company and its gravity."""

from collections.abc import Iterable, Mapping
from typing import Any, Literal, NamedTuple

from textrisk_lexicons import FACT_KINDS, FAVOURABLE_KINDS, GRAVE_KINDS, Disclosure, Fact

Gravity = Literal["grave", "adverse", "favourable", "minor"]

FACT_FIELDS: dict[str, type] = {
    "kind": str,
    "sentence": str,
    "favourable": bool,
    "status": str,
    "date": str,
    "amount": float,
    "size": float,
    "size_of": str,
    "mentions": int,
    "place": str,
    "gravity": str,
    "title": str,
}
"""The columns of every table of facts."""

MINOR_BELOW = 0.01
"""The size under which a matter of one of `_KINDS_JUDGED_BY_SIZE` is not news."""

_KINDS_JUDGED_BY_SIZE = (
    "impairment",
    "retrenchment",
    "customer_loss",
    "refinancing_need",
    "refinanced",
    "distressed_exchange",
)
_BASE_OF_KIND = {
    "customer_loss": "sales",
    **dict.fromkeys(("payment_default", "refinancing_need", "distressed_exchange", "refinanced"), "total_debt"),
}
_GRAVITIES: tuple[Gravity, ...] = ("grave", "adverse", "favourable", "minor")
_PLACE_OF_KIND = {kind: place for place, kind in enumerate(FACT_KINDS)}


class StatedFact(NamedTuple):
    kind: str
    status: str
    date: str | None
    amount: float | None
    revenue_share: float | None
    sentence: str


class CreditFact(NamedTuple):
    """One matter that a company states about itself.

    Attributes:
        kind: Its kind, such as `covenant_risk`.
        sentence: The clearest sentence that states it.
        status: `happened`, `expected`, or `ended` for a matter that the text says is over.
        date: As exact as the text: `2024-06-15`, `2024-06` or `2024`. None if the text gives none.
        amount: The sum that the text gives for it, in currency units, or None.
        size: Its size against the company, as a fraction of `size_of`, or None.
        size_of: `total_assets`, `total_debt` or `sales`, or None.
        mentions: The number of different sentences that state it.
        place: Where the sentence stands, such as `MD&A` or `Item 2.04`. None in a text that is not a filing.
        gravity: `grave`, `adverse`, `favourable`, or `minor` for a matter that is too small to be news.
    """

    kind: str
    sentence: str
    status: str
    date: str | None
    amount: float | None
    size: float | None
    size_of: str | None
    mentions: int
    place: str | None
    gravity: Gravity

    @property
    def title(self) -> str:
        """The kind's name for a reader."""
        return FACT_KINDS[self.kind]

    @property
    def favourable(self) -> bool:
        """Whether the kind is good news for a lender."""
        return self.kind in FAVOURABLE_KINDS


def as_stated(fact: CreditFact, *, is_in_dollars: bool) -> StatedFact:
    """The fact as the PD model reads it. Its sum is in dollars, which another currency's accounts cannot size."""
    amount = fact.amount if is_in_dollars else None
    revenue_share = fact.size if fact.size_of == "sales" else None
    return StatedFact(fact.kind, fact.status, fact.date, amount, revenue_share, fact.sentence)


def fact_row(fact: CreditFact) -> dict[str, Any]:
    return {name: getattr(fact, name) for name in FACT_FIELDS}


def weigh(facts: Iterable[Fact], accounts: Mapping[str, float]) -> tuple[CreditFact, ...]:
    """Size each fact against the accounts. The gravest come first, and within a kind the largest."""
    sized = [(fact, *_size(fact, accounts)) for fact in facts]
    largest_of_kind: dict[str, float] = {}
    for fact, size, _ in sized:
        if size is not None:
            largest_of_kind[fact.kind] = max(size, largest_of_kind.get(fact.kind, 0))
    weighed = []
    for fact, size, base in sized:
        # A sentence with no sum most likely tells of a matter that the report quantifies elsewhere.
        gravity = _gravity(fact.kind, largest_of_kind.get(fact.kind) if size is None else size)
        stated = (fact.kind, fact.sentence, fact.status, fact.date, fact.amount)
        weighed.append(CreditFact(*stated, size, base, fact.mentions, place=None, gravity=gravity))
    return tuple(sorted(weighed, key=rank))


def with_disclosures(facts: Iterable[CreditFact], disclosures: Iterable[Disclosure]) -> tuple[CreditFact, ...]:
    """Add a fact for each kind that is known only from a disclosure."""
    joined = list(facts)
    for kind, sentence in disclosures:
        if all(fact.kind != kind for fact in joined):
            joined.append(CreditFact(kind, sentence, "happened", None, None, None, None, 1, None, _gravity(kind, None)))
    return tuple(sorted(joined, key=rank))


def rank(fact: CreditFact) -> tuple[int, int, float]:
    return _GRAVITIES.index(fact.gravity), _PLACE_OF_KIND[fact.kind], -(fact.amount or 0)


def kinds_of(facts: Iterable[CreditFact]) -> list[str]:
    """Each kind once, in the order given, without those whose matters are all minor."""
    return list(dict.fromkeys(fact.kind for fact in facts if fact.gravity != "minor"))


def _size(fact: Fact, accounts: Mapping[str, float]) -> tuple[float | None, str | None]:
    """The size, and the item that it is a fraction of."""
    if fact.revenue_share is not None:
        return fact.revenue_share, "sales"
    if fact.amount is None:
        return None, None
    natural_base = _BASE_OF_KIND.get(fact.kind)
    # Debt that has been repaid, or sales that have been lost, can exceed what is left.
    if natural_base and accounts.get(natural_base, 0) >= fact.amount > 0:
        return fact.amount / accounts[natural_base], natural_base
    if accounts.get("total_assets", 0) > 0:
        return fact.amount / accounts["total_assets"], "total_assets"
    return None, None


def _gravity(kind: str, size: float | None) -> Gravity:
    if kind in GRAVE_KINDS:
        return "grave"
    if kind in _KINDS_JUDGED_BY_SIZE and size is not None and size < MINOR_BELOW:
        return "minor"
    return "favourable" if kind in FAVOURABLE_KINDS else "adverse"
