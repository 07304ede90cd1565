"""The model in use: the user's own, if --model or TEXTRISK_MODEL names one, and otherwise the shipped model."""

from typing import Annotated

import pandas as pd

from textrisk._catalogue import Each, Kind, Value, register
from textrisk._inputs.arguments import Table
from textrisk._scoring.custom_model import custom_model
from textrisk._scoring.functions.accounts import FIRMS, pd_accounting
from textrisk_models import shipped_model


@register(returns=Each(float), example={"table": FIRMS, "scale": 1e6})
def model_pd(table: Annotated[Table, Kind.TABLE], scale: float = 1) -> pd.Series:
    """Predict the PD of each row with the model in use, which may be your own.

    Your own model is the file from `train` that TEXTRISK_MODEL or the option `--model` names. Without one, the result
    is that of `pd_accounting`.

    Args:
        table: A row for each borrower, with the columns that the model was trained on. Any may be missing.
        scale: 1000 for account items in thousands of dollars, 1000000 for millions.

    Returns:
        A Series of fractions, so 0.02 means 2%, with the index of `table`. Your own model's PD has the horizon of its
        training data. A row is NaN where none of your model's inputs is known, or too few of the shipped model's.

    Examples:
        >>> import textrisk
        >>> firm = {"total_assets": 900, "total_liabilities": 850, "net_income": -120, "ebit": -60, "sales": 700}
        >>> textrisk.model_pd(firm, scale=1e6).round(3).tolist()
        [0.056]
    """
    model = custom_model()
    if not (model and model.is_trained):
        return pd_accounting(table, scale)
    return model.load().predict(table, scale)


@register(returns=Value(str), example={})
def model_version() -> str:
    """Give the version of the model in use.

    Returns:
        The text that a score records as its `model_version`. A shipped model's starts with its generation, 1 or 2, and
        that of a model from `train` with "trained".

    Examples:
        >>> import textrisk
        >>> textrisk.model_version()
        '2-...'
    """
    model = custom_model() or shipped_model()
    return model.version
