"""Who may call a route."""

from collections.abc import Callable, Coroutine
from typing import Any

from fastapi import APIRouter, Request, Response
from fastapi.concurrency import run_in_threadpool
from fastapi.routing import APIRoute

from app.api.bodies import Limited
from app.api.context import PREFIX, parts_of
from app.errors import Forbidden, Unauthorized
from app.store import keys
from app.store.keys import Key

COOKIE = "nozzle_session"
_STORE_NOTHING = ("/preview", "/default-bounds", "/network-files/read", "/network-files/xlsx")
UNKNOWN_KEY = "this API key is not known, or has been revoked; ask for a new one"


async def identify(request: Request) -> Key | None:
    """The key that the request shows. A wrong key is refused; a stale cookie is ignored."""
    database = parts_of(request).database
    scheme, _, bearer = request.headers.get("authorization", "").partition(" ")
    secret = bearer if scheme.lower() == "bearer" else request.headers.get("x-api-key")
    if secret is not None:
        if key := await run_in_threadpool(keys.by_secret, database, secret.strip()):
            return key
        raise Unauthorized(UNKNOWN_KEY)
    if token := request.cookies.get(COOKIE):
        return await run_in_threadpool(keys.by_session, database, token)
    return None


class OpenRoute(APIRoute):
    """A route that needs no key."""

    async def admit(self, request: Request) -> int:
        """The largest JSON body that this caller may send."""
        return 1024

    def get_route_handler(self) -> Callable[[Request], Coroutine[Any, Any, Response]]:
        handle = super().get_route_handler()

        async def admit_and_handle(request: Request) -> Response:
            limit = await self.admit(request)
            if self.body_field is not None:
                request = Limited(request, limit)
                await request.body()
            return await handle(request)

        return admit_and_handle


class GuardedRoute(OpenRoute):
    """A route that checks the key before it reads the body."""

    async def admit(self, request: Request) -> int:
        settings = parts_of(request).settings
        key = request.state.key = await identify(request)
        if key is None and settings.keys_required:
            raise Unauthorized("sign in, or send an API key as 'Authorization: Bearer KEY'")
        stores = request.method not in ("GET", "HEAD") and not self.path.endswith(_STORE_NOTHING)
        if stores and key is not None and not key.can_write:
            raise Forbidden(f"the key '{key.name}' is read-only; ask for one that may write")
        return settings.max_body_size


def new_router(tag: str, route_class: type[OpenRoute] = GuardedRoute) -> APIRouter:
    return APIRouter(prefix=PREFIX, tags=[tag], route_class=route_class)
