"""Decide each candidate, by the rules and the classifier together."""

from collections import defaultdict

from textrisk_lexicons.facts.candidates import Candidate, candidates_in
from textrisk_lexicons.facts.classifier import Classifier
from textrisk_lexicons.facts.context import Report
from textrisk_lexicons.facts.kinds import KINDS
from textrisk_lexicons.facts.mentions import Mention, read_mention
from textrisk_lexicons.facts.rules import Outcome, Verdict, judge, judge_paraphrase
from textrisk_lexicons.facts.wording import Form

# The classifier adds a sentence above one probability, and drops an indirect mention below another. Far fewer of a
# whole report's cued sentences are facts than of those that it was fitted on, so there it has to be surer.
ADDS_ABOVE = 0.6
ADDS_TO_REPORT_ABOVE = 0.9
DROPS_BELOW = 0.05

MentionsByKind = dict[str, list[Mention]]


def mentions_and_endings(report: Report, classifier: Classifier) -> tuple[MentionsByKind, MentionsByKind]:
    """The recent mentions and endings of each kind, in order. A sentence that is repeated counts once."""
    mentions: MentionsByKind = defaultdict(list)
    endings: MentionsByKind = defaultdict(list)
    stated = set()
    for candidate in candidates_in(report.text):
        name, sentence = candidate.kind, candidate.sentence
        if (name, sentence.folded) in stated:
            continue
        kind = KINDS[name]
        ending = judge(candidate.endings, kind, "", sentence, report)
        for verdict, found in (ending, endings), (_verdict(candidate, report, classifier), mentions):
            if verdict.outcome is Outcome.STATED:
                stated.add((name, sentence.folded))
                mention = read_mention(kind, sentence, verdict, report)
                if not mention.is_history:
                    found[name].append(mention)
    return mentions, endings


def _verdict(candidate: Candidate, report: Report, classifier: Classifier) -> Verdict:
    """The rules have the last word on a clause that they know. The classifier weighs every other sentence."""
    kind = KINDS[candidate.kind]
    verdict = judge(candidate.statements, kind, kind.unless, candidate.sentence, report)
    is_known_clause = verdict.statement is not None and verdict.statement.form is Form.CLAUSE
    if is_known_clause or not candidate.cues or candidate.kind not in classifier.weights:
        return verdict
    offset, terms = candidate.cue_and_terms()
    probability = classifier.probability(candidate.kind, terms)
    if verdict.outcome is Outcome.STATED:
        return verdict if probability > DROPS_BELOW else verdict._replace(outcome=Outcome.EXCLUDED)
    threshold = ADDS_ABOVE if report.is_excerpt else ADDS_TO_REPORT_ABOVE
    if probability > threshold and verdict.outcome in (Outcome.UNMATCHED, Outcome.HYPOTHETICAL):
        return judge_paraphrase(kind, candidate.sentence, offset, report)
    return verdict
