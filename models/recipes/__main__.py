"""Refit what is shipped and write it into the package. The command line may name the parts to refit."""

import sys

from recipes.accounting import every_pattern, fit_accounting
from recipes.combination import fit_model, with_version
from recipes.evidence import read_evidence
from recipes.facts.fit import fit_classifier
from recipes.facts.labels import training_sentences
from recipes.grades import refit_grades
from recipes.peers import refit_peers
from recipes.scale import fit_scale
from recipes.topic_corpus import every_mda
from recipes.topics import check_names, fit_topics
from textrisk_lexicons.facts.classifier import SHIPPED_CLASSIFIER_PATH, save_classifier
from textrisk_models import DefaultModel, save_model
from textrisk_models.pd_model.shipped import SHIPPED_PATH
from textrisk_models.topics.named import SHIPPED_TOPICS_PATH, save_topics


def fit_default_model() -> DefaultModel:
    evidence, scale = read_evidence(), fit_scale()
    accounting = fit_accounting(evidence.panel, evidence.anchors, scale, every_pattern())
    return with_version(fit_model(evidence, accounting, scale))


def refit_default() -> None:
    fitted = fit_default_model()
    save_model(fitted, SHIPPED_PATH)
    print(f"Wrote model {fitted.version}, with {len(fitted.accounting.scorecards)} scorecards, to {SHIPPED_PATH}")


def refit_topics() -> None:
    fitted = fit_topics(every_mda())
    try:
        check_names(fitted)
    except ValueError as fault:
        sys.exit(str(fault))
    save_topics(fitted, SHIPPED_TOPICS_PATH)
    print(f"Wrote topics {fitted.version}, over {len(fitted.vocabulary):,} terms, to {SHIPPED_TOPICS_PATH}")


def refit_facts() -> None:
    fitted = fit_classifier(training_sentences())
    save_classifier(fitted, SHIPPED_CLASSIFIER_PATH)
    print(f"Wrote the classifier of {len(fitted.weights)} kinds of credit fact to {SHIPPED_CLASSIFIER_PATH}")


_PARTS = {
    "grades": refit_grades,
    "peers": refit_peers,
    "facts": refit_facts,
    "default": refit_default,
    "topics": refit_topics,
}

if __name__ == "__main__":
    if unknown := set(sys.argv[1:]) - set(_PARTS):
        sys.exit(f"There is no part {unknown.pop()!r}. Choose from {', '.join(_PARTS)}.")
    for part in sys.argv[1:] or _PARTS:
        _PARTS[part]()
