import datetime
import re
import shutil

import pandas as pd
import pytest

import textrisk
from tests.invented import BUSINESS, COVER, SOUND, html
from tests.scoring.firms import DOUBT, add_firm, annual, downloads
from textrisk._scoring.filing_keys import CompanyKey

FALL = "Orders from builders fell sharply after the river flooded the town."
GAIN = "Royalty income improved thanks to a licence in Portugal."
MARKUP = "Our &lt;script&gt;alert(1)&lt;/script&gt; brand [bold]lost[/bold] shelf space at the grocers."


@pytest.fixture
def sec(edgar_server):
    add_firm(edgar_server, 11, range(2019, 2024), "INV", more={2023: (GAIN, FALL, DOUBT, MARKUP)})
    return edgar_server


def test_a_row_a_year_with_what_changed(sec):
    history = textrisk.company_history("inv", 3).set_index("fiscal_year")
    assert history.index.tolist() == [2021, 2022, 2023]
    assert history["new_sentences"].tolist() == [0, 0, 4]
    assert history["new_disclosures"].tolist() == [None, None, "going_concern"]
    assert history.loc[2021, "similarity"] == 1 > history.loc[2023, "similarity"] > 0.9
    assert history.loc[2023, "filing_date"] == datetime.date(2024, 3, 1)
    assert history.loc[2023, "pd"] == textrisk.filing_pd("INV", 2023)


def test_the_first_year_has_nothing_to_compare(sec):
    history = textrisk.company_history(11)
    assert history["fiscal_year"].tolist() == [2019, 2020, 2021, 2022, 2023]
    assert history.loc[0, ["similarity", "new_sentences", "error"]].isna().all()
    with pytest.raises(textrisk.NotFoundError, match=r"2019 cannot be compared.*no annual report for 2018"):
        textrisk.mda_changes(11, 2019)


def test_changes_come_most_telling_first(sec):
    changes = textrisk.mda_changes(CompanyKey("INV"))
    assert changes.loc[0, ["change", "subject", "sentence"]].tolist() == ["new disclosure", "going_concern", DOUBT]
    sentences = changes["sentence"].tolist()
    assert len(sentences) == 4
    assert sentences.index(FALL) < sentences.index(GAIN)
    assert changes.set_index("sentence").loc[[FALL, GAIN], "tone"].tolist() == ["negative", "positive"]
    assert textrisk.mda_changes("INV", 2022).empty


def test_a_bad_or_missing_year_has_its_own_row(edgar_server):
    add_firm(edgar_server, 12, [2018, 2020, 2022])
    edgar_server.add_filing(12, "10-K", "2022-03-01", "2021-12-31", annual(2021), accession="0000000012-22-000099")
    edgar_server.add_filing(12, "10-K", "2024-03-01", "2023-12-31", html(*COVER, *BUSINESS))
    edgar_server.answer(404, path="22-000099", times=9)
    history = textrisk.company_history(12).set_index("fiscal_year")
    assert history["error"].dropna().index.tolist() == [2019, 2021]
    assert history["similarity"].isna().all()
    with pytest.raises(textrisk.FilingError, match="2023 has no MD&A"):
        textrisk.mda_changes(12)


def test_a_second_call_asks_for_no_filing_and_works_without_the_sec(sec, home):
    first = textrisk.company_history("INV")
    shutil.rmtree(home / "cache")
    sec.requests.clear()
    pd.testing.assert_frame_equal(textrisk.company_history("INV"), first)
    assert downloads(sec) == []
    shutil.rmtree(home / "cache")
    sec.stop()
    pd.testing.assert_frame_equal(textrisk.company_history("INV"), first)
    assert len(textrisk.mda_changes(11)) == 4
    with pytest.raises(textrisk.UnreachableError):
        textrisk.company_history("OTHER")


def test_a_reused_ticker_does_not_bring_its_old_owners_years(sec, home):
    textrisk.company_history("INV")
    sec.add_company(11, "Gone")
    add_firm(sec, 13, [2022, 2023], "INV")
    shutil.rmtree(home / "cache")
    assert textrisk.company_history("INV")["new_sentences"].tolist() == [pd.NA, 0]


def test_a_company_is_never_read_as_a_path(sec, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    shutil.copy(SOUND, "INV")
    assert textrisk.company_history("INV", 1).loc[0, "fiscal_year"] == 2023
    for company in (str(SOUND), SOUND, True, None, "", -3, 1.5):
        with pytest.raises(textrisk.InputError, match="company: got"):
            textrisk.company_history(company)


@pytest.mark.parametrize("years", [0, 2024, "3", True, None])
def test_years_is_a_count(years):
    with pytest.raises(textrisk.InputError, match="years: got"):
        textrisk.company_history("INV", years)


def test_the_command_shows_writes_and_draws(sec, cli, tmp_path):
    done = cli("history", "INV", "--years", 2, "--out", "inv.xlsx", "--report", "inv.html")
    assert done.code == 0
    for words in ("What changed in 2023", "substantial doubt", "[bold]lost[/bold]", "cosine"):
        assert words in " ".join(done.out.split())
    assert pd.read_excel("inv.xlsx")["new_sentences"].tolist() == [0, 4]
    page = (tmp_path / "inv.html").read_text(encoding="utf-8")
    assert page.count("<svg") == 1
    assert "&lt;script&gt;" in page
    assert "<script" not in page
    assert not re.search(r'(?:src|href)="(?!#)', page)


def test_a_disclosure_that_is_not_new_is_still_shown(edgar_server, cli, monkeypatch):
    monkeypatch.setenv("COLUMNS", "110")
    add_firm(edgar_server, 14, [2022, 2023], more={2022: [DOUBT], 2023: [DOUBT]})
    shown = cli("history", 14).out
    assert (shown.count("Going-concern doubt"), "New: " in shown) == (2, False)


def test_the_command_refuses_plainly(sec, cli):
    assert cli("history", "INV", "--report", "page.pdf").code == 2
    assert sec.requests == []
    unknown = cli("history", "INVV")
    assert (unknown.code, "Did you mean INV" in unknown.err) == (1, True)


def test_the_command_fails_if_a_year_could_not_be_fetched(sec, cli):
    sec.answer(503, path="-24-", times=99)
    done = cli("history", "INV", "--years", 2)
    assert (done.code, "not read" in done.out, done.err.startswith("2023: ")) == (1, True, True)


def test_apple_in_1997(edgar_server, shared_data, cli, tmp_path):
    edgar_server.replay(shared_data)
    changes = textrisk.mda_changes("AAPL", 1997)
    assert ["new fact", "rating_downgrade"] in changes[["change", "subject"]][:3].to_numpy().tolist()
    first_sentences = changes.loc[changes["change"] == "new sentence", "sentence"][:3]
    fact_sentences = changes.loc[changes["change"] == "new fact", "sentence"]
    assert any("downgraded to non-investment grade" in sentence for sentence in [*fact_sentences, *first_sentences])
    assert cli("history", "AAPL", "--years", 15, "--out", "apple.csv", "--report", "apple.html").code == 0
    history = pd.read_csv("apple.csv").set_index("fiscal_year")
    assert history["similarity"].dropna().gt(0.9).to_dict() == {2008: True, 2009: True}
    assert "Altman's Z" in (tmp_path / "apple.html").read_text(encoding="utf-8")
