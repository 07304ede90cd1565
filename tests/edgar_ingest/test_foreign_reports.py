"""Forms 20-F and 40-F, and an MD&A under IFRS that was saved alone. All are invented, but for the last test's."""

from datetime import date

import pytest

from edgar_ingest import find_filings
from edgar_ingest.filing import read_submission
from tests.edgar_ingest.invented_foreign import (
    CANADIAN_MDA,
    CERTIFICATION,
    CONSENT,
    INFORMATION_FORM,
    LIQUIDITY,
    RISKS,
    STATEMENTS,
    TECHNICAL_REPORT,
    WRAPPER,
    cover,
    form_20f,
)
from tests.invented import ANALYSIS, BUSINESS, PAGE, html, plain, submission
from tests.invented_pdf import pages_of, pdf
from textrisk import read_filing

ITEM_5 = "Item 5. Operating and Financial Review and Prospects"
POINTER = "See the management's discussion and analysis, which is incorporated by reference as Exhibit 15.1."
both_layouts = pytest.mark.parametrize("layout", [html, plain])


def paragraphs(section):
    """The long lines, which leaves out subheadings."""
    return [line for line in section.text.split("\n") if len(line) > 150]


def assert_is_the_mda(section, source, warnings=0):
    assert (section.status, section.source, len(section.warnings)) == ("found", source, warnings)
    assert paragraphs(section) == [*ANALYSIS, *LIQUIDITY]


def pages(*contents):
    return [line for number, page in enumerate(contents, 1) for line in (*page, f"Annual Report 2023 {number}", PAGE)]


@pytest.mark.parametrize("form", ["20-F", "20-F/A", "40-F", "40-F/A"])
def test_the_cover_gives_the_identity(form):
    filing = read_filing(html(*cover(form)))
    identity = filing.identity
    assert (identity.company, identity.form, filing.form) == ("Maplewick Fittings Ltd.", form, form)
    assert (identity.fiscal_year, identity.period_end) == (2023, date(2023, 12, 31))


@both_layouts
@pytest.mark.parametrize(
    ("heading", "second_part"),
    [
        ([ITEM_5, "A. Operating Results"], "B. Liquidity and Capital Resources"),
        ([ITEM_5, "Item 5.A. Operating Results"], "Item 5.C Research and Development"),
        (["ITEM 5", "OPERATING AND FINANCIAL REVIEWS AND PROSPECTS"], "Consolidated Balance Sheets"),
        (["5. Operating and Financial Review and Prospects"], "5.B Liquidity"),
        (["Item 5.A Operating Results"], "Item 11. Quantitative and Qualitative Disclosures About Market Risk"),
        ([ITEM_5], "Item 4. Information on the Company"),
    ],
)
def test_item_5_runs_to_item_6(layout, heading, second_part):
    filing = read_filing(form_20f([*heading, *ANALYSIS, second_part, *LIQUIDITY], layout=layout))
    assert_is_the_mda(filing.mda, "Item 5")


def test_a_citation_of_item_5_among_the_risks_does_not_start_it():
    filing = read_filing(form_20f([ITEM_5, *ANALYSIS, *LIQUIDITY], ["D. Risk Factors", *RISKS[:9], ITEM_5, *RISKS[9:]]))
    assert_is_the_mda(filing.mda, "Item 5")
    assert paragraphs(filing.risk_factors) == RISKS


def test_a_citation_of_item_4_among_the_risks_does_not_end_them():
    item_3 = ["D. Risk Factors", *RISKS[:9], "Item 4. Information on the Company", *RISKS[9:]]
    assert paragraphs(read_filing(form_20f([ITEM_5, *ANALYSIS], item_3)).risk_factors) == RISKS


def test_a_reference_to_last_years_report_is_no_pointer():
    earlier = "For 2022, see our Form 20-F for that year, which is incorporated by reference."
    assert_is_the_mda(read_filing(form_20f([ITEM_5, earlier, *ANALYSIS, *LIQUIDITY])).mda, "Item 5")


def test_before_2001_the_mda_was_item_9():
    content = plain(
        *cover("20-F", "For the fiscal year ended December 31, 1998"),
        *["Item 5. Nature of Trading Market", *BUSINESS, *BUSINESS, "Item 6. Exchange Controls", *BUSINESS],
        *["Item 9. Management's Discussion and Analysis of Financial Condition", *ANALYSIS, *LIQUIDITY],
        *["Item 9A. Quantitative and Qualitative Disclosures About Market Risk", *BUSINESS],
        *["Item 10. Directors and Officers of Registrant", *BUSINESS],
    )
    assert_is_the_mda(read_filing(content).mda, "Item 9")


@both_layouts
@pytest.mark.parametrize("title", ["D. Risk Factors", "3.D RISK FACTORS", "Item 3.D. Risk factors", "Risk Factors"])
def test_the_risk_factors_are_item_3d(layout, title):
    section = read_filing(form_20f([ITEM_5, *ANALYSIS], [title, *RISKS], layout)).risk_factors
    assert (section.source, section.warnings, paragraphs(section)) == ("Item 3.D", (), RISKS)


def test_item_5_may_point_to_an_exhibit():
    report = form_20f([ITEM_5, POINTER, "D. Trend Information", *BUSINESS])
    alone = read_filing(report).mda
    assert alone.status == "by_reference"
    assert "Exhibit 15.1" in alone.warnings[0]
    whole = submission(
        ("20-F", report), ("EX-13.1", html(*CERTIFICATION)), ("EX-15.1", html(*CANADIAN_MDA)), form="20-F"
    )
    assert_is_the_mda(read_filing(whole).mda, "EX-15.1")
    assert_is_the_mda(read_filing(report, [html(*CANADIAN_MDA)]).mda, "EX-99")


def test_an_item_that_points_and_also_analyses_carries_a_warning():
    section = read_filing(form_20f([ITEM_5, POINTER, *ANALYSIS * 4])).mda
    assert section.status == "found"
    assert "only a part" in section.warnings[0]


ANNUAL_REPORT = pages(
    BUSINESS, BUSINESS, ["Our year", *ANALYSIS[:5]], ANALYSIS[5:], BUSINESS, ["Our cash", *LIQUIDITY], RISKS, BUSINESS
)


@pytest.mark.parametrize("results", ["3-4, 8", "3"])
def test_a_table_of_cross_references_leads_to_pages(results):
    table = [
        ("3", "Key information"),
        ("D. Risk factors", "What could go wrong", "7"),
        ("4", "Information on the company", "1-2"),
        ("5", "Operating and financial review and prospects"),
        ("A. Operating results", "Our year", results),
        ("B. Liquidity and capital resources", "Our cash", "6"),
        ("C. Research and development", "5"),
        ("6", "Directors, senior management and employees", "8"),
    ]
    filing = read_filing(html(*cover("20-F"), *ANNUAL_REPORT, *table))
    assert_is_the_mda(filing.mda, "body of the report", warnings=1)
    assert paragraphs(filing.risk_factors) == RISKS


def test_item_5_may_cite_pages_of_an_annual_report_in_an_exhibit():
    report = form_20f([ITEM_5, "The text on pages 3 to 4 and 6 of the Annual Report is incorporated by reference."])
    whole = submission(("20-F", report), ("EX-15.1", html("Annual Report 2023", *ANNUAL_REPORT)), form="20-F")
    assert_is_the_mda(read_filing(whole).mda, "EX-15.1", warnings=1)
    assert read_filing(report).mda.status == "by_reference"


def test_a_financial_review_is_taken_with_a_warning():
    review = ["Financial review", *ANALYSIS, *LIQUIDITY, "Corporate governance", *BUSINESS]
    filing = read_filing(html(*cover("20-F"), *BUSINESS, *review, *STATEMENTS))
    assert_is_the_mda(filing.mda, "body of the report", warnings=1)


@both_layouts
@pytest.mark.parametrize(
    "types", [("EX-99.1", "EX-99.2", "EX-99.3"), ("EX-99.7", "EX-99.6", "EX-99.5"), ("EX-1", "EX-3", "EX-2")]
)
def test_a_40f_is_read_from_its_exhibits_under_any_number(layout, types):
    parts = sorted(zip(types, (layout(*INFORMATION_FORM), layout(*CANADIAN_MDA), layout(*STATEMENTS)), strict=True))
    others = [
        ("EX-99.8", layout(*CERTIFICATION)),
        ("EX-99.9", layout(*CONSENT)),
        ("EX-99.10", layout(*TECHNICAL_REPORT)),
    ]
    content = submission(("40-F", layout(*WRAPPER)), *others, *parts, form="40-F")
    filing = read_filing(content)
    assert_is_the_mda(filing.mda, types[1])
    assert (filing.risk_factors.source, filing.risk_factors.warnings) == (types[0], ())
    assert paragraphs(filing.risk_factors) == RISKS
    assert [document.type for document in read_submission(content).report_documents] == ["40-F", *sorted(types)]
    assert all(text in filing.text for text in (RISKS[0], ANALYSIS[0], STATEMENTS[-1]))
    assert not any(text in filing.text for text in ("certify", "hereby consent", "Invented Lake"))


def test_one_exhibit_may_hold_the_mda_and_the_statements():
    for parts in ([*CANADIAN_MDA, *STATEMENTS], ["Annual Report 2023", *BUSINESS, *STATEMENTS, *CANADIAN_MDA]):
        content = submission(("40-F", html(*WRAPPER)), ("EX-99.2", html(*parts)), form="40-F")
        assert_is_the_mda(read_filing(content).mda, "EX-99.2")


def test_an_annual_reports_list_of_contents_does_not_start_the_mda():
    contents = [("Letter", "2"), ("Management's Discussion and Analysis", "5"), ("Directory", "40")]
    report = [*contents, *BUSINESS, *CANADIAN_MDA[:-5], "Additional Disclosures", *CANADIAN_MDA[-5:], *STATEMENTS]
    assert_is_the_mda(read_filing(html(*WRAPPER), [html(*report)]).mda, "EX-99")


def test_a_40f_may_hold_everything_in_its_main_document():
    filing = read_filing(html(*cover("40-F"), *INFORMATION_FORM, *STATEMENTS, *CANADIAN_MDA, "Undertaking", *BUSINESS))
    assert_is_the_mda(filing.mda, "body of the report")
    assert paragraphs(filing.risk_factors) == RISKS


@pytest.mark.parametrize("exhibits", [[], [html(*STATEMENTS)], [html(*CONSENT), html(*TECHNICAL_REPORT)]])
def test_a_40f_without_the_exhibit_says_how_to_give_it(exhibits):
    filing = read_filing(html(*WRAPPER), exhibits)
    for section in (filing.mda, filing.risk_factors):
        assert (section.status, section.text) == ("by_reference", "")
        assert "Give the full submission" in section.warnings[0]


def test_the_information_form_is_not_taken_for_the_mda():
    filing = read_filing(html(*WRAPPER), [html(*INFORMATION_FORM)])
    assert (filing.mda.status, filing.risk_factors.status) == ("by_reference", "found")


def test_exhibits_in_a_folder_join_their_40f(tmp_path):
    (tmp_path / "form40f.htm").write_bytes(html(*WRAPPER))
    (tmp_path / "form40fex99-1.htm").write_bytes(html(*INFORMATION_FORM))
    (tmp_path / "mda.htm").write_bytes(html("Exhibit 99.2", *CANADIAN_MDA))
    with find_filings([tmp_path]) as sources:
        (filing,) = [source.read() for source in sources]
    assert_is_the_mda(filing.mda, "EX-99.2")
    assert paragraphs(filing.risk_factors) == RISKS


@both_layouts
def test_an_mda_saved_alone_is_read_to_its_end(layout):
    mention = "Our annual report on Form 40-F is filed with the Securities and Exchange Commission each year in March."
    filing = read_filing(layout(*CANADIAN_MDA[:4], mention, *CANADIAN_MDA[4:]))
    assert_is_the_mda(filing.mda, "body of the report")
    identity = filing.identity
    assert (identity.company, identity.form, identity.fiscal_year) == ("Maplewick Fittings Ltd.", None, 2023)


def test_an_mda_saved_alone_as_a_pdf_is_read():
    section = read_filing(pdf(*pages_of(*CANADIAN_MDA))).mda
    assert (section.status, section.warnings) == ("found", ())
    assert all(paragraph in section.text for paragraph in (*ANALYSIS, *LIQUIDITY))


def test_real_20fs(shared_data):
    folder = shared_data / "filings" / "more"
    inline, pointing = (read_filing(next(folder.glob(f"{name}*_20F_*"))) for name in ("plymouth", "loncor"))
    assert (inline.mda.source, inline.mda.warnings, pointing.mda.status) == ("Item 5", (), "by_reference")
    assert inline.risk_factors.source == pointing.risk_factors.source == "Item 3.D"
