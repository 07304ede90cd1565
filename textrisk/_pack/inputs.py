"""Join a book, its scored filings and the assumptions into the tables that the calculations take.

Every Series and frame of loans here is indexed by the row's number in the book.
"""

import datetime
from collections import Counter
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from textrisk._credit.capital.requirements import MIN_SALES
from textrisk._inputs import cells
from textrisk._inputs.tables.reader import read_table
from textrisk._pack.assumptions import Assumptions
from textrisk._pack.book import Book
from textrisk._pack.files import Files
from textrisk._pack.filings import LoanFilings, ScoredFiling
from textrisk._pack.market import MARKET_VALUE
from textrisk_models import master_scale
from textrisk_models.ratings.stylised import stylised_matrix

_NOT_FOR_CALCULATIONS = ["filing", "ticker", "cik", "year", "company", "stage", MARKET_VALUE]
_ASSUMED_COLUMNS = {"lgd": float, "ccf": float, "rate": float, "term": float, "repayment": object}
"""The columns whose blanks take the assumption of the same name, with their types."""
_DEFAULT_RATINGS = ("d", "default", "sd")


@dataclass(frozen=True)
class Assessment:
    """The arguments of one call of `assess_loans`, under the names of its parameters."""

    threshold: float
    least_increase: float
    cure_months: float
    periods: int
    regime: str
    approach: str
    matrix: pd.DataFrame
    scenarios: pd.DataFrame | None
    as_of: datetime.date
    method: str
    low_risk: str | None
    loans: pd.DataFrame
    disclosures: pd.DataFrame | None

    def arguments(self) -> dict[str, Any]:
        return dict(vars(self))


@dataclass(frozen=True)
class PackInputs:
    with_text: Assessment
    """The base case."""
    without_text: Assessment
    """The same loans with PDs from the filings' accounts and the market alone, and with no disclosures or defaults."""
    sources: pd.DataFrame
    """Where each loan's PD comes from.

    - name: the borrower's name, as the pack shows it.
    - basis: "filing", "own PD", "own rating" or "none".
    - filing: the `ScoredFiling` that the loan names, or None.
    - defaulted_by_filing: whether a filing of the borrower says that it is in default, and the book does not.
    - failure: why that filing gave no PD.
    - fault: why the loan is left out before any calculation.
    """
    assumed_counts: Counter[str]
    """How many loans took each assumption. Under "origination" are those with no origination PD or rating."""


def prepare_inputs(book: Book, filings: LoanFilings, assumptions: Assumptions, files: Files) -> PackInputs:
    """Give each loan its borrower, its missing values and its PD, once with the filings' text and once without."""
    loans = book.frame.drop(columns=_NOT_FOR_CALCULATIONS, errors="ignore")
    loans["loan"] = _first_known(_column(book.frame, "loan"), _row_labels(book.frame))
    loans["borrower"] = _borrowers(book.frame, filings)
    loans["rating"] = _ratings(loans, "rating", assumptions)
    if "origination_rating" in loans:
        loans["origination_rating"] = _ratings(loans, "origination_rating", assumptions)

    assumed_counts = _fill_assumed_values(loans, assumptions)
    assumed_counts["euro"] = _fill_sales(loans, filings, assumptions.euro)
    lacks_origination = _column(book.frame, "origination_rating").isna() & _column(loans, "origination_pd").isna()
    assumed_counts["origination"] = int(lacks_origination.sum())

    filing_defaults = _filing_defaults(loans, filings)
    filing_pds = filings.by_loan(lambda filing: filing.pd, float).mask(filing_defaults, 1)
    loans_with_text = _with_filing_pds(loans, filing_pds)
    loans_with_text = _with_origination(loans_with_text, lacks_origination)
    disclosures = _stage_2_disclosures(loans, filings, assumptions.disclosures)
    with_text = _assessment(loans_with_text, disclosures, book.as_of, assumptions, files)

    accounting_pds = _pds_without_text(loans, filings, filing_pds)
    loans_without_text = _with_filing_pds(loans, accounting_pds)
    loans_without_text = _with_origination(loans_without_text, lacks_origination)
    without_text = replace(with_text, loans=loans_without_text, disclosures=None)

    sources = _sources(book, loans, filings, filing_pds)
    is_marked = _is_in_default(loans) | _column(loans, "defaulted").isin([True])
    sources["defaulted_by_filing"] = filing_defaults & ~is_marked
    return PackInputs(with_text, without_text, sources, assumed_counts)


def _borrowers(book: pd.DataFrame, filings: LoanFilings) -> pd.Series:
    """Identify each loan's borrower by the first of these that the loan has."""
    borrowers = _first_known(
        _column(book, "borrower"),
        _column(book, "company"),
        filings.by_loan(_cik_label),
        _column(book, "ticker"),
        _column(book, "cik"),
        _column(book, "filing"),
        _column(book, "loan"),
        _row_labels(book),
    )
    # Different spellings of one identifier, such as "ACME" and "Acme", all become the first spelling.
    identities = borrowers.map(cells.identity)
    return borrowers.groupby(identities).transform("first")


def _cik_label(filing: ScoredFiling) -> object:
    cik = filing.row["cik"]
    return f"CIK {cik}" if cik else cik


def _ratings(loans: pd.DataFrame, name: str, assumptions: Assumptions) -> pd.Series:
    """Put a column of ratings on the matrix's scale. The stylised matrix has no notches, and no grade below CCC."""
    ratings = _column(loans, name)
    if assumptions.matrix:
        return ratings
    notched_ratings = ratings.map(cells.text).str.upper()
    letters = notched_ratings.str.rstrip("+-−")
    letters = letters.replace(["CC", "C"], "CCC")
    return letters.mask(letters == "")


def _fill_assumed_values(loans: pd.DataFrame, assumptions: Assumptions) -> Counter[str]:
    """Fill the blanks of `loans` in place, and count the loans that took each assumption."""
    has_undrawn = _column(loans, "undrawn").astype(float) > 0
    lacks_maturity_date = _column(loans, "maturity_date").isna()
    needs = {name: _column(loans, name).isna() for name in _ASSUMED_COLUMNS}
    needs["ccf"] &= has_undrawn
    needs["term"] &= lacks_maturity_date

    counts: Counter[str] = Counter()
    for name, dtype in _ASSUMED_COLUMNS.items():
        own_values = _column(loans, name).astype(dtype)
        loans[name] = np.where(needs[name], getattr(assumptions, name), own_values)
        counts[name] = int(needs[name].sum())
    return counts


def _fill_sales(loans: pd.DataFrame, filings: LoanFilings, euros_per_dollar: float) -> int:
    """Fill blank sales in place with the filing's, in euros, and count the loans that took them.

    Basel's firm-size adjustment needs the sales. The calculation of capital refuses sales below `MIN_SALES`.
    """
    own_sales = _column(loans, "sales").astype(float)
    dollar_sales = filings.by_loan(lambda filing: filing.row["sales"], float)
    filing_sales = dollar_sales * euros_per_dollar
    filing_sales = filing_sales.where(filing_sales >= MIN_SALES)
    loans["sales"] = own_sales.fillna(filing_sales)
    takes_filing = own_sales.isna() & filing_sales.notna()
    return int(takes_filing.sum())


def _filing_defaults(loans: pd.DataFrame, filings: LoanFilings) -> pd.Series:
    """A bankruptcy is the borrower's, so it holds for those of its loans that name no filing too."""
    names_a_default = filings.by_loan(lambda filing: filing.in_default).isin([True])
    return loans["borrower"].isin(loans["borrower"][names_a_default])


def _is_in_default(loans: pd.DataFrame) -> pd.Series:
    """Whether the book's own PD or rating says so."""
    ratings = loans["rating"].map(cells.text).str.lower()
    return (_own_pds(loans) == 1) | ratings.isin(_DEFAULT_RATINGS)


def _with_filing_pds(loans: pd.DataFrame, filing_pds: pd.Series) -> pd.DataFrame:
    """Replace the book's own PD and rating with the filing's PD, unless the book says that the loan is in default."""
    takes_filing = filing_pds.notna() & ~_is_in_default(loans)
    return loans.assign(
        pd=filing_pds.where(takes_filing, _own_pds(loans)),
        rating=loans["rating"].mask(takes_filing),
    )


def _pds_without_text(loans: pd.DataFrame, filings: LoanFilings, filing_pds: pd.Series) -> pd.Series:
    """Give the PD from each filing's accounts and the market alone.

    Where a filing has no accounts, the result is NaN, so that the book's own PD or rating is used. If the book has
    neither, the loan keeps the filing's full PD.
    """
    accounting_pds = filings.by_loan(lambda filing: filing.evidence.pd_without_text, float)
    has_pd_without_text = accounting_pds.notna() | _has_own_pd_or_rating(loans)
    return accounting_pds.where(has_pd_without_text, filing_pds)


def _with_origination(loans: pd.DataFrame, lacks_origination: pd.Series) -> pd.DataFrame:
    """Treat a loan with no origination PD or rating as made today, so that its credit risk has not increased."""
    return loans.assign(
        origination_pd=loans["pd"].where(lacks_origination, loans.get("origination_pd", np.nan)),
        origination_rating=loans["rating"].where(lacks_origination, loans.get("origination_rating", np.nan)),
        age=_column(loans, "age").astype(float).mask(lacks_origination, 0),
    )


def _stage_2_disclosures(loans: pd.DataFrame, filings: LoanFilings, kinds: tuple[str, ...]) -> pd.DataFrame:
    """List the disclosures of these kinds in each borrower's filings."""
    rows = []
    distinct_pairs = dict.fromkeys(zip(loans["borrower"], filings.references, strict=True))
    for borrower, reference in distinct_pairs:
        if reference not in filings.scores:
            continue
        for passage in filings.scores[reference].evidence.passages:
            if passage.kind in kinds:
                rows.append((borrower, passage.kind, passage.sentence))
    return pd.DataFrame(rows, columns=["borrower", "kind", "sentence"])


def _assessment(
    loans: pd.DataFrame, disclosures: pd.DataFrame, as_of: datetime.date, assumptions: Assumptions, files: Files
) -> Assessment:
    matrix = read_table(files.table(assumptions.matrix)) if assumptions.matrix else _stylised_matrix()
    macro_scenarios = read_table(files.table(assumptions.outlooks)) if assumptions.outlooks else None
    return Assessment(
        loans=loans,
        matrix=matrix,
        scenarios=macro_scenarios,
        disclosures=disclosures,
        as_of=as_of,
        method=assumptions.staging,
        threshold=assumptions.threshold,
        least_increase=assumptions.least_increase,
        low_risk=assumptions.low_risk or None,
        cure_months=assumptions.cure_months,
        periods=assumptions.periods,
        regime=assumptions.regime,
        approach=assumptions.approach,
    )


def _stylised_matrix() -> pd.DataFrame:
    """Build the default migration matrix, whose grades and one-year PDs are those of the master scale."""
    grades = master_scale().grades
    ratings = [grade.rating for grade in grades]
    probabilities = stylised_matrix(np.array([grade.pd for grade in grades]))
    matrix = pd.DataFrame(probabilities, index=pd.Index(ratings, name="rating"), columns=[*ratings, "default"])
    matrix["lower_bound"] = [grade.lower for grade in grades]
    return matrix.reset_index()


def _sources(book: Book, loans: pd.DataFrame, filings: LoanFilings, filing_pds: pd.Series) -> pd.DataFrame:
    """Build `PackInputs.sources`."""
    names = _first_known(
        _column(book.frame, "company"),
        _column(book.frame, "borrower"),
        filings.by_loan(lambda filing: filing.row["company"]),
        loans["borrower"],
    )
    has_basis = {
        "filing": filing_pds.notna(),
        "own PD": _own_pds(loans).notna(),
        "own rating": loans["rating"].notna(),
    }
    basis = np.select(list(has_basis.values()), list(has_basis), "none")

    # A filing that gives no PD leaves its loan out only if the book has no PD or rating to stand in.
    failures = filings.by_loan(_why_no_pd).mask(filing_pds.notna())
    filing_faults = _row_labels(loans) + ", " + failures.dropna()
    filing_faults = filing_faults.mask(_has_own_pd_or_rating(loans))
    control_faults = book.faults.reindex(loans.index)
    return pd.DataFrame(
        {
            "name": names,
            "basis": basis,
            "filing": filings.by_loan(lambda filing: filing),
            "failure": failures,
            "fault": _first_known(control_faults, filing_faults),
        }
    )


def _why_no_pd(filing: ScoredFiling) -> str:
    return f"{filing.row['file']}: {filing.row['error'] or filing.row['warnings']}"


def _own_pds(loans: pd.DataFrame) -> pd.Series:
    return _column(loans, "pd").astype(float)


def _has_own_pd_or_rating(loans: pd.DataFrame) -> pd.Series:
    return _own_pds(loans).notna() | loans["rating"].notna()


def _column(table: pd.DataFrame, name: str) -> pd.Series:
    """Give a column, or blanks if the table does not have it."""
    return table[name] if name in table else pd.Series(np.nan, table.index, dtype=object)


def _row_labels(table: pd.DataFrame) -> pd.Series:
    return "row " + pd.Series(table.index, table.index).astype(str)


def _first_known(preferred: pd.Series, *fallbacks: pd.Series) -> pd.Series:
    """Take, in each row, the first value that is not missing."""
    values = preferred.astype(object)
    for fallback in fallbacks:
        choices = np.where(values.isna(), fallback.reindex(values.index), values)
        values = pd.Series(choices, values.index, dtype=object)
    return values
