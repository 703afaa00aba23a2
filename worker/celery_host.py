"""The Celery worker that `nozzle worker` becomes."""

import ctypes
import gc
import os
from contextlib import suppress
from multiprocessing.sharedctypes import RawValue
from typing import Any

from celery import signals
from celery.exceptions import WorkerLostError
from celery.utils.log import current_process_index, get_multiprocessing_logger
from celery.worker.consumer import Consumer
from celery.worker.request import Request
from celery.worker.state import maybe_shutdown, task_ready

from app.errors import Unavailable
from app.jobs import kernels
from app.jobs.broker import WAKE_TASK, Broker, celery_app
from app.jobs.dispatch import new_pool_name, worker_name
from app.jobs.embedded import bury
from app.jobs.kinds import packages
from app.jobs.runner import Runner
from app.jobs.sweeper import Sweeper
from app.logs import configure_logs, log
from app.settings import Settings, load_settings
from app.store import workers
from app.store.database import Database

_OPTIONS = {
    # Messages are acknowledged on receipt: the database, not the broker, redelivers a job.
    "worker_prefetch_multiplier": 1,
    "worker_disable_prefetch": True,
    "worker_enable_remote_control": False,
    "worker_redirect_stdouts": False,
    "worker_lost_wait": 0.1,
    "worker_proc_alive_timeout": 60,
    "worker_enable_prefetch_count_reduction": False,
    # It touches only unacknowledged tasks, of which there are none; leaving it off is deprecated.
    "worker_cancel_long_running_tasks_on_connection_loss": True,
    "broker_connection_retry_on_startup": True,
    "broker_channel_error_retry": True,
}


class EagerConsumer(Consumer):
    def register_with_event_loop(self, hub: Any) -> None:
        """Look for dead children often. Celery may miss one for 5 s."""
        super().register_with_event_loop(hub)
        hub.call_repeatedly(0.25, self.pool.maintain_pool)

    def ensure_connected(self, conn: Any) -> Any:
        """Try a lost Redis every second. Celery's own pauses grow to more than 30 s."""
        reasons: list[str] = []

        def tell_once(error: Exception, interval: float) -> None:
            if str(error) not in reasons:
                reasons.append(str(error))
                log.error("waiting for the broker", reason=str(error))

        steady = {"interval_start": 1, "interval_step": 0, "interval_max": 1}
        return conn.ensure_connection(tell_once, callback=maybe_shutdown, **steady)


class Host:
    """Made in the parent process, and copied into each child by the fork."""

    runner: Runner

    def __init__(self, settings: Settings) -> None:
        self._settings = settings
        self._pool = new_pool_name()
        self._parent = os.getpid()
        self._stopping = RawValue(ctypes.c_bool, False)

    def start_child(self, **_: Any) -> None:
        database, lease = Database(self._settings), self._settings.lease
        self.runner = Runner(database, worker_name(self._pool, os.getpid()), lease, self._must_stop)
        self.runner.start()
        if current_process_index(base=0) == 0:
            # The queue keeps moving while the API is down.
            broker = Broker(str(self._settings.broker_url))
            broker.start()
            Sweeper(database, lease, broker.wake).start()

    def end_child(self, pid: int, **_: Any) -> None:
        with suppress(Unavailable):
            workers.forget(Database(self._settings), worker_name(self._pool, pid))

    def stop(self, **_: Any) -> None:
        self._stopping.value = True

    def child_died(self, pid: int, error: WorkerLostError) -> None:
        cause = str(error).partition(": ")[2].partition(" Job:")[0].rstrip(".")
        fate = f"was killed by {cause}" if cause.startswith("signal") else f"ended with {cause}"
        # The parent keeps no connection open, since its next child would inherit it.
        database = Database(self._settings)
        bury(database, worker_name(self._pool, pid), fate)
        database.close()

    def _must_stop(self) -> bool:
        return bool(self._stopping.value) or os.getppid() != self._parent


def main(concurrency: str) -> None:
    settings = load_settings()
    configure_logs(settings)
    host = Host(settings)

    class WakeRequest(Request):
        def on_failure(self, exc_info: Any, *args: Any, **kwargs: Any) -> Any:
            error = getattr(exc_info.exception, "exc", exc_info.exception)
            if isinstance(error, WorkerLostError) and self.worker_pid:
                host.child_died(self.worker_pid, error)
                return task_ready(self)
            return super().on_failure(exc_info, *args, **kwargs)

    def wake() -> None:
        host.runner.drain()

    def ready(**_: Any) -> None:
        log.info("worker ready", processes=int(concurrency))

    def keep_our_logs(**_: Any) -> None:
        """That this signal has a receiver stops Celery from setting up logs of its own."""
        get_multiprocessing_logger().propagate = True

    app = celery_app(str(settings.broker_url))
    app.conf.update(_OPTIONS, worker_consumer=EagerConsumer)
    app.task(name=WAKE_TASK, Request=WakeRequest)(wake)
    signals.setup_logging.connect(keep_our_logs)
    signals.worker_ready.connect(ready)
    signals.worker_process_init.connect(host.start_child)
    signals.worker_process_shutdown.connect(host.end_child)
    signals.worker_shutting_down.connect(host.stop)

    # Before the fork, so that every child, and every replacement, starts with them in memory.
    log.info("loading the solvers; the very first time, this takes a minute")
    kernels.load_all(packages())
    gc.freeze()  # The children's collectors then leave the pages that they share untouched.
    quiet = ["--without-gossip", "--without-mingle", "--without-heartbeat"]
    app.worker_main(["--quiet", "worker", f"--concurrency={concurrency}", *quiet])
