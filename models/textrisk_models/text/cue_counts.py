"""Read an MD&A: which sentences mention each credit cue, and how often it uses each everyday term."""

import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from textrisk_models.arrays import Mask, Vector
from textrisk_models.text.phrases import PhraseFinder, TermCounter
from textrisk_models.text.size_proxy import large_amount
from textrisk_models.text.words import Indices, Vocabulary

_MIN_SENTENCE_LENGTH = 5
_STANDARD_LENGTH = 10_000
_STANDARD_LENGTH_IN_FIGURES = 4_000  # About two words in five stand in sentences that give a figure.
# One mention in a very short text is not a habit, so a text counts as at least this share of the standard length.
_MIN_SHARE_OF_STANDARD = 0.4
# A sum of money or a percentage. A year or a bare count is not a figure, and "100%" is mostly a figure of speech.
# A pattern is tried only where its key is in the sentence, which is several times quicker than one pattern for all.
_FIGURES = {
    **{sign: re.compile(rf"{re.escape(sign)} ?\(?\.?\d") for sign in "$€£¥"},
    "%": re.compile(r"%(?:(?<=\d%)(?<!\b1[01]0%)|(?<=\d[) ]%)(?<!\b1[01]0.%)|(?<=\d\) %)(?<!\b1[01]0..%))"),
    "illion": re.compile(r"illion(?:(?<=\d[ -][mb]illion)|(?<=\d\)[ -][mb]illion))"),
    "percent": re.compile(r"\d(?<!\b1[01]0)\)?[ -]percent"),
}


class Cue(NamedTuple):
    """Something that an MD&A says and that bears on credit quality, with the phrases that say it."""

    label: str
    phrases: str
    unless: tuple[str, ...] = ()
    """Names of the contexts that cancel the cue within a sentence, such as a denial."""
    needs: str = "prose"
    """The name of the context without which the phrases mean something else."""
    subject: str = "other"
    """The heading under which its sentences are quoted."""
    needs_figure: bool = False
    """Whether it counts only beside a sum or a percentage, so that an opinion cannot set it off."""


class CueCounts(NamedTuple):
    """What the text model reads of one MD&A."""

    sentences: int
    words: int
    """The words of prose that were read."""
    large_amount: float
    mention_sentence: Indices
    mention_cue: Indices
    """With `mention_sentence`, each pair of a sentence and a cue that it mentions."""
    cue_counts: Indices
    term_counts: Indices
    base_words: int
    """The words over which rates are taken, and in which the everyday terms were counted."""
    standard_length: int

    def emphasis(self, counts: Indices) -> Vector:
        """log(1 + count in a text of the standard length)."""
        length = max(self.base_words, _MIN_SHARE_OF_STANDARD * self.standard_length)
        return np.asarray(np.log1p(counts * (self.standard_length / length)))


class CueCounter:
    """Reads the sentences that hold a phrase of the `prose` context and none of the `ignored` context.

    With `figures_only`, the everyday terms and the text's length come from the sentences that give a figure. Other
    sentences can then neither add reassuring terms nor dilute the cues.
    """

    def __init__(
        self, cues: Sequence[Cue], contexts: Mapping[str, str], terms: Sequence[str], *, figures_only: bool = False
    ) -> None:
        self.figures_only = figures_only
        self.cues = tuple(cues)
        self.contexts = dict(contexts)
        self.terms = tuple(terms)
        self._vocabulary = Vocabulary()
        self._finder = PhraseFinder([*(cue.phrases for cue in cues), *contexts.values()], self._vocabulary)
        self._counter = TermCounter(terms, self._vocabulary)
        context_index = list(contexts).index
        self._prose = context_index("prose")
        self._ignored = context_index("ignored")
        self._needs = np.array([context_index(cue.needs) for cue in cues])
        self._needs_figure = np.array([cue.needs_figure for cue in cues], dtype=bool)
        self._cancels = np.zeros((len(cues), len(contexts)), dtype=bool)
        for cancels, cue in zip(self._cancels, cues, strict=True):
            cancels[[context_index(name) for name in cue.unless]] = True

    def read(self, sentences: Sequence[str]) -> CueCounts:
        words = self._vocabulary.number(sentences)
        lengths = np.bincount(words.sentence) - 1  # Each sentence has an end mark.
        sentence, phrase_set = self._finder.find(words)
        is_cue = phrase_set < len(self.cues)
        context = np.zeros((len(sentences), len(self.contexts)), dtype=bool)
        context[sentence[~is_cue], phrase_set[~is_cue] - len(self.cues)] = True
        is_read = context[:, self._prose] & ~context[:, self._ignored] & (lengths >= _MIN_SENTENCE_LENGTH)
        has_figure = self._has_figure(sentences)
        is_base = is_read & has_figure

        sentence = sentence[is_cue]
        cue = phrase_set[is_cue]
        is_cancelled = (context[sentence] & self._cancels[cue]).any(axis=1)
        is_cancelled |= self._needs_figure[cue] & ~has_figure[sentence]
        is_mention = is_read[sentence] & context[sentence, self._needs[cue]] & ~is_cancelled
        return CueCounts(
            sentences=len(sentences),
            words=int(lengths[is_read].sum()),
            large_amount=large_amount(" ".join(sentences)),
            mention_sentence=sentence[is_mention],
            mention_cue=cue[is_mention],
            cue_counts=np.bincount(cue[is_mention], minlength=len(self.cues)),
            term_counts=self._counter.count(words.numbers[is_base[words.sentence]]),
            base_words=int(lengths[is_base].sum()),
            standard_length=_STANDARD_LENGTH_IN_FIGURES if self.figures_only else _STANDARD_LENGTH,
        )

    def _has_figure(self, sentences: Sequence[str]) -> Mask:
        if not self.figures_only:
            return np.ones(len(sentences), dtype=bool)
        return np.array([gives_figure(sentence) for sentence in sentences], dtype=bool)


def gives_figure(sentence: str) -> bool:
    """Whether a sentence gives a sum of money or a percentage.

    >>> gives_figure("Sales rose 4%."), gives_figure("2024 was our 25th year of excellence.")
    (True, False)
    """
    for mark, figure in _FIGURES.items():  # noqa: SIM110
        if mark in sentence and figure.search(sentence):
            return True
    return False
