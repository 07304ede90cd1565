"""What a batch scores: files, and companies' annual reports by year or from EDGAR's index."""

import os
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from numbers import Integral
from typing import TYPE_CHECKING

from edgar_ingest import Source
from textrisk._errors import InputError

if TYPE_CHECKING:
    from edgar_ingest.sec import FilingEntry

Years = int | str | Iterable[int | str] | None

_YEARS = range(1990, 2101)
_SPAN = re.compile(r"(\d{4})(?:\s*[-–:]\s*(\d{4}))?")
_PERIOD = re.compile(r"(\d{4})(?:-?Q([1-4]))?", re.I)
_MAX_KEY_LENGTH = 20


@dataclass(frozen=True)
class AnnualReport:
    """A company's report on EDGAR."""

    key: str
    """A ticker or a CIK."""
    year: int | None = None
    """None for the latest."""
    entry: "FilingEntry | None" = None
    """Known beforehand only when the report comes from an index."""

    @property
    def is_latest(self) -> bool:
        return self.year is None and self.entry is None

    @property
    def name(self) -> str:
        if self.entry:
            return self.entry.accession
        return f"{self.key} {self.year}" if self.year else self.key


Input = Source | AnnualReport


def reports_of(key: str, years: Sequence[int]) -> list[AnnualReport]:
    """A company's report for each of the years. With no years, its latest report."""
    if not years:
        return [AnnualReport(key.strip())]
    return [AnnualReport(key.strip(), year) for year in years]


def names_company(argument: object) -> bool:
    """Whether an argument is a ticker or a CIK. A path that exists is neither."""
    if isinstance(argument, Integral) and not isinstance(argument, bool):
        return True
    if not isinstance(argument, str) or len(argument) > _MAX_KEY_LENGTH or os.path.lexists(argument):
        return False
    from edgar_ingest.sec import is_company_key

    return is_company_key(argument)


def read_years(years: Years) -> list[int]:
    """Every year that the numbers, spans and lists name, once and in order.

    >>> read_years(["2019-2021, 2024", 2020])
    [2019, 2020, 2021, 2024]
    """
    if years is None:
        return []
    if isinstance(years, str) or not isinstance(years, Iterable):
        years = [years]
    spans = [span for entry in years for span in str(entry).split(",")]
    return sorted({year for span in spans for year in _read_span(span.strip())})


def _read_span(text: str) -> range:
    if span := _SPAN.fullmatch(text):
        first = int(span[1])
        last = int(span[2] or span[1])
        if first in _YEARS and last in _YEARS and first <= last:
            return range(first, last + 1)
    raise InputError(f"year: got {text!r:.40}; expected a year such as 2024, or a span such as 2015-2024")


def read_one_year(year: int | None) -> int | None:
    if year is None:
        return None
    years = read_years(year)
    if len(years) != 1:
        raise InputError(f"year: got {year!r:.40}; expected one year")
    return years[0]


def reports_in_index(index: str | int) -> list[AnnualReport]:
    """Every annual report that was filed in a year or a quarter."""
    from edgar_ingest.sec import ANNUAL_FORMS, Edgar

    period = _PERIOD.fullmatch(str(index).strip())
    if not period:
        raise InputError(f"index: got {index!r:.40}; expected a year such as 2024, or a quarter such as 2024Q1")
    year = int(period[1])
    quarter = int(period[2]) if period[2] else None
    with Edgar() as edgar:
        entries = edgar.index(year, quarter, ANNUAL_FORMS)
    return [AnnualReport(str(entry.cik), entry=entry) for entry in entries]
