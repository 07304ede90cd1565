"""Grades from typed accounts. Every borrower here is invented."""

import math
from pathlib import Path

import pandas as pd
import pytest

import textrisk
from tests.invented import FAILING, SOUND, SUBMISSION
from textrisk import InputError, assess_borrowers, borrower_reasons
from textrisk._scoring.typed.headings import AMOUNTS
from textrisk._text.facts.findings import findings_in_filing
from textrisk_models.arrays import logit

FIRM = {
    "total_assets": 420,
    "total_liabilities": 250,
    "book_equity": 170,
    "total_debt": 160,
    "sales": 510,
    "ebitda": 62,
    "ebit": 44,
    "interest_expense": 10,
    "net_income": 24,
}
BREACH = "In March 2024 we breached the leverage covenant of our term loan."
PETITION = "On May 3, 2024, we filed a voluntary petition under Chapter 11."


def graded(scale=1e6, as_of=None, **changes):
    return assess_borrowers(FIRM | changes, scale, as_of).iloc[0]


@pytest.mark.parametrize("path", [SOUND, SUBMISSION, FAILING])
def test_a_filings_own_figures_and_words_give_its_pd(path):
    score = textrisk.score_filing(path)
    row = score.to_dict()
    typed = {name: row.get(name) for name in (*AMOUNTS, "sic", "period_end", "company")}
    sentences = [fact.sentence for fact in score.facts if fact.place != "MD&A"]
    assert not sentences, "The sample must state its facts in its MD&A."
    filed = findings_in_filing(score.filing).filed
    found = assess_borrowers(typed | {"text": score.filing.mda.text, "filing_date": filed}, scale=1).iloc[0]
    for name in ("pd", "pd_accounting", "pd_text", "pd_3y", "pd_5y"):
        assert found[name] == pytest.approx(row[name], rel=1e-9)
    for name in ("grade", "rating", "grade_best", "grade_worst", "facts", "reasons"):
        assert found[name] == row[name]
    assert found["outside_data"]
    assert "outside the model's data" in found["warnings"]


@pytest.mark.parametrize("changes", [{}, {"text": BREACH}, {"total_assets": 0.42}, {"industry": "Bank"}])
def test_the_reasons_add_up_to_the_pd(changes):
    reasons = borrower_reasons(FIRM | changes, 1e6)
    expected = graded(**changes)["pd"]
    assert logit(reasons["pd_before"][0]) + reasons["log_odds"].sum() == pytest.approx(logit(expected))
    assert reasons.query("source != 'warning'")["pd_after"].iloc[-1] == pytest.approx(expected)
    assert "outside the model's data" in reasons["detail"].iloc[-1]


def test_a_fact_raises_the_pd_is_quoted_and_fades():
    fresh = graded(text=BREACH, date="2024-03-31")
    later = graded(text=BREACH, date="2024-03-31", as_of="2026-06-30")
    assert graded()["pd"] < later["pd"] < fresh["pd"]
    assert fresh["facts"] == "covenant_breach"
    assert "16 months before the as-of date" in later["warnings"]
    assert borrower_reasons(FIRM | {"text": BREACH}, 1e6)["quote"].dropna().tolist() == [BREACH]


@pytest.mark.parametrize("changes", [{"text": PETITION}, {"in_default": "yes"}])
def test_default_is_a_state(changes):
    assert graded(**changes)[["pd", "grade", "rating", "pd_5y", "in_default"]].tolist() == [1, "D", "D", 1, True]
    assert borrower_reasons(FIRM | changes, 1e6).query("source == 'default'")["pd_after"].tolist() == [1]


def test_every_way_to_state_the_scale_agrees():
    expected = graded()["pd"]
    tables = [
        ({item: amount * 1000 for item, amount in FIRM.items()}, 1000),
        (FIRM | {"scale": "Millions"}, 1000),
        (FIRM | {"scale": 1e6}, None),
        ({f"{item} ($m)": amount for item, amount in FIRM.items()}, None),
        ({f"{item}, USD '000": amount * 1000 for item, amount in FIRM.items()}, 1e6),
    ]
    for table, scale in tables:
        found = assess_borrowers(table, scale).iloc[0]
        assert found["pd"] == pytest.approx(expected)
        assert "scale" not in found["warnings"]


def test_a_missing_scale_never_passes_silently():
    in_millions = graded(scale=None)
    assert math.isnan(in_millions["pd"])
    assert "expected 1000 for figures in thousands" in in_millions["status"]
    in_thousands = assess_borrowers({item: amount * 1000 for item, amount in FIRM.items()}).iloc[0]
    assert "No scale was given, so the firm's size is read as USD 420k" in in_thousands["warnings"]
    assert "smaller scale" in graded(scale=1e12)["status"]
    partly_stated = {"total_assets ($m)": 420, "sales": 510, "net_income": 24}
    assert "the scale of sales, net_income" in assess_borrowers(partly_stated)["status"][0]


def test_currency_months_industry_and_market_count():
    in_yen = graded(scale=160e6, currency="jpy")
    assert in_yen["pd"] == pytest.approx(graded()["pd"])
    flows = ("sales", "ebitda", "ebit", "interest_expense", "net_income")
    half_year = graded(months=6, **{item: FIRM[item] / 2 for item in flows})
    assert half_year["pd"] == pytest.approx(graded()["pd"])
    assert "scaled to a year" in half_year["warnings"]
    assert graded(industry="Commercial banking")["pd"] == graded(sic=6022)["pd"] != graded()["pd"]
    assert graded(industry="Glass")["pd"] == graded()["pd"]
    assert graded(market_value=0)["pd"] == graded()["pd"]
    assert graded(market_value=15)["pd"] > graded(market_value=900)["pd"]
    assert graded(distance_to_default=0.5)["pd"] > graded(distance_to_default=8)["pd"]


@pytest.mark.parametrize(
    ("changes", "warning"),
    [
        ({"book_equity": 70}, "do not balance: total_liabilities and book_equity add up to 320m"),
        ({"total_debt": 400}, "total_liabilities is less than total_debt"),
        ({"market_value": 300e3}, "market_value is in the same unit"),
        ({"Bank loans": 90}, "not used: Bank loans"),
        ({"industry": "Financial services"}, "graded as an industrial firm"),
    ],
)
def test_a_doubtful_figure_is_named(changes, warning):
    assert warning in graded(**changes)["warnings"]
    assert warning not in graded()["warnings"]


def test_a_bad_row_stops_no_other():
    changes = [{"interest_expense": -10}, {}, {"sales": "ten"}, {"currency": "euros"}, {"total_assets": 0}]
    found = assess_borrowers([*(FIRM | change for change in changes), {"sales": 5}], 1e6)
    expected = ["a cost as a positive number", "ok", "got 'ten'", "three letters", "a positive number", "too few"]
    assert [part in status for part, status in zip(expected, found["status"], strict=True)] == [True] * 6
    assert found["pd"].notna().tolist() == [False, True, False, False, False, False]


@pytest.mark.parametrize(
    ("accounts", "message"),
    [
        ({"item": ["sales"], "2024": [5]}, "expected a row for each borrower"),
        ({"total_asets": 5, "sales": 5}, "expected total_assets"),
        ([FIRM, FIRM], "got 2 rows"),
        (FIRM | {"interest_expense": -1}, "interest_expense: got -1"),
    ],
)
def test_bad_input_is_named(accounts, message):
    with pytest.raises(InputError, match=message):
        borrower_reasons(accounts, 1e6)


def test_the_command_reads_a_table_as_people_save_it(cli):
    lines = [
        "Invented accounts",
        "Company;Total assets (€m);Liabilities (€m);Debt (€m);Revenue (€m);EBITDA (€m);Net profit (€m);Text",
        f"=Hessop;1.420,5;800;400;1.510;162;(24,5);{BREACH}",
        "Varnley;lots;1;1;1;1;1;",
    ]
    Path("accounts.csv").write_text("\n".join(lines), "utf-8")
    done = cli("grade", "accounts.csv", "--out", "grades.jsonl", "--reasons", "reasons.csv")
    assert done.code == 0
    assert "Varnley has no grade: row 4" in done.err
    items = ("total_assets", "total_liabilities", "total_debt", "sales", "ebitda", "net_income")
    firm = dict(zip(items, (1420.5, 800, 400, 1510, 162, -24.5), strict=True)) | {"text": BREACH, "currency": "EUR"}
    expected = assess_borrowers(firm, 1e6)["pd"][0]
    grades = pd.read_json("grades.jsonl", lines=True)
    assert grades["row"].tolist() == [3, 4]
    assert grades["pd"][0] == pytest.approx(expected)
    assert pd.read_csv("reasons.csv")["pd_after"].iloc[-1] == pytest.approx(expected)
    assert "The accounts are in EUR" in cli("grade", "accounts.csv").out
    assert cli("grade", "accounts.csv", "--out", "accounts.csv").code == 2
    assert cli("grade", "accounts.csv", "--scale", "lots").code == 2
