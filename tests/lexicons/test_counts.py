import math

import pytest

from textrisk_lexicons import count_words, nguyen_features

LISTS = {"positive": ["good"], "negative": ["bad"], "weak_modal": ["may"]}


@pytest.mark.parametrize(
    ("text", "words", "positive", "negative", "weak_modal"),
    [
        ("Good, GOOD and goods.", 4, 2, 0, 0),
        ("A 12 x 3.5% good", 1, 1, 0, 0),
        ("not so very good", 4, 0, 0, 0),
        ("not so very very good", 5, 1, 0, 0),
        ("no, never good", 3, 0, 0, 0),
        ("not bad", 2, 0, 1, 0),
        ("In May 2020 it may rain.", 4, 0, 0, 1),
        ("Rates May Rise", 3, 0, 0, 1),
        ("good—bad café", 3, 1, 1, 0),
        ("é 中 éé badé\nGOOD’s", 3, 1, 0, 0),
        ("", 0, 0, 0, 0),
        ("Bad debts     1,200     1,350\nTrade is good.", 3, 1, 0, 0),
    ],
)
def test_what_counts_as_a_word(text, words, positive, negative, weak_modal):
    counts = count_words(text, LISTS)
    assert (counts.words, counts.positive, counts.negative, counts.weak_modal) == (
        words,
        positive,
        negative,
        weak_modal,
    )


def test_words_that_start_alike_and_are_equally_long_are_told_apart():
    counts = count_words("Unprofitable, unprofitably unprofitable", {"negative": ["unprofitable"]})
    assert (counts.words, counts.negative) == (3, 2)


def test_nguyen_features():
    mda = "Trade is bad. Clay is bad. Glaze is good. Tiles are square."
    features = nguyen_features(mda, f"{mda} It may be good.", LISTS)
    expected = {"NEG": 2, "POS": 1, "PNEG": 2 / 12, "M3": 0, "pneg": 2 / 16, "ppos": 2 / 16, "pmodw": 1 / 16}
    expected |= {"senti": 0, "SENTI_MDA": -1 / 16, "PCNEG": 0.5, "PCPOS": 0.25, "PCNEU": 0.25}
    assert {name: features[name] for name in expected} == pytest.approx(expected)


def test_features_of_a_missing_text_are_missing_and_not_zero():
    assert all(map(math.isnan, nguyen_features("", None, LISTS).values()))
    features = nguyen_features("Trade is bad.", None, LISTS)
    assert features["NEG"] == 1
    assert math.isnan(features["pneg"])
    assert math.isnan(features["SENTI_MDA"])
