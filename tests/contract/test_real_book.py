"""A book on the real filings gives the same totals from the command, Python, HTTP and the spreadsheets."""

import io
import time
import zipfile

import numpy as np
import openpyxl
import pandas as pd
import pytest

import textrisk
from recipes.datasets import labelled_filings
from tests.invented import SOUND
from tests.spreadsheets.front_ends import through_calc, through_office
from textrisk_api.cli import app

SUMMED = ["drawn", "ead", "ecl", "expected_loss", "rwa", "capital"]


def finished(http, reply):
    assert reply.status_code == 202, reply.text
    while (job := http.get(reply.headers["location"]).json())["state"] in ("queued", "running"):
        time.sleep(0.2)
    assert job["state"] == "done", job["error"]
    return f"{reply.headers['location']}/pack"


def test_the_totals_agree_everywhere(shared_data, http, pane, calc, tmp_path):
    random, folder = np.random.default_rng(0), shared_data / "filings" / "raw"
    with_mda = [filing.path for filing in labelled_filings() if filing.labels["status"] == "found"]
    largest_first = sorted(with_mda, key=lambda path: (-path.stat().st_size, path.name))
    smallest_of_company = {path.name.partition("_")[0]: path for path in largest_first}
    files = sorted(sorted(smallest_of_company.values(), key=largest_first.index)[-110:])
    book = pd.DataFrame(
        {"loan": [f"L{n}" for n in range(110)], "filing": [path.name for path in files], "rating": "BB"}
    )
    book = book.assign(
        origination_rating="BBB", age=2, term=random.integers(1, 8, 110), drawn=random.lognormal(14, 1, 110).round()
    )
    book.to_csv(path := tmp_path / "real_2024-12.csv", index=False)
    assert not app(["portfolio", str(path), "--filings", str(folder), "--out", str(tmp_path)], standalone_mode=False)
    pack = textrisk.run_portfolio(path, filings=folder, store=True)
    totals, loans = pack.totals.loc["base"], pack.loans
    assert (pack.borrowers["basis"] == "filing").sum() >= 100
    assert (loans["status"] == "ok").all()

    def agrees(rows, names=SUMMED):
        assert rows[names].astype(float).sum().tolist() == pytest.approx(totals[names].tolist(), rel=1e-9)

    sheets = {
        sheet.title: [list(row) for row in sheet.iter_rows(4, values_only=True)]
        for sheet in openpyxl.load_workbook(tmp_path / "pack.xlsx")
    }
    for rows in (loans, pack.borrowers, pd.DataFrame(sheets["Loans"][1:], columns=sheets["Loans"][0])):
        agrees(rows, [*SUMMED, "var", "expected_shortfall"])
    assert next(row[1] for row in sheets["Summary"] if row[0] == "Loss allowance") == pytest.approx(totals["ecl"])

    agrees(textrisk.assess_loans(**pack.inputs))
    assert textrisk.credit_var(loans) == totals["var"]
    assert (
        loans["pd"].iloc[:5].tolist()
        == textrisk.score_filings(files[:5], jobs=1, as_of="2024-12-31")["pd"]
        .fillna(loans["pd"].reset_index(drop=True))
        .tolist()
    )

    records = {
        name: [dict(zip(grid[0], row, strict=True)) for row in grid[1:]]
        for name, grid in sheets.items()
        if name != "Summary"
    }
    asked = {"loans": records["Inputs"], "matrix": records["Matrix"], "disclosures": records["Disclosures"]}
    agrees(pd.DataFrame(http.post("/v1/assess_loans", json=asked).json()["result"]))
    assert http.post("/v1/credit_var", json={"portfolio": records["Loans"]}).json()["result"] == pytest.approx(
        totals["var"]
    )
    with zipfile.ZipFile(archive := io.BytesIO(), "w") as filings:
        for file in files:
            filings.write(file, file.name)
    form = [("file", (path.name, path.read_bytes())), ("file", ("filings.zip", archive.getvalue()))]
    over_http = http.get(finished(http, http.post("/v1/portfolio", files=form))).json()["totals"]
    assert pd.DataFrame(over_http).set_index("view").equals(pack.totals)

    formulas = [
        ("ASSESS_LOANS", [sheets["Inputs"], sheets["Matrix"], None, sheets["Disclosures"]]),
        ("CREDIT_VAR", [sheets["Loans"]]),
    ]
    for assessed, var in (through_office(pane, formulas), through_calc(tmp_path, formulas, [(111, 16), (1, 1)])):
        agrees(pd.DataFrame(assessed[1:], columns=assessed[0]))
        assert var == [[pytest.approx(totals["var"])]]


def test_a_book_in_json_can_name_no_file_of_the_server(http):
    book = [{"drawn": 100, "cik": 9900001}, {"drawn": 100, "filing": str(SOUND)}, {"drawn": 100, "ticker": str(SOUND)}]
    pack = finished(http, http.post("/v1/portfolio", json={"book": book, "assumptions": {"lgd": 0.5}}))
    first, *others = http.get(pack).json()["loans"]
    assert (first["stage"], first["lgd"], [loan["stage"] for loan in others]) == (2, 0.5, [None, None])
    assert "going concern" in http.get(f"{pack}?format=html").text
    assert "expected lgd" in http.post("/v1/portfolio", json={"book": book, "assumptions": {"ldg": 0.5}}).text
    form = [("file", ("book.csv", b"drawn,pd\n1,0.1")), ("file", ("set.yaml", f"matrix: {SOUND}".encode()))]
    assert "expected one that was sent" in http.post("/v1/portfolio", files=form).text
