"""The first model's result, in the same form as the second's."""

import math

from textrisk_models.accounting.scorecards import AccountingModel
from textrisk_models.arrays import logit
from textrisk_models.pd_model import reasons as words
from textrisk_models.pd_model.assessment import Assessment, Reason, largest_first
from textrisk_models.pd_model.borrower import Borrower
from textrisk_models.pd_model.combination import DISCLOSURE_KINDS, Combination, apply_floors
from textrisk_models.pd_model.policy import Policy
from textrisk_models.text.shadow_rating import TextModel


def assess_by_first_model(
    accounting: AccountingModel, text: TextModel, combination: Combination, borrower: Borrower, policy: Policy
) -> Assessment:
    """It knows nothing of debt service, prices, currencies or default, and facts reach it only through its floors."""
    assets = borrower.total_assets
    items = borrower.scored_items(borrower.accounts)
    pd_accounting = float(accounting.pd(items).item())
    wording = text.assess_reading(text.read(borrower.wording), assets)
    kinds = [fact.kind for fact in borrower.facts if fact.kind in DISCLOSURE_KINDS and fact.status != "ended"]
    rules = borrower.capital_rules()
    floors = policy.applied_to({})
    combined = apply_floors(combination.estimate(pd_accounting, wording, assets), kinds, assets, rules, floors)
    without_text = apply_floors(combination.estimate(pd_accounting, None, assets), (), assets, rules, floors)

    baseline, effects = accounting.baseline_and_effects(items)
    reasons: list[Reason] = words.account_reasons(words.scorecard_effects(effects, 1.0))
    if wording:
        shift = combined.text_shift
        if not effects:
            baseline = float(logit(text.scale.pd_at(wording.baseline)))
            shift = float(logit(wording.pd)) - baseline
        reasons.append(words.wording_reason(wording, wording.rating, shift))
    if combined.floor:
        reasons.append(words.floor_reason(combined.floor, float(logit(combined.pd) - logit(combined.estimate))))
    return Assessment(
        pd=combined.pd,
        estimate=combined.estimate,
        pd_accounting=pd_accounting,
        pd_text=wording.pd if wording else math.nan,
        pd_without_text=without_text.pd,
        baseline=baseline,
        all_reasons=largest_first(reasons),
        basis=combined.parts,
        wording=wording,
        facts=(),
        floor=combined.floor,
        in_default=False,
        pd_range=(math.nan, math.nan),
        warnings=(*combined.warnings, *_unused(borrower)),
    )


def _unused(borrower: Borrower) -> list[str]:
    warnings = []
    if not math.isnan(borrower.distance_to_default):
        warnings.append("The first model does not use the distance to default.")
    if borrower.currency not in (None, "USD"):
        warnings.append(f"The accounts are in {borrower.currency}, and the model reads their size as dollars.")
    return warnings
