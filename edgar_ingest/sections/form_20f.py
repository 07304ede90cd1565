"""The items of a 20-F that hold the MD&A (Item 5, or Item 9 before 2001) and the risk factors (Item 3.D)."""

import re
from collections.abc import Iterator
from itertools import pairwise

from edgar_ingest.sections.captions import MAX_STARTS, Caption, Subject
from edgar_ingest.sections.outline import Heading, Outline
from edgar_ingest.sections.spans import Span, span_from
from edgar_ingest.sections.titles import Topic
from edgar_ingest.sections.wording import Kind, opens_as

_MDA_ITEM = 5
_FORMER_MDA_ITEM = 9
_OPENING = 3000  # Characters in which a pointer stands.
_OWN_ANALYSIS = 5000  # Characters. An item with less has no MD&A of its own to speak of.
_MANY_POINTERS = 3
_SENTENCE_END = re.compile(r"(?<=[a-z\d)]{2}[.])[\"”]? (?=[A-Z])|\n")
_POINTS = re.compile(
    r"incorporate[ds]? (?:\w{1,20} ){0,6}?by (?:this )?reference|reference is (?:hereby )?made|exhibit (?:no\. )?\d"
    r"|\bpages \d{1,3}|\bon page \d",
    re.I,
)
_NAMES_REPORT = re.compile(
    r"exhibit (?:no\. )?\d|annual report (?:and form 20-f )?(?:information )?(?:for )?\d{4}", re.I
)
_NAMES_OTHER_PART = re.compile(r"\bnotes? (?:[\d(]|to )|financial statements|\bitem \d|forward.looking|\btable\b", re.I)
_POINTS_TO_SOMETHING_ELSE = re.compile(
    r"filed with the (?:u\.s\. )?(?:sec|securities and exchange commission|commission) on|previously filed"
    r"|form (?:20-f|f-1) for|in conjunction with|together with (?:our|the) (?:\w{1,20} ){0,3}financial statements",
    re.I,
)


def mda_item(outline: Outline, captions: list[Caption]) -> Span | None:
    """From the item's heading to that of the next item. The title alone will do where the items have no numbers."""
    is_former = any(caption.item == _FORMER_MDA_ITEM and caption.subject is Subject.MDA for caption in captions)
    number = _FORMER_MDA_ITEM if is_former else _MDA_ITEM
    numbered = [c for c in captions if c.item == number and c.subject in (None, Subject.MDA, Subject.OPERATING_RESULTS)]
    item = max(_mda_spans(outline, captions, numbered, number), key=lambda span: span.size, default=None)
    if item and item.size > 0:
        return item
    titles = [caption for caption in captions if caption.item is None and caption.subject is Subject.MDA]
    return max(_mda_spans(outline, captions, titles, number), key=lambda span: span.size, default=item)


def risk_factors_item(outline: Outline, captions: list[Caption]) -> Span | None:
    """From the title of the risk factors, inside Item 3, to the heading of Item 4."""
    spans = []
    last_item_4 = max((caption.line for caption in captions if _is_item_4(caption) and not caption.letter), default=0)
    opening = None
    titles: list[Caption] = []
    for caption in captions:
        if caption.subject is Subject.RISK_FACTORS and (opening or caption.item == 3 or caption.letter == "D"):
            titles.append(caption)
        elif caption.subject is Subject.KEY_INFORMATION or caption.item == 3:
            opening = caption
        elif (caption.subject is Subject.COMPANY and caption.item != 2) or _is_item_4(caption):
            if titles and caption.line < last_item_4 and opens_as(Kind.RISKS, outline.lines, caption.line):
                continue  # The item is only cited, and the risks go on.
            if titles:
                start = next((title for title in titles if title.letter == "D"), titles[0])
                heading = Heading(start.line, Topic.RISK_FACTORS, (3.4,))
                spans.append(Span(outline, heading, caption.line, closed=True))
            opening = None
            titles = []
    return max(spans, key=lambda span: span.size, default=None)


def points_to_report(text: str) -> bool:
    """Whether an item sends the reader to an exhibit or an annual report for the item itself."""

    def count(stretch: str) -> int:
        return len(list(filter(_is_pointer, _SENTENCE_END.split(stretch))))

    return count(text[:_OPENING]) > 0 or count(text[: 10 * _OPENING]) >= _MANY_POINTERS


def has_own_analysis(span: Span) -> bool:
    return sum(passage.size for passage in span.passages if passage.kind is Kind.ANALYSIS) >= _OWN_ANALYSIS


def _is_pointer(sentence: str) -> bool:
    """A sentence that cites a note, another item or last year's report is only a cross-reference."""
    if not _POINTS.search(sentence) or _POINTS_TO_SOMETHING_ELSE.search(sentence):
        return False
    return bool(_NAMES_REPORT.search(sentence)) or not _NAMES_OTHER_PART.search(sentence)


def _mda_spans(outline: Outline, captions: list[Caption], starts: list[Caption], number: int) -> Iterator[Span]:
    covered = 0
    for start in starts[:MAX_STARTS]:
        if start.line < covered:
            continue
        later = [caption for caption in captions if caption.line > start.line]
        heading = Heading(start.line, Topic.MDA, (number,))
        end = _next_item(later, number, is_numbered=start.item is not None)
        if end and not _is_before_item_4(later, end, start.item):
            covered = end.line
            yield Span(outline, heading, end.line, closed=True)
        elif not end and start.item:
            span = span_from(outline, heading)
            covered = span.end
            yield span


def _next_item(later: list[Caption], number: int, is_numbered: bool) -> Caption | None:
    """The very next item if it is there, because a later one's heading may be a citation on a line of its own."""
    for caption in later:
        is_9a = caption.item == number == _FORMER_MDA_ITEM and caption.letter == "A"
        if caption.subject is Subject.DIRECTORS or (caption.item == number + 1 and not caption.letter):
            return caption
        if is_9a and caption.subject is None:
            return caption
    return next((caption for caption in later if is_numbered and (caption.item or 0) > number), None)


def _is_before_item_4(later: list[Caption], end: Caption, item: int | None) -> bool:
    """Whether the title is only a citation, because Item 4 or 4A and then the real heading are still to come."""
    return any(
        first.subject in (Subject.COMPANY, Subject.STAFF_COMMENTS)
        and (second.subject, second.item) == (Subject.MDA, item)
        for first, second in pairwise(caption for caption in later if caption.line < end.line)
    )


def _is_item_4(caption: Caption) -> bool:
    return caption.item == 4 and caption.letter in ("", "A")
