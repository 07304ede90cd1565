"""What is left to draw on the credit facilities at the date of the balance sheet."""

import calendar
import re
from collections.abc import Iterator
from datetime import date
from itertools import islice

from edgar_ingest.financials.concepts import UNDRAWN
from edgar_ingest.financials.figures import Figure, agree
from edgar_ingest.financials.from_xbrl import PeriodFacts
from edgar_ingest.xbrl.formats import MAGNITUDES

_MAX_PARAGRAPHS = 200
_MAX_PARAGRAPH_LENGTH = 5000
_QUOTATION_LENGTH = 160

_SUBLIMIT = re.compile(r"LetterOfCredit|LettersOfCredit|Swing|Standby|CommercialPaper|Surety|Uncommitted|Accordion")
_SENTENCE_END = re.compile(r"(?<!\binc)(?<!\bu\.s)(?<!\bn\.a)(?<!\bco)\. ")
_FACILITY = re.compile(r"credit (?:facilit|line|agreement)|lines? of credit|revolv|\babl\b|borrowing (?:capacity|base)")
_AMOUNT = r"(?:approximately |about |an additional |up to )?(?:us)?\$ ?(\d{1,3}(?:,\d{3}){0,4}(?:\.\d{1,3})?)(?: ([mb]illion))?"
_QUALITIES = (
    r"(?:(?:additional|total|aggregate|excess|net|remaining|unused|undrawn|available|committed|borrowing),? ){0,4}"
)
_HEADROOM = (
    r"(?:availability|(?:available|unused|undrawn|remaining) (?:and )?(?:[a-z]{1,12} ){0,2}?"
    r"(?:capacity|borrowings?|credit|commitments?|lines?|portion|amounts?|balance))"
)
_STATEMENTS = (
    rf"{_AMOUNT} (?:(?:of|in) {_QUALITIES}{_HEADROOM}|(?:(?:was|were|remained|remains|remaining) )?(?:available|unused|undrawn)\b)",
    rf"{_HEADROOM}(?: (?:under|on|of|for|from) [^$.;]{{1,90}}?)? (?:of|was|were|is|total+ed|total+ing|amounted to) {_AMOUNT}",
)
_NOT_HEADROOM = re.compile(
    r"\b(?:if|unless|less than|greater than|at least|minimum|falls?|below|exceeds?|average)\b|pro forma"
)
_SUBLIMIT_WORDS = re.compile(r"^[^$]{0,25}(?:for (?:the )?(?:issuance|letters?|standby|swing|repurchase)|uncommitted)")


def read_undrawn(lines: list[str], facts: PeriodFacts | None, end: date, total_assets: float) -> Figure | None:
    """The largest amount that the report states for the date. That is the total, where it gives one."""
    candidates = [*(_tagged(facts) if facts else ()), *_stated(lines, end)]
    plausible = [
        figure for figure in candidates if figure.value == 0 or total_assets / 5000 < figure.value < 3 * total_assets
    ]
    if not plausible:
        return None
    largest = max(figure.value for figure in plausible)
    return next(figure for figure in plausible if agree(figure.value, largest, 0.03))


def _tagged(facts: PeriodFacts) -> Iterator[Figure]:
    for concept in UNDRAWN:
        if whole := facts.first((concept,)):
            yield whole
        for fact in facts.report.parts(f"us-gaap:{concept}"):
            if fact.period == facts.period and fact.currency == facts.currency:
                members = facts.report.members(fact)
                if not _SUBLIMIT.search(" ".join(members.values())):
                    yield Figure(fact.value, f"{facts.report.kind} {fact.concept}, {', '.join(members.values())}")


def _stated(lines: list[str], end: date) -> Iterator[Figure]:
    """Amounts in sentences that bear the date, or that follow such a sentence and bear no other."""
    day = f"{calendar.month_name[end.month]} {end.day}, {end.year}".lower()
    paragraphs = (
        line
        for line in lines
        if "$" in line and ("vailab" in line or "nused" in line or "ndrawn" in line) and str(end.year) in line
    )
    for paragraph in islice(paragraphs, _MAX_PARAGRAPHS):
        text = paragraph[:_MAX_PARAGRAPH_LENGTH].lower()
        if day not in text or not _FACILITY.search(text):
            continue
        is_dated = False
        for sentence in _SENTENCE_END.split(text):
            dates = re.findall(r"[a-z]{3,9} \d\d?, \d{4}", sentence)
            is_dated = dates[0] == day if dates else is_dated
            if is_dated and _FACILITY.search(sentence) and not _NOT_HEADROOM.search(sentence):
                yield from islice(_in_sentence(sentence), 1)


def _in_sentence(sentence: str) -> Iterator[Figure]:
    """The first amount is the period's own, where the sentence goes on to that of the year before."""
    matches = sorted((match for pattern in _STATEMENTS for match in re.finditer(pattern, sentence)), key=re.Match.start)
    for match in matches:
        before = sentence[: match.start()]
        is_second = "respectively" in sentence and bool(re.search(r"(?:\d|illion),? and $", before))
        is_capped = "up to" in match[0] or before.endswith(("up to ", "maximum "))
        if is_second or is_capped or _SUBLIMIT_WORDS.match(sentence[match.end() :]):
            continue
        value = float(match[1].replace(",", "")) * MAGNITUDES.get(match[2], 1.0)
        quotation = sentence[match.start() : match.start() + _QUOTATION_LENGTH].rstrip(".")
        yield Figure(round(value, 2), f'text: "{quotation}"')
