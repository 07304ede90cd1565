"""Refit the text's weights on your own bankruptcies, from a panel that `textrisk panel` built.

    PYTHONPATH=models python -m recipes.refit panel.parquet --out my_model.json

Each weight is shrunk towards the shipped one, so a small panel changes little. The accounts, the market and the level
of the PD are left as they are. The command needs a checkout, and none of the evaluation data.
"""

import argparse
import sys
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
from sklearn.metrics import roc_auc_score

from recipes.combination import log_odds_without_facts, with_version
from recipes.evidence import borrowers, with_facts
from recipes.fact_weights import fit_facts, shrunk_logit
from recipes.samples import firm_folds, firm_weights
from textrisk import read_table
from textrisk_errors import TextriskError
from textrisk_lexicons import split_sentences
from textrisk_models import DefaultModel, TextModel, load_model, save_model, shipped_model
from textrisk_models.arrays import logit
from textrisk_models.pd_model.weights import Weights

_NEEDED_COLUMNS = ("cik", "outcome", "mda", "period_end", "filing_date")
_FEWEST_FIRMS = 10  # Of those that failed, and of those that survived.
_FOLDS = 5
_CUE_SPREAD = 0.5  # The prior's standard deviation, as a share of a cue's weight.
_LEAST_CUE_SPREAD = 0.02  # In letters.
_LOG_ODDS_A_LETTER = 1.7  # Near BB.
_WEAK_PRIOR = 0.1
_INDUSTRIES = {
    "utility": (4900, 4949),
    "bank": (6000, 6089),
    "lender": (6090, 6199),
    "broker": (6200, 6219),
    "insurer": (6300, 6399),
}


class PanelError(TextriskError, ValueError):
    """The panel cannot be learned from."""


def read_panel(panel: pd.DataFrame, model: DefaultModel) -> pd.DataFrame:
    """The rows with a known outcome and an MD&A long enough to assess, with their `reading` and `facts`."""
    if missing := [name for name in _NEEDED_COLUMNS if name not in panel]:
        raise PanelError(f"The panel has no column {missing[0]!r}. Give a table that `textrisk panel` wrote.")
    if not panel["outcome"].dropna().isin([0, 1]).all():
        raise PanelError("The column 'outcome' holds something other than 0, 1 or a blank.")
    rows = panel.dropna(subset=["cik", "outcome", "mda"]).reset_index(drop=True)
    rows = rows.assign(text=rows["mda"], filed=rows["filing_date"], failed=rows["outcome"].astype(int))
    readings = [model.text.read(split_sentences(text)) for text in rows["text"]]
    rows["reading"] = pd.Series(readings, dtype=object)
    rows = rows.loc[[model.text.assess_reading(reading) is not None for reading in readings]]
    for outcome, verb in (1, "failed"), (0, "survived"):
        firms = rows.loc[rows["failed"] == outcome, "cik"].nunique()
        if firms < _FEWEST_FIRMS:
            raise PanelError(f"The panel has {firms} firms with an MD&A that {verb}; expected {_FEWEST_FIRMS} or more.")
    assets = rows["total_assets"].astype(float) if "total_assets" in rows else np.nan
    return with_facts(rows.assign(total_assets=assets, industry=_industries(rows)))


def refit_text(model: DefaultModel, rows: pd.DataFrame) -> DefaultModel:
    """The model with new weights for its cues, and then for its facts."""
    weights = model.combination
    if not isinstance(weights, Weights):
        raise PanelError("The first model has no weights for facts. Start from a model of format 2.")
    rows = rows.assign(weight=firm_weights(rows, "cik"), stratum="all")
    model = replace(model, text=_refit_cues(model, rows))
    facts = fit_facts(weights.facts, rows.assign(log_odds=log_odds_without_facts(model, rows)))
    return replace(model, combination=replace(weights, facts=facts))


def comparison(model: DefaultModel, rows: pd.DataFrame) -> Iterator[str]:
    """The AUCs of the starting model, and of refits that had not seen the firm."""
    before = _scores(model, rows)
    after = before.copy()
    for fold in firm_folds(rows["cik"], _FOLDS):
        after.loc[fold] = _scores(refit_text(model, rows[~fold]), rows[fold]).to_numpy()
    for name in before:
        old, new = (roc_auc_score(rows["failed"], scores[name]) for scores in (before, after))
        yield f"AUC of {name}: {old:.3f} before, and {new:.3f} refitted, on firms left out of the fit."


def _scores(model: DefaultModel, rows: pd.DataFrame) -> pd.DataFrame:
    results = map(model.assess, borrowers(rows))
    return pd.DataFrame([(result.pd_text, result.pd) for result in results], columns=["pd_text", "pd"])


def _refit_cues(model: DefaultModel, rows: pd.DataFrame) -> TextModel:
    """Each cue moves by what it tells of failure beyond the whole model. It keeps its sign, and the mean rank stays."""
    text = model.text
    emphasis = np.array([reading.emphasis(reading.cue_counts) for reading in rows["reading"]])
    signs = np.sign(text.cue_weights)
    sizes = np.abs(text.cue_weights)
    level = logit(_scores(model, rows)["pd"])
    failed = rows["failed"].to_numpy(float)
    centred = emphasis - emphasis.mean(axis=0)
    estimate = shrunk_logit(
        np.column_stack([_LOG_ODDS_A_LETTER * centred * signs, level - level.mean(), np.ones(len(rows))]),
        failed,
        rows["weight"].to_numpy(),
        centre=np.r_[np.zeros(len(sizes)), 1, logit(failed.mean())],
        precision=np.r_[np.maximum(_CUE_SPREAD * sizes, _LEAST_CUE_SPREAD) ** -2, _WEAK_PRIOR, _WEAK_PRIOR],
        lowest=np.r_[-sizes, -np.inf, -np.inf],
    )
    change = (signs * estimate[: len(sizes)]).round(4)
    baseline = round(text.baseline - float(emphasis.mean(axis=0) @ change), 4)
    return replace(text, cue_weights=(text.cue_weights + change).round(4), baseline=baseline)


def _industries(rows: pd.DataFrame) -> "pd.Series[str]":
    industries = pd.Series(None, index=rows.index, dtype=object)
    if "sic" in rows:
        for industry, codes in _INDUSTRIES.items():
            industries[rows["sic"].astype(float).between(*codes)] = industry
    return industries


def main(arguments: Sequence[str] | None = None) -> None:
    parser = argparse.ArgumentParser(prog="python -m recipes.refit", description="Refit the text's weights on a panel.")
    parser.add_argument("panel", type=Path, help="a table that `textrisk panel` wrote")
    parser.add_argument("--out", type=Path, required=True, help="the model file to write")
    parser.add_argument("--start", type=Path, help="the model to start from; by default, the shipped one")
    options = parser.parse_args(arguments)
    try:
        start = load_model(options.start) if options.start else shipped_model(2)
        rows = read_panel(read_table(options.panel), start)
        refitted = with_version(refit_text(start, rows), "refit")
        print(f"{len(rows):,} filings of {rows['cik'].nunique():,} firms, with {rows['failed'].sum():,} failures.")
        print(*comparison(start, rows), sep="\n")
        save_model(refitted, options.out)
    except (TextriskError, OSError) as error:
        sys.exit(str(error))
    print(f"Wrote model {refitted.version} to {options.out}")


if __name__ == "__main__":
    main()
