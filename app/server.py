"""Running the service in this process."""

import os
import socket
import sys
import threading
from contextlib import suppress
from types import FrameType

import uvicorn

from app.api.context import Parts
from app.api.factory import create_app
from app.jobs import kernels
from app.jobs.dispatch import Dispatcher
from app.jobs.pool import Pool
from app.logs import configure_logs
from app.settings import Settings
from app.store import keys, schema
from app.store.database import Database
from nozzle import InputError, plate
from nozzle._addresses import is_loopback


class _Server(uvicorn.Server):
    def __init__(self, parts: Parts, url: str) -> None:
        config = uvicorn.Config(
            create_app(parts),
            log_config=None,
            access_log=False,
            server_header=False,
            ws="none",
            timeout_keep_alive=30,
            timeout_graceful_shutdown=3,
        )
        super().__init__(config)
        self._parts = parts
        self._url = url

    async def startup(self, sockets: list[socket.socket] | None = None) -> None:
        await super().startup(sockets)
        print(f"Nozzle is at {self._url} (the API's manual: {self._url}/docs)", flush=True)

    def handle_exit(self, sig: int, frame: FrameType | None) -> None:
        self._parts.closing.set()
        super().handle_exit(sig, frame)


def run(settings: Settings, host: str, port: int, workers: int) -> None:
    """Serve until interrupted."""
    if not is_loopback(host):
        settings = settings.model_copy(update={"require_keys": True})
    configure_logs(settings)
    database = schema.open_database(settings)
    if settings.keys_required and all(key.revoked_at for key in keys.every(database)):
        raise InputError(
            "API keys are required on any address but loopback, and there is none; "
            "make one with 'nozzle keys create NAME'"
        )
    listener = _bind(host, port)
    url = f"http://{f'[{host}]' if ':' in host else host}:{listener.getsockname()[1]}"
    server = _Server(Parts(settings, database, _dispatcher(settings, database, workers)), url)
    loading = threading.Thread(target=_load_kernels, name="kernels", daemon=True)
    loading.start()
    with suppress(KeyboardInterrupt):
        server.run([listener])
    if any(thread is loading or not thread.daemon for thread in threading.enumerate()[1:]):
        # Python would wait for a solver, or unload the compiler while it works.
        sys.stderr.flush()
        os._exit(0)
    database.close()


def _dispatcher(settings: Settings, database: Database, workers: int) -> Dispatcher:
    if settings.broker_url is None:
        return Pool(settings, database, workers)
    from app.jobs.broker import Broker  # Celery is slow to import.

    return Broker(settings.broker_url)


def _load_kernels() -> None:
    """Those that this process runs itself; the searches' are left to the workers."""
    case = plate.CASES["industrial"]
    plate.simulate(
        plate.SimulationRequest.model_validate({"case": case.name, "design": case.start})
    )
    kernels.load("nozzle.network")


def _bind(host: str, port: int) -> socket.socket:
    try:
        found = socket.getaddrinfo(host, port, type=socket.SOCK_STREAM, flags=socket.AI_PASSIVE)
        family, kind, protocol, _, address = min(found)  # IPv4 before IPv6
        listener = socket.socket(family, kind, protocol)
        if os.name == "posix":
            listener.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        listener.bind(address)
        listener.listen()
    except (OSError, UnicodeError) as error:
        cause = getattr(error, "strerror", None) or "not a host name"
        raise InputError(
            f"cannot listen on {host}:{port} ({cause}); choose another --port or --host"
        ) from None
    return listener
