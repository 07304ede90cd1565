import itertools
import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from textrisk_models import (
    ACCOUNT_ITEMS,
    financial_firm_items,
    financial_firm_rules,
    float_understates_value,
    format_value,
    rating,
    shipped_model,
)
from textrisk_models.accounting.items import complete
from textrisk_models.arrays import logit

MODEL = shipped_model().accounting
SOUND = {
    "total_assets": 2000e6,
    "total_liabilities": 900e6,
    "net_income": 160e6,
    "current_assets": 800e6,
    "current_liabilities": 350e6,
    "inventory": 200e6,
    "receivables": 250e6,
    "long_term_debt": 400e6,
    "retained_earnings": 700e6,
    "market_value": 3500e6,
    "sales": 2200e6,
    "ebit": 250e6,
}
FAILING = SOUND | {
    "total_liabilities": 2300e6,
    "net_income": -500e6,
    "current_liabilities": 1200e6,
    "long_term_debt": 1000e6,
    "retained_earnings": -900e6,
    "market_value": 40e6,
    "ebit": -300e6,
}
CORE, OTHERS = list(SOUND)[:3], list(SOUND)[3:]
SIGNED = ("net_income", "retained_earnings", "ebit")


@st.composite
def firms(draw):
    assets = 10 ** draw(st.floats(4, 12))
    items = [*CORE[1:], *sorted(draw(st.sets(st.sampled_from(OTHERS))))]
    shares = {item: draw(st.floats(-2 if item in SIGNED else 0.001, 2)) for item in items}
    return {"total_assets": assets} | {item: assets * share for item, share in shares.items()}


def pd_of(accounts):
    return MODEL.pd(accounts).item()


def test_a_sound_firm_and_a_failing_one_are_far_apart():
    assert rating(pd_of(SOUND)) in ("AA", "A", "BBB")
    assert rating(pd_of(FAILING)) == "CCC"


def test_any_set_of_items_beyond_the_core_three_may_be_missing():
    known = np.array(list(itertools.product([1, math.nan], repeat=len(OTHERS))))
    sound, failing = (
        MODEL.pd(firm | {item: firm[item] * known[:, column] for column, item in enumerate(OTHERS)})
        for firm in (SOUND, FAILING)
    )
    assert (sound > 0).all()
    assert (sound < 0.005).all()
    assert (failing > 0.03).all()


@pytest.mark.parametrize("item", SOUND)
def test_any_one_item_may_be_missing_and_absent_is_nan(item):
    absent = {name: value for name, value in SOUND.items() if name != item}
    assert 0 < pd_of(absent) == pd_of(SOUND | {item: math.nan}) < 0.005


@pytest.mark.parametrize("item", ["net_income", "total_liabilities", "long_term_debt", "ebit", "current_assets"])
def test_a_missing_item_is_not_read_as_zero(item):
    assert pd_of(SOUND | {item: math.nan}) != pd_of(SOUND | {item: 0})
    given_reasons, fewer_reasons = MODEL.explain(SOUND), MODEL.explain(SOUND | {item: math.nan})
    assert {effect.name for effect in fewer_reasons} < {effect.name for effect in given_reasons}


def test_a_public_float_of_zero_is_unknown():
    assert pd_of(SOUND | {"market_value": 0}) == pd_of(SOUND | {"market_value": math.nan})


@pytest.mark.parametrize("accounts", [{}, {"total_assets": 1e9}, {"sales": 1e9}, dict.fromkeys(SOUND, math.nan)])
def test_too_few_items_give_no_pd_and_no_reasons(accounts):
    assert math.isnan(pd_of(accounts))
    assert MODEL.explain(accounts) == []


@pytest.mark.slow
@given(firms(), st.floats(0.001, 1))
def test_each_item_moves_the_pd_only_the_way_credit_sense_says(firm, step):
    before = pd_of(firm)
    for items, sign in (
        (("total_liabilities", "long_term_debt", "current_liabilities", "inventory"), 1),
        (("net_income", "ebit", "retained_earnings", "market_value", "current_assets"), -1),
    ):
        for item in firm.keys() & items:
            after = pd_of(firm | {item: firm[item] + step * firm["total_assets"]})
            assert sign * (after - before) >= -1e-12, item


def test_every_shipped_curve_is_monotone():
    steps = [np.diff(curve) for card in MODEL.scorecards for curve in card.curves.values()]
    assert all((each > 0).all() or (each < 0).all() for each in steps)


@given(firms())
def test_reasons_add_up_to_the_log_odds(firm):
    effects = [effect.log_odds for effect in MODEL.explain(firm)]
    assert MODEL.baseline(firm) + sum(effects) == pytest.approx(float(logit(pd_of(firm))))
    assert effects == sorted(effects, key=abs, reverse=True)


@given(st.dictionaries(st.sampled_from(ACCOUNT_ITEMS), st.floats()))
def test_any_numbers_give_a_probability_or_nothing(accounts):
    pd = pd_of(accounts)
    assert math.isnan(pd) or 0 < pd < 1
    assert bool(MODEL.explain(accounts)) != math.isnan(pd)


def test_a_table_is_scored_as_its_rows_are():
    table = {item: [SOUND[item], FAILING[item]] for item in SOUND} | {"market_value": [math.nan, 40e6]}
    assert MODEL.pd(table) == pytest.approx([pd_of(SOUND | {"market_value": math.nan}), pd_of(FAILING)])
    with pytest.raises(ValueError, match="hold 2 firms"):
        MODEL.explain(table)


def test_a_loss_is_called_a_loss():
    reason = next(effect.reason for effect in MODEL.explain(FAILING) if effect.name == "net_income")
    assert reason.startswith("The firm made a loss: net income of -$500 million")


def test_a_tiny_multiple_is_not_shown_as_zero():
    assert format_value(0.004, "multiple") == "under 0.01x"


def test_negative_equity_from_buybacks_is_not_distress():
    bought_back = SOUND | {"total_liabilities": 2400e6, "retained_earnings": -400e6, "market_value": 8000e6}
    assert rating(pd_of(bought_back)) in ("A", "BBB")


def test_a_float_is_doubted_only_when_a_profitable_firm_could_not_be_so_cheap():
    assert float_understates_value(SOUND | {"market_value": 30e6})
    assert not float_understates_value(SOUND)
    assert not float_understates_value(FAILING)
    assert not float_understates_value(SOUND | {"market_value": 30e6, "ebit": -50e6})
    assert not float_understates_value({"market_value": 30e6})


def test_an_insolvent_financial_firm_keeps_its_leverage():
    assert financial_firm_items(SOUND).keys() == {"total_assets", "net_income"}
    assert financial_firm_items(FAILING) == FAILING


@pytest.mark.parametrize(
    ("equity", "income", "is_bank", "rules"),
    [
        (8, 1, True, []),
        (3, 1, True, ["bank_short_of_capital"]),
        (1, 1, True, ["bank_short_of_capital", "bank_without_capital"]),
        (3, 1, False, []),
        (10, -3, False, ["capital_eroded"]),
        (10, -1, False, []),
        (math.nan, -3, True, []),
    ],
)
def test_rules_on_a_financial_firms_capital(equity, income, is_bank, rules):
    accounts = {"total_assets": 100, "book_equity": equity, "net_income": income}
    assert financial_firm_rules(accounts, is_bank=is_bank) == rules


def test_one_firm_is_completed_as_it_is_among_many_and_shares_no_array() -> None:
    accounts = {"total_assets": 100.0, "book_equity": 30.0, "cash": -1.0}
    complete(accounts)["total_liabilities"][0] = 0.0
    alone = complete(accounts)
    among_many = complete({name: [amount, amount] for name, amount in accounts.items()})
    assert alone["total_liabilities"].tolist() == [70.0]
    assert list(alone) == list(among_many)
    for name, amounts in alone.items():
        np.testing.assert_array_equal(amounts, among_many[name][:1])
