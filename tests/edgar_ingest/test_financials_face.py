"""The face of the statements decides: invented filings whose tags stand in their rows and in their notes."""

import random
import re

import pytest

from edgar_ingest import FilingError
from edgar_ingest.filing import read_submission
from edgar_ingest.financials.from_xbrl import own_facts
from edgar_ingest.financials.tagged_statements import tagged_balance_sheet
from edgar_ingest.xbrl import tagged_report
from tests.edgar_ingest.test_financials_samples import (
    BALANCE,
    CASH,
    CONTEXT,
    COVER,
    EXPECTED,
    INCOME,
    RESOURCES,
    STATEMENTS,
    as_html,
    as_plain,
    edited,
    fact,
    instance,
    mutated,
    printed,
    read,
    submission,
    thousands,
)

PRETAX = "IncomeLossFromContinuingOperationsBeforeIncomeTaxesExtraordinaryItemsNoncontrollingInterest"
TAGS = {
    "Total assets": "Assets",
    "Total current liabilities": "LiabilitiesCurrent",
    "Total liabilities and stockholders' equity": "LiabilitiesAndStockholdersEquity",
    "Net sales": "Revenues",
    "Operating income": "OperatingIncomeLoss",
    "Income before income taxes": PRETAX,
    "Net income": "NetIncomeLoss",
    "Net cash provided by operating activities": "NetCashProvidedByUsedInOperatingActivities",
}
LONG_TERM = "Long-term debt|4,000|4,200"
CURRENT = "Current portion of long-term debt|400|300"
INTEREST = "Interest expense|(300)|(320)"
SPAN = "<startDate>{}</startDate><endDate>{}</endDate>"


def tagged(statements, *notes, flows=("year", "last_year"), resources="", cover=COVER):
    """An inline report. A caption may end in `#Concept`, or in `#Concept@context` for its first column."""
    markup, contexts = "", ("now", "before")
    for line in statements.splitlines():
        if "Statements of" in line:
            contexts = flows
        if "|" not in line and not line.endswith(":"):
            markup += f"</table><p>{line}</p><table>"
            continue
        caption, *cells = line.split("|")
        caption, _, tag = caption.partition("#")
        concept, _, own_context = (tag or TAGS.get(caption, "")).partition("@")
        if concept:
            columns = zip(cells, (own_context or contexts[0], contexts[1]), strict=True)
            cells = [tagged_cell(cell, concept, context) for cell, context in columns]
        markup += "<tr>" + "".join(f"<td>{cell}</td>" for cell in (caption, *cells)) + "</tr>"
    header = f"<ix:header><ix:resources>{RESOURCES}{resources}</ix:resources></ix:header>"
    prose = "".join(f"<p>A note mentions {note} thousand.</p>" for note in notes)
    return as_html(cover, header).replace("</body>", f"<table>{markup}</table>{prose}</body>")


def tagged_cell(cell, concept, context):
    attributes = 'scale="3" sign="-"' if "(" in cell and "Expense" not in concept else 'scale="3"'
    return re.sub(r"[\d,]+", lambda figure: fact(concept, figure[0], context, attributes), cell)


def debts(financials):
    return thousands(financials, "short_term_debt", "long_term_debt")


class TestTaggedStatements:
    def test_every_item_is_read(self):
        financials = read(tagged(STATEMENTS))
        assert (financials.values(), financials.warnings) == (EXPECTED, ())

    def test_they_need_no_titles(self):
        assert read(re.sub(r"<p>Consolidated[^<]*</p>", "", tagged(STATEMENTS))).values() == EXPECTED

    def test_a_statement_may_run_over_a_page(self):
        statements = edited(STATEMENTS, "Selling and", "Page 2\nSelling and", "Operating income", "Result")
        assert read(tagged(statements)).values() == EXPECTED

    def test_a_row_keeps_every_period(self):
        report = tagged_report(read_submission(tagged(STATEMENTS).encode()))
        rows = tagged_balance_sheet(own_facts(report, None, is_quarter=False).balances).table.rows
        (assets,) = (row for row in rows if row.is_tagged(["Assets"]))
        assert {cell.fact.period.end.year: cell.printed for cell in assets.inline_facts} == {2005: 12340, 2004: 11500}

    def test_an_amount_within_a_caption_is_not_the_rows(self):
        caption = f"Long-term debt, of which {fact('SecuredLongTermDebt', '900')} is secured"
        assert debts(read(tagged(edited(STATEMENTS, LONG_TERM, f"{caption}|4,000|4,200")))) == [400, 4000]

    def test_rows_that_miss_their_total_are_flagged(self):
        financials = read(tagged(edited(STATEMENTS, CURRENT + "\n", "")))
        assert financials.warnings == (
            "The rows of the liabilities miss their total by 400,000; check the debt against the balance sheet.",
        )

    def test_tags_with_no_statement_to_confirm_them_are_flagged(self):
        notes = fact("NetIncomeLoss", "840", "year"), fact("OperatingIncomeLoss", "1,700", "year")
        (warning,) = read(tagged(BALANCE, *notes)).warnings
        assert warning.startswith("The income statement could not be read")

    def test_the_face_decides_among_the_tags_of_an_exhibit(self):
        facts = [("Assets", 12_340_000, "now"), ("LongTermDebtAndCapitalLeaseObligations", 4_400_000, "now")]
        facts += [("NetIncomeLoss", 840_000, "year"), ("InterestExpense", 7000, "year")]
        filing = submission(("10-K", as_html(COVER + STATEMENTS)), ("EX-101.INS", instance(*facts)))
        assert read(filing).values() == EXPECTED

    def test_a_mutated_report_is_read_or_refused(self):
        rng, original = random.Random(14), tagged(STATEMENTS)
        for _ in range(80):
            try:
                financials = read(mutated(original, rng))
            except FilingError:
                continue
            assert all(figure.source for figure in financials.figures.values())


class TestDebt:
    @pytest.mark.parametrize("layout", [tagged, lambda statements: as_html(COVER + statements)])
    @pytest.mark.parametrize(
        ("rows", "debt"),
        [
            ("Long-term debt:\nTools|1,000|1,000\nFinance arm|2,000|2,000\nPensions|1,000|1,200", 3000),
            ("Long-term debt:\nTools|3,000|3,000\nOther|1,000|1,200\nTotal non-current liabilities|4,000|4,200", 3000),
            ("Long-term debt|3,000|3,000\nOther long-term obligations|1,000|1,200", 3000),
            ("Long-term debt|3,000|3,000\nCommitments (Note 12):\nRedeemable interests|1,000|1,200", 3000),
            ("Operating leases|3,000|3,000\nFinance leases|400|500\nLoans|600|700\nTotal debt|4,000|4,200", 1000),
            ("Long-term debt|3,900|4,000\nLines of credit|100|200", 4000),
            ("Bonds|4,400|4,500\nLess current portion|400|300", 4000),
            ("Bonds|4,000|4,000\nOther|400|500\nTotal debt|4,400|4,500\nLess current portion|(400)|(300)", 4000),
            ("Notes payable, net of accrued interest|3,000|3,000\nWarrants on notes|1,000|1,200", 3000),
        ],
    )
    def test_each_borrowing_counts_once(self, layout, rows, debt):
        assert debts(read(layout(edited(STATEMENTS, LONG_TERM, rows)))) == [400, debt]

    def test_current_debt_may_stand_under_a_heading(self):
        rows = "Debt due within one year:\nTools|100|100\nFinance arm|300|200"
        assert debts(printed(edited(STATEMENTS, CURRENT, rows))) == [400, 4000]

    def test_a_tag_tells_what_a_caption_does_not(self):
        rows = "Tools#LongTermDebtNoncurrent@segment|3,000|3,000\n"
        rows += "Long-term obligations#OtherLiabilitiesNoncurrent|1,000|1,200"
        assert debts(read(tagged(edited(STATEMENTS, LONG_TERM, rows)))) == [400, 3000]

    @pytest.mark.parametrize("concept", ["OperatingAndFinanceLeaseLiability", "OperatingandFinanceLeaseLiability"])
    def test_leases_of_both_kinds_in_one_row_are_not_debt(self, concept):
        rows = f"Long-term debt|3,000|3,000\nLease obligations#{concept}|1,000|1,200"
        assert debts(read(tagged(edited(STATEMENTS, LONG_TERM, rows)))) == [400, 3000]

    def test_a_redeemable_interest_with_an_unusual_tag_is_no_liability(self):
        rows = "Long-term debt|3,200|3,400\nRedeemable noncontrolling interests#OtherRedeemableInterest|500|500\n"
        rows += "Minority interests#MinorityInterest|300|300"
        statements = edited(STATEMENTS, LONG_TERM, rows, "equity|6,240", "equity#StockholdersEquity|6,240")
        assert thousands(read(tagged(statements)), "total_liabilities") == [5300]

    def test_a_note_neither_adds_to_the_face_nor_overrules_it(self):
        statements = edited(STATEMENTS, CURRENT, CURRENT.replace("|", "#ShortTermBorrowings|", 1))
        notes = fact("LongTermDebtCurrent", "400"), fact("LongTermDebtAndCapitalLeaseObligations", "4,400")
        assert debts(read(tagged(statements, *notes))) == [400, 4000]

    def test_a_note_gives_the_debt_that_the_face_leaves_among_other_liabilities(self):
        statements = edited(STATEMENTS, "Current portion of long-term debt", "Accrued and other liabilities")
        assert debts(read(tagged(statements, fact("LongTermDebtCurrent", "150")))) == [150, 4000]

    def test_a_notes_debt_needs_room_on_the_face(self):
        statements = edited(STATEMENTS, "Current portion of long-term debt", "Deferred revenue")
        assert debts(read(tagged(statements, fact("LongTermDebtCurrent", "150")))) == [0, 4000]

    def test_a_figure_from_a_sentence_is_flagged(self):
        statements = edited(STATEMENTS, "Interest expense", "Other charges")
        (warning,) = read(tagged(statements, fact("InterestExpense", "120", "year"))).warnings
        assert "120,000 comes from a sentence in the notes" in warning

    @pytest.mark.parametrize("row", ["Due to a director#OtherLiabilities", "Income taxes#OtherLongTermDebtNoncurrent"])
    def test_a_liability_that_may_be_a_loan_is_flagged(self, row):
        (warning,) = read(tagged(edited(STATEMENTS, LONG_TERM, f"{row}|4,000|4,200"))).warnings
        assert "of 4,000,000 was not counted as debt" in warning

    def test_a_long_caption_keeps_its_figure_beside_a_dash(self):
        row = "Long-term debt (includes $1.0 million and $0 owed by two trusts at those dates)    4,000       —"
        assert debts(read(as_plain(COVER + edited(STATEMENTS, LONG_TERM, row)))) == [400, 4000]


class TestIncome:
    def test_net_income_is_before_the_dividends_of_redeemable_preferred_stock(self):
        rows = "Less: dividends on redeemable convertible preferred stock|(40)|(30)\n"
        rows += "Net income attributable to common stockholders|800|500\nNet income per share"
        assert thousands(read(tagged(edited(STATEMENTS, "Net income per share", rows))), "net_income") == [840]

    def test_rent_that_is_tagged_as_a_cost_of_sales_is_not_added_to_it(self):
        rows = "Cost of sales#CostOfGoodsAndServicesSold|14,000|12,500\nRent#CostOfGoodsAndServicesSold|800|300\n"
        statements = edited(STATEMENTS, "Cost of sales|14,000|12,500\nGross profit|6,500|5,500\n", rows)
        statements = edited(statements, "4,800|4,300", "4,000|4,000")
        assert thousands(read(tagged(statements)), "cost_of_goods_sold") == [14000]

    def test_amortised_customer_incentives_are_not_depreciation(self):
        statements = edited(STATEMENTS, "Amortization of debt discount", "Amortization of customer incentives")
        assert thousands(read(tagged(statements)), "depreciation_and_amortization") == [650]

    def test_a_segments_profit_is_not_ebit(self):
        statements = edited(STATEMENTS, "Operating income|1,700|1,200\n", "")
        assert read(tagged(statements, fact("OperatingIncomeLoss", "5,000", "year"))).values() == EXPECTED

    @pytest.mark.parametrize(
        "note",
        [
            fact("InterestExpense", "7", "year"),
            fact("RevenueFromContractWithCustomerExcludingAssessedTax", "22,000", "year"),
            fact("DepreciationDepletionAndAmortization", "600", "year"),
            fact("Cash", "1,000"),
        ],
    )
    def test_a_note_does_not_overrule_a_row(self, note):
        assert read(tagged(STATEMENTS, note)).values() == EXPECTED

    def test_gross_interest_comes_from_a_note_that_adds_up_to_the_net_row(self):
        statements = edited(STATEMENTS, "Interest expense|", "Interest expense, net|")
        notes = fact("InterestExpense", "350", "year"), fact("InvestmentIncomeInterest", "50", "year")
        assert thousands(read(tagged(statements, *notes)), "interest_expense") == [350]

    @pytest.mark.parametrize(("figure", "pretax", "expense"), [("(300)", "1,400", 300), ("300", "2,000", None)])
    def test_net_interest_counts_only_as_an_expense(self, figure, pretax, expense):
        rows = f"Interest income (expense), net|{figure}|(320)"
        statements = edited(STATEMENTS, INTEREST, rows, "taxes|1,400", f"taxes|{pretax}")
        assert thousands(printed(statements), "interest_expense") == [expense]

    @pytest.mark.parametrize(
        ("rows", "sales"),
        [
            ("Revenue|—|—\nResearch and development|900|800\nTotal expenses|900|800", 0),
            ("Premiums|900|800\nOther (expense) income|(50)|10\nTotal revenues|850|810\nExpenses|700|600", 850),
            ("Land sales|900|800\nRental revenue|300|300\nLess: Sales tax|200|100\nCost of sales|700|600", 1000),
            (
                "Card income|300|200\nNoninterest revenue|300|200\nInterest income|900|800\n"
                "Interest expense|400|300\nNet interest income|500|500",
                1200,
            ),
        ],
    )
    def test_sales(self, rows, sales):
        income = INCOME.partition("Net sales")[0] + rows + "\nNet income|150|140\n"
        assert thousands(printed(BALANCE + income), "sales") == [sales]

    def test_a_result_that_the_rows_do_not_reach_is_flagged(self):
        (warning,) = read(tagged(edited(STATEMENTS, "Operating income|1,700", "Operating income|2,900"))).warnings
        assert 'do not add up to "Operating income"' in warning

    def test_a_finance_arms_interest_is_a_cost_of_its_business(self):
        rows = "Selling expenses|4,000|4,000\nInterest expense of the finance arm|800|300"
        assert printed(edited(STATEMENTS, "Selling and administrative expenses|4,800|4,300", rows)).values() == EXPECTED

    def test_net_interest_income_does_not_make_a_bank(self):
        rows = "Interest income|100|90\nInterest expense|(300)|(320)\nNet interest income (expense)|(200)|(230)"
        assert thousands(printed(edited(STATEMENTS, INTEREST, rows)), "sales", "interest_expense") == [20500, 300]

    @pytest.mark.parametrize(
        ("row", "charge"),
        [
            ("Amortization of intangible assets, including inventory step-up", 660),
            ("Amortization of finance lease assets", 660),
            ("Amortization of right-of-use assets", 650),
            ("Amortization#AmortizationOfFinancingCosts", 650),
        ],
    )
    def test_depreciation_is_that_of_fixed_and_intangible_assets(self, row, charge):
        financials = read(tagged(edited(STATEMENTS, "Amortization of debt discount", row)))
        assert thousands(financials, "depreciation_and_amortization") == [charge]

    def test_cash_flows_that_add_up_without_depreciation_show_that_there_is_none(self):
        statements = edited(STATEMENTS, "Depreciation and amortization", "Stock compensation")
        assert thousands(read(tagged(statements)), "depreciation_and_amortization", "ebitda") == [0, 1700]

    def test_all_expenses_are_not_the_cost_of_sales(self):
        rows = "Cost of goods sold:\nStores|13,000|12,000\nExports|1,000|500\nSelling and administrative:\n"
        rows += "Stores|4,800|4,300\nTotal operating expenses|18,800|16,800\n"
        income = INCOME.partition("Cost of sales")[0] + rows + "Operating" + INCOME.partition("Operating")[2]
        assert printed(BALANCE + income + CASH).values() == EXPECTED

    def test_net_income_is_the_parents(self):
        rows = "Net income, including income attributable to noncontrolling interests|900|600\n"
        rows += "Net income attributable to noncontrolling interests|60|70\nNet income attributable to Quill|$840"
        assert printed(edited(STATEMENTS, "Net income|$840", rows)).values() == EXPECTED

    def test_prepaid_expenses_are_not_receivables(self):
        rows = "Trade receivables|2,000|1,800\nPrepaid expenses and other receivables|300|200"
        statements = edited(STATEMENTS, "Accounts receivable, net|2,300|2,000", rows)
        assert thousands(printed(statements), "receivables") == [2000]

    @pytest.mark.parametrize("form", ["10-K", "10-Q"])
    def test_a_successors_short_period_is_flagged(self, form):
        resources = CONTEXT.format("old", "", SPAN.format("2005-04-01", "2005-09-30"))
        filing = tagged(STATEMENTS, flows=("quarter", "old"), resources=resources, cover=COVER.replace("10-K", form))
        assert "predecessor" in read(filing).warnings[0]

    def test_a_short_year_is_flagged(self):
        assert "only 92 days" in read(tagged(STATEMENTS, flows=("quarter", "last_year"))).warnings[0]
