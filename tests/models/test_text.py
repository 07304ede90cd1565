import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from textrisk._text.reasons import reasons_by_subject
from textrisk_lexicons import SUBJECTS
from textrisk_models import shipped_model
from textrisk_models.text.size_proxy import large_amount

MODEL = shipped_model().text
FILLER = ["The plant makes fittings for furniture and sells them to wholesalers in the region."] * 20
STRONG = [
    "We had $2.0 billion outstanding under our commercial paper program.",
    "We increased our quarterly dividend and repurchased shares for $3.1 billion.",
    "Our sales growth of 9% reflects strong demand for the new range.",
]
WEAK = [
    "We have an accumulated deficit and had a net loss of $90 million.",
    "Our senior secured term loan is secured by substantially all of our assets.",
    "The lenders granted a waiver of the leverage ratio covenant.",
    "We need to raise additional capital to fund our operations.",
]


def cues_in(sentence):
    return {MODEL.reader.cues[cue].label for cue in MODEL.reader.read([sentence]).mention_cue}


def test_weak_credit_language_outranks_strong():
    strong, plain, weak = (MODEL.assess(FILLER + extra).resembled_pd for extra in (STRONG, [], WEAK))
    assert strong < plain < weak


@pytest.mark.parametrize("sentences", [[], [""], WEAK, ["1 2 3 4 5 6"] * 99, ["销售额 增加 了 很 多 啊"] * 99])
def test_too_little_prose_gives_no_assessment(sentences):
    assert MODEL.assess(sentences) is None


def test_one_string_is_refused():
    with pytest.raises(TypeError, match="list of sentences"):
        MODEL.assess("We had a net loss.")


def test_sentences_about_ratings_are_not_read():
    told = ["Moody's downgraded our senior secured debt after the net loss.", "Our term loan is rated B by Fitch."]
    assert MODEL.assess(FILLER + told).rank == MODEL.assess(FILLER).rank


@pytest.mark.parametrize(
    ("cue", "counts", "does_not"),
    [
        (
            "Waivers from its lenders",
            "The lenders gave us a waiver in May.",
            "In the event of a breach we need a waiver from the lenders.",
        ),
        (
            "Waivers from its lenders",
            "We obtained a waiver of the covenant.",
            "We paid for the waiver of exclusivity with notes.",
        ),
        ("Dividends", "We paid a dividend of $1 a share.", "We have never paid a dividend of $1 a share."),
        ("Dividends", "We paid $4 million in dividends.", "We are proud to have paid dividends."),
        ("Dividends", "We paid a dividend of $1 a share.", "We cut the dividend to $0.10 per share."),
        ("Share buybacks", "Our share repurchases were $5 million.", "We may make $5 million of share repurchases."),
        ("Net losses", "We had a net loss of $5 million.", "A customer of ours had a net loss of $5 million."),
        ("Net losses", "We had a net loss of $5 million.", "We could have a net loss of $5 million."),
        ("Net losses", "We had a net loss of $5 million.", "Net income was $2 million, after a net loss in 2020."),
        ("Net losses", "We had a net loss of $5 million.", "The $0.10 is computed by dividing net loss by shares."),
        ("Secured debt", "We have a senior secured loan.", "We have no senior secured loan."),
        ("Term loans", "We owe $9 million on the term loan.", "We repaid the term loan in full."),
        ("Secured debt", "We drew on our senior secured loan.", "We invest in senior secured loans of others."),
        ("Operating losses", "The operating loss was $5 million.", "Income (loss) from operations was $5 million."),
        ("Commercial paper", "We sold $9 million of commercial paper.", "We invest $9 million in commercial paper."),
        ("Leverage and cover tests", "We must keep a leverage ratio of 4.", "The Tier 1 leverage ratio was 9%."),
        (
            "A valuation allowance on tax assets",
            "We set up a valuation allowance on our tax assets.",
            "We had a reduction in the valuation allowance on our tax assets.",
        ),
    ],
)
def test_context_decides_whether_a_cue_counts(cue, counts, does_not):
    assert cue in cues_in(counts)
    assert cue not in cues_in(does_not)


def test_a_phrase_does_not_run_across_sentences():
    assert not MODEL.reader.read(
        ["The market for it is commercial", "paper is what we make in the mill"]
    ).cue_counts.any()


@given(st.lists(st.sampled_from(STRONG + WEAK) | st.text(max_size=40), max_size=30))
def test_the_parts_add_up_to_the_rank(extra):
    found = MODEL.assess(FILLER + extra)
    by_sentence = found.contributions.sum()
    assert found.rank == pytest.approx(found.baseline + by_sentence + found.wording + found.size + found.caution)
    assert sum(cue.grades for cue in found.cues) == pytest.approx(by_sentence)
    assert len(found.contributions) == len(FILLER + extra)
    assert abs(found.wording) <= 1
    assert 0 <= found.familiarity <= 1
    assert 0 < found.resembled_pd <= found.pd < 1


def test_a_text_without_evidence_is_taken_for_an_unrated_firm():
    assert MODEL.assess(FILLER).rating == "BB"


def test_known_assets_overrule_sums_that_have_lost_their_unit():
    sentences = [*FILLER, *STRONG[2:], *["The sales of the group were $226,954."] * 5]
    assert MODEL.assess(sentences).size > 0
    assert MODEL.assess(sentences, total_assets=60e9).size == 0


def test_bare_figures_are_dollars_only_without_a_sign_of_another_unit():
    figures = "$33,045, $286,318, $15,000, $48,200 and $12,900"
    assert large_amount(figures) == 48_200
    assert math.isnan(large_amount(f"(In thousands) {figures}"))


def test_every_cue_has_a_subject_and_every_subject_a_cue():
    assert {cue.subject for cue in MODEL.reader.cues} == SUBJECTS.keys() - {"other"}


def test_reasons_quote_whole_sentences_once_under_the_signals_subject():
    sentences = [*FILLER, "The Bank Facilities and Commercial Paper Programs", *WEAK]
    reasons = reasons_by_subject(sentences, MODEL.assess(sentences))
    quotes = [(reason.subject, quote.signal, quote.sentence) for reason in reasons for quote in reason.quotes]
    assert ("Legal terms", "Waivers from its lenders", WEAK[2]) in quotes
    assert ("Earnings", "A history of losses", WEAK[0]) in quotes
    assert sorted(sentence for _, _, sentence in quotes) == sorted(WEAK)


def test_a_quote_does_not_belie_its_signal():
    fell, rose = (
        f"Net earnings {way} to $40 million for the year, compared with the year before." for way in ("fell", "rose")
    )
    sentences = [*FILLER, fell, rose]
    reasons = reasons_by_subject(sentences, MODEL.assess(sentences))
    assert [quote.sentence for reason in reasons for quote in reason.quotes] == [rose]
