"""Date a statement, and the report that it is in."""

import re
from collections import Counter
from typing import NamedTuple

from textrisk_lexicons.facts.patterns import compiled, holds

_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_MONTH = rf"({'|'.join(_MONTHS)})(?:uary|ruary|ch|il|e|y|ust|t|tember|ober|ember)?"
_YEAR = r"(19[5-9]\d|20[0-6]\d)"
_YEAR_ALONE = rf"{_YEAR}(?<![\d$.,/-]\d{{4}})(?![\d%]|-\d|,\d\d\d\b)"
_BEFORE_YEAR = rf"\b(?:(\d\d?) )?{_MONTH}\.?,? (?:of |(\d\d?)(?:st|nd|rd|th)? ?,? ?)?$"
# Years in which debt falls due, or that name it ("the 2026 notes"), date nothing.
_DEADLINE = (
    r"\b(?:due|through|until|matur(?:es?|ing)|expir(?:es?|ing)|(?<!letter )dated|to|act of)(?: in| on| as of)? $"
)
_NAMES_DEBT = r" (?:\w{3,12} ){0,2}(?:notes|debentures|credit|term loan|bonds|revolv|facility)"
_PERIOD_END = rf"ended\s{{1,9}}{_MONTH}\.?[\s?]{{1,9}}\d\d?,?[\s?]{{1,9}}{_YEAR}"
_MIN_MENTIONS = 3
_SURE_MENTIONS = 10
_SHARE_OF_COMMONEST = 0.45


class Date(NamedTuple):
    """A day, a month or a year, as a sentence gives it.

    Attributes:
        earliest: The first month that it could mean, counted from year 0.
        latest: The last such month.
        label: The date as `2024-06-15`, `2024-06` or `2024`.
        offset: Where it starts in its sentence.
        is_deadline: It is when something falls due or expires, and not when something happened.
    """

    earliest: int
    latest: int
    label: str
    offset: int
    is_deadline: bool


def month_number(year: int, month: int) -> int:
    return 12 * year + month - 1


def dates_in(folded: str) -> list[Date]:
    """The dates of a sentence, in order."""
    if "20" not in folded and "19" not in folded:
        return []
    years = compiled(_YEAR_ALONE).finditer(folded)
    return [_date(folded, year) for year in years if not compiled(_NAMES_DEBT).match(folded, year.end())]


def _date(folded: str, year: re.Match[str]) -> Date:
    january = month_number(int(year[0]), 1)
    before = compiled(_BEFORE_YEAR).search(folded, max(0, year.start() - 20), year.start())
    offset = before.start() if before else year.start()
    is_deadline = holds(_DEADLINE, folded[max(0, offset - 18) : offset])
    if before is None:
        return Date(january, january + 11, year[0], offset, is_deadline)
    month = _MONTHS.index(before[2])
    day = int(before[3] or before[1] or 0)
    label = f"{year[0]}-{month + 1:02}" + (f"-{day:02}" if 1 <= day <= 31 else "")
    return Date(january + month, january + month, label, offset, is_deadline)


def period_end(folded: str) -> int | None:
    """The month in which the period reported on ends: the latest of those that the text mentions often."""
    mentions = compiled(_PERIOD_END).findall(folded)
    ends = Counter(month_number(int(year), _MONTHS.index(month) + 1) for month, year in mentions)
    end = _latest_common(ends, 1)
    if end is not None and ends[end] >= _SURE_MENTIONS:
        return end
    years: Counter[int] = Counter()
    for century in r"19[5-9]\d", r"20[0-6]\d":
        years.update(map(int, compiled(rf"{century}\b(?<= \d{{4}})(?<!due \d{{4}})(?! notes| senior)").findall(folded)))
    year = _latest_common(years, _MIN_MENTIONS)
    if year is None or (end is not None and end // 12 >= year - 1):
        return end
    # The year may be the one after the period, so its first month is the safe reading.
    return month_number(year, 1)


def _latest_common(mentions: Counter[int], fewest: int) -> int | None:
    floor = max(fewest, _SHARE_OF_COMMONEST * max(mentions.values(), default=0))
    return max((when for when, count in mentions.items() if count >= floor), default=None)
