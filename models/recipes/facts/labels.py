"""The model-labelled sentences. `labels.csv` holds only where each one stands, and its text is read from the data.

Its columns are the `document`, the sentence's `digest`, the `side` of the split, the `kinds` of fact that the sentence
asserts (separated by spaces), and `sure`, which is false where careful readers could differ.
"""

import csv
import warnings
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path

from recipes.facts.companies import HELD_BACK, TUNING
from recipes.facts.documents import document_text
from recipes.facts.sentences import digest
from textrisk_lexicons import split_sentences

LABELS = Path(__file__).with_name("labels.csv")


@dataclass(frozen=True)
class LabelledSentence:
    document: str
    sentence: str
    kinds: frozenset[str]
    sure: bool


def labelled_sentences(side: str, path: Path = LABELS) -> list[LabelledSentence]:
    """The sentences of one side, `"tuning"` or `"held_back"`. It warns of any that their documents no longer hold."""
    if side not in (TUNING, HELD_BACK):
        raise ValueError(f"There is no side {side!r}. Use {TUNING!r} or {HELD_BACK!r}.")
    labels_by_document = defaultdict(list)
    with path.open(newline="", encoding="utf-8") as file:
        for label in csv.DictReader(file):
            if label["side"] == side:
                labels_by_document[label["document"]].append(label)

    found = []
    lost = 0
    for document, labels in labels_by_document.items():
        sentences = {digest(sentence): sentence for sentence in reversed(split_sentences(document_text(document)))}
        for label in labels:
            if sentence := sentences.get(label["digest"]):
                kinds = frozenset(label["kinds"].split())
                found.append(LabelledSentence(document, sentence, kinds, label["sure"] == "true"))
            else:
                lost += 1
    if lost:
        warnings.warn(
            f"The documents no longer hold {lost} of the labelled sentences, which are left out. "
            "Check for a change in the data, or in how filings are read and split into sentences.",
            stacklevel=2,
        )
    return found
