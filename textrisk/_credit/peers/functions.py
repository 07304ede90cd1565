"""The registered function that compares a firm with its peers."""

import dataclasses
import math
from typing import Annotated, Any

import pandas as pd

from textrisk._catalogue import Kind, Rows, register
from textrisk._errors import InputError
from textrisk._inputs import cells
from textrisk._inputs.arguments import Table, as_scale, as_table
from textrisk._inputs.tables.parsers import column_key
from textrisk_models import ACCOUNT_ITEMS, CREDIT_ITEMS
from textrisk_models.peers.firms import RATIOS, grade_place
from textrisk_models.peers.shipped import compare_with_peers

Firms = Annotated[Table, Kind.RECORDS]

_FIELDS = {
    "measure": str,
    "value": object,
    "lower_quartile": object,
    "median": object,
    "upper_quartile": object,
    "stronger_than": float,
    "n_peers": int,
    "peers": str,
}
_AMOUNTS = {*ACCOUNT_ITEMS, *CREDIT_ITEMS} - {"months"}
_NUMBERS = {*_AMOUNTS, *RATIOS, "months", "sic", "pd"}
_TEXTS = {"grade", "currency", "cik", "company", "sha256", "period_end", "fiscal_year", "error"}
_ALIASES = {"sic_code": "sic"}


@register(
    returns=Rows(_FIELDS),
    example={"firm": [{"sic": 3561, "total_assets": 3000, "grade": "BB", "debt_to_ebitda": 3.5}], "scale": 1e6},
)
def peer_comparison(firm: Firms, peers: Firms | None = None, scale: float = 1) -> pd.DataFrame:
    """Compare a firm's grade and credit ratios with those of firms of its industry and size.

    Args:
        firm: One row, such as a row of scores, with any of `sic`, `total_assets`, `grade` or `pd`, and the credit
            ratios or the accounts that give them.
        peers: Your own firms in the same form, such as the scores in your store. By default, rated US firms of 2010
            to 2016.
        scale: The dollars that 1 in both tables stands for, such as 1000 for thousands.

    Returns:
        A DataFrame with a row for the grade, for each of six ratios, and for total assets in dollars.

        - measure: the name of what is compared.
        - value: the firm's own value.
        - lower_quartile: the peers' lower quartile. For the grade, that is the better end.
        - median: their median.
        - upper_quartile: their upper quartile.
        - stronger_than: the fraction of the peers that are weaker, or smaller, from 0.05 to 0.95.
        - n_peers: the number of peers that have this measure.
        - peers: who they are.

    Notes:
        The peers are the first of these groups in which ten firms have the measure: the same industry and size, the
        same industry, the same size, and all firms. Of your own firms, each counts once, with its latest period, and
        the firm itself is left out.

    Examples:
        >>> import textrisk
        >>> comparison = textrisk.peer_comparison({"sic": 4911, "total_assets": 30e9, "grade": "BB+"})
        >>> comparison.loc[0, ["value", "median"]].tolist()
        ['BB+', 'BBB+']
    """
    unit = as_scale(scale)
    own_rows = _read_rows(firm, "firm", unit)
    if len(own_rows) != 1:
        raise InputError(f"firm: got {len(own_rows):,} rows; expected one")
    peer_rows = None if peers is None else _read_rows(peers, "peers", unit)
    standings = compare_with_peers(own_rows[0], peer_rows, "of your own firms")
    comparison = pd.DataFrame([dataclasses.astuple(standing) for standing in standings], columns=list(_FIELDS))
    return comparison.astype({"stronger_than": float})


def _read_rows(table: object, name: str, scale: float) -> list[dict[str, Any]]:
    frame = as_table(table, name, "firm")
    rows: list[dict[str, Any]] = [{} for _ in range(len(frame))]
    keys = [_ALIASES.get(column_key(heading), column_key(heading)) for heading in frame.columns]
    if not {*_NUMBERS, "grade"}.intersection(keys):
        raise InputError(
            f"{name}: got the columns {cells.listed(frame.columns, 8) or 'none'}; "
            f"expected some of sic, total_assets, grade, pd, {', '.join(RATIOS)}"
        )
    for place, key in enumerate(keys):
        if key not in _NUMBERS | _TEXTS:
            continue
        if keys.count(key) > 1:
            raise InputError(f"{name}: got two columns for {key}; expected one")
        for row, (label, cell) in zip(rows, frame.iloc[:, place].items(), strict=True):
            location = f"{name}, row {label}, column {key}"
            row[key] = _text(cell, key, location) if key in _TEXTS else _number(cell, key, location, scale)
    return rows


def _text(cell: object, key: str, location: str) -> str:
    if key == "period_end":
        return cells.date_text(cell)
    text = cells.identity(cells.text(cell)).upper().replace("−", "-").replace("–", "-")
    if key == "grade" and text and grade_place(text) is None:
        raise InputError(f"{location}: got {cells.shown(cell)}; expected a grade such as BB-")
    return text


def _number(cell: object, key: str, location: str, scale: float) -> float:
    number = cells.number(cell)
    if key == "pd" and (number < 0 or number > 1):
        raise InputError(f"{location}: got {cells.shown(cell)}; expected a fraction from 0 to 1, such as 0.02 for 2%")
    if math.isinf(number):
        raise InputError(f"{location}: got {cells.shown(cell)}; expected a number")
    return number * scale if key in _AMOUNTS else number
