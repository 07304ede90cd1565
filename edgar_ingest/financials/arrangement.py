"""A balance sheet in a foreign order, put into the American one.

Under IFRS the non-current sections may come first, equity may precede the liabilities, and a British statement deducts
its liabilities to reach net assets. Many print no total of the assets or of the liabilities.
"""

import re
from collections import defaultdict
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from edgar_ingest.financials.equity import OWNERS
from edgar_ingest.financials.figures import agree
from edgar_ingest.financials.tables import Row, without_notes

_ASSETS, _LIABILITIES, _EQUITY = "assets", "liabilities", "equity"
_CURRENT, _NONCURRENT = "current", "non-current"

_TERM = r"(?P<term>current|short.term|non.? ?current|long.term|fixed)"
_SECTION = re.compile(rf"(?:total )?(?:{_TERM} )?(?P<side>assets|liabilities)(?: and provisions)?(?:,? total)?")
_BARE_TERM = re.compile(rf"(?:total )?{_TERM}")
_CREDITORS = re.compile(r"creditors.{0,30}due (?:(?P<soon>within|in less)|after|in more)")
_EQUITY_SECTION = re.compile(
    rf"(?:total )?(?:(?:{OWNERS}'?s? |group |net )?\(?(?:equity|funds|deficiency)\)?(?: ?/? ?\(?defici\w{{1,4}}\)?)?"
    rf"|(?:share )?capital (?:and|&) reserves|{OWNERS}'?s? deficit)"
)
_OWNERS_HEADING = re.compile(r"(?:equity|capital and reserves) attributable to")
_BOTH_CLAIMS = re.compile(
    r"(?:total )?(?:.{0,30}(?:equity|funds|deficit|reserves).{0,40} (?:and|&) liabilities"
    r"|liabilities(?:,| and| &).{0,70}(?:equity|funds|defici).{0,20})"
)
_NET_TOTAL = re.compile(
    r"(?:total )?net (?:current )?\(?(?:assets|liabilities)\)?(?: ?/? ?\(?(?:assets|liabilities)\)?)?"
    r"|total assets less current liabilities"
)
_MINORITY = re.compile(r"non-? ?controlling|minority")


class _Section(NamedTuple):
    side: str
    term: str | None = None


@dataclass
class _Sections:
    """The rows of a balance sheet, sorted by the headings above them or else by the totals below them."""

    rows: dict[_Section, list[Row]] = field(default_factory=lambda: defaultdict(list))
    totals: dict[_Section, Row] = field(default_factory=dict)
    closing: Row | None = None
    """The total of the liabilities and equity."""
    has_net_assets: bool = False
    section: _Section = field(default=_Section(_ASSETS))
    pending: list[Row] = field(default_factory=list)
    is_headed: bool = False

    def open(self, section: _Section) -> None:
        self.flush(self.section)
        self.section = section
        self.is_headed = True

    def close(self, section: _Section, total: Row) -> None:
        """A total claims the rows above it, unless a heading has put them in a section of its own."""
        is_placed = self.is_headed and (self.section.term or self.section.side == _EQUITY)
        if section.term == _CURRENT and not is_placed and 0 < total.parts < len(self.pending):
            # The rows above those that it adds up are non-current ones, which have no total of their own.
            self.rows[_Section(section.side, _NONCURRENT)] += self.pending[: -total.parts]
            del self.pending[: -total.parts]
        self.flush(self.section if is_placed and section.side == self.section.side else section)
        self.totals[section] = total
        self.section = _Section(section.side)
        self.is_headed = False

    def flush(self, section: _Section) -> None:
        if self.pending:
            self.rows[section] += self.pending
        self.pending = []

    def has(self, side: str) -> bool:
        return any(section.side == side for section in (*self.rows, *self.totals))


def in_usual_order(rows: list[Row]) -> list[Row]:
    """Current before non-current and liabilities before equity, with every total. Rows so ordered are unchanged."""
    if not any(_may_be_foreign(text) for row in rows for text in (row.label, *row.headings)) and not rows[0].is_ifrs:
        return rows
    sections = _sorted(rows)
    if not (all(map(sections.has, (_ASSETS, _LIABILITIES, _EQUITY))) and _is_foreign(sections)):
        return rows
    assets = _side(sections, _ASSETS)
    liabilities = _side(sections, _LIABILITIES)
    equity = _equity(sections)
    claims = (liabilities[-1].value or 0) + (equity[-1].value or 0)
    printed = sections.closing.printed if sections.closing else "Liabilities + equity"
    return [*assets, *liabilities, *equity, Row("total liabilities and equity", printed, [claims], value=claims)]


def _may_be_foreign(text: str) -> bool:
    return text.startswith(
        ("non-current assets", "total non-current assets", "equity and liab", "total equity and liab", "net current")
    )


def _is_foreign(sections: _Sections) -> bool:
    order = list(sections.rows)
    sides = [section.side for section in order]
    if _EQUITY in sides and _LIABILITIES in sides[sides.index(_EQUITY) :]:
        return True
    if sections.has_net_assets or _Section(_ASSETS) not in sections.totals:
        return True
    terms = [[section.term for section in order if section.side == side] for side in (_ASSETS, _LIABILITIES)]
    return any(_NONCURRENT in side and _CURRENT in side[side.index(_NONCURRENT) :] for side in terms)


def _sorted(rows: list[Row]) -> _Sections:
    sections = _Sections()
    # Some statements print each total at the head of its section.
    has_leading_totals = rows[0].value is not None and bool(_SECTION.fullmatch(rows[0].label))
    for row in rows:
        for heading in (*row.headings, *([row.label] if row.value is None else [])):
            _read_heading(sections, without_notes(heading.partition("\t")[0]))
        if row.value is None and not any(cell > 99 for cell in map(abs, row.cells)):
            continue  # A heading beside the number of a note.
        if _BOTH_CLAIMS.fullmatch(row.label):
            sections.closing = row
            if sections.has(_LIABILITIES) or sections.section.side == _LIABILITIES:
                break
        elif _NET_TOTAL.fullmatch(row.label):
            sections.has_net_assets = True
            sections.open(_Section(_LIABILITIES, _NONCURRENT) if "current" in row.label else _Section(_EQUITY))
        elif section := _named(row.label, sections.section.side):
            if has_leading_totals and not row.label.startswith("total"):
                sections.open(section)
                sections.totals[section] = row
            else:
                sections.close(section, row)
            if section.side == _EQUITY and _is_balanced(sections):
                break
        elif sections.section.side == _ASSETS and row.label.startswith(("share capital", "issued capital")):
            sections.open(_Section(_EQUITY))
            sections.pending.append(row)
        else:
            sections.pending.append(row)
    sections.flush(sections.section)
    return sections


def _read_heading(sections: _Sections, heading: str) -> None:
    if _BOTH_CLAIMS.fullmatch(heading):
        sections.open(_Section(_LIABILITIES if heading.startswith("liabilities") else _EQUITY))
    elif _OWNERS_HEADING.match(heading):
        sections.open(_Section(_EQUITY))
    elif section := _named(heading, sections.section.side):
        sections.open(section)


def _named(text: str, side: str) -> _Section | None:
    """The section that a heading or a total names. "Current" alone belongs to the `side` that is open."""
    if match := _SECTION.fullmatch(text):
        return _Section(match["side"], _term(match["term"]))
    if match := _BARE_TERM.fullmatch(text):
        return _Section(_ASSETS if side == _ASSETS else _LIABILITIES, _term(match["term"]))
    if match := _CREDITORS.match(text):
        return _Section(_LIABILITIES, _CURRENT if match["soon"] else _NONCURRENT)
    return _Section(_EQUITY) if _EQUITY_SECTION.fullmatch(text) else None


def _term(word: str | None) -> str | None:
    if not word:
        return None
    return _CURRENT if word.startswith(("current", "short")) else _NONCURRENT


def _is_balanced(sections: _Sections) -> bool:
    """Whether the equity closes a statement of net assets, so that any further rows belong to another table."""
    if not (sections.has_net_assets and sections.has(_LIABILITIES)):
        return False
    assets, liabilities = (_side(sections, side)[-1].value or 0 for side in (_ASSETS, _LIABILITIES))
    return agree(assets - liabilities, sections.totals[_Section(_EQUITY)].value or 0, 1e-4)


def _side(sections: _Sections, side: str) -> list[Row]:
    """The current rows and their total, the other rows, and the total of the side. Liabilities become positive."""
    current, noncurrent, others = (_Section(side, term) for term in (_CURRENT, _NONCURRENT, None))
    current_rows = _members(sections, current)
    other_rows = _members(sections, noncurrent) + _members(sections, others)
    rows = []
    if current_rows:
        current_rows[0] = replace(current_rows[0], headings=[f"current {side}", *current_rows[0].headings[-1:]])
        rows = [*current_rows, _total(f"total current {side}", sections.totals.get(current), current_rows)]
    if other_rows and current_rows:
        other_rows[0] = replace(other_rows[0], headings=[f"non-current {side}", *other_rows[0].headings[-1:]])
    rows += other_rows
    return [*rows, _total(f"total {side}", sections.totals.get(others), rows)]


def _members(sections: _Sections, section: _Section) -> list[Row]:
    """The section's rows without their subtotals. Where it is printed as a single amount, that is its only row."""
    rows = sections.rows.get(section, [])
    members: list[Row] = []
    for row in rows:
        is_subtotal = row.parts or row.label in ("", "total", "subtotal", "sub-total")
        repeats_rows = row.is_total and members
        if not (is_subtotal or repeats_rows):
            members.append(row)
    if not members and section.term and (total := sections.totals.get(section)):
        members = [replace(total, label=f"other {section.side}", parts=0, tags=[], concepts=[])]
    if section.side == _LIABILITIES and sum(row.value or 0 for row in members) < 0:
        return [replace(row, value=None if row.value is None else 0 - row.value) for row in members]
    return members


def _total(label: str, printed: Row | None, rows: list[Row]) -> Row:
    if printed and printed.value is not None:
        return replace(printed, label=label, headings=[], value=abs(printed.value), parts=len(rows))
    value = round(sum(row.value or 0 for row in rows if not row.parts), 6)
    return Row(label, f"Sum of the {label.removeprefix('total ')}", [value], value=value, parts=len(rows))


def _equity(sections: _Sections) -> list[Row]:
    """The rows of the equity, and its total with the non-controlling interests."""
    section = _Section(_EQUITY)
    rows = [row for row in sections.rows.get(section, []) if not (row.parts or row.label in ("", "total"))]
    total = sections.totals.get(section)
    if total and total.value is not None:
        value = total.value
        # "Shareholders' equity" may stand above the non-controlling interests, with no total of the two.
        later = sections.rows.get(section, [])[-2:]
        outside = sum(row.value or 0 for row in later if _MINORITY.search(row.label) and not row.parts)
        own = sum(row.value or 0 for row in rows if not _MINORITY.search(row.label))
        if outside and agree(own, value, 1e-4) and not agree(own + outside, value, 1e-4):
            value += outside
        printed = total.printed
    else:
        value = round(sum(row.value or 0 for row in rows), 6)
        printed = "Sum of the equity"
    return [*rows, Row("total equity", printed, [value], value=value, parts=len(rows))]
