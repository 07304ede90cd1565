"""Open the store's database, bring it to today's format, and put its failures into words."""

import os
import sqlite3
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

import sqlalchemy as sa
from sqlalchemy.exc import ArgumentError, DBAPIError

from edgar_ingest.sec.home import home
from textrisk._database.tables import FORMAT, metadata
from textrisk._errors import StoreError, install_hint

Location = str | os.PathLike[str] | None

WAIT_SECONDS = 30.0
"""How long to wait for another program's lock."""
_MIGRATION_LOCK = 0x74787274
# Alembic's own record of the last migration.
_FORMAT_TABLE = sa.Table("textrisk_format", sa.MetaData(), sa.Column("version_num", sa.String(32), primary_key=True))
_ALEMBIC = threading.Lock()  # Alembic keeps its state in its modules.
_ADVICE = (
    (("is locked", "lock timeout"), "is locked by another program. Close that program, and run this again"),
    (
        ("disk is full", "no space left", "disk i/o"),
        "cannot grow: its disk is full or failing. Free some space, and run this again",
    ),
    (("not a database", "malformed"), "is damaged, or is another kind of file. Move it away to start a new one"),
    (
        ("readonly", "unable to open", "permission denied"),
        "cannot be written. Check its permissions, or choose another",
    ),
    (("already exists",), "holds another program's tables. Choose an empty database"),
    (("connect",), "cannot be reached. Check that the server runs, and the URL and password"),
)


class Connection:
    """The connection to one database. Any number of threads and processes may use it at once."""

    def __init__(self, location: Location) -> None:
        url = _url(location or os.environ.get("TEXTRISK_STORE") or home() / "store.sqlite")
        self.is_sqlite = url.get_backend_name() == "sqlite"
        self.name = url.database if self.is_sqlite else url.set(query={}).render_as_string(hide_password=True)
        self._engine = _sqlite(url) if self.is_sqlite else _postgresql(url)
        try:
            self._upgrade()
        except BaseException:
            self.close()
            raise

    @contextmanager
    def begin(self, *, write: bool = False) -> Iterator[sa.Connection]:
        try:
            with self._engine.begin() as connection:
                if self.is_sqlite:  # A reader that later wants to write would fail at once instead of waiting.
                    connection.exec_driver_sql("BEGIN IMMEDIATE" if write else "BEGIN")
                yield connection
        except DBAPIError as error:
            reason = str(error.orig).strip().partition("\n")[0]
            raise StoreError(f"The store {self.name} {_advice(reason)}. ({reason})") from None

    def close(self) -> None:
        self._engine.dispose()

    def _upgrade(self) -> None:
        with self.begin() as connection:
            stored_format = _stored_format(connection)
        if stored_format == FORMAT:
            return
        if stored_format and not (stored_format.isdecimal() and int(stored_format) < int(FORMAT)):
            raise StoreError(
                f"The store {self.name} has format {stored_format}, from a later textrisk. Upgrade textrisk."
            )
        with self.begin(write=True) as connection:
            if not self.is_sqlite:
                connection.execute(sa.select(sa.func.pg_advisory_xact_lock(_MIGRATION_LOCK)))
            if _stored_format(connection):  # It is read again, as another process may have just made the store.
                migrate(connection)
            else:
                _create(connection)


def migrate(connection: sa.Connection) -> None:
    """Run every migration that the database has not had."""
    from alembic import command, config

    settings = config.Config(attributes={"connection": connection})
    settings.set_main_option("script_location", "textrisk._database:migrations")
    with _ALEMBIC:
        command.upgrade(settings, "head")


def _create(connection: sa.Connection) -> None:
    """A new store gets today's tables directly, because Alembic takes longer to load than a filing takes to score."""
    metadata.create_all(connection, checkfirst=False)
    _FORMAT_TABLE.create(connection, checkfirst=True)
    connection.execute(_FORMAT_TABLE.insert().values(version_num=FORMAT))


def _stored_format(connection: sa.Connection) -> str | None:
    if not sa.inspect(connection).has_table(_FORMAT_TABLE.name):
        return None
    stored_format: str | None = connection.scalar(sa.select(_FORMAT_TABLE.c.version_num))
    return stored_format


def _advice(reason: str) -> str:
    """What a driver's message means for the user, as the end of a sentence that starts with the store's name."""
    for signs, advice in _ADVICE:
        if any(sign in reason.lower() for sign in signs):
            return advice
    return "failed"


def _url(location: str | os.PathLike[str]) -> sa.URL:
    if "://" not in str(location):
        return sa.URL.create("sqlite", database=str(Path(location).expanduser().absolute()))
    try:
        url = sa.make_url(str(location))
    except (ArgumentError, ValueError):
        url = sa.URL.create("unknown")
    if url.drivername == "sqlite" and url.database not in (None, "", ":memory:"):
        return _url(url.database or "")
    if url.get_backend_name() in ("postgres", "postgresql"):
        return url.set(drivername="postgresql+psycopg")
    raise StoreError("The store must be a file's path, or a URL such as postgresql://user@host/database.")


def _sqlite(url: sa.URL) -> sa.Engine:
    folder = Path(url.database or "").parent
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise StoreError(f"Cannot make the store's folder {folder}: {error.strerror}. Choose another.") from None
    engine = sa.create_engine(url, connect_args={"timeout": WAIT_SECONDS, "isolation_level": None}, max_overflow=-1)
    sa.event.listen(engine, "connect", _prepare_sqlite)
    return engine


def _prepare_sqlite(connection: sqlite3.Connection, _: Any) -> None:
    # With a write-ahead log, readers never wait, and a killed writer loses only its open transaction.
    with suppress(sqlite3.OperationalError):  # Another process is making the same change, and SQLite will not wait.
        connection.execute("PRAGMA journal_mode = WAL")
    connection.execute("PRAGMA synchronous = NORMAL")


def _postgresql(url: sa.URL) -> sa.Engine:
    options = f"-c lock_timeout={int(WAIT_SECONDS * 1000)} {url.query.get('options', '')}"
    try:
        return sa.create_engine(url, pool_pre_ping=True, connect_args={"connect_timeout": 10, "options": options})
    except ImportError:
        raise StoreError(f"PostgreSQL needs its driver. {install_hint('postgres')}") from None
