"""Summarise a population of firms by industry and size, and place one firm in it."""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from textrisk_models.peers.firms import GRADE_ORDER, LOWER_IS_STRONGER, MEASURES, Firm

MIN_PEERS = 10
LEVELS = np.arange(1, 20) / 20
"""The quantiles that are kept, from 5% to 95%."""
_QUARTILES = (4, 9, 14)


class Group(NamedTuple):
    """None stands for every industry, or for every size."""

    industry: str | None
    size_band: str | None


class Spread(NamedTuple):
    n_firms: int
    quantiles: tuple[float, ...]


@dataclass(frozen=True)
class Standing:
    """One measure of a firm among its peers. A grade's values are grades, and what is missing is None."""

    measure: str
    value: float | str | None
    lower_quartile: float | str | None
    median: float | str | None
    upper_quartile: float | str | None
    stronger_than: float | None
    """The share of the peers that are weaker, or smaller, from 0.05 to 0.95. None if the peers are too few."""
    n_peers: int
    peers: str
    """Who they are, in words."""


@dataclass(frozen=True)
class PeerTable:
    population: str
    """Who the firms are, such as "rated US firms of 2010 to 2016"."""
    spreads: Mapping[Group, Mapping[str, Spread]]

    def place(self, firm: Firm) -> list[Standing]:
        """For each measure, among the narrowest of the firm's groups in which enough firms have that measure."""
        return [self._standing(firm, measure) for measure in MEASURES]

    def _standing(self, firm: Firm, measure: str) -> Standing:
        value = firm.measures[measure]
        # A size band would make every firm's size look usual.
        groups = [group for group in _groups_of(firm) if measure != "total_assets" or not group.size_band]
        group = next((group for group in groups if measure in self.spreads.get(group, {})), None)
        if group is None:
            return Standing(measure, _shown(measure, value), None, None, None, None, 0, f"0 {self.population}")
        n_firms, quantiles = self.spreads[group][measure]
        lower, median, upper = (_shown(measure, quantiles[place]) for place in _QUARTILES)
        share = None
        if n_firms >= MIN_PEERS and not math.isnan(value):
            share_below = _share_below(value, quantiles)
            share = round(1 - share_below if measure in LOWER_IS_STRONGER else share_below, 3)
        peers = self._description(group, n_firms)
        return Standing(measure, _shown(measure, value), lower, median, upper, share, n_firms, peers)

    def _description(self, group: Group, n_firms: int) -> str:
        industry = f"in {group.industry}" if group.industry else "in all industries"
        size = f"with total assets {group.size_band}" if group.size_band else "of all sizes"
        too_few = ", which is too few to rank among" if n_firms < MIN_PEERS else ""
        return f"{n_firms:,} {self.population}, {industry}, {size}{too_few}"


def summarise(firms: Iterable[Firm], population: str) -> PeerTable:
    """The quantiles of every group that has enough firms, and of all the firms however few they are."""
    values: defaultdict[tuple[Group, str], list[float]] = defaultdict(list)
    for firm in firms:
        for group in _groups_of(firm):
            for measure, value in firm.measures.items():
                if not math.isnan(value):
                    values[group, measure].append(value)
    spreads: defaultdict[Group, dict[str, Spread]] = defaultdict(dict)
    for (group, measure), sample in values.items():
        if len(sample) >= MIN_PEERS or group == Group(None, None):
            quantiles = np.quantile(sample, LEVELS, method="inverted_cdf" if measure == "grade" else "linear")
            spreads[group][measure] = Spread(len(sample), tuple(quantiles.tolist()))
    return PeerTable(population, dict(spreads))


def _groups_of(firm: Firm) -> list[Group]:
    """From the narrowest to the widest."""
    groups = [Group(industry, size) for industry in (firm.industry, None) for size in (firm.size_band, None)]
    return list(dict.fromkeys(groups))


def _share_below(value: float, quantiles: tuple[float, ...]) -> float:
    """Peers that tie with the value count as half."""
    ties = LEVELS[np.equal(quantiles, value)]
    return float(ties.mean() if len(ties) else np.interp(value, quantiles, LEVELS))


def _shown(measure: str, value: float) -> float | str | None:
    if math.isnan(value):
        return None
    return GRADE_ORDER[int(value)] if measure == "grade" else value
