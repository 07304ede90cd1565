"""A filing's financials, each figure with its source."""

from typing import TYPE_CHECKING

from edgar_ingest.financials.figures import ITEMS, Figure, Financials, PeriodAccounts

if TYPE_CHECKING:
    from edgar_ingest.identity import Identity
    from edgar_ingest.submission import Submission

__all__ = ["ITEMS", "Figure", "Financials", "PeriodAccounts", "read_financials"]


def read_financials(submission: "Submission", identity: "Identity") -> Financials:
    """The reader and its many patterns load on first use, which a process that only keeps results never reaches."""
    from edgar_ingest.financials import source_priority

    return source_priority.read_financials(submission, identity)
