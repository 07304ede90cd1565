"""The additive model, on invented firms."""

import math
import re
from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from textrisk_models import RATINGS, Borrower, CreditFact, Policy, shipped_model
from textrisk_models.arrays import logit

MODEL = shipped_model(2)
PLAIN = ["The plant sold $400 million of fittings for furniture to wholesalers in the region."] * 130
STRONG = [
    "We had $2.0 billion outstanding under our commercial paper program.",
    "We paid dividends of $300 million, and our share repurchases were $1.1 billion.",
    "Net earnings were $900 million, and the effective tax rate was 24%.",
]
WEAK = [
    "We have an accumulated deficit and had a net loss of $90 million.",
    "Our senior secured term loan is secured by substantially all of our assets.",
    "We may be unable to refinance our debt on acceptable terms, or at all.",
]
PUFFERY = [
    "We have a strong balance sheet, ample liquidity and ready access to the capital markets.",
    "We are devoted to our quarterly dividend, to share repurchases and to earnings per share.",
    "In 2024 our worldwide organic growth and productivity gains were the envy of the industry.",
]
RUIN = [CreditFact(kind) for kind in ("covenant_risk", "advisers_hired", "supplier_pressure", "dividend_cut")]


def accounts(assets=5e9, leverage=3.0, cover=6.0):
    ebitda = 0.11 * assets
    debt = leverage * ebitda
    interest = ebitda / cover
    return {
        "total_assets": assets,
        "total_liabilities": debt + 0.15 * assets,
        "current_assets": 0.3 * assets,
        "current_liabilities": 0.15 * assets,
        "long_term_debt": debt,
        "retained_earnings": 0.1 * assets,
        "sales": 0.8 * assets,
        "ebitda": ebitda,
        "ebit": 0.7 * ebitda,
        "interest_expense": interest,
        "net_income": 0.75 * (0.7 * ebitda - interest),
        "operating_cash_flow": 0.8 * (ebitda - interest),
    }


FIRM = Borrower(accounts(), PLAIN + STRONG + WEAK)


def pd_of(**changes):
    return MODEL.assess(replace(FIRM, **changes)).pd


borrowers = st.builds(
    Borrower,
    accounts=st.builds(
        lambda items, hidden, value: {name: items[name] for name in items.keys() - hidden} | value,
        st.builds(accounts, st.floats(1e5, 1e12), st.floats(0, 20), st.floats(0.2, 50)),
        st.sets(st.sampled_from(sorted(accounts())), max_size=11),
        st.just({}) | st.fixed_dictionaries({"market_value": st.floats(1e5, 1e12)}),
    ),
    wording=st.lists(st.sampled_from(STRONG + WEAK), max_size=9).map(PLAIN.__add__),
    facts=st.lists(st.sampled_from([*RUIN, CreditFact("payment_default"), CreditFact("refinanced")]), max_size=4),
    distance_to_default=st.just(math.nan) | st.floats(-3, 30),
    industry=st.sampled_from([None, "utility", "bank"]),
)


@settings(max_examples=40)
@given(borrowers, st.sampled_from([1, 2]))
def test_the_reasons_and_the_parts_add_up_to_the_pd(borrower, generation):
    result = shipped_model(generation).assess(borrower)
    assert result.baseline + sum(reason.log_odds for reason in result.reasons) == pytest.approx(logit(result.pd))
    assert sum(result.parts.values()) == pytest.approx(logit(result.pd))
    assert len(result.reasons) <= 7
    assert not any(re.search(r"\bnan", reason.text) for reason in result.all_reasons)


@settings(max_examples=30)
@given(borrowers)
def test_removing_the_wording_is_never_a_gain_and_the_range_holds_the_pd(borrower):
    result = MODEL.assess(borrower)
    assert not MODEL.assess(replace(borrower, wording=())).pd < result.pd - 1e-12
    assert result.pd_range[0] <= result.pd <= result.pd_range[1]
    assert result.pd_accounting == pytest.approx(shipped_model(1).assess(borrower).pd_accounting, nan_ok=True)


def test_opinions_do_not_lower_the_pd_however_often_they_are_repeated():
    assert pd_of(wording=FIRM.wording + PUFFERY * 50) >= pd_of()


def test_wording_with_figures_still_counts():
    assert pd_of(wording=PLAIN + STRONG * 5 + WEAK) < pd_of(wording=PLAIN + STRONG + WEAK * 5)


def test_heavy_debt_service_gives_a_weak_grade_and_is_named():
    result = MODEL.assess(Borrower(accounts(leverage=7.2, cover=2)))
    assert RATINGS.index(result.rating) >= RATINGS.index("B")
    (reason,) = (reason for reason in result.reasons if reason.part == "debt_service")
    assert "debt is 7.2x EBITDA, EBITDA is 2.0x interest" in reason.text


@pytest.mark.parametrize("item", ["long_term_debt", "interest_expense"])
def test_more_debt_or_more_interest_never_lowers_the_pd(item):
    pds = [pd_of(accounts=FIRM.accounts | {item: times * FIRM.accounts[item]}) for times in (0.1, 0.5, 1, 2, 4)]
    assert pds == sorted(pds)


def test_unknown_debt_service_is_never_good_news():
    light = accounts(leverage=0.5, cover=40)
    unknown = {name: light[name] for name in light.keys() - {"long_term_debt", "interest_expense"}}
    assert MODEL.assess(Borrower(light)).parts["debt_service"] < 0
    result = MODEL.assess(Borrower(unknown))
    assert result.parts["debt_service"] >= 0
    assert any("Debt service could not be measured" in warning for warning in result.warnings)


def test_a_debt_too_small_for_its_interest_is_doubted():
    result = MODEL.assess(Borrower(accounts(cover=2) | {"long_term_debt": 1e6}))
    assert result.parts["debt_service"] > 0
    assert any("Check the total debt" in warning for warning in result.warnings)


def test_a_loss_without_debt_is_no_burden_of_debt_service():
    items = accounts() | {"long_term_debt": 0.0, "interest_expense": 0.0, "ebitda": -1e8, "operating_cash_flow": -1e8}
    assert MODEL.assess(Borrower(items)).parts["debt_service"] <= 0


def test_ruinous_facts_raise_both_pds_tenfold():
    before, after = MODEL.assess(FIRM), MODEL.assess(replace(FIRM, facts=RUIN))
    assert after.pd > 10 * before.pd
    assert after.pd_text > 10 * before.pd_text
    assert after.pd_accounting == before.pd_accounting


def test_no_pile_of_facts_makes_a_default():
    every_kind = [CreditFact(kind) for kind in MODEL.combination.facts.weights]
    result = MODEL.assess(Borrower(accounts(1e8, 15, 0.5), facts=every_kind))
    assert (result.grade, result.in_default) == ("CCC", False)
    assert result.pd <= 0.7


def test_insolvency_is_default_even_without_figures():
    result = MODEL.assess(Borrower(insolvency="We filed for Chapter 11."))
    assert (result.pd, result.grade, result.rating, result.in_default) == (1, "D", "D", True)
    assert "We filed for Chapter 11." in result.warnings[0]


def test_one_small_overdue_note_is_not_the_companys_default():
    small, large = (MODEL.assess(replace(FIRM, facts=[CreditFact("payment_default", amount=a)])) for a in (1e5, 1e9))
    assert small.floor is None
    assert small.pd < 2 * pd_of()
    assert (large.floor.kind, large.pd, large.in_default) == ("payment_default", 0.3, False)


def test_a_lender_may_set_or_lift_a_floor():
    borrower = replace(FIRM, facts=[CreditFact("covenant_breach")])
    assert MODEL.assess(borrower).floor is None
    assert MODEL.assess(borrower, Policy({"covenant_breach": 0.25})).pd == 0.25
    restructuring = replace(FIRM, facts=[CreditFact("restructuring")])
    assert MODEL.assess(restructuring, Policy({"restructuring": 0})).floor is None


@pytest.mark.parametrize("floors", [{"typo": 0.1}, {"small_firm": 2}, {"small_firm": "2%"}, {"small_firm": math.nan}])
def test_a_wrong_floor_is_refused(floors):
    with pytest.raises(ValueError, match="floor"):
        Policy(floors)


def test_a_nearer_default_point_or_a_lower_market_value_raises_the_pd():
    by_distance = [pd_of(distance_to_default=distance) for distance in (12, 6, 3, 1, 0)]
    by_value = [pd_of(accounts=FIRM.accounts | {"market_value": value}) for value in (2e10, 2e9, 2e8)]
    assert by_distance == sorted(set(by_distance))
    assert by_value == sorted(set(by_value))


@pytest.mark.parametrize(("currency", "units"), [("JPY", 150), ("KRW", 1400), ("EUR", 0.9), ("XXX", 5000)])
def test_another_currency_does_not_gain_from_its_size(currency, units):
    foreign = {name: units * amount for name, amount in FIRM.accounts.items()}
    result = MODEL.assess(Borrower(foreign, currency=currency))
    assert result.pd >= MODEL.assess(Borrower(FIRM.accounts)).pd
    assert any(currency in warning for warning in result.warnings)


def test_a_sound_bank_is_not_punished_for_its_leverage():
    bank = {"total_assets": 5e10, "total_liabilities": 4.5e10, "net_income": 5e8, "interest_expense": 1.2e9}
    result = MODEL.assess(Borrower(bank, industry="bank", distance_to_default=0.5))
    assert result.rating in RATINGS[:4]
    assert result.parts["debt_service"] == result.parts["market"] == 0
    assert MODEL.assess(Borrower(bank | {"total_liabilities": 4.95e10}, industry="bank")).pd == 0.3


def test_ratios_that_contradict_the_grade_are_warned_of():
    result = MODEL.assess(Borrower(accounts(2e11, 6, 2.5), distance_to_default=15))
    assert any("weaker than" in warning and "6.0x EBITDA" in warning for warning in result.warnings)
    assert not any("ratios" in warning for warning in MODEL.assess(FIRM).warnings)


def test_nothing_known_gives_no_pd():
    result = MODEL.assess(Borrower({"market_value": 1e9}, facts=RUIN))
    assert math.isnan(result.pd)
    assert (result.grade, result.reasons, result.basis) == (None, (), ())


def test_the_first_model_gives_its_old_numbers():
    first = shipped_model(1)
    result = first.assess(replace(FIRM, facts=RUIN, insolvency="We filed for Chapter 11."))
    assert (result.pd, result.pd_accounting, result.pd_text) == pytest.approx(
        (0.0018655300870824409, 0.001538237398614317, 0.004712391329639842), rel=1e-12
    )
    assert first.assess(replace(FIRM, facts=[CreditFact("going_concern")])).pd == 0.15
