"""One run of one job, from its claim to its outcome."""

import json
import math
import threading
import time
from collections.abc import Callable
from typing import Literal

from pydantic import ValidationError

from app.errors import Unavailable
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

Reason = Literal["gone", "time_limit", "shutdown"]

_PREPARING = Progress(message="Preparing the solver. The very first time, this takes a minute.")


class Attempt:
    def __init__(self, database: Database, claim: Claim) -> None:
        self.claim = claim
        self.stopped_at = math.inf
        self.deadline = math.inf
        """By the monotonic clock. It is set when the solver starts, after any compilation."""
        self.ending = threading.Lock()
        """Taken, for good, by the thread that records the outcome."""
        self._database = database
        self._journal = Journal()
        self._writing = threading.Lock()
        self._reason: Reason | None = None
        self._claimed_at = time.monotonic()
        self._log = log.bind(job_id=claim.id, kind=claim.kind, attempt=claim.attempts)

    def stop(self, reason: Reason) -> None:
        """Have the solver's next progress report stop it."""
        if self._reason is None:
            self._reason, self.stopped_at = reason, time.monotonic()

    def solve(self, on_start: Callable[[], None]) -> Success | JobError | None:
        """The outcome, or None if it was stopped. `on_start` is called once the deadline is set."""
        self._log.info("job started")
        try:
            return self._solve(on_start)
        except Cancelled:
            return None
        except NozzleError as error:
            code = "invalid_input" if isinstance(error, InputError) else "no_solution"
            return JobError(code=code, message=error.message, field=error.field)
        except Exception as error:
            self._log.exception("job raised an unexpected error")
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
        if time.monotonic() > self.deadline:
            self.stop("time_limit")
        return self._reason is not None

    def _read_dataset(self, id: str) -> Table:
        while self._reason is None:
            try:
                return read_table(datasets.content(self._database, id))
            except Unavailable:
                time.sleep(0.25)
        raise Cancelled

    def renew(self, lease: float) -> None:
        """Keep the lease and store the progress; stop if the job is no longer this worker's."""
        with self._writing:
            report = self._journal.unsaved()
            if not kernels.are_loaded(KINDS[self.claim.kind].package):
                report = Report(_PREPARING)
            if lifecycle.renew(self._database, self.claim, lease, report):
                self._journal.saved(report)
            else:
                self.stop("gone")

    def end(self, outcome: Success | JobError | None) -> None:
        """Record the outcome, waiting out an outage of the database."""
        # A solver that was told to stop may have returned half-finished work.
        if self._reason is not None:
            timed_out = self._reason == "time_limit"
            outcome = lifecycle.out_of_time(self.claim.time_limit) if timed_out else None
        if isinstance(outcome, Success):
            self._journal.close()
        while True:
            try:
                held = self._record(outcome)
                break
            except Unavailable:
                time.sleep(0.25)
        seconds = round(time.monotonic() - self._claimed_at, 3)
        if not held:
            self._log.info("job dropped", reason="it was cancelled, or given to another worker")
        elif outcome is None:
            self._log.info("job handed back")
        elif isinstance(outcome, JobError):
            self._log.warning("job failed", code=outcome.code, reason=outcome.message)
        else:
            self._log.info("job succeeded", seconds=seconds)

    def _record(self, outcome: Success | JobError | None) -> bool:
        with self._writing:
            if outcome is None:
                return lifecycle.hand_back(self._database, self.claim)
            return lifecycle.finish(self._database, self.claim, outcome, self._journal.unsaved())
