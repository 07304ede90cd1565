"""The columns of a panel, and of the list of inputs that it leaves out."""

from collections.abc import Collection
from functools import cache

from textrisk._columns.scores import ACCOUNT_COLUMNS, WHOLE_REPORT, Columns
from textrisk_lexicons import FACT_KINDS
from textrisk_lexicons.features import features_of

OUTCOME_COLUMNS: Columns = {
    "outcome": int,
    "status": str,
    "horizon_end": str,
    "event_date": str,
    "event_observed": int,
    "duration_days": int,
}
"""All that was learned after the filing, and so must never be a predictor."""

LEFT_OUT_COLUMNS: Columns = {"file": str, "cik": int, "fiscal_year": int, "reason": str, "detail": str}

FACT_COLUMNS = {kind: f"fact_{kind}" for kind in FACT_KINDS}
"""The column of each kind of credit fact."""

_LAST_ITEM_BEFORE_FEATURES = "market_value"


def feature_column(feature: str) -> str:
    """A text feature's column. ``PNEG`` and ``pneg`` are two features, which most readers of tables take for one.

    >>> [feature_column(name) for name in ("pneg", "PNEG", "SENTI_MDA")]
    ['pneg', 'mda_pneg', 'mda_senti']
    """
    return f"mda_{feature.lower().removesuffix('_mda')}" if feature.isupper() else feature


def fact_features(kinds: Collection[str], text_read: object) -> dict[str, float | None]:
    """1 for each kind that is stated. The others are 0 if the whole report was read, and otherwise missing."""
    not_found = 0.0 if text_read == WHOLE_REPORT else None
    return {column: 1.0 if kind in kinds else not_found for kind, column in FACT_COLUMNS.items()}


@cache
def panel_columns() -> Columns:
    """Columns that were added later come last, so that no column of a panel moves."""
    split = ACCOUNT_COLUMNS.index(_LAST_ITEM_BEFORE_FEATURES) + 1
    return {
        "cik": int,
        "company": str,
        "fiscal_year": int,
        "period_end": str,
        "filing_date": str,
        "sic": int,
        **OUTCOME_COLUMNS,
        **dict.fromkeys(ACCOUNT_COLUMNS[:split], float),
        **dict.fromkeys(map(feature_column, features_of("", "", [], [])), float),
        **dict.fromkeys(("form", "filing_date_basis", "market_value_basis", "mda_status", "warnings"), str),
        **dict.fromkeys(("file", "accession", "lexicon_version", "sha256", "mda"), str),
        **dict.fromkeys(ACCOUNT_COLUMNS[split:], float),
        **dict.fromkeys(FACT_COLUMNS.values(), float),
    }
