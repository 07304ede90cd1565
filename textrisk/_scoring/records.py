"""A scored filing as plain data, which can leave a worker process and go into the store."""

import math
import zlib
from collections.abc import Mapping
from dataclasses import asdict, dataclass, fields, replace
from datetime import date
from typing import Any

from edgar_ingest import Filing, Section
from edgar_ingest.filing import filing_from_parts
from edgar_ingest.financials import Figure, Financials, PeriodAccounts
from edgar_ingest.identity import Identity
from textrisk._columns.scores import Row
from textrisk._scoring.custom_model import CustomModel, build_with, make_score, own_score
from textrisk._scoring.details import FilingText, ScoreDetails
from textrisk._scoring.row import score_row
from textrisk._text.facts.extent import STORED_SECTIONS
from textrisk._text.facts.findings import Findings, findings_in_filing, with_places
from textrisk_lexicons import Disclosure

SECTIONS = ("mda", "risk_factors")
IDENTITY_FIELDS = tuple(field.name for field in fields(Identity))
_COMPRESSION_LEVEL = 3


@dataclass(frozen=True)
class Record:
    sha256: str
    build: str
    """The build hash of the code that made `row`, and the version of any model but the latest shipped."""
    row: Row
    identity: dict[str, Any]
    financials: dict[str, Any]
    sections: dict[str, dict[str, Any]]
    """Each section's fields, with its text compressed by zlib."""
    features: dict[str, float | None]
    disclosures: list[list[str]]
    facts: dict[str, Any] | None
    """None in a record from a release that did not read credit facts."""

    @classmethod
    def of(cls, score: ScoreDetails, row: Row | None = None) -> "Record":
        """The row is the filing's own, whatever else the user gave. `row` spares making that of `score` again."""
        if row is None or not score.is_own:
            score = own_score(score)
            row = score_row(score)
        filing = score.filing
        return cls(
            sha256=filing.sha256,
            build=build_with(score),
            row=row | {"file": None},
            identity=asdict(filing.identity),
            financials=_plain_financials(filing.financials),
            sections={name: _compressed(getattr(filing, name)) for name in SECTIONS},
            features={name: None if math.isnan(value) else value for name, value in score.text.features.items()},
            disclosures=[list(disclosure) for disclosure in score.text.disclosures],
            facts=score.text.findings.plain(),
        )

    def section(self, name: str) -> Section:
        section = self.sections[name]
        text = zlib.decompress(section["text"]).decode()
        return Section(section["status"], text, section["source"], tuple(section["warnings"]))

    def rescored(self, name: str = "", model: CustomModel | None = None) -> ScoreDetails:
        """The score by today's model, from what was read when the filing was stored."""
        filing = self._filing()
        features = {feature: math.nan if value is None else value for feature, value in self.features.items()}
        return make_score(model, filing, name, text=FilingText(filing, features=features, findings=self.findings()))

    def findings(self) -> Findings:
        """A record without facts has its two sections read for them, and says that no more was read."""
        disclosures = tuple(Disclosure(*pair) for pair in self.disclosures)
        if self.facts is not None:
            return Findings.from_plain(self.facts, disclosures)
        filing = self._filing()
        in_sections = with_places(findings_in_filing(filing), filing)
        return replace(in_sections.with_known(disclosures, filing.identity.company), text_read=STORED_SECTIONS)

    def _filing(self) -> Filing:
        sections = self.section("mda"), self.section("risk_factors")
        return filing_from_parts(self.sha256, Identity(**self.identity), *sections, self.stored_financials())

    def stored_financials(self) -> Financials:
        """A record from an earlier release may have neither periods nor a basis of its flows."""
        stored = self.financials
        periods = tuple(
            PeriodAccounts(
                date.fromisoformat(period["end"]), period["months"], _figures(period), tuple(period["warnings"])
            )
            for period in stored.get("periods", ())
        )
        warnings = tuple(stored["warnings"])
        return Financials(
            _figures(stored), warnings, stored["currency"], stored["industry"], periods, stored.get("flow_basis")
        )

    def with_financials(self, financials: Financials) -> "Record":
        """The record with other figures. Its `row` is then out of date, and `rescored` gives the new score."""
        return replace(self, financials=_plain_financials(financials))


def _plain_financials(financials: Financials) -> dict[str, Any]:
    periods = [
        vars(period) | {"end": period.end.isoformat(), "figures": _plain_figures(period.figures)}
        for period in financials.periods
    ]
    return {field.name: getattr(financials, field.name) for field in fields(Financials)} | {
        "figures": _plain_figures(financials.figures),
        "periods": periods,
    }


def _plain_figures(figures: Mapping[str, Figure]) -> dict[str, dict[str, Any]]:
    return {item: {"value": figure.value, "source": figure.source} for item, figure in figures.items()}


def _figures(stored: dict[str, Any]) -> dict[str, Figure]:
    return {item: Figure(figure["value"], figure["source"]) for item, figure in stored["figures"].items()}


def _compressed(section: Section) -> dict[str, Any]:
    return asdict(section) | {"text": zlib.compress(section.text.encode(), _COMPRESSION_LEVEL)}
