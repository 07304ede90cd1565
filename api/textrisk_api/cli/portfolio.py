"""``textrisk portfolio`` and ``textrisk demo``."""

from contextlib import ExitStack
from dataclasses import replace
from pathlib import Path
from textwrap import fill, shorten
from typing import TYPE_CHECKING, Annotated

import typer

from textrisk._errors import InputError
from textrisk._limits import FILING_SECONDS
from textrisk_api.cli.batch_options import BatchOptions, FloorOption, Jobs, Model, NoStore, StoreOption

if TYPE_CHECKING:
    from textrisk._pack.assumptions import Assumptions
    from textrisk._pack.tables import PackTables

_HEADLINE_TOTALS = ("ead", "ecl", "capital", "var")
_MAX_BORROWERS = 3
_MAX_QUOTE_LENGTH = 300
_LINE_WIDTH = 100


def portfolio(
    book: Annotated[
        Path, typer.Argument(help="A row a loan: drawn, and a filing, cik, ticker, pd or rating.", show_default=False)
    ],
    out: Annotated[Path, typer.Option(metavar="DIR", help="The folder for the pack.")] = Path("textrisk-pack"),
    assumptions: Annotated[
        Path | None, typer.Option(metavar="FILE", help="YAML or TOML. Each pack holds one to start from.")
    ] = None,
    as_of: Annotated[
        str | None, typer.Option(metavar="DATE", help="The reporting date. By default, the book's own, or today.")
    ] = None,
    filings: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Where the files under filing are. By default, beside the book.")
    ] = None,
    jobs: Jobs = None,
    store: StoreOption = None,
    no_store: NoStore = False,
    model: Model = None,
    prices: Annotated[
        list[Path] | None,
        typer.Option(metavar="PATH", help="Share prices by ticker or CIK: a file, or a folder of files. Repeatable."),
    ] = None,
    floor: FloorOption = None,
) -> None:
    """From a loan book to a committee pack: stages, losses, capital and VaR, with the sentences behind them."""
    from textrisk._outputs.files import check_folder
    from textrisk._pack.run import WORKBOOK, RunContext, make_pack, read_arguments, write_pack
    from textrisk._scoring.custom_model import custom_model
    from textrisk_api.cli.files import with_progress

    arguments = read_arguments(book, assumptions, filings, prices or None)
    if as_of:
        arguments = replace(arguments, assumptions=_with_reporting_date(arguments.assumptions, as_of))
    if book.expanduser().resolve() == (out / WORKBOOK).resolve():
        raise InputError(f"--out: {book} would be written over; expected another folder")
    check_folder(out)
    with ExitStack() as stack:
        database = BatchOptions(jobs, None, FILING_SECONDS, store, no_store).open_store(stack)
        tables = make_pack(arguments, RunContext(database, jobs, custom_model(), with_progress))
    write_pack(tables, out.expanduser())
    _print_summary(tables, out)
    has_sec_failed = any(filing.is_sec_at_fault for filing in tables.filings)
    raise typer.Exit(1 if has_sec_failed else 0)


def demo(
    out: Annotated[Path, typer.Option(metavar="DIR", help="The folder for the pack.")] = Path("textrisk-demo"),
) -> None:
    """Make a pack from an invented book and its invented filings, with no network."""
    from textrisk._pack.demo import run_demo
    from textrisk_api.cli.files import tell

    tables = run_demo(out)
    _print_summary(tables, out)
    book = out / tables.book.source
    tell(f"The book and its filings are there too. Change them, and run: textrisk portfolio {book}")


def _with_reporting_date(assumptions: "Assumptions", as_of: str) -> "Assumptions":
    from textrisk._quality.periods import as_period

    return replace(assumptions, as_of=as_period(as_of, "--as-of"), set_by_user=assumptions.set_by_user | {"as_of"})


def _print_summary(tables: "PackTables", folder: Path) -> None:
    from textrisk._pack.run import REPORT, WORKBOOK
    from textrisk_api.cli.files import printable, tell

    print(printable(f"{tables.book.name} at {tables.book.as_of}: {tables.base.totals['loans']:,.0f} loans"))
    print()
    for name in _HEADLINE_TOTALS:
        print(_total_line(tables, name))
    for paragraph in (tables.text_effect, *tables.warnings, *_attention_paragraphs(tables)):
        print()
        print(fill(printable(paragraph), _LINE_WIDTH))
    print(flush=True)
    tell(f"Wrote {folder / REPORT} and {folder / WORKBOOK}.")


def _total_line(tables: "PackTables", name: str) -> str:
    from textrisk._pack.report import change
    from textrisk._pack.tables import TITLES

    total = tables.base.totals[name]
    line = f"  {TITLES[name]:20}{total:16,.0f}"
    if tables.last_run:
        line += f"  {change(total, tables.last_run.totals[name])} since {tables.last_run.as_of}"
    return line.replace("−", "-")


def _attention_paragraphs(tables: "PackTables") -> list[str]:
    paragraphs = []
    for borrower in tables.attention[:_MAX_BORROWERS].to_dict("records"):
        paragraph = f"{borrower['name']}, stage {borrower['stage']}. {borrower['why']}"
        if borrower["quote"]:
            quote = shorten(borrower["quote"], _MAX_QUOTE_LENGTH, placeholder=" …")
            paragraph += f" “{quote}”"
        paragraphs.append(paragraph)
    return paragraphs
