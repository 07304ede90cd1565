"""Move each fact's weight from its prior as far as the failures warrant, which with few failures is not far."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pandas as pd
from scipy.optimize import minimize

from textrisk_models.arrays import Vector, expit
from textrisk_models.text.facts import CreditFact, FactModel

_PRIOR_SPREAD = 0.25  # The prior's standard deviation, as a share of the weight.
_SMALLEST_SHARE = 0.1  # Of the prior weight, so that no fact loses its sign.
_WEAK_PRIOR = 0.1  # The precision of the prior on each intercept and on the slope.


def fact_shares(model: FactModel, facts: Sequence[Sequence[CreditFact]], total_assets: Vector) -> Vector:
    """For each filing and kind, the share of the kind's weight that the filing bears."""
    kinds = list(model.weights)
    shares = np.zeros((len(facts), len(kinds)))
    for row, (found, assets) in enumerate(zip(facts, total_assets, strict=True)):
        for effect in model.effects(found, assets):
            shares[row, kinds.index(effect.fact.kind)] = effect.share
    return shares


def weights_of(model: FactModel) -> Vector:
    return np.array([weight.log_odds for weight in model.weights.values()])


def fit_facts(prior: FactModel, filings: pd.DataFrame) -> FactModel:
    """The most probable weights in a logit of `failed` on the facts and on `log_odds`, the PD without them.

    Each `stratum` has its own intercept, so the sample's failure rates set no level. Rows count by their `weight`.
    """
    prior_weights = weights_of(prior)
    shares = fact_shares(prior, filings["facts"].tolist(), filings["total_assets"].to_numpy(float))
    level = filings["log_odds"].to_numpy(float)
    strata = pd.get_dummies(filings["stratum"]).to_numpy(float)
    columns = np.column_stack([shares * prior_weights, level - level.mean(), strata])
    failed = filings["failed"].to_numpy(float)
    kinds = len(prior_weights)
    usual_log_odds = np.log((failed.sum() + 1) / len(failed))
    centre = np.r_[np.ones(kinds + 1), np.full(strata.shape[1], usual_log_odds)]
    precision = np.r_[np.full(kinds, _PRIOR_SPREAD**-2), np.full(1 + strata.shape[1], _WEAK_PRIOR)]
    lowest = np.r_[np.full(kinds, _SMALLEST_SHARE), np.full(1 + strata.shape[1], -np.inf)]
    estimate = shrunk_logit(columns, failed, filings["weight"].to_numpy(float), centre, precision, lowest)
    fitted = (estimate[:kinds] * prior_weights).round(3).tolist()
    weights = zip(prior.weights.items(), fitted, strict=True)
    return FactModel({kind: replace(weight, log_odds=log_odds) for (kind, weight), log_odds in weights})


def shrunk_logit(
    columns: Vector, failed: Vector, weights: Vector, centre: Vector, precision: Vector, lowest: Vector
) -> Vector:
    """A logit's most probable coefficients under independent normal priors, each no less than its `lowest`."""

    def loss_and_gradient(estimate: Vector) -> tuple[float, Vector]:
        log_odds = columns @ estimate
        departure = estimate - centre
        loss = weights @ (np.logaddexp(0, log_odds) - failed * log_odds) + precision @ departure**2 / 2
        return float(loss), columns.T @ (weights * (expit(log_odds) - failed)) + precision * departure

    bounds = [(float(bound), np.inf) for bound in lowest]
    return np.asarray(minimize(loss_and_gradient, centre, jac=True, bounds=bounds, method="L-BFGS-B").x)
