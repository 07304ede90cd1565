"""A logistic model for each kind, on the words around a cue. It finds paraphrases that the rules miss."""

import json
import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from itertools import pairwise
from pathlib import Path

from textrisk_lexicons.errors import LexiconError

SHIPPED_CLASSIFIER_PATH = Path(__file__).with_name("classifier.json")
FORMAT_VERSION = 1

_WORDS_EACH_SIDE = 20
_STEM_LENGTH = 6
_DIGITS_AS_ZERO = str.maketrans("123456789", "000000000")


def terms_around(words: str, offset: int) -> set[str]:
    """The stems, and the pairs of stems, near an offset. `words` is a sentence in lower case, with no punctuation."""
    plain = words.translate(_DIGITS_AS_ZERO)
    near = plain[:offset].split()[-_WORDS_EACH_SIDE:] + plain[offset:].split()[:_WORDS_EACH_SIDE]
    stems = [word[:_STEM_LENGTH] for word in near]
    return {*stems, *map(" ".join, pairwise(stems))}


@dataclass(frozen=True)
class Classifier:
    """The intercept of each kind that has a model, and the weight of each of its terms, in log-odds."""

    intercepts: Mapping[str, float]
    weights: Mapping[str, Mapping[str, float]]

    def probability(self, kind: str, terms: set[str]) -> float:
        """The probability that a sentence with these terms states a fact of the kind."""
        weights = self.weights[kind]
        # A set has no fixed order, and an exact sum does not depend on one.
        log_odds = self.intercepts[kind] + math.fsum(filter(None, map(weights.get, terms)))
        return 1 / (1 + math.exp(-log_odds))


def save_classifier(classifier: Classifier, path: Path) -> None:
    """Write the parameters as JSON, with one line for each kind."""
    lines = [
        f"{json.dumps(kind)}: {json.dumps({'intercept': classifier.intercepts[kind], 'weights': weights})}"
        for kind, weights in classifier.weights.items()
    ]
    kinds = ",\n".join(lines)
    path.write_text(f'{{"format": {FORMAT_VERSION}, "kinds": {{\n{kinds}\n}}}}\n', encoding="utf-8")


def load_classifier(path: Path) -> Classifier:
    saved = json.loads(path.read_bytes())
    if saved["format"] != FORMAT_VERSION:
        raise LexiconError(f"{path} has format {saved['format']}, and not {FORMAT_VERSION}. Install textrisk again.")
    kinds = saved["kinds"]
    return Classifier(
        {kind: model["intercept"] for kind, model in kinds.items()},
        {kind: model["weights"] for kind, model in kinds.items()},
    )


@cache
def shipped_classifier() -> Classifier:
    return load_classifier(SHIPPED_CLASSIFIER_PATH)
