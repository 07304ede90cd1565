"""What the workers do for a job. All that belongs to a job lies in its folder."""

import json
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, suppress
from functools import partial
from pathlib import Path
from typing import Annotated

from pydantic import Field

from edgar_ingest import find_filings
from textrisk._errors import InputError
from textrisk._limits import FILING_SECONDS
from textrisk._outputs.files import write_table, write_text
from textrisk._scoring.batch.inputs import Input, reports_in_index, reports_of
from textrisk._scoring.batch.scoring import Scorer, ScoreResult
from textrisk._scoring.repository import ScoreRepository
from textrisk._workers.runners import Processes
from textrisk_api.service.requests import checked, company_key, parsed
from textrisk_api.service.schemas import Cik, Request, Ticker, Year
from textrisk_api.service.uploads import Upload

Work = Callable[[int], None]
"""A job, given the number of processes that it may use."""

PROGRESS = "progress.json"
MAX_COMPANIES = 20_000
_PROGRESS_SECONDS = 0.5


class JobRequest(Request):
    companies: list[Ticker | Cik] = Field(default=[], max_length=MAX_COMPANIES, description="Tickers or CIKs.")
    years: list[Year] = Field(default=[], max_length=50, description="Fiscal years. By default, each company's latest.")
    index: Annotated[str, Field(pattern=r"^(199[3-9]|20[0-9]{2})(Q[1-4])?$")] | None = Field(
        default=None, description="A year or a quarter, such as 2024Q1. Every annual report filed in it is scored."
    )


def prepare_job(upload: Upload, folder: Path) -> Work:
    """Check the request and save its files now, and give the work to do when the job's turn comes."""
    files = folder / "files"
    files.mkdir()
    if not upload.is_json:
        upload.save(files)
        return partial(_run, JobRequest(), folder)
    request = checked(JobRequest, parsed(upload.body))
    for row, company in enumerate(request.companies):
        company_key(company, f"companies, row {row}")
    if not (request.companies or request.index):
        raise InputError("companies: got none, and no index; expected either, or an upload of filings")
    return partial(_run, request, folder)


def _run(request: JobRequest, folder: Path, processes: int) -> None:
    with ExitStack() as stack:
        inputs: list[Input] = list(stack.enter_context(find_filings([folder / "files"])))
        inputs += dict.fromkeys(report for key in request.companies for report in reports_of(str(key), request.years))
        if request.index:
            inputs += reports_in_index(request.index)
        scorer = Scorer(Processes(processes, FILING_SECONDS), stack.enter_context(ScoreRepository()))
        results = with_progress(scorer.score_all(inputs), len(inputs), folder)
        for _ in recorded(scorer.with_trailing_flows(results), folder):
            pass


def recorded(results: Iterable[ScoreResult], folder: Path) -> Iterator[ScoreResult]:
    """Pass the results on, and keep each row for the job's table."""
    with (folder / "rows").open("w", encoding="utf-8") as rows:
        for result in results:
            print(json.dumps(result.row), file=rows)
            yield result


def with_progress(results: Iterable[ScoreResult], total: int, folder: Path) -> Iterator[ScoreResult]:
    """Pass the results on, and report how far the job has come."""
    progress = {"total": total, "done": 0, "failed": 0}
    last_report = 0.0
    for result in results:
        progress["done"] += 1
        if result.failure is not None:
            progress["failed"] += 1
        if time.monotonic() > last_report + _PROGRESS_SECONDS:
            last_report = time.monotonic()
            _report_progress(folder, progress)
        yield result
    _report_progress(folder, progress)


def job_table(folder: Path, suffix: str) -> Path:
    path = folder / f"scores.{suffix}"
    if not path.exists():
        write_table(path, _rows(folder))
    return path


def _rows(folder: Path) -> Iterator[dict[str, str | float | None]]:
    with (folder / "rows").open(encoding="utf-8") as rows:
        yield from map(json.loads, rows)


def _report_progress(folder: Path, progress: dict[str, int]) -> None:
    with suppress(InputError):  # Windows will not replace a file that is being read. The next report will do.
        write_text(folder / PROGRESS, json.dumps(progress))
