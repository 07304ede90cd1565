"""Identity, read from invented filings."""

from datetime import date

import pytest

from edgar_ingest import read_filing
from edgar_ingest.forms import normalise_form
from edgar_ingest.identity import Identity
from edgar_ingest.xbrl.formats import read_date

OPENING = ["SECURITIES AND EXCHANGE COMMISSION", "FORM 10-K", "For the fiscal year ended December 31, 2005"]
CAPTION = "(Exact name of registrant as specified in its charter)"


def page(*lines, markup=""):
    rows = (f"<table><tr><td>{line.replace('|', '</td><td>')}</td></tr></table>" for line in lines if "|" in line)
    body = "".join(next(rows) if "|" in line else f"<p>{line}</p>" for line in lines)
    return f"<html><body>{body}{markup}</body></html>"


def identity(text):
    return read_filing(text.encode()).identity


def submission(body, form="10-K", period="20051231"):
    return f"""<SEC-DOCUMENT>
<SEC-HEADER>
CONFORMED SUBMISSION TYPE:	{form}
CONFORMED PERIOD OF REPORT:	{period}
FILED AS OF DATE:		20060315
		COMPANY CONFORMED NAME:			QUILL &amp; ANVIL CORP
		CENTRAL INDEX KEY:			0000000042
		STANDARD INDUSTRIAL CLASSIFICATION:	HARDWARE [3420]
		FISCAL YEAR END:			0630
</SEC-HEADER>
<DOCUMENT>
<TYPE>{form}
<TEXT>
{body}
</TEXT>
</DOCUMENT>
</SEC-DOCUMENT>
"""


def test_the_header_outranks_the_cover():
    found = identity(submission(page(*OPENING, "Another Name Inc.", CAPTION), form="10-K405"))
    assert found == Identity("QUILL & ANVIL CORP", 42, "10-K405", 2005, date(2005, 12, 31), 3420)


def test_a_header_that_gives_the_filing_day_as_the_period_yields_to_the_cover():
    assert identity(submission(page(*OPENING), period="20060315")).period_end == date(2005, 12, 31)


def test_a_quarter_belongs_to_the_fiscal_year_that_it_leads_up_to():
    assert identity(submission(page("Quarterly report"), form="10-Q")).fiscal_year == 2006


def test_a_year_that_ends_in_the_first_days_of_january_is_the_year_before():
    assert identity(page(*OPENING[:2], "For the fiscal year ended January 2, 2010")).fiscal_year == 2009


def test_a_bare_cover_gives_all_but_the_numbers():
    found = identity(page(*OPENING, "Commission file number 1-234", "Quill Corp.", CAPTION))
    assert found == Identity("Quill Corp.", None, "10-K", 2005, date(2005, 12, 31))


@pytest.mark.parametrize(
    ("lines", "name"),
    [
        (["QUILL AND ANVIL INTERNATIONAL", "CORP.", CAPTION], "QUILL AND ANVIL INTERNATIONAL CORP."),
        (["Quill Tools, Inc.", "1 Forge Lane"], "Quill Tools, Inc."),
        (["File No.|Exact name of registrants", "1-111|QUILL ENERGY|Ohio", "1-222|ANVIL GAS CO|Ohio"], "QUILL ENERGY"),
        (["Documents incorporated by reference", "Document|Parts Into Which Incorporated"], None),
        (["Indicate by check mark", "Signed, thereunto duly authorized.", "QUILL CO. (Registrant)"], "QUILL CO."),
    ],
    ids=["wrapped", "no caption", "combined filing", "no name", "signature only"],
)
def test_the_name_is_found_in_each_layout(lines, name):
    assert identity(page(*OPENING, *lines)).company == name


@pytest.mark.parametrize(("folders", "cik"), [([42] * 12 + [7], 42), ([42] * 5 + [7] * 6, None), ([7], None)])
def test_links_give_the_cik_only_when_nearly_all_agree(folders, cik):
    links = "".join(f'<a href="/Archives/edgar/data/{folder}/1/ex.htm">Exhibit</a>' for folder in folders)
    assert identity(page(*OPENING, markup=links)).cik == cik


def test_tags_give_the_filers_own_fiscal_year_and_a_name_with_accents():
    facts = {"EntityRegistrantName": "<b>Forgé</b> &amp; Co", "EntityCentralIndexKey": "0042", "DocumentType": "10-K"}
    facts |= {"DocumentPeriodEndDate": "February 2, 2020", "DocumentFiscalYearFocus": "2019"}
    tags = "".join(f'<ix:nonNumeric contextRef="c" name="dei:{k}">{v}</ix:nonNumeric>' for k, v in facts.items())
    assert identity(page("Annual report", markup=tags)) == Identity("Forgé & Co", 42, "10-K", 2019, date(2020, 2, 2))


def test_an_amendment_is_told_by_its_caption():
    assert identity(page(*OPENING[:2], "(Amendment No. 1)")).form == "10-K/A"


def test_other_text_has_no_identity():
    assert identity(page("A memo on Quill Corp. and its lenders.")) == Identity()


@pytest.mark.parametrize(
    ("written", "form"), [("10KSB/A", "10-KSB/A"), ("10–k 405", "10-K405"), ("10-KT", "10-KT"), ("EX-13", None)]
)
def test_forms_are_spelled_as_the_sec_does(written, form):
    assert normalise_form(written) == form


@pytest.mark.parametrize("text", ["Sept. 30, 1998", "SEP-30-1998", "1998-09-30", "9/30/98", "30 September 1998"])
def test_dates_are_read_in_the_usual_spellings(text):
    assert read_date(text) == date(1998, 9, 30)


def test_an_impossible_day_is_no_date():
    assert read_date("February 30, 1998") is None
