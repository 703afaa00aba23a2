"""A job, and its history."""

from datetime import datetime
from typing import Any, Literal

from nozzle import Progress
from nozzle._schema import Model, Result
from nozzle.client.schemas.common import Cell, Name

Status = Literal["queued", "running", "succeeded", "failed", "cancelled"]
FINISHED: tuple[Status, ...] = ("succeeded", "failed", "cancelled")


class JobError(Result):
    """Why a job failed."""

    code: str
    """`invalid_input`, `no_solution`, `time_limit`, `out_of_memory`, `disk_full`,
    `database_error`, `worker_lost` or `internal_error`."""
    message: str
    field: str | None = None


class JobSummary(Result):
    """A job without its request and result."""

    id: str
    kind: str
    name: str | None
    status: Status
    progress: Progress | None
    error: JobError | None
    summary: dict[str, Cell]
    """The case and method, and once there is a result its chief figures."""
    seed: int | None
    """None for a kind that draws no random numbers."""
    version: str
    """Of the program that ran the job or, until then, accepted it."""
    key: str | None
    """The name of the API key that submitted it."""
    attempts: int
    """How often it was started, less the times that a stopping worker handed it back."""
    time_limit: float
    """In s, for each attempt."""
    batch: str | None
    """The id of its batch."""
    row: int | None
    """Its row in the batch's spreadsheet, or its place in the batch's list counted from 1."""
    created_at: datetime
    started_at: datetime | None
    finished_at: datetime | None


class Job(JobSummary):
    """A job of any kind."""

    request: dict[str, Any]
    result: dict[str, Any] | None


class Rename(Model):
    name: Name | None


class Step(Progress):
    """One entry in a job's history."""

    step: int
    """Counted from 1."""


class History(Result):
    """How a job advanced: its improvements, thinned where there are very many."""

    attempt: int
    """It changes whenever the job starts afresh; then so do the steps."""
    items: list[Step]
