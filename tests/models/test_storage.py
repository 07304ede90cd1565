import dataclasses
import hashlib
import json
import math
import subprocess
import sys
from pathlib import Path

import pytest

from textrisk_models import Borrower, CreditFact, ModelFileError, load_model, save_model, shipped_model
from textrisk_models.arrays import logit
from textrisk_models.pd_model.shipped import FIRST_PATH, SHIPPED_PATH
from textrisk_models.pd_model.storage import FORMAT_VERSION, to_json

# Never edit these files: they stand for the models that users have saved.
FORMAT_1 = Path(__file__).with_name("format_1.json")
FORMAT_2 = Path(__file__).with_name("format_2.json")
ABSENT = object()


def places(node, path=()):
    """The path to every value in a JSON document."""
    children = node.items() if isinstance(node, dict) else enumerate(node) if isinstance(node, list) else ()
    for key, child in children:
        yield (*path, key), child
        yield from places(child, (*path, key))


def altered(tmp_path, path, value, fixture=FORMAT_1):
    node = saved = json.loads(fixture.read_text())
    for key in path[:-1]:
        node = node[key]
    if value is ABSENT:
        del node[path[-1]]
    else:
        node[path[-1]] = value
    (tmp_path / "model.json").write_text(json.dumps(saved))
    return tmp_path / "model.json"


def test_a_format_1_file_opens_and_gives_its_worked_values():
    model = load_model(FORMAT_1)
    pds = model.accounting.pd({"total_assets": 100, "total_liabilities": [20, 50, 100, 300]})
    assert logit(pds) == pytest.approx([-6, -6, -4, -4])

    sentences = ["The mill had a net loss of $1 billion this year."] * 20 + ["The plant had no net loss."]
    text = model.text.assess(sentences)
    # Counts are per 10,000 words, over at least 4,000.
    rank = 3 + 0.25 * math.log1p(20 * 2.5) + 0.1 * math.log1p(2.5) - 0.5
    assert logit(text.pd) == pytest.approx(rank - 8)
    assert model.combine(pds[0], text, (), 5e9).text_shift == pytest.approx(0.5 * (rank - 8 + 6))
    assert model.percentile(1 / (1 + math.exp(5))) == pytest.approx(0.5)


def test_a_format_2_file_opens_and_gives_its_worked_values():
    accounts = {"total_assets": 2e9, "total_liabilities": 1e9, "total_debt": 1e9, "ebitda": 1e8}
    facts = [CreditFact("impairment", age=1, amount=2e8), CreditFact("cash_burn")]
    result = load_model(FORMAT_2).assess(Borrower(accounts, facts=facts, distance_to_default=2))
    # The scorecard gives -6, which the first curve makes -5. EBITDA to debt of 0.1 adds 0.5, doubled by the second.
    expected = {"baseline": -5.0, "debt_service": 1.0, "market": 0.5 * (-3 + 4), "missing": 0.7, "facts": 0.4 + 0.1}
    assert {part: value for part, value in result.parts.items() if value} == pytest.approx(expected)
    assert logit(result.pd) == pytest.approx(-2.3)


def test_the_first_model_is_shipped_unchanged():
    assert shipped_model(1).version == "1-ac868881"


@pytest.mark.parametrize("shipped", [FIRST_PATH, SHIPPED_PATH], ids=["first", "second"])
def test_a_shipped_model_survives_a_round_trip_byte_for_byte(tmp_path, shipped):
    save_model(load_model(shipped), tmp_path / "model.json")
    assert (tmp_path / "model.json").read_text() == shipped.read_text()
    assert [path.name for path in tmp_path.iterdir()] == ["model.json"]


@pytest.mark.parametrize("generation", [1, 2])
def test_a_shipped_version_is_the_digest_of_its_parameters(generation):
    unversioned = to_json(dataclasses.replace(shipped_model(generation), version=""))
    assert shipped_model(generation).version.endswith(hashlib.sha256(unversioned.encode()).hexdigest()[:8])


def test_a_failed_save_leaves_nothing_behind(tmp_path):
    (tmp_path / "taken").mkdir()
    with pytest.raises((IsADirectoryError, PermissionError)):
        save_model(load_model(FORMAT_1), tmp_path / "taken")
    assert [path.name for path in tmp_path.iterdir()] == ["taken"]


@pytest.mark.parametrize("version", [FORMAT_VERSION + 1, 0, "1", True, ABSENT])
def test_another_format_is_refused_with_advice(tmp_path, version):
    with pytest.raises(ModelFileError, match="Upgrade textrisk"):
        load_model(altered(tmp_path, ("format_version",), version))


@pytest.mark.parametrize(
    "content",
    [b"", b"[]", b"\x80\x04\x95", b"[" * 100_000, FORMAT_1.read_bytes()[:400]],
    ids=["empty", "list", "binary", "nested", "cut short"],
)
def test_what_is_not_a_model_is_refused(tmp_path, content):
    (tmp_path / "model.json").write_bytes(content)
    with pytest.raises(ModelFileError, match=r"model\.json"):
        load_model(tmp_path / "model.json")


@pytest.mark.parametrize("damage", [None, "1", math.nan, math.inf, [], 10**400], ids=lambda each: repr(each)[:6])
@pytest.mark.parametrize("fixture", [FORMAT_1, FORMAT_2], ids=["first", "second"])
def test_damage_to_any_number_is_refused(tmp_path, damage, fixture):
    numbers = [path for path, value in places(json.loads(fixture.read_text())) if type(value) in (int, float)]
    assert len(numbers) > 20
    for path in numbers:
        with pytest.raises(ModelFileError):
            load_model(altered(tmp_path, path, damage, fixture))


@pytest.mark.parametrize(
    ("path", "value"),
    [
        *(((key,), ABSENT) for key in json.loads(FORMAT_1.read_text())),
        (("master_scale",), [-1.0, -2.0]),
        (("listed_log_odds",), [-2.0, -8.0]),
        (("combination", "largest_shift"), -1),
        (("text", "usual_words"), 0),
        (("terms",), {"three word term": 0.1}),
        (("cues", 0, "unless"), ["no such context"]),
        (("axes", 0, "name"), "shoe_size"),
        (("axes", 0, "knots"), [1.0, 0.5]),
        (("axes", 0, "linear_below"), 0),
        (("scorecards",), []),
        (("scorecards", 0, "curves"), {"liabilities_to_assets": [0.0]}),
        (("scorecards", 0, "curves"), {"current_ratio": [0.0, 1.0]}),
    ],
)
def test_an_inconsistent_model_is_refused(tmp_path, path, value):
    with pytest.raises(ModelFileError):
        load_model(altered(tmp_path, path, value))


@pytest.mark.parametrize(
    ("path", "value"),
    [
        *(((key,), ABSENT) for key in json.loads(FORMAT_2.read_text())),
        (("calibration", "heights"), [3.0, 2.0]),
        (("long_run", 0, "name"), "shoe_size"),
        (("market", "weight"), 2),
        (("wording", "most_harm"), -1),
        (("facts", 0, "half_life"), 0),
        (("facts", 0, "sizing", "measure"), "shoes"),
        (("ceiling", "highest_pd"), 0.1),
        (("floors", "going_concern"), 5),
        (("errors", "both"), [1, -1]),
    ],
)
def test_an_inconsistent_model_of_format_2_is_refused(tmp_path, path, value):
    with pytest.raises(ModelFileError):
        load_model(altered(tmp_path, path, value, FORMAT_2))


def test_scoring_imports_no_heavy_library():
    script = (
        "import sys, textrisk_models as m; model = m.shipped_model();"
        "model.assess(m.Borrower({'net_income': 1, 'total_assets': 9}, ['a'])).grade;"
        "print(sorted({'numpy', 'pandas', 'scipy', 'sklearn'} & sys.modules.keys()))"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == "['numpy']"
