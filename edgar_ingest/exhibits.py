"""Tell an exhibit saved as a file of its own from a report, and find the report that it belongs to."""

import re
from bisect import bisect_left

HEAD_BYTES = 20_000
"""How much of a file `exhibit_type` looks at."""

_SUBMISSION_HEADER = re.compile(rb"-HEADER>|<SEC-Header>")
_WRAPPER = re.compile(rb"<DOCUMENT>\s{0,20}<TYPE>[ \t]{0,20}([^\s<]{1,40})", re.I)
_INSTANCE = re.compile(rb"<(?:\w{1,10}:)?xbrl\s[^>]{0,5000}?xbrl\.org/2003/instance")
_MARKUP = re.compile(rb"<title>[^<]{0,200}|<[^<>]{0,5000}>|&#?\w{1,8};", re.I)
_FIRST_WORDS = re.compile(rb"\W{0,20}exhibit\W{1,4}(\d{1,3}(?:\.\d{1,2})?)\b", re.I)
_COVER = re.compile(
    rb"(?:annual|quarterly|transition|current)\s{1,99}report\s{1,99}(?:pursuant|under)"
    rb"|form\s{1,9}10-?[kq]\b.{0,40}mark one",
    re.I | re.S,
)
_REPORT = re.compile(rb"<TYPE>|xmlns:ix|(?i:form\s{1,9}(?:10-?[kq]|[24]0-?f|8-?k)|exchange\s{1,9}commission)")
_NAME = re.compile(
    r"(?:(?<![a-z])|(?<=\d[dx])|(?<=^d)|(?<=0[kf]|8k)x?)ex(?:hibit|h|v)?[-_ ]?(\d{1,3})(?!\d{2}|-?[kq])", re.I
)


def exhibit_type(name: str, data: bytes) -> str | None:
    """A type such as ``EX-13`` if the file is an exhibit, going by its wrapper, its first words or its name."""
    head = data[:HEAD_BYTES]
    if _SUBMISSION_HEADER.search(head, 0, 4000):
        return None
    if wrapper := _WRAPPER.search(head):
        kind = wrapper[1].decode("latin-1").upper()
        return kind if kind.startswith("EX-") else None
    if b"<html" not in head[:2000].lower() and _INSTANCE.search(head):
        return "EX-101.INS"
    words = _MARKUP.sub(b" ", head).strip()
    if first := _FIRST_WORDS.match(words):
        return f"EX-{first[1].decode()}"
    name_match = _NAME.search(name)
    if name_match and not _COVER.search(words):
        return f"EX-{name_match[1][:2]}"  # Filers write Exhibit 13.1 as "ex131".
    return None


def may_have_exhibits(head: bytes) -> bool:
    """Whether the file starts like a report on its own, and not like a full submission or something else."""
    if _SUBMISSION_HEADER.search(head, 0, 4000):
        return False
    return bool(_REPORT.search(head, 0, 3000) or _REPORT.search(_MARKUP.sub(b" ", head)))


def owner(exhibit: str, reports: list[str]) -> str | None:
    """The only report in the exhibit's folder, or the only one named as it is up to the "ex".

    `reports` is sorted without regard to case.
    """
    if len(reports) == 1:
        return reports[0]
    marker = _NAME.search(exhibit)
    stem = (exhibit[: marker.start()] if marker else re.split(r"\.|_htm|_d\d", exhibit)[0]).lower().rstrip("-_ .x")
    first = bisect_left(reports, stem, key=str.lower)
    alike = [report for report in reports[first : first + 2] if report.lower().startswith(stem)]
    return alike[0] if len(alike) == 1 and len(stem) >= 3 else None
