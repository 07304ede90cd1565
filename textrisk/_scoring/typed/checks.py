"""Find the slips of the hand in one borrower's figures. Every amount here is in whole units of its currency."""

import math
from collections.abc import Iterator, Mapping

from textrisk._outputs.formats import figure, short_amount
from textrisk_models.accounting.currency import conversion_of

Amounts = Mapping[str, float]

# These three are sizes in dollars.
_LEAST_WITHOUT_SCALE = 100e3
_PLAINLY_UNSCALED = 1e9
"""Read as thousands, this would be among the largest firms in the world."""
_LARGEST_FIRM = 1e13

_ROUNDING = 0.01
"""The share of a total by which its parts may miss it."""
_PARTS_OF = {
    "total_assets": ("current_assets", "cash", "receivables", "inventory"),
    "current_assets": ("cash", "inventory"),
    "total_liabilities": ("current_liabilities", "total_debt", "short_term_debt", "long_term_debt"),
    "total_debt": ("short_term_debt", "long_term_debt"),
    "ebitda": ("ebit",),
    "sales": ("gross_profit",),
}
_SUMS = (
    ("total_assets", "total_liabilities", "book_equity", "Minority interests or redeemable shares may be missing."),
    ("total_debt", "short_term_debt", "long_term_debt", "Check the three."),
)
_USUAL_MULTIPLES_OF_ASSETS = {
    "market_value": (0.005, 100),
    "sales": (0.002, 20),
    "total_liabilities": (0.005, 20),
    "ebitda": (0, 10),
    "net_income": (0, 10),
    "interest_expense": (0, 1),
}
"""An amount outside these bounds is more likely to be in another unit than to be true."""


def scale_fault(amounts: Amounts, currency: str | None, *, is_scale_given: bool) -> str | None:
    """Why the figures cannot be in the unit that they were read in, or None."""
    size, dollars = _size(amounts, currency)
    if dollars > _LARGEST_FIRM:
        return f"scale: got amounts as large as {size:,.0f}, which no firm has; expected a smaller scale"
    if dollars < _LEAST_WITHOUT_SCALE and not is_scale_given:
        return (
            f"scale: got none, for a firm whose size is only {size:,.6g}; expected 1000 for figures in thousands, "
            "1000000 for millions, or 1 if they are in whole units"
        )
    return None


def scale_warnings(amounts: Amounts, currency: str | None, *, is_scale_given: bool) -> Iterator[str]:
    size, dollars = _size(amounts, currency)
    reading = f"the firm's size is read as {currency or 'USD'} {short_amount(size)}" if size > 0 else ""
    if dollars < _PLAINLY_UNSCALED and not is_scale_given:
        yield (
            f"No scale was given, so {reading}. Size moves the PD: give a scale of 1000 if the figures are in "
            "thousands, or of 1 if they are not."
        )
    elif dollars < _LEAST_WITHOUT_SCALE:
        yield f"Check the scale: {reading}, which is very small."


def figure_warnings(amounts: Amounts) -> Iterator[str]:
    """Name the figures that cannot all be right."""
    for total, first, second, hint in _SUMS:
        parts = amounts.get(first, math.nan) + amounts.get(second, math.nan)
        if abs(parts - amounts.get(total, math.nan)) > _ROUNDING * amounts.get(total, math.nan):
            yield (
                f"The figures do not balance: {first} and {second} add up to {short_amount(parts)}, and {total} is "
                f"{short_amount(amounts[total])}. {hint}"
            )
    for total, items in _PARTS_OF.items():
        whole = amounts.get(total, math.nan)
        too_large = [item for item in items if amounts.get(item, math.nan) > whole + _ROUNDING * abs(whole)]
        if too_large:
            yield f"Check the figures: {total} is less than {' and '.join(too_large)}, which it should include."
    for item, (least, most) in _USUAL_MULTIPLES_OF_ASSETS.items():
        multiple = abs(amounts.get(item, math.nan)) / amounts.get("total_assets", math.nan)
        if 0 < multiple < least or multiple > most:
            yield f"Check that {item} is in the same unit as total_assets: it is {figure(multiple)} times as large."


def _size(amounts: Amounts, currency: str | None) -> tuple[float, float]:
    """Total assets, or else the largest amount: in the firm's own currency, and roughly in dollars."""
    largest = max(map(abs, amounts.values()), default=0) or math.nan
    size = amounts.get("total_assets", largest)
    return size, size / conversion_of(currency, size).units_per_dollar
