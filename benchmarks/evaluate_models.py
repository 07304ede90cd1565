"""Measure the PD model on firms and years that it was not fitted to: the figures in docs/methods/model-card.md."""

from collections.abc import Iterator
from dataclasses import replace

from benchmarks.pd_evaluation import agencies, bankruptcies
from benchmarks.pd_evaluation.accounts import accounts_out_of_time, scale_rows
from benchmarks.pd_evaluation.candidates import candidate_rows
from benchmarks.pd_evaluation.gaming import gaming_rows
from benchmarks.pd_evaluation.prices import price_rows
from benchmarks.pd_evaluation.quotes import quote_row
from benchmarks.pd_evaluation.scores import first_model_scores, fit_without_held_back, scored, weights_of
from benchmarks.table import Row
from recipes.evidence import Evidence, read_evidence
from recipes.scale import fit_scale
from recipes.split import held_back_groups, held_back_tickers
from textrisk_models import DefaultModel, shipped_model


def measure() -> Iterator[Row]:
    """Rows of (measure, target, result). Brackets hold 95% intervals, binomial or from resampling firms."""
    evidence = read_evidence()
    model = fit_without_held_back(evidence, fit_scale())
    yield from held_back_rows(evidence, model)
    yield from tuning_rows(evidence.for_tuning(), model)
    yield quote_row(evidence, shipped_model(2))


def held_back_rows(evidence: Evidence, model: DefaultModel) -> Iterator[Row]:
    """`model` has not seen the held-back firms."""
    scale = model.scale
    rated = evidence.rated[held_back_tickers(evidence.rated["ticker"])]
    held = scored(first_model_scores(rated), model)
    yield from agencies.agreement_rows(held, "held-back firms", scale)
    yield from agencies.part_rows(held, "held-back firms", scale)
    yield from agencies.agreement_rows(held, "held-back firms, to which it was fitted", scale, "first_pd")

    failures = first_model_scores(evidence.failures)
    yield from bankruptcies.bankruptcy_rows(scored(failures[held_back_groups(failures)], model), "held-back firms")
    every_firm = bankruptcies.scored_out_of_fold(failures, model)
    yield from bankruptcies.bankruptcy_rows(every_firm, "all firms, cross-validated")

    yield from price_rows(evidence, model)
    yield from gaming_rows(rated, model)
    yield from accounts_out_of_time(evidence.panel, evidence.anchors, scale, weights_of(model))
    every_rated = agencies.scored_out_of_fold(replace(evidence, failures=evidence.for_tuning().failures), model)
    yield from agencies.agreement_rows(every_rated, "all firms, cross-validated", scale)
    yield agencies.agencies_with_each_other()
    yield from scale_rows(scale)


def tuning_rows(tuning: Evidence, model: DefaultModel) -> Iterator[Row]:
    rated = agencies.scored_out_of_fold(tuning, model)
    yield from candidate_rows(rated, bankruptcies.scored_out_of_fold(tuning.failures, model), model.scale)


if __name__ == "__main__":
    for row in measure():
        print(*row, sep=" | ")
