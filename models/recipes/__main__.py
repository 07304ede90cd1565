"""Refit what is shipped, in its package. The command line may choose `default`, `topics` or `facts`."""

import dataclasses
import hashlib
import sys

import numpy as np

from recipes.accounting import FIRST_FULL_YEAR, every_pattern, fit_accounting
from recipes.combination import fit_combination, score_out_of_fold
from recipes.facts.fit import fit_classifier
from recipes.facts.labels import training_sentences
from recipes.samples import accounts_of, firm_years, rated_filings
from recipes.scale import fit_scale
from recipes.text import fit_text, read_rated
from recipes.topic_corpus import every_mda
from recipes.topics import check_names, fit_topics
from textrisk_lexicons.facts.classifier import SHIPPED_CLASSIFIER_PATH, save_classifier
from textrisk_models import DefaultModel, save_model
from textrisk_models.arrays import logit
from textrisk_models.pd_model.shipped import SHIPPED_PATH
from textrisk_models.pd_model.storage import to_json
from textrisk_models.topics.named import SHIPPED_TOPICS_PATH, save_topics

_GENERATION = 1


def fit_default_model() -> DefaultModel:
    panel, scale = firm_years(), fit_scale()
    rated, reader = read_rated(rated_filings())
    accounting = fit_accounting(panel, rated, scale, every_pattern())
    listed = logit(accounting.pd(accounts_of(panel[panel["fiscal_year"] >= FIRST_FULL_YEAR])))
    model = DefaultModel(
        version="",
        accounting=accounting,
        text=fit_text(rated, reader, scale),
        combination=fit_combination(score_out_of_fold(panel, rated, reader, scale), scale),
        scale=scale,
        listed_log_odds=np.nanquantile(listed, np.linspace(0, 1, 201)).round(4),
    )
    # The version follows the parameters, so two scores with one version came from the same numbers.
    digest = hashlib.sha256(to_json(model).encode()).hexdigest()[:8]
    return dataclasses.replace(model, version=f"{_GENERATION}-{digest}")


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


_PARTS = {"default": refit_default, "topics": refit_topics, "facts": refit_facts}

if __name__ == "__main__":
    if unknown := set(sys.argv[1:]) - set(_PARTS):
        sys.exit(f"There is no part {unknown.pop()!r}. Choose from {', '.join(_PARTS)}.")
    for part in sys.argv[1:] or _PARTS:
        _PARTS[part]()
