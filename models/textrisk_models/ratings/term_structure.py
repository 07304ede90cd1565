"""The PD curve: from a one-year PD to the cumulative PD of each year up to ten."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from textrisk_models.arrays import Vector, expit, logit, probabilities

CURVE_YEARS = 10


@dataclass(frozen=True)
class TermStructure:
    """The curves of the letter grades, between which any other curve is interpolated in log-odds."""

    cumulative: tuple[tuple[float, ...], ...]
    """A row for each letter and a column for each year. The rates rise along both, so every curve does too."""

    def curves(self, pd: ArrayLike) -> Vector:
        """The cumulative PDs of years 1 to 10, along a new last axis. Year 1 is `pd` itself, and NaN gives NaN.

        Beyond the best letter and the worst, the odds of each year keep that letter's ratio to the odds of year 1.
        """
        one_year = probabilities(pd, "pd")[..., None]
        log_odds = logit(one_year)
        letter_log_odds = logit(self.cumulative)
        first_year = letter_log_odds[:, 0]
        rises = [np.interp(log_odds, first_year, year - first_year) for year in letter_log_odds.T[1:]]
        later_years = expit(log_odds + np.concatenate(rises, axis=-1))
        is_certain = (one_year == 0) | (one_year == 1)
        later_years = np.where(is_certain, one_year, np.maximum(later_years, one_year))
        return np.concatenate([one_year, later_years], axis=-1)

    def cumulative_pd(self, pd: float, years: int) -> float:
        """The probability of default within a whole number of years, from 1 to 10."""
        if not 1 <= years <= CURVE_YEARS:
            raise ValueError(f"years is {years}; expected a whole number from 1 to {CURVE_YEARS}")
        return float(self.curves(pd)[years - 1])
