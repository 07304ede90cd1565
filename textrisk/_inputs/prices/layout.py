"""Find the dates, the closing prices and the companies among the columns of an export."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from textrisk._errors import InputError
from textrisk._inputs.cells import listed
from textrisk._inputs.tables.columns import Column, declare
from textrisk._inputs.tables.dates import starts_like_dates
from textrisk._inputs.tables.grid import Cells, Grid, cell_text
from textrisk._inputs.tables.header import SAMPLE_ROWS
from textrisk._inputs.tables.parsers import SPACES, column_key, is_blank, number_parts

_ADJUSTED_HEADING = re.compile(
    r"adj(?:usted)?_?(?:clos|price|prc)|(?:clos(?:e|ing)|price)_?adj|adjusted$|tot_return_index"
)
_CLOSE_NAMES = """
    close close_last closing_price close_price price_close px_last trdprc_1 tr_priceclose tr_closeprice last_price
    share_price stock_price price prices last prc prccd prccm schluss schlusskurs zuletzt kurs dernier clôture cours
    cierre último ultimo chiusura fechamento slot slotkoers zamkniecie zamknięcie
"""
_CLOSE_HEADINGS = _CLOSE_NAMES.split()
"""Best first."""
_CURRENCY_SUFFIX = re.compile(r"_(?:in_)?(?:usd|eur|gbp|gbx|chf|cad|aud|jpy)$|_close_price_adjusted_for_splits$")
_OTHER_FIELDS = {"open", "high", "low", "volume", "vol", "change", "return", "returns", "px_volume", "dividends"}
_COMPANY_NAMES = "ticker symbol tic ric instrument security isin cusip permno cik code stock company borrower name id"
_COMPANY_HEADINGS = _COMPANY_NAMES.split()
_DATE_HEADINGS = ("dates", "exchange_date", "trade_date", "datetime", "timestamp", "datum", "data", "fecha")
_NAMED_AS_DATE = re.compile(r"date|datum|^data$|^fecha$|^time")

DECLARED = declare(
    {
        "date": Column("date", False, _DATE_HEADINGS),
        "close": Column("number", False, ("adj_close", "adjusted_close", *_CLOSE_HEADINGS)),
    }
)
"""The headings by which the table reader knows the header from the titles above it."""


class PriceColumn(NamedTuple):
    company: str
    """Empty if the export names none, or has a column of companies."""
    place: int
    date_place: int
    is_adjusted: bool


class Layout(NamedTuple):
    first_row: int
    """The place of the first row of values. Any rows before it are further headings."""
    prices: list[PriceColumn]
    company_place: int | None


def find_layout(grid: Grid) -> Layout:
    tops = [_top(cells) for cells in grid.columns]
    date_places = _date_places(grid, tops)
    if not date_places:
        raise InputError(
            f"There is no column of dates among {listed(cells.heading or 'a blank' for cells in grid.columns)}. "
            "Give dates such as 2024-12-31 beside the prices, or a Series that is indexed by date."
        )
    first_row = next(row for row, text in enumerate(tops[date_places[0]]) if starts_like_dates(text, named_so=True))
    headings = [
        *([*title, *[""] * len(tops)][: len(tops)] for title in grid.titles),
        [cells.heading for cells in grid.columns],
        *([top[row] for top in tops] for row in range(first_row)),
    ]
    headings = [[text.strip(SPACES) for text in row] for row in headings]
    others = [place for place in range(len(tops)) if place not in date_places]
    own_headings = headings[len(grid.titles) :]
    company_place = _company_place(own_headings, others)
    filled = [place for place in others if place != company_place and _holds_numbers(grid.columns[place], first_row)]
    companies, is_adjusted = _closing_prices(headings, filled) or (_companies_side_by_side(own_headings, filled), False)
    if company_place is not None and len(companies) > 1:
        raise InputError(f"Any of {listed(companies.values())} may be the price. Head the right column Close.")
    prices = [
        PriceColumn(company, place, _nearest_before(place, date_places), is_adjusted)
        for place, company in companies.items()
    ]
    return Layout(first_row, prices, company_place)


def is_adjusted_heading(heading: str) -> bool:
    return _rank(heading) == 0


def _top(cells: Cells) -> list[str]:
    return [cell_text(value) for value in cells.values[:SAMPLE_ROWS].to_pylist()]


def _date_places(grid: Grid, tops: Sequence[Sequence[str]]) -> list[int]:
    """Bare digits, such as a sheet's serial numbers, are dates under a date's heading, or else in the first column."""
    places = []
    for place, (cells, top) in enumerate(zip(grid.columns, tops, strict=True)):
        words = [text for text in (cells.heading, *top) if not text[:1].isdigit()]
        named_so = any(_NAMED_AS_DATE.search(column_key(text)) for text in words)
        if _holds_dates(top, named_so=named_so):
            places.append(place)
    return places or [place for place, top in enumerate(tops[:1]) if _holds_dates(top, named_so=True)]


def _holds_dates(top: Sequence[str], *, named_so: bool) -> bool:
    texts = [text for text in top if not is_blank(text)][-10:]
    return 2 * sum(starts_like_dates(text, named_so=named_so) for text in texts) > len(texts)


def _holds_numbers(cells: Cells, first_row: int) -> bool:
    distinct_values = cells.values[first_row:].drop_null().unique()[:SAMPLE_ROWS].to_pylist()
    texts = [text for text in map(cell_text, distinct_values) if not is_blank(text)]
    return 2 * sum(bool(number_parts(text)) for text in texts) > len(texts)


def _company_place(headings: list[list[str]], places: Sequence[int]) -> int | None:
    keys = {column_key(texts[place]): place for texts in headings for place in reversed(places)}
    return next((keys[heading] for heading in _COMPANY_HEADINGS if heading in keys), None)


def _rank(heading: str) -> int | None:
    """0 for an adjusted close, more for each worse kind of closing price, and None for any other heading."""
    key = _CURRENCY_SUFFIX.sub("", column_key(heading[:200]))
    if _ADJUSTED_HEADING.match(key):
        return 0
    return _CLOSE_HEADINGS.index(key) + 1 if key in _CLOSE_HEADINGS else None


def _closing_prices(headings: list[list[str]], places: Sequence[int]) -> tuple[dict[int, str], bool] | None:
    """The company of each column that has the best kind of closing price, and whether that kind is adjusted."""
    found = [
        (rank, -row, place)
        for row, texts in enumerate(headings)
        for place, text in enumerate(_spread(texts) if row < len(headings) - 1 else texts)
        if place in places and (rank := _rank(text)) is not None
    ]
    if not found:
        return None
    best = min(found)[:2]
    chosen = [place for rank, row, place in found if (rank, row) == best]
    other_rows = [_spread(texts) for row, texts in enumerate(headings) if row != -best[1]]
    if len(chosen) == 1:
        named_rows = [texts for texts in other_rows if column_key(texts[0]) in _COMPANY_HEADINGS]
        return {chosen[0]: named_rows[0][chosen[0]] if named_rows else ""}, best[0] == 0
    for texts in reversed(other_rows):
        names = [texts[place] for place in chosen]
        if all(names) and len(set(names)) == len(names):
            return dict(zip(chosen, names, strict=True)), best[0] == 0
    raise InputError(f"{len(chosen)} columns hold closing prices. Put each company's ticker above its column.")


def _spread(texts: Sequence[str]) -> list[str]:
    """A heading over several columns is written above the first of them alone."""
    spread = list(texts)
    for place in range(1, len(spread)):
        spread[place] = spread[place] or spread[place - 1]
    return spread


def _companies_side_by_side(headings: list[list[str]], places: Sequence[int]) -> dict[int, str]:
    """With no heading for a closing price, each column of numbers is a company. LOW and OPEN are tickers too."""
    names = {place: next((texts[place] for texts in headings if texts[place]), "") for place in places}
    if len(names) > 1:
        names = {place: name for place, name in names.items() if name and not name.startswith("Unnamed: ")}
    fields = [name for name in names.values() if column_key(name) in _OTHER_FIELDS and not name.isupper()]
    if fields or not names:
        raise InputError(
            f"There is no column of closing prices among {listed(filter(None, headings[0]))}. "
            "Head it Close, or Adj Close if it is adjusted for splits."
        )
    if len(set(names.values())) < len(names):
        raise InputError(f"Two columns have the same heading, among {listed(names.values())}. Rename or delete one.")
    return names


def _nearest_before(place: int, date_places: Sequence[int]) -> int:
    return max((date_place for date_place in date_places if date_place < place), default=date_places[0])
