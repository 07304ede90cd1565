"""The blocks of columns that feature sets are made of. A block is fitted on training rows and applied to all rows."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from joblib import delayed
from threadpoolctl import threadpool_limits

from textrisk._columns.panel import FACT_COLUMNS
from textrisk._errors import InputError
from textrisk._training.dataset import Dataset
from textrisk._training.features import Columns, dictionary_features, panel_features
from textrisk._training.pipeline import TextBlock
from textrisk._training.representations import TRANSFORMERS, SavedTransformer, documents, transformer_class
from textrisk._training.runs import RunSettings
from textrisk_models.arrays import Vector
from textrisk_models.learning.predictors import Indices, Matrix
from textrisk_models.learning.preparation import Centring, Preparation, joined
from textrisk_models.learning.ratios import ALTMAN_FACTORS, CONTROLS
from textrisk_models.learning.terms import TermCounts, TermSpace

TABLE_BLOCKS = ("accounts", "altman", "controls")
REPRESENTATIONS = ("tfidf", *TRANSFORMERS)
TEXT_BLOCKS = ("dictionary", *REPRESENTATIONS)
ATTRIBUTE = "attribute"
"""The protected attribute, which only the fairness comparison may use."""

_TEXTS_PER_TASK = 50
_TEXTS_PER_TOPIC, _MAX_TOPICS = 20, 30
_WORDS_SHOWN = 3


class Block(NamedTuple):
    matrix: Matrix
    fitted: Preparation | TextBlock
    labels: list[str]


def table_columns(data: Dataset, block: str) -> Columns:
    """The columns of a block that is read from the table, without those that are empty."""
    if block == ATTRIBUTE:
        return {} if data.groups is None else {ATTRIBUTE: data.groups}
    dictionary_names = panel_features()
    # A table that is not a panel may have a few columns of its own that are named like a panel's.
    if sum(name in data.values for name in dictionary_names) <= len(dictionary_names) // 4:
        dictionary_names = []
    else:
        dictionary_names += FACT_COLUMNS.values()
    other_names = [name for name in data.values if name not in dictionary_names]
    names = {"altman": ALTMAN_FACTORS, "controls": CONTROLS, "dictionary": dictionary_names}.get(block, other_names)
    return {name: values for name, values in data.values.items() if name in names and _is_usable(name, values)}


def _is_usable(name: str, values: np.ndarray) -> bool:
    if values.dtype == object:
        return bool(values.any())
    # A SIC code is no quantity. It enters as the category `industry`.
    return name != "sic" and not np.isnan(values).all()


class Blocks:
    """The blocks of one dataset. A text representation is fitted once for each training part, and then reused."""

    def __init__(self, data: Dataset, settings: RunSettings) -> None:
        self._data = data
        self._settings = settings
        self._texts = data.texts or []
        self._representations: dict[tuple[str, bytes], Block] = {}
        self.counts_words = not table_columns(data, "dictionary")

    def prepare(self, names: Sequence[str], bases: Sequence[Indices]) -> None:
        """Do the slow work on the text for all these training parts at once, on every core."""
        if "dictionary" in names:
            self.columns("dictionary")
        tasks = {}
        for name in names:
            for rows in bases:
                key = (name, rows.tobytes())
                if name in REPRESENTATIONS and key not in self._representations:
                    tasks[key] = self._task(name, rows)
        blocks = list(self._settings.in_parallel(list(tasks.values())))
        self._representations.update(zip(tasks, blocks, strict=True))

    def block(self, name: str, basis: Indices) -> Block:
        """Fitted on the rows of `basis`. A representation must have been prepared."""
        if name in REPRESENTATIONS:
            return self._representations[name, basis.tobytes()]
        columns = self.columns(name)
        preparation = Preparation.fit({column: values[basis] for column, values in columns.items()})
        return Block(joined([preparation.apply(columns)]), preparation, [label for _, label in preparation.columns()])

    def columns(self, name: str) -> Columns:
        if name == "dictionary" and self.counts_words:
            return self._dictionary_columns
        return table_columns(self._data, name)

    def _task(self, name: str, rows: Indices) -> Any:
        if name == "tfidf":
            return delayed(_tfidf_block)(self._term_counts, rows)
        if name == "embeddings":
            return delayed(_centred_block)(name, *self._embeddings, rows, [])
        return delayed(_transformer_block)(name, self._texts, self._data.years, rows, self._settings.seed)

    @cached_property
    def _dictionary_columns(self) -> Columns:
        tasks = (delayed(dictionary_features)(texts) for texts in self._batches())
        parts = list(self._settings.in_parallel(tasks))
        return {name: np.concatenate([part[name] for part in parts]) for name in parts[0]}

    @cached_property
    def _term_counts(self) -> TermCounts:
        return TermCounts.of(self._texts)

    @cached_property
    def _embeddings(self) -> tuple[SavedTransformer, Matrix]:
        """Nothing is learned from the texts, so one pass serves every fold."""
        embedder = transformer_class("embeddings")().fit()
        with threadpool_limits(self._settings.jobs):
            return SavedTransformer.of("embeddings", embedder), embedder.transform(self._texts).astype(np.float64)

    def _batches(self) -> Iterator[list[str | None]]:
        return (self._texts[start : start + _TEXTS_PER_TASK] for start in range(0, len(self._texts), _TEXTS_PER_TASK))


def _tfidf_block(counts: TermCounts, rows: Indices) -> Block:
    try:
        space = TermSpace.fit(counts.rows(rows))
    except ValueError as fault:
        raise InputError(
            f"The text cannot be modelled: {fault}. Check --text, or leave it out with --ignore."
        ) from None
    strongest = np.argsort(-space.axes, axis=0)[:_WORDS_SHOWN].T
    words = [[space.terms[place] for place in places] for places in strongest]
    return _centred_block("tfidf", space, space.of_counts(counts), rows, words)


def _transformer_block(name: str, texts: Sequence[str | None], years: Vector, rows: Indices, seed: int) -> Block:
    transformer = transformer_class(name)(random_state=seed)
    is_topics = "n_topics" in transformer.get_params()
    if is_topics:
        transformer.set_params(n_topics=int(np.clip(len(rows) // _TEXTS_PER_TOPIC, 2, _MAX_TOPICS)))
    transformer.fit(documents(name, [texts[row] for row in rows], years[rows]))
    words = []
    if is_topics:
        words = [list(terms.nlargest(_WORDS_SHOWN).index) for _, terms in transformer.topic_terms().items()]
    vectors = transformer.transform(documents(name, texts, years))
    return _centred_block(name, SavedTransformer.of(name, transformer), vectors, rows, words)


def _centred_block(
    name: str, representation: TermSpace | SavedTransformer, vectors: Matrix, rows: Indices, words: list[list[str]]
) -> Block:
    if np.isnan(vectors[rows]).all():
        raise InputError(f"A training part has no text that {name} can read. Use a longer --window or another --split.")
    centring = Centring.fit(vectors[rows])
    labels = [f"{name} {place + 1}" for place in range(vectors.shape[1])]
    if words:
        labels = [f"{label} ({', '.join(words[place])})" for place, label in enumerate(labels)]
    return Block(joined([centring.apply(vectors)]), TextBlock(representation, centring), labels)
