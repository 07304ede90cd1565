"""``textrisk facts``."""

import datetime
from collections.abc import Iterable, Iterator
from contextlib import closing
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, NamedTuple

import typer

from textrisk._errors import InputError
from textrisk_api.cli.batch_options import Jobs

if TYPE_CHECKING:
    from edgar_ingest import Source
    from textrisk._columns.scores import Row
    from textrisk._failures import Failure
    from textrisk._text.facts.findings import Findings

_FILE_COLUMNS = {"file": str, "company": str, "form": str, "period_end": str}
_CLOSING_COLUMNS = {"text_read": str, "error": str}


class _FileFacts(NamedTuple):
    company: str | None
    form: str | None
    findings: "Findings"


def facts(
    paths: Annotated[
        list[str], typer.Argument(metavar="PATH...", help="Reports, 8-Ks, plain texts, folders or archives.")
    ],
    out: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Write a row for each fact: .csv, .xlsx, .parquet or .jsonl.")
    ] = None,
    company: Annotated[
        str | None, typer.Option(metavar="NAME", help="The company that a transcript or an article is about.")
    ] = None,
    date: Annotated[str | None, typer.Option(metavar="YYYY-MM-DD", help="The day of such a text.")] = None,
    jobs: Jobs = None,
) -> None:
    """List what each report, 8-K or other text says has happened to the company."""
    from edgar_ingest import find_filings
    from textrisk._failures import Failure
    from textrisk._outputs.files import check_table_path, write_table
    from textrisk._outputs.formats import counted
    from textrisk._text.facts.credit_fact import FACT_FIELDS
    from textrisk._workers.runners import Runner, choose_runner
    from textrisk_api.cli.files import check_some, expanded, tell, with_progress

    read = partial(_read, company, _as_day(date))
    if out:
        check_table_path(out)
        if any(Path(path).resolve() == out.resolve() for path in paths):
            raise InputError(f"--out: {out} is one of the inputs; expected another name")
    with find_filings(expanded(paths)) as sources:
        check_some(sources, paths)
        with closing(Runner() if jobs == 1 else choose_runner(len(sources), jobs)) as runner:
            readings = with_progress(runner.map(partial(runner.run, read), sources), len(sources), "Reading")
            results = list(zip((source.name for source in sources), readings, strict=True))
    if out:
        write_table(out, _rows(results), _FILE_COLUMNS | FACT_FIELDS | _CLOSING_COLUMNS)
    else:
        _show(results)
    failures = [(name, result) for name, result in results if isinstance(result, Failure)]
    for name, failure in failures:
        tell(f"{name}: {failure.message}")
    if out:
        tell(f"Wrote the facts of {counted(len(results) - len(failures), 'file')} to {out}.")
    raise typer.Exit(1 if len(failures) == len(results) else 0)


def _as_day(date: str | None) -> datetime.date | None:
    try:
        return None if date is None else datetime.date.fromisoformat(date)
    except ValueError:
        raise InputError(f"--date: got {date!r:.40}; expected a day such as 2024-06-15") from None


def _read(company: str | None, date: datetime.date | None, source: "Source") -> _FileFacts:
    """A filing's own company and date stand, so that filings and other texts can be read together."""
    from textrisk._text.facts.findings import findings_in_filing, with_places

    filing = source.read()
    identity = filing.identity
    if identity.form:
        company = identity.company or company
        date = identity.period_end or date
    findings = with_places(findings_in_filing(filing, company, date), filing)
    return _FileFacts(company or identity.company, identity.form, findings)


def _rows(results: Iterable[tuple[str, "_FileFacts | Failure"]]) -> Iterator["Row"]:
    """A file that fails, or that has no fact, keeps a row."""
    from textrisk._text.facts.credit_fact import fact_row

    for name, result in results:
        if not isinstance(result, _FileFacts):
            yield {"file": name, "error": result.message}
            continue
        findings = result.findings
        file: Row = {"file": name, "company": result.company, "form": result.form, "period_end": findings.as_of}
        for row in [fact_row(fact) for fact in (*findings.facts, *findings.ended)] or [{}]:
            yield file | row | {"text_read": findings.text_read}


def _show(results: Iterable[tuple[str, "_FileFacts | Failure"]]) -> None:
    from textrisk._text.facts.wording import grouped
    from textrisk_api.cli.terminal import show_facts

    for name, result in results:
        if isinstance(result, _FileFacts):
            details = " · ".join(filter(None, (result.company, result.form, result.findings.as_of)))
            show_facts(name, details, grouped(result.findings))
