"""The result of scoring a filing. The row, the report, the store, the history and the pack are all made from it."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

import textrisk_lexicons as lexicons
import textrisk_models as models
from edgar_ingest import Filing
from edgar_ingest.forms import is_current_report
from textrisk._scoring.chosen_accounts import ChosenAccounts
from textrisk._text.facts.credit_fact import CreditFact, kinds_of
from textrisk._text.facts.findings import Findings, findings_in_filing, with_places
from textrisk._text.reasons import TextReason, read_topics, reasons_by_subject
from textrisk_lexicons.features import features_of
from textrisk_models.topics.named import TopicMix

if TYPE_CHECKING:
    from textrisk._scoring.custom_prediction import CustomPrediction

_ALTMAN_VARIANTS: dict[str, models.AltmanVariant] = {
    "z_score": "z",
    "z_prime": "z_prime",
    "z_double_prime": "z_double_prime",
}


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
        return self._stored_findings or findings_in_filing(self._filing)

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
    pd_accounting: float
    shadow_rating: models.TextAssessment | None
    """The agency rating that the MD&A resembles. None where there is too little prose."""
    combined: models.Combined
    """The shipped model's result, even where a custom model gives `pd`."""
    pd: float
    pd_without_text: float
    """The PD with neither the MD&A nor the disclosures."""
    warnings: tuple[str, ...]
    custom: "CustomPrediction | None" = None
    """Set where the user's own model gives `pd`."""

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
    def pd_text(self) -> float:
        return self.shadow_rating.pd if self.shadow_rating else math.nan

    @cached_property
    def rating(self) -> str | None:
        return models.rating(self.pd)

    @cached_property
    def percentile(self) -> float:
        return float(models.shipped_model().percentile(self.pd))

    @property
    def floor(self) -> models.Floor | None:
        """The policy floor that set `pd`, if one did. A custom model has no floors."""
        return None if self.custom else self.combined.floor

    @property
    def model_version(self) -> str:
        return self.custom.model.version if self.custom else models.shipped_model().version

    @cached_property
    def accounting_reasons(self) -> tuple[models.Effect, ...]:
        if self.is_current_report:
            return ()
        if self.custom:
            return tuple(reason.effect for reason in self.custom.reasons)
        return tuple(models.shipped_model().accounting.explain(self.accounts.scored))

    @cached_property
    def text_reasons(self) -> tuple[TextReason, ...]:
        if self.custom:
            return ()  # The sentences that move the shipped model are not a custom model's reasons.
        return tuple(reasons_by_subject(self.text.sentences, self.shadow_rating))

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
