"""Fetch a batch's annual reports from EDGAR."""

import logging
import threading
from collections.abc import Callable
from functools import lru_cache
from typing import TypeVar

from edgar_ingest import Source
from edgar_ingest.filing import InputFile
from edgar_ingest.sec import (
    CacheError,
    Edgar,
    EdgarError,
    FilingEntry,
    IdentityError,
    NotFoundError,
    ThrottledError,
    UnreachableError,
)
from textrisk._scoring.batch.inputs import AnnualReport

Answer = TypeVar("Answer")

_MAX_FAILURES_IN_A_ROW = 3
_MAX_WAITS = 3


class Downloads:
    """A batch's use of EDGAR. After several failures in a row it stops asking, so that the batch ends soon."""

    def __init__(self, *, is_patient: bool = False) -> None:
        """A patient batch waits while the SEC throttles it. Someone who asked for one answer would rather be told."""
        self._max_waits = _MAX_WAITS if is_patient else 0
        self._closed = threading.Event()
        self._edgar = Edgar()
        self._reports = lru_cache(maxsize=64)(self._edgar.annual_reports)
        self._failures: list[EdgarError] = []

    def entry(self, report: AnnualReport) -> tuple[FilingEntry, int | None]:
        """The report's place on EDGAR, and its fiscal year where the company's own list gives it."""
        if report.entry:
            return report.entry, None
        reports = self.annual_reports(report.key)
        year = report.year or max(reports)
        if year not in reports:
            span = f"from {min(reports)} to {max(reports)}"
            raise NotFoundError(f"{report.key} has no annual report for {year}. Its reports run {span}.")
        return reports[year], year

    def annual_reports(self, key: str) -> dict[int, FilingEntry]:
        """A company's reports by fiscal year. There is always at least one."""
        reports = self._ask(lambda: self._reports(key))
        if not reports:
            raise NotFoundError(f"{key} has filed no 10-K, 20-F or 40-F. Funds use other forms.")
        return reports

    def source(self, name: str, entry: FilingEntry) -> Source:
        path = self.fetch(lambda edgar: edgar.download(entry))
        return Source(name, (InputFile(f"{entry.accession}.txt", path),))

    def fetch(self, request: Callable[[Edgar], Answer]) -> Answer:
        """Make a request that this batch has not made before. Its success therefore ends a run of failures."""
        answer = self._ask(lambda: request(self._edgar))
        self._failures.clear()
        return answer

    def close(self) -> None:
        self._closed.set()
        self._edgar.close()

    def _ask(self, request: Callable[[], Answer], waits: int = 0) -> Answer:
        failures = list(self._failures)  # Other threads may change the list.
        if len(failures) >= _MAX_FAILURES_IN_A_ROW:
            raise EdgarError(str(failures[-1]))
        try:
            return request()
        except (UnreachableError, IdentityError, CacheError) as error:
            if isinstance(error, ThrottledError) and waits < self._max_waits:
                logging.getLogger("textrisk.edgar").warning("The SEC is throttling. Waiting %.0f s.", error.retry_after)
                if not self._closed.wait(error.retry_after):
                    return self._ask(request, waits + 1)
            self._failures.append(error)
            raise
