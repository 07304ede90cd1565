"""What holds for any text at all."""

import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from textrisk_lexicons import TONE_METHODS, count_words, find_disclosures, score_tone, split_paragraphs, split_sentences

PIECES = (
    "We|we|the Company|Acme|Debtors|not|if|could|to|of|in|and|but|despite|sales|costs|loss|fell|up"
    "|increase|compared to|"
    "respectively|2021|May|1.5|1,2.3,4|-3|$|%|(|)|,|.|;|•|İ|’|\n|\n\n|\xa0|\ud800|U.S.|defaulted on the notes|"
    "filed for Chapter 11|raise substantial doubt|going concern|violated a covenant|year ended June 30, 2021"
)
texts = st.text() | st.lists(st.sampled_from(PIECES.split("|")), max_size=40).map(" ".join)


@pytest.mark.slow
@given(texts)
def test_splitting_changes_only_white_space(text):
    sentences = split_sentences(text)
    assert " ".join(sentences).split() == text.split()
    assert all(sentences)
    assert [sentence for paragraph in split_paragraphs(text) for sentence in paragraph] == sentences


@pytest.mark.parametrize("method", TONE_METHODS)
@given(text=texts)
@example(text="a loss of " + "9" * 400 + " against 1 \ud800")
def test_a_label_agrees_with_its_score(method, text):
    (tone,) = score_tone([text], method)
    assert -1 <= tone.score <= 1
    assert tone.label == ("positive" if tone.score >= 0.05 else "negative" if tone.score <= -0.05 else "neutral")


@given(texts)
def test_counts_are_bounded_by_the_words(text):
    counts = count_words(text)
    assert 0 <= counts.positive + counts.negative <= counts.words <= len(text) / 2


@given(texts)
def test_disclosures_quote_the_text_once(text):
    found = find_disclosures(text)
    assert len(set(found)) == len(found)
    assert all(disclosure.sentence in " ".join(text.split()) for disclosure in found)


@pytest.mark.parametrize("unit", ["a", "A. ", "(", "1,", "sales rose ", "doubt ", "not pay "])
def test_a_disclosure_is_found_after_a_long_run_of_junk(unit):
    sentence = "We defaulted on the kiln loan."
    assert [found.sentence for found in find_disclosures(f"{unit * 5000} The end.\n\n{sentence}")] == [sentence]
