"""Statements under IFRS, and those in other currencies. The company and all its figures are invented."""

import math
import random
import re

import pytest

from edgar_ingest import FilingError, read_filing
from tests.edgar_ingest.test_financials_samples import (
    RESOURCES,
    STATEMENTS,
    as_html,
    as_plain,
    edited,
    instance,
    mutated,
    read,
    submission,
)
from tests.invented_pdf import column, pdf

COVER = """SECURITIES AND EXCHANGE COMMISSION
FORM 20-F
For the fiscal year ended 31 December 2005
Tarnwick Looms plc
(Exact name of registrant as specified in its charter)
"""
BASIS = "These statements follow IFRS as issued by the IASB.\n"
HEADING = "|Note|2005|2004\n||€m|€m\n"
FIXED = """Non-current assets
Property, plant and equipment|11|6,100|5,900
Right-of-use assets|12|640|700
Trade and other receivables|15|600|400
||7,340|7,000
"""
LIQUID = """Current assets
Inventories#Inventories|14|1,500|1,400
Trade and other receivables#TradeAndOtherCurrentReceivables|15|2,300|2,000
Cash and cash equivalents#CashAndCashEquivalents|16|1,200|1,100
#CurrentAssets||5,000|4,500
"""
TOTAL_ASSETS = "Total assets#Assets||12,340|11,500\n"
EQUITY = """Equity
Share capital#IssuedCapital|20|1,010|1,010
Retained earnings#RetainedEarnings||4,230|3,460
Equity attributable to owners of the parent#EquityAttributableToOwnersOfParent||5,240|4,470
Non-controlling interests#NoncontrollingInterests||260|190
Total equity#Equity||5,500|4,660
"""
DUE_LATER = """Non-current liabilities
Borrowings#LongtermBorrowings|18|4,000|4,200
Lease liabilities#NoncurrentLeaseLiabilities|12|510|560
Provisions#NoncurrentProvisions|19|90|60
||4,600|4,820
"""
DUE_SOON = """Current liabilities
Trade and other payables#TradeAndOtherCurrentPayables|17|1,700|1,600
Borrowings#ShorttermBorrowings|18|400|300
Lease liabilities#CurrentLeaseLiabilities|12|140|120
#CurrentLiabilities||2,240|2,020
"""
CLOSING = "Total equity and liabilities#EquityAndLiabilities||12,340|11,500\n"
INCOME = f"""Consolidated statement of profit or loss
For the year ended 31 December 2005
{HEADING}Revenue#Revenue|4|20,500|18,000
Cost of sales#CostOfSales||(14,000)|(12,500)
Gross profit#GrossProfit||6,500|5,500
Administrative expenses#AdministrativeExpense||(4,800)|(4,300)
Operating profit#ProfitLossFromOperatingActivities|5|1,700|1,200
Finance income#FinanceIncome|7|45|30
Finance costs#FinanceCosts|7|(345)|(350)
Net finance costs#FinanceIncomeCost||(300)|(320)
Profit before tax#ProfitLossBeforeTax||1,400|880
Income tax expense#IncomeTaxExpenseContinuingOperations|8|(560)|(350)
Profit for the year#ProfitLoss||840|530
Attributable to:
Owners of the parent#ProfitLossAttributableToOwnersOfParent||770|490
Non-controlling interests#ProfitLossAttributableToNoncontrollingInterests||70|40
"""
CASH = f"""Consolidated statement of cash flows
For the year ended 31 December 2005
{HEADING}Cash flows from operating activities
Profit for the year#ProfitLoss||840|530
Depreciation of property, plant and equipment#AdjustmentsForDepreciationExpense|11|650|600
Depreciation of right-of-use assets#DepreciationRightofuseAssets|12|130|110
Changes in working capital#OtherAdjustmentsToReconcileProfitLoss||700|560
Cash generated from operations#CashFlowsFromUsedInOperations||2,320|1,800
Interest paid#InterestPaidClassifiedAsOperatingActivities||(320)|(330)
Income tax paid#IncomeTaxesPaidRefundClassifiedAsOperatingActivities||(500)|(330)
Net cash from operating activities#CashFlowsFromUsedInOperatingActivities||1,500|1,140
Cash flows from investing activities
Purchase of property, plant and equipment||(990)|(800)
Notes to the consolidated financial statements
"""
MILLIONS = {
    **{"cash": 1200, "receivables": 2300, "inventory": 1500, "current_assets": 5000, "total_assets": 12340},
    **{"short_term_debt": 400, "current_liabilities": 2240, "long_term_debt": 4000, "total_liabilities": 6840},
    **{"retained_earnings": 4230, "book_equity": 5240, "total_debt": 5050, "finance_leases": 650, "sales": 20500},
    **{"ebit": 1700, "depreciation_and_amortization": 780, "ebitda": 2480, "interest_expense": 345},
    **{"net_income": 770, "operating_cash_flow": 1500},
}


def deducted(section):
    return re.sub(r"\|([\d,]+)\|([\d,]+)$", r"|(\1)|(\2)", section, flags=re.M)


def totals_below(section):
    """The section without its heading, which names its total."""
    heading, *rows, total = section.splitlines()
    return "\n".join((*rows, heading + total)) + "\n"


def totals_above(section):
    heading, *rows, total = section.splitlines()
    return "\n".join((heading + total, *rows)) + "\n"


NET_ASSETS = "Net assets#NetAssetsLiabilities||5,500|4,660\n"
LAYOUTS = {
    "equity first": f"Assets\n{FIXED}{LIQUID}{TOTAL_ASSETS}Equity and liabilities\n"
    f"{EQUITY}{DUE_LATER}{DUE_SOON}{CLOSING}",
    "bare grand totals": f"{FIXED}{LIQUID}#Assets||12,340|11,500\n{EQUITY}{DUE_LATER}{DUE_SOON}||12,340|11,500\n",
    "equity last": f"{FIXED}{LIQUID}{TOTAL_ASSETS}{DUE_LATER}{DUE_SOON}Total liabilities||6,840|6,840\n"
    f"{EQUITY}{CLOSING}",
    "american order": f"{LIQUID}{FIXED}{TOTAL_ASSETS}{DUE_SOON}{DUE_LATER}{EQUITY}{CLOSING}",
    "bare terms": re.sub(
        r"^((?:Non-c|C)urrent) \w+$",
        r"\1",
        f"Assets\n{LIQUID}{FIXED}{TOTAL_ASSETS}Liabilities\n{DUE_SOON}{DUE_LATER}{EQUITY}{CLOSING}",
        flags=re.M,
    ),
    "net assets": f"{FIXED}{LIQUID}{deducted(DUE_SOON)}Net current assets||2,760|2,480\n"
    f"Total assets less current liabilities||10,100|9,480\n{deducted(DUE_LATER)}{NET_ASSETS}{EQUITY}",
    "net assets, unsigned": f"{FIXED}{LIQUID}{DUE_SOON}Net current assets||2,760|2,480\n"
    f"{DUE_LATER}{NET_ASSETS}{EQUITY}",
    "net assets with totals": f"{FIXED}{LIQUID}{TOTAL_ASSETS}{deducted(DUE_SOON + DUE_LATER)}"
    f"Total liabilities#Liabilities||(6,840)|(6,840)\n{NET_ASSETS}{EQUITY}",
    "totals below": "".join(map(totals_below, (FIXED, LIQUID)))
    + TOTAL_ASSETS
    + EQUITY.removeprefix("Equity\n")
    + "".join(map(totals_below, (DUE_LATER, DUE_SOON)))
    + CLOSING,
    "totals above": "".join(map(totals_above, (FIXED, LIQUID)))
    + TOTAL_ASSETS
    + EQUITY
    + "".join(map(totals_above, (DUE_LATER, DUE_SOON)))
    + CLOSING,
}


def sheet(layout="equity first"):
    return f"Consolidated statement of financial position\nAs at 31 December 2005\n{HEADING}{LAYOUTS[layout]}"


ACCOUNTS = INCOME + sheet() + CASH


def without_tags(text):
    return re.sub(r"#\w+", "", text)


def untagged(accounts, cover=COVER, basis=BASIS):
    return read(as_html(cover + without_tags(accounts) + basis))


def tagged_document(text, *, has_resources=True):
    markup, contexts = "", ("now", "before")
    for line in text.splitlines():
        if line.startswith("Consolidated"):
            contexts = ("now", "before") if "position" in line else ("year", "last_year")
            markup += f"</table><p>{line}</p><table>"
            continue
        caption, *cells = line.split("|")
        caption, _, concept = caption.partition("#")
        if concept:
            tag = '<ix:nonFraction name="ifrs-full:{}" contextRef="{}" unitRef="usd" scale="6">\\g<0></ix:nonFraction>'
            for index, context in zip((-2, -1), contexts, strict=True):
                cells[index] = re.sub(r"[\d,]+", tag.format(concept, context), cells[index])
        markup += "<tr>" + "".join(f"<td>{cell}</td>" for cell in (caption, *cells)) + "</tr>"
    resources = RESOURCES.replace("USD", "EUR") if has_resources else ""
    header = f"<ix:header><ix:resources>{resources}</ix:resources></ix:header>"
    return f"<html><body>{header}<table>{markup}</table></body></html>"


def check(financials, unit=1e6, currency="EUR", **changes):
    expected = MILLIONS | changes
    values = {item: value / unit for item, value in financials.values().items() if item in expected}
    assert values == pytest.approx(expected)
    assert (financials.currency, financials.warnings, financials.industry) == (currency, (), None)


@pytest.mark.parametrize("layout", LAYOUTS)
class TestLayouts:
    def test_without_tags(self, layout):
        financials = untagged(INCOME + sheet(layout) + CASH)
        check(financials)
        earlier = financials.periods[1].figures
        assert [earlier[item].value / 1e6 for item in ("total_assets", "total_debt", "ebitda")] == [11500, 5180, 1910]

    def test_with_tags(self, layout):
        check(read(submission(("20-F", as_html(COVER)), ("20-F", tagged_document(INCOME + sheet(layout) + CASH)))))

    def test_as_plain_text(self, layout):
        check(read(as_plain(COVER + without_tags(INCOME + sheet(layout) + CASH) + BASIS)))


class TestDocuments:
    AUDIT = "Report of Independent Registered Public Accounting Firm\nWe have audited the consolidated statements.\n"

    def test_a_40f_has_its_statements_in_an_exhibit(self):
        exhibit = as_html(self.AUDIT + "Invented Group\n" + without_tags(ACCOUNTS) + BASIS)
        check(read(submission(("40-F", as_html(COVER.replace("20-F", "40-F"))), ("EX-99.2", exhibit))))

    def test_the_contexts_of_a_40f_may_be_in_another_document(self):
        cover = tagged_document(COVER.replace("20-F", "40-F"))
        financials = read(submission(("40-F", cover), ("EX-99.2", tagged_document(ACCOUNTS, has_resources=False))))
        check(financials)
        assert financials.figures["total_assets"].source == "inline XBRL ifrs-full:Assets"

    def test_an_annual_report_without_a_form_as_a_pdf(self):
        def page(text):
            lines = without_tags(text).replace("€m", "EUR million").splitlines()
            return column([tuple(line.split("|")) if "|" in line else line for line in lines])

        check(read_filing(pdf(*map(page, (INCOME, sheet("net assets"), CASH + BASIS)))).financials)

    def test_the_tags_may_be_an_exhibit(self):
        facts = [("Assets", 12340e6, "now"), ("LongtermBorrowings", 4000e6, "now"), ("ProfitLoss", 840e6, "year")]
        facts += [("Revenue", 20500e6, "year")]
        tags = instance(*facts, prefix="ifrs-full").replace("USD", "EUR")
        tags = tags.replace("fasb.org/us-gaap/2011-01-31", "xbrl.ifrs.org/taxonomy/2017-03-09/ifrs-full")
        check(read(submission(("20-F", as_html(COVER + without_tags(ACCOUNTS))), ("EX-101.INS", tags))))

    def test_the_parent_companys_sheet_is_passed_over(self):
        parent = sheet().replace("Consolidated statement of financial position", "Company balance sheet")
        check(untagged(parent.replace("1,200", "1,111") + ACCOUNTS))


class TestHeadings:
    @pytest.mark.parametrize(
        ("printed", "unit", "currency"),
        [
            ("£'000", 1e3, "GBP"),
            ("£000", 1e3, "GBP"),
            ("£’000s", 1e3, "GBP"),
            ("RMB'000", 1e3, "CNY"),
            ("RMB million", 1e6, "CNY"),
            ("US$m", 1e6, "USD"),
            ("US$000", 1e3, "USD"),
            ("A$ million", 1e6, "AUD"),
            ("€bn", 1e9, "EUR"),
            ("€ thousand", 1e3, "EUR"),
            ("TEUR", 1e3, "EUR"),
            ("MSEK", 1e6, "SEK"),
            ("SEKm", 1e6, "SEK"),
            ("CHF m", 1e6, "CHF"),
            ("ThCh$", 1e3, "CLP"),
            ("RM'000", 1e3, "MYR"),
            ("Rm", 1e6, "ZAR"),
            ("₹ crore", 1e7, "INR"),
            ("Millions of yen", 1e6, "JPY"),
        ],
    )
    def test_units_and_currencies(self, printed, unit, currency):
        check(untagged(ACCOUNTS.replace("€m", printed)), unit, currency)

    @pytest.mark.parametrize(
        "dates",
        [
            "31 December 2005|31 December 2004",
            "31.12.2005|31.12.2004",
            "31/12/2005|31/12/2004",
            "2004/05|2003/04",
            "2004/2005|2003/2004",
            "2005|2004 (restated)",
        ],
    )
    @pytest.mark.parametrize("is_reversed", [False, True])
    def test_the_latest_column_is_found(self, dates, is_reversed):
        accounts = ACCOUNTS.replace("2005|2004", dates)
        if is_reversed:
            accounts = re.sub(r"\|([^|\n]+)\|([^|\n]+)$", r"|\2|\1", accounts, flags=re.M)
        check(untagged(accounts))

    @pytest.mark.parametrize("note", ["18a", "18(b)", "18, 21", "4.1.2", "(18)(21)", "C3", "18/19"])
    def test_references_to_the_notes_are_no_part_of_a_row(self, note):
        financials = untagged(re.sub(r"\|\d\d?\|(?=.*\|)", f"|{note}|", ACCOUNTS))
        check(financials)
        assert financials.figures["long_term_debt"].source == "balance sheet: Borrowings (millions)"

    def test_the_notes_may_stand_before_the_captions(self):
        check(untagged(re.sub(r"^([^|\n]*)\|(\d\d?)\|", r"\2|\1|", ACCOUNTS, flags=re.M)))

    @pytest.mark.parametrize("separator", [" ", "\xa0", "\u202f", ".", "'"])
    def test_other_separators_of_thousands(self, separator):
        check(untagged(re.sub(r"(?<=\d),(?=\d{3})", separator, ACCOUNTS)))

    def test_a_decimal_comma(self):
        def tenths(cells):
            return re.sub(r"[\d,]+", lambda n: f"{int(n[0].replace(',', '')) / 10:.1f}".replace(".", ","), cells[0])

        check(untagged(re.sub(r"\|\(?(?!2005)[\d,]+\)?\|\(?[\d,]+\)?$", tenths, ACCOUNTS, flags=re.M)), 1e5)

    @pytest.mark.parametrize(
        ("names", "cells"), [("Group|Parent company", r"|\1|\2|111|222"), ("Company|Group", r"|111|222|\1|\2")]
    )
    def test_the_groups_columns_are_taken_and_not_the_companys(self, names, cells):
        accounts = re.sub(r"\|(\(?[\d,]+\)?)\|(\(?[\d,]+\)?)$", cells, ACCOUNTS.replace(HEADING, "@"), flags=re.M)
        check(untagged(accounts.replace("@", f"|{names}\n|Note|2005|2004|2005|2004\n||€m|€m|€m|€m\n")))

    def test_an_opening_balance_sheet_is_a_third_column(self):
        rows = re.sub(r"\|\(?[\d,]+\)?$", r"\g<0>\g<0>", LAYOUTS["equity first"], flags=re.M)
        dates = "|Note|31 December|31 December|1 January\n||2005|2004|2004\n||€m|€m|€m\n"
        financials = untagged(f"{INCOME}Group balance sheet\n{dates}{rows}{CASH}")
        check(financials)
        assert [str(period.end) for period in financials.periods] == ["2005-12-31", "2004-12-31", "2004-01-01"]

    def test_exceptional_items_have_columns_of_their_own(self):
        income = re.sub(r"\|(\(?[\d,]+\)?)\|(\(?[\d,]+\)?)$", r"|111|222|\1|333|444|\2", INCOME, flags=re.M)
        heading = "|2005|2004\n|Note" + "|Underlying|Exceptional|Total" * 2 + "\n|" + "|€m" * 6 + "\n"
        check(untagged(re.sub(r"\|Note.*\n.*\n", heading, income) + sheet() + CASH))


def with_translation(accounts, heading, order):
    """`order` places this year's figure, last year's, and this year's in dollars."""

    def cells(row):
        dollars = re.sub(r"[\d,]+", lambda figure: f"{int(figure[0].replace(',', '')) / 7.1:,.0f}", row[1])
        return "|" + order.format(row[1], row[2], dollars)

    translated = re.sub(r"\|(\(?[\d,]+\)?)\|(\(?[\d,]+\)?)$", cells, accounts.replace(HEADING, "@"), flags=re.M)
    return translated.replace("@", heading)


class TestCurrency:
    @pytest.mark.parametrize(
        ("heading", "order"),
        [
            ("|Note|2004|2005|2005\n||RMB'000|RMB'000|US$'000\n", "{1}|{0}|{2}"),
            ("(In thousands)\n|Note|2004|2005\n||RMB|RMB|US$\n", "{1}|{0}|{2}"),
            ("|Note|2005|2005|2004\n||US$m|RMB'000|RMB'000\n", "{2}|{0}|{1}"),
            ("|Note|2005|2005|2004\n||RMB'000|US$'000|RMB'000\n", "{0}|{2}|{1}"),
            ("|Note|2005|2005|2004\n|Millions of U.S. dollars|Thousands of Renminbi\n", "{2}|{0}|{1}"),
            ("|Note|2005|2005|2004\nUS$m RMB'000 RMB'000\n", "{2}|{0}|{1}"),
            ("(RMB in thousands)\n|Convenience translation\n|Note|2005|2005|2004\n", "{2}|{0}|{1}"),
        ],
    )
    def test_a_convenience_translation_is_left_out(self, heading, order):
        financials = untagged(with_translation(ACCOUNTS, heading, order))
        check(financials, 1e3, "CNY")
        assert [period.figures["sales"].value for period in financials.periods] == [20_500e3, 18_000e3]

    def test_a_tagged_translation_is_left_out(self):
        def translated(row):
            own = re.findall(r"<td>[^<]*<ix:.*?</td>", row[0])[0]
            dollars = re.sub(r">([\d,]+)<", r">1\1<", own.replace('"usd"', '"dollar"').replace('"6"', '"3"'))
            return row[0].replace(own, dollars + own)

        markup = re.sub(r"<tr>(?:(?!</tr>).)*<ix:non.*?</tr>", translated, tagged_document(COVER + ACCOUNTS))
        markup = markup.replace("<td>€m</td><td>€m</td>", "<td>US$'000</td><td>€m</td><td>€m</td>")
        unit = '<unit id="dollar"><measure>iso4217:USD</measure></unit></ix:resources>'
        check(read(markup.replace("</ix:resources>", unit)))

    def test_the_accounting_policy_names_the_dollar(self):
        policy = "These consolidated financial statements are presented in Canadian dollars.\n"
        check(untagged(ACCOUNTS.replace("€m", "$ million"), basis=BASIS + policy), currency="CAD")

    @pytest.mark.parametrize("cover", [COVER, ""])
    def test_a_bare_dollar_is_not_taken_for_the_american(self, cover):
        financials = untagged(ACCOUNTS.replace("€m", "$m"), cover)
        assert (financials.currency, financials.values()["total_assets"]) == (None, 12_340e6)
        assert "do not name their currency" in financials.warnings[0]

    def test_foreign_statements_that_name_no_standard_are_not_in_dollars_either(self):
        assert untagged(ACCOUNTS.replace("€m", "million"), cover="", basis="").currency is None

    def test_a_missing_unit_is_flagged(self):
        (warning,) = untagged(ACCOUNTS.replace("€m", "€")).warnings
        assert "name no unit" in warning

    def test_whole_units_may_be_named_in_words(self):
        check(untagged(ACCOUNTS.replace("||€m|€m", "(Expressed in Canadian dollars)")), 1, "CAD")

    def test_us_gaap_in_another_currency_keeps_leases_out_of_debt(self):
        statements = edited(
            STATEMENTS,
            *("(In thousands", "(Amounts in thousands of Renminbi"),
            *("$", ""),
            *("Accounts payable|1,700|1,600", "Accounts payable|1,600|1,500\nLease liabilities|100|100"),
            *("Amortization of debt discount", "Amortization of right-of-use assets"),
        )
        financials = untagged(statements, basis="These statements follow U.S. GAAP.\n")
        values = financials.values()
        assert (financials.currency, values["total_debt"], values["ebitda"]) == ("CNY", 4400e3, 2350e3)


class TestCaptions:
    def test_a_bank_lists_its_balances_by_liquidity(self):
        rows = f"""Assets
Cash and balances at central banks||1,200|1,100
Loans and advances to customers|12|11,140|10,400
{TOTAL_ASSETS}Liabilities
Deposits from banks||500|500
Customer accounts|17|5,340|5,340
Debt securities in issue|18|700|700
Subordinated liabilities|19|300|300
Total liabilities||6,840|6,840
{EQUITY}{CLOSING}"""
        financials = untagged(f"Consolidated balance sheet\n{HEADING}{rows}")
        assert (financials.industry, financials.values()["total_debt"]) == ("bank", 1000e6)

    def test_assets_held_for_sale_may_follow_a_subtotal(self):
        rows = "||4,700|4,500\nAssets held for sale|9|300|-\nTotal current assets||5,000|4,500\n"
        check(
            untagged(edited(ACCOUNTS, "#CurrentAssets||5,000|4,500\n", rows, "1,500|1,400", "1,200|1,400")),
            inventory=1200,
        )

    def test_a_loss_with_a_dash_for_its_minus_sign(self):
        changes = ("||840|530\nAttr", "||–840|530\nAttr", "||770|490", "||−910|490", "Profit for", "(Loss)/profit for")
        check(untagged(edited(ACCOUNTS, *changes)), net_income=-910)

    def test_tagged_figures_may_have_spaces_and_untagged_subtotals(self):
        markup = tagged_document(COVER + ACCOUNTS)
        check(read(re.sub(r"(?<=\d),(?=\d{3})", " ", markup)))

    @pytest.mark.parametrize(
        "caption",
        [
            "Loans and borrowings",
            "Interest-bearing liabilities",
            "Interest bearing loans and borrowings",
            "Financial debt",
            "Debt1",
            "Bank overdrafts",
            "Liabilities to banks",
        ],
    )
    def test_names_of_debt(self, caption):
        check(untagged(ACCOUNTS.replace("Borrowings#", f"{caption}#")))

    @pytest.mark.parametrize("caption", ["Financial liabilities", "Other financial liabilities"])
    def test_financial_liabilities_may_be_debt(self, caption):
        (warning,) = untagged(ACCOUNTS.replace("Borrowings#", f"{caption}#")).warnings
        assert "was not counted as debt" in warning

    def test_a_tag_settles_financial_liabilities(self):
        check(read(tagged_document(COVER + ACCOUNTS.replace("Borrowings#", "Financial liabilities#"))))

    def test_leases_that_only_a_note_gives_are_flagged(self):
        accounts = re.sub(r"Lease liabilities#\w+", "Other liabilities#OtherLiabilities", ACCOUNTS)
        note = "Consolidated position of the leases\nLeases#LeaseLiabilities||650|680\n"
        financials = read(tagged_document(COVER + accounts + note))
        assert financials.values()["total_debt"] == 4400e6
        assert "no row for the lease liabilities of 650,000,000" in financials.warnings[0]

    def test_accumulated_losses(self):
        changes = ("|20|1,010|1,010", "|20|9,470|7,930", "Retained earnings", "Accumulated losses")
        check(untagged(edited(ACCOUNTS, *changes, "4,230|3,460", "(4,230)|(3,460)")), retained_earnings=-4230)

    def test_equity_may_have_no_total(self):
        changes = ("Equity attributable to owners of the parent", "Shareholders' equity")
        check(untagged(edited(ACCOUNTS, *changes, "Total equity#Equity||5,500|4,660\n", "")))

    def test_expenses_by_nature(self):
        costs = """Other operating income||150|100
Total operating income||20,650|18,100
Changes in inventories of finished goods||110|(40)
Raw materials and consumables used||(11,000)|(9,900)
Employee benefits expense||(7,280)|(6,250)
Depreciation and amortisation||(780)|(710)
"""
        accounts = re.sub(r"Cost of sales.*?(?=Operating profit)", costs, ACCOUNTS, flags=re.S)
        check(untagged(accounts.replace("Operating profit", "Results from operating activities")))

    @pytest.mark.parametrize("caption", ["Net finance costs", "Finance income/(costs), net", "Net financial expense"])
    def test_only_net_finance_costs(self, caption):
        accounts = re.sub(r"Finance (?:income|costs)#.*\n", "", ACCOUNTS)
        check(untagged(accounts.replace("Net finance costs", caption)), interest_expense=300)

    @pytest.mark.parametrize("caption", ["Net finance income", "Net finance income/(costs)"])
    def test_net_finance_income_is_no_expense(self, caption):
        accounts = re.sub(r"Finance (?:income|costs)#.*\n", "", ACCOUNTS)
        changes = ("Net finance costs", caption, "(300)|(320)", "300|320", "1,400|880", "2,000|1,520")
        financials = untagged(edited(accounts, *changes))
        assert financials.figures["interest_expense"].source.startswith("derived: interest paid")

    def test_the_profit_is_shared_out_below_other_comprehensive_income(self):
        other = (
            "Other comprehensive income\n" + "Exchange differences||5|5\n" * 9 + "Total comprehensive income||885|575\n"
        )
        shares = (
            "Total comprehensive income attributable to:\nOwners of the parent||810|530\nMinority interests||75|45\n"
        )
        changes = ("Attributable to:", f"{other}Profit attributable to:", "||70|40\n", f"||70|40\n{shares}")
        check(untagged(edited(ACCOUNTS, *changes, "profit or loss", "comprehensive income")))

    @pytest.mark.parametrize("caption", ["Interest and accretion", "Interest on lease liabilities"])
    def test_interest_on_leases_is_interest(self, caption):
        rows = f"{caption}|12|(45)|(50)\nInterest expense|7|(300)|(300)"
        check(untagged(edited(ACCOUNTS, "Finance costs#FinanceCosts|7|(345)|(350)", rows)))

    def test_totals_may_head_their_parts(self):
        revenue = "Revenue#Revenue|4|20,500|18,000\n"
        net = "Net finance costs#FinanceIncomeCost||(300)|(320)\n"
        owners = "||770|490\n"
        changes = (
            *(revenue, f"{revenue}Revenue from contracts||20,000|17,600\nRental revenue||500|400\n"),
            *(net, "", "Finance income#", f"{net}Finance income#"),
            *(owners, f"{owners}Continuing operations||700|400\nDiscontinued operations||70|90\n"),
        )
        check(untagged(edited(ACCOUNTS, *changes)))

    def test_the_net_cash_flow_may_be_a_bare_total(self):
        check(untagged(ACCOUNTS.replace("Net cash from operating activities", "")))

    def test_depreciation_may_be_in_the_note_on_cash_generated(self):
        rows = re.search(r"Profit for the year#ProfitLoss\|\|840\|530\nDepreciation.*?1,800\n", CASH, re.S)[0]
        short = CASH.replace(rows, "Cash generated from operations|25|2,320|1,800\n")
        check(untagged(f"{INCOME}{sheet()}{short}25. Cash generated from operations\n{HEADING}{rows}"))

    def test_a_sheet_that_does_not_add_up_is_flagged(self):
        financials = untagged(
            edited(INCOME + sheet("net assets") + CASH, "Borrowings#LongtermBorrowings|18|(4,000)|(4,200)\n", "")
        )
        assert any("does not balance" in warning for warning in financials.warnings)


@pytest.mark.slow
def test_mutated_statements_give_finite_figures_or_a_refusal():
    rng = random.Random(14)
    for layout in LAYOUTS:
        accounts = COVER + INCOME + sheet(layout) + CASH
        for original in (as_html(without_tags(accounts) + BASIS), tagged_document(accounts)) * 8:
            try:
                financials = read(mutated(original, rng))
            except FilingError:
                continue
            assert all(map(math.isfinite, financials.values().values()))
