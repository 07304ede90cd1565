"""The PD model of either generation: the accounting model, the text model, and what joins them."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from textrisk_models.accounting.scorecards import AccountingModel
from textrisk_models.arrays import Vector, logit, probabilities
from textrisk_models.pd_model.additive import AdditiveModel
from textrisk_models.pd_model.assessment import Assessment
from textrisk_models.pd_model.borrower import Borrower
from textrisk_models.pd_model.combination import Combination, Combined
from textrisk_models.pd_model.first import assess_by_first_model
from textrisk_models.pd_model.policy import Floor, Policy
from textrisk_models.pd_model.weights import Weights
from textrisk_models.ratings.scale import MasterScale
from textrisk_models.text.shadow_rating import TextAssessment, TextModel


@dataclass(frozen=True, eq=False)
class DefaultModel:
    version: str
    accounting: AccountingModel
    text: TextModel
    combination: Combination | Weights
    """The first model's rule, or the weights of the additive model."""
    scale: MasterScale
    listed_log_odds: Vector
    """Evenly spaced quantiles of the log-odds that the accounts give among listed firms."""

    def assess(self, borrower: Borrower, policy: Policy | None = None) -> Assessment:
        """One borrower's PD, grade and reasons, from whichever parts it has."""
        policy = policy or Policy()
        if isinstance(self.combination, Combination):
            return assess_by_first_model(self.accounting, self.text, self.combination, borrower, policy)
        return AdditiveModel(self.accounting, self.text, self.combination, self.scale).assess(borrower, policy)

    def floors(self, policy: Policy | None = None) -> dict[str, Floor]:
        """Each policy floor by name, at the level that `assess` would use."""
        levels = {} if isinstance(self.combination, Combination) else self.combination.floors
        return (policy or Policy()).applied_to(levels)

    def combine(
        self,
        pd_accounting: float | None,
        text: TextAssessment | None,
        disclosure_kinds: Iterable[str] = (),
        total_assets: float | None = None,
        rules: Iterable[str] = (),
    ) -> Combined:
        """One firm's PD by the first model's rule. `total_assets` is in dollars.

        `rules` names any other of the `FLOORS` that apply, as from `financial_firm_rules`.
        """
        if not isinstance(self.combination, Combination):
            raise TypeError(f"Model {self.version} needs the accounts themselves; call assess.")
        return self.combination.combine(pd_accounting, text, disclosure_kinds, total_assets, rules)

    def percentile(self, pd: ArrayLike) -> Vector:
        """The share of listed firms with a lower PD, as a fraction of the same shape as `pd`."""
        shares = np.linspace(0, 1, len(self.listed_log_odds))
        return np.asarray(np.interp(logit(probabilities(pd, "pd")), self.listed_log_odds, shares))[()]
