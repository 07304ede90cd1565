"""The kinds of firm whose balance sheets Altman's models do not suit, told by their captions."""

import re

from edgar_ingest.financials.tables import Row

_INDUSTRIES = (
    (
        "bank",
        re.compile(
            r"(?:total |customer |savings |(?:non-? ?)?interest.bearing )?deposits(?: in .* offices)?$"
            r"|(?:non-? ?)?interest.bearing$|(?:savings|deposit|customer) accounts$"
            r"|(?:deposits from|(?:amounts )?due to) (?:customers|banks)$"
        ),
        0.2,
    ),
    (
        "insurer",
        re.compile(
            r"policy (?:benefits|liabilities|reserves)|unpaid (?:losses|claims)|unearned premiums|loss adjustment exp"
            r"|policyholder|losses and loss"
        ),
        0.25,
    ),
    (
        "broker",
        re.compile(
            r"payables? to (?:customers|clients|brokers)|not yet purchased|securities loaned|agreements to repurchase"
        ),
        0.15,
    ),
)
_UTILITY = re.compile(r"(?:utility|electric|gas) plant|utility property")
_FUND = re.compile(r"net asset value per|^net assets$|^total net assets$|futures trading accounts")


def industry_of(assets: list[Row], claims: list[Row], total: float, *, is_classified: bool) -> str | None:
    if any(_UTILITY.search(text) and "non" not in text for row in assets[:25] for text in (row.label, *row.headings)):
        return "utility"
    if sum(row.value or 0 for row in assets if row.label.startswith("regulatory assets")) > 0.03 * total:
        return "utility"
    if is_classified:
        return None
    for industry, pattern, share in _INDUSTRIES:
        is_deposits = industry == "bank"
        marked = (
            row.value or 0
            for row in claims
            if (pattern.match if is_deposits else pattern.search)(row.label)
            or (is_deposits and any(text.startswith("deposits") for text in row.headings) and row.value)
        )
        if sum(marked) > share * total:
            return industry
    captions = (text for row in assets + claims for text in (row.label, *row.headings))
    return "fund" if any(map(_FUND.search, captions)) else None
