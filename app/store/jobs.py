"""Jobs as their owners see them: added, read, listed, renamed, cancelled and deleted."""

import json
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from sqlalchemy import (
    ColumnElement,
    Connection,
    Row,
    delete,
    func,
    insert,
    select,
    union_all,
    update,
)

from app.errors import QueueFull
from app.store import datasets
from app.store.database import Database, Now
from app.store.records import Window, decoded, has_id, matching, missing, named, one, page, windowed
from app.store.tables import job_documents, job_steps, jobs
from nozzle import __version__
from nozzle.client.schemas import Cell, History, JobSummary, Page, Status, Step

_UNFINISHED = jobs.c.status.in_(("queued", "running"))

_SUMMARY = select(*(jobs.c[name] for name in JobSummary.model_fields))


@dataclass(frozen=True)
class NewJob:
    kind: str
    request: str
    seed: int | None
    dataset: str | None
    summary: dict[str, Cell]
    time_limit: float


@dataclass(frozen=True)
class StoredJob:
    summary: JobSummary
    request: str
    result: str | None


def add(
    connection: Connection, new: Sequence[tuple[NewJob, dict[str, Any]]], max_queue: int
) -> None:
    """Queue jobs, each with the columns that say whose it is and where it stands in line."""
    waiting = connection.scalar(select(func.count()).where(jobs.c.status == "queued")) or 0
    if waiting + len(new) > max_queue:
        raise QueueFull(
            f"the queue holds {waiting:,} jobs and has no room for {len(new):,} more "
            f"(the limit is {max_queue:,}); try again later, or cancel some"
        )
    datasets.hold(connection, {job.dataset for job, _ in new if job.dataset})
    fresh = {"status": "queued", "attempts": 0, "claims": 0, "version": __version__}
    connection.execute(
        insert(jobs).values(created_at=Now(), **fresh),
        [
            {
                "kind": job.kind,
                "seed": job.seed,
                "dataset": job.dataset,
                "summary": json.dumps(job.summary),
                "time_limit": job.time_limit,
                **columns,
            }
            for job, columns in new
        ],
    )
    documents = [{"job": columns["id"], "request": job.request} for job, columns in new]
    connection.execute(insert(job_documents), documents)


def _summary(row: Row) -> JobSummary:
    return JobSummary.model_validate(decoded(row, "progress", "error", "summary"))


def get(database: Database, id: str) -> StoredJob:
    statement = _SUMMARY.add_columns(job_documents.c.request, job_documents.c.result)
    statement = statement.join_from(jobs, job_documents).where(has_id(jobs.c.id, id))
    with database.read() as connection:
        row = one(connection, statement, "job", id)
    return StoredJob(_summary(row), row.request, row.result)


def get_summary(database: Database, id: str) -> JobSummary:
    with database.read() as connection:
        return _summary(one(connection, _SUMMARY.where(has_id(jobs.c.id, id)), "job", id))


def find(
    database: Database,
    window: Window,
    *,
    statuses: Sequence[Status] = (),
    kinds: Sequence[str] = (),
    batch: str | None = None,
    batched: bool | None = None,
) -> Page[JobSummary]:
    conditions = matching(jobs, window)
    if kinds:
        conditions.append(jobs.c.kind.in_(set(kinds)))
    if batch is not None:
        conditions.append(has_id(jobs.c.batch, batch))
    if batched is not None:
        conditions.append(jobs.c.batch.is_not(None) if batched else jobs.c.batch.is_(None))
    if statuses:
        # For several at once, SQLite would scan by some other index. Each has its own page.
        ids = select(jobs.c.seq).where(*conditions).correlate(None)
        pages = [windowed(ids.where(jobs.c.status == s), jobs.c.seq, window) for s in set(statuses)]
        conditions = [jobs.c.seq.in_(union_all(*(select(each.subquery()) for each in pages)))]
    with database.read() as connection:
        return page(connection, _SUMMARY.where(*conditions), jobs.c.seq, window, _summary)


def history(database: Database, id: str, after: int = 0) -> History:
    # One statement, so that the steps are those of the attempt that it names.
    later = (job_steps.c.job == jobs.c.id) & (job_steps.c.step > after)
    statement = (
        select(jobs.c.claims, job_steps.c.step, job_steps.c.progress)
        .outerjoin_from(jobs, job_steps, later)
        .where(has_id(jobs.c.id, id))
        .order_by(job_steps.c.step)
    )
    with database.read() as connection:
        rows = connection.execute(statement).all()
    if not rows:
        raise missing("job", id)
    steps = [Step(step=row.step, **json.loads(row.progress)) for row in rows if row.step]
    return History(attempt=rows[0].claims, items=steps)


def rename(database: Database, id: str, name: str | None) -> None:
    with database.write() as connection:
        connection.execute(update(jobs).where(has_id(jobs.c.id, id)).values(named(name)))


def cancel_where(database: Database, which: ColumnElement[bool]) -> int:
    """How many it cancelled. A worker that runs one has lost its lease, and soon learns so."""
    ended = {"status": "cancelled", "finished_at": Now(), "lease_expires": None}
    with database.write() as connection:
        return connection.execute(update(jobs).where(which, _UNFINISHED).values(ended)).rowcount


def cancel(database: Database, id: str) -> int:
    return cancel_where(database, has_id(jobs.c.id, id))


def remove(database: Database, id: str) -> None:
    with database.write() as connection:
        one(connection, delete(jobs).where(has_id(jobs.c.id, id)).returning(jobs.c.id), "job", id)


def census(database: Database) -> tuple[dict[str, int], float]:
    """The number of jobs by status, and how long the oldest queued one has waited, in s."""
    counts = select(jobs.c.status, func.count()).group_by(jobs.c.status)
    oldest = select(Now() - jobs.c.created_at).where(jobs.c.status == "queued")
    with database.read() as connection:
        age = connection.scalar(oldest.order_by(jobs.c.seq).limit(1))
        return dict(connection.execute(counts).all()), age or 0.0
