"""The store's tables as they are today. A change here needs a migration, and a new `FORMAT`."""

from sqlalchemy import (
    JSON,
    BigInteger,
    Column,
    Date,
    DateTime,
    Double,
    ForeignKey,
    Integer,
    LargeBinary,
    MetaData,
    String,
    Table,
    Text,
)

FORMAT = "3"

metadata = MetaData()


def _filing_key() -> Column[str]:
    return Column("sha256", String(64), ForeignKey("filings.sha256"), primary_key=True)


filings = Table(
    "filings",
    metadata,
    Column("sha256", String(64), primary_key=True),
    Column("build", Text, nullable=False),
    Column("cik", BigInteger, index=True),
    Column("company", Text),
    Column("form", Text),
    Column("fiscal_year", BigInteger),
    Column("period_end", Date),
    Column("sic", Integer),
    Column("financials", JSON, nullable=False),
)
sections = Table(
    "sections",
    metadata,
    _filing_key(),
    Column("name", Text, primary_key=True),
    Column("status", Text, nullable=False),
    Column("source", Text, nullable=False),
    Column("warnings", JSON, nullable=False),
    Column("text", LargeBinary, nullable=False),
)
features = Table(
    "features",
    metadata,
    _filing_key(),
    Column("lexicon_version", Text, nullable=False),
    Column("features", JSON, nullable=False),
    Column("disclosures", JSON, nullable=False),
    Column("facts", JSON),
)
# A new build adds a score and keeps the old ones, so that any past figure can be traced.
scores = Table(
    "scores",
    metadata,
    _filing_key(),
    Column("build", Text, primary_key=True),
    Column("model_version", Text, nullable=False),
    Column("lexicon_version", Text, nullable=False),
    Column("scored_at", DateTime(timezone=True), nullable=False),
    Column("pd", Double),
    Column("rating", Text),
    Column("result", JSON, nullable=False),
)
# The names under which a filing was asked for, so that it is found again without being fetched or decompressed.
inputs = Table(
    "inputs",
    metadata,
    Column("name", Text, primary_key=True),
    Column("sha256", String(64), ForeignKey("filings.sha256"), nullable=False),
    Column("details", JSON, nullable=False),
)


def _run_key() -> Column[int]:
    return Column("run", Integer, ForeignKey("quality_runs.id"), primary_key=True)


# One run of some tables' controls in one period. A period that is run again keeps its earlier runs.
quality_runs = Table(
    "quality_runs",
    metadata,
    Column("id", Integer, primary_key=True),
    *(Column(name, Text, nullable=False) for name in ("name", "rules_sha256", "version")),
    Column("period", Date, nullable=False),
    Column("ran_at", DateTime(timezone=True), nullable=False),
    Column("inputs", JSON, nullable=False),
)
quality_results = Table(
    "quality_results",
    metadata,
    _run_key(),
    Column("control", Text, primary_key=True),
    Column("status", Text, nullable=False),
    *(Column(name, BigInteger, nullable=False) for name in ("checked", "failed")),
    Column("details", JSON, nullable=False),
    Column("commonality", JSON),
)
# Parquet. Part 0 holds the first failing rows whole, and the later parts every case.
quality_cases = Table(
    "quality_cases",
    metadata,
    _run_key(),
    Column("control", Text, primary_key=True),
    Column("part", Integer, primary_key=True),
    Column("content", LargeBinary, nullable=False),
)
# Parquet: what a stability control compares the next period with.
quality_figures = Table(
    "quality_figures",
    metadata,
    *(Column(name, Text, primary_key=True) for name in ("name", "control")),
    Column("period", Date, primary_key=True),
    Column("content", LargeBinary, nullable=False),
)
quality_incidents = Table(
    "quality_incidents",
    metadata,
    Column("id", Integer, primary_key=True),
    *(Column(name, Text, nullable=False) for name in ("name", "control", "description", "owner", "priority", "state")),
    *(Column(name, Date, nullable=False) for name in ("first_period", "last_period")),
    Column("history", JSON, nullable=False),
)
# The base case of each run of a loan book, with its loans as Parquet and the hash of their results.
portfolio_runs = Table(
    "portfolio_runs",
    metadata,
    Column("id", Integer, primary_key=True),
    *(Column(name, Text, nullable=False) for name in ("name", "sha256")),
    Column("as_of", Date, nullable=False),
    Column("ran_at", DateTime(timezone=True), nullable=False),
    *(Column(name, JSON, nullable=False) for name in ("totals", "record")),
    Column("loans", LargeBinary, nullable=False),
)
