"""Who filed the report, on which form, and for which period."""

import html
import re
from collections import Counter
from dataclasses import dataclass, fields, replace
from datetime import date, timedelta

from edgar_ingest.forms import (
    cover_form,
    cover_page,
    header_field,
    header_form,
    is_current_report,
    is_quarterly_report,
    normalise_form,
)
from edgar_ingest.submission import Submission
from edgar_ingest.xbrl import TaggedReport, tagged_report
from edgar_ingest.xbrl.formats import read_date

_YEAR_END_DRIFT = timedelta(days=7)  # A 52/53-week year may end this far into January.

_COVER_PERIOD = re.compile(r"(?:year|period|quarter|weeks|months)\s{1,3}end(?:ed|ing)\b([^\f]{0,45})")
_TRANSITION_PERIOD = re.compile(r"transition period\s{1,3}from[^\f]{8,30}?\s(?:to|through)\s([^\f]{0,25})")
_DATE_CAPTION = re.compile(r"date\s{1,3}of\s{1,3}(?:the )?(?:report|earliest)")
_DATE = re.compile(
    r"[a-z]{3,9}\.?\s{1,3}\d{1,2}(?:st|nd|rd|th)?\s?,?\s{1,3}\d{4}|[a-z]{3,9} \d{1,2},\d{4}"
    r"|\b\d{1,2} [a-z]{3,9},? \d{4}|\d{1,2}/\d{1,2}/\d{4}|\d{4}-\d\d-\d\d"
)
_END_OF_PARTICULARS = re.compile(r"securities registered|indicate by check|documents incorporated|$")
_NAME_CAPTION = re.compile(
    r"\(?\s?(?:exact\s{1,3})?name\s{1,3}of\s{1,3}(?:the |each )?(?:registrant|small|issuer|company)"
)
_MDA_TITLE = re.compile(r"management\S{0,3}\sdiscussion")
_FILE_NUMBER = re.compile(r"^.*(?:file (?:number|no\.?|#)[:.\s]*|\b\d{1,3}[-–]\d{3,7}\b)[-–\d\s]*", re.I)
_LISTED_NAME = re.compile(r"\d{1,3}[-–]\d{3,7}(?:-\d\d)?\t([^\t]{2,100})")
_LEGAL_FORM = re.compile(
    r"\b(?:inc|incorporated|corp|corporation|company|co|ltd|limited|l\.?l\.?c|l\.?p|plc|trust|bancorp|n\.v|s\.a)\.?$",
    re.I,
)
_NOT_A_NAME = re.compile(
    r"commission|report|exchange|washington|transition|fiscal|^\W*(?:or|and|f/?k/?a|formerly)\b|^\(|^\W*$|^form\b", re.I
)
_SAVED_FROM = re.compile(rb"saved from url=[^>]{0,100}?/edgar/data/(\d{1,10})/")
_LINK = re.compile(rb"/edgar/data/(\d{1,10})/")
_TICKER = re.compile(r"[A-Za-z][A-Za-z0-9.-]{0,9}")
_MIN_LINKS = 5
_OWN_SHARE_OF_LINKS = 0.9


@dataclass(frozen=True)
class Identity:
    """Who filed a report, on which form, and for which period. A field is None where the filing does not say.

    Attributes:
        company: The name of the registrant, or of the first of several.
        cik: The Central Index Key, which is the SEC's number for the company.
        form: The form as the SEC writes it, such as `10-K`, `10-K405`, `10-KSB`, `10-Q`, `20-F`, `40-F` or `8-K`, with
            `/A` for an amendment.
        fiscal_year: The filer's own fiscal year where it is tagged in XBRL, and otherwise the calendar year in which
            the fiscal year ends. The first week of January counts as the year before. An 8-K has none.
        period_end: The last day of the period that the report covers. For an 8-K it is the date of the report, which
            is the day of the earliest event reported.
        sic: The Standard Industrial Classification code, which only the SEC's header gives.
    """

    company: str | None = None
    cik: int | None = None
    form: str | None = None
    fiscal_year: int | None = None
    period_end: date | None = None
    sic: int | None = None


def read_identity(submission: Submission) -> Identity:
    """Take each field from the SEC's header, else XBRL, else the document's type, else the cover page."""
    report = tagged_report(submission)
    tagged = _from_xbrl(report) if report else Identity()
    header = _from_header(submission.header)
    cover = _from_cover(submission)
    sources = (header, tagged, Identity(form=normalise_form(submission.main.type)), cover)
    values_by_field = {field.name: [getattr(source, field.name) for source in sources] for field in fields(Identity)}
    identity = Identity(**{name: next(filter(None, values), None) for name, values in values_by_field.items()})
    filed = day_filed(submission)
    if is_current_report(identity.form):
        end = tagged.period_end or header.period_end or cover.period_end
        fiscal_year = None
    else:
        end = tagged.period_end or _period_end(header.period_end, cover.period_end, filed)
        fiscal_year = _fiscal_year(identity, end, submission.header)
    return replace(
        identity,
        company=identity.company or (_signing_name(submission.main.lines) if identity.form else None),
        cik=identity.cik or _linked_cik(submission.main.data),
        period_end=end,
        fiscal_year=fiscal_year,
    )


def day_filed(submission: Submission) -> date | None:
    """The day of filing, which only the SEC's header gives."""
    return read_date(header_field(submission.header, "FILED AS OF DATE", "FILING-DATE"))


def tagged_tickers(submission: Submission) -> tuple[str, ...]:
    """The ticker that the cover page tags in XBRL, or the several that it lists."""
    report = tagged_report(submission)
    symbols = report.text("dei:TradingSymbol") if report else None
    return tuple(symbol.upper() for symbol in _TICKER.findall(symbols or ""))


def _period_end(header_end: date | None, cover_end: date | None, filed: date | None) -> date | None:
    """Filers type the header's period by hand. Where they give the day of filing instead, the cover is believed."""
    if not (header_end and cover_end):
        return header_end or cover_end
    if filed and cover_end > filed:
        return header_end
    is_near = abs(header_end - cover_end) <= _YEAR_END_DRIFT
    return cover_end if is_near or (filed and (filed - header_end).days < 15) else header_end


def _fiscal_year(identity: Identity, end: date | None, header: str) -> int | None:
    """The tagged fiscal year if it fits the period, and otherwise the calendar year in which the fiscal year ends."""
    if not end:
        return identity.fiscal_year
    is_quarter = is_quarterly_report(identity.form)
    latest_year = end.year + 1 if is_quarter else end.year  # A quarter may belong to a year that ends in the next.
    if identity.fiscal_year and end.year - 1 <= identity.fiscal_year <= latest_year:
        return identity.fiscal_year
    nominal_end = end - _YEAR_END_DRIFT
    year_end = header_field(header, "FISCAL YEAR END", "FISCAL-YEAR-END")
    if is_quarter and len(year_end) == 4 and year_end.isdecimal() and nominal_end.month > _last_month(year_end):
        return nominal_end.year + 1
    return nominal_end.year


def _last_month(year_end: str) -> int:
    """The last month of a fiscal year that ends on ``MMDD``. An end in a month's first week closes the month before."""
    month = int(year_end[:2])
    if int(year_end[2:]) <= _YEAR_END_DRIFT.days:
        month -= 1
    return month or 12


def _from_header(header: str) -> Identity:
    sic = re.search(r"(\d{4})\]?$", header_field(header, "STANDARD INDUSTRIAL CLASSIFICATION", "ASSIGNED-SIC"))
    return Identity(
        company=html.unescape(header_field(header, "COMPANY CONFORMED NAME", "CONFORMED-NAME")) or None,
        cik=_whole_number(header_field(header, "CENTRAL INDEX KEY", "CIK")),
        form=header_form(header),
        period_end=read_date(header_field(header, "CONFORMED PERIOD OF REPORT", "PERIOD")),
        sic=_whole_number(sic[1]) if sic else None,
    )


def _from_xbrl(report: TaggedReport) -> Identity:
    form = normalise_form(report.text("dei:DocumentType") or "")
    period = report.period_of("dei:DocumentType") or report.period_of("dei:DocumentPeriodEndDate")
    stated_end = read_date(report.text("dei:DocumentPeriodEndDate") or "")
    # The stated date and its context should agree. Where they do not, the one with a balance sheet is right.
    context_end = period.end if period else None
    ends = [end for end in (stated_end, context_end) if end]
    balance_dates = {fact.period.end for tag in ("us-gaap:Assets", "ifrs-full:Assets") for fact in report.amounts(tag)}
    return Identity(
        company=report.text("dei:EntityRegistrantName"),
        cik=_whole_number(report.text("dei:EntityCentralIndexKey") or "") or report.cik,
        form=form,
        fiscal_year=_whole_number(report.text("dei:DocumentFiscalYearFocus") or ""),
        period_end=max((end for end in ends if end in balance_dates), default=ends[0] if ends else None),
    )


def _from_cover(submission: Submission) -> Identity:
    cover = cover_page(submission.main.lines)
    lower = cover.replace("İ", "I").lower()  # The one letter that changes length, and so would shift positions.
    return Identity(
        company=_cover_name(cover, lower),
        form=cover_form(cover),
        period_end=_event_date(lower) if is_current_report(submission.form) else _cover_period(lower),
    )


def _cover_period(lower: str) -> date | None:
    for pattern in (_COVER_PERIOD, _TRANSITION_PERIOD):
        for match in pattern.finditer(lower, 0, 3000):
            if end := read_date(match[1].replace("_", " ")):
                return end
    return None


def _event_date(lower: str) -> date | None:
    """An 8-K's date stands by its caption, or alone under the title. Of two, the earlier is that of the event."""
    caption = _DATE_CAPTION.search(lower, 0, 3000)
    windows = [lower[caption.start() : caption.end() + 130]] if caption else []
    above = caption or _NAME_CAPTION.search(lower, 0, 3000)
    windows.append(lower[: above.start() if above else 400][-400:])
    for window in windows:
        if dates := [day for text in _DATE.findall(window.replace("_", " ")) if (day := read_date(text))]:
            return min(dates[:2])
    return None


def _cover_name(cover: str, lower: str) -> str | None:
    """The name stands above the caption "Exact name of registrant", or after a file number in a table below it."""
    caption = _NAME_CAPTION.search(lower, 0, 5000)
    if caption:
        above = cover[: caption.start()].split("\n")[-4:]
        below = cover[caption.end() :].split("\n")[:12]
        listed = next(filter(None, map(_LISTED_NAME.match, below[1:])), None)
        if listed and "(" not in caption[0] and (name := _as_name(listed[1])):
            return name
        names = [name for line in above if (name := _as_name(line))]
        if names:
            is_tail = _LEGAL_FORM.match(names[-1]) or names[-1].startswith("&")  # The name wraps over two lines.
            return " ".join(names[-2:]) if is_tail else names[-1]
    if "commission" not in lower:
        title = _MDA_TITLE.search(lower, 0, 500)  # An MD&A that was saved alone names the company by its title.
        return _first_company(cover.split("\n")[:8]) if title else None
    end = _END_OF_PARTICULARS.search(lower, 0, 4000)
    particulars = cover[: end.start()] if end else cover
    return _first_company(particulars.split("\n"))


def _signing_name(lines: list[str]) -> str | None:
    """Where the cover shows a logo for a name, the company still signs the report."""
    signing = next((index for index, line in enumerate(lines) if "duly authorized" in line[-80:].lower()), None)
    if signing is None:
        return None
    return _first_company([line.partition("(")[0] for line in lines[signing + 1 : signing + 5]])


def _first_company(lines: list[str]) -> str | None:
    cells = (cell for line in lines for cell in line[:1000].split("\t") if len(cell) < 120)
    return next((name for cell in cells if (name := _as_name(cell)) and _LEGAL_FORM.search(name, 1)), None)


def _as_name(line: str) -> str | None:
    name = " ".join(_FILE_NUMBER.sub("", line[-200:]).split()).strip("_-–—=* ")
    return name if 2 <= len(name) <= 100 and name.lower() != name and not _NOT_A_NAME.search(name) else None


def _linked_cik(data: bytes) -> int | None:
    """From the address a browser saved the page from, else the folder that nearly all links to exhibits lead to."""
    if saved_from := _SAVED_FROM.search(data, 0, 2000):
        return int(saved_from[1]) or None
    links = Counter(map(int, _LINK.findall(data)))
    cik, count = max(links.items(), key=lambda link: link[1], default=(0, 0))
    if count < max(_MIN_LINKS, _OWN_SHARE_OF_LINKS * links.total()):
        return None
    return cik or None


def _whole_number(text: str) -> int | None:
    """None for anything but a positive number of up to ten digits."""
    if not text.isdecimal() or len(text) > 10:
        return None
    return int(text) or None
