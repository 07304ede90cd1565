"""The items of a printed income statement."""

import re
from collections.abc import Callable

from edgar_ingest.financials.cash_flows import read_depreciation
from edgar_ingest.financials.concepts import FLOW_CONCEPTS, NET_RESULT, PARENT_RESULT
from edgar_ingest.financials.entries import Entry, signed, summed, tagged_result, tagged_row
from edgar_ingest.financials.figures import agree
from edgar_ingest.financials.footing import can_add_up
from edgar_ingest.financials.interest import read_interest
from edgar_ingest.financials.revenue import COST, is_revenue, read_cost_of_sales, read_sales, start_of_costs
from edgar_ingest.financials.tables import Row, Table

_RESULT = (
    r"\(?(?:income|earnings|loss(?:es)?|profits?|results?)\)?"
    r"(?: ?(?:/|and|or)? ?\(?(?:income|earnings|loss(?:es)?|profit|deficit)\)?)?"
)
_PER_SHARE = re.compile(r"\bper (?:[\w-]+ ){0,4}(?:share|unit|interest)|^(?:basic|diluted|primary)\b|weighted.average")
_NET_INCOME = re.compile(
    rf"(?:consolidated |total )?net {_RESULT}(?:$| for the| and comprehensive|,? including| ?-| after| to"
    rf"|(?: \(|/)(?! ?{_RESULT}|deficit)"
    r"| before (?:allocation|non|minority|attribution|preferred)| attributable| applicable| available)"
    rf"|{_RESULT} (?:and (?:total )?comprehensive {_RESULT}|attributable to)"
    rf"|{_RESULT},? (?:after|net of) (?:income )?tax(?:es|ation)?$"
    rf"|{_RESULT} for the (?:financial |fiscal )?(?:year|period)"
    rf"|net \(?(?:increase|decrease).{{0,30}}net assets .{{0,20}}operations"
)
_ATTRIBUTED = re.compile(
    rf"(?:consolidated )?(?:net )?{_RESULT}(?: for the (?:year|period))?,? (?:attributable|applicable) to"
)
# The dividends and the accretion of the company's own redeemable preferred stock are no outsider's share.
_OUTSIDERS = re.compile(r"non-? ?controlling|minority|participating|redeemable(?! (?:[\w-]{1,15} ){0,4}preferred)")
_PRETAX = re.compile(
    rf"(?:total |net |consolidated |operating )?{_RESULT}(?:.{{0,60}} before .{{0,110}}\btax| before provision)"
    r"|pre-?tax \(?(?:income|earnings|loss|profit)"
)
_CONTINUING = re.compile(rf"(?:net )?{_RESULT} (?:from continuing|before (?:extraord|discontinued|cumulative))")
_OPERATING = re.compile(
    rf"(?:total |net |consolidated |group )?(?:operating (?:margin|{_RESULT})"
    rf"|{_RESULT} (?:from operati(?:ons|ng activities)"
    r"|before (?:(?:interest|financ[a-z]{1,3})(?: expense| costs| items)?(?:,| and| &) (?:income )?tax(?:es|ation)?"
    r"|financ(?:e|ial|ing) (?:items|results?|income and (?:costs|expenses?))|other (?:income|expense|items).{0,20})))"
    r"(?: before income taxes| from continuing operations| \(ebit\))?$"
)
_OTHER_SUBTOTAL = re.compile(r"(?:total |net )?(?:other|non-?operating|gross)\b")
_ALL_EXPENSES = re.compile(r"total (?:operating )?(?:costs|expenses)")
_GROSS = re.compile(r"(?:total )?gross \(?(?:profit|margin|loss|income)(?!.*(?:%|percent))")
_COMPREHENSIVE = re.compile(rf"(?:total |net )?comprehensive {_RESULT}")
_PART_OF_YEAR = re.compile(r"prior to|predecessor|legacy")
_INCOME_TAX = re.compile(
    r"(?:provision for |federal and state |federal |state )?income tax(?:es)?(?: expense)?$|taxes on income"
)


def has_net_income(rows: list[Row]) -> bool:
    """Whether the last row is an amount per share, below a net result: the rest of the statement adds nothing."""
    last = rows[-1]
    return (
        abs(last.cells[0]) < 100
        and any(map(_PER_SHARE.search, (last.label, *last.headings[-1:])))
        and any(_NET_INCOME.match(row.label) and not _PER_SHARE.search(row.label) for row in rows[-12:-1])
    )


def read_income_statement(table: Table) -> dict[str, Entry]:
    """Empty if the table reaches no net result."""
    rows = [row for row in _before_per_share(table.rows) if row.value is not None]
    bottom = _find(rows, _is_net_result, NET_RESULT)
    pretax = _find(rows, _is_pretax, FLOW_CONCEPTS["pretax_income"])
    if bottom is None and pretax is None:
        return {}
    entries: dict[str, Entry | None] = {}
    if bottom is not None:
        entries["net_income"] = _owners_share(table.rows, rows[bottom]) or _net_income(rows[bottom:])
    elif total := _index(rows, _COMPREHENSIVE.match):
        entries["net_income"] = _unchanged_result(rows, pretax, total)
    last = min(index for index in (pretax, bottom) if index is not None)
    above = rows[: last + 1 if last == pretax else last]
    entries["pretax_income"] = _pretax_income(rows[: len(above) + 1], pretax)
    operating = _operating_row(above)
    # "Income from operations before income taxes" may be the result after interest.
    if operating == pretax and read_interest(above, None):
        operating = None
    if operating is not None:
        entries["ebit"] = _operating_income(above, operating)
    costs_from = start_of_costs(above[:operating])
    sales = entries["sales"] = read_sales(above, costs_from)
    if (gross := _find(above, _GROSS.match, FLOW_CONCEPTS["gross_profit"])) is not None:
        entries["gross_profit"] = _result(above[gross], "gross_profit")
    margin = entries.get("gross_profit")
    cost = read_cost_of_sales(above[costs_from:operating], above[:costs_from], sales, margin)
    entries["cost_of_goods_sold"] = cost
    if sales and cost and margin and agree(sales.value - cost.value, -margin.value):  # Printed with the wrong sign.
        entries["gross_profit"] = margin._replace(value=-margin.value)
    entries |= read_interest(rows[: last + 1], operating)
    entries["depreciation_and_amortization"] = read_depreciation(above[costs_from:])
    if not sales and not costs_from:
        if _is_all_costs(above, entries.get("ebit") or entries.get("net_income")):
            entries["sales"] = Entry(0.0, "no revenue, the loss being equal to the expenses")
        elif above and above[0].inline_facts and not any(map(is_revenue, above)):
            entries["sales"] = Entry(0.0, "no revenue is shown")
    return {item: value for item, value in entries.items() if value}


def unexplained_result(table: Table) -> str | None:
    """The caption of the operating or pretax result if the rows above it cannot add up to it, whatever their signs."""
    rows = [row for row in _before_per_share(table.rows) if row.value is not None]
    pretax = _find(rows, _is_pretax, FLOW_CONCEPTS["pretax_income"])
    operating = _operating_row(rows[:pretax])
    start, opening = (1, rows[0].value or 0) if rows and is_revenue(rows[0]) else (0, 0.0)
    for index, item in ((operating, "ebit"), (pretax, "pretax_income")):
        if index is not None and index >= start:
            result = _operating_income([rows[index]], 0) if item == "ebit" else _result(rows[index], item)
            is_blank = not (result.value or table.tagged_unit)  # An untagged dash may stand for no figure.
            if not is_blank and not can_add_up(opening, rows[start:index], result.value):
                return result.caption
            start, opening = index + 1, result.value
    return None


def _index(rows: list[Row], matches: Callable[[str], object]) -> int | None:
    return next((index for index, row in enumerate(rows) if matches(row.label)), None)


def _find(rows: list[Row], matches: Callable[[str], object], concepts: tuple[str, ...]) -> int | None:
    """The first row with both such a caption and such a tag, else with the caption, else with the tag."""
    named = [index for index, row in enumerate(rows) if matches(row.label)]
    tagged = [index for index, row in enumerate(rows) if row.is_tagged(concepts)]
    return next(iter([index for index in named if index in tagged] or named or tagged), None)


def _is_net_result(label: str) -> bool:
    is_outsiders = _ATTRIBUTED.match(label) and _OUTSIDERS.search(label)
    return bool(_NET_INCOME.match(label)) and not is_outsiders and not re.search(r"(?:-|from) (?:dis)?continu", label)


def _is_pretax(label: str) -> bool:
    return bool(_PRETAX.match(label)) and not re.search(r"before interest|before financ|before .*depreciation", label)


def _result(row: Row, item: str) -> Entry:
    return tagged_result([row], FLOW_CONCEPTS[item]) or signed(row)


def _operating_row(rows: list[Row]) -> int | None:
    """The row of operating income. Some filers put its tag on other subtotals, such as the result after interest."""
    named = [index for index, row in enumerate(rows) if _OPERATING.match(row.label)]
    # Above expenses by nature, "total operating income" is the revenue and other income.
    named = [
        index
        for index in named
        if not (rows[index].is_ifrs and rows[index].label.endswith("operating income") and index < start_of_costs(rows))
    ]
    tagged = [
        index
        for index, row in enumerate(rows)
        if tagged_row([row], FLOW_CONCEPTS["ebit"])
        and not (_is_pretax(row.label) or _NET_INCOME.match(row.label) or _OTHER_SUBTOTAL.match(row.label))
    ]
    return next(iter([index for index in named if index in tagged] or named or tagged[-1:]), None)


def _before_per_share(rows: list[Row]) -> list[Row]:
    if any(_PER_SHARE.search(text) and text.endswith(":") and "except" not in text for text in rows[0].headings[-1:]):
        return []
    for index, row in enumerate(rows[1:], 1):
        if _PER_SHARE.search(row.label) or any(
            _PER_SHARE.search(text) and "except" not in text for text in row.headings
        ):
            if _find(rows[:index], _NET_INCOME.match, FLOW_CONCEPTS["net_income"]) is not None:
                return rows[:index]
            # A few statements give the earnings per share of continuing operations before the net result.
            later = [
                r
                for r in rows[index:]
                if _NET_INCOME.match(r.label) and not _PER_SHARE.search(r.label) and abs(r.value or 0) >= 100
            ]
            return rows[:index] + later[:1]
    return rows


def _owners_share(rows: list[Row], result: Row) -> Entry | None:
    """Under IFRS the result is shared out further down, between the owners and the non-controlling interests."""
    if not result.is_ifrs:
        return None
    for index, outsiders in enumerate(rows):
        if not (outsiders.value and _OUTSIDERS.search(outsiders.label)):
            continue
        for owners in rows[max(0, index - 3) : index + 4]:
            if owners.value and agree(owners.value + outsiders.value, result.value or 0, 1e-6):
                is_unsigned_loss = _result(result, "net_income").value != result.value
                return Entry(-owners.value if is_unsigned_loss else owners.value, owners.printed)
    return None


def _unchanged_result(rows: list[Row], pretax: int | None, comprehensive: int) -> Entry | None:
    """The comprehensive result is the net result too, if only tax lies between it and the result before tax."""
    if pretax is None or any(row.value and "tax" not in row.label for row in rows[pretax + 1 : comprehensive]):
        return None
    return signed(rows[comprehensive])


def _net_income(rows: list[Row]) -> Entry:
    """The parent's share, before preferred dividends."""
    group = _result(rows[0], "net_income")
    shared = _index(rows[1:8], _OUTSIDERS.search)
    if shared is None or _ATTRIBUTED.match(rows[0].label):
        return group
    later = [row for row in rows[1:10] if not _OUTSIDERS.search(row.label)]
    if any(row.value and _PART_OF_YEAR.search(row.label) for row in later):  # The owners changed during the year.
        return group
    if parents := tagged_result(later, PARENT_RESULT):
        return parents
    outside = abs(sum(row.value or 0 for row in rows[1:10] if _OUTSIDERS.search(row.label) and not row.is_total))
    for row in later:  # Whatever its caption, the row that differs from the group's result by the outsiders' share.
        if outside and row.tags and agree(abs((row.value or 0) - (rows[0].value or 0)), outside):
            return _result(row, "net_income")
    for row in later:
        is_headed = any(_ATTRIBUTED.match(text) for text in row.headings[-1:])
        if is_headed or _ATTRIBUTED.match(row.label) or _NET_INCOME.match(row.label):
            return _result(row, "net_income")
    return group


def _pretax_income(rows: list[Row], pretax_row: int | None) -> Entry | None:
    """The result of continuing operations before tax. A firm that pays none, such as a partnership, has no such row."""
    unusual = _index(rows, re.compile(r"(?!.* before ).*(?:discontinued|extraordinary|cumulative effect)").match)
    if pretax_row is not None and pretax_row < len(rows) and (unusual is None or pretax_row < unusual):
        return _result(rows[pretax_row], "pretax_income")
    last = _index(rows, _CONTINUING.match)
    if last is None and not (unusual is not None and rows[unusual].value):
        last = pretax_row if pretax_row is not None and pretax_row < len(rows) else len(rows) - 1
    if last is None or any(row.value and re.search(r"income tax|^tax|for tax", row.label) for row in rows[:last]):
        return None
    return _result(rows[last], "net_income")


def _operating_income(rows: list[Row], index: int) -> Entry:
    """Utilities used to charge income tax above operating income."""
    income = _result(rows[index], "ebit")
    if _ALL_EXPENSES.match(rows[index].label):  # With no revenue, their total is the operating loss, and so tagged.
        return income._replace(value=-abs(income.value))
    taxes = summed([row for row in rows[:index] if _INCOME_TAX.match(row.label)])
    return Entry(income.value + taxes.value, f"{income.caption} + {taxes.caption}") if taxes else income


def _is_all_costs(rows: list[Row], result: Entry | None) -> bool:
    if not result or result.value >= 0:
        return False
    return any(
        agree(abs(row.value or 0), -result.value) and (COST.search(row.label) or row.is_total) for row in rows
    ) or agree(
        sum(
            abs(row.value or 0)
            for row in rows
            if not row.is_total and not _OPERATING.match(row.label) and not _PRETAX.match(row.label)
        ),
        -result.value,
    )
