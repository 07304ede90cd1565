"""Probability of default, with its reasons, from the text and accounts of SEC annual filings.

The names in ``__all__`` are the public interface: the objects below, and every function in the catalogue. Each loads
on first use, so that scoring one filing never waits for pandas or scikit-learn.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

__version__ = "0.1.0"

if TYPE_CHECKING:
    from textrisk._exports import *  # noqa: F403

_HOMES = {
    "ClusterError": "textrisk._errors",
    "Column": "textrisk._tables.columns",
    **dict.fromkeys(("Edgar", "Company", "Fact", "FilingEntry", "EdgarError", "CacheError"), "edgar_ingest.sec"),
    **dict.fromkeys(("IdentityError", "NotFoundError", "ThrottledError", "UnreachableError"), "edgar_ingest.sec"),
    "Filing": "edgar_ingest",
    "FilingError": "edgar_ingest",
    "FilingScore": "textrisk._scoring",
    "InputError": "textrisk._errors",
    "LexiconError": "textrisk_lexicons",
    "LimitError": "edgar_ingest",
    "SentenceEmbedder": "textrisk._neural.embedder",
    "Store": "textrisk._store.reading",
    "StoreError": "textrisk._errors",
    "TextFeaturiser": "textrisk._featuriser",
    **dict.fromkeys(("LdaTopics", "EtmTopics", "DetmTopics", "Doc2VecEmbedder"), "textrisk._topics.transformers"),
    **dict.fromkeys(("Roles", "Grid", "Survival", "EarlyWarning"), "textrisk._training.options"),
    **dict.fromkeys(("train", "TrainingRun"), "textrisk._training.run"),
    **dict.fromkeys(("train_survival", "SurvivalRun"), "textrisk._survival.run"),
    **dict.fromkeys(("train_early_warning", "EarlyWarningRun"), "textrisk._early_warning.run"),
    "SurvivalModel": "textrisk._survival.model",
    "TrainedModel": "textrisk._training.trained",
    "build_panel": "textrisk._panel.building",
    **dict.fromkeys(("corridor_chart", "fan_chart"), "textrisk._credit.charts"),
    **dict.fromkeys(("check_quality", "QualityRun"), "textrisk._quality.run"),
    **dict.fromkeys(("run_portfolio", "Pack"), "textrisk._portfolio.pack"),
    "commonality_plot": "textrisk._commonality.figures",
    "loss_chart": "textrisk._risk.charts",
    "read_filing": "edgar_ingest",
    "read_table": "textrisk._tables.reader",
    "score_filing": "textrisk._lookup",
    "score_filings": "textrisk._batch.frames",
    "tune_tone": "textrisk._neural.tuning",
}


def _all_homes() -> dict[str, str]:
    from textrisk._catalogue import catalogue

    return _HOMES | {name: entry.function.__module__ for name, entry in catalogue().items()}


def __getattr__(name: str) -> Any:
    if name == "__all__":
        return __dir__()
    if name.startswith("_") or not (home := _HOMES.get(name) or _all_homes().get(name)):
        raise AttributeError(f"module 'textrisk' has no attribute {name!r}")
    globals()[name] = getattr(import_module(home), name)
    return globals()[name]


def __dir__() -> list[str]:
    return sorted(_all_homes())
