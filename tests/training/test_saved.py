"""A trained model predicts, explains, saves and loads."""

import io
import json
import pickle
import subprocess
import sys
import zipfile
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from tests.training.books import accounts, book, trained
from textrisk import InputError, TrainedModel
from textrisk._training import storage
from textrisk_models.arrays import logit
from textrisk_models.learning.classifiers import CLASSIFIERS, fit_classifier, score_of
from textrisk_models.learning.export import exported
from textrisk_models.validation.discrimination import auc

pytestmark = pytest.mark.slow

FORMAT_1 = Path(__file__).with_name("model_format_1.npz")


@pytest.fixture(scope="module")
def model():
    return trained(book(400, words=5, text=True), features="accounts+dictionary+tfidf").model


@pytest.mark.parametrize(("name", "rows"), [*((name, 300) for name in CLASSIFIERS), ("svm", 2100)])
def test_the_copy_of_a_classifier_scores_new_rows_as_scikit_learn_does(name, rows):
    x = np.random.default_rng(0).normal(size=(rows + 200, 5)).astype(np.float32).astype(float)
    fitted = fit_classifier(name, x[:rows], x[:rows, 0] * x[:rows, 1] + x[:rows, 2] > 0.7, 1.0, 0)
    assert exported(fitted, x[:rows]).score(x[rows:]) == pytest.approx(score_of(fitted, x[rows:]), abs=1e-6)


@pytest.mark.parametrize("features", ["accounts+tfidf", "accounts+lda", "detm", "doc2vec"])
def test_a_loaded_model_reads_new_texts_as_it_did(tmp_path, features):
    before, fresh = (
        trained(book(240, words=8, text=True), features=features, folds=2).model,
        book(200, words=8, text=True, seed=1),
    )
    before.save(tmp_path / "model.npz")
    after = TrainedModel.load(tmp_path / "model.npz")
    assert after.version == before.version
    assert after.predict(fresh).equals(before.predict(fresh))
    assert auc(fresh["outcome"].to_numpy(bool), after.predict(fresh)) > 0.7


def test_format_1_opens():
    """It is an average of every kind of classifier, so it holds every kind of part."""
    model, expected = TrainedModel.load(FORMAT_1), json.loads(FORMAT_1.with_suffix(".json").read_text())
    assert model.version == expected["version"]
    assert model.predict(expected["rows"], 1e6).tolist() == pytest.approx(expected["pds"])


def test_renaming_a_class_does_not_change_the_saved_file(tmp_path):
    storage.Pipeline.__name__ = "Renamed"
    try:
        TrainedModel.load(FORMAT_1).save(tmp_path / "model.npz")
    finally:
        storage.Pipeline.__name__ = "Pipeline"
    assert TrainedModel.load(tmp_path / "model.npz").version == TrainedModel.load(FORMAT_1).version


def test_predicting_needs_no_scikit_learn():
    code = "import sys, textrisk; textrisk.TrainedModel.load(sys.argv[1]).predict({'leverage': 1}); print(*sys.modules)"
    modules = subprocess.run([sys.executable, "-c", code, FORMAT_1], check=True, capture_output=True, text=True).stdout
    assert {"sklearn", "joblib"}.isdisjoint(modules.split())


def test_a_model_with_topics_predicts_without_the_extras():
    code = "import sys; sys.modules.update(gensim=None, spacy=None); import textrisk; "
    code += "print(textrisk.TrainedModel.load(sys.argv[1]).predict({'text': sys.argv[2]}).item())"
    text = book(1, text=True)["text"][0]
    output = subprocess.run([sys.executable, "-c", code, FORMAT_1, text], check=True, capture_output=True).stdout
    assert float(output) == pytest.approx(TrainedModel.load(FORMAT_1).predict({"text": text}).item())


def test_missing_and_unseen_inputs(model):
    pds = model.predict([{"LEVERAGE": 2}, {"LEVERAGE": -2, "region": "abroad"}, {"other": 1}, {"LEVERAGE": np.inf}])
    assert pds[0] > pds[1] > 0
    assert pds[2:].isna().all()
    with pytest.raises(InputError, match="column leverage, row 0: got 'high'"):
        model.predict({"leverage": "high"})


def test_the_unit_of_the_accounts_does_not_matter():
    table = accounts()
    model = trained(table, {"scale": 1e6}, features="accounts").model
    in_thousands = table.drop(columns="outcome") * 1000
    assert model.predict(in_thousands, 1000).tolist() == pytest.approx(model.predict(table, 1e6).tolist(), abs=1e-6)


def test_the_reasons_add_up_to_the_difference_between_two_rows(model):
    rows = book(2, text=True, seed=4)
    totals = [model.explain(rows[k : k + 1])["log_odds"].sum() for k in (0, 1)]
    assert np.diff(totals) == pytest.approx(np.diff(logit(model.predict(rows).to_numpy())))


def rewritten(path, change):
    with zipfile.ZipFile(FORMAT_1) as source, zipfile.ZipFile(path, "w") as target:
        members = {name: source.read(name) for name in source.namelist()}
        for name, content in (members | change(members)).items():
            target.writestr(name, content)
    return path


def manifest(old, new):
    return lambda members: {"manifest.json": members["manifest.json"].replace(old, new, 1)}


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (manifest(b'"format_version": 1', b'"format_version": 9'), "format version 9; expected 1.*upgrade"),
        (manifest(b"textrisk trained model", b"other"), "some other kind of file"),
        (manifest(b'"Linear"', b'"os.system"'), "no part of a textrisk model"),
        (manifest(b'"threshold": 0.', b'"threshold": 1.'), "does not match its hash"),
        (lambda members: {"manifest.json": b"[]"}, "damaged"),
        (lambda members: {"3.npy": members["3.npy"][:-8]}, "damaged"),
    ],
)
def test_a_changed_file_is_refused(tmp_path, change, message):
    with pytest.raises(InputError, match=message):
        TrainedModel.load(rewritten(tmp_path / "model.npz", change))


def test_loading_runs_no_code(tmp_path):
    class Trap:
        def __reduce__(self):
            return Path.touch, (tmp_path / "ran",)

    np.save(array := io.BytesIO(), np.array([Trap()], dtype=object))
    (tmp_path / "model.pkl").write_bytes(pickle.dumps(Trap()))
    for path in (tmp_path / "model.pkl", rewritten(tmp_path / "model.npz", lambda _: {"0.npy": array.getvalue()})):
        with pytest.raises(InputError, match=r"damaged|not a whole model file"):
            TrainedModel.load(path)
    assert not (tmp_path / "ran").exists()


def test_the_seed_decides_the_model(small_ensembles):
    first, again, other = (trained(book(400), classifiers="random_forest", seed=seed) for seed in (0, 0, 1))
    assert first.model.version == again.model.version != other.model.version
    pd.testing.assert_frame_equal(first.predictions, again.predictions)
