"""Measurement files. They are kept in the database, since workers share no disk with the API."""

import hashlib
import json
from collections.abc import Collection, Sequence
from typing import Any

from sqlalchemy import Connection, Row, delete, insert, select

from app.errors import Conflict
from app.store.database import Database, Now
from app.store.records import Submission, Window, create_once, decoded, has_id, matching, one, page
from app.store.tables import datasets, jobs
from nozzle import InputError
from nozzle.client.schemas import Dataset, Page

_NOUN = "data set"
_ABOUT = [datasets.c[name] for name in Dataset.model_fields]


def _dataset(row: Row) -> Dataset:
    return Dataset.model_validate(decoded(row, "columns"))


def add(
    database: Database, submission: Submission, content: bytes, rows: int, headers: Sequence[str]
) -> Dataset:
    sha256 = hashlib.sha256(content).hexdigest()
    facts = {"size": len(content), "sha256": sha256, "rows": rows, "columns": json.dumps(headers)}

    def create(columns: dict[str, Any]) -> None:
        with database.write() as connection:
            statement = insert(datasets).values(created_at=Now(), **columns, **facts)
            connection.execute(statement, {"content": content})

    return get(database, create_once(database, datasets, submission, sha256, create))


def get(database: Database, id: str) -> Dataset:
    with database.read() as connection:
        return _dataset(
            one(connection, select(*_ABOUT).where(has_id(datasets.c.id, id)), _NOUN, id)
        )


def content(database: Database, id: str) -> bytes:
    statement = select(datasets.c.content).where(has_id(datasets.c.id, id))
    with database.read() as connection:
        return bytes(one(connection, statement, _NOUN, id).content)


def find(database: Database, window: Window) -> Page[Dataset]:
    statement = select(*_ABOUT).where(*matching(datasets, window))
    with database.read() as connection:
        return page(connection, statement, datasets.c.seq, window, _dataset)


def hold(connection: Connection, ids: Collection[str]) -> None:
    """Keep these from being deleted until the transaction has queued the jobs that need them."""
    for id in ids:
        statement = select(datasets.c.id).where(has_id(datasets.c.id, id))
        if connection.scalar(statement.with_for_update(read=True)) is None:
            raise InputError(f"the data set {id} has just been deleted; upload it again", "dataset")


def remove(database: Database, id: str) -> None:
    statement = delete(datasets).where(has_id(datasets.c.id, id)).returning(datasets.c.id)
    needing = select(jobs.c.id).where(
        jobs.c.status.in_(("queued", "running")), jobs.c.dataset == id
    )
    with database.write() as connection:
        # The delete comes first: it waits for any submission that holds the row.
        one(connection, statement, _NOUN, id)
        if job := connection.scalar(needing.limit(1)):
            raise Conflict(f"the job {job} still needs this data set; wait for it, or cancel it")
