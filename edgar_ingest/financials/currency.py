"""The currency of statements that have no tags, and whether they follow IFRS."""

import re
from collections import Counter
from collections.abc import Iterable

from edgar_ingest.financials.face import Face
from edgar_ingest.financials.figures import BALANCE_SHEET
from edgar_ingest.forms import is_foreign_report
from edgar_ingest.submission import Submission

# Each currency's names in lower case, and the codes and signs that stand before its amounts.
_CURRENCIES = {
    "USD": (r"(?:u\.? ?s\.?|united states|american) ?dollars?", r"US\$|U\.S\. ?\$|USD"),
    "CAD": (r"canadian dollars?|cdn", r"(?:C|CA|CAD|CDN|Cdn)\$|CAD"),
    "EUR": (r"euros?", r"€|EUR"),
    "GBP": (r"(?:pounds? )?sterling|british pounds?", r"£|GBP"),
    "JPY": (r"(?:japanese )?yen", r"JPY"),
    "CNY": (r"renminbi|rmb|(?:chinese )?yuan", r"RMB|CNY"),
    "AUD": (r"australian dollars?", r"(?:A|AU|AUD)\$|AUD"),
    "NZD": (r"new zealand dollars?", r"NZ\$|NZD"),
    "HKD": (r"hong kong dollars?", r"HK\$|HKD"),
    "SGD": (r"singapore dollars?", r"S\$|SGD"),
    "TWD": (r"(?:new taiwan|nt) dollars?", r"NT\$|TWD"),
    "CHF": (r"swiss francs?", r"CHF"),
    "SEK": (r"swedish kron(?:a|or)", r"SEK"),
    "NOK": (r"norwegian kroner?", r"NOK"),
    "DKK": (r"danish kroner?", r"DKK"),
    "BRL": (r"(?:brazilian )?reais|brazilian reals?", r"R\$|BRL"),
    "MXN": (r"mexican pesos?", r"MXN"),
    "ARS": (r"argentin(?:e|ian|ean) pesos?", r"ARS"),
    "CLP": (r"chilean pesos?", r"(?:Th|M)?Ch\$|CLP"),
    "COP": (r"colombian pesos?", r"COP"),
    "PHP": (r"philippine pesos?", r"₱|PHP"),
    "PEN": (r"(?:peruvian |nuevos )soles", r"S/\."),
    "INR": (r"(?:indian )?rupees?", r"₹|INR"),
    "KRW": (r"korean won", r"₩|KRW"),
    "IDR": (r"rupiah", r"IDR"),
    "MYR": (r"ringgit", r"MYR"),
    "ILS": (r"shekels?|nis", r"₪|NIS|ILS"),
    "ZAR": (r"(?:south african )?rands?", r"ZAR"),
    "TRY": (r"turkish lira", r"₺"),
    "RUB": (r"ro?ubles?", r"₽|RUB"),
    "KZT": (r"tenge", r"KZT"),
    "VND": (r"vietnam(?:ese)? dong", r"VND"),
}
_NAMES = "|".join(f"(?P<{code}>{names})" for code, (names, _) in _CURRENCIES.items())
_SIGNS = "|".join(f"(?P<{code}>{signs})" for code, (_, signs) in _CURRENCIES.items())
_NAMED_UNIT = rf"\b(?:in|of|000\)?) \(?(?:{_NAMES})\b"
_POLICY = (
    r"(?:(?:presentation|reporting) currency (?:of [^.]{1,60}? )?is|(?:statements|amounts) (?:[^.]{1,60}? )?"
    rf"(?:are|is|been) (?:presented|expressed|reported|stated) in) (?:(?:thousands|millions) of |the )?(?:{_NAMES})\b"
)
_MAX_LINE_LENGTH = 2000
_MIN_MENTIONS = 3


def printed_currency(submission: Submission, face: Face, form: str | None) -> str | None:
    """The currency that the balance sheet names, or else the accounting policy. A US form's is otherwise the dollar."""
    sheet = face.statements[BALANCE_SHEET]
    codes = _in_heading(f"{sheet.heading}\n{sheet.table.printed_heading}")
    # A foreign filer may add a column in dollars for the reader's convenience.
    if named := next((code for code in codes if code != "USD"), None) or next(iter(codes), None):
        return named
    if form and not is_foreign_report(form):
        return "USD"
    policies = Counter(_codes(_POLICY, (line.lower() for line in _lines_with(submission, "currency", "ed in"))))
    if policies:
        return policies.most_common(1)[0][0]
    return None if form or follows_ifrs(submission, form) else "USD"


def follows_ifrs(submission: Submission, form: str | None) -> bool:
    """For a report without tags. The cover of a 20-F names both standards, so the more often named one is taken."""
    if form and not is_foreign_report(form):
        return False
    ifrs = len(list(_lines_with(submission, "IFRS", "International Financial Reporting Standards")))
    us_gaap = len(list(_lines_with(submission, "U.S. GAAP", "US GAAP", "ASC ", "FASB")))
    return ifrs > us_gaap and (ifrs >= _MIN_MENTIONS or not us_gaap)


def _in_heading(heading: str) -> list[str]:
    signed = _codes(rf"(?<![A-Za-z.])(?:{_SIGNS})(?:(?<![A-Z])|(?![A-Z])(?![a-z]{{2}}))", [heading])
    return [*_codes(_NAMED_UNIT, [" ".join(heading.lower().split())]), *signed]


def _codes(pattern: str, texts: Iterable[str]) -> list[str]:
    return [match.lastgroup or "" for text in texts for match in re.finditer(pattern, text)]


def _lines_with(submission: Submission, *words: str) -> Iterable[str]:
    lines = (line for document in submission.report_documents for line in document.lines)
    return (line[:_MAX_LINE_LENGTH] for line in lines if any(word in line for word in words))
