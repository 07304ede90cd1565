"""How well identity and financials are read, on the filings tuned on and on those held back."""

import sys
import time
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass

from edgar_ingest.filing import read_submission
from edgar_ingest.financials import ITEMS, read_financials
from edgar_ingest.financials.exhibit_27 import read_exhibit_27
from edgar_ingest.financials.face import find_face
from edgar_ingest.financials.figures import BALANCES, FLOWS, PeriodAccounts, Reading, agree
from edgar_ingest.financials.from_statements import read_from_statements
from edgar_ingest.financials.from_xbrl import own_facts, read_from_xbrl
from edgar_ingest.financials.identities import derive
from edgar_ingest.financials.source_priority import is_interim
from edgar_ingest.identity import Identity, read_identity
from edgar_ingest.submission import Submission
from edgar_ingest.xbrl import tagged_report
from recipes.datasets import LabelledFiling, labelled_filings

TOLERANCE = 0.005
_DATE_DRIFT = 14  # Days.
_UNIT_ERRORS = (1e-6, 1e-3, 1e3, 1e6)
_Z_DOUBLE_PRIME = {
    "total_assets",
    "current_assets",
    "current_liabilities",
    "retained_earnings",
    "ebit",
    "book_equity",
    "total_liabilities",
}
_Z = _Z_DOUBLE_PRIME - {"book_equity"} | {"sales", "market_value"}


@dataclass(frozen=True)
class Result:
    """What was read from one labelled filing."""

    filing: LabelledFiling
    identity: Identity
    values: Mapping[str, float]
    warnings: Sequence[str]
    tag_format: str | None
    """``XBRL``, ``EX-27`` or None."""
    tagged: Mapping[str, float]
    """From the tags alone."""
    printed: Mapping[str, float]
    """From the printed statements alone."""
    seconds: float
    """Processor time for identity and financials, the text being already laid out."""
    megabytes: float
    periods: Sequence[PeriodAccounts]

    @property
    def label(self) -> float | None:
        return float(text) if (text := self.filing.labels["total_assets"]) else None

    @property
    def matches_label(self) -> bool:
        return _same(self.values.get("total_assets"), self.label)

    @property
    def corrects_label(self) -> bool:
        """The label is out by a power of a thousand, the printed balance sheet agrees with us, and the user is told."""
        assets = self.values.get("total_assets")
        return (
            any(_same(assets, (self.label or 0) * factor) for factor in _UNIT_ERRORS)
            and _same(assets, self.printed.get("total_assets"))
            and any("unit" in warning for warning in self.warnings)
        )


def read(filing: LabelledFiling) -> Result:
    submission = read_submission(filing.path)
    megabytes = sum(len(document.data) for document in submission.report_documents if document.lines) / 1e6
    start = time.process_time()
    identity = read_identity(submission)
    financials = read_financials(submission, identity)
    seconds = time.process_time() - start
    tag_format, tagged = _tags_alone(submission, identity)
    face = find_face(submission, identity)
    printed = read_from_statements(face, None, is_interim=is_interim(identity)) if face else Reading()
    derive(tagged)
    derive(printed)
    tagged_values, printed_values = ({k: v.value for k, v in r.figures.items()} for r in (tagged, printed))
    return Result(
        filing,
        identity,
        financials.values(),
        financials.warnings,
        tag_format,
        tagged_values,
        printed_values,
        seconds,
        megabytes,
        financials.periods,
    )


def _tags_alone(submission: Submission, identity: Identity) -> tuple[str | None, Reading]:
    report = tagged_report(submission)
    facts = own_facts(report, identity.period_end, is_quarter=False) if report else None
    if facts and (reading := read_from_xbrl(facts)).figures:
        return "XBRL", reading
    reading = read_exhibit_27(submission, identity)
    return "EX-27" if reading.figures else None, reading


def measure() -> list[tuple[str, str, str]]:
    """Rows of measure, target and result."""
    return _rows([read(filing) for filing in labelled_filings()])


def _rows(results: list[Result]) -> list[tuple[str, str, str]]:
    parts = {
        name: part
        for name, held_back in (("tuning", False), ("held back", True))
        if (part := [result for result in results if result.filing.held_back == held_back])
    }
    large = [result for result in results if result.megabytes >= 1]
    pace = 2000 * sum(result.seconds for result in large) / sum(result.megabytes for result in large)
    shares = [
        (name, target, "; ".join(f"{part} {_share(map(outcome, members))}" for part, members in parts.items()))
        for name, target, outcome in _measures()
    ]
    timing = ("Time for identity and financials, filings of 1 MB or more", "8 ms", f"{pace:.1f} ms per 2 MB")
    return [*shares, *_consecutive_rows(results), timing]


def consecutive_years(results: list[Result]) -> Iterator[tuple[PeriodAccounts, PeriodAccounts | None]]:
    """Each year as its own report gives it, and as the same company's next report repeats it."""
    reports = {(r.identity.cik or r.identity.company, r.periods[0].end): r.periods for r in results if r.periods}
    for (company, end), periods in reports.items():
        for (other, later_end), later in reports.items():
            if company and company == other and abs((later_end - end).days - 365) <= _DATE_DRIFT:
                yield periods[0], next((p for p in later if abs((p.end - end).days) <= _DATE_DRIFT), None)


def _consecutive_rows(results: list[Result]) -> Iterator[tuple[str, str, str]]:
    """A restated or reclassified figure counts as different, although both reports were read rightly."""
    pairs = list(consecutive_years(results))
    yield "The next report shows the year again", "", _share(repeated is not None for _, repeated in pairs)
    groups = {item: (item,) for item in ("total_assets", "total_debt", "sales", "net_income", "operating_cash_flow")}
    for name, items in (groups | {"every item": (*BALANCES, *FLOWS)}).items():
        outcomes = (
            _same(own.figures[item].value, repeated.figures[item].value)
            for own, repeated in pairs
            for item in items
            if repeated and item in own.figures and item in repeated.figures
        )
        yield f"The next report's earlier column equals the year's own {name}", "", _share(outcomes)


def _measures() -> Iterable[tuple[str, str, Callable[[Result], bool | None]]]:
    """Each outcome is None for a filing to which the measure does not apply."""
    yield "Total assets equal to the label", "98%", lambda r: r.matches_label if r.label else None
    yield (
        "Total assets right, counting corrected units",
        "98%",
        lambda r: (r.matches_label or r.corrects_label) if r.label else None,
    )
    for field in ("cik", "form", "fiscal_year"):
        yield f"{field} equal to the label, where read", "", _identity_matches(field)
    for field in ("cik", "form", "fiscal_year", "company"):
        yield f"{field} read", "", _identity_has(field)
    yield ("Printed total assets equal to EX-27's", "", _printed_matches("total_assets", "EX-27"))
    for item in ITEMS[:-1]:
        yield f"Printed {item} equal to XBRL's", "", _printed_matches(item, "XBRL")
    for name, items in {
        **{item: {item} for item in ITEMS},
        "inputs of Z": _Z,
        "inputs of Z''": _Z_DOUBLE_PRIME,
    }.items():
        yield f"{name} read, all filings", "", _has(items, lambda r: True)
        yield f"{name} read, untagged HTML of 2001-2018", "", _has(items, _is_untagged_html)
    yield "Filings with a warning", "", lambda r: bool(r.warnings)


def _identity_matches(field: str) -> Callable[[Result], bool | None]:
    def outcome(result: Result) -> bool | None:
        label, value = result.filing.labels[field], getattr(result.identity, field)
        return str(value) == label if label and value else None

    return outcome


def _identity_has(field: str) -> Callable[[Result], bool]:
    return lambda result: getattr(result.identity, field) is not None


def _printed_matches(item: str, tag_format: str) -> Callable[[Result], bool | None]:
    """A figure that the printed reader misses counts as wrong."""
    return lambda r: (
        _same(r.printed.get(item), r.tagged[item]) if r.tag_format == tag_format and item in r.tagged else None
    )


def _has(items: set[str], applies: Callable[[Result], bool]) -> Callable[[Result], bool | None]:
    return lambda result: items <= result.values.keys() if applies(result) else None


def _is_untagged_html(result: Result) -> bool:
    labels = result.filing.labels
    return not result.tag_format and "htm" in labels["format"] and "2001" <= labels["fiscal_year"] <= "2018"


def _same(first: float | None, second: float | None) -> bool:
    return first is not None and second is not None and agree(first, second, TOLERANCE)


def _share(outcomes: Iterable[bool | None]) -> str:
    counted = [outcome for outcome in outcomes if outcome is not None]
    return f"{sum(counted) / len(counted):.1%} ({sum(counted)}/{len(counted)})" if counted else "no filings"


if __name__ == "__main__":
    tuning_only = "--tuning" in sys.argv
    for row in _rows([read(filing) for filing in labelled_filings() if not (tuning_only and filing.held_back)]):
        print(*row, sep=" | ")
