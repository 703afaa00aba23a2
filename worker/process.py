"""One worker process. `app.jobs.pool` is at the other end of its lifeline."""

import os
import signal
import socket
import threading
from contextlib import suppress

from app.startup import permanent

_POLL = 1.0
"""Seconds between looks at the queue, for the jobs whose call was lost or went elsewhere."""


def main(port: str) -> None:
    # Ctrl-C reaches the whole process group; the parent answers it, and then tells its workers.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    try:
        lifeline = socket.create_connection(("127.0.0.1", int(port)))
    except ConnectionError:
        return  # The parent has gone already.

    # These take a second, during which Ctrl-C would have printed a traceback.
    with permanent():
        from app.jobs import kernels
        from app.jobs.kinds import packages
        from app.jobs.runner import Runner
        from app.logs import configure_logs
        from app.settings import Settings
        from app.store.database import Database

    called, stopping = threading.Event(), threading.Event()
    calls, name = lifeline.makefile("rb"), ""
    with suppress(OSError):
        lifeline.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, True)
        name = calls.readline().decode().strip()
    if not name:
        return

    def listen() -> None:
        with suppress(OSError):
            while calls.read1(65536):
                called.set()
        stopping.set()
        called.set()

    threading.Thread(target=listen, name="lifeline", daemon=True).start()
    signal.signal(signal.SIGTERM, lambda *_: stopping.set())
    settings = Settings.model_validate_json(os.environ["NOZZLE_SETTINGS"])
    configure_logs(settings)
    runner = Runner(Database(settings, connections=1), name, settings.lease, stopping.is_set)
    runner.start()
    threading.Thread(target=kernels.load_all, args=[packages()], daemon=True).start()
    while not stopping.is_set():
        was_called = called.is_set()
        called.clear()
        runner.drain()
        if was_called:
            with suppress(OSError):
                lifeline.send(b".")
        if not stopping.is_set():
            called.wait(_POLL)
    runner.leave()
