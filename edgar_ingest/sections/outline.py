"""The headings of a document, told apart from contents entries, running heads and cross-references."""

import re
from bisect import bisect_right
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import accumulate, pairwise

from edgar_ingest.sections.titles import Topic, topic_of
from edgar_ingest.sections.wording import PROSE_LINE, is_prose
from edgar_ingest.submission import Document

_NUMBER = r"(?:\d{1,2}(?!\d|\.\d)|(?-i:VIII|VII)\b)(?:\s?[.-]?\s?\(\s?[a-c]\s?\)|\s?[a-c](?![a-z&'’])|\.[a-c]\b(?!&))?"
_ITEM = re.compile(
    rf"(?:part\s+(?:iv|i{{1,3}}|[12])\b[\s,.:–—-]{{0,6}})?i\s?t\s?e\s?ms?[\s.:#–—-]{{0,4}}(?:no\.?\s)?"
    rf"({_NUMBER}(?:\.?(?:\s?[,&/]\s?(?:and\s)?|\sand\s)(?:item\s)?{_NUMBER}){{0,5}})[\s.:–—-]{{0,8}}",
    re.I,
)
_BARE_NUMBER = re.compile(r"(\d{1,2}[AaBb]?)[.:)]?\s+(?=[A-Z])")
_NUMBER_OR_BROKEN_TITLE = re.compile(r"\d{1,2}[ab]?[.:)]?\s|part\s|i\s?t\s?e\s?m|manage", re.I)
_NUMBERS = re.compile(r"(\d+|VIII|VII)\W{0,4}([a-cA-C](?![a-zA-Z]))?")
_PAGE_REFERENCE = re.compile(
    r"(?:\t|\.{3}|[a-z)] )\s?(?:pages?\s)?(?:[A-Z]{1,2}-)?\d{1,3}"
    r"(?:\s?(?:[-–,]|to)\s?(?:[A-Z]{1,2}-)?\d{1,3}){0,6}\s?$",
    re.I,
)
_CONTENTS_ENTRY = re.compile(r"[^\t]{4,120}[^\d\t]\t(?:[A-Z]{1,2}-)?\d{1,3}")
_TITLE_WORDS = (
    r"management\S{0,3}|discussions?|analys[ie]s|narrative|financial|conditions?|results?|operations?|plan|statements?"
    r"|supplementa(?:ry|l)|data|quantitative|qualitative|disclosures?|market|risks?|factors|consolidated|unresolved"
    r"|staff|comments|propert(?:y|ies)|changes|disagreements|accountants|accounting|controls|procedures|selected"
    r"|\(md&a\)|and|&|of|or|about|in|with|on"
)
_RUN_IN_TITLE = re.compile(rf"(?:(?:{_TITLE_WORDS})(?![a-z])\s?){{1,20}}", re.I)
_AFTER_RUN_IN = re.compile(r"[.:]?\s?[-–—]{0,2}\s?(?!Notes?\b|Part\b|Item\b)(?=[A-Z][A-Za-z ]|\([A-Z]|\d{4}\b)")
_VERB = re.compile(
    r"\b(?:is|are|was|were|has|have|had|should|will|see|contains?|includes?|included|appears?|appearing|provides?"
    r"|discusses|below|above|herein|this|which|that|we|increased|decreased)\b"
)
_SENTENCE_VERB = re.compile(r"\b(?:is|are|was|were|has|have|see|below|above|herein)\b")
_LEADS_INTO_REFERENCE = re.compile(
    r"(?:\b(?:in|see|under|to|of|and|with|also|entitled|captioned|heading|the)|Part I+,?|[“,])\s?$"
)
_END_OF_COMPANY_NAME = re.compile(
    r"(?:Inc|INC|Corp|CORP|Corporation|CORPORATION|Company|COMPANY|Companies|COMPANIES|Subsidiar(?:y|ies)"
    r"|SUBSIDIAR(?:Y|IES)|Annual Report|ANNUAL REPORT)\b[\s\d.|/–—-]{1,12}(?=[A-Z])"
)
_COMPANY_NAME = re.compile(rf".{{3,70}}\b{_END_OF_COMPANY_NAME.pattern}")
_FIGURES = re.compile(r"\d[,.]\d+\)?\s[$(\s]{0,3}\d")
_ORNAMENTS = "|>*[ \t■▪►"
_MAY_OPEN_HEADING = re.compile(r"[|>*\[ \t■▪►]{0,3}(?:[\"“(]?[A-Z\d]|item)")
_DATA_ROW = re.compile(r"\t[$(]{0,2}[\d—][^\t]{0,15}\t[$(]{0,2}[\d—]")
_RUN_IN_CAPITALS = re.compile(r"([A-Z][A-Z’'&(), -]{8,140})[.:] (?=[A-Z])")
_RISK_FACTORS_ITEM = re.compile(r"(?:item\s)?1a\W{1,6}risk factors", re.I)
_MAX_HEADING_LENGTH = 220
_NEXT_LINE_NEEDED = 28
_ROOM_FOR_NAME = 35  # Characters. No shorter line holds both the company's name and a title.


@dataclass(frozen=True)
class Heading:
    line: int
    topic: Topic | None
    items: tuple[float, ...] = ()
    """Item numbers, with 7A as 7.1; empty for a heading without one."""
    run_in: str = ""
    """Text that follows the title on the same line."""
    repeated: bool = False
    """A running head after its first page."""


class Outline:
    """A document's headings, and how much prose lies between any two lines."""

    def __init__(self, document: Document) -> None:
        self.document = document
        self.lines = document.lines
        self._headers_and_footers = document.headers_and_footers

    @cached_property
    def headings(self) -> list[Heading]:
        candidates = (
            self._heading(index) if len(line) < _MAX_HEADING_LENGTH else self._paragraph_heading(index)
            for index, line in enumerate(self.lines)
            if not ("\t" in line and (line.count("\t") > 4 or _DATA_ROW.search(line))) and _MAY_OPEN_HEADING.match(line)
        )
        return [heading for heading in candidates if heading]

    def headings_after(self, line: int, repeats: bool = False) -> Iterator[Heading]:
        """The later headings in order. `repeats` adds the running heads."""
        headings = self.headings
        first = bisect_right(headings, line, key=lambda heading: heading.line)
        return (headings[i] for i in range(first, len(headings)) if repeats or not headings[i].repeated)

    @cached_property
    def first_line_of_item(self) -> dict[tuple[float, Topic | None], int]:
        """Where each numbered heading first stands. Later ones are cross-references."""
        return {(h.items[0], h.topic): h.line for h in reversed(self.headings) if h.items}

    @cached_property
    def lines_of_topic(self) -> dict[Topic | None, list[int]]:
        """Where each topic's headings stand, counting only those that prose follows, unlike entries of contents."""
        places: dict[Topic | None, list[int]] = {topic: [] for topic in (*Topic, None)}
        for heading in self.headings:
            if heading.run_in or self.prose_size(heading.line + 1, heading.line + 3) > 100:
                places[heading.topic].append(heading.line)
        return places

    @cached_property
    def has_items(self) -> bool:
        """Whether the body is divided by numbered items, and not only indexed by them."""
        numbered = [heading.line for heading in self.headings if heading.items]
        return sum(self.prose_size(a, b) > 1000 for a, b in pairwise(numbered)) >= 3

    @cached_property
    def lists_risk_factors(self) -> bool:
        """Whether the form has an Item 1A, if only in its index. Before 2005, risk factors often closed the MD&A."""
        return any(_RISK_FACTORS_ITEM.match(line) for line in self.lines)

    @cached_property
    def _prose_before(self) -> list[int]:
        sizes = (len(line) if is_prose(line) else 0 for line in self.lines)
        return [0, *accumulate(sizes)]

    def prose_size(self, start: int, end: int) -> int:
        """Characters of running text in ``lines[start:end]``."""
        return self._prose_before[min(end, len(self.lines))] - self._prose_before[min(start, end, len(self.lines))]

    def _paragraph_heading(self, index: int) -> Heading | None:
        """A title that runs into its paragraph, or the first words of an audit report that has no title."""
        line = self.lines[index]
        if line.startswith(("We have audited the", "We have examined the")):
            return Heading(index, Topic.AUDITOR)
        if line[:4].lower() in ("item", "part"):
            return self._heading(index)
        if (capitals := _RUN_IN_CAPITALS.match(line)) and (topic := topic_of(capitals[1])):
            return Heading(index, topic, run_in=line[capitals.end() :])
        return self._heading(index) if line.startswith("MANA") else None

    def _heading(self, index: int) -> Heading | None:
        line = self.lines[index].lstrip(_ORNAMENTS)
        if len(line) < _MAX_HEADING_LENGTH and not _may_be_title(line):
            return None
        last = index
        if len(line) < 6 and line.lower().rstrip() == "item":
            line = f"{line} {self._text(index + 1)}"
            last = index + 1
        item = _ITEM.match(line)
        number = item or _BARE_NUMBER.match(line)
        topic, title, last = self._title(line[number.end() :] if number else line, last, numbered=bool(item))
        if not topic and not item:
            return None
        items = _item_numbers(number[1]) if number else ()
        if number and not item and not _is_form_item(items, topic):
            items = ()
            if topic is not Topic.NOTES:
                return None
        if not items and not self._heads_a_section(index, topic):
            return None
        run_in = self._run_in(title, numbered=bool(items), topic=topic)
        if run_in is None or self._is_contents_entry(title, last) or self._is_reference(index, last, run_in):
            return None
        repeated = index in self._headers_and_footers.lines and index not in self._headers_and_footers.first_heads
        return Heading(index, topic, items, run_in, repeated)

    def _title(self, title: str, last: int, numbered: bool) -> tuple[Topic | None, str, int]:
        """The topic, the title and its last line. A title may be broken over lines, or follow the company's name."""
        if topic := topic_of(title):
            return topic, title, last
        if len(title) < _NEXT_LINE_NEEDED and (numbered or title[:6].lower() == "manage"):
            longer = title
            end = last
            for _ in range(2):
                end = self._neighbour(end, 1)
                if _ITEM.match(self._text(end)):
                    break
                longer = f"{longer} {self._text(end)}".lstrip()
                if topic := topic_of(longer):
                    return topic, longer, end
                if len(longer) >= _NEXT_LINE_NEEDED:
                    break
        elif not numbered and len(title) > _ROOM_FOR_NAME and (name := _COMPANY_NAME.match(title)):
            topic = topic_of(title[name.end() :])
            if topic in (Topic.MDA, Topic.REVIEW, Topic.NOTES, Topic.STATEMENT):
                return topic, title[name.end() :], last
        return None, title, last

    def _heads_a_section(self, index: int, topic: Topic | None) -> bool:
        """The label of a table row can read like a subheading."""
        if _FIGURES.search(self.lines[index]):
            return False
        return topic is not Topic.ANALYSIS or self.prose_size(index + 1, index + 5) > 150

    def _run_in(self, title: str, numbered: bool, topic: Topic | None) -> str | None:
        """The text after the title; None when the line is a sentence that only starts like a heading."""
        if title[:1].islower() and not topic:
            return None
        if len(title) < _MAX_HEADING_LENGTH and not _VERB.search(title):
            return "" if not title.rstrip(".").endswith(("”", '"', ",", ";")) or title[:1] in '"“' else None
        words = _RUN_IN_TITLE.match(title)
        if not words or not topic or not (numbered or (topic is Topic.MDA and words[0].isupper())):
            return None
        after = _AFTER_RUN_IN.match(title, words.end())
        if not after or _LEADS_INTO_REFERENCE.search(words[0]):
            return None
        return title[after.end() :]

    def is_title(self, index: int, title: str, last: int) -> bool:
        """Whether `title`, on lines `index` to `last`, is no sentence, entry of contents, running head or citation."""
        if index in self._headers_and_footers.lines and index not in self._headers_and_footers.first_heads:
            return False
        if title[:1].islower() or title.rstrip(".").endswith(("”", '"', ",", ";")) or _SENTENCE_VERB.search(title):
            return False
        return not self._is_contents_entry(title, last) and not self._is_reference(index, last, "")

    def is_among_contents(self, index: int) -> bool:
        """Whether the lines on both sides are entries with page numbers."""
        sides = (range(index - 2, index), range(index + 1, index + 4))
        return all(any(_CONTENTS_ENTRY.fullmatch(self._text(other)) for other in side) for side in sides)

    def _is_contents_entry(self, title: str, index: int) -> bool:
        if len(title) > _MAX_HEADING_LENGTH:
            return False
        if _PAGE_REFERENCE.search(title[-40:]):
            # A printed page number can share a line with a real heading, which prose then follows.
            return "\t" in title.strip() or len(self._text(index + 1)) < 200
        wrapped = self._text(index + 1)
        return bool(_PAGE_REFERENCE.search(wrapped[-40:]) and _RUN_IN_TITLE.fullmatch(wrapped.rpartition("\t")[0]))

    def _is_reference(self, index: int, title_end: int, run_in: str) -> bool:
        """A link or a page turn can put a cross-reference on a line of its own, in mid-sentence."""
        before = self._text(self._neighbour(index, -1))
        if len(before) > PROSE_LINE and "\t" not in before and _LEADS_INTO_REFERENCE.search(before[-12:]):
            return index not in self._headers_and_footers.lines
        after = self._text(title_end + 1)
        return not run_in and index not in self._headers_and_footers.lines and after[:1] in (",", "”", ")", ";")

    def _neighbour(self, index: int, step: int) -> int:
        """The nearest line in that direction that is not a header or a footer."""
        for other in range(index + step, index + 10 * step, step):
            is_first_head = other in self._headers_and_footers.first_heads
            if other not in self._headers_and_footers.lines or (is_first_head and step > 0):
                return other
        return index + step

    def _text(self, index: int) -> str:
        return self.lines[index] if 0 <= index < len(self.lines) else ""


@lru_cache(maxsize=8192)  # The labels of rows and the running heads recur.
def _may_be_title(line: str) -> bool:
    """A quick test that most lines fail. A heading opens with a number, a topic, or the company's name."""
    if _NUMBER_OR_BROKEN_TITLE.match(line) or topic_of(line):
        return True
    return len(line) > _ROOM_FOR_NAME and bool(_END_OF_COMPANY_NAME.search(line))


def _item_numbers(text: str) -> tuple[float, ...]:
    roman = {"VII": "7", "VIII": "8"}
    return tuple(
        int(roman.get(number, number)) + (" abc".index(letter.lower()) / 10 if letter else 0)
        for number, letter in _NUMBERS.findall(text)
    )


def _is_form_item(items: tuple[float, ...], topic: Topic | None) -> bool:
    """Without the word "Item", a number counts only when it fits the title."""
    fitting: dict[Topic | None, tuple[float, ...]] = {
        Topic.MDA: (2, 6, 7),
        Topic.MARKET_RISK: (3, 7.1),
        Topic.RISK_FACTORS: (1.1,),
        Topic.LATE_ITEM: (7, 8, 9, 10),
        Topic.STATEMENTS_INDEX: (7, 8),
        Topic.EARLY_ITEM: (1.2, 2, 3, 5),
    }
    return items[0] in fitting.get(topic, ())
