"""Join the distress disclosures of borrowers' filings to their loans."""

import numpy as np

from textrisk._columns.loans import loan_aliases
from textrisk._errors import InputError
from textrisk._inputs.checked_table import CheckedTable, Words
from textrisk_lexicons import FACT_KINDS, FAVOURABLE_KINDS
from textrisk_lexicons.disclosures import DEFAULT_EVENT_KINDS

REVIEW_FOR_DEFAULT = " Review it for default."
ADVERSE_KINDS = tuple(kind for kind in FACT_KINDS if kind not in FAVOURABLE_KINDS)
"""The kinds of credit fact that may move a loan to stage 2, with the gravest first."""
_COLUMNS = {"borrower": loan_aliases("borrower"), "kind": "", "sentence": ""}


def quote_disclosures(loans: CheckedTable, table: object) -> Words:
    """For each loan, its borrower's gravest disclosure in the words of a reason, or None."""
    if table is None:
        return np.full(len(loans), None)
    disclosures = CheckedTable(table, "disclosures", _COLUMNS, key="borrower")
    if not len(disclosures):
        return np.full(len(loans), None)

    quotations = _gravest_by_borrower(disclosures)
    borrowers = loans.identities("borrower")
    if disclosures.has("borrower"):
        loans.require("borrower")
        return borrowers.each([quotations.get(borrower) for borrower in borrowers.texts], None)
    share_one_borrower = len(borrowers.texts) == 1 and (borrowers.codes >= 0).all()
    if len(loans) > 1 and not share_one_borrower:
        raise InputError("disclosures: got no column named borrower; expected one, unless all loans have one borrower")
    return np.full(len(loans), quotations[None], dtype=object)


def _gravest_by_borrower(disclosures: CheckedTable) -> dict[str | None, str]:
    """Of disclosures of one kind, the first listed is quoted. The key is None if the table names no borrowers."""
    disclosures.require("kind")
    disclosures.require("sentence")
    kinds = disclosures.choices("kind", ADVERSE_KINDS, {})
    sentences = disclosures.labels("sentence").words()
    disclosures.reject("kind", kinds < 0, f"one of {', '.join(ADVERSE_KINDS)}")
    disclosures.reject("sentence", ~sentences.astype(bool), "the sentence of the filing")
    borrowers = disclosures.identities("borrower")
    if disclosures.has("borrower"):
        disclosures.reject("borrower", borrowers.codes < 0, "the borrower, as the loans name it")
    disclosures.stop_at_a_fault()

    names = borrowers.words()
    quotations: dict[str | None, str] = {}
    for row in np.argsort(kinds, kind="stable"):
        if names[row] not in quotations:
            quotations[names[row]] = _quotation(ADVERSE_KINDS[kinds[row]], sentences[row])
    return quotations


def _quotation(kind: str, sentence: str) -> str:
    review = REVIEW_FOR_DEFAULT if kind in DEFAULT_EVENT_KINDS else ""
    return f"{FACT_KINDS[kind]} in the borrower's filing: “{sentence}”{review}"
