"""Every assumption of a pack, with its default and its meaning, and the file that sets them."""

import datetime
import json
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field, fields
from pathlib import Path
from typing import Any, NamedTuple

from textrisk._credit.provisions.disclosures import ADVERSE_KINDS
from textrisk._errors import InputError
from textrisk._inputs.config_files import ConfigNode, parse_document, read_document
from textrisk._quality.periods import as_period
from textrisk_models.provisions.schedules import REPAYMENTS

BASE = "base"
"""The name of the case without stress, which no scenario may take."""
_MAX_SCENARIOS = 10
_MIN_SHOCK = -1
_MAX_SHOCK = 5
_PAYMENTS_A_YEAR = ("1", "2", "3", "4", "6", "12")
_YAML_HEADER = "# The assumptions of a run. To change one, copy this file, take away its #, and give --assumptions.\n"


class Stress(NamedTuple):
    """A stress scenario. Its shocks are relative, so 0.5 raises a PD of 2% to 3%."""

    pd: tuple[float, ...]
    """The shock to each year's PD."""
    lgd: float
    """The shock to the LGD."""


class Setting(NamedTuple):
    """One assumption, as a pack shows it."""

    assumption: str
    value: str
    """In YAML."""
    is_set: bool
    """Whether the user set it."""
    meaning: str


def _setting(default: Any, read: Callable[[ConfigNode], Any], meaning: str) -> Any:
    """Declare a field of `Assumptions`. `read` checks and converts the user's value, and the pack prints `meaning`."""
    return field(default_factory=lambda: default, metadata={"read": read, "meaning": meaning})


def _number_between(low: float, high: float) -> Callable[[ConfigNode], float]:
    return lambda node: node.number(low, high)


def _one_of(*choices: str) -> Callable[[ConfigNode], str]:
    return lambda node: node.word(choices)


def _optional_text(node: ConfigNode) -> str:
    return node.text() if node.value else ""


def _date(node: ConfigNode) -> datetime.date:
    try:
        return as_period(node.text())
    except InputError:
        node.reject(node.shown, "a date such as 2024-12-31")


def _disclosure_kinds(node: ConfigNode) -> tuple[str, ...]:
    return tuple(item.word(ADVERSE_KINDS) for item in node.items())


def _payments_a_year(node: ConfigNode) -> int:
    return int(node.word(_PAYMENTS_A_YEAR))


def _stress_scenarios(node: ConfigNode) -> dict[str, Stress]:
    if not node.value:
        return {}
    scenarios = {name: scenario.entries(("pd", "lgd")) for name, scenario in node.entries().items()}
    if BASE in scenarios or len(scenarios) > _MAX_SCENARIOS:
        node.reject(", ".join(scenarios), f"up to {_MAX_SCENARIOS} scenarios, none of them named {BASE}")
    return {name: _stress(shocks) for name, shocks in scenarios.items()}


def _stress(shocks: Mapping[str, ConfigNode]) -> Stress:
    read_shock = _number_between(_MIN_SHOCK, _MAX_SHOCK)
    pd_shocks = tuple(map(read_shock, shocks["pd"].items())) if "pd" in shocks else ()
    lgd_shock = read_shock(shocks["lgd"]) if "lgd" in shocks else 0
    return Stress(pd_shocks, lgd_shock)


@dataclass(frozen=True)
class Assumptions:
    """The assumptions of one run, in the order in which the pack prints them."""

    # The run.
    name: str = _setting(
        "", _optional_text, "What the book is called, and so which run was its last. Else its file's name"
    )
    as_of: datetime.date | None = _setting(  # noqa: RUF009
        None, _date, "The reporting date. Else that of the book or its file's name, or today"
    )

    # The values for loans that lack their own.
    lgd: float = _setting(0.45, _number_between(0, 1), "The loss given default, for loans that have none")
    ccf: float = _setting(
        0.4, _number_between(0, 1), "The share of an undrawn amount that is drawn by default, likewise"
    )
    rate: float = _setting(0.05, _number_between(-0.1, 1), "The effective interest rate, likewise")
    term: float = _setting(3.0, _number_between(0.01, 100), "The years to maturity, likewise")
    repayment: str = _setting("bullet", _one_of(*REPAYMENTS), "bullet, linear or annuity, likewise")

    # IFRS 9 stages and the allowance.
    matrix: str = _setting(
        "", _optional_text, "A file with your migration matrix or PD curves. Else a stylised one, AAA to CCC"
    )
    outlooks: str = _setting(
        "", _optional_text, "A file of weighted scenarios for the allowance. Else one, with no shocks"
    )
    staging: str = _setting(
        "lifetime_pd", _one_of("lifetime_pd", "notches"), "Compare with origination by lifetime_pd or notches"
    )
    threshold: float = _setting(
        2.0, _number_between(1, 100), "The multiple of the expected PD, or the notches down, for stage 2"
    )
    least_increase: float = _setting(0.0, _number_between(0, 1), "The rise in lifetime PD that stage 2 needs as well")
    low_risk: str = _setting("", _optional_text, "The worst rating that is exempt from that comparison. Else none is")
    cure_months: float = _setting(
        3.0, _number_between(0, 120), "How long a loan stays in its previous_stage once it is clear"
    )
    disclosures: tuple[str, ...] = _setting(
        ("payment_default", "restructuring", "going_concern", "covenant_breach"),
        _disclosure_kinds,
        "The kinds of credit fact in a filing that mean stage 2",
    )
    periods: int = _setting(1, _payments_a_year, "Payments a year")

    # IRB capital.
    regime: str = _setting("basel3", _one_of("basel3", "basel2"), "basel3 or basel2")
    approach: str = _setting("advanced", _one_of("advanced", "foundation"), "advanced or foundation IRB")
    euro: float = _setting(
        0.9, _number_between(0.01, 100), "Euros to the dollar, to hold a filing's sales against Basel's size limits"
    )

    # Credit value at risk.
    confidence: float = _setting(0.999, _number_between(0.5, 0.999999), "The level of the credit VaR")
    volatility: float = _setting(
        0.5, _number_between(0, 10), "The deviation of a default rate, as a multiple of its PD"
    )
    sectors: str = _setting(
        "one", _one_of("one", "independent"), "one for the VaR, or the book's own as independent ones"
    )

    # Stress.
    scenarios: Mapping[str, Stress] = _setting(
        {"adverse": Stress((0.5, 0.5, 0.25), 0.1), "severe": Stress((1.5, 1.2, 0.6), 0.25)},
        _stress_scenarios,
        "The rise in each year's PD, and in the LGD. The defaults are illustrations",
    )

    set_by_user: frozenset[str] = frozenset()
    """The names of the assumptions that the user set. The others have their defaults."""

    def listed(self) -> Iterator[Setting]:
        """Give each assumption as a pack shows it."""
        for name, declaration in _DECLARATIONS.items():
            value = _yaml_value(getattr(self, name))
            yield Setting(name, value, name in self.set_by_user, declaration["meaning"])

    def as_yaml(self) -> str:
        """Write a file of assumptions that a user can start from. The defaults are commented out."""
        paragraphs = [_YAML_HEADER]
        for setting in self.listed():
            line = f"{setting.assumption}: {setting.value}"
            if not setting.is_set:
                line = f"# {line}"
            paragraphs.append(f"# {setting.meaning}\n{line}\n")
        return "\n".join(paragraphs)


_DECLARATIONS = {setting.name: setting.metadata for setting in fields(Assumptions) if setting.metadata}


def read_assumptions(source: Mapping[str, Any] | Path | None) -> Assumptions:
    """Read a YAML or TOML file, or a mapping. An assumption that it does not name keeps its default."""
    document = read_document(source) if isinstance(source, Path) else _as_document(source or {})
    nodes = document.entries(_DECLARATIONS)
    values = {name: _DECLARATIONS[name]["read"](node) for name, node in nodes.items()}
    return Assumptions(**values, set_by_user=frozenset(values))


def _as_document(assumptions: Mapping[str, Any]) -> ConfigNode:
    """Parse a mapping as if it were a file, so that both get the same checks and messages."""
    values = {name: value for name, value in assumptions.items() if value is not None}
    text = json.dumps(values, indent=1, default=str, ensure_ascii=False)
    return parse_document(text, "assumptions")


def _yaml_value(value: object) -> str:
    if isinstance(value, Stress):
        return _yaml_value({"pd": value.pd, "lgd": value.lgd})
    if isinstance(value, Mapping):
        entries = (f"{name}: {_yaml_value(entry)}" for name, entry in value.items())
        return "{" + ", ".join(entries) + "}"
    if isinstance(value, tuple):
        return "[" + ", ".join(map(_yaml_value, value)) + "]"
    if isinstance(value, str):
        return value if value.isidentifier() else json.dumps(value, ensure_ascii=False)
    if isinstance(value, float):
        return f"{value:.12g}"
    return str(value)
