"""``textrisk extract``."""

from collections.abc import Iterator, Sequence
from contextlib import closing
from functools import partial
from pathlib import Path
from typing import NamedTuple

from edgar_ingest import Filing, Section, Source, find_filings
from edgar_ingest.forms import is_current_report
from edgar_ingest.sections import why_missing
from textrisk._failures import Failure
from textrisk._outputs.files import check_folder, write_text
from textrisk._outputs.formats import counted
from textrisk._workers.runners import Runner, choose_runner
from textrisk_api.cli.files import check_some, expanded, output_names, tell, with_progress

_TITLES = {"mda": "MD&A", "risk_factors": "risk factors"}


class _Extract(NamedTuple):
    text: str
    """Empty if there is nothing to write."""
    messages: tuple[str, ...]
    is_current_report: bool = False


def run_extract(paths: Sequence[str], out: Path, section: str, jobs: int | None) -> int:
    """Write one section of each filing to a text file. The exit code is 1 if no file could be read."""
    title = _TITLES[section]
    sections_written = 0
    current_reports_written = 0
    failures = 0
    with find_filings(expanded(paths)) as sources:
        check_some(sources, paths)
        check_folder(out)
        file_names = output_names([source.name for source in sources], ".txt")
        results = with_progress(_extract_all(sources, section, jobs), len(sources), "Extracting")
        for source, file_name, result in zip(sources, file_names, results, strict=True):
            if isinstance(result, Failure):
                failures += 1
                tell(f"{source.name}: {result.message}")
                continue
            for message in result.messages:
                tell(f"{source.name}: {message}")
            if not result.text:
                continue
            write_text(out / file_name, result.text + "\n")
            if result.is_current_report:
                current_reports_written += 1
            else:
                sections_written += 1
    if others := len(sources) - current_reports_written:
        tell(f"Wrote the {title} of {sections_written:,} of {counted(others, 'filing')} to {out}.")
    if current_reports_written:
        tell(f"Wrote the items and exhibits of {counted(current_reports_written, '8-K')} to {out}.")
    return 1 if failures == len(sources) else 0


def _extract_all(sources: Sequence[Source], section: str, jobs: int | None) -> Iterator[_Extract | Failure]:
    """With one job, the work is done in this process."""
    runner = Runner() if jobs == 1 else choose_runner(len(sources), jobs)
    extract_one = partial(runner.run, partial(_extract, section))
    with closing(runner):
        yield from runner.map(extract_one, sources)


def _extract(name: str, source: Source) -> _Extract:
    filing = source.read()
    form = filing.form
    if name == "mda" and is_current_report(form):
        return _current_report(filing)
    section: Section = getattr(filing, name)
    if section.status == "found":
        return _Extract(section.text, section.warnings)
    return _Extract("", (why_missing(_TITLES[name], section.status, form),))


def _current_report(filing: Filing) -> _Extract:
    """Each item and each exhibit under a line that names it, with a blank line between them."""
    parts = [(f"Item {item.number}. {item.title}", item.text) for item in filing.items]
    parts += [(f"{exhibit.type} {exhibit.description}".strip(), exhibit.text) for exhibit in filing.exhibits]
    text = "\n\n".join(f"{heading}\n{text}".strip() for heading, text in parts)
    return _Extract(text, () if filing.items else ("No item was found in this 8-K.",), is_current_report=True)
