"""Score the filings that a book names, and keep what the pack will say of each."""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import ExitStack
from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal, NamedTuple

import pandas as pd

from edgar_ingest import FilingError, Source
from edgar_ingest.sec import is_company_key
from textrisk._columns.scores import Row
from textrisk._pack.files import Files
from textrisk._scoring.batch.inputs import AnnualReport, Input
from textrisk._scoring.batch.scoring import ScoreOptions, Scorer, ScoreResult
from textrisk._scoring.custom_model import CustomModel
from textrisk._scoring.details import ScoreDetails
from textrisk._workers.runners import choose_runner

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
    """A distress disclosure in its context."""

    kind: str
    sentence: str
    paragraph: str
    """The sentence's paragraph in the MD&A or the risk factors. Without a short enough one, the sentence again."""


class TextEvidence(NamedTuple):
    """What the pack shows of a filing's text."""

    pd_without_text: float = math.nan
    passages: tuple[Passage, ...] = ()
    riskier: str = ""
    """The quoted sentence whose signal raises the PD most. It is empty if no signal raises the PD."""
    safer: str = ""
    """The same for the signal that lowers the PD most."""


class ScoredFiling(NamedTuple):
    """One filing's score, or its failure."""

    row: Row
    """Its row, as in a file of scores."""
    evidence: TextEvidence
    is_sec_at_fault: bool

    @property
    def pd(self) -> float:
        return self.row["pd"] if isinstance(self.row["pd"], float) else math.nan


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
    quotes = sorted((quote.grades, quote.sentence) for reason in score.text_reasons for quote in reason.quotes)
    riskier = [sentence for grades, sentence in quotes if grades > 0]
    safer = [sentence for grades, sentence in quotes if grades < 0]
    return TextEvidence(
        pd_without_text=score.pd_without_text,
        passages=tuple(_passages(score)),
        riskier=riskier[-1] if riskier else "",
        safer=safer[0] if safer else "",
    )


def _passages(score: ScoreDetails) -> Iterator[Passage]:
    if not score.text.disclosures:
        return  # The risk factors are found only when they are asked for, which takes time.
    lines = [*score.filing.mda.text.splitlines(), *score.filing.risk_factors.text.splitlines()]
    paragraphs = [line for line in lines if len(line) <= _MAX_PASSAGE_LENGTH]
    for kind, sentence in score.text.disclosures:
        paragraph = next((paragraph for paragraph in paragraphs if sentence in paragraph), sentence)
        yield Passage(kind, sentence, paragraph)


def score_loan_filings(
    loans: pd.DataFrame,
    files: Files,
    database: "ScoreRepository | None",
    jobs: int | None,
    model: CustomModel | None,
    progress: Progress,
) -> LoanFilings:
    """Score each filing once, however many loans name it. A filing that fails has its reason in its row."""
    loan_references = _references(loans)
    references = list(dict.fromkeys(loan_references.dropna()))
    if not references:
        return LoanFilings(loan_references, {})

    with ExitStack() as stack:
        inputs = [_scoring_input(reference, files, stack) for reference in references]
        runner = choose_runner(len(inputs), jobs)
        scorer = Scorer(runner, database, ScoreOptions(model=model, reader=text_evidence))
        stack.callback(scorer.close)
        results = progress(scorer.with_trailing_flows(scorer.score_all(inputs)), len(inputs), "Scoring")
        scores = [_scored_filing(result) for result in results]
    return LoanFilings(loan_references, dict(zip(references, scores, strict=True)))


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


def _scored_filing(result: ScoreResult) -> ScoredFiling:
    is_sec_at_fault = result.failure is not None and result.failure.code == "sec_error"
    return ScoredFiling(result.row, result.reading or TextEvidence(), is_sec_at_fault)
