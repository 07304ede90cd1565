"""Remember which model the spreadsheets use. Excel and Calc are seldom started from a shell that names one."""

import os
from contextlib import suppress
from pathlib import Path

from edgar_ingest.sec.home import home
from textrisk._outputs.files import write_text
from textrisk._scoring.custom_model import VARIABLE, custom_model

SHIPPED = "shipped"


def choose_model(file: str) -> str:
    model = None if file == SHIPPED else custom_model(file, floors={})
    if not model:
        _choice_file().unlink(missing_ok=True)
        return "Formulas will use the shipped model."
    write_text(_choice_file(), model.path)
    if model.path.isdecimal():
        return f"Formulas will use the shipped model {model.version}."
    return f"Formulas will use {model.version}, from {model.path}."


def use_chosen_model() -> None:
    with suppress(OSError):
        os.environ.setdefault(VARIABLE, _choice_file().read_text("utf-8"))


def _choice_file() -> Path:
    return home() / "spreadsheet-model.txt"
