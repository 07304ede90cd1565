"""The columns of a loan book.

The loan calculations, the built-in data-quality controls, the pack, the workbooks' number formats and the manual's
table are all made from this list.
"""

from dataclasses import dataclass
from typing import Literal

from textrisk._columns.units import Unit

Reader = Literal["calculations", "controls", "pack"]
"""Who looks for a column.

- ``calculations``: the functions that take `loans`, such as `assess_loans`.
- ``controls``: the built-in controls of a loan book, which check that each value is of the column's kind.
- ``pack``: a pack, which checks the same. It passes the columns that it does not look for on to the calculations.
"""

_EVERY_READER: tuple[Reader, ...] = ("calculations", "controls", "pack")
_CALCULATIONS: tuple[Reader, ...] = ("calculations",)
_CALCULATIONS_AND_PACK: tuple[Reader, ...] = ("calculations", "pack")
_CONTROLS_AND_PACK: tuple[Reader, ...] = ("controls", "pack")
_PACK: tuple[Reader, ...] = ("pack",)


@dataclass(frozen=True)
class LoanColumn:
    name: str
    kind: Literal["text", "number", "integer", "date", "flag"]
    help: str
    aliases: tuple[str, ...] = ()
    """Other headings for the column, in order of preference. Every reader accepts all of them."""
    unit: Unit = ""
    readers: tuple[Reader, ...] = _EVERY_READER


LOAN_COLUMNS = (
    LoanColumn(
        "loan",
        "text",
        "The loan's identifier. It names the loan in messages, and follows it from run to run.",
        aliases=("loan_id", "facility", "facility_id", "id"),
    ),
    LoanColumn(
        "borrower",
        "text",
        "The borrower's name or identifier, which joins the borrower's loans.",
        aliases=("borrower_id", "obligor", "obligor_id", "customer", "customer_id", "cik"),
    ),
    LoanColumn(
        "reporting_date",
        "date",
        "The date at which the row's figures stand.",
        aliases=("as_of", "as_of_date", "report_date"),
        readers=_CONTROLS_AND_PACK,
    ),
    LoanColumn(
        "origination_date",
        "date",
        "When the loan was made. With the reporting date, it stands in for `age`.",
        aliases=("start_date", "approval_date"),
    ),
    LoanColumn(
        "maturity_date",
        "date",
        "When the loan ends. With the reporting date, it stands in for `term`.",
        aliases=("end_date",),
    ),
    LoanColumn("drawn", "number", "The amount owed.", aliases=("balance", "outstanding", "exposure"), unit="money"),
    LoanColumn(
        "undrawn",
        "number",
        "The amount committed and not yet drawn.",
        aliases=("undrawn_amount", "undrawn_commitment"),
        unit="money",
    ),
    LoanColumn(
        "limit",
        "number",
        "The credit limit, which `drawn` must not exceed.",
        aliases=("credit_limit",),
        unit="money",
        readers=_CONTROLS_AND_PACK,
    ),
    LoanColumn(
        "opening_balance", "number", "The balance at the start of the period.", unit="money", readers=_CONTROLS_AND_PACK
    ),
    LoanColumn(
        "movements",
        "number",
        "The net change in the balance over the period.",
        unit="money",
        readers=_CONTROLS_AND_PACK,
    ),
    LoanColumn(
        "closing_balance", "number", "The balance at the end of the period.", unit="money", readers=_CONTROLS_AND_PACK
    ),
    LoanColumn(
        "pd",
        "number",
        "Today's one-year probability of default. It is used in preference to `rating`.",
        aliases=("current_pd",),
        unit="fraction",
    ),
    LoanColumn(
        "origination_pd",
        "number",
        "The one-year probability of default when the loan was made.",
        aliases=("pd_at_origination", "original_pd", "initial_pd"),
        unit="fraction",
    ),
    LoanColumn("lgd", "number", "The loss given default, as a share of the exposure.", unit="fraction"),
    LoanColumn(
        "ccf",
        "number",
        "The credit conversion factor: the share of `undrawn` that is drawn by the time of default.",
        unit="fraction",
    ),
    LoanColumn(
        "rate",
        "number",
        "The effective interest rate, at which losses are discounted.",
        aliases=("eir", "effective_rate", "effective_interest_rate", "interest_rate"),
        unit="fraction",
    ),
    LoanColumn(
        "term", "number", "The time left to maturity.", aliases=("remaining_term", "remaining_years"), unit="years"
    ),
    LoanColumn(
        "age",
        "number",
        "The time since the loan was made. Without it, the age is taken as 0 and the stage's reason says so.",
        unit="years",
    ),
    LoanColumn(
        "days_past_due",
        "number",
        "The days in arrears. More than 30 means stage 2, and more than 90 means stage 3.",
        aliases=("dpd", "days_overdue", "days_in_arrears"),
    ),
    LoanColumn("stage", "text", "The IFRS 9 stage: 1, 2 or 3. `assess_loans` and a pack work the stage out afresh."),
    LoanColumn(
        "defaulted",
        "flag",
        "Whether the loan is in default, which means stage 3.",
        aliases=("default", "in_default", "is_default", "default_flag"),
    ),
    LoanColumn(
        "forborne",
        "flag",
        "Whether the borrower has been granted forbearance, which means stage 2.",
        aliases=("forbearance", "forbearance_flag"),
    ),
    LoanColumn(
        "watchlist",
        "flag",
        "Whether the loan is on the lender's watchlist, which means stage 2.",
        aliases=("on_watchlist", "watchlist_flag"),
    ),
    LoanColumn(
        "currency", "text", "The currency's three-letter code. Amounts are not converted.", readers=_CONTROLS_AND_PACK
    ),
    LoanColumn(
        "filing",
        "text",
        "The file of the borrower's annual report. Its exhibits may follow, after semicolons.",
        aliases=("file", "annual_report"),
        readers=_PACK,
    ),
    LoanColumn(
        "ticker",
        "text",
        "The borrower's ticker, by which its annual report is fetched from EDGAR.",
        aliases=("symbol",),
        readers=_PACK,
    ),
    LoanColumn(
        "cik",
        "text",
        "The borrower's Central Index Key, by which its annual report is fetched from EDGAR.",
        readers=_PACK,
    ),
    LoanColumn(
        "year",
        "integer",
        "The fiscal year of the report to fetch. Without it, the latest report is fetched.",
        aliases=("fiscal_year",),
        readers=_PACK,
    ),
    LoanColumn(
        "company",
        "text",
        "The borrower's name, as the pack shows it.",
        aliases=("name", "borrower_name"),
        readers=_PACK,
    ),
    LoanColumn("sector", "text", "The borrower's sector, for value at risk.", aliases=("industry",), readers=_PACK),
    LoanColumn(
        "rating",
        "text",
        "Today's rating, as one of the grades of the migration matrix.",
        aliases=("grade", "current_rating", "internal_rating"),
        readers=_CALCULATIONS_AND_PACK,
    ),
    LoanColumn(
        "origination_rating",
        "text",
        "The rating when the loan was made.",
        aliases=("rating_at_origination", "original_rating", "initial_rating"),
        readers=_CALCULATIONS_AND_PACK,
    ),
    LoanColumn(
        "repayment",
        "text",
        "The repayment schedule: `bullet` (the default), `linear` or `annuity`.",
        aliases=("repayment_type", "amortisation", "amortization"),
        readers=_CALCULATIONS_AND_PACK,
    ),
    LoanColumn(
        "asset_class",
        "text",
        "`corporate` (the default), `bank`, `sovereign`, `mortgage`, `revolving` or `other_retail`.",
        aliases=("exposure_class",),
        readers=_CALCULATIONS_AND_PACK,
    ),
    LoanColumn(
        "sales",
        "number",
        "The borrower's annual sales in euros, not millions, for the firm-size adjustment of IRB capital.",
        aliases=("turnover",),
        unit="money",
        readers=_CALCULATIONS_AND_PACK,
    ),
    LoanColumn(
        "irb_pd",
        "number",
        "The through-the-cycle PD for capital. Without it, `pd` or `rating` is used.",
        unit="fraction",
        readers=_CALCULATIONS_AND_PACK,
    ),
    LoanColumn(
        "irb_lgd",
        "number",
        "The downturn LGD for capital. Without it, `lgd` is used.",
        aliases=("downturn_lgd",),
        unit="fraction",
        readers=_CALCULATIONS_AND_PACK,
    ),
    LoanColumn(
        "previous_stage",
        "text",
        "The stage at the last reporting date, for the cure period.",
        aliases=("prior_stage",),
        readers=_CALCULATIONS,
    ),
    LoanColumn(
        "months_clear",
        "number",
        "The months since the cause of the previous stage ended, for the cure period.",
        readers=_CALCULATIONS,
    ),
    LoanColumn(
        "threshold",
        "number",
        "This loan's own threshold for a significant increase in credit risk.",
        readers=_CALCULATIONS,
    ),
    LoanColumn(
        "large_financial",
        "flag",
        "Whether the borrower is a large or unregulated financial firm, which has a higher correlation.",
        readers=_CALCULATIONS,
    ),
    LoanColumn(
        "transactor",
        "flag",
        "Whether a revolving facility is repaid in full at each date, which lowers its PD floor.",
        readers=_CALCULATIONS,
    ),
    LoanColumn(
        "cancellable", "flag", "Whether the lender may cancel the undrawn amount at any time.", readers=_CALCULATIONS
    ),
    LoanColumn(
        "subordinated",
        "flag",
        "Whether the loan is subordinated, which raises its foundation LGD.",
        readers=_CALCULATIONS,
    ),
    LoanColumn(
        "collateral",
        "number",
        "The value of the collateral.",
        aliases=("collateral_value",),
        unit="money",
        readers=_CALCULATIONS,
    ),
    LoanColumn(
        "collateral_type", "text", "`financial`, `receivables`, `real_estate` or `other`.", readers=_CALCULATIONS
    ),
    LoanColumn(
        "maturity",
        "number",
        "The effective maturity. Without it, the schedule's is used, or the whole term if a part is undrawn.",
        aliases=("effective_maturity",),
        unit="years",
        readers=_CALCULATIONS,
    ),
    LoanColumn(
        "best_estimate",
        "number",
        "A defaulted loan's expected loss. Without it, the loan's allowance or its LGD is used.",
        aliases=("elbe",),
        unit="fraction",
        readers=_CALCULATIONS,
    ),
    # It has no alias, because a book's own `market_value` is often that of the collateral or of the loan.
    LoanColumn(
        "equity_market_value",
        "number",
        "The value of all the borrower's shares on the reporting date, in whole units of its filing's currency.",
        unit="money",
        readers=_PACK,
    ),
)


def loan_columns(reader: Reader) -> list[LoanColumn]:
    return [column for column in LOAN_COLUMNS if reader in column.readers]


def loan_aliases(name: str) -> str:
    """A column's other headings, with spaces between them, as a `CheckedTable` takes them.

    >>> loan_aliases("origination_date")
    'start_date approval_date'
    """
    (column,) = (column for column in LOAN_COLUMNS if column.name == name)
    return " ".join(column.aliases)
