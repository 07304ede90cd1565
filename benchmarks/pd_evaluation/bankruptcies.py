"""Skill on real bankruptcies. A failure is compared only with survivors from the same source."""

from collections.abc import Iterator
from dataclasses import replace

import pandas as pd

from benchmarks.pd_evaluation.scores import scored, weights_of
from benchmarks.pd_evaluation.statistics import auc_within, gain_within, interval
from benchmarks.table import Row
from recipes.combination import SMALLEST_ASSETS_WITH_A_PETITION, fitted_facts
from recipes.samples import firm_folds
from textrisk_models import DefaultModel

_HORIZONS = {"failed_12m": "12 months", "failed_24m": "24 months"}
_TEXT_TARGETS = {"failed_12m": "0.88", "failed_24m": "0.80"}
_STEPS = {
    "pd_accounting": "pd_accounting",
    "log_odds_of_accounts": "the accounts and market value, on the long-run scale",
    "log_odds_with_debt_service": "and debt service",
    "log_odds_with_wording": "and wording",
    "estimate": "and facts",
    "pd": "and floors, which is pd",
    "first_pd": "the first model's pd",
}


def scored_out_of_fold(failures: pd.DataFrame, model: DefaultModel) -> pd.DataFrame:
    """The facts' weights are all that is fitted to these failures, so they are what each fold refits."""
    folds = []
    for fold in firm_folds(failures["firm_group"], 5):
        weights = replace(weights_of(model), facts=fitted_facts(model, failures[~fold]))
        folds.append(scored(failures[fold], replace(model, combination=weights)))
    return pd.concat(folds)


def bankruptcy_rows(filings: pd.DataFrame, sample: str) -> Iterator[Row]:
    with_text = filings.dropna(subset="pd_text")
    sizeable = filings[filings["total_assets"] > SMALLEST_ASSETS_WITH_A_PETITION].dropna(subset="pd_accounting")
    for outcome, horizon in _HORIZONS.items():
        name = f"Bankruptcy within {horizon}, {sample}"
        yield f"{name}: filings with text", "", _counts(with_text, outcome)
        for part in ("first_pd_text", "pd_wording", "pd_text"):
            target = _TEXT_TARGETS[outcome] if part == "pd_text" else ""
            yield f"{name}: AUC of {part}", target, _auc(with_text, outcome, part)
        yield f"{name}: gain of pd_text over pd_wording", "", _gain(with_text, outcome, "pd_text", "pd_wording")

        yield f"{name}: filings with assets over $10 million", "", _counts(sizeable, outcome)
        for part, label in _STEPS.items():
            yield f"{name}: AUC of {label}", "", _auc(sizeable, outcome, part)
        yield f"{name}: gain of pd over pd_accounting", "over 0", _gain(sizeable, outcome, "pd", "pd_accounting")
        yield (
            f"{name}: gain from wording and facts",
            "",
            _gain(sizeable, outcome, "estimate", "log_odds_with_debt_service"),
        )


def _counts(filings: pd.DataFrame, outcome: str) -> str:
    failures = filings[filings[outcome] == 1]
    return f"{len(filings):,}, with {len(failures)} failures of {failures['firm_group'].nunique()} firms"


def _auc(filings: pd.DataFrame, outcome: str, part: str) -> str:
    sources = pd.factorize(filings["source"])[0]
    return interval(auc_within, filings["firm_group"], filings[outcome], sources, filings[part])


def _gain(filings: pd.DataFrame, outcome: str, part: str, rival: str) -> str:
    columns = filings[outcome], pd.factorize(filings["source"])[0], filings[part], filings[rival]
    return interval(gain_within, filings["firm_group"], *columns, style="+.3f")
