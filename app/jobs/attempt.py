"""One run of one job, from its claim to its outcome."""

import json
import math
import threading
import time
from collections.abc import Callable
from typing import Literal

from pydantic import ValidationError

from app.errors import DatabaseFailure, DiskFull, Unavailable
from app.jobs import kernels, lifecycle
from app.jobs.figures import summarize
from app.jobs.journal import Journal
from app.jobs.kinds import KINDS, Context
from app.jobs.lifecycle import Claim, Report, Success
from app.logs import log
from app.store import datasets
from app.store.database import Database
from nozzle import Cancelled, InputError, NozzleError, Progress
from nozzle._schema import input_errors
from nozzle.client.schemas import JobError
from nozzle.tables import Table, read_table

Reason = Literal["gone", "shutdown"] | JobError
"""Why a solver is stopped. With an error, the job fails."""

_PREPARING = Progress(message="Preparing the solver. The very first time, this takes a minute.")
_READING_LEASE = 120.0
"""In s. While a data set is read, the worker's one connection is not free to renew the lease."""
_MAX_LOST_WRITES = 5


class Attempt:
    def __init__(self, database: Database, claim: Claim) -> None:
        self.claim = claim
        self.stopped_at = math.inf
        self.deadline = math.inf
        """By the monotonic clock. It is set when the solver starts, after any compilation."""
        self.ending = threading.Lock()
        """Taken, for good, by the thread that records the outcome."""
        self.ran_out_of_memory = False
        self._database = database
        self._journal = Journal()
        self._writing = threading.RLock()
        self._reason: Reason | None = None
        self._claimed_at = time.monotonic()
        self._log = log.bind(job_id=claim.id, kind=claim.kind, attempt=claim.attempts)

    def stop(self, reason: Reason) -> None:
        """Have the solver's next progress report stop it."""
        if self._reason is None:
            self._reason, self.stopped_at = reason, time.monotonic()

    def check_time(self) -> None:
        if time.monotonic() > self.deadline:
            self.stop(lifecycle.out_of_time(self.claim.time_limit))

    def solve(self, on_start: Callable[[], None]) -> Success | JobError | None:
        """The outcome, or None if it was stopped. `on_start` is called once the deadline is set."""
        self._log.info("job started")
        try:
            return self._solve(on_start)
        except Cancelled:
            return None
        except Exception as error:
            return self._explain(error)

    def _explain(self, error: Exception) -> JobError:
        if isinstance(error, DatabaseFailure):
            self._log.error("job met a database fault", reason=error.message)
            code = "disk_full" if isinstance(error, DiskFull) else "database_error"
            return JobError(code=code, message=error.advice)
        if isinstance(error, NozzleError):
            code = "invalid_input" if isinstance(error, InputError) else "no_solution"
            return JobError(code=code, message=error.message, field=error.field)
        if isinstance(error, MemoryError):
            self.ran_out_of_memory = True
            return JobError(
                code="out_of_memory",
                message="the job needs more memory than its worker has; ask for less work, "
                "or give the worker more memory",
            )
        self._log.error("job raised an unexpected error", exc_info=error)
        return JobError(
            code="internal_error",
            message=f"Nozzle failed with {type(error).__name__}; please report this with the "
            f"request, and the worker's log for the job {self.claim.id}",
        )

    def _solve(self, on_start: Callable[[], None]) -> Success:
        kind = KINDS[self.claim.kind]
        kernels.load(kind.package)
        try:
            request = kind.request.model_validate(json.loads(self.claim.request))
        except ValidationError as invalid:
            raise input_errors(invalid.errors())[0] from None
        self.deadline = time.monotonic() + self.claim.time_limit
        if self._reason is not None:
            raise Cancelled
        on_start()
        result = kind.run(request, Context(self._on_progress, self._read_dataset))
        figures = kind.figures(result.model_dump())
        return Success(result.model_dump_json(), summarize(request, figures), figures)

    def _on_progress(self, progress: Progress) -> bool:
        self._journal.record(progress)
        self.check_time()
        return self._reason is not None

    def _read_dataset(self, id: str) -> Table:
        while self._reason is None:
            try:
                with self._writing:
                    self.renew(_READING_LEASE)
                    content = datasets.content(self._database, id)
                return read_table(content, name=datasets.get(self._database, id).name)
            except Unavailable:
                time.sleep(0.25)
        raise Cancelled

    def renew(self, lease: float) -> None:
        """Keep the lease and store the progress; stop if the job is no longer this worker's."""
        with self._writing:
            report = self._journal.unsaved()
            if not kernels.are_loaded(KINDS[self.claim.kind].package):
                report = Report(_PREPARING)
            try:
                if lifecycle.renew(self._database, self.claim, lease, report):
                    self._journal.saved(report)
                else:
                    self.stop("gone")
            except Unavailable:
                raise
            except DatabaseFailure as fault:
                self.stop(self._explain(fault))

    def end(self, outcome: Success | JobError | None) -> None:
        """Record the outcome, waiting out an outage of the database."""
        # A solver that was told to stop may have returned half-finished work.
        if self._reason is not None:
            outcome = self._reason if isinstance(self._reason, JobError) else None
        if isinstance(outcome, Success):
            self._journal.close()
        try:
            held = self._record(outcome, self._journal.unsaved)
        except (DatabaseFailure, MemoryError) as fault:
            outcome = outcome if isinstance(outcome, JobError) else self._explain(fault)
            try:
                held = self._record(outcome, Report)
            except DatabaseFailure as last:
                self._log.error("job is left until its lease ends", reason=last.message)
                return
        seconds = round(time.monotonic() - self._claimed_at, 3)
        if not held:
            self._log.info("job dropped", reason="it was cancelled, or given to another worker")
        elif outcome is None:
            self._log.info("job handed back")
        elif isinstance(outcome, JobError):
            self._log.warning("job failed", code=outcome.code, reason=outcome.message)
        else:
            self._log.info("job succeeded", seconds=seconds)

    def _record(self, outcome: Success | JobError | None, report: Callable[[], Report]) -> bool:
        lost_writes = 0
        while True:
            try:
                with self._writing:
                    if outcome is None:
                        return lifecycle.hand_back(self._database, self.claim)
                    return lifecycle.finish(self._database, self.claim, outcome, report())
            except Unavailable as outage:
                # A write that breaks the connection each time is no outage.
                lost_writes += self._database.answers()
                if lost_writes == _MAX_LOST_WRITES:
                    raise DatabaseFailure(outage.message) from outage
                time.sleep(0.25)
