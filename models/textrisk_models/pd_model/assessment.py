"""One borrower's PD, with the parts and the reasons that add up to it."""

import math
from dataclasses import dataclass
from typing import NamedTuple

from textrisk_models.pd_model.policy import Floor
from textrisk_models.ratings.notches import letter_of
from textrisk_models.ratings.shipped import notched_scale
from textrisk_models.text.facts import FactEffect
from textrisk_models.text.shadow_rating import TextAssessment

PARTS = ("baseline", "accounts", "debt_service", "market", "wording", "facts", "missing", "overlap", "policy")

_MAX_REASONS = 6
_SMALLEST_REASON = 0.1  # In log-odds: a tenth of the PD, or a fifth of a notch.


class Reason(NamedTuple):
    """One thing that moves the PD."""

    part: str
    """One of `PARTS`, or `other` for the remainder."""
    label: str
    log_odds: float
    """Positive is riskier. Adding 0.69 doubles the odds."""
    text: str
    """The reason as a sentence or two, fit for a memo."""
    quote: str = ""
    """The company's own sentence, for a fact."""


@dataclass(frozen=True, eq=False)
class Assessment:
    """A number that could not be found is NaN, and a label is None."""

    pd: float
    """The one-year probability of default. It is 1 in default."""
    estimate: float
    """The PD before any floor, and as if the company were not in default."""
    pd_accounting: float
    pd_text: float
    """The PD from the wording and the facts alone."""
    pd_without_text: float
    """The PD from the accounts and the market, with the floors that they set off, and no charge for missing text."""
    baseline: float
    """The log-odds of a typical listed firm, from which the reasons start."""
    all_reasons: tuple[Reason, ...]
    """Largest first. With `baseline` they add up to the log-odds of `pd`, or in default to those of `estimate`."""
    basis: tuple[str, ...]
    """Which of `accounts`, `market` and `text` were there to be used."""
    wording: TextAssessment | None
    facts: tuple[FactEffect, ...]
    """The facts that count, largest first."""
    floor: Floor | None
    """The floor that raised the PD, if one did."""
    in_default: bool
    pd_range: tuple[float, float]
    """Where the agencies' ratings of four in five such firms would lie, as PDs. NaN for the first model."""
    warnings: tuple[str, ...]

    @property
    def grade(self) -> str | None:
        """One of the 17 notches, or `D`."""
        return notched_scale().grade(self.pd)

    @property
    def rating(self) -> str | None:
        """The letter of `grade`."""
        grade = self.grade
        return letter_of(grade) if grade else None

    @property
    def grade_range(self) -> tuple[str | None, str | None]:
        """The best and the worst grade of `pd_range`."""
        best, worst = self.pd_range
        return notched_scale().grade(best), notched_scale().grade(worst)

    @property
    def parts(self) -> dict[str, float]:
        """The log-odds owed to each of `PARTS`. They have the same sum as `baseline` and the reasons."""
        parts = dict.fromkeys(PARTS, 0.0) | {"baseline": self.baseline}
        for reason in self.all_reasons:
            parts[reason.part] += reason.log_odds
        return parts

    @property
    def reasons(self) -> tuple[Reason, ...]:
        """The few reasons that matter, largest first, and one for all the rest, so that the sum is unchanged."""
        main = [reason for reason in self.all_reasons[:_MAX_REASONS] if abs(reason.log_odds) >= _SMALLEST_REASON]
        rest = self.all_reasons[len(main) :]
        if len(rest) <= 1:
            return self.all_reasons
        remainder = math.fsum(reason.log_odds for reason in rest)
        return (*main, Reason("other", "Everything else", remainder, f"{len(rest)} smaller effects, taken together."))


def largest_first(reasons: list[Reason]) -> tuple[Reason, ...]:
    """The reasons that have any effect."""
    return tuple(sorted((reason for reason in reasons if reason.log_odds), key=lambda reason: -abs(reason.log_odds)))
