"""Workers as child processes of `nozzle serve`.

A worker's standard input is its lifeline. A byte on it is a wake-up call, and its end, which
comes however the server dies, is the order to stop.
"""

import os
import signal
import subprocess
import sys
import threading
import time
from contextlib import suppress

from app.errors import Unavailable
from app.jobs import lifecycle
from app.jobs.dispatch import new_pool_name, worker_name
from app.logs import log
from app.settings import Settings
from app.store import workers
from app.store.database import Database
from nozzle import _launch
from nozzle.client.schemas import Check


def worker_command(module: str, *arguments: str) -> list[str]:
    """-P keeps the launcher's own folder off the import path."""
    return [sys.executable, "-P", _launch.__file__, module, *arguments]


def worker_environment() -> dict[str, str]:
    """A worker has one core; more threads in BLAS would only fight the other workers."""
    return {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1", **os.environ}


def bury(database: Database, worker: str, fate: str) -> None:
    """Requeue a dead worker's job at once. If the database is away, the lease will run out."""
    with suppress(Unavailable):
        lifecycle.abandon(database, worker, fate)
        workers.forget(database, worker)


class EmbeddedPool:
    def __init__(self, settings: Settings, database: Database, size: int) -> None:
        self._settings = settings
        self._database = database
        self._size = size
        self._name = new_pool_name()
        self._children: dict[subprocess.Popen[bytes], int] = {}
        """Each with the writing end of its lifeline."""
        self._lock = threading.Lock()
        self._stop = threading.Event()

    def start(self) -> None:
        threading.Thread(target=self._supervise, name="supervisor", daemon=True).start()

    def wake(self, count: int) -> None:
        with self._lock:
            for lifeline in self._children.values():
                with suppress(OSError):
                    os.write(lifeline, b".")

    def check(self) -> Check:
        return Check(ok=True, detail="none is needed")

    def stop(self) -> None:
        with self._lock:
            self._stop.set()
            children, self._children = self._children, {}
        for lifeline in children.values():
            os.close(lifeline)
        deadline = time.monotonic() + 4
        for child in children:
            try:
                child.wait(max(deadline - time.monotonic(), 0))
            except subprocess.TimeoutExpired:
                child.kill()
                child.wait()

    def _supervise(self) -> None:
        while not self._stop.is_set():
            try:
                self._fill()
                self._stop.wait(0.25)
                for child in list(self._children):
                    self._look_after(child)
            except Exception:
                log.exception("cannot start a worker")
                self._stop.wait(5)

    def _fill(self) -> None:
        environment = worker_environment() | {"NOZZLE_SETTINGS": self._settings.model_dump_json()}
        command = worker_command("worker.embedded", self._name)
        with self._lock:
            while len(self._children) < self._size and not self._stop.is_set():
                theirs, ours = os.pipe()
                try:
                    child = subprocess.Popen(command, stdin=theirs, env=environment)
                except OSError:
                    os.close(ours)
                    raise
                finally:
                    os.close(theirs)
                # Before Python 3.12, Windows has no pipes that do not block.
                with suppress(AttributeError, OSError):
                    os.set_blocking(ours, False)
                self._children[child] = ours

    def _look_after(self, child: subprocess.Popen[bytes]) -> None:
        if _is_paused(child) and self._database.is_locked():
            # Paused in the middle of a write, it would hold up every other process.
            child.kill()
        if (status := child.poll()) is None:
            return
        with self._lock:
            if self._stop.is_set():
                return
            os.close(self._children.pop(child))
        name = worker_name(self._name, child.pid)
        fate = f"exited with status {status}"
        if status < 0:
            fate = f"was killed by signal {-status} ({signal.Signals(-status).name})"
        if status:
            log.warning("worker died", worker=name, reason=fate)
        bury(self._database, name, fate)


def _is_paused(child: subprocess.Popen[bytes]) -> bool:
    # Not every system has waitid, and the child may have been reaped.
    with suppress(AttributeError, ChildProcessError):
        return bool(os.waitid(os.P_PID, child.pid, os.WSTOPPED | os.WNOHANG | os.WNOWAIT))
    return False
