"""Small invented 20-Fs, 40-Fs and 8-Ks, laid out after the SEC's forms. No company in them exists."""

from tests.invented import ANALYSIS, AUDIT, BUSINESS, html

RISKS = [
    f"Demand for product {number} may decline, and our costs may rise. If we are unable to respond, we could lose "
    "orders, which could adversely affect our results and harm our reputation with those on whom we depend."
    for number in range(1, 21)
]
LIQUIDITY = [
    f"Cash from operations in quarter {number} increased compared with the year before, primarily because working "
    "capital was lower, and the Company expects it to be sufficient to fund its capital expenditures."
    for number in range(1, 5)
]
CONTROLS = "Management made an evaluation of its disclosure controls and procedures, and concluded that they work well."
BALANCE_SHEET = [
    "Consolidated Statements of Financial Position",
    ("Cash", "1,200", "1,100"),
    ("Inventories", "2,300", "2,100"),
    ("Total assets", "3,500", "3,200"),
]
STATEMENTS = [
    *AUDIT,
    *BALANCE_SHEET,
    "Notes to the Consolidated Financial Statements",
    "The Company was formed under the laws of an invented province, and these statements are in Canadian dollars.",
]
CANADIAN_MDA = [
    "Maplewick Fittings Ltd.",
    "Management's Discussion and Analysis",
    "For the year ended December 31, 2023",
    "This discussion is based on statements prepared in accordance with IFRS, and more is to be found on SEDAR.",
    "Results of Operations",
    *ANALYSIS,
    "Summary of Quarterly Results",
    ("Revenue", "1,200", "1,100"),
    "Disclosure Controls and Procedures",
    CONTROLS,
    "Management's Report on Internal Control over Financial Reporting",
    "Management is responsible for internal control over financial reporting, and has found it to be effective.",
    "Liquidity and Capital Resources",
    *LIQUIDITY,
]
INFORMATION_FORM = [
    "Maplewick Fittings Ltd.",
    "Annual Information Form",
    ("Risk Factors", "9"),
    ("Dividends", "15"),
    "4. Description of the Business",
    *BUSINESS,
    "5.2 Risk Factors",
    *RISKS[:8],
    "Legal Proceedings",
    *RISKS[8:],
    "6. Dividends",
    "The Company paid a dividend of four cents a share in each of the last three years, in the month of June.",
    "Management's Discussion and Analysis",
    "The Company's discussion of its results for the year is incorporated by reference in this document.",
    *BUSINESS,
]
CERTIFICATION = ["I, Ada Quill, certify that I have reviewed this annual report and its financial statements."]
CONSENT = ["Annual Report on Form 40-F", "We hereby consent to the use of our report on the financial statements."]
TECHNICAL_REPORT = ["Technical Report on the Invented Lake Project", "Results of Operations", *ANALYSIS, *ANALYSIS]


def cover(form, period="For the fiscal year ended 31 December 2023"):
    return [
        "SECURITIES AND EXCHANGE COMMISSION",
        f"FORM {form}",
        period,
        "Maplewick Fittings Ltd.",
        "(Exact name of Registrant as specified in its charter)",
    ]


WRAPPER = [
    *cover("40-F"),
    "Management's Discussion and Analysis",
    "The Registrant's discussion for the year is filed as Exhibit 99.2, and is incorporated by reference herein.",
    "Disclosure Controls and Procedures",
    *[CONTROLS] * 12,
    "Liquidity and Capital Resources",
    *LIQUIDITY,
    "Undertaking",
    "The Registrant undertakes to make its representatives available to answer the inquiries of the staff.",
]


def form_20f(item_5, item_3=("D. Risk Factors", *RISKS), layout=html):
    return layout(
        *cover("20-F"),
        ("Item 3.", "Key Information", "3"),
        ("D.", "Risk Factors", "4"),
        ("Item 4.", "Information on the Company", "9"),
        ("Item 5.", "Operating and Financial Review and Prospects", "12"),
        ("Item 6.", "Directors, Senior Management and Employees", "20"),
        "Item 3. Key Information",
        "B. Capitalization and Indebtedness",
        "Not applicable.",
        *item_3,
        "Item 4. Information on the Company",
        *BUSINESS,
        "Item 4A. Unresolved Staff Comments",
        "None.",
        *item_5,
        "Item 6. Directors, Senior Management and Employees",
        *BUSINESS,
        "Item 7. Major Shareholders and Related Party Transactions",
        *BUSINESS,
        "Item 18. Financial Statements",
        *STATEMENTS,
    )


SIGNATURES = [
    "SIGNATURES",
    "Pursuant to the requirements of the Securities Exchange Act of 1934, the registrant has duly caused this report "
    "to be signed on its behalf.",
    "/s/ Ada Quill",
]


def form_8k(*body, layout=html, form="8-K", date="Date of Report (Date of earliest event reported): March 4, 2024"):
    return layout(*cover(form, date), *body, *SIGNATURES)
