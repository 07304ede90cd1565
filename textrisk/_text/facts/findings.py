"""All that one pass of the reader finds in a filing or a text."""

import datetime
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cache
from typing import Any

import textrisk_lexicons as lexicons
from edgar_ingest import Filing
from edgar_ingest.filing import submission_of
from edgar_ingest.forms import is_current_report
from edgar_ingest.identity import day_filed, tagged_tickers
from textrisk._columns.scores import WHOLE_REPORT
from textrisk._text.facts.credit_fact import CreditFact, weigh, with_disclosures
from textrisk._text.facts.extent import PLAIN_TEXT, text_read
from textrisk_lexicons.insolvency import own_insolvency

_ELSEWHERE = "elsewhere in the report"


@dataclass(frozen=True)
class Findings:
    facts: tuple[CreditFact, ...]
    """The matters that stand, with the gravest first."""
    ended: tuple[CreditFact, ...]
    """The matters that the text says are over."""
    disclosures: tuple[lexicons.Disclosure, ...]
    text_read: str
    """`WHOLE_REPORT`, or what was read instead."""
    as_of: str | None
    """The end of the period, or the day of an 8-K or an article, as YYYY-MM-DD."""
    insolvency: str | None = None
    """The sentence which says that the company itself is in bankruptcy or receivership."""
    filed: str | None = None
    """The day of filing, as YYYY-MM-DD, where the file itself gives it."""
    tickers: tuple[str, ...] = ()
    """Those that the cover page tags."""

    @property
    def is_whole(self) -> bool:
        return self.text_read == WHOLE_REPORT

    def plain(self) -> dict[str, Any]:
        """What the store keeps, beside the disclosures."""
        return {
            "facts": [fact._asdict() for fact in self.facts],
            "ended": [fact._asdict() for fact in self.ended],
            "text_read": self.text_read,
            "as_of": self.as_of,
            "insolvency": self.insolvency,
            "filed": self.filed,
            "tickers": list(self.tickers),
        }

    @classmethod
    def from_plain(cls, stored: Mapping[str, Any], disclosures: tuple[lexicons.Disclosure, ...] = ()) -> "Findings":
        facts = tuple(CreditFact(**fact) for fact in stored["facts"])
        ended = tuple(CreditFact(**fact) for fact in stored["ended"])
        of_filer = stored.get("insolvency"), stored.get("filed"), tuple(stored.get("tickers", ()))
        return cls(facts, ended, disclosures, stored["text_read"], stored["as_of"], *of_filer)

    def with_known(self, disclosures: Iterable[lexicons.Disclosure], company: str | None) -> "Findings":
        """The findings with disclosures that are known already in place of those that were read."""
        known = tuple(disclosures)
        kinds = {kind for kind, _ in known}
        kept = [fact for fact in self.facts if fact.kind in kinds or fact.kind not in lexicons.DISCLOSURE_KINDS]
        restructurings = [sentence for kind, sentence in known if kind == "restructuring"]
        insolvencies = (own_insolvency(lexicons.read_facts(sentence, company), company) for sentence in restructurings)
        insolvency = (self.insolvency or next(filter(None, insolvencies), None)) if restructurings else None
        return replace(self, facts=with_disclosures(kept, known), disclosures=known, insolvency=insolvency)


def findings_in_text(
    text: str, company: str | None, date: datetime.date | None, accounts: Mapping[str, float]
) -> Findings:
    reading = lexicons.read_facts(text, company, date)
    return Findings(
        facts=weigh(reading.facts, accounts),
        ended=weigh(reading.ended, accounts),
        disclosures=tuple(lexicons.disclosures_of(reading)),
        text_read=PLAIN_TEXT,
        as_of=date.isoformat() if date else None,
        insolvency=own_insolvency(reading, company),
    )


def findings_in_filing(
    filing: Filing, company: str | None = None, date: datetime.date | None = None, total_assets: float | None = None
) -> Findings:
    """The facts come without places, which `with_places` adds. An argument that is given overrides the filing's own."""
    identity = filing.identity
    # The sums in a text are in dollars, so accounts in another currency are no measure of them.
    accounts = dict(filing.financials.values()) if filing.financials.currency in (None, "USD") else {}
    if total_assets:
        accounts["total_assets"] = total_assets
    findings = findings_in_text(filing.text, company or identity.company, date or identity.period_end, accounts)
    submission = submission_of(filing)
    filed = day_filed(submission)
    return replace(
        findings,
        text_read=text_read(filing),
        filed=filed.isoformat() if filed else None,
        tickers=tagged_tickers(submission),
    )


def with_places(findings: Findings, filing: Filing) -> Findings:
    """Say where each sentence stands. A text with neither a cover page nor an MD&A has no places."""
    if not (filing.identity.form or filing.mda.text):
        return findings
    on_one_line = cache(_on_one_line)

    def placed(fact: CreditFact) -> CreditFact:
        places = (place for place, text in _parts(filing) if fact.sentence in on_one_line(text))
        return fact._replace(place=next(places, _ELSEWHERE))

    return replace(findings, facts=tuple(map(placed, findings.facts)), ended=tuple(map(placed, findings.ended)))


def _parts(filing: Filing) -> Iterator[tuple[str, str]]:
    """The name and text of each part. Finding a part takes time, so each is found only when it is reached."""
    if is_current_report(filing.identity.form):
        for item in filing.items:
            yield f"Item {item.number}", item.text
        for exhibit in filing.exhibits:
            yield exhibit.type.replace("EX-", "Exhibit "), exhibit.text
    else:
        yield "MD&A", filing.mda.text
        yield "risk factors", filing.risk_factors.text


def _on_one_line(text: str) -> str:
    line = text.replace("\n", " ").strip()
    is_evenly_spaced = line.isprintable() and "  " not in line  # Only the plain space is printable.
    return line if is_evenly_spaced else " ".join(line.split())
