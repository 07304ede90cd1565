"""Identity and financials of the real filings in the evaluation data, held to their targets."""

import csv

import pytest

from benchmarks import evaluate_financials
from edgar_ingest import read_filing
from edgar_ingest.financials import ITEMS
from recipes.datasets import labelled_filings


@pytest.fixture(scope="module")
def tuning_results(shared_data):
    return [evaluate_financials.read(filing) for filing in labelled_filings() if not filing.held_back]


@pytest.mark.slow
def test_real_total_assets_meet_the_target(tuning_results):
    right = [result.matches_label or result.corrects_label for result in tuning_results if result.label]
    assert sum(right) >= 0.98 * len(right) > 0


def test_real_printed_totals_agree_with_xbrl(tuning_results):
    items = ("total_assets", "current_assets", "current_liabilities", "total_liabilities", "book_equity", "sales")
    tagged = [result for result in tuning_results if result.tag_format == "XBRL"]
    pairs = [(r.printed.get(item), r.tagged[item]) for r in tagged for item in items if item in r.tagged]
    assert sum(found == pytest.approx(wanted, rel=0.005) for found, wanted in pairs) >= 0.98 * len(pairs) > 0


def test_real_filings_are_named_and_rarely_warned_of(tuning_results):
    assert all(result.identity.company and result.identity.form for result in tuning_results)
    assert sum(bool(result.warnings) for result in tuning_results) < 0.05 * len(tuning_results)


def test_real_years_are_repeated_by_the_next_report(tuning_results):
    pairs = [(own, repeated) for own, repeated in evaluate_financials.consecutive_years(tuning_results) if repeated]
    assets = [[period.figures.get("total_assets") for period in pair] for pair in pairs]
    same = [own.value == pytest.approx(repeated.value, rel=0.005) for own, repeated in assets if own and repeated]
    assert sum(same) >= 0.85 * len(same) > 10  # The others were restated.


def test_real_figures_that_were_once_taken_from_a_note_are_right(shared_data):
    with (shared_data / "filings" / "more_faults.csv").open() as file:
        faults = [fault for fault in csv.DictReader(file) if fault["field"] in ITEMS[:-1]]
    names = {fault["file"] for fault in faults}
    accounts = {name: read_filing(shared_data / "filings" / "more" / name).financials for name in names}
    for fault in faults:
        financials = accounts[fault["file"]]
        if fault["right_value"].isdecimal():
            assert financials.values()[fault["field"]] == pytest.approx(float(fault["right_value"]), rel=0.005), fault
        else:
            assert any("predecessor" in warning for warning in financials.warnings), fault
