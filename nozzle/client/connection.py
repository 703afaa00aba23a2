"""Requests to the service, repeated while it is busy or restarting."""

import os
import ssl
import time
from contextlib import suppress
from email.utils import parsedate_to_datetime
from typing import Any

import certifi
import httpx
import truststore
from pydantic import ValidationError

from nozzle import InputError
from nozzle._addresses import is_loopback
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
            host = httpx.URL(self.url).host
            self._http = httpx.Client(
                # No proxy could reach this machine's loopback, and none should see the key.
                trust_env=not (is_loopback(host) or host in ("0.0.0.0", "::")),
                verify=_authorities(),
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
            asked = 0.0
            try:
                response = self._http.request(method, path, **parts)
            except httpx.TransportError as error:
                if _is_untrusted(error):
                    raise ServiceError(
                        f"the certificate of {self.url} is not trusted ({error}); add its "
                        "authority to the system's, or name that one's file in SSL_CERT_FILE"
                    ) from None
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
                asked = _retry_after(response)
            if not passing or time.monotonic() + max(pause, asked) > deadline:
                raise failure
            time.sleep(max(pause, asked))
            pause = min(2 * pause, _LONGEST_PAUSE)


def _authorities() -> ssl.SSLContext:
    """Those that the environment names, or else the system's, where a company puts its own."""
    if os.environ.get("SSL_CERT_FILE") or os.environ.get("SSL_CERT_DIR"):
        return httpx.create_ssl_context()
    context = truststore.SSLContext(ssl.PROTOCOL_TLS_CLIENT)
    context.load_verify_locations(certifi.where())  # A bare container has none of its own.
    return context


def _is_untrusted(error: BaseException | None) -> bool:
    while error is not None and not isinstance(error, ssl.SSLCertVerificationError):
        error = error.__cause__ or error.__context__
    return error is not None


def _retry_after(response: httpx.Response) -> float:
    """The pause that the answer asks for, in s. It may give a number or a date."""
    asked = response.headers.get("retry-after", "")
    if asked.isdecimal():
        return float(asked)
    with suppress(ValueError):
        return float(parsedate_to_datetime(asked).timestamp()) - time.time()
    return 0.0


def _refusal(response: httpx.Response) -> ServiceError:
    try:
        problem = Problem.model_validate_json(response.content)
    except ValidationError:
        message = f"{response.url} answered {response.status_code} {response.reason_phrase}"
        return ServiceError(message, status=response.status_code)
    return ServiceError(problem.detail, status=problem.status, errors=problem.errors)
