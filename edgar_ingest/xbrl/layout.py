"""The tables of an inline document as lines, each with the facts that stand in its columns."""

import html
import re
from collections.abc import Iterator
from typing import NamedTuple

from edgar_ingest.decoding import decode
from edgar_ingest.tags import BLOCK, CELL, PAGE, ROW, strip_tags
from edgar_ingest.xbrl.facts import Fact, Place, TaggedReport

_MAX_TABLE_LENGTH = 1_500_000  # Bytes of markup.
_MAX_GAP = 20_000  # Bytes between the two tables of a statement that runs over a page.
_MAX_TITLE_LENGTH = 5000  # Bytes.
_MAX_FACTS = 3000

_FACT_TAG = re.compile(rb"<ix:non[fF]raction\s[^<>]{1,2000}+>")
_EMPTY_CELLS = re.compile(f"{CELL}[{CELL}{BLOCK} ]{{1,500}}+".encode())
_MARK = re.compile("\x0e([0-9]{1,4})\x0f")
_BARE_CELL = re.compile(r"([$(]{0,2})\x0e([0-9]{1,4})\x0f([0-9,.]{1,30}\)?)")
_WORD = re.compile(r"[A-Za-z]{4}|[a-z]{2} ")
_MINUS = re.compile(r"[(−–-][\s$€£¥]{0,6}$")
_REPLACEMENTS = {"‑": "-", "‐": "-", PAGE: " "} | dict.fromkeys("\u200b\u200c\u200d\u2060\ufeff\xad", "")


class Span(NamedTuple):
    """A stretch of one inline document, in bytes."""

    document: int
    start: int
    end: int

    def holds(self, place: Place) -> bool:
        return place.document == self.document and self.start <= place.position < self.end


class PrintedFact(NamedTuple):
    """What a cell shows."""

    fact: Fact
    printed: float
    """The figure before scaling, and negative if it is in parentheses."""


class TaggedLine(NamedTuple):
    text: str
    """As in `Document.lines`, with a tab between cells."""
    caption: str
    """The cells before the first fact."""
    facts: list[PrintedFact]
    """Without those quoted within the caption, such as an allowance or a par value."""


def table_around(report: TaggedReport, place: Place) -> Span | None:
    """The table in which a fact stands; None for a fact in prose."""
    source = report.source(place.document)
    start = source.rfind(b"<table", max(0, place.position - _MAX_TABLE_LENGTH), place.position)
    if start < 0:
        return None
    end = source.find(b"</table>", start, start + _MAX_TABLE_LENGTH)
    return Span(place.document, start, end) if end > place.position else None


def table_before(report: TaggedReport, span: Span) -> Span | None:
    """The nearest table of facts above, if little more than a page break lies between the two."""
    source = report.source(span.document)
    position = source.rfind(b":nonFraction", max(0, span.start - _MAX_GAP), span.start)
    return table_around(report, Place(span.document, position)) if position >= 0 else None


def end_of_row(report: TaggedReport, span: Span, place: Place) -> Span:
    """The span as far as the end of the row in which a fact stands."""
    end = report.source(span.document).find(b"</tr>", place.position, span.end)
    return span._replace(end=end) if end >= 0 else span


def tagged_lines(report: TaggedReport, span: Span) -> list[TaggedLine]:
    """The lines of `span`, after those of the title above it."""
    source = report.source(span.document)
    earliest = max(0, span.start - _MAX_TITLE_LENGTH)
    previous_table = source.rfind(b"</table>", earliest, span.start)
    start = previous_table if previous_table >= 0 else source.find(b"<", earliest)
    facts: list[Fact | None] = []

    def mark(tag: re.Match[bytes]) -> bytes:
        position = start + tag.start()
        if position < span.start or len(facts) >= _MAX_FACTS:
            return b""
        facts.append(report.fact_at(span.document, position, tag[0]))
        return b"\x0e%d\x0f" % (len(facts) - 1)

    marked = _FACT_TAG.sub(mark, source[start : span.end].replace(b"\x0e", b" "))
    stripped = _EMPTY_CELLS.sub(CELL.encode(), strip_tags(marked).text.replace(b"&#160;", b" "))
    text = html.unescape(decode(stripped, head=source))
    for character, replacement in _REPLACEMENTS.items():
        text = text.replace(character, replacement)
    return [line for stretch in text.split(ROW) if stretch for line in _lines(stretch, facts) if line.text.strip()]


def _lines(stretch: str, facts: list[Fact | None]) -> Iterator[TaggedLine]:
    if CELL not in stretch:
        for block in stretch.split(BLOCK):
            yield TaggedLine(" ".join(_MARK.sub("", block).split()), "", [])
        return
    cells: list[str] = []
    caption = ""
    printed_facts: list[PrintedFact] = []
    for cell in filter(None, map(str.strip, stretch.replace(BLOCK, " ").split(CELL))):
        if "\x0e" not in cell:
            cells.append(" ".join(cell.split()))
            continue
        # Nine tagged cells in ten hold a bare figure. The general case reads them alike, but slowly.
        bare = _BARE_CELL.fullmatch(cell)
        text = bare[1] + bare[3] if bare else " ".join(_MARK.sub("", cell).split())
        if bare or not _WORD.search(text):
            if not printed_facts:
                caption = " ".join(filter(_WORD.search, cells))
            is_negative = bool(cells) and cells[-1] in ("(", "$(")
            if cell[0] != "\x0e" and not is_negative:
                is_negative = bool(_MINUS.search(cell.partition("\x0e")[0][-20:]))
            for number in (int(bare[2]),) if bare else map(int, _MARK.findall(cell)):
                if number < len(facts) and (fact := facts[number]):
                    printed_facts.append(_as_printed(fact, is_negative))
        if text:
            cells.append(text)
    line = "\t".join(cells).replace("$\t", "$").replace("\t)", ")").replace("\t%", "%")
    yield TaggedLine(line if "\t" in line else line + "\t", caption, printed_facts)


def _as_printed(fact: Fact, is_negative: bool) -> PrintedFact:
    size = abs(fact.value) / fact.unit
    printed = round(size, 4) if size % 1 else size
    return PrintedFact(fact, -printed if is_negative and printed else printed)
