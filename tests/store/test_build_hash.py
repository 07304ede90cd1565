"""The build hash covers all that can change a stored score, and leaves out the calculations on loans."""

import ast
import pickle
import re
import sys
from contextlib import contextmanager
from pathlib import Path

import pytest

import textrisk
from tests.invented import FAILING, SAMPLES
from textrisk import _build_hash
from textrisk._scoring.custom_model import custom_model, make_score
from textrisk._scoring.records import Record
from textrisk._training.representations import TRANSFORMERS
from textrisk_models.peers.shipped import SHIPPED_PEERS_PATH

ROOT = Path(textrisk.__file__).parents[1]
PACKAGES = {
    "textrisk": ROOT / "textrisk",
    "edgar_ingest": ROOT / "edgar_ingest",
    "textrisk_lexicons": ROOT / "lexicons" / "textrisk_lexicons",
    "textrisk_models": ROOT / "models" / "textrisk_models",
}
PICKLES = Path(__file__).parents[1] / "contract" / "pickles"
HASHED = set(_build_hash.hashed_files())

# Hashed code imports these modules, but no stored value depends on them.
HARMLESS_IMPORTS = {
    "A failure is never stored": ("textrisk._errors", "textrisk._failures"),
    "They only annotate or format": (
        "textrisk._catalogue",
        "textrisk._columns.results",
        "textrisk._columns.units",
        "textrisk_models.validation.estimates",
    ),
    "They find, carry or keep a filing and its score": (
        "edgar_ingest.sec",
        "edgar_ingest.sec.home",
        "textrisk._build_hash",
        "textrisk._scoring.batch.downloads",
        "textrisk._scoring.batch.inputs",
        "textrisk._scoring.repository",
        "textrisk._workers.runners",
    ),
    "A score from the user's prices is never stored": (
        "textrisk._inputs.prices.reader",
        "textrisk._scoring.share_prices",
    ),
    "Reports are made afresh each time": ("textrisk._scoring.report", "textrisk._scoring.summary"),
    "They fit or save a model, whose version then covers the result": (
        "textrisk._inputs.tables.columns",
        "textrisk._inputs.tables.reader",
        "textrisk._outputs.files",
        "textrisk._version",
        "textrisk_models.files",
        "textrisk_models.topics.embedded_fitting",
    ),
}


def file_of(module):
    """None for another project's module, and for a name that is not a module."""
    package, *parts = module.split(".")
    if package not in PACKAGES:
        return None
    place = PACKAGES[package].joinpath(*parts)
    return next((path for path in (place / "__init__.py", place.with_suffix(".py")) if path.is_file()), None)


def imported_files(path):
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.Import):
            yield from (file_of(alias.name) for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield from (file_of(f"{node.module}.{alias.name}") or file_of(node.module) for alias in node.names)


@contextmanager
def files_called():
    """Collect the files of ours in which a function runs."""
    names, files = set(), set()
    sys.setprofile(lambda frame, *event: names.add(frame.f_code.co_filename))
    try:
        yield files
    finally:
        sys.setprofile(None)
    files.update(Path(name) for name in names if any(map(Path(name).is_relative_to, PACKAGES.values())))


def test_every_listed_place_exists():
    assert all(place.exists() for place in (*_build_hash.SHIPPED_MODEL_CODE, *_build_hash.CUSTOM_MODEL_CODE))


def test_hashed_code_imports_only_what_is_hashed_or_harmless():
    harmless = {file_of(module) for modules in HARMLESS_IMPORTS.values() for module in modules}
    missed = {
        f"{imported.relative_to(ROOT)}, from {path.relative_to(ROOT)}"
        for path in HASHED
        if path.suffix == ".py"
        for imported in imported_files(path)
        if imported and imported not in HASHED | harmless
    }
    assert not missed


def test_the_text_transformers_that_are_imported_by_name_are_hashed():
    assert {file_of(module) for module, *_ in TRANSFORMERS.values()} <= HASHED


def test_every_file_of_parameters_is_hashed():
    folders = (folder for name, folder in PACKAGES.items() if name != "textrisk")
    files = {path for folder in folders for path in folder.rglob("*") if path.is_file()}
    parameters = {path for path in files if path.suffix not in (".py", ".pyc", ".typed")}
    assert parameters
    assert parameters - HASHED == {SHIPPED_PEERS_PATH}  # Peers are worked out afresh for each report.


@pytest.mark.slow
@pytest.mark.parametrize("name", [None, "TrainedModel", "TrainedModelWithTopics", "SurvivalModel", "EarlyWarningModel"])
def test_all_the_code_that_runs_is_hashed(name, tmp_path):
    model_file = None
    if name:
        pickle.loads((PICKLES / f"{name}.pickle").read_bytes()).save(model_file := tmp_path / "model.npz")

    def store_samples():
        for path in [FAILING] if name else SAMPLES.iterdir():
            Record.of(make_score(custom_model(model_file), textrisk.read_filing(path)))

    store_samples()  # Importing a module runs code that has no part in a score.
    with files_called() as files:
        store_samples()
    assert PACKAGES["textrisk"] / "_scoring" / "shipped_score.py" in files
    assert not files - HASHED


@pytest.mark.parametrize(
    "word", ["capital", "provisions", "value_at_risk", "stress", "validation", "_pack", "_quality"]
)
def test_the_other_calculations_outdate_no_score(word):
    assert not [path for path in HASHED if re.search(rf"(?<![a-z]){word}", path.relative_to(ROOT).as_posix())]


def test_an_edit_changes_the_hash_and_a_line_ending_does_not(monkeypatch, tmp_path):
    monkeypatch.setattr(_build_hash, "CUSTOM_MODEL_CODE", (tmp_path,))

    def hash_with(content):
        (tmp_path / "weights.py").write_bytes(content)
        return _build_hash.build.__wrapped__()

    assert hash_with(b"WEIGHT = 1\n") == hash_with(b"WEIGHT = 1\r\n") != hash_with(b"WEIGHT = 2\n")
