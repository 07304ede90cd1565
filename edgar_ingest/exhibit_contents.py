"""What an exhibit holds, going by its description and its title.

The number of an exhibit says little in a 20-F, a 40-F or an 8-K: Exhibit 99.2 may be the MD&A, a consent or a contract.
"""

import re
from enum import Enum, auto

from edgar_ingest.headers_footers import letters

_TITLE_LINES = 60
_TITLE_LENGTH = 160
_LETTER_LENGTH = 15_000  # Characters. A certification or a consent is shorter.
_MIN_FIGURE_ROWS = 15
_MIN_DUTIES = 6  # Uses of "shall". A press release has a few in its legal notices.
_LENGTH_PER_DUTY = 1500  # Characters.


class Contents(Enum):
    MDA = auto()
    INFORMATION_FORM = auto()
    """A Canadian annual information form, which describes the business and its risks."""
    STATEMENTS = auto()
    ANNUAL_REPORT = auto()
    PRESS_RELEASE = auto()
    CONTRACT = auto()
    OTHER = auto()
    """Certifications, consents, technical reports, codes of conduct and the like."""


REPORT_PARTS = (Contents.MDA, Contents.INFORMATION_FORM, Contents.STATEMENTS, Contents.ANNUAL_REPORT)

# The patterns see lower-case letters only. The one that matches earliest in a title wins.
_PATTERNS = {
    Contents.OTHER: (
        r"certificat(?:ion|eof)|consent(?:s?$|of|letter)|technicalreport|feasibilitystudy|economicassessment"
        r"|codeof(?:business)?(?:ethics|conduct)|minesafety|clawback|recoverypolicy|recoupment|listofsubsidiaries"
        r"|(?:proxy|information)circular|descriptionof\w{0,20}securities|tradingpolicy"
    ),
    Contents.PRESS_RELEASE: r"(?:press|news|earnings|media)release|forimmediaterelease|announce[sd]",
    Contents.MDA: (
        r"managements?discussion|^(?:annual)?mda|mda$|operatingandfinancialreview|^liquidityandcapitalresources$"
    ),
    Contents.INFORMATION_FORM: r"annualinformationform|^aif|aif$|^corporatestructure$|^generaldevelopmentof",
    Contents.STATEMENTS: (
        r"financialstatements|(?:auditors?|accountingfirms?)report|reportofindependent|managements?responsibilit"
        r"|balancesheets?$|statements?offinancialposition"
    ),
    Contents.ANNUAL_REPORT: r"(?:annual|integrated|financial|strategic)report",
    Contents.CONTRACT: (
        r"(?:agreement|indenture|bylaws|promissorynote)(?:$|dated|between|among|by)|articlesof|planofreorgani[sz]ation$"
    ),
}
_TITLE = re.compile("|".join(f"(?P<{kind.name}>{pattern})" for kind, pattern in _PATTERNS.items()).encode())
_ATTESTATION = re.compile(r"\b(?:hereby|I|we) (?:consents?|certif(?:y|ies))\b|\bcertify that\b", re.I)
_OWN_NAME = re.compile(
    r"(?:This|In this|The following) (management\S{0,3} discussion|MD&A|annual information form)", re.I
)
_STATEMENT_TITLE = re.compile(rb"(?:consolidated|group)(?:balancesheets?|statements?offinancialposition)")
_FIGURE_ROW = re.compile(r"\t[$(]{0,2}\d[\d,.]{2,15}\)?\t[$(]{0,2}\d")


def contents_by_title(title: str) -> Contents | None:
    match = _TITLE.search(letters(title))
    return Contents[match.lastgroup] if match and match.lastgroup else None


def contents_by_text(lines: list[str]) -> Contents | None:
    """Go by the first title that tells, and failing that by whether there is a balance sheet."""
    if _is_attestation(lines):
        return Contents.OTHER
    for line in lines[:_TITLE_LINES]:
        if contents := contents_by_title(_title_in(line)):
            return contents
    has_title = any(_STATEMENT_TITLE.match(letters(line)) for line in lines if len(line) < _TITLE_LENGTH)
    if has_title and sum(1 for line in lines if _FIGURE_ROW.search(line)) >= _MIN_FIGURE_ROWS:
        return Contents.STATEMENTS
    return None


def is_legal_text(lines: list[str]) -> bool:
    """Whether the text is worded as a contract, a certification or a consent.

    A title cannot tell, because a press release may be headed "Company Signs Forbearance Agreement".
    """
    text = " ".join(lines).lower()
    duties = text.count(" shall ")
    has_many_duties = duties >= max(_MIN_DUTIES, len(text) / _LENGTH_PER_DUTY)
    return has_many_duties or "in witness whereof" in text or _is_attestation(lines)


def _is_attestation(lines: list[str]) -> bool:
    return sum(map(len, lines)) < _LETTER_LENGTH and any(map(_ATTESTATION.search, lines))


def _title_in(line: str) -> str:
    """The line if it is a title, or the name by which a first sentence calls its document, whose cover is a picture."""
    if own_name := _OWN_NAME.match(line):
        return own_name[1]
    is_sentence = line.endswith(".") and line.count(" ") > 12
    return "" if is_sentence or len(line) >= _TITLE_LENGTH else line
