"""The registered functions that grade borrowers from their typed accounts."""

from typing import Annotated

import pandas as pd

from textrisk._catalogue import PYTHON_ONLY, Rows, register
from textrisk._errors import InputError
from textrisk._inputs.arguments import Day
from textrisk._inputs.checked_table import OK, RecordTable
from textrisk._inputs.model_choice import Floors, ModelName
from textrisk._outputs.reasons import REASON_FIELDS
from textrisk._scoring.typed.grading import read_grading
from textrisk._scoring.typed.results import GRADE_FIELDS, graded_rows
from textrisk._scoring.typed.table import read_typed_accounts

Model = Annotated[ModelName, PYTHON_ONLY]
OwnFloors = Annotated[Floors, PYTHON_ONLY]

_ITEMS = ("borrower", "total_assets", "total_liabilities", "total_debt", "sales", "ebitda", "interest_expense")
_EXAMPLE = [
    dict(zip((*_ITEMS, "net_income", "text"), values, strict=True))
    for values in (
        ("Hessop Glass (invented)", 420, 190, 90, 510, 72, 5, 34, "We comply with the covenants of our term loan."),
        ("Varnley Inns (invented)", 260, 235, 190, 150, 21, 16, -9, "We are in breach of our leverage covenant."),
    )
]


@register(returns=Rows(GRADE_FIELDS), example={"accounts": _EXAMPLE, "scale": 1e6}, slow=True)
def assess_borrowers(
    accounts: RecordTable, scale: float | None = None, as_of: Day = None, model: Model = None, floors: OwnFloors = None
) -> pd.DataFrame:
    """Give each borrower's PD, grade and reasons from typed accounts and any text, as for a private company.

    A borrower gets what a filing with the same figures and words would get. The model was fitted and tested on
    companies that file with the SEC, so every result is marked as outside its data.

    Args:
        accounts: A row for each borrower, with figures such as total_assets, and optionally text, industry and so on.
        scale: 1000 for figures in thousands, 1000000 for millions, or 1. Size is an input, so it matters.
        as_of: The day to which the facts in the text are aged. By default, the day of the text itself.
        model: The PD model, as for `score_filing`. It cannot be a model from `train`.
        floors: Your own policy floors, as for `score_filing`.

    Returns:
        A DataFrame with the index of `accounts`. PDs are fractions, so 0.02 means 2%.

        - `borrower`: the borrower's name.
        - `pd`: the one-year probability of default.
        - `grade`, `rating`: its notched grade, and that grade's letter.
        - `grade_best`, `grade_worst`: the range in which four in five agency ratings of such listed firms fell.
        - `pd_3y`, `pd_5y`, `pd_10y`: the probability of default within 3, 5 and 10 years. `pd_curve` gives every year.
        - `in_default`: whether the borrower is in default, which gives a PD of 1 and the grade D.
        - `pd_accounting`, `pd_text`: the PD from the accounts alone, and from the text alone.
        - `debt_to_ebitda`, `interest_cover`: as from `credit_ratios`, in times.
        - `facts`: the kinds of credit fact in the text, with the gravest first.
        - `reasons`: the reasons as running text. `borrower_reasons` gives them as a table.
        - `warnings`: what to know before relying on the result, such as figures that do not balance.
        - `outside_data`: true, to tell these rows from the scores of filings.
        - `model_version`: the version of the model.
        - `status`: "ok", or the fault that leaves the row without figures.

    Raises:
        InputError: If the table has none of the columns, has two for one item, or has a misspelt one.

    Notes:
        The figures are the columns of `credit_ratios`, and `market_value`, which is in the same scale. Costs are
        positive. These columns may be added: `borrower`, `text`, `industry` or `sic`, `currency`, `scale`, `months`,
        `period_end`, `filing_date`, `in_default` and `distance_to_default`. A row's own `scale` goes before the
        argument, and a unit in a heading, as in `Sales ($000)`, goes before both.

        With no scale at all, a firm with assets under $100,000 is refused, and one under $1 billion gets a warning.
        With no text, or under 150 words of it, the PD carries the same charge as a filing with no MD&A.

    Examples:
        >>> import textrisk
        >>> firm = {"total_assets": 260, "total_liabilities": 235, "total_debt": 190, "sales": 150, "ebitda": 21,
        ...         "interest_expense": 16, "net_income": -9, "text": "We are in breach of our leverage covenant."}
        >>> textrisk.assess_borrowers(firm, scale=1e6)[["rating", "facts", "status"]]
          rating            facts status
        0    CCC  covenant_breach     ok
    """
    grading = read_grading(as_of, model, floors)
    index, borrowers = read_typed_accounts(accounts, scale)
    rows = [graded_rows(borrower, grading)[0] for borrower in borrowers]
    filled_rows = [dict.fromkeys(GRADE_FIELDS) | row for row in rows]
    numbers = {name: float for name, kind in GRADE_FIELDS.items() if kind is float}
    return pd.DataFrame(filled_rows, index=index, columns=list(GRADE_FIELDS)).astype(numbers)


@register(returns=Rows(REASON_FIELDS), example={"accounts": _EXAMPLE[1:], "scale": 1e6}, slow=True)
def borrower_reasons(
    accounts: RecordTable, scale: float | None = None, as_of: Day = None, model: Model = None, floors: OwnFloors = None
) -> pd.DataFrame:
    """Give the reasons for one borrower's PD from typed accounts, which add up to the PD of `assess_borrowers`.

    Args:
        accounts: One borrower's row, with the columns that assess_borrowers takes.
        scale: 1000 for figures in thousands, 1000000 for millions, or 1. Size is an input, so it matters.
        as_of: The day to which the facts in the text are aged. By default, the day of the text itself.
        model: The PD model, as for `score_filing`. It cannot be a model from `train`.
        floors: Your own policy floors, as for `score_filing`.

    Returns:
        A DataFrame with a row for each step from a typical listed firm's PD to the borrower's, as from
        `filing_reasons`, and then a row for each warning. PDs are fractions.

        - `source`: `accounts`, `market`, `wording`, `facts`, `missing`, `other`, `policy`, `default` or `warning`.
        - `reason`: its name.
        - `direction`: `riskier` or `safer`.
        - `detail`: the reason in a sentence or two, for a memo.
        - `log_odds`: what it adds to the log-odds of default. A positive effect is riskier, and 0.69 doubles the odds.
        - `pd_before`, `pd_after`: the one-year PD before and after the step. The last is the borrower's PD.
        - `quote`: for a fact, the sentence of the borrower's text that states it.

    Raises:
        InputError: If `accounts` does not have exactly one row, or the row has a fault or too few figures.

    Notes:
        The log-odds of the first `pd_before`, plus the column `log_odds`, give `ln(PD / (1 - PD))`. For a borrower in
        default, a step with no `log_odds` then takes the PD to 1.

    Examples:
        >>> import textrisk
        >>> firm = {"total_assets": 260, "total_liabilities": 235, "total_debt": 190, "sales": 150, "ebitda": 21,
        ...         "interest_expense": 16, "net_income": -9, "text": "We are in breach of our leverage covenant."}
        >>> reasons = textrisk.borrower_reasons(firm, scale=1e6)
        >>> reasons["quote"].dropna().tolist()
        ['We are in breach of our leverage covenant.']
    """
    grading = read_grading(as_of, model, floors)
    _, borrowers = read_typed_accounts(accounts, scale)
    if len(borrowers) != 1:
        raise InputError(f"accounts: got {len(borrowers):,} rows; expected the accounts of one borrower")
    row, reasons = graded_rows(borrowers[0], grading)
    if row["status"] != OK:
        raise InputError(f"accounts: {row['status']}")
    return pd.DataFrame(reasons, columns=list(REASON_FIELDS))
