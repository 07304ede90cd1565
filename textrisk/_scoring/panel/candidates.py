"""The filings that may become rows: what each is, when it became public, and where its row waits."""

import json
import re
import zlib
from contextlib import suppress
from dataclasses import dataclass
from datetime import date, timedelta
from typing import IO, NamedTuple

from edgar_ingest import FilingError, Source
from edgar_ingest.compression import read_bytes
from edgar_ingest.decoding import narrow
from edgar_ingest.sec import ANNUAL_FORMS, EdgarError
from edgar_ingest.sec.tickers import as_cik
from textrisk._columns.panel import fact_features, feature_column
from textrisk._columns.scores import Row
from textrisk._scoring.batch.downloads import Downloads
from textrisk._scoring.batch.inputs import AnnualReport, Input
from textrisk._scoring.records import Record

FILING_DEADLINE = timedelta(days=105)
"""After the period's end: the longest deadline for a 10-K, 90 days, and its extension of 15."""

_YEAR_END_DRIFT = timedelta(days=7)
_HEADER_BYTES = 20_000
_LENGTH_BYTES = 8
_FILED = re.compile(rb"(?:FILED AS OF DATE:|<FILING-DATE>)\s*(\d{8})")
_ACCESSION = re.compile(rb"(?:ACCESSION NUMBER:|<ACCESSION-NUMBER>)\s*(\d{10}-\d\d-\d{6})")


class Exclusion(NamedTuple):
    """Why an input is not a row of the panel."""

    reason: str
    detail: str


@dataclass(slots=True)
class Candidate:
    """The few facts about a filing that decide whether it becomes its firm's row for the year."""

    file: str
    cik: int | None
    year: int | None
    form: str | None = None
    period_end: date | None = None
    filed: date | None = None
    basis: str | None = None
    """Where `filed` came from: header, edgar or estimated."""
    accession: str | None = None
    has_mda: bool = False
    offset: int = 0
    """Where its row starts in the `RowBuffer`."""

    @classmethod
    def of(cls, filing: Input, row: Row) -> "Candidate":
        cik = row["cik"]
        year = row["fiscal_year"]
        form = row["form"]
        period_end = _as_date(row["period_end"])
        filed = _as_date(row["filing_date"])
        accession = str(row["accession"]) if row["accession"] else None
        basis = "edgar"
        if isinstance(filing, AnnualReport):
            cik = cik or as_cik(filing.key)
            year = filing.year or year
            if not form:
                form = filing.entry.form if filing.entry else "10-K"
        elif not row["error"]:
            filed, accession = _from_header(filing)
            basis = "header"
        # Filers' own names for their years can skip or repeat, so the end of the period decides the year.
        if period_end and period_end.year > 1:
            year = (period_end - _YEAR_END_DRIFT).year
        return cls(
            file=filing.name,
            cik=int(cik) if cik else None,
            year=int(year) if year else None,
            form=str(form) if form else None,
            period_end=period_end,
            filed=filed,
            basis=basis if filed else None,
            accession=accession,
            has_mda=row["mda_status"] == "found",
        )

    @property
    def exclusion(self) -> Exclusion | None:
        """Why this filing can be no firm's row, or None if it can."""
        if self.form and self.form.endswith("/A"):
            return Exclusion("amendment", f"This is a {self.form}. Only the report as first filed is a predictor.")
        if self.form not in ANNUAL_FORMS:
            return Exclusion("not_annual", f"The form is {self.form or 'not stated'}; expected one of the 10-K family.")
        if not self.cik:
            return Exclusion(
                "no_cik", "The filing does not give its CIK. Give the full submission, which has the SEC's header."
            )
        if not self.year:
            return Exclusion("no_date", "The filing does not give its period.")
        return None

    @property
    def precedence(self) -> tuple[object, ...]:
        """Of one year's reports, the one that sorts first becomes the row.

        A full year's report comes before a transition report, a known filing date before an estimate, an earlier date
        before a later one, and a report with an MD&A before one without.
        """
        return self.is_transition, self.basis == "estimated", self.filed, not self.has_mda, self.file

    @property
    def is_transition(self) -> bool:
        return "KT" in (self.form or "")

    def find_filing_date(self, downloads: Downloads) -> None:
        """Date a filing that has no header: by EDGAR's list if that can be fetched, or else by the filing deadline."""
        with suppress(EdgarError):
            entry = downloads.annual_reports(str(self.cik)).get(self.year or 0)
            if entry and ("KT" in entry.form) == self.is_transition:
                self.filed = entry.filing_date
                self.basis = "edgar"
                self.accession = entry.accession
                return
        today = date.today()
        if self.period_end and self.period_end < today:
            self.filed = min(self.period_end + FILING_DEADLINE, today)
            self.basis = "estimated"


class RowBuffer:
    """Keeps rows and their texts on disk, until every filing of their firm has been seen."""

    def __init__(self, file: IO[bytes]) -> None:
        self._file = file

    def put(self, row: Row, record: Record) -> int:
        """Append a row with its features and its MD&A, and give the offset to `get` it by."""
        features = {feature_column(name): value for name, value in record.features.items()}
        facts = fact_features(str(row["facts"] or "").split(", "), row["text_read"])
        offset = self._file.tell()
        self._write_part(json.dumps(row | features | facts).encode())
        self._write_part(record.sections["mda"]["text"])
        return offset

    def get(self, offset: int) -> Row:
        """Call this only after the last `put`, because it moves the file's position."""
        self._file.seek(offset)
        row = json.loads(self._read_part())
        mda = zlib.decompress(self._read_part()).decode()
        return dict(row, mda=mda or None)

    def _write_part(self, part: bytes) -> None:
        self._file.write(len(part).to_bytes(_LENGTH_BYTES) + part)

    def _read_part(self) -> bytes:
        length = int.from_bytes(self._file.read(_LENGTH_BYTES))
        return self._file.read(length)


def _as_date(value: object) -> date | None:
    return date.fromisoformat(str(value)) if value else None


def _from_header(source: Source) -> tuple[date | None, str | None]:
    """The filing date and the accession number. A document may quote another's header, so only the top is read."""
    with suppress(FilingError, ValueError):
        head = narrow(read_bytes(source.files[0].content, first=_HEADER_BYTES))
        header = head.partition(b"<DOCUMENT>")[0]
        if filed := _FILED.search(header):
            accession = _ACCESSION.search(header)
            return date.fromisoformat(filed[1].decode()), accession[1].decode() if accession else None
    return None, None
