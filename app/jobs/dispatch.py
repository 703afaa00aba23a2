"""What the API needs of its workers, wherever they run."""

import secrets
import socket
from typing import Protocol

from nozzle.client.schemas import Check


class Dispatcher(Protocol):
    def start(self) -> None: ...

    def wake(self, count: int) -> None:
        """Tell up to `count` workers that jobs are waiting. It neither blocks nor fails."""

    def check(self) -> Check:
        """Raise Unavailable if wake-up calls cannot be delivered."""

    def stop(self) -> None: ...


def host_prefix() -> str:
    return f"{socket.gethostname()}/"


def new_pool_name() -> str:
    """The start of the names of one pool's workers. Containers may share a host name."""
    return host_prefix() + secrets.token_hex(3)


def worker_name(pool: str, pid: int) -> str:
    return f"{pool}/{pid}"
