"""Filing bytes to identity, sections and financials. Internal: programs use it through `textrisk`."""

from edgar_ingest.current_reports.records import Exhibit, Item
from edgar_ingest.errors import FilingError, LimitError
from edgar_ingest.filing import Filing, FilingInput, read_filing
from edgar_ingest.sections import Section
from edgar_ingest.sources import Source, find_filings

__all__ = [
    "Exhibit",
    "Filing",
    "FilingError",
    "FilingInput",
    "Item",
    "LimitError",
    "Section",
    "Source",
    "find_filings",
    "read_filing",
]
