"""Each column, item, kind and colour is declared once. Where two packages may not import each other, they agree."""

import re
from pathlib import Path

import pandas as pd
import pytest

import textrisk
import textrisk_lexicons
import textrisk_models
from edgar_ingest.financials import ITEMS
from textrisk._columns.loans import LOAN_COLUMNS, loan_columns
from textrisk._columns.scores import ACCOUNT_COLUMNS, FIGURE_COLUMNS
from textrisk._credit import examples
from textrisk._credit.loans import read_loans

ROOT = Path(__file__).parents[2]
AS_OF = "2025-03-31"
LOAN = {"loan": "A", "rating": "B", "origination_rating": "BB", "drawn": 1000, "lgd": 0.4, "rate": 0.05}


def test_the_reader_the_models_and_the_scores_have_the_same_account_items():
    assert sorted(ITEMS) == sorted(FIGURE_COLUMNS)
    assert sorted(textrisk_models.ACCOUNT_ITEMS) == sorted(ACCOUNT_COLUMNS)
    assert {*textrisk_models.ACCOUNT_ITEMS, *textrisk_models.CREDIT_ITEMS} - set(ITEMS) == {"months"}


def test_the_lexicons_and_the_model_have_the_same_kinds_of_disclosure():
    assert tuple(textrisk_lexicons.DISCLOSURE_KINDS) == textrisk_models.DISCLOSURE_KINDS


def test_no_heading_names_two_loan_columns():
    aliases = [alias for column in LOAN_COLUMNS for alias in column.aliases]
    assert len(aliases) == len(set(aliases))
    # A CIK names the borrower where nothing else does. A pack also fetches the filing by it.
    assert {column.name for column in LOAN_COLUMNS} & set(aliases) == {"cik"}


@pytest.mark.parametrize("column", loan_columns("calculations"), ids=lambda column: column.name)
def test_the_calculations_know_every_alias(column):
    assert all(read_loans([{heading: 1}]).has(column.name) for heading in (column.name, *column.aliases))


@pytest.mark.parametrize(
    ("start", "end"), [("origination_date", "maturity_date"), ("start_date", "end_date"), ("Approval Date", "End Date")]
)
def test_a_loan_has_one_stage_in_a_pack_and_in_assess_loans(start, end):
    """Eight years on, a fall of one grade is no more than was expected. In a new loan it would mean stage 2."""
    book = pd.DataFrame([LOAN | {start: "2017-03-31", end: "2026-03-31"}])
    pack = textrisk.run_portfolio(book, {"as_of": AS_OF}, jobs=1, store=False)
    matrix = pack.inputs["matrix"]
    alone = textrisk.assess_loans(book, matrix, as_of=AS_OF)
    as_new = textrisk.assess_loans(book.drop(columns=start), matrix, as_of=AS_OF)
    assert (pack.loans["stage"].item(), alone["stage"].item(), as_new["stage"].item()) == (1, 1, 2)
    assert pack.loans["ecl"].item() == pytest.approx(alone["ecl"].item())


def test_a_start_date_does_not_demand_a_reporting_date():
    loan = examples.LOANS[0] | {"start_date": "2017-03-31"}
    del loan["age"]
    assert "age is not given" in textrisk.ifrs9_stage([loan], examples.MATRIX)["reason"].item()
    loan["end_date"] = loan.pop("term")
    with pytest.raises(textrisk.InputError, match="as_of: it is missing"):
        textrisk.ifrs9_stage([loan], examples.MATRIX)


def test_only_the_theme_spells_out_a_colour():
    sources = [path for folder in ("textrisk", "xl_addin", "api") for path in (ROOT / folder).rglob("*")]
    styled = [path for path in sources if path.suffix in (".py", ".html", ".css") and path.parent.name != "samples"]
    assert [path.name for path in styled if re.search(r"#[0-9a-fA-F]{6}\b", path.read_text("utf-8"))] == ["theme.py"]


def test_every_public_error_has_one_base_and_keeps_its_built_in_one():
    errors = [getattr(textrisk, name) for name in textrisk.__all__ if name.endswith("Error")]
    assert len(errors) > 12
    assert all(issubclass(error, textrisk.TextriskError) for error in errors)
    assert issubclass(textrisk.InputError, ValueError)
