"""Opening SQLite or PostgreSQL: durable commits, readers beside a writer, and an up-to-date schema."""

import ssl
import threading
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, Literal

from alembic import command
from alembic.config import Config
from alembic.runtime.migration import MigrationContext
from alembic.script import ScriptDirectory
from sqlalchemy import URL, BigInteger, Connection, Engine, cast, create_engine, event, func, select
from sqlalchemy.exc import DBAPIError, InterfaceError, OperationalError
from sqlalchemy.exc import TimeoutError as PoolTimeoutError
from sqlalchemy.orm import Session

from jacketwatch.errors import InputError
from jacketwatch.store.repository import StoreError

MIGRATIONS = Path(__file__).parent / "migrations"
TIMEOUT_S = 30
Schema = Literal["results", "waveforms"]
Location = Path | URL  # a SQLite file or a PostgreSQL database


class Database:
    """Safe to share between threads and processes. Rows stay readable after their session has ended."""

    def __init__(self, location: Location, schema: Schema) -> None:
        self._schema = schema
        self._is_sqlite = isinstance(location, Path)
        self.engine = _sqlite(location) if isinstance(location, Path) else _postgresql(location)
        self._writer = self.engine.execution_options(write=True)
        self._turn = threading.Lock()  # SQLite's own wait for the write lock polls, and can starve a thread
        try:
            self._upgrade()
        except (DBAPIError, OSError, InputError) as error:
            self.close()
            raise InputError(f"{location}: cannot be opened: {cause_of(error)}") from None

    @contextmanager
    def read(self) -> Iterator[Session]:
        """One snapshot."""
        with Session(self.engine) as session:
            yield session

    @contextmanager
    def write(self, scope: str = "") -> Iterator[Session]:
        """One transaction, which is on disk when the block ends. Those of one `scope` take turns."""
        with Session(self._writer, expire_on_commit=False) as session:
            if self._is_sqlite:
                with self._turn, session.begin():
                    yield session
            else:
                with session.begin():
                    key = zlib.crc32(f"jacketwatch {self._schema} {scope}".encode())
                    session.execute(select(func.pg_advisory_xact_lock(cast(key, BigInteger))))
                    yield session

    def close(self) -> None:
        self.engine.dispose()

    def _upgrade(self) -> None:
        config = Config()
        config.set_main_option("script_location", str(MIGRATIONS).replace("%", "%%"))
        config.set_main_option("path_separator", "newline")
        config.set_main_option("version_path_separator", "newline")  # its name before Alembic 1.16
        config.set_main_option("version_locations", str(MIGRATIONS / self._schema).replace("%", "%%"))
        known = [script.revision for script in ScriptDirectory.from_config(config).walk_revisions()]
        options = {"version_table": f"{self._schema}_version"}  # both schemas may share one database
        with self.engine.connect() as connection:
            current = MigrationContext.configure(connection, opts=options).get_current_revision()
        if current is not None and current not in known:
            raise InputError(f"written by a newer release of jacketwatch (schema {current})")
        if current != known[0]:
            with self.write() as session:
                config.attributes.update(connection=session.connection(), **options)
                command.upgrade(config, "head")


def cause_of(error: BaseException) -> str:
    """One line on a failure, without the statement that a database error quotes."""
    cause = error.orig if isinstance(error, DBAPIError) and error.orig else error
    return _postgresql_fields(error).get("M", str(cause)).partition("\n")[0][:500] or type(cause).__name__


def is_outage(error: BaseException) -> bool:
    """Whether a store is out of order, as opposed to the code."""
    if isinstance(error, StoreError | OSError | OperationalError | InterfaceError | PoolTimeoutError):
        return True
    return _postgresql_fields(error).get("C", "")[:2] in ("08", "53", "57")  # connection, resources, shutdown


def _postgresql_fields(error: BaseException) -> dict[str, str]:
    cause = error.orig if isinstance(error, DBAPIError) else None
    return cause.args[0] if cause and cause.args and isinstance(cause.args[0], dict) else {}


def _sqlite(path: Path) -> Engine:
    url = URL.create("sqlite", database=str(path))
    engine = create_engine(url, connect_args={"timeout": TIMEOUT_S}, max_overflow=-1, hide_parameters=True)

    @event.listens_for(engine, "connect")
    def configure(connection: Any, _: Any) -> None:
        connection.isolation_level = None  # `begin` starts transactions, so that reads and DDL are in them
        connection.execute("PRAGMA journal_mode = WAL")
        connection.execute("PRAGMA synchronous = FULL")  # with WAL, NORMAL may lose commits in a power cut
        connection.execute("PRAGMA foreign_keys = ON")

    @event.listens_for(engine, "begin")
    def begin(connection: Connection) -> None:
        connection.exec_driver_sql("BEGIN IMMEDIATE" if _writes(connection) else "BEGIN")

    return engine


def _postgresql(url: URL) -> Engine:
    arguments: dict[str, Any] = {"timeout": TIMEOUT_S, "application_name": "jacketwatch"}
    if url.query:  # only sslmode=verify-full is let through
        arguments["ssl_context"] = ssl.create_default_context()
    try:
        engine = create_engine(
            url.set(drivername="postgresql+pg8000", query={}),
            connect_args=arguments,
            pool_pre_ping=True,
            hide_parameters=True,
        )
    except ImportError:
        raise InputError("PostgreSQL needs an extra: pip install '.[postgresql]'") from None

    @event.listens_for(engine, "begin")
    def begin(connection: Connection) -> None:
        if _writes(connection):  # an instance that loses power must not keep the others out for hours
            connection.exec_driver_sql("SET LOCAL idle_in_transaction_session_timeout = '120s'")
        else:
            connection.exec_driver_sql("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ")

    return engine


def _writes(connection: Connection) -> bool:
    return bool(connection.get_execution_options().get("write"))
