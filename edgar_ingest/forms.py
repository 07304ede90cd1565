"""The SEC's forms: how their names are written, and which one a report says that it is."""

import re

_COVER_LINES = 150
_COVER_LENGTH = 12_000
_TITLE_LENGTH = 80
_MARKUP_HEAD = 20_000

_FORM = re.compile(r"(10|20|40|11|8)-?(K|Q|F)-?(SB|T|12B|12G3|15D5)?-?(405|40)?(?![A-Z\d]{2})(/?A\b|/?A\d)?")
_COVER_FORM = re.compile(r"\bFORM\s{0,3}((?:10|20|40|11|8) ?[-‐‑–—]? ?[KQF][-\w]{0,6}(?: ?/ ?A)?)", re.I)
_AMENDMENT = re.compile(r"^\(?AMENDMENT (?:NO|NUMBER|#)", re.M | re.I)
_OFFICIAL_WORDING = re.compile(r"commission|pursuant\s{1,3}to\s{1,3}section\s{1,3}1[235]|exact name of", re.I)
_TAGGED_FORM = re.compile(rb"""dei:DocumentType["'][^<>]{0,300}>(?:\s{0,20}<[^<>]{0,500}>){0,4}([^<]{3,20})<""")


def normalise_form(text: str) -> str | None:
    """``10KSB/A`` and ``10-K SB / A`` give ``10-KSB/A``; what is not a periodic or current report gives None."""
    match = _FORM.match("".join(re.sub("[‐‑–—]", "-", text[:40].upper()).split()))
    if not match:
        return None
    number, letter, variant, box, amendment = match.groups("")
    form = f"{number}-{letter}{variant}"
    if box and not variant:
        form += "405"
    if amendment:
        form += "/A"
    return form


def is_current_report(form: str | None) -> bool:
    """Whether the form is an 8-K, or an amendment or a variant of one."""
    return (form or "").startswith("8-K")


def is_quarterly_report(form: str | None) -> bool:
    """Whether the form is a 10-Q, or an amendment or a variant of one."""
    return (form or "").startswith("10-Q")


def is_foreign_report(form: str | None) -> bool:
    """Whether the form is the annual report of a foreign issuer, or an amendment of one."""
    return (form or "").startswith(("20-F", "40-F"))


def header_field(header: str, caption: str, tag: str) -> str:
    """The first value, which among several filers is the lead registrant's. Daily feeds use tags for captions."""
    for marker in (f"{caption}:", f"<{tag}>"):
        if (start := header.find(marker)) >= 0:
            return header[start + len(marker) : start + 300].replace("\r", "\n").partition("\n")[0].strip()
    return ""


def header_form(header: str) -> str | None:
    return normalise_form(header_field(header, "CONFORMED SUBMISSION TYPE", "TYPE"))


def tagged_form(data: bytes) -> str | None:
    """The form that inline XBRL states, found without reading the other tags."""
    match = _TAGGED_FORM.search(data) if b"inlineXBRL" in data[:_MARKUP_HEAD] else None
    return normalise_form(match[1].decode(errors="replace")) if match else None


def cover_page(lines: list[str]) -> str:
    return "\n".join(line[:1000] for line in lines[:_COVER_LINES])[:_COVER_LENGTH]


def cover_form(cover: str) -> str | None:
    """The form in the title of a cover page."""
    if not _OFFICIAL_WORDING.search(cover):
        return None
    for match in _COVER_FORM.finditer(cover, 0, 5000):
        form = normalise_form(match[1])
        # An MD&A or a press release mentions these forms, and is read quite differently from them.
        if (is_current_report(form) or is_foreign_report(form)) and not _is_title(cover, match):
            continue
        is_amended = _AMENDMENT.search(cover, max(0, match.start() - 100), match.end() + 150)
        return f"{form}/A" if form and is_amended and not form.endswith("/A") else form
    return None


def _is_title(cover: str, match: re.Match[str]) -> bool:
    line = cover[: match.start()].rpartition("\n")[2] + cover[match.start() :].partition("\n")[0]
    return match[0].startswith("FORM") or (len(line) < _TITLE_LENGTH and not line.endswith("."))
