"""Take each figure from the best source that has it."""

from dataclasses import replace
from datetime import date

from edgar_ingest.financials.currency import follows_ifrs, printed_currency
from edgar_ingest.financials.exhibit_27 import read_exhibit_27
from edgar_ingest.financials.face import Face, find_face
from edgar_ingest.financials.facilities import read_undrawn
from edgar_ingest.financials.figures import (
    ANNUALISED,
    BALANCE_SHEET,
    BALANCES,
    FLOWS,
    INCOME_STATEMENT,
    YEAR,
    Figure,
    Financials,
    PeriodAccounts,
    Reading,
    agree,
)
from edgar_ingest.financials.from_statements import read_from_statements
from edgar_ingest.financials.from_xbrl import own_facts, read_from_xbrl
from edgar_ingest.financials.identities import complete
from edgar_ingest.financials.maturities import read_maturities
from edgar_ingest.financials.notes import Notes
from edgar_ingest.financials.periods import read_periods, statement_figures
from edgar_ingest.financials.public_float import objection_to_float, read_public_float
from edgar_ingest.financials.reconciliation import have_same_flows, reconcile
from edgar_ingest.financials.shares import read_shares
from edgar_ingest.forms import is_quarterly_report
from edgar_ingest.identity import Identity
from edgar_ingest.submission import Submission
from edgar_ingest.xbrl import tagged_report


def read_financials(submission: Submission, identity: Identity) -> Financials:
    """Read the face of the statements, and check and complete it with the XBRL or else Exhibit 27."""
    report = tagged_report(submission)
    public_float = read_public_float(submission.main, identity.company, report)
    facts = own_facts(report, identity.period_end, is_quarter=is_quarterly_report(identity.form)) if report else None
    xbrl = read_from_xbrl(facts) if facts else Reading()
    exhibit_27 = Reading() if "total_assets" in xbrl.figures else read_exhibit_27(submission, identity)
    tags = exhibit_27 if exhibit_27.figures else xbrl
    is_ifrs = follows_ifrs(submission, identity.form, report)
    face = find_face(submission, identity, tags.value("total_assets"), facts, is_ifrs=is_ifrs)
    is_part_year = is_interim(identity) or (not identity.form and _shows_part_of_year(face))
    printed = read_from_statements(face, facts, is_interim=is_part_year) if face else Reading()
    if is_part_year and not identity.form:
        printed.warnings.append("The statements cover part of a year; sales and profits were scaled up to a year.")
    if face and not xbrl.currency:
        printed.currency = printed_currency(submission, face, identity.form, is_ifrs=is_ifrs)
        if not face.is_unit_shown and (is_ifrs or printed.currency != "USD"):
            printed.doubts.append("The statements name no unit and were read as whole currency units; check the unit.")
    reading = reconcile(tags, printed, public_float.value if public_float else None, is_schedule=tags is exhibit_27)
    if not reading.is_period_shown:
        reading.warnings.append("The figures come from an Exhibit 27 dated otherwise than the report; check the year.")
    complete(reading, is_ifrs=is_ifrs)
    figures = statement_figures(reading)
    currency = reading.currency if figures else None
    if figures and not currency:
        reading.warnings.append("The statements do not name their currency; check it before comparing their amounts.")

    flow_basis = _flow_basis(figures)
    end = facts.balances.period.end if facts else identity.period_end
    periods: tuple[PeriodAccounts, ...] = ()
    if end and figures:
        periods = (_own_period(figures, end, flow_basis),)
        if face := _proven_face(face, printed, reading):
            balances = facts.balances if facts else None
            periods = read_periods(face, periods[0], balances, is_interim=is_part_year, is_ifrs=is_ifrs)
        unit = face.units[BALANCE_SHEET] if face else 1.0
        lines = [line for document in submission.report_documents for line in document.lines]
        notes = Notes(lines, facts.balances if facts else None, end, identity.fiscal_year, unit)
        figures = figures | _from_notes(notes, reading, is_annual=not is_quarterly_report(identity.form))

    if identity.form and (shares := read_shares(submission.main, report)):
        figures["shares_outstanding"] = shares
    if public_float:
        if objection := objection_to_float(public_float.value, reading):
            reading.warnings.append(objection)
        else:
            figures["market_value"] = public_float
    return Financials(figures, tuple(reading.warnings), currency, reading.industry, periods, flow_basis)


def is_interim(identity: Identity) -> bool:
    """Whether the report may cover less than a year, as a quarterly or a transition report does."""
    return (identity.form or "").startswith(("10-Q", "10-KT"))


def _shows_part_of_year(face: Face | None) -> bool:
    """Without a form, only the headings of the columns can tell that the statements are interim ones."""
    income = face.statements.get(INCOME_STATEMENT) if face else None
    return income is not None and 1 <= round(income.table.columns.months or 12) < 12


def _flow_basis(figures: dict[str, Figure]) -> str | None:
    sources = [figures[item].source for item in FLOWS if item in figures]
    if not sources:
        return None
    return ANNUALISED if any(f", {ANNUALISED}" in source for source in sources) else YEAR


def _own_period(figures: dict[str, Figure], end: date, flow_basis: str | None) -> PeriodAccounts:
    """Flows that were scaled up to a year are left out, to be read again as they are printed."""
    if flow_basis == YEAR:
        return PeriodAccounts(end, 12, dict(figures))
    return PeriodAccounts(end, None, {item: figures[item] for item in BALANCES if item in figures})


def _proven_face(face: Face | None, printed: Reading, accepted: Reading) -> Face | None:
    """The statements whose own column gave the accepted figures, in the unit of those figures."""
    printed_assets = printed.value("total_assets")
    assets = accepted.value("total_assets")
    if not (face and printed_assets is not None and assets is not None):
        return None
    factor = next(
        (1000.0**power for power in (0, 1, -1, 2, -2) if agree(printed_assets * 1000.0**power, assets, 0.005)), None
    )
    if not factor:
        return None
    scaled = Reading({item: replace(figure, value=figure.value * factor) for item, figure in printed.figures.items()})
    names = face.statements if have_same_flows(accepted, scaled) else [BALANCE_SHEET]
    statements = {name: face.statements[name] for name in names}
    return replace(face, statements=statements, units={name: face.units[name] * factor for name in names})


def _from_notes(notes: Notes, reading: Reading, *, is_annual: bool) -> dict[str, Figure]:
    """Undrawn facilities and maturities. A quarter's schedule starts with a part of a year, and is not read."""
    figures = {}
    if undrawn := read_undrawn(notes, reading):
        figures["undrawn_facilities"] = undrawn
    if is_annual and (debt := reading.value("total_debt")):
        figures |= read_maturities(notes, debt, reading.value("long_term_debt") or 0)
    return figures
