"""The method: from a filing to its PD, by a model in the shipped format."""

import textrisk_models as models
from edgar_ingest import Filing, FilingError
from edgar_ingest.forms import is_current_report
from textrisk._scoring.chosen_accounts import choose_accounts, without_market_value
from textrisk._scoring.details import FilingText, ScoreDetails
from textrisk._scoring.market import NO_MARKET, Market, MarketReading, read_market
from textrisk._scoring.warnings import (
    age_warnings,
    filing_warnings,
    float_warnings,
    policy_warnings,
    special_industry,
)

_NO_PD_FOR_AN_8K = (
    "There is no PD, because an 8-K tells of one event and has neither the year's accounts nor an MD&A. "
    "Score the company's last annual report, and read these facts beside it."
)


def shipped_score(
    filing: Filing,
    name: str = "",
    market: Market = NO_MARKET,
    text: FilingText | None = None,
    model: models.DefaultModel | None = None,
    policy: models.Policy | None = None,
) -> ScoreDetails:
    """Score a filing. `text` is given where its words have been read already, as for a filing from the store."""
    _check_is_filing(filing)
    model = model or models.shipped_model()
    policy = policy or models.Policy()
    text = text or FilingText(filing)
    if is_current_report(filing.identity.form):
        return _without_pd(filing, name, text, model, policy)

    industry = special_industry(filing)
    reading = read_market(filing, market, industry)
    accounts = choose_accounts(filing, reading, industry)
    borrower = models.Borrower(
        accounts=accounts.assessed,
        wording=text.sentences,
        facts=text.dated_facts(market.as_of),
        distance_to_default=reading.distance_to_default,
        industry=industry,
        currency=filing.financials.currency,
        insolvency=text.insolvency,
    )
    assessment = model.assess(borrower, policy)
    warnings = (
        *assessment.warnings,
        *policy_warnings(policy),
        *reading.warnings,
        *age_warnings(filing.identity, market.as_of, reading.last_day),
        *float_warnings(accounts, assessment.pd_accounting, model),
        *filing_warnings(filing, industry),
    )
    return ScoreDetails(
        filing=filing,
        name=name,
        industry=industry,
        accounts=accounts,
        text=text,
        model=model,
        policy=policy,
        assessment=assessment,
        pd=assessment.pd,
        pd_without_text=assessment.pd_without_text,
        warnings=warnings,
        market=reading,
        as_of=market.as_of,
    )


def _without_pd(
    filing: Filing, name: str, text: FilingText, model: models.DefaultModel, policy: models.Policy
) -> ScoreDetails:
    assessment = model.assess(models.Borrower())
    return ScoreDetails(
        filing=filing,
        name=name,
        industry=None,
        accounts=choose_accounts(filing, MarketReading(), None),
        text=text,
        model=model,
        policy=policy,
        assessment=assessment,
        pd=assessment.pd,
        pd_without_text=assessment.pd_without_text,
        warnings=(_NO_PD_FOR_AN_8K,),
    )


def _check_is_filing(filing: Filing) -> None:
    statement_items = without_market_value(filing.financials.values())
    if not (filing.identity.form or filing.mda.text or statement_items):
        raise FilingError("The file is not a filing: it has no cover page, no MD&A and no financial statements.")
