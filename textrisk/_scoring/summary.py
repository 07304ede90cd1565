"""A score put into words, shared by the terminal and the report page."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from edgar_ingest.forms import is_current_report
from edgar_ingest.identity import Identity
from textrisk._outputs.formats import pd_percent
from textrisk._scoring.details import ScoreDetails
from textrisk._text.facts.wording import FactGroups, grouped
from textrisk._text.reasons import TextReason
from textrisk_models import rating

_Z_TITLES = {"z_score": "Z", "z_prime": "Z′", "z_double_prime": "Z″"}
_MIN_TEXT_SHIFT = 0.02  # In log-odds. A smaller shift is described as none.
_MAX_Z_SHOWN = 100


@dataclass(frozen=True)
class Step:
    """One step on the way to the PD, such as the accounts or a policy floor."""

    title: str
    value: str
    note: str


@dataclass(frozen=True)
class Driver:
    """One input's effect on the PD, as a line of the table "What moves the PD"."""

    label: str
    value: str
    typical: str
    log_odds: float
    reason: str

    @property
    def odds(self) -> str:
        """The effect as a multiple of the odds of default."""
        factor = math.exp(abs(self.log_odds))
        sign = "×" if self.log_odds >= 0 else "÷"
        decimals = 1 if factor >= 1.095 else 2
        return f"{sign}{factor:.{decimals}f}"


@dataclass(frozen=True)
class Summary:
    """Everything is plain data, so that a summary can leave a worker process."""

    company: str
    details: str
    """The form, the period and the CIK."""
    pd: str | None
    rating: str | None
    standing: str
    """The percentile, in a sentence."""
    steps: tuple[Step, ...]
    drivers: tuple[Driver, ...]
    text_reasons: tuple[TextReason, ...]
    facts: FactGroups
    altman: tuple[tuple[str, str, str], ...]
    """Each score's title, value and zone."""
    warnings: tuple[str, ...]
    horizon: str
    """The words that follow "probability of default"."""
    typical_firm: str
    """The firm that the drivers are measured against."""


def summarise(score: ScoreDetails) -> Summary:
    identity = score.filing.identity
    return Summary(
        company=identity.company or score.name or "Unnamed company",
        details=_filing_details(identity),
        pd=pd_percent(score.pd) if score.rating else None,
        rating=score.rating,
        standing=_standing(score.percentile) if score.rating else "",
        steps=tuple(_custom_steps(score) if score.custom else _shipped_steps(score)),
        drivers=tuple(_drivers(score)),
        text_reasons=score.text_reasons,
        facts=grouped(score.text.findings),
        altman=tuple(_altman_scores(score)),
        warnings=score.warnings,
        horizon="by your model" if score.custom else "within a year",
        typical_firm="a typical firm of the training data" if score.custom else "a typical listed firm",
    )


def altman_value(z: float) -> str:
    """An Altman score in words. A shell with next to no assets has one in the thousands, whose size means nothing."""
    if abs(z) <= _MAX_Z_SHOWN:
        return f"{z:.2f}"
    return f"above {_MAX_Z_SHOWN}" if z > 0 else f"below -{_MAX_Z_SHOWN}"


def _filing_details(identity: Identity) -> str:
    parts = []
    if identity.form:
        parts.append(identity.form)
    if identity.period_end:
        label = "dated" if is_current_report(identity.form) else "period ended"
        parts.append(f"{label} {identity.period_end.day} {identity.period_end:%B %Y}")
    elif identity.fiscal_year:
        parts.append(f"fiscal {identity.fiscal_year}")
    if identity.cik:
        parts.append(f"CIK {identity.cik}")
    return " · ".join(parts)


def _standing(percentile: float) -> str:
    if percentile < 0.5:
        return f"Safer than {min(1 - percentile, 0.99):.0%} of US listed firms"
    return f"Riskier than {min(percentile, 0.99):.0%} of US listed firms"


def _shipped_steps(score: ScoreDetails) -> Iterator[Step]:
    if not math.isnan(score.pd_accounting):
        yield Step("The accounts", pd_percent(score.pd_accounting), "")


def _custom_steps(score: ScoreDetails) -> Iterator[Step]:
    if score.rating:
        yield Step("Your model", pd_percent(score.pd), score.model_version)
    shipped_pd = score.assessment.pd
    if shipped_rating := rating(shipped_pd):
        yield Step("The shipped model", pd_percent(shipped_pd), f"gives {shipped_rating}, for comparison")


def _drivers(score: ScoreDetails) -> list[Driver]:
    """The largest effect comes first."""
    if score.custom:
        return [
            Driver(effect.label, value_text, typical_text, effect.log_odds, effect.reason)
            for effect, value_text, typical_text in score.custom.reasons
        ]
    drivers = [
        Driver(effect.label, effect.value_text, effect.typical_text, effect.log_odds, effect.reason)
        for effect in score.accounting_reasons
    ]
    return sorted(drivers, key=lambda driver: -abs(driver.log_odds))


def _altman_scores(score: ScoreDetails) -> Iterator[tuple[str, str, str]]:
    for column, (value, zone) in score.altman_scores.items():
        if zone:
            yield _Z_TITLES[column], altman_value(value), zone
