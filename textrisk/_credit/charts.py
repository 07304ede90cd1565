"""The corridor chart and the fan chart, as Matplotlib figures."""

import math
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator, PercentFormatter

from textrisk._arguments import Table, as_table
from textrisk._credit import cells
from textrisk._credit.series import SeriesTable
from textrisk._errors import InputError

INK, BLUE, ORANGE, RED, _LINE = "#1b2430", "#1f86b4", "#d9822b", "#b5402a", "#e4e8ee"
PLAIN: dict[str, Any] = {"parse_math": False, "loc": "left", "fontsize": 11}


def corridor_chart(corridors: Table, rating: str | int | None = None) -> Figure:
    """Draw what `pd_corridors` gave: a panel for each rating, or for one. Save it with ``.savefig(path)``."""
    table = _with_columns(corridors, "corridors", "pd_corridors", "rating year pd adjusted_pd lower upper inside")
    grades = {cells.text(name): rows for name, rows in table.groupby("rating", sort=False)}
    if rating is not None:
        if (name := cells.text(rating)) not in grades:
            raise InputError(f"rating: got {cells.shown(rating)}; expected one of {cells.listed(grades)}")
        grades = {name: grades[name]}
    across = min(len(grades), 3 if len(grades) <= 9 else 4)
    down = math.ceil(len(grades) / across)
    figure = Figure((7, 4.5) if len(grades) == 1 else (3.6 * across, 2.6 * down + 0.6), layout="constrained")
    for place, (name, rows) in enumerate(grades.items(), 1):
        _corridor(panel := new_panel(figure, down, across, place), name, rows)
        if place > len(grades) - across:
            panel.set_xlabel("Years")
    figure.supylabel("Cumulative PD", fontsize=10)
    _legend(figure)
    return figure


def fan_chart(projection: Table, series: Table | None = None, wanted: str | None = None) -> Figure:
    """Draw what `map_scenario` gave, after the recent history of `wanted` in `series` if both are given."""
    table = _with_columns(projection, "projection", "map_scenario", "step date p5 p25 median p75 p95 linear")
    is_dated = bool(table["date"].notna().all())
    when = pd.to_datetime(table["date"]).to_numpy("datetime64[D]") if is_dated else table["step"].to_numpy()
    paths = {name: table[name].to_numpy(float) for name in ("p5", "p25", "median", "p75", "p95", "linear")}
    panel = new_panel(figure := Figure((8, 4.5), layout="constrained"), 1, 1, 1)
    if series is not None:
        before, seen = _recent(SeriesTable(series, "series"), wanted, when, is_dated)
        panel.plot(before, seen, color=INK, label="History")
        when, paths = np.append(before[-1], when), {name: np.append(seen[-1], path) for name, path in paths.items()}
    for low, high, shade, label in (("p5", "p95", 0.16, "90% of paths"), ("p25", "p75", 0.34, "50% of paths")):
        panel.fill_between(when, paths[low], paths[high], color=BLUE, alpha=shade, linewidth=0, label=label)
    panel.plot(when, paths["median"], color=BLUE, linewidth=2, label="Median")
    panel.plot(when, paths["linear"], "--", color=ORANGE, label="Linear model")
    panel.set_title(f"{wanted or 'The wanted series'} under the scenario", **PLAIN)
    panel.set_xlabel("" if is_dated else "Periods from now")
    _legend(figure)
    return figure


def _corridor(panel: Axes, name: str, rows: pd.DataFrame) -> None:
    years, outside = rows["year"], rows[~rows["inside"].astype(bool)]
    panel.fill_between(years, rows["lower"], rows["upper"], color=BLUE, alpha=0.16, linewidth=0, label="Corridor")
    panel.plot(years, rows["pd"], color=BLUE, label="Without shocks")
    panel.plot(years, rows["adjusted_pd"], "--", color=ORANGE, label="With shocks")
    panel.plot(outside["year"], outside["adjusted_pd"], "o", color=RED, markersize=5, label="Outside")
    verdict = f"outside from year {outside['year'].iloc[0]}" if len(outside) else "stays inside"
    panel.set_title(f"{name:.30}: {verdict}", color=RED if len(outside) else INK, **PLAIN)
    panel.set_ylim(bottom=0)
    panel.xaxis.set_major_locator(MaxNLocator(integer=True))
    panel.yaxis.set_major_locator(MaxNLocator(5, steps=[1, 2, 5, 10]))
    panel.yaxis.set_major_formatter(PercentFormatter(1))


def _recent(series: SeriesTable, wanted: str | None, when: Any, is_dated: bool) -> tuple[Any, Any]:
    if len(keys := series.keys(wanted, "wanted")) != 1:
        raise InputError(f"wanted: got {cells.shown(wanted)}; expected one of {cells.listed(series.names.values())}")
    past = series.history(keys, when[0] if is_dated else None)
    seen = past.values[-max(2 * len(when), 12) :, 0]
    if not is_dated:
        return np.arange(1 - len(seen), 1), seen
    if past.days is None:
        raise InputError("series: got no dates; expected a column named date, as the scenario has")
    return past.days[-len(seen) :], seen


def _with_columns(given: Table, name: str, source: str, columns: str) -> pd.DataFrame:
    table = as_table(given, name)
    if table.empty or not set(columns.split()) <= set(table.columns):
        raise InputError(
            f"{name}: got {len(table):,} rows of {cells.listed(table.columns)}; expected what {source} gave"
        )
    return table


def new_panel(figure: Figure, down: int, across: int, place: int) -> Axes:
    panel = figure.add_subplot(down, across, place)
    panel.grid(color=_LINE)
    panel.set_axisbelow(True)
    panel.tick_params(length=0, labelsize=9)
    panel.spines[:].set_color(_LINE)
    return panel


def _legend(figure: Figure) -> None:
    figure.legend(*figure.axes[0].get_legend_handles_labels(), loc="outside lower center", ncols=5, frameon=False)
