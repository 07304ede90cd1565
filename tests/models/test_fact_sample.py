"""Drawing sentences to label, and finding them again. Every company and sentence here is invented."""

import pytest

from recipes.facts import labels
from recipes.facts.companies import HELD_BACK, TUNING, Companies, aliases, side_of
from recipes.facts.documents import Document
from recipes.facts.sample import NO_CUE, draw
from recipes.facts.sentences import candidate_sentences, digest

DEFAULT = "We did not make the interest payment of $4 million due on our notes in March 2031."
PLAIN = "Our treasury staff work from the head office in Orrelby."


def document(company, side, *lines):
    return Document(f"{company}.txt", "invented", company, company.title(), side, False, "\n\n".join(lines))


def test_a_company_is_joined_by_cik_ticker_and_name():
    records = [aliases(ticker="orl"), aliases(name="The Orrelby Co."), aliases("007", "ORL", "ORRELBY CORP /DE/")]
    companies = Companies([*records, aliases(8, name="Orrelby Mills Inc")])
    assert {companies.company_of(record[0]) for record in records} == {"cik:7"}
    assert companies.company_of("name:orrelbymills") == "cik:8"


def test_the_test_set_outranks_the_studied_filings_and_both_outrank_the_hash():
    companies = {f"cik:{number}" for number in range(50)}
    assert {side_of(company, set(), set()) for company in companies} == {TUNING, HELD_BACK}
    assert {side_of(company, set(), companies) for company in companies} == {TUNING}
    assert {side_of(company, companies, companies) for company in companies} == {HELD_BACK}


def test_repeats_and_table_rows_are_not_candidates():
    repeat = DEFAULT.replace("$4", "$15").replace("March", "June")
    row = "Notes due 2031 1,200 1,350 1,410 (2,300) 4,100 5,250 6,000."
    candidates = candidate_sentences([document("orrelby", TUNING, DEFAULT, repeat, row, "Liquidity", PLAIN)])
    assert list(candidates["sentence"]) == [DEFAULT, PLAIN]
    assert list(candidates["is_on_liquidity"]) == [False, True]


def test_the_draw_is_seeded_and_takes_only_a_few_of_a_kind_from_one_company():
    defaults = [f"We did not pay the Series {letter} notes when they matured." for letter in "ABCDEFGHJK"]
    candidates = candidate_sentences([document("orrelby", TUNING, *defaults, "Liquidity", PLAIN)])
    sample = draw(candidates, {TUNING: 500})
    assert sample.equals(draw(candidates, {TUNING: 500}))
    assert (sample["stratum"] == "payment_default").sum() == 6
    assert list(sample["sentence"][sample["stratum"] == NO_CUE]) == [PLAIN]
    assert sample["digest"].is_unique


@pytest.fixture
def label_file(tmp_path):
    path = tmp_path / "labels.csv"
    path.write_text(
        "document,digest,side,kinds,sure\n"
        f"a.txt,{digest(DEFAULT)},tuning,payment_default cash_burn,false\n"
        f"b.txt,{digest(PLAIN)},held_back,,true\n"
    )
    return path


def test_labels_find_their_sentences_on_one_side(label_file, monkeypatch):
    monkeypatch.setattr(labels, "document_text", lambda reference: f"{PLAIN} {DEFAULT}")
    kinds = frozenset({"payment_default", "cash_burn"})
    assert labels.labelled_sentences(TUNING, label_file) == [labels.LabelledSentence("a.txt", DEFAULT, kinds, False)]
    assert labels.labelled_sentences(HELD_BACK, label_file) == [
        labels.LabelledSentence("b.txt", PLAIN, frozenset(), True)
    ]
    with pytest.raises(ValueError, match="no side 'test'"):
        labels.labelled_sentences("test", label_file)


def test_a_lost_sentence_is_reported(label_file, monkeypatch):
    monkeypatch.setattr(labels, "document_text", lambda reference: PLAIN)
    with pytest.warns(UserWarning, match="no longer hold 1 of"):
        assert labels.labelled_sentences(TUNING, label_file) == []
