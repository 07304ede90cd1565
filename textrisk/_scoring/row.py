"""A score as one row of a table."""

import datetime
import math

from textrisk._columns.scores import COLUMNS, Row, Value
from textrisk._outputs.reasons import reasons_paragraph
from textrisk._scoring.details import ScoreDetails
from textrisk._scoring.warnings import age_today
from textrisk._text.reasons import main_topics
from textrisk_lexicons import LEXICON_VERSION
from textrisk_lexicons.features import tone_shares
from textrisk_models.topics.named import shipped_topics

DATE_COLUMNS = ("period_end", "filing_date")
"""A row keeps these as text, in the form YYYY-MM-DD."""

_TOPICS_IN_A_ROW = 3
_REASONS_IN_A_ROW = 3


def score_row(score: ScoreDetails) -> Row:
    """Every one of `COLUMNS`, in order. A value that is missing is None."""
    identity = score.filing.identity
    tone_negative, tone_positive = tone_shares(score.text.tones)
    topics = main_topics(score.text.topics, _TOPICS_IN_A_ROW)
    grade_best, grade_worst = score.grade_range or (None, None)
    values: Row = {
        "file": score.name or None,
        "cik": identity.cik,
        "company": identity.company,
        "form": identity.form,
        "fiscal_year": identity.fiscal_year,
        "period_end": identity.period_end.isoformat() if identity.period_end else None,
        "sic": identity.sic,
        "pd": score.pd,
        "rating": score.rating,
        "percentile": score.percentile,
        "pd_basis": _pd_basis(score),
        "pd_accounting": score.pd_accounting,
        "pd_text": score.pd_text,
        "mda_status": score.filing.mda.status,
        "going_concern": "going_concern" in score.text.disclosure_kinds,
        "disclosures": ", ".join(score.text.disclosure_kinds) or None,
        **{column: altman.value for column, altman in score.altman_scores.items()},
        "z_zone": score.altman_scores["z_score"].zone,
        "tone_negative": tone_negative,
        "tone_positive": tone_positive,
        "topics": "; ".join(f"{topic.name} {topic.share:.0%}" for topic in topics) or None,
        "reasons": _reasons(score) or None,
        "warnings": " ".join(score.warnings) or None,
        **score.filing.financials.values(),
        **score.accounts.reported,
        "debt_to_ebitda": score.credit_ratios["debt_to_ebitda"],
        "interest_cover": score.credit_ratios["interest_cover"],
        "currency": score.filing.financials.currency,
        "flow_basis": score.filing.financials.flow_basis,
        "market_value_basis": score.accounts.market_value_basis,
        "facts": ", ".join(score.text.fact_kinds) or None,
        "text_read": score.text.text_read,
        "grade": score.grade,
        "pd_3y": score.pd_3y,
        "pd_5y": score.pd_5y,
        "in_default": None if score.is_current_report else score.in_default,
        "grade_best": grade_best,
        "grade_worst": grade_worst,
        "distance_to_default": score.distance_to_default,
        "model_version": score.model_version,
        "lexicon_version": LEXICON_VERSION,
        "topics_version": shipped_topics().version,
        "sha256": score.filing.sha256,
    }
    return {column: _none_for_nan(values.get(column)) for column in COLUMNS}


def with_age_today(row: Row) -> Row:
    """The row of a company's latest report, with a warning if that is old today. The stored row stays as it is."""
    period_end = datetime.date.fromisoformat(str(row["period_end"])) if row["period_end"] else None
    warnings = str(row["warnings"] or "")
    added = age_today(str(row["form"]), period_end, [warnings])
    return row | {"warnings": " ".join([*added, warnings]).strip() or None}


def _reasons(score: ScoreDetails) -> str:
    if score.custom:
        return " ".join(effect.reason for effect in score.accounting_reasons[:_REASONS_IN_A_ROW])
    return reasons_paragraph(score.reasons)


def _pd_basis(score: ScoreDetails) -> str | None:
    if not score.rating:
        return None
    if score.custom:
        return "own model"
    if score.in_default:
        return "default"
    if score.floor:
        return "policy floor"
    *others, last = score.assessment.basis
    return f"{', '.join(others)} and {last}" if others else last


def _none_for_nan(value: Value) -> Value:
    return None if isinstance(value, float) and math.isnan(value) else value
