"""Where the statements may stand in a document's lines."""

import re
from collections.abc import Iterator
from typing import NamedTuple

_MAX_TITLE_LENGTH = 260
_MAX_TITLES = 400

_OF = r"statements? of (?:(?:consolidated|combined|condensed) ){0,2}"
_KINDS = {
    "balance": rf"balance ?sheets?|financial position$"
    rf"|{_OF}(?:financial (?:position|condition)|condition|assets,? (?:and )?liabilities|net assets)",
    "income": rf"{_OF}\(?(?:net )?(?:income|operations?|earnings|loss|profit|revenues? (?:and|collected)|expenses"
    r"|comprehensive \(?(?:income|loss|earnings))|(?:income|earnings|operations|operating) statements?"
    rf"|profit (?:and|&|or) loss (?:accounts?|statements?)$|{_OF}financial performance"
    r"|consolidated results of operations$",
    "cash": rf"{_OF}cash ?flows?|cash ?flows? statements?",
    "other": rf"{_OF}(?:changes|retained|capitali|(?:common )?(?:stock|share) ?(?:holder|owner)|partner|member|equity)"
    r"|notes to (?:the )?(?:\w+ ){0,3}financial statements",
}
_BARE_TITLES = {
    "income": re.compile(r"(?:consolidated )?(?:results of )?operations|consolidated (?:income|earnings)"),
    "cash": re.compile(r"(?:consolidated )?cash flows?"),
}
_TITLE = re.compile("|".join(f"(?P<{kind}>{pattern})" for kind, pattern in _KINDS.items()))
_KEYWORDS = (b"statement", b"balance s", b"balances", b"financial position", b"consolidated results", b"loss account")
_SENTENCE = re.compile(
    r"\b(?:the|our|its|in|on|to|see|are|is|was|were|with|from|within|off)[ -](?:\w+'?s? ){0,3}$|accompanying|integral"
)
_AFTER_TITLE = re.compile(
    r" ?(?:data|information|items?|classification|location|line|caption|presentation|date|amounts?"
    r"|review|analysis|impact|effect|captions?|accounts|highlights|summary|details?|components)\b"
)
_PAGE_NUMBER = re.compile(r"\t(?:[A-Z]{1,2} ?- ?)?\d{1,3}(?: ?- ?\d{1,3})?$")
_END_OF_TABLE = re.compile(r"\t.*\d,\d{3}|\t\(?\d{1,3}(?:[ .]\d{1,3}){0,4}\)?\t\(?\d|accompanying|integral|^See ")


class Title(NamedTuple):
    line: int
    kind: str
    """``balance``, ``income``, ``cash``, or ``other`` for another statement or the notes."""
    text: str


class Outline:
    """A document's short lines, in lower case and joined, so that they can be searched at the speed of bytes."""

    def __init__(self, lines: list[str]) -> None:
        self.lines = lines
        short = [line if len(line) <= _MAX_TITLE_LENGTH else "" for line in lines]
        self._text = "\n".join(short).encode("ascii", "replace").lower()

    def lines_with(self, word: bytes) -> Iterator[tuple[int, str]]:
        """The number and text of each short line that holds `word`."""
        text = self._text
        number = 0
        end = 0
        while (position := text.find(word, end)) >= 0:
            number += text.count(b"\n", end, position)
            start = text.rfind(b"\n", 0, position) + 1
            end = text.find(b"\n", position)
            if end < 0:
                end = len(text)
            yield number, text[start:end].decode()

    def titles(self) -> list[Title]:
        titles: dict[int, Title] = {}
        for keyword in _KEYWORDS:
            for number, text in self.lines_with(keyword):
                if len(titles) < _MAX_TITLES and number not in titles and (kind := self._kind(number, text)):
                    titles[number] = Title(number, kind, text)
        return sorted(titles.values())

    def bare_titles(self, kind: str, start: int, stop: int) -> list[Title]:
        """Titles such as "Operations", which mean a statement only close to a balance sheet."""
        start = max(0, start)
        texts = ((number, line[:50].strip().lower()) for number, line in enumerate(self.lines[start:stop], start))
        return [Title(number, kind, text) for number, text in texts if _BARE_TITLES[kind].fullmatch(text)]

    def heads_table(self, line: int) -> bool:
        """A list of contents has titles too, but each is followed by another and a page number."""
        if _PAGE_NUMBER.search(self.lines[line][-20:]):
            return False
        below = self.lines[line + 1 : line + 24]
        return sum("\t" in text for text in below) >= 3 and not any(len(text) > 500 for text in below[:4])

    def above(self, line: int) -> list[str]:
        """The short lines just above a title, which name the company and sometimes the unit."""
        texts: list[str] = []
        for text in reversed(self.lines[max(0, line - 4) : line]):
            if text == "\f" or len(text) > 200 or _END_OF_TABLE.search(text):
                break
            texts.insert(0, text)
        return texts

    def _kind(self, number: int, text: str) -> str | None:
        text = " ".join(text.split())
        if text.endswith(("statements", "statement", " of", "of consolidated")) and number + 1 < len(self.lines):
            text += " " + self.lines[number + 1][:80].lower()  # A title broken over two lines.
        title = _TITLE.search(text)
        if not title or _SENTENCE.search(text, 0, title.start()) or _AFTER_TITLE.match(text, title.end()):
            return None
        return title.lastgroup
