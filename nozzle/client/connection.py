"""Requests to the service, repeated while it is busy or restarting."""

import time
from typing import Any

import httpx
from pydantic import ValidationError

from nozzle import InputError
from nozzle.client.errors import ServiceError
from nozzle.client.schemas import Problem

_PASSING = (429, 502, 503, 504)
_LONGEST_PAUSE = 5.0


class Connection:
    def __init__(self, url: str, key: str | None, patience: float) -> None:
        self.url = url.rstrip("/").removesuffix("/api/v1")
        if not self.url.startswith(("http://", "https://")):
            raise InputError("must start with http:// or https://", "url")
        if key and not (key.isascii() and key.strip().isprintable()):
            raise InputError("holds a character that no key has; copy it again", "key")
        try:
            self._http = httpx.Client(
                base_url=f"{self.url}/api/v1",
                headers={"Authorization": f"Bearer {key.strip()}"} if key else {},
                # A first simulation may wait for the solvers to be compiled.
                timeout=httpx.Timeout(300, connect=10),
            )
        except httpx.InvalidURL as error:
            raise InputError(str(error), "url") from None
        self._patience = patience
        self._has_answered = False

    def close(self) -> None:
        self._http.close()

    def send(self, method: str, path: str, **parts: Any) -> httpx.Response:
        """The answer to a request, which must be safe to send twice."""
        deadline = time.monotonic() + self._patience
        pause = 0.1
        while True:
            try:
                response = self._http.request(method, path, **parts)
            except httpx.TransportError as error:
                failure = ServiceError(
                    f"no answer from {self.url} ({error or type(error).__name__}); "
                    "check the address, and that 'nozzle serve' is running"
                )
                # A wrong address is likelier than an outage until the service has been reached.
                passing = self._has_answered or not isinstance(
                    error, httpx.ConnectError | httpx.ConnectTimeout
                )
            else:
                self._has_answered = True
                if response.is_success:
                    return response
                failure, passing = _refusal(response), response.status_code in _PASSING
            if not passing or time.monotonic() + pause > deadline:
                raise failure
            time.sleep(pause)
            pause = min(2 * pause, _LONGEST_PAUSE)


def _refusal(response: httpx.Response) -> ServiceError:
    try:
        problem = Problem.model_validate_json(response.content)
    except ValidationError:
        message = f"{response.url} answered {response.status_code} {response.reason_phrase}"
        return ServiceError(message, status=response.status_code)
    return ServiceError(problem.detail, status=problem.status, errors=problem.errors)
