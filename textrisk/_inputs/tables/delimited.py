"""Split CSV and its relatives into cells."""

import re
from collections import Counter
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray
from pyarrow import csv

from textrisk._errors import InputError
from textrisk._inputs.tables import limits
from textrisk._inputs.tables.columns import Declared
from textrisk._inputs.tables.encodings import one_value
from textrisk._inputs.tables.grid import TEXT, Arrow, Cells, Grid, Mask, mask, trimmed
from textrisk._inputs.tables.header import SAMPLE_ROWS, Header, Sample, filled, find_header, header_row
from textrisk._inputs.tables.parsers import SPACES, number_parts
from textrisk._inputs.tables.results import Problem

_DELIMITERS = "\t;,|"
_NO_DELIMITER = "\x1f"
_SEP_LINE = re.compile(rb'"?sep=([\t -/:-@|~^])"?[,;\t ]*(?:\r\n?|\n)', re.I)
_QUOTED = rb'"[^"]*+(?:""[^"]*+)*+"'
_UNCLOSED = "\0"
"""Put before a cell whose quote is never closed. No text that gets this far holds it."""
_BLOCK = 1 << 22
_MAX_EMPTY_ROWS = 10_000


class _Start(NamedTuple):
    """The top of the file, split at one delimiter."""

    delimiter: str
    sample: Sample
    ends: dict[int, int]
    """The offset at which each row ends."""


def read_delimited(data: bytes, declared: Declared) -> Grid:
    """Find the delimiter and the header, and split the rows below it. A row that does not fit is set aside."""
    data = data.removesuffix(b"\x1a")
    if sep_line := _SEP_LINE.match(data):
        data = data[sep_line.end() :]
        start = _split_start(data, sep_line[1].decode())
    else:
        start = _likeliest_start(data, declared)
    header = find_header(start.sample, declared)
    delimiter = start.delimiter
    body = _repair_quotes(data[start.ends[header.row] :], delimiter)
    widths = Counter(len(cells) for row, cells in start.sample.items() if row > header.row)
    width = max([len(header.headings), *(count for count, _ in widths.most_common(1))])
    _check_size(body, width)

    values, rows, broken = _split_body(body, header, delimiter, width)
    is_spoilt = _spoilt_rows(values, len(header.headings), has_unclosed=_UNCLOSED.encode() in body)
    n_named = _named_width(header)
    spoilt_columns = [column.filter(is_spoilt).to_pylist() for column in values]
    for row, *cells in zip(rows[is_spoilt], *spoilt_columns, strict=True):
        line = delimiter.join(cell or "" for cell in cells)
        broken.append(_ragged(int(row), line, width, n_named, delimiter))
    titles = header.titles(start.sample)
    return Grid(list(map(Cells, header.headings, values)), rows, broken, delimiter, titles).take(~is_spoilt)


def _split_body(
    body: bytes, header: Header, delimiter: str, width: int
) -> tuple[list[Arrow], NDArray[np.int64], list[Problem]]:
    """The columns, the number of each row in the file, and the rows that have too many or too few cells.

    A row whose only fault is the number of empty cells at its end is mended.
    """
    n_named = _named_width(header)
    table, odd_lines = _parse(body, delimiter, width)
    rows = np.delete(np.arange(len(table) + len(odd_lines), dtype=np.int64), [line.number - 1 for line in odd_lines])
    mended = {}
    broken = []
    for line in odd_lines:
        bare = line.text.rstrip(delimiter + " ")
        count = line.actual_columns - line.text.count(delimiter, len(bare))
        if count <= len(header.headings) and line.actual_columns >= n_named:
            mended[line.number - 1] = bare + delimiter * (width - count) + "\n"
        elif bare.strip(SPACES):
            broken.append(_ragged(header.row + line.number, line.text, line.actual_columns, n_named, delimiter))
    if mended:
        mended_table, _ = _parse("".join(mended.values()).encode(), delimiter, width)
        rows = np.concatenate([rows, list(mended)])
        order = np.argsort(rows)
        table = pa.concat_tables([table, mended_table]).take(order)
        rows = rows[order]
    return [column.combine_chunks() for column in table.columns], rows + header.row + 1, broken


def _named_width(header: Header) -> int:
    """The number of columns up to the last that has a name."""
    return max(place for place, heading in enumerate(header.headings, 1) if heading.strip(SPACES))


def _spoilt_rows(values: list[Arrow], n_headings: int, *, has_unclosed: bool) -> Mask:
    """Which rows have a value beyond the header's last column, or a quote that is never closed."""
    is_spoilt = np.zeros(len(values[0]), dtype=bool)
    for column in values[n_headings:]:
        is_spoilt |= mask(trimmed(column).is_valid())
    if has_unclosed:
        for column in values:
            is_spoilt |= mask(pc.starts_with(column, _UNCLOSED))
    return is_spoilt


def _ragged(row: int, text: str, count: int, n_named: int, delimiter: str) -> Problem:
    if _UNCLOSED in text:
        return Problem(row, None, text.replace(_UNCLOSED, ""), "a closing quote. The file may be cut short")
    fix = f"Put quotes round a value that holds {delimiter!r}" if count > n_named else "Fill in or delete the row"
    return Problem(row, None, text, f"{n_named} cells as in the header, not {count}. {fix}")


def _likeliest_start(data: bytes, declared: Declared) -> _Start:
    """Take the delimiter under which the rows agree best with a header."""
    starts = [_split_start(data, delimiter) for delimiter in _DELIMITERS if delimiter.encode() in data]
    fits = [(fit, start) for start in starts if (fit := _fit(start, declared))]
    if fits:
        return max(fits, key=lambda pair: pair[0])[1]
    for start in starts:  # One column of a sheet, saved with the empty ones beside it.
        if all(len(cells) > 1 and len(filled(cells)) == 1 for cells in start.sample.values()):
            return start
    return _split_start(data, _NO_DELIMITER)


def _fit(start: _Start, declared: Declared) -> tuple[bool, int, float] | None:
    """Rank a delimiter: by whether most rows fit the header, how early the header is, and the share that fit."""
    row = header_row(start.sample, declared)
    if row is None:
        return None
    width = len(start.sample[row])
    below = [cells for number, cells in start.sample.items() if number > row]
    if start.delimiter == "," and _is_list(start.sample, row, declared):
        return None
    lone = sum(len(cells) == 1 for cells in below)
    if row > min(start.sample) and 2 * lone >= len(below) > 0:
        return None
    fitting = [cells for cells in below if len(cells) >= width and not filled(cells[width:])]
    agreeing = len(fitting) / len(below) if below else 1
    return agreeing >= 0.5, -row, agreeing


def _is_list(sample: Sample, row: int, declared: Declared) -> bool:
    """Whether the commas from this row down are inside the values of one column: `1,5`, or `Acme, Inc`."""
    if all(number_parts(",".join(cells)) for number, cells in sample.items() if number >= row):
        return row > min(sample) or len(declared) == 1
    above = sample.get(row - 1, [])
    return len(above) == 1 and len(above[0].split()) == 1 and sample[row][1].startswith(" ")


def _split_start(data: bytes, delimiter: str) -> _Start:
    start = _Start(delimiter, {}, {0: 0})
    for row, (cells, end) in enumerate(_records(data, delimiter), 1):
        start.ends[row] = end
        if filled(cells):
            start.sample[row] = cells
        if len(start.sample) == SAMPLE_ROWS:
            break
        if row > _MAX_EMPTY_ROWS:
            if start.sample:
                break
            raise InputError(f"There is no table: the first {_MAX_EMPTY_ROWS:,} rows are empty.")
    return start


def _records(data: bytes, delimiter: str) -> Iterator[tuple[list[str], int]]:
    """Each row's cells and the offset of its end. Only the first few rows are split here, in Python."""
    mark = re.escape(delimiter.encode())
    cell = re.compile(rb"(?: *+(%b) *+|([^%b\r\n]*+))(%b|\r\n?|\n|\Z)" % (_QUOTED, mark, mark))
    cells: list[str] = []
    for match in cell.finditer(data):
        cells.append((match[1][1:-1].replace(b'""', b'"') if match[1] else match[2]).decode())
        if match[3] != delimiter.encode() or len(cells) > limits.MAX_COLUMNS:
            yield cells, match.end()
            cells = []


def _repair_quotes(body: bytes, delimiter: str) -> bytes:
    """Rewrite the cells whose quotes break the rules of CSV, because one stray quote would swallow the rows below."""
    if b'"' not in body:
        return body
    ends = rf"\x{ord(delimiter):02x}\r\n"
    cell = rf'(?:"(?:[^"]|"")*"| *(?:[^" {ends}][^{ends}]*)?)'
    if pc.match_substring_regex(one_value(body), rf"\A{cell}(?:[{ends}]{cell})*\z")[0].as_py():
        return body

    def requote(match: re.Match[bytes]) -> bytes:
        if match[1]:
            return match[1]
        unclosed = _UNCLOSED.encode() if match[2].count(b'"') % 2 else b""
        return b'"%b%b"' % (unclosed, match[2].replace(b'"', b'""'))

    stops = ends.encode()
    return re.sub(rb'(?<![^%b]) *+(?:(%b) *+(?![^%b])|("[^%b]*))' % (stops, _QUOTED, stops, stops), requote, body)


def _check_size(body: bytes, width: int) -> None:
    def lines(text: bytes) -> int:
        return text.count(b"\n") or text.count(b"\r")

    rows = lines(body)
    if rows > limits.MAX_ROWS or rows * width > limits.MAX_CELLS:
        # A line break inside quotes does not start a row.
        rows -= sum(lines(match[0]) for match in re.finditer(_QUOTED, body))
    limits.check_shape(rows, width)


def _parse(body: bytes, delimiter: str, width: int, block: int = _BLOCK) -> tuple[Any, list[Any]]:
    """The rows of the given width as an Arrow table of text, and the other rows as they were written."""
    names = [str(place) for place in range(width)]
    odd_lines: list[Any] = []

    def set_aside(line: Any) -> str:
        odd_lines.append(line)
        return "skip"

    try:
        table = csv.read_csv(
            pa.BufferReader(body or b"\n"),
            # With threads, Arrow does not know the number of a row that it sets aside.
            csv.ReadOptions(column_names=names, use_threads=False, block_size=block),
            csv.ParseOptions(
                delimiter=delimiter, newlines_in_values=True, ignore_empty_lines=False, invalid_row_handler=set_aside
            ),
            csv.ConvertOptions(
                check_utf8=False, column_types=dict.fromkeys(names, TEXT), null_values=[""], strings_can_be_null=True
            ),
        )
    except pa.ArrowInvalid as error:
        if block > len(body):
            raise InputError(f"The rows cannot be told apart: {error}") from None
        return _parse(body, delimiter, width, len(body) + 1)  # A row is longer than a block.
    return table, odd_lines
