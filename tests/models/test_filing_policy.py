"""What the scorecards are shown of a filing: banks, controlled companies and bare cover pages."""

import dataclasses
import math

import pytest

import textrisk
from edgar_ingest import read_filing
from edgar_ingest.financials.figures import Figure, Financials
from tests.invented import ANALYSIS, report
from textrisk._scoring.score import details_of
from textrisk._scoring.summary import summarise

BANK = {"total_assets": 1.4e9, "total_liabilities": 1.26e9, "book_equity": 140e6, "net_income": 16e6}
MAKER = {"total_assets": 4e9, "total_liabilities": 2e9, "book_equity": 2e9, "net_income": 250e6, "ebit": 400e6}


def score(accounts, industry=None, sic=None, body=ANALYSIS[:1], **options):
    filing = read_filing(report(*body))
    figures = {item: Figure(value, "invented") for item, value in accounts.items()}
    filing.financials = Financials(figures, currency="USD", industry=industry)
    filing.identity = dataclasses.replace(filing.identity, sic=sic)
    return textrisk.score_filing(filing, **options)


def says(result, words):
    return any(words in warning for warning in result.warnings)


@pytest.mark.parametrize("marks", [{"industry": "bank"}, {"sic": 6022}, {"industry": "insurer"}, {"sic": 6211}])
def test_a_healthy_financial_firm_is_not_marked_down_for_its_leverage(marks):
    accounts = BANK | {"market_value": 150e6}
    result = score(accounts, **marks)
    assert result.rating in ("BBB", "BB")
    assert result.pd < score(accounts).pd / 3
    assert says(result, "Altman's scores do not suit it")


def test_a_bank_short_of_capital_meets_a_floor():
    result = score(BANK | {"total_liabilities": 1.38e9, "book_equity": 20e6}, "bank")
    assert (result.rating, result.to_dict()["pd_basis"]) == ("CCC", "policy floor")


@pytest.mark.parametrize(("sic", "name"), [(4911, "a utility"), (6798, "a real-estate firm")])
def test_utilities_and_landlords_keep_every_input_and_get_a_warning(sic, name):
    result = score(MAKER, sic=sic)
    maker = score(MAKER)
    assert result.pd_accounting == maker.pd_accounting
    # The agencies rate a regulated utility above a manufacturer with the same accounts, and so does the model.
    assert result.pd < maker.pd if name == "a utility" else result.pd == maker.pd
    assert says(result, name)


def test_a_blank_cheque_company_is_named():
    body = [*ANALYSIS, *["The trust account will fund our initial business combination."] * 3]
    assert says(score(MAKER, body=body), "blank-cheque")


def test_a_float_too_small_to_be_the_market_value_is_set_aside():
    result = score(MAKER | {"market_value": 17e6})
    assert result.pd == score(MAKER).pd
    assert result.to_dict()["market_value_basis"] == "public float, not used"
    assert says(result, "not used")


def test_a_market_value_that_the_user_gives_is_always_used():
    result = score(MAKER, market_value=17e6)
    assert result.pd > 5 * score(MAKER).pd
    assert not says(result, "float")


def test_a_low_float_that_drives_the_pd_is_pointed_out():
    result = score(MAKER | {"net_income": -50e6, "market_value": 60e6})
    assert says(result, "without it the accounts give")
    assert "public float" in summarise(details_of(result)).steps[0].note


def test_a_public_float_alone_earns_no_rating():
    result = score({"market_value": 80e9})
    assert math.isnan(result.pd)
    assert (result.rating, result.accounting_reasons) == (None, ())
