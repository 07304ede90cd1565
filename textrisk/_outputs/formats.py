"""How numbers and lists are written, on pages, in the terminal and in workbooks."""

import math
from collections.abc import Sequence
from enum import Enum
from typing import Any

from textrisk._columns.results import unit_of
from textrisk_models.validation.estimates import Estimate

MONEY_CELL = "#,##0;-#,##0;0"
WHOLE_CELL = "#,##0"
PERCENT_CELL = "0.00%"
DATE_CELL = "yyyy-mm-dd"
MAX_CELL_LENGTH = 32_767
"""The most characters that a worksheet's cell holds."""
_MIN_P = 0.001
_AMOUNT_SUFFIXES = ((1e9, "bn"), (1e6, "m"), (1e3, "k"))


class Style(Enum):
    """How a value is spelled on the page, and its number format in the workbook."""

    TEXT = ("", "@")
    COUNT = (",.0f", WHOLE_CELL)
    TENTHS = (",.1f", "#,##0.0")
    RATIO = (".2f", "0.00")
    MEASURE = (".3f", "0.000")
    FINE = (".4f", "0.0000")
    CHANGE = ("+.3f", "+0.000;-0.000;0.000")
    FINE_CHANGE = ("+.4f", "+0.0000;-0.0000;0.0000")
    SHARE = (".1%", "0.0%")
    RATE = (".2%", PERCENT_CELL)
    P = (".3f", '[<0.001]"<0.001";0.000')

    def __call__(self, value: Any) -> str:
        """Write a value for the page, with its interval if it has one."""
        if isinstance(value, Estimate):
            span = self.span(value)
            return f"{self(value.value)} ({span})" if span else self(value.value)
        if isinstance(value, str):
            return value
        if value is None:
            return ""
        if not math.isfinite(value):
            return "n/a"
        if self is Style.P and value < _MIN_P:
            return f"<{_MIN_P}"
        if self is Style.RATE and 0 < value < 0.00005:
            return "<0.01%"
        return format(value, self.value[0]).replace("-", "−")

    def span(self, estimate: Estimate) -> str:
        return "" if math.isnan(estimate.low) else f"{self(estimate.low)} to {self(estimate.high)}"


def cell_format(name: str) -> str | None:
    """The number format of a worksheet's column, by the unit of its name. None where the unit needs none.

    >>> cell_format("lgd"), cell_format("drawn"), cell_format("stage")
    ('0.00%', '#,##0;-#,##0;0', None)
    """
    return {"fraction": PERCENT_CELL, "money": MONEY_CELL, "count": MONEY_CELL}.get(unit_of(name))


def pd_percent(pd: float) -> str:
    """A PD to the precision that it deserves.

    >>> pd_percent(0.152), pd_percent(0.0042), pd_percent(0.00003), pd_percent(1e-7)
    ('15.2%', '0.42%', '0.003%', 'under 0.001%')
    """
    if pd == 1:
        return "100%"
    if pd >= 0.01:
        return f"{pd:.1%}"
    if pd >= 0.0005:
        return f"{pd:.2%}"
    return f"{pd:.3%}" if pd >= 0.00001 else "under 0.001%"


def share_percent(share: float) -> str:
    """A share of rows. A small one keeps enough digits not to read as none.

    >>> share_percent(0), share_percent(0.25), share_percent(0.00093), share_percent(1e-7)
    ('0%', '25.0%', '0.093%', '<0.001%')
    """
    if math.isnan(share):
        return "n/a"
    if share in (0, 1):
        return f"{share:.0%}"
    if share >= 0.1:
        return f"{share:.1%}"
    if share >= 0.001:
        return f"{share:.2%}"
    return "<0.001%" if 0 < share < 5e-6 else f"{share:.3%}"


def figure(value: float) -> str:
    """A number of any size: whole from 1,000 up, and otherwise to three significant digits."""
    return f"{value:,.0f}" if abs(value) >= 1000 else f"{value:.3g}"


def short_amount(amount: float, digits: int = 3) -> str:
    """An amount to a few significant digits, in thousands, millions or billions.

    >>> short_amount(77_133_478), short_amount(999_800), short_amount(0.25)
    ('77.1m', '1m', '0.25')
    """
    rounded = float(f"{amount:.{digits}g}")
    for size, suffix in _AMOUNT_SUFFIXES:
        if abs(rounded) >= size:
            return f"{rounded / size:,g}{suffix}"
    return f"{rounded:,g}"


def p_is(p_value: float) -> str:
    return f"p < {_MIN_P}" if p_value < _MIN_P else f"p = {Style.P(p_value)}"


def sentence(clause: str) -> str:
    return f"{clause[0].upper()}{clause[1:]}."


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def listed(names: Sequence[str], most: int = 4) -> str:
    """Names as a list in a sentence. Where two or more follow the first `most`, they are only counted.

    >>> listed(["a", "b", "c"]), listed(["a", "b", "c", "d"], most=2)
    ('a, b and c', 'a, b and 2 more')
    """
    if len(names) > most + 1:
        names = [*names[:most], f"{len(names) - most:,} more"]
    parts = [", ".join(names[:-1]), *names[-1:]]
    return " and ".join(part for part in parts if part)
