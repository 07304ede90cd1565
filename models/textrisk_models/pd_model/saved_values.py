"""Checks on the values in a saved model. Each raises ValueError."""

from collections.abc import Iterable

import numpy as np

from textrisk_models.arrays import Vector


def numbers(values: Iterable[object], name: str) -> Vector:
    array = np.array(list(values))
    is_numeric = array.ndim == 1 and array.dtype.kind in "if"
    require(is_numeric and np.isfinite(array).all(), f"{name} holds something other than finite numbers")
    return array.astype(np.float64)


def require(holds: bool | np.bool_, fault: str) -> None:
    if not holds:
        raise ValueError(fault)
