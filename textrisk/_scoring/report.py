"""The report on one filing, as a self-contained HTML page with no script."""

import math
from itertools import islice

import textrisk_models as models
from edgar_ingest.financials import PeriodAccounts
from textrisk._columns.scores import FIGURE_COLUMNS
from textrisk._outputs.templates import template
from textrisk._scoring.details import FilingText, ScoreDetails
from textrisk._scoring.market import GIVEN
from textrisk._scoring.summary import scale_for, summarise
from textrisk._text.facts.wording import particulars
from textrisk._text.reasons import main_topics
from textrisk._version import __version__
from textrisk_lexicons import LEXICON_VERSION, Tone
from textrisk_lexicons.features import tone_shares
from textrisk_models.ratings.notches import letter_of
from textrisk_models.topics.named import TopicMix, shipped_topics

_RATIO_TITLES = {
    "debt_to_ebitda": "Debt / EBITDA",
    "net_debt_to_ebitda": "Net debt / EBITDA",
    "interest_cover": "EBITDA / interest",
    "free_cash_flow_to_debt": "Free cash flow / debt",
    "debt_to_capital": "Debt / capital",
    "working_capital_to_assets": "Working capital / assets",
    "retained_earnings_to_assets": "Retained earnings / assets",
    "ebit_to_assets": "EBIT / assets",
    "market_equity_to_liabilities": "Market value / liabilities",
    "book_equity_to_liabilities": "Book equity / liabilities",
    "sales_to_assets": "Sales / assets",
    "operating_cash_flow_to_current_liabilities": "Operating cash flow / current liabilities",
    "short_term_debt_to_equity": "Short-term debt / book equity",
    "cash_to_assets": "Cash / assets",
    "ebit_to_interest": "EBIT / interest",
    "receivables_to_liabilities": "Receivables / liabilities",
}
# An account item needs a title here only where its name, with spaces and a capital, would read badly.
_ITEM_TITLES = {
    "ebit": "EBIT",
    "ebitda": "EBITDA",
    "short_term_debt": "Short-term debt",
    "long_term_debt": "Long-term debt",
    **{f"debt_due_year_{year}": f"Debt due in year {year}" for year in range(1, 6)},
}
_PERIOD_ITEMS = (
    "sales",
    "ebitda",
    "interest_expense",
    "net_income",
    "operating_cash_flow",
    "capital_expenditure",
    "free_cash_flow",
    "cash",
    "total_debt",
    "book_equity",
)
_MAX_SUBHEADING_LENGTH = 100
_TOPICS_SHOWN = 6
_WORDS_A_TOPIC = 6
_MILLIONS_FROM_ASSETS = 1e8
_MIN_BAR_SCALE = 0.5  # In log-odds, so that small effects get short bars even where none is large.


def render(score: ScoreDetails) -> str:
    summary = summarise(score)
    is_in_millions = score.accounts.total_assets >= _MILLIONS_FROM_ASSETS
    currency = score.filing.financials.currency or "currency units"
    periods = score.filing.financials.periods
    return template("_scoring/report.html").render(
        summary=summary,
        scale=scale_for(score.rating),
        rating_range=_rating_range(score),
        particulars=particulars,
        longest_bar=max([_MIN_BAR_SCALE, *(abs(driver.log_odds) for driver in summary.drivers)]),
        longest_reason=max([_MIN_BAR_SCALE, *(abs(line.log_odds) for line in summary.reasons if line.odds)]),
        ratios=_ratios(score),
        topics=_topics(score.text.topics),
        figures=_figures(score, is_in_millions),
        period_headings=list(map(_period_heading, periods)) if len(periods) > 1 else [],
        period_rows=_period_rows(periods, is_in_millions),
        money_unit=f"millions of {currency}" if is_in_millions else currency,
        mda=_paragraphs(score.text),
        mda_source=score.filing.mda.source,
        tone_shares=tone_shares(score.text.tones),
        record={
            "File": score.name,
            "SHA-256": score.filing.sha256,
            "Model": score.model_version,
            "Lexicon": LEXICON_VERSION,
            "Topics": shipped_topics().version,
            "textrisk": __version__,
        },
    )


def _rating_range(score: ScoreDetails) -> tuple[str, ...]:
    """The letters that the range of grades reaches."""
    if not score.grade_range:
        return ()
    scale = scale_for(score.rating)
    best, worst = (scale.index(letter_of(grade)) for grade in score.grade_range)
    return scale[best : worst + 1]


def _ratios(score: ScoreDetails) -> list[tuple[str, str]]:
    """The title and value of each ratio that can be worked out. Debt that no earnings serve is said in words."""
    accounts = score.accounts.reported
    ratios = models.altman_ratios(accounts) | models.small_firm_factors(accounts)
    values = score.credit_ratios | {name: ratio.item() for name, ratio in ratios.items()}
    texts = {name: f"{value:z,.2f}" for name, value in values.items() if not math.isnan(value)}
    if values["total_debt"] > 0 and accounts.get("ebitda", math.nan) <= 0:
        texts["debt_to_ebitda"] = "EBITDA is not positive"
    return [(title, texts[name]) for name, title in _RATIO_TITLES.items() if name in texts]


def _topics(mix: TopicMix | None) -> list[tuple[str, float, list[str]]]:
    """Each main topic's name and share, and the MD&A's own words for it."""
    if mix is None:
        return []
    topics = main_topics(mix, _TOPICS_SHOWN)
    word_lists = shipped_topics().words_behind(mix, [topic.number for topic in topics], _WORDS_A_TOPIC)
    return [(topic.name, topic.share, words) for topic, words in zip(topics, word_lists, strict=True)]


def _figures(score: ScoreDetails, is_in_millions: bool) -> list[tuple[str, str, str]]:
    """Each account item's title, amount and source."""
    amounts = score.filing.financials.values() | score.accounts.reported
    sources = {item: figure.source for item, figure in score.filing.financials.figures.items()}
    if score.accounts.is_market_value_given:
        basis = score.accounts.given_basis
        sources["market_value"] = "given by you" if basis == GIVEN else f"{basis}, from your prices"
    items = [item for item in FIGURE_COLUMNS if item in sources]
    return [(_item_title(item), _amount_text(amounts[item], is_in_millions), sources[item]) for item in items]


def _period_heading(period: PeriodAccounts) -> tuple[str, str]:
    lengths = {None: "At", 12: "Year to"}
    return lengths.get(period.months, f"{period.months} months to"), f"{period.end.day} {period.end:%b %Y}"


def _period_rows(periods: tuple[PeriodAccounts, ...], is_in_millions: bool) -> list[tuple[str, list[str]]]:
    """Each main item's title, and its amount in each period."""
    rows = []
    for item in _PERIOD_ITEMS:
        figures = [period.figures.get(item) for period in periods]
        if any(figures):
            amounts = [_amount_text(figure.value, is_in_millions) if figure else "" for figure in figures]
            rows.append((_item_title(item), amounts))
    return rows


def _item_title(item: str) -> str:
    return _ITEM_TITLES.get(item, item.replace("_", " ").capitalize())


def _amount_text(amount: float, is_in_millions: bool) -> str:
    return f"{amount / 1e6:z,.1f}" if is_in_millions else f"{amount:z,.0f}"


def _paragraphs(text: FilingText) -> list[tuple[bool, list[tuple[str, Tone]]]]:
    """Each paragraph: whether it is a subheading, and its sentences with their tones."""
    sentences = zip(text.sentences, text.tones, strict=True)
    return [(_is_subheading(paragraph), list(islice(sentences, len(paragraph)))) for paragraph in text.paragraphs]


def _is_subheading(paragraph: list[str]) -> bool:
    text = paragraph[0]
    return len(paragraph) == 1 and len(text) < _MAX_SUBHEADING_LENGTH and text[0].isupper() and text[-1] not in ".:;,"
