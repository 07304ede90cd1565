"""The items of a set of accounts, checked, and completed from accounting identities."""

from collections.abc import Mapping
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike

from textrisk_models.arrays import Vector, finite

Accounts = Mapping[str, ArrayLike]
"""Amounts in dollars by item name: a number or an array each. Any item may be absent or NaN."""

ACCOUNT_ITEMS = (
    "total_assets",
    "current_assets",
    "cash",
    "receivables",
    "inventory",
    "total_liabilities",
    "current_liabilities",
    "short_term_debt",
    "long_term_debt",
    "book_equity",
    "retained_earnings",
    "market_value",
    "sales",
    "cost_of_goods_sold",
    "gross_profit",
    "operating_expenses",
    "ebitda",
    "depreciation_and_amortization",
    "ebit",
    "interest_expense",
    "net_income",
    "operating_cash_flow",
)

# A filing with no traded shares reports a public float of zero, which says nothing of what the firm is worth.
_POSITIVE = ("total_assets", "market_value")
_NOT_NEGATIVE = (
    "current_assets",
    "cash",
    "receivables",
    "inventory",
    "total_liabilities",
    "current_liabilities",
    "short_term_debt",
    "long_term_debt",
)
# The first item is the sum of the other two. Operating expenses include the cost of goods but not depreciation.
# They are applied in order, and the one for EBIT comes twice because the one between may supply EBITDA.
_IDENTITIES = (
    ("total_assets", "total_liabilities", "book_equity"),
    ("sales", "cost_of_goods_sold", "gross_profit"),
    ("ebitda", "ebit", "depreciation_and_amortization"),
    ("sales", "operating_expenses", "ebitda"),
    ("ebitda", "ebit", "depreciation_and_amortization"),
)


def complete(accounts: Accounts) -> dict[str, Vector]:
    """Every item as an array of one shape: impossible amounts are missing, and gaps are filled where they follow."""
    table = _as_table(accounts, ACCOUNT_ITEMS)
    if table.shape[1:] != (1,):
        return _completed(table)
    return dict(zip(ACCOUNT_ITEMS, _one_firm_completed(table.tobytes()).copy(), strict=True))


@lru_cache(maxsize=16)  # The scorecards, Altman's scores and the ratios each ask for the same accounts.
def _one_firm_completed(amounts: bytes) -> Vector:
    items = _completed(np.frombuffer(amounts).reshape(-1, 1))
    return np.array([items[name] for name in ACCOUNT_ITEMS])


def _completed(table: Vector) -> dict[str, Vector]:
    items = _without_impossible(dict(zip(ACCOUNT_ITEMS, table, strict=True)))
    with np.errstate(over="ignore"):
        for total, first, second in _IDENTITIES:
            items[total] = or_else(items[total], items[first] + items[second])
            items[first] = or_else(items[first], items[total] - items[second])
            items[second] = or_else(items[second], items[total] - items[first])
    return _without_impossible(items)


def as_arrays(accounts: Accounts, names: tuple[str, ...]) -> dict[str, Vector]:
    """The named items as arrays of one shape, with NaN for what is absent."""
    return dict(zip(names, _as_table(accounts, names), strict=True))


def _as_table(accounts: Accounts, names: tuple[str, ...]) -> Vector:
    """One row for each name."""
    arrays = {}
    for name in names:
        if name in accounts:
            try:
                arrays[name] = np.asarray(accounts[name], dtype=np.float64)
            except (TypeError, ValueError) as error:
                raise ValueError(f"{name} must hold numbers, or NaN where missing: {error}") from None
    try:
        shape = np.broadcast_shapes((1,), *{values.shape for values in arrays.values()})
    except ValueError:
        shapes = ", ".join(f"{name} {values.shape}" for name, values in arrays.items())
        raise ValueError(f"the items differ in shape ({shapes}); expected one value a firm in each") from None
    table = np.empty((len(names), *shape))  # For one firm, a call to NumPy costs far more than its work.
    for row, name in enumerate(names):
        table[row] = arrays.get(name, np.nan)
    table[np.isinf(table)] = np.nan
    return table


def _without_impossible(items: dict[str, Vector]) -> dict[str, Vector]:
    # Balance sheets that do not separate current items are often summarised with a zero for both.
    is_unclassified = (items["current_assets"] == 0) & (items["current_liabilities"] == 0)
    impossible = {name: items[name] <= 0 for name in _POSITIVE} | {name: items[name] < 0 for name in _NOT_NEGATIVE}
    impossible["current_assets"] |= is_unclassified
    impossible["current_liabilities"] |= is_unclassified
    return items | {name: np.where(where, np.nan, items[name]) for name, where in impossible.items()}


def or_else(stated: Vector, derived: Vector) -> Vector:
    return np.where(np.isnan(stated), finite(derived), stated)
