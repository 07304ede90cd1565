"""Where every public name is defined, by subject. After a change here, run ``make generated``."""

FUNCTION_GROUPS: list[tuple[str, str]] = [
    ("Accounts", "textrisk._scoring.functions.accounts"),
    ("Accounts", "textrisk._scoring.typed.functions"),
    ("Companies", "textrisk._scoring.history.functions"),
    ("Filings", "textrisk._scoring.functions.filings"),
    ("Migration", "textrisk._credit.migration.functions"),
    ("Your model", "textrisk._scoring.functions.custom_model"),
    ("Provisions", "textrisk._credit.provisions.functions"),
    ("Ratings", "textrisk._scoring.functions.ratings"),
    ("Ratings", "textrisk._credit.market.functions"),
    ("Ratings", "textrisk._credit.peers.functions"),
    ("Capital", "textrisk._credit.capital.functions.requirements"),
    ("Capital", "textrisk._credit.capital.functions.parameters"),
    ("Credit value at risk", "textrisk._credit.value_at_risk.functions.credit"),
    ("Market value at risk", "textrisk._credit.value_at_risk.functions.market"),
    ("The bank's own risk", "textrisk._credit.value_at_risk.functions.total"),
    ("Stress scenarios", "textrisk._credit.stress.functions"),
    ("Data quality", "textrisk._quality.functions"),
    ("Text", "textrisk._text.functions"),
    ("Text", "textrisk._text.facts.functions"),
    ("Topics", "textrisk._text.topics.functions"),
    ("Validation", "textrisk._training.validation.functions.performance"),
    ("Validation", "textrisk._training.validation.functions.monitoring"),
    ("Validation", "textrisk._training.validation.functions.model_ranks"),
    ("Validation", "textrisk._training.validation.functions.groups"),
]
"""The title and the module of each group of registered functions, in the order in which every surface lists them."""

PYTHON_NAMES: dict[str, dict[str, str]] = {
    "Filings": {
        "score_filing": "textrisk._scoring.lookup",
        "score_filings": "textrisk._scoring.batch.score_filings",
        "read_filing": "edgar_ingest",
        "sample_path": "textrisk._scoring.samples",
        "FilingScore": "textrisk._scoring.score",
        "Filing": "edgar_ingest",
    },
    "Companies": {
        "build_panel": "textrisk._scoring.panel.build",
    },
    "The store": {
        "Store": "textrisk._store",
    },
    "The SEC client": {
        "Edgar": "edgar_ingest.sec",
        "Company": "edgar_ingest.sec",
        "FilingEntry": "edgar_ingest.sec",
        "Fact": "edgar_ingest.sec",
    },
    "The committee pack": {
        "run_portfolio": "textrisk._pack.pack",
        "Pack": "textrisk._pack.pack",
    },
    "Migration": {
        "corridor_chart": "textrisk._credit.migration.charts",
    },
    "Credit value at risk": {
        "loss_chart": "textrisk._credit.value_at_risk.charts",
    },
    "Stress scenarios": {
        "fan_chart": "textrisk._credit.stress.charts",
    },
    "Data quality": {
        "check_quality": "textrisk._quality.run",
        "QualityRun": "textrisk._quality.run",
        "commonality_plot": "textrisk._quality.commonality.figures",
    },
    "Text": {
        "TextFeaturiser": "textrisk._text.featuriser",
        "SentenceEmbedder": "textrisk._text.neural.embedder",
        "tune_tone": "textrisk._text.neural.tuning",
    },
    "Topics": {
        "LdaTopics": "textrisk._text.topics.transformers",
        "EtmTopics": "textrisk._text.topics.transformers",
        "DetmTopics": "textrisk._text.topics.transformers",
        "Doc2VecEmbedder": "textrisk._text.topics.transformers",
    },
    "Your model": {
        "train": "textrisk._training.classifiers.run",
        "Roles": "textrisk._training.options",
        "Grid": "textrisk._training.options",
        "TrainingRun": "textrisk._training.classifiers.run",
        "TrainedModel": "textrisk._training.trained",
        "train_survival": "textrisk._training.survival.run",
        "Survival": "textrisk._training.options",
        "SurvivalRun": "textrisk._training.survival.run",
        "SurvivalModel": "textrisk._training.survival.model",
        "train_early_warning": "textrisk._training.early_warning.run",
        "EarlyWarning": "textrisk._training.options",
        "EarlyWarningRun": "textrisk._training.early_warning.run",
    },
    "Tables": {
        "read_table": "textrisk._inputs.tables.reader",
        "Column": "textrisk._inputs.tables.columns",
    },
    "Errors": {
        "TextriskError": "textrisk_errors",
        "InputError": "textrisk._errors",
        "FilingError": "edgar_ingest",
        "LimitError": "edgar_ingest",
        "LexiconError": "textrisk_lexicons",
        "StoreError": "textrisk._errors",
        "ClusterError": "textrisk._errors",
        "EdgarError": "edgar_ingest.sec",
        "IdentityError": "edgar_ingest.sec",
        "NotFoundError": "edgar_ingest.sec",
        "UnreachableError": "edgar_ingest.sec",
        "ThrottledError": "edgar_ingest.sec",
        "CacheError": "edgar_ingest.sec",
    },
}
"""The public names that exist in Python alone, each with its module, under the title of their subject."""
