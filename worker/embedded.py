"""A worker that `nozzle serve` starts. `app.jobs.embedded` is the other end of its input."""

import os
import signal
import sys
import threading

from app.startup import permanent

_POLL = 1.0
"""Seconds between looks at the table, for jobs that another server has accepted."""


def main(pool: str) -> None:
    called, stopping = threading.Event(), threading.Event()

    def listen() -> None:
        while os.read(sys.stdin.fileno(), 65536):
            called.set()
        stopping.set()
        called.set()

    # Ctrl-C reaches the whole process group; the server answers it, and then tells its workers.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=listen, name="lifeline", daemon=True).start()

    # These take a second, during which Ctrl-C would have printed a traceback.
    with permanent():
        from app.jobs import kernels
        from app.jobs.dispatch import worker_name
        from app.jobs.kinds import packages
        from app.jobs.runner import Runner
        from app.logs import configure_logs
        from app.settings import Settings
        from app.store.database import Database

    signal.signal(signal.SIGTERM, lambda *_: stopping.set())
    settings = Settings.model_validate_json(os.environ["NOZZLE_SETTINGS"])
    configure_logs(settings)
    name = worker_name(pool, os.getpid())
    runner = Runner(Database(settings), name, settings.lease, stopping.is_set)
    runner.start()
    threading.Thread(target=kernels.load_all, args=[packages()], daemon=True).start()
    while not stopping.is_set():
        called.clear()
        runner.drain()
        if not stopping.is_set():
            called.wait(_POLL)
    runner.leave()
