"""The demonstration: an invented book in two quarters, between which one borrower's annual report gains a paragraph."""

import random
import re
import tempfile
from contextlib import ExitStack
from importlib.resources import files
from itertools import product
from pathlib import Path
from textwrap import fill
from typing import NamedTuple

import pandas as pd

from textrisk._outputs.files import check_folder, write_text
from textrisk._pack.run import RunContext, make_pack, read_arguments, write_pack
from textrisk._pack.tables import PackTables
from textrisk._scoring.custom_model import custom_model
from textrisk._scoring.open_store import open_store

PARAGRAPH = (
    "Our term loan of $410 million falls due in September, and our banks have not agreed to extend it. We do not have "
    "the cash to repay it. These conditions raise substantial doubt about our ability to continue as a going concern."
)
_HEADING_AFTER_PARAGRAPH = "ENVIRONMENTAL MATTERS"
"""Only Quillmere's report has this heading, so only that report gains the paragraph."""
_YEAR = re.compile(r"(?<![\d,./$])(?:19|20)\d\d(?=(?:[01]\d[0-3]\d)?(?![\d/]))")
"""A year, alone or at the start of a date such as 19981231, and not a part of an amount."""


class _Quarter(NamedTuple):
    period: str
    fiscal_year: int
    """The year to which the sample filings are moved."""
    years_passed: float
    share_repaid: float


class _Borrower(NamedTuple):
    name: str
    drawn: float
    origination_rating: str
    sample: str = ""
    """The name of its sample filing. A borrower without a filing has a rating in the book."""


_FIRST_QUARTER = _Quarter("2024-12", fiscal_year=2023, years_passed=0.0, share_repaid=0.0)
_SECOND_QUARTER = _Quarter("2025-03", fiscal_year=2024, years_passed=0.25, share_repaid=0.02)
_BORROWERS_WITH_FILINGS = (
    _Borrower("Tarnwick Pumps", 9_000_000, "A", "tarnwick-pumps-2024.htm"),
    _Borrower("Quillmere Paper", 5_500_000, "B", "quillmere-paper-1998.txt"),
    _Borrower("Orrelby Stores", 1_800_000, "B", "orrelby-stores-2008.htm"),
)
_PLACES = ("Ashkettle", "Dunmarrow", "Hessop", "Pellowick", "Varnley", "Coldharrow", "Wexmoor", "Fenniscombe")
_TRADES = ("Freight", "Foods", "Glass", "Inns", "Timber", "Dairy", "Cables", "Textiles", "Marine", "Print")
_RATINGS = ("A", "BBB", "BBB", "BBB", "BB", "BB", "B")
_SEED = 5

# The positions in the book of the loans to which something happens.
_DOWNGRADED_LOAN = 9
_OVERDUE_LOAN = 20
_MISTYPED_LOAN = 30


def run_demo(folder: Path) -> PackTables:
    """Write the second quarter's book, filings and pack into a folder.

    The first quarter is run only so that the pack has a last run. Both runs use a temporary store, not the user's.
    """
    check_folder(folder)
    with ExitStack() as stack:
        scratch = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        context = RunContext(open_store(scratch / "store", stack), jobs=1, model=custom_model())
        first_book = _write_book(scratch, _FIRST_QUARTER)
        make_pack(read_arguments(first_book), context)
        second_book = _write_book(folder, _SECOND_QUARTER)
        tables = make_pack(read_arguments(second_book), context)
    write_pack(tables, folder.expanduser())
    return tables


def _write_book(folder: Path, quarter: _Quarter) -> Path:
    for borrower in _BORROWERS_WITH_FILINGS:
        write_text(folder / _filing_path(borrower.sample), _filing_text(borrower.sample, quarter))
    path = folder / f"invented-book_{quarter.period}.csv"
    write_text(path, _loans(quarter).to_csv(index=False, lineterminator="\n"))
    return path


def _filing_path(sample: str) -> str:
    name_without_year = re.sub(r"-\d{4}", "", sample)
    return f"filings/{name_without_year}"


def _filing_text(sample: str, quarter: _Quarter) -> str:
    """Move a sample filing to the quarter's fiscal year. In the second quarter, add the going-concern paragraph."""
    text = (files("textrisk") / "samples" / sample).read_text("utf-8")
    sample_year = int(re.findall(r"\d{4}", sample)[0])
    shift = quarter.fiscal_year - sample_year
    text = _YEAR.sub(lambda year: str(int(year[0]) + shift), text)
    if quarter == _SECOND_QUARTER:
        paragraph = fill(PARAGRAPH, 78, initial_indent=" " * 5)
        text = text.replace(_HEADING_AFTER_PARAGRAPH, f"{paragraph}\n\n{_HEADING_AFTER_PARAGRAPH}", 1)
    return text


def _loans(quarter: _Quarter) -> pd.DataFrame:
    """Invent the book. Both quarters draw the same random numbers, so they hold the same loans."""
    generator = random.Random(_SEED)
    borrowers = list(_BORROWERS_WITH_FILINGS)
    for place, trade in product(_PLACES, _TRADES):
        drawn = 800_000 + 5_000_000 * generator.random() ** 2
        rating = _RATINGS[int(len(_RATINGS) * generator.random())]
        borrowers.append(_Borrower(f"{place} {trade}", drawn, rating))

    loans = [_loan(number, borrower, quarter, generator) for number, borrower in enumerate(borrowers, start=1)]
    if quarter == _FIRST_QUARTER:
        loans[_OVERDUE_LOAN]["days_past_due"] = 60
    else:
        loans[_OVERDUE_LOAN]["days_past_due"] = 150
        loans[_DOWNGRADED_LOAN] |= {"rating": "B", "origination_rating": "BBB"}
        loans[_MISTYPED_LOAN]["lgd"] = 45  # It should be 0.45, which the checks of the data find.
    return pd.DataFrame(loans)


def _loan(number: int, borrower: _Borrower, quarter: _Quarter, generator: random.Random) -> dict[str, object]:
    age = 1 + int(3 * generator.random())
    term = 3 + int(4 * generator.random())
    has_commitment = generator.random() < 0.4
    lgd = 0.3 + 0.25 * generator.random()
    rate = 0.045 + 0.03 * generator.random()
    drawn = borrower.drawn * (1 - quarter.share_repaid)
    undrawn = borrower.drawn * 0.3 if has_commitment else 0
    return {
        "loan": f"L{number:03}",
        "borrower": f"{borrower.name} (invented)",
        "filing": _filing_path(borrower.sample) if borrower.sample else "",
        "rating": "" if borrower.sample else borrower.origination_rating,
        "origination_rating": borrower.origination_rating,
        "age": age + quarter.years_passed,
        "term": term - quarter.years_passed,
        "drawn": int(round(drawn, -3)),
        "undrawn": int(round(undrawn, -3)),
        "ccf": 0.4,
        "lgd": round(lgd, 2),
        "rate": round(rate, 4),
        "days_past_due": 0,
    }
