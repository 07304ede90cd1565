"""The unit of any column, argument or result, by its name. A name has one meaning on every surface."""

from textrisk._columns.loans import LOAN_COLUMNS
from textrisk._columns.scores import SCORE_COLUMNS
from textrisk._columns.units import Unit

# The names that are columns of neither a loan book nor a score.
_OTHER_NAMES: dict[Unit, str] = {
    "fraction": """
        filing_pd model_pd pd_percentile bank_pd
        matrix migration_matrix lifetime_pd expected_pd adjusted_pd lower upper upper_bound adjusted_bound
        weight shocks shock_1 shock_2 shock_3 largest_shock lgd_shock
        risk_weight irb_risk_weight realised_ccf
        pd_sd share confidence probability cumulative w_industry w_consumer yield_5y
        operating_cash_flow_to_debt free_cash_flow_to_debt debt_to_capital ebitda_margin
        pd_1y pd_2y pd_3y pd_4y pd_5y pd_6y pd_7y pd_8y pd_9y pd_10y stronger_than
        size unusualness subset_share table_share
    """,
    "money": """
        ead ecl expected_loss rwa capital var expected_shortfall
        amount net_debt lease_adjusted_debt default_point
        change total stage_1 stage_2 stage_3
    """,
}
_UNITS: dict[str, Unit] = {
    **{name: unit for unit, names in _OTHER_NAMES.items() for name in names.split()},
    **{column.name: column.unit for column in LOAN_COLUMNS},
    **{column.name: column.unit for column in SCORE_COLUMNS},
}


def unit_of(name: str) -> Unit:
    """A pack's figure from its last run, or without the text, has the unit of the figure itself.

    >>> unit_of("lgd"), unit_of("last_ecl"), unit_of("pd_without_text"), unit_of("stage")
    ('fraction', 'money', 'fraction', '')
    """
    return _UNITS.get(name.removeprefix("last_").removesuffix("_without_text"), "")
