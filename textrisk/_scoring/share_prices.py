"""Check the user's market value, prices and date, and find a filing's own prices among those of many companies."""

import datetime
import math
import re
from collections.abc import Iterator
from dataclasses import dataclass
from numbers import Real
from typing import TYPE_CHECKING

from textrisk._errors import InputError
from textrisk._scoring.details import ScoreDetails
from textrisk._scoring.market import NOT_USED, Market
from textrisk_models.market.history import Caution, PriceHistory

if TYPE_CHECKING:
    from textrisk._inputs.prices.reader import PriceTable

_FIRST_WORD = re.compile(r"[^\s_]{1,12}")
_FILE_ENDINGS = re.compile(r"(?:\.(?:html?|txt|pdf|mht(?:ml)?|xml|gz|xz|bz2)){1,4}$", re.I)


@dataclass(frozen=True)
class MarketData:
    """What the user gave, before it is matched with a filing."""

    value: float | None = None
    prices: "PriceTable | None" = None
    as_of: datetime.date | None = None
    is_for_one_company: bool = True
    """Whether a lone series is the filing's, whatever it is called. In a batch, every series must name its company."""

    @property
    def is_empty(self) -> bool:
        return self.value is None and self.prices is None and self.as_of is None

    def market_of(self, score: ScoreDetails) -> Market:
        if self.prices is None:
            return Market(self.value, None, self.as_of)
        history = next(filter(None, map(self.prices.find, _names_of(score))), None)
        if history:
            return Market(self.value, history, self.as_of)
        if self.is_for_one_company and len(self.prices.histories) == 1:
            return self._with_lone_series(score, *next(iter(self.prices.histories.items())))
        names = ", ".join(dict.fromkeys([*score.text.tickers, *_ciks(score)][:2])) or "the filing gives neither"
        note = f"{NOT_USED}: none in {self.prices.source} are under the company's ticker or CIK ({names})."
        return Market(self.value, None, self.as_of, (Caution(note, is_doubt=True),))

    def _with_lone_series(self, score: ScoreDetails, name: str, history: PriceHistory) -> Market:
        cautions = []
        if name and score.text.tickers:
            message = f"The prices are those of {name}, but the report's ticker is {score.text.tickers[0]}."
            cautions.append(Caution(message, is_doubt=True))
        elif name:
            cautions.append(Caution(f"The prices of {name} are taken to be the company's."))
        return Market(self.value, history, self.as_of, tuple(cautions))


def market_data(market_value: float | None = None, prices: object = None, as_of: object = None) -> MarketData:
    """Check the three arguments, and read the prices. Only prices, or a date that is not in ISO form, load pandas."""
    check_market_value(market_value)
    table = None
    if prices is not None:
        from textrisk._inputs.prices.reader import read_prices

        table = read_prices(prices)
    return MarketData(market_value, table, _day(as_of))


def check_market_value(market_value: object) -> None:
    if market_value is None:
        return
    is_number = isinstance(market_value, Real) and not isinstance(market_value, bool)
    if not (is_number and 0 < market_value < math.inf):  # type: ignore[operator]
        raise InputError(f"market_value: got {market_value!r}; expected a positive number of dollars")


def _day(as_of: object) -> datetime.date | None:
    if as_of is None or type(as_of) is datetime.date:
        return as_of
    try:
        return datetime.date.fromisoformat(str(as_of))
    except ValueError:
        from textrisk._inputs.cells import as_date

        day = as_date(as_of, "as_of")
        return None if day is None else datetime.date.fromisoformat(str(day))


def _names_of(score: ScoreDetails) -> Iterator[str]:
    """What a table may call the company, surest first. The last is the ticker asked for, or the file's name."""
    yield from _ciks(score)
    yield from score.text.tickers
    if score.filing.identity.company:
        yield score.filing.identity.company
    file_name = _FILE_ENDINGS.sub("", score.name.replace("\\", "/").rpartition("/")[2])
    if first_word := _FIRST_WORD.match(file_name):
        yield first_word[0]


def _ciks(score: ScoreDetails) -> list[str]:
    cik = score.filing.identity.cik
    return [str(cik), f"{cik:010}"] if cik else []
