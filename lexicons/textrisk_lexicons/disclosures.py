"""The distress disclosures: the sentences that state one of seven kinds of credit fact."""

from collections.abc import Mapping
from types import MappingProxyType
from typing import NamedTuple

from textrisk_lexicons.facts.reader import FACT_KINDS, Reading, read_facts

# Scores, the store and fitted pipelines have a place for each of these, so a new kind of fact is not added here.
_NAMES = (
    "going_concern",
    "covenant_breach",
    "payment_default",
    "restructuring",
    "material_weakness",
    "delisting",
    "restatement",
)
DISCLOSURE_KINDS: Mapping[str, str] = MappingProxyType({name: FACT_KINDS[name] for name in _NAMES})
"""Each kind's name, with its title."""
DEFAULT_EVENT_KINDS = ("payment_default", "restructuring")
"""The kinds that may mean that the company has defaulted already."""
KINDS_GRAVEST_FIRST = tuple(name for name in FACT_KINDS if name in DISCLOSURE_KINDS)


class Disclosure(NamedTuple):
    """A sentence in which a company reports its own distress.

    Attributes:
        kind: The kind of distress, such as `going_concern` or `covenant_breach`.
        sentence: The sentence, as the text has it.
    """

    kind: str
    sentence: str


def find_disclosures(text: str) -> list[Disclosure]:
    """Return the text's distress disclosures in order, each once.

    Hypotheticals, denials, boilerplate, other companies' troubles and matters that are over do not count.

    >>> find_disclosures("We could breach a covenant. We missed the May interest payment on our notes.")
    [Disclosure(kind='payment_default', sentence='We missed the May interest payment on our notes.')]
    """
    return disclosures_of(read_facts(text))


def disclosures_of(reading: Reading) -> list[Disclosure]:
    """The distress disclosures of a text that has been read already."""
    return [Disclosure(kind, sentence) for kind, sentence in reading.statements if kind in DISCLOSURE_KINDS]
