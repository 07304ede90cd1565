"""Read the credit facts of a text: what the company says has happened to it, or is about to."""

import datetime
from collections.abc import Mapping
from types import MappingProxyType
from typing import Literal, NamedTuple

from textrisk_lexicons.facts.amounts import share_of_revenue
from textrisk_lexicons.facts.classifier import Classifier, shipped_classifier
from textrisk_lexicons.facts.context import Report
from textrisk_lexicons.facts.kinds import KINDS
from textrisk_lexicons.facts.matters import Matter, join_mentions, still_standing

Status = Literal["happened", "expected", "ended"]

FACT_KINDS: Mapping[str, str] = MappingProxyType({name: kind.title for name, kind in KINDS.items()})
"""Each kind's name, with its title. The gravest come first, and the favourable last."""
GRAVE_KINDS = tuple(name for name, kind in KINDS.items() if kind.grave)
"""The kinds that can change a stage or a letter by themselves."""
FAVOURABLE_KINDS = tuple(name for name, kind in KINDS.items() if kind.favourable)


class Fact(NamedTuple):
    """One matter that a company states about itself.

    Attributes:
        kind: Its kind, such as `covenant_risk`.
        sentence: The clearest sentence that states it, as the text has it.
        start: The offset in the text of the sentence's first character.
        end: The offset just past its last character.
        status: `happened`, `expected`, or `ended` for a matter that the text says is over.
        date: The date that the text gives for it, as `2024-06-15`, `2024-06` or `2024`.
        amount: The sum of money that the text gives for it, in currency units.
        revenue_share: The share of revenue that the sentence gives for it, as a fraction.
        mentions: The number of different sentences that state it.
    """

    kind: str
    sentence: str
    start: int
    end: int
    status: Status
    date: str | None
    amount: float | None
    revenue_share: float | None
    mentions: int

    @property
    def title(self) -> str:
        """The kind's name for a reader."""
        return KINDS[self.kind].title

    @property
    def favourable(self) -> bool:
        """Whether the kind is good news for a lender."""
        return KINDS[self.kind].favourable

    @property
    def grave(self) -> bool:
        """Whether the kind can change a stage or a letter by itself."""
        return KINDS[self.kind].grave


class Reading(NamedTuple):
    """All that one pass over a text finds.

    Attributes:
        facts: The matters that stand, with the gravest kind first and then in the order of the text.
        ended: The matters that the text says are over, each with the sentence that says so.
        statements: The kind and the sentence of each mention of `facts`, in the order of the text. Indirect mentions
            are left out where the kind is also stated outright.
    """

    facts: tuple[Fact, ...]
    ended: tuple[Fact, ...]
    statements: tuple[tuple[str, str], ...]


def read_facts(text: str, company: str | None = None, date: datetime.date | None = None) -> Reading:
    """Return the credit facts of a report, an 8-K, a transcript, a news article or a single sentence.

    `company` is the name of the company whose facts are wanted, and `date` the end of the period reported on, or the
    day of an 8-K or an article. Each is learned from the text if it is not given.

    >>> (fact,) = read_facts("We could breach a covenant. In May 2024 we wrote off $40 million of goodwill.").facts
    >>> fact.kind, fact.status, fact.date, fact.amount
    ('impairment', 'happened', '2024-05', 40000000.0)
    """
    return read_report(Report(text, company, date), shipped_classifier())


def read_report(report: Report, classifier: Classifier) -> Reading:
    """What `read_facts` returns, with any classifier. One that has no kinds leaves the rules alone."""
    # Imported here so that splitting and tone load without NumPy.
    from textrisk_lexicons.facts.verdicts import mentions_and_endings

    mentions, endings = mentions_and_endings(report, classifier)
    facts: list[Fact] = []
    ended: list[Fact] = []
    statements = []
    for name, kind in KINDS.items():
        sweeping = [ending for other in kind.also_ended_with for ending in endings[other] if ending.is_sweeping]
        standing = still_standing(kind, mentions[name], endings[name] + sweeping)
        direct = [mention for mention in standing if mention.is_direct]
        if kind.needs_clause and not direct and not report.is_excerpt:
            standing = []
        facts += sorted((_fact(name, matter) for matter in join_mentions(kind, standing)), key=_place)
        statements += [(mention.sentence.start, name, mention.sentence.quote) for mention in direct or standing]
        if not (kind.is_one_matter and standing):
            was_stated = any(mention.is_direct for mention in mentions[name])
            news = [ending for ending in endings[name] if was_stated or not ending.is_routine]
            matters = join_mentions(kind, news)
            ended += sorted((_fact(name, matter)._replace(status="ended") for matter in matters), key=_place)
    return Reading(tuple(facts), tuple(ended), tuple((name, quote) for _, name, quote in sorted(statements)))


def _fact(name: str, matter: Matter) -> Fact:
    clearest = matter.clearest()
    sentence = clearest.sentence
    # The other sentences on a state may tell of other events, so only those on one event lend it their particulars.
    fullest = clearest if KINDS[name].is_one_matter else matter.mentions[0]
    date = clearest.date or fullest.date
    return Fact(
        name,
        sentence.quote,
        sentence.start,
        sentence.end,
        "expected" if all(mention.is_expected for mention in matter.mentions) else "happened",
        date.label if date else None,
        clearest.amount or fullest.amount,
        share_of_revenue(sentence.folded) if "revenue" in KINDS[name].amount_near else None,
        len(matter.mentions),
    )


def _place(fact: Fact) -> int:
    return fact.start
