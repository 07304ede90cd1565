"""The notched scale, which turns a one-year PD into one of 17 grades, or D."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike, NDArray

from textrisk_models.arrays import Vector, expit, probabilities
from textrisk_models.ratings.scale import RATINGS, MasterScale

GRADES = ("AAA", *(letter + sign for letter in RATINGS[1:-1] for sign in ("+", "", "-")), "CCC")
DEFAULT_GRADE = "D"

_NOTCH_OFFSETS = {"+": -1 / 3, "-": 1 / 3}


def letter_of(grade: str) -> str:
    """The grade without its notch.

    >>> letter_of("BB-"), letter_of("D")
    ('BB', 'D')
    """
    return grade.rstrip("+-")


GRADE_RANKS = np.array([RATINGS.index(letter_of(grade)) + _NOTCH_OFFSETS.get(grade[-1], 0) for grade in GRADES])
"""Each grade's place among the letters, from 0 for AAA to 6 for CCC. A notch is a third of a letter."""


@dataclass(frozen=True)
class Notch:
    """A grade with its one-year default rate. It takes the PDs from `lower` up to, but not including, `upper`."""

    grade: str
    rating: str
    pd: float
    lower: float
    upper: float


@dataclass(frozen=True)
class NotchedScale:
    """Grades that divide the letters of a master scale, so that a PD has the same letter on both scales."""

    letters: MasterScale
    coefficients: tuple[float, ...]
    """The log-odds of a grade's default rate as a polynomial in its rank, highest power first."""

    @cached_property
    def notches(self) -> tuple[Notch, ...]:
        """The 17 grades from AAA to CCC, and then D, which takes a PD of 1 alone."""
        rates = expit(self._log_odds).tolist()
        bounds = [0.0, *self._bounds.tolist(), 1.0]
        performing = map(Notch, GRADES, map(letter_of, GRADES), rates, bounds, bounds[1:])
        return (*performing, Notch(DEFAULT_GRADE, DEFAULT_GRADE, 1.0, 1.0, 1.0))

    def grades(self, pd: ArrayLike) -> NDArray[np.object_]:
        """The grade of each PD: D for 1, and None for NaN."""
        values = np.atleast_1d(probabilities(pd, "pd"))
        places = np.searchsorted([*self._bounds, 1.0], values, side="right")
        grades = np.array([*GRADES, DEFAULT_GRADE], dtype=object)[places]
        grades[np.isnan(values)] = None
        return grades

    def grade(self, pd: float) -> str | None:
        """The grade of one PD: D for 1, and None for NaN."""
        grade: str | None = self.grades(pd).item()
        return grade

    @cached_property
    def _log_odds(self) -> Vector:
        return np.asarray(np.polyval(self.coefficients, GRADE_RANKS), dtype=float)

    @cached_property
    def _bounds(self) -> Vector:
        """Halfway between neighbours in log-odds, except that a letter starts where the master scale starts it."""
        bounds = expit((self._log_odds[:-1] + self._log_odds[1:]) / 2)
        letters = [letter_of(grade) for grade in GRADES]
        for letter in self.letters.grades[1:]:
            first_notch = letters.index(letter.rating)
            bounds[first_notch - 1] = letter.lower
        return bounds
