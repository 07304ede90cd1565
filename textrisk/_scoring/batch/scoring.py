"""Score each input: from the store if it is there and current, and otherwise by fetching, reading and saving it."""

import datetime
import hashlib
import pickle
import tempfile
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import closing, suppress
from dataclasses import dataclass, replace
from functools import cached_property, partial
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from edgar_ingest import FilingError, Source
from edgar_ingest.compression import MAX_BYTES
from textrisk._columns.scores import COLUMNS, Row
from textrisk._errors import InputError
from textrisk._failures import Failure, failure_of
from textrisk._scoring.batch.annual_reports import AnnualReports
from textrisk._scoring.batch.inputs import AnnualReport, Input
from textrisk._scoring.custom_model import CustomModel, custom_model, make_score, score_in_market
from textrisk._scoring.details import ScoreDetails
from textrisk._scoring.quarters import needs_annual_report
from textrisk._scoring.records import Record
from textrisk._scoring.row import score_row, with_age_today
from textrisk._scoring.share_prices import MarketData
from textrisk._scoring.summary import Summary, summarise
from textrisk._workers.runners import Runner

if TYPE_CHECKING:
    from textrisk._inputs.prices.reader import PriceTable
    from textrisk._scoring.batch.downloads import Downloads
    from textrisk._scoring.repository import ScoreRepository


@dataclass(frozen=True)
class ScoreOptions:
    """How to score each filing, and what to make beside its row."""

    page: bool = False
    summary: bool = False
    market_value: float | None = None
    record: bool = False
    model: CustomModel | None = None
    """By default, what TEXTRISK_MODEL and TEXTRISK_FLOORS say."""
    reader: Callable[[ScoreDetails], Any] | None = None
    """It is called on each score in the worker, and what it returns becomes the result's `reading`."""
    prices: "PriceTable | None" = None
    """Each filing is matched with its own series, by its ticker or CIK."""
    as_of: datetime.date | None = None
    is_for_one_company: bool = False
    """Whether a lone series of prices is that of every filing, whatever it is called."""

    @property
    def market(self) -> MarketData:
        return MarketData(self.market_value, self.prices, self.as_of, self.is_for_one_company)

    def with_market(self, market: MarketData, n_filings: int) -> "ScoreOptions":
        if n_filings > 1 and market.prices and "" in market.prices.histories:
            raise InputError(
                f"prices: got prices that name no company for {n_filings} filings; expected a column of tickers or "
                "CIKs, or a column of prices under each ticker"
            )
        return replace(
            self, market_value=market.value, prices=market.prices, as_of=market.as_of, is_for_one_company=n_filings == 1
        )

    def keeps_record(self, row: Row) -> bool:
        """A quarterly report keeps its record in any case, since an annual report may yet complete it."""
        return self.record or needs_annual_report(row)

    @property
    def gives_own_scores(self) -> bool:
        """Whether a row is the filing's own, as the store keeps it."""
        return self.market.is_empty and not (self.model and self.model.floors)


class ScoreResult(NamedTuple):
    """One input's row, with whatever else the options asked for. An input that fails has a row too."""

    row: Row
    page: str | None = None
    summary: Summary | None = None
    failure: Failure | None = None
    was_stored: bool = False
    record: Record | None = None
    """Given where the options ask for it, and for a quarterly report, which an annual one may complete."""
    reading: Any = None


_ROW_ALONE = ScoreOptions()
INPUT_COLUMNS = ("file", "exhibits", "accession", "filing_date")
_WAITING_BYTES_IN_MEMORY = 20_000_000


class Scorer:
    """Scores files and companies' reports.

    A filing that fails gets a row with its reason. A failure of the store or of the cluster is raised, because it
    would recur for every filing.
    """

    def __init__(self, runner: Runner, database: "ScoreRepository | None", options: ScoreOptions = _ROW_ALONE) -> None:
        self._runner = runner
        self._options = replace(options, model=options.model or custom_model())
        # A score with the user's own market value is not the filing's score, so the store is neither read nor written.
        self._database = database if options.market_value is None else None

    def score_all(self, inputs: Sequence[Input]) -> Iterator[ScoreResult]:
        """The results come in the order of the inputs. The scorer is closed afterwards."""
        with closing(self):
            if any(isinstance(filing, AnnualReport) for filing in inputs):
                _ = self.downloads  # It is made before the threads start, so that they share one.
            yield from self._runner.map(self.score, inputs)

    def with_trailing_flows(self, results: Iterable[ScoreResult]) -> Iterator[ScoreResult]:
        """Score each quarterly report again with its last annual report, if that is in the batch or the store.

        The annual report may come later, so the results from the first quarterly report on wait in a temporary file.
        """
        annual_reports = AnnualReports(self._database)
        waiting = 0
        with tempfile.SpooledTemporaryFile(_WAITING_BYTES_IN_MEMORY) as file:
            for result in results:
                annual_reports.add(result.row)
                if waiting or needs_annual_report(result.row):
                    pickle.dump(result, file)
                    waiting += 1
                else:
                    yield result
            file.seek(0)
            for _ in range(waiting):
                yield self._with_annual_report(pickle.load(file), annual_reports)

    def score(self, filing: Input) -> ScoreResult:
        result = self._score_file(filing) if isinstance(filing, Source) else self._score_report(filing)
        if isinstance(result, Failure):
            result = ScoreResult(dict.fromkeys(COLUMNS) | {"error": result.message}, failure=result)
        row = result.row | {"file": filing.name}
        if isinstance(filing, AnnualReport) and filing.is_latest and not self._options.as_of:
            row = with_age_today(row)
        return result._replace(row=row)

    def close(self) -> None:
        self._runner.close()
        if "downloads" in vars(self):
            self.downloads.close()

    @cached_property
    def downloads(self) -> "Downloads":
        from textrisk._scoring.batch.downloads import Downloads

        return Downloads(is_patient=self._runner.slots > 1)

    def _with_annual_report(self, result: ScoreResult, annual_reports: AnnualReports) -> ScoreResult:
        if not (result.record and needs_annual_report(result.row)):
            return result
        financials = annual_reports.trailing(result.row, result.record.stored_financials())
        if not financials:
            return result
        options = self._options
        name = str(result.row["file"])
        score = result.record.with_financials(financials).rescored(name, options.model)
        record = Record.of(score)
        if self._database:
            self._database.save(record)
        completed = _result_of(score, options)
        input_details = {column: result.row[column] for column in INPUT_COLUMNS}
        return completed._replace(row=completed.row | input_details, record=record)

    def _score_file(self, source: Source) -> ScoreResult | Failure:
        if source.error:
            return failure_of(source.error)
        store_name = _content_name(source) if self._database else None
        if store_name and (result := self._from_store(store_name, source.name)):
            return result
        input_details: Row = {"exhibits": ", ".join(file.name for file in source.files[1:]) or None}
        return self._score_and_save(source, [store_name] if store_name else [], input_details)

    def _score_report(self, report: AnnualReport) -> ScoreResult | Failure:
        """Try the store by company and year, then by accession number, and only then fetch the report."""
        from edgar_ingest.sec import EdgarError

        if report.year and (result := self._from_store(_recent_year_name(report.key, report.year), report.name)):
            return result
        try:
            entry, year = self.downloads.entry(report)
            accession_name = f"accession {entry.accession}"
            store_names = [accession_name, *_year_names({report.key, str(entry.cik)}, year)]
            input_details: Row = {"accession": entry.accession, "filing_date": entry.filing_date.isoformat()}
            if self._database and (result := self._from_store(accession_name, report.name)):
                self._database.remember(str(result.row["sha256"]), store_names, input_details)
                return result
            source = self.downloads.source(report.name, entry)
        except (EdgarError, FilingError) as error:
            # The report that the ticker named in an earlier month stands, if the SEC cannot say what it names now.
            if report.year and (result := self._from_store(year_name(report.key, report.year), report.name)):
                return result
            return failure_of(error)
        return self._score_and_save(source, store_names, input_details)

    def _from_store(self, store_name: str, display_name: str) -> ScoreResult | None:
        """None unless the store knows the name, and today's code and model made its score."""
        if not self._database:
            return None
        options = self._options
        stored_input = self._database.find(store_name)
        if not stored_input:
            return None
        row = self._database.current_row(stored_input.sha256, options.model)
        if not row:
            return None

        needs_details = options.page or options.summary or options.reader or not options.gives_own_scores
        keeps_record = options.keeps_record(row)
        record = self._database.record(stored_input.sha256) if needs_details or keeps_record else None
        result = ScoreResult(row)
        if record and needs_details:
            result = _result_of(record.rescored(display_name, options.model), options)
        row = row if options.gives_own_scores else result.row
        return result._replace(row=row | stored_input.details, was_stored=True, record=record if keeps_record else None)

    def _score_and_save(self, source: Source, store_names: list[str], input_details: Row) -> ScoreResult | Failure:
        needs_record = self._options.record or self._database is not None
        result = self._runner.run(partial(_score_in_worker, replace(self._options, record=needs_record)), source)
        if isinstance(result, Failure):
            return result
        if self._database and result.record:
            self._database.save(result.record, store_names, input_details)
        keeps_record = self._options.keeps_record(result.row)
        return result._replace(row=result.row | input_details, record=result.record if keeps_record else None)


def year_name(key: str, year: int) -> str:
    """The name under which the store knows a company's report, however its ticker or CIK was spelled."""
    return f"company {_normalised_key(key)} {year}"


def _recent_year_name(key: str, year: int) -> str:
    """A ticker can pass to another company, so this name holds for one month. A CIK's name holds for ever."""
    if _normalised_key(key).isdecimal():
        return year_name(key, year)
    return f"{year_name(key, year)} as of {_this_month()}"


def _year_names(keys: set[str], year: int | None) -> list[str]:
    """Every name under which to save a company's report. There are none where its fiscal year is not known."""
    if not year:
        return []
    names = [name for key in keys for name in (year_name(key, year), _recent_year_name(key, year))]
    return list(dict.fromkeys(names))


def _normalised_key(key: str) -> str:
    return key.strip().upper().removeprefix("CIK").lstrip(" :0").replace(".", "-")


def _this_month() -> str:
    return time.strftime("%Y-%m")


def _content_name(source: Source) -> str | None:
    """Hash the files as they lie on disk, which is quicker than decompressing them. None if they are unreadable."""
    digest = hashlib.sha256()
    with suppress(OSError):
        for file in source.files:
            path = file.content
            if not isinstance(path, Path) or not path.is_file() or path.stat().st_size > MAX_BYTES:
                return None
            with path.open("rb") as content:
                digest.update(file.name.encode() + hashlib.file_digest(content, "sha256").digest())
        return f"files {digest.hexdigest()}"
    return None


def _score_in_worker(options: ScoreOptions, source: Source) -> ScoreResult:
    score = make_score(options.model, source.read(), source.name)
    result = _result_of(score, options)
    if not options.keeps_record(result.row):
        return result
    return result._replace(record=Record.of(score, result.row if options.market.is_empty else None))


def _result_of(score: ScoreDetails, options: ScoreOptions) -> ScoreResult:
    if not options.market.is_empty:
        score = score_in_market(score, options.market.market_of(score))
    page = None
    if options.page:
        from textrisk._scoring.report import render

        page = render(score)
    summary = summarise(score) if options.summary else None
    reading = options.reader(score) if options.reader else None
    return ScoreResult(score_row(score), page, summary, reading=reading)
