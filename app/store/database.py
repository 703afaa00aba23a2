"""Connections, transactions and the database's clock."""

import shutil
import sqlite3
import threading
import time
from collections import deque
from collections.abc import Iterator
from concurrent.futures import Future
from contextlib import AbstractContextManager, contextmanager, nullcontext, suppress
from pathlib import Path
from typing import Any

from sqlalchemy import URL, Connection, Double, Engine, Table, create_engine, event, exc, make_url
from sqlalchemy.ext.compiler import compiles
from sqlalchemy.sql.functions import FunctionElement

from app.errors import DatabaseFailure
from app.settings import Settings
from app.store.failures import classify
from nozzle import InputError

_PATIENCE = 20
"""How long to wait for a lock or a connection, in s."""
_OLDEST_SQLITE = (3, 35)
"""The first that has RETURNING."""
_RESERVE = 1_000_000
"""Bytes of its disk that SQLite may not grow into, so that it can still record and delete."""

_Waiting = tuple[dict[str, Any], Future[None]]


class Now(FunctionElement[float]):
    """Seconds since 1970 by the database's clock, the one clock that all machines share."""

    type = Double()
    inherit_cache = True


@compiles(Now, "sqlite")
def _sqlite_now(*_: Any, **__: Any) -> str:
    return "round((julianday('now') - 2440587.5) * 86400.0, 3)"


@compiles(Now, "postgresql")
def _postgresql_now(*_: Any, **__: Any) -> str:
    return "date_part('epoch', statement_timestamp())"


class Database:
    """A pool of at most so many connections. Its methods raise DatabaseFailure."""

    def __init__(self, settings: Settings, connections: int = 20) -> None:
        self.url = _url(settings)
        self.is_sqlite = self.url.get_backend_name() == "sqlite"
        self._engine = _sqlite(self.url) if self.is_sqlite else _postgresql(self.url, connections)
        self._reader = self._engine
        self._waiting: dict[Table, deque[_Waiting]] = {}
        self._inserting = threading.Lock()
        # SQLite makes a second writer sleep and retry; this process's own threads can queue.
        self._turn: AbstractContextManager[Any] = threading.Lock()
        if not self.is_sqlite:
            self._reader = self._engine.execution_options(isolation_level="AUTOCOMMIT")
            self._turn = nullcontext()

    @contextmanager
    def read(self) -> Iterator[Connection]:
        """A connection outside any transaction."""
        with _classified(), self._reader.connect() as connection:
            yield connection

    @contextmanager
    def write(self) -> Iterator[Connection]:
        """A transaction, committed unless the block raises. On SQLite it is the only one."""
        with _classified(), self._turn, self._engine.begin() as connection:
            if self.is_sqlite:
                connection.exec_driver_sql("BEGIN IMMEDIATE")
                _keep_within_disk(
                    connection.connection.driver_connection, Path(str(self.url.database))
                )
            else:
                # A process that is paused inside a transaction must not keep its rows locked.
                connection.exec_driver_sql("SET LOCAL idle_in_transaction_session_timeout = '15s'")
            yield connection

    def insert(self, table: Table, row: dict[str, Any]) -> None:
        """Insert and commit, in one transaction with the rows that other threads have waiting.

        A commit takes longer than a simulation. All share its fate, so give no row that may
        break a constraint, and give the same columns each time.
        """
        waiting, done = self._waiting.setdefault(table, deque()), Future[None]()
        waiting.append((row, done))
        with self._inserting:
            if not done.done():
                self._insert_all(table, [waiting.popleft() for _ in range(len(waiting))])
        done.result()

    def _insert_all(self, table: Table, group: list[_Waiting]) -> None:
        try:
            with self.write() as connection:
                connection.execute(table.insert(), [row for row, _ in group])
        except Exception as error:
            for _, done in group:
                done.set_exception(error)
        else:
            for _, done in group:
                done.set_result(None)

    def answers(self) -> bool:
        """Whether it takes a transaction just now."""
        with suppress(DatabaseFailure), self.write():
            return True
        return False

    def is_locked(self) -> bool:
        """Whether some process has held SQLite's one write lock for a whole second."""
        if not self.is_sqlite:
            return False
        probe = sqlite3.connect(str(self.url.database), timeout=1, isolation_level=None)
        try:
            probe.execute("BEGIN IMMEDIATE")
        except sqlite3.OperationalError:
            return True
        finally:
            probe.close()
        return False

    def close(self) -> None:
        self._engine.dispose()


@contextmanager
def _classified() -> Iterator[None]:
    try:
        yield
    except exc.IntegrityError:
        raise  # It is the caller's to explain.
    except (exc.DBAPIError, exc.TimeoutError) as error:
        raise classify(error) from error


def _url(settings: Settings) -> URL:
    if settings.database_url is None:
        return URL.create("sqlite", database=str(settings.home / "nozzle.db"))
    try:
        url = make_url(settings.database_url)
    except (exc.ArgumentError, ValueError):
        url = URL.create("unreadable")
    if url.get_backend_name() in ("postgres", "postgresql"):
        return url.set(drivername="postgresql+psycopg")
    if url.get_backend_name() == "sqlite" and url.database not in (None, "", ":memory:"):
        return url.set(drivername="sqlite")
    raise InputError(
        "give postgresql://USER:PASSWORD@HOST/DATABASE or sqlite:///FILE", "NOZZLE_DATABASE_URL"
    )


def _sqlite(url: URL) -> Engine:
    if sqlite3.sqlite_version_info < _OLDEST_SQLITE:
        raise DatabaseFailure(
            f"this Python has SQLite {sqlite3.sqlite_version}, and Nozzle needs 3.35 or later; "
            "use a newer Python, or give PostgreSQL's address in NOZZLE_DATABASE_URL"
        )
    folder = Path(str(url.database)).parent
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(
            f"cannot make the folder {folder} ({error.strerror}); name another", "NOZZLE_HOME"
        ) from None
    engine = create_engine(
        url, connect_args={"timeout": _PATIENCE}, pool_size=10, max_overflow=-1, pool_use_lifo=True
    )

    @event.listens_for(engine, "connect")
    def configure(connection: sqlite3.Connection, _: object) -> None:
        connection.isolation_level = None
        _use_write_ahead_log(connection)
        # An accepted job must outlive a power cut, so each commit waits for the disk.
        connection.execute("PRAGMA synchronous = FULL")
        connection.execute("PRAGMA foreign_keys = ON")
        # Some builds overwrite what is deleted, which takes as much room again in the log.
        connection.execute("PRAGMA secure_delete = FAST")
        connection.execute("PRAGMA journal_size_limit = 8000000")

    return engine


def _keep_within_disk(connection: Any, file: Path) -> None:
    """Have SQLite refuse to grow before the disk does: on a full one it cannot even delete."""
    try:
        size, log = file.stat().st_size, Path(f"{file}-wal").stat().st_size
        free = shutil.disk_usage(file.parent).free - _RESERVE
    except OSError:
        return
    page = connection.execute("PRAGMA page_size").fetchone()[0]
    # What is added is written twice, first to the log, whose space is used again.
    room = max(min(free, (free + log) // 2), 0) // page
    connection.execute(f"PRAGMA max_page_count = {min(size // page + room + 1, 2**30 - 1)}")
    connection.execute(f"PRAGMA wal_autocheckpoint = {min(room // 4 + 1, 1000)}")


def _use_write_ahead_log(connection: sqlite3.Connection) -> None:
    """Of two processes that make a new file at once, SQLite refuses one without waiting."""
    for tries_left in reversed(range(20)):
        try:
            connection.execute("PRAGMA journal_mode = WAL")
            return
        except sqlite3.OperationalError as error:
            if error.sqlite_errorcode != sqlite3.SQLITE_BUSY or not tries_left:
                raise
            time.sleep(0.05)


def _postgresql(url: URL, connections: int) -> Engine:
    try:
        import psycopg  # noqa: F401
    except ImportError:
        # On Windows for ARM the driver comes without it.
        raise InputError(
            "PostgreSQL's library, libpq, is missing; install it, and put it on the PATH",
            "NOZZLE_DATABASE_URL",
        ) from None
    # Without these, a host that vanishes holds a connection for a quarter of an hour.
    limits = {
        "connect_timeout": "3",
        "keepalives_idle": "5",
        "keepalives_interval": "2",
        "keepalives_count": "3",
        "tcp_user_timeout": "10000",
        "client_encoding": "utf8",
    }
    return create_engine(
        url.set(query=limits | dict(url.query)),
        # PgBouncer may run each transaction on another connection, which would not have them.
        connect_args={"prepare_threshold": None},
        pool_size=connections - connections // 2,
        max_overflow=connections // 2,
        pool_timeout=_PATIENCE,
        pool_pre_ping=True,
        pool_use_lifo=True,
    )
