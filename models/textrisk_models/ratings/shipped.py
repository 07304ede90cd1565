"""The notched scale and the PD curves that come with the package."""

import functools
import json
from pathlib import Path
from typing import Any

from textrisk_models.files import write_whole
from textrisk_models.ratings.notches import NotchedScale
from textrisk_models.ratings.scale import MasterScale
from textrisk_models.ratings.term_structure import TermStructure

SHIPPED_GRADES_PATH = Path(__file__).with_name("shipped.json")
_FORMAT_VERSION = 1


@functools.cache
def notched_scale() -> NotchedScale:
    """The shipped scale of 17 grades and D.

    >>> notched_scale().grade(0.012), notched_scale().grade(1)
    ('BB-', 'D')
    """
    parameters = _parameters()
    return NotchedScale(MasterScale(tuple(parameters["letters"])), tuple(parameters["notches"]))


@functools.cache
def term_structure() -> TermStructure:
    """The shipped PD curves."""
    return TermStructure(tuple(map(tuple, _parameters()["cumulative"])))


def save_grades(scale: NotchedScale, curves: TermStructure, path: Path) -> None:
    parameters = {
        "format_version": _FORMAT_VERSION,
        "letters": scale.letters.coefficients,
        "notches": scale.coefficients,
        "cumulative": curves.cumulative,
    }
    write_whole(path, json.dumps(parameters, indent=1) + "\n")


def _parameters() -> Any:
    return json.loads(SHIPPED_GRADES_PATH.read_text(encoding="utf-8"))
