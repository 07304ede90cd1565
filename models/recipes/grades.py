"""Fit the notched scale and the PD curves to Standard & Poor's default rates, 1981 to 2016."""

import numpy as np
import pandas as pd
from scipy.interpolate import PchipInterpolator

from recipes.datasets import DATA
from recipes.scale import fit_scale
from textrisk_models.arrays import Vector, logit
from textrisk_models.ratings.notches import GRADE_RANKS, GRADES, NotchedScale
from textrisk_models.ratings.scale import RATINGS, MasterScale
from textrisk_models.ratings.shipped import SHIPPED_GRADES_PATH, save_grades
from textrisk_models.ratings.term_structure import CURVE_YEARS, TermStructure

_MAX_AAA_TO_AA = 0.9
"""AAA has had so few defaults that its observed rates meet those of AA. It is held this far below them."""


def observed_notched_rates() -> Vector:
    """By grade from AAA to CCC, among the firms whose rating was not withdrawn during the year."""
    migration = pd.read_csv(DATA / "credit" / "sp_notched_migration_pct.csv", index_col="rating").loc[list(GRADES)]
    return (migration["D"] / (100 - migration["NR"])).to_numpy(float)


def observed_cumulative_rates() -> pd.DataFrame:
    """A row for each letter and a column for each horizon up to ten years, without withdrawn ratings."""
    migration = pd.read_csv(DATA / "credit" / "sp_multi_year_migration_pct.csv", index_col=["rating", "years"])
    rates = (migration["D"] / (100 - migration["NR"])).unstack()
    return rates.loc[list(RATINGS), :CURVE_YEARS]


def fit_notched_scale(letters: MasterScale) -> NotchedScale:
    """A cubic through the log-odds, which also gives a rate to AAA and AA+, where no default was seen."""
    rates = observed_notched_rates()
    has_defaults = rates > 0
    coefficients = np.polyfit(GRADE_RANKS[has_defaults], logit(rates[has_defaults]), 3)
    scale = NotchedScale(letters, tuple(coefficients.round(6).tolist()))
    for notch in scale.notches[:-1]:
        if not notch.lower < notch.pd < notch.upper:
            raise ValueError(f"The default rate of {notch.grade}, {notch.pd:.4%}, lies outside its letter's bounds.")
    return scale


def fit_term_structure(letters: MasterScale, observed: pd.DataFrame) -> TermStructure:
    """Each letter's curve starts at its rate on the master scale, and passes through the later observed rates.

    The years between are filled by a monotone cubic through the cumulative hazards.
    """
    rates = observed.to_numpy(float, copy=True)
    rates[:, 0] = [grade.pd for grade in letters.grades]
    hazards = PchipInterpolator(observed.columns, -np.log1p(-rates), axis=1)(np.arange(1, CURVE_YEARS + 1))
    hazards[0] = np.minimum(hazards[0], _MAX_AAA_TO_AA * hazards[1])
    cumulative = -np.expm1(-hazards)
    if (np.diff(cumulative, axis=0) <= 0).any() or (np.diff(cumulative, axis=1) <= 0).any():
        raise ValueError("The cumulative default rates do not rise with both the letter and the horizon.")
    return TermStructure(tuple(map(tuple, cumulative.round(8).tolist())))


def refit_grades() -> None:
    letters = fit_scale()
    curves = fit_term_structure(letters, observed_cumulative_rates())
    save_grades(fit_notched_scale(letters), curves, SHIPPED_GRADES_PATH)
    print(f"Wrote {len(GRADES)} grades, and curves for {CURVE_YEARS} years, to {SHIPPED_GRADES_PATH}")
