"""The captions that divide a foreign issuer's report: the items of a 20-F, and the parts of a Canadian report.

They are numbered in many ways, or not at all, so they are known by their words first.
"""

import re
from collections.abc import Iterator
from enum import Enum, auto
from typing import NamedTuple

from edgar_ingest.headers_footers import letters
from edgar_ingest.sections.outline import Outline

MAX_STARTS = 200
"""How many titles are tried as the start of one section, which keeps the time in proportion to the input."""

_MAX_LENGTH = 150
_NUMBERING = re.compile(
    r"(?:part\s{1,3}(?:[ivx]{1,4}|\d{1,2})\b[\s,.:–—-]{0,6})?(?P<word>item[\s.:]{0,3})?(?:section\s)?"
    r"(?:(?P<number>\d{1,2})(?!\d)(?:\.\d{1,2}){0,2}[\s.:–—-]{0,4})?"
    r"(?:\(?(?P<letter>[a-k])(?:[.)]|(?=\s)|$)[\s.:–—-]{0,6})?",
    re.I,
)


class Subject(Enum):
    KEY_INFORMATION = auto()
    RISK_FACTORS = auto()
    RISKS = auto()
    """What reports call their risk factors when they do not use those words."""
    COMPANY = auto()
    STAFF_COMMENTS = auto()
    MDA = auto()
    OPERATING_RESULTS = auto()
    DIRECTORS = auto()
    INFORMATION_FORM = auto()
    FORM_40F = auto()
    """What Form 40-F itself asks for, after any documents that it holds."""
    GOVERNANCE = auto()
    OTHER_PART = auto()
    """Any other part of an annual information form or of a Canadian MD&A."""


# The patterns see lower-case letters only, and must match the whole title.
_PATTERNS = {
    Subject.KEY_INFORMATION: r"keyinformation",
    Subject.RISK_FACTORS: r"riskfactors(?:and(?:riskmanagement|uncertainties))?",
    Subject.RISKS: (
        r"(?:our|business|principal|key)?risks?(?:factors)?and(?:uncertainties|riskmanagement)|(?:our)?(?:principal|business)risks"
        r"|risk(?:s|factors)that(?:may|can|could)affect\w{0,40}"
    ),
    Subject.COMPANY: r"information(?:on|about)(?:the|our)(?:company|group|partnership)|descriptionofpropert(?:y|ies)",
    Subject.STAFF_COMMENTS: r"unresolved(?:sec)?staffcomments",
    Subject.MDA: r"operatingandfinancialreview\w{0,60}|managements?discussion\w{0,90}",
    Subject.OPERATING_RESULTS: r"operatingresults",
    Subject.DIRECTORS: r"directors(?:and)?seniormanagement\w{0,30}|directorsandofficersof(?:the)?registrant",
    Subject.INFORMATION_FORM: r"annualinformationform(?:for\w{0,50})?",
    Subject.FORM_40F: r"undertakings?(?:andconsent\w{0,30})?|additionaldisclosures?|signatures?|exhibitindex",
    Subject.GOVERNANCE: (
        r"(?:corporate)?governance(?:report|statement)?|(?:our)?boardofdirectors|(?:directors)?remunerationreport"
        r"|directorsreport|sustainability(?:report|review|statements?)?|viabilitystatement"
    ),
    Subject.OTHER_PART: (
        r"dividends?(?:policy|record|history|anddistributions|anddividendpolicy)?|(?:general)?descriptionof\w{0,30}"
        r"|(?:share)?capitalstructure|marketfor\w{0,20}securities|(?:credit)?ratings|escrowedsecurities\w{0,60}"
        r"|directorsand(?:executive)?officers|legalproceedings(?:andregulatoryactions)?|interests?of\w{0,60}"
        r"|transferagents?\w{0,20}|materialcontracts|additionalinformation|auditcommittee(?:information|disclosure)?"
        r"|(?:mineral|material)(?:projects|propert(?:y|ies))|technicalinformation|criticalaccounting\w{0,40}"
        r"|(?:disclosure)?controlsandprocedures\w{0,60}|internalcontrols?overfinancialreporting|outstandingshare\w{0,20}"
        r"|non(?:ifrs|gaap)\w{0,40}|(?:transactionswith)?relatedpart(?:y|ies)(?:transactions)?|glossary\w{0,20}"
    ),
}
_TITLE = re.compile("|".join(f"(?P<{subject.name}>{pattern})" for subject, pattern in _PATTERNS.items()).encode())


class Caption(NamedTuple):
    line: int
    subject: Subject | None
    item: int | None
    """The number after the word "Item"."""
    letter: str
    """The letter of a part of an item, as in "3.D" or "D.", in capitals; or empty."""


def captions_of(outline: Outline) -> list[Caption]:
    """The captions in order, without entries in lists of contents, running heads and citations."""
    return list(_captions(outline))


def _captions(outline: Outline) -> Iterator[Caption]:
    lines = outline.lines
    for index, line in enumerate(lines):
        numbering = _NUMBERING.match(line) if len(line) < _MAX_LENGTH and line.count("\t") < 4 else None
        if not numbering or line[0].islower():
            continue
        title = line[numbering.end() :].strip()
        last = index
        item = int(numbering["number"]) if numbering["word"] and numbering["number"] else None
        if item and not title and index + 1 < len(lines) and len(lines[index + 1]) < _MAX_LENGTH:
            last = index + 1
            title = lines[last].strip()
        match = _TITLE.fullmatch(letters(title))
        subject = Subject[match.lastgroup] if match and match.lastgroup else None
        if (subject or item) and outline.is_title(index, title, last):
            yield Caption(index, subject, item, (numbering["letter"] or "").upper())
