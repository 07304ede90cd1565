"""Put each effect on the PD into an analyst's words."""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping
from typing import NamedTuple

from textrisk_models.accounting.long_run import LongRunModel, Standing
from textrisk_models.accounting.predictors import format_value
from textrisk_models.accounting.scorecards import Effect
from textrisk_models.pd_model.assessment import Reason
from textrisk_models.pd_model.policy import Floor
from textrisk_models.text.facts import FactEffect
from textrisk_models.text.shadow_rating import TextAssessment

_THEMES = {
    "Leverage": ("liabilities_to_assets", "long_term_debt_to_assets"),
    "Market value": ("market_value_to_liabilities", "market_value_to_assets", "market_value"),
    "Size": ("total_assets", "log_assets"),
    "Profitability": ("return_on_assets", "net_income", "operating_margin", "ebit_to_liabilities"),
    "Retained earnings": ("retained_earnings_to_assets",),
    "Liquidity": ("current_ratio", "quick_ratio", "liquid_assets_to_assets", "inventory_to_assets"),
    "Regulated utility": ("utility",),
}
_THEME_OF_INPUT = {name: theme for theme, names in _THEMES.items() for name in names}
_CUES_NAMED = 3
_WORTH_SAYING_BELOW = 0.6  # A fact's share of its kind's weight.


class AccountEffect(NamedTuple):
    """What one input adds to the log-odds, and the sentence that says why."""

    name: str
    log_odds: float
    text: str


def scorecard_effects(effects: Iterable[Effect], slope: float) -> list[AccountEffect]:
    return [AccountEffect(effect.name, slope * effect.log_odds, effect.reason) for effect in effects]


def standing_effects(model: LongRunModel, standing: Standing, points: Mapping[str, float]) -> list[AccountEffect]:
    """The effects of size, reserves and industry. `points` are in log-odds."""
    inputs = standing.inputs()
    assets = standing.total_assets.item()
    reserves = inputs["retained_earnings_to_assets"].item()
    effects = [AccountEffect("utility", points["utility"], "Regulated revenues let a utility carry more debt.")]
    if points["log_assets"]:
        verdict = "smaller" if points["log_assets"] > 0 else "larger"
        typical = format_value(10 ** model.typical["log_assets"], "dollars")
        text = f"The firm is {verdict} than most: total assets of {format_value(assets, 'dollars')}, against {typical}"
        effects.append(AccountEffect("log_assets", points["log_assets"], f"{text} for a typical listed firm."))
    if effect := points["retained_earnings_to_assets"]:
        verdict = "Past losses or payouts have left no reserves" if effect > 0 else "Past profits have built reserves"
        text = f"{verdict}: retained earnings are {format_value(reserves, 'percent')} of assets."
        effects.append(AccountEffect("retained_earnings_to_assets", effect, text))
    return effects


def account_reasons(effects: Iterable[AccountEffect]) -> list[Reason]:
    """One reason for each theme, in the words of the input that does most to move it that way."""
    by_theme = defaultdict(list)
    for effect in effects:
        by_theme[_THEME_OF_INPUT[effect.name]].append(effect)
    reasons = []
    for theme, members in by_theme.items():
        total = math.fsum(effect.log_odds for effect in members)
        leader = max(members, key=lambda effect: effect.log_odds * total)
        reasons.append(Reason("market" if theme == "Market value" else "accounts", theme, total, leader.text))
    return reasons


def debt_service_reason(model: LongRunModel, standing: Standing, log_odds: float) -> Reason:
    service = standing.debt_service
    stated = {name: ratio.item() for name, ratio in service.ratios.items() if not service.is_estimated[name].item()}
    verdict = "Debt service is heavier" if log_odds > 0 else "Debt service is lighter"
    usual_leverage = 1 / model.typical["ebitda_to_debt"]
    usual_cover = model.typical["interest_cover"]
    text = f"{verdict} than at a typical rated firm ({usual_leverage:.1f}x EBITDA, covered {usual_cover:.0f} times)"
    if figures := _debt_service_figures(stated):
        text += f": {', '.join(figures)}"
    if len(stated) < len(service.ratios):
        text += ". Some of its figures are missing, and cautious estimates stand in"
    return Reason("debt_service", "Debt service", log_odds, f"{text}.")


def _debt_service_figures(ratios: Mapping[str, float]) -> list[str]:
    earnings = ratios.get("ebitda_to_debt", math.nan)
    cover = ratios.get("interest_cover", math.nan)
    cash_flow = ratios.get("operating_cash_flow_to_debt", math.nan)
    if abs(earnings) > 20:
        return ["there is next to no debt"]
    figures = []
    if earnings > 0:
        figures.append(f"debt is {_times(1 / earnings)} EBITDA")
    if earnings <= 0 or cover <= 0:
        figures.append("EBITDA is not positive")
    if cover > 0:
        figures.append(f"EBITDA is {_times(cover)} interest")
    if cash_flow > 0:
        figures.append(f"operating cash flow is {format_value(cash_flow, 'percent')} of debt")
    if cash_flow <= 0:
        figures.append("operations bring in no cash")
    return figures


def _times(multiple: float) -> str:
    return "over 100x" if multiple > 100 else f"{multiple:.1f}x"


def market_value_reason(market_value: float, liabilities: float, log_odds: float) -> Reason:
    verdict = "a thinner cushion" if log_odds > 0 else "a deeper cushion"
    text = f"The market value of the equity gives creditors {verdict} than is usual beside such accounts"
    if liabilities > 0:
        text += f": it is {format_value(market_value / liabilities, 'multiple')} the liabilities"
    return Reason("market", "Market value", log_odds, f"{text}.")


def market_reason(distance: float, market_rating: str | None, log_odds: float) -> Reason:
    verdict = "more" if log_odds > 0 else "less"
    text = (
        f"The share price implies {verdict} risk than the report does: the distance to default is {distance:.1f} "
        f"standard deviations, which is usual for a {market_rating} firm."
    )
    return Reason("market", "Distance to default", log_odds, text)


def wording_reason(wording: TextAssessment, rating: str | None, log_odds: float) -> Reason:
    """Names the strongest cues that point the same way as the effect."""
    verdict = "weaker" if log_odds > 0 else "stronger"
    text = f"The MD&A reads like that of a firm rated {rating}, which makes the case {verdict}."
    labels = [cue.label[0].lower() + cue.label[1:] for cue in wording.cues if cue.grades * log_odds > 0]
    if labels:
        text += f" Its main signals: {'; '.join(labels[:_CUES_NAMED])}."
    return Reason("wording", "Wording", log_odds, text)


def missing_wording_reason(wording: TextAssessment | None, log_odds: float) -> Reason:
    if wording is None:
        text = "There is too little MD&A to read. The grade is marked down, so that silence gains nothing."
        return Reason("missing", "No MD&A", log_odds, text)
    text = "The MD&A is short, or says little in figures, so the grade is marked down in part."
    return Reason("missing", "Thin MD&A", log_odds, text)


def missing_accounts_reason(log_odds: float) -> Reason:
    return Reason("missing", "No accounts", log_odds, "Too few figures are known, so the grade is marked down.")


def fact_reason(effect: FactEffect) -> Reason:
    text = f"{effect.label}."
    if effect.fact.status == "expected":
        text = f"{effect.label}, which the company expects."
    if effect.share < _WORTH_SAYING_BELOW:
        text += " It counts in part, for its age, its size or its overlap with another fact."
    return Reason("facts", effect.label, effect.log_odds, text, effect.fact.sentence)


def overlap_reason(log_odds: float) -> Reason:
    text = "At this level of risk the other reasons tell of the same trouble, so they do not add up in full."
    return Reason("overlap", "Overlap", log_odds, text)


def floor_reason(floor: Floor, log_odds: float) -> Reason:
    return Reason("policy", "Policy floor", log_odds, f"Policy sets a floor of {100 * floor.pd:g}%: {floor.reason}.")
