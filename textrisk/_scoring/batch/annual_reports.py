"""The annual reports that a batch has at hand, for completing its quarterly reports."""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from datetime import date, timedelta
from typing import TYPE_CHECKING, NamedTuple

from edgar_ingest.financials import Financials
from edgar_ingest.financials.trailing import LastYear, TrailingError, trailing_twelve_months
from textrisk._columns.scores import Row, Value
from textrisk._scoring.quarters import is_same_company, last_year_of, name_key

if TYPE_CHECKING:
    from textrisk._scoring.repository import ScoreRepository

_YEAR = timedelta(days=365)


class _Report(NamedTuple):
    cik: Value
    company: Value
    is_amendment: bool
    year: LastYear


class AnnualReports:
    """Only a few amounts of each report are kept. Those in the store are looked up when they are needed."""

    def __init__(self, database: "ScoreRepository | None") -> None:
        self._database = database
        self._by_company: defaultdict[Value, list[_Report]] = defaultdict(list)

    def add(self, row: Row) -> None:
        if report := _report_of(row):
            for key in _keys(row):
                self._by_company[key].append(report)

    def trailing(self, quarter: Row, financials: Financials) -> Financials | None:
        """The quarter's financials over the trailing twelve months. None if no report at hand completes them."""
        # An original report comes before its amendments, so that the order of the inputs does not matter.
        for report in sorted(self._reports_before(quarter), key=lambda report: report.is_amendment):
            if is_same_company(quarter["cik"], quarter["company"], report.cik, report.company):
                with suppress(TrailingError):
                    return trailing_twelve_months(financials, report.year)
        return None

    def _reports_before(self, quarter: Row) -> Iterator[_Report]:
        for key in _keys(quarter):
            yield from self._by_company.get(key, ())
        if self._database and quarter["cik"]:
            end = date.fromisoformat(str(quarter["period_end"]))
            yield from filter(None, map(_report_of, self._database.current_rows(int(quarter["cik"]), end - _YEAR, end)))


def _keys(row: Row) -> list[Value]:
    return [key for key in (row["cik"], name_key(row["company"])) if key]


def _report_of(row: Row) -> _Report | None:
    year = last_year_of(row)
    return _Report(row["cik"], row["company"], str(row["form"]).endswith("/A"), year) if year else None
