"""Foreign ways of printing a table: other separators in its figures, and a column translated into dollars."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import combinations, pairwise
from statistics import median

from edgar_ingest.financials.currency_names import currencies_in, mentions

_SAMPLE_LINES = 40
_MIN_FIGURES = 4
_MIN_SPACED = 2
_SAME_RATE = 0.01

_COMMA_GROUPS = re.compile(r"\t[($€£ -]{0,4}\d{1,3},\d{3}")
_CELL = r"(?:^|(?<=\t))[(−–€£$ -]{{0,3}}{}\)?(?=\t|$)"
_SPACED = re.compile(_CELL.format(r"\d{1,3}(?:[ '’]\d{3}){1,5}(?:[.,]\d{1,2})?"), re.M)
_POINTED = re.compile(_CELL.format(r"(?:[1-9]\d{0,2}(?:\.\d{3}){1,5}(?:,\d{1,2})?|\d{1,9},\d{1,2})"), re.M)
_DECIMAL_POINT = re.compile(_CELL.format(r"(?:0\.\d{3}|\d{4,9}\.\d{1,3})"), re.M)
_SEPARATOR = re.compile(r"(?<=\d)[ '’.](?=\d{3})")
_DECIMAL_COMMA = re.compile(r",(?=\d{1,2}\)?$)")
_TRANSLATION = re.compile(r"U\.?S\.? ?[$D]|U\.?S\.? dollar|onvenience")
_YEAR = re.compile(r"(?<!\d)(?:19|20)\d\d(?!\d)")


def with_usual_separators(lines: Sequence[str]) -> Sequence[str]:
    """The lines of a table, with "1 234,5" or "1.234,5" written as "1,234.5"."""
    sample = "\n".join(lines[:_SAMPLE_LINES])
    if _COMMA_GROUPS.search(sample):
        return lines
    is_spaced = len(_SPACED.findall(sample)) >= _MIN_SPACED
    is_pointed = len(_POINTED.findall(sample)) >= _MIN_FIGURES and not _DECIMAL_POINT.search(sample)
    if not (is_spaced or is_pointed):
        return lines
    return [_POINTED.sub(_usual, _SPACED.sub(_usual, line)) for line in lines]


def _usual(figure: re.Match[str]) -> str:
    return _SEPARATOR.sub(",", _DECIMAL_COMMA.sub(".", figure[0]))


def convenience_column(heading: list[str], figures: list[list[float]], width: int) -> int | None:
    """The column that repeats another in a second currency, for the reader's convenience."""
    text = "\n".join(heading)
    if width < 2 or not _TRANSLATION.search(text) or ("onvenience" not in text and len(set(currencies_in(text))) < 2):
        return None
    for line in reversed(heading):
        codes = [names[0] for cell in _cells(line, width) if (names := currencies_in(cell))][-width:]
        counts = Counter(codes)
        if len(codes) == width and len(counts) == 2:
            rarer = min(counts, key=lambda code: (counts[code], code != "USD"))
            if counts[rarer] == 1:
                return codes.index(rarer)
    full_rows = [cells[-width:] for cells in figures if len(cells) >= width]
    for first, second in reversed(list(combinations(range(width), 2))):
        if _have_one_rate(full_rows, first, second):
            return second if second == width - 1 or first else first
    return None


def _cells(line: str, width: int) -> list[str]:
    """A line of currencies alone may have lost its tabs, since it holds no figure to mark it as a row."""
    starts = [start for start, _ in mentions(line)]
    if len(starts) < width or line.count("\t") >= width - 1:
        return line.split("\t")
    return [line[start:end].strip() for start, end in pairwise((0, *starts[1:], len(line)))]


def _have_one_rate(rows: list[list[float]], first: int, second: int) -> bool:
    rates = [cells[first] / cells[second] for cells in rows if min(abs(cells[first]), abs(cells[second])) >= 100]
    if len(rates) < _MIN_FIGURES:
        return False
    usual = median(rates)
    return usual > 0 and sum(1 for rate in rates if abs(rate / usual - 1) <= _SAME_RATE) >= 0.9 * len(rates)


def heading_without(heading: list[str], column: int, width: int) -> list[str]:
    """The heading as it would be without the convenience column, which has its own year, currency and unit."""
    lines = []
    for line in heading:
        cells = _cells(line, width)
        dated = [index for index, cell in enumerate(cells) if _YEAR.search(cell)]
        named = [index for index, cell in enumerate(cells) if currencies_in(cell)]
        if len(dated) >= width:
            del cells[dated[column - width]]
        elif len(named) >= width:
            del cells[named[column - width]]
        elif len(named) > 1:
            cells = [cell for cell in cells if currencies_in(cell) != ["USD"]]
        lines.append("\t".join(cells))
    return lines
