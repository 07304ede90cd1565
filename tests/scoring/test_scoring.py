import math

import pytest

import textrisk
from tests.invented import ANALYSIS, FAILING, SAMPLES, SOUND, SUBMISSION, html, report


def test_the_samples_rank_as_an_analyst_would():
    sound, middling, failing = map(textrisk.score_filing, (SOUND, SUBMISSION, FAILING))
    assert sound.pd < middling.pd < failing.pd
    assert sound.rating in ("AA", "A")
    assert failing.rating == "CCC"
    assert {disclosure.kind for disclosure in failing.disclosures} == {"going_concern", "covenant_breach"}
    assert sound.disclosures == ()


def test_every_sample_says_that_it_is_invented():
    assert all("This sample filing is invented" in path.read_text() for path in SAMPLES.iterdir())


def test_a_row_holds_the_identity_the_accounts_and_the_record():
    row = textrisk.score_filing(SOUND).to_dict()
    assert (row["cik"], row["form"], row["fiscal_year"], row["total_assets"]) == (9900001, "10-K", 2024, 8.1e9)
    z = (1.2 * (2860 - 1450) + 1.4 * 4600 + 3.3 * 1070 + 6840) / 8100 + 0.6 * 17900 / 3300
    assert row["z_score"] == pytest.approx(z)
    assert row["market_value_basis"] == "public float"
    assert all(row[column] for column in ("model_version", "lexicon_version", "sha256"))


def test_the_parts_equal_the_public_functions():
    score = textrisk.score_filing(SUBMISSION)
    assert score.pd_accounting == pytest.approx(textrisk.pd_accounting(score.filing.financials.values()).iloc[0])
    assert score.pd_text == pytest.approx(textrisk.pd_text(score.filing.mda.text))
    assert (score.rating, score.percentile) == (textrisk.rating(score.pd), textrisk.pd_percentile(score.pd))


def test_calling_the_class_scores_a_filing():
    score = textrisk.FilingScore(textrisk.read_filing(SUBMISSION), "Quillmere", 20e6)
    row = textrisk.score_filing(SUBMISSION, market_value=20e6).to_dict()
    assert score.to_dict() == row | {"file": "Quillmere"}


def test_a_program_may_overwrite_a_result_before_it_writes_the_row():
    score = textrisk.score_filing(SOUND)
    row = score.to_dict()
    score.pd, score.rating, score.disclosures = 0.02, "B", ()
    score.warnings += ("The analyst overrode the PD.",)
    changed = {name for name, value in score.to_dict().items() if value != row[name]}
    assert (score.pd, score.rating, changed) == (0.02, "B", {"pd", "rating", "warnings"})
    assert textrisk.score_filing(SOUND).to_dict() == row


def test_overwriting_the_pd_leaves_a_rating_that_was_not_yet_read():
    score, untouched = textrisk.score_filing(SOUND), textrisk.score_filing(SOUND)
    score.pd = 0.3
    assert (score.rating, score.percentile) == (untouched.rating, untouched.percentile)


def test_the_reasons_quote_the_filing():
    score = textrisk.score_filing(FAILING)
    quotes = [quote.sentence for reason in score.text_reasons for quote in reason.quotes]
    assert quotes
    assert all(quote in score.filing.mda.text for quote in quotes)
    assert score.accounting_reasons[0].log_odds > 0


def test_a_given_market_value_replaces_the_float():
    low = textrisk.score_filing(SUBMISSION, market_value=2e7)
    assert low.pd > textrisk.score_filing(SUBMISSION).pd
    assert low.to_dict()["market_value_basis"] == "given"


@pytest.mark.parametrize("value", [0, -1, math.nan, math.inf, "5", True])
def test_a_wrong_market_value_is_named(value):
    with pytest.raises(textrisk.InputError, match="market_value"):
        textrisk.score_filing(SOUND, market_value=value)


def test_with_neither_text_nor_accounts_there_is_no_score():
    row = textrisk.score_filing(report("Not applicable.")).to_dict()
    assert [row[column] for column in ("pd", "rating", "pd_text", "pd_accounting", "total_assets")] == [None] * 5
    assert "no MD&A" in row["warnings"]


def test_the_text_stands_alone_and_says_so():
    score = textrisk.score_filing(report(*ANALYSIS))
    assert score.pd > score.pd_text  # Missing accounts are never good news.
    assert (score.to_dict()["pd_basis"], "No accounts" in score.to_dict()["reasons"]) == ("text", True)
    assert any("text alone" in warning for warning in score.warnings)


def test_another_kind_of_document_is_not_scored():
    with pytest.raises(textrisk.FilingError, match="not a filing"):
        textrisk.score_filing(html("A recipe for soup.", "Boil the water."))


def test_the_report_is_self_contained_and_keeps_text_as_text():
    hostile = "Sales fell &lt;script&gt;alert(1)&lt;/script&gt; by half."
    page = textrisk.score_filing(
        FAILING.read_bytes().replace(b"We sell furniture", hostile.encode() + b" We sell")
    ).to_html()
    assert "&lt;script&gt;alert(1)" in page
    assert not any(outside in page for outside in ("<script", "<link", "src=", "url("))
    assert all(part in page for part in ("Going-concern doubt", "What moves the PD", "Altman", 'class="negative"'))


@pytest.mark.slow
def test_many_filings_give_a_typed_row_each(tmp_path):
    (tmp_path / "empty.htm").touch()
    table = textrisk.score_filings([SOUND, tmp_path / "empty.htm", FAILING])
    assert table["error"].tolist() == [None, "The file is empty.", None]
    assert table["going_concern"].isna().tolist() == [False, True, False]
    assert table["pd"].iloc[2] == textrisk.score_filing(FAILING).pd
