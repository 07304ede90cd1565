import dataclasses
import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from textrisk_models import DISCLOSURE_KINDS, FLOORS, RATINGS, master_scale, rating, shipped_model
from textrisk_models.arrays import logit

MODEL = shipped_model(1)
LARGE = 5e9
PDS = st.floats(1e-5, 0.9)
_ASSESSMENT = MODEL.text.assess(["The plant makes fittings for furniture and sells them to wholesalers."] * 20)


def text(pd, familiarity=1.0):
    return dataclasses.replace(_ASSESSMENT, pd=pd, resembled_pd=pd, familiarity=familiarity)


@given(PDS, PDS, st.floats(0, 1), st.none() | st.floats(1e3, 1e13))
def test_the_text_moves_the_pd_towards_itself_by_a_bounded_amount(level, by_text, familiarity, assets):
    combined = MODEL.combine(level, text(by_text, familiarity), (), assets)
    assert abs(combined.text_shift) <= 1.25
    assert logit(combined.estimate) == pytest.approx(logit(level) + combined.text_shift, abs=1e-9)
    assert min(level, by_text) - 1e-12 <= combined.estimate <= max(level, by_text) + 1e-12


@given(PDS, PDS, PDS, st.floats(1e3, 1e13))
def test_worse_accounts_or_a_worse_text_never_lower_the_pd(first, second, other, assets):
    low, high = sorted((first, second))
    assert MODEL.combine(low, text(other), (), assets).pd <= MODEL.combine(high, text(other), (), assets).pd + 1e-12
    assert MODEL.combine(other, text(low), (), assets).pd <= MODEL.combine(other, text(high), (), assets).pd + 1e-12


def test_reassuring_prose_helps_neither_a_weak_firm_nor_a_small_one():
    assert MODEL.combine(0.005, text(0.0005), (), LARGE).text_shift < 0
    assert MODEL.combine(0.05, text(0.0005), (), LARGE).text_shift == 0
    assert MODEL.combine(0.005, text(0.0005), (), 50e6).text_shift == 0


def test_an_unfamiliar_text_counts_for_less_and_says_so():
    familiar, strange = (MODEL.combine(0.002, text(0.004, each), (), LARGE) for each in (1, 0.25))
    assert strange.text_shift == pytest.approx(familiar.text_shift / 4)
    assert not familiar.warnings
    assert "unlike" in strange.warnings[0]


def test_caution_about_an_unfamiliar_text_does_not_move_the_accounts():
    marked_down = dataclasses.replace(text(0.001, 0.5), pd=0.02)
    assert MODEL.combine(0.001, marked_down, (), LARGE).text_shift == 0


@pytest.mark.parametrize("missing", [None, math.nan])
def test_one_part_stands_alone_and_none_gives_no_pd(missing):
    accounts, words = MODEL.combine(0.01, None), MODEL.combine(missing, text(0.03))
    assert (accounts.pd, accounts.parts, words.pd, words.parts) == (0.01, ("accounts",), 0.03, ("text",))
    assert "accounts alone" in accounts.warnings[0]
    assert "text alone" in words.warnings[0]
    nothing = MODEL.combine(missing, None, ["going_concern"], 1e6)
    assert math.isnan(nothing.pd)
    assert nothing.floor is None


@pytest.mark.parametrize(
    ("kinds", "assets", "rules", "floor"),
    [
        (["going_concern"], LARGE, [], 0.15),
        (["payment_default"], LARGE, [], 0.30),
        (["restructuring", "going_concern"], LARGE, [], 0.30),
        (["covenant_breach"], LARGE, [], 0.02),
        ([], 9e6, [], 0.02),
        ([], 99e6, [], 0.004),
        ([], LARGE, ["bank_short_of_capital"], 0.05),
        ([], LARGE, ["bank_without_capital", "capital_eroded"], 0.30),
    ],
)
def test_the_highest_floor_holds_and_is_called_policy(kinds, assets, rules, floor):
    combined = MODEL.combine(0.001, None, kinds, assets, rules)
    assert (combined.pd, combined.estimate) == (floor, 0.001)
    assert any("policy floor" in warning for warning in combined.warnings)


def test_a_floor_never_lowers_a_pd():
    combined = MODEL.combine(0.6, None, DISCLOSURE_KINDS, 1e6)
    assert (combined.pd, combined.floor) == (0.6, None)


def test_lesser_disclosures_and_unknown_size_set_no_floor():
    assert MODEL.combine(0.001, None, ["material_weakness", "delisting", "restatement"], math.nan).pd == 0.001


def test_a_floor_far_above_the_estimate_asks_for_a_check():
    assert "check the quoted" in MODEL.combine(0.001, None, ["restructuring"]).warnings[-1]
    assert "check the quoted" not in MODEL.combine(0.1, None, ["restructuring"]).warnings[-1]


def test_no_floor_is_investment_grade():
    assert {rating(floor.pd) for floor in FLOORS.values()} == {"BB", "B", "CCC"}


def test_bad_arguments_are_named():
    with pytest.raises(ValueError, match="pd_accounting holds 2"):
        MODEL.combine(2, None)
    with pytest.raises(ValueError, match="'rumour'"):
        MODEL.combine(0.01, None, ["rumour"])
    with pytest.raises(ValueError, match="expected a fraction"):
        rating(-0.1)


def test_the_master_scale_covers_every_pd_once():
    grades = master_scale().grades
    assert tuple(grade.rating for grade in grades) == RATINGS
    assert [grade.lower for grade in grades] == [0, *(grade.upper for grade in grades[:-1])]
    for grade in grades:
        assert grade.lower < grade.pd < grade.upper
        assert rating(grade.lower) == rating(grade.pd) == rating(math.nextafter(grade.upper, 0)) == grade.rating
    assert (rating(1), rating(math.nan)) == ("CCC", None)


def test_percentiles_rise_from_0_to_1():
    shares = MODEL.percentile([0, 0.0005, 0.005, 0.05, 1])
    assert (shares[0], shares[-1]) == (0, 1)
    assert (np.diff(shares) > 0).all()
    assert math.isnan(MODEL.percentile(math.nan))
