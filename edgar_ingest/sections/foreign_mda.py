"""Find the MD&A of a 20-F or a 40-F, or of a Canadian or IFRS report that was saved without its form."""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice

from edgar_ingest.exhibit_contents import Contents, contents_by_title
from edgar_ingest.sections.captions import MAX_STARTS, Caption, Subject, captions_of
from edgar_ingest.sections.checks import is_brief_mda, mistakes, without_overrun
from edgar_ingest.sections.cross_references import cited_ranges, cited_spans
from edgar_ingest.sections.form_20f import has_own_analysis, mda_item, points_to_report
from edgar_ingest.sections.mda import MAY_POINT, titled
from edgar_ingest.sections.outline import Heading, Outline
from edgar_ingest.sections.section import Section, found, says_nothing
from edgar_ingest.sections.spans import Span, span_from, span_to_statements
from edgar_ingest.sections.titles import Topic
from edgar_ingest.sections.wording import Kind, is_prose, shares

_MIN_LENGTH = 800  # Characters of prose.
_POINTER_LENGTH = 700
_MIN_ANALYSIS = 2000  # A 40-F itself may have a few paragraphs on liquidity.
_SOME_ANALYSIS = 0.1  # The share of the text that reads as an MD&A.
_TITLE_LINES = 30
_FOREIGN_WORDING = re.compile(
    r"(?:(?:accordance|conformity|compliance) with|under|[Nn]on-) ?(?:IFRS|International Financial Reporting)"
    r"|SEDAR|Annual Information Form|Instrument 51-102"
)
_IN_EXHIBIT = re.compile(r"exhibit (?:no\. )?\d|incorporated? (?:\w{1,20} ){0,3}by reference", re.I)
_PAGE_NUMBER = re.compile(r"^\d{1,3}\s|\s\d{1,3}$")
_NO_POINTER = re.compile(r"should be read|\bnot? |website", re.I)
_AFTER_MDA = (Subject.INFORMATION_FORM, Subject.FORM_40F, Subject.DIRECTORS)
_AFTER_REVIEW = (*_AFTER_MDA, Subject.GOVERNANCE, Subject.RISK_FACTORS, Subject.RISKS)
_FROM_PAGES = "The MD&A was put together from the pages that the report cites for Item 5. Check it against the filing."
_FROM_REVIEW = "The financial review was taken for the MD&A, so its start and its end are a best guess."


def is_foreign_document(outline: Outline) -> bool:
    """Whether a document without a form is a report under IFRS or Canadian rules, such as an MD&A saved alone."""
    if outline.document.exhibit_number == 13 or not any(map(_FOREIGN_WORDING.search, outline.lines)):
        return False
    return not any(heading.items and heading.topic is Topic.MDA for heading in outline.headings)


def find_foreign_mda(outlines: list[Outline], form: str) -> Section:
    """`outlines` holds the report first, then its exhibits. `form` is empty for a document without one."""
    main = outlines[0]
    item = mda_item(main, captions_of(main)) if form.startswith("20-F") else None
    inline = found([item]) if item else Section("absent")
    points = points_to_report(inline.text)
    if item and not points and not says_nothing(inline.text) and item.size > 0:
        unclosed = [] if item.closed else ["No heading follows the MD&A, so its end is a best guess."]
        return replace(inline, warnings=(*unclosed, *mistakes([item])))

    ranges = cited_ranges(main, Topic.MDA, item) if form.startswith("20-F") else []
    is_substantial = bool(item and has_own_analysis(item))
    for spans, doubt in _candidates(outlines[1:] if item and is_substantial else outlines, item, ranges):
        size = sum(span.size for span in spans)
        is_enough = size > _MIN_LENGTH or (not doubt and any(map(_is_brief_whole, spans)))
        if is_enough and size > (len(inline.text) if is_substantial else 0):
            return found(spans, [*filter(None, [doubt]), *mistakes(spans)])
    if is_substantial or (item and points and not _IN_EXHIBIT.search(inline.text) and not ranges):
        return replace(inline, warnings=(MAY_POINT,))
    is_expected = points or bool(ranges) or form == "40-F" or _cites_exhibit(main)
    return Section("by_reference" if is_expected else "absent")


def _candidates(outlines: list[Outline], item: Span | None, ranges: list[range]) -> Iterator[tuple[list[Span], str]]:
    """Where the MD&A may be, surest first, each with the doubt that goes with it."""
    exhibits_first = sorted(outlines, key=lambda outline: outline.document.exhibit_number is None)
    holders = [outline for outline in exhibits_first if outline.document.contents is not Contents.STATEMENTS]
    holders.sort(key=lambda outline: outline.document.contents is not Contents.MDA)
    holders += [outline for outline in exhibits_first if outline not in holders]
    for outline in holders:
        yield _longest(_under_title(outline), item), ""
    for outline in holders:
        spans = cited_spans(outline, ranges, Topic.MDA)
        yield [span for span in spans if not _overlaps(span, item)], _FROM_PAGES
    for outline in holders:
        if outline.document.contents not in (Contents.INFORMATION_FORM, Contents.STATEMENTS):
            yield _longest(_reviews(outline), item), _FROM_REVIEW


def _under_title(outline: Outline) -> Iterator[Span]:
    """An MD&A that is a document in its own right runs to the statements or to the end.

    It covers risk factors, controls and quarterly figures too, so the titles that close a 10-K's MD&A do not close it.
    """
    opening = _opening(outline)
    captions = captions_of(outline)
    end = -1
    for start in (*filter(None, [opening]), *islice(titled(outline, Topic.MDA), MAX_STARTS)):
        if start.line < end or _is_pointer(outline, start):
            continue
        span = span_to_statements(outline, replace(start, items=()))
        if start is not opening:
            span = _cut_at(span, captions, _closers(outline, start))
        end = span.end
        share = shares(span.passages)[Kind.ANALYSIS]
        if (
            start is opening
            or (share >= _SOME_ANALYSIS and share * span.size >= _MIN_ANALYSIS)
            or _is_brief_whole(span)
        ):
            yield span


def _is_brief_whole(span: Span) -> bool:
    """A short analysis counts where it is an exhibit of its own, or where the statements follow it."""
    if span.size > _MIN_ANALYSIS or not is_brief_mda(span):
        return False
    following = span.outline.headings_after(span.heading.line)
    is_before_statements = any(heading.topic is Topic.STATEMENT for heading in following)
    return span.outline.document.contents is Contents.MDA or is_before_statements


def _opening(outline: Outline) -> Heading | None:
    """The start of a document that is an MD&A: its title, or its first line if the title is missing or comes late."""
    if outline.document.contents is not Contents.MDA:
        return None
    for index, line in enumerate(outline.lines[:_TITLE_LINES]):
        if is_prose(line) and line.endswith("."):
            return Heading(max(index - 1, 0), Topic.MDA, run_in="" if index else line)
        if contents_by_title(line) is Contents.MDA:
            is_listed = _PAGE_NUMBER.search(line) and any(titled(outline, Topic.MDA))
            return None if is_listed else Heading(index, Topic.MDA)  # An annual report's contents list its MD&A.
    return Heading(0, Topic.MDA)


def _closers(outline: Outline, title: Heading) -> tuple[Subject, ...]:
    """An "operating and financial review" is a chapter of an annual report, which its next chapter ends."""
    if "operating" in outline.lines[title.line][:20].lower():
        return _AFTER_REVIEW
    is_form = outline.document.exhibit_number is None and outline.document.form
    return _AFTER_MDA if is_form else (Subject.INFORMATION_FORM,)


def _is_pointer(outline: Outline, title: Heading) -> bool:
    """Whether the title heads a paragraph that names an exhibit, as in a 40-F or an annual information form."""
    if outline.document.contents not in (None, Contents.INFORMATION_FORM):
        return False
    first_paragraph = next(filter(is_prose, outline.lines[title.line + 1 : title.line + 4]), "")
    text = title.run_in or first_paragraph
    return bool(_IN_EXHIBIT.search(text)) and not _NO_POINTER.search(text) and len(text) < _POINTER_LENGTH


def _reviews(outline: Outline) -> Iterator[Span]:
    captions = captions_of(outline)
    end = -1
    for start in islice(titled(outline, Topic.REVIEW), MAX_STARTS):
        if start.line >= end:
            span = without_overrun(_cut_at(span_from(outline, start), captions, _AFTER_REVIEW))
            end = span.end
            if shares(span.passages)[Kind.ANALYSIS] >= 2 * _SOME_ANALYSIS:
                yield span


def _cut_at(span: Span, captions: list[Caption], subjects: tuple[Subject, ...]) -> Span:
    closers = (caption.line for caption in captions if caption.subject in subjects)
    end = next((line for line in closers if span.heading.line < line < span.end), None)
    return replace(span, end=end, closed=True) if end else span


def _longest(spans: Iterator[Span], item: Span | None) -> list[Span]:
    """The longest span, other than the item that points elsewhere."""
    others = [span for span in spans if not _overlaps(span, item)]
    return [max(others, key=lambda span: span.size)] if others else []


def _overlaps(span: Span, item: Span | None) -> bool:
    if not item or span.outline is not item.outline:
        return False
    return span.heading.line < item.end and item.heading.line < span.end


def _cites_exhibit(outline: Outline) -> bool:
    """Whether the report names an exhibit that holds the MD&A. An amendment may have nothing to do with it."""
    return any(
        re.search(r"management\S{0,3}\sdiscussion", line, re.I) and re.search(r"exhibit|^99\.\d", line, re.I)
        for line in outline.lines
    )
