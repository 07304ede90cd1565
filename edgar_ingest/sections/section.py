"""A section of a filing, and the parts of finding one that the MD&A and the risk factors share."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

from edgar_ingest import display
from edgar_ingest.sections.outline import Heading, Outline
from edgar_ingest.sections.spans import Span, span_from

Status = Literal["found", "by_reference", "absent"]

_OPENING_IN_REPR = 50
_OPENING_IN_NOTEBOOK = 600
_PARTS = ("", "A", "B", "C", ".D")  # As in Item 7A of a 10-K, and Item 3.D of a 20-F.

_POINTER = re.compile(
    r"incorporate[ds]? (?:\w+ ){0,6}?by (?:this )?reference|reference is (?:hereby )?made"
    r"|\b(?:on|at|see|to) pages? (?:[a-z]{1,2}-)?\d|\bon [a-z]{1,2}-\d|exhibit (?:no\. )?(?:13|99)"
    r"|annual report to (?:\w+ )?(?:share|stock|security|unit)"
    r"|(?:share|stock)(?:holder|owner)s?\W{0,2} (?:annual )?report"
    r"|(?:information|response|discussion) (?:\w+ ){0,4}?(?:this item|item \d)[^.]{0,80}"
    r"(?:set forth|included|contained|appears|found|presented|submitted|filed|begins)"
    r"|^(?:see|refer to) |financial (?:section|supplement)|\bappendix\b",
    re.I,
)
_NOTHING_TO_SAY = re.compile(
    r"not (?:applicable|required)|inapplicable|omitted|\bnone\b|\bn/a\b|reserved|not (?:\w+ )?to provide", re.I
)


@dataclass(frozen=True)
class Section:
    """A section of a filing: its MD&A or its risk factors.

    Attributes:
        status: `found`; `by_reference` when the text is in a document that was not given, such as Exhibit 13; or
            `absent` when the filing has no such section.
        text: The prose, with one paragraph or subheading on each line, and without tables, page numbers or running
            heads. It is empty unless the status is `found`.
        source: Where the text stood, such as `Item 7` or `EX-13`.
        warnings: Doubts about where the section starts or ends, as sentences. For a 20-F, a 40-F or an 8-K they also
            say why a section is missing.
    """

    status: Status
    text: str = ""
    source: str = ""
    warnings: tuple[str, ...] = ()

    def __repr__(self) -> str:
        facts: list[str] = [self.status]
        if self.source:
            facts.append(repr(display.shorten(self.source, _OPENING_IN_REPR)))
        if self.warnings:
            facts.append(display.count_of(len(self.warnings), "warning"))
        if self.text:
            facts.append(display.count_of(len(self.text.split()), "word"))
            facts.append(f"starting {display.shorten(self.text, _OPENING_IN_REPR)!r}")
        return f"<Section: {', '.join(facts)}>"

    def _repr_html_(self) -> str:
        words = f"{len(self.text.split()):,}" if self.text else None
        return display.panel(
            "Section",
            display.field_table([("Status", self.status), ("Source", self.source), ("Words", words)]),
            display.warning_list(self.warnings),
            display.quotation(self.text, _OPENING_IN_NOTEBOOK),
        )


def points_elsewhere(text: str) -> bool:
    return bool(_POINTER.search(text[:1500]))


def says_nothing(text: str) -> bool:
    """Whether an item holds only a remark such as "Not applicable"."""
    return len(text) < 40 or (len(text) < 400 and bool(_NOTHING_TO_SAY.search(text)))


def spans_at(outline: Outline, starts: Iterable[Heading], pages: range | None = None) -> list[Span]:
    """The section at each start, leaving out starts that lie inside an earlier one."""
    spans: list[Span] = []
    for start in starts:
        if not spans or start.line >= spans[-1].end:
            spans.append(span_from(outline, start, pages))
    return spans


def found(spans: list[Span], warnings: Iterable[str] = ()) -> Section:
    text = "\n".join(paragraph for span in spans for paragraph in span.paragraphs())
    return Section("found", text, ", ".join(dict.fromkeys(map(_place, spans))), tuple(warnings))


def _place(span: Span) -> str:
    if span.outline.document.exhibit_number is not None:
        return span.outline.document.type
    if not span.heading.items:
        return "body of the report"
    number = span.heading.items[-1] if span.heading.items[0] < 2 else span.heading.items[0]
    return f"Item {int(number)}{_PARTS[round(number % 1 * 10)]}"
