"""Which companies are set aside: the same ones in every table that names them."""

import functools

import pandas as pd

from recipes.datasets import DATA, is_held_back


@functools.cache
def notched_ratings() -> pd.DataFrame:
    """Agency ratings with their notches. It is the only table that gives both a firm's ticker and its CIK."""
    table = pd.read_csv(DATA / "credit" / "notched_ratings.csv.xz")
    return pd.DataFrame(
        {
            "ticker": table["Ticker"],
            "cik": table["CIK"],
            "sic": table["SIC Code"],
            "agency": table["Rating Agency"],
            "rating_date": pd.to_datetime(table["Rating Date"], format="%m/%d/%Y"),
            "grade": table["Rating"],
        }
    )


def held_back_tickers(tickers: "pd.Series[str]") -> "pd.Series[bool]":
    return tickers.map(is_held_back).astype(bool)


def held_back_groups(filings: pd.DataFrame) -> "pd.Series[bool]":
    """A `firm_group` with a rated member goes where that member's ticker goes. A hash of its number places the rest."""
    ticker_of_cik = notched_ratings().drop_duplicates("cik").set_index("cik")["ticker"]
    tickers = filings["cik"].map(ticker_of_cik).groupby(filings["firm_group"]).transform("first")
    return held_back_tickers(tickers.fillna(filings["firm_group"].astype(str)))
