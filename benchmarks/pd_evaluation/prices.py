"""What prices add, on the listed firms of 2018 and their petitions of the next three years."""

from collections.abc import Iterator
from dataclasses import replace

import pandas as pd

from benchmarks.pd_evaluation.scores import scored, weights_of
from benchmarks.pd_evaluation.statistics import auc, interval
from benchmarks.table import Row
from recipes.accounting import fit_accounting, pattern_without
from recipes.combination import accounts_log_odds
from recipes.evidence import Evidence
from recipes.market import fit_market
from recipes.samples import firm_folds, without_firms_of
from recipes.split import held_back_tickers
from textrisk_models import DefaultModel


def price_rows(evidence: Evidence, model: DefaultModel) -> Iterator[Row]:
    listed = evidence.listed
    yield "Listed firms of 2018 with prices, petitions", "", f"{len(listed):,}, {listed['failed'].sum()}"
    found = _out_of_fold(listed, model)
    without_prices = scored(listed.drop(columns="distance_to_default"), model)
    yield "Listed firms: AUC of pd_accounting", "", _auc(found, found["pd_accounting"])
    yield "Listed firms: AUC of pd without prices", "", _auc(without_prices, without_prices["pd"])
    yield "Listed firms: AUC of the distance to default alone", "", _auc(found, -found["distance_to_default"])
    yield "Listed firms: AUC of pd with prices, cross-validated", "0.94", _auc(found, found["pd"])

    held = scored(listed[held_back_tickers(listed["ticker"])], model)
    yield f"The same on the held-back firms, with {held['failed'].sum()} petitions", "", _auc(held, held["pd"])

    others = without_firms_of(evidence.panel, listed)
    patterns = pattern_without(()), pattern_without(("market_value",))
    strangers = replace(model, accounting=fit_accounting(others, evidence.anchors, model.scale, patterns))
    found = _out_of_fold(listed, strangers)
    removed = evidence.panel["firm"].nunique() - others["firm"].nunique()
    yield f"The same with the {removed:,} firms that were traced taken out of the panel", "", _auc(found, found["pd"])


def _out_of_fold(listed: pd.DataFrame, model: DefaultModel) -> pd.DataFrame:
    weights = weights_of(model)
    usual_value = weights.market.usual_value_effect
    accounts = accounts_log_odds(listed, model.accounting, weights.long_run, usual_value)
    folds = []
    for fold in firm_folds(listed["ticker"]):
        market = fit_market(listed[~fold], accounts[~fold], usual_value)
        folds.append(scored(listed[fold], replace(model, combination=replace(weights, market=market))))
    return pd.concat(folds)


def _auc(firms: pd.DataFrame, scores: "pd.Series[float]") -> str:
    return interval(auc, firms["ticker"], firms["failed"], scores)
