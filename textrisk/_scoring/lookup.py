"""Find the one filing that an argument names, and score it no more often than needed."""

import datetime
import os
from collections.abc import Iterable
from contextlib import closing, suppress
from dataclasses import replace
from functools import cache, cached_property, lru_cache
from pathlib import Path
from typing import TYPE_CHECKING

from edgar_ingest import Filing, FilingInput, read_filing
from edgar_ingest.filing import read_pasted
from textrisk._columns.scores import Row
from textrisk._errors import InputError
from textrisk._inputs.model_choice import Floors
from textrisk._scoring.batch.inputs import AnnualReport, names_company, read_one_year
from textrisk._scoring.batch.scoring import INPUT_COLUMNS, Scorer, year_name
from textrisk._scoring.custom_model import CustomModel, ModelFile, custom_model, make_score, score_in_market
from textrisk._scoring.details import ScoreDetails
from textrisk._scoring.filing_keys import CompanyKey, PastedText, Reference, StoredId
from textrisk._scoring.quarters import with_annual_report
from textrisk._scoring.row import score_row
from textrisk._scoring.score import FilingScore, details_of, public_score
from textrisk._scoring.share_prices import MarketData, market_data
from textrisk._scoring.warnings import age_today
from textrisk._workers.runners import Runner
from textrisk_models.market.history import Caution

if TYPE_CHECKING:
    from textrisk._scoring.repository import ScoreRepository

_MIN_WORDS = 12
_TOO_FEW_WORDS = (
    "These few words are too little to score. For a company, give its ticker or CIK, such as AAPL or 320193, and not "
    "its name. Otherwise give its annual report or its MD&A."
)


def score_filing(
    filing: FilingInput | int | Filing,
    exhibits: Iterable[FilingInput] = (),
    market_value: float | None = None,
    *,
    year: int | None = None,
    model: ModelFile = None,
    annual_report: FilingInput | Filing | None = None,
    prices: object = None,
    as_of: datetime.date | str | None = None,
    floors: Floors = None,
) -> FilingScore:
    """Score one filing, and give its probability of default with the reasons.

    A ticker or a CIK is fetched from EDGAR, which needs TEXTRISK_IDENTITY. This function does not use the store.

    Args:
        filing: A path, the file's bytes, a result of `read_filing`, or a company's ticker or CIK. A path that exists
            is never taken for a ticker.
        exhibits: The filing's exhibits, where they were saved as separate files.
        market_value: The market value of the equity, in the currency of the accounts. Without it, the last of the
            `prices` times the report's shares stands in, or else the public float.
        year: The fiscal year, with a ticker or a CIK. By default, the company's latest.
        model: 1 or its version for the first shipped model, or the file of a refitted model or of one from `train`.
            By default it is TEXTRISK_MODEL, or else the latest shipped model.
        annual_report: For a 10-Q, the last annual report, as a path, bytes or a `Filing`. The flows are then for the
            trailing twelve months, and otherwise they are the year to date, scaled up.
        prices: A year or more of the share's prices: a Series indexed by date, a frame, or the path of an export.
            They give the distance to default. Prices that cannot be used are left out, with a warning.
        as_of: The day for which the PD is wanted. Facts are aged to it, later prices are left out, and a report
            that is old by then gets a warning. By default, facts are aged to the day of filing.
        floors: Your own policy floors by name, such as `{"going_concern": 0.25}`. Zero turns one off. By default
            they are those of TEXTRISK_FLOORS.

    Returns:
        A `FilingScore`. Its `pd` is the one-year probability of default as a fraction, so 0.02 means 2%. The PD is NaN
        where the filing has too few figures and too little MD&A, or is an 8-K, and `warnings` then says so.

    Raises:
        FilingError: If the file is not a whole filing. The message gives the reason.
        EdgarError: If a company's report cannot be fetched.
        InputError: If an argument is wrong.

    Notes:
        The shipped model is one sum in log-odds, which `reasons` sets out:

            logit(PD) = typical firm + accounts + debt service + market + wording + facts

        `logit(p)` is `ln(p / (1 - p))`. A part that is missing is never good news. A very high sum is damped, and the
        PD is then raised to the highest policy floor that applies. A company that is itself in bankruptcy or
        receivership is in default, with a PD of 1.

    Examples:
        >>> import textrisk
        >>> score = textrisk.score_filing(textrisk.sample_path("quillmere"))
        >>> round(score.pd, 3), score.rating, score.grade
        (0.08, 'B', 'B-')
        >>> textrisk.score_filing(textrisk.sample_path("quillmere"), market_value=20e6).rating
        'CCC'
    """
    market = market_data(market_value, prices, as_of)
    chosen_model = custom_model(model, floors)
    document, name = _read(filing, exhibits, year)
    if annual_report is not None:
        annual = annual_report if isinstance(annual_report, Filing) else read_filing(annual_report)
        document = with_annual_report(document, annual)
    score = make_score(chosen_model, document, name)
    if not market.is_empty:
        score = score_in_market(score, market.market_of(score))
    if names_company(filing) and year is None and not market.as_of:
        age = age_today(document.identity.form, document.identity.period_end, score.warnings)
        score = replace(score, warnings=(*age, *score.warnings))
    return public_score(score)


def _read(filing: FilingInput | int | Filing, exhibits: Iterable[FilingInput], year: int | None) -> tuple[Filing, str]:
    """The filing, and the name to show for it."""
    is_company = names_company(filing)
    if exhibits and (is_company or isinstance(filing, Filing)):
        raise InputError("exhibits: got some with a filing that is not a file; expected them only beside their report")
    if is_company:
        report = _annual_report(str(filing), year)
        return _fetch(report), report.name
    _check_no_year(year)
    if isinstance(filing, Filing):
        return filing, ""
    document = read_filing(filing, exhibits)  # type: ignore[arg-type]
    name = Path(filing).name if isinstance(filing, str | os.PathLike) else ""
    return document, name


def _fetch(report: AnnualReport) -> Filing:
    from textrisk._scoring.batch.downloads import Downloads

    with closing(Downloads()) as downloads:
        entry, _ = downloads.entry(report)
        return downloads.source(report.name, entry).read()


class LookupResult:
    """A filing's row, and its whole score when that is asked for.

    For a row from the store, the score is worked out again from the two sections and the figures that the store keeps.
    """

    def __init__(self, origin: FilingScore | ScoreDetails | Row) -> None:
        self._origin = details_of(origin) if isinstance(origin, FilingScore) else origin
        self.row = score_row(self._origin) if isinstance(self._origin, ScoreDetails) else self._origin
        self.cautions: tuple[Caution, ...] = ()
        """What to know about the market that `in_market` was given."""

    @cached_property
    def details(self) -> ScoreDetails:
        if isinstance(self._origin, ScoreDetails):
            return self._origin
        return _score_from_store(str(self.row["sha256"]), str(self.row["file"]))

    @property
    def score(self) -> FilingScore:
        return public_score(self.details)

    def in_market(self, market: MarketData) -> "LookupResult":
        """The result with the user's market value, prices or date."""
        if market.is_empty:
            return self
        result = LookupResult(score_in_market(self.details, market.market_of(self.details)))
        result.row |= {column: self.row[column] for column in INPUT_COLUMNS}
        result.cautions = result.details.market.cautions
        return result


def look_up(filing: FilingInput | int | Filing | FilingScore | Reference, year: int | None = None) -> LookupResult:
    """Score whatever a function's `filing` argument names. Companies go through the store, and files are cached."""
    if isinstance(filing, CompanyKey) or names_company(filing):
        key = filing.key if isinstance(filing, CompanyKey) else str(filing)
        report = _annual_report(key, year)
        with closing(Scorer(Runner(), usual_database())) as scorer:
            return look_up_report(scorer, report)
    _check_no_year(year)
    if isinstance(filing, FilingScore):
        return LookupResult(filing)
    if isinstance(filing, StoredId):
        return LookupResult(_score_from_store(filing.sha256))
    if isinstance(filing, PastedText):
        return _look_up_text(filing.text, custom_model())
    if isinstance(filing, str | os.PathLike) and "\0" not in str(filing):
        with suppress(OSError):  # Reading the file then fails too, and says why.
            status = Path(filing).stat()
            file_state = (status.st_ino, status.st_size, status.st_mtime_ns)
            return _look_up_file(os.fspath(filing), file_state, custom_model())
    return LookupResult(score_filing(filing))


def look_up_report(scorer: Scorer, report: AnnualReport) -> LookupResult:
    """Score a company's report, or raise the reason why it cannot be had. `scorer` must work on the usual store."""
    result = scorer.score(report)
    if not result.failure:
        return LookupResult(result.row)
    # A newer model outdates the stored score, but what was read is still good when the SEC cannot be reached.
    stored_input = usual_database().find(year_name(report.key, report.year)) if report.year else None
    if not stored_input:
        raise result.failure.error()
    score = _score_from_store(stored_input.sha256, report.name)
    return LookupResult(score_row(score) | stored_input.details)


def usual_database() -> "ScoreRepository":
    """The store that formulas use. It stays open, for as long as the settings stay the same."""
    return _database(os.environ.get("TEXTRISK_STORE"), os.environ.get("TEXTRISK_HOME"))


@cache
def _database(*settings: str | None) -> "ScoreRepository":
    from textrisk._scoring.repository import ScoreRepository

    return ScoreRepository()


def _annual_report(key: str, year: int | None) -> AnnualReport:
    return AnnualReport(key.strip(), read_one_year(year))


def _score_from_store(sha256: str, name: str = "") -> ScoreDetails:
    record = usual_database().record(sha256)
    if not record:
        raise InputError(f"filing: got the id {sha256:.64}; expected one that the store holds. Load the filing again.")
    return record.rescored(name, custom_model())


@lru_cache(maxsize=8)
def _look_up_file(path: str, file_state: object, model: CustomModel | None) -> LookupResult:
    """`file_state` and `model` are part of the cache's key, so that a change to either scores the file again."""
    return LookupResult(score_filing(path))


@lru_cache(maxsize=2)
def _look_up_text(text: str, model: CustomModel | None) -> LookupResult:
    score = make_score(model, read_pasted(text))
    is_few_words = len(text.split(maxsplit=_MIN_WORDS)) < _MIN_WORDS
    if is_few_words and not (score.filing.identity.form or score.text.fact_kinds):
        return LookupResult(replace(score, warnings=(_TOO_FEW_WORDS,)))
    return LookupResult(score)


def _check_no_year(year: int | None) -> None:
    if year is not None:
        raise InputError(f"year: got {year!r:.40} with a filing; expected it only with a ticker or a CIK")
