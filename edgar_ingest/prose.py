"""Lines to clean prose: no tables, headers or footers, and paragraphs joined across page turns."""

import re
from functools import lru_cache

from edgar_ingest.submission import Document

_BULLET = re.compile(r"(?:[^\w\s($\"“]|[oOnlØ§ŸÿüqvŽ]|\(?(?:[a-zA-Z]|\d{1,2}|[ivx]{1,4})[.)])\t")
_SYMBOL_BULLET = re.compile(r"[•·●▪■◦○♦◆‣➢►\uf000-\uf0ff]\s*|[^\w\s($\"“]\t|[oOnlØ§ŸÿüqvŽ]\t")
_FIGURE_CELL = re.compile(r"\t[-—–$(\s]*(?:\d[\d,.]*\s?[)%]*|[-—–]|N/?[AM])(?=\t|$)")
_LETTERS = re.compile(r"[A-Za-z]{2,}")
_CAPTION = re.compile(
    r"\(?(?:\$|(?:all )?(?:dollars?|amounts?|figures)(?: amounts)?)? ?in (?:thousands|millions|billions)\b"
    r"|\(?(?:thousands|millions) of dollars|\(unaudited\)$|\(\$?000"
    r"|(?:for the )?(?:fiscal )?(?:years?|\w+ months) end(?:ed|ing)(?: \w+ \d\d?)?,?(?: \d{4})*$",
    re.I,
)
_CONTINUED = re.compile(r"\(\s?(?:continued|cont['’.]?d?\.?|concluded)\s?\)\s?$|[-–—,] ?continued\s?$", re.I)
_SENTENCE_ENDS = (".", ":", ";", "?", "!", '."', ".”", ".)", ".’")
_DANGLING = re.compile(r"(?:\b(?:[a-z]+|[A-Z]\.[A-Z]\.)|,|\$)$")
_SHORT = 70
_LONGEST_BULLET = len("(viii)")


def prose(document: Document, start: int = 0, end: int | None = None) -> list[str]:
    """The paragraphs and subheadings among ``document.lines[start:end]``."""
    lines = document.lines
    page_lines = document.headers_and_footers.lines
    paragraphs: list[list[str]] = []
    labels = 0  # Short lines since the last table row; they belong to the table if it carries on.
    in_table = page_turned = False
    for index in range(start, len(lines) if end is None else end):
        if index in page_lines:
            page_turned = True
            continue
        line = _running_text(lines[index]) if "\t" in lines[index] else lines[index]
        if not line:
            if in_table and labels:
                del paragraphs[-labels:]
            in_table = True
            labels = 0
            continue
        if len(line) < 140 and _is_debris(line):
            continue
        if paragraphs and (page_turned or not in_table) and _carries_on(paragraphs[-1][-1], line, page_turned):
            _append(paragraphs[-1], line)
            in_table = False
        else:
            paragraphs.append([line])
            in_table = in_table and len(line) < _SHORT and not line.endswith(".")
        labels = labels + 1 if in_table else 0
        page_turned = False
    return [" ".join(paragraph) for paragraph in paragraphs]


def _running_text(row: str) -> str:
    """Tables also lay out bullets, footnotes and headings. Return those as text, and nothing for a row of data."""
    first_tab = row.index("\t")
    if first_tab <= _LONGEST_BULLET and _BULLET.match(row):
        if _FIGURE_CELL.search(row, 2):
            return ""
        if symbol := _SYMBOL_BULLET.match(row):  # Often a letter in a symbol font.
            row = "• " + row[symbol.end() :]
    elif first_tab < len(row) - 1:
        if len(row) < 60 or row.count(" ") < 7:
            return ""
        longest = max(row.split("\t"), key=len)
        is_label = _FIGURE_CELL.search(row) and not longest.endswith(".")
        if longest.count(" ") < (30 if is_label else 7):
            return ""
    return row.replace("\t", " ").strip()


@lru_cache(maxsize=4096)  # Short lines recur, and a section is read again as part of the whole report.
def _is_debris(line: str) -> bool:
    """Column heads, units and figures that lost their table."""
    if line.endswith(".") and not line.startswith("("):
        return not _LETTERS.search(line) and len(line) < 3
    if not _LETTERS.search(line) or _CAPTION.match(line):
        return True
    if "ont" in line[-12:].lower() and _CONTINUED.search(line):
        return True
    spaces = line.count(" ")
    return spaces > 3 and spaces > 3 * len(_LETTERS.findall(line))


def _carries_on(previous: str, line: str, page_turned: bool) -> bool:
    if len(previous) < 3:  # A bullet set apart from its text.
        return True
    if previous.endswith(_SENTENCE_ENDS) or _SYMBOL_BULLET.match(line):
        return (
            line[0].islower()
            and line[1:2].islower()
            and previous.endswith(".")
            and (page_turned or len(previous) > _SHORT)
        )
    if line[0].islower():
        return not line.startswith("o ") and not line[1:2].isupper()
    if len(previous) < _SHORT or line.isupper():
        return False
    if len(line) < _SHORT and not line.endswith(_SENTENCE_ENDS) and line.rpartition(" ")[2][:1].isupper():
        return False  # A subheading after a paragraph that lacks its full stop.
    return (page_turned and len(previous) > 200) or bool(_DANGLING.search(previous[-20:]) and _reads_on(previous))


def _reads_on(previous: str) -> bool:
    """A list item ends in "and", and a long subheading in any word; neither runs into the next line."""
    last = previous.rpartition(" ")[2]
    return not previous.endswith(("; and", "; or", ", and")) and (len(last) < 5 or ". " in previous or last[-1] == ",")


def _append(paragraph: list[str], line: str) -> None:
    previous = paragraph[-1]
    if previous.endswith("-") and previous[-2:-1].isalpha() and line[0].islower():
        paragraph[-1] = previous[:-1] + line
    else:
        paragraph.append(line)
