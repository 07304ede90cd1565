"""What the readers of the notes are given."""

from datetime import date
from typing import NamedTuple

from edgar_ingest.financials.from_xbrl import PeriodFacts


class Notes(NamedTuple):
    lines: list[str]
    """The whole report's, because the MD&A repeats much that the notes say."""
    facts: PeriodFacts | None
    """Those of the balance sheet's date, which is `end`."""
    end: date
    fiscal_year: int | None
    unit: float
    """That of the balance sheet."""
