"""Stretches of time over which borrowers were watched, and Harrell's concordance on them."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from textrisk_models.arrays import Codes, Mask, Vector


@dataclass(frozen=True)
class Spells:
    """A row is at risk after `start` and up to `stop`, when it defaults or is lost from sight."""

    start: Vector
    stop: Vector
    event: Mask

    def take(self, rows: Codes | Mask) -> "Spells":
        return Spells(self.start[rows], self.stop[rows], self.event[rows])

    @cached_property
    def times(self) -> Vector:
        """The distinct times of default."""
        return np.unique(self.stop[self.event])

    @cached_property
    def reach(self) -> tuple[Codes, Codes]:
        """Each row is at risk at ``times[first:end]``."""
        return np.searchsorted(self.times, self.start, "right"), np.searchsorted(self.times, self.stop, "right")

    def at_risk(self, times: Vector) -> Codes:
        return np.searchsorted(np.sort(self.start), times) - np.searchsorted(np.sort(self.stop), times)

    def concordance(self, scores: Vector) -> float:
        """The chance that a default scored above a row that was at risk at that time and did not default then.

        lifelines' own takes no account of late entry, or of covariates that change.
        """
        ranks, (first, end) = np.unique(scores, return_inverse=True)[1], self.reach
        when, own = end[self.event] - 1, ranks[self.event]
        below, pairs = _later(end - self.event, ranks, when, own) - _later(first, ranks, when, own)
        return float(below / pairs) if pairs else np.nan


def _later(places: Codes, ranks: Codes, when: Codes, own: Codes) -> Vector:
    """Of the pairs in which a row's place is after a default's: those where the row ranks lower, and all of them.

    Each pair is counted at the highest bit in which the two places differ. A tie in rank is half.
    """
    counts, width = np.zeros(2), len(ranks) + 1
    for bit in range(int(places.max(initial=0)).bit_length()):
        keys, asking = np.sort((places >> bit) * width + ranks), (when >> bit) & 1 == 0
        block = ((when[asking] >> bit) + 1) * width
        start, lower, level, end = (
            np.searchsorted(keys, block + offset).sum() for offset in (0, own[asking], own[asking] + 1, width)
        )
        counts += (lower + level) / 2 - start, end - start
    return counts
