"""Workers as child processes, of `nozzle serve` or of `nozzle worker`. Nothing here forks.

Each has a lifeline: a connection over loopback, which works alike on every system. Its first line
is the worker's name. Each later byte is a wake-up call, which the worker answers
once it has nothing to do. Its end, which comes however the parent dies, is the order to stop.
"""

import os
import select
import signal
import socket
import subprocess
import sys
import threading
import time
from contextlib import suppress

from app.errors import DatabaseFailure
from app.jobs import lifecycle
from app.jobs.dispatch import new_pool_name
from app.logs import log
from app.settings import Settings
from app.store import workers
from app.store.database import Database
from nozzle import _launch
from nozzle._cores import usable_cores
from nozzle.client.schemas import Check


class _Child:
    def __init__(self, pool: str, environment: dict[str, str]) -> None:
        self.lifeline: socket.socket | None = None
        self._listener = socket.create_server(("127.0.0.1", 0))
        self._listener.setblocking(False)
        port = str(self._listener.getsockname()[1])
        # -P keeps the launcher's own folder off the import path.
        command = [sys.executable, "-P", _launch.__file__, "worker.process", port]
        self.process = subprocess.Popen(command, stdin=subprocess.DEVNULL, env=environment)
        self.name = f"{pool}/{self.process.pid}"

    def connect(self) -> None:
        """Take up its lifeline, if it has called by now."""
        with suppress(OSError):
            lifeline, _ = self._listener.accept()
            self._listener.close()
            lifeline.setblocking(False)
            lifeline.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, True)
            lifeline.sendall(f"{self.name}\n".encode())
            self.lifeline = lifeline

    def call(self) -> None:
        if self.lifeline is not None:
            with suppress(OSError):
                self.lifeline.recv(65536)  # Its answers to earlier calls.
            with suppress(OSError):
                self.lifeline.send(b".")

    def release(self) -> None:
        self._listener.close()
        if self.lifeline is not None:
            self.lifeline.close()

    def is_paused(self) -> bool:
        # Not every system has waitid, and the child may have been reaped.
        with suppress(AttributeError, ChildProcessError):
            return bool(
                os.waitid(os.P_PID, self.process.pid, os.WSTOPPED | os.WNOHANG | os.WNOWAIT)
            )
        return False


class Pool:
    def __init__(self, settings: Settings, database: Database, size: int) -> None:
        self._database = database
        self._size = size
        self._name = new_pool_name()
        self._children: list[_Child] = []
        self._lock = threading.Lock()
        self._stop = threading.Event()
        # The workers share the cores; more threads would only fight each other.
        threads = {"NOZZLE_THREADS": str(max(usable_cores() // max(size, 1), 1))}
        threads |= {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}
        self._environment = {**threads, **os.environ, "NOZZLE_SETTINGS": settings.model_dump_json()}

    def start(self) -> None:
        threading.Thread(target=self._supervise, name="supervisor", daemon=True).start()

    def wake(self, count: int = 1) -> None:
        with self._lock:
            for child in self._children:
                child.call()

    def is_answered(self, seconds: float) -> bool:
        """Whether, within so long, a worker answers the last call, and so is free for another."""
        with self._lock:
            lifelines = [child.lifeline for child in self._children if child.lifeline]
        if lifelines:
            # The supervisor may close one meanwhile.
            with suppress(OSError, ValueError):
                return bool(select.select(lifelines, [], [], seconds)[0])
        time.sleep(seconds)
        return False

    def check(self) -> Check:
        return Check(ok=True, detail="none is needed")

    def stop(self) -> None:
        with self._lock:
            self._stop.set()
            children, self._children = self._children, []
        for child in children:
            child.release()
        deadline = time.monotonic() + 4
        for child in children:
            try:
                child.process.wait(max(deadline - time.monotonic(), 0))
            except subprocess.TimeoutExpired:
                child.process.kill()
                child.process.wait()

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
        with self._lock:
            while len(self._children) < self._size and not self._stop.is_set():
                self._children.append(_Child(self._name, self._environment))
            for child in self._children:
                if child.lifeline is None:
                    child.connect()

    def _look_after(self, child: _Child) -> None:
        if child.is_paused() and self._database.is_locked():
            # Paused in the middle of a write, it would hold up every other process.
            child.process.kill()
        if (status := child.process.poll()) is None:
            return
        with self._lock:
            if self._stop.is_set():
                return
            self._children.remove(child)
        child.release()
        fate = f"exited with status {status}"
        if status < 0:
            fate = f"was killed by signal {-status} ({signal.Signals(-status).name})"
        if status:
            log.warning("worker died", worker=child.name, reason=fate)
        # If the database is away, the lease will run out.
        with suppress(DatabaseFailure):
            lifecycle.abandon(self._database, child.name, fate)
            workers.forget(self._database, child.name)
        self.wake()
