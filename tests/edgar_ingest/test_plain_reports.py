"""Short invented reports, with none of the headings, subtotals and length that a real one has."""

import re

import pytest

from edgar_ingest import read_filing

ASSETS = "Cash|120|100\nTotal current assets|120|100\nProperty|880|800\nTotal assets|1,000|900\n"
CLAIMS = (
    "Accounts payable|150|140\nTotal current liabilities|150|140\nLong-term debt|250|260\nTotal liabilities|400|400\n"
    "Total stockholders' equity|600|500\nTotal liabilities and stockholders' equity|1,000|900\n"
)
INCOME = (
    "Net sales|900|800\nCost of sales|810|740\nOperating income|90|60\nInterest expense|14|10\n"
    "Income before income taxes|76|50\nIncome taxes|16|10\nNet income|60|40\n"
)
QUARTER = "Net sales|500|300\nCost of sales|450|280\nOperating income|50|20\nIncome taxes|10|5\nNet income|40|15\n"
OPERATING = "Depreciation|30|25\nNet cash provided by operating activities|110|90\n"
YEARS = "|2024|2023"
TO_DATE = "|Six months ended June 30, 2024|Six months ended June 30, 2023"
THREE_MONTHS = TO_DATE.replace("Six", "Three")
TITLE = "Management's Discussion and Analysis\n"
ANALYSIS = (
    "Net sales of anvils increased 6% compared with last year, primarily because volume rose. The margin decreased "
    "as a result of higher costs, partially offset by prices.\n"
)
NOTES = "Inventories are stated at cost. Depreciation is computed by the straight-line method over the useful lives.\n"
RISKS = "Demand may fall, which could adversely affect us. If we fail to compete, our reputation could be harmed.\n"
BUSINESS = "We sell our products to industrial customers through distributors, and compete with many other suppliers.\n"
OFFICERS = "Jo Quill, age 52, has served as Vice President since 2015. She joined in 2001 and was elected Treasurer.\n"


def html(text):
    """A line with bars is a row of a table, and any other is a paragraph."""
    lines = [
        f"<tr><td>{line.replace('|', '</td><td>')}</td></tr>" if "|" in line else f"<p>{line}</p>"
        for line in text.splitlines()
    ]
    return "<html><body>" + re.sub("<tr>.*?</tr>(?!<tr>)", r"<table>\g<0></table>", "".join(lines)) + "</body></html>"


def report(text, form="10-K"):
    period = "quarterly period ended June 30" if form == "10-Q" else "fiscal year ended December 31"
    cover = f"FORM {form}\nFor the {period}, 2024\nInvented Anvils Inc.\n(Exact name of registrant)\n"
    return read_filing(html(cover + text).encode())


def statement(title, rows, columns=YEARS):
    return f"Consolidated {title}\n(in millions of U.S. dollars)\n{columns}\n{rows}"


def annual(flows="", notes="", cover="", income=INCOME):
    statements = statement("Balance Sheets", ASSETS + CLAIMS) + statement("Statements of Income", income)
    return report(cover + statements + statement("Statements of Cash Flows", OPERATING + flows) + notes).financials


def quarterly(incomes):
    sheet = statement("Balance Sheets", ASSETS + CLAIMS, "|June 30, 2024|December 31, 2023")
    return report(sheet + incomes + statement("Statements of Cash Flows", OPERATING, TO_DATE), "10-Q").financials


def millions(financials, *items):
    return [financials.figures[item].value / 1e6 if item in financials.figures else None for item in items]


def sales_by_period(financials):
    return [(period.months, *millions(period, "sales")) for period in financials.periods if period.months]


@pytest.mark.parametrize(
    ("flows", "amounts"),
    [
        ("Capital expenditures|(35)|(30)\nDividends paid|(12)|(10)", [35, 12]),
        ("Purchases of equipment|35|30\nCash dividends on common stock|12|10", [35, 12]),
        ("Additions to property|(30)|(30)\nCapitalized software|(5)|(4)\nSale of equipment|3|2", [35, None]),
        ("Payments on equipment financing|(7)|(7)", [None, None]),
        ("Net increase in cash|110|90\nEquipment acquired for shares|9|8", [None, None]),
    ],
)
def test_cash_flows_without_sections(flows, amounts):
    assert millions(annual(flows), "capital_expenditure", "dividends") == amounts


@pytest.mark.parametrize("step", [1, -1])
def test_a_quarter_printed_apart_from_the_year_to_date(step):
    incomes = [statement("Statements of Income", *part) for part in ((QUARTER, THREE_MONTHS), (INCOME, TO_DATE))]
    financials = quarterly("".join(incomes[::step]))
    assert millions(financials, "sales") == [1800]
    assert sales_by_period(financials) == [(6, 900), (3, 500), (6, 800), (3, 300)]


def test_a_tagged_quarter_printed_apart_from_the_year_to_date():
    def rows(context, **amounts):
        fact = '<ix:nonFraction name="us-gaap:{}" contextRef="{}" unitRef="usd" scale="6">{}</ix:nonFraction>'
        return "".join(f"{name}|{fact.format(name, context, amount)}\n" for name, amount in amounts.items())

    entity = '<entity><identifier scheme="cik">42</identifier></entity>'
    end = "<endDate>2024-06-30</endDate>"
    periods = {
        "day": "<instant>2024-06-30</instant>",
        "half": f"<startDate>2024-01-01</startDate>{end}",
        "quarter": f"<startDate>2024-04-01</startDate>{end}",
    }
    contexts = "".join(
        f'<context id="{name}">{entity}<period>{dates}</period></context>' for name, dates in periods.items()
    )
    unit = '<unit id="usd"><measure>iso4217:USD</measure></unit>'
    header = f"<ix:header><ix:resources>{contexts}{unit}</ix:resources></ix:header>\n"
    text = "FORM 10-Q\nFor the quarterly period ended June 30, 2024\n(Exact name of registrant)\n" + header
    text += statement("Balance Sheets", rows("day", Cash=120, Assets=1000, Liabilities=400), "|June 30, 2024")
    text = text.replace("Assets|", "Total assets|").replace("Liabilities|", "Total liabilities|")
    for context, sales in (("quarter", 500), ("half", 900)):
        income = rows(context, Revenues=sales, CostOfRevenue=sales - 50, OperatingIncomeLoss=50, NetIncomeLoss=50)
        text += statement("Statements of Income", income, "|2024")
    markup = html(text).replace("<html>", '<html xmlns:ix="http://www.xbrl.org/2013/inlineXBRL">')
    assert sales_by_period(read_filing(markup.encode()).financials) == [(6, 900), (3, 500)]


def test_dividends_among_the_operating_activities_under_ifrs():
    flows = "Dividends paid|(12)|(10)\n" + OPERATING
    flows += "Repayment of loans|(5)|(4)\nNet cash used in financing activities|(5)|(4)\n"
    statements = statement("Balance Sheets", ASSETS + CLAIMS) + statement("Statements of Cash Flows", flows)
    basis = "The statements are prepared in accordance with IFRS as issued by the IASB.\n"
    assert millions(report(basis + statements, "20-F").financials, "dividends") == [12]


def test_columns_that_alternate_between_the_quarter_and_the_year_to_date():
    columns = "".join(f"|{count} months ended June 30, {year}" for year in (2024, 2023) for count in ("Three", "Six"))
    rows = "Net sales|500|900|300|800\nCost of sales|450|810|280|740\nOperating income|50|90|20|60\n"
    financials = quarterly(statement("Statements of Income", rows + "Net income|50|90|20|60\n", columns))
    assert sales_by_period(financials) == [(6, 900), (3, 500), (6, 800), (3, 300)]


def test_interim_statements_without_a_cover_are_not_taken_for_a_year():
    statements = statement("Balance Sheets", ASSETS + CLAIMS) + statement("Statements of Income", INCOME, TO_DATE)
    financials = read_filing(html(statements).encode()).financials
    assert millions(financials, "sales") == [1800]
    assert "part of a year" in financials.warnings[0]


def test_untagged_income_that_does_not_add_up_is_warned_of():
    assert annual().warnings == ()
    assert "do not add up" in annual(income=INCOME.replace("income|90", "income|190")).warnings[0]


def test_a_total_of_current_liabilities_claims_only_the_rows_that_it_adds_up():
    claims = (
        "Share capital|600|500\nTotal equity|600|500\nBorrowings|240|250\nBorrowings|10|10\nTrade payables|150|140\n"
        "Total current liabilities|160|150\nTotal liabilities|400|400\nTotal equity and liabilities|1,000|900\n"
    )
    statements = statement("Balance Sheets", ASSETS + claims) + statement("Statements of Income", INCOME)
    assert millions(report(statements, "20-F").financials, "short_term_debt", "long_term_debt") == [10, 240]


@pytest.mark.parametrize(
    "counts",
    [
        "25,000,000 shares of Class A stock and 25,000,000 shares of Class B stock",
        "25,000,000 Class A shares, 15,000,000 Class B shares and 10,000,000 Class C shares",
        "50,000,000 shares, being 40,000,000 Class A shares and 10,000,000 Class B shares,",
    ],
)
def test_classes_of_shares_are_neither_repeats_nor_totals(counts):
    assert millions(annual(cover=f"There were {counts} outstanding.\n"), "shares_outstanding") == [50]


@pytest.mark.parametrize(
    ("text", "amount"),
    [
        ("We had undrawn committed credit facilities of $150 million.", 150),
        ("We have a $150 million revolving credit facility, which was undrawn at year end.", 150),
        ("We have a $200 million revolving facility, of which $50 million was drawn at December 31, 2024.", 150),
        ("In 2021, $150 million was available under the credit facility.", None),
        ("It is a credit facility in a committed amount of $150 million available for any purpose.", None),
    ],
)
def test_undrawn_facilities(text, amount):
    assert millions(annual(notes=text), "undrawn_facilities") == [amount]


def test_maturities_across_a_table_whose_first_heading_is_blank():
    table = "Maturities of debt:\n|2025|2026|2027|2028|2029|Thereafter\nLong-term debt|10|20|30|40|50|100"
    assert millions(annual(notes=table), "debt_due_year_1", "debt_due_year_5", "debt_due_later") == [10, 50, 100]


class TestMda:
    @pytest.mark.parametrize(
        "rest", ["Note 1. Significant Accounting Policies\n" + NOTES * 9, "Executive Officers\n" + OFFICERS * 2]
    )
    def test_it_stops_at_another_section_where_item_8_is_missing(self, rest):
        mda = report(f"Item 7. {TITLE}{ANALYSIS * 2}{rest}SIGNATURES").mda
        assert mda.text == (ANALYSIS * 2).strip()

    @pytest.mark.parametrize("rest", ["Risk Factors\n" + RISKS * 9, "Significant Accounting Policies\n" + NOTES * 9])
    def test_a_long_last_part_under_another_title_is_warned_of(self, rest):
        mda = report(f"Business\n{BUSINESS * 3}{TITLE}{ANALYSIS * 6}{rest}SIGNATURES").mda
        assert "may belong to another section" in mda.warnings[0]

    def test_the_last_entry_of_the_contents_is_not_its_start(self):
        contents = f"Item 1. Business\nItem 7. {TITLE}"
        assert (
            report(f"{contents}Business\n{BUSINESS * 9}{TITLE}{ANALYSIS * 6}SIGNATURES").mda.text
            == (ANALYSIS * 6).strip()
        )

    def test_a_brief_one_after_the_signatures_is_found_with_a_warning(self):
        mda = report(f"Item 7. {TITLE}See pages F-2 to F-5 of this report.\nSIGNATURES\nJo\n{TITLE}{ANALYSIS * 2}").mda
        assert mda.text == (ANALYSIS * 2).strip()
        assert "very short" in mda.warnings[0]

    def test_a_brief_one_inside_a_40_f(self):
        mda = report(TITLE + ANALYSIS * 2 + statement("Balance Sheets", ASSETS + CLAIMS), "40-F").mda
        assert mda.text == (ANALYSIS * 2).strip()
