"""``textrisk excel``: set up, check or remove a front end, which adds the formulas to a spreadsheet."""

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
_FRONT_END_HELP = (
    "officejs for Excel on Windows, Mac and the web; xlwings for Excel on Windows with no service; or libreoffice."
)
FrontEndArgument = Annotated[FrontEnd, typer.Argument(metavar="FRONT_END", help=_FRONT_END_HELP)]


@app.command()
def setup(
    front_end: FrontEndArgument = FrontEnd.OFFICEJS,
    port: Annotated[
        int | None, typer.Option(min=1, max=65535, metavar="N", help="The port at which Excel finds the service.")
    ] = None,
    trust: Annotated[
        bool | None, typer.Option(help="Answer the question whether to trust the certificate for localhost.")
    ] = None,
    model: Annotated[
        str | None,
        typer.Option(
            metavar="FILE", help="A model's file for the formulas to use, 1 for the first model, or: shipped."
        ),
    ] = None,
) -> None:
    """Install a front end, or bring it up to date."""

    def ask(question: str) -> bool:
        if trust is not None:
            return trust
        return sys.stdin.isatty() and typer.confirm(question)

    if model:
        from xl_addin.model_choice import choose_model

        print(choose_model(model))
    module = import_module(_SETUPS[front_end])
    lines = module.set_up(port, ask) if front_end is FrontEnd.OFFICEJS else module.set_up()
    print(*lines, sep="\n")


@app.command()
def check(
    front_end: Annotated[FrontEnd | None, typer.Argument(metavar="[FRONT_END]", help=_FRONT_END_HELP)] = None,
) -> None:
    """Say whether a front end works, and what to do if not. By default, check all three."""
    front_ends = [front_end] if front_end else list(FrontEnd)
    working = [one for one in front_ends if _check_and_print(one)]
    raise typer.Exit(0 if working else 1)


def _check_and_print(front_end: FrontEnd) -> bool:
    """Print a front end's diagnostics up to its first fault, and say whether it works."""
    print(front_end.value)
    for diagnostic in import_module(_SETUPS[front_end]).check():
        if diagnostic.remedy:
            print(f"  WRONG {diagnostic.fact} {diagnostic.remedy}")
            return False
        print(f"  ok    {diagnostic.fact}")
    return True


@app.command()
def remove(front_end: FrontEndArgument = FrontEnd.OFFICEJS) -> None:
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
