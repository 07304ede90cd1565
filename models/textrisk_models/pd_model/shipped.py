"""The models that come with the package, and their rating scale."""

import functools
from pathlib import Path

from textrisk_models.pd_model.model import DefaultModel
from textrisk_models.pd_model.storage import load_model
from textrisk_models.ratings.scale import MasterScale

SHIPPED_PATH = Path(__file__).with_name("shipped.json")
FIRST_PATH = Path(__file__).with_name("first.json")
DEFAULT_GENERATION = 2

_PATHS = {1: FIRST_PATH, 2: SHIPPED_PATH}


def shipped_model(generation: int = DEFAULT_GENERATION) -> DefaultModel:
    """A shipped model, read from disk once. Generation 1 is kept so that past figures can be reproduced."""
    if generation not in _PATHS:
        raise ValueError(f"generation is {generation!r}; expected 1 or 2")
    return _loaded(_PATHS[generation])


@functools.cache
def _loaded(path: Path) -> DefaultModel:
    return load_model(path)


def master_scale() -> MasterScale:
    """The shipped master scale. Its `grades` give each rating's default rate and bounds."""
    return shipped_model().scale


def rating(pd: float) -> str | None:
    """The rating of a one-year PD on the shipped master scale, or None for NaN.

    >>> rating(0.002), rating(0.2)
    ('BBB', 'CCC')
    """
    return master_scale().rating(pd)
