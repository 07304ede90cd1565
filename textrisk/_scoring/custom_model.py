"""Choose between the shipped model and the user's own, from ``textrisk train``, and score by the one chosen."""

import os
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from typing import TYPE_CHECKING

from edgar_ingest import Filing
from textrisk._build_hash import build
from textrisk._errors import InputError
from textrisk._scoring.details import FilingText, ScoreDetails
from textrisk._scoring.shipped_score import shipped_score

if TYPE_CHECKING:
    from textrisk._training.trained import TrainedModel

VARIABLE = "TEXTRISK_MODEL"
ModelFile = str | os.PathLike[str] | None


@dataclass(frozen=True)
class CustomModel:
    """Names a saved model, and is small enough to go to a worker with every filing.

    The version guards against a file that is replaced while a batch runs.
    """

    path: str
    version: str

    def load(self) -> "TrainedModel":
        model = _load(self.path)
        if model.version != self.version:
            raise InputError(f"model: {self.path} is now {model.version}; expected {self.version}. Run this again.")
        return model


def custom_model(file: ModelFile = None) -> CustomModel | None:
    """The model in `file`, or else in the one that TEXTRISK_MODEL names. None means the shipped model."""
    file = file or os.environ.get(VARIABLE)
    if not file:
        return None
    if not isinstance(file, str | os.PathLike):
        raise InputError(f"model: got a {type(file).__name__}; expected the name of a file from textrisk train")
    path = str(Path(file).expanduser().absolute())
    return CustomModel(path, _load(path).version)


def make_score(
    model: CustomModel | None,
    filing: Filing,
    name: str = "",
    market_value: float | None = None,
    text: FilingText | None = None,
) -> ScoreDetails:
    """Score a filing by `model`, or by the shipped model if that is None."""
    if not model:
        return shipped_score(filing, name, market_value, text)
    from textrisk._scoring.custom_score import custom_score  # It loads pandas.

    trained_model = model.load()
    shipped = shipped_score(filing, name, market_value, text)
    return shipped if shipped.is_current_report else custom_score(shipped, trained_model)


def build_with(model: "CustomModel | TrainedModel | None") -> str:
    """The key under which the store keeps a score: the build hash, and the version of any custom model."""
    return f"{build()} {model.version}" if model else build()


def _load(path: str) -> "TrainedModel":
    file_state = None
    with suppress(OSError, ValueError):  # Loading then fails too, and says why.
        status = Path(path).stat()
        file_state = (status.st_size, status.st_mtime_ns)
    return _load_once(path, file_state)


@lru_cache(maxsize=2)
def _load_once(path: str, file_state: object) -> "TrainedModel":
    """`file_state` is part of the cache's key, so that a file that has changed is read again."""
    from textrisk._training.trained import TrainedModel

    return TrainedModel.load(path)
