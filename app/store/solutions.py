"""Simulations and flows that were solved while the caller waited."""

import json
import time
from dataclasses import dataclass
from typing import Any

from sqlalchemy import ColumnElement, Row, delete, insert, select

from app.store.database import Database
from app.store.records import Window, decoded, has_id, matching, one, page
from app.store.tables import solutions
from nozzle import __version__
from nozzle.client.schemas import Cell, Page, SolutionSummary
from nozzle.client.schemas.stored import Solution

_HEAD = select(*(solutions.c[name] for name in Solution.model_fields))


@dataclass(frozen=True)
class StoredSolution:
    head: Solution
    request: str
    result: str


def add(
    database: Database,
    columns: dict[str, Any],
    kind: str,
    request: str,
    result: str,
    summary: dict[str, Cell],
) -> StoredSolution:
    row = columns | {
        "kind": kind,
        "created_at": round(time.time(), 3),
        "version": __version__,
        "summary": json.dumps(summary),
        "request": request,
        "result": result,
    }
    if "idempotency" in row:
        with database.write() as connection:
            connection.execute(insert(solutions), row)
    else:
        database.insert(solutions, row)
    return StoredSolution(Solution(**row), request, result)


def _is(kind: str, id: str) -> ColumnElement[bool]:
    return has_id(solutions.c.id, id) & (solutions.c.kind == kind)


def get(database: Database, kind: str, id: str) -> StoredSolution:
    statement = _HEAD.add_columns(solutions.c.request, solutions.c.result).where(_is(kind, id))
    with database.read() as connection:
        row = one(connection, statement, kind, id)
    return StoredSolution(Solution(**row._asdict()), row.request, row.result)


def _summary(row: Row) -> SolutionSummary:
    return SolutionSummary.model_validate(decoded(row, "summary"))


def find(database: Database, kind: str, window: Window) -> Page[SolutionSummary]:
    statement = _HEAD.add_columns(solutions.c.summary)
    statement = statement.where(solutions.c.kind == kind, *matching(solutions, window))
    with database.read() as connection:
        return page(connection, statement, solutions.c.seq, window, _summary)


def remove(database: Database, kind: str, id: str) -> None:
    with database.write() as connection:
        one(connection, delete(solutions).where(_is(kind, id)).returning(solutions.c.id), kind, id)
