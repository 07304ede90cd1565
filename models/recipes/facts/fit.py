"""Fit the classifier of credit facts, on the tuning companies' labelled sentences and on invented ones."""

from collections import defaultdict
from collections.abc import Iterable

from sklearn.feature_extraction.text import CountVectorizer
from sklearn.linear_model import LogisticRegression

from recipes.facts.labels import LabelledSentence
from textrisk_lexicons import FACT_KINDS
from textrisk_lexicons.facts.candidates import candidates_in
from textrisk_lexicons.facts.classifier import Classifier

_INVERSE_PENALTY = 1.0
_WEIGHT_IF_UNSURE = 0.6
_FEWEST_USES = 2
# A kind with fewer sentences than this for it, or against it, is left to its rules.
_FEWEST_EXAMPLES = 25
_SMALLEST_WEIGHT = 0.04
_DECIMALS = 2

# A sentence's terms, whether it states the fact, and its weight in the fit.
_Example = tuple[set[str], bool, float]


def fit_classifier(sentences: Iterable[LabelledSentence]) -> Classifier:
    """A ridge logistic regression for each kind, on the sentences that hold one of its cues."""
    examples = _examples(sentences)
    intercepts, weights = {}, {}
    for kind in FACT_KINDS:
        labels = [is_fact for _, is_fact, _ in examples[kind]]
        if min(labels.count(True), labels.count(False)) >= _FEWEST_EXAMPLES:
            intercepts[kind], weights[kind] = _fit(examples[kind])
    return Classifier(intercepts, weights)


def _examples(sentences: Iterable[LabelledSentence]) -> dict[str, list[_Example]]:
    examples = defaultdict(list)
    for labelled in sentences:
        weight = 1.0 if labelled.sure else _WEIGHT_IF_UNSURE
        for candidate in candidates_in(labelled.sentence):
            if candidate.cues and labelled.read_for in (None, candidate.kind):
                _, terms = candidate.cue_and_terms()
                examples[candidate.kind].append((terms, candidate.kind in labelled.kinds, weight))
    return examples


def _fit(examples: list[_Example]) -> tuple[float, dict[str, float]]:
    terms, labels, sample_weights = zip(*examples, strict=True)
    vectoriser = CountVectorizer(analyzer=sorted, min_df=_FEWEST_USES)
    model = LogisticRegression(C=_INVERSE_PENALTY, solver="liblinear", random_state=0)
    model.fit(vectoriser.fit_transform(terms), labels, sample_weight=sample_weights)
    weights = zip(vectoriser.get_feature_names_out().tolist(), model.coef_[0].tolist(), strict=True)
    kept = {term: round(weight, _DECIMALS) for term, weight in weights if abs(weight) >= _SMALLEST_WEIGHT}
    return round(float(model.intercept_[0]), _DECIMALS), kept
