"""A report's facts, found by scanning the markup.

No XML parser is used: inline documents saved by a browser are not XML, entities are never expanded, and a fact is
parsed only when its concept is asked for.
"""

import html
import re
from collections.abc import Iterator
from datetime import date
from functools import cached_property, lru_cache
from itertools import islice
from typing import NamedTuple
from weakref import WeakKeyDictionary

from edgar_ingest.decoding import decode
from edgar_ingest.submission import Document, Submission
from edgar_ingest.xbrl.attributes import read_attributes
from edgar_ingest.xbrl.formats import read_date, read_number
from edgar_ingest.xbrl.index import concept_positions, unusual_prefixes, usual_name

_HEAD = 200_000
_MAX_TAG_LENGTH = 2000
_MAX_CONTENT_LENGTH = 4000
_MAX_FACTS = 5000  # Of one concept; a fund's schedule of investments may repeat it for every holding.
_MAX_SCALE = 15
_MAX_CONTEXT_LENGTH = 6000

_CONTEXT_REFERENCE = re.compile(rb"""context[rR]ef\s?=\s?["']([^"']*+)""")
_TAG = re.compile(r"<[^<>]*+>")
_USUAL_FORMATS = (b"ixt:num-dot-decimal", b"ixt:numdotdecimal", b"")
_BARE_FIGURE = re.compile(rb"([0-9]{1,3}(?:,[0-9]{3}){0,5}(?:\.[0-9]{1,6})?)</ix:nonFraction>")
_INLINE_FACT_TAG = re.compile(rb"<(/?)[\w.-]{1,40}+:non(?:[fF]raction|[nN]umeric)[^<>]*+>")
# An entity that closes straight after its identifier has no segment, and so no dimensions.
_PLAIN_ENTITY = re.compile(rb"identifier>\s*+</(?:[\w.-]{1,40}:)?entity>")
_CONTEXT = re.compile(
    rb"""context\s[^<>]{0,500}?\bid\s?=\s?["']([^"']{1,500}+)[^<>]{0,500}+>\s*+<[^<>]{1,200}+>\s*+"""
    rb"<[^<>]{1,300}+>\s*+(\w{0,20}+)\s*+</[\w.:-]{0,41}\Z"
)
_ENTITY_END = re.compile(rb"</(?:[\w.-]{1,40}:)?entity>")
_PERIOD = re.compile(
    rb"\s*+<[^<>]{1,200}+>\s*+<[^<>]{1,200}+>([^<>]{1,200}+)<[^<>]{1,200}+>\s*+"
    rb"(?:<[^<>/][^<>]{0,200}+>([^<>]{1,200}+)<[^<>]{1,200}+>\s*+)?</[^<>]{1,60}+>\s*+</"
)
_ANY_CONTEXT = re.compile(rb"""context\s[^<>]{0,500}?\bid\s?=\s?["']([^"']{1,500}+)""")
_MEMBER = re.compile(
    rb"""dimension\s?=\s?["'][\w.-]{1,40}+:(\w{1,200}+)["'][^<>]{0,200}+>\s*+[\w.-]{1,40}+:(\w{1,200}+)"""
)
_UNIT = re.compile(
    rb"""unit\s[^<>]{0,200}?\bid\s?=\s?["']([^"']{1,200}+)[^<>]{0,200}+>\s*+<[^<>]{1,200}+>\s*+(?i:iso4217):(\w{3})\b"""
)


class Period(NamedTuple):
    start: date | None
    """None for a balance at an instant."""
    end: date

    @property
    def days(self) -> int:
        return (self.end - self.start).days + 1 if self.start else 0


class Place(NamedTuple):
    """Where a fact's opening tag starts: in which of the report's documents, and at which byte."""

    document: int
    position: int


class Fact(NamedTuple):
    concept: str
    period: Period
    value: float
    currency: str | None
    decimals: int
    """The precision claimed: -6 is to the nearest million."""
    unit: float
    """What the figure shown was multiplied by."""
    has_dimensions: bool
    """Whether it is for a part, such as a segment or the related parties."""
    place: Place


class _Markup(NamedTuple):
    number: int
    source: bytes
    is_inline: bool
    prefixes: dict[bytes, bytes]
    positions: dict[bytes, list[int]]
    facts: dict[int, Fact | None]
    """Those parsed so far, by where they start."""


class _Precision(NamedTuple):
    unit: float
    decimals: int


class TaggedReport:
    """The XBRL of a submission. Concepts are named with their usual prefix: ``us-gaap``, ``dei`` or ``ifrs-full``."""

    def __init__(self, sources: list[bytes], *, is_inline: bool) -> None:
        self.kind = "inline XBRL" if is_inline else "XBRL exhibit"
        self.is_inline = is_inline
        self.cik: int | None = None
        self._markups = [_markup(number, source, is_inline) for number, source in enumerate(sources)]
        self.concepts = {name.decode() for markup in self._markups for name in markup.positions}
        self._periods: dict[bytes, Period] = {}
        self._currencies: dict[bytes, str] = {}
        self._periods_of_parts: dict[bytes, Period | None] = {}
        self._amounts: dict[str, list[Fact]] = {}
        self._parts: dict[str, list[Fact]] = {}
        for source in sources:
            start, end = _resources_span(source, is_inline)
            self._read_resources(source, start, end)

    def amounts(self, concept: str) -> list[Fact]:
        """The numeric facts of `concept` that have no dimensions, in order."""
        if concept not in self._amounts:
            self._amounts[concept] = self._facts_of(concept, have_dimensions=False)
        return self._amounts[concept]

    def parts(self, concept: str) -> list[Fact]:
        """The numeric facts of `concept` that have dimensions, such as those of each class of shares."""
        if concept not in self._parts:
            self._parts[concept] = self._facts_of(concept, have_dimensions=True)
        return self._parts[concept]

    def members(self, fact: Fact) -> dict[str, str]:
        """The member of each of a fact's dimensions, by the name of the axis. Neither has its prefix."""
        source = self.source(fact.place.document)
        reference = _CONTEXT_REFERENCE.search(source, fact.place.position, fact.place.position + _MAX_TAG_LENGTH)
        if not (reference and (context := self._contexts.get(reference[1]))):
            return {}
        entity = _end_of_entity(context)
        pairs = _MEMBER.findall(context.string, context.end(), entity.start()) if entity else []
        return {axis.decode(): member.decode() for axis, member in pairs}

    def source(self, document: int) -> bytes:
        return self._markups[document].source

    def fact_at(self, document: int, start: int, tag: bytes) -> Fact | None:
        """The numeric fact, with or without dimensions, whose opening `tag` stands at `start`."""
        markup = self._markups[document]
        if start not in markup.facts:
            markup.facts[start] = self._parse(markup, start, tag)
        return markup.facts[start]

    def text(self, concept: str) -> str | None:
        """The first text fact of `concept`; one with dimensions, such as a share class, only if there is no other."""
        tags = list(islice(self._tags(concept), 50))
        for markup, start, tag, _ in sorted(tags, key=lambda found: found[3] not in self._periods):
            if text := _content(markup, start + len(tag)):
                return text
        return None

    def period_of(self, concept: str) -> Period | None:
        return next(filter(None, (self._periods.get(context) for *_, context in self._tags(concept))), None)

    def _facts_of(self, concept: str, *, have_dimensions: bool) -> list[Fact]:
        facts = [
            self.fact_at(markup.number, start, tag)
            for markup, start, tag, context in self._tags(concept)
            if have_dimensions != (context in self._periods)
        ]
        return list(filter(None, facts))

    def _tags(self, concept: str) -> Iterator[tuple[_Markup, int, bytes, bytes]]:
        """Each opening tag of `concept`, after its position, and with the name of its context."""
        for markup in self._markups:
            source = markup.source
            for position in markup.positions.get(concept.encode(), ())[:_MAX_FACTS]:
                start = source.rfind(b"<", max(0, position - _MAX_TAG_LENGTH), position + 1)
                tag = source[start : source.find(b">", position, position + _MAX_TAG_LENGTH) + 1]
                if start >= 0 and (context := _CONTEXT_REFERENCE.search(tag)) and not tag.endswith(b"/>"):
                    yield markup, start, tag, context[1]

    def _parse(self, markup: _Markup, start: int, tag: bytes) -> Fact | None:
        name, context, unit, transformation, scale, decimals, sign, nil = read_attributes(tag)
        period = self._periods.get(context)
        has_dimensions = period is None
        period = period or self._period_with_dimensions(context)
        precision = _precision(scale, decimals)
        if not period or not precision or tag.endswith(b"/>") or nil in (b"true", b"1"):
            return None
        is_negative = sign == b"-"
        end = start + len(tag)
        # Nine facts in ten are a bare figure. The general case reads them alike, but slowly.
        if transformation in _USUAL_FORMATS and (figure := _BARE_FIGURE.match(markup.source, end)):
            value: float | None = float(figure[1].replace(b",", b""))
        else:
            text = _content(markup, end)
            if not markup.is_inline:
                name = tag[1:].split(maxsplit=1)[0]
                is_negative = is_negative or text.startswith("-")
                text = text.lstrip("+-")
            value = read_number(text, transformation.decode("latin-1"))
        if value is None:
            return None
        value = round(value * precision.unit, 4) if value % 1 or precision.unit < 1 else value * precision.unit
        concept = (usual_name(name, markup.prefixes) if markup.prefixes else name).decode("latin-1")
        return Fact(
            concept,
            period,
            -value if is_negative and value else value,
            self._currencies.get(unit),
            precision.decimals,
            precision.unit,
            has_dimensions,
            Place(markup.number, start),
        )

    @cached_property
    def _contexts(self) -> dict[bytes, re.Match[bytes]]:
        return {
            context[1]: context
            for markup in self._markups
            for context in _ANY_CONTEXT.finditer(markup.source, *_resources_span(markup.source, markup.is_inline))
        }

    def _period_with_dimensions(self, context: bytes) -> Period | None:
        if context not in self._periods_of_parts and (opening := self._contexts.get(context)):
            entity = _end_of_entity(opening)
            dates = _PERIOD.match(opening.string, entity.end()) if entity else None
            self._periods_of_parts[context] = _period(dates) if dates else None
        return self._periods_of_parts.get(context)

    def _read_resources(self, source: bytes, start: int, end: int) -> None:
        previous = start
        for entity in _PLAIN_ENTITY.finditer(source, start, end):
            opening = source.rfind(b"context ", max(previous, entity.start() - _MAX_TAG_LENGTH), entity.start())
            if opening < 0:
                opening = max(previous, entity.start() - _MAX_TAG_LENGTH)
            previous = entity.end()
            context = _CONTEXT.search(source, opening, entity.start())
            dates = _PERIOD.match(source, entity.end())
            if not (context and dates):
                continue
            if self.cik is None and context[2].isdigit() and len(context[2]) <= 10:
                self.cik = int(context[2]) or None
            if period := _period(dates):
                self._periods[context[1]] = period
        for unit in _UNIT.finditer(source, start, end):
            self._currencies[unit[1]] = unit[2].decode().upper()


_REPORTS: WeakKeyDictionary[Submission, TaggedReport | None] = WeakKeyDictionary()


def tagged_report(submission: Submission) -> TaggedReport | None:
    """The submission's inline XBRL, else its instance exhibit, else None. It is scanned only once."""
    if submission not in _REPORTS:
        inline = [document.data for document in submission.documents if _is_inline(document)]
        instance = next((document for document in submission.documents if _is_instance(document)), None)
        report = TaggedReport(inline, is_inline=True) if inline else None
        # Inline tags may cover only the cover page, as in the years when both formats were filed together.
        if instance and not (report and report.amounts("us-gaap:Assets")):
            report = TaggedReport([instance.data], is_inline=False)
        _REPORTS[submission] = report
    return _REPORTS[submission]


def _is_inline(document: Document) -> bool:
    data = document.data
    return data.find(b"/inlineXBRL", 0, 20_000) >= 0 or data.find(b"<ix:", 0, _HEAD) >= 0


def _is_instance(document: Document) -> bool:
    return document.type in ("EX-101.INS", "EX-100.INS")


def _markup(number: int, source: bytes, is_inline: bool) -> _Markup:
    prefixes = unusual_prefixes(source)
    positions = concept_positions(source, is_inline=is_inline)
    if prefixes:
        positions = {usual_name(concept, prefixes): places for concept, places in positions.items()}
    return _Markup(number, source, is_inline, prefixes, positions, {})


def _resources_span(source: bytes, is_inline: bool) -> tuple[int, int]:
    if not is_inline:
        return 0, len(source)
    start = source.find(b":resources")
    if start < 0:
        return 0, 0
    end = source.find(b":resources>", start + 11)
    return start, end if end >= 0 else len(source)


def _end_of_entity(context: re.Match[bytes]) -> re.Match[bytes] | None:
    return _ENTITY_END.search(context.string, context.end(), context.end() + _MAX_CONTEXT_LENGTH)


def _content(markup: _Markup, start: int) -> str:
    """The text of the fact whose opening tag ends at `start`, facts nested in it included."""
    source = markup.source
    limit = start + _MAX_CONTENT_LENGTH
    if not markup.is_inline:
        end = source.find(b"<", start, limit)
        return _plain(source[start:end]) if end >= 0 else ""
    depth = 1
    for tag in _INLINE_FACT_TAG.finditer(source, start, limit):
        if tag[1]:  # A closing tag.
            depth -= 1
        elif not tag[0].endswith(b"/>"):
            depth += 1
        if not depth:
            return _plain(source[start : tag.start()])
    return ""


def _period(dates: re.Match[bytes]) -> Period | None:
    first = _date(dates[1]) if dates[2] else None
    last = _date(dates[2] or dates[1])
    return Period(first, last) if last and (not dates[2] or (first and first <= last)) else None


@lru_cache(maxsize=256)
def _date(text: bytes) -> date | None:
    return read_date(text.decode("latin-1"))


def _plain(fragment: bytes) -> str:
    return " ".join(html.unescape(_TAG.sub("", decode(fragment))).split())


@lru_cache(maxsize=64)
def _precision(scale: bytes, decimals: bytes) -> _Precision | None:
    power = _integer(scale or b"0")
    if power is None or abs(power) > _MAX_SCALE:
        return None
    places = _integer(decimals)
    return _Precision(10.0**power, _MAX_SCALE if places is None else places)


def _integer(text: bytes) -> int | None:
    return int(text) if len(text) < 5 and text.removeprefix(b"-").isdigit() else None
