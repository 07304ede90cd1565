"""``textrisk grade``."""

import math
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from textwrap import fill
from typing import Annotated, Any

import typer

from textrisk._errors import InputError
from textrisk_api.cli.batch_options import FloorOption, Model

_LINE_WIDTH = 100
_MAX_BORROWERS_IN_FULL = 5


def grade(
    accounts: Annotated[
        Path, typer.Argument(help="A row a borrower: total_assets, sales, ebitda and so on.", show_default=False)
    ],
    scale: Annotated[
        str | None, typer.Option(metavar="UNIT", help="What 1 stands for: units, thousands, millions or a number.")
    ] = None,
    out: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Write a row for each borrower: .csv, .xlsx, .parquet or .jsonl."),
    ] = None,
    reasons: Annotated[Path | None, typer.Option(metavar="FILE", help="Write a row for each reason, likewise.")] = None,
    as_of: Annotated[str | None, typer.Option(metavar="DATE", help="The day to which facts are aged.")] = None,
    sheet: Annotated[
        str | None, typer.Option(metavar="NAME", help="The workbook's sheet that holds the table.")
    ] = None,
    model: Model = None,
    floor: FloorOption = None,
) -> None:
    """Give the PD, grade and reasons of borrowers that have no filing, from a table of their accounts."""
    from textrisk._inputs.checked_table import OK
    from textrisk._outputs.files import write_table
    from textrisk._outputs.formats import counted
    from textrisk._outputs.reasons import REASON_FIELDS
    from textrisk._scoring.typed.grading import read_grading
    from textrisk._scoring.typed.results import GRADE_FIELDS, graded_rows
    from textrisk._scoring.typed.table import read_accounts_file, read_typed_accounts
    from textrisk_api.cli.files import tell, with_progress

    _check_outputs(accounts, [path for path in (out, reasons) if path])
    grading = read_grading(as_of, model)
    frame, faults = read_accounts_file(accounts, sheet)
    if not len(frame):
        raise InputError(f"{accounts}: There is no borrower in it.")
    row_numbers, borrowers = read_typed_accounts(frame, _as_scale(scale))

    rows = []
    reason_rows = []
    for number, borrower in with_progress(zip(row_numbers, borrowers, strict=True), len(frame), "Grading"):
        row, own_reasons = graded_rows(replace(borrower, status=faults.get(number, borrower.status)), grading)
        rows.append(_without_nan({"row": number} | row))
        reason_rows += [_without_nan({"row": number, "borrower": borrower.name} | reason) for reason in own_reasons]

    if out:
        write_table(out, rows, {"row": int} | GRADE_FIELDS)
    else:
        _show(rows, reason_rows)
    if reasons:
        write_table(reasons, reason_rows, {"row": int, "borrower": str} | REASON_FIELDS)
    failed_rows = [row for row in rows if row["status"] != OK]
    for row in failed_rows:
        tell(f"{_name(row)} has no grade: {row['status']}")
    if out:
        graded = counted(len(rows) - len(failed_rows), "borrower")
        tell(f"Wrote the grades of {graded} to {out}. Read the column warnings before you rely on them.")
    raise typer.Exit(2 if len(failed_rows) == len(rows) else 0)


def _check_outputs(accounts: Path, outputs: Sequence[Path]) -> None:
    from textrisk._outputs.files import check_table_path

    taken = {accounts.expanduser().resolve()}
    for path in outputs:
        check_table_path(path)
        if path.resolve() in taken:
            raise InputError(f"{path} would be written over; expected a different name for each file")
        taken.add(path.resolve())


def _as_scale(scale: str | None) -> float | None:
    from textrisk._scoring.typed.table import scale_of

    if scale is None:
        return None
    if math.isinf(scale_of(scale)):
        raise InputError(f"--scale: got {scale!r:.40}; expected units, thousands, millions or a positive number")
    return scale_of(scale)


def _without_nan(row: dict[str, Any]) -> dict[str, Any]:
    return {name: None if isinstance(value, float) and math.isnan(value) else value for name, value in row.items()}


def _name(row: dict[str, Any]) -> str:
    return str(row["borrower"] or f"Row {row['row']}")


def _show(rows: Sequence[dict[str, Any]], reason_rows: Sequence[dict[str, Any]]) -> None:
    """Show each borrower's grade and warnings, and its reasons too if there are only a few borrowers."""
    from textrisk._outputs.formats import pd_percent
    from textrisk._scoring.typed.grading import OUTSIDE_THE_DATA
    from textrisk._scoring.typed.results import WARNING
    from textrisk_api.cli.files import printable

    lines: dict[int, list[str]] = {row["row"]: [] for row in rows if row.get("grade")}
    for reason in reason_rows:
        if reason["source"] == WARNING:
            if reason["detail"] != OUTSIDE_THE_DATA:
                lines[reason["row"]].append(f"! {reason['detail']}")
        elif len(rows) <= _MAX_BORROWERS_IN_FULL:
            move = "Rises" if reason["direction"] == "riskier" else "Falls"
            quote = f" “{reason['quote']}”" if reason["quote"] else ""
            lines[reason["row"]].append(f"{move} to {pd_percent(reason['pd_after'])}. {reason['detail']}{quote}")
    for row in rows:
        if row["row"] not in lines:
            continue
        has_range = row["grade_best"] != row["grade_worst"]
        grade_range = f" ({row['grade_best']} to {row['grade_worst']})" if has_range else ""
        print(printable(f"{_name(row)}: PD {pd_percent(row['pd'])}, {row['grade']}{grade_range}"))
        for line in lines[row["row"]]:
            print(fill(printable(line), _LINE_WIDTH, initial_indent="  ", subsequent_indent="    "))
    if lines:
        print(f"\n{fill(OUTSIDE_THE_DATA, _LINE_WIDTH)}", flush=True)
