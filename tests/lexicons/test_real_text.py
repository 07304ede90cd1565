"""The targets, on the tuning part of the real data. `make evaluate` measures the part held back."""

import pandas as pd

from benchmarks.evaluate_facts import kinds_in
from benchmarks.evaluate_tone import accuracy, phrasebank
from edgar_ingest import read_filing
from recipes.datasets import labelled_filings


def test_rules_meet_their_target_on_the_phrasebank(shared_data):
    assert accuracy(phrasebank(held_back=False), "rules") >= 0.88


def test_going_concern_doubt_agrees_with_the_labels(shared_data):
    filings = [filing for filing in labelled_filings() if not filing.held_back and filing.labels["going_concern"]][::3]
    labelled = {filing.name for filing in filings if filing.labels["going_concern"] == "true"}
    assert labelled
    assert {filing.name for filing in filings if "going_concern" in kinds_in(read_filing(filing.path).text)} == labelled


def test_no_investment_grade_firm_is_in_doubt_default_or_bankruptcy(shared_data):
    texts = pd.read_parquet(shared_data / "text" / "rated_mda.parquet", filters=[("speculative", "==", 0)]).text
    assert len(texts) > 100
    assert set().union(*map(kinds_in, texts)).isdisjoint({"going_concern", "payment_default", "restructuring"})
