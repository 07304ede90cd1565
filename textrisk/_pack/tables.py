"""The results of a run, and the tables that its report, its workbook and `Pack` all draw from them."""

import datetime
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import pandas as pd

from textrisk._credit.capital.functions.requirements import provision_shortfall
from textrisk._credit.provisions.functions import ecl_movements, loan_totals
from textrisk._outputs.formats import short_amount
from textrisk._pack.assumptions import BASE, Assumptions
from textrisk._pack.book import Book
from textrisk._pack.borrowers import by_borrower, moved_by_text, needing_attention
from textrisk._pack.calculation import WITHOUT_TEXT, ScenarioResult
from textrisk._pack.filings import ScoredFiling
from textrisk._pack.inputs import PackInputs

LAST_RUN = "last_run"
TITLES = {
    "loans": "Loans",
    "stage_2": "Loans in stage 2",
    "stage_3": "Loans in stage 3",
    "ead": "Exposure at default",
    "ecl": "Loss allowance",
    "expected_loss": "IRB expected loss",
    "rwa": "Risk-weighted assets",
    "capital": "IRB capital",
    "var": "Credit VaR",
    "expected_shortfall": "Expected shortfall",
}
"""The totals that a pack shows, with their titles."""


@dataclass(frozen=True)
class LastRun:
    """The base case of the stored run with which this run is compared."""

    as_of: datetime.date
    totals: pd.Series
    loans: pd.DataFrame


@dataclass(frozen=True)
class PackTables:
    """Everything that a run found. The public `Pack` wraps it, and the report and the workbook read it directly."""

    book: Book
    assumptions: Assumptions
    inputs: PackInputs
    filings: list[ScoredFiling]
    results: Mapping[str, ScenarioResult]
    """The base case, each stress scenario, and the book without the text."""
    last_run: LastRun | None
    warnings: list[str]
    provenance: Mapping[str, str]
    """The versions of textrisk, the model and the lexicon, and the hashes of the book and of any prices."""

    @property
    def base(self) -> ScenarioResult:
        return self.results[BASE]

    @property
    def without_text(self) -> ScenarioResult:
        return self.results[WITHOUT_TEXT]

    @property
    def measured_inputs(self) -> pd.DataFrame:
        """The loans that are in the totals, as `assess_loans` took them in the base case."""
        return self.inputs.with_text.loans[self.base.is_measured]

    @property
    def provenance_line(self) -> str:
        return " · ".join(f"{name}: {value}" for name, value in self.provenance.items())

    @cached_property
    def left_out(self) -> pd.DataFrame:
        """The loans that are in no total, with the book's own drawn amounts."""
        loans = self.base.loans.assign(drawn=self.book.frame["drawn"])
        return loans.loc[~self.base.is_measured, ["loan", "borrower", "drawn", "status"]]

    @cached_property
    def totals(self) -> pd.DataFrame:
        rows = {name: result.totals for name, result in self.results.items()}
        if self.last_run:
            rows[LAST_RUN] = self.last_run.totals
        return pd.DataFrame(rows).T.rename_axis("view")

    @cached_property
    def by_stage(self) -> pd.DataFrame:
        totals = loan_totals(self.base.measured_loans).set_index("measure")
        return totals[["stage_1", "stage_2", "stage_3", "total"]]

    @cached_property
    def shortfall(self) -> pd.Series:
        """How the allowance compares with the IRB expected loss."""
        return provision_shortfall(self.base.measured_loans)

    @cached_property
    def movements(self) -> pd.DataFrame | None:
        """How the allowance moved since the last run. Without a column `loan`, no loan can be followed between runs."""
        if not self.last_run or "loan" not in self.book.frame:
            return None
        # Loans that share an identifier are left out by a control, but `ecl_movements` would still refuse the repeats.
        identifiers = self.base.loans["loan"].str.lower().str.lstrip("0")
        closing = self.base.loans[~identifiers.duplicated()]
        return ecl_movements(self.last_run.loans, closing[["loan", "stage", "ead", "ecl"]])

    @cached_property
    def borrowers(self) -> pd.DataFrame:
        return self._borrowers_with_filings.drop(columns="filing")

    @cached_property
    def filing_borrowers(self) -> pd.DataFrame:
        """The borrowers that have a scored filing."""
        return self.borrowers[self.borrowers["grade"].notna()]

    @cached_property
    def attention(self) -> pd.DataFrame:
        return needing_attention(self._borrowers_with_filings, self.assumptions.disclosures)

    @cached_property
    def moved_by_text(self) -> pd.DataFrame:
        return moved_by_text(self._borrowers_with_filings, self.assumptions.disclosures)

    @cached_property
    def _borrowers_with_filings(self) -> pd.DataFrame:
        last_loans = self.last_run.loans if self.last_run else None
        return by_borrower(self.base, self.without_text, self.inputs.sources, last_loans)

    @cached_property
    def assumptions_used(self) -> pd.DataFrame:
        """Each assumption's value and meaning, and how many loans took it in place of a value of their own."""
        table = pd.DataFrame(self.assumptions.listed())
        counts = dict(self.inputs.assumed_counts)  # A Counter would give 0 where no count applies.
        table["loans"] = table["assumption"].map(counts).astype("Int64")
        return table.set_index("assumption")[["value", "is_set", "loans", "meaning"]]

    @cached_property
    def text_effect(self) -> str:
        """What the filings' text changed in the totals, in a few sentences."""
        count = int((self.borrowers["basis"] == "filing").sum())
        if not count:
            return "No borrower has a scored filing, so no text is in these figures."
        before = self.without_text.totals
        after = self.base.totals

        def move(name: str) -> str:
            return f"from {short_amount(before[name])} to {short_amount(after[name])}"

        defaults = ""
        if after["stage_3"] != before["stage_3"]:
            defaults = (
                f" Those in stage 3 go from {before['stage_3']:,.0f} to {after['stage_3']:,.0f}. The loss on a "
                "defaulted loan is in the allowance, so it needs little or no capital."
            )
        return (
            f"The text of {count:,} borrowers' filings takes the allowance {move('ecl')}, "
            f"capital {move('capital')} and the VaR {move('var')}. "
            f"Loans in stage 2 go from {before['stage_2']:,.0f} to {after['stage_2']:,.0f}.{defaults}"
        )
