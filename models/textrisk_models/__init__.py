"""The mathematics of textrisk. Scoring needs only NumPy; a result that is undefined is NaN."""

from textrisk_models.accounting.altman import AltmanVariant, altman_ratios, altman_z, altman_zone
from textrisk_models.accounting.credit_ratios import CREDIT_ITEMS, credit_ratio_notes, credit_ratios
from textrisk_models.accounting.items import ACCOUNT_ITEMS, Accounts
from textrisk_models.accounting.predictors import format_value
from textrisk_models.accounting.scope import financial_firm_items, financial_firm_rules, float_understates_value
from textrisk_models.accounting.scorecards import AccountingModel, Effect
from textrisk_models.accounting.small_firms import SMALL_FIRM_SALES, small_firm_factors
from textrisk_models.pd_model.assessment import Assessment, Reason
from textrisk_models.pd_model.borrower import Borrower
from textrisk_models.pd_model.combination import DISCLOSURE_KINDS, Combined
from textrisk_models.pd_model.model import DefaultModel
from textrisk_models.pd_model.policy import FLOORS, Floor, Policy
from textrisk_models.pd_model.shipped import master_scale, rating, shipped_model
from textrisk_models.pd_model.storage import ModelFileError, load_model, save_model
from textrisk_models.ratings.scale import RATINGS, Grade, MasterScale
from textrisk_models.text.facts import CreditFact, dated_facts
from textrisk_models.text.shadow_rating import CueEffect, TextAssessment, TextModel

__all__ = [
    "ACCOUNT_ITEMS",
    "CREDIT_ITEMS",
    "DISCLOSURE_KINDS",
    "FLOORS",
    "RATINGS",
    "SMALL_FIRM_SALES",
    "AccountingModel",
    "Accounts",
    "AltmanVariant",
    "Assessment",
    "Borrower",
    "Combined",
    "CreditFact",
    "CueEffect",
    "DefaultModel",
    "Effect",
    "Floor",
    "Grade",
    "MasterScale",
    "ModelFileError",
    "Policy",
    "Reason",
    "TextAssessment",
    "TextModel",
    "altman_ratios",
    "altman_z",
    "altman_zone",
    "credit_ratio_notes",
    "credit_ratios",
    "dated_facts",
    "financial_firm_items",
    "financial_firm_rules",
    "float_understates_value",
    "format_value",
    "load_model",
    "master_scale",
    "rating",
    "save_model",
    "shipped_model",
    "small_firm_factors",
]
