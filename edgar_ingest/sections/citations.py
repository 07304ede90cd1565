"""Tell an item that the MD&A cites on a line of its own from the heading of the item that ends it."""

import re
from itertools import islice

from edgar_ingest.sections.outline import Heading, Outline
from edgar_ingest.sections.titles import Topic
from edgar_ingest.sections.wording import has_analysis, is_prose, opens_with_analysis

_LOOK_AHEAD_HEADINGS = 200
_LOOK_AHEAD_ITEMS = 8
_CONTENTS_LENGTH = 500  # Characters of prose. With less before it, a heading is an entry in a list of contents.
_OPENING_LINES = 4
_OPENING_LENGTH = 700  # Characters.
# How the items that follow an MD&A begin: with their own subject, or by saying that they have nothing to add.
_NO_TEXT = r"not (?:applicable|required)|\bnone\b|\bn/a\b|smaller reporting|this item|by reference"
_MARKET_RISK_OPENING = re.compile(rf"\brisks?\b|expos|hedg|derivative|sensitiv|{_NO_TEXT}", re.I)
_STATEMENTS_OPENING = re.compile(rf"statements? of|financial statements|balance sheet|report of|index|{_NO_TEXT}", re.I)


def is_citation(outline: Outline, start: Heading, heading: Heading) -> bool:
    """Whether a line in the MD&A only cites an item, whose real heading stands elsewhere."""
    if start.topic is not Topic.MDA or not heading.items or heading.topic is Topic.MDA:
        return False
    nearby = islice(outline.headings_after(heading.line), _LOOK_AHEAD_HEADINGS)
    numbered = (other for other in nearby if other.items and other.topic is not Topic.MDA)
    following = list(islice(numbered, _LOOK_AHEAD_ITEMS))
    if not following or outline.prose_size(start.line, heading.line) < _CONTENTS_LENGTH:
        return False
    next_item = following[0]
    comes_again = any(other.items == heading.items for other in following)
    if _is_out_of_turn(start, heading, next_item):
        is_elsewhere = comes_again or heading.items[0] < start.items[0]
        is_resumed = 0 < next_item.items[0] - start.items[-1] <= 1 and not _is_second_part(start, heading)
        if is_elsewhere and is_resumed:
            return True
        return comes_again and (
            _is_introduced(outline, heading) or has_analysis(outline.lines, heading.line, next_item.line)
        )
    if not comes_again:
        return False
    if next_item.items == heading.items and _opens_unlike_item(outline, heading, next_item):
        return True
    if heading.topic is Topic.MARKET_RISK:  # It reads much as the MD&A does.
        return False
    if _is_introduced(outline, heading):
        return has_analysis(outline.lines, heading.line, next_item.line)
    return opens_with_analysis(outline.lines, heading.line, next_item.line)


def _is_out_of_turn(start: Heading, heading: Heading, next_item: Heading) -> bool:
    return start.items[-1] < next_item.items[0] < heading.items[0] or heading.items[0] < start.items[0]


def _is_second_part(start: Heading, heading: Heading) -> bool:
    """A 10-Q, whose MD&A is Item 2, numbers its items afresh in Part II."""
    return start.items[-1] == 2 and heading.topic is not Topic.STATEMENTS_INDEX


def _is_introduced(outline: Outline, heading: Heading) -> bool:
    return outline.lines[heading.line - 1].endswith(":")


def _opens_unlike_item(outline: Outline, heading: Heading, repeat: Heading) -> bool:
    """Of two headings of one item, whether prose on some other subject follows the first."""
    lines = outline.lines
    if "continued" in lines[repeat.line].lower() or not any(map(is_prose, lines[heading.line + 1 : repeat.line])):
        return False
    opening = " ".join([heading.run_in, *lines[heading.line + 1 : min(heading.line + 1 + _OPENING_LINES, repeat.line)]])
    usual = _MARKET_RISK_OPENING if heading.topic is Topic.MARKET_RISK else _STATEMENTS_OPENING
    return not usual.search(opening, 0, _OPENING_LENGTH)
