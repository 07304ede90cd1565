"""The readers of 8-Ks, 20-Fs and 40-Fs on invented reports that are shuffled and spoiled at random."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from edgar_ingest.current_reports.titles import TITLES
from tests.edgar_ingest.invented_foreign import (
    CANADIAN_MDA,
    CERTIFICATION,
    CONSENT,
    INFORMATION_FORM,
    RISKS,
    STATEMENTS,
    TECHNICAL_REPORT,
    WRAPPER,
    cover,
    form_8k,
)
from tests.invented import ANALYSIS, PAGE, html, plain, submission
from textrisk import read_filing

seeded = settings(max_examples=50, derandomize=True, deadline=None, database=None)
layouts = st.sampled_from([html, plain])

HEADINGS = [
    lambda number, title, text: [f"Item {number} {title}", text],
    lambda number, title, text: [f"ITEM {number}. {title.upper()}.", PAGE, text],
    lambda number, title, text: [f"Item {number}", title, text],
    lambda number, title, text: [f"Item {number} – {title}. {text}"],
]
FRAGMENTS = [
    *["Item", "Item 1.03", "Items 1, 2 and 99", "Item 0", "Item 5.", "Item 3.D", "Item 4. Information on the Company"],
    *["Item 5. Operating and Financial Review and Prospects", "Item 6. Directors", "Item 9A", "D. Risk Factors"],
    *["Management's Discussion and Analysis", "Annual Information Form", "Financial review", "SIGNATURES", "7", PAGE],
    *["See pages 2 to 3 of Exhibit 15.1.", "Research and development", "(continued)", "Not applicable."],
    ("Operating and financial review", "0-2, 999"),
    ("Risk factors", "3-1"),
    *ANALYSIS[:5],
    *RISKS[:5],
    *STATEMENTS,
]
spoiled_lines = st.lists(st.sampled_from(FRAGMENTS) | st.text("Item 1.03(a)–&;“İ\t", max_size=20), max_size=40)


@seeded
@given(st.data(), st.booleans(), layouts)
def test_any_items_in_any_style_are_read_back(data, is_renumbered, layout):
    choices = [number for number in TITLES if ("." in number) == is_renumbered]
    numbers = data.draw(st.lists(st.sampled_from(choices), min_size=1, max_size=6, unique=True))
    expected = list(zip(numbers, ANALYSIS, strict=False))
    styles = st.sampled_from(HEADINGS)
    body = [line for number, text in expected for line in data.draw(styles)(number, TITLES[number], text)]
    assert [(item.number, item.text) for item in read_filing(form_8k(*body, layout=layout)).items] == expected


@seeded
@given(st.permutations([CANADIAN_MDA, INFORMATION_FORM, STATEMENTS, CERTIFICATION, CONSENT, TECHNICAL_REPORT]), layouts)
def test_the_order_of_a_40fs_exhibits_does_not_matter(exhibits, layout):
    documents = [(f"EX-99.{number}", layout(*lines)) for number, lines in enumerate(exhibits, 1)]
    filing = read_filing(submission(("40-F", layout(*WRAPPER)), *documents, form="40-F"))
    assert filing.mda.source == f"EX-99.{exhibits.index(CANADIAN_MDA) + 1}"
    assert filing.risk_factors.source == f"EX-99.{exhibits.index(INFORMATION_FORM) + 1}"


@pytest.mark.parametrize("form", ["8-K", "20-F", "40-F"])
@seeded
@given(spoiled_lines, spoiled_lines)
def test_a_spoiled_report_gives_consistent_parts(form, body, exhibit):
    filing = read_filing(html(*cover(form), *body), [html(*exhibit)])
    for section in (filing.mda, filing.risk_factors):
        assert (section.status == "found") == bool(section.text)
    numbers = [item.number for item in filing.items]
    assert len(set(numbers)) == len(numbers)
    assert set(numbers) <= set(TITLES)
    assert all(item.text in filing.text for item in filing.items)
    assert form in filing._repr_html_()
