"""Fit the model without some firms, and score filings with it."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np
import pandas as pd

from recipes.accounting import Pattern, fit_accounting, pattern_without
from recipes.combination import fit_model
from recipes.evidence import Evidence, borrowers
from recipes.samples import accounts_of, prose_sentences
from textrisk_models import Borrower, DefaultModel, MasterScale, shipped_model
from textrisk_models.accounting.items import complete
from textrisk_models.accounting.predictors import INPUTS
from textrisk_models.pd_model.weights import Weights


def fit_without_held_back(evidence: Evidence, scale: MasterScale) -> DefaultModel:
    """The whole recipe on the tuning firms, with only those scorecards that the evaluation needs."""
    tuning = evidence.for_tuning()
    patterns = _patterns([evidence.rated, evidence.failures, evidence.listed])
    return fit_model(tuning, fit_accounting(tuning.panel, tuning.anchors, scale, patterns), scale)


def weights_of(model: DefaultModel) -> Weights:
    if not isinstance(model.combination, Weights):
        raise TypeError(f"model {model.version} is of the first generation")
    return model.combination


def scored(filings: pd.DataFrame, model: DefaultModel) -> pd.DataFrame:
    """The filings with the PD, and with the PD that each part or each set of parts would give."""
    rows = [_scores(model, borrower) for borrower in borrowers(filings)]
    return filings.join(pd.DataFrame(rows, index=filings.index))


def first_model_scores(filings: pd.DataFrame) -> pd.DataFrame:
    """`first_pd` and `first_pd_text`, by the first model as it was shipped, which saw every rated firm."""
    results = [
        shipped_model(1).assess(replace(borrower, wording=prose_sentences(text)))
        for borrower, text in zip(borrowers(filings), filings["text"], strict=True)
    ]
    return filings.assign(first_pd=[found.pd for found in results], first_pd_text=[found.pd_text for found in results])


def _scores(model: DefaultModel, borrower: Borrower) -> dict[str, float]:
    result = model.assess(borrower)
    parts = result.parts
    has_accounts = not np.isnan(result.pd_accounting)
    accounts = parts["baseline"] + parts["accounts"] + parts["market"] if has_accounts else np.nan
    with_wording = accounts + parts["debt_service"] + parts["wording"] + parts["missing"]
    return {
        "pd": result.pd,
        "estimate": result.estimate,
        "pd_accounting": result.pd_accounting,
        "pd_text": result.pd_text,
        "pd_wording": result.wording.pd if result.wording else np.nan,
        "pd_without_text": result.pd_without_text,
        "best_pd": result.pd_range[0],
        "worst_pd": result.pd_range[1],
        "log_odds_of_accounts": accounts,
        "log_odds_with_debt_service": accounts + parts["debt_service"],
        "log_odds_with_wording": with_wording,
        "log_odds_of_facts": parts["facts"],
    }


def _patterns(tables: Iterable[pd.DataFrame]) -> list[Pattern]:
    names = pattern_without(())
    patterns: set[Pattern] = set()
    for table in tables:
        for hidden in (), ("market_value",):
            items = complete(accounts_of(table, hidden))
            is_known = np.column_stack([~np.isnan(INPUTS[name].values(items)) for name in names])
            patterns.update(tuple(np.array(names)[row].tolist()) for row in np.unique(is_known, axis=0))
    return sorted(filter(None, patterns))
