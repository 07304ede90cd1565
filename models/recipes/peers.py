"""Summarise the rated firms by industry and size. Each firm counts once, as it stood at its latest rating."""

import numpy as np
import pandas as pd

from recipes.datasets import DATA
from textrisk_models import credit_ratios
from textrisk_models.peers.firms import GRADE_ORDER, Firm, firms_of, grade_place
from textrisk_models.peers.shipped import SHIPPED_PEERS_PATH, save_peers
from textrisk_models.peers.table import summarise

_POPULATION = "rated US firms of 2010 to 2016"
_MILLION = 1e6
_RECENT = pd.Timedelta(days=365)
_ACCOUNT_YEARS = ("2009", "2018")


def rated_firms() -> list[Firm]:
    ratings = pd.read_csv(DATA / "credit" / "notched_ratings.csv.xz", parse_dates=["Rating Date"])
    ratings = ratings.sort_values("Rating Date", kind="stable")
    latest = ratings.groupby("CIK").last()
    firms = pd.DataFrame(
        {
            "ticker": latest["Ticker"],
            "sic": latest["SIC Code"],
            "grade": _consensus_grades(ratings),
            "current_ratio": latest["Current Ratio"],
            "ebitda_margin": latest["EBITDA Margin"] / 100,
        }
    )
    firms = firms.join(_latest_accounts(), on="ticker")
    firms["total_assets"] = firms["total_assets"].fillna(_other_total_assets(firms["ticker"]))
    return firms_of({str(name): value for name, value in row.items()} for row in firms.to_dict("records"))


def _consensus_grades(ratings: pd.DataFrame) -> pd.Series:
    """The median of the agencies' last grades in a firm's last year of ratings. A tie goes to the worse grade."""
    last_dates = ratings.groupby("CIK")["Rating Date"].transform("max")
    recent = ratings[ratings["Rating Date"] >= last_dates - _RECENT]
    places = recent.groupby(["CIK", "Rating Agency"])["Rating"].last().map(grade_place)
    return places.groupby("CIK").median().map(lambda place: GRADE_ORDER[int(np.ceil(place))])


def _latest_accounts() -> pd.DataFrame:
    accounts = pd.read_csv(DATA / "text" / "rated_accounts.csv").sort_values("period_end", kind="stable")
    latest = accounts.drop_duplicates("ticker", keep="last").set_index("ticker")
    # A quarter's cash flow is too seasonal to scale to a year, so this ratio comes from annual reports alone.
    annual = accounts[accounts["form"] == "10-K"].drop_duplicates("ticker", keep="last").set_index("ticker")
    ratios = credit_ratios({str(item): amounts for item, amounts in annual.select_dtypes("number").items()})
    cash_flow_to_debt = pd.Series(ratios["operating_cash_flow_to_debt"], index=annual.index)
    amounts = latest.select_dtypes("number").drop(columns="operating_cash_flow") * _MILLION
    return amounts.assign(operating_cash_flow_to_debt=cash_flow_to_debt)


def _other_total_assets(tickers: pd.Series) -> pd.Series:
    """By CIK, for the firms that lack full accounts: from another of their filings, or else their accounts of 2017."""
    filings = pd.read_parquet(DATA / "text" / "bankruptcy_mda.parquet", columns=["cik", "period_end", "total_assets"])
    filings = filings[filings["period_end"].astype(str).between(*_ACCOUNT_YEARS)].dropna().sort_values("period_end")
    from_filings = filings.groupby(filings["cik"].astype(int))["total_assets"].last()
    listed = pd.read_csv(DATA / "market" / "listed_2018.csv", index_col="ticker")["total_assets"]
    return from_filings.reindex(tickers.index).fillna(tickers.map(listed)) * _MILLION


def refit_peers() -> None:
    firms = rated_firms()
    table = summarise(firms, _POPULATION)
    save_peers(table, SHIPPED_PEERS_PATH)
    print(f"Wrote {len(table.spreads)} groups of {len(firms)} rated firms to {SHIPPED_PEERS_PATH}")
