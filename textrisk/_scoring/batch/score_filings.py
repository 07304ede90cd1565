"""Score many filings into a frame."""

import datetime
import os
from collections.abc import Iterable
from contextlib import ExitStack
from typing import TYPE_CHECKING

from textrisk._columns.scores import as_frame
from textrisk._inputs.model_choice import Floors
from textrisk._scoring.batch.find_inputs import PathOrCompany, find_inputs
from textrisk._scoring.batch.inputs import Years
from textrisk._scoring.batch.scoring import ScoreOptions, Scorer
from textrisk._scoring.custom_model import ModelFile, custom_model
from textrisk._scoring.open_store import open_store
from textrisk._scoring.share_prices import market_data
from textrisk._workers.runners import choose_runner

if TYPE_CHECKING:
    import pandas as pd


def score_filings(
    paths: PathOrCompany | Iterable[PathOrCompany] = (),
    jobs: int | None = None,
    *,
    years: Years = None,
    index: int | str | None = None,
    store: bool | str | os.PathLike[str] = False,
    scheduler: str | None = None,
    model: ModelFile = None,
    prices: object = None,
    as_of: datetime.date | str | None = None,
    floors: Floors = None,
) -> "pd.DataFrame":
    """Score many filings, and give a row for each.

    One bad filing never stops the others. Tickers, CIKs and `index` are fetched from EDGAR, which needs
    TEXTRISK_IDENTITY. A quarterly report's flows are for the trailing twelve months where the last annual report is
    among the filings, or in the store.

    Args:
        paths: Files, folders, archives, tickers, CIKs, and tables that list tickers or CIKs.
        jobs: The number of processes. By default, up to one for each core.
        years: The fiscal years of each company, such as 2024 or "2015-2024". By default, its latest.
        index: A year or a quarter, such as "2024Q1". Every annual report filed in it is scored.
        store: True for the usual store, or an SQLite file or a PostgreSQL URL. What it holds is not scored again.
        scheduler: The address of a Dask scheduler to work on.
        model: A model, as for `score_filing`.
        prices: The share prices of many companies, as a frame or the path of an export. A filing gets the series
            that is named by its ticker or CIK, and a warning if there is none.
        as_of: The day for which the PDs are wanted, as for `score_filing`.
        floors: Your own policy floors, as for `score_filing`. The store keeps only scores without these last three.

    Returns:
        A DataFrame with the columns that `textrisk score` writes, such as `file`, `company`, `pd` and `rating`. Files
        come first, then companies, then the index. Probabilities and shares are fractions, and money is in currency
        units. A value that was not found is missing, never zero. A filing that cannot be read has only its `file`, and
        the reason in `error`.

    Raises:
        InputError: If an argument is wrong.
        StoreError: If the store cannot be used.
        ClusterError: If the Dask cluster cannot be used.

    Examples:
        >>> import textrisk
        >>> scores = textrisk.score_filings(textrisk.sample_path(), jobs=1)
        >>> scores[["file", "fiscal_year", "rating"]]
                               file  fiscal_year rating
        0   orrelby-stores-2008.htm         2008    CCC
        1  quillmere-paper-1998.txt         1998      B
        2   tarnwick-pumps-2024.htm         2024      A
    """
    with ExitStack() as stack:
        inputs = stack.enter_context(find_inputs(paths, years, index))
        database = open_store(store, stack)
        market = market_data(None, prices, as_of)
        options = ScoreOptions(model=custom_model(model, floors)).with_market(market, len(inputs))
        scorer = Scorer(choose_runner(len(inputs), jobs, scheduler), database, options)
        return as_frame(result.row for result in scorer.with_trailing_flows(scorer.score_all(inputs)))
