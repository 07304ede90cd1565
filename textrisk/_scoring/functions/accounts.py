"""Scores from a table with one row a firm."""

from typing import Any, get_args

import pandas as pd

import textrisk_models as models
from textrisk._catalogue import Each, Rows, register
from textrisk._errors import InputError
from textrisk._inputs.arguments import (
    Accounts,
    CreditAccounts,
    Numbers,
    as_accounts,
    as_numbers,
    check_choice,
    is_single,
)
from textrisk._inputs.model_choice import model_in_use

_EXAMPLE_ITEMS = (
    "total_assets",
    "current_assets",
    "total_liabilities",
    "current_liabilities",
    "retained_earnings",
    "market_value",
    "sales",
    "ebit",
    "net_income",
)
# Invented firms, in millions of dollars: a sound one, a middling one and a failing one.
_EXAMPLE_AMOUNTS = (
    (8100, 2860, 3300, 1450, 4600, 17900, 6840, 1070, 790),
    (1820, 375, 1280, 240, 310, 610, 1480, 118, 29),
    (520, 204, 562, 308, -162, 31, 912, -96, -151),
)
FIRMS = [dict(zip(_EXAMPLE_ITEMS, amounts, strict=True)) for amounts in _EXAMPLE_AMOUNTS]
_SMALL_FIRM = {
    "sales": 42,
    "total_assets": 30,
    "cash": 2.1,
    "receivables": 6.3,
    "total_liabilities": 18,
    "current_liabilities": 8,
    "short_term_debt": 3,
    "ebit": 3.6,
    "interest_expense": 0.9,
    "operating_cash_flow": 4,
}

_BORROWER = {
    "sales": 1480,
    "ebitda": 210,
    "interest_expense": 52,
    "cash": 45,
    "short_term_debt": 60,
    "long_term_debt": 690,
    "book_equity": 540,
    "operating_cash_flow": 135,
    "capital_expenditure": 80,
}

_CREDIT_FIELDS = {**dict.fromkeys(models.credit_ratios({}), float), "notes": str}
_RATIO_FIELDS = dict.fromkeys(models.altman_ratios({}), float)
_FACTOR_FIELDS = dict.fromkeys(models.small_firm_factors({}), float)
_REASON_FIELDS = {"input": str, "value": float, "typical": float, "log_odds": float, "reason": str}


@register(returns=Each(float), example={"accounts": FIRMS, "scale": 1e6})
def pd_accounting(accounts: Accounts, scale: float = 1) -> pd.Series:
    """Estimate each firm's one-year probability of bankruptcy from its accounts alone.

    This is the accounting part of the shipped model. It reads no text, and applies no policy floor.

    Args:
        accounts: A row for each firm, with columns such as total_assets. Any item may be missing.
        scale: 1000 for accounts in thousands of dollars, 1000000 for millions. Size is an input, so it matters.

    Returns:
        A Series of fractions, so 0.02 means 2%, with the index of `accounts`. A firm's value is NaN where too few of
        its items are known.

    Notes:
        The model is an additive logit on up to 15 ratios and amounts:

            PD = 1 / (1 + exp(-(b + f1(x1) + ... + fn(xn))))

        b is the log-odds of a typical listed firm. Each f is a monotone curve that gives one input's effect. Each set
        of known inputs has its own b and its own curves, so nothing is imputed. An item that follows from others, such
        as book equity from assets and liabilities, is worked out first. The model card gives the data and the limits.

    Examples:
        >>> import textrisk
        >>> firm = {"total_assets": 900, "total_liabilities": 850, "net_income": -120, "ebit": -60, "sales": 700}
        >>> textrisk.pd_accounting(firm, scale=1e6).round(3).tolist()
        [0.056]
    """
    table = as_accounts(accounts, scale)
    pds = model_in_use().accounting.pd(_items(table))
    return pd.Series(pds, index=table.index, name="pd_accounting")


@register(returns=Rows(_REASON_FIELDS), example={"accounts": FIRMS[2:], "scale": 1e6})
def accounting_reasons(accounts: Accounts, scale: float = 1) -> pd.DataFrame:
    """Show what each input adds to one firm's log-odds of default, against a typical listed firm.

    Args:
        accounts: One firm's row, with columns such as total_assets.
        scale: 1000 for accounts in thousands of dollars, 1000000 for millions.

    Returns:
        A DataFrame with a row for each input of `pd_accounting`, and the largest effect first. It is empty where the
        firm has no PD.

        - input: the name of the ratio or the amount.
        - value: the firm's value. A ratio is a fraction or a multiple, and an amount is in dollars.
        - typical: the median among listed firms, in the same unit.
        - log_odds: the input's effect on the log-odds of default. A positive effect is riskier.
        - reason: the same in a sentence.

    Raises:
        InputError: If `accounts` does not have exactly one row.

    Notes:
        The effects sum to the firm's log-odds, `ln(PD / (1 - PD))`, less those of a typical listed firm of which the
        same items are known. An effect of 0.69 doubles the odds of default.

    Examples:
        >>> import textrisk
        >>> firm = {"total_assets": 900, "total_liabilities": 850, "net_income": -120, "ebit": -60, "sales": 700}
        >>> reasons = textrisk.accounting_reasons(firm, scale=1e6)
        >>> reasons[["input", "log_odds"]].head(2).round(2)
                          input  log_odds
        0            Net income      1.45
        1  Liabilities / assets      1.08
    """
    table = as_accounts(accounts, scale)
    if len(table) != 1:
        raise InputError(f"accounts: got {len(table)} rows; expected the accounts of one firm")
    effects = model_in_use().accounting.explain(_items(table))
    rows = [(effect.label, effect.value, effect.typical, effect.log_odds, effect.reason) for effect in effects]
    return pd.DataFrame(rows, columns=list(_REASON_FIELDS))


@register(returns=Each(float), example={"accounts": FIRMS})
def z_score(accounts: Accounts, variant: models.AltmanVariant = "z", constant: bool = False) -> pd.Series:
    """Calculate Altman's Z-score of each firm. A higher score is safer.

    Altman's scores do not suit banks, insurers, utilities, real-estate firms or funds.

    Args:
        accounts: A row for each firm, with columns such as total_assets, all in one unit.
        variant: z for listed manufacturers, z_prime for private firms, z_double_prime for other industries.
        constant: Whether to add 3.25 to z_double_prime, as in the emerging-market score.

    Returns:
        A Series of scores, which have no unit, with the index of `accounts`. A firm's score is NaN where one of its
        ratios is missing. `z_zone` gives the zone of a score.

    Notes:
        The three variants weigh the ratios of `altman_ratios`:

            z              = 1.2 WC + 1.4 RE + 3.3 EBIT + 0.6 MV + 1.0 S
            z_prime        = 0.717 WC + 0.847 RE + 3.107 EBIT + 0.420 BV + 0.998 S
            z_double_prime = 6.56 WC + 3.26 RE + 6.72 EBIT + 1.05 BV

        WC, RE, EBIT and S are working capital, retained earnings, EBIT and sales, each over total assets. MV and BV
        are the market value and the book value of equity, each over total liabilities.

    References:
        Altman (1968) for Z. Altman (1983) for Z' and Z''.

    Examples:
        >>> import textrisk
        >>> firm = {"total_assets": 100, "current_assets": 50, "current_liabilities": 30, "total_liabilities": 60,
        ...         "retained_earnings": 25, "ebit": 10, "sales": 120, "market_value": 90}
        >>> textrisk.z_score(firm).round(2).tolist()
        [3.02]
    """
    _check_variant(variant, constant)
    table = as_accounts(accounts, 1)
    scores = models.altman_z(_items(table), variant, constant=constant)
    return pd.Series(scores, index=table.index, name="z_score")


@register(returns=Each(str), example={"score": [5.54, 2.4, 0.5], "variant": "z"})
def z_zone(score: Numbers, variant: models.AltmanVariant = "z", constant: bool = False) -> Any:
    """Name the zone of an Altman score: distress, grey or safe.

    Args:
        score: One score or several.
        variant: The variant that gave the score: z, z_prime or z_double_prime.
        constant: Whether the score includes the constant 3.25.

    Returns:
        "distress", "grey" or "safe", and None for a missing score. A string for one score, otherwise a Series.

    Notes:
        A score below the grey zone is in distress, and a score above it is safe. The grey zone includes its bounds:

            z                1.81 to 2.99
            z_prime          1.23 to 2.90
            z_double_prime   1.10 to 2.60, or 4.35 to 5.85 with the constant

    References:
        Altman (1968) for Z. Altman (1983) for Z' and Z''.

    Examples:
        >>> import textrisk
        >>> textrisk.z_zone(1.5), textrisk.z_zone(1.5, "z_prime")
        ('distress', 'grey')
    """
    _check_variant(variant, constant)
    scores = as_numbers(score, "score")
    zones = models.altman_zone(scores.to_numpy(), variant, constant=constant)
    if is_single(score):
        return zones[0]
    return pd.Series(zones, index=scores.index, name="z_zone", dtype=object)


@register(returns=Rows(_RATIO_FIELDS, each=True), example={"accounts": FIRMS})
def altman_ratios(accounts: Accounts) -> pd.DataFrame:
    """Calculate the six ratios behind Altman's scores, for each firm.

    Args:
        accounts: A row for each firm, with columns such as total_assets, all in one unit.

    Returns:
        A DataFrame of fractions, with the index of `accounts`. A ratio is NaN where an item is missing, or where its
        denominator is not positive.

        - working_capital_to_assets: current assets less current liabilities, over total assets.
        - retained_earnings_to_assets: retained earnings over total assets.
        - ebit_to_assets: earnings before interest and tax (EBIT) over total assets.
        - market_equity_to_liabilities: the market value of equity over total liabilities.
        - book_equity_to_liabilities: book equity over total liabilities.
        - sales_to_assets: sales over total assets.

    References:
        Altman (1968). Altman (1983).

    Examples:
        >>> import textrisk
        >>> firm = {"total_assets": 100, "current_assets": 50, "current_liabilities": 30, "total_liabilities": 60,
        ...         "retained_earnings": 25, "ebit": 10, "sales": 120, "market_value": 90}
        >>> textrisk.altman_ratios(firm).iloc[0].round(2).tolist()
        [0.2, 0.25, 0.1, 1.5, 0.67, 1.2]
    """
    table = as_accounts(accounts, 1)
    ratios = models.altman_ratios(_items(table))
    return pd.DataFrame(ratios, index=table.index)


@register(returns=Rows(_FACTOR_FIELDS, each=True), example={"accounts": [_SMALL_FIRM], "scale": 1e6})
def small_firm_factors(accounts: Accounts, scale: float = 1) -> pd.DataFrame:
    """Calculate five ratios for small and medium-sized firms, whose sales are at most $65 million.

    The ratios are inputs for a model of your own. They have no fixed weights, and the shipped model does not use them.

    Args:
        accounts: A row for each firm, with columns such as sales, cash and ebit.
        scale: 1000 for accounts in thousands of dollars, 1000000 for millions.

    Returns:
        A DataFrame of fractions, with the index of `accounts`. A firm's whole row is NaN where its sales are unknown or
        above $65 million. One ratio is NaN where an item is missing, or where its denominator is not positive.

        - operating_cash_flow_to_current_liabilities: operating cash flow over current liabilities.
        - short_term_debt_to_equity: short-term debt over book equity.
        - cash_to_assets: cash over total assets.
        - ebit_to_interest: earnings before interest and tax (EBIT) over interest expense.
        - receivables_to_liabilities: receivables over total liabilities.

    References:
        Nguyen (2020).

    Examples:
        >>> import textrisk
        >>> firm = {"sales": 42, "total_assets": 30, "cash": 3, "ebit": 4, "interest_expense": 1}
        >>> textrisk.small_firm_factors(firm, scale=1e6)[["cash_to_assets", "ebit_to_interest"]]
           cash_to_assets  ebit_to_interest
        0             0.1               4.0
    """
    table = as_accounts(accounts, scale)
    factors = models.small_firm_factors(_items(table))
    return pd.DataFrame(factors, index=table.index)


@register(returns=Rows(_CREDIT_FIELDS, each=True), example={"accounts": [_BORROWER]})
def credit_ratios(accounts: CreditAccounts) -> pd.DataFrame:
    """Calculate each firm's leverage, interest cover, cash flow to debt and liquidity.

    Args:
        accounts: A row for each firm or year, with columns such as long_term_debt and ebitda, all in one unit.

    Returns:
        A DataFrame with the index of `accounts`. Amounts are in the unit of the accounts, and ratios are multiples or
        fractions. A ratio is NaN where an item is missing, or where its denominator is zero or negative. A firm with
        negative EBITDA therefore has no debt to EBITDA, and never a low one.

        - total_debt: the column of that name, or else short-term plus long-term debt.
        - net_debt: total debt less cash.
        - debt_to_ebitda: total debt over EBITDA, in times.
        - net_debt_to_ebitda: net debt over EBITDA, in times. It is negative where cash exceeds debt.
        - interest_cover: EBITDA over interest expense, in times.
        - free_cash_flow: the column of that name, or else operating cash flow less capital expenditure.
        - operating_cash_flow_to_debt: operating cash flow over total debt, as a fraction.
        - free_cash_flow_to_debt: free cash flow over total debt, as a fraction.
        - debt_to_capital: total debt over total debt plus book equity, as a fraction.
        - ebitda_margin: EBITDA over sales, as a fraction.
        - current_ratio: current assets over current liabilities, in times.
        - liquidity_to_short_term_debt: cash and any undrawn facilities over short-term debt, in times.
        - lease_adjusted_debt: total debt plus operating leases.
        - notes: why a ratio has no meaning, or may flatter the firm, in sentences.

    Notes:
        Flows are for a year, unless a column `months` gives another length; they are then scaled to a year. Without
        `ebitda`, it is `ebit` plus `depreciation_and_amortization`. Capital expenditure may have either sign. Where
        only one of short-term and long-term debt is given, it is taken as the total, and `notes` says so. The result
        of `filing_accounts` can be passed as it is.

    Examples:
        >>> import textrisk
        >>> firm = {"short_term_debt": 60, "long_term_debt": 690, "cash": 50, "ebitda": 200, "interest_expense": 40}
        >>> textrisk.credit_ratios(firm)[["total_debt", "debt_to_ebitda", "net_debt_to_ebitda", "interest_cover"]]
           total_debt  debt_to_ebitda  net_debt_to_ebitda  interest_cover
        0       750.0            3.75                 3.5             5.0
    """
    table = as_accounts(accounts, 1, (*models.ACCOUNT_ITEMS, *models.CREDIT_ITEMS))
    items = _items(table)
    ratios = pd.DataFrame(models.credit_ratios(items), index=table.index)
    ratios["notes"] = pd.Series(models.credit_ratio_notes(items), index=table.index, dtype=object)
    return ratios


def _items(table: pd.DataFrame) -> models.Accounts:
    """Each account item as an array, with a value for each firm."""
    return dict(zip(table.columns, table.to_numpy().T, strict=True))


def _check_variant(variant: str, constant: bool) -> None:
    check_choice(variant, get_args(models.AltmanVariant), "variant")
    if constant and variant != "z_double_prime":
        raise InputError(f"constant: got True with the variant {variant}; the 3.25 constant belongs to z_double_prime")
