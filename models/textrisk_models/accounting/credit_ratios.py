"""Leverage, debt service and liquidity, as a credit analyst measures them."""

import numpy as np

from textrisk_models.accounting.items import ACCOUNT_ITEMS, Accounts, as_arrays, complete, or_else
from textrisk_models.arrays import Vector, finite, ratio

CREDIT_ITEMS = (
    "total_debt",
    "capital_expenditure",
    "free_cash_flow",
    "operating_leases",
    "undrawn_facilities",
    "months",
)
"""What the credit ratios read beside `ACCOUNT_ITEMS`. `months` is the length of the period, and is 12 if missing."""

_FLOWS = ("sales", "ebitda", "interest_expense", "operating_cash_flow", "free_cash_flow")


def credit_ratios(accounts: Accounts) -> dict[str, Vector]:
    """Amounts in the unit of the accounts, and ratios as multiples or fractions.

    A ratio is NaN where an item is missing, or where its denominator is not positive.
    """
    items = credit_items(accounts)
    debt = items["total_debt"]
    ebitda = items["ebitda"]
    free_cash_flow = items["free_cash_flow"]
    with np.errstate(all="ignore"):
        net_debt = finite(debt - items["cash"])
        capital = debt + items["book_equity"]
        lease_adjusted_debt = finite(debt + items["operating_leases"])
        liquidity = finite(items["cash"] + np.nan_to_num(items["undrawn_facilities"]))
    return {
        "total_debt": debt,
        "net_debt": net_debt,
        "debt_to_ebitda": ratio(debt, ebitda),
        "net_debt_to_ebitda": ratio(net_debt, ebitda),
        "interest_cover": ratio(ebitda, items["interest_expense"]),
        "free_cash_flow": free_cash_flow,
        "operating_cash_flow_to_debt": ratio(items["operating_cash_flow"], debt),
        "free_cash_flow_to_debt": ratio(free_cash_flow, debt),
        "debt_to_capital": ratio(debt, capital),
        "ebitda_margin": ratio(ebitda, items["sales"]),
        "current_ratio": ratio(items["current_assets"], items["current_liabilities"]),
        "liquidity_to_short_term_debt": ratio(liquidity, items["short_term_debt"]),
        "lease_adjusted_debt": lease_adjusted_debt,
    }


def credit_ratio_notes(accounts: Accounts) -> list[str | None]:
    """For each firm, why a ratio is missing or may flatter it, in sentences."""
    given = as_arrays(accounts, (*ACCOUNT_ITEMS, *CREDIT_ITEMS))
    items = credit_items(accounts)
    debt = items["total_debt"]
    is_added_up = np.isnan(given["total_debt"]) & ~np.isnan(debt)
    with np.errstate(all="ignore"):
        capital = debt + items["book_equity"]
    notes = {
        "EBITDA is not positive, so debt to EBITDA has no meaning: earnings repay no debt.": items["ebitda"] <= 0,
        "There is no interest expense, so interest cover has no meaning.": items["interest_expense"] == 0,
        "Interest expense is negative; give it as a positive cost.": items["interest_expense"] < 0,
        "A debt is negative; give it as a positive amount.": _has_negative_debt(given),
        "The flows were scaled to a year, which a seasonal business distorts.": np.abs(given["months"] - 12) > 0,
        "There is no debt.": debt == 0,
        "Short-term debt is missing, so total debt may be too low.": is_added_up & np.isnan(given["short_term_debt"]),
        "Long-term debt is missing, so total debt may be too low.": is_added_up & np.isnan(given["long_term_debt"]),
        "The deficit in equity is as large as the debt, so debt to capital has no meaning.": (debt > 0)
        & (capital <= 0),
    }
    by_firm = zip(*(applies.ravel() for applies in notes.values()), strict=True)
    return [" ".join(note for note, applies in zip(notes, firm, strict=True) if applies) or None for firm in by_firm]


def credit_items(accounts: Accounts) -> dict[str, Vector]:
    """Every item, with total debt added up and the flows that the ratios use scaled to a year."""
    given = as_arrays(accounts, (*ACCOUNT_ITEMS, *CREDIT_ITEMS))
    items = given | complete({name: given[name] for name in ACCOUNT_ITEMS})
    short_term = given["short_term_debt"]
    long_term = given["long_term_debt"]
    with np.errstate(all="ignore"):
        both_debts = or_else(short_term + long_term, np.fmax(short_term, long_term))
        debt = or_else(given["total_debt"], both_debts)
        # A cash-flow statement prints capital expenditure as a negative amount, and users copy it either way.
        after_investment = given["operating_cash_flow"] - np.abs(given["capital_expenditure"])
    items["total_debt"] = np.where(_has_negative_debt(given), np.nan, finite(debt))
    items["free_cash_flow"] = or_else(given["free_cash_flow"], after_investment)
    years = np.nan_to_num(given["months"], nan=12) / 12
    return items | {name: ratio(items[name], years) for name in _FLOWS}


def _has_negative_debt(items: dict[str, Vector]) -> np.ndarray:
    return (items["total_debt"] < 0) | (items["short_term_debt"] < 0) | (items["long_term_debt"] < 0)
