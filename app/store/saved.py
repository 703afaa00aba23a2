"""Named designs and networks. Saving again adds a revision and overwrites nothing."""

from dataclasses import dataclass

from sqlalchemy import ColumnElement, Connection, Row, delete, insert, select, update

from app.errors import Conflict, NotFound
from app.store.database import Database, Now
from app.store.records import Window, has_id, matching, named, new_id, one, page
from app.store.tables import revisions, saved
from nozzle.client.schemas import Page, SavedSummary

_SUMMARY = select(
    saved.c.id,
    saved.c.created_at,
    *(revisions.c[name] for name in ("revision", "name", "note", "key", "updated_at")),
).join_from(saved, revisions)
_NEWEST = revisions.c.revision == saved.c.revision


@dataclass(frozen=True)
class Draft:
    name: str
    note: str
    key: str | None
    content: str


@dataclass(frozen=True)
class Revision:
    summary: SavedSummary
    content: str


def _is(kind: str, id: str) -> ColumnElement[bool]:
    return has_id(saved.c.id, id) & (saved.c.kind == kind)


def _summary(row: Row) -> SavedSummary:
    return SavedSummary(**row._asdict())


def add(database: Database, kind: str, draft: Draft) -> Revision:
    id = new_id()
    statement = insert(saved).values(
        id=id, kind=kind, revision=1, key=draft.key, created_at=Now(), **named(draft.name)
    )
    with database.write() as connection:
        connection.execute(statement)
        return _append(connection, kind, id, 1, draft)


def revise(database: Database, kind: str, id: str, draft: Draft, base: int | None) -> Revision:
    """Add a revision; if `base` is given, only where that is still the newest."""
    statement = update(saved).values(revision=saved.c.revision + 1, **named(draft.name))
    statement = statement.where(_is(kind, id)).returning(saved.c.revision)
    with database.write() as connection:
        number = one(connection, statement, kind, id).revision
        if base not in (None, number - 1):
            raise Conflict(
                f"the newest revision of this {kind} is {number - 1}, not {base}; "
                "load it and make your change again",
                "base_revision",
            )
        return _append(connection, kind, id, number, draft)


def _append(connection: Connection, kind: str, id: str, number: int, draft: Draft) -> Revision:
    row = {"saved": id, "revision": number, **vars(draft)}
    connection.execute(insert(revisions).values(updated_at=Now(), **row))
    summary = one(connection, _SUMMARY.where(saved.c.id == id, _NEWEST), kind, id)
    return Revision(_summary(summary), draft.content)


def get(database: Database, kind: str, id: str, number: int | None = None) -> Revision:
    """One revision, by default the newest."""
    statement = _SUMMARY.add_columns(revisions.c.content).where(_is(kind, id))
    with database.read() as connection:
        row = one(connection, statement.where(_NEWEST), kind, id)
        if number is not None and not 1 <= number <= row.revision:
            raise NotFound(f"this {kind} has revisions 1 to {row.revision}")
        if number is not None:
            row = one(connection, statement.where(revisions.c.revision == number), kind, id)
    return Revision(_summary(row), row.content)


def find(database: Database, kind: str, window: Window) -> Page[SavedSummary]:
    statement = _SUMMARY.where(saved.c.kind == kind, _NEWEST, *matching(saved, window))
    with database.read() as connection:
        return page(connection, statement, saved.c.seq, window, _summary)


def history(database: Database, kind: str, id: str, window: Window) -> Page[SavedSummary]:
    with database.read() as connection:
        one(connection, select(saved.c.id).where(_is(kind, id)), kind, id)
        statement = _SUMMARY.where(saved.c.id == id)
        return page(connection, statement, revisions.c.revision, window, _summary)


def remove(database: Database, kind: str, id: str) -> None:
    with database.write() as connection:
        one(connection, delete(saved).where(_is(kind, id)).returning(saved.c.id), kind, id)
