"""The lease liabilities on a balance sheet."""

import re
from collections import defaultdict

from edgar_ingest.financials.debt import is_debt
from edgar_ingest.financials.entries import Entry, summed
from edgar_ingest.financials.tables import Row

_LEASE = re.compile(r"\bleas(?:es?|ing)\b")
_LIABILITY = re.compile(r"liabilit|obligation|payable")
_JOINT = re.compile(
    r"^less|debt|borrowing|\bnotes?\b|\bloans?\b|\bother\b|accrued|operating and|and operating|deferred|incentive"
    r"|market|intangible|terminat|abandon|deposit|favou?rable|leaseback"
)


def read_leases(current: list[Row], others: list[Row]) -> dict[str, Entry]:
    """The rows that hold leases alone. Those that name no kind, as under IFRS, are ``other_leases``."""
    rows = defaultdict(list)
    for row in (*current, *others):
        if row.is_total or not _LEASE.search(row.label) or _JOINT.search(row.label):
            continue
        if is_debt(row):
            rows["finance_leases"].append(row)
        elif "operating" in row.label:
            rows["operating_leases"].append(row)
        elif _LIABILITY.search(row.label) or row.label in ("leases", "lease"):
            rows["other_leases"].append(row)
    for item in ("finance_leases", "operating_leases"):
        # The part that is due within a year may be hidden among other debts or accruals.
        is_current_shown = any(row is member for row in current for member in rows[item])
        if current and not is_current_shown and any(row.value for row in rows[item]):
            del rows[item]
    return {item: total for item, members in rows.items() if (total := summed(members))}
