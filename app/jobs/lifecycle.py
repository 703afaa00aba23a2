"""Claim, lease and finish. Each change of a job is one statement that checks the job's state."""

import json
import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from sqlalchemy import (
    ColumnElement,
    Connection,
    Row,
    bindparam,
    column,
    delete,
    insert,
    select,
    table,
    update,
)

from app.logs import log
from app.store import schema
from app.store.database import Database, Now
from app.store.tables import job_documents, job_steps, jobs
from nozzle import Progress, __version__
from nozzle.client.schemas import Cell, JobError

MAX_ATTEMPTS = 3

_RUNNING = jobs.c.status == "running"
_QUEUED = jobs.c.status == "queued"
_FIRST = select(jobs.c.seq).where(_QUEUED).order_by(jobs.c.priority, jobs.c.seq).limit(1)
_MIGRATION = select(column("version_num")).select_from(table("alembic_version")).scalar_subquery()
_FIRST_KNOWN = _FIRST.where(
    jobs.c.kind.in_(bindparam("kinds", expanding=True)),
    jobs.c.version.not_in(bindparam("later", expanding=True)),
)
_CLAIM = (
    update(jobs)
    .where(jobs.c.seq == _FIRST_KNOWN.with_for_update(skip_locked=True).scalar_subquery())
    .where(bindparam("migration") == _MIGRATION)
    .values(
        status="running",
        attempts=jobs.c.attempts + 1,
        claims=jobs.c.claims + 1,
        started_at=Now(),
        lease_expires=Now() + bindparam("lease"),
    )
    .returning(*jobs.c["id", "claims", "kind", "attempts", "time_limit", "version"])
)
_REQUEST = select(job_documents.c.request).where(job_documents.c.job == bindparam("job_id"))
_HELD = update(jobs).where(
    jobs.c.id == bindparam("job_id"), jobs.c.claims == bindparam("claim"), _RUNNING
)
_RENEW = _HELD.values(lease_expires=Now() + bindparam("lease"))
_END = _HELD.values(finished_at=Now(), lease_expires=None)
_STORE_RESULT = update(job_documents).where(job_documents.c.job == bindparam("job_id"))
_REQUEUED = dict.fromkeys(("worker", "lease_expires", "started_at", "progress")) | {
    "status": "queued"
}


@dataclass(frozen=True)
class Claim:
    """The right to write to a job, which ends when the job is cancelled or given to another."""

    id: str
    number: int
    kind: str
    attempts: int
    time_limit: float
    request: str

    @property
    def fence(self) -> dict[str, Any]:
        return {"job_id": self.id, "claim": self.number}


@dataclass(frozen=True)
class Report:
    """Where a job stands, and the steps of its history from the `first` that is not yet stored."""

    progress: Progress | None = None
    steps: Sequence[Progress] = ()
    first: int = 1


@dataclass(frozen=True)
class Success:
    result: str
    summary: dict[str, Cell]
    figures: dict[str, Cell]


class Waiting(NamedTuple):
    """A job's stay in the queue."""

    id: str
    claims: int


class _LaterVersion(Exception):
    """Undoes the claim of a job whose request this version might misread."""


def claim(database: Database, worker: str, kinds: Collection[str], lease: float) -> Claim | None:
    """Take the first job in line among the `kinds` that this worker knows.

    It takes none that a later version accepted, and none at all once the database is migrated.
    """
    values = {"kinds": list(kinds), "lease": lease, "worker": worker, "migration": schema.newest()}
    later: list[str] = []
    while True:
        try:
            return _claim(database, values | {"later": later})
        except _LaterVersion as found:
            later += found.args


def _claim(database: Database, values: dict[str, Any]) -> Claim | None:
    with database.write() as connection:
        row = connection.execute(_CLAIM, values).first()
        if row is None:
            return None
        if row.version != __version__:
            if _is_later(row.version):
                raise _LaterVersion(row.version)
            connection.execute(update(jobs).where(jobs.c.id == row.id).values(version=__version__))
        if row.claims > 1:
            connection.execute(delete(job_steps).where(job_steps.c.job == row.id))
        request = connection.execute(_REQUEST, {"job_id": row.id}).scalar_one()
    return Claim(row.id, row.claims, row.kind, row.attempts, row.time_limit, request)


def _is_later(version: str) -> bool:
    theirs, ours = (list(map(int, re.findall(r"\d+", v)[:3])) for v in (version, __version__))
    return theirs > ours


def obstacle(database: Database, kinds: Collection[str]) -> str | None:
    """Why a worker of this version, which knows these `kinds`, leaves the first job in line."""
    with database.read() as connection:
        migration = connection.scalar(select(_MIGRATION))
        first = connection.execute(_FIRST.add_columns(jobs.c.kind, jobs.c.version)).first()
    worker = f"a worker of version {__version__}"
    if migration != schema.newest():
        return (
            f"{worker} needs the database at migration {schema.newest()}, and it is at "
            f"{migration}; upgrade the worker, and restart it"
        )
    if first and _is_later(first.version):
        return f"{worker} takes no job that version {first.version} accepted; upgrade the worker"
    if first and first.kind not in kinds:
        return f"{worker} does not know the kind '{first.kind}'; upgrade the worker"
    return None


def first_in_line(database: Database) -> Waiting | None:
    with database.read() as connection:
        row = connection.execute(_FIRST.with_only_columns(jobs.c.id, jobs.c.claims)).first()
    return None if row is None else Waiting(*row)


def still_waits(database: Database, job: Waiting) -> bool:
    statement = select(jobs.c.claims).where(jobs.c.id == job.id, _QUEUED)
    with database.read() as connection:
        return connection.scalar(statement) == job.claims


def renew(database: Database, claim: Claim, lease: float, report: Report) -> bool:
    """Extend the lease and store the report. False, with nothing written, if the job is gone."""
    with database.write() as connection:
        return _write(connection, _RENEW, claim, report, {"lease": lease})


def finish(database: Database, claim: Claim, outcome: Success | JobError, report: Report) -> bool:
    """Record the outcome. False, with nothing written, if the job is gone."""
    if isinstance(outcome, JobError):
        values = {"status": "failed", "error": outcome.model_dump_json()}
    else:
        values = {"status": "succeeded", "summary": json.dumps(outcome.summary)}
    with database.write() as connection:
        held = _write(connection, _END, claim, report, values)
        if held and isinstance(outcome, Success):
            documents = {"result": outcome.result, "figures": json.dumps(outcome.figures)}
            connection.execute(_STORE_RESULT, {"job_id": claim.id, **documents})
    return held


def _write(
    connection: Connection, statement: Any, claim: Claim, report: Report, values: dict[str, Any]
) -> bool:
    progress = report.progress and report.progress.model_dump_json()
    if not connection.execute(statement, {**claim.fence, **values, "progress": progress}).rowcount:
        return False
    if report.steps:
        # They are there already if a commit went through but its answer was lost.
        repeated = (job_steps.c.job == claim.id) & (job_steps.c.step >= report.first)
        connection.execute(delete(job_steps).where(repeated))
        rows = [
            {"job": claim.id, "step": number, "progress": step.model_dump_json()}
            for number, step in enumerate(report.steps, report.first)
        ]
        connection.execute(insert(job_steps), rows)
    return True


def hand_back(database: Database, claim: Claim) -> bool:
    """Requeue the job of a worker that was told to stop. The attempt does not count."""
    statement = _HELD.values(attempts=jobs.c.attempts - 1, **_REQUEUED)
    with database.write() as connection:
        return bool(connection.execute(statement, claim.fence).rowcount)


def expire(connection: Connection) -> None:
    """Take back the jobs whose lease has run out."""
    for job in _lock_running(connection, jobs.c.lease_expires < Now()):
        _take_back(connection, job, "stopped answering")


def abandon(database: Database, worker: str, fate: str) -> None:
    """Take back the job of a worker that is known to be dead, without waiting for its lease."""
    with database.write() as connection:
        for job in _lock_running(connection, jobs.c.worker == worker):
            if job.elapsed > job.time_limit:
                _fail(connection, job, out_of_time(job.time_limit))
            else:
                _take_back(connection, job, fate)


def out_of_time(limit: float) -> JobError:
    return JobError(
        code="time_limit",
        message=f"stopped at its time limit of {limit:g} s; ask for less work or for more time",
        field="time_limit",
    )


def _lock_running(connection: Connection, which: ColumnElement[bool]) -> Sequence[Row]:
    elapsed = (Now() - jobs.c.started_at).label("elapsed")
    statement = select(jobs.c.id, jobs.c.attempts, jobs.c.worker, jobs.c.time_limit, elapsed)
    statement = statement.where(_RUNNING, which).with_for_update(skip_locked=True)
    return connection.execute(statement).all()


def _take_back(connection: Connection, job: Row, fate: str) -> None:
    if job.attempts < MAX_ATTEMPTS:
        connection.execute(update(jobs).where(jobs.c.id == job.id).values(_REQUEUED))
        log.warning("job requeued", job_id=job.id, worker=job.worker, reason=f"its worker {fate}")
        return
    message = (
        f"lost its worker in each of {MAX_ATTEMPTS} attempts; the last one {fate}. The job may "
        f"need more memory than a worker has: see the log of the worker {job.worker}"
    )
    _fail(connection, job, JobError(code="worker_lost", message=message))


def _fail(connection: Connection, job: Row, error: JobError) -> None:
    ended = {"status": "failed", "finished_at": Now(), "lease_expires": None}
    statement = update(jobs).where(jobs.c.id == job.id)
    connection.execute(statement.values(error=error.model_dump_json(), **ended))
    log.warning("job failed", job_id=job.id, code=error.code, reason=error.message)
