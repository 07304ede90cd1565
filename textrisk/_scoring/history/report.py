"""A company's history in words and as a self-contained page with no script."""

import io
import math
import re
from typing import TYPE_CHECKING, NamedTuple

from textrisk._outputs import theme
from textrisk._outputs.formats import pd_percent
from textrisk._outputs.templates import template
from textrisk._scoring.history.changes import subject_title
from textrisk._scoring.history.company_years import CompanyYear, History
from textrisk._scoring.history.similarity import SIMILARITY_METHOD
from textrisk._scoring.summary import altman_value, scale_for
from textrisk._text.facts.wording import particulars
from textrisk._version import __version__
from textrisk_lexicons import DISCLOSURE_KINDS, FACT_KINDS, GRAVE_KINDS, LEXICON_VERSION

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_DISTRESS_BELOW = 1.81
_SAFE_ABOVE = 2.99
_MAX_Z_DRAWN = 20  # Beyond this a score's size means nothing, and would flatten the zones.
_MIN_PD = 1e-6
_MAX_YEAR_LABELS = 16


class Cells(NamedTuple):
    """A year's figures as they are shown. What is missing is blank."""

    pd: str
    grade: str
    z: str
    zone: str
    negative: str
    positive: str
    similarity: str
    new_sentences: str
    new_facts: str
    """The kinds of grave fact and of distress disclosure that the year before lacks."""
    ended_facts: str
    other_facts: str
    """Those that the year before had too, or that could not be compared."""


def cells(year: CompanyYear) -> Cells:
    row = year.row
    stated = {*str(row["facts"]).split(", "), *str(row["disclosures"]).split(", ")}
    new_kinds = {*year.changes.kinds, *year.changes.fact_kinds("new")} if year.changes else set()
    ended_kinds = set(year.changes.fact_kinds("ended")) if year.changes else set()

    def cell(name: str, number_format: str = "") -> str:
        return "" if row[name] is None else format(row[name], number_format)

    return Cells(
        pd=_pd_cell(year),
        grade=cell("grade"),
        z=altman_value(row["z_score"]) if isinstance(row["z_score"], float) else "",
        zone=cell("z_zone"),
        negative=cell("tone_negative", ".0%"),
        positive=cell("tone_positive", ".0%"),
        similarity=cell("similarity", ".2f"),
        new_sentences=cell("new_sentences", ","),
        new_facts=_serious_titles(new_kinds),
        ended_facts=_serious_titles(ended_kinds - stated),
        other_facts=_serious_titles(stated - new_kinds),
    )


def _serious_titles(kinds: set[str]) -> str:
    """A line of the table has room only for the grave facts and the distress disclosures."""
    serious = kinds & {*GRAVE_KINDS, *DISCLOSURE_KINDS}
    return "; ".join(title for kind, title in FACT_KINDS.items() if kind in serious)


def _pd_cell(year: CompanyYear) -> str:
    if year.failure:
        return ""
    pd = year.score["pd"]
    return pd_percent(pd) if isinstance(pd, float) else "none"


def render(history: History) -> str:
    rated_years = [year for year in history.years if year.score.get("rating")]
    latest = rated_years[-1] if rated_years else None
    versions = dict.fromkeys(str(year.score["model_version"]) for year in history.years if year.score)
    return template("_scoring/history/report.html").render(
        history=history,
        latest=latest,
        scale=scale_for(latest.score["rating"] if latest else None),
        chart=_chart(history) if rated_years else None,
        cells=cells,
        particulars=particulars,
        subject_title=subject_title,
        method=SIMILARITY_METHOD,
        record={"Model": ", ".join(versions), "Lexicon": LEXICON_VERSION, "textrisk": __version__},
    )


def _chart(history: History) -> str:
    """Three panels over the years, as SVG. A missing year breaks the line. No text of a filing goes into it."""
    from matplotlib.figure import Figure

    years = [year.year for year in history.years]

    def values(name: str) -> list[float]:
        column = [year.score.get(name) for year in history.years]
        return [value if isinstance(value, float) else math.nan for value in column]

    figure = Figure(figsize=(9.7, 6.6), layout="constrained")
    panels = figure.subplots(3, sharex=True, gridspec_kw={"hspace": 0.1})
    _draw_pd(panels[0], years, values("pd"), [str(year.score.get("grade")) for year in history.years])
    _draw_z(panels[1], years, values("z_score"))
    _draw_tone(panels[2], years, values("tone_negative"), values("tone_positive"))
    panels[2].set_xlim(years[0] - 0.5, years[-1] + 0.5)
    label_step = math.ceil(len(years) / _MAX_YEAR_LABELS)
    panels[2].set_xticks(years[::-label_step])
    for panel in panels:
        panel.spines[["top", "right", "left"]].set_visible(False)
        panel.spines["bottom"].set_color(theme.LINE)
        panel.tick_params(which="both", length=0, labelcolor=theme.SOFT, labelsize=9, labelbottom=True, pad=5)
        panel.set_axisbelow(True)
    drawing = io.StringIO()
    figure.savefig(drawing, format="svg", metadata=dict.fromkeys(("Creator", "Date", "Format", "Type")))
    # Matplotlib's own style sheet would apply to the whole page.
    return re.sub(r"(?s)^.*?(?=<svg)|<style.*?</style>", "", drawing.getvalue())


def _draw_pd(panel: "Axes", years: list[int], pds: list[float], ratings: list[str]) -> None:
    _title(panel, "Probability of default, on a log scale")
    pds = [_MIN_PD if pd < _MIN_PD else pd for pd in pds]
    exponents = [math.log10(pd) for pd in pds if not math.isnan(pd)]
    low = math.floor(min(exponents) - 0.1)
    high = min(math.ceil(max(exponents) + 0.2), 0)
    panel.set_yscale("log")
    panel.set_ylim(10.0**low, 10.0**high * 1.6)
    powers = range(low, high + 1)
    panel.set_yticks([10.0**power for power in powers], [f"{10.0**power:.{max(-power - 2, 0)}%}" for power in powers])
    panel.minorticks_off()
    panel.grid(axis="y", color=theme.LINE)
    panel.plot(years, pds, "o-", color=theme.INK, markersize=5)
    for year, pd, rating in zip(years, pds, ratings, strict=True):
        if not math.isnan(pd):
            panel.annotate(
                rating, (year, pd), (0, 7), textcoords="offset points", ha="center", size=8, color=theme.SOFT
            )


def _draw_z(panel: "Axes", years: list[int], scores: list[float]) -> None:
    known_scores = [z for z in scores if not math.isnan(z)]
    is_cut = any(abs(z) > _MAX_Z_DRAWN for z in known_scores)
    _title(panel, f"Altman's Z, cut off at ±{_MAX_Z_DRAWN}" if is_cut else "Altman's Z")
    if not known_scores:
        _say_none(panel, "No year has all the figures that Z needs.")
        return
    low = max(min(0, *known_scores), -_MAX_Z_DRAWN)
    high = min(max(4, *known_scores), _MAX_Z_DRAWN)
    margin = (high - low) / 12
    low -= margin
    high += margin
    for zone, bottom, top, wash in (
        ("distress", low, _DISTRESS_BELOW, theme.BAD_WASH),
        ("grey", _DISTRESS_BELOW, _SAFE_ABOVE, theme.GREY_WASH),
        ("safe", _SAFE_ABOVE, high, theme.GOOD_WASH),
    ):
        panel.axhspan(bottom, top, color=wash, linewidth=0)
        panel.text(
            1.006, (bottom + top) / 2, zone, transform=panel.get_yaxis_transform(), va="center", size=9, c=theme.SOFT
        )
    panel.set_ylim(low, high)
    clipped_scores = [math.copysign(_MAX_Z_DRAWN, z) if abs(z) > _MAX_Z_DRAWN else z for z in scores]
    panel.plot(years, clipped_scores, "o-", color=theme.INK, markersize=5)


def _draw_tone(panel: "Axes", years: list[int], negative: list[float], positive: list[float]) -> None:
    from matplotlib.ticker import MaxNLocator, PercentFormatter

    _title(panel, "Tone, as shares of the MD&A's sentences")
    shares = [share for share in (*negative, *positive) if not math.isnan(share)]
    if not shares:
        _say_none(panel, "No year has an MD&A.")
        return
    panel.plot(years, negative, "o-", color=theme.BAD, markersize=5, label="negative", clip_on=False)
    panel.plot(years, positive, "s-", color=theme.GOOD, markersize=4.5, label="positive", clip_on=False)
    panel.set_ylim(0, max(0.1, *shares) * 1.15)
    panel.yaxis.set_major_locator(MaxNLocator(5, steps=[1, 2, 5, 10]))
    panel.yaxis.set_major_formatter(PercentFormatter(1, decimals=0))
    panel.grid(axis="y", color=theme.LINE)
    panel.legend(loc="lower right", bbox_to_anchor=(1, 1), ncols=2, frameon=False, fontsize=9, borderaxespad=0)


def _title(panel: "Axes", title: str) -> None:
    panel.set_title(title, loc="left", size=10.5, weight="bold", color=theme.INK, pad=8)


def _say_none(panel: "Axes", reason: str) -> None:
    panel.set_yticks([])
    panel.text(0.5, 0.5, reason, transform=panel.transAxes, ha="center", color=theme.SOFT)
