"""Follow a 20-F's table of cross-references to the pages of the annual report that stand for an item."""

import re
from collections import Counter
from collections.abc import Iterator
from itertools import takewhile

from edgar_ingest.plain_layout import PAGE_BREAK
from edgar_ingest.sections.outline import Heading, Outline
from edgar_ingest.sections.spans import Span
from edgar_ingest.sections.titles import Topic
from edgar_ingest.sections.wording import Kind, passages, shares

_LABEL = r"(?:item\s{0,2})?(?:\d{1,2}[.\s]{0,3})?(?:\(?[a-g][.)\s]\s{0,2})?[\s–—-]{0,3}"
# For each section: the first of its rows in the table, and the row that follows its last.
_ROWS = {
    Topic.MDA: (
        re.compile(rf"{_LABEL}operating and financial review", re.I),
        re.compile(rf"{_LABEL}(?:research and development|trend information|directors,? (?:and )?senior)", re.I),
    ),
    Topic.RISK_FACTORS: (
        re.compile(rf"{_LABEL}risk factors", re.I),
        re.compile(rf"{_LABEL}information (?:on|about) the", re.I),
    ),
}
_KIND = {Topic.MDA: Kind.ANALYSIS, Topic.RISK_FACTORS: Kind.RISKS}
_MAX_ROWS = 40
_RANGE = r"\d{1,3}(?:\s?(?:[-–—]|to|through)\s?\d{1,3})?"
_LIST = rf"{_RANGE}(?:(?:[,;]\s?|,? and ){_RANGE}){{0,20}}"
_CITED = re.compile(rf"\bpages?\s({_LIST})(?!\d)|[^\d\t]\t({_LIST})\t?$", re.I)
_PRINTED_NUMBER = re.compile(r"(?<![\w,.$-])\d{1,3}(?![\w,%-])")
_MIN_SHARE = 0.2  # Of the text on the cited pages, which must read as the section.
_MAX_PAGES = 80
_MIN_NUMBERED_PAGES = 3


def cited_ranges(outline: Outline, topic: Topic, item: Span | None) -> list[range]:
    """The pages that the item cites or, in a report without the item, its rows in the table that cites most."""
    first_row, next_row = _ROWS[topic]
    lines = outline.lines
    if item:
        rows = takewhile(lambda row: not next_row.match(row), lines[item.heading.line : item.end][:_MAX_ROWS])
        return [pages for row in rows for pages in _ranges_in(row)]
    tables = []
    for index, line in enumerate(lines):
        if first_row.match(line):
            following = lines[index : index + _MAX_ROWS]
            end = next((position for position, row in enumerate(following) if next_row.match(row)), 0)
            tables.append([pages for row in following[:end] for pages in _ranges_in(row)])
    return max(tables, key=lambda ranges: sum(map(len, ranges)), default=[])


def cited_spans(outline: Outline, ranges: list[range], topic: Topic) -> list[Span]:
    """The cited pages that read as the section. A table also cites notes and glossaries, which are left out."""
    lines_of_page = _printed_pages(outline) if ranges else {}

    def reads_right(pages: range) -> bool:
        if pages[0] not in lines_of_page or pages[-1] not in lines_of_page:
            return False
        share = shares(passages(outline.lines, lines_of_page[pages[0]].start, lines_of_page[pages[-1]].stop))
        return share[_KIND[topic]] >= max(_MIN_SHARE, share[Kind.NOTES])

    chosen: set[int] = set()
    for pages in filter(reads_right, set(ranges)):
        chosen.update(pages)
        following = pages.stop
        # Some tables give only the page on which a section starts.
        while len(pages) == 1 and following not in chosen and reads_right(range(following, following + 1)):
            chosen.add(following)
            following += 1
    stretches = [(lines_of_page[run[0]].start, lines_of_page[run[-1]].stop) for run in _runs(chosen)]
    return [Span(outline, Heading(start, topic), end, closed=True) for start, end in stretches if start < end]


def _ranges_in(row: str) -> Iterator[range]:
    for match in _CITED.finditer(row[:2000]):
        for cited in re.findall(_RANGE, match[1] or match[2]):
            numbers = [int(number) for number in re.findall(r"\d+", cited)]
            if 0 <= numbers[-1] - numbers[0] < _MAX_PAGES:
                yield range(numbers[0], numbers[-1] + 1)


def _printed_pages(outline: Outline) -> dict[int, range]:
    """The lines of each page, from the break before it, by its printed number.

    The numbering is the longest one in which the numbers in the heads and the feet rise with the pages.
    """
    lines = outline.lines
    page_lines = outline.document.headers_and_footers.lines
    breaks = [0]
    for index, line in enumerate(lines):
        if line == PAGE_BREAK and index > 0:
            if lines[index - 1] == PAGE_BREAK:
                breaks.pop()
            breaks.append(index)
    sheets = [range(start, end) for start, end in zip(breaks, [*breaks[1:], len(lines)], strict=True)]
    offsets = Counter(
        int(number) - position
        for position, sheet in enumerate(sheets)
        for number in {n for index in sheet if index in page_lines for n in _PRINTED_NUMBER.findall(lines[index])}
    )
    offset, count = max(offsets.items(), key=lambda pair: pair[1], default=(0, 0))
    if count < _MIN_NUMBERED_PAGES:
        return {}
    return {position + offset: sheet for position, sheet in enumerate(sheets)}


def _runs(pages: set[int]) -> list[list[int]]:
    runs: list[list[int]] = []
    for page in sorted(pages):
        if page - 1 in pages:
            runs[-1].append(page)
        else:
            runs.append([page])
    return runs
