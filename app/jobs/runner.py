"""What every worker process does: claim a job, run it, and keep its lease and its time."""

import faulthandler
import math
import os
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from typing import NoReturn

from app.errors import DatabaseFailure, Unavailable
from app.jobs import lifecycle
from app.jobs.attempt import Attempt
from app.jobs.kinds import KINDS
from app.logs import Condition, log
from app.store import workers
from app.store.database import Database

_RENEWAL = 0.2
"""Seconds between writes of a job's progress; each also learns of a cancellation."""
_GRACE = 1.0
"""Seconds that a solver has to stop by itself."""
_LAST_WORDS = 3.0
"""Seconds that a stopping worker may spend on a database that does not answer."""


class Runner:
    """Runs jobs one at a time in the caller's thread.

    A second thread renews the lease, so a solver need not report in order to keep its job. A
    third, which never waits for the database, watches the clock. Nothing can interrupt compiled
    code, so when a solver does not stop as told, that thread records the outcome and ends the
    process; whatever started the process starts another.
    """

    def __init__(
        self, database: Database, name: str, lease: float, must_stop: Callable[[], bool]
    ) -> None:
        self._database = database
        self._name = name
        self._lease = lease
        self._must_stop = must_stop
        self._attempt: Attempt | None = None
        self._watched = False
        self._trouble = Condition("worker takes no job", "worker takes jobs again")
        self._refusal: DatabaseFailure | None = None
        self._setting = threading.Lock()

    def start(self) -> None:
        faulthandler.enable()
        self._watched = True
        for duty in (self._keep_alive, self._watch):
            threading.Thread(target=duty, name=duty.__name__, daemon=True).start()

    def drain(self) -> None:
        """Run jobs until none is waiting, or the database fails."""
        while not self._must_stop():
            try:
                claim = lifecycle.claim(self._database, self._name, KINDS, self._lease)
            except Unavailable:
                return
            except DatabaseFailure as fault:
                self._refusal = fault
                return
            self._refusal = None
            if claim is None:
                return
            self._run(Attempt(self._database, claim))

    def announce(self) -> None:
        """Tell the database that this worker is alive, and why it takes no job, if so."""
        refusal = self._refusal
        obstacle = None if refusal else lifecycle.obstacle(self._database, KINDS)
        self._trouble.set(refusal.message if refusal else obstacle)
        trouble = f"a worker cannot claim one: {refusal.advice}" if refusal else obstacle
        workers.announce(self._database, self._name, self._lease, trouble)

    def leave(self) -> NoReturn:
        """Sign off and end the process, even if another thread is still compiling."""
        with suppress(DatabaseFailure):
            workers.forget(self._database, self._name)
        os._exit(0)

    def _run(self, attempt: Attempt) -> None:
        self._attempt = attempt
        outcome = None
        try:
            outcome = attempt.solve(self._on_solver_start)
        finally:
            attempt.ending.acquire()
            try:
                attempt.end(outcome)
            finally:
                self._attempt = None
        if attempt.ran_out_of_memory and self._watched:
            # Its heap, or one of its threads, may not recover, and later jobs would fail too.
            log.warning("worker ends to free its memory", job_id=attempt.claim.id)
            self.leave()

    def _on_solver_start(self) -> None:
        if self._watched:
            self._set_last_resort()

    def _keep_alive(self) -> None:
        announced, fault = -math.inf, Condition("worker cannot report", "worker reports again")
        while True:
            try:
                if attempt := self._attempt:
                    attempt.renew(self._lease)
                if time.monotonic() > announced + self._lease / 4 and not self._must_stop():
                    self.announce()
                    announced = time.monotonic()
                fault.set(None)
            except Unavailable:
                pass  # The sweeper reports outages, once for all workers.
            except DatabaseFailure as failure:
                fault.set(failure.message)
            except Exception:
                log.exception("cannot renew the lease", worker=self._name)
            time.sleep(_RENEWAL)

    def _watch(self) -> None:
        give_up = math.inf
        while True:
            time.sleep(0.1)
            attempt, now = self._attempt, time.monotonic()
            if self._must_stop() and give_up == math.inf:
                give_up = now + _LAST_WORDS
                threading.Timer(_LAST_WORDS, os._exit, [0]).start()
            self._set_last_resort()
            if attempt is None:
                continue
            if give_up < math.inf:
                attempt.stop("shutdown")
            elif attempt.deadline == math.inf:
                continue  # A new process would only have to compile again.
            attempt.check_time()
            if now > attempt.stopped_at + _GRACE and attempt.ending.acquire(blocking=False):
                attempt.end(None)
                log.warning("worker ends to stop its solver", job_id=attempt.claim.id)
                self.leave()

    def _set_last_resort(self) -> None:
        """Code that never releases the GIL stops every thread but this timer, which is in C."""
        with self._setting:
            attempt = self._attempt
            if attempt is None or attempt.ending.locked():
                faulthandler.cancel_dump_traceback_later()
            else:
                overdue = max(attempt.deadline - time.monotonic(), 0) + _GRACE + 0.5
                faulthandler.dump_traceback_later(min(overdue, 3 * self._lease), exit=True)
