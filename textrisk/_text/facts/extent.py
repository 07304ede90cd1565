"""How much of a report was read. That nothing was found means something only where it was the whole."""

import re

from edgar_ingest import Filing
from edgar_ingest.forms import is_current_report, is_quarterly_report
from edgar_ingest.sections.mda import MAY_POINT
from textrisk._columns.scores import WHOLE_REPORT

PLAIN_TEXT = "a text that is not a whole report"
STORED_SECTIONS = "the MD&A and risk factors that an earlier release stored"

_AUDIT_OPINIONS = ("present fairly", "presents fairly", "true and fair view")
_STATEMENTS_ELSEWHERE = re.compile(
    r"financial statements[^\n]{0,400}?(?:annual report to \w{0,12} ?(?:share|stock|unit)|exhibit 13)", re.I
)
_SIGNATURES = ("duly caused", "duly authorized", "duly authorised", "SIGNATURE", "Signature", "/s/")
_LONG_REPORT = 50_000  # Characters. Text has no closing tag, so a long one without signatures has lost its end.


def text_read(filing: Filing) -> str:
    """`WHOLE_REPORT`, or else what was read, in words that can follow "in"."""
    form = filing.identity.form
    if is_current_report(form):
        return "an 8-K, which tells only of one event"
    if not form:
        return PLAIN_TEXT
    document = "an amendment" if form.endswith("/A") else "a report"
    missing = []
    if filing.mda.status != "found":
        missing.append("its MD&A")
    elif MAY_POINT in filing.mda.warnings:
        missing.append("a part of its MD&A")
    if not _has_statements(filing):
        missing.append("its financial statements")
    if missing:
        return f"{document} without {' or '.join(missing)}"
    if _may_be_cut_short(filing):
        return f"{document} that may be cut short or damaged"
    return WHOLE_REPORT


def _has_statements(filing: Filing) -> bool:
    """Tagged figures alone do not show that the notes and the auditor's opinion were there to read."""
    text = filing.text
    if any(words in text for words in _AUDIT_OPINIONS):
        return True
    if "total_assets" not in filing.financials.figures:
        return False
    is_quarterly = is_quarterly_report(filing.identity.form)
    has_exhibit = "EX-" in filing.mda.source
    return is_quarterly or has_exhibit or not _STATEMENTS_ELSEWHERE.search(text)


def _may_be_cut_short(filing: Filing) -> bool:
    # A warning about the file itself is given with every part of it.
    if set(filing.mda.warnings) & set(filing.financials.warnings):
        return True
    text = filing.text
    return len(text) > _LONG_REPORT and not any(words in text for words in _SIGNATURES)
