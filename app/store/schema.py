"""Bringing a database to this version's schema."""

from functools import cache

from alembic import command
from alembic.config import Config
from alembic.runtime.migration import MigrationContext
from alembic.script import ScriptDirectory
from sqlalchemy import Connection, exc, func, select

from app.errors import Conflict
from app.folders import MIGRATIONS
from app.settings import Settings
from app.store.database import Database

_MIGRATION_LOCK = int.from_bytes(b"nozzle")


def configuration(connection: Connection | None = None) -> Config:
    config = Config(attributes={"connection": connection})
    config.set_main_option("script_location", str(MIGRATIONS).replace("%", "%%"))
    return config


@cache
def newest() -> str | None:
    """The last migration that this version has."""
    return ScriptDirectory.from_config(configuration()).get_current_head()


def is_current(database: Database) -> bool:
    """Whether no migration is left to apply. A database from a later version is refused."""
    with database.read() as connection:
        applied = MigrationContext.configure(connection).get_current_revision()
    scripts = ScriptDirectory.from_config(configuration())
    if applied is not None and applied not in {s.revision for s in scripts.walk_revisions()}:
        raise Conflict(
            f"the database is at migration {applied}, from a later version of Nozzle; "
            "upgrade Nozzle, or restore the backup made before that migration"
        )
    return applied == newest()


def open_database(settings: Settings) -> Database:
    """The database, made or migrated as needed."""
    database = Database(settings)
    upgrade(database)
    return database


def upgrade(database: Database, revision: str = "head") -> None:
    """Apply the missing migrations, all or none. Several processes may try at once."""
    if is_current(database):
        return
    with database.write() as connection:
        if not database.is_sqlite:
            connection.execute(select(func.pg_advisory_xact_lock(_MIGRATION_LOCK)))
        try:
            command.upgrade(configuration(connection), revision)
        except exc.ProgrammingError as error:
            cause = str(error.orig).partition("\n")[0]
            raise Conflict(f"cannot migrate the database {database.url}: {cause}") from None
