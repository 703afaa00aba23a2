"""What the API needs of its workers, wherever they run."""

import secrets
import socket
from typing import Protocol

from nozzle.client.schemas import Check

SILENT_BROKER = "Redis does not answer; jobs are accepted, and workers find them by themselves"


class Dispatcher(Protocol):
    def start(self) -> None: ...

    def wake(self, count: int) -> None:
        """Tell up to `count` workers that jobs are waiting. It neither blocks nor fails."""

    def check(self) -> Check:
        """Whether wake-up calls can be delivered."""

    def stop(self) -> None: ...


def host_prefix() -> str:
    return f"{socket.gethostname()}/"


def new_pool_name() -> str:
    """The start of the names of one pool's workers. Containers may share a host name."""
    return host_prefix() + secrets.token_hex(3)
