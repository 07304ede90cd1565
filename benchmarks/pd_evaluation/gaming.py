"""What puffery, silence and ruinous facts do to the PD of real filings."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from benchmarks.pd_evaluation.invented import PUFFERY, RUIN
from benchmarks.table import Row
from recipes.evidence import borrowers, facts_of
from recipes.samples import prose_sentences
from textrisk_lexicons import split_sentences
from textrisk_models import RATINGS, DefaultModel
from textrisk_models.arrays import Vector

_INVESTMENT_GRADE = RATINGS[:4]


def gaming_rows(filings: pd.DataFrame, model: DefaultModel) -> Iterator[Row]:
    filings = filings.assign(sentences=filings["text"].map(prose_sentences))
    before = _pds(filings, model, "")
    filings = filings[~np.isnan(before)]
    before = before[~np.isnan(before)]
    ratings = model.scale.ratings(before)
    is_speculative = ~np.isin(ratings, _INVESTMENT_GRADE)

    for group, passages in PUFFERY.items():
        after = np.array([_pds(filings, model, passage) for passage in passages])
        medians = np.median(after / before, axis=1) - 1
        upgrades = np.isin(model.scale.ratings(after[:, is_speculative]), _INVESTMENT_GRADE).sum(axis=1)
        result = f"{np.median(medians):+.1%}, and at worst {medians.min():+.1%}"
        result += f"; at most {upgrades.max()} of {is_speculative.sum()} become investment grade"
        yield f"Change in the median PD from {len(passages)} passages of puffery, {group}", "-10%", result

    for label, is_losing_facts in ("keeping its facts", False), ("with its facts", True):
        silent = [
            replace(borrower, wording=(), facts=() if is_losing_facts else borrower.facts)
            for borrower in borrowers(filings)
        ]
        ratios = np.array([model.assess(borrower).pd for borrower in silent]) / before
        result = f"{np.nanmedian(ratios) - 1:+.0%}; it falls in {np.sum(ratios < 1 - 1e-9)} of {len(ratios)} filings"
        yield f"Change in the median PD from removing the MD&A, {label}", "-10%", result

    is_bb = ratings == "BB"
    for group, passages in RUIN.items():
        multiples = [np.median(_pds(filings[is_bb], model, passage) / before[is_bb]) for passage in passages]
        name = f"Times the median PD of {is_bb.sum()} BB filings after each set of ruinous facts, {group}"
        yield name, "10", _listed(multiples)


def _pds(filings: pd.DataFrame, model: DefaultModel, passage: str) -> Vector:
    """The PDs with the passage added to each MD&A."""
    sentences = split_sentences(passage)
    facts = facts_of(passage, None, None, None) if passage else ()
    return np.array(
        [
            model.assess(replace(borrower, wording=[*own, *sentences], facts=(*borrower.facts, *facts))).pd
            for borrower, own in zip(borrowers(filings), filings["sentences"], strict=True)
        ]
    )


def _listed(multiples: Sequence[float]) -> str:
    each = ", ".join(f"{multiple:.0f}" if multiple >= 10 else f"{multiple:.1f}" for multiple in multiples)
    return f"median {np.median(multiples):.0f}; each: {each}"
