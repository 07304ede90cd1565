"""Share prices in a filing's score. The filings and the prices are invented."""

import math

import pandas as pd
import pytest

import textrisk
from tests.invented import FAILING, SOUND
from tests.scoring.firms import weekly
from textrisk._catalogue.cautions import without_warnings
from xl_addin.formulas import evaluate

FLOAT = 17.9e9  # That of the sound sample, whose year ended in December 2024.


def with_shares(shares):
    filing = textrisk.read_filing(SOUND)
    figures = filing.financials.figures
    figures["shares_outstanding"] = type(figures["total_assets"])(shares, "invented")
    return filing


def test_the_distance_to_default_is_that_of_the_function_and_moves_the_pd():
    calm, wild = (textrisk.score_filing(SOUND, market_value=3e9, prices=weekly(swing=swing)) for swing in (1.02, 1.2))
    row = wild.to_dict()
    expected = textrisk.distance_to_default(weekly(swing=1.2), 3e9, row["current_liabilities"], row["long_term_debt"])
    assert wild.distance_to_default == row["distance_to_default"] == pytest.approx(expected)
    assert wild.pd > 2 * calm.pd
    assert row["pd_basis"] == "accounts, market and text"
    assert "Distance to default" in [reason.label for reason in wild.reasons]


def test_prices_after_the_as_of_date_are_left_out():
    later = pd.concat([weekly(), weekly(swing=1.3, end="2026-03-06")])
    score = textrisk.score_filing(SOUND, market_value=FLOAT, prices=later, as_of="2025-02-28")
    assert score.pd == textrisk.score_filing(SOUND, market_value=FLOAT, prices=weekly(), as_of="2025-02-28").pd


def test_the_last_price_times_the_shares_is_the_market_value():
    row = textrisk.score_filing(with_shares(500e6), prices=weekly()).to_dict()
    assert (row["market_value"], row["market_value_basis"]) == (20e9, "price times shares")
    assert "times the report's 500,000,000 shares" in row["warnings"]


@pytest.mark.parametrize("level", [10.0, 400.0])
def test_prices_adjusted_for_a_later_split_move_the_float_instead(level):
    row = textrisk.score_filing(with_shares(500e6), prices=weekly(level)).to_dict()
    assert row["market_value"] == pytest.approx(FLOAT, rel=0.021)
    assert row["market_value_basis"] == "public float at the last price"
    assert "as after a split" in row["warnings"]


@pytest.mark.parametrize("prices", [weekly().tail(3), weekly(swing=1), weekly(end="2019-01-04"), weekly() - 40.5])
def test_prices_that_cannot_be_used_give_a_warning_or_an_error(prices):
    score = textrisk.score_filing(SOUND, prices=prices)
    assert (score.pd, math.isnan(score.distance_to_default)) == (textrisk.filing_pd(SOUND), True)
    assert "The prices are not used" in score.to_dict()["warnings"]
    with pytest.warns(UserWarning, match="not used"):
        assert textrisk.filing_pd(SOUND, prices=prices) == score.pd
    with without_warnings():
        assert "not used" in textrisk.filing_item(SOUND, "warnings", prices=prices)
        with pytest.raises(textrisk.InputError, match="use filing_score"):
            textrisk.filing_pd(SOUND, prices=prices)


def test_the_formulas_agree_with_the_score():
    market = {"market_value": 3e9, "prices": weekly(swing=1.1)}
    score = textrisk.score_filing(SOUND, **market)
    assert textrisk.filing_pd(SOUND, **market) == textrisk.filing_score(SOUND, **market)["pd"] == score.pd
    assert textrisk.filing_item(SOUND, "grade", **market) == score.grade
    assert "Distance to default" in textrisk.filing_reasons(SOUND, **market)["reason"].tolist()
    assert textrisk.filing_pd(SOUND) < textrisk.filing_pd(SOUND, market_value=3e9) < score.pd


def test_a_formula_takes_a_range_of_prices():
    prices = weekly(swing=1.1)
    cells = [["Date", "Close"], *([str(day.date()), price] for day, price in prices.items())]
    ([[result]],) = evaluate([("filing_pd", [[[str(SOUND)]], None, [[3e9]], cells])], local=True)
    assert result == pytest.approx(textrisk.score_filing(SOUND, market_value=3e9, prices=prices).pd)


def test_a_batch_matches_prices_by_cik_and_stores_only_the_filings_own_scores(cli, tmp_path):
    table = pd.concat({9900001: weekly(swing=1.2), 123: weekly()}, names=["cik", "date"])
    table.to_csv(tmp_path / "prices.csv")
    for _ in range(2):
        done = cli("score", SOUND, FAILING, "--prices", "prices.csv", "--jobs", 1, "--out", "scores.csv")
        sound, failing = sorted(pd.read_csv(tmp_path / "scores.csv").to_dict("records"), key=lambda row: row["pd"])
        assert sound["pd"] == pytest.approx(textrisk.score_filing(SOUND, prices=weekly(swing=1.2)).pd)
        assert "none in prices.csv are under the company's ticker or CIK" in failing["warnings"]
        assert "The prices were used for 1 of them" in done.err
    with textrisk.Store() as store:
        assert sorted(store.scores(history=True)["pd"]) == [textrisk.filing_pd(path) for path in (SOUND, FAILING)]


def test_a_batch_refuses_prices_that_name_no_company():
    with pytest.raises(textrisk.InputError, match="name no company"):
        textrisk.score_filings([SOUND, FAILING], prices=weekly())


def test_a_date_that_is_not_one_is_refused():
    with pytest.raises(textrisk.InputError, match="as_of"):
        textrisk.score_filing(SOUND, as_of="soon")
