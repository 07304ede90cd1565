"""Read a table of typed accounts into one checked record for each borrower. A row at fault stops no other."""

import datetime
import math
import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd

from textrisk._errors import InputError
from textrisk._inputs import cells
from textrisk._inputs.arguments import as_scale, as_table
from textrisk._inputs.checked_table import MAX_AMOUNT, OK, CheckedTable
from textrisk._inputs.tables.columns import Column, declare
from textrisk._inputs.tables.formats import read_grid
from textrisk._inputs.tables.grid import tidy
from textrisk._inputs.tables.parsers import column_key
from textrisk._inputs.tables.reader import interpret
from textrisk._scoring.typed.checks import figure_warnings, scale_fault, scale_warnings
from textrisk._scoring.typed.headings import ALIASES, AMOUNTS, KINDS, SCALES, Heading, read_heading
from textrisk_models.arrays import Vector

_SIGNED = ("book_equity", "retained_earnings", "gross_profit", "ebitda", "ebit", "net_income")
_CASH_FLOWS = ("operating_cash_flow", "free_cash_flow", "capital_expenditure")
_COSTS = ("cost_of_goods_sold", "operating_expenses", "depreciation_and_amortization", "interest_expense")
_FLOWS = ("sales", "gross_profit", "ebitda", "ebit", "net_income", *_COSTS, *_CASH_FLOWS)
_MAX_DISTANCE = 100
_CURRENCY_CODE = re.compile("[A-Za-z]{3}")


@dataclass(frozen=True)
class TypedAccounts:
    """One borrower's row. Whatever was left blank is None, empty or NaN."""

    name: str | None
    amounts: dict[str, float]
    """In whole units of `currency`, with the flows for a full year."""
    currency: str | None
    industry: str
    sic: float
    period_end: datetime.date | None
    filing_date: datetime.date | None
    text: str
    in_default: bool
    distance_to_default: float
    warnings: tuple[str, ...]
    status: str
    """`OK`, or the row's first fault."""


def read_accounts_file(path: Path, sheet: str | None) -> tuple[pd.DataFrame, dict[int, str]]:
    """Give a file's rows under its own headings, which may state units, and the fault of each row that has one."""
    columns = {name: Column(kind, False, ALIASES[name].split()) for name, kind in KINDS.items()}
    source, grid = read_grid(path.expanduser(), declare(columns), sheet, None)
    grid, _ = tidy(grid)
    headings = [column.heading for column in grid.columns]
    with_units = {heading: Column("number") for heading in headings if any(read_heading(heading)[1:])}
    table = interpret(source, grid, declare(columns | with_units), None, None)
    faults = {problem.row: str(problem) for problem in reversed(table.problems)}
    frame = table.frame.reindex(table.frame.index.union(list(faults))).rename_axis("row")
    return frame.set_axis(headings, axis="columns"), faults


def read_typed_accounts(accounts: object, scale: float | None) -> tuple[pd.Index, list[TypedAccounts]]:
    """Give the table's index and a record for each of its rows."""
    frame = as_table(accounts, "accounts", "borrower")
    headings = [read_heading(heading) for heading in frame.columns]
    bare_frame = frame.set_axis([heading.name for heading in headings], axis="columns")
    table = CheckedTable(bare_frame, "accounts", ALIASES, key="borrower")
    if len(table) and not table.has(*AMOUNTS, "text"):
        raise InputError(
            f"accounts: got the columns {cells.listed(frame.columns, 8) or 'none'}; expected a row for each borrower, "
            "with columns such as total_assets, total_liabilities, sales, ebitda and net_income"
        )
    units = {item: headings[table.position(item)] for item in AMOUNTS if table.has(item)}
    scales = _scales(table, scale, units)
    months = table.numbers("months", 1, 24, "the length of the period, from 1 to 24 months")
    amounts = {item: _amounts(table, item, unit, scales, months) for item, unit in units.items()}
    currencies = _currencies(table, units)
    details = {
        "name": table.labels("borrower").words().tolist(),
        "industry": [industry or "" for industry in table.labels("industry").words()],
        "sic": table.numbers("sic", 100, 9999, "a code of three or four digits").tolist(),
        "period_end": table.dates("period_end").tolist(),
        "filing_date": table.dates("filing_date").tolist(),
        "text": [text or "" for text in table.labels("text").words()],
        "in_default": table.flags("in_default").tolist(),
        "distance_to_default": table.numbers("distance_to_default", -_MAX_DISTANCE, _MAX_DISTANCE).tolist(),
    }
    unused = {str(frame.columns[place]): frame.iloc[:, place].tolist() for place in table.others()}
    has_units = any(unit.scale for unit in units.values())

    records = []
    for row, label in enumerate(frame.index):
        known = {item: float(values[row]) for item, values in amounts.items() if not math.isnan(values[row])}
        currency = currencies[row]
        is_scale_given = has_units or not math.isnan(scales[row])
        fault = scale_fault(known, currency, is_scale_given=is_scale_given)
        status = f"row {label}, {fault}" if fault and table.valid[row] else table.status[row]
        warnings = (
            *scale_warnings(known, currency, is_scale_given=is_scale_given),
            *figure_warnings(known),
            *_period_warnings(months[row]),
            *_unused_warnings([heading for heading, values in unused.items() if not cells.is_missing(values[row])]),
        )
        fields = {name: values[row] for name, values in details.items()}
        warnings = warnings if status == OK else ()
        records.append(TypedAccounts(amounts=known, currency=currency, warnings=warnings, status=status, **fields))
    return frame.index, records


def _scales(table: CheckedTable, scale: float | None, units: dict[str, Heading]) -> Vector:
    """Each row's own scale, or else the argument, or else NaN."""
    labels = table.labels("scale")
    own_scales = labels.each([scale_of(text) for text in labels.texts], math.nan, float)
    table.reject("scale", np.isinf(own_scales), "a positive number, or units, thousands or millions")
    scales: Vector = np.where(np.isfinite(own_scales), own_scales, math.nan if scale is None else as_scale(scale))
    bare_items = [item for item, unit in units.items() if not unit.scale]
    if 0 < len(bare_items) < len(units):
        expected = f"the scale of {cells.listed(bare_items, 3)}, since only the other headings state their unit"
        table.reject("scale", np.isnan(scales), expected)
    return scales


def scale_of(text: str) -> float:
    """A scale from a number or a word, such as 1000 or thousands. It is infinite for anything else."""
    scale = SCALES.get(column_key(text).removeprefix("in_")) or cells.number(text)
    return scale if scale > 0 else math.inf


def _amounts(table: CheckedTable, item: str, unit: Heading, scales: Vector, months: Vector) -> Vector:
    """One item in whole units, and for a full year if it is a flow. A unit in its heading goes before any scale."""
    if item in (*_SIGNED, *_CASH_FLOWS):
        typed = table.numbers(item, -MAX_AMOUNT)
    elif item in _COSTS:
        typed = table.numbers(item, expected="a cost as a positive number, without a minus sign or brackets")
    else:
        typed = table.numbers(item)
    if item == "total_assets":
        table.reject(item, typed == 0, "a positive number, or a blank if it is not known")
    if item in ("total_assets", "market_value"):
        typed = np.where(typed == 0, np.nan, typed)  # A market value of 0 says only that the shares do not trade.
    amounts: Vector = typed * (unit.scale or np.nan_to_num(scales, nan=1))
    years = np.nan_to_num(months, nan=12) / 12
    return amounts / years if item in _FLOWS else amounts


def _currencies(table: CheckedTable, units: dict[str, Heading]) -> list[str | None]:
    """Each row's own currency, or else the one that the headings state."""
    stated = sorted({unit.currency for unit in units.values() if unit.currency})
    if len(stated) > 1:
        raise InputError(f"accounts: got headings in {' and '.join(stated)}; expected one currency for a borrower")
    labels = table.labels("currency", lambda cell: cells.text(cell).upper())
    is_code = labels.each([bool(_CURRENCY_CODE.fullmatch(text)) for text in labels.texts], True, bool)
    table.reject("currency", ~is_code, "a code of three letters, such as EUR")
    if stated:
        differs = labels.each([text != stated[0] for text in labels.texts], False, bool)
        table.reject("currency", differs, f"{stated[0]}, as in the headings")
    return list(labels.each(labels.texts, stated[0] if stated else None))


def _period_warnings(months: float) -> Iterator[str]:
    if abs(months - 12) > 0:
        yield f"The flows of {months:g} months were scaled to a year, which a seasonal business distorts."


def _unused_warnings(headings: list[str]) -> Iterator[str]:
    if headings:
        yield f"These columns were not used: {cells.listed(headings, 12)}. Rename any that holds one of the inputs."
