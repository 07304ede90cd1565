"""Write results to disk, whole or not at all."""

import csv
import errno
import json
import math
import os
import tempfile
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

from textrisk._columns.results import unit_of
from textrisk._columns.scores import COLUMNS, FIGURE_COLUMNS, Columns, Row, Value
from textrisk._errors import InputError
from textrisk._limits import MAX_ROWS
from textrisk._outputs import theme
from textrisk._outputs.formats import MAX_CELL_LENGTH, PERCENT_CELL, WHOLE_CELL

if TYPE_CHECKING:
    import pandas as pd

_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")
_HINTS: dict[int | None, str] = {
    errno.EACCES: " If it is open in another program, close it.",
    errno.ENOSPC: " Free some space, and run this again.",
}
_ROW_GROUP_BYTES = 5_000_000
_COLUMN_TYPES = {"f": float, "i": int, "b": bool}
"""By the kind of a NumPy dtype. Every other kind is written as text."""
_COLUMN_WIDTHS = {
    "file": 38,
    "company": 34,
    "reasons": 60,
    "warnings": 60,
    "error": 40,
    "disclosures": 28,
    "facts": 40,
    "sentence": 90,
    "text_read": 28,
}


@contextmanager
def whole_file(path: Path) -> Iterator[Path]:
    """Give a draft to write, and put it in the place of `path` once it is complete."""
    draft = path.with_name(f".textrisk-{os.getpid()}.part")
    with write_errors(path):
        path.parent.mkdir(parents=True, exist_ok=True)
        try:
            yield draft
            draft.replace(path)
        finally:
            draft.unlink(missing_ok=True)


@contextmanager
def write_errors(path: Path) -> Iterator[None]:
    """Turn a failure to write into an `InputError` that names the file."""
    try:
        yield
    except OSError as error:
        raise InputError(f"Cannot write {path}: {error.strerror or error}.{_HINTS.get(error.errno, '')}") from None


def write_text(path: Path, text: str) -> None:
    with whole_file(path) as draft:
        draft.write_text(text, encoding="utf-8", errors="replace")


def check_table_path(path: Path) -> None:
    """Check that a table can be written to `path`, so that a command fails before its work and not after."""
    if path.suffix.lower() not in _WRITERS:
        raise InputError(f"--out: got {path.name}; expected a name ending in {', '.join(_WRITERS)}")
    check_folder(path.parent)
    if path.is_dir():
        raise InputError(f"--out: {path} is a folder; expected a file name")


def check_folder(folder: Path) -> None:
    """Make a folder if it is missing, and check that it can be written in."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"Cannot make the folder {folder}: {error.strerror or error}.") from None
    if not os.access(folder, os.W_OK):
        raise InputError(f"Cannot write in the folder {folder}: permission denied.")


def write_table(path: Path, rows: Iterable[Row], columns: Columns = COLUMNS) -> None:
    """Write rows in the format that the file's suffix names.

    The rows wait in a nameless file until the last has come, so memory stays level and a killed run leaves nothing.
    """
    with write_errors(path), tempfile.TemporaryFile(dir=path.parent) as buffer:
        for row in rows:
            buffer.write(json.dumps({name: row.get(name) for name in columns}, allow_nan=False).encode() + b"\n")
        buffer.seek(0)
        with whole_file(path) as draft:
            _WRITERS[path.suffix.lower()](draft, map(json.loads, buffer), columns)


def write_frame(path: Path, frame: "pd.DataFrame") -> None:
    """Write a frame as `write_table` does, with its index as the first column."""
    table = frame.reset_index()
    columns: Columns = {str(name): _COLUMN_TYPES.get(dtype.kind, str) for name, dtype in table.dtypes.items()}
    rows = table.astype(object).replace({math.nan: None}).to_numpy().tolist()
    write_table(path, (dict(zip(columns, row, strict=True)) for row in rows), columns)


def _write_csv(path: Path, rows: Iterator[Row], columns: Columns) -> None:
    with path.open("w", newline="", encoding="utf-8", errors="replace") as file:
        writer = csv.writer(file)
        writer.writerow(columns)
        writer.writerows(map(_csv_field, row.values()) for row in rows)


def _csv_field(value: Value) -> Value:
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, float) and value.is_integer() and abs(value) < 1e15:
        return int(value)
    # Excel would run such text as a formula.
    return f"'{value}" if isinstance(value, str) and value.startswith(_FORMULA_STARTS) else value


def _write_jsonl(path: Path, rows: Iterator[Row], columns: Columns) -> None:
    with path.open("w", encoding="utf-8") as file:
        file.writelines(json.dumps(row, allow_nan=False) + "\n" for row in rows)


def _write_parquet(path: Path, rows: Iterator[Row], columns: Columns) -> None:
    import pyarrow as pa
    import pyarrow.parquet as pq

    types = {str: pa.string(), int: pa.int64(), float: pa.float64(), bool: pa.bool_()}
    schema = pa.schema([(name, types[kind]) for name, kind in columns.items()])
    with pq.ParquetWriter(path, schema) as writer:
        while group := list(_row_group(rows)):
            writer.write_table(pa.Table.from_pylist(group, schema))


def _row_group(rows: Iterator[Row]) -> Iterator[Row]:
    """As many rows as fit a few megabytes, whether they hold numbers or whole MD&As."""
    size = 0
    for row in rows:
        yield row
        size += sum(len(value) if isinstance(value, str) else 8 for value in row.values())
        if size > _ROW_GROUP_BYTES:
            return


def _write_xlsx(path: Path, rows: Iterator[Row], columns: Columns) -> None:
    import xlsxwriter

    options = {"strings_to_formulas": False, "strings_to_urls": False, "constant_memory": True}
    with path.open("wb") as file, xlsxwriter.Workbook(file, options) as book:
        sheet = book.add_worksheet("textrisk")
        for position, (name, kind) in enumerate(columns.items()):
            column_format = book.add_format({"num_format": _number_format(name, kind)})
            sheet.set_column(position, position, _column_width(name), column_format)
        sheet.write_row(0, 0, columns, book.add_format({"bold": True, "bg_color": theme.HEADER}))
        row_number = 0
        for row_number, row in enumerate(rows, 1):
            if row_number >= MAX_ROWS or any(len(str(value)) > MAX_CELL_LENGTH for value in row.values()):
                raise InputError("--out: there are more rows, or longer texts, than a worksheet holds; use .parquet")
            for position, value in enumerate(row.values()):
                write_cell = sheet.write_string if isinstance(value, str) else sheet.write
                write_cell(row_number, position, value)
        sheet.freeze_panes(1, 1)
        sheet.autofilter(0, 0, row_number, len(columns) - 1)


def _number_format(name: str, kind: type) -> str:
    unit = unit_of(name)
    if unit == "fraction":
        return PERCENT_CELL
    if unit in ("money", "count"):
        return WHOLE_CELL
    return "0.00" if kind is float else "General"


def _column_width(name: str) -> int:
    if name in _COLUMN_WIDTHS:
        return _COLUMN_WIDTHS[name]
    value_width = 17 if name in FIGURE_COLUMNS or name == "pd_basis" else 10
    return max(len(name) + 4, value_width)


_WRITERS: dict[str, Callable[[Path, Iterator[Row], Columns], None]] = {
    ".csv": _write_csv,
    ".xlsx": _write_xlsx,
    ".parquet": _write_parquet,
    ".jsonl": _write_jsonl,
}
