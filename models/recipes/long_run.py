"""Fit the long-run score to agency ratings: monotone curves of debt service and size, beside `pd_accounting`."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy.optimize import least_squares

from recipes.samples import accounts_of, firm_weights, unchanged_pairs
from textrisk_models import RATINGS, AccountingModel, MasterScale
from textrisk_models.accounting.long_run import Curve, LongRunModel, Standing
from textrisk_models.arrays import Vector
from textrisk_models.pd_model.additive import standing_of

FARTHEST = 40.0
"""No log-odds lie beyond this, either way."""

# Petitions are too rare among sound firms to tell them apart, so below these log-odds `pd_accounting` counts in part.
_SOUND_BELOW = -5.0
_SLOPE_AMONG_SOUND = 0.25
_RIDGE = 15.0
# Rated firms seldom have very heavy debt, and their ratios come from noisy quarters, so no step may vanish.
_LEAST_SHARE_OF_PRIOR = 0.5
_STEADINESS = 0.5  # The cost of a change between two reports with the same rating.
_OUTLIER_BEYOND = 0.7  # Letters. Larger errors, as from a debt that was misread, count linearly.


class _Shape(NamedTuple):
    direction: int
    knots: Sequence[float]
    prior: float | Sequence[float]
    """The size towards which each step between two knots is shrunk."""


_RAISES, _LOWERS = 1, -1
_SHAPES = {
    "log_assets": _Shape(_LOWERS, (8.7, 9.2, 9.7, 10.2, 10.7, 11.3), 0.12),
    "retained_earnings_to_assets": _Shape(_LOWERS, (-0.3, 0, 0.2, 0.5, 0.9), 0.12),
    "utility": _Shape(_LOWERS, (0, 1), 0.4),
    "ebitda_to_debt": _Shape(_LOWERS, (0, 0.1, 0.17, 0.25, 0.4, 0.7, 1.5), (0.2, 0.2, 0.2, 0.15, 0.1, 0.05)),
    "interest_cover": _Shape(_LOWERS, (0, 1.5, 3, 6, 12, 25, 50), (0.25, 0.25, 0.2, 0.15, 0.05, 0.05)),
    "operating_cash_flow_to_debt": _Shape(_LOWERS, (-0.05, 0.05, 0.15, 0.3, 0.6), 0.08),
    "debt_to_capital": _Shape(_RAISES, (0.2, 0.4, 0.6, 1), 0.1),
    "interest_to_assets": _Shape(_RAISES, (0.005, 0.012, 0.02, 0.03, 0.05), 0.1),
}
_RANKS = np.linspace(-1, len(RATINGS) + 1, 901)


def standings(table: pd.DataFrame, accounting: AccountingModel) -> Standing:
    """The score reads the books alone. The market value is a part of its own."""
    accounts = accounts_of(table, ("market_value",))
    industries = table.get("industry", pd.Series(None, index=table.index))
    return standing_of(accounts, accounting.pd(accounts), np.where(industries == "utility", 1.0, 0.0))


def rank_of(log_odds: Vector, scale: MasterScale) -> Vector:
    """The rank in letters, from 0 for AAA. It runs a little past both ends of the scale."""
    return np.asarray(np.interp(log_odds, np.polyval(scale.coefficients, _RANKS), _RANKS))


def fit_long_run(rated: pd.DataFrame, accounting: AccountingModel, scale: MasterScale) -> LongRunModel:
    """Robust least squares in letters, which is where agencies' errors are even. The calibration is left as it is."""
    rated = rated[~np.isnan(accounting.pd(accounts_of(rated, ("market_value",))))]
    standing = standings(rated, accounting)
    inputs = standing.inputs()
    typical = _typical_values(inputs, accounting)
    ramps = np.hstack([_ramps(name, inputs[name], typical[name]) for name in _SHAPES])
    priors = [np.broadcast_to(shape.prior, len(shape.knots) - 1) for shape in _SHAPES.values()]
    offset = _bankruptcy_curve(0).at(standing.bankruptcy_log_odds)
    level, steps = _fit_steps(rated, ramps, offset, np.concatenate(priors), scale)

    curves = {}
    edges = np.cumsum([len(prior) for prior in priors])
    for (name, shape), own_steps in zip(_SHAPES.items(), np.split(steps, edges[:-1]), strict=True):
        heights = _ramps(name, np.array(shape.knots, dtype=float), typical[name]) @ own_steps
        curves[name] = Curve(list(shape.knots), heights.round(3).tolist())
    unchanged = Curve([-FARTHEST, FARTHEST], [-FARTHEST, FARTHEST])
    return LongRunModel(_bankruptcy_curve(level), curves, typical, unchanged)


def _fit_steps(
    rated: pd.DataFrame, ramps: Vector, offset: Vector, priors: Vector, scale: MasterScale
) -> tuple[float, Vector]:
    columns = np.column_stack([np.ones(len(rated)), ramps])
    weights = np.sqrt(firm_weights(rated))
    targets = rated["target"].to_numpy(float)
    shrinkage = np.sqrt(_RIDGE) * np.eye(columns.shape[1])[1:]
    earlier, later = unchanged_pairs(rated)
    drift = np.sqrt(_STEADINESS) * (columns[later] - columns[earlier])
    penalties = np.vstack([shrinkage, drift])
    wanted = np.r_[np.sqrt(_RIDGE) * priors, np.zeros(len(drift))]

    def residuals(estimate: Vector) -> Vector:
        errors = rank_of(offset + columns @ estimate, scale) - targets
        return np.concatenate([weights * errors, penalties @ estimate - wanted])

    def jacobian(estimate: Vector) -> Vector:
        ranks = rank_of(offset + columns @ estimate, scale)
        log_odds_a_letter = np.polyval(np.polyder(scale.coefficients), ranks)
        return np.vstack([columns * (weights / log_odds_a_letter)[:, None], penalties])

    bounds = np.r_[-np.inf, _LEAST_SHARE_OF_PRIOR * priors], np.inf
    fitted = least_squares(residuals, np.r_[0, priors], jacobian, bounds, loss="soft_l1", f_scale=_OUTLIER_BEYOND).x
    return float(fitted[0]), fitted[1:]


def _bankruptcy_curve(level: float) -> Curve:
    lowest = _SOUND_BELOW - _SLOPE_AMONG_SOUND * (FARTHEST + _SOUND_BELOW)
    heights = np.array([lowest, _SOUND_BELOW, FARTHEST]) + level
    return Curve([-FARTHEST, _SOUND_BELOW, FARTHEST], heights.round(3).tolist())


def _typical_values(inputs: dict[str, Vector], accounting: AccountingModel) -> dict[str, float]:
    """The median rated firm, but the scorecards' typical listed firm for what they also read."""
    listed = {axis.name: axis.typical for axis in accounting.axes}
    typical = {name: float(f"{np.nanmedian(inputs[name]):.3g}") for name in _SHAPES}
    typical["log_assets"] = round(float(np.log10(listed["total_assets"])), 4)
    typical["retained_earnings_to_assets"] = listed["retained_earnings_to_assets"]
    return typical


def _ramps(name: str, values: Vector, typical: float) -> Vector:
    """A column for each step, which is zero at the typical value and where the value is unknown."""
    shape = _SHAPES[name]
    places = np.arange(len(shape.knots), dtype=float)
    positions = np.interp(np.r_[typical, values], shape.knots, places)
    ramps = (positions[:, None] - places[:-1]).clip(0, 1)
    return np.asarray(np.nan_to_num(shape.direction * (ramps[1:] - ramps[0])))
