"""Build a panel into a frame."""

import logging
import os
import tempfile
from collections.abc import Iterable
from contextlib import ExitStack, closing
from datetime import date
from typing import TYPE_CHECKING, Self

from textrisk._columns.panel import panel_columns
from textrisk._columns.scores import Row, as_frame
from textrisk._scoring.batch.downloads import Downloads
from textrisk._scoring.batch.find_inputs import PathOrCompany, find_inputs
from textrisk._scoring.batch.inputs import Years
from textrisk._scoring.batch.scoring import ScoreOptions, Scorer
from textrisk._scoring.open_store import open_store
from textrisk._scoring.panel.candidates import RowBuffer
from textrisk._scoring.panel.firm_years import PanelBuilder
from textrisk._scoring.panel.labelling import Labelling
from textrisk._workers.runners import choose_runner

if TYPE_CHECKING:
    import pandas as pd

_log = logging.getLogger("textrisk.panel")


class _LeftOutRecords(tuple[Row, ...]):
    """pandas copies a frame's ``attrs`` at every step, which would be slow for thousands of records."""

    def __deepcopy__(self, memo: object) -> Self:
        return self


def build_panel(
    paths: PathOrCompany | Iterable[PathOrCompany] = (),
    jobs: int | None = None,
    *,
    years: Years = None,
    index: int | str | None = None,
    horizon: int = 12,
    events: str | os.PathLike[str] | None = None,
    corrections: str | os.PathLike[str] | None = None,
    as_of: date | str | None = None,
    store: bool | str | os.PathLike[str] = False,
    scheduler: str | None = None,
) -> "pd.DataFrame":
    """Build a table with a row for each firm and fiscal year, and whether bankruptcy followed.

    This is the table that `textrisk panel` writes and `train` reads. Bankruptcies are dated from 8-K filings, which
    needs TEXTRISK_IDENTITY, unless you give your own `events`. Warnings go to the logger `textrisk.panel`.

    Args:
        paths: Files, folders, archives, tickers, CIKs, and tables that list tickers or CIKs.
        jobs: The number of processes. By default, up to one for each core.
        years: The fiscal years of each company, such as 2024 or "2015-2024". By default, all.
        index: A year or a quarter, such as "2024Q1". Every annual report filed in it is read.
        horizon: The months after the filing date within which a bankruptcy counts.
        events: The file of a table with `cik` or `ticker`, and `date`. It replaces all the dates from 8-Ks.
        corrections: The file of such a table, for only the firms that it lists. A blank date says that the firm did
            not fail.
        as_of: The day up to which outcomes are known. By default, the `as_of` column of `events`, or else today.
        store: True for the usual store, or an SQLite file or a PostgreSQL URL. What it holds is not read again.
        scheduler: The address of a Dask scheduler to work on.

    Returns:
        A DataFrame in order of `cik` and `fiscal_year`. Each row has the report's identity, its accounts in currency
        units, the features of `TextFeaturiser`, the text of the MD&A in `mda`, a column such as `fact_impairment` for
        each kind of credit fact, and these labels:

        - outcome: 1 for bankruptcy within the horizon, 0 for survival to its end, and otherwise missing.
        - status: `failed`, `survived`, `censored`, `failed_in_open_horizon`, `stopped_filing` or `unknown`.
        - horizon_end: the last day of the horizon.
        - event_date: the day of the firm's first bankruptcy, even beyond the horizon. Missing if there was none.
        - event_observed: 1 if there was a bankruptcy by `as_of`, and otherwise 0.
        - duration_days: the days from the filing to the bankruptcy, or to the end of observation.

        Dates are text, as YYYY-MM-DD. Never use the labels as predictors. Each input that is not a row has a record
        with its `reason` in the frame's `attrs["left_out"]`.

    Raises:
        InputError: If an argument is wrong, or a row of `events` or `corrections` cannot be read.

    Examples:
        >>> import textrisk
        >>> from pathlib import Path
        >>> _ = Path("events.csv").write_text("cik,date\\n9900003,2000-01-14\\n")
        >>> filing = textrisk.sample_path("quillmere")
        >>> panel = textrisk.build_panel(filing, jobs=1, events="events.csv", as_of="2005-12-31")
        >>> panel[["cik", "fiscal_year", "filing_date", "event_date", "outcome"]]
               cik  fiscal_year filing_date  event_date  outcome
        0  9900003         1998  1999-03-26  2000-01-14        1
    """
    with ExitStack() as stack:
        sec = stack.enter_context(closing(Downloads(is_patient=True)))
        labelling = Labelling.checked(horizon, as_of, events, corrections, sec)
        buffer = RowBuffer(stack.enter_context(tempfile.TemporaryFile()))
        builder = PanelBuilder(labelling, sec, buffer, lambda items, total, doing: items)
        inputs = builder.expand(stack.enter_context(find_inputs(paths, years, index)))
        database = open_store(store, stack)
        scorer = Scorer(choose_runner(len(inputs), jobs, scheduler), database, ScoreOptions(record=True))
        builder.read(inputs, stack.enter_context(closing(scorer)))
        frame = as_frame(builder.rows(), panel_columns())
    for warning in builder.warnings():
        _log.warning("%s", warning)
    if builder.left_out:
        _log.warning('Left out: %s. The frame lists them in attrs["left_out"].', builder.left_out_counts())
    frame.attrs["left_out"] = _LeftOutRecords(builder.left_out)
    return frame
