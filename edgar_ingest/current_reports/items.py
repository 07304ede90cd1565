"""Divide an 8-K into its items."""

import re
from collections.abc import Iterator, Sequence

from edgar_ingest.current_reports.headings import ItemHeading, heading_at
from edgar_ingest.current_reports.records import Item, text_with_tables
from edgar_ingest.exhibit_contents import is_legal_text
from edgar_ingest.headers_footers import letters
from edgar_ingest.sections.titles import Topic, topic_of
from edgar_ingest.submission import Document, Submission

_COVER_LINES = 120
_COVER_CAPTION = re.compile(
    r"name of (?:the )?registrant|former name or|emerging growth company|written communic", re.I
)
_CLOSING_TITLE = re.compile(
    rb"signatures?|signaturepage\w{0,30}|exhibits?index|indexto(?:the)?exhibits?|indexofexhibits"
)
_SIGNING = re.compile(r"pursuant to the requirements? of the securities (?:and )?(?:exchange )?act.{0,200}?duly", re.I)
_SECTION_TITLE = re.compile(
    r"section\s\d\b[\s.:–—-]{0,5}[A-Z][^.]{0,70}\.?|information to be included in .{6,10}", re.I
)
_SENTENCE = re.compile(r"[a-z] [a-z]{1,20} [a-z]|[\d.:]$", re.M)
_NOT_REPORTED = re.compile(r"\W{0,3}(?:not applicable|inapplicable|none|n/?a|not required|omitted)\W{0,3}", re.I)
_OTHER_FORMS_TOPICS = (Topic.MDA, Topic.RISK_FACTORS, Topic.EARLY_ITEM, Topic.MARKET_RISK, Topic.CONTROLS)


def read_items(document: Document) -> tuple[Item, ...]:
    """The items in the order of the report. One that has several headings is joined, and one left blank is dropped."""
    titles: dict[str, str] = {}
    texts: dict[str, list[str]] = {}
    for named, text in _passages(document):
        for number, title in named.items():
            titles.setdefault(number, title)
            texts.setdefault(number, []).append(text)
    return tuple(Item(number, title, "\n".join(texts[number]).strip()) for number, title in titles.items())


def current_report_text(submission: Submission, items: Sequence[Item]) -> str:
    """The items, or the whole report if it has none, and then each Exhibit 99 that is not a contract or the like."""
    texts = [item.text for item in items] or ["\n".join(text_with_tables(submission.main))]
    for exhibit in submission.documents[1:]:
        if exhibit.exhibit_number == 99 and not is_legal_text(exhibit.lines):
            texts.append("\n".join(text_with_tables(exhibit)))
    return "\n".join(filter(None, dict.fromkeys(texts)))


def _passages(document: Document) -> Iterator[tuple[dict[str, str], str]]:
    """Each stretch of text, with the items that it belongs to. Headings that stand together share the text below."""
    headings = _headings(document)
    last_heading = {number: heading for heading in headings for number in heading.titles}
    limits = [heading.line for heading in headings[1:]] + [len(document.lines)]
    waiting: dict[str, str] = {}
    for heading, limit in zip(headings, limits, strict=False):
        end = next((index for index in range(heading.text_line, limit) if _ends_items(document.lines[index])), limit)
        paragraphs = [heading.run_in, *text_with_tables(document, heading.text_line, end)]
        text = "\n".join(line for line in paragraphs if line and not _SECTION_TITLE.fullmatch(line))
        is_last = any(last_heading[number] is heading for number in heading.titles)
        if text and (is_last or _SENTENCE.search(text)):
            if not _NOT_REPORTED.fullmatch(text):
                yield waiting | heading.titles, text
            waiting = {}
            continue
        # A heading without a sentence is an entry in a list of contents, if it comes again.
        waiting |= {number: title for number, title in heading.titles.items() if last_heading[number] is heading}
        if end < limit or heading is headings[-1]:
            yield waiting, ""
            waiting = {}


def _headings(document: Document) -> list[ItemHeading]:
    """The headings between the cover and the signatures. A report may quote items of other forms, or of the old one."""
    lines = document.lines
    headings: list[ItemHeading] = []
    for index, line in enumerate(lines):
        if headings and index < headings[-1].text_line:
            continue
        if heading := heading_at(document, index):
            headings.append(heading)
        elif headings and _SIGNING.match(line):
            break
        elif index < _COVER_LINES and _COVER_CAPTION.search(line, 0, 150) and _are_contents(headings):
            headings.clear()
    renumbered = [heading for heading in headings if any("." in number for number in heading.titles)]
    return renumbered or [heading for heading in headings if not _is_of_another_form(heading)]


def _are_contents(headings: list[ItemHeading]) -> bool:
    """Whether headings that stand above a caption of the cover page do so as a list, with no text between them."""
    return not headings or (headings[-1].line - headings[0].line < 2 * len(headings) and headings[0].line < 10)


def _is_of_another_form(heading: ItemHeading) -> bool:
    return any(topic_of(title) in _OTHER_FORMS_TOPICS for title in heading.titles.values())


def _ends_items(line: str) -> bool:
    return bool(_SIGNING.match(line) or (len(line) < 60 and _CLOSING_TITLE.fullmatch(letters(line))))
