"""Read a table column by column, and keep each row's first fault, so that one bad row stops no other."""

import copy
import math
from collections.abc import Callable, Mapping, Sequence
from difflib import get_close_matches
from typing import Annotated, Any, NamedTuple, Self

import numpy as np
import pandas as pd
import pyarrow as pa
from numpy.typing import NDArray

from textrisk._catalogue import Kind
from textrisk._errors import InputError
from textrisk._inputs import cells
from textrisk._inputs.arguments import Table, as_table
from textrisk._inputs.tables.dates import Dates
from textrisk._inputs.tables.parsers import ERROR_CELL, FLAGS, column_key
from textrisk_models.arrays import Codes, Mask, Vector

RecordTable = Annotated[Table, Kind.RECORDS]
Words = NDArray[np.object_]
Days = NDArray[np.datetime64]

OK = "ok"
MAX_AMOUNT = 1e20
_MISSPELLING_SIMILARITY = 0.9
"""A heading this similar to a missing column's name is taken for a misspelling of it."""
_IN_INDEX = -1
"""The position of a key column that is the frame's index."""
_UNKNOWN = -2
"""The code of a text that a look-up does not know. A blank is -1."""


class Labels(NamedTuple):
    """A column of text, held as its distinct texts and a code for each row."""

    codes: Codes
    """A position in `texts`, or -1 for a blank."""
    texts: list[str]

    def each(self, values: Sequence[Any], blank: Any, dtype: type = object) -> NDArray[Any]:
        """A value for each row, given one for each distinct text and one for a blank."""
        return np.array([*values, blank], dtype=dtype)[self.codes]

    def words(self) -> Words:
        """Each row's text, or None for a blank."""
        return self.each(self.texts, None)


class CheckedTable:
    """A table whose columns are checked as they are read.

    `valid` says which rows have no fault so far, and `status` holds `ok` or each row's first fault. A column that the
    table lacks reads as blanks, and so does a cell at fault.

    Args:
        table: The user's table.
        name: What a message calls the table.
        columns: Each column's name, with its aliases as one text with spaces between them.
        key: The column that names a row in messages. It may be the frame's index.
    """

    def __init__(self, table: object, name: str, columns: Mapping[str, str], key: str = "") -> None:
        self.name = name
        self.frame = as_table(table, name)
        self._key = key
        self._positions = _find_columns(list(self.frame.columns), columns, name)
        if key and key not in self._positions:
            index_is_key = bool(_find_columns([self.frame.index.name], {key: columns[key]}, name))
            if index_is_key:
                self._positions[key] = _IN_INDEX
        self.valid, self.status = _no_faults(len(self))

    def __len__(self) -> int:
        return len(self.frame)

    def without_errors(self) -> Self:
        """The same table with no faults recorded, for a calculation that may not need the cells at fault."""
        other = copy.copy(self)
        other.valid, other.status = _no_faults(len(self))
        return other

    def has(self, *columns: str) -> bool:
        """Whether the table has any of the columns."""
        return any(column in self._positions for column in columns)

    def has_own_name(self, column: str) -> bool:
        """Whether the table has the column under its own name, and not under an alias."""
        return self.has(column) and _heading_key(self._column(column).name) == _heading_key(column)

    def position(self, column: str) -> int:
        """Where a column that the table has stands among its columns."""
        return self._positions[column]

    def holds_numbers(self, position: int) -> bool:
        """Whether the column at this position has any number."""
        return any(math.isfinite(cells.number(cell)) for cell in self.frame.iloc[:, position])

    def others(self) -> list[int]:
        """The positions of the columns that have no declared name."""
        return sorted(set(range(self.frame.shape[1])) - set(self._positions.values()))

    def declare(self, column: str, position: int) -> None:
        """Give a name to the column at this position, so that it can be read."""
        self._positions[column] = position

    def require(self, *alternatives: str) -> None:
        """Stop the call unless the table has one of these columns, or has no rows."""
        if len(self) and not self.has(*alternatives):
            headings = f"the columns {cells.listed(self.frame.columns)}" if self.frame.shape[1] else "no columns"
            raise InputError(f"{self.name}: got {headings}; expected one named {' or '.join(alternatives)}")

    def reject(self, column: str, where: Mask, expected: str) -> None:
        """Record a fault in the column, for each of the rows `where` that has no fault yet."""
        rows = np.flatnonzero(where & self.valid)
        if not len(rows):
            return
        values = self._cells(column, rows)
        keys = self._cells(self._key, rows) if column != self._key else [None] * len(rows)
        self.status[rows] = [
            f"{_row_name(row, key)}, {column}: got {cells.shown(value)}; expected {expected}"
            for row, key, value in zip(self.frame.index[rows], keys, values, strict=True)
        ]
        self.valid[rows] = False

    def stop_at_a_fault(self) -> None:
        """Stop the call if any row is at fault. This is for a table whose rows count only together."""
        faults = self.status[~self.valid]
        if len(faults):
            count = f". Rows at fault: {len(faults):,}" if len(faults) > 1 else ""
            raise InputError(f"{self.name}, {faults[0]}{count}")

    def numbers(self, column: str, low: float = 0, high: float = MAX_AMOUNT, expected: str = "") -> Vector:
        """Numbers from `low` to `high`, with NaN for a blank."""
        values = self._floats(column)
        if not expected:
            expected = "a number" if low < 0 else f"a number of {low:g} or more"
        is_out_of_range = (values < low) | (values > high)
        self.reject(column, is_out_of_range, expected)
        return np.where(is_out_of_range, np.nan, values)

    def in_unit(self, column: str, low: float, high: float, expected: str, slip: str, share: float) -> Vector:
        """Numbers from `low` to `high`, in a column that may have been given in the wrong unit.

        If more than one value and more than `share` of the positive values are too high, every value is rejected, even
        those that could pass. `slip` says what the unit seems to be, and how to mend it.
        """
        values = self._floats(column)
        too_high_count = int(((values > high) & (values <= 100 * high)).sum())
        positive_count = int((values > 0).sum())
        if too_high_count > max(1, share * positive_count):
            self.reject(column, ~np.isnan(values), f"{expected}. The whole column seems to be {slip}")
            return np.full(len(self), np.nan)
        return self.numbers(column, low, high, expected)

    def fractions(self, column: str, *, low: float = 0, small: bool = False) -> Vector:
        """Numbers from `low` to 1, in a column that may have been given in percent.

        Most percentages of something `small`, such as a PD, could pass for fractions. So fewer values above 1 are
        needed to show that such a column is in percent.
        """
        expected = "a fraction up to 1, such as 0.02 for 2%"
        share = 0.02 if small else 0.5
        return self.in_unit(column, low, 1, expected, "in percent: divide it by 100", share)

    def flags(self, column: str) -> Mask:
        """True or false, in any usual spelling. A blank is false."""
        labels = self.labels(column)
        codes = labels.each([FLAGS.get(text.lower(), _UNKNOWN) for text in labels.texts], 0, int)
        self.reject(column, codes == _UNKNOWN, "true or false")
        return np.asarray(codes > 0)

    def choices(self, column: str, options: Sequence[str], other_names: Mapping[str, str]) -> Codes:
        """Each row's position among the options, or -1 for a blank. `other_names` maps an alias to its option."""
        positions = {option: options.index(option) for option in options}
        positions |= {alias: options.index(option) for alias, option in other_names.items()}
        return self.looked_up(column, lambda text: positions.get(column_key(text)), f"one of {', '.join(options)}")

    def looked_up(self, column: str, find: Callable[[str], int | None], expected: str) -> Codes:
        """The code that `find` gives each row's text, or -1 for a blank. A text for which it gives None is a fault."""
        labels = self.labels(column)
        text_codes = [_UNKNOWN if code is None else code for code in map(find, labels.texts)]
        codes = labels.each(text_codes, -1, int)
        self.reject(column, codes == _UNKNOWN, expected)
        return np.asarray(codes.clip(-1))

    def labels(self, column: str, spell: Callable[[object], str] = cells.text) -> Labels:
        """The column as text. Cells that `spell` writes alike share one code."""
        if not self.has(column):
            return Labels(np.full(len(self), -1), [])
        cell_codes, distinct_cells = self._distinct(column)
        spellings = np.array([spell(cell) or None for cell in distinct_cells], dtype=object)
        text_codes, texts = pd.factorize(spellings)
        return Labels(np.append(text_codes, -1)[cell_codes], texts.tolist())

    def identities(self, column: str) -> Labels:
        """The names that join this table to another. A spreadsheet's error, such as #N/A, is a fault."""
        labels = self.labels(column, lambda cell: cells.identity(cells.text(cell)))
        is_error = pd.Series(labels.texts, dtype=object).str.fullmatch(ERROR_CELL, case=False)
        self.reject(column, labels.each(is_error.tolist(), False, bool), "a name or a number")
        return labels

    def groups(self, column: str) -> Codes:
        """The codes of the `identities`, found faster where they are all numbers."""
        if self.has(column) and self._column(column).dtype.kind in "fiu":
            return self._distinct(column)[0]
        return self.identities(column).codes

    def dates(self, column: str, spell: Callable[[object], str] = cells.date_text) -> Days:
        """Days, with NaT for a blank."""
        labels = self.labels(column, spell)
        if not labels.texts:
            return np.full(len(self), np.datetime64("NaT"), dtype="datetime64[D]")
        parsed_column = Dates(pa.array(labels.texts, pa.large_string())).read(None, set(), otherwise="")
        for expected, is_faulty_text in parsed_column.faults.items():
            self.reject(column, np.append(is_faulty_text, False)[labels.codes], expected)
        days = np.append(np.asarray(parsed_column.values), np.datetime64("NaT", "us")).astype("datetime64[D]")
        return days[labels.codes]

    def _column(self, column: str) -> pd.Series:
        position = self._positions[column]
        return self.frame.index.to_series() if position == _IN_INDEX else self.frame.iloc[:, position]

    def _cells(self, column: str, rows: Codes) -> list[object]:
        return self._column(column).iloc[rows].tolist() if self.has(column) else [None] * len(rows)

    def _distinct(self, column: str) -> tuple[Codes, list[object]]:
        """A code for each row, which is -1 for a missing cell, and the distinct cells."""
        try:
            codes, distinct_cells = pd.factorize(self._column(column))
        except TypeError:
            raise InputError(f"{self.name}, {column}: got a list or a table in a cell; expected one value") from None
        return codes, distinct_cells.tolist()

    def _floats(self, column: str) -> Vector:
        """NaN for a blank, and infinity for a cell that is not a number."""
        if not self.has(column):
            return np.full(len(self), np.nan)
        series = self._column(column)
        if series.dtype.kind == "O":
            series = series.infer_objects()
        if series.dtype.kind in "fiu":
            return series.to_numpy(dtype=float, na_value=np.nan)
        codes, distinct_cells = self._distinct(column)
        return np.array([*map(cells.number, distinct_cells), math.nan])[codes]


def _no_faults(row_count: int) -> tuple[Mask, Words]:
    """The `valid` and `status` of a table that has not been checked yet."""
    status = np.empty(row_count, dtype=object)
    status.fill(OK)
    return np.ones(row_count, dtype=bool), status


def _row_name(row: object, key: object) -> str:
    name = cells.text(key)
    return f"row {row} ({name:.40})" if name else f"row {row}"


def _heading_key(heading: Any) -> str:
    """What a heading is matched by. It has no letter case, spaces or underscores."""
    return column_key(heading).replace("_", "")


def _find_columns(headings: list[Any], columns: Mapping[str, str], table_name: str) -> dict[str, int]:
    """The position of each declared column that the table has. A column's own name goes before its aliases.

    A heading that nearly matches a missing column is refused, so that a misspelt column is not silently ignored.
    """
    keys = [_heading_key(heading) for heading in headings]
    positions: dict[str, int] = {}
    for column, aliases in columns.items():
        spellings = [spelling.replace("_", "") for spelling in (column, *aliases.split())]
        key = next((spelling for spelling in spellings if spelling in keys), None)
        if not key:
            continue
        if keys.count(key) > 1:
            raise InputError(f"{table_name}: got two columns for {column}; expected one")
        positions[column] = keys.index(key)

    missing = {column.replace("_", ""): column for column in columns if column not in positions}
    for position in set(range(len(keys))) - set(positions.values()):
        near_misses = get_close_matches(keys[position][:40], missing, n=1, cutoff=_MISSPELLING_SIMILARITY)
        if near_misses:
            raise InputError(
                f"{table_name}: got the column {headings[position]!s:.40}; expected {missing[near_misses[0]]}, or a "
                "name less like it"
            )
    return positions
