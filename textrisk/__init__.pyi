"""The public names, for editors and type checkers. Made by ``make generated``."""

# isort: off
from edgar_ingest.sec import CacheError
from textrisk._errors import ClusterError
from textrisk._inputs.tables.columns import Column
from edgar_ingest.sec import Company
from textrisk._text.topics.transformers import DetmTopics
from textrisk._text.topics.transformers import Doc2VecEmbedder
from textrisk._training.options import EarlyWarning
from textrisk._training.early_warning.run import EarlyWarningRun
from edgar_ingest.sec import Edgar
from edgar_ingest.sec import EdgarError
from textrisk._text.topics.transformers import EtmTopics
from edgar_ingest.sec import Fact
from edgar_ingest import Filing
from edgar_ingest.sec import FilingEntry
from edgar_ingest import FilingError
from textrisk._scoring.score import FilingScore
from textrisk._training.options import Grid
from edgar_ingest.sec import IdentityError
from textrisk._errors import InputError
from textrisk._text.topics.transformers import LdaTopics
from textrisk_lexicons import LexiconError
from edgar_ingest import LimitError
from edgar_ingest.sec import NotFoundError
from textrisk._pack.pack import Pack
from textrisk._quality.run import QualityRun
from textrisk._training.options import Roles
from textrisk._text.neural.embedder import SentenceEmbedder
from textrisk._store import Store
from textrisk._errors import StoreError
from textrisk._training.options import Survival
from textrisk._training.survival.model import SurvivalModel
from textrisk._training.survival.run import SurvivalRun
from textrisk._text.featuriser import TextFeaturiser
from textrisk_errors import TextriskError
from edgar_ingest.sec import ThrottledError
from textrisk._training.trained import TrainedModel
from textrisk._training.classifiers.run import TrainingRun
from edgar_ingest.sec import UnreachableError
from textrisk._scoring.functions.accounts import accounting_reasons
from textrisk._scoring.functions.accounts import altman_ratios
from textrisk._scoring.typed.functions import assess_borrowers
from textrisk._credit.provisions.functions import assess_loans
from textrisk._training.validation.functions.performance import auc
from textrisk._credit.value_at_risk.functions.total import bank_pd
from textrisk._scoring.typed.functions import borrower_reasons
from textrisk._scoring.panel.build import build_panel
from textrisk._quality.run import check_quality
from textrisk._credit.stress.functions import cointegration_tests
from textrisk._quality.functions import commonality
from textrisk._quality.commonality.figures import commonality_plot
from textrisk._quality.functions import commonality_values
from textrisk._scoring.history.functions import company_history
from textrisk._credit.stress.functions import compare_mappings
from textrisk._credit.migration.charts import corridor_chart
from textrisk._credit.value_at_risk.functions.credit import credit_contributions
from textrisk._text.facts.functions import credit_facts
from textrisk._credit.value_at_risk.functions.credit import credit_loss_distribution
from textrisk._scoring.functions.accounts import credit_ratios
from textrisk._credit.value_at_risk.functions.credit import credit_risk
from textrisk._credit.value_at_risk.functions.credit import credit_var
from textrisk._credit.value_at_risk.functions.market import daily_market_var
from textrisk._training.validation.functions.performance import delong_test
from textrisk._credit.market.functions import distance_to_default
from textrisk._credit.market.functions import distance_to_default_details
from textrisk._text.functions import distress_disclosures
from textrisk._credit.provisions.functions import ecl_movements
from textrisk._credit.capital.functions.parameters import effective_maturity
from textrisk._credit.provisions.functions import expected_credit_loss
from textrisk._credit.capital.functions.parameters import exposure_at_default
from textrisk._credit.stress.charts import fan_chart
from textrisk._scoring.functions.filings import filing_accounts
from textrisk._scoring.functions.filings import filing_disclosures
from textrisk._scoring.functions.filings import filing_facts
from textrisk._scoring.functions.filings import filing_financials
from textrisk._scoring.functions.filings import filing_item
from textrisk._scoring.functions.filings import filing_pd
from textrisk._scoring.functions.filings import filing_reasons
from textrisk._scoring.functions.filings import filing_score
from textrisk._scoring.functions.filings import filing_section
from textrisk._text.topics.functions import filing_topics
from textrisk._training.validation.functions.model_ranks import friedman_test
from textrisk._scoring.functions.ratings import grade
from textrisk._training.validation.functions.monitoring import grade_calibration
from textrisk._scoring.functions.ratings import grade_scale
from textrisk._training.validation.functions.groups import group_auc
from textrisk._training.validation.functions.groups import group_rejection
from textrisk._credit.provisions.functions import ifrs9_stage
from textrisk._quality.functions import indicator_change
from textrisk._credit.value_at_risk.functions.credit import industry_portfolio
from textrisk._credit.migration.functions import internal_rating
from textrisk._credit.capital.functions.requirements import irb_capital
from textrisk._credit.capital.functions.requirements import irb_risk_weight
from textrisk._credit.migration.functions import lifetime_pd
from textrisk._credit.provisions.functions import loan_totals
from textrisk._credit.value_at_risk.charts import loss_chart
from textrisk._credit.stress.functions import map_scenario
from textrisk._credit.value_at_risk.functions.market import market_backtest
from textrisk._credit.value_at_risk.functions.market import market_var
from textrisk._scoring.history.functions import mda_changes
from textrisk._training.validation.functions.model_ranks import mean_ranks
from textrisk._credit.migration.functions import migration_matrix
from textrisk._scoring.functions.custom_model import model_pd
from textrisk._scoring.functions.custom_model import model_version
from textrisk._credit.value_at_risk.functions.total import operational_var
from textrisk._scoring.functions.accounts import pd_accounting
from textrisk._credit.migration.functions import pd_corridors
from textrisk._scoring.functions.ratings import pd_curve
from textrisk._scoring.functions.ratings import pd_percentile
from textrisk._training.validation.functions.performance import pd_performance
from textrisk._text.functions import pd_text
from textrisk._credit.peers.functions import peer_comparison
from textrisk._training.validation.functions.monitoring import population_stability
from textrisk._credit.capital.functions.requirements import provision_shortfall
from textrisk._scoring.functions.ratings import rating
from textrisk._credit.migration.functions import rating_adequacy
from textrisk._scoring.functions.ratings import rating_scale
from edgar_ingest import read_filing
from textrisk._inputs.tables.reader import read_table
from textrisk._credit.capital.functions.parameters import realised_ccf
from textrisk._credit.capital.functions.parameters import realised_lgd
from textrisk._training.validation.functions.performance import roc_curve
from textrisk._pack.pack import run_portfolio
from textrisk._scoring.samples import sample_path
from textrisk._scoring.lookup import score_filing
from textrisk._scoring.batch.score_filings import score_filings
from textrisk._text.functions import sentence_tone
from textrisk._scoring.functions.accounts import small_firm_factors
from textrisk._text.functions import split_sentences
from textrisk._text.functions import text_features
from textrisk._text.functions import text_reasons
from textrisk._text.topics.functions import topic_words
from textrisk._credit.value_at_risk.functions.total import total_var
from textrisk._training.classifiers.run import train
from textrisk._training.early_warning.run import train_early_warning
from textrisk._training.survival.run import train_survival
from textrisk._text.neural.tuning import tune_tone
from textrisk._credit.stress.functions import unit_root_tests
from textrisk._credit.value_at_risk.functions.market import var_backtest
from textrisk._text.functions import word_counts
from textrisk._scoring.functions.accounts import z_score
from textrisk._scoring.functions.accounts import z_zone

__version__: str
__all__ = [
    "CacheError",
    "ClusterError",
    "Column",
    "Company",
    "DetmTopics",
    "Doc2VecEmbedder",
    "EarlyWarning",
    "EarlyWarningRun",
    "Edgar",
    "EdgarError",
    "EtmTopics",
    "Fact",
    "Filing",
    "FilingEntry",
    "FilingError",
    "FilingScore",
    "Grid",
    "IdentityError",
    "InputError",
    "LdaTopics",
    "LexiconError",
    "LimitError",
    "NotFoundError",
    "Pack",
    "QualityRun",
    "Roles",
    "SentenceEmbedder",
    "Store",
    "StoreError",
    "Survival",
    "SurvivalModel",
    "SurvivalRun",
    "TextFeaturiser",
    "TextriskError",
    "ThrottledError",
    "TrainedModel",
    "TrainingRun",
    "UnreachableError",
    "accounting_reasons",
    "altman_ratios",
    "assess_borrowers",
    "assess_loans",
    "auc",
    "bank_pd",
    "borrower_reasons",
    "build_panel",
    "check_quality",
    "cointegration_tests",
    "commonality",
    "commonality_plot",
    "commonality_values",
    "company_history",
    "compare_mappings",
    "corridor_chart",
    "credit_contributions",
    "credit_facts",
    "credit_loss_distribution",
    "credit_ratios",
    "credit_risk",
    "credit_var",
    "daily_market_var",
    "delong_test",
    "distance_to_default",
    "distance_to_default_details",
    "distress_disclosures",
    "ecl_movements",
    "effective_maturity",
    "expected_credit_loss",
    "exposure_at_default",
    "fan_chart",
    "filing_accounts",
    "filing_disclosures",
    "filing_facts",
    "filing_financials",
    "filing_item",
    "filing_pd",
    "filing_reasons",
    "filing_score",
    "filing_section",
    "filing_topics",
    "friedman_test",
    "grade",
    "grade_calibration",
    "grade_scale",
    "group_auc",
    "group_rejection",
    "ifrs9_stage",
    "indicator_change",
    "industry_portfolio",
    "internal_rating",
    "irb_capital",
    "irb_risk_weight",
    "lifetime_pd",
    "loan_totals",
    "loss_chart",
    "map_scenario",
    "market_backtest",
    "market_var",
    "mda_changes",
    "mean_ranks",
    "migration_matrix",
    "model_pd",
    "model_version",
    "operational_var",
    "pd_accounting",
    "pd_corridors",
    "pd_curve",
    "pd_percentile",
    "pd_performance",
    "pd_text",
    "peer_comparison",
    "population_stability",
    "provision_shortfall",
    "rating",
    "rating_adequacy",
    "rating_scale",
    "read_filing",
    "read_table",
    "realised_ccf",
    "realised_lgd",
    "roc_curve",
    "run_portfolio",
    "sample_path",
    "score_filing",
    "score_filings",
    "sentence_tone",
    "small_firm_factors",
    "split_sentences",
    "text_features",
    "text_reasons",
    "topic_words",
    "total_var",
    "train",
    "train_early_warning",
    "train_survival",
    "tune_tone",
    "unit_root_tests",
    "var_backtest",
    "word_counts",
    "z_score",
    "z_zone",
]
