"""``textrisk excel``."""

import sys
from enum import StrEnum
from importlib import import_module
from pathlib import Path
from typing import Annotated

import typer

app = typer.Typer(help="Set up, check or remove the spreadsheet functions.", no_args_is_help=True)


class FrontEnd(StrEnum):
    OFFICEJS = "officejs"
    XLWINGS = "xlwings"
    LIBREOFFICE = "libreoffice"


_SETUPS = {
    FrontEnd.OFFICEJS: "xl_addin.officejs.setup",
    FrontEnd.XLWINGS: "xl_addin.xlwings_setup",
    FrontEnd.LIBREOFFICE: "xl_addin.libreoffice.setup",
}
_CHOICE = (
    "officejs for Excel on Windows, Mac and the web; xlwings for Excel on Windows with no service; or libreoffice."
)
Chosen = Annotated[FrontEnd, typer.Argument(metavar="FRONT_END", help=_CHOICE)]


@app.command()
def setup(
    front_end: Chosen = FrontEnd.OFFICEJS,
    port: Annotated[
        int | None, typer.Option(min=1, max=65535, metavar="N", help="The port at which Excel finds the service.")
    ] = None,
    trust: Annotated[
        bool | None, typer.Option(help="Answer the question whether to trust the certificate for localhost.")
    ] = None,
    model: Annotated[
        str | None,
        typer.Option(metavar="FILE", help="A model from textrisk train for the formulas to use, or: shipped."),
    ] = None,
) -> None:
    """Install a front end, or bring it up to date."""

    def ask(question: str) -> bool:
        return trust if trust is not None else sys.stdin.isatty() and typer.confirm(question)

    if model:
        from xl_addin.model_choice import choose_model

        print(choose_model(model))
    module = import_module(_SETUPS[front_end])
    print(*(module.set_up(port, ask) if front_end is FrontEnd.OFFICEJS else module.set_up()), sep="\n")


@app.command()
def check(front_end: Annotated[FrontEnd | None, typer.Argument(metavar="[FRONT_END]", help=_CHOICE)] = None) -> None:
    """Say whether a front end works, and what to do if not. By default, check all three."""
    working = False
    for one in [front_end] if front_end else FrontEnd:
        print(one.value)
        for finding in import_module(_SETUPS[one]).check():
            print(f"  {'WRONG' if finding.remedy else 'ok   '} {finding.fact} {finding.remedy}".rstrip())
            if finding.remedy:
                break
        else:
            working = True
    raise typer.Exit(int(not working))


@app.command()
def remove(front_end: Chosen = FrontEnd.OFFICEJS) -> None:
    """Undo the set-up of a front end."""
    print(*import_module(_SETUPS[front_end]).remove(), sep="\n")


@app.command()
def example(
    file: Annotated[Path, typer.Argument(help="The workbook to write.")] = Path("textrisk-example.xlsx"),
    front_end: Annotated[
        FrontEnd, typer.Option("--for", help="Each front end stores its functions' names in its own way.")
    ] = FrontEnd.OFFICEJS,
) -> None:
    """Write a workbook with a sheet for each function, its formulas live and their values filled in."""
    from xl_addin.example_workbook import write_example

    write_example(file, front_end.value)
    print(f"Wrote {file}.")
