"""The model-labelled sentences. The project holds only where each real one stands, and its text is read from the data.

`labels.csv` has a sample that was read for every kind. Its columns are the `document`, the sentence's `digest`, the
`side` of the split, the `kinds` of fact that the sentence asserts (separated by spaces), and `sure`, which is false
where careful readers could differ. The side `studied` marks held-back companies whose errors were read to mend the
rules; they are neither fitted nor measured on. `reviewed.csv` has hits and near misses among the tuning companies,
each read for the one kind in `read_for`. `invented.csv` has sentences that were written for the purpose.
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
REVIEWED = Path(__file__).with_name("reviewed.csv")
INVENTED = Path(__file__).with_name("invented.csv")


@dataclass(frozen=True)
class LabelledSentence:
    document: str
    sentence: str
    kinds: frozenset[str]
    sure: bool
    read_for: str | None = None


def labelled_sentences(side: str, *paths: Path) -> list[LabelledSentence]:
    """The sentences of one side, `"tuning"` or `"held_back"`. It warns of any that their documents no longer hold."""
    if side not in (TUNING, HELD_BACK):
        raise ValueError(f"There is no side {side!r}. Use {TUNING!r} or {HELD_BACK!r}.")
    labels_by_document = defaultdict(list)
    for path in paths or (LABELS,):
        for label in _rows(path):
            if label["side"] == side:
                labels_by_document[label["document"]].append(label)

    found = []
    lost = 0
    for document, labels in labels_by_document.items():
        sentences = {digest(sentence): sentence for sentence in reversed(split_sentences(document_text(document)))}
        for label in labels:
            if sentence := sentences.get(label["digest"]):
                kinds = frozenset(label["kinds"].split())
                found.append(
                    LabelledSentence(document, sentence, kinds, label["sure"] == "true", label.get("read_for"))
                )
            else:
                lost += 1
    if lost:
        warnings.warn(
            f"The documents no longer hold {lost} of the labelled sentences, which are left out. "
            "Check for a change in the data, or in how filings are read and split into sentences.",
            stacklevel=2,
        )
    return found


def invented_sentences() -> list[LabelledSentence]:
    return [LabelledSentence("", row["sentence"], frozenset(row["kinds"].split()), True) for row in _rows(INVENTED)]


def training_sentences() -> list[LabelledSentence]:
    """All that the shipped classifier is fitted on."""
    return labelled_sentences(TUNING, LABELS, REVIEWED) + invented_sentences()


def _rows(path: Path) -> list[dict[str, str]]:
    with path.open(newline="", encoding="utf-8") as file:
        return list(csv.DictReader(file))
