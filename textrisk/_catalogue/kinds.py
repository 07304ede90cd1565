"""The kinds of argument that every surface knows how to pass."""

from enum import Enum

PYTHON_ONLY = "python only"
"""Annotate a parameter with this to keep it off the other surfaces. One that names a file must be kept off them."""


class Kind(Enum):
    """The value says what is expected, for messages and for the reference."""

    NUMBER = "a number"
    INTEGER = "a whole number"
    YEAR = "a year"
    FLAG = "true or false"
    CHOICE = "a choice"
    TEXT = "a text"
    NUMBERS = "a number or a list of numbers"
    TEXTS = "a text or a list of texts"
    DATE = "a date"
    TABLE = "a table"
    RECORDS = "a table of records"
    """Passed whole and unread, with any error cell as text, because the function says what is wrong with each row."""
    MATRIX = "a matrix"
    SUBSET = "true or false for each row, or a condition"
    FILING = "a filing"
    COMPANY = "a ticker or a CIK"

    @property
    def has_rows(self) -> bool:
        return self in (Kind.NUMBERS, Kind.TEXTS, Kind.TABLE)
