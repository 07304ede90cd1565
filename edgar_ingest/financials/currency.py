"""The currency of statements that have no tags, and whether a report follows IFRS."""

import re
from collections import Counter
from collections.abc import Iterator

from edgar_ingest.financials.currency_names import NAMES, currencies_in
from edgar_ingest.financials.face import Face
from edgar_ingest.forms import is_foreign_report
from edgar_ingest.submission import Submission
from edgar_ingest.xbrl import TaggedReport
from edgar_ingest.xbrl.formats import MONTH

_POLICY = (
    r"(?:(?:presentation(?:al)?|reporting) currency(?: of [^.]{1,60}?)?,? (?:which )?is"
    r"|(?:statements|amounts) (?:[^.]{1,60}? )?(?:are|is|been) (?:presented|expressed|reported|stated) in)"
    rf" (?:(?:thousands|millions) of |the )?(?:{NAMES})\b"
)
_FOREIGN_HEADING = re.compile(r"[¥￥]|\bRs\b|\b(?:pesos|francs|kron[aeo]r?|dinars?|dirhams?|riyals?|baht)\b", re.I)
_DAY_FIRST = re.compile(rf"\b(?:at|of|ended) \d\d?(?:st|th)? {MONTH}", re.I)
_MAX_LINE_LENGTH = 2000
_MIN_MENTIONS = 3


def printed_currency(submission: Submission, face: Face, form: str | None, *, is_ifrs: bool) -> str | None:
    """The currency that the statements name, or else the accounting policy. A US report's is otherwise the dollar."""
    headings = [statement.table.printed_heading for statement in face.statements.values()]
    for heading in headings:
        # The dollar may be named only for a translation that the reader is given for convenience.
        if codes := sorted(currencies_in(heading), key=lambda code: code == "USD"):
            is_translation = codes[0] == "USD" and (_FOREIGN_HEADING.search(heading) or "onvenience" in heading)
            if not is_translation:
                return codes[0]
    if form and not is_foreign_report(form):
        return "USD"
    lines = _lines_with(submission, "currency", "ed in")
    policies = Counter(match.lastgroup for line in lines for match in re.finditer(_POLICY, line.lower()))
    if policies:
        (code, count), *others = policies.most_common(2)
        return None if others and others[0][1] == count else code
    is_foreign = form or is_ifrs or any(map(_FOREIGN_HEADING.search, headings)) or any(map(_DAY_FIRST.search, headings))
    return None if is_foreign else "USD"


def follows_ifrs(submission: Submission, form: str | None, report: TaggedReport | None) -> bool:
    """By the taxonomy of its tags, or else by the standard that it names more often, since a 20-F's cover has both."""
    if report and report.amounts("us-gaap:Assets"):
        return False
    if report and any(report.amounts(f"ifrs-full:{name}") for name in ("Assets", "Equity", "ProfitLoss")):
        return True
    if form and not is_foreign_report(form):
        return False
    ifrs = len(list(_lines_with(submission, "IFRS", "International Financial Reporting Standards", "IAS ")))
    us_gaap = len(list(_lines_with(submission, "U.S. GAAP", "US GAAP", "ASC ", "FASB")))
    return ifrs > us_gaap and (ifrs >= _MIN_MENTIONS or not us_gaap)


def _lines_with(submission: Submission, *words: str) -> Iterator[str]:
    lines = (line for document in submission.report_documents for line in document.lines)
    return (line[:_MAX_LINE_LENGTH] for line in lines if any(word in line for word in words))
