"""Find the MD&A: under its item, or wherever that item points."""

import re
from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import islice

from edgar_ingest.headers_footers import letters
from edgar_ingest.sections.checks import (
    doubts,
    is_brief_mda,
    mistaken_for,
    reads_as_mda,
    without_false_start,
    without_overrun,
)
from edgar_ingest.sections.outline import Heading, Outline
from edgar_ingest.sections.pages import cited_pages
from edgar_ingest.sections.pointers import is_pointer, only_points, quoted_titles
from edgar_ingest.sections.section import Section, found, points_elsewhere, says_nothing, spans_at
from edgar_ingest.sections.spans import Span, analysis_count
from edgar_ingest.sections.titles import Topic, topic_of
from edgar_ingest.sections.untitled import untitled_starts
from edgar_ingest.sections.wording import Kind, analysis_share, is_prose, shares

_LISTED = re.compile(r"management\S{0,3}\sdiscussion", re.I)
_AMOUNT = re.compile(r"\$ ?\d|\d ?%|\d percent")
_UNTITLED = "The MD&A has no title, so its start is a best guess."
_BRIEF = "The MD&A is very short, so part of it may be missing."
MAY_POINT = "The item refers to text that was not found, so this may be only a part of the MD&A."
_MIN_LENGTH = 800  # Characters of prose; less than this under an unnumbered title is a contents entry or a caption.
_PAGE_LENGTH = 7000
# Shares of the text that read as an MD&A.
_SOME_ANALYSIS = 0.2
_MUCH_ANALYSIS = 0.3
_MAX_POINTER_LENGTH = 40_000
_INSIDE = (Topic.MDA, Topic.REVIEW, Topic.ANALYSIS)

Starts = Callable[[Outline], Iterator[Heading]]


def find_mda(outlines: list[Outline]) -> Section:
    """`outlines` holds the report first, then the exhibits that may carry parts of it."""
    main = outlines[0]
    item = [without_overrun(without_false_start(span)) for span in _item(main)]
    inline = found(item) if item else Section("absent")
    points = len(inline.text) < _MAX_POINTER_LENGTH and is_pointer(inline.text)
    has_figures = len(list(islice(_AMOUNT.finditer(inline.text, 0, _MAX_POINTER_LENGTH), 5))) == 5
    if inline.text and not points and (has_figures or len(inline.text) > 2 * _MIN_LENGTH):
        # The item's heading may be an entry in an index, with some other section after it.
        others, _ = _elsewhere(outlines, [], "", search_widely=False) if all(map(mistaken_for, item)) else ([], "")
        others = [span for span in others if not mistaken_for(span)]
        return _with_doubts(found(others), others) if others else _with_doubts(inline, item)

    # Without a word from the report that it has an MD&A, only a section of that very name will do.
    expected = bool(item or _index_entry(main)) or main.document.exhibit_number == 13
    pointer = inline.text[:1500] if points else ""
    is_blank = not inline.text or points or (points_elsewhere(inline.text) and not has_figures)
    spans, doubt = _elsewhere(outlines, item, pointer, search_widely=expected and is_blank)
    if sum(span.size for span in spans) > (2 if has_figures else 1) * len(inline.text):
        return _with_doubts(found(spans, [doubt] if doubt else []), spans)
    if points and not has_figures and only_points(inline.text):
        return Section("by_reference")
    if not says_nothing(inline.text):
        is_partial = points and not any(shares(span.passages)[Kind.ANALYSIS] for span in item)
        return _with_doubts(replace(inline, warnings=(MAY_POINT,)) if is_partial else inline, item)
    return Section("by_reference" if expected and not inline.text and _defers_to_annual_report(main) else "absent")


def _item(outline: Outline) -> list[Span]:
    """The numbered item; several where one filing covers several registrants."""
    numbered = [heading for heading in outline.headings if heading.items]
    with_title = (h for h in numbered if h.topic is Topic.MDA or (h.topic is Topic.REVIEW and {6, 7} & set(h.items)))
    spans = spans_at(outline, with_title)
    if not any(span.size > _MIN_LENGTH for span in spans):
        untitled = [h for h in numbered if 7 in h.items and h.topic in (None, Topic.ANALYSIS)]
        # Beside a titled item, "Items 5, 6, 7" is a running head.
        spans += spans_at(outline, [h for h in untitled if len(h.items) == 1 or not spans])
    substantial = [span for span in spans if span.size > 3 * _MIN_LENGTH]
    substantial = [span for span in substantial if not span.out_of_order] or substantial
    if len(substantial) > 1:
        substantial = [span for span in substantial if not mistaken_for(span)] or substantial
    if len(substantial) > 1 and _repeats(substantial):
        return [max(substantial, key=lambda span: span.size)]
    return substantial or ([max(reversed(spans), key=lambda span: span.size)] if spans else [])


def _repeats(spans: list[Span]) -> bool:
    """Some files hold the whole report twice."""
    first, second = (set(span.outline.lines[span.heading.line : span.end]) for span in spans[:2])
    return len(first & second) > 0.8 * min(len(first), len(second))


def _elsewhere(outlines: list[Outline], item: list[Span], pointer: str, search_widely: bool) -> tuple[list[Span], str]:
    """Try the surest kind of start first, in the shareholders' report, then the form, then other exhibits."""
    captions = quoted_titles(pointer)
    pages = cited_pages(pointer or _index_entry(outlines[0]))
    searches: list[tuple[Starts, str]] = [(lambda outline: titled(outline, Topic.MDA), "")]
    if search_widely:
        searches += [
            (lambda outline: _captioned(outline, captions), ""),
            (lambda outline: titled(outline, Topic.REVIEW), ""),
            (untitled_starts, _UNTITLED),
            (lambda outline: untitled_starts(outline, by_wording=True), _UNTITLED),
        ]
    annual = [outline for outline in outlines[1:] if outline.document.exhibit_number != 99]
    extras = [[outline] for outline in outlines[1:] if outline.document.exhibit_number == 99] if search_widely else []
    for groups in ([annual, outlines[:1]], extras):
        for starts, doubt in searches:
            for group in groups:
                spans = [span for outline in group for span in _analyses(outline, starts(outline), item, pages)]
                if spans:
                    return (spans[:1] if len(spans) > 1 and _repeats(spans) else spans), doubt
    return _brief([*annual, outlines[0]], item) if search_widely or not item else [], _BRIEF


def _brief(outlines: list[Outline], item: list[Span]) -> list[Span]:
    """A text that is too short to trust while there may be a longer one."""
    taken = {(span.outline, span.heading) for span in item}
    for outline in outlines:
        for topic in (Topic.MDA, Topic.REVIEW) if item else (Topic.MDA,):
            for span in map(without_overrun, spans_at(outline, titled(outline, topic))):
                if span.size <= _MIN_LENGTH and (outline, span.heading) not in taken and is_brief_mda(span):
                    return [span]
    return []


def _analyses(outline: Outline, starts: Iterator[Heading], item: list[Span], pages: range | None) -> list[Span]:
    taken = [range(span.heading.line, span.end) for span in item[:20] if span.outline is outline]
    spans = spans_at(outline, (start for start in starts if not any(start.line in lines for lines in taken)), pages)
    spans = [without_overrun(span) for span in spans if span.size > _MIN_LENGTH]
    spans = [span for span in spans if span.size > _MIN_LENGTH and _is_candidate(span)]
    # Beside a clear MD&A, a stretch with little analysis is a cross-reference that looked like a title.
    return [span for span in spans if shares(span.passages)[Kind.ANALYSIS] >= _SOME_ANALYSIS] or spans


def _is_candidate(span: Span) -> bool:
    lines = span.outline.lines[span.heading.line : span.end]
    is_titled = span.heading.topic is Topic.MDA and not points_elsewhere(" ".join(lines[:6]))
    return (is_titled or analysis_count(lines) >= 2) and reads_as_mda(span)


def titled(outline: Outline, topic: Topic) -> Iterator[Heading]:
    """The headings on this topic, less those that only list it."""
    headings = outline.headings
    for position, heading in enumerate(headings):
        if heading.topic is topic and not _is_listed(outline, heading, headings[position + 1 : position + 4]):
            yield heading


def _is_listed(outline: Outline, heading: Heading, following: list[Heading]) -> bool:
    """In a contents list without page numbers, other sections' titles follow at once."""
    if outline.is_among_contents(heading.line) or _is_titled_again(outline, heading):
        return True
    others = [other for other in following if other.topic not in _INSIDE and other.line - heading.line < 12]
    return len(others) >= 2 and not heading.run_in and outline.prose_size(heading.line + 1, others[1].line) < 200


def _is_titled_again(outline: Outline, heading: Heading) -> bool:
    """Whether the title stands in a list of contents, and the section begins only when the title comes again."""
    lines = outline.lines
    neighbours = [*lines[max(heading.line - 1, 0) : heading.line], *lines[heading.line + 1 : heading.line + 3]]
    if heading.run_in or len(neighbours) < 3 or not all(map(_may_be_entry, neighbours)):
        return False
    later = outline.headings_after(heading.line, repeats=True)
    again = next((other for other in later if other.topic is heading.topic), None)
    if not again or again.line <= heading.line + 3:
        return False
    if again.repeated and outline.prose_size(heading.line, again.line) < _PAGE_LENGTH:  # The head of its second page.
        return False
    is_same_title = letters(lines[again.line])[:25] == letters(lines[heading.line])[:25]
    lists_other_sections = any(topic_of(line) not in (None, *_INSIDE) for line in neighbours if "\t" not in line)
    return is_same_title and (lists_other_sections or analysis_share(lines, heading.line, again.line) < _MUCH_ANALYSIS)


def _may_be_entry(line: str) -> bool:
    return len(line) > 3 and not is_prose(line) and not line.endswith(".")


def _captioned(outline: Outline, captions: set[bytes]) -> Iterator[Heading]:
    """Lines that carry a title quoted by the pointer."""
    for index, line in enumerate(outline.lines if captions else ()):
        if len(line) < 130 and line[0].isupper() and letters(line) in captions:
            yield Heading(index, Topic.REVIEW)


def _index_entry(outline: Outline) -> str:
    """The line of a cross-reference index or contents page that lists the MD&A, with the line that it wraps to."""
    lines = outline.lines
    listed = [i for i, line in enumerate(lines) if len(line) < 200 and _LISTED.search(line, 0, 70)]
    entries = [lines[i] if "\t" in lines[i][20:] else " ".join(lines[i : i + 2]) for i in listed]
    return next((entry for entry in entries if "7" in entry[:10] and cited_pages(entry)), entries[0] if entries else "")


def _defers_to_annual_report(outline: Outline) -> bool:
    if any(h.items and h.topic is Topic.EARLY_ITEM for h in outline.headings) or not outline.document.type.endswith(
        "/A"
    ):
        wording = re.compile(r"annual report to (?:\w+ )?(?:share|stock|security)", re.I)
        return any(wording.search(line) and "by reference" in line.lower() for line in outline.lines)
    return False


def _with_doubts(section: Section, spans: list[Span]) -> Section:
    return replace(section, warnings=(*section.warnings, *doubts(spans)))
