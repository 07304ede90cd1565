"""What a heading is about, judged from its words alone."""

import re
from enum import Enum, auto
from functools import lru_cache

from edgar_ingest.headers_footers import letters


class Topic(Enum):
    MDA = auto()
    REVIEW = auto()
    """A title that shareholders' reports often give to the MD&A, such as "Financial Review"."""
    ANALYSIS = auto()
    """A subheading that is usual inside an MD&A."""
    RISK_FACTORS = auto()
    MARKET_RISK = auto()
    EARLY_ITEM = auto()
    """Business, properties, legal proceedings and the like."""
    CONTROLS = auto()
    LATE_ITEM = auto()
    """Item 8 and what follows it in the form."""
    SIGNATURES = auto()
    STATEMENT = auto()
    STATEMENTS_INDEX = auto()
    NOTES = auto()
    AUDITOR = auto()
    MANAGEMENT_REPORT = auto()
    BACK_MATTER = auto()
    """Selected data, quarterly figures, share prices and directories."""


# The patterns see lower-case letters only, so spacing, punctuation and breaks across tags do not matter.
_OWNER = r"(?:the|our|combined|consolidated|company|companys|registrants)?"
_CONSOLIDATED = r"(?:(?:audited|unaudited|condensed|consolidated|combined|interim|comparative|the|and){0,4})"
_YEARS = r"(?:(?:five|six|seven|eight|nine|ten|eleven|twelve|fifteen)?years?)"
_PATTERNS = {
    Topic.MANAGEMENT_REPORT: (
        r"(?:reports?|statements?|responsibilit\w{1,3})of(?:the)?(?:company)?management"
        r"|managements?(?:annual)?(?:report|statement|responsibilit|assessmentofinternal)"
        r"|managements?discussionoffinancialresponsibilit|(?:companys|company)(?:report|responsibilit)"
        r"|(?:statementof|reporton)?(?:financial(?:reporting)?responsibilit|responsibilit\w{1,3}for)"
        r"|(?:reportofthe)?auditcommittee"
    ),
    Topic.MDA: (
        rf"{_OWNER}(?:man\w{{4,10}}?|trustees?|generalpartners?)(?:financial)?"
        r"(?:dis\w{4,9}?(?:and|or|of)?anal|discussion|narrative|analysis|review(?:and|of)|planofoperation)"
        r"|(?:financial)?discussionandanalysisof(?:the)?(?:consolidated)?(?:financialcondition|resultsofop|operations)"
        r"|mda$|operatingandfinancialreview"
    ),
    Topic.REVIEW: (
        r"(?:consolidated|management|managements)?financial(?:and(?:operating|business))?"
        r"(?:review|discussion|commentary|comments|analysis|summaryandanalysis|overview)"
        r"|(?:review|analysis|discussion)of(?:the)?(?:consolidated)?(?:operations|financial|resultsof|operatingresults)"
        r"|(?:operating|operations)(?:andfinancial)?review|plans?ofoperation|discussionandanalysis"
        r"|(?:financialconditionandresultsofoperations|resultsofoperationsandfinancialcondition)"
    ),
    Topic.ANALYSIS: (
        r"(?:consolidated)?(?:resultsof(?:continuing)?operations|operatingresults)|liquidity|capitalresources"
        r"|financialcondition|netinterestincome|criticalaccounting|(?:impactof|effectsof)?inflation"
        r"|(?:fiscal)?(?:year)?(?:compared(?:to|with)|versus|vs)|(?:earnings|income)(?:analysis|summary|overview)"
    ),
    Topic.RISK_FACTORS: r"riskfactors(?!summary|and)",
    Topic.MARKET_RISK: r"qua\w{7,10}?(?:and)?qua\w{7,10}?(?:dis|inf|about|market)|disclosures?aboutmarketrisks?$",
    Topic.CONTROLS: r"(?:disclosure)?controlsandprocedures",
    Topic.LATE_ITEM: (
        rf"{_CONSOLIDATED}financialstatements?(?:and)?(?:supplement|schedules|exhibits)"
        r"|changesinand|disagreements|directors(?:and)?executiveofficers|executivecompensation|securityownership"
        r"|exhibits(?:and)?(?:financial|reports)|partiii$|partiv$|partiiotherinformation|otherkeyinformation"
        r"|riskfactorsandotherkey|managementandauditorsreports|exhibitindex|indextoexhibits|form\w{0,2}crossreference"
    ),
    Topic.EARLY_ITEM: (
        r"(?:descriptionof)?(?:business|propert(?:y|ies))$|legalproceedings|unresolved(?:sec)?staff|minesafety"
        r"|submissionofmatters|cybersecurity$|executiveofficers|informationaboutourexecutive|unregisteredsales"
        r"|marketfor(?:the)?(?:registrant|compan|our|common)"
    ),
    Topic.SIGNATURES: r"signatures?$",
    Topic.STATEMENTS_INDEX: (
        rf"(?:indexto|indexof|listof){_CONSOLIDATED}financialstatements|{_CONSOLIDATED}financialstatements$"
    ),
    Topic.NOTES: (
        rf"notesto{_CONSOLIDATED}(?:financial)?statements|financialnotes$"
        r"|note\w{0,80}?accountingpolic|(?:summaryof|statementof)?(?:significant|major)?accountingpolicies$"
        r"|note\w?(?:organi[sz]ation|natureof|descriptionof|basisof)"
    ),
    Topic.AUDITOR: (
        r"(?:reports?|opinion)of\w{0,40}?(?:independent|auditors|accountants)"
        r"|(?:independent\w{0,35}?)?(?:auditors?|accountants?|accountingfirms?)(?:reports?|opinion)"
    ),
    Topic.STATEMENT: (
        rf"{_CONSOLIDATED}(?:balancesheets?|(?:income|earnings|cashflows?)statements?"
        rf"|statements?of{_CONSOLIDATED}(?:income|operations|earnings|cashflow|financial|condition|changes|comprehensive"
        r"|stockholders|shareholders|shareowners|retained|loss))|consolidatedfinancialposition"
    ),
    Topic.BACK_MATTER: (
        rf"{_YEARS}?(?:selected|summaryofselected){_CONSOLIDATED}(?:historical|quarterly|{_YEARS})?(?:financial|operating|data)"
        rf"|{_YEARS}(?:consolidated|comparative|financial|statistical|selected){{0,2}}(?:summary|review|record|highlights|history)"
        r"|financial(?:summary|highlights)$|(?:unaudited|summaryof|consolidated|supplementa\w{1,2})?quarterly"
        r"(?:financial|results|data|information|stock|market|common|operating|summary)"
        r"|(?:common)?(?:stock|share|market)(?:market)?(?:prices?|information|data|listing|anddividend|performance)"
        r"|pricerangeof|(?:shareholders?|stockholders?|investor|corporate|shareowners?)(?:information|directory|data)"
        r"|(?:boardof)?directors(?:andofficers)?$|officers(?:anddirectors)?$|proxy|glossary"
        r"|(?:letterto(?:our|the)?|toour|tothe)(?:share|stock)(?:holders|owners)|otherfinancialdata$|otherinformation$"
    ),
}
_TITLE = re.compile("|".join(f"(?P<{topic.name}>{pattern})" for topic, pattern in _PATTERNS.items()).encode())


def topic_of(title: str) -> Topic | None:
    return _topic_of_letters(letters(title[:160]))


@lru_cache(maxsize=8192)  # Many short lines of a report, such as the labels of rows, have been seen before.
def _topic_of_letters(title: bytes) -> Topic | None:
    match = _TITLE.match(title)
    return Topic[match.lastgroup] if match and match.lastgroup else None
