"""What every request passes: the check of Host and Origin, security headers, metrics, the log."""

import re
import time
from functools import lru_cache

from starlette.datastructures import Headers, MutableHeaders
from starlette.responses import RedirectResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from app.api.context import PREFIX
from app.api.metrics import Metrics
from app.api.problems import problem
from app.logs import log
from app.settings import Settings
from nozzle._addresses import is_loopback, is_numeric

_HOST = re.compile(r"(?:\[([0-9a-f:.]+)\]|([\w.-]+))(?::\d+)?")
_COMMON = [
    (b"x-content-type-options", b"nosniff"),
    (b"referrer-policy", b"same-origin"),
    (b"cross-origin-resource-policy", b"same-origin"),
]
_CSP = b"content-security-policy"
_PAGE_POLICY = (
    b"default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data: blob:; "
    b"worker-src 'self' blob:; object-src 'none'; base-uri 'self'; form-action 'self'; "
    b"frame-ancestors 'none'"
)
_PAGE = [*_COMMON, (_CSP, _PAGE_POLICY)]
# Swagger UI is started by a script in its page.
_DOCS = [*_COMMON, (_CSP, _PAGE_POLICY + b"; script-src 'self' 'unsafe-inline'")]
# Reports and drawings hold users' text, so nothing from the API may run a script.
_API_POLICY = (
    b"default-src 'none'; style-src 'unsafe-inline'; img-src data:; frame-ancestors 'self'"
)
_API = [*_COMMON, (_CSP, _API_POLICY), (b"cache-control", b"no-store")]


class FrontDoor:
    def __init__(self, app: ASGIApp, settings: Settings, metrics: Metrics) -> None:
        self._app = app
        self._settings = settings
        self._metrics = metrics
        self._objection = lru_cache(64)(self._find_objection)

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            await self._app(scope, receive, send)
            return
        root = self._settings.root_path
        if root and scope["path"] == root:
            await RedirectResponse(f"{root}/")(scope, receive, send)
            return
        # A proxy may pass its sub-path on, or take it off.
        if root and scope["path"].startswith(f"{root}/"):
            scope = {**scope, "path": scope["path"].removeprefix(root)}
        path, started, status = scope["path"], time.perf_counter(), 0
        added = _API if path.startswith(PREFIX) else _DOCS if path == "/docs" else _PAGE

        async def send_with_headers(message: Message) -> None:
            nonlocal status
            if message["type"] == "http.response.start":
                status = message["status"]
                message["headers"] = [*message["headers"], *added]
                if (
                    root
                    and (answer := MutableHeaders(scope=message)).get("location", "")[:1] == "/"
                ):
                    answer["location"] = root + answer["location"]
                self._note(scope, status, time.perf_counter() - started)
            await send(message)

        headers = Headers(scope=scope)
        sender = headers.get("host", ""), headers.get("origin"), headers.get("sec-fetch-site")
        if objection := self._objection(*sender):
            await problem(403, objection)(scope, receive, send_with_headers)
            return
        try:
            await self._app(scope, receive, send_with_headers)
        except Exception:
            log.exception("request raised an unexpected error", method=scope["method"], path=path)
            if not status:
                detail = "Nozzle failed; please report this with the request and the server's log"
                await problem(500, detail)(scope, receive, send_with_headers)

    def _find_objection(self, host: str, origin: str | None, site: str | None) -> str | None:
        """Another site's page shows itself by its Origin or, if it rebinds its name, its Host."""
        allowed = self._settings.allowed_hosts
        match = _HOST.fullmatch(host.lower())
        name = (match[1] or match[2]) if match else ""
        any_name = self._settings.keys_required and (not allowed or is_numeric(name))
        if not (any_name or is_loopback(name) or name in allowed):
            return (
                f"this server does not answer to the Host {host[:100]!r}; use 127.0.0.1, "
                "or add the name to NOZZLE_ALLOWED_HOSTS"
            )
        if origin is None:
            return None
        page = origin.lower().partition("://")[2]
        if page in (host.lower(), *allowed):
            return None
        # A proxy may drop the port from Host. Where the browser does not say whose page it is,
        # the key is what guards: a browser gives its cookie to each port of a host anyway.
        bare = page.rpartition(":")[0]
        proxied = bare == host.lower() or (bare in allowed and bare != name)
        if proxied and (site == "same-origin" or (site is None and self._settings.keys_required)):
            return None
        return (
            f"a page from the Origin {origin[:100]!r} may not use this server, which was reached "
            f"as {host[:100]!r}; behind a proxy, add the page's host name to NOZZLE_ALLOWED_HOSTS"
        )

    def _note(self, scope: Scope, status: int, seconds: float) -> None:
        self._metrics.observe(getattr(scope.get("route"), "name", "other"), status, seconds)
        write = log.info if status >= 400 else log.debug
        milliseconds = round(seconds * 1e3, 1)
        write("request", method=scope["method"], path=scope["path"], status=status, ms=milliseconds)
