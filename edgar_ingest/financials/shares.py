"""The number of common shares outstanding, of all classes, from the cover page."""

import re
from itertools import pairwise

from edgar_ingest.financials.figures import Figure, agree
from edgar_ingest.patterns import lazy_pattern
from edgar_ingest.submission import Document
from edgar_ingest.xbrl import TaggedReport
from edgar_ingest.xbrl.formats import MAGNITUDES, MONTH, read_date

_CONCEPT = "dei:EntityCommonStockSharesOutstanding"
_COVER_LINES = 200
_COVER_LENGTH = 20_000
_REACH = 260  # Characters between a number of shares and the word "outstanding".
_CLASS_REACH = 50  # Characters between a number of shares and the name of its class.
_MAX_CLASSES = 4
_END_OF_COVER = lazy_pattern(
    r"documents incorporated by|table of contents\n.{0,300}\bitem\b|\npart i\b|balance sheets?\b", re.S
)
_COUNT = lazy_pattern(
    r"(?<![\d$,.-])(?<!\$ )(?:((?:\d,)?\d{1,4}(?:\.\d{1,3})?) (million|billion)"
    r"|(\d{1,3}(?:,\d{3}){1,3}(?:\.\d{1,4})?)(?![,.]?\d))"
)
_NOT_OUTSTANDING = lazy_pattern(r"treasury|affiliate|preferred|warrants|options|holders of record|authori[sz]ed")
_EXCLUDED = lazy_pattern(r"(?:exclu|not includ|includ|of which|net of)[^;()]{0,40}$")
_CLASS = lazy_pattern(r"\b(?:class|series) \W?([a-z])\b|(non-? ?voting)")
_CLAUSE_END = lazy_pattern(r"(?<!\binc)(?<!\bno)(?<!\bcorp)\.\s|;|\n")
_DATED_CLAUSE_END = lazy_pattern(rf"{_CLAUSE_END.pattern}|(?<=\d{{4}}),? and |(?<=outstanding),? and ")
_DATE = lazy_pattern(rf"\b(?:{MONTH})\.? \d\d?, ?\d{{4}}")
_THEN_COUNTED = lazy_pattern(r"[^;\n]{0,120}?\bissued,? (?:and|of which|with) [\d,]{5,15} ")


def read_shares(main: Document, report: TaggedReport | None) -> Figure | None:
    """Inline tags are the cover's own figures. Those of an exhibit were keyed apart, and may be last year's."""
    tagged = _tagged(report) if report else None
    facts = [*report.amounts(_CONCEPT), *report.parts(_CONCEPT)] if report else []
    if tagged and report and report.is_inline and len(facts) == 1:
        return tagged
    printed = _printed(main)
    # A class that is tagged without its name passes for the whole, unless the cover shows it beside the others.
    is_by_class = printed and "classes" in printed.source and printed.value == sum(fact.value for fact in facts)
    if tagged and printed and is_by_class and tagged.value < printed.value:
        return printed
    if tagged and report and report.is_inline:
        return tagged
    is_stale = tagged and printed and printed.source == "cover page" and "classes" not in tagged.source
    if is_stale and tagged and printed and tagged.value != printed.value and agree(tagged.value, printed.value, 0.5):
        return printed
    return tagged or printed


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
    matches = _of_latest_date(cover, matches)
    if 1 < len(matches) <= _MAX_CLASSES and _have_own_classes(cover, matches):
        return Figure(sum(map(_count, matches)), f"cover page, {len(matches)} classes added")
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


def _have_own_classes(cover: str, matches: list[re.Match[str]]) -> bool:
    """Whether each number is followed, or else each is preceded, by a class of its own, so that none is a total."""
    gaps = [cover[first.end() : second.start()] for first, second in pairwise(matches)]
    opening = cover[max(0, matches[0].start() - _CLASS_REACH) : matches[0].start()]
    closing = cover[matches[-1].end() : matches[-1].end() + _CLASS_REACH]
    following = [_CLASS.findall(text[:_CLASS_REACH]) for text in (*gaps, closing)]
    preceding = [_CLASS.findall(text[-_CLASS_REACH:]) for text in (opening, *gaps)]
    return any(len({names[0] for names in side if len(names) == 1}) == len(matches) for side in (following, preceding))


def _is_outstanding(cover: str, match: re.Match[str]) -> bool:
    before = cover[max(0, match.start() - _REACH) : match.start()]
    after = cover[match.end() : match.end() + _REACH]
    own_words = _CLAUSE_END.split(after, maxsplit=1)[0].partition("(")[0]
    own_words = re.split(r"\d,\d{3}|exclu|includ|of which|and the aggregate|net of", own_words, maxsplit=1)[0]
    opening = _CLAUSE_END.split(before)[-1]
    is_other = _NOT_OUTSTANDING.search(own_words) or _EXCLUDED.search(opening) or "preferred" in opening[-60:]
    is_part_of_float = "affiliate" in opening and "outstanding" not in opening.rpartition("affiliate")[2] + own_words
    is_only_issued = "issued" in own_words and "outstanding" not in own_words and bool(_THEN_COUNTED.match(after))
    return "outstanding" in before + after and not (is_other or is_part_of_float or is_only_issued)


def _of_latest_date(cover: str, matches: list[re.Match[str]]) -> list[re.Match[str]]:
    """A cover may count its shares on two dates. Each count takes the date in its own clause."""
    days = []
    for match in matches:
        before = _DATED_CLAUSE_END.split(cover[max(0, match.start() - _REACH) : match.start()])[-1]
        after = _DATED_CLAUSE_END.split(cover[match.end() : match.end() + _REACH], maxsplit=1)[0]
        day = _DATE.search(before) or _DATE.search(after)
        days.append(read_date(day[0]) if day else None)
    if not days or None in days:
        return matches
    return [match for match, day in zip(matches, days, strict=True) if day == max(filter(None, days))]


def _count(match: re.Match[str]) -> float:
    return float(round(float((match[1] or match[3]).replace(",", "")) * MAGNITUDES.get(match[2], 1.0)))
