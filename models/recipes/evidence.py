"""The tables that the PD model learns from, read once, with amounts in dollars."""

import datetime
from dataclasses import dataclass, replace
from typing import Self

import numpy as np
import pandas as pd

from recipes.datasets import DATA
from recipes.samples import firm_years, in_dollars, rated_filings, without_firms_of
from recipes.split import held_back_groups, held_back_tickers, notched_ratings
from recipes.text import read_rated, with_readings
from textrisk_lexicons import read_facts
from textrisk_models import ACCOUNT_ITEMS, CREDIT_ITEMS, Borrower, CreditFact, dated_facts
from textrisk_models.market.distance import default_point, distance_to_default
from textrisk_models.market.volatility import annual_volatility, in_last_year
from textrisk_models.text.cue_counts import CueCounter

_NOTCHES = {"+": -1 / 3, "-": 1 / 3}
_UTILITY_CODES = (4900, 4949)
# The rated filings have no filing date. A large firm files about this long after its period ends.
_USUAL_FILING_DELAY = pd.Timedelta(days=40)
_FEWEST_PRICES = 26
_LEAST_CREDIBLE_ASSETS = 30e6  # A rated firm that seems smaller has had its unit misread.


@dataclass(frozen=True)
class Evidence:
    panel: pd.DataFrame
    """Firm-years, with `failed_next_year`."""
    anchors: pd.DataFrame
    """The rated filings with the panel's accounts, on which the scorecards lean lightly."""
    rated: pd.DataFrame
    """The rated filings with their own accounts, `reading` and `facts`."""
    failures: pd.DataFrame
    """The filings of firms that failed and of survivors, with the same."""
    listed: pd.DataFrame
    """The listed firms of 2018, with their `distance_to_default` and whether they `failed`."""
    reader: CueCounter

    def for_tuning(self) -> Self:
        """Without the companies that are held back, in any table."""
        is_held = held_back_tickers(self.anchors["ticker"])
        return replace(
            self,
            panel=without_firms_of(self.panel, self.anchors[is_held]),
            anchors=self.anchors[~is_held],
            rated=self.rated[~held_back_tickers(self.rated["ticker"])],
            failures=self.failures[~held_back_groups(self.failures)],
            listed=self.listed[~held_back_tickers(self.listed["ticker"])],
        )


def read_evidence() -> Evidence:
    anchors = rated_filings()
    rated, reader = read_rated(with_own_accounts(anchors))
    rated["filed"] = rated["period_end"] + _USUAL_FILING_DELAY
    failures = in_dollars(pd.read_parquet(DATA / "text" / "bankruptcy_mda.parquet"))
    failures = with_readings(failures, reader)
    return Evidence(firm_years(), anchors, with_facts(rated), with_facts(failures), listed_firms(), reader)


def with_facts(filings: pd.DataFrame) -> pd.DataFrame:
    """Add the `facts` of each filing's `text`, aged to the day on which it was `filed`."""
    companies = filings.get("company", [None] * len(filings))
    rows = zip(filings["text"], companies, filings["period_end"], filings["filed"], strict=True)
    return filings.assign(facts=pd.Series([facts_of(*row) for row in rows], index=filings.index, dtype=object))


def facts_of(text: str, company: object, period_end: object, filed: object) -> tuple[CreditFact, ...]:
    reading = read_facts(text, company if isinstance(company, str) else None, _day(period_end))
    return dated_facts(reading.facts, _day(filed))


def borrowers(filings: pd.DataFrame) -> list[Borrower]:
    """Each row as the model takes it, with whichever parts the table has."""
    items = [name for name in (*ACCOUNT_ITEMS, *CREDIT_ITEMS) if name in filings]
    return [
        Borrower(
            accounts={name: row[name] for name in items if not pd.isna(row[name])},
            wording=row.get("reading", ()),
            facts=row.get("facts", ()),
            distance_to_default=row.get("distance_to_default", np.nan),
            industry=row.get("industry"),
        )
        for row in filings.to_dict("records")
    ]


def has_credible_accounts(rated: pd.DataFrame) -> "pd.Series[bool]":
    return rated["total_assets"] >= _LEAST_CREDIBLE_ASSETS


def listed_firms() -> pd.DataFrame:
    """The firms with half a year or more of weekly prices."""
    firms = in_dollars(pd.read_csv(DATA / "market" / "listed_2018.csv"))
    prices = pd.read_csv(DATA / "market" / "listed_2018_prices.csv.xz", index_col="date")
    days = prices.index.to_numpy("datetime64[D]")
    is_recent = in_last_year(days, days.max())
    volatility = []
    for ticker in firms["ticker"]:
        series = prices[ticker].to_numpy(float)
        is_used = is_recent & (series > 0)
        has_enough = is_used.sum() >= _FEWEST_PRICES
        volatility.append(annual_volatility(days[is_used], series[is_used]) if has_enough else np.nan)
    debt = default_point(firms["current_liabilities"], firms["long_term_debt"])
    firms["distance_to_default"] = distance_to_default(volatility, firms["market_value"], debt)
    return firms.assign(failed=firms["bankrupt_on"].notna()).dropna(subset="distance_to_default")


def with_own_accounts(filings: pd.DataFrame) -> pd.DataFrame:
    """The accounts as read from each filing, the `industry`, and the `target`, which is the rank to be learned."""
    accounts = in_dollars(pd.read_csv(DATA / "text" / "rated_accounts.csv", parse_dates=["period_end"]))
    items = [name for name in ACCOUNT_ITEMS if name in accounts]
    filings = filings[["ticker", "form", "period_end", "rating_date", "agency", "rating", "rank", "sector", "text"]]
    filings = filings.merge(accounts[["ticker", "period_end", *items]], on=["ticker", "period_end"], how="left")

    notched = notched_ratings()
    keys = ["ticker", "rating_date", "agency"]
    grades = filings[keys].merge(notched.drop_duplicates(keys), on=keys, how="left")["grade"]
    is_same_letter = grades.str.rstrip("+-") == filings["rating"]
    notch = grades.where(is_same_letter).str[-1].map(_NOTCHES).fillna(0)

    codes = filings["ticker"].map(notched.groupby("ticker")["sic"].first())
    return filings.assign(
        grade=grades.where(is_same_letter),
        notched_rank=filings["rank"] + notch,
        target=filings["rank"] + notch + _agency_leniency(filings["agency"]),
        speculative=filings["rating"].isin(("BB", "B", "CCC")),
        industry=np.where(codes.between(*_UTILITY_CODES), "utility", "other"),
    )


def _agency_leniency(agencies: "pd.Series[str]") -> "pd.Series[float]":
    """Egan-Jones rates a given firm about half a letter higher than the others do. Their mean level is kept."""
    leniency = pd.Series(np.where(agencies.str.startswith("Egan-Jones"), 0.5, 0.0), index=agencies.index)
    return leniency - leniency.mean()


def _day(value: object) -> datetime.date | None:
    stamp = pd.to_datetime(str(value), errors="coerce")
    return None if pd.isna(stamp) else stamp.date()
