"""Waking Celery workers through Redis."""

import threading
from urllib.parse import parse_qsl, urlencode

from celery import Celery

from app.jobs.dispatch import SILENT_BROKER
from app.logs import Condition
from nozzle.client.schemas import Check

WAKE_TASK = "nozzle.wake"
_UNTRUSTED = (
    "Redis's certificate is not trusted, or is for another name; "
    "add ?ssl_ca_certs=FILE to NOZZLE_BROKER_URL"
)

# A woken worker runs jobs until none is left, and any that stay idle soon look anyway.
_MAX_CALLS = 32


def celery_app(url: str) -> Celery:
    app = Celery("nozzle", set_as_current=False)
    app.conf.update(
        broker_url=_verifying(url),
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


def _verifying(url: str) -> str:
    """Left to itself, Kombu accepts any certificate."""
    if not url.startswith("rediss://"):
        return url
    address, _, query = url.partition("?")
    options = {"ssl_cert_reqs": "required"} | dict(parse_qsl(query))
    opted_out = options["ssl_cert_reqs"] in ("none", "CERT_NONE")
    options.setdefault("ssl_check_hostname", "false" if opted_out else "true")
    return f"{address}?{urlencode(options)}"


class Broker:
    """Publishes from a thread of its own, so that no request waits for a silent Redis."""

    def __init__(self, url: str) -> None:
        self._app = celery_app(url)
        self._changed = threading.Condition()
        self._calls = 0
        self._stopped = False
        self._outage = Condition("broker lost", "broker is back")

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
            self._outage.set(str(error))
            return Check(
                ok=False, detail=_UNTRUSTED if "CERTIFICATE" in str(error) else SILENT_BROKER
            )
        self._outage.set(None)
        return Check(ok=True, detail="Redis answers")

    def stop(self) -> None:
        with self._changed:
            self._stopped = True
            self._changed.notify()

    def _publish(self) -> None:
        while True:
            with self._changed:
                self._changed.wait_for(lambda: self._calls or self._stopped)
                calls, self._calls = self._calls, 0
            if self._stopped:
                return
            try:
                for _ in range(calls):
                    self._app.send_task(WAKE_TASK)
            except Exception as error:  # Workers that hear nothing still look for work.
                self._outage.set(str(error))
            else:
                self._outage.set(None)
