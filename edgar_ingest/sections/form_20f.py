"""The items of a 20-F that hold the MD&A (Item 5, or Item 9 before 2001) and the risk factors (Item 3.D)."""

import re

from edgar_ingest.sections.captions import Caption, Subject
from edgar_ingest.sections.outline import Heading, Outline
from edgar_ingest.sections.spans import Span, span_from
from edgar_ingest.sections.titles import Topic
from edgar_ingest.sections.wording import Kind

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
_POINTS_TO_SOMETHING_ELSE = re.compile(
    r"filed with the (?:u\.s\. )?(?:sec|securities and exchange commission|commission) on|previously filed"
    r"|form (?:20-f|f-1) for|in conjunction with|together with (?:our|the) (?:\w{1,20} ){0,3}financial statements",
    re.I,
)


def mda_item(outline: Outline, captions: list[Caption]) -> Span | None:
    """From the item's heading to that of the next item."""
    is_former = any(caption.item == _FORMER_MDA_ITEM and caption.subject is Subject.MDA for caption in captions)
    number = _FORMER_MDA_ITEM if is_former else _MDA_ITEM
    spans: list[Span] = []
    for position, caption in enumerate(captions):
        is_own = caption.item == number and caption.subject in (None, Subject.MDA, Subject.OPERATING_RESULTS)
        is_unnumbered = caption.item is None and caption.subject is Subject.MDA
        if not (is_own or is_unnumbered) or (spans and caption.line < spans[-1].end):
            continue
        later = captions[position + 1 :]
        end = _next_item(later, number, is_numbered=is_own)
        if end and _is_before_item_4(later, end):
            continue
        heading = Heading(caption.line, Topic.MDA, (number,))
        if end:
            spans.append(Span(outline, heading, end.line, closed=True))
        elif is_own:
            spans.append(span_from(outline, heading))
    return max(spans, key=lambda span: span.size, default=None)


def risk_factors_item(outline: Outline, captions: list[Caption]) -> Span | None:
    """From the title of the risk factors, inside Item 3, to the heading of Item 4."""
    spans = []
    opening = None
    titles: list[Caption] = []
    for caption in captions:
        if caption.subject is Subject.RISK_FACTORS and (opening or caption.item == 3 or caption.letter == "D"):
            titles.append(caption)
        elif caption.subject is Subject.KEY_INFORMATION or caption.item == 3:
            opening = caption
        elif (caption.subject is Subject.COMPANY and caption.item != 2) or _is_item_4(caption):
            if titles:
                start = next((title for title in titles if title.letter == "D"), titles[0])
                heading = Heading(start.line, Topic.RISK_FACTORS, (3.4,))
                spans.append(Span(outline, heading, caption.line, closed=True))
            opening = None
            titles = []
    return max(spans, key=lambda span: span.size, default=None)


def points_to_report(text: str) -> bool:
    """Whether an item sends the reader to an exhibit or an annual report, and not merely to last year's 20-F."""

    def pointers(stretch: str) -> int:
        sentences = _SENTENCE_END.split(stretch)
        return sum(1 for s in sentences if _POINTS.search(s) and not _POINTS_TO_SOMETHING_ELSE.search(s))

    return pointers(text[:_OPENING]) > 0 or pointers(text[: 10 * _OPENING]) >= _MANY_POINTERS


def has_own_analysis(span: Span) -> bool:
    return sum(passage.size for passage in span.passages if passage.kind is Kind.ANALYSIS) >= _OWN_ANALYSIS


def _next_item(later: list[Caption], number: int, is_numbered: bool) -> Caption | None:
    """The very next item if it is there, because a later one's heading may be a citation on a line of its own."""
    for caption in later:
        is_9a = caption.item == number == _FORMER_MDA_ITEM and caption.letter == "A"
        if caption.subject is Subject.DIRECTORS or (caption.item == number + 1 and not caption.letter):
            return caption
        if is_9a and caption.subject is None:
            return caption
    return next((caption for caption in later if is_numbered and (caption.item or 0) > number), None)


def _is_before_item_4(later: list[Caption], end: Caption) -> bool:
    """Whether the title is only a citation, because Item 4 or 4A and then the real heading are still to come."""
    between = [caption.subject for caption in later if caption.line < end.line]
    last_title = max((position for position, subject in enumerate(between) if subject is Subject.MDA), default=0)
    return any(subject in (Subject.COMPANY, Subject.STAFF_COMMENTS) for subject in between[last_title - 1 : last_title])


def _is_item_4(caption: Caption) -> bool:
    return caption.item == 4 and caption.letter in ("", "A")
