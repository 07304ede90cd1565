"""Tell a stored score that still holds from one that this installation would work out differently."""

import hashlib
from functools import cache
from pathlib import Path

import edgar_ingest
import textrisk_lexicons
import textrisk_models

_TEXTRISK = Path(__file__).parent
_INGEST = Path(edgar_ingest.__file__).parent
_LEXICONS = Path(textrisk_lexicons.__file__).parent
_MODELS = Path(textrisk_models.__file__).parent

SHIPPED_MODEL_CODE = (
    _INGEST,
    _LEXICONS,
    _MODELS / "__init__.py",
    _MODELS / "accounting",
    _MODELS / "arrays.py",
    _MODELS / "market",
    _MODELS / "pd_model",
    _MODELS / "ratings/notches.py",
    _MODELS / "ratings/scale.py",
    _MODELS / "ratings/shipped.json",
    _MODELS / "ratings/shipped.py",
    _MODELS / "ratings/term_structure.py",
    _MODELS / "text",
    _MODELS / "topics/inference.py",
    _MODELS / "topics/named.py",
    _MODELS / "topics/shipped.json",
    _MODELS / "topics/vocabulary.py",
    _TEXTRISK / "_columns/scores.py",
    _TEXTRISK / "_inputs/model_choice.py",
    _TEXTRISK / "_outputs/formats.py",
    _TEXTRISK / "_outputs/reasons.py",
    _TEXTRISK / "_scoring/batch/annual_reports.py",
    _TEXTRISK / "_scoring/batch/scoring.py",
    _TEXTRISK / "_scoring/chosen_accounts.py",
    _TEXTRISK / "_scoring/custom_model.py",
    _TEXTRISK / "_scoring/details.py",
    _TEXTRISK / "_scoring/market.py",
    _TEXTRISK / "_scoring/quarters.py",
    _TEXTRISK / "_scoring/records.py",
    _TEXTRISK / "_scoring/row.py",
    _TEXTRISK / "_scoring/shipped_score.py",
    _TEXTRISK / "_scoring/warnings.py",
    _TEXTRISK / "_text/facts/credit_fact.py",
    _TEXTRISK / "_text/facts/extent.py",
    _TEXTRISK / "_text/facts/findings.py",
    _TEXTRISK / "_text/reasons.py",
)
"""The files and folders that lead from a filing's bytes to what the store keeps of it.

`tests/store/test_build_hash.py` fails if one of them imports or calls a module that is not listed here.
"""

CUSTOM_MODEL_CODE = (
    _MODELS / "learning/attribution.py",
    _MODELS / "learning/predictors.py",
    _MODELS / "learning/preparation.py",
    _MODELS / "learning/ratios.py",
    _MODELS / "learning/terms.py",
    _MODELS / "early_warning/ratios.py",
    _MODELS / "survival/covariates.py",
    _MODELS / "survival/hazards.py",
    _MODELS / "topics/documents.py",
    _MODELS / "topics/embedded.py",
    _MODELS / "topics/lda.py",
    _MODELS / "topics/lemmas.py",
    _MODELS / "topics/vectors.py",
    _TEXTRISK / "_columns/panel.py",
    _TEXTRISK / "_inputs/arguments.py",
    _TEXTRISK / "_inputs/tables/parsers.py",
    _TEXTRISK / "_scoring/custom_prediction.py",
    _TEXTRISK / "_scoring/custom_score.py",
    _TEXTRISK / "_text/documents.py",
    _TEXTRISK / "_text/neural",
    _TEXTRISK / "_text/topics/arguments.py",
    _TEXTRISK / "_text/topics/base.py",
    _TEXTRISK / "_text/topics/disk_corpus.py",
    _TEXTRISK / "_text/topics/storage.py",
    _TEXTRISK / "_text/topics/transformers.py",
    _TEXTRISK / "_training/features.py",
    _TEXTRISK / "_training/pipeline.py",
    _TEXTRISK / "_training/representations.py",
    _TEXTRISK / "_training/storage.py",
    _TEXTRISK / "_training/trained.py",
)
"""What a user's own model needs besides, to predict and to explain. The code that trains it is not among them."""

_SEC_CLIENT = _INGEST / "sec"  # It fetches a filing's bytes, and has no part in reading them.


@cache
def build() -> str:
    """A hash of the code and the parameters that lead from a filing's bytes to its row.

    People forget to raise version numbers. The hash changes with any correction to a reader, a word list or a PD
    model, and with no change to provisions, capital, value at risk, stress or validation.
    """
    digest = hashlib.sha256()
    for path in hashed_files():
        digest.update(path.read_bytes().replace(b"\r\n", b"\n"))
    return digest.hexdigest()[:12]


def hashed_files() -> list[Path]:
    """The files that the hash covers, in the same order on every system."""
    files = []
    for place in (*SHIPPED_MODEL_CODE, *CUSTOM_MODEL_CODE):
        paths = sorted(place.rglob("*"), key=Path.as_posix) if place.is_dir() else [place]
        files += [path for path in paths if path.suffix in (".py", ".json") and path.parent != _SEC_CLIENT]
    return files
