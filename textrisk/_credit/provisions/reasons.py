"""Put the rule that decided each loan's stage into words."""

import math
from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from textrisk._credit.provisions.disclosures import REVIEW_FOR_DEFAULT
from textrisk._credit.provisions.policy import StagingPolicy
from textrisk._inputs.checked_table import Words
from textrisk_models.arrays import Codes, Mask, Vector
from textrisk_models.provisions.staging import DAYS_TO_STAGE_2, DAYS_TO_STAGE_3, StageTrigger


class StagingEvidence(NamedTuple):
    """The values of each loan that a reason may quote."""

    days_past_due: Vector
    months_clear: Vector
    quotation: Words
    """The borrower's gravest disclosure, or None."""
    rating: Words
    origination_rating: Words
    notches_down: Codes
    lifetime_pd: Vector
    expected_pd: Vector
    threshold: Vector
    age: Vector


def stage_reasons(triggers: Codes, is_valid: Mask, evidence: StagingEvidence, policy: StagingPolicy) -> Words:
    """A reason for each valid loan, and None for the others."""
    reasons = np.full(len(triggers), None)

    def decided_by(trigger: StageTrigger) -> Mask:
        return np.asarray(is_valid & (triggers == trigger))

    def explain(rows: Mask, wording: Callable[..., str], *columns: NDArray[Any]) -> None:
        values = [column[rows].tolist() for column in columns]
        reasons[rows] = list(map(wording, *values))

    # Stage 3.
    reasons[decided_by(StageTrigger.DEFAULTED)] = "In default."
    explain(decided_by(StageTrigger.LONG_OVERDUE), partial(_overdue, DAYS_TO_STAGE_3), evidence.days_past_due)
    explain(decided_by(StageTrigger.CURING_FROM_3), partial(_curing, 3, policy.cure_months), evidence.months_clear)

    # Stage 2, whatever the PD.
    explain(decided_by(StageTrigger.OVERDUE), partial(_overdue, DAYS_TO_STAGE_2), evidence.days_past_due)
    reasons[decided_by(StageTrigger.FORBORNE)] = "Forborne."
    reasons[decided_by(StageTrigger.WATCHLIST)] = "On the watchlist."
    explain(decided_by(StageTrigger.DISCLOSURE), str, evidence.quotation)
    explain(decided_by(StageTrigger.CURING_FROM_2), partial(_curing, 2, policy.cure_months), evidence.months_clear)

    # The comparison with origination, which is worded alike for stage 1 and stage 2, and the exemption from it.
    explain(decided_by(StageTrigger.LOW_RISK), _low_risk, evidence.rating)
    is_compared = decided_by(StageTrigger.INCREASE) | decided_by(StageTrigger.NO_INCREASE)
    if policy.by_notches:
        ratings = (evidence.rating, evidence.origination_rating)
        explain(is_compared, _change_in_rating, *ratings, evidence.notches_down, evidence.threshold)
    else:
        least_rise = f" and a rise of {_percent(policy.least_increase)}" if policy.least_increase else ""
        pds = (evidence.lifetime_pd, evidence.expected_pd)
        explain(is_compared, partial(_change_in_pd, least_rise), *pds, evidence.threshold, evidence.age)

    # A disclosure is quoted even where an earlier rule decided the stage.
    has_disclosure = evidence.quotation.astype(bool)
    has_earlier_trigger = triggers < StageTrigger.DISCLOSURE
    needs_quotation = is_valid & has_disclosure & has_earlier_trigger
    reasons[needs_quotation] += " " + evidence.quotation[needs_quotation]
    needs_no_review = decided_by(StageTrigger.DEFAULTED) & has_disclosure
    reasons[needs_no_review] = [reason.removesuffix(REVIEW_FOR_DEFAULT) for reason in reasons[needs_no_review]]
    return reasons


def _overdue(limit: int, days_past_due: float) -> str:
    return f"{days_past_due:g} days past due, over the limit of {limit}."


def _curing(stage: int, cure_months: float, months_clear: float) -> str:
    progress = "months_clear is not given" if math.isnan(months_clear) else f"it has been clear for {months_clear:g}"
    return f"Stays in stage {stage} for a cure period of {cure_months:g} months; {progress}."


def _low_risk(rating: str) -> str:
    return f"Exempt as low credit risk, at {rating}."


def _change_in_pd(least_rise: str, lifetime_pd: float, expected_pd: float, threshold: float, age: float) -> str:
    multiple = "against" if expected_pd == 0 else f"{lifetime_pd / expected_pd:.2f} times"
    missing_age = " Its age is not given, and is taken as 0." if math.isnan(age) else ""
    return (
        f"Lifetime PD is {_percent(lifetime_pd)}, {multiple} the {_percent(expected_pd)} expected at origination; "
        f"the threshold is {threshold:g} times{least_rise}.{missing_age}"
    )


def _change_in_rating(rating: str, origination_rating: str, notches_down: int, threshold: float) -> str:
    if notches_down == 0:
        move = f"Still {rating}"
    else:
        direction = "Down" if notches_down > 0 else "Up"
        unit = "notch" if abs(notches_down) == 1 else "notches"
        move = f"{direction} {abs(notches_down)} {unit} from {origination_rating} to {rating}"
    return f"{move} since origination; the threshold is {threshold:g} down."


def _percent(share: float) -> str:
    """Two decimals, or four under 0.1%, so that a reader can check the multiple from the two PDs."""
    if share >= 0.001 or share == 0:
        return f"{share:.2%}"
    return f"{share:.4%}"
