"""A batch of jobs, and its table of results."""

from datetime import datetime

from nozzle._schema import Result
from nozzle.client.schemas.common import Cell
from nozzle.client.schemas.jobs import Status

MAX_BATCH = 10_000


class StatusCounts(Result):
    queued: int = 0
    running: int = 0
    succeeded: int = 0
    failed: int = 0
    cancelled: int = 0


class Batch(Result):
    """Jobs that were submitted together."""

    id: str
    name: str | None
    status: Status
    """Once all have ended: `cancelled` if any was, else `failed` if any did, else `succeeded`."""
    total: int
    counts: StatusCounts
    fraction: float
    """The share of the jobs that have ended."""
    key: str | None
    """The name of the API key that submitted it."""
    created_at: datetime


class BatchResults(Result):
    """A row for each job, in the order given. Figures are SI."""

    columns: list[str]
    rows: list[dict[str, Cell]]
    """Each has every column; None where the job has no such figure."""
