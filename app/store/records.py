"""What the listed tables share: ids, names, pages and idempotency keys."""

import hashlib
import json
import re
import secrets
import time
import unicodedata
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, TypeVar

from sqlalchemy import (
    BigInteger,
    ColumnElement,
    Connection,
    Row,
    Select,
    Table,
    exc,
    false,
    literal,
    select,
)

from app.errors import NotFound
from app.store.database import Database
from nozzle import InputError
from nozzle.client.schemas import Page

Item = TypeVar("Item")

_ID = re.compile("[0-9a-f]{32}")


def new_id() -> str:
    """Led by the time, so that an index of ids grows at its end."""
    return f"{time.time_ns() // 1_000_000:012x}{secrets.token_hex(10)}"


def has_id(column: ColumnElement[str], id: str) -> ColumnElement[bool]:
    """What is not shaped like an id stays out of the database, which may refuse its characters."""
    return column == id if _ID.fullmatch(id) else false()


def missing(noun: str, id: str) -> NotFound:
    return NotFound(f"there is no {noun} with the id {id[:64]!r}; it may have been deleted")


def one(connection: Connection, statement: Any, noun: str, id: str) -> Row:
    """The row that `statement` returns for the `noun` with this id."""
    row: Row | None = connection.execute(statement).first()
    if row is None:
        raise missing(noun, id)
    return row


def named(name: str | None) -> dict[str, str | None]:
    return {"name": name, "search": name and _fold(name)}


def _fold(text: str) -> str:
    """SQLite ignores letter case for ASCII alone, and PostgreSQL as its locale says."""
    return unicodedata.normalize("NFKC", text).casefold()


def digest(*parts: object) -> str:
    return hashlib.sha256(json.dumps(parts).encode()).hexdigest()


def decoded(row: Row, *json_columns: str) -> dict[str, Any]:
    """`row` by column, with the JSON in some columns parsed."""
    values = row._asdict()
    return values | {name: values[name] and json.loads(values[name]) for name in json_columns}


@dataclass(frozen=True)
class Window:
    """Which part of a list is wanted."""

    limit: int = 50
    cursor: int | None = None
    search: str = ""


def windowed(statement: Select, order: ColumnElement[int], window: Window) -> Select:
    """A page and one row more, from below the cursor, so that a deep page costs no more."""
    if window.cursor is not None:
        # PostgreSQL would otherwise cast the cursor to the column's type, which may be narrower.
        statement = statement.where(order < literal(window.cursor, BigInteger))
    return statement.order_by(order.desc()).limit(window.limit + 1)


def page(
    connection: Connection,
    statement: Select,
    order: ColumnElement[int],
    window: Window,
    item: Callable[[Row], Item],
) -> Page[Item]:
    statement = windowed(statement.add_columns(order.label("cursor")), order, window)
    rows = connection.execute(statement).all()
    shown = rows[: window.limit]
    cursor = str(shown[-1].cursor) if rows[window.limit :] else None
    return Page(items=[item(row) for row in shown], next_cursor=cursor)


def matching(table: Table, window: Window) -> list[ColumnElement[bool]]:
    """The conditions that pick the rows with the id, or part of the name, that is searched for."""
    text = _fold(window.search.strip())
    if not text:
        return []
    if _ID.fullmatch(text):
        return [table.c.id == text]
    return [table.c.search.is_not(None), table.c.search.contains(text, autoescape=True)]


@dataclass(frozen=True)
class Submission:
    """Who sends something, and how they label it."""

    key: str | None = None
    name: str | None = None
    idempotency_key: str | None = None

    def columns(self) -> dict[str, Any]:
        return {"id": new_id(), "key": self.key, **named(self.name)}


def create_once(
    database: Database,
    table: Table,
    submission: Submission,
    content: object,
    create: Callable[[dict[str, Any]], None],
) -> str:
    """The id of the row that `create` inserts, given the columns that all listed tables have.

    Under an idempotency key that the same caller has used before, it is that of the earlier row.
    """
    columns = submission.columns()
    if submission.idempotency_key is None:
        create(columns)
        return str(columns["id"])
    columns["idempotency"] = digest(submission.key, submission.idempotency_key)
    columns["fingerprint"] = digest(submission.name, content)
    if earlier := _earlier(database, table, columns):
        return earlier
    try:
        create(columns)
    except exc.IntegrityError:
        # A twin request got in between the look and the insert.
        if earlier := _earlier(database, table, columns):
            return earlier
        raise
    return str(columns["id"])


def _earlier(database: Database, table: Table, columns: dict[str, Any]) -> str | None:
    same_key = table.c.idempotency == columns["idempotency"]
    with database.read() as connection:
        row = connection.execute(select(table.c.id, table.c.fingerprint).where(same_key)).first()
    if row is not None and row.fingerprint != columns["fingerprint"]:
        raise InputError(
            f"already used for a different request, which made {row.id}; send a new key",
            "Idempotency-Key",
        )
    return None if row is None else str(row.id)
