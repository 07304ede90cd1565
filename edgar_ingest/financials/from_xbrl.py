"""Figures from XBRL facts of the filing's own period."""

from collections import Counter
from dataclasses import dataclass, replace
from datetime import date
from functools import cache
from typing import NamedTuple

from edgar_ingest.financials import concepts
from edgar_ingest.financials.figures import Figure, Reading, agree, annualised, months_in
from edgar_ingest.xbrl import Fact, Period, TaggedReport

_ANCHORS = (
    "us-gaap:Assets",
    "us-gaap:LiabilitiesAndStockholdersEquity",
    "ifrs-full:Assets",
    *concepts.WITHOUT_TOTAL_ASSETS,
)
_FLOW_ANCHORS = (
    "us-gaap:NetIncomeLoss",
    "us-gaap:ProfitLoss",
    "us-gaap:OperatingIncomeLoss",
    "us-gaap:Revenues",
    "us-gaap:NetCashProvidedByUsedInOperatingActivities",
    "ifrs-full:ProfitLoss",
)
_DATE_DRIFT = 7  # Days; a cover may say 31 December for a year that closed on the nearest Saturday.
MAX_YEAR_LENGTH = 380
_MAX_YEAR_TO_DATE_LENGTH = 300


@dataclass(frozen=True)
class PeriodFacts:
    """The facts without dimensions for one date or period, wherever they stand in the report."""

    report: TaggedReport
    period: Period
    currency: str | None

    def of(self, name: str) -> list[Fact]:
        concept = with_prefix(name)
        if concept not in self.report.concepts:
            return []
        end = self.period.end
        dated = [fact for fact in self.report.amounts(concept) if fact.period.end == end]
        return [fact for fact in dated if fact.currency == self.currency and self.covers(fact.period)]

    def parts(self, name: str) -> list[tuple[Fact, dict[str, str]]]:
        """The facts that have dimensions, each with its members by their axes."""
        facts = self.report.parts(with_prefix(name))
        own = (fact for fact in facts if self.covers(fact.period) and fact.currency == self.currency)
        return [(fact, self.report.members(fact)) for fact in own]

    def covers(self, period: Period) -> bool:
        """Filers date the start of one period a day apart in different statements."""
        own = self.period
        return period == own or (period.end == own.end and own.days > 1 and abs(period.days - own.days) <= 1)

    def first(self, choices: tuple[str, ...]) -> Figure | None:
        return next(filter(None, map(self.total, choices)), None)

    def total(self, formula: str) -> Figure | None:
        terms, names = _parsed(formula)
        if self.report.concepts.isdisjoint(names):
            return None
        addends = [addend for term in terms if (addend := next(filter(None, map(self._fact, term)), None))]
        if not addends:
            return None
        return Figure(
            sum(value for _, value in addends), f"{self.report.kind} {' + '.join(name for name, _ in addends)}"
        )

    def _fact(self, name: str) -> tuple[str, float] | None:
        """Prose repeats a figure rounded, so the most precise duplicate is taken."""
        facts = self.of(name)
        if not facts:
            return None
        if len({fact.value for fact in facts}) == 1:
            return facts[0].concept, facts[0].value
        duplicates = [fact for fact in facts if agree(fact.value, facts[0].value, 0.1)]
        if len(duplicates) < len(facts):  # They conflict: the statements repeat a figure more often than a slip does.
            usual = Counter(fact.value for fact in facts).most_common(1)[0][0]
            duplicates = [fact for fact in facts if agree(fact.value, usual, 0.1)]
        return facts[0].concept, max(duplicates, key=lambda fact: fact.decimals).value


@cache
def _parsed(formula: str) -> tuple[list[list[str]], list[str]]:
    """The choices for each term of a formula, and all of them together."""
    terms = [list(map(with_prefix, term.split(" | "))) for term in formula.split(" + ")]
    return terms, [name for term in terms for name in term]


def with_prefix(name: str) -> str:
    return name if ":" in name else f"us-gaap:{name}"


class OwnFacts(NamedTuple):
    """The facts of the filing's own balance-sheet date, and of the year or year to date that ends on it."""

    balances: PeriodFacts
    flows: PeriodFacts | None


def own_facts(report: TaggedReport, period_end: date | None, *, is_quarter: bool) -> OwnFacts | None:
    anchors = [fact for concept in _ANCHORS for fact in report.amounts(concept)]
    flow_anchors = [fact for concept in _FLOW_ANCHORS for fact in report.amounts(concept)]
    end = _closing_date(anchors or flow_anchors, period_end)
    if not end:
        return None
    # A convenience translation covers one year only, so the reporting currency has the most facts.
    currency = Counter(fact.currency for fact in anchors + flow_anchors).most_common(1)[0][0]
    period = _flow_period(flow_anchors, end, _MAX_YEAR_TO_DATE_LENGTH if is_quarter else MAX_YEAR_LENGTH)
    flows = PeriodFacts(report, period, currency) if period else None
    return OwnFacts(PeriodFacts(report, Period(None, end), currency), flows)


def facts_near(own: PeriodFacts, end: date, months: int | None) -> PeriodFacts | None:
    """The facts of another date, or with `months` of another period, that a printed column is headed by."""
    anchors = (fact for concept in (_FLOW_ANCHORS if months else _ANCHORS) for fact in own.report.amounts(concept))
    for fact in anchors:
        is_near = abs((fact.period.end - end).days) <= _DATE_DRIFT
        if is_near and (not months or months_in(fact.period.days) == months):
            return replace(own, period=fact.period)
    return None


def read_from_xbrl(facts: OwnFacts) -> Reading:
    balances, flows = facts
    reading = Reading(tagged_balances(balances), currency=balances.currency)
    if flows:
        months = months_in(flows.period.days)
        reading.figures |= {item: annualised(figure, months) for item, figure in tagged_flows(flows).items()}
    if assets := reading.value("total_assets"):
        for industry, marks, share in concepts.INDUSTRY_CONCEPTS:
            if not reading.industry and (mark := balances.first(marks)) and mark.value >= share * assets:
                reading.industry = industry
    return reading


def _closing_date(anchors: list[Fact], period_end: date | None) -> date | None:
    ends = {fact.period.end for fact in anchors}
    if not period_end:
        return max(ends, default=None)
    near = [end for end in sorted(ends) if abs((end - period_end).days) <= _DATE_DRIFT]
    return min(near, key=lambda end: abs(end - period_end), default=None)


def _flow_period(anchors: list[Fact], end: date, longest: int) -> Period | None:
    """The year, or the year to date: not the last quarter, nor the span since inception."""
    periods = Counter(fact.period for fact in anchors if fact.period.end == end and 0 < fact.period.days <= longest)
    return max(periods, key=lambda period: (months_in(period.days), periods[period]), default=None)


def tagged_balances(facts: PeriodFacts) -> dict[str, Figure]:
    figures = {item: figure for item, names in concepts.BALANCE_CONCEPTS.items() if (figure := facts.first(names))}
    for item in ("operating_leases", "finance_leases"):
        lease = figures.get(item)
        if lease and lease.value and lease.source.endswith("Noncurrent") and " + " not in lease.source:
            del figures[item]  # It lacks the part that is due within a year.
        elif lease and lease.source.endswith("Current") and (whole := _whole_lease(facts, item, lease.value)):
            figures[item] = whole
    minority = facts.first(concepts.NONCONTROLLING_INTEREST)
    temporary = facts.first(concepts.TEMPORARY_EQUITY)
    total = figures.get("total_equity")
    parent = figures.get("book_equity")
    if total and not parent:
        less = f"derived: {total.source} - non-controlling interests"
        parent = figures["book_equity"] = Figure(total.value - minority.value, less) if minority else total
    if total and parent:
        outside = total.value - parent.value
    elif minority:
        outside = minority.value
    else:
        outside = 0.0
    figures["outside_equity"] = Figure(outside + (temporary.value if temporary else 0), facts.report.kind)
    if deficit := facts.first(concepts.DEVELOPMENT_STAGE_DEFICIT):
        earlier = figures.get("retained_earnings")
        if not earlier:
            figures["retained_earnings"] = Figure(-abs(deficit.value), deficit.source)
        elif not agree(abs(earlier.value), abs(deficit.value)):
            both = f"{earlier.source} - development-stage deficit"
            figures["retained_earnings"] = Figure(earlier.value - abs(deficit.value), both)
    return figures


def _whole_lease(facts: PeriodFacts, item: str, current: float) -> Figure | None:
    """A table of debts tags the whole liability as one kind of debt, and so with a dimension."""
    concept = concepts.BALANCE_CONCEPTS[item][0]
    amounts = {fact.value for fact, _ in facts.parts(concept)}
    if len(amounts) == 1 and max(amounts) >= current:
        return Figure(max(amounts), f"{facts.report.kind} us-gaap:{concept}")
    return None


def tagged_flows(facts: PeriodFacts) -> dict[str, Figure]:
    figures = {item: figure for item, names in concepts.FLOW_CONCEPTS.items() if (figure := facts.first(names))}
    sales = [figure for figure in map(facts.total, concepts.SALES) if figure]
    if not facts.total("NoninterestIncome"):  # Other companies use the bank's concept for a little interest earned.
        sales = [figure for figure in sales if "InterestAndDividendIncomeOperating" not in figure.source]
    cost = figures.get("cost_of_goods_sold")
    gross = figures.get("gross_profit")
    footing = [figure for figure in sales if cost and gross and agree(figure.value, cost.value + gross.value)]
    if sales:
        figures["sales"] = max(footing or sales, key=lambda figure: figure.value)
    if interest_income := facts.first(concepts.INTEREST_INCOME):
        figures["interest_income"] = interest_income
    # Filers tag the parentheses around an amount as its sign.
    for item in ("interest_expense", "interest_income", "cost_of_goods_sold", "capital_expenditure", "dividends"):
        if item in figures:
            figures[item] = replace(figures[item], value=abs(figures[item].value))
    return figures
