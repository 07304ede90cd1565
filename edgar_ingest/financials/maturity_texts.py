"""Schedules of debt maturities as the notes print them: down a table, across a table, or in a sentence."""

import re
from collections.abc import Iterator
from itertools import groupby
from typing import NamedTuple

from edgar_ingest.financials.tables import plain, split_row
from edgar_ingest.patterns import lazy_pattern
from edgar_ingest.xbrl.formats import MAGNITUDES

YEARS = 5
_MAX_CANDIDATES = 60
_MAX_HEADING_LINES = 6
_MAX_ROWS = 20
_MAX_ROW_LENGTH = 200
_MAX_SENTENCE_LENGTH = 800
_PROSE = 70  # Characters. A longer line above a table is its introduction.

_TABLE = "notes: table of debt maturities"
_DEBT = lazy_pattern(
    r"\bdebt\b|borrowings|\bnotes? payable|senior notes|\bloans?\b|mortgage|indebtedness|principal"
    r"|long.term obligations|lines? of credit|credit facilit"
)
_FALLING_DUE = lazy_pattern(r"matur|payments?\b|payable|\bdue\b|sinking fund|retirements")
_OTHER_SCHEDULE = lazy_pattern(
    r"(?<!capital )(?<!finance )(?<!financing )lease (?:liab|pay)|operating lease|debt securities|investment|receivable"
    r"|deposits|principal and interest|including interest|interest payments|cash flows|amortization (?:exp|of)|rental"
    r"|minimum (?:[a-z]{1,9} )?lease|benefit"
)
_DEBT_ROW = lazy_pattern(
    r"(?:(?:total|long.term|scheduled|maturities of|principal (?:on|of)) ){0,3}(?:debt|borrowings)"
)
_YEAR_LABEL = lazy_pattern(
    r"(?:(?:fiscal|years?|due|in|for|the|ending|ended|[a-z]{3,9}\.? \d\d?,?) ){0,6}(?:fy ?)?((?:19|20)\d\d)"
    r"(?:[ .:-]{0,60}|(?: ?\(\w\)){1,2}| \(\d\d (?:weeks|months)\))"
)
_LATER = lazy_pattern(r"thereafter|\bafter\b|beyond|later|subsequent")
_INTEREST = lazy_pattern(r"less.{0,30}interest|representing interest|imputed")
_TOKEN = lazy_pattern(
    r"\$ ?(?P<figure>\d{1,3}(?:,\d{3}){0,4}(?:\.\d{1,3})?|\.\d{1,3})(?: (?P<size>[mb]illion))?"
    r"|\b(?P<nil>none|zero|nil)\b|(?P<later>(?:(?:19|20)\d\d and )?thereafter)"
    r"|(?<![\d,.])(?P<year>(?:19|20)\d\d)(?:(?: through | to |-)(?:fiscal )?(?P<last>(?:19|20)\d\d))?(?![\d%])"
)
_FIVE_YEARS = lazy_pattern(r"(?:next|succeeding|following) five|five (?:succeeding |fiscal ){0,2}years")


class PrintedSchedule(NamedTuple):
    source: str
    by_year: dict[int, float]
    """The amount of each year, by the year's name. Years that are not named are numbered from 1."""
    later: float | None
    """The amount after the last year named. It is zero where a total shows that there is none."""
    is_totalled: bool = False
    has_unit: bool = False
    is_named: bool = True
    """Whether it is introduced as the debt's. Otherwise only its total can show that it is."""


def printed_schedules(lines: list[str], next_year: int) -> Iterator[PrintedSchedule]:
    """Every schedule that may be the debt's. Whichever way its years are named, it has one called `next_year`."""
    year = str(next_year)
    candidates = 0
    for index in [index for index, line in enumerate(lines) if year in line or "ive years" in line]:
        line = lines[index]
        if "\t" not in line.strip():
            if "aturities" in line or "rincipal" in line or "inking fund" in line:
                yield from _in_sentences(line, next_year)
        elif len(line) < _MAX_ROW_LENGTH and candidates < _MAX_CANDIDATES:
            if str(next_year + 2) in line:
                candidates += 1
                yield from _across_table(lines, index)
            elif _year_of(line) == next_year:
                candidates += 1
                yield from _down_table(lines, index)


def _year_of(line: str) -> int | None:
    label = _YEAR_LABEL.fullmatch(plain(line.partition("\t")[0]).strip())
    return int(label[1]) if label else None


def _introduction(lines: list[str], first_row: int) -> str:
    """The column headings and the sentence above them, if they speak of amounts that fall due and may be debt."""
    above = []
    for line in reversed(lines[max(0, first_row - _MAX_HEADING_LINES) : first_row]):
        if "\t" in line and split_row(line[:_MAX_ROW_LENGTH])[1]:  # A row of the table before.
            break
        above.append(line.rstrip(". ").rpartition(". ")[2].lower())
        if len(line) > _PROSE and "\t" not in line.strip():
            break
    text = " ".join(above)
    return text if _FALLING_DUE.search(text) and not _OTHER_SCHEDULE.search(text) else ""


def _down_table(lines: list[str], index: int) -> Iterator[PrintedSchedule]:
    """A row for each year, with one amount, or with several and their total."""
    while index and (_year_of(lines[index - 1]) or 0) == (_year_of(lines[index]) or 0) - 1:
        index -= 1
    introduction = _introduction(lines, index)
    if not introduction or "remain" in lines[index - 1].partition("\t")[0][:30].lower():
        return
    by_year: dict[int, float] = {}
    later = None
    is_totalled = False
    rows = lines[index : index + _MAX_ROWS]
    for position, line in enumerate(rows):
        label, _, cells = line[:_MAX_ROW_LENGTH].partition("\t")
        amount = _row_amount(split_row(f"amount\t{cells or label}")[1])
        year = _year_of(line)
        if amount is None:
            break
        if year and later is None and year > max(by_year, default=0):
            by_year[year] = amount
        elif later is None and _LATER.search(label.lower()) and "total" not in label.lower():
            later = amount
        else:
            is_totalled = _is_sum(amount, [*by_year.values(), later or 0.0])
            if _INTEREST.search(" ".join(rows[position : position + 2]).lower()):
                return
            break
    if by_year:
        later = 0.0 if is_totalled and later is None else later
        yield PrintedSchedule(_TABLE, by_year, later, is_totalled, is_named=bool(_DEBT.search(introduction)))


def _row_amount(cells: list[float]) -> float | None:
    is_one_amount = len(cells) == 1 or (len(cells) > 2 and _is_sum(cells[-1], cells[:-1]))
    return cells[-1] if is_one_amount and cells[-1] >= 0 else None


def _is_sum(total: float, parts: list[float]) -> bool:
    return abs(total - sum(parts)) <= min(2, 0.01 * total)


def _across_table(lines: list[str], index: int) -> Iterator[PrintedSchedule]:
    """A column for each year, and perhaps one for the total on either side."""
    columns = [plain(cell).strip() for cell in lines[index].strip().split("\t")]
    if not (_year_of(columns[0]) or columns[0].startswith("total")):
        del columns[0]  # It heads the captions.
    years = list(map(_year_of, columns))
    others = [column for column, year in zip(columns, years, strict=True) if not year]
    if len(columns) - len(others) < 3 or not all(_LATER.search(c) or c.startswith(("total", "fair")) for c in others):
        return
    is_named = bool(_DEBT.search(_introduction(lines, index)))
    for line in lines[index + 1 : index + _MAX_ROWS // 2]:
        label, cells = split_row(line[:_MAX_ROW_LENGTH])
        is_debt = _DEBT_ROW.match(label) and not re.search("interest|securit|rate", label)
        if len(cells) == len(columns) and min(cells) >= 0 and (is_debt or (is_named and label == "total")):
            by_year = {year: cell for year, cell in zip(years, cells, strict=True) if year}
            later = next((cell for column, cell in zip(columns, cells, strict=True) if _LATER.search(column)), None)
            yield PrintedSchedule(_TABLE, by_year, later, is_named=is_named)
        elif not cells and len(line) > _PROSE:
            return


def _in_sentences(line: str, next_year: int) -> Iterator[PrintedSchedule]:
    for sentence in line.split(". "):
        if sentence.count("$") < 2 or len(sentence) > _MAX_SENTENCE_LENGTH:
            continue
        text = sentence.lower()
        if not (_DEBT.search(text) and re.search("maturities|principal (?:re)?payment|sinking fund", text)):
            continue
        if not _OTHER_SCHEDULE.search(text) and (amounts := _paired(text, next_year)):
            later = amounts.pop(0, None)
            has_unit = bool(re.search(r"\d [mb]illion", text))
            yield PrintedSchedule("notes: sentence on debt maturities", amounts, later, has_unit=has_unit)


def _paired(text: str, next_year: int) -> dict[int, float]:
    """Each year with its amount, and "thereafter" as year 0. Either may come first, one by one or as a list."""
    tokens = list(_TOKEN.finditer(text))
    figures = list(filter(_is_amount, tokens))
    is_unnamed = all(_is_amount(token) or 0 < _years(token).start < next_year for token in tokens)
    if is_unnamed and len(figures) == YEARS and _FIVE_YEARS.search(text):
        return {year: _amount(token) for year, token in enumerate(figures, 1)}
    runs = [list(run) for _, run in groupby(tokens, key=_is_amount)]
    if len(runs) % 2 and not _is_amount(runs[0][0]) and (runs[0][-1]["last"] or _years(runs[0][-1]).start < next_year):
        del runs[0]  # The opening words give the date of the balance sheet, or the span of the years that follow.
    if len(runs) % 2:
        return {}
    amounts: dict[int, float] = {}
    for first, second in zip(runs[::2], runs[1::2], strict=True):
        figures, names = (first, second) if _is_amount(first[0]) else (second, first)
        values = list(map(_amount, figures))
        years = [year for token in names for year in _years(token)]
        while len(years) > len(values) and 0 < years[0] < next_year:
            del years[0]
        if values == [0] or (len(values) == 1 and "each" in text[first[0].start() : second[-1].end()]):
            values *= len(years)
        if len(values) != len(years) or amounts.keys() & years:
            return {}
        amounts.update(zip(years, values, strict=True))
    named = list(filter(None, amounts))
    return amounts if named == sorted(named) else {}


def _is_amount(token: re.Match[str]) -> bool:
    return bool(token["figure"] or token["nil"])


def _amount(token: re.Match[str]) -> float:
    return float((token["figure"] or "0").replace(",", "")) * MAGNITUDES.get(token["size"], 1.0)


def _years(token: re.Match[str]) -> range:
    return range(1) if token["later"] else range(int(token["year"]), int(token["last"] or token["year"]) + 1)
