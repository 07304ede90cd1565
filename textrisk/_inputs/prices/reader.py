"""Read the prices of one company or of many, from a file or from a table in memory."""

import os
import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow as pa

from textrisk._errors import InputError
from textrisk._inputs import cells
from textrisk._inputs.arguments import as_table
from textrisk._inputs.prices.layout import DECLARED, Layout, PriceColumn, find_layout, is_adjusted_heading
from textrisk._inputs.tables.dates import Dates
from textrisk._inputs.tables.formats import about, read_grid
from textrisk._inputs.tables.grid import Cells, Grid, Mask, cell_text, loose_cells
from textrisk._inputs.tables.parsed_column import ParsedColumn
from textrisk._inputs.tables.type_inference import Conventions, InferredColumn
from textrisk_models.market.history import PriceHistory

_MAX_UNREAD_SHARE = 0.1
_EXCHANGE_SUFFIX = re.compile(r"(?: [a-z]{2})? equity$|\.(?:us|o|oq|n|k)$|^x?(?:nas|nasdaq|nys|nyse):")


@dataclass(frozen=True)
class PriceTable:
    source: str
    """What a message calls the table."""
    histories: Mapping[str, PriceHistory]
    """By the company's name in the table, which is empty if the table names none."""

    def find(self, ticker: str) -> PriceHistory | None:
        """A company's prices, whatever the letter case or the vendor's suffix, as in `ABC US Equity` or `ABC.N`."""
        if ticker in self.histories:
            return self.histories[ticker]
        names = self._names_by_key.get(_ticker_key(ticker), [])
        return self.histories[names[0]] if len(names) == 1 else None

    def one(self, ticker: str | None = None) -> PriceHistory:
        """The prices of the company named, or of the only company."""
        if len(self.histories) == 1 and (not ticker or "" in self.histories):
            return next(iter(self.histories.values()))
        history = self.find(ticker) if ticker else None
        if history is None:
            raise InputError(
                f"ticker: got {cells.shown(ticker)}; "
                f"expected one of the companies in {self.source}: {cells.listed(self.histories)}"
            )
        return history

    @cached_property
    def _names_by_key(self) -> dict[str, list[str]]:
        names: dict[str, list[str]] = {}
        for name in self.histories:
            names.setdefault(_ticker_key(name), []).append(name)
        return names


def read_prices(prices: object, name: str = "prices", sheet: str | None = None) -> PriceTable:
    """From a path, a Series indexed by date, or any table. Each history notes the rows that could not be read."""
    if isinstance(prices, str | os.PathLike):
        source, grid = read_grid(Path(prices).expanduser(), DECLARED, sheet, None)
    else:
        source, grid = name, _grid_of(prices, name)
    with about(source):
        if all(column.values.null_count == len(column.values) for column in grid.columns):
            raise InputError("There are no rows of prices. Give a year of dates and closing prices.")
        layout = find_layout(grid)
        values = grid.take(np.arange(len(grid.rows)) >= layout.first_row)
        return PriceTable(source, _histories(values, layout))


def _ticker_key(ticker: str) -> str:
    bare = _EXCHANGE_SUFFIX.sub("", ticker.strip().casefold())
    return cells.identity(re.sub(r"[./ ]", "-", bare))


def _grid_of(prices: object, name: str) -> Grid:
    """An index becomes the first columns, and each upper level of the headings becomes a title."""
    if isinstance(prices, Mapping) and all(np.ndim(value) == 0 for value in prices.values()):
        prices = pd.Series(prices)
    if isinstance(prices, pd.Series):
        prices = prices.to_frame("adj_close" if is_adjusted_heading(str(prices.name)) else "close")
    frame = as_table(prices, name)
    levels = [frame.index.get_level_values(level) for level in range(frame.index.nlevels)]
    levels = [level for level in levels if level.name or level.dtype.kind not in "iu"]
    *titles, headings = (
        [cell_text(level.name) for level in levels]
        + [cells.text(label) for label in frame.columns.get_level_values(row)]
        for row in range(frame.columns.nlevels)
    )
    columns: list[pd.Series[float] | pd.Index[int]] = [
        *levels,
        *(frame.iloc[:, place] for place in range(frame.shape[1])),
    ]
    is_numbered = frame.index.nlevels == 1 and frame.index.dtype.kind in "iu"
    rows = frame.index.to_numpy(np.int64) if is_numbered else np.arange(len(frame), dtype=np.int64)
    return Grid(list(map(_cells_of, headings, columns)), rows, titles=titles)


def _cells_of(heading: str, column: "pd.Series[float] | pd.Index[int]") -> Cells:
    if column.dtype.kind in "fiu":
        return Cells(heading, pa.array(column.to_numpy(dtype=float, na_value=np.nan), from_pandas=True))
    return loose_cells(heading, [_plain(cell) for cell in column.tolist()])


def _plain(cell: object) -> object:
    if isinstance(cell, pd.Period):
        return cell.end_time.date()
    if isinstance(cell, np.number):
        cell = cell.item()
    return cell if isinstance(cell, str) or not cells.is_missing(cell) else None


def _histories(grid: Grid, layout: Layout) -> dict[str, PriceHistory]:
    conventions = Conventions(None, None, grid.delimiter)
    date_places = {column.date_place for column in layout.prices}
    dates = {place: InferredColumn(grid.columns[place], "date", conventions) for place in date_places}
    numbers = [InferredColumn(grid.columns[column.place], "number", conventions) for column in layout.prices]
    days = {place: _read_days(column) for place, column in dates.items()}
    histories = {}
    for column, inferred in zip(layout.prices, numbers, strict=True):
        readings = _Readings(grid, column, days[column.date_place], inferred.read())
        for company, rows in _rows_by_company(grid, layout, column).items():
            histories[company] = readings.history(rows, is_alone=len(numbers) == 1 and layout.company_place is None)
    return histories


def _read_days(column: InferredColumn) -> ParsedColumn:
    """Monthly dates such as 01/02/2024 read both ways, but the wrong way crowds each year into twelve days."""
    days = column.read()
    if not (days.faults and days.ambiguous):
        return days
    readings = [Dates(column.cells.values).read(day_first, set()) for day_first in (True, False)]
    readings = [reading for reading in readings if not reading.faults]
    months = [len(np.unique(np.asarray(reading.values).astype("datetime64[M]"))) for reading in readings]
    if len(readings) == 2 and max(months) >= 4 * min(months):
        return readings[int(np.argmax(months))]
    return days


def _rows_by_company(grid: Grid, layout: Layout, column: PriceColumn) -> dict[str, np.ndarray]:
    if layout.company_place is None:
        return {column.company: np.arange(len(grid.rows))}
    spellings: dict[str, str] = {}
    rows: dict[str, list[int]] = {}
    company = ""
    for row, cell in enumerate(grid.columns[layout.company_place].values.to_pylist()):
        # Some exports name a company in the first of its rows alone.
        if name := cell_text(cell).strip():
            company = spellings.setdefault(name.casefold(), name)
        rows.setdefault(company, []).append(row)
    return {name: np.array(places) for name, places in rows.items()}


class _Readings:
    """A column of prices with its dates, and the rows in which either could not be read."""

    def __init__(self, grid: Grid, column: PriceColumn, days: ParsedColumn, prices: ParsedColumn) -> None:
        self._grid = grid
        self._is_adjusted = column.is_adjusted
        self._days = np.asarray(days.values).astype("datetime64[D]")
        self._prices = np.asarray(prices.values, dtype=float)
        self._faults: list[tuple[Cells, str, Mask]] = [
            (grid.columns[place], expected.partition(", or in Python")[0], where)
            for place, parsed in ((column.date_place, days), (column.place, prices))
            for expected, where in parsed.faults.items()
        ]
        self._is_unread = np.zeros(len(grid.rows), dtype=bool)
        for _, _, where in self._faults:
            self._is_unread |= where

    def history(self, rows: np.ndarray, *, is_alone: bool) -> PriceHistory:
        """Blank rows are passed over. Many unread rows refuse a table of one company, and cast doubt in any other."""
        is_usable = ~(self._is_unread[rows] | np.isnat(self._days[rows]) | np.isnan(self._prices[rows]))
        usable = rows[is_usable]
        history = PriceHistory(self._days[usable], self._prices[usable], self._is_adjusted)
        unread = rows[self._is_unread[rows]]
        broken = self._grid.broken
        if not len(unread) and not broken:
            return history
        first = self._fault_in(int(unread[0])) if len(unread) else str(broken[0])
        share_of_broken = len(broken) * len(rows) / len(self._grid.rows)
        count = len(unread) + len(broken)
        message = f"Rows that could not be read were left out: {count:,}. The first is {first}."
        if len(unread) + share_of_broken <= _MAX_UNREAD_SHARE * len(rows):
            return history.noting(message)
        if is_alone:
            raise InputError(f"{count:,} rows cannot be read. The first is {first}.")
        return history.doubting(message)

    def _fault_in(self, row: int) -> str:
        column, expected = next((column, expected) for column, expected, where in self._faults if where[row])
        value = cells.shown(column.values[row].as_py())
        return f"row {self._grid.rows[row]}, column {column.heading or 'date'}: got {value}; expected {expected}"
