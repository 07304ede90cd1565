import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

import textrisk

FIRM = {
    "sales": 1000,
    "ebit": 150,
    "depreciation_and_amortization": 50,
    "interest_expense": 40,
    "cash": 50,
    "current_assets": 300,
    "current_liabilities": 200,
    "short_term_debt": 100,
    "long_term_debt": 700,
    "book_equity": 200,
    "operating_cash_flow": 120,
    "capital_expenditure": 80,
    "operating_leases": 30,
    "undrawn_facilities": 250,
}


def ratios(**changes):
    return textrisk.credit_ratios(FIRM | changes).iloc[0].to_dict()


def test_every_ratio_of_an_ordinary_firm():
    assert ratios() == {
        "total_debt": 800,
        "net_debt": 750,
        "debt_to_ebitda": 4,
        "net_debt_to_ebitda": 3.75,
        "interest_cover": 5,
        "free_cash_flow": 40,
        "operating_cash_flow_to_debt": 0.15,
        "free_cash_flow_to_debt": 0.05,
        "debt_to_capital": 0.8,
        "ebitda_margin": 0.2,
        "current_ratio": 1.5,
        "liquidity_to_short_term_debt": 3,
        "lease_adjusted_debt": 830,
        "notes": None,
    }


@pytest.mark.parametrize(
    ("changes", "missing", "note"),
    [
        ({"ebitda": -10}, ["debt_to_ebitda", "net_debt_to_ebitda"], "EBITDA is not positive"),
        ({"ebitda": -10, "cash": 900}, ["net_debt_to_ebitda"], "EBITDA is not positive"),
        ({"ebitda": 0}, ["debt_to_ebitda"], "EBITDA is not positive"),
        ({"interest_expense": 0}, ["interest_cover"], "no interest expense"),
        ({"ebitda": -10, "interest_expense": -40}, ["interest_cover"], "Interest expense is negative"),
        ({"book_equity": -900}, ["debt_to_capital"], "deficit in equity"),
        ({"long_term_debt": -700}, ["total_debt", "debt_to_ebitda"], "A debt is negative"),
        ({"total_debt": 0}, ["free_cash_flow_to_debt"], "There is no debt"),
    ],
)
def test_a_ratio_without_meaning_is_missing_and_explained(changes, missing, note):
    result = ratios(**changes)
    assert all(math.isnan(result[name]) for name in missing)
    assert note in result["notes"]


def test_a_missing_debt_is_never_zero_in_silence():
    assert math.isnan(ratios(short_term_debt=None, long_term_debt=None)["total_debt"])
    result = ratios(short_term_debt=None)
    assert (result["total_debt"], result["notes"]) == (700, "Short-term debt is missing, so total debt may be too low.")


def test_capital_expenditure_may_have_either_sign_and_is_never_assumed():
    assert ratios(capital_expenditure=-80)["free_cash_flow"] == 40
    assert math.isnan(ratios(capital_expenditure=None)["free_cash_flow"])


def test_the_flows_of_half_a_year_are_scaled_up():
    result = ratios(months=6)
    assert (result["debt_to_ebitda"], result["interest_cover"], result["free_cash_flow"]) == (2, 5, 80)
    assert "scaled to a year" in result["notes"]


def test_a_filing_gives_ratios_for_each_year():
    filing = textrisk.sample_path("tarnwick")
    by_year = textrisk.credit_ratios(textrisk.filing_accounts(filing))
    assert by_year["debt_to_ebitda"].tolist() == pytest.approx([1290 / 1330, 1320 / 1165])
    assert textrisk.filing_item(filing, "interest_cover") == by_year.loc[0, "interest_cover"]


def test_the_report_says_in_words_that_earnings_serve_no_debt():
    score = textrisk.score_filing(textrisk.sample_path("orrelby"))
    assert score.to_dict()["debt_to_ebitda"] is None
    assert "EBITDA is not positive" in score.to_html()


def test_other_functions_still_ignore_columns_with_the_new_names():
    firm = {"total_assets": 900, "total_liabilities": 850, "net_income": -120}
    with_text = firm | {"total_debt": "see note", "months": "twelve"}
    assert textrisk.pd_accounting(with_text, 1e6).equals(textrisk.pd_accounting(firm, 1e6))


@given(st.fixed_dictionaries(dict.fromkeys(FIRM, st.none() | st.floats(-1e12, 1e12))))
def test_leverage_is_never_negative_or_infinite(firm):
    result = textrisk.credit_ratios(firm).drop(columns="notes").iloc[0]
    assert not result["debt_to_ebitda"] < 0
    assert not result["debt_to_capital"] < 0
    assert not result.abs().eq(math.inf).any()
