"""Decide each candidate, by the rules and the classifier together."""

from collections import defaultdict

from textrisk_lexicons.facts.candidates import Candidate, candidates_in
from textrisk_lexicons.facts.classifier import Classifier
from textrisk_lexicons.facts.context import Report
from textrisk_lexicons.facts.kinds import KINDS
from textrisk_lexicons.facts.mentions import Mention, read_mention
from textrisk_lexicons.facts.rules import UNMATCHED, Outcome, Verdict, judge, judge_paraphrase
from textrisk_lexicons.facts.wording import Form

# The classifier adds a sentence above one probability, and drops an indirect mention below another. The longer a
# text, the fewer of its cued sentences are facts, so the surer it has to be, as it has for a grave kind.
# A whole report says each thing several
# times, and there the classifier's additions are mostly repeats or errors, so it is left to the rules.
ADDS_TO_EXCERPT_ABOVE = 0.6
ADDS_GRAVE_TO_EXCERPT_ABOVE = 0.8
ADDS_ABOVE = 0.9
DROPS_BELOW = 0.05
LONGEST_CLASSIFIED = 60_000

_OPEN_OUTCOMES = (Outcome.STATED, Outcome.UNMATCHED, Outcome.HYPOTHETICAL)

MentionsByKind = dict[str, list[Mention]]


def mentions_and_endings(report: Report, classifier: Classifier) -> tuple[MentionsByKind, MentionsByKind]:
    """The recent mentions and endings of each kind, in order. A sentence that is repeated counts once."""
    mentions: MentionsByKind = defaultdict(list)
    endings: MentionsByKind = defaultdict(list)
    is_classified = len(report.text) <= LONGEST_CLASSIFIED
    stated = set()
    for candidate in candidates_in(report.text, with_hints=is_classified):
        name, sentence = candidate.kind, candidate.sentence
        if (name, sentence.folded) in stated:
            continue
        kind = KINDS[name]
        ending = judge(candidate.endings, kind, "", sentence, report) if candidate.endings else UNMATCHED
        statement = judge(candidate.statements, kind, kind.unless, sentence, report)
        if is_classified and candidate.cues and name in classifier.weights:
            statement = _second_opinion(statement, candidate, report, classifier)
        for verdict, found in (ending, endings), (statement, mentions):
            if verdict.outcome is Outcome.STATED:
                stated.add((name, sentence.folded))
                mention = read_mention(kind, sentence, verdict, report)
                if not mention.is_history:
                    found[name].append(mention)
    return mentions, endings


def _second_opinion(verdict: Verdict, candidate: Candidate, report: Report, classifier: Classifier) -> Verdict:
    """The rules have the last word on a clause that they know. The classifier weighs every other sentence."""
    is_known_clause = verdict.statement is not None and verdict.statement.form is Form.CLAUSE
    if is_known_clause or verdict.outcome not in _OPEN_OUTCOMES:
        return verdict
    offset, terms = candidate.cue_and_terms()
    probability = classifier.probability(candidate.kind, terms)
    if verdict.outcome is Outcome.STATED:
        return verdict if probability > DROPS_BELOW else verdict._replace(outcome=Outcome.EXCLUDED)
    kind = KINDS[candidate.kind]
    for_excerpt = ADDS_GRAVE_TO_EXCERPT_ABOVE if kind.grave else ADDS_TO_EXCERPT_ABOVE
    if probability > (for_excerpt if report.is_excerpt else ADDS_ABOVE):
        return judge_paraphrase(kind, candidate.sentence, offset, report)
    return verdict
