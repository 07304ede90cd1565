"""Read the user's choice of a PD model in the shipped format, and of policy floors."""

import hashlib
import os
import re
from collections.abc import Mapping
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from textrisk._errors import InputError
from textrisk_models import DefaultModel, ModelFileError, Policy, load_model, shipped_model

MODEL_VARIABLE = "TEXTRISK_MODEL"
FLOORS_VARIABLE = "TEXTRISK_FLOORS"

ModelName = str | int | os.PathLike[str] | None
Floors = Mapping[str, float] | str | None

_GENERATIONS = (1, 2)
_VERSION = re.compile(r"\d{1,3}(?:-[0-9a-f]{8})?")
_FLOOR = re.compile(r"([\w -]{1,40})[=:]\s{0,9}(\d{0,9}\.?\d{1,9}(?:e-\d\d?)?)\s?(%?)")
_HEAD_BYTES = 64


class NamedModel(NamedTuple):
    """A model in the shipped format."""

    source: str
    """Its generation, or the path of its file."""
    model: DefaultModel
    store_key: str
    """Its version, and the hash of any file, because a file can be edited without a new version."""


def model_name(name: ModelName = None) -> str:
    """The name that was given, or else the one in TEXTRISK_MODEL. It is empty where there is neither."""
    if name is None or name == "":
        return os.environ.get(MODEL_VARIABLE, "").strip()
    if isinstance(name, bool) or not isinstance(name, str | int | os.PathLike):
        raise InputError(
            f"model: got a {type(name).__name__}; expected the name of a file from textrisk train, "
            "or 1 for the first shipped model"
        )
    return str(name)


def named_model(name: str) -> NamedModel | None:
    """A shipped model by its generation or version, or a refitted one by its file. None for any other file."""
    if _VERSION.fullmatch(name) and not Path(name).is_file():
        return _shipped(name)
    try:
        path = Path(name).expanduser().absolute()
        status = path.stat()
    except (OSError, RuntimeError, ValueError):
        return None  # The reader of trained models says what is wrong with the name.
    return _refitted(path, (status.st_size, status.st_mtime_ns)) if path.is_file() else None


def model_in_use(name: ModelName = None) -> DefaultModel:
    """The chosen model in the shipped format. Beside a model from `train`, that is the latest shipped one."""
    chosen_name = model_name(name)
    named = named_model(chosen_name) if chosen_name else None
    return named.model if named else shipped_model()


def policy_in_use(floors: Floors = None) -> Policy:
    """The floors that were given, or else those in TEXTRISK_FLOORS, which reads `going_concern=25%, small_firm=0`."""
    name = "floors"
    if floors is None:
        name, floors = FLOORS_VARIABLE, os.environ.get(FLOORS_VARIABLE, "")
    if isinstance(floors, str):
        floors = _levels(floors, name)
    if not isinstance(floors, Mapping):
        raise InputError(f"{name}: got a {type(floors).__name__}; expected a dict, such as {{'going_concern': 0.25}}")
    try:
        return Policy(dict(floors))
    except ValueError as error:
        raise InputError(f"{name}: {error}") from None


def floors_text(policy: Policy) -> str:
    """The floors as TEXTRISK_FLOORS has them."""
    return ", ".join(f"{name}={100 * level:g}%" for name, level in sorted(policy.floors.items()))


def _levels(text: str, name: str) -> dict[str, float]:
    levels = {}
    for setting in filter(str.strip, re.split("[,;]", text)):
        match = _FLOOR.fullmatch(setting.strip())
        if not match:
            raise InputError(f"{name}: got {setting.strip()!r:.60}; expected a name and a PD, as in going_concern=0.25")
        floor, level, percent_sign = match.groups()
        levels[re.sub("[ -]", "_", floor.strip().lower())] = float(level) / 100 if percent_sign else float(level)
    return levels


def _shipped(name: str) -> NamedModel:
    generation = int(name.partition("-")[0])
    if generation in _GENERATIONS:
        model = shipped_model(generation)
        if name in (str(generation), model.version):
            return NamedModel(str(generation), model, model.version)
    versions = " and ".join(shipped_model(generation).version for generation in _GENERATIONS)
    raise InputError(f"model: got {name}; expected 1, 2 or a model's file. This release ships {versions}.")


@lru_cache(maxsize=4)
def _refitted(path: Path, file_state: object) -> NamedModel | None:
    """`file_state` is part of the cache's key, so that a file that has changed is read again."""
    try:
        with path.open("rb") as file:
            if not file.read(_HEAD_BYTES).lstrip(b"\xef\xbb\xbf \t\r\n").startswith(b"{"):
                return None
        model = load_model(path)
        digest = hashlib.sha256(path.read_bytes()).hexdigest()[:12]
    except (ModelFileError, OSError) as error:
        raise InputError(f"model: {error}") from None
    return NamedModel(str(path), model, f"{model.version} {digest}")
