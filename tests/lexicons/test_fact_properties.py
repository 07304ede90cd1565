"""A fact goes when its sentence is made hypothetical, denied or another party's. Every sentence here is invented."""

import csv
import random
import re
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from textrisk_lexicons import FACT_KINDS, read_facts
from textrisk_lexicons.facts.cues import CueIndex
from textrisk_lexicons.facts.kinds import KINDS

INVENTED = Path(__file__).parents[2] / "models" / "recipes" / "facts" / "invented.csv"
with INVENTED.open(encoding="utf-8", newline="") as file:
    EXAMPLES = [(kind, row["sentence"]) for row in csv.DictReader(file) for kind in row["kinds"].split()]

# For each kind: a verb, its past tense, and the rest of a clause in which the company is the subject.
CLAUSES = {
    "payment_default": ("miss", "missed", "the June interest payment on our notes"),
    "restructuring": ("file", "filed", "for Chapter 11 protection"),
    "going_concern": ("express", "expressed", "substantial doubt about our ability to continue as a going concern"),
    "covenant_breach": ("breach", "breached", "the leverage covenant of our term loan"),
    "covenant_risk": ("obtain", "obtained", "covenant relief from our lenders"),
    "liquidity_shortfall": ("project", "projected", "a cash shortfall"),
    "advisers_hired": ("hire", "hired", "advisers to review our capital structure"),
    "material_weakness": ("identify", "identified", "a material weakness in our controls"),
    "delisting": ("receive", "received", "a delisting notice from Nasdaq"),
    "restatement": ("restate", "restated", "our previously issued financial statements"),
    "refinancing_need": ("reclassify", "reclassified", "our term loan as a current liability"),
    "distressed_exchange": ("repurchase", "repurchased", "our notes at a deep discount"),
    "credit_cut": ("lose", "lost", "access to our revolving credit facility"),
    "rating_downgrade": ("lose", "lost", "our investment grade rating"),
    "dividend_cut": ("suspend", "suspended", "our quarterly dividend"),
    "supplier_pressure": ("delay", "delayed", "payments to our vendors"),
    "customer_loss": ("lose", "lost", "our largest contract"),
    "auditor_resigned": ("dismiss", "dismissed", "our auditor after a disagreement"),
    "late_filing": ("miss", "missed", "the deadline for our annual report"),
    "investigation": ("receive", "received", "a subpoena from the SEC"),
    "impairment": ("record", "recorded", "a goodwill impairment of $40 million"),
    "retrenchment": ("close", "closed", "twelve stores"),
    "cash_burn": ("suffer", "suffered", "recurring losses from operations"),
    "rating_upgrade": ("regain", "regained", "our investment grade rating"),
    "refinanced": ("refinance", "refinanced", "our term loan"),
    "covenant_compliance": ("comply", "complied", "with all of our debt covenants"),
}
UNREAL_CLAUSES = (
    "We may {verb} {rest}.",
    "We could {verb} {rest} in a downturn.",
    "If we {past} {rest}, investors would notice.",
    "Should we {verb} {rest}, we would say so.",
    "There is a risk that we will {verb} {rest}.",
    "We have never {past} {rest}.",
    "We have not {past} {rest}.",
    "We do not expect to {verb} {rest}.",
    "Our largest tenant {past} {their_rest}.",
    "One of our competitors {past} {their_rest}.",
    "Glazeco, a supplier of ours, {past} {their_rest}.",
    "We sold the quarry to Glazeco Inc. in May. Glazeco Inc. {past} {their_rest}.",
)
CHANGES = {
    "hypothetical": (
        "If {own}, investors would notice.",
        "In the event that {own}, the price of our shares could fall.",
        "Should it turn out that {own}, our lenders would ask why.",
    ),
    "denied": ("It is not true that {own}.", "We deny that {own}.", "There is no evidence that {own}."),
    "another party's": (
        "Our largest tenant has said that {their}.",
        "A competitor disclosed that {their}.",
        "One of our borrowers reported that {their}.",
    ),
}


def kinds(text):
    return {fact.kind for fact in read_facts(text).facts}


def in_third_person(words):
    for own, their in (
        (r"[Ww]e|us|[Tt]he ([Cc]ompany|Group|Partnership|Debtors)(?!')", "it"),
        (r"[Oo]ur|the \w+'s", "its"),
    ):
        words = re.sub(rf"\b(?:{own})\b", their, words)
    return words


def test_every_kind_has_a_clause_and_examples():
    assert CLAUSES.keys() == FACT_KINDS.keys() == {kind for kind, _ in EXAMPLES}


@pytest.mark.parametrize("kind", FACT_KINDS)
def test_only_the_companys_own_assertion_is_a_fact(kind):
    verb, past, rest = CLAUSES[kind]
    assert kind in kinds(f"We {past} {rest}.")
    for template in UNREAL_CLAUSES:
        text = template.format(verb=verb, past=past, rest=rest, their_rest=in_third_person(rest))
        assert kind not in kinds(text), text


@pytest.mark.parametrize("change", CHANGES)
@pytest.mark.parametrize("kind", FACT_KINDS)
def test_a_changed_sentence_loses_its_fact(kind, change):
    generator = random.Random(f"{kind} {change}")
    for sentence in [sentence for of_kind, sentence in EXAMPLES if of_kind == kind]:
        own = re.sub(r"^(?!Moody|Fitch|Nasdaq|S&P)\w", lambda first: first[0].lower(), sentence).removesuffix(".")
        text = generator.choice(CHANGES[change]).format(own=own, their=in_third_person(own))
        assert kind not in kinds(text), text


@given(
    st.lists(st.sampled_from([sentence for _, sentence in EXAMPLES]), max_size=5), st.sampled_from([" ", "\n", "  "])
)
def test_a_fact_stands_where_its_offsets_say(sentences, space):
    text = "Kilnworth’s year\n\n" + space.join(sentences).replace(" the ", f"{space}the ")
    reading = read_facts(text)
    for fact in reading.facts + reading.ended:
        assert " ".join(text[fact.start : fact.end].split()) == fact.sentence


@given(st.lists(st.sampled_from(["doubt", "Doubtful", "cut", "cuts", "dividends", "undoubted", "didn't", "tiles"])))
def test_the_index_finds_what_a_plain_search_does(words):
    searches = {"doubt": [r"\bdoubt"], "doubt.": [r"\bdoubt\b"], "dividend + cut not": [r"\bdividend", r"\bcut\b|n't"]}
    text = " ".join(words)
    expected = [
        number
        for number, groups in enumerate(searches.values())
        if all(re.search(each, text.lower()) for each in groups)
    ]
    assert [cue for _, _, cues in CueIndex(list(searches)).stretches(text) for cue in cues] == expected


@pytest.mark.parametrize("kind", FACT_KINDS)
def test_a_kinds_wording_is_well_formed(kind):
    wording = KINDS[kind]
    statements = wording.statements + wording.endings
    patterns = [part for each in statements for part in (each.pattern, each.needs, each.unless, each.unless_after)]
    for pattern in [*patterns, wording.unless, wording.marks, wording.amount_near, wording.upheld_by]:
        assert not re.search(r"\(\d+, \d+\)", pattern), "an f-string has eaten the braces of a repeat"
        assert not re.search(r"(?<!\\)[*+]", pattern), "every repeat is bounded"
        re.compile(pattern)
    for cue in [*wording.hints, *(each.cue for each in statements)]:
        assert cue.count("+") <= 2
        assert all(len(word.rstrip(".")) >= 3 for word in cue.replace("+", " ").split())
