"""The items of an 8-K, and the exhibits of any filing, as records."""

from dataclasses import dataclass
from itertools import groupby

from edgar_ingest import display
from edgar_ingest.prose import prose
from edgar_ingest.submission import Document

_OPENING_IN_REPR = 50
_OPENING_IN_NOTEBOOK = 600


@dataclass(frozen=True)
class Item:
    """One item of an 8-K.

    Attributes:
        number: The number, such as `1.03`. Before 23 August 2004 the numbers ran from `1` to `12`, and a bankruptcy
            was item `3`.
        title: The title as the filer wrote it, or as the form gives it where the item has no title of its own.
        text: The text, with one paragraph, subheading or table row on each line, and a tab between a row's cells.
            Items under one heading have the same text.
    """

    number: str
    title: str
    text: str

    def __repr__(self) -> str:
        return f"<Item {self.number}: {_summary(self.title, self.text)}>"

    def _repr_html_(self) -> str:
        return _panel(f"Item {self.number}", ("Title", self.title), self.text)


@dataclass(frozen=True)
class Exhibit:
    """One exhibit of a filing.

    Attributes:
        type: The SEC's type, such as `EX-99.1`. A separate file that does not give its number is `EX-99`, or `EX-13`
            beside a 10-K or a 10-Q.
        description: The filer's description, or else the name of the file. It may be empty.
        text: The text, with one paragraph, subheading or table row on each line, and a tab between a row's cells.
    """

    type: str
    description: str
    text: str

    def __repr__(self) -> str:
        return f"<Exhibit {self.type}: {_summary(self.description, self.text)}>"

    def _repr_html_(self) -> str:
        return _panel(f"Exhibit {self.type}", ("Description", self.description), self.text)


def as_exhibit(document: Document) -> Exhibit:
    return Exhibit(document.type, document.description or document.name, "\n".join(text_with_tables(document)))


def text_with_tables(document: Document, start: int = 0, end: int | None = None) -> list[str]:
    """The paragraphs among ``document.lines[start:end]``, with the rows of tables in their places."""
    lines = document.lines
    page_lines = document.headers_and_footers.lines

    def is_row(index: int) -> bool:
        return "\t" in lines[index] and index not in page_lines and not prose(document, index, index + 1)

    text: list[str] = []
    for is_table, group in groupby(range(start, len(lines) if end is None else end), is_row):
        indexes = list(group)
        if is_table:
            text += [lines[index].strip() for index in indexes]
        else:
            text += prose(document, indexes[0], indexes[-1] + 1)
    return text


def _summary(title: str, text: str) -> str:
    words = display.count_of(len(text.split()), "word")
    return f"{display.shorten(title, _OPENING_IN_REPR)!r}, {words}" if title else words


def _panel(heading: str, title: tuple[str, str], text: str) -> str:
    fields = display.field_table([title, ("Words", f"{len(text.split()):,}")])
    return display.panel(heading, fields, display.quotation(text, _OPENING_IN_NOTEBOOK))
