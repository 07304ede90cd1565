"""The pack's workbook. It holds values alone, so it needs no add-in."""

import math
from pathlib import Path
from typing import Any, NamedTuple

import pandas as pd
import xlsxwriter
from xlsxwriter.worksheet import Worksheet

from textrisk._columns.scores import as_frame
from textrisk._outputs import theme
from textrisk._outputs.formats import MONEY_CELL, PERCENT_CELL, cell_format
from textrisk._outputs.sheets import Sheets
from textrisk._outputs.worksheet_layout import LINE_HEIGHT, CellFormats
from textrisk._pack.calculation import WITHOUT_TEXT
from textrisk._pack.tables import LAST_RUN, TITLES, PackTables

_FILING_COLUMNS = [
    *("file", "company", "cik", "form", "fiscal_year"),
    *("pd", "rating", "pd_basis", "pd_accounting", "pd_text"),
    *("disclosures", "total_assets", "reasons", "warnings", "error", "sha256", "facts", "text_read"),
    *("grade", "grade_best", "grade_worst", "in_default", "market_value", "market_value_basis", "distance_to_default"),
]
_CHECK_COLUMNS = ["control", "description", "status", "severity", "checked", "failed", "note"]

# The sheet Summary.
_HEADLINE_TOTALS = ("ecl", "capital", "var")
_MAX_BORROWERS = 8
_TITLE_WIDTH = 34
_FIGURE_WIDTH = 17
_FIGURE_COLUMNS = 6
"""A paragraph spans the column of titles and this many columns of figures."""
_PARAGRAPH_WIDTH = _TITLE_WIDTH + _FIGURE_COLUMNS * _FIGURE_WIDTH
_MAX_PARAGRAPH_LENGTH = 32_000
_HEIGHT_PER_FONT_POINT = 1.6


class _TableSheet(NamedTuple):
    name: str
    title: str
    table: pd.DataFrame | None
    """The sheet is left out if there is no table, or the table has no rows."""
    note: str = ""
    is_wrapped: bool = False
    is_matrix: bool = False

    def number_formats(self, headings: pd.Index) -> dict[str, str | None]:
        """Format each column by its unit. A matrix has grades in its first column, and probabilities in the rest."""
        if self.is_matrix:
            return dict.fromkeys(headings[1:], PERCENT_CELL)
        return {heading: cell_format(str(heading)) for heading in headings}


def write_workbook(tables: PackTables, path: Path) -> None:
    table_sheets = [*_result_sheets(tables), *_input_sheets(tables)]
    with path.open("wb") as file, xlsxwriter.Workbook(file) as workbook:
        sheets = Sheets(workbook)
        _write_summary(_SummarySheet(workbook.add_worksheet("Summary"), sheets.format), tables)
        for sheet in table_sheets:
            if sheet.table is None or not len(sheet.table):
                continue
            formats = sheet.number_formats(sheet.table.columns)
            sheets.add(sheet.name, sheet.title, sheet.note, sheet.table, formats, is_wrapped=sheet.is_wrapped)


def _result_sheets(tables: PackTables) -> list[_TableSheet]:
    attention = tables.attention.reset_index(drop=True)
    loans = tables.base.loans.reset_index()
    loans = loans[["loan", *loans.columns.drop("loan")]]
    loans_note = "Its columns sum to the base case. A loan whose status is not ok is in no total."
    scores = as_frame(filing.row for filing in tables.filings)
    return [
        _TableSheet("Attention", "Borrowers who need attention", attention, is_wrapped=True),
        _TableSheet("Text", "What the text changed", tables.moved_by_text, tables.text_effect, is_wrapped=True),
        _TableSheet("Borrowers", "Every borrower", tables.borrowers.reset_index(drop=True)),
        _TableSheet("Loans", "Every loan", loans, loans_note),
        _TableSheet("Movements", "How the allowance moved since the last run", tables.movements),
        _TableSheet("Filings", "The filings' scores", scores[_FILING_COLUMNS]),
        _TableSheet("Checks", "Checks of the data", tables.book.checks.results[_CHECK_COLUMNS]),
    ]


def _input_sheets(tables: PackTables) -> list[_TableSheet]:
    """List the sheets from which a reader can work the base case out again."""
    assessment = tables.inputs.with_text
    assumptions = tables.assumptions_used.reset_index()
    inputs_note = "TR.ASSESS_LOANS takes this sheet and those after it."
    return [
        _TableSheet("Assumptions", "Assumptions", assumptions, tables.provenance_line, is_wrapped=True),
        _TableSheet("Inputs", "The loans as they were measured", tables.measured_inputs, inputs_note),
        _TableSheet("Matrix", "The migration matrix", assessment.matrix, is_matrix=True),
        _TableSheet("Outlooks", "The weighted scenarios", assessment.scenarios),
        _TableSheet("Disclosures", "The facts that mean stage 2", assessment.disclosures),
    ]


class _SummarySheet:
    """A worksheet that is written from the top down."""

    def __init__(self, worksheet: Worksheet, formats: CellFormats) -> None:
        self._worksheet = worksheet
        self._formats = formats
        self._row = 0
        worksheet.hide_gridlines(2)
        worksheet.fit_to_pages(1, 0)

    def skip_row(self) -> None:
        self._row += 1

    def add_paragraph(self, text: str, **style: Any) -> None:
        """Write text across the page, in a row that is high enough for it."""
        cell = self._formats(text_wrap=True, **style)
        self._worksheet.merge_range(self._row, 0, self._row, _FIGURE_COLUMNS, "")
        self._worksheet.write_string(self._row, 0, text[:_MAX_PARAGRAPH_LENGTH], cell)
        text_height = LINE_HEIGHT * math.ceil(len(text) / _PARAGRAPH_WIDTH)
        font_height = _HEIGHT_PER_FONT_POINT * style.get("font_size", 0)
        self._worksheet.set_row(self._row, max(text_height, font_height))
        self._row += 1

    def add_totals(self, columns: dict[str, pd.Series]) -> None:
        """Write a table with a row for each total, and a column for each heading in `columns`."""
        self._worksheet.set_column(0, 0, _TITLE_WIDTH)
        for position in range(1, max(len(columns), _FIGURE_COLUMNS) + 1):
            self._worksheet.set_column(position, position, _FIGURE_WIDTH)

        heading_format = self._formats(bold=True, bg_color=theme.HEADER, align="right")
        for position, heading in enumerate(["", *columns]):
            self._worksheet.write_string(self._row, position, heading, heading_format)
        self._row += 1

        for name, title in TITLES.items():
            is_headline = name in _HEADLINE_TOTALS
            values = [totals[name] for totals in columns.values()]
            self._worksheet.write_string(self._row, 0, title, self._formats(bold=is_headline))
            self._worksheet.write_row(self._row, 1, values, self._formats(num_format=MONEY_CELL, bold=is_headline))
            self._row += 1


def _write_summary(sheet: _SummarySheet, tables: PackTables) -> None:
    sheet.add_paragraph(f"Credit pack: {tables.book.name}, at {tables.book.as_of}", bold=True, font_size=16)
    sheet.skip_row()
    sheet.add_totals(_summary_columns(tables))
    sheet.skip_row()
    sheet.add_paragraph(tables.text_effect)
    for warning in tables.warnings:
        sheet.add_paragraph(warning, bg_color=theme.NOTE)
    sheet.skip_row()

    sheet.add_paragraph(f"Borrowers who need attention ({len(tables.attention):,})", bold=True, font_size=13)
    for borrower in tables.attention[:_MAX_BORROWERS].to_dict("records"):
        grade = f" ({borrower['grade']})" if borrower["grade"] else ""
        standing = "in default" if borrower["pd"] == 1 else f"PD {borrower['pd']:.2%}{grade}"
        figures = f"stage {borrower['stage']}, {standing}, allowance {borrower['ecl']:,.0f}"
        sheet.add_paragraph(f"{borrower['name']}: {figures}", bold=True, top=4)
        sheet.add_paragraph(borrower["why"])
        if borrower["quote"]:
            sheet.add_paragraph(f"“{borrower['quote']}”", italic=True, font_color=theme.SOFT)


def _summary_columns(tables: PackTables) -> dict[str, pd.Series]:
    """Give the totals of each view under its heading, and the change since the last run."""
    last_run = tables.last_run
    headings = {WITHOUT_TEXT: "Without the text", LAST_RUN: f"At {last_run.as_of}" if last_run else ""}
    columns = {}
    for name, totals in tables.totals.iterrows():
        heading = headings.get(str(name), str(name).capitalize())
        columns[heading] = totals
    if last_run:
        columns["Change since"] = tables.base.totals - last_run.totals
    return columns
