"""``textrisk score``."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import ExitStack
from dataclasses import dataclass, field
from pathlib import Path

from edgar_ingest import Source
from textrisk._columns.scores import Row
from textrisk._errors import InputError
from textrisk._outputs.files import check_folder, check_table_path, write_table, write_text
from textrisk._outputs.formats import counted
from textrisk._scoring.batch.find_inputs import find_inputs
from textrisk._scoring.batch.inputs import Input
from textrisk._scoring.batch.scoring import ScoreOptions, Scorer, ScoreResult
from textrisk._scoring.share_prices import market_data
from textrisk._scoring.summary import Summary
from textrisk._workers.runners import choose_runner
from textrisk_api.cli.batch_options import BatchOptions
from textrisk_api.cli.files import check_some, expanded, output_names, tell, with_progress

_MAX_ERRORS_SHOWN = 20


@dataclass
class _Tally:
    """The counts for the closing message. A large batch's rows go straight to the file, and are not kept."""

    rows: int = 0
    scored: int = 0
    stored: int = 0
    with_prices: int = 0
    errors: list[str] = field(default_factory=list)
    sec_failed: bool = False
    summary: Summary | None = None

    def counting(self, results: Iterable[ScoreResult], pages: Sequence[Path]) -> Iterator[Row]:
        """Count each result, write its page if it has one, and pass its row on."""
        for result in results:
            if result.page:
                write_text(pages[self.rows], result.page)
            if result.failure:
                self.errors.append(f"{result.row['file']}: {result.failure.message}")
                if result.failure.code == "sec_error":
                    self.sec_failed = True
            self.rows += 1
            if result.row["pd"] is not None:
                self.scored += 1
            if result.row["distance_to_default"] is not None:
                self.with_prices += 1
            if result.was_stored:
                self.stored += 1
            self.summary = result.summary
            yield result.row


def run_score(
    paths: Sequence[str],
    years: Sequence[str],
    index: str | None,
    out: Path | None,
    report: Path | None,
    market_value: float | None,
    batch: BatchOptions,
    prices: Path | None = None,
    as_of: str | None = None,
) -> int:
    """Return the exit code: 1 if nothing could be read, or if the SEC failed and a second run is needed."""
    if not paths and not index:
        raise InputError("Give a filing, a folder, a ticker or --index. For example: textrisk score report.htm")
    market = market_data(market_value, prices, as_of)
    if out:
        check_table_path(out)
    tally = _Tally()
    with ExitStack() as stack:
        inputs = stack.enter_context(find_inputs(expanded(paths), years, index))
        check_some(inputs, paths)
        if market_value is not None and len(inputs) > 1:
            raise InputError(f"--market-value: got {len(inputs)} filings; expected one, as the value is one company's")
        _check_not_overwritten([*paths, str(prices or "")], inputs, out, report)
        pages = _page_paths(inputs, report) if report else []
        is_one_file = len(inputs) == 1 and isinstance(inputs[0], Source)
        database = batch.open_store(stack, is_wanted=not is_one_file)  # One file is scored faster than the store opens.
        runner = choose_runner(len(inputs), batch.jobs, batch.scheduler, batch.timeout)
        options = ScoreOptions(page=bool(report), summary=len(inputs) == 1).with_market(market, len(inputs))
        scorer = Scorer(runner, database, options)
        stack.callback(scorer.close)
        results = with_progress(scorer.score_all(inputs), len(inputs), "Scoring")
        rows = tally.counting(scorer.with_trailing_flows(results), pages)
        if out:
            write_table(out, rows)
            rows_to_show = []
        else:
            rows_to_show = list(rows)

    _show(tally.summary, rows_to_show)
    _tell_outcome(tally, out, report)
    if prices and not tally.summary:
        tell(f"The prices were used for {tally.with_prices:,} of them. For any other, its warnings say why.")
    has_failed = len(tally.errors) == tally.rows or tally.sec_failed
    return 1 if has_failed else 0


def _show(summary: Summary | None, rows: Sequence[Row]) -> None:
    """One filing gets its summary, and several get a table. Rich is imported only when there is something to show."""
    if summary:
        from textrisk_api.cli.terminal import show_summary

        show_summary(summary)
    elif len(rows) > 1:
        from textrisk_api.cli.terminal import show_table

        show_table(rows)


def _check_not_overwritten(
    paths: Sequence[str], inputs: Sequence[Input], out: Path | None, report: Path | None
) -> None:
    if out and out.is_file() and any(Path(path).resolve() == out.resolve() for path in paths):
        raise InputError(f"--out: {out} is one of the inputs; expected another name")
    if report and report.is_file():
        files = (file.content for source in inputs if isinstance(source, Source) for file in source.files)
        if any(isinstance(path, Path) and path.resolve() == report.resolve() for path in files):
            raise InputError(f"--report: {report} is one of the filings; expected another name")


def _page_paths(inputs: Sequence[Input], report: Path) -> list[Path]:
    if report.suffix.lower() not in (".html", ".htm"):
        check_folder(report)
        return [report / name for name in output_names([filing.name for filing in inputs], ".html")]
    if len(inputs) > 1:
        raise InputError(f"--report: got the one page {report} for {len(inputs)} filings; expected a folder")
    check_folder(report.parent)
    return [report]


def _tell_outcome(tally: _Tally, out: Path | None, report: Path | None) -> None:
    failed = len(tally.errors)
    errors_to_show = tally.errors[:_MAX_ERRORS_SHOWN] if out else tally.errors  # The file has them all.
    for error in errors_to_show:
        tell(error)
    if tally.rows > 1:
        unscored = tally.rows - tally.scored - failed
        outcomes = f"{tally.scored:,} scored, {unscored:,} with too little to score, {failed:,} unreadable"
        tell(f"{counted(tally.rows, 'filing')}: {outcomes}.")
        if tally.stored:
            tell(f"{tally.stored:,} came from the store.")
        if tally.sec_failed:
            tell("Some filings could not be fetched. Run this again to fill them in.")
    if out:
        tell(f"Wrote {counted(tally.rows, 'row')} to {out}.")
    if report and failed < tally.rows:
        tell(f"Wrote {counted(tally.rows - failed, 'report')} to {report}.")
