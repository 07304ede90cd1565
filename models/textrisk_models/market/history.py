"""A share's prices, and what may be said about them."""

from dataclasses import dataclass, replace
from typing import NamedTuple

from textrisk_errors import TextriskError
from textrisk_models.arrays import Mask, Vector
from textrisk_models.market.volatility import Days


class MarketError(TextriskError, ValueError):
    """The prices or the amounts cannot give a distance to default. The message says what to do."""


class Caution(NamedTuple):
    message: str
    is_doubt: bool = False
    """Whether the result may be far out, so that it must never be shown without the message."""


@dataclass(frozen=True)
class PriceHistory:
    """Dates and prices of equal length, with none missing. As read, they may be in any order and repeat a date."""

    days: Days
    prices: Vector
    is_adjusted: bool = False
    """Whether the source says that the prices are adjusted for splits."""
    cautions: tuple[Caution, ...] = ()

    def take(self, keep: Mask | slice) -> "PriceHistory":
        return replace(self, days=self.days[keep], prices=self.prices[keep])

    def noting(self, message: str) -> "PriceHistory":
        return replace(self, cautions=(*self.cautions, Caution(message)))

    def doubting(self, message: str) -> "PriceHistory":
        return replace(self, cautions=(*self.cautions, Caution(message, is_doubt=True)))
