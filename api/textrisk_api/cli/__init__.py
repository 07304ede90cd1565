"""The ``textrisk`` command. Each command imports its machinery when it runs, which keeps start-up short."""

import gc
import os
import sys
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from textrisk import __version__
from textrisk._errors import ClusterError, InputError, StoreError
from textrisk._limits import FILING_SECONDS, OBJECTS_BETWEEN_COLLECTIONS
from textrisk_api.cli import excel, facts, grade, history, panel, portfolio, quality, topics, train, tune_tone
from textrisk_api.cli.batch_options import (
    BatchOptions,
    FloorOption,
    Index,
    Inputs,
    Jobs,
    Model,
    NoStore,
    Scheduler,
    StoreOption,
    Timeout,
)

app = typer.Typer(
    help="Probability of default, with its reasons, from SEC annual filings.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
)

app.add_typer(excel.app, name="excel")
app.add_typer(quality.app, name="quality")


app.command()(portfolio.demo)
app.command()(portfolio.portfolio)


class SectionName(StrEnum):
    MDA = "mda"
    RISK_FACTORS = "risk-factors"


def _print_version(is_requested: bool) -> None:
    if is_requested:
        print(f"textrisk {__version__}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help="Show the version and exit.")
    ] = False,
) -> None:
    """Options that come before the command."""


@app.command()
def score(
    paths: Inputs = None,
    year: Annotated[
        list[str] | None,
        typer.Option(metavar="YEARS", help="A company's fiscal years, such as 2015-2024. By default, its latest."),
    ] = None,
    index: Index = None,
    out: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Write a row for each filing: .csv, .xlsx, .parquet or .jsonl.")
    ] = None,
    report: Annotated[
        Path | None,
        typer.Option(metavar="PATH", help="Write the report: to an .html file, or a page each to a folder."),
    ] = None,
    market_value: Annotated[
        float | None,
        typer.Option(metavar="DOLLARS", help="The market value of one filing's equity, in place of its public float."),
    ] = None,
    jobs: Jobs = None,
    scheduler: Scheduler = None,
    timeout: Timeout = FILING_SECONDS,
    store: StoreOption = None,
    no_store: NoStore = False,
    model: Model = None,
    prices: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="A year of share prices: one company's, or those of many by ticker or CIK."),
    ] = None,
    as_of: Annotated[
        str | None, typer.Option(metavar="DATE", help="The day for which the PD is wanted. Later prices are left out.")
    ] = None,
    floor: FloorOption = None,
) -> None:
    """Give each filing's probability of default, grade and reasons."""
    from textrisk_api.cli.score import run_score

    options = BatchOptions(jobs, scheduler, timeout, store, no_store)
    raise typer.Exit(run_score(paths or [], year or [], index, out, report, market_value, options, prices, as_of))


@app.command()
def extract(
    paths: Annotated[list[str], typer.Argument(metavar="PATH...", help="Filings, folders or archives.")],
    out: Annotated[Path, typer.Option(metavar="DIR", help="The folder for the texts.")],
    section: Annotated[SectionName, typer.Option(help="The section to extract.")] = SectionName.MDA,
    jobs: Jobs = None,
) -> None:
    """Write each filing's MD&A as clean prose, or an 8-K's items and exhibits, to DIR/<file name>.txt."""
    from textrisk_api.cli.extract import run_extract

    raise typer.Exit(run_extract(paths, out, section.name.lower(), jobs))


app.command()(facts.facts)
app.command()(grade.grade)
app.command()(history.history)
app.command()(panel.panel)
app.command()(topics.topics)
app.command()(train.train)
app.command()(tune_tone.tune_tone)


@app.command()
def serve(
    port: Annotated[
        int | None, typer.Option(min=0, max=65535, metavar="N", help="The port to listen on. By default, 8710.")
    ] = None,
    host: Annotated[str, typer.Option(help="The address to listen on. Beyond loopback it needs TEXTRISK_API_KEY.")] = (
        "127.0.0.1"
    ),
    for_excel: Annotated[
        bool, typer.Option("--excel", help="Serve HTTPS, with the port and certificate from textrisk excel setup.")
    ] = False,
    cert: Annotated[Path | None, typer.Option(metavar="FILE", help="Serve HTTPS with this certificate (PEM).")] = None,
    key: Annotated[Path | None, typer.Option(metavar="FILE", help="The certificate's private key (PEM).")] = None,
    allow_host: Annotated[
        list[str] | None, typer.Option(metavar="NAME", help="A name by which clients reach the service.")
    ] = None,
    allow_origin: Annotated[
        list[str] | None, typer.Option(metavar="URL", help="Another site whose pages may call the service.")
    ] = None,
    rate_limit: Annotated[int, typer.Option(min=1, metavar="N", help="Requests a minute for each client.")] = 60_000,
    jobs: Jobs = None,
    model: Model = None,
    floor: FloorOption = None,
) -> None:
    """Serve the functions over HTTP, with a web page and the Excel add-in."""
    from textrisk_api.service.server import run_server
    from textrisk_api.service.settings import Settings

    settings = Settings.checked(host, allow_host or [], allow_origin or [], rate_limit, jobs)
    run_server(settings, port, for_excel, cert, key)


def main() -> None:
    # Nothing here multiplies large matrices, and idle BLAS threads slow the start and compete with --jobs.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    gc.set_threshold(OBJECTS_BETWEEN_COLLECTIONS)
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):  # A legacy code page cannot show every character of a filing.
            stream.reconfigure(errors="replace")
    try:
        app(prog_name="textrisk")
    except Exception as error:
        from edgar_ingest.sec import EdgarError

        if not isinstance(error, InputError | StoreError | ClusterError | EdgarError):
            raise
        print(f"textrisk: {error}", file=sys.stderr)
        sys.exit(2 if isinstance(error, InputError) else 1)
