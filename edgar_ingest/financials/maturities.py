"""The principal of the debt that falls due in each of the next five years, and later."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date
from typing import NamedTuple

from edgar_ingest.financials.concepts import MATURITY_CONCEPTS
from edgar_ingest.financials.figures import MATURITIES, Figure
from edgar_ingest.financials.maturity_texts import YEARS, PrintedSchedule, printed_schedules
from edgar_ingest.financials.notes import Notes
from edgar_ingest.financials.units import UNIT_NAMES

# A schedule gives the principal, before discounts, and may leave out short-term borrowings and leases.
_HIGHEST_SHARE = 1.35  # Of the total debt.
_LOWEST_SHARE = 0.5  # Of the total debt, for a schedule that runs to the end.
_LOWEST_LONG_TERM_SHARE = 0.75
_LOWEST_OPEN_SHARE = 0.01  # Of the total debt, for a schedule that stops after its fifth year.
_WHOLE_SHARE = 0.95
_PROVING_SHARES = (0.9, 1.05)  # Of the total debt, for a schedule that does not say what it is of.
_LATER = MATURITIES[-1]


class _Schedule(NamedTuple):
    figures: dict[str, Figure]
    unplaced: float = 0.0
    """An amount "thereafter" that follows fewer than five years, and so belongs to no one item."""
    may_be_open: bool = True
    """Whether it can be trusted if it stops short of the debt's last payment."""
    is_named: bool = True

    @property
    def total(self) -> float:
        return sum(figure.value for figure in self.figures.values())


def read_maturities(notes: Notes, total_debt: float, long_term_debt: float) -> dict[str, Figure]:
    """The first whole schedule that is in keeping with the balance sheet, or else the fullest. Tags come first."""
    best = _Schedule({})
    for schedule in _schedules(notes):
        if len(schedule.figures) > len(best.figures) and _is_in_keeping(schedule, total_debt, long_term_debt):
            best = schedule
        if len(best.figures) == len(MATURITIES):
            break
    share = best.total / total_debt
    if share < _WHOLE_SHARE or best.unplaced:
        note = f"; the schedule covers only {share:.0%} of the total debt"
        if best.unplaced:
            note = f"; a further {best.unplaced:,.0f} is due after the years given"
        return {item: Figure(figure.value, figure.source + note) for item, figure in best.figures.items()}
    if share >= 1 and tuple(best.figures) == MATURITIES[: len(best.figures)]:
        return dict.fromkeys(MATURITIES, Figure(0.0, "derived: the earlier years cover the total debt")) | best.figures
    return best.figures


def _is_in_keeping(schedule: _Schedule, total_debt: float, long_term_debt: float) -> bool:
    total = schedule.total + schedule.unplaced
    if len(schedule.figures) < 2 or (_LATER in schedule.figures and MATURITIES[0] not in schedule.figures):
        return False  # Tags that run to the end but lack the first year may each be a year out.
    if not schedule.is_named:
        return _PROVING_SHARES[0] <= total / total_debt <= _PROVING_SHARES[1]
    lowest = max(_LOWEST_SHARE * total_debt, _LOWEST_LONG_TERM_SHARE * long_term_debt)
    if schedule.may_be_open and not schedule.unplaced and _LATER not in schedule.figures:
        lowest = _LOWEST_OPEN_SHARE * total_debt
    return lowest <= total <= _HIGHEST_SHARE * total_debt


def _schedules(notes: Notes) -> Iterator[_Schedule]:
    yield from _tagged(notes)
    for printed in printed_schedules(notes.lines, notes.end.year + 1):
        if not (amounts := _by_item(printed, notes.end, notes.fiscal_year)):
            continue
        # A note's table is in the unit of the statements, or else in the one that makes it agree with them.
        for unit in (1.0,) if printed.has_unit else dict.fromkeys((notes.unit, 1e3, 1e6, 1.0)):
            source = printed.source + UNIT_NAMES.get(unit, "")
            figures = {item: Figure(round(amount * unit, 2), source) for item, amount in amounts.items()}
            unplaced = 0.0 if _LATER in figures else (printed.later or 0) * unit
            yield _Schedule(figures, unplaced, len(figures) >= YEARS, printed.is_named)


def _tagged(notes: Notes) -> Iterator[_Schedule]:
    """The whole company's tags; then those of its kinds of debt or its segments, added up; then each of these."""
    if not (facts := notes.facts):
        return
    figures = {item: figure for item, names in MATURITY_CONCEPTS.items() if (figure := facts.first(names))}
    yield _without_doubtful_later(figures, may_be_open=True)
    by_axes: dict[tuple[str, ...], dict[str, dict[str, float]]] = defaultdict(lambda: defaultdict(dict))
    for item, names in MATURITY_CONCEPTS.items():
        for fact, members in (part for name in names for part in facts.parts(name)):
            by_axes[tuple(sorted(members))][", ".join(sorted(members.values()))][item] = fact.value
    for parts in by_axes.values():
        for chosen in (list(parts), *([name] for name in parts)):
            source = f"{facts.report.kind} maturities of {' + '.join(chosen)}"
            amounts = {item: [parts[name][item] for name in chosen if item in parts[name]] for item in MATURITIES}
            figures = {item: Figure(sum(values), source) for item, values in amounts.items() if values}
            yield _without_doubtful_later(figures, may_be_open=False)


def _without_doubtful_later(figures: dict[str, Figure], *, may_be_open: bool) -> _Schedule:
    """Filers tag "thereafter" as after the fifth year, even where it follows the fourth."""
    if MATURITIES[YEARS - 1] in figures or _LATER not in figures:
        return _Schedule(figures, may_be_open=may_be_open)
    years = {item: figure for item, figure in figures.items() if item != _LATER}
    return _Schedule(years, figures[_LATER].value, may_be_open)


def _by_item(printed: PrintedSchedule, end: date, fiscal_year: int | None) -> dict[str, float]:
    """Empty where the years do not start with the next. A year is skipped as nil only where a total proves it."""
    first = min(printed.by_year, default=0)
    next_year = 1 if first == 1 else _next_year(first, end, fiscal_year)
    count = max(printed.by_year, default=0) - next_year + 1
    if first < next_year or (count != len(printed.by_year) and not printed.is_totalled):
        return {}
    amounts = [printed.by_year.get(next_year + step, 0.0) for step in range(max(count, YEARS))]
    if printed.later is None and count > YEARS:  # A sentence or a table that goes past five years runs to the end.
        return dict(zip(MATURITIES, [*amounts[:YEARS], sum(amounts[YEARS:])], strict=True))
    if printed.later is None or (printed.later and count < YEARS):
        return dict(zip(MATURITIES, amounts[:count], strict=False))
    return dict(zip(MATURITIES, [*amounts[:YEARS], sum(amounts[YEARS:]) + printed.later], strict=True))


def _next_year(first: int, end: date, fiscal_year: int | None) -> int:
    """A fiscal year that ends early in the calendar year may be named for the year in which it began."""
    is_named_for_start = end.month <= 3 and (first == end.year or fiscal_year == end.year - 1)
    return end.year if is_named_for_start else end.year + 1
