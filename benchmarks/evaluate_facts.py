"""Credit facts against labelled sentences, going-concern doubt against labelled filings, and grave facts by rating.

`python -m benchmarks.evaluate_facts` measures on the tuning companies. With `--held-back`, and in `make evaluate`, it
measures on the companies that neither the rules nor the classifier have seen.
"""

import argparse
import csv
import hashlib
import re
from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass

import pandas as pd

from benchmarks.table import Row
from recipes.datasets import DATA, labelled_filings
from recipes.facts.companies import HELD_BACK, TUNING
from recipes.facts.documents import Document, documents
from recipes.facts.fit import fit_classifier
from recipes.facts.labels import LABELS, REVIEWED, LabelledSentence, invented_sentences, labelled_sentences
from textrisk_lexicons import FACT_KINDS, GRAVE_KINDS, read_facts
from textrisk_lexicons.facts.candidates import candidates_in
from textrisk_lexicons.facts.classifier import Classifier, shipped_classifier
from textrisk_lexicons.facts.context import Report
from textrisk_lexicons.facts.reader import read_report

_FOLDS = 4
_RATED = "text/rated_mda.parquet"


@dataclass(frozen=True)
class Trial:
    """A labelled sentence, its company's name, and a classifier that was not fitted on that company."""

    labelled: LabelledSentence
    company: str | None
    classifier: Classifier


def by_rules(trial: Trial) -> set[str]:
    return _kinds_read(trial, Classifier({}, {}))


def by_classifier(trial: Trial) -> set[str]:
    """The kinds that are more likely than not, by the classifier alone. It has no model of the rarest kinds."""
    return {
        candidate.kind
        for candidate in candidates_in(trial.labelled.sentence)
        if candidate.cues
        and candidate.kind in trial.classifier.weights
        and trial.classifier.probability(candidate.kind, candidate.cue_and_terms()[1]) > 0.5
    }


def by_both(trial: Trial) -> set[str]:
    return _kinds_read(trial, trial.classifier)


def _kinds_read(trial: Trial, classifier: Classifier) -> set[str]:
    return {fact.kind for fact in read_report(Report(trial.labelled.sentence, trial.company), classifier).facts}


def kinds_in(text: str, company: str | None = None) -> set[str]:
    return {fact.kind for fact in read_facts(text, company).facts}


def held_back_trials(known: Mapping[str, Document]) -> list[Trial]:
    return [Trial(each, known[each.document].name, shipped_classifier()) for each in labelled_sentences(HELD_BACK)]


def tuning_trials(known: Mapping[str, Document]) -> list[Trial]:
    """The classifier is fitted again without each quarter of the companies. The rules have seen them all."""
    sentences = labelled_sentences(TUNING, LABELS, REVIEWED)
    folds = [hashlib.sha256(known[each.document].company.encode()).digest()[0] % _FOLDS for each in sentences]
    trials = []
    for fold in range(_FOLDS):
        training = [each for each, own_fold in zip(sentences, folds, strict=True) if own_fold != fold]
        tested = [each for each, own_fold in zip(sentences, folds, strict=True) if own_fold == fold]
        classifier = fit_classifier(training + invented_sentences())
        trials += [Trial(each, known[each.document].name, classifier) for each in tested if each.read_for is None]
    return trials


def separate_set_trials() -> list[Trial]:
    """The sentences of `fact_sentences.csv`, which were drawn and labelled apart from ours."""
    with (DATA / "text" / "fact_sentences.csv").open(newline="", encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    sentences = [
        LabelledSentence(row["report"], row["sentence"], frozenset(re.findall("[a-z_]+", row["kinds"])), sure=True)
        for row in rows
    ]
    return [Trial(each, None, shipped_classifier()) for each in sentences]


def sentence_rows(title: str, trials: Sequence[Trial]) -> list[Row]:
    """Precision and recall of the three variants over all kinds, and then of the shipped one for each kind."""
    title = f"{title}, {len(trials):,} sentences"
    counts = _counts(trials, by_both)
    sure_counts = _counts([trial for trial in trials if trial.labelled.sure], by_both)
    return [
        (f"{title}: rules", "", _scores(_counts(trials, by_rules), FACT_KINDS)),
        (f"{title}: classifier", "", _scores(_counts(trials, by_classifier), FACT_KINDS)),
        (f"{title}: both, as shipped", "precision 0.90, recall 0.80", _scores(counts, FACT_KINDS)),
        ("Both, where the label is sure", "", _scores(sure_counts, FACT_KINDS)),
        ("Both, the grave kinds", "", _scores(counts, GRAVE_KINDS)),
        *((f"Both, `{kind}`", "", _scores(counts, [kind])) for kind in FACT_KINDS),
    ]


def _counts(trials: Iterable[Trial], variant: Callable[[Trial], set[str]]) -> Counter[tuple[str, str]]:
    counts: Counter[tuple[str, str]] = Counter()
    for trial in trials:
        found, labelled = variant(trial), trial.labelled.kinds
        counts.update((kind, "found") for kind in found & labelled)
        counts.update((kind, "false") for kind in found - labelled)
        counts.update((kind, "missed") for kind in labelled - found)
    return counts


def _scores(counts: Counter[tuple[str, str]], kinds: Iterable[str]) -> str:
    found, missed, false = (sum(counts[kind, outcome] for kind in kinds) for outcome in ("found", "missed", "false"))
    precision = f"{found / (found + false):.3f}" if found + false else "unknown"
    recall = f"{found / (found + missed):.3f}" if found + missed else "unknown"
    return f"precision {precision}, recall {recall} ({found} found, {missed} missed, {false} false)"


def going_concern_row(known: Mapping[str, Document]) -> Row:
    """The rules were written on these filings, so this guards against a step back and is no test of new ones."""
    outcomes = []
    for filing in labelled_filings():
        document = known.get(f"filings/raw/{filing.path.name}")
        if document and (label := filing.labels["going_concern"]):
            outcomes.append((label == "true", "going_concern" in kinds_in(document.text, document.name)))
    found, false, missed = (outcomes.count(pair) for pair in ((True, True), (False, True), (True, False)))
    f1 = 2 * found / (2 * found + false + missed)
    result = f"{f1:.3f} ({found} found, {missed} missed, {false} false, in {len(outcomes)} filings)"
    return "Going-concern doubt in whole reports", "F1 0.97", result


def rated_rows(known: Mapping[str, Document], side: str) -> list[Row]:
    is_speculative = pd.read_parquet(DATA / _RATED, columns=["speculative"])["speculative"].tolist()
    rows = []
    for grade, speculative, target in ("Investment-grade", 0, "under 1%"), ("Speculative-grade", 1, ""):
        of_grade = [known.get(f"{_RATED}#{row}") for row, flag in enumerate(is_speculative) if flag == speculative]
        mdas = [document for document in of_grade if document and document.side == side]
        grave = [mda for mda in mdas if not kinds_in(mda.text, mda.name).isdisjoint(GRAVE_KINDS)]
        rows.append((f"{grade} MD&As with a grave fact", target, f"{len(grave)} of {len(mdas)}"))
    return rows


def measure(side: str = HELD_BACK) -> list[Row]:
    """Rows of measure, target and result."""
    known = {document.reference: document for document in documents()}
    if side == TUNING:
        rows = sentence_rows("Tuning companies", tuning_trials(known))
    else:
        rows = sentence_rows("Held-back companies", held_back_trials(known))
        rows += sentence_rows("fact_sentences.csv", separate_set_trials())
    return [*rows, going_concern_row(known), *rated_rows(known, side)]


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--held-back", action="store_true", help="measure on the companies that were held back")
    for row in measure(HELD_BACK if parser.parse_args().held_back else TUNING):
        print(*row, sep=" | ")
