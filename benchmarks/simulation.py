"""A generated loan book, and two vectorised simulations of CreditRisk+ on it. Neither rounds losses to bands."""

import numpy as np
import pandas as pd

from textrisk_models.arrays import Vector

_CELLS_AT_ONCE = 4_000_000
VOLATILITY = 0.6


def mixed_book(borrowers: int, seed: int = 0) -> pd.DataFrame:
    """Exposures over four orders of size, in three sectors, with some risk of each borrower's own."""
    random = np.random.default_rng(seed)
    pds = random.choice([0.0005, 0.002, 0.008, 0.02, 0.05, 0.15], borrowers, p=[0.1, 0.25, 0.3, 0.2, 0.1, 0.05])
    weights = pd.DataFrame(random.dirichlet([1, 0.7, 0.4, 0.6], borrowers)[:, :3], columns=["w_a", "w_b", "w_c"])
    exposure, lgd = random.lognormal(11, 1.3, borrowers), random.uniform(0.2, 0.8, borrowers)
    return weights.assign(exposure=exposure, lgd=lgd, pd=pds, pd_sd=VOLATILITY * pds)


def _parts(book: pd.DataFrame, scenarios: int, random: np.random.Generator) -> tuple[Vector, Vector, Vector]:
    """Each borrower's loss, its rate in each sector, and each scenario's factors."""
    weights = book.filter(like="w_").to_numpy()
    rates = np.column_stack([weights, (1 - weights.sum(axis=1)).clip(0)]) * book[["pd"]].to_numpy()
    factors = random.gamma(VOLATILITY**-2, VOLATILITY**2, (scenarios, rates.shape[1]))
    factors[:, -1] = 1
    return (book["exposure"] * book["lgd"]).to_numpy(), rates, factors


def by_borrower(book: pd.DataFrame, scenarios: int, seed: int = 0) -> Vector:
    """The usual way: a draw for each borrower in each scenario."""
    losses, rates, factors = _parts(book, scenarios, random := np.random.default_rng(seed))
    pieces = np.array_split(factors, 1 + scenarios * len(book) // _CELLS_AT_ONCE)
    return np.concatenate([random.poisson(piece @ rates.T) @ losses for piece in pieces])


def by_default(book: pd.DataFrame, scenarios: int, seed: int = 0) -> Vector:
    """A faster way with the same distribution: draw each sector's count of defaults, and then whose they are."""
    losses, rates, factors = _parts(book, scenarios, random := np.random.default_rng(seed))
    totals = np.zeros(scenarios)
    for rows in np.array_split(np.arange(scenarios), 1 + int(scenarios * rates.sum()) // _CELLS_AT_ONCE):
        for sector, factor in zip(rates.T, factors[rows].T, strict=True):
            counts = random.poisson(factor * sector.sum())
            drawn = np.repeat(losses, random.multinomial(counts.sum(), sector / sector.sum()))
            random.shuffle(drawn)
            totals[rows] += np.diff(np.append(0, np.cumsum(drawn))[np.append(0, np.cumsum(counts))])
    return totals
