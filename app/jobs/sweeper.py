"""The watch over the queue: it takes back leases that ran out, and tells when work has stopped."""

import math
import threading
import time
from dataclasses import dataclass

from app.errors import DatabaseFailure, Unavailable
from app.jobs import lifecycle
from app.logs import Condition, log
from app.store import workers
from app.store.database import Database

_LONGEST_WAIT = 15.0
"""In s, of a job beside a worker that has nothing to do."""


@dataclass
class _Wait:
    """A job that waits, and the workers that have been idle all the while."""

    job: lifecycle.Waiting
    since: float
    idle: set[str]


class Sweeper:
    """Any number may run at once."""

    def __init__(self, database: Database, lease: float) -> None:
        self.stall = Condition("jobs are stalled", "jobs move again")
        self.fault = Condition("database fault", "database works again")
        self._outage = Condition("database lost", "database is back")
        self._database = database
        self._lease = lease
        self._stop = threading.Event()
        self._last_contact = -math.inf
        self._in_contact_since = math.inf
        self._wait: _Wait | None = None

    def start(self) -> None:
        threading.Thread(target=self._run, name="sweeper", daemon=True).start()

    def stop(self) -> None:
        self._stop.set()

    def sweep(self) -> None:
        with self._database.write() as connection:
            now = time.monotonic()
            if now - self._last_contact > self._lease / 2:
                self._in_contact_since = now
            self._last_contact = now
            # While the database was away nobody could renew: living workers get time to do so.
            if now - self._in_contact_since > self._lease / 2:
                lifecycle.expire(connection)
        self.stall.set(self._find_stall(now))

    def _find_stall(self, now: float) -> str | None:
        """Why no worker claims a job. To wait for workers that are all busy is no stall."""
        wait = self._wait
        if wait is None or not lifecycle.still_waits(self._database, wait.job):
            first = lifecycle.first_in_line(self._database)
            wait = self._wait = first and _Wait(first, now, set())
        if wait is None:
            return None
        idle = workers.idle(self._database)
        wait.idle &= idle.keys()
        if not wait.idle and workers.alive(self._database):
            wait.since, wait.idle = now, set(idle)
        if now - wait.since <= min(1.5 * self._lease, _LONGEST_WAIT):
            return None
        silent = "idle workers do not claim them; see their logs, and restart them"
        causes = sorted({idle[name] or silent for name in wait.idle}) or ["no worker is alive"]
        return f"jobs wait, but {'; '.join(causes)}"

    def _run(self) -> None:
        while not self._stop.wait(min(self._lease / 10, 1)):
            try:
                self.sweep()
            except Unavailable as outage:
                self._outage.set(outage.message)
                self._wait = None
            except DatabaseFailure as fault:
                self.fault.set(fault.message)
            except Exception:
                log.exception("sweep failed")
            else:
                self._outage.set(None)
                self.fault.set(None)
