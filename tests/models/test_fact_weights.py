"""What facts weigh, and how the weights are refitted. Every fact and firm here is invented."""

import datetime
from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest

from recipes import refit
from recipes.fact_priors import PRIOR_FACTS
from textrisk_lexicons import FACT_KINDS, FAVOURABLE_KINDS
from textrisk_models import CreditFact, dated_facts, load_model, shipped_model

FILED = datetime.date(2024, 3, 1)


def total(*facts, assets=1e9):
    return sum(effect.log_odds for effect in PRIOR_FACTS.effects(facts, assets))


def stated(kind, date):
    return SimpleNamespace(kind=kind, status="happened", date=date, amount=None, revenue_share=None, sentence="")


def test_every_kind_that_is_read_has_a_weight_of_its_own_sign():
    weights = shipped_model(2).combination.facts.weights
    assert weights.keys() == FACT_KINDS.keys()
    assert {kind for kind, weight in weights.items() if weight.log_odds <= 0} == set(FAVOURABLE_KINDS)


def test_facts_of_one_trouble_overlap_and_those_of_two_add_up():
    doubt, shortfall, breach = map(CreditFact, ("going_concern", "liquidity_shortfall", "covenant_breach"))
    assert total(doubt, doubt, doubt) == total(doubt)
    assert total(shortfall, doubt) == pytest.approx(total(doubt) + total(shortfall) / 2)
    assert total(doubt, breach) == pytest.approx(total(doubt) + total(breach))


def test_size_counts_and_an_ended_or_unknown_fact_does_not():
    slight, large = (CreditFact("impairment", amount=amount) for amount in (1e6, 3e8))
    assert total(slight) == 0
    assert total(slight, large) == total(large) == PRIOR_FACTS.weights["impairment"].log_odds
    assert total(CreditFact("going_concern", "ended"), CreditFact("alien_invasion")) == 0


def test_an_event_fades_from_its_date_and_a_state_from_its_report():
    event, state = dated_facts([stated("rating_downgrade", "2023-03-01"), stated("going_concern", "2021")], FILED)
    assert total(event) == pytest.approx(total(CreditFact("rating_downgrade")) / 2, rel=0.01)
    assert total(state) == total(CreditFact("going_concern"))
    (later,) = dated_facts([stated("going_concern", None)], FILED, datetime.date(2026, 3, 1))
    assert total(later) == pytest.approx(total(state) / 2, rel=0.01)


@pytest.mark.parametrize("date", ["2024", "2024-03", "2025-01-01", "2024-02-31", None])
def test_a_vague_future_or_impossible_date_does_not_age_a_fact(date):
    assert dated_facts([stated("impairment", date)], FILED)[0].age == 0


def panel(firms):
    """Most firms that fail have cut their dividend and have a term loan, and few others have."""
    failed = np.arange(firms) % 3 == 0
    is_telling = failed ^ (np.arange(firms) % 10 == 0)
    plain = " ".join(["The plant sold $40 million of fittings for furniture to wholesalers in the region."] * 14)
    told = f"{plain} We suspended our quarterly dividend. We owe $9 million on our term loan."
    columns = {"period_end": "2020-12-31", "filing_date": "2021-03-01", "total_assets": 2e9, "net_income": 5e7}
    return pd.DataFrame(
        {
            "cik": np.arange(firms) + 1,
            "outcome": failed.astype(int),
            "mda": np.where(is_telling, told, plain),
            **columns,
        }
    )


@pytest.mark.slow
def test_a_panel_moves_the_weights_that_it_has_evidence_on(tmp_path, capsys):
    panel(36).to_csv(tmp_path / "panel.csv", index=False)
    refit.main([str(tmp_path / "panel.csv"), "--out", str(tmp_path / "model.json")])
    old, new = shipped_model(2), load_model(tmp_path / "model.json")
    old_facts, new_facts = old.combination.facts.weights, new.combination.facts.weights
    term_loans = [cue.label for cue in old.text.reader.cues].index("Term loans")

    assert new.version.startswith("2-refit-")
    assert new_facts["dividend_cut"].log_odds > old_facts["dividend_cut"].log_odds
    assert new_facts["going_concern"] == old_facts["going_concern"]
    assert new.text.cue_weights[term_loans] > old.text.cue_weights[term_loans]
    assert replace(new.combination, facts=old.combination.facts) == old.combination
    assert "on firms left out of the fit" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("table", "message"),
    [(panel(12), "4 firms with an MD&A that failed"), (panel(12).drop(columns="mda"), "no column 'mda'")],
    ids=["few failures", "no text"],
)
def test_a_panel_that_cannot_be_learned_from_is_refused(table, message):
    with pytest.raises(refit.PanelError, match=message):
        refit.read_panel(table, shipped_model(2))
