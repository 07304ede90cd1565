"""A company's scores over the years, and what changed in its reports."""

import datetime
from typing import Annotated, Any

import pandas as pd

from textrisk._catalogue import Kind, Rows, register
from textrisk._columns.scores import as_frame
from textrisk._inputs.arguments import Year
from textrisk._scoring.history.changes import Change
from textrisk._scoring.history.company_years import HISTORY_COLUMNS, company_key, read_changes, read_history
from textrisk._scoring.row import DATE_COLUMNS
from textrisk._text.facts.comparison import FactChange
from textrisk._text.facts.credit_fact import FACT_FIELDS
from textrisk_lexicons import score_tone

Company = Annotated[str | int, Kind.COMPANY]

_HISTORY_FIELDS = {name: datetime.date if name in DATE_COLUMNS else kind for name, kind in HISTORY_COLUMNS.items()}
_FACT_FIELDS = {name: FACT_FIELDS[name] for name in ("status", "date", "amount", "size", "size_of", "gravity")}
_CHANGE_FIELDS = {"change": str, "subject": str, "sentence": str, "tone": str, "tone_score": float, "news": str}
_CHANGE_FIELDS |= _FACT_FIELDS
_NEWS_OF_TONE = {"negative": "bad", "positive": "good"}


@register(returns=Rows(_HISTORY_FIELDS), example={"company": "AAPL", "years": 2})
def company_history(company: Company, years: int = 10) -> pd.DataFrame:
    """Give a company's PD, rating, Z and tone for each fiscal year, with how much its MD&A changed.

    The reports are fetched from EDGAR, which needs TEXTRISK_IDENTITY, and are kept in the store.

    Args:
        company: A ticker or a CIK.
        years: How many fiscal years to give, counting back from the latest.

    Returns:
        A DataFrame with a row for each fiscal year, and the oldest first. A year is compared only with the year just
        before it, so the columns of the comparison are missing after a gap.

        - fiscal_year, period_end, filing_date: the report's year and dates.
        - pd, rating, z_score, z_zone, tone_negative, tone_positive: as in `filing_score`. The PD and the tones are
          fractions.
        - similarity: from 0 to 1, how alike the wording of this MD&A and the previous year's is.
        - new_sentences: how many of the MD&A's sentences are new.
        - new_disclosures: the kinds of distress disclosure that the previous report lacks.
        - disclosures, warnings: all the year's kinds of disclosure, and the warnings of its score.
        - error: why the year has no score. A year with no report, or with an unreadable one, keeps its row.
        - model_version, lexicon_version, sha256: what made the score, and the hash of the filing.
        - facts, text_read: the year's kinds of credit fact, and how much of the report was read.
        - new_facts, worsened_facts, ended_facts: the kinds of the facts that changed in each of these ways.
        - grade, in_default: the notched grade, and whether the company was in bankruptcy or receivership.

    Raises:
        EdgarError: If the company's reports cannot be listed, and the store holds none of them.

    Notes:
        The similarity is the cosine of the two MD&As' word counts, a and b:

            similarity = sum(a * b) / sqrt(sum(a * a) * sum(b * b))

        Words are counted without figures, dates and function words, and with their endings cut.

    Examples:
        >>> import textrisk
        >>> history = textrisk.company_history("AAPL", years=3)
        >>> len(history), history["fiscal_year"].is_monotonic_increasing
        (3, True)
    """
    history = read_history(company_key(company), years)
    frame = as_frame((year.row for year in history.years), HISTORY_COLUMNS)
    for name in DATE_COLUMNS:
        dates = [datetime.date.fromisoformat(day) if day else None for day in frame[name]]
        frame[name] = pd.Series(dates, dtype=object)
    return frame


@register(returns=Rows(_CHANGE_FIELDS), example={"company": "AAPL", "year": 2024})
def mda_changes(company: Company, year: Year = None) -> pd.DataFrame:
    """List what an annual report says that the previous year's did not, with the most important change first.

    The two reports are fetched from EDGAR, which needs TEXTRISK_IDENTITY, and are kept in the store.

    Args:
        company: A ticker or a CIK.
        year: The fiscal year. By default, the latest.

    Returns:
        A DataFrame with a row for each change. The changes in credit facts come first, from anywhere in the report,
        with bad news before good. The MD&A's new sentences follow, with bad and good news in turns.

        - change: `new fact`, `worsened fact`, `ended fact`, `no longer stated` or `new sentence`. A new fact is a
          `new disclosure` if it is of a kind of distress disclosure that the previous report lacks.
        - subject: the kind of fact, or else `earnings`, `debt_and_liquidity`, `legal_terms`, `outside_events` or
          `other`.
        - sentence: the sentence of the later report. For a fact that is no longer stated, that of the earlier one.
        - tone: `negative`, `neutral` or `positive`.
        - tone_score: from -1 for the most negative to 1 for the most positive.
        - news: `bad` or `good` for a lender. It is missing for a neutral sentence, and for what is no longer stated.
        - status, date, amount, size, size_of, gravity: for a fact, as in `filing_facts`.

    Raises:
        FilingError: If a report cannot be read, or if one lacks an MD&A and no fact has changed.
        EdgarError: If a report does not exist, or cannot be fetched.

    Notes:
        A sentence is not new if one earlier sentence holds 70% of its words, is at most three times as long, and does
        not say the reverse. So a sentence that was only moved, lightly reworded or given new figures is not listed.

    Examples:
        >>> import textrisk
        >>> changes = textrisk.mda_changes("AAPL", 2024)
        >>> changes.columns.tolist()[:6]
        ['change', 'subject', 'sentence', 'tone', 'tone_score', 'news']
    """
    changes = read_changes(company_key(company), year)
    rows = [_fact_row(change, changes.kinds) for change in changes.facts]
    quoted = {(change.fact.kind, change.fact.sentence) for change in changes.facts}
    repeats = [change for change in changes.disclosures if (change.subject, change.sentence) not in quoted]
    rows += [_sentence_row("new disclosure", change) | {"news": "bad"} for change in repeats]
    rows += [_sentence_row("new sentence", change) for change in changes.other_sentences]
    frame = pd.DataFrame([[row.get(name) for name in _CHANGE_FIELDS] for row in rows], columns=list(_CHANGE_FIELDS))
    return frame.astype({name: float for name, kind in _CHANGE_FIELDS.items() if kind is float})


def _fact_row(change: FactChange, new_disclosure_kinds: list[str]) -> dict[str, Any]:
    fact = change.fact
    if change.movement == "no longer stated":
        label = "no longer stated"
    elif change.movement == "new" and fact.kind in new_disclosure_kinds:
        label = "new disclosure"
    else:
        label = f"{change.movement} fact"
    (tone,) = score_tone([fact.sentence])
    particulars = {name: getattr(fact, name) for name in _FACT_FIELDS}
    return _sentence_row(label, Change(fact.kind, fact.sentence, tone)) | {"news": change.news} | particulars


def _sentence_row(label: str, change: Change) -> dict[str, Any]:
    return {
        "change": label,
        "subject": change.subject,
        "sentence": change.sentence,
        "tone": change.tone.label,
        "tone_score": change.tone.score,
        "news": _NEWS_OF_TONE.get(change.tone.label),
    }
