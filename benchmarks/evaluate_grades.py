"""The notches and the PD curve against S&P's rates, and the distance to default on listed firms."""

from collections import Counter
from collections.abc import Iterator

import numpy as np
import pandas as pd
from sklearn.metrics import roc_auc_score

from benchmarks.table import Row
from recipes.datasets import DATA
from recipes.grades import observed_cumulative_rates, observed_notched_rates
from textrisk._inputs.prices.reader import read_prices
from textrisk_models.market.assessment import assess_market
from textrisk_models.market.cleaning import last_year
from textrisk_models.market.history import MarketError, PriceHistory
from textrisk_models.market.splits import without_splits
from textrisk_models.ratings.shipped import notched_scale, term_structure


def scale_rows() -> Iterator[Row]:
    observed_notches = observed_notched_rates()[2:]
    gaps = np.array([notch.pd for notch in notched_scale().notches[2:-1]]) / observed_notches - 1
    yield "Notches AA to CCC: mean and largest gap", "", f"{np.abs(gaps).mean():.1%}, {np.abs(gaps).max():.1%}"
    observed = observed_cumulative_rates()
    for letter, rates in observed.iterrows():
        curve = term_structure().curves(rates[1] or notched_scale().notches[0].pd)
        pairs = (f"{curve[year - 1]:.2%} / {rates[year]:.2%}" for year in map(int, observed.columns[1:]))
        yield f"{letter}: curve / observed at 2, 3, 5, 7 and 10 years", "", "; ".join(pairs)


def market_rows() -> Iterator[Row]:
    firms = pd.read_csv(DATA / "market" / "listed_2018.csv", index_col="ticker")
    prices = read_prices(DATA / "market" / "listed_2018_prices.csv.xz")
    distances = {}
    messages: Counter[str] = Counter()
    for ticker, firm in firms.iterrows():
        if prices.find(str(ticker)) is None:
            messages["No prices"] += 1
            continue
        amounts = firm[["market_value", "current_liabilities", "long_term_debt"]]
        try:
            assessment = assess_market(prices.one(str(ticker)), *amounts)
        except MarketError as error:
            messages[f"Refused: {_kind(str(error))}"] += 1
            continue
        distances[ticker] = assessment.distance_to_default
        if assessment.cautions:
            has_doubt = any(is_doubt for _, is_doubt in assessment.cautions)
            messages["Firms with a doubt" if has_doubt else "Firms with notes alone"] += 1
        messages.update({f"{'Doubt' if is_doubt else 'Note'}: {_kind(text)}" for text, is_doubt in assessment.cautions})
    failed = firms.loc[list(distances), "bankrupt_on"].notna()
    auc = roc_auc_score(failed, -np.array(list(distances.values())))
    yield f"Distance to default: AUC on {len(failed):,} firms, {failed.sum()} failed", "", f"{auc:.3f}"
    for message, count in sorted(messages.items()):
        yield message, "", str(count)
    years = [last_year(prices.one(str(ticker))) for ticker in distances]
    for ratio in (1.5, 2, 3, 10, 0.1):
        yield f"A split of {ratio:g} for 1 put in: removed, only warned of, missed", "", _split_outcomes(years, ratio)


def _kind(message: str) -> str:
    """A message's first words, and what it decided."""
    words = [word for word in message.split()[:5] if not any(letter.isdigit() for letter in word)]
    return " ".join(words) + (", removed" if "and removed" in message else "")


def _split_outcomes(years: list[PriceHistory], ratio: float) -> str:
    """The prices before a random week are multiplied by the ratio, as an unadjusted export would show them."""
    random = np.random.default_rng(0)
    outcomes: Counter[str] = Counter()
    for year in years:
        step = random.integers(1, len(year.prices))
        unadjusted = year.prices * np.where(np.arange(len(year.prices)) < step, ratio, 1)
        mended = without_splits(PriceHistory(year.days, unadjusted))
        messages = " ".join(text for text, _ in mended.cautions if str(year.days[step]) in text)
        outcomes["removed" if "and removed" in messages else "warned" if messages else "missed"] += 1
    return ", ".join(f"{outcomes[outcome] / len(years):.1%}" for outcome in ("removed", "warned", "missed"))


def measure() -> Iterator[Row]:
    yield from scale_rows()
    yield from market_rows()
