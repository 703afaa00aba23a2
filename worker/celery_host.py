"""`nozzle worker`: a pool of workers, and a Celery worker that passes calls on to them."""

import threading
import time
from contextlib import closing, suppress
from typing import Any

from celery import signals
from celery.worker.consumer import Consumer
from celery.worker.state import maybe_shutdown

from app.errors import Unavailable
from app.jobs.broker import WAKE_TASK, celery_app
from app.jobs.pool import Pool
from app.jobs.sweeper import Sweeper
from app.logs import Condition, configure_logs, log
from app.settings import Settings, load_settings
from app.store import schema
from app.store.database import Database
from nozzle import InputError

_OPTIONS = {
    # The solo pool takes one call at a time anyway. Under a limit, a call that a dying Redis
    # never acknowledged would keep its place for good, and no other would be taken.
    "worker_prefetch_multiplier": 0,
    "worker_enable_prefetch_count_reduction": False,
    "worker_enable_remote_control": False,
    "worker_redirect_stdouts": False,
    # It touches only tasks that are acknowledged late; leaving it off is deprecated.
    "worker_cancel_long_running_tasks_on_connection_loss": True,
    "broker_connection_retry_on_startup": True,
    "broker_channel_error_retry": True,
}
_FLAGS = ["--pool=solo", "--without-gossip", "--without-mingle", "--without-heartbeat"]


class EagerConsumer(Consumer):
    def ensure_connected(self, conn: Any) -> Any:
        """Try a lost Redis every second. Celery's own pauses grow to more than 30 s."""
        outage = Condition("waiting for the broker", "broker is back")
        steady = {"interval_start": 1, "interval_step": 0, "interval_max": 1}
        conn = conn.ensure_connection(
            lambda error, _: outage.set(str(error)), callback=maybe_shutdown, **steady
        )
        outage.set(None)
        return conn


def main(concurrency: int) -> None:
    settings = load_settings()
    if settings.broker_url is None:
        raise InputError(
            "set it to redis://HOST:6379/0. Without a broker, 'nozzle serve' runs jobs itself",
            "NOZZLE_BROKER_URL",
        )
    configure_logs(settings)
    with closing(Database(settings, connections=1)) as database, suppress(KeyboardInterrupt):
        _wait_for(database)
        pool = Pool(settings, database, concurrency)
        pool.start()
        # The queue keeps moving while the API is down.
        Sweeper(database, settings.lease).start()
        try:
            _pass_calls_on(settings, pool)
        finally:
            pool.stop()


def _wait_for(database: Database) -> None:
    waiting = Condition("waiting for the database", "database is ready")
    while True:
        try:
            if schema.is_current(database):
                return waiting.set(None)
            waiting.set(f"{database.url} needs 'nozzle migrate', which 'nozzle serve' also does")
        except Unavailable as outage:
            waiting.set(outage.message)
        time.sleep(0.5)


def _pass_calls_on(settings: Settings, pool: Pool) -> None:
    stopping = threading.Event()

    def wake() -> None:
        """It lasts until a worker is free, so that meanwhile calls go to other machines."""
        while not stopping.is_set():
            pool.wake()
            if pool.is_answered(0.25):
                return

    app = celery_app(str(settings.broker_url))
    app.conf.update(_OPTIONS, worker_consumer=EagerConsumer)
    app.task(name=WAKE_TASK)(wake)
    # That this signal has a receiver stops Celery from setting up logs of its own.
    signals.setup_logging.connect(lambda **_: None, weak=False)
    signals.worker_ready.connect(lambda **_: log.info("worker ready"), weak=False)
    signals.worker_shutting_down.connect(lambda **_: stopping.set(), weak=False)
    app.worker_main(["--quiet", "worker", *_FLAGS])
