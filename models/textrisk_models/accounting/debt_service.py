"""The ratios of debt service as the PD model reads them, with a cautious estimate for each item that is missing."""

from typing import NamedTuple

import numpy as np

from textrisk_models.accounting.credit_ratios import credit_items
from textrisk_models.accounting.items import Accounts, or_else
from textrisk_models.arrays import Mask, Vector

_USUAL_INTEREST_RATE = 0.07
# A debt that seems to cost more than this is nearly always a debt of which only a part was read or typed.
_HIGHEST_CREDIBLE_RATE = 0.20
_USUAL_DEBT_TO_LIABILITIES = 0.5
_USUAL_CASH_CONVERSION = 0.7  # Operating cash flow, as a share of EBITDA less interest.
_SLIGHT_TO_MATERIAL_DEBT = (0.02, 0.15)  # As a share of assets.


class DebtService(NamedTuple):
    """Each array has one value a firm."""

    ratios: dict[str, Vector]
    """Debt is in the denominator, so that a loss, or no debt at all, lies at one end of the scale."""
    is_estimated: dict[str, Mask]
    """Where a ratio rests on an item that was estimated."""
    materiality: Vector
    """From 0 for a firm with next to no debt, which has nothing to service, to 1."""
    is_debt_raised: Mask
    """Where the stated debt was too small to explain the interest."""


def debt_service(accounts: Accounts) -> DebtService:
    """The ratios of `credit_ratios`, turned so that they have a value for every firm.

    >>> found = debt_service({"total_assets": 900, "total_debt": 500, "ebitda": 100})
    >>> found.ratios["ebitda_to_debt"].item(), found.is_estimated["interest_cover"].item()
    (0.2, True)
    """
    items = credit_items(accounts)
    stated_debt = items["total_debt"]
    stated_interest = np.abs(items["interest_expense"])
    liabilities = items["total_liabilities"]
    with np.errstate(all="ignore"):
        least_debt = np.minimum(stated_interest / _HIGHEST_CREDIBLE_RATE, or_else(liabilities, np.array(np.inf)))
        debt_from_interest = np.minimum(stated_interest / _USUAL_INTEREST_RATE, or_else(liabilities, np.array(np.inf)))
        likely_debt = or_else(debt_from_interest, _USUAL_DEBT_TO_LIABILITIES * liabilities)
        debt = np.fmax(or_else(stated_debt, likely_debt), least_debt)
        interest = or_else(stated_interest, _USUAL_INTEREST_RATE * debt)
        ebitda = or_else(items["ebitda"], or_else(items["ebit"], items["net_income"] + interest))
        cash_flow = or_else(items["operating_cash_flow"], _USUAL_CASH_CONVERSION * (ebitda - interest))
        ratios = {
            "ebitda_to_debt": ebitda / np.maximum(debt, 1.0),
            "interest_cover": ebitda / np.maximum(interest, 1.0),
            "operating_cash_flow_to_debt": cash_flow / np.maximum(debt, 1.0),
            "debt_to_capital": debt / np.maximum(debt + items["book_equity"], 1.0),
            "interest_to_assets": interest / items["total_assets"],
        }
        materiality = np.interp(debt / items["total_assets"], _SLIGHT_TO_MATERIAL_DEBT, (0, 1))

    lacks_debt = np.isnan(stated_debt)
    lacks_interest = np.isnan(stated_interest) & (stated_debt != 0)
    lacks_ebitda = np.isnan(items["ebitda"])
    is_estimated = {
        "ebitda_to_debt": lacks_debt | lacks_ebitda,
        "interest_cover": lacks_interest | lacks_ebitda,
        "operating_cash_flow_to_debt": lacks_debt | np.isnan(items["operating_cash_flow"]),
        "debt_to_capital": lacks_debt,
        "interest_to_assets": lacks_interest,
    }
    return DebtService(ratios, is_estimated, np.nan_to_num(materiality, nan=1.0), least_debt > stated_debt)
