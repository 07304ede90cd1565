"""Choose a model and its floors, and score by the one chosen.

The choices are the latest shipped model, the first, a refitted one, and the user's own from ``textrisk train``.
"""

import datetime
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import lru_cache
from pathlib import Path
from typing import TYPE_CHECKING

from edgar_ingest import Filing
from textrisk._build_hash import build
from textrisk._errors import InputError
from textrisk._inputs.model_choice import MODEL_VARIABLE, Floors, ModelName, model_name, named_model, policy_in_use
from textrisk._scoring.details import FilingText, ScoreDetails
from textrisk._scoring.market import NO_MARKET, Market
from textrisk._scoring.shipped_score import shipped_score
from textrisk_models import DefaultModel, Policy, shipped_model
from textrisk_models.market.history import PriceHistory

if TYPE_CHECKING:
    from textrisk._training.trained import TrainedModel

VARIABLE = MODEL_VARIABLE
ModelFile = ModelName


@dataclass(frozen=True)
class CustomModel:
    """Names any choice but the latest shipped model with its own floors. It is small enough to go to every worker."""

    path: str
    """The model's file, or the generation of a shipped model."""
    version: str
    store_key: str
    """It tells this model's stored scores from any other's, and guards against a file that is replaced in a batch."""
    is_trained: bool = False
    floors: tuple[tuple[str, float], ...] = ()

    def load(self) -> "TrainedModel":
        """The model from `train`."""
        model = _load(self.path)
        self._check_unchanged(model.version)
        return model

    def shipped_format(self) -> DefaultModel:
        """The model that assesses the borrower. Beside a model from `train`, it gives the second opinion."""
        if self.is_trained:
            return shipped_model()
        named = named_model(self.path)
        if not named:
            raise InputError(f"model: {self.path} is gone; expected {self.version}. Run this again.")
        self._check_unchanged(named.store_key)
        return named.model

    def _check_unchanged(self, store_key: str) -> None:
        if store_key != self.store_key:
            raise InputError(f"model: {self.path} is now {store_key}; expected {self.store_key}. Run this again.")


def custom_model(file: ModelFile = None, floors: Floors = None) -> CustomModel | None:
    """The model and floors given, or else those of TEXTRISK_MODEL and TEXTRISK_FLOORS. None means as shipped."""
    name = model_name(file)
    levels = tuple(sorted(policy_in_use(floors).floors.items()))
    if not (name or levels):
        return None
    named = named_model(name or shipped_model().version)
    if not named:
        path = str(Path(name).expanduser().absolute())
        version = _load(path).version
        return CustomModel(path, version, version, is_trained=True, floors=levels)
    if named.model is shipped_model() and not levels:
        return None
    return CustomModel(named.source, named.model.version, named.store_key, floors=levels)


def make_score(
    model: CustomModel | None,
    filing: Filing,
    name: str = "",
    market: Market = NO_MARKET,
    text: FilingText | None = None,
) -> ScoreDetails:
    """Score a filing by `model`, or by the latest shipped model if that is None."""
    if not model:
        return shipped_score(filing, name, market, text)
    trained_model = model.load() if model.is_trained else None
    shipped = shipped_score(filing, name, market, text, model.shipped_format(), Policy(dict(model.floors)))
    return _by_trained_model(replace(shipped, store_key=model.store_key), trained_model)


def rescore(
    score: ScoreDetails,
    market_value: float | None = None,
    prices: PriceHistory | None = None,
    as_of: datetime.date | None = None,
) -> ScoreDetails:
    """The score by the same model and floors, with these in place of any that it had. Nothing is read again."""
    return score_in_market(score, Market(market_value, prices, as_of))


def score_in_market(score: ScoreDetails, market: Market, policy: Policy | None = None) -> ScoreDetails:
    """`rescore`, with other floors too if they are given."""
    shipped = shipped_score(score.filing, score.name, market, score.text, score.model, policy or score.policy)
    return _by_trained_model(replace(shipped, store_key=score.store_key), score.custom.model if score.custom else None)


def own_score(score: ScoreDetails) -> ScoreDetails:
    """The filing's own score by the same model: without the user's market, date or floors."""
    return score if score.is_own else score_in_market(score, NO_MARKET, Policy())


def build_with(model: CustomModel | ScoreDetails | None) -> str:
    """The key under which the store keeps a score: the build hash, and the key of any model but the latest shipped."""
    store_key = model.store_key if model else None
    return build() if store_key in (None, shipped_model().version) else f"{build()} {store_key}"


def _by_trained_model(shipped: ScoreDetails, model: "TrainedModel | None") -> ScoreDetails:
    if model is None or shipped.is_current_report:
        return shipped
    from textrisk._scoring.custom_score import custom_score  # It loads pandas.

    return custom_score(shipped, model)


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
