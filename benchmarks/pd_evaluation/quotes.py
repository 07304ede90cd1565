"""Draw 100 of the sentences that are quoted as reasons, and count those that were read and found to fit their label.

`python -m benchmarks.pd_evaluation.quotes` prints the draw, to be read. The verdicts are kept by digest, without text.
"""

import csv
import hashlib
from pathlib import Path
from typing import NamedTuple

import pandas as pd

from benchmarks.table import Row
from recipes.evidence import Evidence, borrowers, read_evidence
from recipes.samples import prose_sentences
from recipes.split import held_back_groups, held_back_tickers
from textrisk._text.reasons import reasons_by_subject
from textrisk_models import DefaultModel, shipped_model

_VERDICTS = Path(__file__).with_name("quote_verdicts.csv")
_DRAWN = 100
_DRAW = 2  # The first draw led to changes in the cues, and so no longer counts.


class QuotedReason(NamedTuple):
    digest: str
    source: str
    """`fact` or `cue`."""
    label: str
    sentence: str


def drawn_quotes(evidence: Evidence, model: DefaultModel) -> list[QuotedReason]:
    """Those of the held-back filings with the lowest digests, which is a random draw that survives small changes."""
    rated = evidence.rated[held_back_tickers(evidence.rated["ticker"])]
    failures = evidence.failures[held_back_groups(evidence.failures)]
    return sorted({*_quotes(rated, model), *_quotes(failures, model)})[:_DRAWN]


def quote_row(evidence: Evidence, model: DefaultModel) -> Row:
    with _VERDICTS.open(newline="", encoding="utf-8") as file:
        verdicts = {row["digest"]: row["verdict"] for row in csv.DictReader(file)}
    found = [verdicts.get(quote.digest) for quote in drawn_quotes(evidence, model)]
    result = f"{found.count('right')} right, {found.count('wrong')} wrong, {found.count(None)} not yet read"
    return f"Of {_DRAWN} quoted reasons, those that mean what their label says (model-labelled)", "95", result


def _quotes(filings: pd.DataFrame, model: DefaultModel) -> list[QuotedReason]:
    quotes = []
    for borrower, text in zip(borrowers(filings), filings["text"], strict=True):
        result = model.assess(borrower)
        quotes += [_quoted("fact", reason.label, reason.quote) for reason in result.reasons if reason.quote]
        for reason in reasons_by_subject(prose_sentences(text), result.wording):
            quotes += [_quoted("cue", quote.signal, quote.sentence) for quote in reason.quotes]
    return quotes


def _quoted(source: str, label: str, sentence: str) -> QuotedReason:
    digest = hashlib.sha256(f"{_DRAW}\n{label}\n{sentence}".encode()).hexdigest()
    return QuotedReason(digest[:12], source, label, sentence)


if __name__ == "__main__":
    for drawn in drawn_quotes(read_evidence(), shipped_model(2)):
        print(*drawn, sep=" | ")
