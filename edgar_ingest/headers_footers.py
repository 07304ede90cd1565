"""Find the lines that belong to the page, not the text: page numbers, running heads and links to the contents."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache

from edgar_ingest.plain_layout import PAGE_BREAK

_PAGE_NUMBER = re.compile(
    r"[-–—\s\[(]{0,4}(?:page\s)?(?:(?:[a-z]{1,3} ?[-–.] ?)?\d{1,3}[a-z]?|[ivx]{1,5})(?: of \d{1,3})?[-–—\s\]).]{0,4}"
    r"(?:page)?",
    re.I,
)
_LINK = re.compile(
    r"(?:(?:back|return) to )?(?:the )?(?:table of contents?|contents|index)\s?|\(continued\)\s?|<page>\s?", re.I
)
_NOT_LETTERS = bytes(byte for byte in range(256) if not bytes([byte]).isalpha())
_FIGURES = re.compile(r"\t[$(]*\d[\d,.]*[)%]?\t[$(]*\d")
_MAX_LENGTH = 160
_DEPTH = 4  # Lines looked at on each side of a page turn.
_RUN = 3  # A line is a running head once it stands at this many nearby page turns.


@dataclass(frozen=True)
class HeadersAndFooters:
    lines: frozenset[int]
    """Indexes of the lines that are not part of the text."""
    first_heads: frozenset[int]
    """The first line of each run of running heads, which may be the real heading of its section."""


def find_headers_and_footers(lines: list[str]) -> HeadersAndFooters:
    """Find the marks of a page turn, and the short lines that recur beside them from page to page."""
    marks = [i for i, line in enumerate(lines) if len(line) < 28 and _is_page_mark(line)]
    page_lines = set(marks)
    first_heads = set()
    for key, places in _places_beside_marks(lines, marks).items():
        if not key or len(places) < 2:
            continue
        for run in _runs(sorted(set(places))):
            if len({page for page, _ in run}) >= _RUN or b"continued" in key:
                page_lines.update(index for _, index in run)
                first_heads.add(min(index for _, index in run))
    return HeadersAndFooters(frozenset(page_lines), frozenset(first_heads))


def _places_beside_marks(lines: list[str], marks: list[int]) -> dict[bytes, list[tuple[int, int]]]:
    """For the wording of each line that stands beside a page turn, the page and the index of every such line."""
    places: defaultdict[bytes, list[tuple[int, int]]] = defaultdict(list)
    all_marks = set(marks)
    page = 0
    previous_mark = -_DEPTH
    for mark in marks:
        if mark - previous_mark > 2:  # Marks that stand together, such as a number and a break, are one page turn.
            page += 1
        previous_mark = mark
        for index in _beside(lines, mark, all_marks):
            places[_key(lines[index])].append((page, index))
    return places


@lru_cache(maxsize=4096)
def _is_page_mark(line: str) -> bool:
    return line == PAGE_BREAK or bool(_PAGE_NUMBER.fullmatch(line) or _LINK.fullmatch(line))


def _beside(lines: list[str], mark: int, marks: set[int]) -> Iterator[int]:
    """The short lines that lead up to and away from a page turn."""
    for step in (-1, 1):
        for index in range(mark + step, mark + step * (_DEPTH + 1), step):
            if not 0 <= index < len(lines) or index in marks:
                break
            if len(lines[index]) > _MAX_LENGTH or _FIGURES.search(lines[index]):
                break
            yield index


def letters(line: str) -> bytes:
    """The line in lower-case letters alone, for comparing titles whatever their spacing and punctuation."""
    return line.encode("ascii", "ignore").translate(None, _NOT_LETTERS).lower()


def _key(line: str) -> bytes:
    """Page numbers vary within a running head; item numbers tell two heads apart."""
    key = letters(line)
    return key + line[4:8].encode("ascii", "ignore") if key.startswith(b"item") else key


def _runs(places: list[tuple[int, int]]) -> Iterator[list[tuple[int, int]]]:
    run = places[:1]
    for place in places[1:]:
        if place[0] - run[-1][0] > 3:  # Left and right pages may have different heads.
            yield run
            run = []
        run.append(place)
    yield run
