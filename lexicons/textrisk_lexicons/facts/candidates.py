"""Pair each cued sentence of a text with the kinds, and the statements of each, that its cues point to."""

from collections.abc import Iterable, Iterator
from functools import cache
from typing import NamedTuple

from textrisk_lexicons.facts.classifier import terms_around
from textrisk_lexicons.facts.cues import CueIndex, groups_of, words_alone
from textrisk_lexicons.facts.kinds import KINDS
from textrisk_lexicons.facts.passages import Sentence, sentences_between
from textrisk_lexicons.facts.wording import Statement

_SHORTEST_SENTENCE = 15


class Candidate(NamedTuple):
    """A sentence that may state a fact of one kind, or end one."""

    kind: str
    sentence: Sentence
    cues: list[str]
    statements: list[Statement]
    endings: list[Statement]

    def cue_and_terms(self) -> tuple[int, set[str]]:
        """Where the first word of a cue's first group stands in the sentence, and the classifier's terms around it."""
        words = words_alone(self.sentence.folded)
        offsets = [words.find(word) for cue in self.cues for word in _spaced(cue)[0]]
        offset = min((offset for offset in offsets if offset >= 0), default=0)
        return offset, terms_around(words, offset)


class _Entry(NamedTuple):
    kind: str
    cue: str
    statement: Statement | None = None
    is_ending: bool = False


def candidates_in(text: str, with_hints: bool = True) -> Iterator[Candidate]:
    """The candidates of a text, in order. Hints add sentences that only the classifier can read."""
    entries, index = _index(with_hints)
    for start, end, numbers in index.stretches(text):
        sentences = list(sentences_between(text, start, end))
        cued = [entries[number] for number in numbers]
        for sentence in sentences:
            if len(sentence.quote) >= _SHORTEST_SENTENCE:
                yield from _by_kind(sentence, cued if len(sentences) == 1 else _held_by(sentence, cued))


def _held_by(sentence: Sentence, entries: list[_Entry]) -> list[_Entry]:
    words = words_alone(sentence.folded)
    return [entry for entry in entries if all(any(map(words.__contains__, group)) for group in _spaced(entry.cue))]


@cache
def _spaced(cue: str) -> list[list[str]]:
    return [[f" {word}" for word in group] for group in groups_of(cue)]


def _by_kind(sentence: Sentence, entries: list[_Entry]) -> Iterable[Candidate]:
    candidates: dict[str, Candidate] = {}
    for kind, cue, statement, is_ending in entries:
        candidate = candidates.get(kind) or candidates.setdefault(kind, Candidate(kind, sentence, [], [], []))
        if not is_ending:
            candidate.cues.append(cue)
        if statement:
            (candidate.endings if is_ending else candidate.statements).append(statement)
    return candidates.values()


@cache
def _index(with_hints: bool) -> tuple[list[_Entry], CueIndex]:
    entries = []
    for name, kind in KINDS.items():
        entries += [_Entry(name, statement.cue, statement) for statement in kind.statements]
        entries += [_Entry(name, ending.cue, ending, is_ending=True) for ending in kind.endings]
        entries += [_Entry(name, hint) for hint in kind.hints if with_hints]
    return entries, CueIndex([entry.cue for entry in entries])
