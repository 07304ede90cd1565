"""The invented filings that the tests of financials share, and their reading when mutated."""

import math
import random
import re

import pytest

from edgar_ingest import FilingError, read_filing
from edgar_ingest.financials import ITEMS

COVER = """SECURITIES AND EXCHANGE COMMISSION
FORM 10-K
For the fiscal year ended December 31, 2005
Quill Anvil Corp.
(Exact name of registrant as specified in its charter)
"""
BALANCE = """Quill Anvil Corp.
Consolidated Balance Sheets
(In thousands)
December 31,|2005|2004
Assets
Current assets:
Cash and cash equivalents|$1,200|$1,100
Accounts receivable, net|2,300|2,000
Inventories|1,500|1,400
Total current assets|5,000|4,500
Property and equipment, net|7,340|7,000
Total assets|$12,340|$11,500
Liabilities and stockholders' equity
Current liabilities:
Accounts payable|1,700|1,600
Current portion of long-term debt|400|300
Total current liabilities|2,100|1,900
Long-term debt|4,000|4,200
Stockholders' equity:
Common stock|1,000|1,000
Retained earnings|5,240|4,400
Total stockholders' equity|6,240|5,400
Total liabilities and stockholders' equity|$12,340|$11,500
See accompanying notes.
"""
INCOME = """Quill Anvil Corp.
Consolidated Statements of Income
(In thousands, except per share amounts)
Year ended December 31,|2005|2004
Net sales|$20,500|$18,000
Cost of sales|14,000|12,500
Gross profit|6,500|5,500
Selling and administrative expenses|4,800|4,300
Operating income|1,700|1,200
Interest expense|(300)|(320)
Income before income taxes|1,400|880
Income taxes|560|350
Net income|$840|$530
Net income per share|$0.84|$0.53
See accompanying notes.
"""
CASH = """Consolidated Statements of Cash Flows
(In thousands)
Year ended December 31,|2005|2004
Operating activities:
Net income|840|530
Depreciation and amortization|650|600
Amortization of debt discount|10|10
Net cash provided by operating activities|1,500|1,140
Investing activities:
Purchases of equipment|(990)|(800)
See accompanying notes.
"""
STATEMENTS = BALANCE + INCOME + CASH
THOUSANDS = {
    **{"cash": 1200, "receivables": 2300, "inventory": 1500, "current_assets": 5000, "total_assets": 12340},
    **{"short_term_debt": 400, "current_liabilities": 2100, "long_term_debt": 4000, "total_liabilities": 6100},
    **{"retained_earnings": 5240, "book_equity": 6240, "sales": 20500, "cost_of_goods_sold": 14000},
    **{"gross_profit": 6500, "operating_expenses": 18150, "ebitda": 2350, "depreciation_and_amortization": 650},
    **{"ebit": 1700, "interest_expense": 300, "net_income": 840, "operating_cash_flow": 1500},
    **{"total_debt": 4400, "capital_expenditure": 990, "free_cash_flow": 510},
}
EXPECTED = {item: 1000.0 * value for item, value in THOUSANDS.items()}
FLOAT = "The aggregate market value of the stock held by non-affiliates, at $12.50 per share, was {}.\n"
PERIODS = {
    "now": "<instant>2005-12-31</instant>",
    "before": "<instant>2004-12-31</instant>",
    "year": "<startDate>2005-01-01</startDate><endDate>2005-12-31</endDate>",
    "last_year": "<startDate>2004-01-01</startDate><endDate>2004-12-31</endDate>",
    "half": "<startDate>2005-07-01</startDate><endDate>2005-12-31</endDate>",
    "quarter": "<startDate>2005-10-01</startDate><endDate>2005-12-31</endDate>",
}
CONTEXT = '<context id="{}"><entity><identifier scheme="cik">42</identifier>{}</entity><period>{}</period></context>'
RESOURCES = (
    "".join(CONTEXT.format(name, "", period) for name, period in PERIODS.items())
    + CONTEXT.format("segment", "<segment><member>Tools</member></segment>", PERIODS["now"])
    + '<unit id="usd"><measure>iso4217:USD</measure></unit>'
)


def edited(text, *changes):
    """Replace each odd argument, which must be there, by the next."""
    for old, new in zip(changes[::2], changes[1::2], strict=True):
        assert old in text
        text = text.replace(old, new)
    return text


def as_html(text, markup=""):
    """A bar parts the cells of a table row."""
    body = "".join(
        f"<table><tr><td>{line.replace('|', '</td><td>')}</td></tr></table>" if "|" in line else f"<p>{line}</p>"
        for line in text.splitlines()
    )
    return f"<html><body>{markup}{body}</body></html>"


def as_plain(text):
    rows = (line.split("|") for line in text.splitlines())
    return "\n\n".join(label.ljust(52) + "".join(cell.rjust(12) for cell in cells) for label, *cells in rows)


def submission(*documents):
    return "".join(f"<DOCUMENT>\n<TYPE>{kind}\n<TEXT>\n{text}\n</TEXT>\n</DOCUMENT>\n" for kind, text in documents)


def fact(name, text, context="now", attributes='scale="3"'):
    concept = name if ":" in name else f"us-gaap:{name}"
    return f'<ix:nonFraction name="{concept}" contextRef="{context}" unitRef="usd" {attributes}>{text}</ix:nonFraction>'


def inline(*facts, text=COVER):
    return as_html(text, f"<ix:header><ix:resources>{RESOURCES}</ix:resources>{''.join(facts)}</ix:header>")


def instance(*facts, prefix="us-gaap"):
    body = "".join(f'<{prefix}:{n} contextRef="{c}" unitRef="usd">{v}</{prefix}:{n}>' for n, v, c in facts)
    namespaces = f'xmlns="http://www.xbrl.org/2003/instance" xmlns:{prefix}="http://fasb.org/us-gaap/2011-01-31"'
    return f'<?xml version="1.0"?><xbrl {namespaces}>{RESOURCES}{body}</xbrl>'


def schedule(**changes):
    tags = {"ARTICLE": 5, "MULTIPLIER": "1,000", "PERIOD_TYPE": "YEAR", "PERIOD_END": "DEC-31-2005"}
    tags |= {"CURRENT_ASSETS": "5,000", "INVENTORY": 0, "TOTAL_ASSETS": "12,340", "COMMON": 1000, "OTHER_SE": 5240}
    tags |= {"TOTAL_REVENUES": "20,500", "NET_INCOME": 840} | changes
    return "EX-27", "\n".join(f"<{tag.replace('_', '-')}>   {value}" for tag, value in tags.items())


def read(filing):
    return read_filing(filing.encode()).financials


def printed(statements, cover=COVER):
    return read(as_html(cover + statements))


def with_schedule(statements, *schedules, cover=COVER):
    return read(submission(("10-K", as_plain(cover + statements)), *schedules))


def thousands(financials, *items):
    return [financials.figures[item].value / 1000 if item in financials.figures else None for item in items]


ORIGINALS = {
    "inline": inline(fact("Assets", "12,340"), fact("Revenues", "20,500", "year"), text=COVER + STATEMENTS),
    "instance": submission(("10-K", as_html(COVER)), ("EX-101.INS", instance(("Assets", 900, "now")))),
    "schedule": submission(("10-K", as_plain(COVER + FLOAT.format("$15 million") + STATEMENTS)), schedule()),
    "quarter": as_html(COVER.replace("10-K", "10-Q") + STATEMENTS.replace("Year ended", "Six months ended")),
}
SPLINTERS = ["0", "-", "(", ")", "9" * 400, "²", "٣", "İ", "\f", "\n", "<", '"', "2005", "Total", "<F1>", "&#0;", "."]


def mutated(text, rng):
    pieces = re.findall(r"[\d,]+|\w+|\W", text)
    for _ in range(rng.randint(1, 12)):
        at = rng.randrange(len(pieces))
        span, source = rng.choice([1, 1, 3, 40]), rng.randrange(len(pieces))
        pieces[at : at + span] = rng.choice([[""], [rng.choice(SPLINTERS)], pieces[source : source + span]])
    return "".join(pieces)


@pytest.mark.slow
@pytest.mark.parametrize("name", ORIGINALS)
def test_a_mutated_filing_gives_finite_figures_or_a_refusal(name):
    rng, read_whole = random.Random(name), 0
    for _ in range(250):
        try:
            financials = read(mutated(ORIGINALS[name], rng))
        except FilingError:
            continue
        assert all(item in ITEMS and math.isfinite(f.value) and f.source for item, f in financials.figures.items())
        read_whole += "total_assets" in financials.figures
    assert read_whole > 25
