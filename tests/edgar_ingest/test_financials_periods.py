"""Capital expenditure, dividends, leases and the earlier periods of invented statements."""

import random
import re
from datetime import date

import pytest

from edgar_ingest import FilingError
from tests.edgar_ingest.test_financials_face import CURRENT, LONG_TERM, SPAN, tagged
from tests.edgar_ingest.test_financials_samples import (
    BALANCE,
    CASH,
    CONTEXT,
    COVER,
    INCOME,
    STATEMENTS,
    as_html,
    as_plain,
    edited,
    fact,
    mutated,
    printed,
    read,
    thousands,
)

LAYOUTS = {
    "tagged": tagged,
    "html": lambda statements: as_html(COVER + statements),
    "plain": lambda statements: as_plain(COVER + statements),
}
LAST_YEAR = {"total_assets": 11500, "total_debt": 4500, "sales": 18000, "ebitda": 1800, "interest_expense": 320}
LAST_YEAR |= {"net_income": 530, "operating_cash_flow": 1140, "capital_expenditure": 800, "free_cash_flow": 340}
QUARTER_COVER = edited(COVER, "10-K", "10-Q", "fiscal year ended December 31", "quarterly period ended June 30")


@pytest.fixture(params=LAYOUTS)
def layout(request):
    return LAYOUTS[request.param]


def with_sections(investing, financing=("Repayment of debt",)):
    """Each row is an outflow of 200 this year and 150 last year."""
    sections = ""
    for name, captions in (("Investing", investing), ("Financing", financing)):
        rows = "".join(f"{caption}|(200)|(150)\n" for caption in captions)
        total = f"Net cash used in {name.lower()} activities|({200 * len(captions)})|({150 * len(captions)})\n"
        sections += f"{name} activities:\n{rows}{total}"
    return edited(STATEMENTS, "Investing activities:\nPurchases of equipment|(990)|(800)\n", sections)


def in_thousands(period):
    return {item: figure.value / 1000 for item, figure in period.figures.items()}


def dates(financials):
    return [(period.end, period.months) for period in financials.periods]


@pytest.mark.parametrize(
    ("rows", "amount"),
    [
        (["Capital expenditures", "Acquisitions of businesses, net of cash acquired"], 200),
        (["Purchases of equipment", "Capitalized software", "Purchases of intangible assets"], 400),
        (["Additions to real estate", "Acquisitions of real estate"], 200),
        (["Purchases of securities", "Purchase of patents"], 0),
        (["Purchases of securities", "Other, net"], None),
        (["New forges"], None),
    ],
)
def test_capital_expenditure(layout, rows, amount):
    financials = read(layout(with_sections(rows)))
    free_cash_flow = None if amount is None else 1500 - amount
    assert thousands(financials, "capital_expenditure", "free_cash_flow") == [amount, free_cash_flow]


@pytest.mark.parametrize(
    ("rows", "amount"),
    [
        (["Common dividends paid", "Preferred dividends paid", "Repurchase of stock"], 400),
        (["Distributions to partners", "Distributions to noncontrolling interests"], 200),
        (["Dividends paid", "Preferred dividends paid by subsidiaries"], 200),
        (["Repayment of debt"], 0),
    ],
)
def test_dividends(layout, rows, amount):
    assert thousands(read(layout(with_sections(["Capital expenditures"], rows))), "dividends") == [amount]


def test_a_section_that_does_not_add_up_proves_no_zero(layout):
    statements = edited(with_sections(["Purchases of securities"]), "activities|(200)", "activities|(900)")
    assert thousands(read(layout(statements)), "capital_expenditure", "dividends") == [None, None]


class TestLeases:
    @pytest.mark.parametrize(("kind", "debt"), [("Operating", 4100), ("Finance", 4400)])
    def test_both_parts_are_added(self, layout, kind, debt):
        current = f"Current portion of long-term debt|300|200\n{kind} lease liabilities, current|100|100"
        later = f"Long-term debt|3,800|4,000\n{kind} lease liabilities|200|200"
        financials = read(layout(edited(STATEMENTS, CURRENT, current, LONG_TERM, later)))
        assert thousands(financials, f"{kind.lower()}_leases", "total_debt") == [300, debt]

    def test_the_long_term_part_alone_is_not_the_liability(self):
        later = "Long-term debt|3,800|4,000\nOperating lease liabilities#OperatingLeaseLiabilityNoncurrent|200|200"
        statements = edited(STATEMENTS, LONG_TERM, later)
        assert thousands(read(tagged(statements)), "operating_leases") == [None]
        whole = read(tagged(statements, fact("OperatingLeaseLiabilityCurrent", "60")))
        assert thousands(whole, "operating_leases") == [260]


class TestPeriods:
    def test_the_year_before_is_read_like_the_reports_own(self, layout):
        financials = read(layout(STATEMENTS))
        assert dates(financials) == [(date(2005, 12, 31), 12), (date(2004, 12, 31), 12)]
        assert financials.periods[0].figures == financials.figures
        assert in_thousands(financials.periods[1]).items() >= LAST_YEAR.items()

    def test_the_earlier_year_may_be_the_first_column(self):
        financials = printed(re.sub(r"\|(.*)\|(.*)", r"|\2|\1", STATEMENTS))
        assert in_thousands(financials.periods[1]).items() >= LAST_YEAR.items()

    def test_the_years_may_stand_above_the_title(self):
        title, years = "Consolidated Balance Sheets\n(In thousands)\n", "December 31,|2005|2004\n"
        financials = printed(edited(STATEMENTS, title + years, years + title))
        assert in_thousands(financials.periods[1])["total_assets"] == 11500

    def test_a_column_since_inception_is_no_year(self):
        income = re.sub(r"(\|.*\|.*)", r"\1|99,000", INCOME)
        income = edited(income, "Year ended December 31,|2005|2004|99,000", "Years, and since inception|2005|2004|2005")
        financials = printed(BALANCE + income + CASH)
        assert [in_thousands(period)["sales"] for period in financials.periods] == [20500, 18000]

    def test_a_predecessors_column_is_left_out(self):
        financials = printed(BALANCE + edited(INCOME, "Year ended", "Successor and predecessor\nYear ended"))
        assert dates(financials) == [(date(2005, 12, 31), 12), (date(2004, 12, 31), None)]

    def test_a_quarter_gives_both_years_to_date_and_both_quarters(self):
        income = re.sub(r"(\|.*\|.*)", r"\1\1", INCOME)
        heading = "|Three months ended June 30,|Six months ended June 30,\n|2005|2004|2005|2004"
        income = edited(income, "Year ended December 31,|2005|2004|2005|2004", heading)
        income = edited(income, "Net sales|$20,500|$18,000", "Net sales|$9,500|$8,000")
        balance = edited(BALANCE, "December 31,|2005|2004", "|June 30, 2005|December 31, 2004")
        cash = edited(CASH, "Year ended December 31", "Six months ended June 30")
        periods = printed(balance + income + cash, QUARTER_COVER).periods
        assert [(str(period.end), period.months, in_thousands(period).get("sales")) for period in periods] == [
            ("2005-06-30", 6, 20500),
            ("2005-06-30", 3, 9500),
            ("2004-12-31", None, None),
            ("2004-06-30", 6, 18000),
            ("2004-06-30", 3, 8000),
        ]

    def test_a_notes_depreciation_is_not_taken_for_a_period_without_cash_flows(self):
        resources = CONTEXT.format("first", "", SPAN.format("2003-01-01", "2003-12-31"))
        report = tagged(STATEMENTS, fact("AmortizationOfIntangibleAssets", "7", "first"), resources=resources)
        income, cash = report.split("Statements of Cash Flows")
        income = income.replace('contextRef="last_year"', 'contextRef="first"')
        earliest = read(f"{income}Statements of Cash Flows{cash}").periods[-1]
        assert (earliest.end.year, in_thousands(earliest)["sales"]) == (2003, 18000)
        assert "depreciation_and_amortization" not in earliest.figures

    @pytest.mark.slow
    def test_mutated_statements_give_each_period_once_and_in_order(self, layout):
        rng = random.Random(14)
        original = layout(with_sections(["Capital expenditures"], ["Dividends paid"]))
        compared = 0
        for _ in range(40):
            try:
                periods = [(end, months or 0) for end, months in dates(read(mutated(original, rng)))]
            except FilingError:
                continue
            assert periods == sorted(set(periods), reverse=True)
            compared += len(periods) > 1
        assert compared > 5
