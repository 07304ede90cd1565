"""The lowest PDs that are set by rule and not estimated. A lender may set each of them."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from numbers import Real


@dataclass(frozen=True)
class Floor:
    """A lowest PD set by policy. It is not an estimate."""

    kind: str
    """A kind of disclosure, or the name of a rule on size or on a financial firm's capital."""
    pd: float
    reason: str


FLOORS = {
    floor.kind: floor
    for floor in (
        Floor("payment_default", 0.30, "the filing reports a missed payment or a forbearance"),
        Floor("restructuring", 0.30, "the filing reports a debt restructuring or Chapter 11"),
        Floor("going_concern", 0.15, "the filing states doubt about continuing as a going concern"),
        Floor("covenant_breach", 0.02, "the filing reports a covenant breach or waiver"),
        Floor("bank_without_capital", 0.30, "the bank's equity is under 2% of its assets"),
        Floor("bank_short_of_capital", 0.05, "the bank's equity is under 4% of its assets"),
        Floor("capital_eroded", 0.05, "this financial firm's loss for the year exceeds a fifth of its equity"),
        Floor("small_firm", 0.004, "total assets are under $100 million, too small for investment grade"),
        Floor("very_small_firm", 0.02, "total assets are under $10 million, and such firms often fail out of court"),
    )
}
"""Every floor, at its level in the first model. A later model's file gives its own levels."""

_ASSETS_BELOW = {"small_firm": 100e6, "very_small_firm": 10e6}
_SURPRISING_FLOOR = 30  # Times the estimate.
_FLOORS_ON_FACTS = ("payment_default", "restructuring", "going_concern", "covenant_breach")


@dataclass(frozen=True)
class Policy:
    """A lender's own levels for some of the `FLOORS`, by name. Zero turns a floor off.

    >>> Policy({"going_concern": 0.25, "small_firm": 0}).applied_to({"going_concern": 0.05})["going_concern"].pd
    0.25
    """

    floors: Mapping[str, float] = field(default_factory=dict)

    def __post_init__(self) -> None:
        for name, level in self.floors.items():
            if name not in FLOORS:
                raise ValueError(f"There is no floor {name!r}; expected any of {', '.join(FLOORS)}.")
            if isinstance(level, bool) or not isinstance(level, Real) or not 0 <= level < 1:
                raise ValueError(f"The floor {name} is {level!r}; expected a fraction under 1, such as 0.02 for 2%.")

    def applied_to(self, levels: Mapping[str, float]) -> dict[str, Floor]:
        """Every floor, at this policy's level or else at the model's."""
        chosen = {**levels, **self.floors}
        return {name: replace(floor, pd=float(chosen.get(name, floor.pd))) for name, floor in FLOORS.items()}


def size_rules(total_assets: float) -> list[str]:
    """The names of the floors that a firm's assets, in dollars, set off."""
    return [name for name, limit in _ASSETS_BELOW.items() if total_assets < limit]


def binding_floor(floors: Mapping[str, Floor], names: Iterable[str], estimate: float) -> Floor | None:
    """The highest of the named floors, if it is above the estimate."""
    named = set(names)
    higher = [floor for name, floor in floors.items() if name in named and floor.pd > estimate]
    return max(higher, key=lambda floor: floor.pd, default=None)


def floor_warnings(floor: Floor | None, estimate: float) -> list[str]:
    if floor is None or math.isnan(estimate):
        return []
    warnings = [f"The PD is a policy floor of {100 * floor.pd:g}%, not an estimate: {floor.reason}."]
    if floor.kind in _FLOORS_ON_FACTS and floor.pd > _SURPRISING_FLOOR * estimate:
        warnings.append("The rest of the filing looks far sounder than that, so check the quoted disclosure.")
    return warnings
