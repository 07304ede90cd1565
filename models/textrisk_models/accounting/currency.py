"""Bring accounts in another currency to about their size in dollars, so that a weak unit does not pass for size."""

import math
from collections.abc import Mapping
from typing import NamedTuple

# Round figures, near each currency's weakest in the ten years to 2025, and never under one. They set a firm's order of
# magnitude and nothing else: every ratio is the same in any currency.
_UNITS_PER_DOLLAR = {
    **dict.fromkeys(("USD", "EUR", "GBP", "CHF"), 1.0),
    **dict.fromkeys(("CAD", "SGD"), 1.5),
    **dict.fromkeys(("AUD", "NZD"), 1.8),
    **dict.fromkeys(("ILS", "AED", "SAR", "PEN"), 4.0),
    **dict.fromkeys(("PLN", "MYR"), 5.0),
    **dict.fromkeys(("BRL", "CNY", "RMB", "DKK", "HKD"), 7.5),
    **dict.fromkeys(("SEK", "NOK"), 11.0),
    **dict.fromkeys(("ZAR", "MXN", "CZK"), 25.0),
    **dict.fromkeys(("TWD", "THB", "TRY"), 40.0),
    **dict.fromkeys(("PHP", "INR", "RUB"), 90.0),
    "JPY": 160.0,
    "HUF": 430.0,
    "CLP": 1_000.0,
    "KRW": 1_500.0,
    "ARS": 1_500.0,
    "COP": 5_000.0,
    "IDR": 17_000.0,
    "VND": 26_000.0,
}
_MOST_ASSETS_IN_UNKNOWN_CURRENCY = 100e6
_NOT_MONEY = ("months",)


class Conversion(NamedTuple):
    units_per_dollar: float
    warning: str | None

    def in_dollars(self, accounts: Mapping[str, float]) -> dict[str, float]:
        rate = self.units_per_dollar
        return {name: amount if name in _NOT_MONEY else amount / rate for name, amount in accounts.items()}


def conversion_of(currency: str | None, total_assets: float) -> Conversion:
    """The rate for an ISO code. None is the dollar. In a currency that is not listed, no firm counts as large.

    >>> conversion_of("JPY", 8e11).in_dollars({"total_assets": 8e11})
    {'total_assets': 5000000000.0}
    """
    code = (currency or "USD").strip().upper()
    if code == "USD":
        return Conversion(1.0, None)
    if code in _UNITS_PER_DOLLAR:
        rate = _UNITS_PER_DOLLAR[code]
        warning = f"The accounts are in {code}. The firm's size is judged at a cautious {rate:,g} to the dollar."
        return Conversion(rate, warning)
    is_large = _MOST_ASSETS_IN_UNKNOWN_CURRENCY < total_assets < math.inf
    rate = total_assets / _MOST_ASSETS_IN_UNKNOWN_CURRENCY if is_large else 1.0
    warning = (
        f"The accounts are in {code}, for which the model has no rate, so the firm counts as having at most "
        "$100 million of assets. Give the figures in dollars to have its size count."
    )
    return Conversion(rate, warning)
