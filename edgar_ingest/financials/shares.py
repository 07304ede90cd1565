"""The number of common shares outstanding, of all classes, from the cover page."""

import re

from edgar_ingest.financials.figures import Figure
from edgar_ingest.submission import Document
from edgar_ingest.xbrl import TaggedReport
from edgar_ingest.xbrl.formats import MAGNITUDES

_CONCEPT = "dei:EntityCommonStockSharesOutstanding"
_COVER_LINES = 200
_COVER_LENGTH = 20_000
_REACH = 260  # Characters between a number of shares and the word "outstanding".
_MAX_CLASSES = 4
_END_OF_COVER = re.compile(
    r"documents incorporated by|table of contents\n.{0,300}\bitem\b|\npart i\b|balance sheets?\b", re.S
)
_COUNT = re.compile(
    r"(?<![\d$,.-])(?<!\$ )(?:(\d{1,3}(?:,\d{3}){1,3})(?![,.]?\d)|(\d{1,4}(?:\.\d{1,3})?) (million|billion))"
)
_NOT_OUTSTANDING = re.compile(r"treasury|affiliates|preferred|warrants|options|holders of record|authori[sz]ed")
_EXCLUDED = re.compile(r"(?:exclu|not includ|includ|of which|net of)[^;()]{0,40}$")
_CLASS = re.compile(r"\b(?:class|series) \W?([a-z])\b|(non-? ?voting)")
_CLAUSE_END = re.compile(r"(?<!\binc)(?<!\bno)(?<!\bcorp)\.\s|;|\n")


def read_shares(main: Document, report: TaggedReport | None) -> Figure | None:
    return (_tagged(report) if report else None) or _printed(main)


def _tagged(report: TaggedReport) -> Figure | None:
    """Each class has a fact of its own. So has each subsidiary that files with its parent, which is left out."""
    source = f"{report.kind} {_CONCEPT}"
    if wholes := [fact for fact in report.amounts(_CONCEPT) if fact.value > 0]:
        return Figure(max(wholes, key=lambda fact: fact.period.end).value, source)
    classes = {}
    for fact in sorted(report.parts(_CONCEPT), key=lambda fact: fact.period.end):
        members = report.members(fact)
        is_common = not re.search("Preferred|Preference|Warrant|Deposit[ao]ry|Adr", " ".join(members.values()))
        if fact.value > 0 and is_common and "LegalEntityAxis" not in members:
            classes[tuple(members.values())] = fact.value
    if len(classes) > 1:
        source += f", {len(classes)} classes added"
    return Figure(sum(classes.values()), source) if classes else None


def _printed(main: Document) -> Figure | None:
    """One number, or one for each class. A cover that gives several without naming their classes gives none."""
    text = "\n".join(line[:2000] for line in main.lines[:_COVER_LINES])[:_COVER_LENGTH].lower()
    cover = _END_OF_COVER.split(text, maxsplit=1)[0]
    matches = [match for match in _COUNT.finditer(cover) if _is_outstanding(cover, match)]
    counts = list(dict.fromkeys(map(_count, matches)))
    if not counts or len(counts) > _MAX_CLASSES:
        return None
    if len(counts) == 1 or 2 * max(counts) == sum(counts):
        return Figure(max(counts), "cover page")
    passage = cover[max(0, matches[0].start() - _REACH // 2) : matches[-1].end() + _REACH // 2]
    # The ordinary common stock may stand beside a named class.
    if len(set(_CLASS.findall(passage))) < len(counts) - 1 or not _CLASS.search(passage):
        return None
    return Figure(sum(counts), f"cover page, {len(counts)} classes added")


def _is_outstanding(cover: str, match: re.Match[str]) -> bool:
    before = cover[max(0, match.start() - _REACH) : match.start()]
    after = cover[match.end() : match.end() + _REACH]
    own_words = _CLAUSE_END.split(after, maxsplit=1)[0].partition("(")[0]
    own_words = re.split(r"\d,\d{3}|exclu|includ|of which|and the aggregate|net of", own_words, maxsplit=1)[0]
    opening = _CLAUSE_END.split(before)[-1]
    is_other = _NOT_OUTSTANDING.search(own_words) or _EXCLUDED.search(opening) or "preferred" in opening[-60:]
    is_part_of_float = "affiliate" in opening and "outstanding" not in opening.rpartition("affiliate")[2] + own_words
    return "outstanding" in before + after and not is_other and not is_part_of_float


def _count(match: re.Match[str]) -> float:
    return float(match[1].replace(",", "")) if match[1] else float(round(float(match[2]) * MAGNITUDES[match[3]]))
