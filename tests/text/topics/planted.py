"""A generated corpus whose topics, shares and drift are known."""

import itertools
from functools import cache
from types import SimpleNamespace

import numpy as np
import pandas as pd
from scipy.optimize import linear_sum_assignment

N_TOPICS, OWN_WORDS = 4, 40
YEARS = range(2001, 2009)
WORDS = np.array(["zq" + "".join(letters) for letters in itertools.product("bcdfghjklmnpv", repeat=2)])[:160]
OLD, NEW = WORDS[:8], WORDS[8:16]
"""In a drifting corpus, the first topic gives up the old words for the new."""


@cache
def topics_in(year=None):
    topics = np.kron(np.eye(N_TOPICS), np.linspace(2, 1, OWN_WORDS)) + 0.01
    if year:
        late = (year - YEARS[0]) / (len(YEARS) - 1)
        topics[0, :8], topics[0, 8:16] = 4 * (1 - late) + 0.05, 4 * late + 0.05
    return topics / topics.sum(axis=1, keepdims=True)


def planted(size=240, *, drifts=False, seed=0, length=120):
    """Each firm files four times, and those that dwell on the last topic tend to fail."""
    random = np.random.default_rng(seed)
    years = random.choice(YEARS, size)
    shares = random.dirichlet(np.full(N_TOPICS, 0.25), size)
    texts = [
        " ".join(random.choice(WORDS, length, p=mixture @ topics_in(year if drifts else None)).tolist())
        for mixture, year in zip(shares, years, strict=True)
    ]
    outcome = (random.random(size) < 0.03 + 0.6 * shares[:, -1]).astype(int)
    frame = pd.DataFrame({"text": texts, "year": years, "cik": np.arange(size) // 4 + 1, "outcome": outcome})
    return SimpleNamespace(frame=frame, texts=texts, shares=shares)


def match(model):
    """The fitted topic that answers to each planted one, and the probability mass on which each pair agrees."""
    fitted = model.topic_terms().reindex(WORDS, fill_value=0).to_numpy().T
    overlap = np.minimum(topics_in()[:, None], fitted[None]).sum(axis=2)
    rows, order = linear_sum_assignment(-overlap)
    return order, overlap[rows, order]
