"""Read the sum of money, and the share of revenue, that a sentence gives for its fact."""

import re
from typing import NamedTuple

from textrisk_lexicons.facts.patterns import compiled, holds, search, without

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
_SMALLEST_IF_SCALED = 1_000_000
_DISCOUNTED = 0.9
_PLACES_TRIED = 3
_ASIDES_AND_DATES = (
    r"\([^()]{0,120}\)|\d, (?=\d{4})|, (?=pre-?tax|non-?cash|respectively|total|which|net )|(?:,| and) \$[\d.,]{1,15}"
    r"(?: \w{7})?"
)
_NEW_PHRASE = r"[,;()]|\b(?:and (?:an?|the)|and $|offset|compared|while|by (?:approximately )?$)"


class Amount(NamedTuple):
    value: float
    start: int
    end: int


def amounts_in(folded: str, may_be_scaled: bool = False) -> list[Amount]:
    """The sums of money in a sentence, in currency units. Prices and sums for each share are left out.

    Where the text counts in thousands or millions, "$9,129" could mean either, so it is left out too.
    """
    smallest = _SMALLEST_IF_SCALED if may_be_scaled else _SMALLEST_BARE_AMOUNT
    amounts = []
    for money in compiled(_MONEY).finditer(folded):
        value = round(float(money[1].replace(",", "")) * _SCALES.get(money[3], 1), 2)
        if not money[4] and (money[3] or value >= smallest or value == 0):
            amounts.append(Amount(value, money.start(), money.end()))
    return amounts


def nearest_amount(amounts: list[Amount], folded: str, near: str, start: int, reach: int) -> Amount | None:
    """The sum that is closest to the words `near`, in their own phrase and within `reach` characters of them.

    The words are looked for from `start` on, and then anywhere. No sum is better than another matter's sum.
    """
    for words in [*compiled(near).finditer(folded, start), *compiled(near).finditer(folded, 0, start)][:_PLACES_TRIED]:
        links = [(len(link), amount) for amount in amounts if (link := _link(amount, words)) is not None]
        if links and min(links)[0] <= reach:
            return min(links)[1]
    return None


def _link(amount: Amount, words: re.Match[str]) -> str | None:
    """The words between the two, without asides and dates. None if the sum is in an aside or in another phrase."""
    between = words.string[words.end() : amount.start] or words.string[amount.end : words.start()]
    plain = without(_ASIDES_AND_DATES, between)
    return None if holds(_NEW_PHRASE, plain) else plain


def is_discount(face: str, price: str) -> bool:
    """Whether the second of two sums is well below the first, and not just by a move in interest rates."""
    sums = amounts_in(f"{face} for {price}")
    return len(sums) == 2 and sums[1].value <= _DISCOUNTED * sums[0].value


def share_of_revenue(folded: str) -> float | None:
    share = search(_SHARE_OF_REVENUE, folded)
    return round(float(share[1]) / 100, 4) if share and float(share[1]) <= 100 else None
