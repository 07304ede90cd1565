"""Credit facts as users get them. Every text here is invented."""

import datetime

import pandas as pd
import pytest

import textrisk
from tests.invented import ANALYSIS, FAILING, html, report
from textrisk._text.facts.comparison import compare_facts
from textrisk._text.facts.credit_fact import weigh
from textrisk._text.facts.findings import Findings
from textrisk_lexicons import Fact

CHARGE = "In May 2024 we recorded a goodwill impairment charge of $40 million."
MISSED = "We missed the May interest payment on our notes."
COMPLIES = "We are in compliance with all of our debt covenants."
ACCOUNTS = {"total_assets": 1000.0, "total_debt": 400.0, "sales": 500.0}


def fact(kind, amount=None, date=None, status="happened", share=None):
    return Fact(kind, f"{kind} {amount} {date} {status}", 0, 1, status, date, amount, share, 1)


def findings(year, *facts, text_read="the whole report"):
    standing = weigh([item for item in facts if item.status != "ended"], ACCOUNTS)
    ended = weigh([item for item in facts if item.status == "ended"], ACCOUNTS)
    return Findings(standing, ended, (), text_read, f"{year}-12-31")


def test_facts_come_gravest_first_with_their_size():
    facts = textrisk.credit_facts(f"{COMPLIES} {CHARGE} {MISSED}", total_assets=500e6)
    assert facts["kind"].tolist() == ["payment_default", "impairment", "covenant_compliance"]
    assert facts["gravity"].tolist() == ["grave", "adverse", "favourable"]
    assert facts["favourable"].tolist() == [False, False, True]
    assert facts.loc[1, ["date", "amount", "size", "size_of"]].tolist() == ["2024-05", 40e6, 0.08, "total_assets"]


def test_a_tiny_charge_comes_last():
    facts = textrisk.credit_facts(f"{CHARGE} {COMPLIES}", total_assets=40e9)
    assert facts["gravity"].tolist() == ["favourable", "minor"]


def test_the_date_leaves_out_old_events():
    text = f"We make hinges. We sell them to builders. {CHARGE}"
    assert len(textrisk.credit_facts(text, date="2024-12-31")) == 1
    assert textrisk.credit_facts(text, date=datetime.date(2029, 12, 31)).empty


def test_several_texts_and_blanks():
    facts = textrisk.credit_facts(pd.Series([MISSED, None, "", CHARGE]))
    assert facts["text_number"].tolist() == [1, 4]
    assert textrisk.credit_facts(None).dtypes.equals(facts.dtypes)


@pytest.mark.parametrize(
    "markup", [report(*ANALYSIS, MISSED), html(MISSED), f"<p><b>Debt</b></p><p>{MISSED}</p>".encode()]
)
def test_markup_is_never_quoted(markup):
    assert textrisk.credit_facts(markup.decode())["sentence"].tolist() == [MISSED]


def test_a_filing_gives_the_same_however_it_is_passed():
    expected = textrisk.filing_facts(FAILING)
    assert expected["size"].notna().any()
    for filing in (textrisk.read_filing(FAILING), FAILING.read_text("utf-8")):
        pd.testing.assert_frame_equal(textrisk.credit_facts(filing).drop(columns="text_number"), expected)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"text": "reports/acme.htm"}, "use filing_facts"),
        ({"text": 5}, "expected text"),
        ({"text": MISSED, "date": "soon"}, "date:"),
        ({"text": MISSED, "total_assets": -1}, "positive number"),
    ],
)
def test_bad_arguments(arguments, message):
    with pytest.raises(textrisk.InputError, match=message):
        textrisk.credit_facts(**arguments)


@pytest.mark.parametrize(
    ("stated", "size", "base"),
    [
        (fact("refinanced", 100), 0.25, "total_debt"),
        (fact("refinanced", 600), 0.6, "total_assets"),
        (fact("customer_loss", 50), 0.1, "sales"),
        (fact("customer_loss", share=0.6), 0.6, "sales"),
        (fact("dividend_cut"), None, None),
    ],
)
def test_each_kind_has_its_natural_base(stated, size, base):
    (weighed,) = weigh([stated], ACCOUNTS)
    assert (weighed.size, weighed.size_of) == (size, base)


def test_a_grave_fact_is_never_minor_and_a_charge_without_a_sum_follows_the_others():
    weighed = weigh([fact("impairment"), fact("impairment", 1), fact("payment_default", 0.1)], ACCOUNTS)
    assert [item.gravity for item in weighed] == ["grave", "minor", "minor"]


@pytest.mark.parametrize(
    ("earlier", "later", "expected"),
    [
        ([], [fact("going_concern")], [("new", "bad")]),
        ([fact("going_concern", date="2023")], [fact("going_concern", date="2024")], []),
        ([fact("going_concern")], [], [("no longer stated", None)]),
        ([fact("going_concern")], [fact("going_concern", status="ended")], [("ended", "good")]),
        ([fact("going_concern", status="ended")], [fact("going_concern", status="ended")], []),
        ([], [fact("covenant_breach", date="2024-06", status="ended")], [("ended", "good")]),
        ([fact("restructuring", status="expected")], [fact("restructuring")], [("worsened", "bad")]),
        ([fact("cash_burn", 20)], [fact("cash_burn", 60)], [("worsened", "bad")]),
        ([fact("impairment", 50, "2023")], [fact("impairment", 50, "2024")], [("new", "bad")]),
        ([fact("impairment", 50, "2023-05")], [fact("impairment", 50.4, "2023")], []),
        ([fact("impairment", 20, "2023")], [fact("impairment", 50, "2023")], []),
        ([], [fact("impairment", 1, "2024")], []),
        ([], [fact("refinanced", 100, "2024")], [("new", "good")]),
        ([fact("refinanced", 100, "2023")], [], []),
    ],
)
def test_what_changed(earlier, later, expected):
    changes = compare_facts(findings(2023, *earlier), findings(2024, *later))
    assert [(change.movement, change.news) for change in changes] == expected


def test_silence_in_a_part_of_a_report_is_no_change():
    assert compare_facts(findings(2023, fact("going_concern")), findings(2024, text_read="an 8-K")) == []
