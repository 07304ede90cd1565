"""Read and write a PD model as one JSON file."""

import json
from dataclasses import asdict
from itertools import chain
from pathlib import Path
from typing import Any

import numpy as np

from textrisk_errors import TextriskError
from textrisk_models.accounting.predictors import INPUTS
from textrisk_models.accounting.scorecards import AccountingModel, Axis, Scorecard
from textrisk_models.files import write_whole
from textrisk_models.pd_model.combination import Combination
from textrisk_models.pd_model.model import DefaultModel
from textrisk_models.pd_model.saved_values import numbers, require
from textrisk_models.pd_model.saved_weights import saved_weights, weights_from
from textrisk_models.pd_model.weights import Weights
from textrisk_models.ratings.scale import RATINGS, MasterScale
from textrisk_models.text.cue_counts import Cue, CueCounter
from textrisk_models.text.shadow_rating import TextModel

FORMAT_VERSION = 2
"""The latest format. The first model is still written in format 1."""
_TEXT_SCALES = ("typical_amount", "usual_words", "usual_cues", "usual_amount")
_TEXT_CONSTANTS = ("baseline", "typical_wording", "size_weight", *_TEXT_SCALES)
_FIRST_CUE_FIELDS = ("label", "phrases", "unless", "needs", "subject")


class ModelFileError(TextriskError, ValueError):
    """The file is not a PD model that this release can read."""


def load_model(path: str | Path) -> DefaultModel:
    """Read a saved model. Raises `ModelFileError` for a damaged file, or one of a later format."""
    try:
        saved = json.loads(Path(path).read_bytes())
    except (ValueError, RecursionError) as error:
        raise ModelFileError(f"{path} is not JSON: {error}") from None
    format_version = saved.get("format_version") if isinstance(saved, dict) else None
    if type(format_version) is not int or not 1 <= format_version <= FORMAT_VERSION:
        raise ModelFileError(
            f"{path} has format_version {format_version!r}; expected 1 or {FORMAT_VERSION}. "
            "Upgrade textrisk, or refit the model with this release."
        )
    try:
        _check(saved)
        return _from_saved(saved)
    except (AttributeError, LookupError, OverflowError, TypeError, ValueError) as error:
        raise ModelFileError(f"{path} is damaged: {type(error).__name__}: {error}") from None


def save_model(model: DefaultModel, path: str | Path) -> None:
    """Write the file whole or not at all."""
    write_whole(path, to_json(model))


def to_json(model: DefaultModel) -> str:
    """The file's text, with a line for each axis, cue and scorecard so that two fits can be compared."""
    text = model.text
    is_first = isinstance(model.combination, Combination)
    constants = _TEXT_CONSTANTS if is_first else (*_TEXT_CONSTANTS, "unrated_rank")
    cue_fields = _FIRST_CUE_FIELDS if is_first else Cue._fields
    saved = {
        "format_version": 1 if is_first else FORMAT_VERSION,
        "version": model.version,
        "master_scale": model.scale.coefficients,
        **_saved_combination(model.combination),
        "listed_log_odds": tuple(model.listed_log_odds.tolist()),
        "text": {name: getattr(text, name) for name in constants},
        "contexts": text.reader.contexts,
        "cues": [
            {"weight": weight, **{name: getattr(cue, name) for name in cue_fields}}
            for weight, cue in zip(text.cue_weights.tolist(), text.reader.cues, strict=True)
        ],
        "terms": dict(zip(text.reader.terms, text.term_weights.tolist(), strict=True)),
        "axes": [asdict(axis) for axis in model.accounting.axes],
        "scorecards": [asdict(card) for card in model.accounting.scorecards],
    }
    return "{\n" + ",\n".join(f'"{key}":{_lines(value)}' for key, value in saved.items()) + "\n}\n"


def _saved_combination(combination: Combination | Weights) -> dict[str, Any]:
    return {"combination": asdict(combination)} if isinstance(combination, Combination) else saved_weights(combination)


def _lines(value: object) -> str:
    if isinstance(value, list):
        return "[\n" + ",\n".join(map(_lines, value)) + "\n]"
    return json.dumps(value, separators=(",", ":"), allow_nan=False)


def _check(saved: dict[str, Any]) -> None:
    """Refuse what would load and then fail, or quietly give no PD or a wrong one, when a firm is scored."""
    require(isinstance(saved["version"], str), "version is not text")
    _check_scales(saved)
    _check_text_model(saved)
    _check_accounting_model(saved)


def _check_scales(saved: dict[str, Any]) -> None:
    ranks = np.arange(0, len(RATINGS) - 0.5, 0.5)
    scale = np.polyval(numbers(saved["master_scale"], "master_scale"), ranks)
    require((np.diff(scale) > 0).all(), "master_scale does not rise from AAA to CCC")
    quantiles = numbers(saved["listed_log_odds"], "listed_log_odds")
    require(len(quantiles) > 1 and (np.diff(quantiles) >= 0).all(), "listed_log_odds is not in order")


def _check_text_model(saved: dict[str, Any]) -> None:
    numbers(saved["text"].values(), "text")
    require(all(saved["text"][name] > 0 for name in _TEXT_SCALES), "a usual or typical size is not positive")
    numbers([*saved["terms"].values(), *(cue["weight"] for cue in saved["cues"])], "a term or a cue")
    for term in saved["terms"]:
        word_count = len(term.split())
        require(word_count in (1, 2) and term.count(" ") == word_count - 1, "a term is malformed")


def _check_accounting_model(saved: dict[str, Any]) -> None:
    knot_counts = {}
    for axis in saved["axes"]:
        name = axis["name"]
        require(name in INPUTS and name not in knot_counts, f"the input {name} is unknown or repeated")
        knots = numbers(axis["knots"], name)
        require(len(knots) > 1 and (np.diff(knots) > 0).all(), f"the knots of {name} are not in order")
        linear_below, _ = numbers([axis["linear_below"], axis["typical"]], name)
        require(linear_below > 0, f"{name} has no scale")
        knot_counts[name] = len(knots)
    cards = saved["scorecards"]
    curves = [curve for card in cards for curve in card["curves"].items()]
    require(bool(curves), "there are no scorecards")
    require(all(len(heights) == knot_counts[name] for name, heights in curves), "a curve does not match its knots")
    numbers(chain((card["baseline"] for card in cards), *(heights for _, heights in curves)), "a scorecard")


def _from_saved(saved: dict[str, Any]) -> DefaultModel:
    scale = MasterScale(tuple(saved["master_scale"]))
    axes = [Axis(**axis) for axis in saved["axes"]]
    return DefaultModel(
        version=saved["version"],
        accounting=AccountingModel(axes, [Scorecard(**card) for card in saved["scorecards"]]),
        text=_text_model(saved, scale),
        combination=_combination(saved),
        scale=scale,
        listed_log_odds=np.array(saved["listed_log_odds"], dtype=np.float64),
    )


def _combination(saved: dict[str, Any]) -> Combination | Weights:
    if saved["format_version"] > 1:
        return weights_from(saved)
    require((numbers(saved["combination"].values(), "combination") >= 0).all(), "combination is negative")
    return Combination(**saved["combination"])


def _text_model(saved: dict[str, Any], scale: MasterScale) -> TextModel:
    is_first = saved["format_version"] == 1
    cue_fields = _FIRST_CUE_FIELDS if is_first else Cue._fields
    cues = [Cue(*(cue[name] for name in cue_fields))._replace(unless=tuple(cue["unless"])) for cue in saved["cues"]]
    return TextModel(
        reader=CueCounter(cues, saved["contexts"], list(saved["terms"]), figures_only=not is_first),
        scale=scale,
        cue_weights=np.array([cue["weight"] for cue in saved["cues"]], dtype=np.float64),
        term_weights=np.array(list(saved["terms"].values()), dtype=np.float64),
        **saved["text"],
    )
