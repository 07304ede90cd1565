"""Scores as they appear in the terminal."""

from collections.abc import Container, Iterator, Sequence
from contextlib import contextmanager
from textwrap import shorten

from rich.console import Console
from rich.padding import Padding
from rich.table import Column, Table
from rich.text import Text

from textrisk._columns.scores import WHOLE_REPORT, Row, Value
from textrisk._outputs.formats import counted, pd_percent
from textrisk._scoring.peer_lines import Peers
from textrisk._scoring.summary import ReasonLine, Summary
from textrisk._text.facts.credit_fact import CreditFact
from textrisk._text.facts.wording import FactGroups, particulars
from textrisk_api.cli.files import printable
from textrisk_lexicons import GRAVE_KINDS

_MAX_WIDTH = 110
_DRIVERS_SHOWN = 6
_YEARS_SHOWN = (2, 3, 5, 10)
_QUOTES_SHOWN = 2
_MAX_QUOTE_LENGTH = 300


def show_summary(summary: Summary) -> None:
    with plain_console() as console:
        _print_pd(console, summary)
        if summary.reasons:
            _heading(console, "What moves the PD")
            print_reasons(console, summary.starting_pd, summary.reasons)
        else:
            _print_drivers(console, summary)
        _heading(console, "Credit facts")
        _print_facts(console, summary.facts, quoted_above={reason.quote for reason in summary.reasons})
        _print_peers(console, summary.peers)
        _print_text_reasons(console, summary)
        _print_altman_scores(console, summary)
        _print_warnings(console, summary)


def show_facts(name: str, details: str, facts: FactGroups) -> None:
    """One file's facts, with the smaller matters too."""
    with plain_console() as console:
        _line(console, (name, "bold"), ("  " + details, "dim"))
        _print_facts(console, facts, lists_smaller=True)
        console.print()


def print_fact(console: Console, fact: CreditFact, style: str, label: str = "", indent: int = 2) -> None:
    _line(console, (label + fact.title, style), ("  " + particulars(fact), "dim"), indent=indent)
    _line(console, quoted(fact.sentence), indent=indent + 2)


def print_reasons(console: Console, starting_pd: str, reasons: Sequence[ReasonLine]) -> None:
    """Each reason with its effect on the odds of default, and the PD that it leads to."""
    numbers = (Column(title, justify="right", no_wrap=True) for title in ("Odds", "PD"))
    table = Table(*numbers, "", box=None, pad_edge=False, header_style="dim")
    if starting_pd:
        table.add_row("", starting_pd, "A typical firm")
    for reason in reasons:
        _, colour = _direction(reason.log_odds)
        words = Text.assemble((f"{reason.label}. ", "bold"), printable(reason.text))
        words.rstrip()
        if reason.quote:
            words.append(" " + printable(quoted(reason.quote)), "italic")
        table.add_row(Text(reason.odds, colour), reason.pd_after, words)
    _print_indented(console, table, indent=2)


def show_table(rows: Sequence[Row]) -> None:
    table = Table("Company", "Year", Column("PD", justify="right", no_wrap=True), "Grade", "Notes", box=None)
    for row in rows:
        pd = pd_percent(row["pd"]) if isinstance(row["pd"], float) else None
        cells = (row["company"] or row["file"], row["fiscal_year"], pd, row["grade"], _note(row))
        table.add_row(*(Text(printable(str(cell or ""))) for cell in cells))
    with plain_console() as console:
        console.print(table)


@contextmanager
def plain_console() -> Iterator[Console]:
    """Rich pads each line to its column's width, which does not show on a terminal but litters a file."""
    console = Console(highlight=False, markup=False, emoji=False)
    console.width = min(console.width, _MAX_WIDTH)
    if console.is_terminal:
        yield console
        return
    with console.capture() as captured:
        yield console
    print(*(line.rstrip() for line in captured.get().splitlines()), sep="\n")


def quoted(sentence: str) -> str:
    return f"“{shorten(sentence, _MAX_QUOTE_LENGTH, placeholder=' …')}”"


def _note(row: Row) -> Value:
    """The one thing that a line of the table has room to say."""
    if row["error"]:
        return row["error"]
    grave_kinds = [kind for kind in str(row["facts"]).split(", ") if kind in GRAVE_KINDS]
    disclosed_kinds = str(row["disclosures"]).split(", ") if row["disclosures"] else []
    if kinds := dict.fromkeys(grave_kinds + disclosed_kinds):
        return ", ".join(kinds).replace("_", " ")
    if row["pd"] is not None and row["text_read"] != WHOLE_REPORT:
        return f"Read only {row['text_read']}"
    return row["warnings"] if row["pd"] is None else None


def _print_pd(console: Console, summary: Summary) -> None:
    _line(console, (summary.company, "bold"), ("  " + summary.details, "dim"))
    if summary.pd:
        pd = f"Probability of default {summary.horizon}: {summary.pd}"
        _heading(console, f"{pd}    Rating: {summary.rating}    Grade: {summary.grade}")
        _line(console, ". ".join(filter(None, (summary.standing, summary.grade_range))) + ".")
        if later_pds := [f"{pd} within {year} years" for year, pd in summary.curve if year in _YEARS_SHOWN]:
            _line(console, f"Later: {', '.join(later_pds)}.")
    else:
        _heading(console, "No PD")
    steps = Table.grid(Column(no_wrap=True), Column(justify="right", no_wrap=True), Column(style="dim"), padding=(0, 2))
    for step in summary.steps:
        steps.add_row(step.title, step.value, step.note)
    _print_indented(console, steps, indent=2)


def _print_facts(
    console: Console, facts: FactGroups, lists_smaller: bool = False, quoted_above: Container[str] = ()
) -> None:
    def show(fact: CreditFact, style: str, indent: int = 2) -> None:
        if fact.sentence in quoted_above:
            _line(console, (fact.title, style), (f"  {particulars(fact)} (quoted above)", "dim"), indent=indent)
        else:
            print_fact(console, fact, style, indent=indent)

    if facts.note:
        _line(console, facts.note, indent=2)
    for fact in facts.adverse:
        show(fact, "bold red" if fact.gravity == "grave" else "red")
    groups = [("Favourable", facts.favourable, "cyan"), ("Said to be over", facts.ended, "")]
    if lists_smaller:
        groups.append(("Smaller matters", facts.smaller, ""))
    for title, group, style in groups:
        if group:
            _line(console, (f"{title}:", "bold"), indent=2)
        for fact in group:
            show(fact, style, indent=4)
    if facts.smaller and not lists_smaller:
        _line(console, (f"And {counted(len(facts.smaller), 'smaller matter')}, which --report lists.", "dim"), indent=2)


def _print_drivers(console: Console, summary: Summary) -> None:
    if not summary.drivers:
        return
    _heading(console, "What moves the PD")
    numbers = (Column(title, justify="right", no_wrap=True) for title in ("This firm", "Typical"))
    table = Table("", *numbers, Column("Odds of default", no_wrap=True), box=None, pad_edge=False, header_style="dim")
    for driver in summary.drivers[:_DRIVERS_SHOWN]:
        direction, colour = _direction(driver.log_odds)
        table.add_row(driver.label, driver.value, driver.typical, Text(f"{driver.odds} {direction}", colour))
    _print_indented(console, table, indent=2)


def _print_peers(console: Console, peers: Peers) -> None:
    if not peers.lines:
        return
    _heading(console, "Among its peers")
    titles = ("This firm", "Median", "Stronger than", "Peers")
    numbers = (Column(title, justify="right", no_wrap=True) for title in titles)
    table = Table("", *numbers, box=None, pad_edge=False, header_style="dim")
    for line in peers.lines:
        table.add_row(line.title, line.value, line.median, line.stronger_than, str(line.n_peers))
    _print_indented(console, table, indent=2)
    _line(console, (" ".join(peers.descriptions), "dim"), indent=2)


def _print_text_reasons(console: Console, summary: Summary) -> None:
    if summary.text_reasons:
        _heading(console, "What the MD&A says")
    for reason in summary.text_reasons:
        _line(console, reason.subject, indent=2)
        for quote in reason.quotes[:_QUOTES_SHOWN]:
            direction, colour = _direction(quote.grades)
            _line(console, (f"{quote.signal} ({direction}): ", colour), quoted(quote.sentence), indent=4)


def _print_altman_scores(console: Console, summary: Summary) -> None:
    if summary.altman:
        _heading(console, "Altman scores")
        scores = ",  ".join(f"{title} {value} ({zone})" for title, value, zone in summary.altman)
        _line(console, scores, indent=2)


def _print_warnings(console: Console, summary: Summary) -> None:
    if summary.warnings:
        _heading(console, "Notes")
    for warning in summary.warnings:
        _line(console, (warning, "yellow"), indent=2)


def _direction(effect: float) -> tuple[str, str]:
    """The word for an effect's sign, and its colour."""
    return ("safer", "cyan") if effect <= 0 else ("riskier", "red")


def _heading(console: Console, title: str) -> None:
    console.print()
    _line(console, (title, "bold"))


def _line(console: Console, *parts: str | tuple[str, str], indent: int = 0) -> None:
    """Print parts that are plain words, or words with a style."""
    text = Text()
    for part in parts:
        words, style = (part, "") if isinstance(part, str) else part
        text.append(printable(words), style)
    _print_indented(console, text, indent)


def _print_indented(console: Console, content: Text | Table, indent: int) -> None:
    console.print(Padding(content, (0, 0, 0, indent), expand=False))
