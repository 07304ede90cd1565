"""The accounting model: an additive, monotone logit, with a scorecard of its own for each set of known inputs."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from textrisk_models.accounting.items import Accounts, complete
from textrisk_models.accounting.predictors import INPUTS, Input, Unit, format_value
from textrisk_models.arrays import Vector, expit

_NEGLIGIBLE_EFFECT = 0.02  # In log-odds.


@dataclass(frozen=True)
class Axis:
    """Where an input's curve may bend. The curve is flat beyond the first and last knots."""

    name: str
    knots: Sequence[float]
    linear_below: float
    """Between knots the curve is straight in asinh(value / linear_below): logarithmic for large values."""
    typical: float
    """The median among listed firms, at which the input has no effect."""

    def interpolate(self, values: Vector, heights: Sequence[float] | Vector) -> Vector:
        positions = np.arcsinh(np.divide(values, self.linear_below))
        knots = np.arcsinh(np.divide(self.knots, self.linear_below))
        return np.asarray(np.interp(positions, knots, heights))


@dataclass(frozen=True)
class Scorecard:
    """The model for firms of which one set of inputs is known."""

    baseline: float
    """The log-odds of a firm that is typical in every input."""
    curves: Mapping[str, Sequence[float]]
    """For each input, its effect on the log-odds at each knot."""


@dataclass(frozen=True)
class Effect:
    """What one input adds to the log-odds of default, against a typical listed firm. Positive is riskier.

    Attributes:
        name: The input's name in the model, such as `liabilities_to_assets`.
        label: The input's name in words.
        value: The firm's value of the input.
        unit: How the value is shown, such as in dollars or as a multiple.
        typical: The value of a typical listed firm.
        log_odds: What the input adds to the log-odds of default. Adding 0.69 doubles the odds.
        reason: The effect, as a sentence.
    """

    name: str
    label: str
    value: float
    unit: Unit
    typical: float
    log_odds: float
    reason: str

    @property
    def value_text(self) -> str:
        """The firm's value, written with its unit."""
        return format_value(self.value, self.unit)

    @property
    def typical_text(self) -> str:
        """The typical value, written with its unit."""
        return format_value(self.typical, self.unit)


class AccountingModel:
    """The one-year probability of a bankruptcy petition, from whichever items are known."""

    def __init__(self, axes: Sequence[Axis], scorecards: Sequence[Scorecard]) -> None:
        self.axes = tuple(axes)
        self.scorecards = tuple(scorecards)
        # Each input has one bit, so that a set of known inputs is one integer: its pattern.
        self._bits = {axis.name: 1 << index for index, axis in enumerate(axes)}
        self._by_pattern = {sum(self._bits[name] for name in card.curves): card for card in scorecards}

    def pd(self, accounts: Accounts) -> Vector:
        """One PD a firm, or NaN where the known items are too few to rank firms by."""
        values, patterns = self._inputs(accounts)
        log_odds = np.full(patterns.shape, np.nan)
        for pattern in set(patterns.ravel().tolist()) & self._by_pattern.keys():
            card = self._by_pattern[pattern]
            rows = patterns == pattern
            log_odds[rows] = card.baseline + sum(
                axis.interpolate(values[axis.name][rows], card.curves[axis.name])
                for axis in self.axes
                if axis.name in card.curves
            )
        return expit(log_odds)

    def baseline(self, accounts: Accounts) -> float:
        """The log-odds of a typical listed firm of which the same items are known, or NaN where there is no PD."""
        _, card = self._one_firm(accounts)
        return card.baseline if card else float("nan")

    def explain(self, accounts: Accounts) -> list[Effect]:
        """One firm's effects, largest first. They sum to logit(pd) less `baseline`. Empty where there is no PD."""
        _, effects = self.baseline_and_effects(accounts)
        return effects

    def baseline_and_effects(self, accounts: Accounts) -> tuple[float, list[Effect]]:
        """`baseline` and `explain`, in one pass."""
        values, card = self._one_firm(accounts)
        if card is None:
            return float("nan"), []
        effects = [_effect(axis, values[axis.name], card) for axis in self.axes if axis.name in card.curves]
        return card.baseline, sorted(effects, key=lambda effect: -abs(effect.log_odds))

    def _inputs(self, accounts: Accounts) -> tuple[dict[str, Vector], np.ndarray]:
        """Each input's values, and each firm's pattern of known inputs."""
        items = complete(accounts)
        values = {name: INPUTS[name].values(items) for name in self._bits}
        known_bits = [np.where(np.isnan(values[name]), 0, bit) for name, bit in self._bits.items()]
        return values, np.sum(known_bits, axis=0)

    def _one_firm(self, accounts: Accounts) -> tuple[dict[str, Vector], Scorecard | None]:
        values, patterns = self._inputs(accounts)
        if patterns.size != 1:
            raise ValueError(f"the accounts hold {patterns.size} firms; expected one")
        return values, self._by_pattern.get(patterns.item())


def _effect(axis: Axis, values: Vector, card: Scorecard) -> Effect:
    predictor = INPUTS[axis.name]
    value = values.item()
    log_odds = axis.interpolate(values, card.curves[axis.name]).item()
    verdict = _verdict(predictor, value, log_odds)
    value_text = format_value(value, predictor.unit)
    typical_text = format_value(axis.typical, predictor.unit)
    reason = f"{verdict}: {predictor.label.lower()} of {value_text}, against {typical_text} for a typical listed firm."
    return Effect(axis.name, predictor.label, value, predictor.unit, axis.typical, log_odds, reason)


def _verdict(predictor: Input, value: float, log_odds: float) -> str:
    if abs(log_odds) < _NEGLIGIBLE_EFFECT:
        return "This makes little difference"
    if log_odds < 0:
        return predictor.favourable
    if value < 0 and predictor.negative:
        return predictor.negative
    return predictor.adverse
