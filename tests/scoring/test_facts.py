"""Credit facts in scores, reports, the store and the commands. Every filing here is invented."""

import pandas as pd
import pytest

import textrisk
import textrisk_lexicons
from tests.invented import (
    ANALYSIS,
    AUDIT,
    BUSINESS,
    COVER,
    FAILING,
    ITEM_7,
    ITEM_8,
    SOUND,
    html,
    plain,
    report,
    submission,
)
from tests.scoring.firms import DOUBT, add_firm
from textrisk._scoring.filing_keys import PastedText
from textrisk._scoring.lookup import look_up
from textrisk._scoring.records import Record
from textrisk._scoring.score import details_of

MISSED = "We missed the May interest payment on our notes."
SUSPENDED = "We suspended our quarterly dividend."
COMPLIES = "We are in compliance with all of our debt covenants."
POINTER = "The information is incorporated by reference to the Annual Report to Shareholders, filed as Exhibit 13."
CURRENT_REPORT = submission(
    ("8-K", html("Item 2.04 Triggering Events That Accelerate a Direct Financial Obligation", MISSED)),
    ("EX-99.1", html("Press release", SUSPENDED)),
    form="8-K",
)


def test_the_row_and_the_page_come_from_one_pass(monkeypatch):
    calls = []
    read_facts = textrisk_lexicons.read_facts
    monkeypatch.setattr(textrisk_lexicons, "read_facts", lambda *given: calls.append(given) or read_facts(*given))
    score = textrisk.score_filing(FAILING)
    assert score.to_dict()["facts"].startswith("going_concern, covenant_breach, ")
    page = score.to_html()
    assert page.index("What moves the PD") < page.index("Going-concern doubt") < page.index("7.4% of total assets")
    assert Record.of(details_of(score)).facts["text_read"] == "the whole report"
    assert [(company, str(date)) for _, company, date in calls] == [("Orrelby Stores (Invented) Corp.", "2008-12-31")]


def test_places():
    filing = html(*COVER, "Item 1. Business", *BUSINESS, SUSPENDED, ITEM_7, *ANALYSIS, MISSED, ITEM_8, *AUDIT)
    assert textrisk.filing_facts(filing)["place"].tolist() == ["MD&A", "elsewhere in the report"]
    assert textrisk.filing_facts(CURRENT_REPORT)["place"].tolist() == ["Item 2.04", "Exhibit 99.1"]


def test_an_8k_has_facts_and_no_pd():
    score = textrisk.score_filing(CURRENT_REPORT)
    row = score.to_dict()
    assert (row["pd"], row["rating"], row["reasons"], row["going_concern"]) == (None, None, None, False)
    assert row["facts"] == "payment_default, dividend_cut"
    assert "because an 8-K" in row["warnings"]


def test_none_found_needs_a_whole_report():
    score = textrisk.score_filing(SOUND)
    assert score.to_dict()["going_concern"] is False
    assert "None found" in score.to_html()


@pytest.mark.parametrize(
    ("filing", "text_read"),
    [
        (PastedText("\n".join(ANALYSIS)), "a text that is not a whole report"),
        (html(*COVER, *BUSINESS, ITEM_7, POINTER, ITEM_8, POINTER), "a report without its MD&A or its financial"),
        (html(*COVER, *BUSINESS, ITEM_7, *ANALYSIS, ITEM_8, POINTER), "a report without its financial statements"),
        (submission(("10-K/A", html(*BUSINESS)), form="10-K/A"), "an amendment without"),
        (plain(*COVER, *BUSINESS, ITEM_7, *ANALYSIS[:6]), "a report without"),
        (report(*ANALYSIS * 30, layout=plain), "a report that may be cut short"),
        (submission(("8-K", html("Item 8.01 Other Events", BUSINESS[0])), form="8-K"), "an 8-K"),
    ],
    ids=["pasted", "exhibit", "statements", "amendment", "cut early", "cut late", "8-K"],
)
def test_a_part_of_a_report_gets_no_all_clear(filing, text_read):
    result = look_up(filing)
    assert result.row["text_read"].startswith(text_read)
    page = result.score.to_html()
    assert ("None found" in page, "What was read is" in page) == (False, True)


def test_a_typed_name_is_not_scored():
    result = look_up(PastedText("Invented Works Inc"))
    assert result.row["pd"] is None
    page = result.score.to_html()
    assert ("give its ticker or CIK" in page, "None found" in page) == (True, False)
    assert look_up(PastedText(MISSED)).row["facts"] == "payment_default"


def test_a_stored_filing_gives_the_same_report():
    filing = html(*COVER, "Item 1. Business", *BUSINESS, SUSPENDED, ITEM_7, *ANALYSIS, ITEM_8, *AUDIT, DOUBT)
    score = textrisk.score_filing(filing)
    assert len(score.facts) == 2
    assert Record.of(details_of(score)).rescored().text.findings == details_of(score).text.findings


def test_the_command_lists_every_file(cli, tmp_path):
    (tmp_path / "call.txt").write_text(f"Operator: Good morning.\n\nJo Doe: {SUSPENDED}\n")
    (tmp_path / "current.txt").write_bytes(CURRENT_REPORT)
    shown = cli("facts", "call.txt").out
    assert ("Dividend cut" in shown, "not a whole report" in shown) == (True, True)
    assert cli("facts", "call.txt", "current.txt", SOUND, "lost.htm", "--out", "facts.csv", "--jobs", 1).code == 0
    table = pd.read_csv(tmp_path / "facts.csv")
    assert table["kind"].fillna("").tolist() == ["dividend_cut", "payment_default", "dividend_cut", "", ""]
    assert table["error"].notna().tolist() == [False, False, False, False, True]
    assert cli("facts", "call.txt", "--date", "June").code == 2


@pytest.mark.slow
def test_a_years_changes_lead_with_facts(edgar_server):
    add_firm(edgar_server, 21, [2022, 2023], more={2022: [DOUBT], 2023: [COMPLIES, SUSPENDED]})
    changes = textrisk.mda_changes(21, 2023)
    assert changes[["change", "subject", "news"]].to_numpy().tolist() == [
        ["new fact", "dividend_cut", "bad"],
        ["new fact", "covenant_compliance", "good"],
        ["no longer stated", "going_concern", None],
    ]
    assert textrisk.company_history(21, 1).loc[0, "new_facts"] == "dividend_cut, covenant_compliance"


@pytest.mark.slow
def test_a_panel_and_a_users_model_see_the_same_facts(edgar_server):
    from types import SimpleNamespace

    from textrisk._scoring.custom_score import _panel_row

    add_firm(edgar_server, 22, [2020], more={2020: [SUSPENDED]})
    facts = textrisk.build_panel(22, jobs=1).filter(regex="^fact_").iloc[0].to_dict()
    assert (len(facts), facts["fact_dividend_cut"], sum(facts.values())) == (len(textrisk_lexicons.FACT_KINDS), 1, 1)
    inputs = _panel_row(details_of(textrisk.score_filing(22)), SimpleNamespace(text_column=None))
    assert facts.items() <= inputs.items()
