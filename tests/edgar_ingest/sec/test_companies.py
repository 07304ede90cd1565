import json
import pickle
from datetime import date

import numpy as np
import pytest

from edgar_ingest import read_filing
from edgar_ingest.sec import Company, Edgar, EdgarError, NotFoundError, is_company_key
from tests.invented import ANALYSIS, html, report, submission


@pytest.mark.parametrize("key", ["INVW", " invw ", "INVW.B", "invw-b", "CIK0000000007", "7", 7, 7.0, np.int64(7)])
def test_every_spelling_finds_the_company(edgar, key):
    assert edgar.company(key) == Company(7, "Invented Works Inc.", ("INVW", "INVW-B"), 3420)


@pytest.mark.parametrize("key", ["", None, True, -7, 7.5, float("nan"), 10**400, "x" * 500])
def test_what_names_no_company_is_refused_without_a_request(sec, edgar, key):
    with pytest.raises(EdgarError, match="expected a ticker"):
        edgar.company(key)
    assert sec.requests == []


@pytest.mark.parametrize("key", ["INVX", "Invented"])
def test_an_unknown_ticker_gets_near_matches(edgar, key):
    with pytest.raises(NotFoundError, match=r"Did you mean INVW \(Invented Works Inc.\).*failed.*CIK"):
        edgar.company(key)


def test_an_unknown_cik_is_named(edgar):
    for ask in (edgar.company, edgar.facts):
        with pytest.raises(NotFoundError, match="no company with CIK 8"):
            ask(8)


def test_keys_are_told_from_paths():
    assert all(map(is_company_key, ["F", "aapl", "BRK.B", "BAC-PL", "320193", "cik0000320193"]))
    paths = ["a.htm", "a.txt", "a.gz", "a.xz", "a.Z", "a.py", "BRK/B", "a\\b", "7.txt", "", ".", "filings", "1" * 11]
    assert not any(map(is_company_key, paths))


def test_filings_come_from_every_page_oldest_first(start):
    sec = start(page_size=2)
    forms = ["10KSB", "8-K", "10-K", "10-K/A", "10-Q"]
    added = [sec.add_filing(7, form, f"{2001 + n}-03-01", None, b"text") for n, form in enumerate(forms)]
    with Edgar() as edgar:
        filings = edgar.filings("INVW")
        assert [entry.form for entry in edgar.filings(7, "10-k")] == ["10-K"]
        assert [entry.form for entry in edgar.filings(7, ["10-KSB", "8-K"])] == ["10KSB", "8-K"]
    assert [entry.accession for entry in filings] == added
    assert pickle.loads(pickle.dumps(filings)) == filings
    assert len(sec.requests) == 4


def test_a_missing_page_is_an_error_and_not_a_shorter_history(start):
    sec = start(page_size=1)
    for year in (2001, 2002):
        sec.add_filing(7, "10-K", f"{year}-03-01", None, b"text")
    sec.answer(404, path="submissions-001")
    with Edgar() as edgar, pytest.raises(NotFoundError, match="submissions-001"):
        edgar.filings(7)


@pytest.mark.parametrize(
    ("filings", "expected"),
    [
        pytest.param(
            [("10-K", "2021-03-01", "2021-01-02"), ("10-K", "2022-03-01", "2021-12-31")],
            {2020: 0, 2021: 1},
            id="53 weeks",
        ),
        pytest.param([("10-K", "2021-04-01", "2021-01-30")], {2021: 0}, id="retailer"),
        pytest.param(
            [("10-K", "2021-03-01", "2020-12-31"), ("10-K/A", "2022-04-01", "2021-12-31")], {2020: 0}, id="amended"
        ),
        pytest.param(
            [("10-K", "2021-03-01", "2020-12-31"), ("10-K", "2021-03-05", "2020-12-31")], {2020: 0}, id="filed twice"
        ),
        pytest.param([("10-K405", "1996-03-20", None)], {1995: 0}, id="undated"),
        pytest.param([("10-K", "1996-03-20", "1996-03-20")], {1995: 0}, id="dated the day of filing"),
        pytest.param(
            [("10-K", "1995-09-20", None), ("10-K", "1996-09-20", "1996-06-30")],
            {1995: 0, 1996: 1},
            id="year end since moved",
        ),
        pytest.param(
            [("10-KT", "2020-06-01", "2020-03-31"), ("10-K", "2021-03-01", "2020-12-31")],
            {2020: 1},
            id="transition in a taken year",
        ),
        pytest.param(
            [("10-K", "2020-03-01", "2019-12-31"), ("10-KT", "2020-09-01", "2020-06-30")],
            {2019: 0, 2020: 1},
            id="transition in a free year",
        ),
        pytest.param(
            [("10KSB", "2005-05-01", "2002-12-31"), ("10KSB", "2005-05-01", "2003-12-31")],
            {2002: 0, 2003: 1},
            id="catching up",
        ),
    ],
)
def test_each_fiscal_year_has_one_original_report(sec, edgar, filings, expected):
    added = [sec.add_filing(7, *filing, b"text") for filing in filings]
    assert {year: added.index(entry.accession) for year, entry in edgar.annual_reports(7).items()} == expected


def test_a_foreign_issuers_annual_reports_fill_the_years_without_a_10k(sec, edgar):
    for form, year in [("40-F", 2018), ("20-F", 2019), ("20-F", 2020), ("10-K", 2020), ("20-F/A", 2021), ("6-K", 2021)]:
        sec.add_filing(7, form, f"{year + 1}-03-01", f"{year}-12-31", b"text")
    forms = {year: entry.form for year, entry in edgar.annual_reports(7).items()}
    assert forms == {2018: "40-F", 2019: "20-F", 2020: "10-K"}


def test_a_download_is_read_with_its_exhibits(sec, edgar):
    pointing = report("Exhibit 13 is incorporated herein by reference.")
    whole = submission(("10-K", pointing), ("EX-13", html("Financial Review", *ANALYSIS)))
    sec.add_filing(7, "10-K", "2021-03-01", "2020-12-31", whole)
    path = edgar.download(edgar.annual_reports(7)[2020])
    assert ANALYSIS[3] in read_filing(path).mda.text
    assert path.stat().st_size < len(whole)


def test_facts_are_as_first_reported(sec, edgar):
    def row(value, end, filed, **more):
        return {"val": value, "end": end, "filed": filed, "accn": filed, "form": "20-F", "fy": 2030, **more}

    rows = [
        row(90, "2020-12-31", "2022-03-01", start="2020-01-01", frame="CY2020"),
        row(100, "2020-12-31", "2021-03-01", start="2020-01-01"),
        row(30, "2020-12-31", "2022-03-01", start="2020-10-01"),
    ]
    reply = {"facts": {"ifrs-full": {"Revenue": {"units": {"EUR": rows}}}}}
    sec.files["/api/xbrl/companyfacts/CIK0000000007.json"] = json.dumps(reply).encode()
    assert [(fact.unit, fact.start, fact.value, fact.filing_date.year) for fact in edgar.facts("INVW")] == [
        ("EUR", date(2020, 1, 1), 100, 2021),
        ("EUR", date(2020, 10, 1), 30, 2022),
    ]


def test_a_company_without_xbrl_has_no_facts(edgar):
    assert edgar.facts(7) == []
