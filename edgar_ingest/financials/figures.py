"""The items that are read, and the records that carry them."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date

from edgar_ingest import display

BALANCES = (
    "cash",
    "receivables",
    "inventory",
    "current_assets",
    "total_assets",
    "short_term_debt",
    "current_liabilities",
    "long_term_debt",
    "total_liabilities",
    "retained_earnings",
    "book_equity",
    "total_debt",
    "operating_leases",
    "finance_leases",
)
FLOWS = (
    "sales",
    "cost_of_goods_sold",
    "gross_profit",
    "operating_expenses",
    "ebitda",
    "depreciation_and_amortization",
    "ebit",
    "interest_expense",
    "net_income",
    "operating_cash_flow",
    "capital_expenditure",
    "free_cash_flow",
    "dividends",
)
MATURITIES = (*(f"debt_due_year_{year}" for year in range(1, 6)), "debt_due_later")
ITEMS = (*BALANCES, *FLOWS, "undrawn_facilities", *MATURITIES, "shares_outstanding", "market_value")
YEAR, ANNUALISED, TRAILING = "year", "annualised", "trailing twelve months"
STATEMENT_NAMES = BALANCE_SHEET, CASH_FLOWS, INCOME_STATEMENT = (
    "balance sheet",
    "cash-flow statement",
    "income statement",
)
_DAYS_IN_MONTH = 365.25 / 12


@dataclass(frozen=True)
class Figure:
    """One amount from a filing's accounts.

    Attributes:
        value: The amount in currency units, never in thousands or millions. `shares_outstanding` is a count.
        source: Where in the filing the value stands, or how it was derived.
    """

    value: float
    source: str


@dataclass(frozen=True)
class PeriodAccounts:
    """The figures of one period that the statements show, such as the year before. Flows are not scaled to a year.

    Attributes:
        end: The last day of the period. Where a printed column is headed by a year alone, it is the same day of
            that year as the report's own.
        months: The length of the period. It is None where only a balance sheet is shown.
        figures: A `Figure` for each item that was read.
        warnings: What to check before relying on these figures, as sentences.
    """

    end: date
    months: int | None
    figures: Mapping[str, Figure]
    warnings: tuple[str, ...] = ()


@dataclass(frozen=True)
class Financials:
    """The accounts of a filing, with the source of each figure.

    Attributes:
        figures: A `Figure` for each item that was read, under a name such as `total_assets` or `sales`. An item that
            could not be read is left out, so a zero is never a missing value. A flow, such as sales, is for a year.
        warnings: What to check before relying on the figures, such as a unit that had to be inferred, as sentences.
        currency: An ISO 4217 code, such as `USD`. It is None when no statements were read, or when a foreign
            filer's do not name their currency.
        industry: `bank`, `insurer`, `broker`, `fund` or `utility` when the statements have the layout of that
            industry, and otherwise None.
        periods: The `PeriodAccounts` of every period that the statements show, with the report's own first.
        flow_basis: `year` where the flows are a whole year's, `annualised` where a shorter period was scaled up, and
            `trailing twelve months` where the last annual report completed them. It is None when no flow was read.
    """

    figures: Mapping[str, Figure] = field(default_factory=dict)
    warnings: tuple[str, ...] = ()
    currency: str | None = None
    industry: str | None = None
    periods: tuple[PeriodAccounts, ...] = ()
    flow_basis: str | None = None

    def values(self) -> dict[str, float]:
        """Return the amount of each item that was read, in currency units, without its source."""
        return {item: figure.value for item, figure in self.figures.items()}

    def __repr__(self) -> str:
        facts = [display.count_of(len(self.figures), "figure")]
        if self.currency:
            facts.append(f"in {self.currency}")
        if self.industry:
            facts.append(self.industry)
        if "total_assets" in self.figures:
            facts.append(f"total assets {self.figures['total_assets'].value:,.0f}")
        if self.warnings:
            facts.append(display.count_of(len(self.warnings), "warning"))
        return f"<Financials: {', '.join(facts)}>"

    def _repr_html_(self) -> str:
        rows = [(item, f"{figure.value:,.0f}", figure.source) for item, figure in self.figures.items()]
        return display.panel(
            "Financials" if rows else "Financials: no figures were read",
            display.field_table([("Currency", self.currency), ("Industry", self.industry)]),
            display.warning_list(self.warnings),
            display.column_table(("Item", "Amount", "Source"), rows, numeric=["Amount"]),
        )


@dataclass
class Reading:
    """What one source gave.

    Besides `ITEMS`, its figures may hold steps towards them: ``pretax_income``, ``interest_income``,
    ``interest_and_other``, ``interest_in_ebit``, ``interest_paid``, ``liabilities_and_equity``, ``total_equity`` (with
    non-controlling interests), ``outside_equity`` (non-controlling and temporary equity) and ``other_leases`` (not
    named as of either kind).
    """

    figures: dict[str, Figure] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)
    currency: str | None = None
    industry: str | None = None
    footed: set[str] = field(default_factory=set)
    """The printed items that the rows above them add up to."""
    ceilings: dict[str, float] = field(default_factory=dict)
    """For items that the statements lack, the most that a note's tag can be; zero where only the face can tell."""
    nil: dict[str, Figure] = field(default_factory=dict)
    """Zeros for the items that tagged statements add up without. They stand unless a note gives the item."""
    in_prose: set[str] = field(default_factory=set)
    """The items that the statements lack, and that only a sentence of the notes tags."""
    unread: list[str] = field(default_factory=lambda: list(STATEMENT_NAMES))
    """The statements that were not found."""
    doubts: list[str] = field(default_factory=list)
    """Warnings about a unit or a period, which fall away where tags settle them."""
    is_unit_shown: bool = True
    """False for printed statements taken to be in whole units for want of any sign."""
    is_period_shown: bool = True
    """False for an Exhibit 27 that bears another date than the report."""

    def value(self, item: str) -> float | None:
        return self.figures[item].value if item in self.figures else None


def agree(first: float, second: float, tolerance: float = 0.002) -> bool:
    """Whether two amounts differ by no more than rounding."""
    return abs(first - second) <= tolerance * max(abs(first), abs(second))


def months_in(days: int) -> int:
    return max(1, round(days / _DAYS_IN_MONTH))


def annualised(figure: Figure, months: float) -> Figure:
    """Scale a flow to a year. A year of 52 or 53 weeks stays as it is."""
    if 11.5 <= months <= 12.5:
        return figure
    return Figure(figure.value * 12 / months, f"{figure.source}, annualised from {months:.3g} months")
