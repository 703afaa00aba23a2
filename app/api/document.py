"""The OpenAPI document: FastAPI's, with the errors and the keys that all routes share."""

from typing import Any

from fastapi import FastAPI
from fastapi.openapi.utils import get_openapi
from fastapi.routing import APIRoute

from app.api import operation, problems, session, typed
from app.api.access import COOKIE
from app.api.sample_bodies import SAMPLE_BODIES
from nozzle.client.schemas import Problem

DESCRIPTION = (
    "Design impingement jet plates, and match cooling networks to test data. Numbers are SI: "
    "m, K, Pa absolute, kg/s. Unknown fields are refused. Errors are RFC 9457 problem documents."
)

_PROBLEM = {
    "description": "The request failed. `detail` gives the cause and the remedy.",
    "content": {problems.MEDIA_TYPE: {"schema": {"$ref": "#/components/schemas/Problem"}}},
}
_KEYS = {
    "bearer": {"type": "http", "scheme": "bearer"},
    "header": {"type": "apiKey", "in": "header", "name": "X-API-Key"},
    "cookie": {"type": "apiKey", "in": "cookie", "name": COOKIE},
}
_MODELS_ONLY = "/models"


def _models_only(batch: typed.BatchRequest) -> Problem:
    """Never served: its signature brings in the models that routes refer to only by name."""
    raise NotImplementedError


def build_document(app: FastAPI) -> dict[str, Any]:
    routes = [*app.routes, APIRoute(_MODELS_ONLY, _models_only, methods=["POST"])]
    document = get_openapi(
        title=app.title, version=app.version, description=app.description, routes=routes
    )
    del document["paths"][_MODELS_ONLY]
    for unused in ("HTTPValidationError", "ValidationError"):
        del document["components"]["schemas"][unused]
    document["components"]["securitySchemes"] = _KEYS
    # The empty entry: on loopback no key is needed.
    document["security"] = [*({name: []} for name in _KEYS), {}]
    keyless = {getattr(r, "path", "") for r in (*operation.probes.routes, *session.router.routes)}
    for path, methods in document["paths"].items():
        for route in methods.values():
            route["responses"].pop("422", None)
            route["responses"] |= {"4XX": _PROBLEM, "5XX": _PROBLEM}
            if path in keyless:
                route["security"] = []
            if sample := SAMPLE_BODIES.get(route["operationId"]):
                route["requestBody"]["content"]["application/json"]["example"] = sample
    return document
