"""Tone by rules: moves applied to measures, figures compared, and verdicts, weighted by the clause they are in."""

import math
from collections.abc import Callable
from dataclasses import dataclass

from textrisk_lexicons.inflection import exact, verbs
from textrisk_lexicons.tone.figures import comparison, implied_comparison
from textrisk_lexicons.tone.targets import object_of, subject_of
from textrisk_lexicons.tone.terms import MEASURES, Term, is_figure, terms_of, tokens_of
from textrisk_lexicons.tone.vocabulary import DEAL_OBJECTS, MEANINGS, MOVE_NOUNS, NEEDS_OBJECT, Role

# Evidence weaker than this leaves a sentence neutral.
_MIN_EVIDENCE = 0.35
# The weights of news of an unknown measure, an aim, a policy, the clause before "but", and an earlier period.
_UNNAMED_SUBJECT = 0.5
_PURPOSE = 0.3
_POLICY = 0.2
_BEFORE_CONTRAST = 0.5
_EARLIER_PERIOD = 0.2
# How many tokens a negation or a word of forecasting governs.
_NEGATION_REACH = 10
_FORECAST_REACH = 12

_FORWARD_CONDITIONS = exact("can when any")
_EXPECTING = exact("""
    expected expects expect estimated forecast projected likely set continue continues continued began started able
    managed anticipated poised
""")
_FORECASTING = exact("expects expect forecasts anticipates estimates predicts")
_DEGREES = exact("considerably significantly substantially sharply strongly markedly rapidly steadily dramatically")
_BEFORE_SIZE = exact("by over nearly almost")
_SUDDEN_MOVES = exact("surges jumps soars soared rallies rallied plunges plunged tumbles tumbled slumps slumped")
# What is raised without being named is money.
_RAISING = verbs("raise")
_MONEY_MARKS = exact("$ € £ % million billion percent")

_NEWS_ROLES = (Role.MOVE, Role.TREND, Role.OUTCOME, Role.VERDICT, Role.COMPARISON, Role.RELIEF, Role.DEAL)
_SIDE_BY_SIDE = exact("( respectively")
# A sentence with none of these tokens gives no evidence, and need not be read. A phrase is known by its longest word.
_SIGNS_OF_NEWS = _SIDE_BY_SIDE | {
    max(entry.split("_"), key=len) for entry, (role, _) in MEANINGS.items() if role in _NEWS_ROLES
}


@dataclass(slots=True)
class _Clause:
    weight: float = 1.0
    condition: float = 1.0
    evidence: float = 0.0
    has_change: bool = False


def rules_valence(sentence: str) -> float:
    """How good (above zero) or bad (below) a sentence's news is for a lender. One plain statement counts 1."""
    tokens = tokens_of(sentence)
    terms = [] if _SIGNS_OF_NEWS.isdisjoint(tokens) else terms_of(tokens)
    if not terms:
        return 0.0
    valence = _combined(_ClauseReader(tokens, terms).clauses())
    if valence and _MONEY_MARKS.isdisjoint(tokens) and any(term.role is Role.POLICY for term in terms):
        valence *= _POLICY
    return math.copysign(abs(valence) - _MIN_EVIDENCE, valence) if abs(valence) > _MIN_EVIDENCE else 0.0


def _combined(clauses: list[_Clause]) -> float:
    """Add the clauses up. Causes and asides can soften a plain main statement, but never overturn it."""
    main = minor = 0.0
    for clause in clauses:
        if clause.weight == 1:
            main += clause.evidence * clause.condition
        else:
            minor += clause.weight * max(-1.5, min(1.5, clause.evidence)) * clause.condition
    if abs(main) >= 0.8 and main * minor < 0:
        return main + math.copysign(min(abs(minor), abs(main) / 2), minor)
    return main + minor


class _ClauseReader:
    """One pass over the terms of a sentence, which gathers the evidence of each clause."""

    def __init__(self, tokens: list[str], terms: list[Term]) -> None:
        self._tokens = tokens
        self._terms = terms
        self._clause = _Clause()
        self._clauses = [self._clause]
        self._resumed_weight: float | None = None
        self._negated_until = -1
        self._forward_condition = 1.0
        self._outcomes: list[tuple[Term, _Clause, float]] = []

    def clauses(self) -> list[_Clause]:
        tokens = self._tokens
        read_up_to = 0
        for index, term in enumerate(self._terms):
            if self._resumed_weight is not None or term.start <= self._negated_until:
                self._close_at_pause(read_up_to, term.start)
            read_up_to = term.end
            if read := _READERS.get(term.role):
                read(self, index, term)
        if not any(clause.has_change for clause in self._clauses) and not _SIDE_BY_SIDE.isdisjoint(tokens):
            subject = next((term for term in self._terms if term.role in MEASURES), None)
            if subject and (change := implied_comparison(tokens, subject)):
                subject.is_spent = True
                self._clauses[0].evidence += change
        for outcome, clause, evidence in self._outcomes:
            if not outcome.is_spent:
                clause.evidence += evidence
        return self._clauses

    def _close_at_pause(self, start: int, end: int) -> None:
        """An aside and a negation both end at a comma, other than one inside a date."""
        tokens = self._tokens
        for position in range(start, end):
            if tokens[position] == ";" or (tokens[position] == "," and not is_figure(tokens[position + 1])):
                self._negated_until = -1
                if self._resumed_weight is not None:
                    self._open(self._resumed_weight)

    def _open(self, weight: float, until_pause: bool = False) -> None:
        outer = self._clause.weight if self._resumed_weight is None else self._resumed_weight
        self._resumed_weight = outer if until_pause else None
        self._clause = _Clause(weight, self._clause.condition)
        self._clauses.append(self._clause)

    def read_change(self, index: int, move: Term) -> None:
        if (change := self._change(index, move)) is not None:
            self._clause.has_change = True
            if not self._is_negated(move):
                self._clause.evidence += change * self._forward_condition

    def read_outcome(self, index: int, outcome: Term) -> None:
        if not self._is_negated(outcome):
            weight = _EARLIER_PERIOD if self._clause.has_change else 1
            self._outcomes.append((outcome, self._clause, outcome.value * weight * self._forward_condition))

    def read_verdict(self, index: int, verdict: Term) -> None:
        self._clause.evidence += self._verdict(index, verdict) * self._forward_condition

    def read_clause(self, index: int, opener: Term) -> None:
        self._open(min(opener.value, self._clause.weight))

    def read_aside(self, index: int, opener: Term) -> None:
        self._open(opener.value * self._clause.weight, until_pause=True)

    def read_contrast(self, index: int, contrast: Term) -> None:
        if self._clause.weight == 1 and contrast.start:
            self._clause.weight = _BEFORE_CONTRAST
            self._negated_until = -1
            self._open(1.0)

    def read_negator(self, index: int, negator: Term) -> None:
        self._negated_until = negator.end + _NEGATION_REACH

    def read_condition(self, index: int, condition: Term) -> None:
        if condition.entry in _FORWARD_CONDITIONS:
            self._forward_condition = condition.value
        else:
            self._clause.condition = condition.value

    def read_relief(self, index: int, relief: Term) -> None:
        trouble = object_of(self._tokens, self._terms, index)
        if trouble and trouble.value < 0:
            trouble.is_spent = True
            if not self._is_negated(relief):
                self._clause.evidence += _UNNAMED_SUBJECT * self._intent_weight(relief)

    def read_deal(self, index: int, verb: Term) -> None:
        names_deal = not DEAL_OBJECTS.isdisjoint(self._tokens[verb.end : verb.end + 9])
        if names_deal and not self._is_negated(verb):
            self._clause.evidence += verb.value

    def _is_negated(self, term: Term) -> bool:
        return term.start <= self._negated_until

    def _change(self, index: int, move: Term) -> float | None:
        """The evidence of a move or a trend, or None where the word reports no change."""
        tokens = self._tokens
        terms = self._terms
        if move.entry == "up" and tokens[move.end] == "to" and "from" not in tokens[move.end : move.end + 8]:
            return None
        measure = None if move.entry in ("up", "down") else object_of(tokens, terms, index)
        if measure is None:
            if move.entry in NEEDS_OBJECT:
                return None
            measure = subject_of(tokens, terms, index)
        if measure:
            measure.is_spent = True
        if move.role is Role.TREND:
            if measure and measure.value == 0:  # More of this measure is neither good nor bad.
                return 0.0
            return move.value * self._intent_weight(move)
        if measure:
            return move.value * measure.polarity * self._intent_weight(move)
        return move.value * _UNNAMED_SUBJECT if self._is_sized(move) else None

    def _is_sized(self, move: Term) -> bool:
        """Whether a move has a size, which makes it news even of a thing that we do not know."""
        tokens = self._tokens
        before = tokens[move.start - 1]
        after = tokens[move.end]
        if move.entry in _RAISING:
            return False
        if move.entry in _SUDDEN_MOVES or after in _DEGREES or (move.entry == "growth" and before == "%"):
            return True
        if move.entry in MOVE_NOUNS and before != "will" and after not in _BEFORE_SIZE and not is_figure(after):
            return False
        return any(map(is_figure, tokens[move.end : move.end + 3]))

    def _intent_weight(self, verb: Term) -> float:
        """An aim ("to cut costs") counts for less than a fact or a forecast."""
        tokens = self._tokens
        if verb.start < 1 or tokens[verb.start - 1] != "to" or verb.entry.endswith(("ed", "er", "ing", "s")):
            return 1.0
        is_forecast = tokens[verb.start - 2] in _EXPECTING or not _FORECASTING.isdisjoint(
            tokens[max(0, verb.start - _FORECAST_REACH) : verb.start]
        )
        return 1.0 if is_forecast or self._clause.weight < 1 else _PURPOSE

    def _verdict(self, index: int, verdict: Term) -> float:
        if self._is_negated(verdict):
            return -verdict.value if verdict.value > 0 else 0.0
        following = self._terms[index + 1] if index + 1 < len(self._terms) else None
        if following and following.role in MEASURES and following.start == verdict.end:
            if following.value == 0:
                return 0.0
            if verdict.entry == "strong" and following.value < 0:
                return -verdict.value
        return verdict.value

    def read_comparison(self, index: int, marker: Term) -> None:
        clause = self._clause
        if not clause.has_change:
            subject = subject_of(self._tokens, self._terms, index)
            change = comparison(self._tokens, self._terms, index, subject) if subject else None
            if change is None:
                return
            clause.evidence += change
            clause.has_change = True
        if marker.entry != "against" or is_figure(self._tokens[marker.end]):
            self._open(_EARLIER_PERIOD, until_pause=True)


# A measure or a word of policy gives no evidence by itself, so it has no reader.
_READERS: dict[Role, Callable[[_ClauseReader, int, Term], None]] = {
    Role.MOVE: _ClauseReader.read_change,
    Role.TREND: _ClauseReader.read_change,
    Role.OUTCOME: _ClauseReader.read_outcome,
    Role.VERDICT: _ClauseReader.read_verdict,
    Role.CLAUSE: _ClauseReader.read_clause,
    Role.ASIDE: _ClauseReader.read_aside,
    Role.CONTRAST: _ClauseReader.read_contrast,
    Role.COMPARISON: _ClauseReader.read_comparison,
    Role.NEGATOR: _ClauseReader.read_negator,
    Role.CONDITION: _ClauseReader.read_condition,
    Role.RELIEF: _ClauseReader.read_relief,
    Role.DEAL: _ClauseReader.read_deal,
}
