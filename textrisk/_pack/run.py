"""The steps of a run, from the user's arguments to the pack's files. Python, the command and the service share them."""

import os
from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pandas as pd

from textrisk._errors import InputError
from textrisk._inputs.arguments import Table, as_table
from textrisk._inputs.model_choice import floors_text
from textrisk._outputs.files import check_folder, whole_file, write_text
from textrisk._pack.assumptions import BASE, Assumptions, read_assumptions
from textrisk._pack.book import Book, read_book
from textrisk._pack.calculation import measure_scenarios
from textrisk._pack.files import Files, LocalFiles
from textrisk._pack.filings import MarketInputs, Progress, no_progress, score_loan_filings
from textrisk._pack.inputs import prepare_inputs
from textrisk._pack.prices import BookPrices, Prices, read_book_prices
from textrisk._pack.report import render_report
from textrisk._pack.tables import PackTables
from textrisk._pack.warnings import pack_warnings
from textrisk._pack.workbook import write_workbook
from textrisk._scoring.custom_model import CustomModel
from textrisk._version import __version__
from textrisk_lexicons import LEXICON_VERSION
from textrisk_models import Policy, shipped_model

if TYPE_CHECKING:
    from textrisk._scoring.repository import ScoreRepository

File = str | os.PathLike[str]
REPORT = "report.html"
WORKBOOK = "pack.xlsx"
ASSUMPTIONS = "assumptions-used.yaml"


@dataclass(frozen=True)
class RunArguments:
    """What a pack is made from."""

    book: Path | pd.DataFrame
    assumptions: Assumptions
    files: Files
    """Finds the filings that the book names, and the tables that the assumptions name."""
    prices: BookPrices | None = None


@dataclass(frozen=True)
class RunContext:
    """What a run works with."""

    database: "ScoreRepository | None"
    jobs: int | None
    model: CustomModel | None
    progress: Progress = no_progress


def read_arguments(
    book: Table | File,
    assumptions: Mapping[str, Any] | File | None = None,
    filings: File | None = None,
    prices: Prices = None,
) -> RunArguments:
    """Check the arguments of a run on this machine's files, and read its assumptions and prices."""
    if not isinstance(assumptions, Mapping | str | os.PathLike | None):
        raise InputError(f"assumptions: got a {type(assumptions).__name__}; expected a file or a mapping")
    book_source = _path(book) if isinstance(book, str | os.PathLike) else as_table(book, "book")
    assumptions_source = _path(assumptions) if isinstance(assumptions, str | os.PathLike) else assumptions
    filings_folder = _path(filings) if filings else _folder_of(book_source)
    files = LocalFiles(_folder_of(assumptions_source), filings_folder)
    return RunArguments(book_source, read_assumptions(assumptions_source), files, read_book_prices(prices))


def _path(file: File) -> Path:
    return Path(file).expanduser()


def _folder_of(source: object) -> Path:
    """Give a file's folder, or the working folder for what was not given as a file."""
    return source.parent if isinstance(source, Path) else Path()


def make_pack(arguments: RunArguments, context: RunContext) -> PackTables:
    """Check the book, score its filings, measure every scenario, and find the last run to compare with."""
    # These load SQLAlchemy, which is slow to import.
    from textrisk._pack.repository import save_run_and_get_previous
    from textrisk._quality.repository import QualityRepository

    connection = context.database.connection if context.database else None
    quality_repository = QualityRepository(connection) if connection else None

    book = read_book(arguments.book, arguments.assumptions, quality_repository)
    assumptions = replace(arguments.assumptions, name=book.name, as_of=book.as_of)
    market = MarketInputs(book.as_of, arguments.prices)
    loan_filings = score_loan_filings(
        book.frame, arguments.files, context.database, context.jobs, context.model, context.progress, market
    )
    inputs = prepare_inputs(book, loan_filings, assumptions, arguments.files)
    results = measure_scenarios(inputs, assumptions)

    provenance = _provenance(book, context.model, arguments.prices)
    last_run = None
    if connection:
        record = provenance | {"assumptions": assumptions.as_yaml()}
        last_run = save_run_and_get_previous(connection, book.name, book.as_of, results[BASE], record)

    filings = list(loan_filings.scores.values())
    warnings = pack_warnings(book, inputs, results[BASE], filings, arguments.prices)
    return PackTables(book, assumptions, inputs, filings, results, last_run, warnings, provenance)


def _provenance(book: Book, model: CustomModel | None, prices: BookPrices | None) -> dict[str, str]:
    model_version = model.version if model else shipped_model().version
    record = {"textrisk": __version__, "Model": model_version, "Lexicon": LEXICON_VERSION, "Book SHA-256": book.sha256}
    if model and model.floors:
        record["Floors"] = floors_text(Policy(dict(model.floors)))
    if prices:
        record |= {"Prices": prices.sources, "Prices SHA-256": prices.sha256}
    return record


def write_pack(tables: PackTables, folder: Path) -> None:
    """Write the workbook, the report and the assumptions used."""
    check_folder(folder)
    with whole_file(folder / WORKBOOK) as draft:
        write_workbook(tables, draft)
    write_text(folder / REPORT, render_report(tables))
    write_text(folder / ASSUMPTIONS, tables.assumptions.as_yaml())
