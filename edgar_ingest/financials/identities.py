"""The accounting identities, used to derive the items that a filing does not state and to check those that it does."""

from edgar_ingest.financials.figures import BALANCE_SHEET, Figure, Reading, agree

_NEVER_NEGATIVE = (
    "total_assets",
    "current_assets",
    "current_liabilities",
    "total_liabilities",
    "inventory",
    "receivables",
    "short_term_debt",
    "long_term_debt",
    "depreciation_and_amortization",
    "operating_leases",
    "finance_leases",
)
# Each part, and the whole that it cannot exceed.
_PARTS = (
    ("current_assets", "total_assets"),
    ("cash", "total_assets"),
    ("receivables", "total_assets"),
    ("inventory", "total_assets"),
    ("current_liabilities", "total_liabilities"),
    ("long_term_debt", "total_liabilities"),
    ("short_term_debt", "total_liabilities"),
    ("operating_leases", "total_liabilities"),
    ("finance_leases", "total_liabilities"),
)
_ROUNDING = 0.005
_INTEREST_SHARE = 0.02  # Of the liabilities.
_DEBT_SHARE = 0.1  # Of the assets.
_LEASE_SHARE = 0.01  # Of the debt.


def complete(reading: Reading, *, is_ifrs: bool) -> None:
    """Derive what is missing, drop what is impossible, and add up the debt."""
    _use_interest_paid(reading)
    derive(reading)
    check(reading)
    # IFRS treats every lease as a financing, and keeps rent out of EBITDA. Its lease liabilities are therefore debt.
    figures = reading.figures
    if "other_leases" in figures:
        figures.setdefault("finance_leases" if is_ifrs else "operating_leases", figures["other_leases"])
    parts = {"short_term_debt": "short-term debt", "long_term_debt": "long-term debt"}
    if is_ifrs:
        parts["other_leases"] = "lease liabilities"
    if known := {name: figures[item].value for item, name in parts.items() if item in figures}:
        figures["total_debt"] = Figure(round(sum(known.values()), 2), f"derived: {' + '.join(known)}")
    _check_debt(reading, is_ifrs=is_ifrs)


def _use_interest_paid(reading: Reading) -> None:
    """A large borrower may show its interest only as the cash that it paid, which is better than no figure."""
    figures = reading.figures
    debt = (reading.value("short_term_debt") or 0) + (reading.value("long_term_debt") or 0)
    has_debt = debt > _DEBT_SHARE * (reading.value("total_assets") or 0)
    is_shown = "interest_expense" in figures or "interest_and_other" in figures
    if has_debt and not is_shown and (paid := reading.value("interest_paid")):
        figures["interest_expense"] = Figure(abs(paid), f"derived: interest paid ({figures['interest_paid'].source})")
        reading.warnings.append(
            f"No interest expense was found, so the interest paid of {abs(paid):,.0f} stands for it; "
            "check it in the notes."
        )


def _check_debt(reading: Reading, *, is_ifrs: bool) -> None:
    """Warn where other figures suggest more debt than was found."""
    liabilities = reading.value("total_liabilities") or 0
    debt = reading.value("total_debt") or 0
    interest = reading.value("interest_expense") or 0
    is_lender = reading.industry in ("bank", "broker", "insurer")
    # A row of debt that stands at nil shows that the debt was repaid.
    sources = [
        reading.figures[item].source for item in ("short_term_debt", "long_term_debt") if item in reading.figures
    ]
    has_debt_row = any(not source.startswith(("derived", f"{BALANCE_SHEET}: none")) for source in sources)
    if not (debt or has_debt_row or is_lender) and interest > _INTEREST_SHARE * liabilities > 0:
        reading.warnings.append(
            f"Interest expense is {interest:,.0f}, but no debt was found; check whether it was repaid or stands "
            "under another name."
        )
    leases = reading.value("finance_leases") or 0
    is_in_note = leases and not reading.figures["finance_leases"].source.startswith(BALANCE_SHEET)
    if is_ifrs and is_in_note and "other_leases" not in reading.figures and leases > _LEASE_SHARE * debt:
        reading.warnings.append(
            f"The balance sheet has no row for the lease liabilities of {leases:,.0f}. Total debt includes them only "
            "if the borrowings do; check the notes."
        )


def derive(reading: Reading) -> None:
    """Add each missing item whose terms are all known."""
    figures = reading.figures

    def add(item: str, formula: str) -> None:
        words = ["+", *formula.split()]
        terms = list(zip(words[::2], words[1::2], strict=True))
        if item not in figures and all(name in figures for _, name in terms):
            value = sum(figures[name].value * (1 if sign == "+" else -1) for sign, name in terms)
            note = ", annualised" if any("annualised" in figures[name].source for _, name in terms) else ""
            figures[item] = Figure(round(value, 2), f"derived: {formula.replace('_', ' ')}{note}")

    add("total_assets", "liabilities_and_equity")
    if reading.value("outside_equity"):
        add("total_liabilities", "total_assets - book_equity - outside_equity")
        add("book_equity", "total_assets - total_liabilities - outside_equity")
    add("total_liabilities", "total_assets - book_equity")
    add("book_equity", "total_assets - total_liabilities")
    if "long_term_debt" not in figures and reading.value("total_liabilities") == reading.value("current_liabilities"):
        add("long_term_debt", "total_liabilities - current_liabilities")
    add("gross_profit", "sales - cost_of_goods_sold")
    add("cost_of_goods_sold", "sales - gross_profit")
    if "interest_expense" not in figures and "interest_and_other" in figures:
        figures["interest_expense"] = figures["interest_and_other"]
    add("ebit", "pretax_income + interest_expense")
    if "ebit" not in figures and (pretax := figures.get("pretax_income")):
        figures["ebit"] = Figure(
            pretax.value, f"derived: pretax income, no interest expense being shown ({pretax.source})"
        )
    add("ebitda", "ebit + depreciation_and_amortization")
    add("operating_expenses", "sales - ebitda")
    add("free_cash_flow", "operating_cash_flow - capital_expenditure")


def check(reading: Reading) -> None:
    """Drop what cannot be true, and warn of each identity that fails."""
    figures = reading.figures
    for item in _NEVER_NEGATIVE:
        if (value := reading.value(item)) is not None and value < 0:
            reading.warnings.append(f"{_name(item)} read as {value:,.0f}, which cannot be negative; it was left out.")
            del figures[item]
    for part, whole in _PARTS:
        if part in figures and whole in figures and figures[part].value > figures[whole].value * (1 + _ROUNDING):
            reading.warnings.append(
                f"{_name(part)} read as {figures[part].value:,.0f}, more than {_name(whole).lower()}; it was left out."
            )
            del figures[part]
    assets, liabilities, equity = map(reading.value, ("total_assets", "total_liabilities", "book_equity"))
    claims = reading.value("liabilities_and_equity")
    if assets is not None and claims is not None and not agree(assets, claims, _ROUNDING):
        reading.warnings.append(
            f"The balance sheet does not balance: assets are {assets:,.0f}, liabilities and equity {claims:,.0f}."
        )
    elif assets is not None and liabilities is not None and equity is not None:
        # Some filers count minority interests and redeemable stock within liabilities.
        gaps = (assets - liabilities - equity - outside for outside in (0, reading.value("outside_equity") or 0))
        if min(map(abs, gaps)) > 4 * _ROUNDING * max(assets, liabilities):
            reading.warnings.append(
                f"Liabilities of {liabilities:,.0f} and equity of {equity:,.0f} do not add up to "
                f"total assets of {assets:,.0f}; check them against the balance sheet."
            )


def _name(item: str) -> str:
    return item.replace("_", " ").capitalize()
