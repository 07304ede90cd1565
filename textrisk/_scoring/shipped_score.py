"""The method: from a filing to its PD, by the shipped model."""

import math

import textrisk_models as models
from edgar_ingest import Filing, FilingError
from edgar_ingest.forms import is_current_report
from textrisk._scoring.chosen_accounts import FINANCIAL_FIRMS, ChosenAccounts, choose_accounts, without_market_value
from textrisk._scoring.details import FilingText, ScoreDetails
from textrisk._scoring.warnings import filing_warnings, float_warnings, special_industry
from textrisk_models.pd_model.combination import apply_floors

_NO_PD_FOR_AN_8K = (
    "There is no PD, because an 8-K tells of one event and has neither the year's accounts nor an MD&A. "
    "Score the company's last annual report, and read these facts beside it."
)


def shipped_score(
    filing: Filing, name: str = "", market_value: float | None = None, text: FilingText | None = None
) -> ScoreDetails:
    """Score a filing. `text` is given where its words have been read already, as for a filing from the store."""
    _check_is_filing(filing)
    model = models.shipped_model()
    text = text or FilingText(filing)
    if is_current_report(filing.identity.form):
        return _without_pd(filing, name, text)

    industry = special_industry(filing)
    accounts = choose_accounts(filing, market_value, industry)
    assets = accounts.total_assets
    pd_accounting = float(model.accounting.pd(accounts.scored).item())
    shadow_rating = model.text.assess(text.sentences, assets)
    disclosure_kinds = text.disclosure_kinds
    estimate = model.combination.estimate(pd_accounting, shadow_rating, assets)
    capital_rules = _capital_rules(accounts, industry)
    combined = apply_floors(estimate, disclosure_kinds, assets, capital_rules)
    warnings = (*combined.warnings, *float_warnings(accounts, pd_accounting), *filing_warnings(filing, industry))

    without_text = model.combine(pd_accounting, text=None, total_assets=assets, rules=capital_rules)
    return ScoreDetails(
        filing=filing,
        name=name,
        industry=industry,
        accounts=accounts,
        text=text,
        pd_accounting=pd_accounting,
        shadow_rating=shadow_rating,
        combined=combined,
        pd=combined.pd,
        pd_without_text=without_text.pd,
        warnings=warnings,
    )


def _without_pd(filing: Filing, name: str, text: FilingText) -> ScoreDetails:
    return ScoreDetails(
        filing=filing,
        name=name,
        industry=None,
        accounts=choose_accounts(filing, None, None),
        text=text,
        pd_accounting=math.nan,
        shadow_rating=None,
        combined=models.shipped_model().combine(math.nan, text=None, total_assets=math.nan),
        pd=math.nan,
        pd_without_text=math.nan,
        warnings=(_NO_PD_FOR_AN_8K,),
    )


def _check_is_filing(filing: Filing) -> None:
    statement_items = without_market_value(filing.financials.values())
    if not (filing.identity.form or filing.mda.text or statement_items):
        raise FilingError("The file is not a filing: it has no cover page, no MD&A and no financial statements.")


def _capital_rules(accounts: ChosenAccounts, industry: str | None) -> list[str]:
    """The names of the floors that a financial firm's capital sets off."""
    if industry not in FINANCIAL_FIRMS:
        return []
    return models.financial_firm_rules(accounts.reported, is_bank=industry == "bank")
