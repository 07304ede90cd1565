"""The second model's parameters beside the scorecards and the wording, and the arithmetic of each part."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from textrisk_models.accounting.long_run import Curve, LongRunModel
from textrisk_models.arrays import Vector, logit
from textrisk_models.text.facts import FactModel

# The rated firms are large, and few have weak accounts. Reassuring wording fades out across each of these ranges.
_SMALL_TO_LARGE_ASSETS = np.log([100e6, 1e9])
_SOUND_TO_WEAK_ACCOUNTS = logit([0.01, 0.04])


@dataclass(frozen=True)
class WordingWeights:
    """How far the wording may move the log-odds of the accounts."""

    weight: float
    """The share that it closes of the gap between its own reading and the accounts."""
    most_relief: float
    most_harm: float
    missing: float
    """What a missing MD&A costs: more than the worst wording, to allow for the lesser facts that it would have told."""
    weakest_reference: float
    """Accounts that are weaker than these log-odds are compared as if they were not, since little wording reads so."""

    def effect(
        self, wording: ArrayLike, accounts: ArrayLike, bankruptcy_log_odds: ArrayLike, total_assets: ArrayLike
    ) -> Vector:
        """What a fully familiar text adds. `wording` and `accounts` are each part's own log-odds."""
        gap = np.asarray(wording) - np.minimum(accounts, self.weakest_reference)
        effect = np.clip(self.weight * gap, -self.most_relief, self.most_harm)
        largeness = np.interp(np.log(np.fmax(total_assets, 1.0)), _SMALL_TO_LARGE_ASSETS, (0, 1))
        soundness = np.interp(np.asarray(bankruptcy_log_odds), _SOUND_TO_WEAK_ACCOUNTS, (1, 0))
        return np.asarray(np.where(effect < 0, largeness * soundness * effect, effect))


@dataclass(frozen=True)
class MarketWeights:
    """How far the market value and the distance to default move the log-odds of the accounts."""

    curve: Curve
    """The log-odds of the firms that stand at each distance."""
    weight: float
    """The share that the market closes of the gap between those log-odds and the accounts."""
    most_relief: float
    usual_value_effect: float
    """What a rated firm's market value usually adds to the log-odds of `pd_accounting`. Ratings allow for that much."""

    def value_effect(self, with_value: ArrayLike, without_value: ArrayLike) -> Vector:
        """From the log-odds of `pd_accounting` with and without the market value. Bankruptcies bear it out in full."""
        return np.asarray(np.subtract(with_value, without_value) - self.usual_value_effect)

    def effect(self, distance: ArrayLike, accounts: ArrayLike) -> Vector:
        gap = self.curve.at(distance) - np.asarray(accounts)
        return np.asarray(np.maximum(self.weight * gap, -self.most_relief))


@dataclass(frozen=True)
class Ceiling:
    """Among the weakest firms every part tells of the same trouble, so their sum flattens towards a highest PD."""

    starts_at: float
    highest_pd: float

    def applied_to(self, log_odds: ArrayLike) -> Vector:
        start = logit(self.starts_at)
        room = logit(self.highest_pd) - start
        excess = np.asarray(log_odds) - start
        return np.where(excess > 0, start + room * np.tanh(excess / room), log_odds)


@dataclass(frozen=True)
class Weights:
    """The parameters of the additive model."""

    long_run: LongRunModel
    market: MarketWeights
    wording: WordingWeights
    facts: FactModel
    ceiling: Ceiling
    missing_accounts: float
    """What is added to the log-odds of the wording where there are no accounts."""
    floors: Mapping[str, float]
    errors: Mapping[str, tuple[float, float]]
    """For `both`, `accounts` and `text`: the first and last decile of the agency's rank less ours, in letters."""
