"""The score of one annual report, and what lies behind it."""

import datetime
import math
import os
from typing import Annotated, Any, Literal

import pandas as pd

from edgar_ingest import Filing, FilingInput
from edgar_ingest.financials.figures import BALANCES, FLOWS
from textrisk._catalogue import Kind, Lines, Named, Rows, Value, register
from textrisk._catalogue.cautions import caution
from textrisk._columns.scores import COLUMNS, FIGURE_COLUMNS
from textrisk._inputs.arguments import Table, Year, check_choice
from textrisk._outputs.reasons import REASON_FIELDS, direction, reason_row
from textrisk._scoring.filing_keys import Reference
from textrisk._scoring.lookup import LookupResult, look_up
from textrisk._scoring.records import SECTIONS
from textrisk._scoring.row import DATE_COLUMNS
from textrisk._scoring.samples import sample_path
from textrisk._scoring.score import FilingScore
from textrisk._scoring.share_prices import market_data
from textrisk._text.facts.credit_fact import FACT_FIELDS, fact_row
from textrisk._text.facts.functions import fact_frame
from textrisk._text.functions import DISCLOSURE_FIELDS

AnyFiling = Annotated[FilingInput | int | Filing | FilingScore | Reference, Kind.FILING]
Prices = Annotated[pd.Series | Table | str | os.PathLike[str] | None, Kind.RECORDS]

EXAMPLE = {"filing": sample_path("orrelby")}
_INPUT_COLUMNS = ("file", "error", "exhibits")
_FIELDS = {
    name: datetime.date if name in DATE_COLUMNS else kind
    for name, kind in COLUMNS.items()
    if name not in _INPUT_COLUMNS
}
_FIGURE_FIELDS = {"item": str, "value": float, "source": str}
_PERIOD_ITEMS = tuple(item for item in FIGURE_COLUMNS if item in (*BALANCES, *FLOWS))
_PERIOD_FIELDS = {
    "period_end": datetime.date,
    "months": int,
    "currency": str,
    "warnings": str,
    **dict.fromkeys(_PERIOD_ITEMS, float),
}


@register(returns=Value(float), example=EXAMPLE, alias="pd")
def filing_pd(filing: AnyFiling, year: Year = None, market_value: float | None = None, prices: Prices = None) -> float:
    """Give the one-year probability of default (PD) from an annual report.

    In Python, `filing` is a path, a file's bytes, a `Filing`, a `FilingScore`, a ticker or a CIK. A company's report is
    fetched from EDGAR, which needs TEXTRISK_IDENTITY, and is kept in the store. The other `filing_` functions work in
    the same way. `score_filing` gives the formula.

    In Python, anything to know about the prices gives a `UserWarning`. The service and the spreadsheets cannot show
    one, so there prices that are doubtful or cannot be used are an error. `filing_score` then says more.

    Args:
        filing: The filing, or the company that filed it.
        year: The company's fiscal year. By default, its latest.
        market_value: The value of all the shares, in the currency of the accounts.
        prices: A year of dates and share prices, for the distance to default. It may hold many companies.

    Returns:
        The PD as a fraction, so 0.02 means 2%. NaN where the filing has too few figures and too little MD&A.

    Raises:
        FilingError: If the file is not a whole filing.
        EdgarError: If a company's report cannot be fetched.

    Examples:
        >>> import textrisk
        >>> round(textrisk.filing_pd(textrisk.sample_path("quillmere")), 4)
        0.0796
    """
    result = _in_market(filing, year, market_value, prices)
    for message, is_doubt in result.cautions:
        caution(message, is_doubt=is_doubt, alternative="filing_score")
    probability = result.row["pd"]
    return math.nan if probability is None else float(probability)


@register(returns=Named(_FIELDS), example=EXAMPLE)
def filing_score(
    filing: AnyFiling, year: Year = None, market_value: float | None = None, prices: Prices = None
) -> pd.Series:
    """Give everything in a filing's score: its PD, rating, Altman scores, disclosures, warnings and accounts.

    Args:
        filing: The filing, or the company that filed it.
        year: The company's fiscal year. By default, its latest.
        market_value: The value of all the shares, in the currency of the accounts.
        prices: A year of dates and share prices, for the distance to default. It may hold many companies.

    Returns:
        A Series whose index has the columns that `textrisk score` writes, apart from `file`, `error` and `exhibits`.
        Probabilities and shares are fractions, and money is in currency units. `period_end` and `filing_date` are
        dates. A value that was not found is None.

    Examples:
        >>> import textrisk
        >>> score = textrisk.filing_score(textrisk.sample_path("quillmere"))
        >>> score[["fiscal_year", "rating", "pd_basis"]].tolist()
        [1998, 'B', 'accounts and text']
    """
    row = _in_market(filing, year, market_value, prices).row
    return pd.Series({name: _typed(name, row[name]) for name in _FIELDS}, dtype=object)


@register(returns=Value(object), example=EXAMPLE | {"item": "total_assets"})
def filing_item(
    filing: AnyFiling,
    item: Literal[tuple(_FIELDS)],  # type: ignore[valid-type]
    year: Year = None,
    market_value: float | None = None,
    prices: Prices = None,
) -> Any:
    """Give one item of a filing's score.

    Args:
        filing: The filing, or the company that filed it.
        item: Any name that filing_score gives, such as rating, z_score, going_concern or total_assets.
        year: The company's fiscal year. By default, its latest.
        market_value: The value of all the shares, in the currency of the accounts.
        prices: A year of dates and share prices, for the distance to default. It may hold many companies.

    Returns:
        The item as `filing_score` gives it: a number, text, a date, or true or false. Probabilities and shares are
        fractions, and money is in currency units. None where the item was not found.

    Examples:
        >>> import textrisk
        >>> textrisk.filing_item(textrisk.sample_path("quillmere"), "total_assets")
        1820000000.0
    """
    check_choice(item, _FIELDS, "item")
    result = _in_market(filing, year, market_value, prices)
    if item != "warnings":
        for message, is_doubt in result.cautions:
            caution(message, is_doubt=is_doubt, alternative="filing_score")
    return _typed(item, result.row[item])


@register(returns=Rows(REASON_FIELDS), example=EXAMPLE)
def filing_reasons(
    filing: AnyFiling, year: Year = None, market_value: float | None = None, prices: Prices = None
) -> pd.DataFrame:
    """Explain a filing's PD by the few reasons that matter, and quote the facts and the sentences of the MD&A.

    With your own model in use, the rows are that model's inputs, and no sentence is quoted.

    Args:
        filing: The filing, or the company that filed it.
        year: The company's fiscal year. By default, its latest.
        market_value: The value of all the shares, in the currency of the accounts.
        prices: A year of dates and share prices, for the distance to default. It may hold many companies.

    Returns:
        A DataFrame with a row for each reason. Any default or floor comes first, then the reasons with the largest
        effect first, and then the sentences behind the reason `Wording`, which add nothing more.

        - source: `default`, `policy`, `accounts`, `market`, `wording`, `facts`, `missing` or `other`, and `text` for
          a sentence of the MD&A.
        - reason: the reason's name, or the signal that the model saw in the sentence.
        - direction: `riskier` or `safer`.
        - detail: the reason in a sentence or two, or the sentence that is quoted from the MD&A.
        - log_odds: what the reason adds. The column adds up to the gap in log-odds from a typical firm.
        - pd_before, pd_after: the PD before and after the reason, as fractions. A default or a floor is the last step.
        - quote: the company's own sentence, for a fact.

    Examples:
        >>> import textrisk
        >>> reasons = textrisk.filing_reasons(textrisk.sample_path("orrelby"))
        >>> reasons[["source", "reason", "direction"]].head(2)
           source                                     reason direction
        0   facts  Doubt about continuing as a going concern   riskier
        1  market                               Market value   riskier
    """
    result = _in_market(filing, year, market_value, prices)
    for message, is_doubt in result.cautions:
        caution(message, is_doubt=is_doubt, alternative="filing_score")
    score = result.details
    rules_first = sorted(score.reasons, key=lambda reason: reason.source not in ("default", "policy"))
    rows = list(map(reason_row, rules_first))
    for quote in (quote for reason in score.text_reasons for quote in reason.quotes):
        signal = {"reason": quote.signal, "direction": direction(quote.grades), "detail": quote.sentence}
        rows.append({"source": "text", **signal, "quote": None})
    return pd.DataFrame(rows, columns=list(REASON_FIELDS))


@register(returns=Rows(DISCLOSURE_FIELDS), example=EXAMPLE)
def filing_disclosures(filing: AnyFiling, year: Year = None) -> pd.DataFrame:
    """Find each distress disclosure anywhere in a filing, with its sentence.

    Args:
        filing: The filing, or the company that filed it.
        year: The company's fiscal year. By default, its latest.

    Returns:
        A DataFrame with a row for each disclosure. An empty one means that none was found only where the
        score's `text_read` is `the whole report`.

        - kind: the kind of disclosure, as `distress_disclosures` names it, such as `going_concern`.
        - sentence: the sentence of the filing that makes the disclosure.

    Examples:
        >>> import textrisk
        >>> textrisk.filing_disclosures(textrisk.sample_path("orrelby"))["kind"].tolist()
        ['covenant_breach', 'going_concern']
    """
    score = look_up(filing, year).details
    return pd.DataFrame(list(score.text.disclosures), columns=list(DISCLOSURE_FIELDS))


@register(returns=Rows(FACT_FIELDS), example=EXAMPLE)
def filing_facts(filing: AnyFiling, year: Year = None) -> pd.DataFrame:
    """List the credit facts anywhere in a report or an 8-K, each with its sentence, place and size.

    Args:
        filing: The filing, or the company that filed it.
        year: The company's fiscal year. By default, its latest.

    Returns:
        A DataFrame with a row for each matter that stands, and the gravest first. It has the columns of
        `credit_facts`, apart from `text_number`. An empty one means that none was found only where the score's
        `text_read` is `the whole report`.

        - amount: in currency units.
        - size: the amount as a fraction of the filing's own total assets. Debt is measured against total debt, and a
          lost customer against sales, as `size_of` says. An 8-K has no accounts to measure against.
        - place: `MD&A`, `risk factors` or `elsewhere in the report`, or an 8-K's item or exhibit.

    Examples:
        >>> import textrisk
        >>> facts = textrisk.filing_facts(textrisk.sample_path("orrelby"))
        >>> facts[["kind", "gravity", "place"]].head(2)
                      kind gravity place
        0    going_concern   grave  MD&A
        1  covenant_breach   grave  MD&A
    """
    return fact_frame(map(fact_row, look_up(filing, year).details.facts))


@register(returns=Rows(_FIGURE_FIELDS), example=EXAMPLE)
def filing_financials(filing: AnyFiling, year: Year = None) -> pd.DataFrame:
    """List the figures that were read from a filing, each with its source.

    Args:
        filing: The filing, or the company that filed it.
        year: The company's fiscal year. By default, its latest.

    Returns:
        A DataFrame with a row for each item that was found.

        - item: the name of the item, such as `total_assets`.
        - value: its amount in currency units, and not in thousands or millions.
        - source: where it was read, such as an XBRL tag or a row of a printed statement.

    Examples:
        >>> import textrisk
        >>> figures = textrisk.filing_financials(textrisk.sample_path("quillmere"))
        >>> figures.iloc[0].to_dict()
        {'item': 'total_assets', 'value': 1820000000.0, 'source': 'EX-27 TOTAL-ASSETS'}
    """
    score = look_up(filing, year).details
    figures = score.filing.financials.figures
    rows = [(item, figures[item].value, figures[item].source) for item in FIGURE_COLUMNS if item in figures]
    return pd.DataFrame(rows, columns=list(_FIGURE_FIELDS))


@register(returns=Rows(_PERIOD_FIELDS), example=EXAMPLE)
def filing_accounts(filing: AnyFiling, year: Year = None) -> pd.DataFrame:
    """Give the accounts of every period that a filing's statements show, which is usually two or three years.

    Args:
        filing: The filing, or the company that filed it.
        year: The company's fiscal year. By default, its latest.

    Returns:
        A DataFrame with a row for each period, and the latest first. An earlier period is as this report shows it,
        after any restatement. In Python, `Filing.financials.periods` also gives the source of each figure.

        - period_end: the last day of the period.
        - months: its length. It is missing where only a balance sheet is shown.
        - currency: the currency of the amounts, such as USD.
        - warnings: what to check before relying on the row.
        - a column for each balance and each flow, such as `total_debt` and `sales`, in currency units. Flows are as
          printed, so those of a quarter are not scaled to a year.

    Examples:
        >>> import textrisk
        >>> accounts = textrisk.filing_accounts(textrisk.sample_path("orrelby"))
        >>> accounts[["period_end", "months", "total_debt"]]
           period_end  months   total_debt
        0  2008-12-31      12  378000000.0
        1  2007-12-31      12  343000000.0
    """
    financials = look_up(filing, year).details.filing.financials
    rows = []
    for period in financials.periods:
        is_own = period is financials.periods[0]
        warnings = financials.warnings if is_own else period.warnings
        amounts = [period.figures[item].value if item in period.figures else math.nan for item in _PERIOD_ITEMS]
        rows.append((period.end, period.months, financials.currency, " ".join(warnings) or None, *amounts))
    table = pd.DataFrame(rows, columns=list(_PERIOD_FIELDS))
    return table.astype({"months": "Int64", **dict.fromkeys(_PERIOD_ITEMS, float)})


@register(returns=Lines(str), example=EXAMPLE)
def filing_section(filing: AnyFiling, section: Literal["mda", "risk_factors"] = "mda", year: Year = None) -> list[str]:
    """Give the paragraphs of a filing's MD&A or risk factors.

    Args:
        filing: The filing, or the company that filed it.
        section: mda or risk_factors.
        year: The company's fiscal year. By default, its latest.

    Returns:
        A list with the text of each paragraph or heading, without tables. It is empty where the filing lacks the
        section.

    Examples:
        >>> import textrisk
        >>> paragraphs = textrisk.filing_section(textrisk.sample_path("quillmere"))
        >>> paragraphs[1]
        'Net sales increased 3% to $1,480 million in 1998, ...'
    """
    check_choice(section, SECTIONS, "section")
    score = look_up(filing, year).details
    text: str = getattr(score.filing, section).text
    return [paragraph for paragraph in text.split("\n") if paragraph.strip()]


def _in_market(filing: AnyFiling, year: Year, market_value: float | None, prices: Prices) -> LookupResult:
    market = market_data(market_value, prices)
    return look_up(filing, year).in_market(market)


def _typed(name: str, value: Any) -> Any:
    """A row keeps its dates as text, and a function gives them as dates."""
    if name in DATE_COLUMNS and value:
        return datetime.date.fromisoformat(value)
    return value
