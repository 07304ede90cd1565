"""Agreement with the agencies, and steadiness from one report to the next."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import pandas as pd
from scipy.stats import spearmanr

from benchmarks.pd_evaluation.scores import scored
from benchmarks.pd_evaluation.statistics import auc, interval
from benchmarks.table import Row
from recipes.combination import fit_model
from recipes.evidence import Evidence
from recipes.long_run import rank_of
from recipes.samples import firm_folds, unchanged_pairs
from recipes.split import notched_ratings
from textrisk_models import RATINGS, DefaultModel, MasterScale
from textrisk_models.arrays import Vector, logit

_BBB, _B = RATINGS.index("BBB"), RATINGS.index("B")
_SAME_TIME = pd.Timedelta(days=180)


def scored_out_of_fold(evidence: Evidence, model: DefaultModel) -> pd.DataFrame:
    """Every rated filing, by the recipe refitted without its firm. The scorecards are those of `model`."""
    folds = []
    for fold in firm_folds(evidence.rated["ticker"], 5):
        refitted = fit_model(replace(evidence, rated=evidence.rated[~fold]), model.accounting, model.scale)
        folds.append(scored(evidence.rated[fold], refitted))
    return pd.concat(folds)


def agreement_rows(filings: pd.DataFrame, sample: str, scale: MasterScale, part: str = "pd") -> Iterator[Row]:
    filings = filings.dropna(subset=part)
    firms = filings["ticker"]
    theirs = filings["rank"].to_numpy()
    ours = _letters(filings[part], scale)
    is_weak = theirs >= _B
    is_sound = theirs <= _BBB
    earlier, later = unchanged_pairs(filings)
    name = f"{part}, {sample}"

    yield f"{name}: filings, firms", "", f"{len(filings):,}, {firms.nunique()}"
    yield f"{name}: same letter", "56%", _share(firms, ours == theirs)
    yield f"{name}: within one letter", "95%", _share(firms, np.abs(ours - theirs) <= 1)
    yield f"{name}: rank correlation", "0.84", interval(_correlation, firms, filings[part], theirs)
    yield f"{name}: B or worse, of the {is_weak.sum()} rated so", "70%", _share(firms[is_weak], ours[is_weak] >= _B)
    yield f"{name}: speculative, of investment grade", "15%", _share(firms[is_sound], ours[is_sound] > _BBB)
    changes = _share(firms.iloc[later], ours[earlier] != ours[later])
    yield f"{name}: our letter changes, of {len(later)} pairs where theirs did not", "15%", changes


def part_rows(filings: pd.DataFrame, sample: str, scale: MasterScale) -> Iterator[Row]:
    firms = filings["ticker"]
    for part in ("pd_accounting", "pd_without_text", "pd_wording", "pd_text", "pd"):
        separation = interval(auc, firms, filings["speculative"], filings[part])
        correlation = interval(_correlation, firms, filings[part], filings["rank"])
        yield f"{part}, {sample}: AUC for speculative grade; rank correlation", "", f"{separation}; {correlation}"
    rated = filings.dropna(subset="pd")
    best, worst = (rank_of(logit(rated[end]), scale) for end in ("best_pd", "worst_pd"))
    is_inside = (best <= rated["notched_rank"]) & (rated["notched_rank"] <= worst)
    result = f"{_share(rated['ticker'], is_inside)}; {3 * np.median(worst - best):.1f} notches wide"
    yield f"The agency's grade lies in our range, {sample}", "80%", result


def agencies_with_each_other() -> Row:
    """How far a model can hope to agree with whichever agency rated a filing."""
    ratings = notched_ratings()
    ratings = ratings.assign(letter=ratings["grade"].str.rstrip("+-"))
    pairs = ratings.merge(ratings, on="ticker")
    is_rival = pairs["agency_x"] < pairs["agency_y"]
    pairs = pairs[is_rival & ((pairs["rating_date_x"] - pairs["rating_date_y"]).abs() <= _SAME_TIME)]
    result = _share(pairs["ticker"], (pairs["letter_x"] == pairs["letter_y"]).to_numpy())
    return "Two agencies give a firm the same letter within six months", "", result


def _letters(pds: "pd.Series[float]", scale: MasterScale) -> Vector:
    return np.array([RATINGS.index(rating) for rating in scale.ratings(pds)], dtype=float)


def _share(firms: "pd.Series[str]", holds: np.ndarray) -> str:
    return interval(np.mean, firms, holds, style=".1%")


def _correlation(pds: Vector, ranks: Vector) -> float:
    return float(spearmanr(pds, ranks).statistic)
