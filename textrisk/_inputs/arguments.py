"""Check the arguments of the public functions, and bring each to one shape.

Each check raises an `InputError` that gives the argument's `name`, the value seen and the value expected.
"""

import datetime
import math
from collections.abc import Collection, Iterable, Mapping, Sequence
from difflib import get_close_matches
from numbers import Integral, Real
from typing import Annotated, Any

import numpy as np
import pandas as pd

from textrisk._catalogue import Kind
from textrisk._errors import InputError
from textrisk._inputs.tables.parsers import column_key
from textrisk_models import ACCOUNT_ITEMS, CREDIT_ITEMS

Table = pd.DataFrame | Mapping[str, Any] | Sequence[Mapping[str, Any]]
# The `Kind` in each of these types tells the HTTP service and the spreadsheets how to pass the argument.
Accounts = Annotated[Table, Kind.TABLE, *((item, float) for item in ACCOUNT_ITEMS)]
CreditAccounts = Annotated[Table, Kind.TABLE, *((item, float) for item in (*ACCOUNT_ITEMS, *CREDIT_ITEMS))]
Texts = Annotated[str | Iterable[str | None] | None, Kind.TEXTS]
Year = Annotated[int | None, Kind.YEAR]
Day = Annotated[datetime.date | str | None, Kind.DATE]
Numbers = Annotated[float | Iterable[float | None] | None, Kind.NUMBERS]


def as_accounts(accounts: Accounts, scale: float, items: Sequence[str] = ACCOUNT_ITEMS) -> pd.DataFrame:
    """A row for each firm and a column for each of `items`, in currency units. An item that is not given is NaN."""
    scale = as_scale(scale)
    table = as_table(accounts, "accounts", "firm")
    amounts: dict[str, np.ndarray] = {}
    for place, column in enumerate(table.columns):
        item = column_key(column)
        if item in amounts:
            raise InputError(f"accounts: got two columns for {item}; expected one")
        if item in items:
            numbers = as_numbers(table.iloc[:, place], f"accounts, column {column}")
            amounts[item] = (numbers * scale).to_numpy()
    if not amounts and len(table.columns):
        similar = [match for column in table.columns for match in get_close_matches(str(column), items, 1)]
        raise InputError(
            f"accounts: got the columns {', '.join(map(str, table.columns[:8]))}; "
            f"expected some of {', '.join(similar or items)}"
        )
    return pd.DataFrame(amounts, index=table.index, columns=list(items), dtype=float)


def as_table(table: object, name: str = "table", row: str = "row") -> pd.DataFrame:
    """A frame from a frame, a mapping of columns, a list of records or one record.

    `row` is what a message calls one of its rows.
    """
    if isinstance(table, pd.DataFrame):
        return table
    if isinstance(table, pd.Series):
        return table.to_frame().T
    if isinstance(table, Mapping):
        try:
            is_one_record = all(np.ndim(value) == 0 for value in table.values())
            return pd.DataFrame([table] if is_one_record else dict(table))
        except ValueError:
            raise InputError(f"{name}: got columns of different lengths; expected one value a {row} in each") from None
    if isinstance(table, list | tuple) and all(isinstance(record, Mapping) for record in table):
        return pd.DataFrame(list(table))
    raise InputError(f"{name}: got a {type(table).__name__}; expected a table, a mapping or a list of mappings")


def as_scale(scale: object) -> float:
    """The currency units that 1 in the accounts stands for."""
    if isinstance(scale, bool) or not isinstance(scale, Real) or not 0 < float(scale) < math.inf:
        raise InputError(f"scale: got {scale!r}; expected a positive number, such as 1000 for thousands")
    return float(scale)


def as_count(value: object, name: str, least: int, most: int) -> int:
    """A whole number from `least` to `most`. True and False are not numbers here."""
    if isinstance(value, bool) or not isinstance(value, Integral) or not least <= int(value) <= most:
        raise InputError(f"{name}: got {value!r:.60}; expected a whole number from {least:,} to {most:,}")
    return int(value)


def as_flag(value: object, name: str) -> bool:
    if not isinstance(value, bool | np.bool_):
        raise InputError(f"{name}: got {value!r:.60}; expected true or false")
    return bool(value)


def as_number(value: object, name: str, least: float, most: float, expected: str) -> float:
    """One number from `least` to `most`. `expected` describes such a number in the message."""
    if isinstance(value, bool) or not isinstance(value, Real) or not least <= value <= most:  # type: ignore[operator]
        raise InputError(f"{name}: got {value!r:.60}; expected {expected}")
    return float(value)


def as_numbers(values: Any, name: str) -> pd.Series:
    """One number or several as floats, with NaN for what is missing or blank."""
    series = _as_series(values, name, "a number or a list of numbers")
    if series.dtype.kind in "fiu":
        return pd.Series(series.to_numpy(dtype=float, na_value=np.nan), index=series.index)
    numbers = [_to_float(value, _location(name, row, values)) for row, value in series.items()]
    return pd.Series(numbers, index=series.index, dtype=float)


def as_probabilities(values: Numbers, name: str) -> pd.Series:
    """As `as_numbers`, with each number from 0 to 1."""
    numbers = as_numbers(values, name)
    outside = numbers[(numbers < 0) | (numbers > 1)]
    if len(outside):
        row, value = next(iter(outside.items()))
        expected = "a fraction from 0 to 1, such as 0.02 for 2%"
        raise InputError(f"{_location(name, row, values)}: got {value:g}; expected {expected}")
    return numbers


def as_texts(texts: Texts, name: str) -> pd.Series:
    """One text or several as strings, with None for what is missing."""
    series = _as_series(texts, name, "a text or a list of texts")
    for row, text in series.items():
        if not isinstance(text, str) and not _is_missing(text):
            raise InputError(f"{_location(name, row, texts)}: got {text!r:.60}; expected text")
    return pd.Series([text if isinstance(text, str) else None for text in series], index=series.index, dtype=object)


def as_text(text: object, name: str) -> str:
    if not isinstance(text, str):
        raise InputError(f"{name}: got {text!r:.60}; expected text")
    return text


def check_choice(value: object, choices: Collection[str], name: str) -> None:
    if not isinstance(value, str) or value not in choices:
        raise InputError(f"{name}: got {value!r:.60}; expected one of {', '.join(choices)}")


def is_single(values: object) -> bool:
    """Whether one value was given where a list may be, so that one value is returned."""
    return isinstance(values, str | bytes) or not isinstance(values, Iterable) or getattr(values, "ndim", 1) == 0


def _to_float(value: Any, location: str) -> float:
    is_blank = isinstance(value, str) and not value.strip()
    if is_blank or _is_missing(value):
        return math.nan
    if not isinstance(value, bool | np.bool_):
        try:
            return float(value)
        except (TypeError, ValueError, OverflowError):
            pass
    raise InputError(f"{location}: got {value!r:.60}; expected a number")


def _location(name: str, row: object, values: object) -> str:
    """Where a message says the fault is. A single value has no row."""
    return name if is_single(values) else f"{name}, row {row}"


def _as_series(values: Any, name: str, expected: str) -> pd.Series:
    """A series from one value, a list, or a table of one column. The index of a pandas object is kept."""
    if isinstance(values, pd.DataFrame) and values.shape[1] == 1:
        values = values.iloc[:, 0]
    if isinstance(values, pd.Series):
        return values
    if is_single(values):
        return pd.Series([values], dtype=object)
    if isinstance(values, np.ndarray) and values.shape[1:] in ((), (1,)):
        return pd.Series(values.ravel())
    if isinstance(values, Mapping | pd.DataFrame | np.ndarray):
        raise InputError(f"{name}: got a table of several columns; expected {expected}")
    return pd.Series(list(values), dtype=object)


def _is_missing(value: object) -> bool:
    return value is None or value is pd.NA or (isinstance(value, float | np.floating) and math.isnan(value))
