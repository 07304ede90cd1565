"""Find the risk factors of a 20-F or a 40-F: Item 3.D, or a part of the annual information form or of the MD&A."""

from collections.abc import Iterator

from edgar_ingest.exhibit_contents import Contents
from edgar_ingest.sections.captions import MAX_STARTS, Caption, Subject, captions_of
from edgar_ingest.sections.cross_references import cited_ranges, cited_spans
from edgar_ingest.sections.form_20f import points_to_report, risk_factors_item
from edgar_ingest.sections.outline import Heading, Outline
from edgar_ingest.sections.section import Section, found, says_nothing
from edgar_ingest.sections.spans import Span
from edgar_ingest.sections.titles import Topic
from edgar_ingest.sections.wording import Kind, is_prose, opens_as, passages, shares

_MIN_LENGTH = 1500  # Characters of prose.
_POINTER_LENGTH = 5000
_MIN_SHARE = 0.3  # Of the text, which must read as risk factors.
_MAX_GAP = 6  # Passages in a row that do not read as risk factors, inside them.
_TITLES = (Subject.RISK_FACTORS, Subject.RISKS)
_FROM_PAGES = (
    "The risk factors were taken from the pages that the report cites for them. Check them against the filing."
)
_UNCLOSED = "No usual heading follows the risk factors, so their end is a best guess."


def find_foreign_risk_factors(outlines: list[Outline], form: str) -> Section:
    """`outlines` holds the report first, then its exhibits. `form` is empty for a document without one."""
    main = outlines[0]
    is_20f = form.startswith("20-F")
    item = risk_factors_item(main, captions_of(main)) if is_20f else None
    inline = found([item]) if item else Section("absent")
    points = len(inline.text) < _POINTER_LENGTH and points_to_report(inline.text)
    if item and item.size > 0 and not points and not says_nothing(inline.text):
        return inline

    titled = [span for outline in outlines for span in _titled(outline)]
    if titled:
        # The annual information form has them by law. If it only refers to the MD&A's, it is not among these.
        best = max(titled, key=lambda span: (span.outline.document.contents is Contents.INFORMATION_FORM, span.size))
        return found([best], [] if best.closed else [_UNCLOSED])
    ranges = cited_ranges(main, Topic.RISK_FACTORS, item) if is_20f else []
    for outline in outlines:
        if spans := cited_spans(outline, ranges, Topic.RISK_FACTORS):
            return found(spans, [_FROM_PAGES])
    held = {outline.document.contents for outline in outlines[1:]}
    is_incomplete = form == "40-F" and not held >= {Contents.INFORMATION_FORM, Contents.MDA}
    return Section("by_reference" if points or ranges or is_incomplete else "absent")


def _titled(outline: Outline) -> Iterator[Span]:
    captions = captions_of(outline)
    end = -1
    titles = [caption for caption in captions if caption.subject in _TITLES]
    for title in titles[:MAX_STARTS]:
        if title.line >= end:
            span = _span(outline, title, (caption for caption in captions if caption.line > title.line))
            end = span.end
            if span.size >= _MIN_LENGTH and shares(span.passages)[Kind.RISKS] >= _MIN_SHARE:
                yield span


def _span(outline: Outline, title: Caption, later: Iterator[Caption]) -> Span:
    """Run to the next part of the document, or to where the text stops reading as risk factors.

    "Dividends" or "Legal proceedings" may be the title of the next part or of one more risk, so its text decides.
    """
    heading = Heading(title.line, Topic.RISK_FACTORS)
    lines = outline.lines
    closer = next((caption.line for caption in later if _closes(outline, title, caption)), len(lines))
    last_risk, limit = _extent_of_risks(outline, title.line, closer)
    if limit == closer < len(lines):
        return Span(outline, heading, closer, closed=True)
    page_lines = outline.document.headers_and_footers.lines
    subheadings = (index for index in range(last_risk, limit) if not is_prose(lines[index]) and index not in page_lines)
    end = next(subheadings, limit)
    return Span(outline, heading, end, closed=end == len(lines))


def _extent_of_risks(outline: Outline, start: int, end: int) -> tuple[int, int]:
    """The line after the last passage that reads as risk factors, and the line by which they have surely ended."""
    last_risk = end
    gap = 0
    for passage in passages(outline.lines, start, end):
        if passage.kind is Kind.RISKS:
            last_risk = end
            gap = 0
            continue
        if gap == 0:
            last_risk = max(passage.start - 1, start + 1)
        gap += 1
        if gap > _MAX_GAP:
            return last_risk, passage.start
    return last_risk, end


def _closes(outline: Outline, title: Caption, caption: Caption) -> bool:
    if caption.subject in _TITLES:
        return False
    if caption.item is not None and caption.item != title.item:
        return True
    return not opens_as(Kind.RISKS, outline.lines, caption.line)
