"""A quarterly report is scored on the trailing twelve months when the last annual report is at hand."""

import math

import pandas as pd
import pytest

import textrisk

# An invented toy maker, which earns nearly everything in its last quarter. Amounts are in thousands.
YEARS = {"sales": (120_000, 110_000), "costs": (96_000, 90_000), "cash_flow": (18_000, 15_000)}
HALVES = {"sales": (22_000, 20_000), "costs": (25_000, 24_000), "cash_flow": (-6_000, -7_000)}


def table(title, columns, rows):
    def cell(amount):
        return f"({-amount:,})" if amount < 0 else f"{amount:,}"

    lines = [f"<tr><td></td>{''.join(f'<td>{text}</td>' for text in line)}</tr>" for line in columns]
    lines += [f"<tr><td>{label}</td>{''.join(f'<td>{cell(a)}</td>' for a in amounts)}</tr>" for label, amounts in rows]
    return f"<p>{title}</p><p>(In thousands)</p><table>{''.join(lines)}</table>"


def report(form, period, dates, spans, flows, part, company="Pellwick Toys (Invented) Inc.", assets=(90_000, 80_000)):
    """`part` is the share of a year's depreciation, interest and investment that falls in the period."""
    depreciation, interest, investment = (
        (int(a * part), int(b * part)) for a, b in ((40e2, 36e2), (2e3, 18e2), (5e3, 4e3))
    )
    ebit = [s - c - d for s, c, d in zip(flows["sales"], flows["costs"], depreciation, strict=True)]
    net = [e - i for e, i in zip(ebit, interest, strict=True)]
    other = [c - n - d for c, n, d in zip(flows["cash_flow"], net, depreciation, strict=True)]
    outflow = [-amount for amount in investment]
    sheet = [
        ("Current assets:", ()),
        ("Cash and cash equivalents", (10_000, 9_000)),
        ("Inventories", (20_000, 11_000)),
        ("Total current assets", (30_000, 20_000)),
        ("Property and equipment, net", (assets[0] - 30_000, assets[1] - 20_000)),
        ("Total assets", assets),
        ("Current liabilities:", ()),
        ("Accounts payable", (8_000, 7_000)),
        ("Short-term debt", (6_000, 2_000)),
        ("Total current liabilities", (14_000, 9_000)),
        ("Long-term debt", (44_000, 41_000)),
        ("Total liabilities", (58_000, 50_000)),
        ("Total stockholders' equity", (assets[0] - 58_000, assets[1] - 50_000)),
        ("Total liabilities and stockholders' equity", assets),
    ]
    income = [
        ("Net sales", flows["sales"]),
        ("Cost of sales", flows["costs"]),
        ("Depreciation", depreciation),
        ("Operating income (loss)", ebit),
        ("Interest expense", [-amount for amount in interest]),
        ("Income (loss) before income taxes", net),
        ("Net income (loss)", net),
    ]
    cash = [
        ("Cash flows from operating activities:", ()),
        ("Net income (loss)", net),
        ("Depreciation", depreciation),
        ("Changes in working capital", other),
        ("Net cash provided by (used in) operating activities", flows["cash_flow"]),
        ("Cash flows from investing activities:", ()),
        ("Capital expenditures", outflow),
        ("Net cash used in investing activities", outflow),
    ]
    return (
        f"<html><body><p>SECURITIES AND EXCHANGE COMMISSION</p><p>FORM {form}</p><p>For the {period}</p>"
        f"<p>{company}</p><p>(Exact name of registrant as specified in its charter)</p>"
        + table("Consolidated Balance Sheets", [dates], sheet)
        + table("Consolidated Statements of Operations", spans, income)
        + table("Consolidated Statements of Cash Flows", spans, cash)
        + "<p>SIGNATURES</p></body></html>"
    ).encode()


def annual(year=2023, flows=YEARS, assets=(80_000, 70_000), **options):
    dates = (f"December 31, {year}", f"December 31, {year - 1}")
    spans = [("Year ended December 31,",), (year, year - 1)]
    return report("10-K", f"fiscal year ended December 31, {year}", dates, spans, flows, 1, assets=assets, **options)


def quarter():
    spans = [("Six months ended June 30,",), (2024, 2023)]
    dates = ("June 30, 2024", "December 31, 2023")
    return report("10-Q", "quarterly period ended June 30, 2024", dates, spans, HALVES, 0.5)


TRAILING = {
    "flow_basis": "trailing twelve months",
    "sales": 122e6,
    "ebitda": 25e6,
    "interest_expense": 2.1e6,
    "operating_cash_flow": 19e6,
    "capital_expenditure": 5.5e6,
    "free_cash_flow": 13.5e6,
    "total_assets": 90e6,
    "total_debt": 50e6,
    "debt_to_ebitda": 2.0,
}


def trailing_items(row):
    return {item: row[item] for item in TRAILING}


@pytest.fixture
def files(tmp_path):
    (tmp_path / "quarter.htm").write_bytes(quarter())
    (tmp_path / "year.htm").write_bytes(annual())
    return tmp_path / "quarter.htm", tmp_path / "year.htm"


def test_a_quarter_alone_is_scaled_up_and_says_so():
    row = textrisk.score_filing(quarter()).to_dict()
    assert (row["flow_basis"], row["sales"], row["ebitda"], row["debt_to_ebitda"]) == ("annualised", 44e6, -6e6, None)
    assert "together with the last annual report" in row["warnings"]


def test_the_annual_report_completes_the_quarter():
    filing = textrisk.read_filing(quarter())
    score = textrisk.score_filing(filing, annual_report=annual())
    assert trailing_items(score.to_dict()) == TRAILING
    assert score.pd < textrisk.score_filing(filing).pd
    assert not any("annualised" in warning for warning in score.warnings)
    assert score.filing.financials.figures["sales"].source.startswith(
        "trailing twelve months: year to 2023-12-31 + 6 months to 2024-06-30 - 6 months to 2023-06-30"
    )
    assert filing.financials.flow_basis == "annualised"


def test_each_period_is_kept_as_it_is_printed():
    accounts = textrisk.filing_accounts(quarter())
    assert [str(day) for day in accounts["period_end"]] == ["2024-06-30", "2023-12-31", "2023-06-30"]
    assert accounts["months"].tolist() == [6, pd.NA, 6]
    assert accounts["sales"].tolist() == pytest.approx([22e6, math.nan, 20e6], nan_ok=True)
    assert accounts["total_debt"].tolist() == pytest.approx([50e6, 43e6, math.nan], nan_ok=True)


@pytest.mark.parametrize(
    ("other", "message"),
    [
        (annual(2022), "which is not the last before 2024-06-30"),
        (annual(2024), "which is not the last before 2024-06-30"),
        (annual(company="Harrowgate Mills (Invented) Inc."), "got a report of Harrowgate"),
        (quarter(), "without a whole year's statements"),
    ],
    ids=["too old", "later", "another company", "a quarter"],
)
def test_a_report_that_does_not_fit_is_refused(other, message):
    with pytest.raises(textrisk.InputError, match=message):
        textrisk.score_filing(quarter(), annual_report=other)


def test_only_a_quarter_takes_an_annual_report():
    with pytest.raises(textrisk.InputError, match="got one with a 10-K"):
        textrisk.score_filing(annual(), annual_report=annual(2022))


def test_a_restated_year_end_is_warned_of():
    score = textrisk.score_filing(quarter(), annual_report=annual(assets=(95_000, 70_000)))
    assert any("may mix restated and original figures" in warning for warning in score.warnings)


@pytest.mark.parametrize("order", [1, -1])
def test_a_batch_joins_its_reports_in_any_order(files, order):
    other = textrisk.sample_path("orrelby")
    paths = [files[0], other, files[1]][::order]
    scores = textrisk.score_filings(paths, jobs=1).set_index("file")
    assert scores.index.tolist() == [path.name for path in paths]
    assert trailing_items(scores.loc["quarter.htm"]) == TRAILING
    assert scores.loc["year.htm", ["flow_basis", "sales"]].tolist() == ["year", 120e6]


def test_a_batch_does_not_join_the_wrong_year(files):
    files[1].write_bytes(annual(2022))
    assert textrisk.score_filings(files, jobs=1)["flow_basis"].tolist() == ["annualised", "year"]


def test_the_store_lends_its_annual_report_and_keeps_the_result(files, tmp_path):
    header = b"<!-- saved from url=(0060)https://www.sec.gov/Archives/edgar/data/9900123/report.htm -->"
    for path in files:
        path.write_bytes(header + path.read_bytes())
    store = tmp_path / "store.sqlite"
    assert textrisk.score_filings(files[0], store=store).loc[0, "flow_basis"] == "annualised"
    textrisk.score_filings(files[1], store=store)
    assert trailing_items(textrisk.score_filings(files[0], store=store).loc[0]) == TRAILING
    with textrisk.Store(store) as opened:
        assert sorted(opened.scores()["sales"]) == [120e6, 122e6]


def test_the_command_writes_the_trailing_row_and_its_report(files, tmp_path, cli):
    arguments = [
        *map(str, files),
        "--jobs",
        "1",
        "--out",
        str(tmp_path / "out.csv"),
        "--report",
        str(tmp_path / "pages"),
    ]
    assert cli("score", *arguments).code == 0
    assert trailing_items(pd.read_csv(tmp_path / "out.csv").loc[0]) == TRAILING
    [page] = (tmp_path / "pages").glob("quarter*")
    assert "122,000,000" in page.read_text()
    assert "6 months to<br>30 Jun 2023" in page.read_text()
