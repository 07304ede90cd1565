"""The warnings at the top of a pack: what a reader should know before trusting its totals."""

import datetime
from collections.abc import Iterator

import pandas as pd

from textrisk._columns.scores import WHOLE_REPORT
from textrisk._outputs.formats import counted, listed, short_amount
from textrisk._pack.book import Book
from textrisk._pack.calculation import ScenarioResult
from textrisk._pack.filings import ScoredFiling
from textrisk._pack.inputs import PackInputs
from textrisk._pack.market import MARKET_VALUE
from textrisk._pack.prices import BookPrices

_ASSUMED_TITLES = {"lgd": "LGD", "ccf": "CCF", "rate": "interest rate", "term": "term"}
_LIKE_MARKET_VALUE = ("market_value", "market_cap", "market_capitalisation", "market_capitalization")
_MONTHS_UNTIL_STALE = 18
_VAR_TOLERANCE = 1.001
"""A borrower's part of the VaR may be this multiple of its largest possible loss before the pack warns."""


def pack_warnings(
    book: Book, inputs: PackInputs, base: ScenarioResult, filings: list[ScoredFiling], prices: BookPrices | None
) -> list[str]:
    """List the warnings that apply, in the order in which the pack shows them."""
    return [
        *_loans_left_out(book, base),
        *_new_defaults(inputs, base),
        *_mixed_currencies(book),
        *_assumed_values(inputs),
        *_unknown_origination(inputs),
        *_control_warnings(book),
        *_filings_without_pd(inputs, base),
        *_market_warnings(book, inputs, filings, prices),
        *_partly_read_filings(filings),
        *_stale_filings(filings, book.as_of),
        *_future_filings(filings, book.as_of),
        *_overstated_var(base),
    ]


def _loans_left_out(book: Book, base: ScenarioResult) -> Iterator[str]:
    is_left_out = ~base.is_measured
    if is_left_out.any():
        loans = counted(int(is_left_out.sum()), "loan")
        drawn = book.frame["drawn"][is_left_out].clip(lower=0).sum()
        yield f"Left out of every total, for faults in the data: {loans} with {short_amount(drawn)} drawn."


def _new_defaults(inputs: PackInputs, base: ScenarioResult) -> Iterator[str]:
    loans = inputs.sources[inputs.sources["defaulted_by_filing"] & base.is_measured]
    if len(loans):
        names = listed(list(dict.fromkeys(loans["name"])))
        yield (
            f"In bankruptcy or receivership by their own filings, though the book does not mark the default: {names}. "
            f"That puts {counted(len(loans), 'loan')} in stage 3. Check that the proceeding is still open."
        )


def _mixed_currencies(book: Book) -> Iterator[str]:
    if "currency" not in book.frame:
        return
    currencies = book.frame["currency"].dropna().str.upper().unique().tolist()
    if len(currencies) > 1:
        yield f"The book names the currencies {listed(currencies)}. Amounts are added as they are, unconverted."


def _assumed_values(inputs: PackInputs) -> Iterator[str]:
    counts = inputs.assumed_counts
    values = [f"{title} ({counts[name]:,})" for name, title in _ASSUMED_TITLES.items() if counts[name]]
    if values:
        yield f"Some loans lack a value, and take the assumed one: {listed(values)}."


def _unknown_origination(inputs: PackInputs) -> Iterator[str]:
    count = inputs.assumed_counts["origination"]
    if count:
        yield f"Today's PD is taken for that at origination, which is not given, in {counted(count, 'loan')}."


def _control_warnings(book: Book) -> Iterator[str]:
    results = book.checks.results
    is_warning = (results["status"] == "failed") & (results["severity"] == "warning")
    controls = results.loc[is_warning, "control"].tolist()
    if controls:
        yield f"These checks of the data gave warnings: {listed(controls)}."


def _filings_without_pd(inputs: PackInputs, base: ScenarioResult) -> Iterator[str]:
    """Name the borrowers whose filing gave no PD, and whose loans were measured on the book's own PD or rating."""
    loans = inputs.sources[inputs.sources["failure"].notna() & base.is_measured]
    if len(loans):
        names = listed(list(dict.fromkeys(loans["name"])))
        first_failure = loans["failure"].iloc[0]
        yield f"The book's own rating stands in for a filing with no PD, for {names}. {first_failure}"


def _market_warnings(
    book: Book, inputs: PackInputs, filings: list[ScoredFiling], prices: BookPrices | None
) -> Iterator[str]:
    """Say what was given of the market and not used. The sheet Borrowers has the reason for each borrower."""
    sources = inputs.sources
    lookalikes = [name for name in _LIKE_MARKET_VALUE if name in book.frame]
    if filings and lookalikes and MARKET_VALUE not in book.frame:
        yield f"The column {lookalikes[0]} is not used. If it values the borrower's shares, name it {MARKET_VALUE}."
    if MARKET_VALUE in book.frame:
        count = int((book.frame[MARKET_VALUE].notna() & (sources["basis"] != "filing")).sum())
        if count:
            yield f"A market value enters only a filing's PD, so it is not used for {counted(count, 'loan')}."
    if prices and prices.faults:
        yield f"No prices could be read from {listed(list(prices.faults))}."

    scored = sources[sources["filing"].notna() & sources["failure"].isna()].drop_duplicates("name")
    uses = {name: filing.market for name, filing in zip(scored["name"], scored["filing"], strict=True)}
    if prices and not uses:
        yield "Prices enter only a filing's PD, and no borrower has one, so they are not used."
    unpriced = [name for name, use in uses.items() if prices and not use.has_prices and not use.needs_a_look]
    if unpriced:
        yield f"No prices were found for {listed(unpriced)}, by ticker or CIK."
    doubtful = [name for name, use in uses.items() if use.needs_a_look]
    if doubtful:
        first = doubtful[0]
        yield f"Check the market value or the prices of {listed(doubtful)}. {first}: {uses[first].note}"


def _partly_read_filings(filings: list[ScoredFiling]) -> Iterator[str]:
    rows = [filing.row for filing in filings if filing.row["text_read"] not in (None, WHOLE_REPORT)]
    if rows:
        names = listed([str(row["company"] or row["file"]) for row in rows])
        yield (
            f"No whole report was read for {names}, so distress may have been missed. "
            f"The first is {rows[0]['text_read']}."
        )


def _stale_filings(filings: list[ScoredFiling], as_of: datetime.date) -> Iterator[str]:
    stale_filings = [filing for filing in filings if _is_stale(filing, as_of)]
    if stale_filings:
        yield (
            f"Filings whose year ended over {_MONTHS_UNTIL_STALE} months before the reporting date: "
            f"{len(stale_filings):,} of {len(filings):,}."
        )


def _is_stale(filing: ScoredFiling, as_of: datetime.date) -> bool:
    """A filing that gives only its fiscal year is taken to end on 31 December. ISO dates compare rightly as text."""
    if filing.row["period_end"]:
        year_end = str(filing.row["period_end"])
    elif filing.row["fiscal_year"]:
        year_end = f"{filing.row['fiscal_year']}-12-31"
    else:
        return False
    cutoff = pd.Timestamp(as_of) - pd.DateOffset(months=_MONTHS_UNTIL_STALE)
    return year_end < str(cutoff.date())


def _future_filings(filings: list[ScoredFiling], as_of: datetime.date) -> Iterator[str]:
    year_ends = [str(filing.row["period_end"]) for filing in filings if filing.row["period_end"]]
    count = len([year_end for year_end in year_ends if year_end > str(as_of)])
    if count:
        yield f"Filings whose year ends after the reporting date: {count:,}. Give the book a column year."


def _overstated_var(base: ScenarioResult) -> Iterator[str]:
    loans = base.loans.assign(max_loss=base.loans["ead"] * base.loans["lgd"])
    borrowers = loans.groupby("borrower")[["var", "max_loss"]].sum()
    is_overstated = borrowers["var"] > _VAR_TOLERANCE * borrowers["max_loss"]
    names = borrowers.index[is_overstated].tolist()
    if names:
        yield (
            f"The VaR charges more than can be lost to {listed(names, 3)}. CreditRisk+ lets a borrower default more "
            "than once, which overstates large loans with high PDs."
        )
