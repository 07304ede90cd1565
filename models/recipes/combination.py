"""Fit the whole PD model. Whatever joins two parts is fitted on their scores for firms that they had not seen."""

import hashlib
from dataclasses import replace

import numpy as np
import pandas as pd

from recipes.accounting import FIRST_FULL_YEAR
from recipes.evidence import Evidence, borrowers, has_credible_accounts
from recipes.fact_priors import PRIOR_FACTS
from recipes.fact_weights import fact_shares, fit_facts, weights_of
from recipes.long_run import FARTHEST, fit_long_run, rank_of, standings
from recipes.market import fit_market, usual_value_effect, value_effects
from recipes.samples import firm_folds, firm_weights
from recipes.text import assess_out_of_fold, fit_text
from textrisk_models import FLOORS, RATINGS, AccountingModel, DefaultModel, MasterScale
from textrisk_models.accounting.long_run import Curve, LongRunModel
from textrisk_models.arrays import Vector, logit
from textrisk_models.pd_model.storage import to_json
from textrisk_models.pd_model.weights import Ceiling, Weights, WordingWeights
from textrisk_models.text.facts import FactModel

GENERATION = 2

# The bound on harm is kept near one notch, because a missing MD&A must cost more.
_WORDING = WordingWeights(weight=0.5, most_relief=1.2, most_harm=0.55, missing=0.75, weakest_reference=-3.0)
_CEILING = Ceiling(starts_at=0.2, highest_pd=0.7)
# A weight now stands for a covenant breach, and for all of a going-concern doubt but that such a firm is B at best.
_FLOORS = {name: floor.pd for name, floor in FLOORS.items()} | {"going_concern": 0.05, "covenant_breach": 0.0}

_INNER_FOLDS = 5
_WEAK_FIRMS_FOUND = 0.7
"""The boundary between BB and B is set so that this share of the filings rated B or worse falls below it."""
_SOUND_FIRMS_MISJUDGED = 0.135
"""The boundary of investment grade is set so that this share of the filings rated so falls below it."""
_SLOPE_IN_INVESTMENT_GRADE = 1.2
_PETITIONS_TO_DEFAULTS = 0.5
_SLOPES = (0.3, 2.5)
_CALIBRATION_ROUNDS = 12
SMALLEST_ASSETS_WITH_A_PETITION = 10e6
_WEAK_RANK = RATINGS.index("B")


def fit_model(evidence: Evidence, accounting: AccountingModel, scale: MasterScale) -> DefaultModel:
    """Everything but the scorecards, which are slow to fit and so are passed in."""
    rated = evidence.rated[has_credible_accounts(evidence.rated)]
    listed_years = evidence.panel[evidence.panel["fiscal_year"] >= FIRST_FULL_YEAR]
    unseen = _scored_out_of_fold(evidence, accounting, scale)
    uncalibrated = fit_long_run(rated, accounting, scale)
    usual_value = usual_value_effect(evidence.anchors, accounting)
    # A weak firm's market value is no help to it, and falls short of a rated firm's by that much.
    start_of_ccc = _start_of_ccc(uncalibrated, listed_years, accounting, scale) - usual_value
    calibration = _fit_calibration(unseen, start_of_ccc, scale)
    long_run = replace(uncalibrated, calibration=calibration)

    listed_accounts = accounts_log_odds(evidence.listed, accounting, long_run, usual_value)

    weights = Weights(
        long_run=long_run,
        market=fit_market(evidence.listed, listed_accounts, usual_value),
        wording=_WORDING,
        facts=PRIOR_FACTS,
        ceiling=_CEILING,
        missing_accounts=_WORDING.missing,
        floors=_FLOORS,
        errors=_error_deciles(unseen, calibration, scale),
    )
    listed_log_odds = _CEILING.applied_to(accounts_log_odds(listed_years, accounting, long_run, usual_value))
    model = DefaultModel(
        version="",
        accounting=accounting,
        text=fit_text(evidence.rated, evidence.reader, scale),
        combination=weights,
        scale=scale,
        listed_log_odds=np.nanquantile(listed_log_odds, np.linspace(0, 1, 201)).round(4),
    )
    return replace(model, combination=replace(weights, facts=fitted_facts(model, evidence.failures)))


def with_version(model: DefaultModel, label: str = "") -> DefaultModel:
    """The version follows the parameters, so two scores with one version came from the same numbers."""
    digest = hashlib.sha256(to_json(replace(model, version="")).encode()).hexdigest()[:8]
    return replace(model, version="-".join(filter(None, (str(GENERATION), label, digest))))


def accounts_log_odds(
    table: pd.DataFrame, accounting: AccountingModel, long_run: LongRunModel, usual_value: float
) -> Vector:
    """The part of the PD that the accounts and the market value give, for a whole table of industrial firms."""
    market = np.nan_to_num(value_effects(table, accounting) - usual_value)
    return np.asarray(long_run.log_odds(standings(table, accounting)) + market)


def log_odds_without_facts(model: DefaultModel, filings: pd.DataFrame) -> Vector:
    return logit([model.assess(replace(borrower, facts=())).estimate for borrower in borrowers(filings)])


def fitted_facts(model: DefaultModel, failures: pd.DataFrame) -> FactModel:
    """The smallest firms are left out, because they fail without a petition and so pass for survivors."""
    filings = failures[~(failures["total_assets"] < SMALLEST_ASSETS_WITH_A_PETITION)]
    filings = filings.assign(
        log_odds=log_odds_without_facts(model, filings),
        failed=filings["failed_24m"],
        stratum=filings["source"],
        weight=firm_weights(filings, "firm_group"),
    )
    return fit_facts(PRIOR_FACTS, filings.dropna(subset="log_odds"))


def _scored_out_of_fold(evidence: Evidence, accounting: AccountingModel, scale: MasterScale) -> pd.DataFrame:
    """The rated filings with the `score` of their accounts, and the log-odds of their wording and of their facts."""
    rated = assess_out_of_fold(evidence.rated, evidence.reader, scale, _INNER_FOLDS)
    rated = rated[has_credible_accounts(rated) & rated["pd_text"].notna()].assign(score=np.nan)
    for fold in firm_folds(rated["ticker"], _INNER_FOLDS):
        model = fit_long_run(rated[~fold], accounting, scale)
        rated.loc[fold, "score"] = model.score(standings(rated[fold], accounting))
    shares = fact_shares(PRIOR_FACTS, rated["facts"].tolist(), rated["total_assets"].to_numpy(float))
    return rated.assign(
        bankruptcy=standings(rated, accounting).bankruptcy_log_odds,
        wording=logit([found.resembled_pd for found in rated["assessment"]]),
        familiarity=[found.familiarity for found in rated["assessment"]],
        facts_effect=shares @ weights_of(PRIOR_FACTS),
    ).dropna(subset="score")


def _log_odds(unseen: pd.DataFrame, calibration: Curve) -> Vector:
    accounts = calibration.at(unseen["score"])
    reading = calibration.at(unseen["wording"])
    wording = _WORDING.effect(reading, accounts, unseen["bankruptcy"], unseen["total_assets"])
    familiarity = unseen["familiarity"].to_numpy()
    text = familiarity * wording + (1 - familiarity) * _WORDING.most_harm + unseen["facts_effect"].to_numpy()
    return np.asarray(accounts + text)


def _start_of_ccc(
    model: LongRunModel, listed_years: pd.DataFrame, accounting: AccountingModel, scale: MasterScale
) -> float:
    """The usual score of the listed firms whose chance of a petition is half the lowest PD of a CCC firm.

    Few rated filings are CCC, so this end of the scale is tied to bankruptcies, which are about half of all defaults.
    """
    standing = standings(listed_years, accounting)
    wanted = logit(_PETITIONS_TO_DEFAULTS * scale.grades[-1].lower)
    is_near = np.abs(standing.bankruptcy_log_odds - wanted) < 0.25
    return float(np.median(model.score(standing)[is_near]))


def _fit_calibration(unseen: pd.DataFrame, start_of_ccc: float, scale: MasterScale) -> Curve:
    """Place the boundaries of investment grade and of B, each by the share of errors that is borne there.

    A fitted score is narrower than the truth, and left so it would call most weak firms BB.
    """
    ranks = unseen["rank"].to_numpy()
    boundaries = logit(scale.pd_at(_WEAK_RANK + np.array([-1.5, -0.5, 0.5])))
    calibration = _through(np.r_[boundaries[:-1], start_of_ccc], boundaries)
    for _ in range(_CALIBRATION_ROUNDS):
        log_odds = _log_odds(unseen, calibration)
        start_of_bb = np.quantile(log_odds[ranks <= RATINGS.index("BBB")], 1 - _SOUND_FIRMS_MISJUDGED)
        start_of_b = np.quantile(log_odds[ranks >= _WEAK_RANK], 1 - _WEAK_FIRMS_FOUND)
        halfway = (np.array([start_of_bb, start_of_b]) + boundaries[:-1]) / 2  # A whole step can overshoot.
        scores = np.interp(halfway, calibration.heights, calibration.knots)
        calibration = _through(np.r_[scores, start_of_ccc], boundaries)
    return calibration


def _through(scores: Vector, log_odds: Vector) -> Curve:
    """A rising curve through the first of these points, and through the others as far as its slope may vary."""
    least_slope, most_slope = _SLOPES
    rises = np.diff(log_odds)
    runs = np.clip(np.diff(scores), rises / most_slope, rises / least_slope)
    knots = scores[0] + np.r_[0, np.cumsum(runs)]
    lowest = log_odds[0] - _SLOPE_IN_INVESTMENT_GRADE * FARTHEST
    return Curve(
        np.r_[knots[0] - FARTHEST, knots, knots[-1] + FARTHEST].round(3).tolist(),
        np.r_[lowest, log_odds, log_odds[-1] + FARTHEST].round(3).tolist(),
    )


def _error_deciles(unseen: pd.DataFrame, calibration: Curve, scale: MasterScale) -> dict[str, tuple[float, float]]:
    """Against each agency's own rating, with its notch where that is known."""
    text_and_facts = logit(unseen["pd_text"]) + unseen["facts_effect"].to_numpy()
    estimates = {
        "both": _log_odds(unseen, calibration),
        "accounts": calibration.at(unseen["score"]) + _WORDING.missing,
        "text": text_and_facts + _WORDING.missing,
    }
    deciles = {}
    for parts, log_odds in estimates.items():
        errors = unseen["notched_rank"].to_numpy() - rank_of(_CEILING.applied_to(log_odds), scale)
        low, high = np.quantile(errors, [0.1, 0.9]).round(3).tolist()
        deciles[parts] = low, high
    return deciles
