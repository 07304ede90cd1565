"""Draw the sentences to label. `python -m recipes.facts.sample FILE.parquet` writes them."""

import sys
from collections import Counter
from collections.abc import Mapping

import numpy as np
import pandas as pd

from recipes.facts.companies import HELD_BACK, TUNING
from recipes.facts.cues import CUES
from recipes.facts.documents import documents
from recipes.facts.sentences import candidate_sentences, digest

SIZES = {TUNING: 4500, HELD_BACK: 1800}
NO_CUE = "no_cue"

_NO_CUE_SHARE = 0.08
_MOST_FOR_COMPANY_AND_KIND = 6
_FAILING_WEIGHT = 4.0
_LIQUIDITY_WEIGHT = 2.0
_OPENING_LETTERS = 60
_OWN_VOICE = r"\b(?:we|our|us|company|corporation|partnership|registrant|management)\b"
_HYPOTHETICAL = r"\b(?:if|could|might|would|should|unless|whether|in the event|no assurance|customary)\b|\bmay [a-z]"

# A kind's quota is filled in this order, up to these running shares, so a part that runs short is made up by the next.
# The parts are told apart by whether a sentence looks like an assertion, and whether it has the kind's close wording.
_PARTS = (
    ("assertion, close", True, True, 0.48),
    ("assertion, broad", True, False, 0.60),
    ("other, close", False, True, 0.87),
    ("other, broad", False, False, 1.0),
)


def draw(candidates: pd.DataFrame, sizes: Mapping[str, int] = SIZES, seed: int = 0) -> pd.DataFrame:
    """A shuffled sample of each side, with the `stratum` and `part` that each sentence was drawn for."""
    generator = np.random.default_rng(seed)
    weights = np.where(candidates["is_failing"], _FAILING_WEIGHT, 1.0)
    weights *= np.where(candidates["is_on_liquidity"], _LIQUIDITY_WEIGHT, 1.0)
    order = np.argsort(generator.exponential(size=len(candidates)) / weights)
    shuffled = candidates.iloc[order].reset_index(drop=True)
    sides = [_draw_side(shuffled[shuffled["side"] == side], size) for side, size in sizes.items()]
    sample = pd.concat(sides).sample(frac=1, random_state=seed).reset_index(drop=True)
    return sample.assign(digest=sample["sentence"].map(digest))


class _Picks:
    """The sentences drawn so far: a few for each company and stratum, and none that opens like another of its own."""

    def __init__(self) -> None:
        self.rows: list[dict[str, object]] = []
        self._counts: Counter[tuple[str, str]] = Counter()
        self._openings: set[tuple[str, str]] = set()

    def fill(self, pool: pd.DataFrame, stratum: str, part: str, total: int) -> None:
        """Take sentences from the top of the pool until `total` have been drawn in all."""
        for values in pool.itertuples(index=False):
            if len(self.rows) >= total:
                return
            row = dict(zip(pool.columns, values, strict=True))
            company = row["company"]
            opening = "".join(filter(str.isalpha, row["sentence"].lower()))[:_OPENING_LETTERS]
            if (company, opening) in self._openings or self._counts[company, stratum] >= _MOST_FOR_COMPANY_AND_KIND:
                continue
            self._openings.add((company, opening))
            self._counts[company, stratum] += 1
            self.rows.append({**row, "stratum": stratum, "part": part})


def _draw_side(candidates: pd.DataFrame, size: int) -> pd.DataFrame:
    text = candidates["sentence"].astype("string[pyarrow]").str.lower()
    sentences_for_weight = size * (1 - _NO_CUE_SHARE) / sum(cue.weight for cue in CUES.values())
    picks = _Picks()
    has_cue = pd.Series(False, index=candidates.index)
    target = 0.0
    for kind, cue in CUES.items():
        on_topic = _matching(_matching(text, cue.subject), cue.event)
        has_cue[on_topic.index] = True
        is_close = on_topic.str.contains(cue.close)
        is_assertion = (is_close | on_topic.str.contains(_OWN_VOICE)) & ~on_topic.str.contains(_HYPOTHETICAL)
        start = len(picks.rows)
        target += cue.weight * sentences_for_weight
        for part, assertion, close, share in _PARTS:
            in_part = on_topic[(is_assertion == assertion) & (is_close == close)]
            picks.fill(candidates.loc[in_part.index], kind, part, round(start + share * (target - start)))
    picks.fill(candidates[candidates["is_on_liquidity"] & ~has_cue], NO_CUE, "liquidity", size)
    return pd.DataFrame(picks.rows)


def _matching(text: "pd.Series[str]", pattern: str) -> "pd.Series[str]":
    return text[text.str.contains(pattern)]


if __name__ == "__main__":
    # The first of several like sentences is kept, so the documents go in an order that favours no source.
    mixed_documents = sorted(documents(), key=lambda document: digest(document.reference))
    draw(candidate_sentences(mixed_documents)).to_parquet(sys.argv[1])
