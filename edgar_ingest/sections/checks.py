"""Check the text that was taken for the MD&A: whether it reads as one, and whether it ends where the analysis does."""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import takewhile

from edgar_ingest.sections.outline import Heading
from edgar_ingest.sections.section import points_elsewhere
from edgar_ingest.sections.spans import Span, analysis_count, span_from
from edgar_ingest.sections.titles import Topic
from edgar_ingest.sections.wording import Kind, Passage, analysis_share, has_analysis, kind_of, passages, shares

# Shares of the text that read as analysis.
_USUAL_SHARE = 0.4
_CLEAR_SHARE = 0.25
_STRAY_SHARE = 0.1  # No more than other sections have by chance.
# Lengths, in characters of prose.
_LONG = 10_000
_LONG_TAIL = 40_000
_NEVER_IN_MDA = (Kind.CONTROLS, Kind.AUDIT, Kind.BIOGRAPHIES)
_KIND_UNDER_TITLE: dict[Topic | None, Kind] = {
    Topic.NOTES: Kind.NOTES,
    Topic.RISK_FACTORS: Kind.RISKS,
    Topic.EARLY_ITEM: Kind.BIOGRAPHIES,
}
_MAX_TITLES = 3
_FIRST_NOTE = re.compile(r"note [1a]\b", re.I)
_USUAL_SUBHEADING = re.compile(r"(?:\W{0,3}\w{1,3}\W{1,3})?(results? of operation|liquidity|plan of operation)", re.I)


def reads_as_mda(span: Span) -> bool:
    """The less that its title and subheadings vouch for the text, the more of it must read as analysis."""
    share = shares(span.passages)[Kind.ANALYSIS]
    if _is_inside_early_item(span):
        return share >= _USUAL_SHARE and span.size > _LONG
    subheadings = len(_usual_subheadings(span))
    if share >= _CLEAR_SHARE or subheadings >= 2:
        return True
    if span.heading.topic is not Topic.MDA:
        return subheadings > 0 and share >= _STRAY_SHARE
    has_item = any(topic is Topic.MDA for _, topic in span.outline.first_line_of_item)
    return subheadings > 0 or share >= _STRAY_SHARE or not (has_item or _rival(span))


def is_brief_mda(span: Span) -> bool:
    """Whether a few lines under the title compare results, as an entry of contents or a pointer does not."""
    lines = span.outline.lines[span.heading.line : span.end]
    is_analysis = shares(span.passages)[Kind.ANALYSIS] > _USUAL_SHARE and analysis_count(lines) >= 2
    return is_analysis and not points_elsewhere(" ".join(lines))


def without_false_start(span: Span) -> Span:
    """Start at the title's second place, if its first is only the last entry of a list of contents."""
    outline = span.outline
    first = next(outline.headings_after(span.heading.line), None)
    if not first or first.topic is not Topic.EARLY_ITEM or outline.prose_size(span.heading.line + 1, first.line):
        return span
    inside = takewhile(lambda heading: heading.line < span.end, outline.headings_after(first.line))
    title = next((heading for heading in inside if heading.topic is Topic.MDA), None)
    if not title or _ends_at_next_item(span) or analysis_share(outline.lines, first.line, title.line) >= _STRAY_SHARE:
        return span
    return span_from(outline, title)


def without_overrun(span: Span) -> Span:
    """Drop the start of the next section, which is taken in when its heading is missing or unusual."""
    if _ends_at_next_item(span):
        return span
    for heading in _other_sections(span):
        if heading.topic is Topic.EARLY_ITEM or _FIRST_NOTE.match(span.outline.lines[heading.line]):
            return replace(span, end=heading.line, closed=True)
    tail = _tail(span.passages)
    foreign: tuple[Kind, ...] = _NEVER_IN_MDA
    risks = sum(passage.size for passage in tail if passage.kind is Kind.RISKS)
    if risks > _LONG and not span.heading.items and span.outline.lists_risk_factors:
        foreign += (Kind.RISKS,)
    rest = sum(passage.size for passage in tail)
    foreign_rest = sum(passage.size for passage in tail if passage.kind in foreign)
    for position, passage in enumerate(tail):
        if passage.kind in foreign:
            if foreign_rest > 0.6 * rest:
                before = span.passages[position - len(tail) - 1]
                return replace(span, end=_first_foreign_line(span, before, passage))
            foreign_rest -= passage.size
        rest -= passage.size
    return span


def doubts(spans: list[Span]) -> Iterator[str]:
    """Each reason to think that the text is not the MD&A, or not all of it, or more than it."""
    last = spans[-1]
    if not last.closed and last.outline.document.exhibit_number is None:
        yield "No heading follows the MD&A, so its end is a best guess."
    elif not _ends_at_next_item(last):
        if _runs_on(last):
            yield "The last part of the MD&A does not read like one, so it may belong to another section."
        elif _stops_early(last):
            yield "The text after the MD&A also reads like one, so part of the MD&A may be missing."
    elif _may_end_at_citation(last):
        yield "The heading that ends the MD&A comes again after more analysis, so part of the MD&A may be missing."
    if _starts_late(spans[0]):
        yield "The text before the MD&A also reads like one, so part of the MD&A may be missing."
    if len(spans) > 1:
        yield f"The MD&A stands in {len(spans)} places, which were joined."
    yield from mistakes(spans)


def mistakes(spans: list[Span]) -> Iterator[str]:
    """A warning if the text seems to be another section altogether."""
    longest = max(spans, key=lambda span: span.size)
    if kind := mistaken_for(longest):
        yield f"The text taken for the MD&A reads more like {kind.value}. Check it against the filing."


def mistaken_for(span: Span) -> Kind | None:
    """The other section that the text seems to be, if nothing but its title suggests an MD&A."""
    if _has_own_analysis(span) or _usual_subheadings(span):
        return None
    return _rival(span)


def _has_own_analysis(span: Span) -> bool:
    if _ends_at_next_item(span):  # Its own heading and the next one vouch for it, so one passage will do.
        return has_analysis(span.outline.lines, span.heading.line, span.end)
    return shares(span.passages)[Kind.ANALYSIS] >= _STRAY_SHARE


def _rival(span: Span) -> Kind | None:
    """The other section that the text reads as, if it has next to no analysis."""
    share = shares(span.passages)
    rival = max((kind for kind in Kind if kind is not Kind.ANALYSIS), key=share.__getitem__)
    return rival if share[Kind.ANALYSIS] < _STRAY_SHARE and share[rival] >= 0.3 else None


def _usual_subheadings(span: Span) -> set[str]:
    """A company with no business has nothing to compare, but it still reports on its results and its liquidity."""
    lines = span.outline.lines[span.heading.line : span.end]
    return {match[1].lower() for match in map(_USUAL_SUBHEADING.match, lines) if match}


def _closing_heading(span: Span) -> Heading | None:
    heading = next(span.outline.headings_after(span.end - 1), None)
    return heading if heading and heading.line == span.end else None


def _is_inside_early_item(span: Span) -> bool:
    """Whether the text lies in the items before the MD&A's own, where its title is usually a cross-reference."""
    places = span.outline.first_line_of_item
    item_line = max((line for (_, topic), line in places.items() if topic is Topic.MDA), default=-1)
    closing = _closing_heading(span)
    return span.end <= item_line and bool(closing and closing.items)


def _ends_at_next_item(span: Span) -> bool:
    closing = _closing_heading(span)
    if not (span.heading.items and closing and closing.items):
        return False
    return 0 <= closing.items[0] - span.heading.items[-1] <= (2 if span.heading.items[-1] == 2 else 1)


def _may_end_at_citation(span: Span) -> bool:
    """Whether the next item has two headings with analysis between them, the second not at the head of a page."""
    outline = span.outline
    closing = _closing_heading(span)
    repeat = next((heading for heading in outline.headings_after(span.end) if heading.items), None)
    if not (closing and repeat and repeat.items == closing.items):
        return False
    is_running_head = repeat.line - 1 in outline.document.headers_and_footers.lines
    share = analysis_share(outline.lines, span.end, repeat.line)
    return share >= (_USUAL_SHARE if is_running_head else _STRAY_SHARE)


def _tail(stretch: list[Passage]) -> list[Passage]:
    """The longest run of last passages with only stray analysis, provided that analysis comes before it."""
    size = analysis = 0
    first = len(stretch)
    for position in range(len(stretch) - 1, 0, -1):
        size += stretch[position].size
        if stretch[position].kind is Kind.ANALYSIS:
            analysis += stretch[position].size
        elif analysis <= _STRAY_SHARE * size and stretch[position - 1].kind is Kind.ANALYSIS:
            first = position
    return stretch[first:]


def _first_foreign_line(span: Span, before: Passage, passage: Passage) -> int:
    """A passage may straddle two sections, so find the paragraph at which the wording changes."""
    lines = span.outline.lines
    candidates = range(before.start + 1, min(passage.start + 12, span.end))
    return next((index for index in candidates if kind_of(lines[index]) is passage.kind), passage.start)


def _other_sections(span: Span) -> Iterator[Heading]:
    """The last titles of other sections, where the text from each to the end reads as that section and no MD&A."""
    outline = span.outline
    inside = takewhile(lambda heading: heading.line < span.end, outline.headings_after(span.heading.line))
    for heading in [heading for heading in inside if heading.topic in _KIND_UNDER_TITLE][-_MAX_TITLES:]:
        if not has_analysis(outline.lines, heading.line, span.end):
            share = shares(passages(outline.lines, heading.line, span.end))[_KIND_UNDER_TITLE[heading.topic]]
            if share > 0.5 and has_analysis(outline.lines, span.heading.line, heading.line):
                yield heading


def _runs_on(span: Span) -> bool:
    """An MD&A may close with its accounting policies or its risks, but they are seldom a quarter of it."""
    if any(
        span.outline.prose_size(heading.line, span.end) > _CLEAR_SHARE * span.size for heading in _other_sections(span)
    ):
        return True
    size = sum(passage.size for passage in _tail(span.passages))
    return size > _LONG_TAIL and size > 0.6 * span.size


def _starts_late(span: Span) -> bool:
    """Whether pages of analysis lead up to a title such as "Financial Review", which is then only a subheading."""
    outline = span.outline
    start = span.heading.line
    if span.heading.items or span.heading.topic is Topic.MDA:
        return False
    earlier = [h for h in outline.headings if h.line < start and not h.repeated]
    floor = max((h.line for h in earlier if h.items or h.topic is not Topic.ANALYSIS), default=0)
    return outline.prose_size(floor, start) > _LONG and analysis_share(outline.lines, floor, start) > _USUAL_SHARE


def _stops_early(span: Span) -> bool:
    """Whether much analysis stands between the end and the statements, in a report that has no items to divide it."""
    closing = _closing_heading(span)
    if closing and (closing.items or closing.topic not in (Topic.RISK_FACTORS, Topic.EARLY_ITEM, Topic.CONTROLS)):
        return False
    outline = span.outline
    stops = (h.line for h in outline.headings_after(span.end) if h.topic in (Topic.NOTES, Topic.AUDITOR))
    stop = next(stops, len(outline.lines))
    size = outline.prose_size(span.end, stop)
    if size < _LONG:
        return False
    share = analysis_share(outline.lines, span.end, stop)
    return share >= _CLEAR_SHARE and share * size > _LONG
