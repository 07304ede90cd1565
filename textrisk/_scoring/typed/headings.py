"""The columns of a table of typed accounts, and the units that their headings may state."""

import re
from typing import NamedTuple

from textrisk._inputs.tables.columns import Kind
from textrisk._inputs.tables.parsers import column_key
from textrisk_models import ACCOUNT_ITEMS, CREDIT_ITEMS

AMOUNTS = tuple(item for item in (*ACCOUNT_ITEMS, *CREDIT_ITEMS) if item != "months")
KINDS: dict[str, Kind] = {
    "borrower": "text",
    **dict.fromkeys(AMOUNTS, "number"),
    "months": "number",
    "scale": "text",
    "currency": "text",
    "industry": "text",
    "sic": "number",
    "period_end": "date",
    "filing_date": "date",
    "text": "text",
    "in_default": "flag",
    "distance_to_default": "number",
}
_OTHER_HEADINGS = {
    "borrower": "company name borrower_name company_name firm obligor customer borrower_id id",
    "total_assets": "assets",
    "current_assets": "total_current_assets",
    "cash": "cash_and_equivalents cash_and_cash_equivalents",
    "receivables": "accounts_receivable trade_receivables debtors",
    "inventory": "inventories",
    "total_liabilities": "liabilities",
    "current_liabilities": "total_current_liabilities",
    "short_term_debt": "current_debt short_term_borrowings",
    "long_term_debt": "long_term_borrowings",
    "total_debt": "debt borrowings total_borrowings gross_debt",
    "book_equity": "total_equity equity shareholders_equity stockholders_equity net_worth",
    "market_value": "market_cap market_capitalisation market_capitalization equity_market_value",
    "sales": "revenue revenues total_revenue net_sales turnover",
    "cost_of_goods_sold": "cogs cost_of_sales",
    "depreciation_and_amortization": "depreciation_and_amortisation depreciation_amortization d_a depreciation",
    "ebit": "operating_income operating_profit",
    "interest_expense": "interest finance_costs interest_paid",
    "net_income": "net_profit net_earnings profit_after_tax",
    "operating_cash_flow": "cash_from_operations cash_flow_from_operations",
    "capital_expenditure": "capex capital_expenditures",
    "scale": "unit units",
    "industry": "sector",
    "sic": "sic_code",
    "period_end": "date year_end fiscal_year_end balance_sheet_date",
    "filing_date": "text_date",
    "text": "mda md_a commentary",
    "in_default": "defaulted",
}
ALIASES = {name: _OTHER_HEADINGS.get(name, "") for name in KINDS}
"""Each column's other headings, with spaces between them, in order of preference."""

SCALES = {
    **dict.fromkeys(("units", "ones", "whole"), 1.0),
    **dict.fromkeys(("000", "000s", "k", "thousand", "thousands"), 1e3),
    **dict.fromkeys(("m", "mm", "mn", "million", "millions"), 1e6),
    **dict.fromkeys(("bn", "billion", "billions"), 1e9),
}
_CURRENCY_SIGNS = {"€": "EUR", "£": "GBP", "₹": "INR"}
_CODES = "usd|eur|gbp|chf|jpy|cad|aud|nzd|cny|hkd|sgd|inr|sek|nok|dkk|pln|zar|brl|mxn|krw"
_UNIT = re.compile(
    rf"(?P<name>.{{1,60}}?)(?:_in)?(?:_us|_(?P<code>{_CODES}))?"
    rf"(?:(?:_|(?<={_CODES})|(?<=_us))(?P<scale>{'|'.join(SCALES)}))?(?:_(?:of_)?(?P<last_code>{_CODES}))?"
)
_AMOUNT_HEADINGS = {heading.replace("_", "") for item in AMOUNTS for heading in (item, *ALIASES[item].split())}


class Heading(NamedTuple):
    name: str
    """The heading without its unit."""
    scale: float | None = None
    currency: str | None = None


def read_heading(heading: object) -> Heading:
    """Take the unit off the heading of an amount. Any other heading stays as it is.

    >>> read_heading("Revenue (€m)"), read_heading("Debt, USD '000")
    (Heading(name='revenue', scale=1000000.0, currency='EUR'), Heading(name='debt', scale=1000.0, currency='USD'))
    """
    parts = _UNIT.fullmatch(column_key(heading))
    if not parts or parts["name"].replace("_", "") not in _AMOUNT_HEADINGS:
        return Heading(str(heading))
    signs = [code for sign, code in _CURRENCY_SIGNS.items() if sign in str(heading)]
    code = parts["code"] or parts["last_code"] or next(iter(signs), "")
    return Heading(parts["name"], SCALES.get(parts["scale"]), code.upper() or None)
