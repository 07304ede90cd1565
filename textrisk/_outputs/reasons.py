"""The reasons for a PD as the lines of one table, which leads from a typical firm's PD to the borrower's."""

import math
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from textrisk._outputs.formats import pd_percent
from textrisk_models import Assessment, Reason
from textrisk_models.arrays import expit
from textrisk_models.pd_model.assessment import largest_first

REASON_FIELDS: dict[str, type] = {
    "source": str,
    "reason": str,
    "direction": str,
    "detail": str,
    "log_odds": float,
    "pd_before": float,
    "pd_after": float,
    "quote": str,
}
"""The columns of every table of reasons."""

_SOURCE_OF_PART = {"debt_service": "accounts", "overlap": "other"}
_FEWEST_REASONS = 3
_USUAL_REASONS = 5
_MAX_REASONS = 9
_SMALLEST_REASON = 0.1  # In log-odds: a tenth of the PD, or a fifth of a notch.
_NAMED_IN_THE_REST = 4
_IN_DEFAULT = "The company is in bankruptcy or receivership, so its PD is 100%."


class PdReason(NamedTuple):
    """One step from a typical firm's PD to the borrower's.

    Attributes:
        source: `accounts`, `market`, `wording`, `facts`, `missing`, `other`, `policy` or `default`.
        label: The reason's name, such as `Debt service`.
        text: The reason in a sentence or two, for a memo.
        quote: The company's own sentence, for a fact. Otherwise it is empty.
        log_odds: What the reason adds to the log-odds of default. Positive is riskier. NaN for a default.
        pd_before: The PD before this step, as a fraction. For the first step, that of a typical firm.
        pd_after: The PD after this step. For the last step, the borrower's.
    """

    source: str
    label: str
    text: str
    quote: str
    log_odds: float
    pd_before: float
    pd_after: float


def pd_reasons(assessment: Assessment, insolvency: str | None = None) -> tuple[PdReason, ...]:
    """The few reasons that matter, largest first, then the rest as one, and last any floor or default."""
    floors = [reason for reason in assessment.all_reasons if reason.part == "policy"]
    main = _main_reasons(_net_of_overlap(assessment.all_reasons))
    steps = steps_from(assessment.baseline, [*main, *floors])
    if not assessment.in_default:
        return steps
    return (
        *steps,
        PdReason("default", "In default", _IN_DEFAULT, insolvency or "", math.nan, assessment.estimate, 1.0),
    )


def _main_reasons(reasons: Sequence[Reason]) -> list[Reason]:
    """The largest reasons, and one for the rest. More are shown while the rest outweighs the second largest."""
    material = [reason for reason in reasons[:_USUAL_REASONS] if abs(reason.log_odds) >= _SMALLEST_REASON]
    count = max(len(material), _FEWEST_REASONS)
    while count < min(len(reasons), _MAX_REASONS) and abs(_total(reasons[count:])) > abs(reasons[1].log_odds):
        count += 1
    rest = reasons[count:]
    if len(rest) <= 1:
        return list(reasons)
    labels = [reason.label[0].lower() + reason.label[1:] for reason in rest[:_NAMED_IN_THE_REST]]
    opening = "Smaller effects" if len(rest) == len(labels) else f"{len(rest)} smaller effects, led by"
    return [*reasons[:count], Reason("other", "Everything else", _total(rest), f"{opening}: {'; '.join(labels)}.")]


def _total(reasons: Iterable[Reason]) -> float:
    return math.fsum(reason.log_odds for reason in reasons)


def _net_of_overlap(reasons: Sequence[Reason]) -> tuple[Reason, ...]:
    """The reasons of the estimate. What the model takes off a very high sum is shared among those that raised it."""
    own = [reason for reason in reasons if reason.part not in ("overlap", "policy")]
    overlap = _total(reason for reason in reasons if reason.part == "overlap")
    raised = _total(reason for reason in own if reason.log_odds > 0)
    if not 0 < -overlap < raised:
        return tuple(reason for reason in reasons if reason.part != "policy")
    share_kept = 1 + overlap / raised
    net = [reason._replace(log_odds=min(reason.log_odds, share_kept * reason.log_odds)) for reason in own]
    return largest_first(net)


def steps_from(baseline: float, reasons: Iterable[Reason]) -> tuple[PdReason, ...]:
    """`baseline` is in log-odds."""
    steps = []
    before = baseline
    for reason in reasons:
        after = before + reason.log_odds
        source = _SOURCE_OF_PART.get(reason.part, reason.part)
        pds = float(expit(before)), float(expit(after))
        steps.append(PdReason(source, reason.label, reason.text, reason.quote, reason.log_odds, *pds))
        before = after
    return tuple(steps)


def reason_row(reason: PdReason) -> dict[str, Any]:
    """A reason under the names of `REASON_FIELDS`."""
    return {
        "source": reason.source,
        "reason": reason.label,
        "direction": direction(reason.log_odds),
        "detail": reason.text,
        "log_odds": reason.log_odds,
        "pd_before": reason.pd_before,
        "pd_after": reason.pd_after,
        "quote": reason.quote or None,
    }


def reasons_paragraph(reasons: Sequence[PdReason]) -> str:
    """The reasons as running text, each with the PD that it leads to."""
    sentences = []
    if reasons and not math.isnan(reasons[0].pd_before):
        sentences.append(f"A typical firm starts at {pd_percent(reasons[0].pd_before)}.")
    for reason in reasons:
        move = "up" if direction(reason.log_odds) == "riskier" else "down"
        sentences.append(f"{reason.label} ({move} to {pd_percent(reason.pd_after)}): {explanation(reason)}".strip())
        if reason.quote:
            sentences.append(f"“{reason.quote}”")
    return " ".join(sentences)


def explanation(reason: PdReason) -> str:
    """What the reason's text adds to its label, for a place that shows both."""
    text = reason.text.replace(f"{reason.label}, which the company expects.", "The company expects this.")
    return text.removeprefix(f"{reason.label}.").strip()


def direction(log_odds: float) -> str:
    """A default has no log-odds, and is riskier."""
    return "safer" if log_odds <= 0 else "riskier"


def odds_text(log_odds: float) -> str:
    """An effect as a multiple of the odds of default.

    >>> odds_text(0.7), odds_text(-0.05)
    ('×2.0', '÷1.05')
    """
    if math.isnan(log_odds):
        return ""
    factor = math.exp(abs(log_odds))
    sign = "×" if log_odds >= 0 else "÷"
    decimals = 1 if factor >= 1.095 else 2
    return f"{sign}{factor:.{decimals}f}"
