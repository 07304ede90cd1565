"""What a statement's heading says: which column is the latest period, how long it is, and the unit."""

import re
from contextlib import suppress
from dataclasses import dataclass
from datetime import date
from typing import NamedTuple

from edgar_ingest.xbrl.formats import MAGNITUDES, MONTH, MONTHS

_YEAR = re.compile(
    r"(?:(?<![\d,.])|(?<=\d\.\d\d\.))((?:19[7-9]|20[0-7])\d)(?!\d|,\d|/\d\d(?:\d\d)?\b(?!/))|(?<=\d[/-])(\d\d)(?![\d/-])"
)
_MONTH_DAY = re.compile(rf"\b({MONTH})\.? ?(\d\d?)\b|\b(\d\d?)/(\d\d?)/\d")
_DAY_FIRST = re.compile(rf"(?<![\d,.])\b(\d\d?)(?:st|nd|rd|th)? ({MONTH})\b(?!\.? ?\d\d?\b)")
_ONE_TO_TWELVE = "one two three four five six seven eight nine ten eleven twelve"
_COUNTS = {
    **{word: count for count, word in enumerate(_ONE_TO_TWELVE.split(), 1)},
    **{"thirteen": 13, "fourteen": 14, "sixteen": 16, "twenty-four": 24, "twenty-six": 26, "twenty-seven": 27},
    **{"twenty-eight": 28, "thirty-six": 36, "thirty-nine": 39, "forty": 40, "fifty-two": 52, "fifty-three": 53},
}
_SPAN = re.compile(
    rf"\b({'|'.join(sorted(_COUNTS, key=len, reverse=True))}|\d\d?)[\s-]{{1,3}}(?:fiscal )?(month|week|quarter)"
    r"|\b(quarter|year)s?(?: end|[ -]to[ -]date|\t|\n|$)"
)
_BARE_SPAN = re.compile(r"\b(three|six|nine|twelve)\b")
_UNIT = re.compile(r"(thousand|million|billion)s?\b|(?<![\d,.])(000,000|000)(?:'?s\b|\)| omitted)|\bin (000)\b")
_UNIT_PHRASE = re.compile(
    r"\bin\s{1,3}(?:[a-z.$]{1,9} ){0,2}(?:thousand|million|billion)|(?:thousands|millions|billions)\b|(?<![\d,.])000"
)
_CODE = r"(?:us|u\.s\.|[acs] |hk|nz|nt|r|rmb|rm|rs\.?|nis|usd|euro?|gbp|chf|[sdn][eko]k|cad|aud|cny|jpy|zar|brl)"
# A column's unit, such as "€m", "RMB million" or "TEUR". Its currency sign has become a space.
_COLUMN_UNIT = re.compile(
    rf"(?:(?:\b{_CODE} {{0,2}}|(?:^|[\t( ]) )'?(k|m|mn|mm|bn|thousand|million|billion|000)"
    r"|\b([tkm])(?:eur|usd|chf|[sdn][eko]k)|\b(crore|lakh)s?)(?= ?(?:[\t),]|$))|\b(th|m)(?:ch|us) (?![a-z]{5})",
    re.M,
)
_ABBREVIATIONS = {
    **dict.fromkeys(("k", "t", "th", "000"), 1e3),
    **dict.fromkeys(("m", "mn", "mm"), 1e6),
    **{"bn": 1e9, "lakh": 1e5, "crore": 1e7},
    **MAGNITUDES,
}
# The parent company's own columns may stand beside the group's.
_COMPANY_FIRST = re.compile(
    r"(?:^|\t)(?:the )?(?:parent|company)[a-z ]{0,9}[\t ](?:the )?(?:group|consolidated)$", re.M
)
_TOTAL_COLUMN = re.compile(r"(?:^|\t)total\b(?! [a-z]{3})", re.M)
_OTHER_QUANTITY = re.compile(r"(?:shares?|units?)(?: amounts| data)?(?: are)?(?: stated| reflected| presented)? in $")
_WHOLE_UNITS = re.compile(r"\bin (?:whole |u\.?s\.? ?)?dollars")
_UNLIKE_PERIODS = re.compile(r"predecessor|successor|pro ?forma")
_SINCE_INCEPTION = re.compile(r"inception|cumulative")
_DATE_DRIFT = 10  # Days.


@dataclass(frozen=True)
class Columns:
    count: int
    latest: int
    """The position of the latest period among a full row's figures."""
    year: int | None = None
    months: float | None = None
    """The length of that period, where the heading gives it."""


class DatedColumn(NamedTuple):
    position: int
    end: date
    months: int | None
    """None in a balance sheet."""


def read_columns(heading: list[str], width: int) -> Columns:
    """Choose among `width` columns by the dates above them. Of a quarter and a year to date, the longer is taken."""
    text = "\n".join(heading)
    years = _column_years(heading, width)
    spans = _spans(text, width)
    # Each year may have three columns: before exceptional items, those items, and the total.
    distinct = sorted(set(years), key=years.index)
    if len(distinct) > 1 and width == 3 * len(distinct) and len(_TOTAL_COLUMN.findall(text)) == len(distinct):
        return Columns(width, 3 * distinct.index(max(years)) + 2, max(years), spans[0] if spans else None)
    if len(years) != width:
        if len(years) < 2 or width < len(years):
            return Columns(width, 0, max(years, default=None), spans[0] if spans else None)
        ascending = years[0] < years[-1]
        # Beside each year may stand a percentage, or after them all a change; a note's number stands before them.
        step = width // len(years) if width % len(years) == 0 else 1
        skipped = width - len(years) if step == 1 and re.search(r"\bnotes?\t", text) else 0
        return Columns(width, skipped + (len(years) - 1) * step * ascending, max(years), spans[0] if spans else None)
    latest = [column for column, year in enumerate(years) if year == max(years)]
    months = None
    if spans and width % len(spans) == 0:
        lengths = {column: spans[column * len(spans) // width] for column in latest}
        months = max(lengths.values(), key=lambda length: (length < 11.5 or len(spans) == 1, length))
        latest = [column for column in latest if lengths[column] == months]
    if len(latest) > 1 and _COMPANY_FIRST.search(text):
        latest = latest[-1:]
    if len(latest) > 1:
        latest = _latest_of_one_year(text, years, latest)
    return Columns(width, latest[0], max(years), months)


def dated_columns(
    heading: str, columns: Columns, own_end: date, *, is_sheet: bool, is_interim: bool
) -> list[DatedColumn]:
    """The period of each column, given that of the latest. Empty where the heading leaves any doubt."""
    width = columns.count
    years = _column_years(heading.split("\n"), width)
    skipped = 1 if len(years) == width - 1 and re.search(r"\bnotes?\t", heading) else 0
    own = columns.latest - skipped
    if len(years) + skipped != width or _UNLIKE_PERIODS.search(heading) or own < 0:
        return []
    # A column since inception ends on the latest date. Any other that starts at inception is of an unknown length.
    if _SINCE_INCEPTION.search(heading) and (heading.count("inception") > 1 or years.count(years[own]) != 2):
        return []
    ends = _printed_dates(heading, years)
    if not ends or abs((ends[own] - own_end).days) > _DATE_DRIFT:
        if is_sheet and is_interim:  # Its other column is the last year's end, which only the heading can date.
            ends = [own_end] if own == 0 else []
        else:
            ends = [_same_day_in(own_end, own_end.year + year - years[own]) for year in years]
    lengths = [None] * len(years) if is_sheet else _column_lengths(heading, len(years), is_interim=is_interim)
    periods = list(zip(ends, lengths, strict=False))
    # Two columns for one period are before and after a restatement, or in two currencies.
    return [
        DatedColumn(index + skipped, *period)
        for index, period in enumerate(periods)
        if index == own or (periods.count(period) == 1 and period[0] <= ends[own])
    ]


def _column_lengths(heading: str, count: int, *, is_interim: bool) -> list[int]:
    spans = [round(span) for span in _spans(heading, count)]
    if not is_interim:
        return [12] * count if set(spans) <= {12} else []
    if not spans or count % len(spans) or 0 in spans:
        return []
    return [spans[column * len(spans) // count] for column in range(count)]


def _printed_dates(heading: str, years: list[int]) -> list[date]:
    days = _months_and_days(heading)[-len(years) :]
    if len(days) == len(years):
        with suppress(ValueError):
            return [date(year, month, day) for year, (month, day) in zip(years, days, strict=True)]
    return []


def _months_and_days(text: str) -> list[tuple[int, int]]:
    return [
        (MONTHS.index(name[:3]) + 1, int(day)) if name else (int(month), int(number))
        for name, day, month, number in _MONTH_DAY.findall(_DAY_FIRST.sub(r"\2 \1,", text))
    ]


def _same_day_in(day: date, year: int) -> date:
    return day.replace(year=year, day=28) if (day.month, day.day) == (2, 29) and year != day.year else day.replace(year)


def _column_years(heading: list[str], width: int) -> list[int]:
    """Titles repeat the years ("1995 and 1994"), so those nearest the figures count."""
    column_years: list[int] = []
    for line in reversed(heading):
        years = [
            int(full) if full else int(short) + (1900 if short >= "70" else 2000) for full, short in _YEAR.findall(line)
        ]
        if len(years) >= width or (len(years) > 1 and not column_years and "\t" in line and len(years) * 2 == width):
            return years[-width:]
        if len(column_years) < width and (len(column_years) < 2 or "\t" in line):
            column_years = years + column_years
    return column_years[-width:]


def _spans(text: str, width: int) -> list[float]:
    """The lengths in months of the periods named, from left to right."""
    spans: list[float] = []
    for count, unit, whole in _SPAN.findall(text):
        if whole == "quarter":
            spans.append(3)
        elif whole:
            is_to_date = whole == "year" and "to date" in text.replace("-", " ")
            spans.append(0 if is_to_date else 12)
        elif length := _COUNTS.get(count) or int(count):
            spans.append(length * {"month": 1, "week": 12 / 52, "quarter": 3}[unit])
    if width >= 4 and len(set(spans)) < 2 and len(bare := _BARE_SPAN.findall(text)) >= 2:
        spans = [_COUNTS[word] for word in bare]
    if 0 in spans:
        ordinal = next((n for n, word in enumerate(("first", "second", "third"), 1) if word in text), 0)
        spans = [span or 3 * ordinal or 0.1 for span in spans]
    if len(spans) == width and any(len(_SPAN.findall(line)) == width for line in text.split("\n") if "\t" in line):
        return spans if len(set(spans)) > 1 else spans[:1]  # Each column names its own.
    return list(dict.fromkeys(reversed(spans)))[::-1]


def _latest_of_one_year(text: str, years: list[int], tied: list[int]) -> list[int]:
    """Two columns may share a year: a 52-week year that ends in January, a 10-Q, or a total since inception."""
    if "inception" in text or "cumulative" in text:
        beside = [c for c in tied if max(years) - 1 in years[max(0, c - 1) : c + 2]]
        return beside or tied
    days = _months_and_days(text)[-len(years) :]
    return [max(tied, key=days.__getitem__)] if len(days) == len(years) else tied


def stated_unit(text: str) -> float | None:
    """1,000 for "(in thousands, except shares in millions)"; None if the lower-case `text` names no unit."""
    for match in _UNIT.finditer(text) if _UNIT_PHRASE.search(text) else ():
        before = text[max(0, match.start() - 60) : match.start()].rpartition("\n")[2]
        is_amount = before.rstrip()[-1:].isdecimal() and not match[0].endswith("s")
        is_shares = _OTHER_QUANTITY.search(before) and not re.search(r"(?:dollars?|amounts?) and", before)
        if is_amount or is_shares:
            continue
        if match[1]:
            return MAGNITUDES[match[1]]
        return 1e6 if match[2] == "000,000" else 1e3
    if column := _COLUMN_UNIT.search(text):
        return _ABBREVIATIONS[column[column.lastindex or 0]]
    return 1.0 if _WHOLE_UNITS.search(text) else None
