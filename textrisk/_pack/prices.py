"""The share prices that come with a book: one table for many companies, or a table for each."""

import hashlib
import os
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from textrisk._errors import InputError
from textrisk._inputs.arguments import Table
from textrisk._inputs.prices.reader import PriceTable, read_prices
from textrisk._outputs.formats import listed
from textrisk_models.market.history import PriceHistory

File = str | os.PathLike[str]
Prices = File | Sequence[File] | Table | None
"""A file, a folder of files, a list of either, a table, or a mapping from each ticker or CIK to its own prices."""

TABLE_SUFFIXES = (".csv", ".tsv", ".xlsx", ".xls", ".ods", ".parquet", ".jsonl")
_WORD_PRICES = re.compile(r"(?i)^prices?(?:[ _-]{1,3}|$)|[ _-]{1,3}prices?$")
_NO_PRICES = PriceHistory(np.zeros(0, "datetime64[D]"), np.zeros(0))


class FoundPrices(NamedTuple):
    history: PriceHistory | None
    source: str
    """The name of the file that holds them."""
    fault: str = ""
    """Why there is no history."""


@dataclass(frozen=True)
class BookPrices:
    tables: Sequence[PriceTable]
    """Every company in them has a name. A company whose own file cannot be read has no prices."""
    faults: Mapping[str, str]
    """Why a file cannot be read, by its name."""
    sha256: str

    @property
    def sources(self) -> str:
        return listed([table.source for table in self.tables])

    def find(self, keys: Iterable[str]) -> FoundPrices:
        """Find a company's prices by the first of its tickers and CIKs that any table knows."""
        names = list(dict.fromkeys(keys))
        for name in names:
            matches = [(history, table.source) for table in self.tables if (history := table.find(name)) is not None]
            sources = [source for _, source in matches]
            if len(matches) > 1:
                return FoundPrices(None, sources[0], f"{name} has prices in {listed(sources)}. Keep one of them.")
            if matches and sources[0] in self.faults:
                return FoundPrices(None, sources[0], self.faults[sources[0]])
            if matches:
                return FoundPrices(*matches[0])
        if not names:
            return FoundPrices(None, "", "The book gives no ticker or CIK by which to find its prices.")
        return FoundPrices(None, "", f"There are no prices for {' or '.join(names)}.")


def is_named_as_prices(path: Path) -> bool:
    """Whether a file's name starts or ends with the word prices, as in ``prices.csv`` and ``ACME-prices.csv``."""
    return bool(_WORD_PRICES.search(path.stem))


def read_book_prices(prices: Prices) -> BookPrices | None:
    """Read every table once. Among several, one that cannot be read costs only its own company its prices."""
    if prices is None:
        return None
    sources = list(_sources(prices))
    if not sources:
        raise InputError(f"prices: got {prices!s:.200}, which holds no table; expected files such as ACME.csv")
    tables = []
    faults = {}
    digest = hashlib.sha256()
    for name, company, content in sources:
        try:
            table = read_prices(content, name)
        except InputError as error:
            if len(sources) == 1:
                raise
            faults[name] = str(error).replace(str(content), name) if isinstance(content, Path) else str(error)
            table = PriceTable(name, {"": _NO_PRICES})
        else:
            digest.update(_content(content, table))
        if not company and list(table.histories) == [""]:
            raise InputError(
                f"prices: got {name}, which names no company; expected a column headed ticker or cik, or a file that "
                "is named after its company, such as ACME.csv"
            )
        histories = {own_name or company: history for own_name, history in table.histories.items()}
        tables.append(replace(table, source=name, histories=histories))
    return BookPrices(tables, faults, digest.hexdigest())


def _sources(prices: Any) -> Iterator[tuple[str, str, object]]:
    """Give each table's name, the company that it is of if it names none itself, and the table or its path."""
    if isinstance(prices, str | os.PathLike):
        prices = [prices]
    if isinstance(prices, list | tuple) and all(isinstance(file, str | os.PathLike) for file in prices):
        for path in dict.fromkeys(path for file in prices for path in _paths(Path(file).expanduser())):
            yield path.name, _WORD_PRICES.sub("", path.stem), path
    elif isinstance(prices, Mapping) and all(map(_is_one_companys, prices.values())):
        for company, content in prices.items():
            is_file = isinstance(content, str | os.PathLike)
            yield f"the prices of {company}", str(company), Path(content).expanduser() if is_file else content
    else:
        yield "the table of prices", "", prices


def _is_one_companys(content: object) -> bool:
    """Tell one company's prices from a column of a table, whose index only counts its rows."""
    if isinstance(content, pd.Series):
        return content.index.dtype.kind not in "iu"
    return isinstance(content, str | os.PathLike | pd.DataFrame)


def _paths(place: Path) -> list[Path]:
    if not place.is_dir():
        return [place]
    tables = (path for path in place.iterdir() if path.suffix.lower() in TABLE_SUFFIXES)
    return sorted(path for path in tables if not path.name.startswith((".", "~")))


def _content(content: object, table: PriceTable) -> bytes:
    """What is hashed: a file's bytes, or the prices of a table that came from no file."""
    if isinstance(content, Path):
        return content.read_bytes()
    histories = table.histories.items()
    return b"".join(name.encode() + history.days.tobytes() + history.prices.tobytes() for name, history in histories)
