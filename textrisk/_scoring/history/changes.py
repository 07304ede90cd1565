"""What one annual report says that the one before did not."""

from dataclasses import dataclass
from functools import cached_property
from itertools import zip_longest
from typing import NamedTuple

import textrisk_lexicons as lexicons
from textrisk._scoring.details import FilingText
from textrisk._scoring.history.similarity import Sentence, TextComparison
from textrisk._text.facts.comparison import FactChange, compare_facts

_WEIGHT_OF_SUBJECT = {"debt_and_liquidity": 0.25, "legal_terms": 0.15, "outside_events": 0.15}


class Change(NamedTuple):
    """A sentence that the earlier report lacks."""

    subject: str
    """A disclosure's kind, or a sentence's subject."""
    sentence: str
    tone: lexicons.Tone


@dataclass(frozen=True)
class Changes:
    facts: list[FactChange]
    """The credit facts that are new, worse, over or no longer stated, with bad news first."""
    disclosures: list[Change]
    """The sentences, from anywhere in the report, of each kind of disclosure that the earlier report lacks."""
    sentences: list[Change] | None
    """The MD&A's new sentences, most important first. None unless both reports have an MD&A."""
    similarity: float | None
    caution: str | None
    """That one of the reports was not read whole, and what follows from it."""

    @property
    def kinds(self) -> list[str]:
        """The kinds of disclosure that are new."""
        return list(dict.fromkeys(change.subject for change in self.disclosures))

    def fact_kinds(self, *movements: str) -> list[str]:
        """The kinds of the facts that changed in one of these ways."""
        return list(dict.fromkeys(change.fact.kind for change in self.facts if change.movement in movements))

    @property
    def other_sentences(self) -> list[Change]:
        """The new sentences that are not among the facts or the disclosures."""
        quoted = {change.sentence for change in self.disclosures} | {change.fact.sentence for change in self.facts}
        return [change for change in self.sentences or () if change.sentence not in quoted]


class ReportText:
    """The text of one annual report. Its words are indexed once, however often it is compared."""

    def __init__(self, text: FilingText) -> None:
        self.text = text

    @cached_property
    def mda(self) -> TextComparison:
        return TextComparison(map(Sentence, self.text.sentences, self.text.tones))


def changes_between(earlier: ReportText, later: ReportText) -> Changes:
    facts = compare_facts(earlier.text.findings, later.text.findings)
    caution = _caution(earlier.text, later.text)
    new_disclosures = _new_disclosures(earlier.text, later.text)
    if not (later.mda.counts and earlier.mda.counts):
        return Changes(facts, new_disclosures, sentences=None, similarity=None, caution=caution)

    kind_of_sentence = {disclosure.sentence: disclosure.kind for disclosure in later.text.disclosures}
    new_sentences = []
    for sentence, tone in later.mda.new_since(earlier.mda):
        subject = kind_of_sentence.get(sentence) or lexicons.sentence_subject(sentence)
        new_sentences.append(Change(subject, sentence, tone))
    return Changes(facts, new_disclosures, _in_order(new_sentences), later.mda.similarity(earlier.mda), caution)


def _caution(earlier: FilingText, later: FilingText) -> str | None:
    if not later.findings.is_whole:
        return f"What was read of this year is {later.text_read}, so some changes may be missing."
    if not earlier.findings.is_whole:
        return f"What was read of the year before is {earlier.text_read}, so a fact that seems new may not be."
    return None


def _new_disclosures(earlier: FilingText, later: FilingText) -> list[Change]:
    new_kinds = [kind for kind in later.disclosure_kinds if kind not in earlier.disclosure_kinds]
    return [
        Change(kind, disclosure.sentence, lexicons.score_tone([disclosure.sentence])[0])
        for kind in new_kinds
        for disclosure in later.disclosures
        if disclosure.kind == kind
    ]


def _in_order(sentences: list[Change]) -> list[Change]:
    """Distress comes first. Then bad news and good news take turns, so that neither hides the other."""
    groups: dict[str, list[Change]] = {"distress": [], "negative": [], "positive": [], "neutral": []}
    for change in sorted(sentences, key=_importance, reverse=True):
        groups["distress" if change.subject in lexicons.DISCLOSURE_KINDS else change.tone.label].append(change)
    in_turns = [change for pair in zip_longest(groups["negative"], groups["positive"]) for change in pair if change]
    return groups["distress"] + in_turns + groups["neutral"]


def _importance(change: Change) -> float:
    """To a lender, debt matters more than other subjects."""
    return abs(change.tone.score) + _WEIGHT_OF_SUBJECT.get(change.subject, 0)


def subject_title(change: Change) -> str:
    return lexicons.DISCLOSURE_KINDS.get(change.subject) or lexicons.SUBJECTS[change.subject]
