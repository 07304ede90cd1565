"""The data that the shipped model learns from, with amounts in dollars."""

import re

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from sklearn.model_selection import GroupKFold

from recipes.datasets import DATA
from textrisk_lexicons import split_sentences
from textrisk_models import ACCOUNT_ITEMS, RATINGS
from textrisk_models.arrays import Vector

_MILLION = 1e6
_FIGURE = re.compile(r"[$(]*\d[\d,.]*[%)]*|[$%)—–-]")


def firm_years() -> pd.DataFrame:
    """US listed firms' accounts, with `failed_next_year`."""
    return in_dollars(pd.read_csv(DATA / "bankruptcy" / "us_firm_years.csv.xz"))


def rated_filings() -> pd.DataFrame:
    """MD&As with the `rank` of their agency rating, and accounts for some. A firm already in default is left out."""
    filings = in_dollars(pd.read_parquet(DATA / "text" / "rated_mda.parquet"))
    filings = filings[filings["rating"].isin(RATINGS)].reset_index(drop=True)
    return filings.assign(rank=filings["rating"].map(RATINGS.index))


def accounts_of(table: pd.DataFrame, hidden: tuple[str, ...] = ()) -> dict[str, Vector]:
    return {name: table[name].to_numpy(float) for name in ACCOUNT_ITEMS if name in table and name not in hidden}


def prose_sentences(text: str) -> list[str]:
    """The sentences of a roughly cut filing without its table rows, as the filing reader would give them."""
    return [sentence for sentence in split_sentences(text) if _is_prose(sentence)]


def firm_weights(filings: pd.DataFrame, firm: str = "ticker") -> Vector:
    """A firm's filings repeat each other, so n of them count as the square root of n."""
    return (filings.groupby(firm)[firm].transform("size") ** -0.5).to_numpy(float)


def firm_folds(firms: "pd.Series[str]", count: int = 10) -> list[NDArray[np.bool_]]:
    """Masks of the rows in each fold. All of a firm's rows share a fold."""
    splits = GroupKFold(count, shuffle=True, random_state=0).split(firms, groups=firms)
    return [np.isin(np.arange(len(firms)), rows) for _, rows in splits]


def unchanged_pairs(rated: pd.DataFrame) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
    """The places of the earlier and the later of each two consecutive reports of a firm with the same letter."""
    ordered = rated.reset_index(drop=True).sort_values(["ticker", "period_end"])
    is_repeat = (ordered[["ticker", "rank"]] == ordered[["ticker", "rank"]].shift()).all(axis=1).to_numpy()
    places = ordered.index.to_numpy()
    return places[:-1][is_repeat[1:]], places[is_repeat]


def without_firms_of(panel: pd.DataFrame, others: pd.DataFrame) -> pd.DataFrame:
    """The panel less the firms of another table. It names no firm, so they are known by their figures."""
    figures = ["total_assets", "total_liabilities", "sales"]
    return panel[~panel["firm"].isin(panel.merge(others[figures], on=figures)["firm"])]


def in_dollars(table: pd.DataFrame) -> pd.DataFrame:
    return table.assign(**{name: values * _MILLION for name, values in accounts_of(table).items()})


def _is_prose(sentence: str) -> bool:
    words = sentence.split()
    figures = sum(_FIGURE.fullmatch(word) is not None for word in words)
    return (sentence.rstrip("\"'”’)")[-1:] in ".;:" and 3 * figures <= len(words)) or (figures == 0 and len(words) > 12)
