"""The table of rated peers that comes with the package, and the comparison with it or with a user's own firms."""

import functools
import json
from collections.abc import Iterable
from pathlib import Path

from textrisk_models.files import write_whole
from textrisk_models.peers.firms import Row, firms_of, other_companies
from textrisk_models.peers.table import Group, PeerTable, Spread, Standing, summarise

SHIPPED_PEERS_PATH = Path(__file__).with_name("shipped.json")
_FORMAT_VERSION = 1


def compare_with_peers(
    row: Row, peers: Iterable[Row] | None = None, population: str = "companies in your store"
) -> list[Standing]:
    """Place a firm among the shipped peers, or among the other companies in the rows `peers`."""
    table = shipped_peers() if peers is None else summarise(firms_of(other_companies(peers, row)), population)
    return table.place(firms_of([row])[0])


@functools.cache
def shipped_peers() -> PeerTable:
    saved = json.loads(SHIPPED_PEERS_PATH.read_text(encoding="utf-8"))
    spreads: dict[Group, dict[str, Spread]] = {}
    for industry, size_band, measure, n_firms, quantiles in saved["spreads"]:
        spreads.setdefault(Group(industry, size_band), {})[measure] = Spread(n_firms, tuple(quantiles))
    return PeerTable(saved["population"], spreads)


def save_peers(table: PeerTable, path: Path) -> None:
    """A line for each measure of each group, with three significant digits."""
    lines = sorted(
        json.dumps([*group, measure, spread.n_firms, [float(f"{value:.3g}") for value in spread.quantiles]])
        for group, spreads in table.spreads.items()
        for measure, spread in spreads.items()
    )
    opening = f'{{"format_version": {_FORMAT_VERSION}, "population": {json.dumps(table.population)}, "spreads": [\n'
    write_whole(path, opening + ",\n".join(lines) + "\n]}\n")
