"""Score the filings that a book names, and keep what the pack will say of each."""

import datetime
import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import ExitStack
from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal, NamedTuple

import pandas as pd

from edgar_ingest import FilingError, Source
from edgar_ingest.sec import is_company_key
from textrisk._columns.scores import Row
from textrisk._pack.files import Files
from textrisk._pack.market import MARKET_VALUE, BookEntries, MarketUse, with_market
from textrisk._pack.prices import BookPrices
from textrisk._scoring.batch.inputs import AnnualReport, Input
from textrisk._scoring.batch.scoring import INPUT_COLUMNS, ScoreOptions, Scorer, ScoreResult
from textrisk._scoring.custom_model import CustomModel
from textrisk._scoring.details import ScoreDetails
from textrisk._scoring.row import score_row
from textrisk._workers.runners import choose_runner
from textrisk_lexicons import DISCLOSURE_KINDS

if TYPE_CHECKING:
    from textrisk._scoring.repository import ScoreRepository

Progress = Callable[[Iterable[ScoreResult], int, str], Iterable[ScoreResult]]
"""Passes results through, given their count and a label, and may show how many have come."""
_MAX_PASSAGE_LENGTH = 900


class FilingReference(NamedTuple):
    """How a loan names its borrower's filing."""

    kind: Literal["file", "company"]
    name: str
    """The file's name, or the company's CIK or ticker."""
    year: int | None = None
    """The fiscal year of a company's report. None means the latest."""


class Passage(NamedTuple):
    """A distress disclosure, or another adverse fact, in its context."""

    kind: str
    sentence: str
    paragraph: str
    """The sentence's paragraph in the MD&A or the risk factors. Without a short enough one, the sentence again."""


class TextEvidence(NamedTuple):
    """What the pack shows of a filing's text."""

    pd_without_text: float = math.nan
    passages: tuple[Passage, ...] = ()
    riskier: str = ""
    """The sentence of the fact, or else of the wording, that raises the PD most. It is empty if there is none."""
    safer: str = ""
    """The same for the sentence that lowers the PD most."""
    insolvency: str = ""
    """The paragraph or the sentence which says that the company is in bankruptcy or receivership."""


class ScoredFiling(NamedTuple):
    """One filing's score, or its failure."""

    row: Row
    """Its row, as in a file of scores."""
    evidence: TextEvidence
    is_sec_at_fault: bool
    market: MarketUse = MarketUse()

    @property
    def in_default(self) -> bool:
        """A model from `train` gives its own PD even then, but the pack does not treat a bankrupt as performing."""
        return self.row["in_default"] is True

    @property
    def pd(self) -> float:
        if self.in_default:
            return 1.0
        return self.row["pd"] if isinstance(self.row["pd"], float) else math.nan


class MarketInputs(NamedTuple):
    """What the filings' PDs are brought up to date with, beside the book's own market values."""

    as_of: datetime.date
    prices: BookPrices | None


@dataclass(frozen=True)
class LoanFilings:
    """The scored filing of each loan. Several loans may share a filing, and a loan may have none."""

    references: pd.Series
    """By loan, its filing's key in `scores`, or None."""
    scores: Mapping[FilingReference, ScoredFiling]

    def by_loan(self, value_of: Callable[[ScoredFiling], object], dtype: type = object) -> pd.Series:
        """Take a value from each loan's filing. It is missing where the loan has no filing."""
        values = {reference: value_of(filing) for reference, filing in self.scores.items()}
        return pd.Series([values.get(reference) for reference in self.references], self.references.index, dtype=dtype)


def no_progress(results: Iterable[ScoreResult], count: int, label: str) -> Iterable[ScoreResult]:
    return results


def text_evidence(score: ScoreDetails) -> TextEvidence:
    """Pick what the pack shows of a filing. This runs in a worker, so that only the result has to leave it."""
    wording = sorted((quote.grades, quote.sentence) for reason in score.text_reasons for quote in reason.quotes)
    facts = sorted((reason.log_odds, reason.quote) for reason in score.reasons if reason.source == "facts")
    riskier = [sentence for effect, sentence in (*wording, *facts) if effect > 0]
    safer = [sentence for effect, sentence in (*facts, *wording) if effect < 0]
    passages = tuple(_passages(score))
    paragraphs = {passage.sentence: passage.paragraph for passage in passages}
    insolvency = score.text.insolvency if score.in_default else None
    # The charge for a missing MD&A is no effect of any text.
    has_text = bool(score.custom or score.text.disclosures or "text" in score.assessment.basis)
    return TextEvidence(
        pd_without_text=score.pd_without_text if has_text else score.pd,
        passages=passages,
        riskier=riskier[-1] if riskier else "",
        safer=safer[0] if safer else "",
        insolvency=paragraphs.get(insolvency, insolvency) if insolvency else "",
    )


def _passages(score: ScoreDetails) -> Iterator[Passage]:
    """Give the distress disclosures, and then the adverse facts of the other kinds."""
    if not (score.text.disclosures or score.text.fact_kinds):
        return  # The risk factors are found only when they are asked for, which takes time.
    adverse_facts = [fact for fact in score.facts if fact.gravity in ("grave", "adverse")]
    other_facts = [(fact.kind, fact.sentence) for fact in adverse_facts if fact.kind not in DISCLOSURE_KINDS]
    lines = [*score.filing.mda.text.splitlines(), *score.filing.risk_factors.text.splitlines()]
    paragraphs = [line for line in lines if len(line) <= _MAX_PASSAGE_LENGTH]
    for kind, sentence in (*score.text.disclosures, *other_facts):
        paragraph = next((paragraph for paragraph in paragraphs if sentence in paragraph), sentence)
        yield Passage(kind, sentence, paragraph)


def score_loan_filings(
    loans: pd.DataFrame,
    files: Files,
    database: "ScoreRepository | None",
    jobs: int | None,
    model: CustomModel | None,
    progress: Progress,
    market: MarketInputs,
) -> LoanFilings:
    """Score each filing once, as of the reporting date. A filing that fails has its reason in its row."""
    loan_references = _references(loans)
    references = list(dict.fromkeys(loan_references.dropna()))
    if not references:
        return LoanFilings(loan_references, {})

    has_market = market.prices is not None or MARKET_VALUE in loans
    options = ScoreOptions(model=model, reader=text_evidence, record=has_market, as_of=market.as_of)
    with ExitStack() as stack:
        inputs = [_scoring_input(reference, files, stack) for reference in references]
        runner = choose_runner(len(inputs), jobs)
        scorer = Scorer(runner, database, options)
        stack.callback(scorer.close)
        scored = progress(scorer.with_trailing_flows(scorer.score_all(inputs)), len(inputs), "Scoring")
        results = dict(zip(references, list(scored), strict=True))
    entries = _book_entries(loans, loan_references, results)
    scores = {
        reference: _scored_filing(result, entries[result.row["sha256"]], market, model)
        for reference, result in results.items()
    }
    return LoanFilings(loan_references, scores)


def _references(loans: pd.DataFrame) -> pd.Series:
    """Give the `FilingReference` of each loan, or None."""
    columns = loans.reindex(columns=["filing", "cik", "ticker", "year"]).astype(object)
    rows = columns.where(columns.notna(), "").itertuples(index=False)
    return pd.Series([_reference(*row) for row in rows], loans.index, dtype=object)


def _reference(file: str, cik: str, ticker: str, year: int | None) -> FilingReference | None:
    """A file takes precedence over a CIK, and a CIK over a ticker."""
    if file:
        return FilingReference("file", file)
    if cik or ticker:
        return FilingReference("company", cik or ticker, int(year) if year else None)
    return None


def _scoring_input(reference: FilingReference, files: Files, stack: ExitStack) -> Input:
    if reference.kind == "file":
        return files.filing(reference.name, stack)
    if is_company_key(reference.name):
        return AnnualReport(reference.name.strip(), reference.year)
    return Source(reference.name, error=FilingError("This is no ticker or CIK. A file's name goes under filing."))


def _book_entries(
    loans: pd.DataFrame, references: pd.Series, results: Mapping[FilingReference, ScoreResult]
) -> dict[object, BookEntries]:
    """Gather the market values, tickers and CIKs by each filing's hash, since loans may name it in different ways."""
    values: defaultdict[object, list[float]] = defaultdict(list)
    keys: defaultdict[object, list[str]] = defaultdict(list)
    columns = loans.reindex(columns=[MARKET_VALUE, "ticker", "cik"]).astype(object)
    for reference, (value, *names) in zip(references, columns.itertuples(index=False), strict=True):
        if reference in results:
            sha256 = results[reference].row["sha256"]
            values[sha256] += [float(value)] if pd.notna(value) else []
            keys[sha256] += [name for name in names if pd.notna(name) and name]
    return {sha256: BookEntries(values[sha256], keys[sha256]) for sha256 in values}


def _scored_filing(
    result: ScoreResult, entries: BookEntries, market: MarketInputs, model: CustomModel | None
) -> ScoredFiling:
    if result.record and (entries.values or market.prices):
        own_score = result.record.rescored(str(result.row["file"]), model)
        score, market_use = with_market(own_score, entries, market.prices, market.as_of)
        row = score_row(score) | {column: result.row[column] for column in INPUT_COLUMNS}
        return ScoredFiling(row, text_evidence(score), is_sec_at_fault=False, market=market_use)
    is_sec_at_fault = result.failure is not None and result.failure.code == "sec_error"
    return ScoredFiling(result.row, result.reading or TextEvidence(), is_sec_at_fault)
