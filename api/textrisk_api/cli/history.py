"""``textrisk history``."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from textrisk._errors import InputError

if TYPE_CHECKING:
    from rich.console import Console

    from textrisk._scoring.history.company_years import CompanyYear, History

_SENTENCES_SHOWN = 6
_COLOUR_OF_TONE = {"negative": "red", "positive": "cyan", "neutral": "dim"}
_COLOUR_OF_NEWS = {"bad": "bold red", "good": "cyan", None: "dim"}
_COLOUR_OF_ZONE = {"distress": "red", "safe": "cyan"}


def history(
    company: Annotated[str, typer.Argument(metavar="COMPANY", help="A ticker or a CIK.")],
    years: Annotated[int, typer.Option(metavar="N", help="How many fiscal years, back from the latest.")] = 10,
    out: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Write a row for each year: .csv, .xlsx, .parquet or .jsonl.")
    ] = None,
    report: Annotated[
        Path | None, typer.Option(metavar="PAGE.html", help="Write a page with a chart and each year's changes.")
    ] = None,
) -> None:
    """Give a company's PD, Z and tone by year, and what changed in its reports."""
    from textrisk._outputs.files import check_folder, check_table_path, write_table, write_text
    from textrisk._outputs.formats import counted
    from textrisk._scoring.history.company_years import HISTORY_COLUMNS, company_key, read_history
    from textrisk._scoring.history.report import render
    from textrisk_api.cli.files import tell
    from textrisk_api.cli.terminal import plain_console

    if out:
        check_table_path(out)
    if report:
        if report.suffix.lower() not in (".html", ".htm") or report.is_dir():
            raise InputError(f"--report: got {report}; expected a file name ending in .html")
        check_folder(report.parent)
    company_history = read_history(company_key(company), years)
    readable_years = [year for year in company_history.years if not year.failure]
    with plain_console() as console:
        _print_years(console, company_history)
        if readable_years:
            _print_changes(console, readable_years[-1])
    failures = {year.year: year.failure for year in company_history.years if year.failure}
    for year, failure in failures.items():
        tell(f"{year}: {failure.message}")
    if out:
        write_table(out, (year.row for year in company_history.years), HISTORY_COLUMNS)
        tell(f"Wrote {counted(len(company_history.years), 'row')} to {out}.")
    if report:
        write_text(report, render(company_history))
        tell(f"Wrote the report to {report}.")
    sec_failed = any(failure.code == "sec_error" for failure in failures.values())
    raise typer.Exit(1 if sec_failed or not readable_years else 0)


def _print_years(console: "Console", company_history: "History") -> None:
    from rich.table import Column, Table
    from rich.text import Text

    from textrisk._scoring.history.report import cells
    from textrisk_api.cli.files import printable

    titles = ("Year", "PD", "Grade", "Z", "Negative", "Positive", "Similarity", "New")
    columns = (Column(title, justify="right", no_wrap=True) for title in titles)
    table = Table(*columns, "Notes", box=None, pad_edge=False, header_style="dim")
    for year in company_history.years:
        row = cells(year)
        z = Text(row.z, _COLOUR_OF_ZONE.get(row.zone, ""))
        notes = []
        if year.failure:
            notes.append(Text("not read", "yellow"))
        if row.new_facts:
            notes.append(Text(f"New: {row.new_facts}", "red"))
        if row.ended_facts:
            notes.append(Text(f"Ended: {row.ended_facts}", "cyan"))
        if row.other_facts:
            notes.append(Text(row.other_facts))
        note = Text("\n").join(notes)
        table.add_row(
            str(year.year), row.pd, row.grade, z, row.negative, row.positive, row.similarity, row.new_sentences, note
        )
    heading = Text.assemble((printable(company_history.company), "bold"), ("  " + company_history.details, "dim"))
    console.print(heading, "", table, sep="\n")
    console.print(
        "Negative and Positive are shares of the MD&A's sentences, and New counts those that the year before lacks. "
        "Similarity is the cosine of the two years' word counts.",
        style="dim",
    )


def _print_changes(console: "Console", year: "CompanyYear") -> None:
    from rich.padding import Padding
    from rich.text import Text

    from textrisk._scoring.history.changes import subject_title
    from textrisk_api.cli.files import printable
    from textrisk_api.cli.terminal import print_fact, quoted

    def show(label: str, style: str, sentence: str = "") -> None:
        quote = printable(quoted(sentence)) if sentence else ""
        text = Text.assemble((printable(label), style), quote)
        console.print(Padding(text, (0, 0, 0, 2), expand=False))

    console.print(f"\nWhat changed in {year.year}", style="bold")
    if year.why_not_compared:
        show(year.why_not_compared, "")
    if changes := year.changes:
        if changes.caution:
            show(changes.caution, "yellow")
        for movement in changes.facts:
            print_fact(console, movement.fact, _COLOUR_OF_NEWS[movement.news], f"{movement.movement.capitalize()}: ")
        sentences = changes.other_sentences
        for change in sentences[:_SENTENCES_SHOWN]:
            label = change.tone.label
            show(f"{subject_title(change)} ({label}): ", _COLOUR_OF_TONE[label], change.sentence)
        if len(sentences) > _SENTENCES_SHOWN:
            show(f"And {len(sentences) - _SENTENCES_SHOWN:,} more, which --report lists.", "dim")
        if changes.sentences == []:
            show("The MD&A has no new sentence.", "")
    if warnings := year.score["warnings"]:
        console.print(f"\nNotes on {year.year}", style="bold")
        show(str(warnings), "yellow")
