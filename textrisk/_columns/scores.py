"""The columns of a table of scores."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING

from edgar_ingest.financials.figures import ITEMS
from textrisk._columns.units import Unit
from textrisk_models import ACCOUNT_ITEMS

if TYPE_CHECKING:
    import pandas as pd

Value = str | int | float | bool | None
Row = dict[str, Value]
Columns = dict[str, type]

WHOLE_REPORT = "the whole report"
"""The value of `text_read` under which a fact that was not found can be taken as not stated."""


@dataclass(frozen=True)
class ScoreColumn:
    name: str
    type: type
    help: str
    unit: Unit = ""


# Workbooks know each value of TR.FILING_SCORE by its position. Add a new column at the end, a financial item too.
SCORE_COLUMNS = (
    ScoreColumn("file", str, "The file, or the ticker or CIK, that was scored."),
    ScoreColumn("cik", int, "The company's Central Index Key at the SEC."),
    ScoreColumn("company", str, "The company's name, as the filing gives it."),
    ScoreColumn("form", str, "The form, such as 10-K."),
    ScoreColumn("fiscal_year", int, "The fiscal year that the report covers."),
    ScoreColumn("pd", float, "The one-year probability of default.", "fraction"),
    ScoreColumn("rating", str, "The letter of `grade`, from AAA to CCC, or D in default."),
    ScoreColumn("percentile", float, "The share of US listed firms that have a lower PD.", "fraction"),
    ScoreColumn(
        "pd_basis",
        str,
        "What `pd` rests on: the accounts, the market, the text, a policy floor, a default or your own model.",
    ),
    ScoreColumn("pd_accounting", float, "The one-year probability of bankruptcy, from the accounts alone.", "fraction"),
    ScoreColumn("pd_text", float, "The one-year PD from the MD&A's wording and the credit facts alone.", "fraction"),
    ScoreColumn(
        "mda_status", str, "`found`, `by_reference` (the MD&A is in a document that was not given) or `absent`."
    ),
    ScoreColumn(
        "going_concern",
        bool,
        "Whether the text that was read states doubt about continuing as a going concern. False clears the company "
        "only where `text_read` is the whole report.",
    ),
    ScoreColumn("disclosures", str, "The kinds of distress disclosure in the report, with commas between them."),
    ScoreColumn("z_score", float, "Altman's Z, which needs a market value."),
    ScoreColumn("z_zone", str, "The zone of Altman's Z: `safe`, `grey` or `distress`."),
    ScoreColumn("z_prime", float, "Altman's Z′, for private firms."),
    ScoreColumn("z_double_prime", float, "Altman's Z″, for firms outside manufacturing."),
    ScoreColumn("tone_negative", float, "The share of the MD&A's sentences that are negative.", "fraction"),
    ScoreColumn("tone_positive", float, "The share of the MD&A's sentences that are positive.", "fraction"),
    ScoreColumn("topics", str, "The three largest topics of the MD&A, with their shares."),
    ScoreColumn("reasons", str, "The reasons that lead from a typical firm's PD to this one, with the facts quoted."),
    ScoreColumn("warnings", str, "What to know before relying on the score."),
    ScoreColumn("error", str, "Why the filing could not be scored."),
    ScoreColumn("period_end", str, "The last day of the period, as YYYY-MM-DD."),
    ScoreColumn("sic", int, "The company's Standard Industrial Classification code."),
    ScoreColumn("total_assets", float, "Total assets.", "money"),
    ScoreColumn("current_assets", float, "Total current assets.", "money"),
    ScoreColumn("cash", float, "Cash and cash equivalents.", "money"),
    ScoreColumn("receivables", float, "Receivables.", "money"),
    ScoreColumn("inventory", float, "Inventory.", "money"),
    ScoreColumn("total_liabilities", float, "Total liabilities.", "money"),
    ScoreColumn("current_liabilities", float, "Total current liabilities.", "money"),
    ScoreColumn("short_term_debt", float, "Debt due within a year.", "money"),
    ScoreColumn("long_term_debt", float, "Debt due after a year.", "money"),
    ScoreColumn("book_equity", float, "Shareholders' equity.", "money"),
    ScoreColumn("retained_earnings", float, "Retained earnings. An accumulated deficit is negative.", "money"),
    ScoreColumn("sales", float, "Revenue.", "money"),
    ScoreColumn("cost_of_goods_sold", float, "The cost of the goods and services sold.", "money"),
    ScoreColumn("gross_profit", float, "Sales less the cost of goods sold.", "money"),
    ScoreColumn(
        "operating_expenses",
        float,
        "All operating costs, with the cost of goods sold and without depreciation.",
        "money",
    ),
    ScoreColumn("ebitda", float, "Earnings before interest, tax, depreciation and amortisation.", "money"),
    ScoreColumn("depreciation_and_amortization", float, "Depreciation and amortisation.", "money"),
    ScoreColumn("ebit", float, "Earnings before interest and tax.", "money"),
    ScoreColumn("interest_expense", float, "Interest expense.", "money"),
    ScoreColumn("net_income", float, "Net income.", "money"),
    ScoreColumn("operating_cash_flow", float, "Net cash from operating activities.", "money"),
    ScoreColumn(
        "market_value", float, "The market value of equity: from what you gave, or else the public float.", "money"
    ),
    ScoreColumn(
        "market_value_basis",
        str,
        "`given`, `price times shares`, `public float at the last price`, `public float`, or `public float, not used` "
        "where the float is too small.",
    ),
    ScoreColumn("exhibits", str, "The exhibits that were read with the report."),
    ScoreColumn("accession", str, "The accession number of a filing that was fetched from EDGAR."),
    ScoreColumn("filing_date", str, "The day on which a filing from EDGAR was filed, as YYYY-MM-DD."),
    ScoreColumn("model_version", str, "The version of the model that gave the PD."),
    ScoreColumn("lexicon_version", str, "The version of the word lists and rules."),
    ScoreColumn("topics_version", str, "The version of the shipped topics."),
    ScoreColumn("sha256", str, "The hash of the decompressed input, which is also the filing's id in the store."),
    ScoreColumn("total_debt", float, "Short-term and long-term debt. Under IFRS, lease liabilities too.", "money"),
    ScoreColumn("capital_expenditure", float, "Cash paid for property, plant, equipment and software.", "money"),
    ScoreColumn("debt_to_ebitda", float, "Total debt over EBITDA. It is missing where EBITDA is not positive."),
    ScoreColumn("interest_cover", float, "EBITDA over interest expense. It is missing where there is no interest."),
    ScoreColumn("free_cash_flow", float, "Operating cash flow less capital expenditure.", "money"),
    ScoreColumn("dividends", float, "Cash dividends paid to the company's own shareholders.", "money"),
    ScoreColumn("operating_leases", float, "Operating lease liabilities, which are not in the debt.", "money"),
    ScoreColumn("finance_leases", float, "Finance lease liabilities. Under IFRS, all lease liabilities.", "money"),
    ScoreColumn("undrawn_facilities", float, "What the report says is left to draw on credit facilities.", "money"),
    ScoreColumn("debt_due_year_1", float, "Principal that falls due in the next fiscal year.", "money"),
    ScoreColumn("debt_due_year_2", float, "Principal that falls due in the second year.", "money"),
    ScoreColumn("debt_due_year_3", float, "Principal that falls due in the third year.", "money"),
    ScoreColumn("debt_due_year_4", float, "Principal that falls due in the fourth year.", "money"),
    ScoreColumn("debt_due_year_5", float, "Principal that falls due in the fifth year.", "money"),
    ScoreColumn("debt_due_later", float, "Principal that falls due after the fifth year.", "money"),
    ScoreColumn("shares_outstanding", float, "The number of common shares of all classes, from the cover.", "count"),
    ScoreColumn("currency", str, "The currency of the accounts, such as USD."),
    ScoreColumn(
        "flow_basis", str, "`year`, `trailing twelve months`, or `annualised` where a shorter period was scaled up."
    ),
    ScoreColumn(
        "facts", str, "The kinds of credit fact, gravest first, with commas between them. Minor matters are left out."
    ),
    ScoreColumn(
        "text_read",
        str,
        "`the whole report`, or what was read instead. Only after the whole report does an empty `facts` or "
        "`disclosures` mean that none was found.",
    ),
    ScoreColumn("grade", str, "The notched grade whose range holds `pd`, from AAA to CCC, or D in default."),
    ScoreColumn("pd_3y", float, "The probability of default within three years.", "fraction"),
    ScoreColumn("pd_5y", float, "The probability of default within five years.", "fraction"),
    ScoreColumn("in_default", bool, "Whether the company says that it is itself in bankruptcy or receivership."),
    ScoreColumn("grade_best", str, "The best end of the range that holds four in five agency ratings of such firms."),
    ScoreColumn("grade_worst", str, "The worst end of that range."),
    ScoreColumn("distance_to_default", float, "In standard deviations, where you gave prices. Higher is safer."),
)

COLUMNS: Columns = {column.name: column.type for column in SCORE_COLUMNS}
ACCOUNT_COLUMNS = tuple(name for name in COLUMNS if name in ACCOUNT_ITEMS)
"""The items that the models read, in the order of their columns."""
FIGURE_COLUMNS = tuple(name for name in COLUMNS if name in ITEMS)
"""Every item that is read from a filing, in the order of their columns."""


def as_frame(rows: Iterable[Row], columns: Columns = COLUMNS) -> "pd.DataFrame":
    import pandas as pd

    listed, dtypes = list(rows), {str: "object", int: "Int64", float: "float64", bool: "boolean"}
    return pd.DataFrame(
        {name: pd.Series([row.get(name) for row in listed], dtype=dtypes[kind]) for name, kind in columns.items()}
    )
