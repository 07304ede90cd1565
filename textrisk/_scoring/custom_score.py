"""A filing's score by the user's own model."""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from textrisk._columns.panel import FACT_COLUMNS, fact_features, feature_column
from textrisk._scoring.custom_prediction import CustomPrediction
from textrisk._scoring.details import ScoreDetails
from textrisk._scoring.warnings import age_warnings, filing_warnings
from textrisk._training.features import squeezed
from textrisk._training.trained import TrainedModel
from textrisk_models import ACCOUNT_ITEMS, Floor

_MAX_INPUTS_NAMED = 8


def custom_score(shipped: ScoreDetails, model: TrainedModel) -> ScoreDetails:
    """The PD, rating, percentile and reasons become those of `model`, with no policy floor.

    `pd_accounting` and `pd_text` stay the shipped model's, as a second opinion.
    """
    inputs = _panel_row(shipped, model)
    has_inputs = bool(shipped.filing.mda.text) or "total_assets" in shipped.accounts.reported
    pd = _predict(model, inputs) if has_inputs else math.nan
    prediction = CustomPrediction(model, inputs, pd)
    pd_without_text = _pd_without_text(prediction, shipped.text.features) if has_inputs else math.nan
    warnings = (
        *_model_warnings(prediction, shipped.floor),
        *_unused_warnings(shipped),
        *shipped.market.warnings,
        *age_warnings(shipped.filing.identity, shipped.as_of, shipped.market.last_day),
        *filing_warnings(shipped.filing, shipped.industry),
    )
    return replace(shipped, pd=pd, pd_without_text=pd_without_text, warnings=warnings, custom=prediction)


def _panel_row(score: ScoreDetails, model: TrainedModel) -> dict[str, Any]:
    """The filing under the column names of a panel, which a model may have been trained on."""
    filing = score.filing
    return {
        "fiscal_year": filing.identity.fiscal_year,
        "sic": filing.identity.sic,
        "form": filing.identity.form,
        **dict.fromkeys(ACCOUNT_ITEMS),
        **score.accounts.reported,
        "mda_status": filing.mda.status,
        **{feature_column(name): value for name, value in score.text.features.items()},
        **fact_features(score.text.fact_kinds, score.text.text_read),
        model.text_column or "mda": filing.mda.text,
    }


def _predict(model: TrainedModel, inputs: dict[str, Any]) -> float:
    return float(model.predict(inputs).iloc[0])


def _pd_without_text(prediction: CustomPrediction, features: dict[str, float]) -> float:
    model = prediction.model
    text_columns = {*map(feature_column, features), *FACT_COLUMNS.values(), model.text_column}
    if text_columns.isdisjoint(model.inputs):
        return prediction.pd
    other_inputs = {name: value for name, value in prediction.inputs.items() if name not in text_columns}
    return _predict(model, other_inputs)


def _unused_warnings(shipped: ScoreDetails) -> Iterator[str]:
    """What the shipped model takes into account, and a model from `train` cannot."""
    if shipped.in_default:
        yield f'The company is in default, which your model\'s PD does not show. "{shipped.text.insolvency}"'
    if not math.isnan(shipped.distance_to_default):
        yield "Your model does not use the distance to default."
    if (currency := shipped.filing.financials.currency) not in (None, "USD"):
        yield f"The accounts are in {currency}, and the model reads their size as dollars."


def _model_warnings(prediction: CustomPrediction, shipped_floor: Floor | None) -> Iterator[str]:
    if math.isnan(prediction.pd):
        yield "There is no PD: the filing holds none of the inputs of your model."
        return
    model_inputs = prediction.model.inputs
    filing_columns = set(map(squeezed, prediction.inputs))
    if absent_inputs := [name for name in model_inputs if squeezed(name) not in filing_columns]:
        names = ", ".join(absent_inputs[:_MAX_INPUTS_NAMED])
        if len(absent_inputs) > _MAX_INPUTS_NAMED:
            names += " and others"
        share = f"{len(absent_inputs)} of the {len(model_inputs)}"
        yield f"No filing holds {share} inputs of your model, so they were imputed: {names}."
    if shipped_floor and prediction.pd < shipped_floor.pd:
        yield (
            "Your model has no policy floors. "
            f"The shipped one gives at least {shipped_floor.pd:.1%}: {shipped_floor.reason}."
        )
