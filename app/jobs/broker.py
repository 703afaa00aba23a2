"""Waking Celery workers through Redis."""

import threading

from celery import Celery

from app.errors import Unavailable
from app.logs import log
from nozzle.client.schemas import Check

WAKE_TASK = "nozzle.wake"

# A woken worker runs jobs until none is left, and the sweeper wakes any that stay idle.
_MAX_CALLS = 32


def celery_app(url: str) -> Celery:
    app = Celery("nozzle", set_as_current=False)
    app.conf.update(
        broker_url=url,
        broker_transport_options={
            "socket_timeout": 3,
            "socket_connect_timeout": 3,
            "socket_keepalive": True,
            "health_check_interval": 5,
            "max_retries": 0,
        },
        task_default_queue="nozzle",
        task_ignore_result=True,
        task_publish_retry=False,
    )
    return app


class Broker:
    """Publishes from a thread of its own, so that no request waits for a silent Redis."""

    def __init__(self, url: str) -> None:
        self._app = celery_app(url)
        self._changed = threading.Condition()
        self._calls = 0
        self._stopped = False

    def start(self) -> None:
        threading.Thread(target=self._publish, name="publisher", daemon=True).start()

    def wake(self, count: int) -> None:
        with self._changed:
            self._calls = min(self._calls + count, _MAX_CALLS)
            self._changed.notify()

    def check(self) -> Check:
        try:
            with self._app.connection_for_write() as connection:
                connection.ensure_connection(max_retries=0)
        except Exception as error:  # Kombu lets some of redis-py's errors through as they are.
            raise Unavailable(f"Redis does not answer: {error}") from error
        return Check(ok=True, detail="Redis answers")

    def stop(self) -> None:
        with self._changed:
            self._stopped = True
            self._changed.notify()

    def _publish(self) -> None:
        away = False
        while True:
            with self._changed:
                self._changed.wait_for(lambda: self._calls or self._stopped)
                calls, self._calls = self._calls, 0
            if self._stopped:
                return
            try:
                for _ in range(calls):
                    self._app.send_task(WAKE_TASK)
            except Exception as error:  # The sweeper calls again for as long as jobs wait.
                if not away:
                    log.error("broker lost", reason=str(error))
                away = True
            else:
                if away:
                    log.info("broker is back")
                away = False
