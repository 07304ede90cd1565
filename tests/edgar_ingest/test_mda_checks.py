"""The MD&A is chosen, ended and doubted by what its text reads as."""

import pytest

from edgar_ingest.sections.wording import Kind, kind_of
from tests.invented import ANALYSIS, AUDIT, BUSINESS, COVER, ITEM_7, ITEM_8, PAGE, html, plain, report, submission
from textrisk import read_filing

TITLE = "Management's Discussion and Analysis of Financial Condition and Results of Operations"
START = [*COVER, "Item 1. Business", *BUSINESS]
INDEX = [("Item 1A.", "Risk Factors", "58 - 81"), ("Item 7.", TITLE, "25 - 50")]


def numbered(sentence, count):
    return [sentence.format(number) for number in range(1, count + 1)]


RISKS = numbered(
    "Demand for product {} may decline, and our costs may increase. If we are unable to respond, we could lose orders, "
    "which could adversely affect our results and harm our reputation.",
    70,
)
NOTES = numbered(
    "Machines of type {} are stated at cost and amortized by the straight-line method over their useful lives. Their "
    "carrying amount increased when a grant was recognized, and is measured against fair value each year.",
    20,
)
BIOGRAPHIES = numbered(
    "Ms. Quill, age 5{}, has served as Vice President since she joined the firm, and her duties increased when she was "
    "elected Treasurer. She holds a degree from a university in the north.",
    9,
)
CONTROLS = numbered(
    "Under the supervision of officer {}, we made an evaluation of the effectiveness of our disclosure controls and "
    "procedures, and concluded that our internal control gives reasonable assurance.",
    9,
)
MORE_ANALYSIS = numbered(
    "Revenue of region {} rose 4% to $7.5 million, primarily because volume was higher, partly offset by lower prices. "
    "Its margin improved compared with the year before, as the cost of freight fell.",
    70,
)
SHELL = [
    "We have had no operations since we were formed, and we look for a private business with which to merge.",
    "Our sole director has lent us the money for our filing fees, and he has said that he will go on doing so.",
]

both_layouts = pytest.mark.parametrize("layout", [html, plain])


def mda_of(filing):
    mda = read_filing(filing).mda
    return mda.text.split("\n"), mda.warnings


@pytest.mark.parametrize(
    ("paragraphs", "kind"),
    [
        (ANALYSIS, Kind.ANALYSIS),
        (RISKS, Kind.RISKS),
        (NOTES, Kind.NOTES),
        (BIOGRAPHIES, Kind.BIOGRAPHIES),
        (CONTROLS, Kind.CONTROLS),
        (["The firm sells its products to customers who also buy from competitors."], Kind.BUSINESS),
        (BUSINESS[:1], None),
        ([], None),
    ],
)
def test_a_passage_is_known_by_its_words(paragraphs, kind):
    assert kind_of(" ".join(paragraphs[:6])) is kind


class TestPointers:
    @both_layouts
    @pytest.mark.parametrize("body", [ANALYSIS[:1], SHELL * 2])
    @pytest.mark.parametrize(
        "reference",
        [
            'This discussion has forward-looking statements. Reference is made to "Risk Factors" for what may change.',
            "What follows should be read in conjunction with the accounts that begin on page F-1 of this report.",
        ],
    )
    def test_a_cross_reference_is_not_a_pointer(self, layout, reference, body):
        risks = ["Item 1A. Risk Factors", "RISK FACTORS", *RISKS[:9], "Item 2. Properties", "We own one plant."]
        filing = layout(*COVER, *risks, ITEM_7, reference, *body, ITEM_8, *AUDIT)
        assert mda_of(filing) == ([reference, *body], ())

    @pytest.mark.parametrize(
        ("title", "text"),
        [
            ("Notes to Consolidated Financial Statements", NOTES),
            ("Executive Officers", BIOGRAPHIES),
            ("Our Leaders", BIOGRAPHIES),
            ("Accounting Matters", NOTES),
        ],
    )
    def test_a_pointer_is_not_followed_to_another_section(self, title, text):
        pointer = f'The information required by this item is under "{title}" on pages 4 to 9 of the Annual Report.'
        filing = html(*START, ITEM_7, pointer, ITEM_8, "SIGNATURES", title, *text, *AUDIT)
        assert read_filing(filing).mda.status == "by_reference"

    def test_a_quoted_title_is_followed_to_analysis(self):
        pointer = 'The information required by this item is under "Our Leaders" and "The Year in Figures" on page 4.'
        back = ["SIGNATURES", "Our Leaders", *BIOGRAPHIES, *AUDIT, "The Year in Figures", *ANALYSIS, *AUDIT]
        assert mda_of(html(*START, ITEM_7, pointer, ITEM_8, *back)) == (ANALYSIS, ())

    def test_pages_that_are_cited_wrongly_do_not_cut_the_analysis_short(self):
        pages = [line for n in range(7) for line in (*MORE_ANALYSIS[10 * n : 10 * n + 10], str(n + 4), PAGE)]
        filing = html(*START, ITEM_7, "See pages 4 to 5.", ITEM_8, "SIGNATURES", TITLE, *pages, *AUDIT)
        assert mda_of(filing) == (MORE_ANALYSIS, ())

    def test_a_long_pointer_with_no_analysis_is_doubted(self):
        _, warnings = mda_of(report("The response to this item is set forth on page 40.", *BUSINESS))
        assert "only a part" in warnings[0]


class TestStarts:
    @both_layouts
    @pytest.mark.parametrize("letter", [BUSINESS, MORE_ANALYSIS[:9]])
    def test_contents_without_page_numbers_are_not_the_start(self, layout, letter):
        contents = ["Contents", "Letter to Shareholders", TITLE, "Our Markets", "Our People"]
        exhibit = layout(*contents, *letter, PAGE, TITLE, *ANALYSIS, *AUDIT)
        form = report("See the Annual Report to Shareholders.", layout=layout)
        assert mda_of(submission(("10-K", form), ("EX-13", exhibit))) == (ANALYSIS, ())

    def test_the_sections_own_contents_are_dropped(self):
        subheadings = ["Overview", "Sales", "Costs", "Cash", "Outlook"]
        body = [line for pair in zip(subheadings, ANALYSIS, strict=False) for line in pair]
        assert mda_of(report(*subheadings, *body)) == (body, ())

    def test_an_index_entry_before_another_section_gives_way_to_the_real_title(self):
        filing = html(*COVER, ITEM_7, *RISKS[:20], *AUDIT, TITLE, *ANALYSIS, *AUDIT)
        assert mda_of(filing) == (ANALYSIS, ())

    def test_analysis_before_a_vague_title_is_reported(self):
        exhibit = html(*MORE_ANALYSIS, "Financial Review", *ANALYSIS, *AUDIT)
        _, warnings = mda_of(submission(("10-K", report("See Exhibit 13.")), ("EX-13", exhibit)))
        assert "text before" in warnings[0]


class TestEnds:
    @both_layouts
    @pytest.mark.parametrize(
        "risks",
        [
            ["Risk Factors", *RISKS[:5]],
            ["Risk Factors", *RISKS[:9], "Liquidity Risks", *RISKS[9:]],
            ["What Could Go Wrong", *RISKS],
        ],
    )
    def test_without_item_headings_it_stops_at_the_risk_factors(self, layout, risks):
        assert mda_of(layout(*COVER, *INDEX, TITLE, *ANALYSIS, *risks, *AUDIT)) == (ANALYSIS, ())

    def test_risk_factors_inside_the_item_are_kept(self):
        body = [*ANALYSIS, "Risk Factors", *RISKS]
        assert mda_of(report(*body)) == (body, ())

    @pytest.mark.parametrize("section", [CONTROLS, BIOGRAPHIES])
    def test_a_next_section_without_a_heading_is_dropped(self, section):
        assert mda_of(html(*START, ITEM_7, *ANALYSIS, *section, "SIGNATURES")) == (ANALYSIS, ())

    def test_a_long_tail_that_is_not_analysis_is_reported(self):
        _, warnings = mda_of(html(*START, ITEM_7, *ANALYSIS, *NOTES * 12, "SIGNATURES"))
        assert "last part" in warnings[0]

    def test_analysis_that_resumes_after_another_section_is_reported(self):
        later = ["Risk Factors", *RISKS[:20], "Managing Our Regions", *MORE_ANALYSIS]
        text, warnings = mda_of(html(*COVER, *INDEX, TITLE, *ANALYSIS, *later, *AUDIT))
        assert text == ANALYSIS
        assert "text after" in warnings[0]

    def test_an_item_cited_on_a_line_of_its_own_is_not_the_end(self):
        text, _ = mda_of(report(*ANALYSIS[:5], "There is more on these sales in this part:", ITEM_8, *ANALYSIS[5:]))
        assert text[-5:] == ANALYSIS[5:]

    def test_a_stray_title_of_the_notes_is_not_the_end(self):
        text, _ = mda_of(report(*ANALYSIS[:5], PAGE, "Notes to Financial Statements", *ANALYSIS[5:]))
        assert text[-5:] == ANALYSIS[5:]


class TestCitedItems:
    ITEM_7A = "Item 7A. Quantitative and Qualitative Disclosures About Market Risk"
    RATES = "We are exposed to changes in interest rates on our loans, and do not use any contracts to reduce that."

    def read(self, citation, after):
        return mda_of(html(*START, ITEM_7, *ANALYSIS, citation, *after, self.ITEM_7A, self.RATES, ITEM_8, *AUDIT))

    @pytest.mark.parametrize("citation", [ITEM_7A, ITEM_8, "Item 6. Selected Financial Data"])
    def test_an_item_cited_on_its_own_line_does_not_end_it(self, citation):
        text, warnings = self.read(citation, BUSINESS)
        assert (text[-len(BUSINESS) :], warnings) == (BUSINESS, ())

    def test_a_heading_that_comes_again_after_more_analysis_is_doubted(self):
        text, warnings = self.read(self.ITEM_7A, [self.RATES, *MORE_ANALYSIS])
        assert text == ANALYSIS
        assert "may be missing" in warnings[0]


class TestFormWithoutItemNumbers:
    EARLY = tuple(line for title in ("Business", "Properties", "Legal Proceedings") for line in (title, *BUSINESS))

    @pytest.mark.parametrize("subheading", ["Legal Proceedings", "Other Information"])
    def test_it_runs_to_the_forms_next_title(self, subheading):
        market_risk = ["Disclosures About Market Risk", *SHELL, "Inflation", *SHELL]
        content = html(*COVER, *self.EARLY, TITLE, *MORE_ANALYSIS, subheading, *BUSINESS, *market_risk, *AUDIT)
        assert mda_of(content) == ([*MORE_ANALYSIS, subheading, *BUSINESS], ())


class TestWholeText:
    @pytest.mark.parametrize(
        ("text", "name"), [(RISKS, "risk factors"), (NOTES, "notes"), (BIOGRAPHIES, "biographies")]
    )
    def test_an_item_that_reads_as_another_section_is_doubted(self, text, name):
        found, warnings = mda_of(report(*text))
        assert found == text
        assert name in warnings[0]

    @pytest.mark.parametrize("body", [SHELL, ["Liquidity", *SHELL, "Accounting Estimates", *NOTES]])
    def test_a_shell_company_has_nothing_to_compare_and_is_not_doubted(self, body):
        assert mda_of(report(*body)) == (body, ())


def test_a_real_mda_under_the_running_head_of_the_notes_is_whole(shared_data):
    path = shared_data / "filings" / "more" / "harvey-electronics-inc_2005_10Q_d0981a.txt.xz"
    assert "Liquidity and Capital Resources" in read_filing(path).mda.text
