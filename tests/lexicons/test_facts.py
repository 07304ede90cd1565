"""The reader of credit facts. Every sentence here is invented."""

import csv
import datetime
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import textrisk_lexicons
from edgar_ingest import read_filing
from textrisk_lexicons import FACT_KINDS, FAVOURABLE_KINDS, GRAVE_KINDS, LexiconError, disclosures_of, read_facts
from textrisk_lexicons.facts.classifier import Classifier, load_classifier, save_classifier, shipped_classifier
from textrisk_lexicons.facts.context import Report
from textrisk_lexicons.facts.reader import read_report

CASES = Path(__file__).with_name("cases")
INVENTED = Path(__file__).parents[2] / "models" / "recipes" / "facts" / "invented.csv"
YEAR_END = datetime.date(2024, 12, 31)
FILLER = "Each spring we mend the kilns, and in winter we fire them.\n\n" * 40
RULES_ALONE = Classifier({}, {})


def rows(path):
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def kinds(text, **known):
    return {fact.kind for fact in read_facts(text, **known).facts}


def only_fact(text, **known):
    (fact,) = read_facts(text, **known).facts
    return fact


def test_the_kinds_are_those_of_the_manual():
    page = (Path(__file__).parents[2] / "docs" / "methods" / "credit-facts.md").read_text(encoding="utf-8")
    assert [kind for kind in FACT_KINDS if f"| `{kind}` |" not in page] == []
    assert FAVOURABLE_KINDS == ("rating_upgrade", "refinanced", "covenant_compliance")
    assert tuple(FACT_KINDS)[: len(GRAVE_KINDS)] == GRAVE_KINDS


@pytest.mark.parametrize("kind", [*FACT_KINDS, ""])
def test_the_invented_sentences_give_their_kinds(kind):
    for row in rows(INVENTED):
        if kind in (row["kinds"].split() or [""]):
            assert kinds(row["sentence"]) == set(row["kinds"].split()), row["sentence"]


@pytest.mark.parametrize("row", rows(CASES / "sentences.csv"), ids=lambda row: row["sentence"][:60])
def test_a_distress_sentence_gives_its_disclosure(row):
    assert {kind for kind, _ in disclosures_of(read_facts(row["sentence"]))} == set(row["kinds"].split())


@pytest.mark.parametrize("row", rows(CASES / "expected.csv"), ids=lambda row: row["file"])
def test_a_small_report_gives_its_disclosure(row):
    reading = read_facts(read_filing(CASES / row["file"]).text)
    assert {kind for kind, _ in disclosures_of(reading)} == set(row["kinds"].split())


@pytest.mark.parametrize("kind", sorted({row["kinds"] for row in rows(CASES / "invented_paraphrases.csv")}))
def test_the_rules_alone_read_plain_paraphrases(kind):
    for row in rows(CASES / "invented_paraphrases.csv"):
        if row["kinds"] == kind:
            facts = read_report(Report(row["sentence"]), RULES_ALONE).facts
            assert {fact.kind for fact in facts} == set(kind.split()), row["sentence"]


@pytest.mark.parametrize(
    "text",
    ["We hired advisors to evaluate alternatives to restructure our debt.", "We are considering a Chapter 11 filing."],
)
def test_to_weigh_a_restructuring_is_not_yet_to_restructure(text):
    assert kinds(text) == {"advisers_hired"}


def test_a_subsidiarys_failure_counts_where_a_report_opens_with_it():
    news = "A court appointed a receiver for the Registrant's Kilnworth Clearing subsidiary.\n\n"
    assert kinds(news + FILLER) == {"restructuring"}
    assert kinds(FILLER + news) == set()


def test_plain_bad_news_is_found_in_a_long_report():
    news = (
        "We lost 60% of our revenue. Our finance chief was indicted. Our auditors resigned. "
        "Our cash runs out in six months.\n\n"
    )
    expected = {"customer_loss", "investigation", "auditor_resigned", "liquidity_shortfall"}
    assert kinds(FILLER * 30 + news + FILLER) == expected


def test_compliance_is_good_news():
    fact = only_fact("We are in compliance with all of our covenants.")
    assert (fact.kind, fact.title, fact.favourable, fact.grave) == ("covenant_compliance", "Covenants met", True, False)


@pytest.mark.parametrize(
    ("text", "status", "date", "amount"),
    [
        (
            "On June 15, 2024, we missed the $18.2 million interest payment on our notes.",
            "happened",
            "2024-06-15",
            18.2e6,
        ),
        ("We missed the interest payment of $9 million on our $400 million of 2027 notes.", "happened", None, 9e6),
        ("We expect to record a goodwill impairment of $1.5 billion.", "expected", None, 1.5e9),
        (
            "On 4 March 2024 the Group recognised an impairment loss of £14m on its stores.",
            "happened",
            "2024-03-04",
            14e6,
        ),
        ("We recorded $233 million of goodwill impairment, $203 million of depreciation.", "happened", None, 233e6),
        ("We recorded an impairment of $40,000 ($0.02 per share) in 2024.", "happened", "2024", 40e3),
        ("We recorded an impairment of $18 in May 2024.", "happened", "2024-05", None),
        ("After we recorded a goodwill impairment, the balance of goodwill was $2 billion.", "happened", None, None),
        ("We recorded impairments of $0 and $5 million in 2024 and 2023, respectively.", "happened", "2023", 5e6),
        ("Our lenders cut our borrowing base from $900 million to $600 million.", "happened", None, 600e6),
        ("We expect to breach the leverage covenant in March 2025.", "expected", "2025-03", None),
    ],
)
def test_a_fact_has_its_particulars(text, status, date, amount):
    fact = only_fact(text)
    assert (fact.status, fact.date, fact.amount) == (status, date, amount)


def test_a_bare_sum_is_left_out_where_the_text_counts_in_thousands():
    sentence = "We recorded an impairment of $9,129."
    assert only_fact(sentence).amount == 9129
    assert only_fact(f"Dollars are in thousands. {sentence}").amount is None


def test_a_lost_customer_has_its_share_of_revenue():
    assert only_fact("We lost our largest customer, which gave 35% of our sales.").revenue_share == 0.35


def test_repeats_are_joined_and_the_clearest_is_quoted():
    clearest = "In May 2024 we recorded a goodwill impairment of $40.2 million."
    text = f"Profit fell because of the $40 million impairment charge. {clearest} We wrote off goodwill. {clearest}"
    fact = only_fact(text)
    assert (fact.sentence, fact.mentions, text[fact.start : fact.end]) == (clearest, 3, clearest)


def test_a_date_or_a_sum_keeps_two_matters_apart():
    text = (
        "In May 2024 we recorded an impairment of $40 million. We also recorded an impairment of $7 million. "
        "In March 2024 we refinanced our debt. In October 2024 we refinanced our debt."
    )
    found = [(fact.kind, fact.date, fact.amount) for fact in read_facts(text).facts]
    assert found == [
        ("impairment", "2024-05", 40e6),
        ("impairment", None, 7e6),
        ("refinanced", "2024-03", None),
        ("refinanced", "2024-10", None),
    ]


def test_one_cured_matter_does_not_cancel_another():
    standing = "In March 2024 we missed the interest payment on our convertible notes."
    cure = "The default was cured in July 2024."
    reading = read_facts(f"{standing} In June 2024 we defaulted on the term loan. {cure}", date=YEAR_END)
    assert [fact.sentence for fact in reading.facts] == [standing]
    assert [(fact.kind, fact.status, fact.sentence) for fact in reading.ended] == [("payment_default", "ended", cure)]


def test_effective_control_is_news_only_after_a_weakness():
    effective = "We concluded that our internal control over financial reporting was effective."
    assert read_facts(effective).ended == ()
    assert [fact.sentence for fact in read_facts(f"We identified a material weakness. {effective}").ended] == [
        effective
    ]


def test_cash_for_a_year_ends_a_need_to_raise_money_but_not_a_shortfall():
    enough = "Our cash will be sufficient for at least the next twelve months."
    assert kinds(f"We will need to raise additional capital to fund our operations. {enough}") == set()
    assert kinds(f"Our cash will run out in June. {enough}") == {"liquidity_shortfall"}


def test_the_date_of_the_report_tells_history_from_news():
    text = "In May 2021 we recorded a goodwill impairment of $40 million."
    assert kinds(text) == kinds(text, date=datetime.date(2021, 12, 31)) == {"impairment"}
    assert kinds(text, date=YEAR_END) == set()


def test_a_long_report_must_state_a_grave_fact_outright():
    reference = "Fees rose because of the Forbearance Agreement."
    assert kinds(reference) == {"payment_default"}
    assert kinds(FILLER + reference) == set()


def test_a_row_of_a_table_is_no_fact():
    assert kinds(FILLER + "Goodwill impairment charges $ 9,188\n\nTiles are square.") == set()


def test_a_news_article_is_read_for_the_company_that_is_named():
    article = (
        "Kilnworth Pottery Inc. missed an interest payment on its bonds on Monday. The retailer has hired advisers to "
        "review its capital structure. It also suspended its dividend. Glazeco Inc. filed for Chapter 11 last year."
    )
    assert kinds(article, company="KILNWORTH POTTERY INC") == {"payment_default", "advisers_hired", "dividend_cut"}
    assert "restructuring" in kinds(article, company="Glazeco")


def test_a_transcript_is_read_with_its_contractions():
    call = "Ann Roke, CFO: Thanks. We didn’t make the coupon payment due in June, and we've suspended the dividend."
    assert kinds(call) == {"payment_default", "dividend_cut"}


def test_a_fact_is_found_across_the_blocks_of_a_very_long_text():
    sentence = "We defaulted on the kiln loan."
    text = ("Tiles are square. " * 30_000)[: 2**19 - 12].rpartition(".")[0] + f". {sentence} Tiles are square."
    fact = only_fact(text)
    assert text[fact.start : fact.end] == sentence


def test_the_classifier_adds_a_paraphrase_but_not_a_hypothetical():
    classifier = Classifier({"impairment": -3.0}, {"impairment": {"badly impair": 6.0}})
    for text, expected in ("Our badly impaired kilns cost $3 million.", 1), ("Badly impaired kilns could cost us.", 0):
        assert read_report(Report(text), RULES_ALONE).facts == ()
        assert len(read_report(Report(text), classifier).facts) == expected


def test_the_classifier_is_saved_with_its_format(tmp_path):
    path = tmp_path / "classifier.json"
    save_classifier(shipped_classifier(), path)
    assert load_classifier(path) == shipped_classifier()
    assert shipped_classifier().weights.keys() <= FACT_KINDS.keys()
    path.write_text('{"format": 2}')
    with pytest.raises(LexiconError, match="format 2"):
        load_classifier(path)


@pytest.mark.slow
def test_a_new_kind_takes_one_file_and_no_heavy_library(tmp_path):
    package = shutil.copytree(Path(textrisk_lexicons.__file__).parent, tmp_path / "textrisk_lexicons")
    (package / "facts" / "kinds" / "strike.py").write_text(
        "from textrisk_lexicons.facts.wording import NAMED, Kind, Statement\n"
        'KIND = Kind("Strike", 240, (Statement("strike + suffered", r"\\bsuffered a strike", NAMED),))\n'
    )
    program = (
        "import sys; from textrisk_lexicons import read_facts\n"
        "print([fact.title for fact in read_facts('We suffered a strike. Our supplier suffered a strike.').facts])\n"
        "print({'pandas', 'torch', 'sklearn'} & set(sys.modules))"
    )
    result = subprocess.run([sys.executable, "-c", program], cwd=tmp_path, capture_output=True, text=True, check=True)
    assert result.stdout.splitlines() == ["['Strike']", "set()"]
