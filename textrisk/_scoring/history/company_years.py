"""A company's annual reports, year by year, from the store where they are in it."""

import datetime
import logging
from contextlib import closing
from dataclasses import dataclass
from numbers import Integral
from typing import NamedTuple

from edgar_ingest import FilingError
from edgar_ingest.sec import EdgarError, FilingEntry, NotFoundError, is_company_key
from textrisk._columns.scores import COLUMNS, Columns, Row
from textrisk._errors import InputError
from textrisk._failures import Failure, attempt
from textrisk._scoring.batch.inputs import AnnualReport, read_one_year
from textrisk._scoring.batch.scoring import Scorer, year_name
from textrisk._scoring.filing_keys import CompanyKey
from textrisk._scoring.history.changes import Changes, ReportText, changes_between
from textrisk._scoring.lookup import look_up_report, usual_database
from textrisk._workers.runners import Runner

_FIRST_YEAR = 1990
_MAX_YEARS = 100
_SCORE_COLUMNS = ("period_end", "filing_date", "pd", "rating", "z_score", "z_zone", "tone_negative", "tone_positive")

HISTORY_COLUMNS: Columns = {
    "fiscal_year": int,
    **{name: COLUMNS[name] for name in _SCORE_COLUMNS},
    "similarity": float,
    "new_sentences": int,
    "new_disclosures": str,
    **{name: COLUMNS[name] for name in ("disclosures", "warnings", "error", "model_version", "lexicon_version")},
    "sha256": str,
    "facts": str,
    "new_facts": str,
    "worsened_facts": str,
    "ended_facts": str,
    "text_read": str,
    "grade": str,
    "in_default": bool,
}


@dataclass(frozen=True)
class CompanyYear:
    year: int
    score: Row
    """The score's row. It is empty if the year's report could not be fetched or read."""
    changes: Changes | None = None
    """None unless the year before has a readable report too."""
    failure: Failure | None = None

    @property
    def row(self) -> Row:
        row = {name: self.score.get(name) for name in HISTORY_COLUMNS}
        if changes := self.changes:
            row["similarity"] = changes.similarity
            row["new_sentences"] = None if changes.sentences is None else len(changes.sentences)
            row["new_disclosures"] = ", ".join(changes.kinds) or None
            for movement in ("new", "worsened", "ended"):
                row[f"{movement}_facts"] = ", ".join(changes.fact_kinds(movement)) or None
        return row | {"fiscal_year": self.year, "error": self.failure.message if self.failure else None}

    @property
    def why_not_compared(self) -> str | None:
        """A sentence that names the year at fault. None where the two MD&As were compared."""
        if self.changes is None:
            year_at_fault = self.year - 1 if self.score else self.year
            return f"There is no readable report for {year_at_fault} to compare."
        if self.changes.sentences is None:
            year_at_fault = self.year - 1 if self.score["mda_status"] == "found" else self.year
            return f"The report for {year_at_fault} has no MD&A to compare."
        return None


@dataclass(frozen=True)
class History:
    key: str
    years: list[CompanyYear]
    """Oldest first, with none skipped."""

    @property
    def company(self) -> str:
        return str(self._latest("company") or self.key)

    @property
    def details(self) -> str:
        first = self.years[0].year
        last = self.years[-1].year
        cik = self._latest("cik")
        span = f"fiscal {first}" if first == last else f"fiscal {first} to {last}"
        return f"{span} · CIK {cik}" if cik else span

    def _latest(self, name: str) -> object:
        """A column's value in the latest year that has one."""
        values = (year.score.get(name) for year in reversed(self.years))
        return next(filter(None, values), None)


def company_key(company: object) -> CompanyKey:
    """Check that an argument is a ticker or a CIK."""
    key = company.key if isinstance(company, CompanyKey) else company
    if isinstance(key, float) and key.is_integer():  # Spreadsheets hand over a CIK as a float.
        key = int(key)
    if isinstance(key, bool) or not isinstance(key, str | Integral) or not is_company_key(str(key)):
        raise InputError(f"company: got {key!r:.60}; expected a ticker such as AAPL or a CIK such as 320193")
    return CompanyKey(str(key).strip())


def read_history(company: CompanyKey, years: int) -> History:
    """The latest `years` fiscal years, or as many as the company has."""
    if isinstance(years, bool) or not isinstance(years, Integral) or not 1 <= years <= _MAX_YEARS:
        raise InputError(f"years: got {years!r:.40}; expected how many years to go back, from 1 to {_MAX_YEARS}")
    with closing(_CompanyReports(company.key)) as reports:
        last = max(reports.entries)
        first = max(last - int(years) + 1, min(reports.entries))
        return History(company.key, [reports.year(year) for year in range(first, last + 1)])


def read_changes(company: CompanyKey, year: int | None) -> Changes:
    """What changed in one fiscal year, by default the latest. Raises if the two reports cannot be compared."""
    year = read_one_year(year)
    with closing(_CompanyReports(company.key)) as reports:
        later = reports.year(year or max(reports.entries))
        if later.failure:
            raise later.failure.error()
        earlier = reports.report(later.year - 1)
        if isinstance(earlier, Failure):
            message = f"The report for {later.year} cannot be compared with the year before. {earlier.message}"
            raise earlier.kind(message)
    if not later.changes or (
        later.changes.sentences is None and not (later.changes.facts or later.changes.disclosures)
    ):
        raise FilingError(later.why_not_compared)
    return later.changes


class _ScoredReport(NamedTuple):
    row: Row
    text: ReportText


class _CompanyReports:
    """One company's reports, each read at most once."""

    def __init__(self, key: str) -> None:
        self._key = key
        self._scorer = Scorer(Runner(), usual_database())
        self._reports: dict[int, _ScoredReport | Failure] = {}
        self._outage: EdgarError | None = None
        self.entries: dict[int, FilingEntry | None] = {}
        """Each fiscal year that has a report. The entries are None when only the store could be asked."""
        try:
            self.entries |= self._scorer.downloads.annual_reports(key)
        except EdgarError as error:
            self.entries = dict.fromkeys(_years_in_store(key))
            if not self.entries:
                self.close()
                raise
            self._outage = error
            logging.getLogger("textrisk.edgar").warning("Using only the years of %s in the store. %s", key, error)

    def year(self, year: int) -> CompanyYear:
        report = self.report(year)
        if isinstance(report, Failure):
            return CompanyYear(year, {}, failure=report)
        earlier = self.report(year - 1)
        if isinstance(earlier, Failure):
            return CompanyYear(year, report.row)
        return CompanyYear(year, report.row, changes_between(earlier.text, report.text))

    def report(self, year: int) -> _ScoredReport | Failure:
        if year not in self._reports:
            report = attempt(self._score, year)
            if isinstance(report, Failure) and report.code == "store_error":  # It would recur for every year.
                raise report.error()
            self._reports[year] = report
        return self._reports[year]

    def close(self) -> None:
        self._scorer.close()

    def _score(self, year: int) -> _ScoredReport:
        if year not in self.entries:
            span = f"from {min(self.entries)} to {max(self.entries)}"
            raise self._outage or NotFoundError(f"{self._key} has no annual report for {year}. Its reports run {span}.")
        result = look_up_report(self._scorer, AnnualReport(self._key, year))
        entry = self.entries[year]
        if entry and result.row["accession"] != entry.accession:
            # The ticker belonged to another company when this year was stored.
            result = look_up_report(self._scorer, AnnualReport(str(entry.cik), year))
        return _ScoredReport(result.row, ReportText(result.details.text))


def _years_in_store(key: str) -> list[int]:
    years = range(_FIRST_YEAR, datetime.date.today().year + 2)
    return [year for year in years if usual_database().find(year_name(key, year))]
