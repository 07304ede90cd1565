"""The additive model's weights as they stand in a file of format 2."""

from dataclasses import asdict
from typing import Any

import numpy as np

from textrisk_models.accounting.long_run import LONG_RUN_INPUTS, Curve, LongRunModel
from textrisk_models.pd_model.policy import FLOORS, Policy
from textrisk_models.pd_model.saved_values import numbers, require
from textrisk_models.pd_model.weights import Ceiling, MarketWeights, Weights, WordingWeights
from textrisk_models.text.facts import FactModel, FactWeight, Sizing


def saved_weights(weights: Weights) -> dict[str, Any]:
    long_run = weights.long_run
    return {
        "bankruptcy": asdict(long_run.bankruptcy),
        "long_run": [
            {"name": name, "typical": long_run.typical[name], **asdict(curve)}
            for name, curve in long_run.curves.items()
        ],
        "calibration": asdict(long_run.calibration),
        "market": asdict(weights.market),
        "wording": asdict(weights.wording),
        "facts": [_saved_fact(kind, weight) for kind, weight in weights.facts.weights.items()],
        "ceiling": asdict(weights.ceiling),
        "missing_accounts": weights.missing_accounts,
        "floors": dict(weights.floors),
        "errors": dict(weights.errors),
    }


def _saved_fact(kind: str, weight: FactWeight) -> dict[str, Any]:
    return {"kind": kind, **asdict(weight), "sizing": weight.sizing._asdict() if weight.sizing else None}


def weights_from(saved: dict[str, Any]) -> Weights:
    """Refuses what would load and then give no PD, or a wrong one."""
    require(saved["floors"].keys() == FLOORS.keys(), "a floor is missing or unknown")
    require(numbers([saved["missing_accounts"]], "missing_accounts")[0] >= 0, "missing_accounts is negative")
    return Weights(
        long_run=_long_run(saved),
        market=_market(saved["market"]),
        wording=_wording(saved["wording"]),
        facts=FactModel({fact["kind"]: _fact_weight(fact) for fact in saved["facts"]}),
        ceiling=_ceiling(saved["ceiling"]),
        missing_accounts=saved["missing_accounts"],
        floors=Policy(saved["floors"]).floors,
        errors={parts: _deciles(saved["errors"][parts]) for parts in ("both", "accounts", "text")},
    )


def _curve(saved: dict[str, Any], name: str, *, must_rise: bool = False) -> Curve:
    knots = numbers(saved["knots"], name)
    heights = numbers(saved["heights"], name)
    require(len(knots) == len(heights) > 1 and (np.diff(knots) > 0).all(), f"the knots of {name} are not in order")
    require(not must_rise or (np.diff(heights) > 0).all(), f"{name} does not rise")
    return Curve(saved["knots"], saved["heights"])


def _long_run(saved: dict[str, Any]) -> LongRunModel:
    inputs = saved["long_run"]
    require(sorted(row["name"] for row in inputs) == sorted(LONG_RUN_INPUTS), "a long-run input is missing or unknown")
    typical = {row["name"]: row["typical"] for row in inputs}
    numbers(typical.values(), "a typical value")
    require(typical["ebitda_to_debt"] > 0, "the typical EBITDA to debt is not positive")
    return LongRunModel(
        bankruptcy=_curve(saved["bankruptcy"], "bankruptcy", must_rise=True),
        curves={row["name"]: _curve(row, row["name"]) for row in inputs},
        typical=typical,
        calibration=_curve(saved["calibration"], "calibration", must_rise=True),
    )


def _market(saved: dict[str, Any]) -> MarketWeights:
    values = [saved["weight"], saved["most_relief"], saved["usual_value_effect"]]
    weight, most_relief, _ = numbers(values, "market")
    require(0 <= weight <= 1 and most_relief >= 0, "a weight of the market is out of range")
    return MarketWeights(_curve(saved["curve"], "market"), *values)


def _wording(saved: dict[str, Any]) -> WordingWeights:
    numbers(saved.values(), "wording")
    wording = WordingWeights(**saved)
    require(min(wording.weight, wording.most_relief, wording.most_harm) >= 0, "a weight of the wording is negative")
    require(wording.missing >= wording.most_harm, "a missing MD&A would be a gain")
    return wording


def _fact_weight(saved: dict[str, Any]) -> FactWeight:
    kind = saved["kind"]
    require(all(isinstance(saved[name], str) for name in ("kind", "label", "trouble")), "a fact's name is not text")
    _, half_life = numbers([saved["log_odds"], saved["half_life"]], kind)
    require(half_life > 0 and isinstance(saved["is_state"], bool), f"{kind} has no way to age")
    sizing = None if saved["sizing"] is None else Sizing(**saved["sizing"])
    if sizing:
        slight, material, *shares = numbers(sizing[1:], kind)
        is_sound = sizing.measure in ("assets", "revenue") and 0 < slight < material and min(shares) >= 0
        require(is_sound, f"the sizing of {kind} is malformed")
    return FactWeight(
        saved["label"], saved["trouble"], saved["log_odds"], saved["half_life"], saved["is_state"], sizing
    )


def _ceiling(saved: dict[str, Any]) -> Ceiling:
    numbers(saved.values(), "ceiling")
    ceiling = Ceiling(**saved)
    require(0 < ceiling.starts_at < ceiling.highest_pd < 1, "the ceiling is out of range")
    return ceiling


def _deciles(saved: list[float]) -> tuple[float, float]:
    low, high = numbers(saved, "errors").tolist()
    require(low <= high, "the errors are not in order")
    return low, high
