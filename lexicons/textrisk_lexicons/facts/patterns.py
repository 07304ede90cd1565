"""Regular expressions that are compiled when first used, so that a text pays only for the wording that it holds."""

import re
from functools import cache


@cache
def compiled(pattern: str) -> re.Pattern[str]:
    # The wording is English, and word boundaries are found faster in ASCII.
    return re.compile(pattern, re.ASCII)


def search(pattern: str, text: str) -> re.Match[str] | None:
    return compiled(pattern).search(text)


def holds(pattern: str, text: str) -> bool:
    """Whether the text holds the pattern. No text holds an empty pattern."""
    return bool(pattern) and compiled(pattern).search(text) is not None


def starts(pattern: str, text: str) -> bool:
    return compiled(pattern).match(text) is not None


def without(pattern: str, text: str) -> str:
    return compiled(pattern).sub("", text)
