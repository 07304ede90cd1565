"""One set of figures from a filing's tags and its printed statements, each used as a check on the other."""

import math
from dataclasses import replace

from edgar_ingest.financials.figures import BALANCE_SHEET, CASH_FLOWS, FLOWS, INCOME_STATEMENT, Figure, Reading, agree

_UNIT_ERRORS = (1e3, 1e6, 1e9, 1e-3, 1e-6)
_ROUNDING = 0.005
FLOW_ITEMS = (*FLOWS, "pretax_income", "interest_income", "interest_and_other", "interest_paid")
_HEADLINE_FLOWS = ("sales", "net_income", "pretax_income", "ebit", "operating_cash_flow")
# The tags of these totals are tested by the balance sheet's identities, and tell the kinds of equity apart.
_TAGGED_TOTALS = (
    "total_assets",
    "liabilities_and_equity",
    "current_assets",
    "current_liabilities",
    "total_liabilities",
    "retained_earnings",
    "book_equity",
)
# The items for which a tag may be a note's figure, by the statement that would settle it.
_EASILY_MISTAKEN = {
    BALANCE_SHEET: ("short_term_debt", "long_term_debt"),
    CASH_FLOWS: ("depreciation_and_amortization",),
    INCOME_STATEMENT: ("ebit", "interest_expense"),
}
_SIGNED = {
    "net_income": "net income",
    "ebit": "operating income",
    "retained_earnings": "retained earnings",
    "book_equity": "equity",
    "operating_cash_flow": "operating cash flow",
}
_LEASES = ("operating_leases", "finance_leases")
_EQUITY = ("book_equity", "outside_equity")
_PRINTED_OVER_SCHEDULE = ("total_assets", "total_liabilities", "net_income", "cash", "inventory", "retained_earnings")


def reconcile(tagged: Reading, printed: Reading, public_float: float | None, *, is_schedule: bool) -> Reading:
    """The figures of statements that prove to be the tagged accounts, with the tags for what they lack."""
    tagged_assets = tagged.value("total_assets")
    printed_assets = printed.value("total_assets")
    if printed_assets is None:
        return tagged if is_schedule else _unconfirmed(tagged, list(_EASILY_MISTAKEN))
    if tagged_assets is not None:
        totals = (tagged_assets, tagged.value("liabilities_and_equity") or tagged_assets)
        factors = (f for f in (1.0, *_UNIT_ERRORS) for total in totals if agree(total * f, printed_assets, _ROUNDING))
        factor = next(factors, None)
        if factor is None:
            if not is_schedule:
                return _unconfirmed(tagged, list(_EASILY_MISTAKEN))
            return tagged if tagged.is_period_shown else replace(printed, warnings=printed.doubts + printed.warnings)
        if factor != 1:
            tagged, printed = _in_one_unit(tagged, printed, factor, public_float, is_schedule)
    if not have_same_flows(tagged, printed):
        balances = {item: figure for item, figure in printed.figures.items() if item not in FLOW_ITEMS}
        ceilings = {item: ceiling for item, ceiling in printed.ceilings.items() if item not in FLOW_ITEMS}
        printed = replace(printed, figures=balances, ceilings=ceilings, nil={}, unread=[CASH_FLOWS, INCOME_STATEMENT])
    # What the printed reader doubted matters only where its figures are relied on.
    doubts = [] if {"total_assets", "net_income"} <= tagged.figures.keys() else printed.doubts
    merged = merge(tagged, replace(printed, warnings=doubts + printed.warnings), is_schedule=is_schedule)
    return merged if is_schedule else _unconfirmed(merged, printed.unread, printed)


def merge(tagged: Reading, printed: Reading, *, is_schedule: bool = False) -> Reading:
    """Join two readings of one period, in one unit."""
    merged = Reading(
        printed.figures | tagged.figures,
        tagged.warnings + printed.warnings,
        tagged.currency or printed.currency,
        tagged.industry or printed.industry,
    )
    _restore_signs(merged, printed)
    printed_items = _better_printed_than_keyed(tagged, printed) if is_schedule else _decided_by_face(tagged, printed)
    for item in printed_items:
        merged.figures[item] = printed.figures[item]
    if not is_schedule:
        _limit_notes(merged, printed)
    return merged


def _limit_notes(merged: Reading, printed: Reading) -> None:
    """A note gives what the face lacks, but only if the face has room for it."""
    for item, ceiling in printed.ceilings.items():
        if item not in printed.figures and abs(merged.value(item) or 0) > ceiling:
            del merged.figures[item]
    for item in sorted(printed.in_prose):
        if value := merged.value(item):
            merged.warnings.append(
                f"The statements do not show {item.replace('_', ' ')}. The figure of {value:,.0f} comes from a "
                "sentence in the notes, and may be only a part; check it."
            )
    merged.figures = printed.nil | merged.figures


def _unconfirmed(reading: Reading, unread: list[str], printed: Reading | None = None) -> Reading:
    """Warn of tags that could not be checked against a statement."""
    for name in unread:
        items = [item for item in _EASILY_MISTAKEN[name] if reading.value(item)]
        if items := [item for item in items if not (printed and item in printed.figures)]:
            reading.warnings.append(
                f"The {name} could not be read, so the tags for {' and '.join(items).replace('_', ' ')} may be a "
                "note's; check them against the statement."
            )
    return reading


def _in_one_unit(
    tagged: Reading, printed: Reading, factor: float, public_float: float | None, is_schedule: bool
) -> tuple[Reading, Reading]:
    """The printed unit wins if the report shows it, unless the public float makes nonsense of it."""
    assets = printed.figures["total_assets"].value
    printed_wins = printed.is_unit_shown
    if public_float and assets > 0:
        # How many powers of ten lie between the float and the assets, on either reading.
        if_printed, if_tagged = (abs(math.log10(public_float / size)) for size in (assets, assets / factor))
        if min(if_printed, if_tagged) < 1 and max(if_printed, if_tagged) > 2.3:
            printed_wins = if_printed < if_tagged
    if not printed_wins:
        return tagged, _scaled(printed, 1 / factor, "in the unit of the tags")
    warning = (
        f"The filer used the wrong unit in {'Exhibit 27' if is_schedule else 'the XBRL'}, which gives total assets of "
        f"{assets / factor:,.0f} where the balance sheet prints {assets:,.0f}. The figures follow the balance sheet."
    )
    corrected = _scaled(tagged, factor, "in the unit of the printed statements")
    # The balances may be wrongly scaled and the flows not.
    if have_same_flows(tagged, printed, by_default=False):
        corrected.figures |= {item: figure for item, figure in tagged.figures.items() if item in FLOW_ITEMS}
    return replace(corrected, warnings=[*tagged.warnings, warning]), printed


def _scaled(reading: Reading, factor: float, note: str) -> Reading:
    figures = {item: Figure(round(f.value * factor, 2), f"{f.source}, {note}") for item, f in reading.figures.items()}
    ceilings = {item: ceiling * factor for item, ceiling in reading.ceilings.items()}
    return replace(reading, figures=figures, ceilings=ceilings)


def have_same_flows(tagged: Reading, printed: Reading, *, by_default: bool = True) -> bool:
    """An income statement that agrees with the tags in nothing is another period's or another company's."""
    shared = [item for item in _HEADLINE_FLOWS if item in tagged.figures and item in printed.figures]
    sizes = ((abs(tagged.figures[item].value), abs(printed.figures[item].value)) for item in shared)
    return any(agree(*pair, 2 * _ROUNDING) for pair in sizes) if shared else by_default


def _decided_by_face(tagged: Reading, printed: Reading) -> list[str]:
    """The items in which the face differs from the tags, which may stand anywhere in the report."""
    shared = (tagged.figures.keys() & printed.figures.keys()) - set(_TAGGED_TOTALS)
    # The face may show only the long-term part of a lease liability, which a note then gives whole.
    shared -= {item for item in _LEASES if (tagged.value(item) or 0) > (printed.value(item) or 0)}
    if tagged.value("outside_equity") and not _has_better_outside_equity(tagged, printed):
        shared.discard("outside_equity")
    if _is_gross_of(tagged, printed.value("interest_expense")):
        shared.discard("interest_expense")
    return [item for item in shared if not agree(tagged.figures[item].value, printed.figures[item].value, 1e-9)]


def _has_better_outside_equity(tagged: Reading, printed: Reading) -> bool:
    """Whether the face balances, or shows redeemable interests that the tags miss, as when each class has its own."""
    claims = [printed.value(item) for item in ("total_liabilities", *_EQUITY)]
    if None not in claims and agree(sum(filter(None, claims)), printed.value("total_assets") or 0, 1e-4):
        return True
    has_same_equity = agree(printed.value("book_equity") or 0, tagged.value("book_equity") or 0, _ROUNDING)
    return has_same_equity and (printed.value("outside_equity") or 0) > (tagged.value("outside_equity") or 0)


def _is_gross_of(tagged: Reading, net_interest: float | None) -> bool:
    """Whether a note's interest expense, less its interest income, is the net figure on the face."""
    expense = tagged.value("interest_expense")
    income = tagged.value("interest_income")
    return bool(expense and income and net_interest and agree(expense - income, net_interest, _ROUNDING))


def _better_printed_than_keyed(schedule: Reading, printed: Reading) -> list[str]:
    """Exhibit 27 was keyed by hand and not audited, so it yields to totals that add up and to plain captions."""
    items = {*printed.footed, *_PRINTED_OVER_SCHEDULE}
    if "book_equity" in printed.footed or "total_liabilities" in printed.figures:
        items.update(_EQUITY)
    if (printed.value("interest_expense") or 0) > (schedule.value("interest_expense") or 0):
        items.add("interest_expense")
    shared = items & printed.figures.keys() & schedule.figures.keys()
    return [item for item in shared if not agree(printed.figures[item].value, schedule.figures[item].value, 1e-4)]


def _restore_signs(merged: Reading, printed: Reading) -> None:
    """Filers tag a loss or a deficit without its minus sign."""
    for item in (*_SIGNED, "pretax_income"):
        tagged = merged.value(item)
        shown = printed.value(item)
        if tagged and shown and shown < 0 and agree(tagged, -shown):
            merged.figures[item] = printed.figures[item]
            if item in _SIGNED:
                merged.warnings.append(
                    f"The filer tagged {_SIGNED[item]} as {tagged:,.0f} but printed {shown:,.0f}, which is used."
                )
