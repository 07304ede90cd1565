"""Try a kind's wording on a sentence: what happened, whether it is asserted, and to whom."""

from collections.abc import Sequence
from dataclasses import replace
from enum import Enum
from itertools import islice
from typing import NamedTuple

from textrisk_lexicons.facts.amounts import is_discount
from textrisk_lexicons.facts.context import Report
from textrisk_lexicons.facts.grammar import (
    Mood,
    is_followed_by_condition,
    is_hedged,
    is_present,
    mood_at,
    mood_of_noun,
    opens_with_condition,
)
from textrisk_lexicons.facts.parties import is_about_company, is_about_subsidiary, is_in_others_account
from textrisk_lexicons.facts.passages import Sentence
from textrisk_lexicons.facts.patterns import compiled, holds
from textrisk_lexicons.facts.wording import Form, Kind, Party, Statement

_MATCHES_TRIED = 3
# The opening of a list of things that may happen, or of a contract's terms.
_LIST_OF_CASES = (
    r"(?:events? of default|\bif\b|\b(?:could|would|may|might)\b|risks|factors|uncertainties|occurrence|unless)"
    r"[^.:]{0,200}:[^.]{0,500}$"
)


class Outcome(Enum):
    STATED = "stated"
    HYPOTHETICAL = "hypothetical"
    DENIED = "denied"
    OTHER_PARTY = "other party"
    EXCLUDED = "excluded"
    UNMATCHED = "unmatched"


class Verdict(NamedTuple):
    """What the rules make of a sentence, and the place in it of the wording that they went by."""

    outcome: Outcome
    start: int = 0
    end: int = 0
    statement: Statement | None = None


UNMATCHED = Verdict(Outcome.UNMATCHED)
# What stands for the wording of a sentence that only the classifier finds.
PARAPHRASE = Statement("", "", Party.IMPLIED, form=Form.VAGUE)


def judge(statements: Sequence[Statement], kind: Kind, unless: str, sentence: Sentence, report: Report) -> Verdict:
    """The first statement that the sentence asserts of the company, or else why the first that it holds fails.

    A noun in a clause that is hypothetical, denied or another party's does not bring the fact back.
    """
    folded = sentence.folded
    failure = UNMATCHED
    for statement in statements:
        if statement.form is not Form.CLAUSE and failure is not UNMATCHED:
            continue
        if not any(map(folded.__contains__, statement.phrases.split("|"))):
            continue
        for match in islice(compiled(statement.pattern).finditer(folded), _MATCHES_TRIED):
            if statement.needs and not holds(statement.needs, folded):
                break
            if statement.needs_after and not holds(statement.needs_after, report.lead_in(sentence)):
                break
            if "less" in match.re.groupindex and not is_discount(match["more"], match["less"]):
                continue
            start = match.start("verb") if match.groupdict().get("verb") is not None else match.start()
            outcome = _weigh(statement, kind, sentence, start, match.end(), report)
            if outcome is Outcome.STATED and is_in_others_account(sentence, match.start(), report):
                outcome = Outcome.OTHER_PARTY
            if outcome is Outcome.STATED and _is_excluded(statement, unless, sentence, report):
                outcome = Outcome.EXCLUDED
            if outcome is Outcome.STATED:
                return Verdict(outcome, start, match.end(), statement)
            if failure is UNMATCHED:
                failure = Verdict(outcome, start, match.end(), statement)
    return failure


def judge_paraphrase(kind: Kind, sentence: Sentence, offset: int, report: Report) -> Verdict:
    """Whether a sentence in no known wording is free of the signs of a hypothetical, a denial or another party."""
    is_doubt = kind.statements[0].party is Party.DOUBTED
    wording = replace(PARAPHRASE, party=Party.DOUBTED) if is_doubt else PARAPHRASE
    outcome = _weigh(wording, kind, sentence, offset, offset, report)
    if outcome is Outcome.STATED and is_in_others_account(sentence, offset, report):
        outcome = Outcome.OTHER_PARTY
    if outcome is Outcome.STATED and is_hedged(sentence.folded):
        outcome = Outcome.HYPOTHETICAL
    if outcome is Outcome.STATED and holds(kind.unless, sentence.folded):
        outcome = Outcome.EXCLUDED
    return Verdict(outcome, offset, offset, PARAPHRASE)


def _weigh(statement: Statement, kind: Kind, sentence: Sentence, start: int, end: int, report: Report) -> Outcome:
    """Whether the words from `start` to `end` are asserted, and of the company."""
    folded = sentence.folded
    if statement.form is not Form.CLAUSE and not _is_prose(sentence, report):
        return Outcome.EXCLUDED
    if statement.form in (Form.NOUN, Form.DEFINITE):
        # A grave fact is not taken for granted on the word of a sentence that starts with "if".
        is_definite = statement.form is Form.DEFINITE and not (kind.grave and opens_with_condition(folded))
        mood = mood_of_noun(folded, start, end, is_definite)
    else:
        mood = mood_at(folded, start)
    if mood is not Mood.ASSERTED:
        return Outcome(mood.value)
    is_conditional = statement.party is not Party.DOUBTED and is_followed_by_condition(folded, end)
    if (is_conditional and is_present(folded[max(0, start - 10) : end])) or _is_listed_case(sentence, report):
        return Outcome.HYPOTHETICAL
    if is_about_company(statement.party, sentence, start, report):
        return Outcome.STATED
    is_own = kind.covers_subsidiaries and is_about_subsidiary(sentence, start, report)
    return Outcome.STATED if is_own else Outcome.OTHER_PARTY


def _is_prose(sentence: Sentence, report: Report) -> bool:
    """False for a heading, or a row of a table. Words that a user typed need no full stop."""
    return sentence.written.rstrip("\"')").endswith((".", ";", "; and")) or report.is_all_of(sentence)


def _is_listed_case(sentence: Sentence, report: Report) -> bool:
    """Whether the sentence is an item in a list of what may happen. Such an item starts in lower case."""
    opening = sentence.written[:8].lstrip("•●▪■◦○·*-–— \uf0b7")
    if opening[:1].isupper() and not sentence.written.endswith((";", "; or", "; and")):
        return False
    return holds(_LIST_OF_CASES, report.lead_in(sentence))


def _is_excluded(statement: Statement, unless: str, sentence: Sentence, report: Report) -> bool:
    if holds(statement.unless, sentence.folded) or holds(unless, sentence.folded):
        return True
    return bool(statement.unless_after) and holds(statement.unless_after, report.lead_in(sentence))
