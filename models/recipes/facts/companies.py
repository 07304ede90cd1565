"""Join the ways in which the data names one company, and put each company on one side of the split."""

import re
from collections.abc import Iterable

from recipes.datasets import is_held_back

TUNING = "tuning"
HELD_BACK = "held_back"

_STATE_SUFFIX = re.compile(r"[/\\] ?[a-z]{2,3} ?[/\\]?$")
_LEGAL_WORDS = re.compile(
    r"\b(?:the|and|inc|incorporated|corp|corporation|co|company|companies|ltd|limited|plc|llc|lp|holdings?|group)\b"
)


def aliases(cik: int | str | None = None, ticker: str | None = None, name: str | None = None) -> list[str]:
    """The keys by which a company is known in one source. Two records that share a key are of one company."""
    keys = []
    if cik:
        keys.append(f"cik:{int(cik)}")
    if ticker:
        keys.append(f"ticker:{ticker.upper()}")
    if name and (plain_name := _plain_name(name)):
        keys.append(f"name:{plain_name}")
    return keys


def _plain_name(name: str) -> str:
    without_state = _STATE_SUFFIX.sub("", name.lower().strip())
    without_form = _LEGAL_WORDS.sub("", without_state.replace(".", ""))
    return re.sub(r"[^a-z0-9]", "", without_form)


class Companies:
    """Groups of aliases. A company goes by its first alias in alphabetical order, which is a CIK if it has one."""

    def __init__(self, records: Iterable[list[str]]) -> None:
        self._earlier_alias: dict[str, str] = {}
        for record in records:
            companies = {self.company_of(alias) for alias in record}
            for company in sorted(companies)[1:]:
                self._earlier_alias[company] = min(companies)

    def company_of(self, alias: str) -> str:
        while alias in self._earlier_alias:
            alias = self._earlier_alias[alias]
        return alias


def side_of(company: str, tested: set[str], studied: set[str]) -> str:
    """A company of the test set is held back, and one that rules were written on is not. A hash decides the rest."""
    if company in tested:
        return HELD_BACK
    if company in studied:
        return TUNING
    return HELD_BACK if is_held_back(company) else TUNING
