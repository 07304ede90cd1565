"""A run finds what is there, and nothing that is not."""

from functools import partial

import numpy as np
import pandas as pd
import pytest

from tests.training.books import book, trained
from textrisk._training import feature_sets
from textrisk._training.classifiers.comparison import Comparison
from textrisk._training.representations import transformer_class
from textrisk_models.validation.discrimination import auc

pytestmark = pytest.mark.slow


def shuffled(table, seed=1):
    return table.assign(outcome=np.random.default_rng(seed).permutation(table["outcome"]))


def assert_chance(run, candidates):
    """The standard error of each AUC is about 0.025."""
    assert len(run.summary) == candidates
    assert run.summary["auc"].between(0.42, 0.58).all(), run.summary["auc"]
    assert run.summary["auc"].mean() == pytest.approx(0.5, abs=0.04)


def test_shuffled_outcomes_give_chance_for_every_classifier_and_sampler(small_ensembles):
    assert_chance(trained(shuffled(book()), classifiers=None, full=True, folds=2), 15 * 4)


def test_shuffled_outcomes_give_chance_for_every_text_representation(monkeypatch):
    monkeypatch.setattr(feature_sets, "transformer_class", lambda name: partial(transformer_class(name), epochs=3))
    table = shuffled(book(words=6, text=True))
    features = "dictionary,tfidf,lda,doc2vec,etm,detm,accounts+lda"
    assert_chance(trained(table, features=features, samplers="none,smote", folds=2), 14)


def test_a_test_rows_outcome_never_reaches_its_own_pd(monkeypatch):
    """The outcomes of one fold are reversed after the folds are dealt. That fold's PDs must not move at all."""
    table, run = book(400, words=5, text=True), Comparison.run
    grid = {"features": "accounts,accounts+tfidf", "classifiers": "logistic,svm,stacking,hill_climbing"}
    before = trained(table, samplers="smote", **grid)
    first = before._details.evidence.rows.fold == 0

    def reversing(self, folds, *arguments):
        self.data.y[folds[0].test] ^= True
        return run(self, folds, *arguments)

    monkeypatch.setattr(Comparison, "run", reversing)
    after = trained(table, samplers="smote", **grid)
    names = list(before.summary.index)
    pd.testing.assert_frame_equal(after.predictions[names][first], before.predictions[names][first])
    assert not np.allclose(after.predictions[names][~first], before.predictions[names][~first])


def test_a_firms_own_fingerprint_helps_only_under_the_wrong_split(small_ensembles):
    random, firm = np.random.default_rng(0), np.arange(800) // 8
    table = pd.DataFrame(random.normal(size=(100, 3))[firm]).assign(firm=firm, outcome=(random.random(100) < 0.4)[firm])
    assert trained(table, classifiers="random_forest").summary["auc"].item() < 0.65
    flattered = trained(table, classifiers="random_forest", splits="stratified")
    assert flattered.summary["auc"].item() > 0.95
    assert "flatters" in flattered.checks.set_index("check")["detail"]["Split"]


def test_the_rolling_split_never_trains_on_the_year_it_tests():
    table = book(1200)
    table["leverage"] *= np.where(table["year"] == 2015, -1, 1)
    predictions = trained(table, splits="rolling", window=2).predictions.assign(year=table["year"])
    assert predictions["pd"].isna().equals(predictions["year"] < 2012)
    by_year = {
        year: auc(rows["outcome"].to_numpy(bool), rows["pd"]) for year, rows in predictions.dropna().groupby("year")
    }
    assert by_year[2015] < 0.3 < 0.7 < by_year[2014]


@pytest.mark.parametrize(("words", "answer"), [(6, "Yes"), (0, "Not shown")])
def test_the_report_finds_a_signal_planted_only_in_the_text(small_ensembles, tmp_path, words, answer):
    run = trained(book(numbers=0.5, words=words, text=True), features="accounts,tfidf,accounts+tfidf", classifiers=None)
    lift = run._details.write_report(tmp_path / "report.html").findings[0]
    assert (lift.question, lift.answer) == ("Does text improve on the accounts?", answer)
    assert "accounts+tfidf, stacking" in lift.detail


@pytest.mark.parametrize("sampler", ["none", "under", "over", "smote"])
def test_resampled_pds_are_at_the_true_rate_and_the_saved_model_finds_the_true_pds(sampler):
    run, fresh = trained(book(3000), samplers=sampler), book(3000, seed=1)
    predictions = run.predictions
    assert predictions[run.winner].mean() == pytest.approx(predictions["outcome"].mean(), abs=0.02)
    assert np.abs(run.model.predict(fresh) - fresh.attrs["true"]).mean() < 0.035


def test_the_protected_attribute_is_kept_out_and_its_variants_are_fitted():
    table = book(1200).assign(sex=np.random.default_rng(5).choice(["f", "m"], 1200, p=[0.3, 0.7]))
    table.loc[(table["sex"] == "f") & (table["noise"] > 0.7), "outcome"] = 1
    run = trained(table, {"protected": "sex"})
    assert "sex" not in run.model.inputs
    y, women = table["outcome"].to_numpy(bool), table["sex"] == "f"
    aucs = {variant.name: auc(y, variant.pd) for variant in run._details.evidence.fairness}
    assert len(aucs) == 4
    assert aucs["a model for each group"] > aucs["with the attribute"] > run.summary["auc"].item() + 0.05
    by_fold = pd.crosstab(run._details.evidence.rows.fold, women, normalize="index")
    assert by_fold[True].between(0.25, 0.35).all()


def test_a_model_for_each_segment_finds_opposite_effects():
    table = book(1200)
    table["leverage"] *= np.where(table["region"] == "north", -1, 1)
    run = trained(table, {"segment": "region"})
    (apart,) = run._details.evidence.segment_fits
    assert auc(table["outcome"].to_numpy(bool), apart.pd) > run.summary["auc"].item() + 0.1


def test_the_effects_name_the_input_that_matters():
    evidence = trained(book())._details.evidence
    for effects in (evidence.importances, evidence.coefficients):
        assert effects.features[np.argmax(effects.values)] == "leverage"
