"""Choose how to look for a section by the report's form, and say why one is missing."""

from dataclasses import replace

from edgar_ingest.forms import is_current_report, is_foreign_report
from edgar_ingest.sections.mda import find_mda
from edgar_ingest.sections.outline import Outline
from edgar_ingest.sections.risk_factors import find_risk_factors
from edgar_ingest.sections.section import Section, Status


def mda_of(outlines: list[Outline], form: str | None) -> Section:
    """`outlines` holds the report first, then the exhibits that may carry parts of it."""
    if is_current_report(form):
        return _explained(Section("absent"), "MD&A", form)
    if form and not is_foreign_report(form):
        return find_mda(outlines)
    from edgar_ingest.sections.foreign_mda import find_foreign_mda, is_foreign_document

    if form:
        return _explained(find_foreign_mda(outlines, form), "MD&A", form)
    section = find_foreign_mda(outlines, "") if is_foreign_document(outlines[0]) else Section("absent")
    return section if section.text else find_mda(outlines)


def risk_factors_of(outlines: list[Outline], form: str | None) -> Section:
    if is_current_report(form):
        return _explained(Section("absent"), "risk factors", form)
    if form and not is_foreign_report(form):
        return find_risk_factors(outlines)
    from edgar_ingest.sections.foreign_mda import is_foreign_document
    from edgar_ingest.sections.foreign_risks import find_foreign_risk_factors

    if form:
        return _explained(find_foreign_risk_factors(outlines, form), "risk factors", form)
    section = find_foreign_risk_factors(outlines, "") if is_foreign_document(outlines[0]) else Section("absent")
    return section if section.text else find_risk_factors(outlines)


def why_missing(title: str, status: Status, form: str | None) -> str:
    """Say that a section, such as the "MD&A", is `absent` or `by_reference`, and what to do about it."""
    if is_current_report(form):
        return f"An 8-K reports an event, and has no {title}. Give the company's annual or quarterly report instead."
    if status == "absent":
        return f"The filing has no {title}."
    if is_foreign_report(form):
        usual = "one of Exhibits 99.1 to 99.3" if str(form).startswith("40-F") else "Exhibit 15.1 or an Exhibit 99"
        return (
            f"The {form} points to another document for its {title}, usually {usual}. Give the full submission, or "
            "give that file too, under a name such as ex99-2.htm."
        )
    return f"The filing points to another document for its {title}, usually Exhibit 13. Give that file too."


def _explained(section: Section, title: str, form: str | None) -> Section:
    if section.status == "found" or (section.status == "absent" and not is_current_report(form)):
        return section
    return replace(section, warnings=(why_missing(title, section.status, form),))
