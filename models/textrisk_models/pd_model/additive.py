"""The second model: one sum in log-odds of the accounts, the market, the wording and the facts."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from textrisk_models.accounting.currency import conversion_of
from textrisk_models.accounting.debt_service import DebtService, debt_service
from textrisk_models.accounting.items import Accounts, as_arrays
from textrisk_models.accounting.long_run import Standing
from textrisk_models.accounting.scorecards import AccountingModel, Effect
from textrisk_models.arrays import Vector, expit, logit
from textrisk_models.pd_model import reasons as words
from textrisk_models.pd_model.assessment import Assessment, Reason, largest_first
from textrisk_models.pd_model.borrower import Borrower
from textrisk_models.pd_model.cautions import ratio_warnings
from textrisk_models.pd_model.combination import coverage_warnings
from textrisk_models.pd_model.policy import Floor, Policy, binding_floor, floor_warnings, size_rules
from textrisk_models.pd_model.weights import Weights
from textrisk_models.ratings.scale import RATINGS, MasterScale
from textrisk_models.text.facts import FactEffect
from textrisk_models.text.shadow_rating import TextAssessment, TextModel

# A fact sets off its floor only while it keeps this share of its weight: one small or old overdue note does not.
_MATERIAL_SHARE = 0.5
_SOUND_PD = 0.02
_RANKS = np.linspace(0, len(RATINGS) - 1, 61)


class _Scorecard(NamedTuple):
    baseline: float
    effects: list[Effect]

    @property
    def log_odds(self) -> float:
        return self.baseline + math.fsum(effect.log_odds for effect in self.effects)


class _Start(NamedTuple):
    """Where the sum starts: the accounts, or failing those the wording."""

    baseline: float
    reasons: list[Reason]
    pd_accounting: float = math.nan
    debt_service: DebtService | None = None
    market_reasons: tuple[Reason, ...] = ()
    """What the market value adds. It is not in `log_odds`."""

    @property
    def log_odds(self) -> float:
        return self.baseline + _total(self.reasons)


def standing_of(accounts: Accounts, pd_accounting: Vector, is_utility: Vector) -> Standing:
    """What the long-run model reads of accounts in dollars."""
    items = as_arrays(accounts, ("total_assets", "retained_earnings"))
    assets = np.where(items["total_assets"] > 0, items["total_assets"], np.nan)
    return Standing(logit(pd_accounting), assets, items["retained_earnings"], debt_service(accounts), is_utility)


@dataclass(frozen=True)
class AdditiveModel:
    accounting: AccountingModel
    text: TextModel
    weights: Weights
    scale: MasterScale

    def assess(self, borrower: Borrower, policy: Policy) -> Assessment:
        conversion = conversion_of(borrower.currency, borrower.total_assets)
        assets = borrower.total_assets / conversion.units_per_dollar
        wording = self._wording(borrower, assets, is_in_dollars=conversion.warning is None)
        facts = self.weights.facts.effects(borrower.facts, borrower.total_assets)
        fact_reasons = [words.fact_reason(effect) for effect in facts]

        start = self._accounts(borrower, conversion.in_dollars(borrower.accounts))
        has_accounts = not math.isnan(start.pd_accounting)
        if has_accounts:
            wording_reasons = self._wording_reasons(wording, start, assets)
        else:
            start = self._wording_alone(wording)
            wording_reasons = []
        distance_reasons = self._distance_reasons(borrower, start)
        market_reasons = [*start.market_reasons, *distance_reasons]
        reasons = [*start.reasons, *market_reasons, *wording_reasons, *fact_reasons]
        total = start.baseline + _total(reasons)
        log_odds = float(self.weights.ceiling.applied_to(total))
        estimate = float(expit(log_odds))
        reasons.append(words.overlap_reason(log_odds - total))

        floors = policy.applied_to(self.weights.floors)
        account_rules = [*size_rules(assets), *borrower.capital_rules()]
        in_default = borrower.insolvency is not None
        floor = None if in_default else binding_floor(floors, [*account_rules, *_fact_rules(facts)], estimate)
        pd = 1.0 if in_default else estimate
        if floor:
            pd = floor.pd
            reasons.append(words.floor_reason(floor, float(logit(pd)) - log_odds))

        without_text = self._pd(start.log_odds + _total(market_reasons)) if has_accounts else math.nan
        floor_without_text = binding_floor(floors, account_rules, without_text)
        warnings = [
            *_default_warnings(borrower, without_text),
            *floor_warnings(floor, estimate),
            *coverage_warnings(start.pd_accounting, wording, assets),
            *self._ratio_warnings(borrower, start, pd, facts, floor),
            *_market_warnings(borrower),
            *filter(None, [conversion.warning]),
        ]
        present = {"accounts": has_accounts, "market": bool(distance_reasons), "text": bool(wording or facts)}
        has_estimate = not math.isnan(estimate)
        return Assessment(
            pd=pd,
            estimate=estimate,
            pd_accounting=start.pd_accounting,
            pd_text=self._pd(float(logit(wording.pd)) + _total(fact_reasons)) if wording else math.nan,
            pd_without_text=floor_without_text.pd if floor_without_text else without_text,
            baseline=start.baseline,
            all_reasons=largest_first(reasons) if has_estimate else (),
            basis=tuple(part for part, is_present in present.items() if is_present and has_estimate),
            wording=wording,
            facts=tuple(facts),
            floor=floor,
            in_default=in_default,
            pd_range=self._range(pd, floor, has_accounts=has_accounts, has_wording=wording is not None),
            warnings=tuple(warnings),
        )

    def _pd(self, total: float) -> float:
        return float(expit(self.weights.ceiling.applied_to(total)))

    def _wording(self, borrower: Borrower, assets: float, *, is_in_dollars: bool) -> TextAssessment | None:
        reading = self.text.read(borrower.wording)
        if not is_in_dollars:
            reading = reading._replace(large_amount=math.nan)  # Many currencies are written with a dollar sign.
        return self.text.assess_reading(reading, assets)

    def _accounts(self, borrower: Borrower, accounts: Mapping[str, float]) -> _Start:
        items = borrower.scored_items(accounts)
        if borrower.is_financial:
            # Debt is a financial firm's raw material, and next to none was among the rated firms.
            card = self._scorecard(items)
            reasons = words.account_reasons(words.scorecard_effects(card.effects, 1.0))
            return _Start(card.baseline, reasons, float(expit(card.log_odds)))

        books = self._scorecard({name: amount for name, amount in items.items() if name != "market_value"})
        if not 0 < items.get("market_value", math.nan) < math.inf:
            return self._long_run(borrower, accounts, books)
        if not books.effects:
            return self._long_run(borrower, accounts, self._scorecard(items))
        start = self._long_run(borrower, accounts, books)
        pd_accounting = float(self.accounting.pd(items).item())
        effect = float(self.weights.market.value_effect(logit(pd_accounting), books.log_odds))
        reason = words.market_value_reason(items["market_value"], items.get("total_liabilities", math.nan), effect)
        return start._replace(pd_accounting=pd_accounting, market_reasons=(reason,))

    def _scorecard(self, items: Mapping[str, float]) -> _Scorecard:
        return _Scorecard(*self.accounting.baseline_and_effects(items))

    def _long_run(self, borrower: Borrower, accounts: Mapping[str, float], card: _Scorecard) -> _Start:
        if not card.effects:
            return _Start(math.nan, [])
        model = self.weights.long_run
        pd_accounting = expit([card.log_odds])
        standing = standing_of(accounts, pd_accounting, np.array([1.0 if borrower.industry == "utility" else 0.0]))
        points = {name: values.item() for name, values in model.points(standing).items()}
        typical_score = float(model.bankruptcy.at(card.baseline))
        score = float(model.bankruptcy.at(card.log_odds)) + math.fsum(points.values())
        # Each curve's rise from the typical firm to this one is shared among the inputs, in proportion.
        stretch = model.calibration.slope(typical_score, score)
        damping = model.bankruptcy.slope(card.baseline, card.log_odds)
        log_odds = {name: stretch * value for name, value in points.items()}
        account_effects = [
            *words.scorecard_effects(card.effects, stretch * damping),
            *words.standing_effects(model, standing, log_odds),
        ]
        service = math.fsum(log_odds[name] for name in standing.debt_service.ratios)
        reasons = [*words.account_reasons(account_effects), words.debt_service_reason(model, standing, service)]
        return _Start(float(model.calibration.at(typical_score)), reasons, pd_accounting.item(), standing.debt_service)

    def _wording_alone(self, wording: TextAssessment | None) -> _Start:
        if wording is None:
            return _Start(math.nan, [])
        baseline = float(logit(self.scale.pd_at(wording.baseline)))
        reasons = [
            words.wording_reason(wording, wording.rating, float(logit(wording.pd)) - baseline),
            words.missing_accounts_reason(self.weights.missing_accounts),
        ]
        return _Start(baseline, reasons)

    def _wording_reasons(self, wording: TextAssessment | None, start: _Start, assets: float) -> list[Reason]:
        """As far as a text is unfamiliar it counts as the worst would, and a missing one costs more still."""
        weights = self.weights.wording
        if wording is None:
            return [words.missing_wording_reason(wording, weights.missing)]
        # The wording's fitted rank is as narrow as the accounts' score, and is stretched by the same curve.
        reading = self.weights.long_run.calibration.at(logit(wording.resembled_pd))
        effect = weights.effect(reading, start.log_odds, logit(start.pd_accounting), assets)
        rating = self.scale.rating(float(expit(reading)))
        return [
            words.wording_reason(wording, rating, wording.familiarity * float(effect)),
            words.missing_wording_reason(wording, (1 - wording.familiarity) * weights.most_harm),
        ]

    def _distance_reasons(self, borrower: Borrower, start: _Start) -> list[Reason]:
        distance = borrower.distance_to_default
        if math.isnan(distance) or borrower.is_financial:
            return []
        market = self.weights.market
        rating = self.scale.rating(float(expit(market.curve.at(distance))))
        effect = market.effect(distance, start.log_odds + _total(start.market_reasons))
        return [words.market_reason(distance, rating, float(effect))]

    def _ratio_warnings(
        self, borrower: Borrower, start: _Start, pd: float, facts: list[FactEffect], floor: Floor | None
    ) -> Iterable[str]:
        if start.debt_service is None or pd == 1:
            return []
        has_bad_news = floor is not None or any(effect.log_odds > 1 for effect in facts)
        is_utility = borrower.industry == "utility"
        rating = self.scale.rating(pd)
        return ratio_warnings(start.debt_service, rating, is_utility=is_utility, has_bad_news=has_bad_news)

    def _range(self, pd: float, floor: Floor | None, *, has_accounts: bool, has_wording: bool) -> tuple[float, float]:
        """The range always holds the PD, and does not go under a floor that set it."""
        if math.isnan(pd) or pd == 1:
            return pd, pd
        parts = "accounts" if has_accounts else "text"
        errors = self.weights.errors["both" if has_accounts and has_wording else parts]
        rank = np.interp(logit(pd), logit(self.scale.pd_at(_RANKS)), _RANKS)
        best, worst = self.scale.pd_at(rank + np.array(errors)).tolist()
        return pd if floor else min(best, pd), max(worst, pd)


def _total(reasons: Iterable[Reason]) -> float:
    return math.fsum(reason.log_odds for reason in reasons)


def _fact_rules(facts: Iterable[FactEffect]) -> list[str]:
    return [effect.fact.kind for effect in facts if effect.own_share >= _MATERIAL_SHARE]


def _default_warnings(borrower: Borrower, pd_without_text: float) -> list[str]:
    if borrower.insolvency is None:
        return []
    warning = "The company is in default: it says that it is in bankruptcy or receivership."
    if borrower.insolvency:
        warning += f' "{borrower.insolvency}"'
    if pd_without_text < _SOUND_PD:
        return [warning, "The accounts look far sounder than that, so check that the sentence is about the company."]
    return [warning]


def _market_warnings(borrower: Borrower) -> list[str]:
    if borrower.is_financial and not math.isnan(borrower.distance_to_default):
        return ["The distance to default is not used: its default point does not suit a financial firm."]
    return []
