"""The options that say what a batch takes, and where its work is done and kept."""

import os
from contextlib import ExitStack
from dataclasses import dataclass
from typing import TYPE_CHECKING, Annotated

import typer

from textrisk._errors import InputError

if TYPE_CHECKING:
    from textrisk._scoring.repository import ScoreRepository


def _use_model(file: str | None) -> None:
    """The choice goes into the environment, which worker processes inherit."""
    if file:
        from textrisk._scoring.custom_model import VARIABLE, custom_model

        os.environ[VARIABLE] = file
        custom_model()  # A bad file is refused now, before any work.


def _use_floors(settings: list[str] | None) -> None:
    """The floors go into the environment too, in place of any that it holds."""
    if settings:
        from textrisk._inputs.model_choice import FLOORS_VARIABLE, policy_in_use

        floors = ", ".join(settings)
        policy_in_use(floors)  # A bad floor is refused now, before any work.
        os.environ[FLOORS_VARIABLE] = floors


Inputs = Annotated[
    list[str] | None,
    typer.Argument(metavar="PATH...", help="Filings, folders, archives, tickers, CIKs, or tables that list them."),
]
Index = Annotated[
    str | None, typer.Option(metavar="PERIOD", help="Take every annual report filed in 2024, say, or 2024Q1.")
]
Jobs = Annotated[int | None, typer.Option(min=1, metavar="N", help="Processes to use. By default, one for each core.")]
Scheduler = Annotated[str | None, typer.Option(metavar="ADDRESS", help="Work on this Dask cluster.")]
Timeout = Annotated[
    float, typer.Option(min=0.1, max=86_400, metavar="SECONDS", help="Give up on a filing of a batch after this long.")
]
StoreOption = Annotated[
    str | None,
    typer.Option("--store", metavar="PLACE", help="An SQLite file or a PostgreSQL URL, in place of the usual store."),
]
Model = Annotated[
    str | None,
    typer.Option(
        metavar="FILE",
        callback=_use_model,
        help="A model from textrisk train or from a refit, or 1 for the first shipped model.",
    ),
]
FloorOption = Annotated[
    list[str] | None,
    typer.Option(
        "--floor",
        metavar="NAME=PD",
        callback=_use_floors,
        help="Set a policy floor, such as going_concern=0.25. Zero turns it off.",
    ),
]
NoStore = Annotated[bool, typer.Option("--no-store", help="Neither read nor write the store.")]


@dataclass(frozen=True)
class BatchOptions:
    jobs: int | None
    scheduler: str | None
    timeout: float
    store: str | None
    no_store: bool = False

    def open_store(self, stack: ExitStack, *, is_wanted: bool = True) -> "ScoreRepository | None":
        """None with --no-store. Where the command has no use for the store, it is opened only if --store names one."""
        if self.store and self.no_store:
            raise InputError("--store: got it with --no-store; expected one or the other")
        if self.no_store or not (is_wanted or self.store):
            return None
        from textrisk._scoring.repository import ScoreRepository

        return stack.enter_context(ScoreRepository(self.store))
