import shutil
import sqlite3
import subprocess
import sys
from contextlib import closing, contextmanager
from pathlib import Path

import pandas as pd
import pytest
import sqlalchemy as sa
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext

import textrisk
from tests.invented import FAILING, SAMPLES, SOUND, SUBMISSION
from textrisk._database import connection, tables
from textrisk._scoring.records import Record
from textrisk._scoring.report import render
from textrisk._scoring.repository import ScoreRepository
from textrisk._scoring.score import details_of

pytestmark = pytest.mark.slow


@contextmanager
def opened(place, write=True):
    with closing(connection.Connection(place)) as database, database.begin(write=write) as sql:
        yield sql


def test_a_filing_comes_back_whole(place):
    with ScoreRepository(place) as database:
        for sample in (SOUND, FAILING, SUBMISSION):
            score = textrisk.score_filing(sample)
            record = Record.of(details_of(score))
            database.save(record)
            assert render(database.record(record.sha256).rescored(sample.name)) == score.to_html()
            assert database.current_row(record.sha256) == score.to_dict() | {"file": None}
        assert database.record("0" * 64) is None


def test_users_read_scores_features_and_sections(place):
    scored = textrisk.score_filings(SAMPLES, store=place).set_index("sha256")
    filing = textrisk.read_filing(SOUND)
    with textrisk.Store(place) as store:
        kept = store.scores().set_index("sha256")
        shared = scored.columns.intersection(kept.columns)
        pd.testing.assert_frame_equal(kept.loc[scored.index, shared], scored[shared])
        features = textrisk.TextFeaturiser().set_output(transform="pandas").fit_transform([filing]).iloc[0]
        assert store.features().set_index("sha256").loc[filing.sha256, features.index].tolist() == features.tolist()
        assert store.section(filing.sha256, "risk_factors") == filing.risk_factors
        with pytest.raises(textrisk.InputError, match="sha256"):
            store.section("nothing")


def test_a_second_run_skips_what_is_done_and_redoes_what_is_outdated_or_changed(place, cli):
    folder = shutil.copytree(SAMPLES, "filings")

    def run():
        result = cli("score", folder, "--out", "scores.csv", "--store", place)
        return result.err, Path("scores.csv").read_bytes()

    messages, first = run()
    assert "from the store" not in messages
    messages, second = run()
    assert ("3 came from the store" in messages, second) == (True, first)
    with opened(place) as sql:
        for table in (tables.scores, tables.filings):
            sql.execute(
                table.update().where(table.c.sha256 == textrisk.read_filing(SOUND).sha256).values(build="older")
            )
    messages, third = run()
    assert ("2 came from the store" in messages, third) == (True, first)
    with textrisk.Store(place) as store:
        assert (len(store.scores()), len(store.scores(history=True))) == (3, 4)
    Path(folder, SOUND.name).write_bytes(SOUND.read_bytes().replace(b"17.9", b"11.9"))
    messages, fourth = run()
    assert ("2 came from the store" in messages, fourth != first) == (True, True)


def test_odd_text_stays_text(place):
    name = "O'Neil\"; DROP TABLE filings; -- \0 É Inc."
    score = textrisk.score_filing(SUBMISSION.read_bytes().replace(b"QUILLMERE PAPER (INVENTED) CO", name.encode()))
    with ScoreRepository(place) as database:
        record = Record.of(details_of(score))
        database.save(record)
        assert database.current_row(record.sha256)["company"] == name


def test_processes_may_make_and_fill_one_store_at_once(place, tmp_path):
    command = [sys.executable, "-m", "textrisk_api", "score", SAMPLES, "--store", place, "--out"]
    runs = [subprocess.Popen([*command, tmp_path / f"{number}.csv"]) for number in range(3)]
    assert [run.wait() for run in runs] == [0, 0, 0]
    with textrisk.Store(place) as store:
        assert len(store.scores(history=True)) == 3


def test_a_locked_store_says_what_to_do(place, cli, monkeypatch):
    monkeypatch.setattr(connection, "WAIT_SECONDS", 0.2)
    with opened(place) as sql:
        if place.startswith("postgresql"):
            sql.exec_driver_sql("LOCK TABLE filings")
        result = cli("score", SOUND, "--store", place, "--out", "scores.csv")
    assert (result.code, "is locked by another program. Close" in result.err) == (1, True)
    assert not Path("scores.csv").exists()


def test_a_full_disk_says_what_to_do_and_leaves_the_store_whole(tmp_path, monkeypatch):
    with ScoreRepository(path := tmp_path / "store.sqlite") as database:
        database.save(Record.of(details_of(textrisk.score_filing(SOUND))))
    monkeypatch.setattr(connection, "_prepare_sqlite", lambda sql, _: sql.execute("PRAGMA max_page_count = 1"))
    with pytest.raises(textrisk.StoreError, match="Free some space"):
        textrisk.score_filings(SAMPLES, store=path)
    with textrisk.Store(path) as store:
        assert len(store.scores()) == len(store.features()) >= 1


@pytest.mark.parametrize("is_migrated", [False, True], ids=["new", "migrated"])
def test_a_new_store_and_the_migrations_make_todays_tables(place, is_migrated, monkeypatch):
    if is_migrated:
        monkeypatch.setattr(connection, "_create", connection.migrate)
    with opened(place, write=False) as sql:
        context = MigrationContext.configure(sql, opts={"version_table": "textrisk_format"})
        assert context.get_current_revision() == tables.FORMAT
        assert compare_metadata(context, tables.metadata) == []


def test_a_later_format_is_refused(place):
    with opened(place) as sql:
        sql.execute(sa.text("UPDATE textrisk_format SET version_num = '99'"))
    with pytest.raises(textrisk.StoreError, match="Upgrade textrisk"):
        textrisk.Store(place)


def test_a_wrong_place_says_what_to_do_and_hides_the_password(tmp_path):
    (tmp_path / "notes.txt").write_text("These are somebody's notes, and no database. " * 9)
    for wrong, message in (
        (tmp_path / "notes.txt", "another kind of file"),
        (tmp_path / "notes.txt" / "store.sqlite", "Cannot make"),
        ("mysql://user:secret@host/db", "postgresql://"),
        (f"postgresql://user:secret@/db?host={tmp_path}", "cannot be reached"),
    ):
        with pytest.raises(textrisk.StoreError, match=message) as raised:
            textrisk.Store(wrong)
        assert "secret" not in str(raised.value)


def test_format_1_opens_whole(home):
    """The fixture is never rewritten. It holds one invented filing, stored under a ticker."""
    with closing(sqlite3.connect(home / "store.sqlite")) as old:
        old.executescript(Path(__file__).with_name("format_1.sql").read_text("utf-8"))
    with textrisk.Store() as store:
        (row,) = store.scores().to_dict("records")
        assert (row["cik"], row["rating"], row["total_assets"], row["model_version"]) == (
            9900003,
            "BB",
            1.82e9,
            "1-ac868881",
        )
        assert "A flood closed our largest mill" in store.section(row["sha256"]).text
        assert store.features()["going_concern"].tolist() == [0]
    assert textrisk.filing_item("QPC", "accession", 1998) == "0009900003-99-000001"
    assert textrisk.filing_financials("QPC", 1998).set_index("item")["value"]["sales"] == 1.48e9


def test_a_record_from_before_the_facts_does_not_read_as_having_none(home):
    with closing(sqlite3.connect(home / "store.sqlite")) as old:
        old.executescript(Path(__file__).with_name("format_1.sql").read_text("utf-8"))
        old.execute("""UPDATE features SET disclosures = '[["going_concern", "An invented doubt."]]'""")
        old.commit()
    with textrisk.Store() as store:
        assert store.scores()["text_read"][0].startswith("not read for facts")
        facts = store.facts()
    assert facts.loc[0, ["kind", "sentence"]].tolist() == ["going_concern", "An invented doubt."]
    assert "an earlier release stored" in facts["text_read"][0]


def test_format_3_opens_whole(home):
    """The fixture is never rewritten. It holds one invented filing, with its credit facts."""
    with closing(sqlite3.connect(home / "store.sqlite")) as old:
        old.executescript(Path(__file__).with_name("format_3.sql").read_text("utf-8"))
    with textrisk.Store() as store:
        facts = store.facts().set_index("kind")
    assert facts.loc["impairment", ["amount", "place", "text_read"]].tolist() == [38.5e6, "MD&A", "the whole report"]
    assert facts.loc["going_concern", "gravity"] == "grave"
