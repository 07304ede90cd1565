"""Market values, prices, credit facts and default in a pack. The filings and the prices are invented."""

import hashlib
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import textrisk
from tests.invented import SOUND
from textrisk import InputError, run_portfolio

AS_OF = {"as_of": "2025-03-31"}
LOAN = {"loan": "T", "borrower": "Tarnwick", "filing": str(SOUND), "ticker": "TWP", "drawn": 1e6}
VALUE = 900e6
PETITION = "On February 3, 2025, we filed a voluntary petition under Chapter 11 of the Bankruptcy Code."
AT_RISK = "We expect to breach the leverage covenant in our credit facility in the second quarter of 2025."


def prices(volatility=0.6, end="2025-03-31", **names):
    days = pd.bdate_range("2024-03-01", end)
    steps = np.random.default_rng(0).normal(0, volatility / 16, len(days))
    return pd.DataFrame({**names, "date": days, "close": (20 * np.exp(steps.cumsum())).round(2)})


def borrower(given_prices=None, model=None, **changes):
    pack = run_portfolio([LOAN | changes], AS_OF, jobs=1, prices=given_prices, model=model)
    return pack.borrowers.iloc[0], " ".join(pack.cautions)


def report_with(sentence, folder):
    heading = "<p><b>Liquidity and Capital Resources</b></p>"
    path = folder / "report.htm"
    path.write_text(SOUND.read_text("utf-8").replace(heading, f"{heading}<p>{sentence}</p>"), "utf-8")
    return str(path)


def test_the_market_gives_the_pd_of_a_score_with_the_same_inputs():
    found, cautions = borrower(prices(ticker="twp"), equity_market_value=VALUE)
    score = textrisk.score_filing(SOUND, market_value=VALUE, prices=prices(), **AS_OF)
    assert found[["pd", "grade"]].tolist() == [score.pd, score.grade]
    assert found["market"].startswith("Used: a market value of 900m, and a distance to default of")
    assert "prices" not in cautions
    plain, _ = borrower()
    assert plain["market"] == "Not used. No market value or prices were given."
    assert found["pd"] > plain["pd"]
    assert found["pd_without_text"] > plain["pd_without_text"], "The market is no part of the text's effect."


@pytest.mark.slow
def test_every_form_of_prices_agrees_and_later_prices_are_not_used(tmp_path):
    expected = borrower(prices(ticker="TWP"), equity_market_value=VALUE)[0]["pd"]
    with_crash = prices(end="2025-06-30", cik="0009900001")
    with_crash.loc[with_crash["date"] > "2025-03-31", "close"] /= 9
    prices().to_csv(tmp_path / "TWP.csv", index=False)
    (tmp_path / "OTHER.csv").write_text("no,prices\nin,here\n")
    forms = (with_crash, tmp_path, [tmp_path / "TWP.csv"], {"TWP": prices().set_index("date")["close"]})
    assert [borrower(form, equity_market_value=VALUE)[0]["pd"] for form in forms] == [expected] * 4
    assert "No prices could be read from OTHER.csv" in borrower(tmp_path)[1]


@pytest.mark.parametrize(
    ("given_prices", "changes", "reason", "caution"),
    [
        (None, {"market_value": 5e6}, "No market value", "The column market_value is not used"),
        (None, {"equity_market_value": 900}, "in another unit", "Check the market value"),
        (None, {"equity_market_value": 0}, "Give a positive amount", "Check the market value"),
        (prices(ticker="XYZ"), {}, "There are no prices for TWP or 9900001", "No prices were found for Tarnwick"),
        (prices(end="2024-10-31", ticker="TWP"), {}, "stale", "Check the market value or the prices"),
    ],
)
def test_what_is_not_used_changes_nothing_and_is_explained(given_prices, changes, reason, caution):
    found, cautions = borrower(given_prices, **changes)
    assert found["pd"] == textrisk.score_filing(SOUND, **AS_OF).pd
    assert found["market"].startswith("Not used.")
    assert reason in found["market"]
    assert caution in cautions


def test_one_borrower_has_one_market_value():
    def pack(*values):
        book = [LOAN | {"loan": number, "equity_market_value": value} for number, value in enumerate(values)]
        return run_portfolio(book, AS_OF, jobs=1)

    assert pack(None, VALUE).loans["pd"].tolist() == [textrisk.score_filing(SOUND, market_value=VALUE).pd] * 2
    assert "different values" in pack(VALUE, 2 * VALUE).borrowers["market"].iloc[0]


def test_the_first_model_says_that_it_reads_no_prices():
    found, _ = borrower(prices(ticker="TWP"), model=1, equity_market_value=VALUE)
    assert found["market"].startswith("Used: a market value of 900m.")
    assert "does not read the prices" in found["market"]


def test_prices_must_name_their_company():
    with pytest.raises(InputError, match="names no company"):
        borrower(prices())


@pytest.mark.slow
def test_the_command_records_the_prices_and_the_store_keeps_the_filings_own_score(cli):
    pd.DataFrame([LOAN | {"equity_market_value": VALUE}]).to_csv("book.csv", index=False)
    prices(ticker="TWP").to_csv("closes.csv", index=False)
    pds = []
    for _ in range(2):
        assert cli("portfolio", "book.csv", "--as-of", "2025-03-31", "--prices", "closes.csv", "--jobs", 1).code == 0
        pds.append(pd.read_excel("textrisk-pack/pack.xlsx", "Filings", header=3)["pd"][0])
    assert pds == pytest.approx([borrower("closes.csv", equity_market_value=VALUE)[0]["pd"]] * 2)
    digest = hashlib.sha256(Path("closes.csv").read_bytes()).hexdigest()
    assert f"Prices: closes.csv · Prices SHA-256: {digest}" in Path("textrisk-pack/report.html").read_text("utf-8")
    assert cli("score", SOUND, "--out", "score.csv").code == 0
    assert pd.read_csv("score.csv")["pd"][0] == pytest.approx(textrisk.score_filing(SOUND).pd)


def test_facts_age_to_the_reporting_date_and_any_adverse_kind_can_set_the_stage(tmp_path):
    book = [LOAN | {"filing": report_with(AT_RISK, tmp_path)}]
    usual = run_portfolio(book, AS_OF, jobs=1)
    assert usual.loans["stage"].tolist() == [1]
    assert usual.attention[["facts", "quote"]].iloc[0].tolist() == ["Covenant at risk, or relief", AT_RISK]
    strict = run_portfolio(book, {"as_of": "2026-03-31", "disclosures": ["covenant_risk"]}, jobs=1)
    assert strict.totals["stage_2"][["base", "without_text"]].tolist() == [1, 0]
    assert AT_RISK in textrisk.assess_loans(**strict.inputs)["reason"].iloc[0]
    assert strict.loans["pd"].iloc[0] < usual.loans["pd"].iloc[0]
    with pytest.raises(InputError, match="rating_upgrade"):
        run_portfolio(book, {"disclosures": ["rating_upgrade"]})


@pytest.mark.slow
def test_a_bankrupt_borrowers_loans_are_defaulted_loans(tmp_path):
    others = [{"loan": "U", "borrower": "Tarnwick", "rating": "A", "drawn": 5e5}]
    others.append({"loan": "V", "borrower": "Varnley", "rating": "BB", "drawn": 2e6})
    bankrupt = LOAN | {"filing": report_with(PETITION, tmp_path), "irb_pd": 0.01}
    pack = run_portfolio([bankrupt, *others], AS_OF, jobs=1)
    marked = run_portfolio([LOAN | {"defaulted": True}, others[0] | {"defaulted": True}, others[1]], AS_OF, jobs=1)

    views = ["base", "adverse", "severe"]
    pd.testing.assert_frame_equal(pack.totals.loc[views], marked.totals.loc[views])
    assert pack.loans["stage"].tolist() == [3, 3, 1]
    assert pack.loans[["pd", "ecl", "capital", "var"]].iloc[0].tolist() == pytest.approx([1, 450_000, 0, 450_000])
    assert pack.totals["stage_3"]["without_text"] == 0
    assert "Review it" not in pack.loans["reason"].iloc[0]
    assert pack.attention[["grade", "quote"]].iloc[0].tolist() == ["D", PETITION]
    assert "the book does not mark the default: Tarnwick. That puts 2 loans in stage 3." in pack.cautions[0]
    assert "Those in stage 3 go from 0 to 2" in pack.to_html()
    pack.write(tmp_path)
    assert pd.read_excel(tmp_path / "pack.xlsx", "Filings", header=3)["in_default"].tolist() == [True]


def test_a_pd_of_1_outside_stage_3_is_a_warning():
    pack = run_portfolio({"drawn": [1, 1], "pd": [1, 0.01], "stage": [2, 1]})
    assert pack.loans["stage"].tolist() == [3, 1]
    assert "default-pd-staged" in " ".join(pack.cautions)
