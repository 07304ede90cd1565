"""The XBRL concepts that stand for each item, best first.

A name without a prefix is in the US GAAP taxonomy. ``A + B`` adds whichever terms are tagged, and ``A | B`` within a
term takes the first that is.
"""

BALANCE_CONCEPTS = {
    "total_assets": ("Assets", "ifrs-full:Assets"),
    "liabilities_and_equity": ("LiabilitiesAndStockholdersEquity", "ifrs-full:EquityAndLiabilities"),
    "current_assets": ("AssetsCurrent", "ifrs-full:CurrentAssets"),
    "current_liabilities": ("LiabilitiesCurrent", "ifrs-full:CurrentLiabilities"),
    "total_liabilities": ("Liabilities", "ifrs-full:Liabilities"),
    "cash": (
        "CashAndCashEquivalentsAtCarryingValue",
        "Cash",
        "CashAndDueFromBanks",
        "CashCashEquivalentsRestrictedCashAndRestrictedCashEquivalents",
        "ifrs-full:CashAndCashEquivalents",
        "ifrs-full:Cash",
    ),
    "receivables": (
        "ReceivablesNetCurrent",
        "AccountsNotesAndLoansReceivableNetCurrent",
        "AccountsAndOtherReceivablesNetCurrent",
        "AccountsReceivableNetCurrent",
        "AccountsReceivableNet",
        "ifrs-full:TradeAndOtherCurrentReceivables",
        "ifrs-full:CurrentTradeReceivables",
    ),
    "inventory": (
        "InventoryNet",
        "InventoryNetOfAllowancesCustomerAdvancesAndProgressBillings",
        "RetailRelatedInventoryMerchandise",
        "InventoryRealEstate",
        "InventoryOperativeBuilders",
        "ifrs-full:Inventories",
    ),
    "short_term_debt": (
        "DebtCurrent",
        "ShortTermBorrowings | CommercialPaper | ShortTermBankLoansAndNotesPayable | LinesOfCreditCurrent"
        " + LongTermDebtAndCapitalLeaseObligationsCurrent | LongTermDebtCurrent",
        "NotesPayableCurrent + ConvertibleNotesPayableCurrent | ConvertibleDebtCurrent + LoansPayableCurrent"
        " + NotesPayableRelatedPartiesClassifiedCurrent + SecuredDebtCurrent",
        "ifrs-full:CurrentBorrowingsAndCurrentPortionOfNoncurrentBorrowings",
        "ifrs-full:ShorttermBorrowings + ifrs-full:CurrentPortionOfLongtermBorrowings",
        "ifrs-full:CurrentLoansReceivedAndCurrentPortionOfNoncurrentLoansReceived"
        " + ifrs-full:CurrentBondsIssuedAndCurrentPortionOfNoncurrentBondsIssued",
    ),
    "long_term_debt": (
        "LongTermDebtAndCapitalLeaseObligations",
        "LongTermDebtNoncurrent",
        "LongTermNotesPayable | SeniorLongTermNotes + LongTermLineOfCredit + LongTermLoansPayable"
        " + ConvertibleDebtNoncurrent | ConvertibleLongTermNotesPayable + SecuredLongTermDebt + UnsecuredLongTermDebt"
        " + OtherLongTermDebtNoncurrent + NotesPayableRelatedPartiesNoncurrent",
        "ifrs-full:LongtermBorrowings",
        "ifrs-full:NoncurrentPortionOfNoncurrentBorrowings",
        "ifrs-full:NoncurrentPortionOfNoncurrentLoansReceived + ifrs-full:NoncurrentPortionOfNoncurrentBondsIssued",
    ),
    "retained_earnings": (
        "RetainedEarningsAccumulatedDeficit",
        "RetainedEarningsUnappropriated + RetainedEarningsAppropriated",
        "ifrs-full:RetainedEarnings",
    ),
    "book_equity": (
        "StockholdersEquity",
        "PartnersCapital",
        "MembersEquity",
        "ifrs-full:EquityAttributableToOwnersOfParent",
    ),
    "total_equity": (
        "StockholdersEquityIncludingPortionAttributableToNoncontrollingInterest",
        "PartnersCapitalIncludingPortionAttributableToNoncontrollingInterest",
        "LimitedLiabilityCompanyLlcMembersEquityIncludingPortionAttributableToNoncontrollingInterest",
        "ifrs-full:Equity",
    ),
    "operating_leases": (
        "OperatingLeaseLiability",
        "OperatingLeaseLiabilityCurrent + OperatingLeaseLiabilityNoncurrent",
    ),
    "finance_leases": (
        "FinanceLeaseLiability",
        "FinanceLeaseLiabilityCurrent + FinanceLeaseLiabilityNoncurrent",
        "CapitalLeaseObligationsCurrent + CapitalLeaseObligationsNoncurrent",
        "CapitalLeaseObligations",
        "ifrs-full:LeaseLiabilities",
        "ifrs-full:CurrentLeaseLiabilities + ifrs-full:NoncurrentLeaseLiabilities",
    ),
}
# These mark a British balance sheet, which works down to its net assets.
WITHOUT_TOTAL_ASSETS = ("ifrs-full:CurrentAssets", "ifrs-full:NetAssetsLiabilities")
NONCONTROLLING_INTEREST = (
    "MinorityInterest",
    "PartnersCapitalAttributableToNoncontrollingInterest",
    "ifrs-full:NoncontrollingInterests",
)
TEMPORARY_EQUITY = (
    "TemporaryEquityCarryingAmountIncludingPortionAttributableToNoncontrollingInterests",
    "TemporaryEquityCarryingAmountAttributableToParent | TemporaryEquityValueExcludingAdditionalPaidInCapital"
    " + RedeemableNoncontrollingInterestEquityCarryingAmount"
    " | RedeemableNoncontrollingInterestEquityCommonCarryingAmount"
    " | RedeemableNoncontrollingInterestEquityFairValue",
)
DEVELOPMENT_STAGE_DEFICIT = ("DevelopmentStageEnterpriseDeficitAccumulatedDuringDevelopmentStage",)

# A filer may use any of these for its total and another for a part, so the largest is taken.
SALES = (
    "Revenues",
    "RevenueFromContractWithCustomerExcludingAssessedTax",
    "RevenueFromContractWithCustomerIncludingAssessedTax",
    "SalesRevenueNet",
    "SalesRevenueGoodsNet + SalesRevenueServicesNet",
    "RegulatedAndUnregulatedOperatingRevenue",
    "ElectricUtilityRevenue",
    "OilAndGasRevenue",
    "RealEstateRevenueNet",
    "HealthCareOrganizationRevenue",
    "ContractsRevenue",
    "RevenuesNetOfInterestExpense",
    "InterestAndDividendIncomeOperating + NoninterestIncome",
    "GrossInvestmentIncomeOperating",
    "ifrs-full:Revenue",
    "ifrs-full:RevenueFromContractsWithCustomers",
)
_PRETAX = "IncomeLossFromContinuingOperationsBeforeIncomeTaxes"
FLOW_CONCEPTS = {
    "cost_of_goods_sold": (
        "CostOfRevenue",
        "CostOfGoodsAndServicesSold",
        "CostOfGoodsAndServiceExcludingDepreciationDepletionAndAmortization",
        "CostOfGoodsSold | CostOfGoodsSoldExcludingDepreciationDepletionAndAmortization"
        " + CostOfServices | CostOfServicesExcludingDepreciationDepletionAndAmortization",
        "ifrs-full:CostOfSales",
    ),
    "gross_profit": ("GrossProfit", "ifrs-full:GrossProfit"),
    "ebit": ("OperatingIncomeLoss", "ifrs-full:ProfitLossFromOperatingActivities"),
    "pretax_income": (
        f"{_PRETAX}ExtraordinaryItemsNoncontrollingInterest",
        f"{_PRETAX}MinorityInterestAndIncomeLossFromEquityMethodInvestments",
        "ifrs-full:ProfitLossBeforeTax",
    ),
    "interest_expense": (
        "InterestExpense",
        "InterestExpenseNonoperating",
        "InterestAndDebtExpense",
        "InterestExpenseOperating",
        "InterestExpenseDebt",
        "ifrs-full:FinanceCosts",
        "ifrs-full:InterestExpense",
    ),
    "interest_paid": (
        "InterestPaidNet",
        "InterestPaid",
        "ifrs-full:InterestPaidClassifiedAsOperatingActivities",
        "ifrs-full:InterestPaidClassifiedAsFinancingActivities",
    ),
    "net_income": (
        "NetIncomeLoss",
        "ifrs-full:ProfitLossAttributableToOwnersOfParent",
        "ProfitLoss",
        "NetIncomeLossAvailableToCommonStockholdersBasic",
        "ifrs-full:ProfitLoss",
    ),
    "depreciation_and_amortization": (
        "DepreciationDepletionAndAmortization",
        "DepreciationAmortizationAndAccretionNet",
        "DepreciationAndAmortization",
        "Depreciation + AmortizationOfIntangibleAssets",
        "ifrs-full:DepreciationAndAmortisationExpense",
        "ifrs-full:AdjustmentsForDepreciationAndAmortisationExpense",
        "ifrs-full:AdjustmentsForDepreciationExpense | ifrs-full:DepreciationExpense"
        " + ifrs-full:AdjustmentsForAmortisationExpense | ifrs-full:AmortisationExpense",
    ),
    "operating_cash_flow": (
        "NetCashProvidedByUsedInOperatingActivities",
        "NetCashProvidedByUsedInOperatingActivitiesContinuingOperations",
        "ifrs-full:CashFlowsFromUsedInOperatingActivities",
        "ifrs-full:CashFlowsFromUsedInOperatingActivitiesContinuingOperations",
        "ifrs-full:CashFlowsFromUsedInOperations",
    ),
    "capital_expenditure": (
        "PaymentsToAcquirePropertyPlantAndEquipment | PaymentsToAcquireProductiveAssets"
        " + PaymentsToAcquireOilAndGasPropertyAndEquipment | PaymentsToExploreAndDevelopOilAndGasProperties"
        " + PaymentsToDevelopSoftware | PaymentsForSoftware | PaymentsToAcquireSoftware",
        "PaymentsForCapitalImprovements + PaymentsForConstructionInProcess + PaymentsToAcquireMachineryAndEquipment",
        "ifrs-full:PurchaseOfPropertyPlantAndEquipmentClassifiedAsInvestingActivities",
    ),
    "dividends": (
        "PaymentsOfDividends",
        "PaymentsOfDividendsCommonStock + PaymentsOfDividendsPreferredStockAndPreferenceStock",
        "PaymentsOfOrdinaryDividends",
        "PaymentsOfCapitalDistribution",
        "ifrs-full:DividendsPaidToEquityHoldersOfParentClassifiedAsFinancingActivities",
        "ifrs-full:DividendsPaidClassifiedAsFinancingActivities",
    ),
}
FINANCING_CASH = (
    "NetCashProvidedByUsedInFinancingActivities",
    "NetCashProvidedByUsedInFinancingActivitiesContinuingOperations",
    "ifrs-full:CashFlowsFromUsedInFinancingActivities",
)
_DUE = "LongTermDebtMaturitiesRepaymentsOfPrincipal"
MATURITY_CONCEPTS = {
    "debt_due_year_1": (f"{_DUE}InNextTwelveMonths", f"{_DUE}InNextRollingTwelveMonths"),
    "debt_due_year_2": (f"{_DUE}InYearTwo", f"{_DUE}InRollingYearTwo"),
    "debt_due_year_3": (f"{_DUE}InYearThree", f"{_DUE}InRollingYearThree"),
    "debt_due_year_4": (f"{_DUE}InYearFour", f"{_DUE}InRollingYearFour"),
    "debt_due_year_5": (f"{_DUE}InYearFive", f"{_DUE}InRollingYearFive"),
    "debt_due_later": (f"{_DUE}AfterYearFive", f"{_DUE}InRollingAfterYearFive"),
}
UNDRAWN = (
    "LineOfCreditFacilityRemainingBorrowingCapacity",
    "DebtInstrumentUnusedBorrowingCapacityAmount",
    "ifrs-full:UndrawnBorrowingFacilities",
)

OTHER_RESULTS = (
    "IncomeLossFromContinuingOperations",
    "IncomeLossIncludingPortionAttributableToNoncontrollingInterest",
    "IncomeLossAttributableToParent",
    "NetIncomeLossAllocatedToLimitedPartners",
)
PARENT_RESULT = ("NetIncomeLoss", "ifrs-full:ProfitLossAttributableToOwnersOfParent")
NET_RESULT = (*PARENT_RESULT, "ProfitLoss", "ifrs-full:ProfitLoss")
INTEREST_INCOME = (
    "InvestmentIncomeInterest",
    "InvestmentIncomeInterestAndDividend",
    "InterestIncomeOther",
    "InvestmentIncomeNonoperating",
    "InterestAndOtherIncome",
    "ifrs-full:FinanceIncome",
)


def terms(*formulas: str) -> tuple[str, ...]:
    """Each concept that the formulas name."""
    return tuple(dict.fromkeys(term for formula in formulas for term in formula.split() if term not in "+|"))


# The concepts that mark a row of a statement as one of a kind.
REVENUE_ROWS = terms(*(formula for formula in SALES if "NoninterestIncome" not in formula))
COST_ROWS = terms(*FLOW_CONCEPTS["cost_of_goods_sold"])
DEPRECIATION_ROWS = (
    *terms(*FLOW_CONCEPTS["depreciation_and_amortization"]),
    "DepreciationNonproduction",
    "OtherDepreciationAndAmortization",
    "CostOfGoodsAndServicesSoldDepreciationAndAmortization",
    "CapitalizedComputerSoftwareAmortization1",
    "FinanceLeaseRightOfUseAssetAmortization",
    "ifrs-full:DepreciationRightofuseAssets",
)
ROW_CONCEPTS = terms(
    *(formula for formulas in (BALANCE_CONCEPTS | FLOW_CONCEPTS).values() for formula in formulas),
    *REVENUE_ROWS,
    *DEPRECIATION_ROWS,
)

# An industry, the concepts that mark it, and the share of total assets they must reach to be more than a sideline.
INDUSTRY_CONCEPTS = (
    ("bank", ("Deposits", "ifrs-full:DepositsFromCustomers"), 0.2),
    (
        "insurer",
        ("LiabilityForClaimsAndClaimsAdjustmentExpense + LiabilityForFuturePolicyBenefits + PolicyholderFunds",),
        0.25,
    ),
    ("broker", ("PayablesToCustomers + SecuritiesLoaned + SecuritiesSoldUnderAgreementsToRepurchase",), 0.2),
    ("fund", ("InvestmentOwnedAtFairValue",), 0.7),
    ("utility", ("PublicUtilitiesPropertyPlantAndEquipmentNet",), 0.4),
    ("utility", ("RegulatoryAssetsNoncurrent", "RegulatoryAssets"), 0.03),
)
