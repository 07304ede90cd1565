"""The units of numbers in tables, which decide how a workbook shows them."""

from typing import Literal

Unit = Literal["fraction", "money", "count", "years", ""]
"""A fraction is shown as a percentage, and money and counts as whole numbers. The empty unit is any other value."""
