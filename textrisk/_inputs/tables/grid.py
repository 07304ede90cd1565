"""A table's cells as its file holds them, before their meaning is decided. Every format is read into this form."""

import datetime
import json
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any, TypeAlias

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from textrisk._inputs.tables.parsers import SPACES
from textrisk._inputs.tables.results import Problem

Arrow: TypeAlias = Any
"""A pyarrow array."""
Mask: TypeAlias = NDArray[np.bool_]
TEXT = pa.large_string()
NO_TEXT = pa.scalar(None, TEXT)


@dataclass
class Cells:
    """One column. Its values are text, null where empty, unless the file gives the whole column a type."""

    heading: str
    values: Arrow
    stored: Mask | None = None
    """The cells that the file stored as numbers, to which no decimal convention applies."""

    def take(self, keep: Mask) -> "Cells":
        return Cells(self.heading, self.values.filter(keep), None if self.stored is None else self.stored[keep])


@dataclass
class Grid:
    columns: list[Cells]
    rows: NDArray[np.int64]
    """Each row's number, as a spreadsheet shows it."""
    broken: list[Problem] = field(default_factory=list)
    """Rows that could not be split into these columns. They are not in `rows`."""
    delimiter: str | None = None
    titles: list[list[str]] = field(default_factory=list)
    """The cells of the rows above the header."""

    def take(self, keep: Mask) -> "Grid":
        if keep.all():
            return self
        return replace(self, columns=[cells.take(keep) for cells in self.columns], rows=self.rows[keep])


def mask(flags: Arrow) -> Mask:
    return np.asarray(flags.fill_null(False).to_numpy(zero_copy_only=False), dtype=bool)


def blanked(text: Arrow, where: Mask) -> Arrow:
    return pc.if_else(where, NO_TEXT, text) if where.any() else text


def trimmed(text: Arrow) -> Arrow:
    """Without the spaces round each value, and null where nothing else is there."""
    text = pc.utf8_trim(text, SPACES)
    return blanked(text, mask(pc.equal(pc.binary_length(text), 0)))


def may_hold(text: Arrow, character: str) -> bool:
    """False if no cell holds this ASCII character. It is far quicker than asking of each cell."""
    content = text.buffers()[2]
    return content is not None and bool((np.frombuffer(content, dtype=np.uint8) == ord(character)).any())


def distinct(text: Arrow) -> tuple[list[str], NDArray[np.int32]]:
    """The different values, and each cell's place among them. An empty cell counts as the empty string."""
    coded = text.fill_null("").dictionary_encode()
    return coded.dictionary.to_pylist(), coded.indices.to_numpy()


def cell_text(value: object) -> str:
    """A value from a workbook or from JSON, written so that it reads back as itself."""
    if isinstance(value, str):
        return value
    if isinstance(value, float):
        return str(int(value)) if value.is_integer() and abs(value) < 1e16 else repr(value)
    if isinstance(value, datetime.datetime):
        return value.isoformat(" ").removesuffix(" 00:00:00")
    if isinstance(value, bool | list | dict):
        return json.dumps(value, ensure_ascii=False)
    return "" if value is None else str(value)


def loose_cells(heading: str, values: Sequence[object]) -> Cells:
    """A column whose every cell has a type of its own."""
    texts = [cell_text(value) or None for value in values]
    try:
        array = pa.array(texts, TEXT)
    except UnicodeEncodeError:  # JSON can hold half of a surrogate pair.
        array = pa.array([text and text.encode(errors="replace") for text in texts], TEXT)
    return Cells(heading, array, np.array([type(value) in (int, float) for value in values], dtype=bool))


def tidy(grid: Grid) -> tuple[Grid, int]:
    """Leave out empty rows and empty unnamed columns, and set aside rows that repeat the header.

    The number of empty rows is returned too.
    """
    is_empty = np.ones(len(grid.rows), dtype=bool)
    repeats_header = np.full(len(grid.rows), len(grid.columns) > 1)
    for cells in grid.columns:
        is_text = cells.values.type == TEXT
        if is_empty.any():
            undecided = cells.values if is_empty.all() else cells.values.filter(is_empty)
            is_empty[is_empty.copy()] = mask(_says_nothing(undecided) if is_text else undecided.is_null())
        if cells.heading and repeats_header.any():
            repeats_header &= mask(pc.equal(cells.values, cells.heading)) if is_text else False
    repeats_header &= ~is_empty
    first = next((cells.heading for cells in grid.columns if cells.heading), "")
    repeated_headers = [
        Problem(int(row), None, first, "values, not the header again") for row in grid.rows[repeats_header]
    ]
    columns = [cells for cells in grid.columns if cells.heading.strip(SPACES) or _has_values(cells.values)]
    tidied = replace(grid, columns=columns, broken=grid.broken + repeated_headers)
    return tidied.take(~(is_empty | repeats_header)), int(is_empty.sum())


def _says_nothing(text: Arrow) -> Arrow:
    """A row of dashes is a rule across the table."""
    return pc.equal(pc.binary_length(pc.utf8_trim(text, SPACES + "-–—")), 0).fill_null(True)


def _has_values(values: Arrow) -> bool:
    return bool((trimmed(values) if values.type == TEXT else values).null_count < len(values))
