"""The public `run_portfolio`, and the `Pack` that it returns."""

from collections.abc import Mapping
from contextlib import ExitStack
from pathlib import Path
from typing import Any

import pandas as pd

from textrisk._inputs.arguments import Table
from textrisk._inputs.model_choice import Floors
from textrisk._pack.prices import Prices
from textrisk._pack.report import render_report
from textrisk._pack.run import File, RunContext, make_pack, read_arguments, write_pack
from textrisk._pack.tables import PackTables
from textrisk._scoring.custom_model import ModelFile, custom_model
from textrisk._scoring.open_store import open_store


class Pack:
    """Hold the results of `run_portfolio`: a loan book's stages, allowances, capital and value at risk (VaR).

    Money is in the book's own currency units. PDs, LGDs and risk weights are fractions, so 0.02 means 2%.

    Examples:
        >>> import textrisk
        >>> book = {"loan": ["A", "B"], "drawn": [1e6, 5e5], "rating": ["BBB", "B"], "days_past_due": [0, 45]}
        >>> pack = textrisk.run_portfolio(book, {"as_of": "2025-03-31"})
        >>> pack
        <Pack of book at 2025-03-31: 2 loans, allowance 33,500>
        >>> pack.attention["why"].tolist()
        ['45 days past due, over the limit of 30. It makes up 87% of the credit VaR.']
    """

    def __init__(self, tables: PackTables) -> None:
        self._tables = tables

    @property
    def totals(self) -> pd.DataFrame:
        """The book's totals, as a DataFrame with a row for each view of the book.

        The rows are `base`, each stress scenario by its name, `without_text`, and `last_run` if the store has a run
        to compare with. The columns are:

        - `loans`, `stage_1`, `stage_2`, `stage_3`: the number of loans measured, in all and in each IFRS 9 stage.
        - `drawn`, `ead`: the amount owed, and the exposure at default.
        - `ecl`: the loss allowance, which is the expected credit loss under IFRS 9.
        - `expected_loss`, `rwa`, `capital`: the IRB expected loss, risk-weighted assets and capital.
        - `var`, `expected_shortfall`: the one-year credit VaR and expected shortfall. Both include the expected loss.
        """
        return self._tables.totals.copy()

    @property
    def loans(self) -> pd.DataFrame:
        """The base case, as a DataFrame with a row for each loan, indexed by the row's number in the book.

        - `loan`, `borrower`: the identifiers.
        - `stage`, `reason`: the IFRS 9 stage, and why the loan is in it.
        - `rating`, `pd`, `lgd`: today's grade, one-year PD and loss given default.
        - `lifetime_pd`, `expected_pd`: the PD over the remaining term, today and as expected at origination.
        - `risk_weight`: the IRB risk weight.
        - `drawn`, `ead`, `ecl`, `expected_loss`, `rwa`, `capital`, `var`, `expected_shortfall`: the loan's part of
          each amount in `totals`.
        - `status`: "ok", or the fault that leaves the loan out of every total. Such a loan's figures are missing.

        With the assumption `sectors: independent`, the book's sector columns are included too.
        """
        return self._tables.base.loans.copy()

    @property
    def borrowers(self) -> pd.DataFrame:
        """The base case, as a DataFrame with a row for each borrower and the largest allowance first.

        - `name`: the borrower's name.
        - `basis`: where its PD comes from, which is "filing", "own PD" or "own rating".
        - `rating`, `pd`, `stage`, `reason`: those of its worst loan.
        - `loans`: the number of its measured loans. Their sums follow, from `drawn` to `expected_shortfall`.
        - `stage_without_text`, and likewise `pd`, `ecl`, `capital` and `var`: its figures without the filings' text.
        - `last_stage`, `last_pd`, `last_ecl`, `last_capital`, `last_var`: its figures in the last run. They are NaN if
          there was no last run, or the borrower was not in it.
        - `grade`, `facts`: its filing's notched grade, and the credit facts there with the gravest first, or None.
        - `market`: whether its market value and prices entered the PD, and if not, why not.
        """
        return self._tables.borrowers.copy()

    @property
    def attention(self) -> pd.DataFrame:
        """The borrowers who need attention, as a DataFrame with those that have worsened first.

        A borrower needs attention if it has worsened since the last run, is beyond stage 1, discloses distress, or
        makes up a tenth of the VaR in a book of more than ten borrowers.

        - `name`, `stage`, `rating`, `pd`, `ead`, `ecl`, `var`: as in `borrowers`.
        - `why`: the reasons, in sentences.
        - `quote`: the filing's gravest disclosure, or else a sentence that moved the PD, or None.
        - `grade`, `facts`: as in `borrowers`.
        """
        return self._tables.attention.copy()

    @property
    def assumptions(self) -> pd.DataFrame:
        """The assumptions of the run, as a DataFrame indexed by their names.

        - `value`: the value used, as text in YAML.
        - `is_set`: True if you set it, and False if it is the default.
        - `loans`: how many loans took it in place of a value of their own. It is missing where that does not apply.
        - `meaning`: what the assumption is for.
        """
        return self._tables.assumptions_used.copy()

    @property
    def cautions(self) -> list[str]:
        """The warnings that a reader should see before trusting the totals, such as loans left out, as a list."""
        return list(self._tables.warnings)

    @property
    def inputs(self) -> dict[str, Any]:
        """The base case's arguments, as a dict: `textrisk.assess_loans(**pack.inputs)` repeats its measured loans."""
        return self._tables.inputs.with_text.arguments() | {"loans": self._tables.measured_inputs}

    def to_html(self) -> str:
        """Return the report as the text of one self-contained HTML page."""
        return render_report(self._tables)

    def write(self, folder: File) -> None:
        """Write `report.html`, `pack.xlsx` and `assumptions-used.yaml`, replacing any files of those names.

        Args:
            folder: Where to write them. It is made if it does not exist.

        Raises:
            InputError: If the folder or a file cannot be written.
        """
        write_pack(self._tables, Path(folder).expanduser())

    def __repr__(self) -> str:
        book = self._tables.book
        totals = self._tables.base.totals
        return f"<Pack of {book.name} at {book.as_of}: {totals['loans']:,.0f} loans, allowance {totals['ecl']:,.0f}>"


def run_portfolio(
    book: Table | File,
    assumptions: Mapping[str, Any] | File | None = None,
    *,
    filings: File | None = None,
    jobs: int | None = None,
    store: File | bool = False,
    model: ModelFile = None,
    prices: Prices = None,
    floors: Floors = None,
) -> Pack:
    """Check a loan book, score its filings, and measure its IFRS 9 stages, allowance, IRB capital and credit VaR.

    This is what the command `textrisk portfolio` does. The book is measured in the base case, under each stress
    scenario, and without the filings' text. A loan with a fault is left out of every total, and its `status` says why.

    Args:
        book: A table or a file with one row for each loan: `drawn`, and a `filing`, `cik`, `ticker`, `pd` or `rating`.
        assumptions: A YAML or TOML file, or a mapping, with the assumptions that should differ from their defaults.
        filings: The folder that holds the files named under `filing`. By default it is the book's folder.
        jobs: The number of processes that score filings. By default, up to one for each core.
        store: True for the usual store, or the place of another. It keeps scores, and runs for later comparison.
        model: A model's file, or 1 for the first shipped model. By default it is TEXTRISK_MODEL, or else the latest.
        prices: The borrowers' share prices: a file or a table that names each company by its ticker or CIK, a folder
            or a list of files that are named after them, or a dict from each ticker to its prices.
        floors: Your own policy floors under a filing's PD, as for `score_filing`.

    Returns:
        A `Pack`, with the tables `totals`, `loans`, `borrowers` and `attention`. Money is in the book's currency
        units, and PDs are fractions. `Pack.write` saves the report and the workbook.

    Raises:
        InputError: If the book, the assumptions or the prices cannot be read, or no loan can be measured.
        StoreError: If the store cannot be opened, read or written.

    Notes:
        A filing's PD replaces the book's own `pd` or `rating`, unless the book says that the loan is in default. A
        `cik` or `ticker` is fetched from EDGAR, which needs TEXTRISK_IDENTITY. Stages, allowances and capital are
        those of `assess_loans`, and the VaR is that of `credit_var`.

        A filing is scored as of the reporting date. Its credit facts are aged to that date, the book's column
        `equity_market_value` replaces its public float, and later prices are not used. If a filing says that the
        borrower is in bankruptcy or receivership, all the borrower's loans are in default, and so in stage 3.

        A stress scenario has a shock `s(t)` to the PD of each year `t`, and a shock `g` to the LGD:

            stressed conditional PD(t) = min(conditional PD(t) * (1 + s(t)), 1)    for stages and the allowance
            stressed one-year PD = min(PD * (1 + s(1)), 0.99)                       for capital and the VaR
            stressed LGD = min(LGD * (1 + g), 1)

        The conditional PD is the chance of default in year `t` for a borrower who has survived until then. A one-year
        PD that is 0.99 or more already is left as it is.

    Examples:
        >>> import textrisk
        >>> book = {
        ...     "loan": ["A", "B"],
        ...     "drawn": [1_000_000, 500_000],
        ...     "rating": ["BBB", None],
        ...     "filing": [None, str(textrisk.sample_path("orrelby"))],
        ... }
        >>> pack = textrisk.run_portfolio(book, {"as_of": "2009-03-31", "lgd": 0.4}, jobs=1)
        >>> pack.totals[["stage_2", "ecl"]].round()
                      stage_2       ecl
        view
        base              1.0  153397.0
        adverse           1.0  184061.0
        severe            2.0  234530.0
        without_text      0.0  108163.0
    """
    with ExitStack() as stack:
        database = open_store(store, stack)
        arguments = read_arguments(book, assumptions, filings, prices)
        context = RunContext(database, jobs, custom_model(model, floors))
        return Pack(make_pack(arguments, context))
