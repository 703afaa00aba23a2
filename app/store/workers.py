"""Which workers are alive: each keeps a row from expiring."""

from sqlalchemy import delete, func, insert, select

from app.store.database import Database, Now
from app.store.tables import jobs, workers

_ALIVE = workers.c.expires_at > Now()


def announce(database: Database, name: str, seconds: float, trouble: str | None = None) -> None:
    """Count this worker as alive for so long, and forget those that have been silent for a day.

    `trouble` is why it leaves jobs waiting, if it does.
    """
    stale = (workers.c.name == name) | (workers.c.expires_at < Now() - 86400)
    row = {"name": name, "expires_at": Now() + seconds, "trouble": trouble}
    with database.write() as connection:
        connection.execute(delete(workers).where(stale))
        connection.execute(insert(workers).values(row))


def forget(database: Database, name: str) -> None:
    with database.write() as connection:
        connection.execute(delete(workers).where(workers.c.name == name))


def alive(database: Database, prefix: str = "") -> int:
    named = workers.c.name.startswith(prefix, autoescape=True)
    with database.read() as connection:
        return connection.scalar(select(func.count()).where(_ALIVE, named)) or 0


def idle(database: Database) -> dict[str, str | None]:
    """The living workers that have no job, each with its trouble."""
    busy = select(jobs.c.worker).where(jobs.c.status == "running")
    statement = select(workers.c.name, workers.c.trouble).where(_ALIVE, workers.c.name.not_in(busy))
    with database.read() as connection:
        return dict(connection.execute(statement).all())
