"""The queries that save scored filings in the store, and find them again."""

import datetime
import threading
from collections.abc import Iterable, Iterator, Sequence
from importlib import import_module
from typing import TYPE_CHECKING, Any, NamedTuple, Self

import sqlalchemy as sa

from textrisk._columns.scores import COLUMNS, Row
from textrisk._database.connection import Connection, Location
from textrisk._database.tables import features, filings, inputs, scores, sections
from textrisk._scoring.custom_model import CustomModel, build_with
from textrisk._scoring.records import IDENTITY_FIELDS, Record
from textrisk._text.facts.findings import Findings

if TYPE_CHECKING:
    from sqlalchemy.dialects import postgresql, sqlite

_SHA_OF_INPUT = sa.select(inputs.c.sha256, inputs.c.details).where(inputs.c.name == sa.bindparam("name"))
_CURRENT_ROW = sa.select(scores.c.result).where(
    scores.c.sha256 == sa.bindparam("sha256"), scores.c.build == sa.bindparam("build")
)
_LATEST_SCORES = scores.join(filings, (scores.c.sha256 == filings.c.sha256) & (scores.c.build == filings.c.build))
_SECTION_FIELDS = ("status", "source", "warnings", "text")
_BEFORE_FACTS: Row = {"text_read": "not read for facts: an earlier release made this score"}
_ORDER = (sa.nulls_last(filings.c.cik), sa.nulls_last(filings.c.fiscal_year), filings.c.sha256)


class StoredInput(NamedTuple):
    """What the store knows by an input's name."""

    sha256: str
    details: Row
    """The columns that belong to the input and not to the filing, such as its accession number."""


class ScoreRepository:
    def __init__(self, location: Location = None) -> None:
        self.connection = Connection(location)
        self._write_lock = threading.Lock()  # SQLite waits for its own lock by sleeping, which is slow among threads.
        dialect = "sqlite" if self.connection.is_sqlite else "postgresql"
        insert = import_module(f"sqlalchemy.dialects.{dialect}").insert
        self._upserts = {table: _upsert(insert(table)) for table in (filings, sections, features, scores, inputs)}

    def find(self, name: str) -> StoredInput | None:
        """The filing that was saved under an input's name."""
        with self.connection.begin() as connection:
            row = connection.execute(_SHA_OF_INPUT, {"name": name}).first()
        return StoredInput(row.sha256, row.details) if row else None

    def current_row(self, sha256: str, model: CustomModel | None = None) -> Row | None:
        """The filing's score, unless a later model, lexicon or reader has outdated it."""
        with self.connection.begin() as connection:
            row = connection.scalar(_CURRENT_ROW, {"sha256": sha256, "build": build_with(model)})
        return {name: row.get(name) for name in COLUMNS} if row else None

    def current_rows(self, cik: int, after: datetime.date, before: datetime.date) -> list[Row]:
        """The rows of a company's filings whose periods end between two days, as today's code read them."""
        query = sa.select(scores.c.result).select_from(_LATEST_SCORES).order_by(filings.c.sha256)
        is_current = filings.c.build.startswith(build_with(None), autoescape=True)
        is_between = (filings.c.period_end > after) & (filings.c.period_end < before)
        with self.connection.begin() as connection:
            return list(connection.scalars(query.where(filings.c.cik == cik, is_between, is_current)))

    def record(self, sha256: str) -> Record | None:
        """All that the store holds of a filing, with its latest score."""
        columns = (filings, scores.c.result, features.c.features, features.c.disclosures, features.c.facts)
        query = sa.select(*columns).select_from(_LATEST_SCORES.join(features, features.c.sha256 == filings.c.sha256))
        with self.connection.begin() as connection:
            filing = connection.execute(query.where(filings.c.sha256 == sha256)).mappings().first()
            section_rows = connection.execute(sa.select(sections).where(sections.c.sha256 == sha256)).mappings().all()
        if not filing:
            return None
        return Record(
            sha256=sha256,
            build=filing["build"],
            row=filing["result"],
            identity={name: filing[name] for name in IDENTITY_FIELDS},
            financials=filing["financials"],
            sections={row["name"]: {field: row[field] for field in _SECTION_FIELDS} for row in section_rows},
            features=filing["features"],
            disclosures=filing["disclosures"],
            facts=filing["facts"],
        )

    def save(self, record: Record, names: Sequence[str] = (), details: Row | None = None) -> None:
        """Save a filing under each of `names`. All of the record is saved, or none of it."""
        key = {"sha256": record.sha256}
        row = record.row
        feature_row = {
            "lexicon_version": row["lexicon_version"],
            "features": record.features,
            "disclosures": record.disclosures,
            "facts": record.facts,
        }
        score_row = {
            "build": record.build,
            "model_version": row["model_version"],
            "lexicon_version": row["lexicon_version"],
            "scored_at": datetime.datetime.now(datetime.UTC),
            "pd": row["pd"],
            "rating": row["rating"],
            "result": row,
        }
        self._write(
            {
                filings: [key | record.identity | {"build": record.build, "financials": record.financials}],
                sections: [key | section | {"name": name} for name, section in record.sections.items()],
                features: [key | feature_row],
                scores: [key | score_row],
                inputs: [key | {"name": name, "details": details or {}} for name in names],
            }
        )

    def remember(self, sha256: str, names: Iterable[str], details: Row) -> None:
        """Give a saved filing more names."""
        new_names = [name for name in names if self.find(name) != StoredInput(sha256, details)]
        self._write({inputs: [{"name": name, "sha256": sha256, "details": details} for name in new_names]})

    def rows(self, *, history: bool) -> Iterator[Row]:
        """Each filing's latest score. With `history`, the outdated ones too."""
        tables = scores.join(filings) if history else _LATEST_SCORES
        query = sa.select(scores.c.result, scores.c.scored_at).select_from(tables).order_by(*_ORDER, scores.c.scored_at)
        with self.connection.begin() as connection:
            for row, scored_at in connection.execute(query):
                yield _BEFORE_FACTS | row | {"scored_at": _in_utc(scored_at).isoformat(timespec="seconds")}

    def feature_rows(self) -> Iterator[dict[str, Any]]:
        """Each filing's text features, after the columns that identify it."""
        key_columns = (filings.c.sha256, filings.c.cik, filings.c.fiscal_year, features.c.lexicon_version)
        key_names = [column.name for column in key_columns]
        query = sa.select(*key_columns, features.c.features).select_from(features.join(filings)).order_by(*_ORDER)
        with self.connection.begin() as connection:
            for *keys, values in connection.execute(query):
                yield dict(zip(key_names, keys, strict=True)) | values

    def findings(self) -> Iterator[tuple[Row, Findings]]:
        """The columns that identify each filing, with its credit facts."""
        key_columns = (filings.c.sha256, filings.c.cik, filings.c.company, filings.c.form, filings.c.fiscal_year)
        query = sa.select(*key_columns, features.c.facts).select_from(features.join(filings)).order_by(*_ORDER)
        with self.connection.begin() as connection:
            stored = connection.execute(query).mappings().all()
        for row in stored:
            keys = {column.name: row[column.name] for column in key_columns}
            if row["facts"] is not None:
                yield keys, Findings.from_plain(row["facts"])
            elif record := self.record(row["sha256"]):
                yield keys, record.findings()

    def close(self) -> None:
        self.connection.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *error: object) -> None:
        self.close()

    def _write(self, rows_by_table: dict[sa.Table, list[dict[str, Any]]]) -> None:
        if any(rows_by_table.values()):
            with self._write_lock, self.connection.begin(write=True) as connection:
                for table, rows in rows_by_table.items():
                    if rows:
                        connection.execute(self._upserts[table], list(map(_without_nul, rows)))


def _upsert(insert: "sqlite.Insert | postgresql.Insert") -> sa.Insert:
    """An insert that replaces any row with the same key."""
    columns = insert.table.columns
    keys = [column.name for column in columns if column.primary_key]
    updates = {column.name: insert.excluded[column.name] for column in columns if not column.primary_key}
    return insert.on_conflict_do_update(index_elements=keys, set_=updates)


def _in_utc(time: datetime.datetime) -> datetime.datetime:
    """SQLite keeps no time zone, and every time is saved in UTC."""
    return time.astimezone(datetime.UTC) if time.tzinfo else time.replace(tzinfo=datetime.UTC)


def _without_nul(row: dict[str, Any]) -> dict[str, Any]:
    """PostgreSQL's text cannot hold the NUL character."""
    return {name: value.replace("\0", "") if isinstance(value, str) else value for name, value in row.items()}
