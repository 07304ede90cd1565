"""From a book to its pack."""

import sqlite3
from contextlib import closing
from pathlib import Path

import openpyxl
import pandas as pd
import pytest

import textrisk
from tests.invented import FAILING, SOUND, SUBMISSION
from tests.training.books import accounts, trained
from textrisk import InputError, run_portfolio
from textrisk._pack.demo import PARAGRAPH, run_demo
from textrisk_models.arrays import expit, logit

BOOK = pd.DataFrame(
    {
        "loan": ["T1", "T2", "Q", "O", "R"],
        "filing": [str(SOUND), str(SOUND), str(SUBMISSION), str(FAILING), None],
        "rating": [None, None, None, None, "BB+"],
        "origination_rating": ["A", "A", "B", "CCC", "BB"],
        "drawn": [3e6, 1e6, 2e6, 5e5, 1e6],
    }
)


def pd_of_accounts(path):
    """What the accounts alone give: the PD of the same figures typed in, less the charge for having no text."""
    steps = textrisk.borrower_reasons(textrisk.score_filing(path).filing.financials.values(), scale=1)
    total = steps.query("source != 'missing'")["log_odds"].sum()
    return expit(logit(steps["pd_before"][0]) + total)


def test_a_going_concern_paragraph_is_followed_to_the_provision(cli):
    Path("report.htm").write_bytes(SOUND.read_bytes())
    BOOK.replace(str(SOUND), "report.htm").to_excel("book.xlsx", index=False)
    assert cli("portfolio", "book.xlsx", "--jobs", 1).code == 0
    assert "There is no earlier run" in Path("textrisk-pack/report.html").read_text("utf-8")
    heading = "<p><b>Liquidity and Capital Resources</b></p>"
    Path("report.htm").write_text(SOUND.read_text("utf-8").replace(heading, f"{heading}<p>{PARAGRAPH}</p>"), "utf-8")
    pages = []
    for _ in range(2):
        assert "Moved from stage 1 to 2" in cli("portfolio", "book.xlsx", "--jobs", 1).out
        pages.append(Path("textrisk-pack/report.html").read_text("utf-8"))
    assert pages[0] == pages[1]
    assert PARAGRAPH in pages[0].partition("With and without the text")[0]
    after = (
        pd.read_excel("textrisk-pack/pack.xlsx", "Borrowers", header=3)
        .set_index("name")
        .loc["Tarnwick Pumps (Invented) Inc."]
    )
    for name in ("pd", "stage", "ecl", "capital", "var"):
        assert after[name] > max(after[f"last_{name}"], after[f"{name}_without_text"])
    assert after["loans"] == 2
    assert after["pd_without_text"] == pytest.approx(pd_of_accounts(SOUND))


def test_scenarios_and_the_text_move_the_totals_the_right_way():
    pack = run_portfolio(BOOK, jobs=1)
    totals = pack.totals
    assert totals.index.tolist() == ["base", "adverse", "severe", "without_text"]
    assert (totals[["ecl", "capital", "var"]][:3].diff()[1:] > 0).all().all()
    assert totals["stage_2"][["base", "without_text"]].tolist() == [1, 0]
    assert pack.loans["stage"].tolist() == [1, 1, 1, 2, 1]
    assert "going concern" in pack.attention["quote"].iloc[0]
    calm = run_portfolio(BOOK, {"scenarios": {"calm": {"pd": 0}}}, jobs=1).totals
    assert calm.loc["calm"].tolist() == pytest.approx(totals.loc["base"].tolist())


@pytest.mark.slow
def test_every_assumption_is_printed_and_reads_back(tmp_path):
    pack = run_portfolio(BOOK[4:], {"lgd": "30%", "as_of": "2025-03-31"})
    assert pack.assumptions.loc["lgd"].tolist()[:3] == ["0.3", True, 1]
    assert all(f"<code>{name}</code>" in pack.to_html() for name in pack.assumptions.index)
    pack.write(tmp_path)
    lines = (tmp_path / "assumptions-used.yaml").read_text().splitlines()
    every = [
        line.removeprefix("# ") for line in lines if line.removeprefix("# ").partition(":")[0] in pack.assumptions.index
    ]
    (tmp_path / "all.yaml").write_text("\n".join(every))
    again = run_portfolio(BOOK[4:], tmp_path / "all.yaml")
    assert again.assumptions["is_set"].all()
    assert again.totals.equals(pack.totals)


def test_own_grades_outlooks_and_sectors(tmp_path):
    (tmp_path / "grades.csv").write_text("rating,1,2,default\n1,0.9,0.09,0.01\n2,0.1,0.8,0.1\n")
    (tmp_path / "outlooks.csv").write_text("weight,shock_1\n0.5,0\n0.5,1\n")
    (tmp_path / "set.toml").write_text(
        'matrix = "grades.csv"\noutlooks = "outlooks.csv"\nrate = 0\nsectors = "independent"'
    )
    pack = run_portfolio(
        {"rating": [1, 2], "exposure": [1000, 1000], "industry": ["oil", "retail"]}, tmp_path / "set.toml"
    )
    assert pack.loans["ecl"].tolist() == pytest.approx([1000 * 0.45 * 0.015, 1000 * 0.45 * 0.15])
    assert pack.totals["var"]["base"] == textrisk.credit_var(pack.loans)
    pack.write(tmp_path)
    first_grade = openpyxl.load_workbook(tmp_path / "pack.xlsx")["Matrix"][5]
    assert [cell.number_format for cell in first_grade] == ["General", "0.00%", "0.00%", "0.00%"]


def test_no_row_vanishes_and_text_stays_text(cli):
    rows = [
        "A,=1+1<script>,100,BB,",
        "B,x,-5,BB,",
        "C,x,100,ZZ,",
        "D,x,100,,gone.htm",
        "E,y,100,B,gone.htm",
        "F,x",
        "G,x,ten,A,",
    ]
    Path("book.csv").write_text(
        "\n".join(["loan,borrower,drawn,rating,filing", *rows, "H,x,1,A,", "h,x,1,A,", ",x,1,A,"])
    )
    assert cli("portfolio", "book.csv", "--as-of", "2024-12").code == 0
    done = cli("portfolio", "book.csv", "--as-of", "2025-03")
    assert "8 loans with" in done.out
    assert "own rating stands in for a filing with no PD, for y" in done.out
    status = pd.read_excel("textrisk-pack/pack.xlsx", "Loans", header=3)["status"]
    expected = [
        "ok",
        "at least 0",
        "got 'ZZ'",
        "gone.htm",
        "ok",
        "5 cells",
        "got ten",
        "share loan",
        "share loan",
        "filled in",
    ]
    assert [part in found for part, found in zip(expected, status, strict=True)] == [True] * 10
    assert "<script>" not in Path("textrisk-pack/report.html").read_text("utf-8")
    cells = [cell for sheet in openpyxl.load_workbook("textrisk-pack/pack.xlsx") for row in sheet for cell in row]
    assert {cell.data_type for cell in cells}.isdisjoint("fe")


def test_tickers_and_ciks(edgar_server, cli):
    edgar_server.add_company(9900001, "Tarnwick", "TWP")
    edgar_server.add_filing(9900001, "10-K", "2025-02-20", "2024-12-31", SOUND.read_bytes())
    Path("book.csv").write_text("ticker,cik,drawn\ntwp,,100\n,0009900001,50\nNONE,,10\n")
    pack = run_portfolio("book.csv", jobs=1)
    assert pack.borrowers[["loans", "drawn", "basis"]].to_numpy().tolist() == [[2, 150, "filing"]]
    assert "NONE" in pack.loans["status"].iloc[2]


def test_a_users_own_model_gives_the_pds(tmp_path):
    trained(accounts(), {"scale": 1e6}).model.save(model := tmp_path / "model.npz")
    pack = run_portfolio(BOOK[:1], model=model)
    assert pack.loans["pd"].tolist() == [textrisk.score_filing(SOUND, model=model).pd]
    assert pack.totals.loc["base"].equals(pack.totals.loc["without_text"])


@pytest.mark.slow
def test_the_first_model_reproduces_the_demo_of_the_release_before(tmp_path, monkeypatch):
    monkeypatch.setenv("TEXTRISK_MODEL", "1")
    totals = run_demo(tmp_path).totals[["ecl", "capital"]].round()
    assert totals.loc[["base", "without_text"]].to_numpy().tolist() == [[3603621, 14970768], [2856096, 14396530]]


def test_the_stylised_matrix_is_near_the_agencys(shared_data):
    theirs = pd.read_csv(shared_data / "credit" / "sp_one_year_migration_pct.csv", index_col=0) / 100
    ratios = (
        textrisk.lifetime_pd(run_portfolio(BOOK[4:]).inputs["matrix"], 5)[5].to_numpy()
        / textrisk.lifetime_pd(theirs, 5)[5]
    )
    assert ratios[["AA", "A", "BBB"]].between(0.66, 1).all()
    assert ratios[["BB", "B", "CCC/C"]].between(0.92, 1.08).all()


def test_a_stored_run_of_format_2_is_the_last_run(home):
    with closing(sqlite3.connect(home / "store.sqlite")) as old:
        old.executescript((Path(__file__).parents[1] / "store" / "format_2.sql").read_text("utf-8"))
    pack = run_portfolio(
        {"loan": ["L0"], "drawn": [100], "rating": ["B"]}, {"name": "kept", "as_of": "2025"}, store=True
    )
    assert (pack.totals["drawn"]["last_run"], pack.borrowers["last_pd"].tolist()) == (200, [0.02])


@pytest.mark.parametrize(
    ("book", "assumptions", "message"),
    [
        ({"rating": ["A"]}, {}, "There is no column drawn"),
        ({"drawn": [1]}, {}, "There is no column filing or ticker"),
        ({"drawn": [1] * 3, "pd": [0.5, 2, 4]}, {}, "None of the 3 loans .* in percent"),
        (BOOK, {"ldg": 0.4}, "got 'ldg'; expected lgd"),
        (BOOK, {"lgd": 45}, "lgd: got '45'; expected a number from 0 to 1"),
        (BOOK[4:], {"matrix": "none.csv"}, "none.csv"),
    ],
)
def test_bad_input_is_named(book, assumptions, message):
    with pytest.raises(InputError, match=message):
        run_portfolio(book, assumptions)


def test_a_book_with_several_reporting_dates_is_read_at_one():
    book = {"as_of": ["2024-12-31", "2025-03-31", "2025-03-31"], "drawn": [100, 20, 3], "rating": ["BB"] * 3}
    assert run_portfolio(book).totals["drawn"]["base"] == 23
    assert run_portfolio(book, {"as_of": "2024-12-31"}).totals["drawn"]["base"] == 100
    with pytest.raises(InputError, match="reporting dates, such as 2024-12-31, 2025-03-31"):
        run_portfolio(book, {"as_of": "2020-01-31"})
