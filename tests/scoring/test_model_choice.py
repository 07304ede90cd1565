"""Grades, default, reasons, and the choice of a model and of floors. Every filing is invented."""

import datetime
import json
import math
import pickle

import pytest

import textrisk
from tests.invented import ANALYSIS, FAILING, SOUND, SUBMISSION, report
from tests.scoring.firms import DOUBT, add_firm
from textrisk._scoring.records import Record
from textrisk._scoring.row import score_row
from textrisk._scoring.score import details_of
from textrisk_lexicons import Disclosure
from textrisk_models.pd_model.shipped import SHIPPED_PATH

FIRST_VERSION = "1-ac868881"
PETITION = "On March 2, 2025, we filed a voluntary petition under Chapter 11 of the Bankruptcy Code."
DOWNGRADE = "In June 1998, Moody's downgraded our senior debt to B2."


def with_sentence(path, sentence):
    """The sample with one more paragraph, outside its MD&A."""
    if path.suffix == ".htm":
        return path.read_bytes().replace(b"</body>", f"<p>{sentence}</p></body>".encode())
    return path.read_bytes().replace(b"</TEXT>", f"\n\n{sentence}\n\n</TEXT>".encode(), 1)


def logit(pd):
    return math.log(pd / (1 - pd))


@pytest.mark.parametrize("path", [SOUND, SUBMISSION, FAILING])
def test_the_grade_and_the_curve_follow_the_pd(path):
    score = textrisk.score_filing(path)
    row = score.to_dict()
    assert score.grade == row["grade"] == textrisk.grade(score.pd)
    assert score.rating == score.grade.rstrip("+-")
    assert score.pd_curve[1] == pytest.approx(score.pd)
    assert score.pd < row["pd_3y"] == score.pd_3y < row["pd_5y"] == score.pd_5y < score.pd_curve[10] < 1
    grades = textrisk.grade_scale()["grade"].tolist()
    assert grades.index(row["grade_best"]) <= grades.index(score.grade) <= grades.index(row["grade_worst"])
    assert (row["in_default"], row["distance_to_default"]) == (False, None)


@pytest.mark.parametrize("model", [1, 2])
@pytest.mark.parametrize("path", [SOUND, SUBMISSION, FAILING])
def test_the_reasons_lead_from_a_typical_firm_to_the_pd(path, model):
    score = textrisk.score_filing(path, model=model, floors={"going_concern": 0.9})
    total = sum(reason.log_odds for reason in score.reasons)
    assert logit(score.reasons[0].pd_before) + total == pytest.approx(logit(score.pd))
    assert score.reasons[-1].pd_after == pytest.approx(score.pd)
    assert 3 <= len(score.reasons) <= 11
    assert textrisk.filing_reasons(score)["log_odds"].sum() == pytest.approx(total)


def test_a_fact_is_quoted_wherever_the_reasons_are_given():
    score = textrisk.score_filing(FAILING)
    (doubt,) = [reason.quote for reason in score.reasons if "going concern" in reason.label]
    assert doubt in score.filing.text
    assert doubt in score.to_dict()["reasons"]
    assert doubt in textrisk.filing_reasons(score)["quote"].tolist()
    assert f"<q>{doubt}</q>" in score.to_html()


def test_a_company_in_chapter_11_is_in_default_fresh_and_from_the_store():
    score = textrisk.score_filing(with_sentence(SOUND, PETITION))
    row = score.to_dict()
    columns = ("pd", "pd_3y", "pd_5y", "percentile", "grade", "rating", "in_default", "pd_basis")
    assert [row[column] for column in columns] == [1, 1, 1, 1, "D", "D", True, "default"]
    assert textrisk.filing_reasons(score).iloc[0][["source", "quote"]].tolist() == ["default", PETITION]
    assert '<li class="here">D</li>' in score.to_html()
    assert score_row(Record.of(details_of(score)).rescored()) == row


def test_a_history_shows_a_default(edgar_server, cli, tmp_path):
    add_firm(edgar_server, 77, [2023, 2024], more={2024: [PETITION]})
    years = textrisk.company_history(77)
    assert (years["rating"].iloc[-1], years["in_default"].tolist()) == ("D", [False, True])
    assert "100%" in cli("history", "77", "--report", "history.html").out
    assert '<li class="here">D</li>' in (tmp_path / "history.html").read_text("utf-8")


def test_known_disclosures_stand_in_for_those_that_would_be_read():
    filing = textrisk.read_filing(SOUND)
    assert textrisk.FilingScore(filing, disclosures=[Disclosure("going_concern", DOUBT)]).pd >= 0.05
    assert textrisk.FilingScore(filing, disclosures=[Disclosure("restructuring", PETITION)]).in_default
    assert not textrisk.FilingScore(textrisk.read_filing(with_sentence(SOUND, PETITION)), disclosures=[]).in_default


def test_a_fact_ages_to_the_filing_or_the_as_of_date_and_the_store_agrees():
    filing = with_sentence(SUBMISSION, DOWNGRADE)
    score = textrisk.score_filing(filing)
    filed = details_of(score).text.findings.filed
    assert filed.startswith("1999-")
    assert textrisk.score_filing(filing, as_of=filed).pd == score.pd
    later = textrisk.score_filing(filing, as_of="2001-01-01")
    assert textrisk.score_filing(SUBMISSION, as_of="2001-01-01").pd < later.pd < score.pd
    assert Record.of(details_of(score)).rescored().pd == score.pd


def test_an_old_report_is_marked_for_a_reader_and_against_a_date_but_not_in_its_row(cli):
    score = textrisk.score_filing(FAILING)
    assert "is old" not in str(score.to_dict()["warnings"])
    assert "is old" in score.to_html()
    assert "is old" in cli("score", FAILING).out
    assert "is old" not in cli("score", FAILING, "--as-of", "2009-06-30").out
    assert "is old" in textrisk.score_filing(FAILING, as_of=datetime.date(2011, 1, 1)).to_dict()["warnings"]
    assert "not known then" in textrisk.score_filing(FAILING, as_of="30 June 2008").to_dict()["warnings"]


def test_a_latest_report_that_is_old_is_marked_but_not_in_the_store(edgar_server):
    add_firm(edgar_server, 77, [2015])
    assert "is old" in textrisk.filing_item(77, "warnings")
    assert "is old" in " ".join(textrisk.score_filing(77).warnings)
    assert "is old" not in str(textrisk.filing_item(77, "warnings", 2015))
    with textrisk.Store() as store:
        assert "is old" not in str(store.scores()["warnings"][0])


@pytest.mark.parametrize("name", [1, "1", FIRST_VERSION])
def test_the_first_model_gives_its_past_figures(name):
    score = textrisk.score_filing(FAILING, model=name)
    assert (round(score.pd, 4), round(score.pd_text, 3), score.rating) == (0.2844, 0.047, "CCC")
    assert (score.to_dict()["model_version"], score.grade_range) == (FIRST_VERSION, None)


def test_the_variable_chooses_the_model_for_every_function(monkeypatch):
    latest = textrisk.filing_pd(SUBMISSION)
    monkeypatch.setenv("TEXTRISK_MODEL", "1")
    assert textrisk.model_version() == FIRST_VERSION
    assert round(textrisk.filing_pd(SUBMISSION), 4) == 0.0052
    assert round(textrisk.pd_text(textrisk.read_filing(FAILING).mda.text), 3) == 0.047
    assert textrisk.score_filing(SUBMISSION, model=2).pd == latest


@pytest.mark.parametrize("name", [3, "1-00000000", True])
def test_a_model_that_is_not_shipped_is_refused(name):
    with pytest.raises(textrisk.InputError, match="model: got"):
        textrisk.score_filing(SOUND, model=name)


def test_the_store_keeps_the_scores_of_different_models_apart(tmp_path):
    refitted = tmp_path / "refitted.json"
    saved = json.loads(SHIPPED_PATH.read_text("utf-8"))
    refitted.write_text(json.dumps(saved | {"version": "2-refitted"}))
    place = tmp_path / "store.sqlite"
    for _ in range(2):
        for model in (1, None, refitted):
            row = textrisk.score_filings(SUBMISSION, store=place, model=model).iloc[0]
            fresh = textrisk.score_filing(SUBMISSION, model=model).to_dict()
            assert (row["pd"], row["model_version"]) == (fresh["pd"], fresh["model_version"])
    with textrisk.Store(place) as store:
        assert set(store.scores(history=True)["model_version"]) == {FIRST_VERSION, saved["version"], "2-refitted"}


def test_a_damaged_model_file_is_refused(tmp_path):
    (tmp_path / "model.json").write_text('{"format_version": 2}')
    with pytest.raises(textrisk.InputError, match="is damaged"):
        textrisk.score_filing(SOUND, model=tmp_path / "model.json")


def test_a_score_under_other_floors_is_not_stored_as_the_filings_own(tmp_path):
    place = tmp_path / "store.sqlite"
    for _ in range(2):
        row = textrisk.score_filings(FAILING, store=place, floors={"going_concern": 0.95}).iloc[0]
        assert (row["pd"], row["pd_basis"]) == (0.95, "policy floor")
        assert "going_concern=95%" in row["warnings"]
    with textrisk.Store(place) as store:
        assert store.scores(history=True)["pd"].tolist() == [textrisk.score_filing(FAILING).pd]


def test_floors_come_from_a_flag_or_the_variable(cli, monkeypatch, edgar_server):
    assert "95.0%" in cli("score", FAILING, "--floor", "going_concern=95%", "--floor", "small_firm=0").out
    add_firm(edgar_server, 77, [2024], more={2024: [DOUBT]})
    monkeypatch.setenv("TEXTRISK_FLOORS", "Going concern = 0.97")
    assert [textrisk.filing_pd(filing) for filing in (FAILING, 77, 77)] == [0.97] * 3
    assert textrisk.score_filing(report(*ANALYSIS, DOUBT), floors={}).pd < 0.97


@pytest.mark.parametrize("floors", ["going_concern", "going_concern=25", "doubt=0.2", {"going_concern": "high"}, 0.2])
def test_a_bad_floor_is_refused(floors):
    with pytest.raises(textrisk.InputError, match="floors: "):
        textrisk.score_filing(SOUND, floors=floors)


def test_a_pickled_score_keeps_its_results_without_holding_the_model():
    score = textrisk.score_filing(FAILING, model=1)
    pickled = pickle.dumps(score)
    assert pickle.loads(pickled).to_dict() == score.to_dict()
    assert b"DefaultModel" not in pickled
