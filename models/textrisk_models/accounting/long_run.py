"""The accounts' part of the PD: the chance of bankruptcy, debt service and size, on the agencies' long-run scale."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from textrisk_models.accounting.debt_service import DebtService
from textrisk_models.arrays import Vector

_SMALLEST_STEP = 1e-6


@dataclass(frozen=True)
class Curve:
    """Straight between its knots, and flat beyond them."""

    knots: Sequence[float]
    heights: Sequence[float]

    def at(self, values: ArrayLike) -> Vector:
        return np.asarray(np.interp(np.asarray(values, dtype=np.float64), self.knots, self.heights))

    def slope(self, start: float, end: float) -> float:
        """The mean slope between two points."""
        if abs(end - start) < _SMALLEST_STEP:
            end = start + _SMALLEST_STEP
        return float(self.at(end) - self.at(start)) / (end - start)


class Standing(NamedTuple):
    """What the long-run model reads. Each array has one value a firm."""

    bankruptcy_log_odds: Vector
    """The log-odds of `pd_accounting`."""
    total_assets: Vector
    retained_earnings: Vector
    debt_service: DebtService
    is_utility: Vector
    """1 for a regulated utility, and otherwise 0."""

    def inputs(self) -> dict[str, Vector]:
        return {
            "log_assets": np.log10(self.total_assets),
            "retained_earnings_to_assets": self.retained_earnings / self.total_assets,
            "utility": self.is_utility,
            **self.debt_service.ratios,
        }


LONG_RUN_INPUTS = (
    "log_assets",
    "retained_earnings_to_assets",
    "utility",
    "ebitda_to_debt",
    "interest_cover",
    "operating_cash_flow_to_debt",
    "debt_to_capital",
    "interest_to_assets",
)


@dataclass(frozen=True)
class LongRunModel:
    """An additive score, and the rising curve that turns it into the log-odds of default."""

    bankruptcy: Curve
    """The score for the log-odds of `pd_accounting`. It is shallow among sound firms, where petitions are too rare."""
    curves: Mapping[str, Curve]
    """What each of `LONG_RUN_INPUTS` adds to the score. Each is zero at its `typical` value."""
    typical: Mapping[str, float]
    calibration: Curve

    def log_odds(self, standing: Standing) -> Vector:
        """One value a firm, or NaN where there is no `pd_accounting`."""
        return self.calibration.at(self.score(standing))

    def score(self, standing: Standing) -> Vector:
        return np.asarray(self.bankruptcy.at(standing.bankruptcy_log_odds) + sum(self.points(standing).values()))

    def points(self, standing: Standing) -> dict[str, Vector]:
        """What each input adds to the score. One that is unknown adds nothing, and an estimate is never good news."""
        service = standing.debt_service
        points = {}
        for name, values in standing.inputs().items():
            effect = np.nan_to_num(self.curves[name].at(values))
            if name in service.ratios:
                adverse = service.materiality * np.maximum(effect, 0)
                favourable = np.where(service.is_estimated[name], 0, np.minimum(effect, 0))
                effect = adverse + favourable
            points[name] = effect
        return points
