"""Read the sum of money, and the share of revenue, that a sentence gives for its fact."""

import re
from typing import NamedTuple

from textrisk_lexicons.facts.patterns import compiled, search

_SCALES = {"thousand": 1e3, "k": 1e3, "million": 1e6, "mm": 1e6, "m": 1e6, "billion": 1e9, "bn": 1e9, "b": 1e9}
_MONEY = (
    r"[$€£] ?\(?(\d{1,3}(?:,\d{3}){1,4}|\d{0,12}\.\d{1,4}|\d{1,13})(\.\d\d)?\)?(?!\d|[.,]\d)"
    rf"(?:[ -]?({'|'.join(_SCALES)})\b)?( (?:per|a) (?:\w{{3,9}} ){{0,2}}(?:share|unit)| per\b)?"
)
_SHARE_OF_REVENUE = (
    r"(\d{1,3}(?:\.\d{1,2})?) ?(?:%|percent|per cent)[^%;]{0,30}? of [^%;]{0,50}?(?:revenue|sales|turnover)"
)
# A bare figure below this is a price, or is in the thousands or millions of a heading that the sentence does not show.
_SMALLEST_BARE_AMOUNT = 1000
_DISCOUNTED = 0.9


class Amount(NamedTuple):
    value: float
    start: int
    end: int


def amounts_in(folded: str) -> list[Amount]:
    """The sums of money in a sentence, in currency units. Prices and sums for each share are left out."""
    amounts = []
    for money in compiled(_MONEY).finditer(folded):
        value = round(float(money[1].replace(",", "")) * _SCALES.get(money[3], 1), 2)
        if not money[4] and (value >= _SMALLEST_BARE_AMOUNT or value == 0):
            amounts.append(Amount(value, money.start(), money.end()))
    return amounts


def nearest_amount(amounts: list[Amount], folded: str, near: str, start: int) -> Amount | None:
    """The sum that stands closest to the words `near`, which are looked for from `start` on and then anywhere."""
    words = compiled(near).search(folded, start) or search(near, folded)
    if words is None:
        return None
    return min(amounts, key=lambda amount: _distance(amount, words), default=None)


def _distance(amount: Amount, words: re.Match[str]) -> int:
    """A sum before the words counts as twice as far, because "a charge of $5 million" is the commoner order."""
    if amount.start >= words.start():
        return amount.start - words.end()
    return 2 * (words.start() - amount.end)


def is_discount(face: str, price: str) -> bool:
    """Whether the second of two sums is well below the first, and not just by a move in interest rates."""
    sums = amounts_in(f"{face} for {price}")
    return len(sums) == 2 and sums[1].value <= _DISCOUNTED * sums[0].value


def share_of_revenue(folded: str) -> float | None:
    share = search(_SHARE_OF_REVENUE, folded)
    return round(float(share[1]) / 100, 4) if share and float(share[1]) <= 100 else None
