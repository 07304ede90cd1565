"""The notched scale and the PD curve."""

import numpy as np
import pytest

import textrisk
from recipes.grades import fit_notched_scale, fit_term_structure, observed_cumulative_rates, observed_notched_rates
from recipes.scale import fit_scale
from textrisk_models import master_scale
from textrisk_models.arrays import expit
from textrisk_models.ratings.notches import GRADES, letter_of
from textrisk_models.ratings.shipped import notched_scale, term_structure

PDS = expit(np.linspace(-16, 12, 5000))


def test_the_letter_of_a_grade_is_the_rating_even_at_the_bounds():
    bounds = np.array([notch.lower for notch in notched_scale().notches[:-1]])
    pds = np.concatenate([PDS, bounds, np.nextafter(bounds[1:], 0)])
    assert [letter_of(grade) for grade in notched_scale().grades(pds)] == master_scale().ratings(pds).tolist()


def test_the_rates_rise_strictly_and_each_gets_its_own_grade():
    scale = textrisk.grade_scale()
    assert (np.diff(scale["pd"]) > 0).all()
    assert textrisk.grade(scale["pd"]).tolist() == [*GRADES, "D"]
    assert len(GRADES) == 17


def test_only_a_pd_of_one_is_a_default():
    assert textrisk.grade([0, 0.999999, 1, None]).tolist() == ["AAA", "CCC", "D", None]
    assert textrisk.rating(1) == "CCC"


def test_a_curve_starts_at_the_pd_and_rises_without_jumps():
    curves = term_structure().curves(PDS)
    assert (curves[:, 0] == PDS).all()
    assert (np.diff(curves, axis=1) > 0).all()
    assert (np.diff(curves, axis=0) > 0).all()
    assert np.diff(curves, axis=0).max() < 0.002


def test_the_curves_of_certain_and_missing_pds():
    curves = textrisk.pd_curve([0, 1, None]).to_numpy()
    np.testing.assert_array_equal(curves, np.repeat([[0], [1], [np.nan]], 10, axis=1))
    assert term_structure().cumulative_pd(0.02, 5) == textrisk.pd_curve(0.02).loc[0, "pd_5y"]
    with pytest.raises(ValueError, match="1 to 10"):
        term_structure().cumulative_pd(0.02, 0)


def test_the_shipped_parameters_are_the_recipes_and_stay_near_the_observed_rates(shared_data):
    observed = observed_cumulative_rates()
    assert fit_notched_scale(fit_scale()) == notched_scale()
    np.testing.assert_allclose(fit_term_structure(fit_scale(), observed).cumulative, term_structure().cumulative)
    rates = [notch.pd for notch in notched_scale().notches[2:-1]]
    np.testing.assert_allclose(rates, observed_notched_rates()[2:], rtol=0.18)
    curves = term_structure().curves(observed[1].to_numpy()[1:])
    np.testing.assert_allclose(curves[:, observed.columns - 1], observed.to_numpy()[1:], rtol=0.15)
