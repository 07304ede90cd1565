"""The layouts of particular industries and situations, and filers' slips. Every statement here is invented."""

import pytest

from tests.edgar_ingest.test_financials_face import CURRENT, INTEREST, LONG_TERM, tagged
from tests.edgar_ingest.test_financials_samples import (
    BALANCE,
    CASH,
    INCOME,
    STATEMENTS,
    edited,
    fact,
    printed,
    read,
    thousands,
)

SHEET_TITLE = "Consolidated Balance Sheets\n(In thousands)\nDecember 31,|2005|2004\n"
INCOME_TITLE = "Consolidated Statements of Operations\n(In thousands)\nYear ended December 31,|2005|2004\n"
EQUITY = BALANCE[BALANCE.index("Stockholders' equity:") :]


def as_printed(statements):
    return printed("".join(_without_tag(line) for line in statements.splitlines(keepends=True)))


def _without_tag(line):
    caption, bar, cells = line.partition("|")
    return caption.partition("#")[0] + bar + cells


def as_tagged(statements, *notes):
    return read(tagged(statements, *notes))


def credit_figures(financials):
    return thousands(financials, "total_debt", "ebit", "interest_expense", "net_income")


@pytest.mark.parametrize("reader", [as_printed, as_tagged])
class TestIndustries:
    def test_a_property_trust(self, reader):
        sheet = f"""{SHEET_TITLE}Assets
Real estate, at cost|14,000|13,000
Accumulated depreciation|(3,000)|(2,700)
Net real estate|11,000|10,300
Cash and cash equivalents|1,200|1,100
Tenant receivables, net|140|100
Total assets|12,340|11,500
Liabilities and equity
Mortgage notes payable, net#SecuredDebt|2,000|2,100
Unsecured senior notes, net#SeniorNotes|2,400|2,000
Unsecured term loans#LoansPayable|600|600
Revolving credit facility#LineOfCredit|300|-
Below-market leases, net#OffMarketLeaseUnfavorable|200|220
Accounts payable and accrued expenses|600|580
Total liabilities#Liabilities|6,100|5,500
Common shares|7,000|6,600
Distributions in excess of net income#AccumulatedDistributionsInExcessOfNetIncome|(960)|(800)
Total shareholders' equity#StockholdersEquity|6,040|5,800
Noncontrolling interests#MinorityInterest|200|200
Total equity|6,240|6,000
Total liabilities and equity#LiabilitiesAndStockholdersEquity|12,340|11,500
"""
        income = f"""{INCOME_TITLE}Revenues:
Rental income#OperatingLeaseLeaseIncome|2,000|1,900
Fee income#ManagementFeesRevenue|100|90
Total revenues#Revenues|2,100|1,990
Expenses:
Property operating|500|480
Depreciation and amortization#DepreciationAndAmortization|650|600
Interest#InterestExpense|300|320
Total expenses#CostsAndExpenses|1,450|1,400
Income before gain on sale of real estate|650|590
Gain on sale of real estate|190|-
Net income#ProfitLoss|840|590
Net income attributable to noncontrolling interests|(30)|(20)
Net income attributable to common shareholders#NetIncomeLoss|810|570
"""
        financials = reader(sheet + income + CASH)
        assert credit_figures(financials) == [5300, 1140, 300, 810]
        assert thousands(financials, "sales", "retained_earnings", "book_equity") == [2100, -960, 6040]
        assert financials.warnings == ()

    def test_a_utility(self, reader):
        sheet = f"""{SHEET_TITLE}Assets
Utility plant:
Electric plant in service, net|7,340|7,000
Current assets:
Cash and cash equivalents|1,200|1,100
Customer receivables|3,800|3,400
Total current assets|5,000|4,500
Total assets|12,340|11,500
Capitalization and liabilities
Capitalization:
Common stock|1,000|1,000
Retained earnings|3,240|2,400
Total common stockholder's equity#StockholdersEquity|4,240|3,400
Long-term debt, net#LongTermDebtNoncurrent|4,000|4,200
Total capitalization|8,240|7,600
Current liabilities:
Securities due within one year#LongTermDebtCurrent|400|300
Commercial paper#CommercialPaper|250|200
Accounts payable|1,450|1,400
Total current liabilities|2,100|1,900
Deferred credits and other liabilities:
Regulatory liabilities|2,000|2,000
Total capitalization and liabilities#LiabilitiesAndStockholdersEquity|12,340|11,500
"""
        interest = """Interest charges:
Interest on long-term debt#InterestExpenseLongTermDebt|310|330
Other interest#InterestExpenseOther|30|20
Allowance for borrowed funds used during construction#PublicUtilitiesAllowanceForFunds|(40)|(30)
Total interest charges#InterestExpense|300|320"""
        financials = reader(sheet + edited(INCOME, INTEREST, interest) + CASH)
        assert credit_figures(financials) == [4650, 1700, 300, 840]
        assert thousands(financials, "total_liabilities", "book_equity") == [8100, 4240]
        assert (financials.industry, financials.warnings) == ("utility", ())

    def test_an_insurer(self, reader):
        sheet = f"""{SHEET_TITLE}Assets
Fixed maturities, at fair value|10,140|9,400
Cash|1,200|1,100
Premiums receivable|1,000|1,000
Total assets|12,340|11,500
Liabilities:
Unpaid losses and loss adjustment expenses#LiabilityForClaimsAndClaimsAdjustmentExpense|4,000|4,000
Unearned premiums|1,100|1,100
Senior notes#SeniorNotes|700|700
Junior subordinated debentures#JuniorSubordinatedNotes|300|300
Total liabilities#Liabilities|6,100|6,100
{EQUITY}"""
        income = f"""{INCOME_TITLE}Revenues:
Net premiums earned#PremiumsEarnedNet|5,000|4,500
Net investment income#NetInvestmentIncome|400|380
Net realized gains (losses)|(50)|20
Total revenues#Revenues|5,350|4,900
Expenses:
Losses and loss adjustment expenses|2,900|3,000
Amortization of deferred policy acquisition costs|800|760
Interest credited to policyholders#InterestCreditedToPolicyholdersAccountBalances|190|200
Interest expense#InterestExpense|60|60
Total expenses|3,950|4,020
Income before income taxes|1,400|880
Income taxes|560|350
Net income|840|530
"""
        costs = "Amortization of deferred policy acquisition costs#DeferredPolicyAcquisitionCostAmortizationExpense"
        financials = reader(sheet + income + edited(CASH, "Amortization of debt discount", costs))
        assert credit_figures(financials) == [1000, 1460, 60, 840]
        assert thousands(financials, "sales", "depreciation_and_amortization") == [5350, 650]
        assert (financials.industry, financials.warnings) == ("insurer", ())

    def test_a_homebuilder(self, reader):
        sheet = f"""{SHEET_TITLE}Assets
Homebuilding:
Cash and cash equivalents#Cash@segment|1,000|900
Inventories#InventoryRealEstate|9,340|8,900
|10,340|9,800
Financial services:
Cash and cash equivalents|200|200
Mortgage loans held for sale|1,800|1,500
|2,000|1,700
Total assets|12,340|11,500
Liabilities
Homebuilding:
Accounts payable|1,100|1,000
Senior notes and other debts payable, net#NotesPayable@segment|3,400|3,700
|4,500|4,700
Financial services:
Accounts payable and other liabilities|200|200
Mortgage repurchase facility#WarehouseAgreementBorrowings@segment|1,400|1,200
|1,600|1,400
Total liabilities#Liabilities|6,100|6,100
{EQUITY}"""
        financials = reader(sheet + INCOME + CASH)
        assert thousands(financials, "total_debt", "cash", "inventory") == [4800, 1200, 9340]
        assert financials.warnings == ()

    def test_a_partnership(self, reader):
        capital = """Partners' capital:
Common unitholders|6,000|5,200
General partner|140|100
Total partners' capital#PartnersCapital|6,140|5,300
Noncontrolling interests#MinorityInterest|100|100
Total equity|6,240|5,400
Total liabilities and equity#LiabilitiesAndStockholdersEquity|12,340|11,500
"""
        shares = """Net income#ProfitLoss|1,400|880
Less: net income attributable to noncontrolling interests|20|10
Net income attributable to the Partnership#NetIncomeLoss|1,380|870
General partner's interest in net income|80|70
Limited partners' interest in net income|1,300|800
"""
        income = INCOME[: INCOME.index("Income before")] + shares
        financials = reader(BALANCE.replace(EQUITY, capital) + income + CASH)
        assert credit_figures(financials) == [4400, 1700, 300, 1380]
        assert (thousands(financials, "book_equity", "total_liabilities"), financials.warnings) == ([6140, 6100], ())

    def test_a_finance_arm(self, reader):
        current = "Short-term borrowings:\nMachinery#ShortTermBorrowings@segment|100|50\n"
        current += "Financial Products#ShortTermBorrowings@segment|300|250"
        later = "Long-term debt due after one year:\nMachinery#LongTermDebtNoncurrent@segment|1,000|1,200\n"
        later += "Financial Products#LongTermDebtNoncurrent@segment|3,000|3,000"
        costs = "expenses|4,600|4,120\nInterest expense of Financial Products#FinancingInterestExpense|200|180"
        financials = reader(edited(STATEMENTS, CURRENT, current, LONG_TERM, later, "expenses|4,800|4,300", costs))
        assert (credit_figures(financials), financials.warnings) == ([4400, 1700, 300, 840], ())

    @pytest.mark.parametrize("total", ["", "Total liabilities#Liabilities|6,100|6,100\n"])
    def test_liabilities_subject_to_compromise_may_be_debt(self, reader, total):
        rows = (
            "Total liabilities not subject to compromise|2,100|1,900\n"
            f"Liabilities subject to compromise#LiabilitiesSubjectToCompromise|4,000|4,200\n{total}"
        )
        financials = reader(edited(STATEMENTS, LONG_TERM + "\n", rows))
        assert thousands(financials, "total_debt", "total_liabilities") == [400, 6100]
        (warning,) = financials.warnings
        assert '"Liabilities subject to compromise" of 4,000,000 was not counted as debt' in warning

    def test_discontinued_operations(self, reader):
        results = """Income from continuing operations#IncomeLossFromContinuingOperations|840|530
Discontinued operations:
Loss from operations of the discontinued business|(150)|(40)
Interest expense allocated to discontinued operations|(50)|(50)
Net income|640|440"""
        charge = "Depreciation and amortization of discontinued operations"
        changes = ("Net income|$840|$530", results, "Amortization of debt discount", charge)
        financials = reader(edited(STATEMENTS, *changes))
        assert (credit_figures(financials), thousands(financials, "ebitda")) == ([4400, 1700, 300, 640], [2350])

    def test_interest_above_the_operating_result_is_flagged(self, reader):
        changes = (
            "Operating income|1,700|1,200\n",
            "",
            INTEREST,
            "Interest expense|300|320\nOperating income|1,400|880",
        )
        financials = reader(edited(STATEMENTS, *changes))
        assert "is struck after interest expense" in financials.warnings[0]

    def test_interest_without_debt_is_flagged(self, reader):
        changes = (LONG_TERM, "Token sale liability|4,000|4,200", CURRENT, "Accrued wages|400|300")
        (warning,) = reader(edited(STATEMENTS, *changes)).warnings
        assert warning.startswith("Interest expense is 300,000, but no debt was found")


class TestInterestOffTheFace:
    OTHER = edited(STATEMENTS, INTEREST, "Other expense, net|(300)|(320)")

    @pytest.mark.parametrize(
        "rows",
        [
            "Cash paid for interest|290|310",
            "Cash paid during the year for:\nInterest, net of amounts capitalized|290|310",
        ],
    )
    def test_interest_paid_stands_in_with_a_warning(self, rows):
        later = f"(800)\nCash at end of year|1,200|1,100\nSupplemental disclosures:\n{rows}"
        financials = as_printed(edited(self.OTHER, "(800)", later))
        assert thousands(financials, "interest_expense") == [290]
        assert "the interest paid of 290,000 stands for it" in financials.warnings[0]

    @pytest.mark.parametrize(("total", "interest"), [("(300)|(320)", 340), ("(30)|(32)", None)])
    def test_a_note_gives_it_if_it_adds_up_to_the_face(self, total, interest):
        note = f"Note 9\n|2005|2004\nInterest income|40|30\nInterest expense|(340)|(350)\nTotal|{total}\n"
        financials = as_printed(self.OTHER + note)
        assert (thousands(financials, "interest_expense"), financials.warnings) == ([interest], ())

    def test_a_tagged_expense_is_better_than_the_interest_paid(self):
        notes = fact("InterestPaidNet", "290", "year"), fact("InterestExpense", "305", "year")
        assert thousands(as_tagged(self.OTHER, *notes), "interest_expense") == [305]
        assert thousands(as_tagged(self.OTHER, notes[0]), "interest_expense") == [290]


class TestSlips:
    def test_a_lease_of_no_named_kind_follows_its_asset(self):
        changes = (
            *("Property and equipment, net", "Right-of-use asset#OperatingLeaseRightOfUseAsset"),
            *(CURRENT, "Lease liability, current#FinanceLeaseLiabilityCurrent|400|300"),
        )
        assert thousands(as_tagged(edited(STATEMENTS, *changes)), "total_debt") == [4000]
        assert thousands(as_tagged(edited(STATEMENTS, *changes[2:])), "total_debt") == [4400]

    def test_a_joint_caption_follows_its_tag(self):
        row = "Other current liabilities and finance leases#OtherShortTermBorrowings|400|300"
        financials = as_tagged(edited(STATEMENTS, CURRENT, row), fact("LongTermDebtCurrent", "290"))
        assert thousands(financials, "short_term_debt") == [400]

    def test_what_must_be_redeemed_is_a_liability(self):
        rows = "Long-term debt|3,000|3,200\nMandatorily redeemable non-controlling interest#qa:Redeemable|1,000|1,000"
        assert thousands(as_tagged(edited(STATEMENTS, LONG_TERM, rows)), "total_liabilities") == [6100]

    def test_temporary_equity_is_known_by_its_tags(self):
        tag = "TemporaryEquityCarryingAmountAttributableToParent@segment"
        rows = f"Long-term debt|3,000|3,200\nTotal liabilities#Liabilities|5,100|5,100\nSeries B#{tag}|1,000|1,000"
        changes = (LONG_TERM, rows, "Common stock|1,000|1,000", "Common stock|600|600\nMinority interest|400|400")
        financials = as_tagged(edited(STATEMENTS, *changes))
        assert (thousands(financials, "book_equity"), financials.warnings) == ([5840], ())

    def test_inventory_does_not_come_from_a_note(self):
        financials = as_tagged(edited(STATEMENTS, "Inventories|", "Other assets|"), fact("InventoryNet", "90"))
        assert "inventory" not in financials.figures

    def test_costs_may_bear_the_names_of_the_revenues(self):
        rows = """Revenues:
Licences#qa:LicenceRevenue|12,500|11,000
Services#qa:ServiceRevenue|8,000|7,000
Total revenues#Revenues|20,500|18,000
Operating expenses:
Licences#qa:LicenceExpense|9,000|8,000
Services#qa:ServiceExpense|5,000|4,500
"""
        statements = STATEMENTS.replace(INCOME[INCOME.index("Net sales") : INCOME.index("Selling")], rows)
        assert thousands(as_tagged(statements), "cost_of_goods_sold") == [14000]

    def test_a_gross_profit_with_the_wrong_sign(self):
        changes = ("Cost of sales|", "Cost of sales#CostOfRevenue|", "profit|6,500", "profit#GrossProfit|(6,500)")
        assert thousands(as_tagged(edited(STATEMENTS, *changes)), "gross_profit") == [6500]

    def test_net_accretion_is_not_depreciation(self):
        changes = (
            *("Depreciation and amortization|650", "Depreciation, amortization and accretion|(650)"),
            *("expenses|4,800|4,300", "expenses|4,500|4,000\nDepreciation|300|300"),
        )
        assert thousands(as_tagged(edited(STATEMENTS, *changes)), "depreciation_and_amortization") == [300]

    def test_a_result_that_is_shared_with_former_owners_is_taken_whole(self):
        rows = """Net income#ProfitLoss|840|530
Net income attributable to members prior to the merger#NetIncomeLoss|500|530
Net income attributable to noncontrolling interests|300|-
Net income attributable to common stockholders|40|-"""
        assert thousands(as_tagged(edited(STATEMENTS, "Net income|$840|$530", rows)), "net_income") == [840]

    def test_a_sale_of_future_royalties_may_be_a_loan(self):
        row = "Liability for the sale of future royalties#qa:RoyaltyLiability|4,000|4,200"
        assert "was not counted as debt" in as_tagged(edited(STATEMENTS, LONG_TERM, row)).warnings[0]

    def test_operations_before_taxes_may_be_after_interest(self):
        changes = ("Operating income|1,700|1,200\n", "", "Income before", "Income from operations before")
        financials = as_printed(edited(STATEMENTS, *changes))
        assert (thousands(financials, "ebit"), financials.warnings) == ([1700], ())
