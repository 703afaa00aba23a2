"""Every error as an RFC 9457 problem document."""

from collections.abc import Mapping, Sequence
from http import HTTPStatus

from fastapi import FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect

from app.errors import DatabaseFailure, Invalid, Refusal
from app.logs import log
from nozzle import NozzleError
from nozzle._schema import input_errors
from nozzle.client.schemas import FieldError, Problem

MEDIA_TYPE = "application/problem+json"

_HEADERS = {
    401: {"WWW-Authenticate": "Bearer"},
    429: {"Retry-After": "2"},
    503: {"Retry-After": "2"},
}


def problem(
    status: int,
    detail: str,
    errors: Sequence[FieldError] = (),
    headers: Mapping[str, str] | None = None,
) -> Response:
    title = HTTPStatus(status).phrase
    document = Problem(title=title, status=status, detail=detail, errors=list(errors))
    return Response(document.model_dump_json(), status, headers or _HEADERS.get(status), MEDIA_TYPE)


def explain(error: Exception) -> Response:
    if isinstance(error, RequestValidationError):
        error = _invalid(error)
    if isinstance(error, Invalid):
        return problem(error.status, error.message, error.errors)
    if isinstance(error, DatabaseFailure):
        # The driver's words name hosts and users, so they stay in the log.
        log.warning("request refused", reason=error.message)
        return problem(error.status, error.advice)
    if isinstance(error, NozzleError):
        status = error.status if isinstance(error, Refusal) else 422
        named = error.field or status == 422
        errors = [FieldError(field=error.field, message=error.message)] if named else []
        return problem(status, str(error), errors)
    if isinstance(error, MemoryError):
        return problem(507, "this needs more memory than the server has; ask for less at a time")
    if isinstance(error, HTTPException):
        return problem(error.status_code, error.detail, headers=error.headers)
    return problem(400, "the connection was closed before the body had arrived")


def _invalid(error: RequestValidationError) -> Invalid:
    """FastAPI checks parameters, and that there is a body. It leads each path with the place."""
    faults = input_errors({**each, "loc": each["loc"][1:]} for each in error.errors())
    empty = "the body is empty; send the request as JSON"
    return Invalid(
        [FieldError(field=f.field, message=f.message if f.field else empty) for f in faults]
    )


def install(app: FastAPI) -> None:
    async def handle(request: Request, error: Exception) -> Response:
        return explain(error)

    for kind in (NozzleError, RequestValidationError, HTTPException, ClientDisconnect, MemoryError):
        app.add_exception_handler(kind, handle)
