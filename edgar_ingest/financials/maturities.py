"""The principal of the debt that falls due in each of the next five years, and later."""

import re
from collections.abc import Iterator
from datetime import date
from itertools import islice

from edgar_ingest.financials.concepts import MATURITY_CONCEPTS
from edgar_ingest.financials.figures import MATURITIES, Figure
from edgar_ingest.financials.from_xbrl import PeriodFacts
from edgar_ingest.financials.tables import plain, split_row
from edgar_ingest.financials.units import UNIT_NAMES
from edgar_ingest.xbrl.formats import MAGNITUDES

_Schedule = dict[str, Figure]

_YEARS = 5
_MAX_INTRODUCTIONS = 30
_MAX_HEADING_LINES = 6
_MAX_ROWS = 20
# A schedule gives the principal, before discounts, and may leave out short-term borrowings and leases.
_HIGHEST_SHARE = 1.35  # Of the total debt.
_LOWEST_SHARE = 0.75  # Of the long-term debt, for a schedule that runs to the end.
_WORDS = ("aturities", "ATURITIES", "rincipal pay", "rincipal repay", "rincipal Pay", "rincipal amounts", "inking fund")
_DEBT = re.compile(r"\bdebt\b|borrowings|\bnotes\b|\bloans?\b|mortgage|indebtedness|principal|long.term obligations")
_OTHER_SCHEDULE = re.compile(
    r"(?<!capital )(?<!finance )(?<!financing )lease (?:liab|pay)|operating lease|debt securities|investment|receivable"
    r"|deposits|contractual obligations|principal and interest|including interest|interest rates? by|cash flows"
)
_YEAR_ROW = re.compile(
    r"(?:(?:fiscal|year|due|in|ending|ended|[a-z]{3,9}\.? \d\d?,?) ){0,4}((?:19|20)\d\d)\b([^\t]{0,40})\t(.*)"
)
_LATER = re.compile(r"thereafter|after|beyond|later|subsequent")
_AMOUNT = re.compile(r"\$ ?(\d{1,3}(?:,\d{3}){0,4}(?:\.\d{1,3})?|\.\d{1,3})(?: (million|billion))?|\b(none|zero)\b")
_YEAR = re.compile(r"(?<![\d,.$])((?:19|20)\d\d)(?![\d%])")


def read_maturities(
    lines: list[str], facts: PeriodFacts | None, end: date, total_debt: float, long_term_debt: float, unit: float
) -> _Schedule:
    """The first schedule that is in keeping with the balance sheet: the tagged one, or else one in the text."""
    for schedule in _schedules(lines, facts, end, unit):
        total = sum(figure.value for figure in schedule.values())
        is_to_the_end = "debt_due_later" in schedule
        lowest = _LOWEST_SHARE * long_term_debt if is_to_the_end else total_debt / 100
        if lowest <= total <= _HIGHEST_SHARE * total_debt:
            return schedule
    return {}


def _schedules(lines: list[str], facts: PeriodFacts | None, end: date, unit: float) -> Iterator[_Schedule]:
    tagged = {item: figure for item, names in MATURITY_CONCEPTS.items() if facts and (figure := facts.first(names))}
    is_tagged_whole = all(item in tagged for item in MATURITIES[:_YEARS])
    if is_tagged_whole:
        yield tagged
    for index in islice(_introductions(lines), _MAX_INTRODUCTIONS):
        if schedule := _in_sentence(lines[index], end):
            yield schedule
        elif amounts := _in_table(lines[index + 1 : index + _MAX_HEADING_LINES + _MAX_ROWS], end):
            # A note's table is in the unit of the statements, or else in the one that makes it agree with them.
            for size in dict.fromkeys((unit, 1e3, 1e6, 1.0)):
                source = f"notes: table of debt maturities{UNIT_NAMES.get(size, '')}"
                yield {item: Figure(round(amount * size, 2), source) for item, amount in amounts.items()}
    if tagged and not is_tagged_whole:
        yield tagged


def _introductions(lines: list[str]) -> Iterator[int]:
    """The lines that speak of the debt's maturities."""
    for index, line in enumerate(lines):
        if "aturities" in line or "rincipal" in line or "ATURITIES" in line or "inking fund" in line:
            sentences = [text.lower() for text in line.split(". ") if any(word in text for word in _WORDS)]
            is_row = line.count("\t") > 1
            if not is_row and any(_DEBT.search(text) and not _OTHER_SCHEDULE.search(text) for text in sentences[-1:]):
                yield index


def _in_table(lines: list[str], end: date) -> dict[str, float]:
    """Rows for consecutive years from the next, with one amount each, or with several and their total."""
    amounts: list[float] = []
    first_year = None
    has_total = False
    for position, line in enumerate(lines):
        text = " ".join(plain(line[:300]).replace("\t", " \t ").split(" ")).replace(" \t ", "\t").strip()
        year_row = _YEAR_ROW.match(text)
        label, cells = split_row(f"year\t{year_row[3]}" if year_row else text)
        amount = _row_amount(cells)
        is_later = bool(_LATER.search(text.partition("\t")[0]))
        if amounts and is_later and amount is not None:
            return _by_item([*amounts, *[0.0] * (_YEARS - len(amounts)), amount]) if len(amounts) >= _YEARS else {}
        if year_row and amount is not None and not _YEAR.search(year_row[2]):
            first_year = first_year or int(year_row[1])
            if int(year_row[1]) != first_year + len(amounts) or not _is_next_year(first_year, end):
                return {}
            amounts.append(amount)
        elif amounts:
            has_total = amount is not None and abs(amount - sum(amounts)) <= 2 and "less" not in label
            break
        elif position >= _MAX_HEADING_LINES:
            return {}
    if has_total:  # Nothing falls due after the last year shown.
        return _by_item([*amounts, *[0.0] * (_YEARS + 1 - len(amounts))])
    return _by_item(amounts) if len(amounts) > 1 else {}


def _row_amount(cells: list[float]) -> float | None:
    is_totalled = len(cells) > 2 and abs(sum(cells[:-1]) - cells[-1]) <= 1
    return cells[-1] if (len(cells) == 1 or is_totalled) and cells[-1] >= 0 else None


def _in_sentence(line: str, end: date) -> _Schedule:
    """As in "$5 million in 2025, $7 million in 2026, ...", or with the years listed first and the amounts after."""
    for sentence in line.split(". "):
        if not any(word in sentence for word in _WORDS):
            continue
        text = sentence.lower()
        matches = list(_AMOUNT.finditer(text))
        years = [year for year in map(int, _YEAR.findall(text)) if year >= end.year]
        first_year = next((year for year in years if year + 1 in years and _is_next_year(year, end)), None)
        if years.count(end.year) and end.year + 1 in years and end.year + _YEARS in years:
            first_year = end.year + 1  # The earlier year is the date of the balance sheet.
        is_listed = first_year is not None and all(first_year + step in years for step in range(_YEARS))
        is_spanned = "respectively" in text and bool(
            re.search(r"five (?:fiscal )?years|\d (?:through|to) (?:19|20)", text)
        )
        has_later = bool(_LATER.search(text[matches[-1].start() - 20 :])) if matches else False
        if (is_listed or is_spanned) and len(matches) == (_YEARS + 1 if has_later else _YEARS):
            unit = next((MAGNITUDES[word] for word in ("thousand", "million") if f"in {word}s" in text), 1.0)
            amounts = [float((m[1] or "0").replace(",", "")) * MAGNITUDES.get(m[2], unit) for m in matches]
            source = "notes: sentence on debt maturities"
            return {item: Figure(round(amount, 2), source) for item, amount in _by_item(amounts).items()}
    return {}


def _is_next_year(year: int, end: date) -> bool:
    """A fiscal year that ends early in the calendar year may be named for the year in which it began."""
    return year == end.year + 1 or (year == end.year and end.month <= 3)


def _by_item(amounts: list[float]) -> dict[str, float]:
    later = [sum(amounts[_YEARS:])] if len(amounts) > _YEARS else []
    return dict(zip(MATURITIES, amounts[:_YEARS] + later, strict=False))
