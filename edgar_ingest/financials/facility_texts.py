"""What the sentences and tables of a report say of its credit facilities."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import islice, pairwise
from typing import NamedTuple

from edgar_ingest.financials.headings import read_columns, stated_unit
from edgar_ingest.financials.notes import Notes
from edgar_ingest.financials.tables import plain, split_row
from edgar_ingest.patterns import lazy_pattern
from edgar_ingest.xbrl.formats import MAGNITUDES, MONTHS

_MAX_PARAGRAPHS = 300
_MAX_PARAGRAPH_LENGTH = 5000
_MAX_ROW_LENGTH = 160
_MAX_HEADING_LINES = 12
_QUOTATION_LENGTH = 160
_SMALLEST_IN_DOLLARS = 10_000
SMALLEST_SHARE = 1 / 5000  # Of the total assets.
LARGEST_SHARE = 3

_SENTENCE_END = lazy_pattern(r"\.(?<!\binc\.)(?<!\bu\.s\.)(?<!\bn\.a\.)(?<!\bco\.) ")
_FACILITY_WORDS = (
    *("credit facilit", "credit line", "credit agreement", "line of credit", "lines of credit", "revolv"),
    *("under the facility", "under these facilities"),
)
_DATE = lazy_pattern(r" (\d\d?), (\d{4})(?:,? (?:and|or) (\d{4}))?")
_YEAR_END = lazy_pattern(r"\b(?:at|as of) (?:the )?(?:year.end|end of the (?:fiscal )?year)\b(?!,? \d)")
_ANY_TIME = lazy_pattern(r"\b(?:19|20)\d\d\b|subsequent|closing|\bwill\b")
_AMOUNT = lazy_pattern(r"\$ ?(\d{1,3}(?:,\d{3}){0,4}(?:\.\d{1,3})?)(?: ([mb]illion))?")
_HEADROOM = (
    r"(?:availability|(?:additional|excess) borrowing capacity|borrowing capacity (?:available|remaining)"
    r"|(?:available|unused|undrawn|remaining) (?:and )?"
    r"(?:(?!letter)[a-z-]{1,12} ){0,3}?(?:capacity|borrowings?|credit|commitments?|lines?|portion|amounts?|balance)"
    r"|(?:unused|undrawn) (?:(?!letter)[a-z-]{1,12} ){0,4}?facilit(?:y|ies))"
)
_HEADROOM_AFTER = lazy_pattern(
    rf" (?:(?:of|in) (?:(?!letter)[a-z]{{1,12}},? ){{0,3}}?{_HEADROOM}"
    r"|(?:(?:was|were|remained|remains|remaining|of borrowings|in borrowings) )?(?:available|unused|undrawn)\b)"
)
_SHARE_OF_LIMIT = lazy_pattern(
    rf"{_AMOUNT.pattern} of (?:our|the|its) [^$]{{1,40}} of {_AMOUNT.pattern} (?:available|unused|undrawn)\b"
)
_HEADROOM_BEFORE = lazy_pattern(
    rf"{_HEADROOM}(?: (?:under|on|of|for|from) [^$;]{{1,90}}?)? (?:of|was|were|is|total+ed|total+ing|amounted to) "
    r"(?:approximately |about )?(?:us)?$"
)
_CONDITION = lazy_pattern(
    r"\b(?:if|unless|(?:less|greater|more) than|at least|minimum|falls?|exceeds?|average|pro forma|would"
    r"|(?:borrowed|drew|drawn) all)\b"
)
_CAP = lazy_pattern(r"(?:up to|maximum)(?: [a-z]{1,12}){0,3} $|maximum [^$]{1,90}$")
_PART = lazy_pattern(r"\b(?:includ(?:ing|es|ed)|of which|consist\w{1,3} of|comprised of)\b")
_NOT_COMMITTED = lazy_pattern(
    r"uncommitted|non-?committed|bridge|accordion|increase option|sub-?(?:limit|facility)|swing|commercial paper"
    r"|for (?:the )?(?:issuance|letters?|standby|repurchase)|unsecured basis|floor ?plan|portfolio compan"
)
_NOTHING_DRAWN = lazy_pattern(
    r"no (?:outstanding )?(?:borrowings?|amounts?|balances?|loans|advances|indebtedness)\b|full capacity"
    r"|(?:was|were|is|remain\w{1,2}) (?:undrawn|unused|unutilized)"
    r"|not (?:borrowed|drawn|have any (?:outstanding )?(?:borrowings|balance|amounts))"
)
_OTHER_LOAN = lazy_pattern(r"bridge|under (?:the|its|our|these) (?:uncommitted|term loan)")
_LIMIT_BEFORE = lazy_pattern(
    r"revolving (?:credit )?facility (?:(?:in|with) an? (?:[a-z]{1,12} ){0,2}amount )?of (?:up to )?$"
)
_LIMIT_AFTER = lazy_pattern(
    r",? (?:(?!term|letter|and |outstanding|under|borrow|from|in |on |to )[a-z\d-]{1,22},? ){0,6}?"
    r"(?:revolv|credit (?:facility|line)|line of credit)"
)
_ENLARGEMENT = lazy_pattern(
    r"(?:may|can|option|ability|right|request|subject to)\b[^$]{0,120}(?:increase|expand|additional commitments)"
)
_ENDED = lazy_pattern(r"(?:terminated|expired|cancel+ed)\b")
_RENEWED = lazy_pattern(r"replac|\bnew\b|amended|bridge|term loan|(?:unless|earlier|be|not) terminated|unexpired")
_PAST = lazy_pattern(r"replac|terminat|prior|previous|former|expired|matured|repa(?:y|id)|borrowed")
_DRAWN_AFTER = lazy_pattern(r" (?:was|were|is|had been) (?:drawn|borrowed|outstanding)(?! .{0,30}letter)")
_USES_FACILITY = lazy_pattern(r"under (?:(?!letter)[^ ]{1,20} ){1,5}(?:facilit|agreement|revolver|line)|reduc")
_LETTERS_AFTER = lazy_pattern(r" (?:of |in )?(?:[a-z-]{1,12} ){0,2}letters of credit")
_LETTERS_BEFORE = lazy_pattern(r"letters of credit (?:[a-z]{1,12} ){0,6}(?:of|total+ing|total+ed|were|was) $")
_HEADROOM_ROW = lazy_pattern(
    r"(?:(?:total|net|remaining|amounts?|excess|borrowing|revolver|credit facility) ){0,3}(?:availability|(?:available"
    r"|unused|undrawn) (?:under|for borrowing|to borrow|(?:[a-z]{1,10} )?(?:capacity|credit|commitments?|borrowings?)))"
)


class Statement(NamedTuple):
    """An amount that is said to be left to draw."""

    value: float
    source: str
    is_total: bool = False


@dataclass
class FacilityText:
    """What is left, drawn or issued is as at the date of the balance sheet. The sets of amounts may be of any date."""

    undrawn: list[Statement] = field(default_factory=list)
    undated: list[Statement] = field(default_factory=list)
    """What is said to be left in a paragraph that names no date at all."""
    drawn: set[float] = field(default_factory=set)
    limits: set[float] = field(default_factory=set)
    """The sizes given for facilities that have not ended."""
    mentioned: set[float] = field(default_factory=set)
    """Every amount in a sentence on a facility that has not ended."""
    not_committed: set[float] = field(default_factory=set)
    """The amounts of uncommitted lines, sublimits and options to enlarge a facility."""
    enlarged: set[float] = field(default_factory=set)
    """What a facility could be enlarged to, or by, if its lenders agreed."""
    is_ended: bool = False
    """Whether some facility was ended, with no word of one in its place."""
    letters_of_credit: float = 0.0
    is_nothing_drawn: bool = False
    has_borrowing_base: bool = False


class _Amount(NamedTuple):
    value: float
    start: int
    before: str
    """The words since the amount before, as `after` has those until the next."""
    after: str


def read_facility_text(notes: Notes, total_assets: float) -> FacilityText:
    found = FacilityText()
    lines = notes.lines
    paragraphs = (
        line[:_MAX_PARAGRAPH_LENGTH].lower()
        for line in lines
        if len(line) > _MAX_ROW_LENGTH or "\t" not in line
        if "redit" in line or "evolv" in line or "ing under the" in line
    )
    for text in islice(filter(_names_facility, paragraphs), _MAX_PARAGRAPHS):
        _read_paragraph(text, notes, total_assets, found)
    for index, line in enumerate(lines):
        is_row = "\t" in line and len(line) <= _MAX_ROW_LENGTH
        if is_row and ("vailab" in line or "nused" in line or "ndrawn" in line):
            found.undrawn += _in_row(notes, index)
    return found


def _names_facility(text: str) -> bool:
    return any(map(text.__contains__, _FACILITY_WORDS))


def _read_paragraph(text: str, notes: Notes, total_assets: float, found: FacilityText) -> None:
    """A sentence speaks of the date that it bears, or else of the last one borne in its paragraph."""
    found.has_borrowing_base |= "borrowing base" in text or "asset-based" in text or "abl " in text
    if "$" not in text and str(notes.end.year) not in text:
        return
    unit = 1.0 if "illion" in text else notes.unit
    is_dated = False
    is_timeless = not _ANY_TIME.search(text)
    for sentence in _SENTENCE_END.split(text):
        rank = _rank_of_date(sentence, notes)
        is_dated = is_dated if rank is None else rank >= 0
        amounts = list(_amounts(sentence, unit, total_assets)) if "$" in sentence else []
        is_about_facility = _names_facility(sentence)
        found.is_ended |= is_about_facility and bool(_ENDED.search(sentence)) and not _RENEWED.search(text)
        for amount in amounts:
            if _ENLARGEMENT.search(sentence, 0, amount.start):
                found.enlarged.add(amount.value)
            elif _NOT_COMMITTED.search(_own_words(amount)):
                found.not_committed.add(amount.value)
            elif is_about_facility and not _PAST.search(sentence, 0, amount.start):
                found.mentioned.add(amount.value)
                if _LIMIT_AFTER.match(amount.after) or _LIMIT_BEFORE.search(amount.before):
                    found.limits.add(amount.value)
        if is_timeless and not is_dated and is_about_facility and not _CONDITION.search(sentence):
            found.undated += _in_sentence(sentence, amounts)
        if not is_dated or not (is_about_facility or "borrow" in sentence):
            continue
        if is_about_facility and _NOTHING_DRAWN.search(sentence) and not _OTHER_LOAN.search(sentence):
            found.is_nothing_drawn = True
        if amounts and not rank and not _CONDITION.search(sentence):
            found.undrawn += _in_sentence(sentence, amounts)
            found.drawn.update(_drawn(amounts))
            found.letters_of_credit = found.letters_of_credit or _letters_of_credit(sentence, amounts)


def _drawn(amounts: list[_Amount]) -> Iterator[float]:
    """As in "a $200 million revolving facility, of which $50 million was drawn"."""
    for limit, part in pairwise(amounts):
        is_limit = _LIMIT_AFTER.match(limit.after) or _LIMIT_BEFORE.search(limit.before)
        if is_limit and part.before.endswith(("of which ", "under which ")) and _DRAWN_AFTER.match(part.after):
            yield part.value


def _letters_of_credit(sentence: str, amounts: list[_Amount]) -> float:
    """Those issued under a facility. Others stand alone, and do not use it up."""
    if not _USES_FACILITY.search(sentence):
        return 0.0
    letters = (
        amount for amount in amounts if _LETTERS_AFTER.match(amount.after) or _LETTERS_BEFORE.search(amount.before)
    )
    return next((amount.value for amount in letters), 0.0)


def _rank_of_date(sentence: str, notes: Notes) -> int | None:
    """How many dates stand before the balance sheet's. It is -1 if there are only others, and None if none."""
    end = notes.end
    month = MONTHS[end.month - 1]
    are_own = [
        int(match[1]) == end.day and int(year) == end.year and _word_before(sentence, match.start())[:3] == month
        for match in _DATE.finditer(sentence)
        for year in filter(None, match.groups()[1:])
    ]
    if not are_own:
        return 0 if "end" in sentence and _YEAR_END.search(sentence) else None
    return are_own.index(True) if True in are_own else -1


def _word_before(text: str, position: int) -> str:
    return text[text.rfind(" ", 0, position) + 1 : position]


def _amounts(sentence: str, unit: float, total_assets: float) -> Iterator[_Amount]:
    """Notes may quote amounts in the unit of the statements. One that could be in either unit is passed over."""
    matches = list(_AMOUNT.finditer(sentence))
    for index, match in enumerate(matches):
        figure = float(match[1].replace(",", ""))
        values = {figure * MAGNITUDES.get(match[2], unit)}
        if not match[2] and figure >= _SMALLEST_IN_DOLLARS:
            values.add(figure)
        plausible = [value for value in values if SMALLEST_SHARE * total_assets < value < LARGEST_SHARE * total_assets]
        start = matches[index - 1].end() if index else 0
        end = matches[index + 1].start() if index + 1 < len(matches) else len(sentence)
        if len(plausible) == 1:
            before = sentence[max(start, match.start() - 150) : match.start()]
            yield _Amount(round(plausible[0], 2), match.start(), before, sentence[match.end() : end])


def _own_words(amount: _Amount) -> str:
    """The words around an amount, as far as the next clause on either side."""
    before = re.split(r"[,;(]| and | plus ", amount.before)[-1]
    return before + re.split(r"[,;(]| and | plus | in addition| which| to (?:support|back)", amount.after)[0][:90]


def _in_sentence(sentence: str, amounts: list[_Amount]) -> Iterator[Statement]:
    """Amounts of different facilities are added. Those of another date, and the parts of a whole, are not."""
    dates = sum(len(list(filter(None, match[1:]))) for match in _DATE.findall(sentence))
    stated: list[_Amount] = []
    for amount in _without_seconds(amounts, dates) if "respectively" in sentence else amounts:
        if not _is_headroom(amount, sentence):
            continue
        between = sentence[stated[-1].start : amount.start] if stated else ""
        if stated and (" and " not in between or _PART.search(between) or dates > 1):
            break
        stated.append(amount)
    if stated:
        start = max(0, sentence.rfind(" ", 0, max(0, stated[0].start - _QUOTATION_LENGTH // 3)))
        quotation = sentence[start : start + _QUOTATION_LENGTH].strip(". ")
        is_total = len(stated) > 1 or bool(re.search(r"\b(?:total|aggregate|all)\b", _own_words(stated[0])))
        yield Statement(sum(amount.value for amount in stated), f'text: "{quotation}"', is_total)


def _without_seconds(amounts: list[_Amount], dates: int) -> list[_Amount]:
    """Make one amount of each pair, which may be of two dates, of two facilities, or of what is drawn and left."""
    joined: list[_Amount] = []
    for amount in amounts:
        if joined and amount.before in (" and ", ", and "):
            value = joined[-1].value
            if dates == 1:
                is_second_subject = re.search(rf" and {_HEADROOM}", joined[-1].before)
                value = amount.value if is_second_subject else value + amount.value
            joined[-1] = joined[-1]._replace(value=value, after=amount.after.removeprefix(", respectively,"))
        else:
            joined.append(amount)
    return joined


def _is_headroom(amount: _Amount, sentence: str) -> bool:
    if _CAP.search(amount.before) or _NOT_COMMITTED.search(_own_words(amount)):
        return False
    if _HEADROOM_BEFORE.search(amount.before):
        return True
    if re.search(r"(?:commitments?|facility|line|(?:committed|principal) amount) of $", amount.before):
        return False
    return bool(_HEADROOM_AFTER.match(amount.after) or _SHARE_OF_LIMIT.match(sentence, amount.start))


def _in_row(notes: Notes, index: int) -> Iterator[Statement]:
    """A row of a table of liquidity, in the column of the date, or in that of the total of several facilities."""
    label, cells = split_row(notes.lines[index])
    if not (cells and _HEADROOM_ROW.match(label)) or _NOT_COMMITTED.search(label):
        return
    above = [plain(line[-300:]) for line in notes.lines[max(0, index - _MAX_HEADING_LINES) : index]]
    heading = [line for line in above if not split_row(line)[1]]
    text = "\n".join(heading)
    if str(notes.end.year) not in text or not _names_facility("\n".join((label, *above))):
        return
    is_totalled = len(cells) > 2 and abs(sum(cells[:-1]) - cells[-1]) <= 0.001 * cells[-1]
    is_by_date = any(len(re.findall(r"\b(?:19|20)\d\d\b", line)) == len(cells) and "\t" in line for line in heading)
    if len(cells) > 1 and not is_totalled and not is_by_date:
        return
    value = cells[read_columns(heading, len(cells)).latest] if is_by_date else cells[-1]
    unit = next(filter(None, map(stated_unit, reversed(heading))), notes.unit)
    if value > 0:
        yield Statement(round(value * unit, 2), f'table: "{label}"', is_totalled or label.startswith("total"))
