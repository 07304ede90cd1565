"""A firm among its peers. The firms here are invented."""

import subprocess
import sys

import pytest

import textrisk
from recipes.peers import rated_firms
from textrisk_models.peers.shipped import SHIPPED_PEERS_PATH, compare_with_peers, save_peers, shipped_peers
from textrisk_models.peers.table import MIN_PEERS, summarise


def firms(count, first_cik, **columns):
    return [
        {"cik": first_cik + n, "period_end": "2024-12-31", "debt_to_ebitda": n + 1, **columns} for n in range(count)
    ]


STORE = [
    *firms(11, 100, sic=3561, total_assets=2e9, pd=0.002),
    *firms(4, 200, sic=3561, total_assets=3e8),
    *firms(9, 300, sic=4911, total_assets=3e8),
]


def leverage(firm, peers=STORE):
    return textrisk.peer_comparison(firm, peers).set_index("measure").loc["debt_to_ebitda"]


@pytest.mark.parametrize(
    ("firm", "count", "who"),
    [
        ({"sic": 3531, "total_assets": 3e9}, 11, "in manufacturing, with total assets of $1 billion to $5 billion"),
        ({"sic": 3531, "total_assets": 5e8}, 15, "in manufacturing, of all sizes"),
        ({"sic": 4911, "total_assets": 5e8}, 13, "in all industries, with total assets of $100 million to $1 billion"),
        ({"sic": None, "total_assets": 5e8}, 13, "in all industries, with total assets of $100 million to $1 billion"),
        ({"total_assets": 5e8, "currency": "JPY"}, 24, "in all industries, of all sizes"),
    ],
)
def test_the_group_widens_until_there_are_enough_peers(firm, count, who):
    standing = leverage(firm)
    assert standing["n_peers"] == count
    assert standing["peers"] == f"{count} of your own firms, {who}"


def test_less_debt_and_a_better_grade_are_stronger():
    firm = {"sic": 3561, "total_assets": 2e9, "total_debt": 300, "ebitda": 100, "grade": "a-"}
    assert leverage(firm)["value":"stronger_than"].tolist() == [3, 3.5, 6, 8.5, 0.8]
    assert textrisk.peer_comparison(firm, STORE).loc[0, "value":"stronger_than"].tolist() == ["A-", *["BBB"] * 3, 0.95]


def test_a_company_counts_once_and_is_not_its_own_peer():
    older = [row | {"period_end": "2023-12-31", "debt_to_ebitda": 99} for row in STORE]
    standing = leverage(STORE[0], [*STORE, *older, {"error": "Not a filing.", "debt_to_ebitda": 99}])
    assert (standing["n_peers"], standing["median"]) == (10, 6.5)


@pytest.mark.parametrize("count", [0, 3])
def test_too_few_peers_give_no_rank(count):
    standing = compare_with_peers({"debt_to_ebitda": 2}, STORE[:count])[1]
    assert (standing.n_peers, standing.stronger_than) == (count, None)


def test_the_shipped_peers_say_who_and_how_many_they_are():
    for standing in compare_with_peers({"sic": 1311, "total_assets": 4e7, "pd": 1}):
        assert standing.n_peers >= MIN_PEERS
        assert standing.peers.startswith(f"{standing.n_peers} rated US firms of 2010 to 2016")


@pytest.mark.parametrize(
    ("firm", "message"),
    [({"grade": "good"}, "such as BB-"), ({"pd": 2}, "fraction"), ({"name": "Abc"}, "some of sic"), (STORE, "one")],
)
def test_a_wrong_firm_is_refused(firm, message):
    with pytest.raises(textrisk.InputError, match=message):
        textrisk.peer_comparison(firm)


def test_peers_curves_and_the_market_load_no_pandas():
    program = (
        "import sys, textrisk_models.market.assessment, textrisk_models.peers.shipped as peers;"
        "peers.compare_with_peers({'pd': 0.01}); sys.exit('pandas' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", program], check=False).returncode == 0


def test_the_shipped_table_is_the_recipes(shared_data, tmp_path):
    save_peers(summarise(rated_firms(), shipped_peers().population), tmp_path / "peers.json")
    assert (tmp_path / "peers.json").read_text() == SHIPPED_PEERS_PATH.read_text()
