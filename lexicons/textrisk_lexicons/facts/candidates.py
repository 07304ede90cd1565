"""Pair each cued sentence of a text with the kinds, and the statements of each, that its cues point to."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cache

from textrisk_lexicons.facts.classifier import terms_around
from textrisk_lexicons.facts.cues import CueIndex, groups_of, words_alone
from textrisk_lexicons.facts.kinds import KINDS
from textrisk_lexicons.facts.passages import Sentence, sentences_between
from textrisk_lexicons.facts.wording import Statement

_SHORTEST_SENTENCE = 15


@dataclass
class Candidate:
    """A sentence that may state a fact of one kind, or end one."""

    kind: str
    sentence: Sentence
    cues: list[str] = field(default_factory=list)
    statements: list[Statement] = field(default_factory=list)
    endings: list[Statement] = field(default_factory=list)

    def cue_and_terms(self) -> tuple[int, set[str]]:
        """Where the first word of a cue's first group stands in the sentence, and the classifier's terms around it."""
        words = words_alone(self.sentence.folded)
        offsets = [words.find(word) for cue in self.cues for word in _spaced(cue)[0]]
        offset = min((offset for offset in offsets if offset >= 0), default=0)
        return offset, terms_around(words, offset)


@dataclass(frozen=True)
class _Entry:
    kind: str
    cue: str
    statement: Statement | None = None
    is_ending: bool = False


def candidates_in(text: str) -> Iterator[Candidate]:
    """The candidates of a text, in order."""
    entries, index = _index()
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


def _by_kind(sentence: Sentence, entries: list[_Entry]) -> Iterator[Candidate]:
    entries_of_kind = defaultdict(list)
    for entry in entries:
        entries_of_kind[entry.kind].append(entry)
    for kind, own_entries in entries_of_kind.items():
        candidate = Candidate(kind, sentence)
        for entry in own_entries:
            if not entry.is_ending:
                candidate.cues.append(entry.cue)
            if entry.statement:
                (candidate.endings if entry.is_ending else candidate.statements).append(entry.statement)
        yield candidate


@cache
def _index() -> tuple[list[_Entry], CueIndex]:
    entries = []
    for name, kind in KINDS.items():
        entries += [_Entry(name, statement.cue, statement) for statement in kind.statements]
        entries += [_Entry(name, ending.cue, ending, is_ending=True) for ending in kind.endings]
        entries += [_Entry(name, hint) for hint in kind.hints]
    return entries, CueIndex([entry.cue for entry in entries])
