"""Where a section that starts at a given heading ends."""

import re
from bisect import bisect_left
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import islice, takewhile

from edgar_ingest.prose import prose
from edgar_ingest.sections.citations import is_citation
from edgar_ingest.sections.outline import Heading, Outline
from edgar_ingest.sections.pages import end_of_pages
from edgar_ingest.sections.titles import Topic, topic_of
from edgar_ingest.sections.wording import (
    Kind,
    Passage,
    analysis_share,
    opens_with_analysis,
    passages,
    shares,
)

_ANALYSIS = re.compile(r"(?:in|de)creas|declin|compared (?:to|with)| (?:rose|fell|grew|improved|higher|lower) ")
_AUDIT_WORDING = re.compile(r"have (?:audited|examined|reviewed)|in our opinion|we audited", re.I)
_MANAGEMENT_WORDING = re.compile(r"responsib|internal (?:accounting )?control|prepared by", re.I)
_FIGURE_ROW = re.compile(r"\d[)%]?\t[$(\s]*[\d—–-]|\t[$(\s]*\d[\d,.]{3}")
_FORM_TITLES = (Topic.RISK_FACTORS, Topic.EARLY_ITEM, Topic.CONTROLS, Topic.MARKET_RISK)
_AFTER_MDA = (Topic.NOTES, Topic.AUDITOR, Topic.LATE_ITEM, Topic.SIGNATURES)
_NEXT_ITEMS = (Topic.MARKET_RISK, Topic.LATE_ITEM)
_INSIDE_MDA = (Topic.MDA, Topic.REVIEW, Topic.ANALYSIS)
_MIN_EARLY_ITEMS = 3
_MIN_CONTENTS = 4  # Lines in a list of contents.
_MAX_CONTENTS = 80
_LOOK_AHEAD_HEADINGS = 200
_LOOK_AHEAD_LINES = 300
_FULL_PAGE = 5000  # Characters. Page numbers may be out by one, so a shorter overrun proves nothing.
_NOTES_TITLE = re.compile(r"n ?o ?t ?e ?s +t ?o|financial notes", re.I)
# The most prose, in characters, that each part may hold and still be the opening of the statements.
_MAX_OPENER_LENGTH: dict[Topic | None, int] = {
    Topic.STATEMENT: 1200,
    Topic.STATEMENTS_INDEX: 1200,
    Topic.MANAGEMENT_REPORT: 6000,
}


@dataclass(frozen=True)
class Span:
    outline: Outline
    heading: Heading
    end: int
    closed: bool
    """A heading ends it, and not merely the end of the document."""
    out_of_order: bool = False
    """An earlier item ends it, as happens when its heading is really a cross-reference."""

    @property
    def size(self) -> int:
        return self.outline.prose_size(self.heading.line + 1, self.end) + len(self.heading.run_in)

    @cached_property
    def passages(self) -> list[Passage]:
        return list(passages(self.outline.lines, self.heading.line, self.end))

    def paragraphs(self) -> list[str]:
        """The clean prose, without the title or its repeats."""
        body = prose(self.outline.document, self.heading.line + 1, self.end)
        while body and len(body[0]) < 120 and _TITLE_TAIL.fullmatch(body[0]):
            del body[0]
        del body[: _contents_length(body)]
        while len(body) > 1 and len(body[-1]) < 110 and (body[-1].isupper() or not body[-1].endswith((".", ":", ")"))):
            del body[-1]  # The company's name above the next section, or the label of a closing table.
        paragraphs = [p for p in body if len(p) > 120 or p.endswith(".") or not _is_mda_title(p)]
        return [self.heading.run_in, *paragraphs] if self.heading.run_in else paragraphs


_TITLE_TAIL = re.compile(
    r"(?:\d\.\s)?(?:(?:management\S{0,3}|s|discussion|analysis|of|and|&|financial|conditions?|results?)\s){0,12}"
    r"(?<!^results\sof\s)(?:operations?|conditions?)[.:]?|risk factors\.?|(?:\d\.\s)?management.{1,3}"
    r"|(?:(?:and\s)?analysis|discussion)(?:\s(?:and|&|analysis|of|financial|conditions?|results?|operations?)){0,12}",
    re.I,
)


def _contents_length(body: list[str]) -> int:
    """How many of the first lines are a list of contents: short lines that come again later as subheadings."""
    opening = list(takewhile(lambda line: len(line) < 100 and not line.endswith("."), body[:_MAX_CONTENTS]))
    if len(opening) < _MIN_CONTENTS:
        return 0
    last_place = {line.lower(): position for position, line in enumerate(body) if len(line) < 100}
    listed = [position for position, line in enumerate(opening) if last_place[line.lower()] > position]
    if len(listed) < max(_MIN_CONTENTS, len(opening) / 2):
        return 0
    return min(listed[-1] + 1, last_place[opening[listed[0]].lower()])


def _is_mda_title(line: str) -> bool:
    return line[:4].lower() in ("mana", "item") and topic_of(line.lower().removeprefix("item")) is Topic.MDA


def analysis_count(lines: list[str]) -> int:
    """How often the lines compare one period with another, as an MD&A does."""
    return sum(len(_ANALYSIS.findall(line)) for line in lines if len(line) > 100)


def span_from(outline: Outline, start: Heading, pages: range | None = None) -> Span:
    """`pages` is where the report says that the section is, which guides the end when no item number does."""
    if start.items:
        return _numbered(outline, start)
    return _unnumbered(outline, start, end_of_pages(outline.document, start.line, pages) if pages else None)


def span_to_statements(outline: Outline, start: Heading) -> Span:
    """Run to the statements, which an audit report or the title of their notes marks, or to the end of the document."""
    passed: list[Heading] = []
    for heading in outline.headings_after(start.line):
        is_sure = heading.topic is Topic.AUDITOR or _NOTES_TITLE.search(outline.lines[heading.line])
        if is_sure and _opens_statements(outline, heading, passed):
            return Span(outline, start, _before_statements(outline, passed, heading.line), closed=True)
        if heading.topic is Topic.ANALYSIS:  # What came before it was a part of the discussion.
            passed.clear()
        passed.append(heading)
    return Span(outline, start, len(outline.lines), closed=False)


def _nearby(outline: Outline, heading: Heading) -> Iterator[Heading]:
    """The next headings, as far as it is worth looking ahead."""
    return islice(outline.headings_after(heading.line), _LOOK_AHEAD_HEADINGS)


def _numbered(outline: Outline, start: Heading) -> Span:
    """An item runs to the next item, or to the statements when their heading is missing."""
    passed: list[Heading] = []
    for heading in outline.headings_after(start.line):
        if is_citation(outline, start, heading):
            continue
        if _is_next_item(outline, start, heading):
            return Span(outline, start, heading.line, closed=True, out_of_order=heading.items[0] < start.items[0])
        if _opens_statements(outline, heading, passed) or _ends_form(heading):
            return Span(outline, start, _before_statements(outline, passed, heading.line), closed=True)
        passed.append(heading)
    return Span(outline, start, len(outline.lines), closed=False)


def _is_next_item(outline: Outline, start: Heading, heading: Heading) -> bool:
    if not heading.items or (heading.topic is start.topic and start.topic):
        return False
    if heading.items[0] in start.items:  # A running head, unless two items were given one number.
        return heading.topic in (Topic.LATE_ITEM, Topic.STATEMENTS_INDEX, Topic.MARKET_RISK) and len(start.items) == 1
    if heading.items[0] > start.items[-1]:
        # "Item 7(a) Liquidity" is a part of Item 7.
        return int(heading.items[0]) != int(start.items[-1]) or heading.topic is not Topic.ANALYSIS
    return heading.topic is not None and outline.first_line_of_item[heading.items[0], heading.topic] == heading.line


def _ends_form(heading: Heading) -> bool:
    return heading.topic in (Topic.SIGNATURES, Topic.LATE_ITEM)


def _opens_statements(outline: Outline, heading: Heading, passed: list[Heading]) -> bool:
    """The title alone is not enough: an MD&A may list these, or have a subheading of the same name."""
    title, *following = outline.lines[heading.line : heading.line + 14]
    if heading.topic is Topic.AUDITOR:
        return any(_AUDIT_WORDING.search(line, 0, 600) for line in (title, *following))
    if heading.topic is Topic.NOTES:
        if _NOTES_TITLE.search(title):
            has_text = not title.endswith(".") and outline.prose_size(heading.line + 1, heading.line + 12) > 200
            follows_statement = any(other.topic is Topic.STATEMENT for other in passed[-3:])
            # A filer may leave the notes' running head above the pages of the MD&A.
            return has_text and (follows_statement or not _is_all_analysis(outline, heading))
        # Notes without a title of their own begin with the accounting policies, straight after the statements.
        return any(
            other.topic is Topic.STATEMENT
            and _heads_table(outline, other)
            and outline.prose_size(other.line, heading.line) < 1500
            for other in passed[-3:]
        )
    if heading.topic is Topic.STATEMENTS_INDEX:
        listed = {topic_of(line) for line in following if len(line) < 200}
        return len(listed & {Topic.AUDITOR, Topic.STATEMENT, Topic.NOTES}) >= 2
    return False


def _is_all_analysis(outline: Outline, heading: Heading) -> bool:
    """Whether the text from this heading to the next item reads as an MD&A, both at its start and as a whole."""
    ends = (other.line for other in _nearby(outline, heading) if other.items or other.topic is Topic.AUDITOR)
    end = min(next(ends, len(outline.lines)), heading.line + _LOOK_AHEAD_LINES)
    return analysis_share(outline.lines, heading.line, end) > 0.4


def _before_statements(outline: Outline, passed: list[Heading], end: int) -> int:
    """Step back over the statements and management's report, which may come before the notes or the audit report."""
    for heading in reversed(passed):
        between = outline.prose_size(heading.line, end)
        if between > _MAX_OPENER_LENGTH[Topic.MANAGEMENT_REPORT]:
            break
        if between <= _MAX_OPENER_LENGTH.get(heading.topic, -1):
            end = heading.line
    return end


def _unnumbered(outline: Outline, start: Heading, last_page_end: int | None) -> Span:
    """Run to the notes or a report on them, then drop the trailing parts that are not analysis.

    Statements and summary tables often interrupt the discussion, so they end it only if it does not resume.
    """
    passed: list[Heading] = []
    end = len(outline.lines)
    closed = False
    for heading in outline.headings_after(start.line):
        if _ends_unnumbered(outline, start, heading) or _opens_statements(outline, heading, passed):
            if heading.topic in _NEXT_ITEMS and _is_in_forms_order(outline, start):
                return Span(outline, start, heading.line, closed=True)
            end = heading.line
            closed = True
            break
        passed.append(heading)
    overrun = outline.prose_size(last_page_end, end) if last_page_end else 0
    if last_page_end and overrun > _FULL_PAGE and not _carries_on(outline, last_page_end, end):
        end = last_page_end
        closed = True
    for heading in reversed(passed):
        cited = last_page_end is not None and heading.line < last_page_end
        if heading.line < end and _interrupts(outline, heading):
            if _resumes(outline, heading, end, within_cited_pages=cited):
                break
            end = heading.line
            closed = True
    return Span(outline, start, end, closed)


def _ends_unnumbered(outline: Outline, start: Heading, heading: Heading) -> bool:
    in_form = outline.document.exhibit_number is None
    if heading.topic is start.topic:
        return False
    if heading.items:
        return in_form or heading.topic not in (Topic.MARKET_RISK, Topic.MDA)
    if heading.topic is Topic.MANAGEMENT_REPORT:
        following = outline.lines[heading.line + 1 : heading.line + 6]
        is_report = any(_MANAGEMENT_WORDING.search(line) for line in following)
        return is_report and not _is_preface(outline, start, heading)
    if start.topic is Topic.RISK_FACTORS and heading.topic in _INSIDE_MDA:
        return heading.topic is not Topic.ANALYSIS or len(outline.lines[heading.line]) < 60
    if heading.topic in _FORM_TITLES:
        return in_form and _is_unnumbered_item(outline, start, heading)
    return _ends_form(heading)


def _is_preface(outline: Outline, start: Heading, report: Heading) -> bool:
    """Management's report may stand between the MD&A's title and its analysis."""
    if start.topic is Topic.RISK_FACTORS or outline.prose_size(start.line, report.line) > 10_000:
        return False
    ends = (other.line for other in _nearby(outline, report) if other.items or other.topic in _AFTER_MDA)
    end = min(next(ends, len(outline.lines)), report.line + _LOOK_AHEAD_LINES)
    is_longer = outline.prose_size(report.line, end) > 15_000
    return is_longer and analysis_share(outline.lines, report.line, end) > 0.3


def _is_unnumbered_item(outline: Outline, start: Heading, heading: Heading) -> bool:
    """Titles such as "Properties" are items only in a form that does not number them, and otherwise subheadings."""
    is_item_1a = heading.topic is Topic.RISK_FACTORS and outline.lists_risk_factors
    if outline.has_items and not (is_item_1a and (1.1, Topic.RISK_FACTORS) not in outline.first_line_of_item):
        return False
    is_past = heading.topic is Topic.EARLY_ITEM or (heading.topic is Topic.RISK_FACTORS and not is_item_1a)
    if is_past and _is_in_forms_order(outline, start):
        return False
    is_early = heading.topic is not Topic.MARKET_RISK and outline.prose_size(start.line, heading.line) <= _FULL_PAGE
    if is_early and not (is_item_1a and opens_with_analysis(outline.lines, start.line, heading.line)):
        return False
    if is_item_1a and start.topic is Topic.MDA and _opens_with_risks(outline, heading):
        return True
    return not (start.topic is Topic.MDA and _analysis_follows(outline, heading))


def _is_in_forms_order(outline: Outline, start: Heading) -> bool:
    """Whether the MD&A stands where the form puts it: after the early items, and before all the later ones."""
    if start.topic is not Topic.MDA or outline.document.exhibit_number is not None:
        return False
    early_items = bisect_left(outline.lines_of_topic[Topic.EARLY_ITEM], start.line)
    return early_items >= _MIN_EARLY_ITEMS and bisect_left(outline.lines_of_topic[Topic.LATE_ITEM], start.line) == 0


def _opens_with_risks(outline: Outline, heading: Heading) -> bool:
    """Whether pages of risk factors follow, and not merely a paragraph that refers to them."""
    opening = islice(passages(outline.lines, heading.line, heading.line + _LOOK_AHEAD_LINES), 8)
    return shares(opening)[Kind.RISKS] > 0.5


def _analysis_follows(outline: Outline, heading: Heading) -> bool:
    """A short passage on legal proceedings or controls is a subheading if the analysis then carries on."""
    other = next(outline.headings_after(heading.line), None)
    if not other or other.topic is not Topic.ANALYSIS:
        return False
    is_market_risk = heading.topic is Topic.MARKET_RISK and "inflation" in outline.lines[other.line].lower()
    return not is_market_risk and outline.prose_size(heading.line, other.line) < 8000


def _carries_on(outline: Outline, start: int, end: int) -> bool:
    """Whether the MD&A goes on past the pages cited for it: by its wording, or by its title or running head."""
    if opens_with_analysis(outline.lines, start, end) and analysis_share(outline.lines, start, end) > 0.3:
        return True
    later = takewhile(lambda heading: heading.line < end, outline.headings_after(start, repeats=True))
    return any(heading.topic in (Topic.MDA, Topic.REVIEW) for heading in later)


def _interrupts(outline: Outline, heading: Heading) -> bool:
    if heading.topic is Topic.STATEMENT:
        return _heads_table(outline, heading)
    return heading.topic in (Topic.BACK_MATTER, Topic.STATEMENTS_INDEX)


def _heads_table(outline: Outline, heading: Heading) -> bool:
    following = outline.lines[heading.line + 1 : heading.line + 16]
    rows = [i for i, line in enumerate(following) if _FIGURE_ROW.search(line)]
    return len(rows) >= 3 and outline.prose_size(heading.line + 1, heading.line + 1 + rows[0]) < 250


def _resumes(outline: Outline, interruption: Heading, end: int, within_cited_pages: bool) -> bool:
    size = outline.prose_size(interruption.line, end)
    if size < 600:
        return False
    if within_cited_pages and size > 3000:
        return True
    comparisons = analysis_count(outline.lines[interruption.line : end])
    later = takewhile(lambda heading: heading.line < end, outline.headings_after(interruption.line, repeats=True))
    if comparisons + size // 1500 >= 2 and any(heading.topic in _INSIDE_MDA for heading in later):
        return True
    return comparisons >= 8 and comparisons * 1000 > size
