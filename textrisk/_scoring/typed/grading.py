"""From one borrower's typed accounts and text to its PD, by the same reader and the same model as a filing."""

import datetime
import math
import re
from collections.abc import Iterator
from typing import NamedTuple

import textrisk_lexicons as lexicons
import textrisk_models as models
from edgar_ingest.identity import Identity
from textrisk._errors import InputError
from textrisk._inputs.cells import as_date
from textrisk._inputs.model_choice import Floors, ModelName
from textrisk._inputs.tables.parsers import column_key
from textrisk._scoring.custom_model import custom_model
from textrisk._scoring.typed.table import TypedAccounts
from textrisk._scoring.warnings import age_warnings, industry_of_sic, industry_warning, policy_warnings
from textrisk._text.facts.credit_fact import as_stated, kinds_of
from textrisk._text.facts.findings import findings_in_text

OUTSIDE_THE_DATA = (
    "These are typed accounts, which are outside the model's data: it was fitted and tested on companies that file "
    "with the SEC. Treat the PD as a guide."
)

_WORDS_OF_INDUSTRY = {
    "bank": "banks?|banking|thrifts?|credit_unions?",
    "insurer": "(?:re)?insurers?|(?:re)?insurance",
    "broker": "brokers?|brokerage|broker_dealers?",
    "lender": "lenders?|lending|leasing|finance_compan(?:y|ies)",
    "utility": "utility|utilities",
    "real-estate firm": "real_estate(?:_firm)?|reits?|property",
    "fund": "funds?",
}
_QUALIFIER = "(?:(?:commercial|regional|retail|savings|life|consumer|mortgage|electric|gas|water|regulated)_)?"
_MAY_BE_SPECIAL = re.compile("bank|insur|broker|lend|financ|utilit")


class Grading(NamedTuple):
    """How every borrower of one table is graded."""

    model: models.DefaultModel
    policy: models.Policy
    as_of: datetime.date | None
    warnings: tuple[str, ...]


class GradedBorrower(NamedTuple):
    assessment: models.Assessment
    insolvency: str | None
    fact_kinds: list[str]
    """The kinds of the facts in its text that are not minor, with the gravest first."""
    warnings: tuple[str, ...]


def read_grading(as_of: object, model: ModelName = None, floors: Floors = None) -> Grading:
    """A model from `train` has no grades or reasons of this kind, so the shipped one stands in for the usual choice."""
    chosen = custom_model(model, floors)
    policy = models.Policy(dict(chosen.floors if chosen else ()))
    warnings = list(policy_warnings(policy))
    if chosen and chosen.is_trained:
        if model:
            raise InputError(f"model: got {chosen.version}, from train; expected 1, 2 or a refit. Use model_pd for it.")
        warnings.append("This is the shipped model's PD, and not that of your own model. For yours, use model_pd.")
    day = as_date(as_of, "as_of")
    date = None if day is None else datetime.date.fromisoformat(str(day))
    pd_model = chosen.shipped_format() if chosen else models.shipped_model()
    return Grading(pd_model, policy, date, tuple(warnings))


def grade_borrower(accounts: TypedAccounts, grading: Grading) -> GradedBorrower:
    industry = _industry(accounts)
    # The sums in a text are read as dollars, so accounts in another currency are no measure of them.
    is_in_dollars = accounts.currency in (None, "USD")
    yardsticks = accounts.amounts if is_in_dollars else {}
    findings = findings_in_text(accounts.text, accounts.name, accounts.period_end, yardsticks)
    facts = [as_stated(fact, is_in_dollars=is_in_dollars) for fact in findings.facts]
    insolvency = findings.insolvency
    if accounts.in_default and insolvency is None:
        insolvency = ""
    paragraphs = lexicons.split_paragraphs(accounts.text)
    borrower = models.Borrower(
        accounts=accounts.amounts,
        wording=[sentence for paragraph in paragraphs for sentence in paragraph],
        facts=models.dated_facts(facts, accounts.filing_date or accounts.period_end, grading.as_of),
        distance_to_default=accounts.distance_to_default,
        industry=industry,
        currency=accounts.currency,
        insolvency=insolvency,
    )
    assessment = grading.model.assess(borrower, grading.policy)
    warnings = (
        *accounts.warnings,
        *age_warnings(Identity(period_end=accounts.period_end), grading.as_of, None),
        *_industry_warnings(accounts, industry),
        *_default_warnings(accounts, assessment),
        *assessment.warnings,
        *grading.warnings,
        OUTSIDE_THE_DATA,
    )
    return GradedBorrower(assessment, insolvency, kinds_of(findings.facts), warnings)


def _industry(accounts: TypedAccounts) -> str | None:
    """The industry, if it is one that the model treats apart: by its name, or else by its SIC code."""
    name = column_key(accounts.industry)
    for industry, words in _WORDS_OF_INDUSTRY.items():
        if re.fullmatch(f"{_QUALIFIER}(?:{words})", name):
            return industry
    if not math.isnan(accounts.sic):
        return industry_of_sic(int(accounts.sic))
    return industry_of_sic(int(name)) if re.fullmatch("[0-9]{3,4}", name) else None


def _industry_warnings(accounts: TypedAccounts, industry: str | None) -> Iterator[str]:
    if industry:
        yield industry_warning(industry)
    elif _MAY_BE_SPECIAL.search(accounts.industry.lower()):
        yield (
            f"The industry {accounts.industry!r:.60} is graded as an industrial firm. If it is a bank, an insurer, a "
            "broker, a lender or a utility, give that one word."
        )


def _default_warnings(accounts: TypedAccounts, assessment: models.Assessment) -> Iterator[str]:
    if accounts.in_default and not assessment.in_default:
        yield "The borrower is marked as in default, which the first model's PD does not show."
