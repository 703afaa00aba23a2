"""Batches, whose state is that of their jobs."""

import json
from collections import defaultdict
from collections.abc import Sequence
from typing import Any

from sqlalchemy import Connection, Row, delete, func, insert, select

from app.store import jobs as job_store
from app.store.database import Database, Now
from app.store.records import Window, has_id, matching, one, page
from app.store.tables import batches, job_documents, jobs
from nozzle.client.schemas import Batch, BatchResults, Cell, JobError, Page, Status, StatusCounts

MAX_COLUMNS = 400

_HEAD = select(batches.c.id, batches.c.name, batches.c.key, batches.c.created_at)
_LEADING = ("row", "name", "id", "kind", "status", "error")


def add(connection: Connection, columns: dict[str, Any]) -> None:
    connection.execute(insert(batches).values(created_at=Now(), **columns))


def get(database: Database, id: str) -> Batch:
    with database.read() as connection:
        return _counted(connection, [_head(connection, id)])[0]


def find(database: Database, window: Window) -> Page[Batch]:
    statement = _HEAD.where(*matching(batches, window))
    with database.read() as connection:
        heads = page(connection, statement, batches.c.seq, window, lambda row: row)
        return Page(items=_counted(connection, heads.items), next_cursor=heads.next_cursor)


def cancel(database: Database, id: str) -> int:
    return job_store.cancel_where(database, has_id(jobs.c.batch, id))


def remove(database: Database, id: str) -> None:
    statement = delete(batches).where(has_id(batches.c.id, id)).returning(batches.c.id)
    with database.write() as connection:
        one(connection, statement, "batch", id)


def results(database: Database, id: str) -> BatchResults:
    statement = (
        select(*(jobs.c[name] for name in _LEADING), job_documents.c.figures)
        .join_from(jobs, job_documents)
        .where(jobs.c.batch == id)
        .order_by(jobs.c.row)
    )
    with database.read() as connection:
        _head(connection, id)
        rows = [_table_row(row) for row in connection.execute(statement)]
    present = dict.fromkeys(_LEADING)
    for row in rows:
        present.update(dict.fromkeys(row))
    columns = list(present)[:MAX_COLUMNS]
    filled = [{name: row.get(name) for name in columns} for row in rows]
    return BatchResults.model_construct(columns=columns, rows=filled)


def _table_row(row: Row) -> dict[str, Cell]:
    leading = {name: getattr(row, name) for name in _LEADING}
    if row.error:
        error = JobError.model_validate_json(row.error)
        leading["error"] = f"{error.field}: {error.message}" if error.field else error.message
    figures: dict[str, Cell] = json.loads(row.figures or "{}")
    return figures | leading


def _head(connection: Connection, id: str) -> Row:
    return one(connection, _HEAD.where(has_id(batches.c.id, id)), "batch", id)


def _counted(connection: Connection, heads: Sequence[Row]) -> list[Batch]:
    statement = (
        select(jobs.c.batch, jobs.c.status, func.count())
        .where(jobs.c.batch.in_([head.id for head in heads]))
        .group_by(jobs.c.batch, jobs.c.status)
    )
    counts: dict[str, dict[str, int]] = defaultdict(dict)
    for batch, status, count in connection.execute(statement):
        counts[batch][status] = count
    return [_batch(head, StatusCounts(**counts[head.id])) for head in heads]


def _batch(head: Row, counts: StatusCounts) -> Batch:
    ended = counts.succeeded + counts.failed + counts.cancelled
    total = ended + counts.queued + counts.running
    status: Status
    if ended < total:
        status = "queued" if counts.queued == total else "running"
    else:
        status = "cancelled" if counts.cancelled else "failed" if counts.failed else "succeeded"
    fraction = ended / total if total else 1.0
    return Batch(**head._asdict(), status=status, total=total, counts=counts, fraction=fraction)
