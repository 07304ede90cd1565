"""The result of scoring a filing. The row, the report, the store, the history and the pack are all made from it."""

import datetime
import math
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

import textrisk_lexicons as lexicons
import textrisk_models as models
from edgar_ingest import Filing
from edgar_ingest.forms import is_current_report
from textrisk._outputs.reasons import PdReason, pd_reasons, steps_from
from textrisk._scoring.chosen_accounts import ChosenAccounts
from textrisk._scoring.market import MarketReading
from textrisk._text.facts.credit_fact import CreditFact, as_stated, kinds_of
from textrisk._text.facts.findings import Findings, findings_in_filing, with_places
from textrisk._text.reasons import TextReason, read_topics, reasons_by_subject
from textrisk_lexicons.features import features_of
from textrisk_models.arrays import logit
from textrisk_models.ratings.notches import letter_of
from textrisk_models.ratings.shipped import notched_scale, term_structure
from textrisk_models.topics.named import TopicMix

if TYPE_CHECKING:
    from textrisk._scoring.custom_prediction import CustomPrediction

_ALTMAN_VARIANTS: dict[str, models.AltmanVariant] = {
    "z_score": "z",
    "z_prime": "z_prime",
    "z_double_prime": "z_double_prime",
}
_ALMOST_CERTAIN = 1 - 1e-9
_NO_READING = MarketReading()


class AltmanScore(NamedTuple):
    value: float
    zone: str | None


class FilingText:
    """What is read from a filing's words. Each part is worked out when it is first needed, and only once.

    The store keeps two sections of a filing and not the whole text. A stored filing therefore comes with the
    `findings` and `features` of the whole text. `disclosures` are given by a caller who knows them already.
    """

    _stored_findings: Findings | None = None  # A score that an earlier release pickled has none.

    def __init__(
        self,
        filing: Filing,
        disclosures: Iterable[lexicons.Disclosure] | None = None,
        features: dict[str, float] | None = None,
        findings: Findings | None = None,
    ) -> None:
        self._filing = filing
        self._stored_disclosures = None if disclosures is None else tuple(disclosures)
        self._stored_features = features
        self._stored_findings = findings

    @cached_property
    def paragraphs(self) -> list[list[str]]:
        """The sentences of each paragraph of the MD&A."""
        return lexicons.split_paragraphs(self._filing.mda.text)

    @cached_property
    def sentences(self) -> list[str]:
        """The sentences of the MD&A."""
        return [sentence for paragraph in self.paragraphs for sentence in paragraph]

    @cached_property
    def tones(self) -> list[lexicons.Tone]:
        """The tone of each of `sentences`."""
        return lexicons.score_tone(self.sentences)

    @cached_property
    def topics(self) -> TopicMix | None:
        return read_topics(self._filing.mda.text)

    @cached_property
    def findings(self) -> Findings:
        """The credit facts of the whole report, each with its place."""
        return self._stored_findings or with_places(self._findings_without_places, self._filing)

    @cached_property
    def _findings_without_places(self) -> Findings:
        """The one pass of the reader. A row needs no places, and so no search for the risk factors."""
        if self._stored_findings:
            return self._stored_findings
        findings = findings_in_filing(self._filing)
        if self._stored_disclosures is None:
            return findings
        return findings.with_known(self._stored_disclosures, self._filing.identity.company)

    def dated_facts(self, as_of: datetime.date | None) -> tuple[models.CreditFact, ...]:
        """The facts with their ages on `as_of`, or else on the day of filing, or else at the end of the period."""
        findings = self._findings_without_places
        filed = datetime.date.fromisoformat(findings.filed) if findings.filed else self._filing.identity.period_end
        is_in_dollars = self._filing.financials.currency in (None, "USD")
        stated = [as_stated(fact, is_in_dollars=is_in_dollars) for fact in findings.facts]
        return models.dated_facts(stated, filed, as_of)

    @property
    def insolvency(self) -> str | None:
        return self._findings_without_places.insolvency

    @property
    def tickers(self) -> tuple[str, ...]:
        return self._findings_without_places.tickers

    @property
    def fact_kinds(self) -> list[str]:
        """The kinds of the facts that are not minor, with the gravest first."""
        return kinds_of(self._findings_without_places.facts)

    @property
    def text_read(self) -> str:
        return self._findings_without_places.text_read

    @cached_property
    def disclosures(self) -> tuple[lexicons.Disclosure, ...]:
        """The distress disclosures in the whole report."""
        if self._stored_disclosures is not None:
            return self._stored_disclosures
        return self._findings_without_places.disclosures

    @cached_property
    def disclosure_kinds(self) -> list[str]:
        """Each kind among `disclosures` once, in the order of `DISCLOSURE_KINDS`."""
        kinds = {disclosure.kind for disclosure in self.disclosures}
        return [kind for kind in lexicons.DISCLOSURE_KINDS if kind in kinds]

    @cached_property
    def features(self) -> dict[str, float]:
        """The numbers that `TextFeaturiser` gives. The shipped model reads none of them."""
        if self._stored_features:
            return self._stored_features
        return features_of(self._filing.mda.text, self._filing.text, self.tones, self.disclosures, None, self.sentences)


@dataclass(frozen=True, eq=False)
class ScoreDetails:
    """Every step from a filing to its PD. A number that could not be found is NaN, and a label is None."""

    filing: Filing
    name: str
    """The file's name, or the company and year that were asked for. It may be empty."""
    industry: str | None
    """The firm's industry, where it is one that the models were not made for."""
    accounts: ChosenAccounts
    text: FilingText
    model: models.DefaultModel
    policy: models.Policy
    assessment: models.Assessment
    """The result of `model`, even where a model from `train` gives `pd`."""
    pd: float
    pd_without_text: float
    """The PD with neither the MD&A nor the disclosures."""
    warnings: tuple[str, ...]
    custom: "CustomPrediction | None" = None
    """Set where the user's own model gives `pd`."""
    market: MarketReading = _NO_READING
    as_of: datetime.date | None = None
    store_key: str | None = None
    """That of the `CustomModel` which made the score, if one did."""

    def __getstate__(self) -> dict[str, Any]:
        """A shipped model is many times a score's size, so a pickle holds its generation and its results instead."""
        generation = next((number for number in (2, 1) if self.model is models.shipped_model(number)), None)
        if generation is None:
            return vars(self)
        results = {name: getattr(self, name) for name in ("model_version", "percentile", "accounting_reasons")}
        return vars(self) | results | {"model": generation}

    def __setstate__(self, state: dict[str, Any]) -> None:
        """A score that an earlier release pickled is the first model's, and keeps its PD."""
        vars(self).update(state)
        if isinstance(state.get("model"), int):
            vars(self)["model"] = models.shipped_model(state["model"])
        if "assessment" not in state:
            model = models.shipped_model(1)
            facts = [models.CreditFact(kind) for kind in self.text.disclosure_kinds]
            borrower = models.Borrower(self.accounts.usable, self.text.sentences, facts, industry=self.industry)
            vars(self).update(model=model, policy=models.Policy(), assessment=model.assess(borrower))

    @property
    def is_own(self) -> bool:
        """Whether the score rests on the filing alone, and not on the user's market value, prices, date or floors."""
        has_market = self.market.value is not None or self.market.warnings
        return not (has_market or self.as_of or self.policy.floors)

    @cached_property
    def disclosures(self) -> tuple[lexicons.Disclosure, ...]:
        return self.text.disclosures

    @cached_property
    def facts(self) -> tuple[CreditFact, ...]:
        return self.text.findings.facts

    @property
    def is_current_report(self) -> bool:
        """An 8-K has facts and no PD."""
        return is_current_report(self.filing.identity.form)

    @cached_property
    def pd_accounting(self) -> float:
        return self.assessment.pd_accounting

    @cached_property
    def pd_text(self) -> float:
        return self.assessment.pd_text

    @cached_property
    def distance_to_default(self) -> float:
        return self.market.distance_to_default

    @cached_property
    def in_default(self) -> bool:
        """What the company says of itself. A model from `train` keeps its own PD and grade all the same."""
        return self.assessment.in_default

    @cached_property
    def grade(self) -> str | None:
        """`D` is a state, which no model's estimate reaches."""
        is_state = self.in_default and not self.custom
        return notched_scale().grade(self.pd if is_state else min(self.pd, _ALMOST_CERTAIN))

    @cached_property
    def rating(self) -> str | None:
        return letter_of(self.grade) if self.grade else None

    @cached_property
    def grade_range(self) -> tuple[str, str] | None:
        best, worst = self.assessment.grade_range
        return (best, worst) if best and worst and not self.custom else None

    @cached_property
    def pd_curve(self) -> dict[int, float]:
        """The cumulative PD by year, from 1 to 10."""
        return dict(enumerate(term_structure().curves(self.pd).tolist(), start=1))

    @cached_property
    def pd_3y(self) -> float:
        return self.pd_curve[3]

    @cached_property
    def pd_5y(self) -> float:
        return self.pd_curve[5]

    @cached_property
    def percentile(self) -> float:
        return float(self.model.percentile(self.pd))

    @cached_property
    def reasons(self) -> tuple[PdReason, ...]:
        if not self.custom:
            return pd_reasons(self.assessment, self.text.insolvency)
        effects = [models.Reason("accounts", one.label, one.log_odds, one.reason) for one in self.accounting_reasons]
        baseline = float(logit(min(self.pd, _ALMOST_CERTAIN))) - math.fsum(effect.log_odds for effect in effects)
        return steps_from(baseline, effects)

    @property
    def floor(self) -> models.Floor | None:
        """The policy floor that set `pd`, if one did. A custom model has no floors."""
        return None if self.custom else self.assessment.floor

    @cached_property
    def model_version(self) -> str:
        return self.custom.model.version if self.custom else self.model.version

    @cached_property
    def accounting_reasons(self) -> tuple[models.Effect, ...]:
        if self.is_current_report:
            return ()
        if self.custom:
            return tuple(reason.effect for reason in self.custom.reasons)
        return tuple(self.model.accounting.explain(self.accounts.scored))

    @cached_property
    def text_reasons(self) -> tuple[TextReason, ...]:
        if self.custom:
            return ()  # The sentences that move the shipped model are not a custom model's reasons.
        return tuple(reasons_by_subject(self.text.sentences, self.assessment.wording))

    @cached_property
    def credit_ratios(self) -> dict[str, float]:
        ratios = models.credit_ratios(self.filing.financials.values())
        return {name: float(ratio.item()) for name, ratio in ratios.items()}

    @cached_property
    def altman_scores(self) -> dict[str, AltmanScore]:
        """Altman's three scores, by the names of their columns."""
        scores = {}
        for column, variant in _ALTMAN_VARIANTS.items():
            score = models.altman_z(self.accounts.usable, variant)
            zone = models.altman_zone(score, variant)
            scores[column] = AltmanScore(float(score.item()), zone.item())
        return scores
