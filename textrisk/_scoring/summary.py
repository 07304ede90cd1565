"""A score put into words, shared by the terminal and the report page."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from edgar_ingest.forms import is_current_report
from edgar_ingest.identity import Identity
from textrisk._outputs.formats import pd_percent
from textrisk._outputs.reasons import PdReason, explanation, odds_text
from textrisk._scoring.details import ScoreDetails
from textrisk._scoring.peer_lines import Peers, peers_of
from textrisk._scoring.warnings import age_today
from textrisk._text.facts.wording import FactGroups, grouped
from textrisk._text.reasons import TextReason
from textrisk_models import RATINGS
from textrisk_models.ratings.notches import DEFAULT_GRADE

_Z_TITLES = {"z_score": "Z", "z_prime": "Z′", "z_double_prime": "Z″"}
_MAX_Z_SHOWN = 100


@dataclass(frozen=True)
class Step:
    """What one part of the evidence says alone, such as the accounts."""

    title: str
    value: str
    note: str


@dataclass(frozen=True)
class ReasonLine:
    """A line of the table "What moves the PD"."""

    label: str
    text: str
    quote: str
    log_odds: float
    """NaN for a default."""
    odds: str
    pd_after: str


@dataclass(frozen=True)
class Driver:
    """One input's effect on the PD of the accounts alone, or on that of the user's own model."""

    label: str
    value: str
    typical: str
    log_odds: float
    reason: str

    @property
    def odds(self) -> str:
        """The effect as a multiple of the odds of default."""
        return odds_text(self.log_odds)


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
    grade: str | None
    grade_range: str
    """Where the agencies' ratings would lie, in a sentence. It may be empty."""
    curve: tuple[tuple[int, str], ...]
    """Each year, with the probability of default within it. It is empty in default."""
    starting_pd: str
    """The PD from which the reasons lead."""
    reasons: tuple[ReasonLine, ...]
    """Empty for the user's own model, whose reasons are its `drivers`."""
    peers: Peers


def summarise(score: ScoreDetails) -> Summary:
    identity = score.filing.identity
    reasons = () if score.custom else score.reasons
    age = [] if score.as_of else age_today(identity.form, identity.period_end, score.warnings)
    has_curve = score.grade not in (None, DEFAULT_GRADE)
    return Summary(
        company=identity.company or score.name or "Unnamed company",
        details=_filing_details(identity),
        pd=pd_percent(score.pd) if score.rating else None,
        rating=score.rating,
        standing=_standing(score),
        steps=tuple(_custom_steps(score) if score.custom else _shipped_steps(score)),
        drivers=tuple(_drivers(score)),
        text_reasons=score.text_reasons,
        facts=grouped(score.text.findings),
        altman=tuple(_altman_scores(score)),
        warnings=(*age, *score.warnings),
        horizon="by your model" if score.custom else "within a year",
        typical_firm="a typical firm of the training data" if score.custom else "a typical listed firm",
        grade=score.grade,
        grade_range=_grade_range(score),
        curve=tuple((year, pd_percent(pd)) for year, pd in score.pd_curve.items()) if has_curve else (),
        starting_pd=pd_percent(reasons[0].pd_before) if reasons and reasons[0].pd_before > 0 else "",
        reasons=tuple(map(reason_line, reasons)),
        peers=peers_of(score),
    )


def reason_line(reason: PdReason) -> ReasonLine:
    odds = odds_text(reason.log_odds)
    return ReasonLine(
        reason.label, explanation(reason), reason.quote, reason.log_odds, odds, pd_percent(reason.pd_after)
    )


def scale_for(rating: object) -> tuple[str, ...]:
    """The letters of the scale that a page draws. D is among them only for a company in default."""
    return (*RATINGS, DEFAULT_GRADE) if rating == DEFAULT_GRADE else tuple(RATINGS)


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


def _grade_range(score: ScoreDetails) -> str:
    if not score.grade_range or score.grade == DEFAULT_GRADE:
        return ""
    best, worst = score.grade_range
    span = f"of {best}" if best == worst else f"from {best} to {worst}"
    return f"Four in five such firms would have an agency rating {span}"


def _standing(score: ScoreDetails) -> str:
    if score.grade is None:
        return ""
    if score.grade == DEFAULT_GRADE:
        return "In default: the company says that it is in bankruptcy or receivership"
    percentile = score.percentile
    if percentile < 0.5:
        return f"Safer than {min(1 - percentile, 0.99):.0%} of US listed firms"
    return f"Riskier than {min(percentile, 0.99):.0%} of US listed firms"


def _shipped_steps(score: ScoreDetails) -> Iterator[Step]:
    if not math.isnan(score.pd_accounting):
        note = "the chance of bankruptcy, before debt service"
        if score.accounts.is_float_scored:
            note += ", with the public float as market value"
        yield Step("The accounts alone", pd_percent(score.pd_accounting), note)
    if not math.isnan(score.pd_text):
        note = "the wording and the facts" if score.assessment.facts else "the wording of the MD&A"
        yield Step("The text alone", pd_percent(score.pd_text), note)
    if not math.isnan(score.distance_to_default):
        note = f"standard deviations, from the prices to {score.market.last_day}"
        yield Step("Distance to default", f"{score.distance_to_default:z.1f}", note)
    if score.floor:
        yield Step("Policy floor", pd_percent(score.floor.pd), f"a rule, not an estimate: {score.floor.reason}")


def _custom_steps(score: ScoreDetails) -> Iterator[Step]:
    if score.rating:
        yield Step("Your model", pd_percent(score.pd), score.model_version)
    shipped = score.assessment
    if shipped.grade:
        yield Step("The shipped model", pd_percent(shipped.pd), f"gives {shipped.grade}, for comparison")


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
