"""A filing's bytes as a header and its documents."""

import re
from dataclasses import dataclass, field
from functools import cached_property

from edgar_ingest.decoding import decode
from edgar_ingest.exhibit_contents import REPORT_PARTS, Contents, contents_by_text, contents_by_title
from edgar_ingest.forms import (
    cover_form,
    cover_page,
    header_form,
    is_current_report,
    is_foreign_report,
    normalise_form,
    tagged_form,
)
from edgar_ingest.headers_footers import HeadersAndFooters, find_headers_and_footers
from edgar_ingest.html_layout import html_lines
from edgar_ingest.plain_layout import plain_lines

# Without re.I, and from the rare first letter on, the search skips ahead several times as fast.
_DOCUMENT = re.compile(rb"DOCUMENT>(?<=<DOCUMENT>)\s{0,20}<TYPE>[ \t]{0,20}([^\r\n<]{0,40})")
_DOCUMENT_SAVED_BY_BROWSER = re.compile(rb"document>(?<=<document>)\s{0,20}<type>[ \t]{0,20}([^\r\n<]{0,40})")
_FILENAME = re.compile(rb"<FILENAME>([^\r\n<]{1,200})", re.I)
_DESCRIPTION = re.compile(rb"<DESCRIPTION>([^\r\n<]{1,200})", re.I)
_TEXT = re.compile(rb"<TEXT>", re.I)
_UUENCODED = re.compile(rb"\s{0,20}(?:<PDF>\s{0,20})?begin [0-7]{3} ")
_HTML = re.compile(rb"<(?:div|p|font|td|br|span|pre)[\s>/]", re.I)
_WRAPPER_LENGTH = 1000
# Pictures, spreadsheets, the SEC viewer's renderings and XBRL linkbases: most of a modern submission's bytes.
_UNREAD_TYPES = re.compile(r"GRAPHIC|ZIP|EXCEL|PDF|JSON|XML|EX-10[01]\.(?:SCH|CAL|DEF|LAB|PRE|REF)")


@dataclass(frozen=True, eq=False)
class Document:
    """The report itself or one exhibit. It is decoded and laid out only when asked for."""

    type: str
    """The SEC's document type in capitals, such as ``10-K`` or ``EX-13.1``; empty when unknown."""
    name: str
    data: bytes = field(repr=False)
    description: str = ""
    printed_lines: list[str] | None = field(default=None, repr=False)
    """The lines of a PDF, which are laid out as it is opened. Its `data` is their text."""

    @cached_property
    def source(self) -> str:
        """The decoded document, markup included."""
        return decode(self.data)

    @cached_property
    def is_html(self) -> bool:
        head = self.data[:20_000]
        if b"<html" in head[:5000].lower():
            return bool(_HTML.search(self.data, 0, 5_000_000))
        return len(_HTML.findall(head)) * 2000 > len(head)

    @cached_property
    def lines(self) -> list[str]:
        """Paragraphs, headings, table rows and page breaks.

        No line is empty. A table row holds a tab between its non-empty cells, or after its only cell. A page break is
        the line ``PAGE_BREAK``.
        """
        if self.printed_lines is not None:
            return self.printed_lines
        return html_lines(self.data) if self.is_html else plain_lines(self.source)

    @cached_property
    def headers_and_footers(self) -> HeadersAndFooters:
        return find_headers_and_footers(self.lines)

    @cached_property
    def exhibit_number(self) -> int | None:
        """13 for ``EX-13.1``; None for the report itself."""
        match = re.match(r"EX-?(\d{1,3})", self.type)
        return int(match[1]) if match else None

    @property
    def is_xbrl(self) -> bool:
        """Whether it is a file of tags alone, with no text to read."""
        return self.exhibit_number in (100, 101, 104)

    @cached_property
    def form(self) -> str | None:
        """The form that the document says it is, by its tags, its type or its cover page."""
        return tagged_form(self.data) or normalise_form(self.type) or cover_form(cover_page(self.lines))

    @cached_property
    def contents(self) -> Contents | None:
        """What an exhibit or a document without a form holds, if its description or its text tells."""
        if self.exhibit_number is None and self.form:
            return None
        return contents_by_title(self.description) or contents_by_text(self.lines)


@dataclass(frozen=True)
class Submission:
    header: str
    """The SEC's header, or empty for a bare document."""
    documents: tuple[Document, ...]
    """Never empty; the report itself comes first."""
    warnings: tuple[str, ...] = ()
    """What is missing from the file or doubtful in it, such as the scanned pages of a PDF, as sentences."""
    table_warnings: tuple[str, ...] = ()
    """The same, for what touches only the tables of figures."""

    @property
    def main(self) -> Document:
        return self.documents[0]

    @cached_property
    def form(self) -> str | None:
        """The form, which decides how the report is read. It is found without reading the XBRL."""
        return header_form(self.header) or self.main.form

    @property
    def report_documents(self) -> list[Document]:
        """The report, then the exhibits that may hold parts of it.

        For a 10-K these are the shareholders' report (13) and extras (99). For a 20-F or a 40-F they are the MD&A, the
        annual information form, the statements and the annual report, under any number. An 8-K has none: statements
        among its exhibits are often those of a business that was bought.
        """
        exhibits = self.documents[1:]
        if not exhibits or is_current_report(self.form):
            return [self.main]
        if is_foreign_report(self.form):
            return [self.main, *filter(_is_part_of_foreign_report, exhibits)]
        annual = [d for d in exhibits if d.exhibit_number in (13, 19) or _describes_annual_report(d)]
        return [self.main, *annual, *(d for d in exhibits if d.exhibit_number == 99 and d not in annual)]


def _is_part_of_foreign_report(document: Document) -> bool:
    if document.is_xbrl:
        return False
    return is_foreign_report(normalise_form(document.type)) or document.contents in REPORT_PARTS


def _describes_annual_report(document: Document) -> bool:
    """Filers also give the shareholders' report other exhibit numbers, or continue the form in a second document."""
    return document.type.startswith(("10-K", "10K", "ARS")) or (
        document.exhibit_number not in (4, 10, 23, 24, 27, 31, 32, 99, 101)
        and bool(
            re.search(r"annual report|md ?& ?a|management.?s disc|financial statements", document.description, re.I)
        )
    )


def split_submission(data: bytes, name: str = "", document_type: str = "") -> Submission:
    """Split a full submission at its ``<DOCUMENT>`` tags; anything else is one document of `document_type`."""
    openings = list((_DOCUMENT_SAVED_BY_BROWSER if b"<document>" in data[:5000] else _DOCUMENT).finditer(data))
    if not openings:
        return Submission("", (Document(document_type, name, data),))
    ends = [opening.start() - 1 for opening in openings[1:]] + [len(data)]
    documents = [_document(data, opening, end) for opening, end in zip(openings, ends, strict=True)]
    readable = [document for document in documents if document]
    if not readable:
        readable = [Document(document_type, name, b"")]
    readable.sort(key=lambda document: document.type.startswith(("EX", "COVER", "CORRESP")))
    return Submission(decode(data[: min(openings[0].start() - 1, 200_000)]), tuple(readable))


def _document(data: bytes, opening: re.Match[bytes], end: int) -> Document | None:
    kind = opening[1].decode("latin-1").strip().upper()
    text = _TEXT.search(data, opening.end(), min(end, opening.end() + _WRAPPER_LENGTH))
    start = text.end() if text else opening.end()
    wrapper = data[opening.end() : start]
    name = _wrapper_field(_FILENAME, wrapper)
    description = _wrapper_field(_DESCRIPTION, wrapper)
    if _UNREAD_TYPES.fullmatch(kind) or _UUENCODED.match(data, start):
        return None
    closing = data.rfind(b"</TEXT>", start, end)
    return Document(kind, name, data[start : closing if closing >= 0 else end], description)


def _wrapper_field(tag: re.Pattern[bytes], wrapper: bytes) -> str:
    match = tag.search(wrapper)
    return match[1].decode("latin-1").strip() if match else ""
