"""The public face of a filing's score. `shipped_score.py` holds the method, and `details.py` its result."""

from collections.abc import Iterable
from copy import copy

from edgar_ingest import Filing
from textrisk._columns.scores import Row
from textrisk._outputs.reasons import PdReason
from textrisk._scoring.details import FilingText, ScoreDetails
from textrisk._scoring.market import Market
from textrisk._scoring.row import score_row
from textrisk._scoring.shipped_score import shipped_score
from textrisk._text.facts.credit_fact import CreditFact
from textrisk._text.reasons import TextReason
from textrisk_lexicons import Disclosure
from textrisk_models import Effect

_FOLLOW_THE_PD = ("rating", "percentile", "grade", "pd_curve", "reasons")


class FilingScore:
    """A filing's probability of default (PD), with its reasons and warnings.

    `score_filing` is the usual way to get one. Calling the class scores a `Filing` by the latest shipped model,
    whatever TEXTRISK_MODEL says. In a notebook, a score is displayed as its report.

    Args:
        filing: A result of `read_filing`.
        name: The name to show as the row's `file`.
        market_value: The market value of the equity, in dollars. Without it, the public float stands in.
        disclosures: The filing's distress disclosures, if they are already known. By default, they are searched for.
        features: The filing's text features, if they are already known. By default, they are worked out when needed.

    Examples:
        >>> import textrisk
        >>> score = textrisk.score_filing(textrisk.sample_path("orrelby"))
        >>> round(score.pd, 2), score.rating
        (0.69, 'CCC')
        >>> sorted({disclosure.kind for disclosure in score.disclosures})
        ['covenant_breach', 'going_concern']
        >>> score.to_dict()["pd_basis"]
        'accounts and text'
    """

    def __init__(
        self,
        filing: Filing,
        name: str = "",
        market_value: float | None = None,
        disclosures: Iterable[Disclosure] | None = None,
        features: dict[str, float] | None = None,
    ) -> None:
        self._details = shipped_score(filing, name, Market(market_value), FilingText(filing, disclosures, features))

    @property
    def filing(self) -> Filing:
        """The filing, with its identity, sections and financials."""
        return self._details.filing

    @property
    def pd(self) -> float:
        """The one-year probability of default, as a fraction. NaN where there are too few figures and words."""
        return self._details.pd

    @property
    def rating(self) -> str | None:
        """The letter of `grade`, from AAA to CCC, or D in default. None where there is no PD."""
        return self._details.rating

    @property
    def grade(self) -> str | None:
        """The notched grade of `pd`, such as BB-, or D in default. None where there is no PD."""
        return self._details.grade

    @property
    def grade_range(self) -> tuple[str, str] | None:
        """The best and the worst grade between which four in five agency ratings of such firms lie.

        None where there is no PD, for the first model and for your own.
        """
        return self._details.grade_range

    @property
    def in_default(self) -> bool:
        """Whether the company says that it is itself in bankruptcy or receivership. The first model never says so."""
        return self._details.in_default

    @property
    def pd_curve(self) -> dict[int, float]:
        """The probability of default within each of 1 to 10 years, as fractions by year. It starts at `pd`."""
        return dict(self._details.pd_curve)

    @property
    def pd_3y(self) -> float:
        """The probability of default within three years, as a fraction."""
        return self._details.pd_3y

    @property
    def pd_5y(self) -> float:
        """The probability of default within five years, as a fraction."""
        return self._details.pd_5y

    @property
    def distance_to_default(self) -> float:
        """In standard deviations. NaN unless prices were given and could be used."""
        return self._details.distance_to_default

    @property
    def reasons(self) -> tuple[PdReason, ...]:
        """The few reasons that matter, as steps from a typical firm's PD to `pd`.

        Each has its `source`, `label` and `text`, any `quote` of the company, the `log_odds` that it adds, and the
        `pd_before` and `pd_after` it. With your own model, there is a step for each input.
        """
        return self._details.reasons

    @property
    def percentile(self) -> float:
        """The share of US listed firms with a lower PD, as a fraction. NaN where there is no PD."""
        return self._details.percentile

    @property
    def pd_accounting(self) -> float:
        """The one-year probability of bankruptcy from the accounts alone, as a fraction. NaN with too few figures.

        It is always the shipped model's, even where your own model gives `pd`.
        """
        return self._details.pd_accounting

    @property
    def pd_text(self) -> float:
        """The PD from the MD&A's wording and the credit facts alone, as a fraction. NaN with too little prose.

        It is always the shipped model's, even where your own model gives `pd`.
        """
        return self._details.pd_text

    @property
    def disclosures(self) -> tuple[Disclosure, ...]:
        """The distress disclosures in the whole report, each with its `kind` and its `sentence`."""
        return self._details.disclosures

    @property
    def facts(self) -> tuple[CreditFact, ...]:
        """The credit facts in the whole report, with the gravest first.

        Each has the columns of `filing_facts` as attributes, such as `kind`, `sentence`, `status`, `date` and `size`.
        """
        return self._details.facts

    @property
    def warnings(self) -> tuple[str, ...]:
        """What to know before relying on the score, in sentences."""
        return self._details.warnings

    @property
    def accounting_reasons(self) -> tuple[Effect, ...]:
        """The effect of each input on `pd_accounting`, or on your own model's PD, with the largest first.

        Each has the input's `name`, `label` and `unit`, the firm's `value` and the `typical` one, both also in words as
        `value_text` and `typical_text`, the effect on the `log_odds` of default, and a `reason` in a sentence.
        A positive effect is riskier.
        """
        return self._details.accounting_reasons

    @property
    def text_reasons(self) -> tuple[TextReason, ...]:
        """The subjects of the MD&A that move the rating which it resembles, with the strongest first.

        Each has its `subject`, the letter `grades` that it adds, and its `quotes`. A quote has a `sentence`, the
        `signal` seen in it, and that signal's `grades`. Positive grades are riskier. Your own model gives none.
        """
        return self._details.text_reasons

    def to_dict(self) -> Row:
        """Give the filing's row as `textrisk score` writes it, by column name. A value that is missing is None."""
        return score_row(self._details)

    def to_html(self) -> str:
        """Give the report as the text of one self-contained HTML page."""
        from textrisk._scoring.report import render

        return render(self._details)

    def __setattr__(self, name: str, value: object) -> None:
        """A program may overwrite a result, such as `rating`, before it writes the row. Nothing is scored again."""
        if isinstance(getattr(FilingScore, name, None), property):
            # These are worked out from `pd` on first use, and must not depend on whether they were read before.
            results = {result: getattr(self, result) for result in _FOLLOW_THE_PD} | {name: value}
            self._details = copy(self._details)  # A cache may hold the original.
            vars(self._details).update(results)
        else:
            super().__setattr__(name, value)

    def __repr__(self) -> str:
        identity = self.filing.identity
        parts = (identity.company or self._details.name, identity.fiscal_year)
        subject = ", ".join(str(part) for part in parts if part)
        result = f"PD {self.pd:.2%}, {self.rating}" if self.rating else "no PD"
        return f"<FilingScore {subject}: {result}>"

    def _repr_html_(self) -> str:
        from html import escape

        return f'<iframe sandbox srcdoc="{escape(self.to_html())}" style="width:100%;height:640px;border:0"></iframe>'


def public_score(details: ScoreDetails) -> FilingScore:
    """Wrap a finished score, without scoring the filing again."""
    score = FilingScore.__new__(FilingScore)
    score._details = details  # noqa: SLF001
    return score


def details_of(score: FilingScore) -> ScoreDetails:
    """Unwrap a score that a user hands back to one of our functions."""
    return score._details  # noqa: SLF001
