"""Read one sheet of an Excel or OpenDocument workbook into cells."""

import io
import zipfile
from itertools import islice
from typing import Any

import numpy as np
from python_calamine import CalamineError, CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

from textrisk._errors import InputError
from textrisk._inputs.tables import limits, sheet_xml
from textrisk._inputs.tables.columns import Declared, accepted_names, is_accepted
from textrisk._inputs.tables.grid import Grid, cell_text, loose_cells
from textrisk._inputs.tables.header import SAMPLE_ROWS, Sample, filled, find_header
from textrisk._inputs.tables.parsers import column_key


def read_workbook(
    data: bytes, package: zipfile.ZipFile | None, sheet: str | None, declared: Declared
) -> tuple[str, list[list[Any]]]:
    """The name and the rows of the sheet asked for, or else of the first with the columns, or with a table."""
    if package and "content.xml" in package.namelist():
        sheet_xml.check_ods(package)
    accepted = accepted_names(declared)
    n_needed = max(sum(column.required for column in declared.values()), 1)
    best: tuple[str, list[list[Any]]] | None = None
    best_merit = (0, False)
    try:
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        for name in _candidates(book, sheet):
            rows = _rows(book, package, name)
            sample = _sample(rows)
            if not sample:
                continue
            n_matches = max(sum(is_accepted(cell, accepted) for cell in cells) for cells in sample.values())
            is_table = sum(len(filled(cells)) > 1 for cells in sample.values()) > 1
            merit = (n_matches, is_table)
            if best is None or merit > best_merit:
                best = (name, rows)
                best_merit = merit
            is_good_enough = n_matches >= n_needed if declared else is_table
            if is_good_enough:
                break
    except PasswordError:
        raise InputError("The workbook is protected by a password. Save a copy without one.") from None
    except CalamineError:
        raise InputError("This is not a workbook, or it is damaged. Save it again as .xlsx or CSV.") from None
    if best is None:
        place = f"sheet {sheet!r}" if sheet else "workbook"
        raise InputError(f"There is no table: the {place} is empty.")
    return best


def sheet_grid(rows: list[list[Any]], declared: Declared) -> Grid:
    sample = _sample(rows)
    header = find_header(sample, declared)
    body = rows[header.row :]
    columns = [loose_cells(heading, [row[place] for row in body]) for place, heading in enumerate(header.headings)]
    return Grid(columns, np.arange(header.row + 1, len(rows) + 1, dtype=np.int64), titles=header.titles(sample))


def _candidates(book: CalamineWorkbook, sheet: str | None) -> list[str]:
    sheets = [metadata for metadata in book.sheets_metadata if metadata.typ == SheetTypeEnum.WorkSheet]
    if sheet is None:
        return [metadata.name for metadata in sheets if metadata.visible == SheetVisibleEnum.Visible]
    names = [metadata.name for metadata in sheets]
    matches = [sheet] if sheet in names else [name for name in names if column_key(name) == column_key(sheet)]
    if len(matches) != 1:
        raise InputError(f"sheet: got {sheet!r}; expected one of {', '.join(map(repr, names))}.")
    return matches


def _rows(book: CalamineWorkbook, package: zipfile.ZipFile | None, name: str) -> list[list[Any]]:
    failed = sheet_xml.inspect_xlsx(package, name) if package and "xl/workbook.xml" in package.namelist() else {}
    sheet = book.get_sheet_by_name(name)
    last_row, last_column = sheet.end or (0, 0)
    limits.check_shape(last_row + 1, last_column + 1, loose=True)
    rows: list[list[Any]] = sheet.to_python(skip_empty_area=False)
    if failed:
        height = max(len(rows), *(row + 1 for row, _ in failed))
        width = max(last_column, *(column for _, column in failed)) + 1
        rows = [row + [""] * (width - len(row)) for row in rows + [[]] * (height - len(rows))]
        for (row, column), text in failed.items():
            rows[row][column] = text
    return rows


def _sample(rows: list[list[Any]]) -> Sample:
    texts = ((number, list(map(cell_text, row))) for number, row in enumerate(rows, 1) if row.count("") < len(row))
    return dict(islice(((number, cells) for number, cells in texts if filled(cells)), SAMPLE_ROWS))
