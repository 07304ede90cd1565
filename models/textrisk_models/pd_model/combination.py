"""The first model's rule: the accounts set the level, the text moves it by a bounded amount, and floors follow."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Literal

from textrisk_models.arrays import expit, logit, probabilities, rise
from textrisk_models.pd_model.policy import FLOORS, Floor, binding_floor, floor_warnings, size_rules
from textrisk_models.text.shadow_rating import TextAssessment

Part = Literal["accounts", "text"]

DISCLOSURE_KINDS = (
    "going_concern",
    "covenant_breach",
    "payment_default",
    "restructuring",
    "material_weakness",
    "delisting",
    "restatement",
)

# The rated firms are large, and few have weak accounts. The text's weight fades across each of these ranges.
_SMALL_TO_LARGE_ASSETS = (100e6, 1e9)
_SOUND_TO_WEAK_PD = (0.01, 0.04)
_SHARE_KEPT_FOR_BAD_NEWS = 0.5
_RELEVANCE_OF_UNKNOWN_SIZE = 0.5
_UNFAMILIAR_BELOW = 0.75


@dataclass(frozen=True)
class Combined:
    """One firm's PD, and how its parts led to it."""

    pd: float
    """NaN where there are neither accounts nor text."""
    estimate: float
    """The PD before any floor."""
    text_shift: float
    """What the text added to the log-odds of the accounts. Zero unless both parts are present."""
    text_weight: float
    """The share of the gap in log-odds between the parts that the shift closes, before its bound. 1 for text alone."""
    floor: Floor | None
    """The floor that raised the PD, if one did."""
    parts: tuple[Part, ...]
    warnings: tuple[str, ...]


@dataclass(frozen=True)
class Combination:
    """How far the text may move the PD of the accounts."""

    text_weight: float
    """The weight of a familiar text from a large firm."""
    largest_shift: float
    """The most that the text may add to the log-odds, or take from them."""

    def combine(
        self,
        pd_accounting: float | None,
        text: TextAssessment | None,
        disclosure_kinds: Iterable[str] = (),
        total_assets: float | None = None,
        rules: Iterable[str] = (),
    ) -> Combined:
        """One firm's PD: the `estimate`, raised by `apply_floors`."""
        estimate = self.estimate(pd_accounting, text, total_assets)
        return apply_floors(estimate, disclosure_kinds, total_assets, rules)

    def estimate(
        self, pd_accounting: float | None, text: TextAssessment | None, total_assets: float | None = None
    ) -> Combined:
        """The PD before any floor. `pd_accounting` and `total_assets` (in dollars) are NaN or None where unknown."""
        level = probabilities(math.nan if pd_accounting is None else pd_accounting, "pd_accounting").item()
        assets = _valid_assets(total_assets)
        warnings = tuple(coverage_warnings(level, text, assets))

        if text is None:
            parts: tuple[Part, ...] = () if math.isnan(level) else ("accounts",)
            return Combined(level, level, text_shift=0.0, text_weight=0.0, floor=None, parts=parts, warnings=warnings)
        if math.isnan(level):
            return Combined(
                text.pd, text.pd, text_shift=0.0, text_weight=1.0, floor=None, parts=("text",), warnings=warnings
            )

        # An unfamiliar text already counts for less, so the gap is taken before that text is marked down.
        gap = float(logit(text.resembled_pd) - logit(level))
        weight = self.text_weight * text.familiarity * _relevance(level, assets, is_bad_news=gap > 0)
        shift = min(max(weight * gap, -self.largest_shift), self.largest_shift)
        pd = float(expit(logit(level) + shift))
        return Combined(pd, pd, shift, weight, floor=None, parts=("accounts", "text"), warnings=warnings)


def apply_floors(
    combined: Combined,
    disclosure_kinds: Iterable[str] = (),
    total_assets: float | None = None,
    rules: Iterable[str] = (),
    floors: Mapping[str, Floor] = FLOORS,
) -> Combined:
    """Raise an estimate to the highest policy floor that applies. A floor never lowers a PD.

    `rules` names any of the `FLOORS` that apply besides those on disclosures and size, as from `financial_firm_rules`.
    """
    names = _floor_names(disclosure_kinds, _valid_assets(total_assets), rules)
    floor = binding_floor(floors, names, combined.estimate)
    if floor is None:
        return combined
    warnings = floor_warnings(floor, combined.estimate)
    return replace(combined, pd=floor.pd, floor=floor, warnings=(*combined.warnings, *warnings))


def _valid_assets(total_assets: float | None) -> float:
    if total_assets is not None and 0 <= total_assets < math.inf:
        return total_assets
    return math.nan


def _relevance(pd_accounting: float, assets: float, *, is_bad_news: bool) -> float:
    """How far the rated firms stand for this firm, from 0 to 1. Reassuring prose never helps a small or weak firm."""
    size = _RELEVANCE_OF_UNKNOWN_SIZE if math.isnan(assets) else rise(assets, *_SMALL_TO_LARGE_ASSETS)
    if is_bad_news:
        return max(size, _SHARE_KEPT_FOR_BAD_NEWS)
    soundness = 1 - rise(pd_accounting, *_SOUND_TO_WEAK_PD)
    return size * soundness


def _floor_names(disclosure_kinds: Iterable[str], assets: float, rules: Iterable[str]) -> set[str]:
    kinds = {disclosure_kinds} if isinstance(disclosure_kinds, str) else set(disclosure_kinds)
    if unknown := kinds.difference(DISCLOSURE_KINDS):
        raise ValueError(f"disclosure_kinds holds {unknown.pop()!r}; expected any of {', '.join(DISCLOSURE_KINDS)}")
    return {*kinds, *size_rules(assets), *(FLOORS[rule].kind for rule in rules)}


def coverage_warnings(pd_accounting: float, text: TextAssessment | None, assets: float) -> list[str]:
    """Which parts are missing, or unlike what the model learned from."""
    has_accounts = not math.isnan(pd_accounting)
    if text is None:
        if has_accounts:
            return ["The PD rests on the accounts alone: there is too little MD&A text to assess."]
        return ["There is no PD: too few figures are known, and there is too little MD&A text to assess."]
    warnings = [] if has_accounts else ["The PD rests on the text alone: too few figures are known."]
    consequence = "it counts for less" if has_accounts else "the PD is a rough guide"
    if text.familiarity < _UNFAMILIAR_BELOW:
        warnings.append(
            f"The MD&A is unlike those of the large rated firms that the text model learned from, so {consequence}."
        )
    elif assets < _SMALL_TO_LARGE_ASSETS[1] / 2:
        warnings.append(f"The firm is smaller than the rated firms that the text model learned from, so {consequence}.")
    return warnings
