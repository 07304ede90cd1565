"""The items and exhibits of an 8-K. All are invented, but for the last test's."""

from datetime import date

import pytest

from edgar_ingest import Exhibit, Item, find_filings
from edgar_ingest.filing import read_submission
from tests.edgar_ingest.invented_foreign import CANADIAN_MDA, STATEMENTS, form_8k
from tests.invented import ANALYSIS, ITEM_7, PAGE, html, plain, report, submission
from textrisk import read_filing, score_filing

PETITION = "On March 4, 2024, the Company filed a voluntary petition under Chapter 11 in an invented district."
DEFAULT = "The petition is an event of default under the Company's notes, which are now due."
BANKRUPTCY = "Bankruptcy or Receivership"
RELEASE = ["Maplewick Signs Forbearance Agreement", "The Company said today that its shops will stay open."]
CONTRACT = ["CREDIT AGREEMENT", "It shall be an Event of Default if the Borrower fails to pay when due. " * 6]
both_layouts = pytest.mark.parametrize("layout", [html, plain])


def items(*body, layout=html):
    return [(item.number, item.text) for item in read_filing(form_8k(*body, layout=layout)).items]


@pytest.mark.parametrize(
    "line",
    [
        "Date of Report (Date of earliest event reported): March 4, 2024",
        "Date of Report (Date of earliest event reported): March 8, 2024 (March 4, 2024)",
        "March 4, 2024<br>Date of Report (Date of earliest event reported)",
        "Date of report: 03/04/2024",
        "March 4, 2024",
    ],
)
@pytest.mark.parametrize("form", ["8-K", "8-K/A"])
def test_an_8k_is_dated_by_its_event(line, form):
    identity = read_filing(
        form_8k("Item 8.01 Other Events", "The year ended June 30, 2023.", form=form, date=line)
    ).identity
    assert (identity.form, identity.period_end, identity.fiscal_year) == (form, date(2024, 3, 4), None)


@both_layouts
@pytest.mark.parametrize(
    "lines",
    [
        [f"Item 1.03 {BANKRUPTCY}.", PETITION],
        [f"ITEM 1.03(a) - {BANKRUPTCY}", PETITION],
        [("Item 1.03.", BANKRUPTCY), PETITION],
        [("Item", "1.03", BANKRUPTCY), PETITION],
        ["Item 1.03", BANKRUPTCY, PETITION],
        ["Item", f"1.03 {BANKRUPTCY}", PETITION],
        ["Item 1.03 Bankruptcy or", "Receivership", PETITION],
        ["Item 1.03", PETITION],
        [f"Item 1.03. {BANKRUPTCY}. {PETITION}"],
        [f"Item 1.03 {BANKRUPTCY} {PETITION}"],
        [f"Item 1.3: {BANKRUPTCY}", PETITION],
        [f"1.03 {BANKRUPTCY}", PETITION],
        ["Section 1 - Registrant's Business and Operations", f"Item 1.03 {BANKRUPTCY}", PETITION],
        [f"Item 1.03 {BANKRUPTCY}", "SIGNATURES", PAGE, f"Item 1.03 {BANKRUPTCY}", PETITION],
        [(f"Item 1.03 {BANKRUPTCY}", "2"), f"Item 1.03 {BANKRUPTCY}", PETITION],
        [f"Item 1.03 {BANKRUPTCY}", "Cautionary Note", f"Item 1.03 {BANKRUPTCY}", PETITION],
        [f"Item 1.03 {BANKRUPTCY}", PETITION, "EXHIBIT INDEX", ("99.1", "Press release")],
    ],
)
def test_a_heading_is_read_however_it_is_set(layout, lines):
    assert read_filing(form_8k(*lines, layout=layout)).items == (Item("1.03", BANKRUPTCY, PETITION),)


def test_a_title_in_the_filers_own_words_is_kept():
    filing = read_filing(
        form_8k("Item 8.01 Other Events and Voluntary Disclosure", PETITION, "Item 9.01 Exhibits", DEFAULT)
    )
    assert [item.title for item in filing.items] == ["Other Events and Voluntary Disclosure", "Exhibits"]


@both_layouts
def test_the_numbers_before_august_2004(layout):
    body = [
        "Items 1 and 2. Not applicable.",
        f"Item 3. {BANKRUPTCY}",
        PETITION,
        "Item 4. Changes in Accountant",
        "None.",
    ]
    body += ["Item 5. Other Events", DEFAULT, "Item 12. Results of Operations and Financial Condition", ANALYSIS[0]]
    assert items(*body, layout=layout) == [("3", PETITION), ("5", DEFAULT), ("12", ANALYSIS[0])]


@pytest.mark.parametrize(
    "heading",
    [
        ["Items 1.03 and 8.01"],
        [f"Item 1.03 and Item 8.01. {BANKRUPTCY}; Other Events"],
        [f"Item 1.03 {BANKRUPTCY}; Item 8.01 Other Events"],
        [f"Item 1.03 {BANKRUPTCY}", "Item 8.01 Other Events"],
        [f"Item 1.03 {BANKRUPTCY} and", "Item 8.01 Other Events"],
    ],
)
def test_items_under_one_heading_share_its_text(heading):
    filing = read_filing(form_8k(*heading, PETITION))
    assert filing.items == (Item("1.03", BANKRUPTCY, PETITION), Item("8.01", "Other Events", PETITION))
    assert filing.text == PETITION


@pytest.mark.parametrize(
    "citation",
    [
        ["Item 1.03 of this report is incorporated here by reference."],
        [f"Item 1.03 {BANKRUPTCY} above is incorporated here by reference."],
        [f"Item 1.03, “{BANKRUPTCY}”, of the last report describes the case."],
        ["The case is described in the Company's last report, under", PAGE, f"Item 1.03 {BANKRUPTCY}."],
        ["Item 1. Election of Directors"],
        [ITEM_7],
        ["1.03 million shares were sold."],
        ["Item 404(a) of Regulation S-K does not apply."],
    ],
)
def test_an_item_that_is_cited_is_no_heading(citation):
    ((number, text),) = items("Item 8.01 Other Events", DEFAULT, *citation, PETITION)
    assert number == "8.01"
    assert text.startswith(DEFAULT)
    assert text.endswith(PETITION)


def test_an_item_keeps_its_tables_and_is_joined_over_pages():
    heading = "Item 5.07 Submission of Matters to a Vote of Security Holders"
    body = [heading, DEFAULT, ("Ada Quill", "1,200", "30"), "2", PAGE, f"{heading} (continued)", PETITION]
    assert items(*body) == [("5.07", f"{DEFAULT}\nAda Quill\t1,200\t30\n{PETITION}")]


def test_the_text_has_press_releases_and_no_contracts():
    content = submission(
        ("8-K", form_8k(f"Item 1.03 {BANKRUPTCY}", PETITION)),
        ("EX-10.1", html(CONTRACT[1])),
        ("EX-99.1", html(*RELEASE)),
        ("EX-99.2", html(*CONTRACT)),
        ("EX-101.INS", b"<xbrl>Maplewick</xbrl>"),
        ("GRAPHIC", b"begin 644 logo.jpg"),
        form="8-K",
    ).replace(b"EX-99.1\n", b"EX-99.1\n<DESCRIPTION>PRESS RELEASE\n")
    filing = read_filing(content)
    assert [exhibit.type for exhibit in filing.exhibits] == ["EX-10.1", "EX-99.1", "EX-99.2"]
    assert filing.exhibits[1] == Exhibit("EX-99.1", "PRESS RELEASE", "\n".join(RELEASE))
    assert filing.text == "\n".join([PETITION, *RELEASE])


def test_exhibits_may_be_separate_files(tmp_path):
    (tmp_path / "d8k.htm").write_bytes(form_8k(f"Item 1.03 {BANKRUPTCY}", PETITION))
    (tmp_path / "dex991.htm").write_bytes(html(*RELEASE))
    with find_filings([tmp_path]) as sources:
        (filing,) = [source.read() for source in sources]
    assert filing.exhibits == (Exhibit("EX-99", "dex991.htm", "\n".join(RELEASE)),)
    assert read_filing(tmp_path / "d8k.htm", [html(*RELEASE), html(*CONTRACT)]).text == filing.text


def test_an_8k_has_no_mda_and_its_exhibits_are_not_its_statements():
    content = submission(
        ("8-K", form_8k("Item 8.01 Other Events", ITEM_7, *ANALYSIS)),
        ("EX-99.1", html(*CANADIAN_MDA, *STATEMENTS)),
        form="8-K",
    )
    section = read_filing(content).mda
    assert section.status == "absent"
    assert section.warnings[0].startswith("An 8-K reports an event, and has no MD&A.")
    assert len(read_submission(content).report_documents) == 1


def test_an_8k_that_prints_a_balance_sheet_gets_no_pd():
    rows = [("", "December 31, 2023"), ("Total assets", "3,500"), ("Total liabilities", "1,500")]
    body = ["Item 8.01 Other Events", "Consolidated Balance Sheets", *rows, ("Total stockholders' equity", "2,000")]
    row = score_filing(form_8k(*body)).to_dict()
    assert (row["pd"], row["total_assets"]) == (None, None)
    assert "There is no PD, because an 8-K tells of one event" in row["warnings"]


def test_other_reports_have_no_items_even_if_they_mention_an_8k():
    assert read_filing(report(*ANALYSIS)).items == ()
    mention = "The Company described the sale in a report on Form 8-K that it filed with the Commission in March."
    filing = read_filing(html(ITEM_7, mention, *ANALYSIS))
    assert (filing.identity.form, filing.mda.status) == (None, "found")


def test_a_notebook_shows_items_and_exhibits_as_text():
    filing = read_filing(form_8k(f"Item 1.03 {BANKRUPTCY}", PETITION), [html("The &lt;b&gt; shops stay open.")])
    assert repr(filing) == "<Filing: 'Maplewick Fittings Ltd.', 8-K, 2024-03-04>"
    assert repr(filing.items[0]) == f"<Item 1.03: '{BANKRUPTCY}', 17 words>"
    assert BANKRUPTCY in filing._repr_html_()
    assert PETITION in filing.items[0]._repr_html_()
    assert "&lt;b&gt;" in filing.exhibits[0]._repr_html_()


def test_extract_writes_the_items_and_the_exhibits(cli, tmp_path):
    documents = [("8-K", form_8k(f"Item 1.03 {BANKRUPTCY}", PETITION)), ("EX-99.1", html(*RELEASE))]
    (tmp_path / "event.txt").write_bytes(submission(*documents, form="8-K"))
    result = cli("extract", tmp_path / "event.txt", "--out", tmp_path / "texts")
    written = (tmp_path / "texts" / "event.txt.txt").read_text().split("\n")
    assert written == [f"Item 1.03. {BANKRUPTCY}", PETITION, "", "EX-99.1", *RELEASE, ""]
    assert "items and exhibits of 1 8-K" in result.err


def test_real_8ks(shared_data):
    paths = [*sorted(shared_data.glob("filings/more/*_8K_*")), *sorted(shared_data.glob("sec_api/8k/*"))]
    numbers = [" ".join(item.number for item in read_filing(path).items) for path in paths]
    assert numbers == [
        *["8.01 9.01", "9", "2.02 9.01", "5.02 7.01 9.01", "5.02", "2.02 9.01"],
        *["5.07", "8.01", "5.02 9.01", "5.07", "3", "3 7"],
    ]
