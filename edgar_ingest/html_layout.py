"""HTML to lines."""

import html
import re
from functools import lru_cache

from edgar_ingest.decoding import decode
from edgar_ingest.plain_layout import PAGE_BREAK, plain_lines
from edgar_ingest.tags import BLOCK, CELL, PAGE, PREFORMATTED, ROW, strip_tags

_ENTITY = re.compile(r"(&#?\w{1,10};?)")
_REPLACEMENTS = (
    *((invisible, "") for invisible in "\u200b\u200c\u200d\u2060\ufeff\xad"),
    *((space, " ") for space in "\n\r\t\f\v\xa0\x85\u2002\u2003\u2004\u2005\u2006\u2007\u2008\u2009\u200a\u202f\u3000"),
    *zip("ﬁﬂﬀﬃﬄ‑‐", ("fi", "fl", "ff", "ffi", "ffl", "-", "-"), strict=True),
)
_PAGE_BLOCK = f"{BLOCK}{PAGE}{BLOCK}"
_SPACES = re.compile("  +")
_MAX_CELL_LENGTH = 300  # Longer cells hold running text, in a table used only for layout.

_unescape = lru_cache(maxsize=1024)(html.unescape)


def html_lines(data: bytes) -> list[str]:
    """Return one line for each paragraph, heading, table row (cells parted by tabs) and page break."""
    stripped = strip_tags(data)
    text = _characters(decode(stripped.text.replace(b"&nbsp;", b" ").replace(b"&#160;", b" "), head=data))
    first, *rest = plain_characters(text).split(PREFORMATTED)
    lines = _flowed_lines(first)
    for block, after in zip(stripped.preformatted, rest, strict=False):
        lines += _preformatted_lines(block, data)
        lines += _flowed_lines(after)
    return lines


def plain_characters(text: str) -> str:
    """Drop invisible characters, spell out ligatures, and make every kind of white space a plain space."""
    for character, replacement in _REPLACEMENTS:
        if character in text:
            text = text.replace(character, replacement)
    return text


def _characters(text: str) -> str:
    parts = _ENTITY.split(text)
    parts[1::2] = map(_unescape, parts[1::2])
    return "".join(parts)


def _preformatted_lines(block: bytes, document: bytes) -> list[str]:
    text = _characters(decode(strip_tags(block[block.find(b">") + 1 :]).text, head=document))
    return plain_lines(text.translate({ord(PAGE): "\f", ord(BLOCK): "\n", ord(ROW): "", ord(CELL): "  "}))


def _flowed_lines(text: str) -> list[str]:
    lines: list[str] = []
    for stretch in filter(None, text.split(ROW)):
        if CELL not in stretch:
            if not stretch.isspace():
                lines += _block_lines(stretch)
        elif len(stretch) > _MAX_CELL_LENGTH and max(map(len, stretch.split(CELL))) > _MAX_CELL_LENGTH:
            lines += _block_lines(stretch.replace(CELL, BLOCK))
        elif row := _row_line(stretch):
            lines.append(row)
    return lines


def _block_lines(stretch: str) -> list[str]:
    blocks = filter(None, stretch.replace(PAGE, _PAGE_BLOCK).split(BLOCK))
    lines = [" ".join(line.split()) if "  " in line else line for line in filter(None, map(str.strip, blocks))]
    return [PAGE_BREAK if line == PAGE else line for line in lines] if PAGE in stretch else lines


def _row_line(row: str) -> str:
    # Rules drawn inside a table underline figures; they are not page breaks.
    cells = filter(None, row.replace(PAGE, "").replace(BLOCK, " ").split(CELL))
    line = "\t".join(filter(None, map(str.strip, cells)))
    if "  " in line:
        line = _SPACES.sub(" ", line)
    line = line.replace("$\t", "$").replace("\t)", ")").replace("\t%", "%")
    return line if not line or "\t" in line else line + "\t"
