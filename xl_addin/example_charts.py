"""The example workbook's charts. They are the spreadsheet's own, so they follow the formula's result."""

from itertools import groupby
from typing import Any

from xl_addin.cells import Grid

_BLUE, _PALE, _ORANGE = "#1F86B4", "#A9CFE3", "#D9822B"
_CORRIDOR = {"upper": _PALE, "adjusted_pd": _ORANGE, "pd": _BLUE, "lower": _PALE}
_FAN = {"p95": _PALE, "p75": "#64AACB", "median": _BLUE, "p25": "#64AACB", "p5": _PALE, "linear": _ORANGE}
_BACKTEST = {"loss": _PALE, "delta_normal": _BLUE, "historical": _ORANGE}
_AXES = {"date": "yyyy-mm-dd", "loss": "#,##0"}
_SHARES = {"table_share": _PALE, "subset_share": _BLUE}
_ROWS_OF_A_CHART = 16


def add_charts(book: Any, sheet: Any, function: str, result: Grid, top: int) -> None:
    """The result's header is in row `top`, from the second column."""

    def add(
        place: int, title: str, rows: list[int], across: str, lines: dict[str, str], number: str, kind: str = "line"
    ) -> None:
        def cells(name: str) -> list[Any]:
            column = 1 + result[0].index(name)
            return [sheet.name, top + rows[0], column, top + rows[-1], column]

        chart = book.add_chart({"type": kind})
        for name, colour in lines.items():
            line = {"color": colour, "width": 2, "dash_type": "dash" if colour == _ORANGE else "solid"}
            look = {"line": line} if kind == "line" else {"fill": {"color": colour}, "gap": 40}
            chart.add_series({"name": name, "categories": cells(across), "values": cells(name), **look})
        chart.set_title({"name": title, "name_font": {"size": 11}})
        chart.set_x_axis({"name": across, "label_position": "low", "num_format": _AXES.get(across, "General")})
        chart.set_y_axis({"num_format": number, "major_gridlines": {"visible": True, "line": {"color": "#E4E8EE"}}})
        sheet.insert_chart(3 + place * _ROWS_OF_A_CHART, sheet.dim_colmax + 2, chart)

    body = range(1, len(result))
    if function == "pd_corridors":
        for place, (rating, rows) in enumerate(groupby(body, lambda row: result[row][0])):
            add(place, f"Cumulative PD of {rating}", list(rows), "year", _CORRIDOR, "0%")
    elif function == "commonality_values":
        for place, (column, rows) in enumerate(groupby(body, lambda row: result[row][0])):
            add(place, str(column), list(rows), "value", _SHARES, "0%", "column")
    elif function == "map_scenario":
        add(0, "The wanted series under the scenario", list(body), "step", _FAN, "0.0")
    elif function == "credit_loss_distribution":
        add(0, "The chance of each step of loss", list(body)[:-1], "loss", {"probability": _BLUE}, "0%", "column")
    elif function == "daily_market_var":
        add(0, "Each day's loss and VaR", list(body), "date", _BACKTEST, "#,##0")
