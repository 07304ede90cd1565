"""The credit facts of any text, such as a report, an 8-K, a call transcript or an article."""

import datetime
import math
import re
import sys
from collections.abc import Iterable, Mapping
from contextlib import suppress
from typing import Annotated, Any

import pandas as pd

from edgar_ingest import Filing, FilingError, read_filing
from textrisk._catalogue import Kind, Rows, register
from textrisk._errors import InputError
from textrisk._inputs.arguments import Day, as_number, as_text, as_texts, is_single
from textrisk._inputs.cells import as_date
from textrisk._text.facts.credit_fact import FACT_FIELDS, fact_row
from textrisk._text.facts.findings import Findings, findings_in_filing, findings_in_text, with_places

TextsOrFilings = Annotated[str | Filing | Iterable[str | Filing | None] | None, Kind.TEXTS]

_FIELDS = FACT_FIELDS | {"text_number": int}
_MARKUP = re.compile(r"</?(?:html|body|div|p|br|table|td|font|span|b|i|li|h\d|document|sec-document)[\s/>]", re.I)
_FILE_NAME = re.compile(r"[^\n]{1,300}\.(?:html?|txt|pdf|mht|mhtml|xz|gz|bz2)", re.I)
_MIN_FILING_LENGTH = 200
_EXAMPLE = (
    "We expect to breach the leverage covenant in our credit facility in the second quarter. "
    "In May 2024 we recorded a goodwill impairment charge of $40 million."
)


@register(returns=Rows(_FIELDS), example={"text": _EXAMPLE, "total_assets": 500e6})
def credit_facts(
    text: TextsOrFilings, company: str | None = None, date: Day = None, total_assets: float | None = None
) -> pd.DataFrame:
    """List what a company says has happened to it, or is about to, that a lender would write into a credit memo.

    Hypotheticals, denials, other companies' troubles and matters that are over do not count. Repeats of one matter are
    joined. An empty result says only that these words state no such fact. A filing's HTML, or in Python a `Filing`, is
    read as a filing, and gives its own company, date and accounts.

    Args:
        text: One text or several. Each is read alone, and a blank one is passed over.
        company: The company's name, which tells its own facts from those of others.
        date: The end of the period reported on, or the day of the text. Events long before it are left out.
        total_assets: The company's total assets in dollars, against which each amount is sized.

    Returns:
        A DataFrame with a row for each matter. Within each text, the gravest comes first.

        - `kind`: one of the kinds of credit fact, such as `covenant_risk` or `impairment`.
        - `sentence`: the clearest sentence that states it.
        - `favourable`: whether it is good news for a lender.
        - `status`: `happened` or `expected`.
        - `date`: text that is as exact as the sentence: `2024-06-15`, `2024-06` or `2024`.
        - `amount`: the sum that is given for it, in currency units.
        - `size`, `size_of`: its size as a fraction, and whether of `total_assets`, `total_debt` or `sales`.
        - `mentions`: the number of different sentences that state it.
        - `place`: in a filing, where the sentence stands, such as `MD&A`, `Item 2.04` or `Exhibit 99.1`.
        - `gravity`: `grave`, `adverse`, `favourable`, or `minor` for a charge or the like whose size is under 1%.
        - `title`: the kind's name for a reader.
        - `text_number`: which of the texts states it, counting from 1.

    Examples:
        >>> import textrisk
        >>> text = "We could breach a covenant. In May 2024 we wrote off $40 million of goodwill."
        >>> textrisk.credit_facts(text, total_assets=500e6)[["kind", "date", "amount", "size"]]
                 kind     date      amount  size
        0  impairment  2024-05  40000000.0  0.08
    """
    name = None if company is None else as_text(company, "company").strip() or None
    day = as_date(date, "date")
    as_of = None if day is None else datetime.date.fromisoformat(str(day))
    assets = _as_total_assets(total_assets)
    rows = []
    for number, document in enumerate(_documents(text), start=1):
        if document:
            findings = _findings(document, name, as_of, assets)
            rows += [fact_row(fact) | {"text_number": number} for fact in findings.facts]
    return fact_frame(rows, _FIELDS)


def fact_frame(rows: Iterable[Mapping[str, Any]], fields: Mapping[str, type] = FACT_FIELDS) -> pd.DataFrame:
    """A table of facts, whose columns have the same types whether or not it has rows."""
    types = {name: object if kind is str else kind for name, kind in fields.items()}
    return pd.DataFrame(list(rows), columns=list(fields)).astype(types)


def _as_total_assets(total_assets: object) -> float | None:
    if total_assets is None or (isinstance(total_assets, float) and math.isnan(total_assets)):
        return None
    return as_number(total_assets, "total_assets", 1, sys.float_info.max, "a positive number of dollars")


def _documents(text: Any) -> list[str | Filing | None]:
    if isinstance(text, Filing):
        return [text]
    if is_single(text) or isinstance(text, Mapping) or getattr(text, "ndim", 1) > 1:
        return list(as_texts(text, "text"))
    values = list(text)
    texts = as_texts([None if isinstance(value, Filing) else value for value in values], "text")
    return [value if isinstance(value, Filing) else checked for value, checked in zip(values, texts, strict=True)]


def _findings(
    document: str | Filing, company: str | None, date: datetime.date | None, assets: float | None
) -> Findings:
    source = document if isinstance(document, Filing) else _as_filing(document) or document
    if isinstance(source, Filing):
        return with_places(findings_in_filing(source, company, date, assets), source)
    return findings_in_text(source, company, date, {"total_assets": assets} if assets else {})


def _as_filing(text: str) -> Filing | None:
    """The text as a filing if it has markup or a cover page, and None if it is prose to be read as it stands."""
    if _FILE_NAME.fullmatch(text.strip()) and len(text.split()) <= 5:
        raise InputError(f"text: got the name {text!r:.60}; expected the text itself. For a file, use filing_facts.")
    if _MARKUP.search(text):
        filing = read_filing(text.encode(errors="replace"))
        if _MARKUP.search(filing.text):  # A few tags in a fragment are not enough for it to be taken as HTML.
            return read_filing(f"<html><body>{text}</body></html>".encode(errors="replace"))
        return filing
    if len(text) >= _MIN_FILING_LENGTH:
        with suppress(FilingError):
            filing = read_filing(text.encode(errors="replace"))
            if filing.form:
                return filing
    return None
