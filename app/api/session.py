"""Signing a browser in and out."""

from typing import Annotated

from fastapi import Request, Response

from app.api.access import COOKIE, UNKNOWN_KEY, OpenRoute, identify, new_router
from app.api.bodies import RawJson, parse, shaped_like
from app.api.context import Parts, Service
from app.errors import Unauthorized
from app.store import keys
from app.store.keys import Key
from nozzle.client.schemas import Session, SignIn

router = new_router("session", OpenRoute)


def _session(service: Parts, key: Key | None) -> Session:
    required = service.settings.keys_required
    return Session(
        keys_required=required,
        signed_in=key is not None,
        key=key.name if key else None,
        can_write=key.can_write if key else not required,
    )


@router.get("/session")
async def get_session(request: Request, service: Service) -> Session:
    """Whether a key is needed, and which is in use."""
    return _session(service, await identify(request))


@router.post("/session")
def sign_in(
    body: Annotated[RawJson, shaped_like(SignIn)],
    request: Request,
    response: Response,
    service: Service,
) -> Session:
    """Exchange a key for an HttpOnly cookie, which lasts a week or until the key is revoked."""
    key = keys.by_secret(service.database, parse(SignIn, body).key.strip())
    if key is None:
        raise Unauthorized(UNKNOWN_KEY, "key")
    # Behind a proxy that ends TLS, only the browser's Origin may tell of it.
    secure = request.url.scheme == "https" or request.headers.get("origin", "").startswith("https:")
    token = keys.open_session(service.database, key)
    response.set_cookie(
        COOKIE, token, keys.SESSION_LIFETIME, secure=secure, httponly=True, samesite="strict"
    )
    return _session(service, key)


@router.delete("/session")
def sign_out(request: Request, response: Response, service: Service) -> Session:
    if token := request.cookies.get(COOKIE):
        keys.close_session(service.database, token)
    response.delete_cookie(COOKIE, httponly=True, samesite="strict")
    return _session(service, None)
