"""A printed statement as rows of labels and figures, with the totals that they add up to."""

import re
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, field, replace
from itertools import combinations

from edgar_ingest.financials.headings import Columns, read_columns
from edgar_ingest.financials.notation import convenience_column, heading_without, with_usual_separators
from edgar_ingest.xbrl import Fact
from edgar_ingest.xbrl.layout import PrintedFact

_MAX_LINE_LENGTH = 600
_PROSE = 330  # Characters; the longest captions, which describe share capital, are shorter.
_MAX_UNPLACED = 6
_MAX_WRAPPED = 3

_FIGURE = re.compile(
    r"([(<\[]?)(-?)(\d{1,3}(?:,\d{3}){1,5}|\d{1,15}|(?=\.))(\.\d{1,6})?([)>\]]?)(?:\*+|\(\w\)|\[\w\])?"
)
_USUAL_FIGURE = re.compile(r"[0-9]{1,3}(?:,[0-9]{3}){0,5}|\([0-9]{1,3}(?:,[0-9]{3}){0,5}\)")
_NIL = re.compile(r"\(?(?:-{1,12}|-0-|nil|none|n/a)\)?")
_FOOTNOTE = re.compile(r"\*{1,3}|[(\[][a-z1-9][)\]]")
_MARK = re.compile(r"\*{1,3}|[(\[][a-z][)\]]|[)_=.|]{1,30}")
_TYPOGRAPHY = str.maketrans(
    {"$": " ", "€": " ", "£": " ", "¥": " ", "₹": " ", "₩": " ", "’": "'", "‘": "'", "`": "'"}
    | dict.fromkeys("–—―‒−─\x96\x97", "-")
)
_TOUCHING_FIGURES = re.compile(r"\)(?=\(?\d{1,3},\d{3})")
_LOOSE_BRACKET = re.compile(r"\([ \t]+|[ \t]+\)")
_YEAR = re.compile(r"(?:19[7-9]|20[0-7])\d")
_DOLLARS = re.compile(r"\$[\s(]{0,20}[1-9]")
_NOTE = re.compile(
    r" ?[(\[](?:see )?(?:notes? ?[^()]{0,60}|[a-z\d]{1,2}(?:(?:, ?| & | and )[a-z\d]{1,2}){0,4})[)\]]"
    r"| ?-+ ?notes? (?!payable).*|,? (?:see )?notes? \d{1,2}$"
)
# A cell in a column of references to the notes, such as "6a", "4.1.2", "14, 15" or "(12)(13)".
_NOTE_CELL = re.compile(
    r"(?:\(?(?:[a-z]\.?|[ivx]{1,4}\.)?\d{1,2}(?:\.\d{1,2}){0,2}\.? ?(?:\(?[a-z]\)?)?(?:\) ?|[,;/&-] ?| and |$)){1,5}"
)
_TERM_HEADING = re.compile(r"(?:non-? ?)?current")
_CONTINUES = re.compile(
    r"(?:\b(?:and|of|for|before|from|in|by|to|the|on|less|net|under|with|after|within|income|total|used|provided"
    r"|stockholders'|shareholders'|long-term|current|operating|continuing)|[,&(/-]|\(used in\)|\(loss\)|\(used\))$"
)
_OPENS_TOTAL = re.compile(r"(?:total|net cash|(?:net )?(?:income|loss|earnings)\b.* before)\b")
_HEADING = re.compile(
    r"(?:[a-z]{1,20} ){0,2}(?:assets|liabilities|equity|revenues?|expenses|income|activities)"
    r"|(?:other|non-?operating) \((?:expenses?|loss)\)[ /]{1,3}income"
)
_RESTATED = re.compile(r"20\d\d.{0,6}(?:restated|re-?presented|revised|adjusted|recast|\*)")
_DATED = re.compile(
    r"\b(?:ended|ending|as of|as at|january|february|march|april|may|june|july|august|september|october|november"
    r"|december|thousands|millions)\b"
)


@dataclass
class Row:
    label: str
    """In lower case, without note references; empty for a total that is only ruled off."""
    printed: str
    cells: list[float]
    """The figures of every period, from left to right."""
    headings: list[str] = field(default_factory=list)
    """The lines without figures between this row and the one before."""
    value: float | None = None
    """In the latest period's column; None if that cell is blank, or cannot be told from its neighbours."""
    parts: int = 0
    """How many rows above it this one is the total of."""
    inline_facts: Sequence[PrintedFact] = ()
    """The figures of every period that inline XBRL tags."""
    tags: list[Fact] = field(default_factory=list)
    """The facts that stand for `value`."""
    concepts: list[str] = field(default_factory=list)
    """The names of its tags. Those of US GAAP have no prefix."""
    is_ifrs: bool = False
    """Whether its statement follows IFRS, which treats leases and overdrafts differently."""

    def unplaced(self) -> "Row":
        """The row as it was read, before a column was chosen."""
        return Row(
            self.label, self.printed, self.cells, self.headings, inline_facts=self.inline_facts, is_ifrs=self.is_ifrs
        )

    def tag(self, tags: list[Fact]) -> None:
        self.tags = tags
        self.concepts = [fact.concept.removeprefix("us-gaap:") for fact in tags]

    def is_tagged(self, concepts: Collection[str]) -> bool:
        own = self.concepts
        return own[0] in concepts if len(own) == 1 else bool(own) and any(map(concepts.__contains__, own))

    @property
    def is_total(self) -> bool:
        return (
            self.parts > 0
            or not self.label
            or self.label.startswith(("total", "subtotal"))
            or self.label.endswith(" total")
        )


@dataclass
class Table:
    heading: str
    """The title and column headings, in lower case."""
    rows: list[Row]
    columns: Columns
    start: int
    """The index of the first row's line."""
    end: int
    """The index of the line after the last row."""
    tagged_unit: float | None = None
    """The scale of its inline XBRL, where the table was found by its tags and so has no place among the lines."""
    printed_heading: str = ""
    """The heading with its capitals and currency signs, between the lines above it and the first row."""


def plain(line: str) -> str:
    return line.translate(_TYPOGRAPHY).lower() if not line.isascii() else line.replace("$", " ").lower()


def read_table(
    lines: Sequence[str], start: int, stop: int, is_complete: Callable[[list[Row]], bool] | None = None
) -> Table | None:
    """Read from the title at `start` until prose, `stop`, or a row after which the table `is_complete`."""
    heading: list[str] = []
    rows: list[Row] = []
    pending: list[str] = []
    first = end = start
    for index, whole_line in enumerate(with_usual_separators(lines[start:stop]), start):
        line = whole_line[:_MAX_LINE_LENGTH]
        printed, cells = split_row(line)
        if not cells:
            pending.append(line)
            is_prose = len(line) > _PROSE and "shares" not in line and "uthorized" not in line
            if len(pending) > (30 if not rows else 22) or (is_prose and rows):
                break
            continue
        if not rows:
            heading = pending.copy()
            first = index
        rows.append(new_row(printed, cells, [*pending[-8:], line], is_first=not rows))
        pending = []
        end = index + 1
        if is_complete and is_complete(rows):
            break
    if len(rows) < 2:
        return None
    width = width_of(rows)
    if (translated := convenience_column(heading, [row.cells for row in rows], width)) is not None:
        heading = heading_without(heading, translated, width)
        _drop_column(rows, translated, width)
        width -= 1
    columns = read_columns([plain(line) for line in heading], width)
    place_rows(rows, width, columns.latest)
    above = (line for line in lines[max(0, start - 2) : start] if len(line) < _PROSE and "\t" not in line)
    printed_heading = "\n".join((*above, *heading, lines[first][:_MAX_LINE_LENGTH]))
    return Table(plain("\n".join(heading)), rows, columns, first, end, printed_heading=printed_heading)


def _drop_column(rows: list[Row], column: int, width: int) -> None:
    """A short row that has the translated figure also has its original, so it has two cells at least."""
    for row in rows:
        if len(row.cells) > 1:
            del row.cells[max(column - width, -len(row.cells))]


def in_column(table: Table, column: int) -> Table:
    """The same table, with the values of another of its columns."""
    rows = [row.unplaced() for row in table.rows]
    place_rows(rows, table.columns.count, column)
    return replace(table, rows=rows)


def width_of(rows: list[Row]) -> int:
    """Blank cells shorten rows and a column of note numbers lengthens a few, so totals show the true width."""
    totals = [row for row in rows if row.is_total or row.label.startswith(("net cash", "net loss", "net ("))]
    widths = [len(row.cells) for row in totals or rows]
    return max(set(widths), key=lambda count: (widths.count(count), count))


def split_row(line: str) -> tuple[str, list[float]]:
    """A line's label and figures. Column headings, page numbers and prose have no figures."""
    if "\t" not in line and not (line[-1:] in "0123456789)-–—" and len(line) < 160 and ("," in line or "$" in line)):
        return line, []
    text = plain(line)
    if "( " in text or " )" in text or "(\t" in text:
        text = _LOOSE_BRACKET.sub(lambda bracket: bracket[0].strip(), text)
    if ")" in text:
        text = _TOUCHING_FIGURES.sub(") ", text)
    cells = text.split("\t")
    tokens: list[str] = []
    figures: list[float] = []
    while cells:
        cell = cells[-1].strip()
        if _USUAL_FIGURE.fullmatch(cell):  # Nine cells in ten; the general case below reads them alike, but slowly.
            digits = cell.replace(",", "")
            figures.insert(0, 0 - float(digits[1:-1]) if cell[0] == "(" else float(digits))
            tokens.append(cell)
            cells.pop()
            continue
        words = cell.split()
        if words and words[-1].isalpha() and words[-1] not in ("nil", "none"):
            break
        values = [_figure(word) for word in words if not (word[-1] == "%" or _MARK.fullmatch(word))]
        if None in values:
            break
        figures[:0] = (value for value in values if value is not None)
        tokens += (word for word in words if not _FOOTNOTE.fullmatch(word))
        cells.pop()
    if figures and len(cells) > 1:
        cells = [cell for cell in cells if not _NOTE_CELL.fullmatch(cell.strip())] or cells
    label = " ".join(" ".join(cells).split())
    if cells and len(figures) < 3:
        label, crowded = _crowded_figures(label)
        if len(crowded) + len(figures) >= 2 or "\t" in line:
            figures[:0] = crowded
    if not figures or _is_column_heading(label, tokens, line):
        return line, []
    return label, figures


def _crowded_figures(label: str) -> tuple[str, list[float]]:
    """Figures that stand a single space from their label; amounts quoted within a caption follow "of" or "and"."""
    words = label.split(" ")
    figures: list[float] = []
    while len(words) > 1 and _is_crowded_figure(words) and (value := _figure(words[-1])) is not None:
        figures.insert(0, value)
        words.pop()
    if figures and not (words[-1].isalpha() or words[-1][-1] == ")"):
        return label, []
    is_quoted = words[-1] in ("of", "and", "issued", "outstanding", "authorized", "shares", "cost", "value", "at")
    return (
        (label, [])
        if is_quoted or label.count("(") > label.count(")") or "shares" in label
        else (" ".join(words), figures)
    )


def _is_crowded_figure(words: list[str]) -> bool:
    """Whether the last word has a thousands separator, or is a dash for nil after one that has."""
    return "," in words[-1] or (
        words[-1] in ("-", "--") and bool(_USUAL_FIGURE.fullmatch(words[-2])) and "," in words[-2]
    )


def _is_column_heading(label: str, tokens: list[str], line: str) -> bool:
    if "000" in tokens:  # What is left of "$000".
        tokens = [token for token in tokens if token != "000"]
        if not tokens:
            return True
    years = [
        token for token in tokens if _YEAR.fullmatch(token[:4]) and not token[4:5].isdecimal() and "." not in token
    ]
    if years and len(years) == len(tokens) and not _DOLLARS.search(line):
        span = max(int(year[:4]) for year in years) - min(int(year[:4]) for year in years)
        return not label or (len(years) > 1 and span <= 10) or bool(_DATED.search(label) or _RESTATED.search(label))
    is_page_number = not label and len(tokens) == 1 and len(tokens[0]) <= 3 and "$" not in line
    return is_page_number or (
        not label and len(tokens) == 3 and tokens[0] == tokens[2] == "-" and "\t" not in line.strip()
    )


def _figure(word: str) -> float | None:
    match = _FIGURE.fullmatch(word)
    if not match or not (match[3] or match[4]):
        return 0.0 if _NIL.fullmatch(word) else None
    value = float(match[3].replace(",", "") + (match[4] or ""))
    return -value if value and (match[1] or match[2]) else value


def new_row(text: str, cells: list[float], lines: list[str], *, is_first: bool) -> Row:
    """Join a caption that wraps over several of `lines`, which end with the row's own; those left over are headings."""
    lines = [line for line in lines if line != "\f"]
    headings = [" ".join(plain(line).split()) for line in lines[:-1]]
    for _ in range(_MAX_WRAPPED):
        if not (headings and _wraps(headings[-1], text, lines[len(headings)][:1].islower(), is_first)):
            break
        text = f"{headings.pop()} {text}".strip()
    label = without_notes(text)
    return Row(label, label[:80].capitalize(), cells, headings)


def without_notes(text: str) -> str:
    """A caption without its references to the notes, or the number of a footnote that touches its last word."""
    if text[-1:].isdecimal() and len(text) > 4 and text[-4:-1].isalpha():
        text = text[:-1]
    return (_NOTE.sub("", text) if "(" in text or "note" in text or "[" in text else text).strip(" .:*_")


def _wraps(above: str, text: str, starts_small: bool, is_first: bool) -> bool:
    if above.endswith(":") or above.startswith(("commitments", "see ", "contingen")) or not above:
        return False
    if not text:
        return not is_first or not (_YEAR.search(above) or _DATED.search(above))
    if _HEADING.fullmatch(above) and not above.startswith("total"):
        return False
    if _TERM_HEADING.fullmatch(above) and not starts_small and not text.startswith(("portion", "maturities", "liab")):
        return False
    if above.endswith(("tax", "taxes")) and text.startswith(("income tax", "provision for")):
        return False
    if text.startswith(("total ", "net cash")) or (is_first and _DATED.search(above)):
        return False
    return bool(
        starts_small
        or _CONTINUES.search(above)
        or _OPENS_TOTAL.match(above)
        or above.count("(") > above.count(")")
        or text.startswith(("and ", "of ", "for ", "in ", "from ", "to ", "(", "before ", "respectively", "net of"))
        or text[0].isdecimal()
    )


def place_rows(rows: list[Row], width: int, column: int) -> None:
    """Give each row its value, unless a tag has, and find the totals.

    Lines keep no trace of blank cells, so a short row's figure belongs to the latest period only if a total needs it.
    """
    open_rows: list[int] = []
    for index, row in enumerate(rows):
        if row.value is None and len(row.cells) >= width:
            row.value = row.cells[len(row.cells) - width + column]
        elif row.value is None and not any(row.cells):
            row.value = 0.0
        if row.value and open_rows:
            _foot(rows, open_rows, index, column)
        open_rows.append(index)


def _foot(rows: list[Row], open_rows: list[int], index: int, column: int) -> None:
    total = rows[index]
    assert total.value is not None
    is_named = total.is_total
    if not is_named and abs(total.value) <= 100:  # So small an amount may be a sum by chance.
        return
    slack = 0.05 if total.value % 1 else 0.001
    # The rounded parts of a total may miss it a little.
    rounding = (0.2 if total.value % 1 else 2) if is_named and abs(total.value) > 500 else 0
    signed = deducted = 0.0
    unplaced: list[Row] = []
    for count, above in enumerate(reversed(open_rows[-30:]), 1):
        part = rows[above]
        if part.value is None:
            unplaced.append(part)
        else:
            signed += part.value
            deducted += -abs(part.value) if part.label[:4] == "less" else part.value
        if count == 1 and not (is_named and total.label):
            continue
        gaps = (total.value - signed, total.value - deducted)
        allowed = slack + rounding if count > 2 else slack
        if -allowed <= gaps[0] <= allowed or -allowed <= gaps[1] <= allowed:
            fillers: tuple[Row, ...] | None = ()
        else:
            can_fill = is_named and 0 < len(unplaced) <= _MAX_UNPLACED
            fillers = _filling(unplaced, gaps, column, allowed) if can_fill else None
        if fillers is not None:
            for row in fillers:
                row.value = row.cells[min(column, len(row.cells) - 1)]
            first = open_rows[-count]
            total.parts = index - first + rows[first].parts
            del open_rows[-count:]
            return


def _filling(unplaced: list[Row], gaps: tuple[float, float], column: int, allowed: float) -> tuple[Row, ...] | None:
    for size in range(1, len(unplaced) + 1):
        for fillers in combinations(unplaced, size):
            amount = sum(row.cells[min(column, len(row.cells) - 1)] for row in fillers)
            if min(abs(amount - gap) for gap in gaps) <= (allowed if abs(amount) > 100 else 0.05):
                return fillers
    return None
