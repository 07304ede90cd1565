"""A filing's financials, each figure with its source."""

from edgar_ingest.financials.figures import ITEMS, Figure, Financials, PeriodAccounts
from edgar_ingest.financials.source_priority import read_financials

__all__ = ["ITEMS", "Figure", "Financials", "PeriodAccounts", "read_financials"]
