"""Find the row of column names below whatever titles stand above it."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from textrisk._errors import InputError
from textrisk._inputs.tables.columns import Declared, accepted_names, is_accepted
from textrisk._inputs.tables.parsers import SPACES, is_blank, number_parts, plain_words, shown

SAMPLE_ROWS = 60
"""How many rows that are not empty are looked at."""
Sample = dict[int, list[str]]
"""The first rows that are not empty, by their number in the file."""

_LIST_HEADINGS = {
    word + plural
    for word in ("ticker", "symbol", "cik", "name", "company", "id", "date", "file", "path", "isin", "cusip", "lei")
    for plural in ("", "s")
} | {"companies"}
_YEAR = re.compile(r"(?:19|20)\d\d")
_CODE = re.compile(r"[A-Z0-9][A-Z0-9.\-]{0,11}")


class Header(NamedTuple):
    row: int
    """The values start in the row after this one."""
    headings: list[str]

    def titles(self, sample: Sample) -> list[list[str]]:
        """The rows that stand above this one."""
        return [cells for row, cells in sample.items() if row < self.row]


def filled(cells: Sequence[str]) -> list[str]:
    return [text for cell in cells if (text := cell.strip(SPACES))]


def find_header(sample: Sample, declared: Declared) -> Header:
    if not sample:
        raise InputError("There is no table: the file is empty.")
    row = header_row(sample, declared)
    if row is None:
        return _list_header(sample, declared)
    below = next((cells for number, cells in sample.items() if number > row), None)
    if not _matches(sample[row], accepted_names(declared)) and below and _are_values(sample[row], below):
        raise InputError(
            f"Row {row} holds values, {shown(', '.join(filled(sample[row])))}; expected the names of the columns. "
            "Add a header row."
        )
    return Header(row, sample[row])


def header_row(sample: Sample, declared: Declared) -> int | None:
    """The header of a table of several columns. None if this is a list."""
    wide = {row: cells for row, cells in sample.items() if len(filled(cells)) > 1 and not _is_remark(cells)}
    if not wide:
        return None
    by_shape = _by_shape(wide, sample)
    above = sample.get(by_shape - 1, [])
    if len(above) == 2 and not filled(above[:1]) and not _are_names(sample[by_shape]):
        by_shape -= 1  # A column of labels with no name, beside one that has a name.
    accepted = accepted_names(declared)
    # A lone name may be the header too: the other columns may have none, or the commas below may be part of values.
    scores = {row: _matches(cells, accepted) for row, cells in sample.items() if row in wide or row <= by_shape}
    best = max(scores, key=lambda row: (scores[row], row == by_shape))
    if best > by_shape and scores[best] < 2:
        best = by_shape
    return best if len(sample[best]) > 1 else None


def _by_shape(wide: Sample, sample: Sample) -> int:
    """The first row of several cells that is not a title. A title is narrow, or stands apart above the names."""
    counts = Counter(len(filled(cells)) for cells in wide.values())
    usual = max(counts, key=lambda count: (counts[count], count))
    first = next(iter(wide))
    rows = list(wide)
    for row, next_row, row_after_next in zip(rows, rows[1:], [*rows[2:], None], strict=False):
        cells = wide[row]
        count = len(filled(cells))
        narrow = count < usual and (2 * count <= usual or (count == 2 and filled(cells[:1]) and not filled(cells[2:])))
        set_apart = row + 1 not in sample and len(filled(wide[next_row])) >= count and _are_names(wide[next_row])
        over_values = row_after_next == next_row + 1 and not _are_names(wide[next_row + 1])
        if not (narrow or (set_apart and over_values)):
            return row if row == first or _are_names(cells) or row - 1 not in sample else first
    return rows[-1] if _are_names(wide[rows[-1]]) else first


def _is_remark(cells: Sequence[str]) -> bool:
    texts = filled(cells)
    labelled = [text.endswith(":") for text in texts] == [True, False]
    return labelled or bool(re.match(r"# \w+ ?\w*[: ] ?\w+ ", texts[0]))


def _matches(cells: Sequence[str], accepted: set[str]) -> int:
    return sum(is_accepted(cell, accepted) for cell in set(cells) if len(cell) < 200)


def _are_names(cells: Sequence[str]) -> bool:
    return all(plain_words(cell) or _YEAR.fullmatch(cell) for cell in filled(cells))


def _are_values(cells: Sequence[str], below: Sequence[str]) -> bool:
    """Whether a row holds the same kinds of value as the next. Years, dates and rising tenors can be names."""
    pairs = [(a.strip(), b.strip()) for a, b in zip(cells, below, strict=False) if not is_blank(a) and not is_blank(b)]
    figures = [(a, b) for a, b in pairs if not plain_words(a)]
    if not figures or any(plain_words(a) != plain_words(b) for a, b in pairs):
        return False
    if all(_YEAR.fullmatch(a) and not _YEAR.fullmatch(b) for a, b in figures):
        return False
    if all(not number_parts(a) and number_parts(b) for a, b in figures):
        return False
    steps = [float(a) for a, _ in figures if re.fullmatch(r"[0-9]{1,3}(?:\.[0-9]{1,2})?", a)]
    labelled = len(figures) < len(cells)
    return not (labelled and len(steps) == len(figures) > 1 and all(a < b for a, b in pairwise(steps)))


def _list_header(sample: Sample, declared: Declared) -> Header:
    """A list need not have a header, so its first value is taken for one only on good grounds."""
    values = {row: filled(cells)[0] for row, cells in sample.items()}
    names = accepted_names(declared) | _LIST_HEADINGS
    for row, value in values.items():
        if is_accepted(value, names):
            return Header(row, sample[row])
        if " " not in value:
            break
    rows = list(values)
    if len(rows) > 2 and " " in values[rows[0]] and rows[1] > rows[0] + 1 and rows[2] == rows[1] + 1 and not declared:
        rows = rows[1:]
    first, *rest = (values[row] for row in rows)
    needed_names = [name for name, column in declared.items() if column.required] or list(declared)
    if len(needed_names) == 1:
        name = needed_names[0]
        is_value = True
    else:
        codes = all(_CODE.fullmatch(value) for value in (first, *rest)) and any(map(plain_words, rest or [first]))
        name = "column_1"
        is_value = codes or not plain_words(first)
    if not is_value:
        return Header(rows[0], sample[rows[0]])
    return Header(rows[0] - 1, [name if cell.strip(SPACES) else "" for cell in sample[rows[0]]])
