"""What each kind of credit fact is taken to add to the log-odds of default, before any data is seen.

These are judgement, in four bands of gravity: about 2.5 where default is at hand, 1 to 2 for the grave kinds, 0.4 to 1
for clear signs of strain, and less for what sound firms also report. Good news counts for little, because companies
choose to tell it.
"""

from textrisk_models.text.facts import FactModel, FactWeight, Sizing

_OVERDUE = Sizing("assets", slight=0.001, material=0.05, least=0.15, unknown=1.0)
_MATURING = Sizing("assets", slight=0.01, material=0.15, least=0.05, unknown=0.3)
_EXCHANGED = Sizing("assets", slight=0.005, material=0.1, least=0.1, unknown=0.6)
_WRITTEN_OFF = Sizing("assets", slight=0.01, material=0.2, least=0.0, unknown=0.15)
_LOST_REVENUE = Sizing("revenue", slight=0.03, material=0.3, least=0.1, unknown=0.5)

# A state stands for as long as the report does. An event fades from its own date, with a half-life in years.


def _state(label: str, trouble: str, log_odds: float, sizing: Sizing | None = None) -> FactWeight:
    return FactWeight(label, trouble, log_odds, half_life=2.0, is_state=True, sizing=sizing)


def _event(label: str, trouble: str, log_odds: float, half_life: float, sizing: Sizing | None = None) -> FactWeight:
    return FactWeight(label, trouble, log_odds, half_life, sizing=sizing)


PRIOR_FACTS = FactModel(
    {
        "restructuring": _state("A debt restructuring or an insolvency, begun or planned", "creditors", 2.8),
        "payment_default": _event("A missed payment, a forbearance or an acceleration", "creditors", 2.5, 2, _OVERDUE),
        "advisers_hired": _event("A review of its debt or liquidity, or advisers hired for one", "creditors", 1.7, 2),
        "distressed_exchange": _event(
            "Debt retired at a discount, or interest paid in kind", "creditors", 0.8, 1.5, _EXCHANGED
        ),
        "going_concern": _state("Doubt about continuing as a going concern", "liquidity", 2.0),
        "liquidity_shortfall": _state("Too little cash to go on without new money", "liquidity", 1.4),
        "supplier_pressure": _event("Pressure from suppliers, or late payments to them", "liquidity", 0.9, 1.5),
        "refinancing_need": _state("Debt that falls due soon and is not yet refinanced", "liquidity", 0.8, _MATURING),
        "cash_burn": _state("Recurring losses or a cash outflow from operations", "liquidity", 0.15),
        "covenant_breach": _event("A covenant breach or waiver", "lenders", 1.2, 1.5),
        "covenant_risk": _state("A covenant that is likely to be breached, or was loosened", "lenders", 1.1),
        "credit_cut": _event("A credit line that was cut, or is nearly used up", "lenders", 0.7, 1.5),
        "customer_loss": _event("The loss of a major customer or contract", "business", 0.9, 1.5, _LOST_REVENUE),
        "impairment": _event("An impairment", "business", 0.4, 1, _WRITTEN_OFF),
        "retrenchment": _event("Closures, job cuts or asset sales", "business", 0.04, 1),
        "delisting": _event("A delisting, or a notice of one", "standing", 0.8, 1.5),
        "rating_downgrade": _event("A lower rating or outlook from an agency", "standing", 0.5, 1),
        "dividend_cut": _event("A cut or suspended dividend", "standing", 0.6, 1.5),
        "auditor_resigned": _event("An auditor who resigned or disagreed", "reporting", 0.7, 1.5),
        "late_filing": _event("A report filed late", "reporting", 0.6, 1),
        "material_weakness": _state("A material weakness in internal control", "reporting", 0.4),
        "restatement": _event("A restatement", "reporting", 0.3, 1),
        "investigation": _event("A government investigation or charge", "reporting", 0.2, 1.5),
        "rating_upgrade": _event("A higher rating or outlook from an agency", "good_news", -0.1, 1),
        "refinanced": _event("Debt extended or repaid early", "good_news", -0.03, 1),
        "covenant_compliance": _state("Compliance with its covenants", "good_news", -0.02),
    }
)
