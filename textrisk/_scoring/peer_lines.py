"""A scored firm among its rated peers, in words, for the terminal and the report page."""

from typing import NamedTuple

from textrisk._scoring.details import ScoreDetails
from textrisk_models import format_value
from textrisk_models.pd_model.borrower import FINANCIAL_FIRMS
from textrisk_models.peers.shipped import compare_with_peers
from textrisk_models.peers.table import Standing

_TITLES = {
    "grade": "Grade",
    "debt_to_ebitda": "Debt / EBITDA",
    "interest_cover": "EBITDA / interest",
    "operating_cash_flow_to_debt": "Operating cash flow / debt",
    "debt_to_capital": "Debt / capital",
    "ebitda_margin": "EBITDA margin",
    "current_ratio": "Current ratio",
    "total_assets": "Total assets",
}
_PERCENTAGES = ("operating_cash_flow_to_debt", "debt_to_capital", "ebitda_margin")
_OPEN_ENDS = {"5%": "5% or fewer", "95%": "95% or more"}  # The peers' table goes no further.
_MAX_SHOWN = 100  # Times. Beyond it, a ratio's size means nothing.


class PeerLine(NamedTuple):
    title: str
    value: str
    median: str
    middle_half: str
    stronger_than: str
    n_peers: int


class Peers(NamedTuple):
    lines: tuple[PeerLine, ...] = ()
    descriptions: tuple[str, ...] = ()
    """Who the peers are, in a sentence for each group that is used."""


def peers_of(score: ScoreDetails) -> Peers:
    """The measures that both the firm and enough peers have. These ratios say nothing of a financial firm."""
    if not score.grade or score.industry in FINANCIAL_FIRMS:
        return Peers()
    financials = score.filing.financials
    row = {**financials.values(), "sic": score.filing.identity.sic, "currency": financials.currency}
    standings = compare_with_peers(row | {"grade": score.grade})
    placed = [standing for standing in standings if None not in (standing.value, standing.stronger_than)]
    return Peers(tuple(map(_line, placed)), tuple(_descriptions(placed)))


def _line(standing: Standing) -> PeerLine:
    def text(value: float | str | None) -> str:
        return _value_text(standing.measure, value)

    middle_half = f"{text(standing.lower_quartile)} to {text(standing.upper_quartile)}"
    share = f"{standing.stronger_than:.0%}"
    share = _OPEN_ENDS.get(share, share)
    title = _TITLES[standing.measure]
    return PeerLine(title, text(standing.value), text(standing.median), middle_half, share, standing.n_peers)


def _value_text(measure: str, value: float | str | None) -> str:
    if not isinstance(value, float):
        return value or ""
    if measure == "total_assets":
        return format_value(value, "dollars")
    if abs(value) > _MAX_SHOWN:
        return f"over {_MAX_SHOWN}x" if value > 0 else f"under -{_MAX_SHOWN}x"
    return f"{value:z,.0%}" if measure in _PERCENTAGES else f"{value:z.1f}x"


def _descriptions(standings: list[Standing]) -> list[str]:
    """Each group is described once, without its count, which differs from one measure to the next."""
    groups: dict[str, list[Standing]] = {}
    for standing in standings:
        groups.setdefault(standing.peers.partition(" ")[2], []).append(standing)
    if not groups:
        return []
    (main, _), *others = groups.items()
    sentences = [f"The peers are {main}."]
    for description, members in others:
        titles = "; ".join(_TITLES[standing.measure] for standing in members)
        sentences.append(f"A wider group stands in for {titles}: {description}.")
    return sentences
