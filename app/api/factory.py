"""The application, put together."""

from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from functools import cache, partial

from fastapi import FastAPI, Request, Response
from fastapi.concurrency import run_in_threadpool
from fastapi.middleware.gzip import GZipMiddleware
from fastapi.openapi.docs import get_swagger_ui_html
from fastapi.responses import JSONResponse
from fastapi_offline import FastAPIOffline
from starlette.routing import Route

from app.api import (
    batches,
    datasets,
    element_types,
    experiments,
    jobs,
    network_files,
    operation,
    presets,
    problems,
    saved,
    session,
    solutions,
)
from app.api.context import Parts
from app.api.document import DESCRIPTION, build_document
from app.api.front_door import FrontDoor
from app.api.metrics import Metrics
from app.api.page import Workbench
from app.folders import PAGE
from app.jobs.kinds import KINDS
from app.jobs.sweeper import Sweeper
from nozzle import __version__

_SWAGGER = "static-offline-docs"


def create_routes() -> FastAPI:
    """The routes alone, which is enough to describe them."""
    app = FastAPIOffline(
        title="Nozzle",
        version=__version__,
        description=DESCRIPTION,
        docs_url=None,
        redoc_url=None,
        static_url=f"/{_SWAGGER}",
        lifespan=_lifespan,
    )
    instant = [solutions.router_for(kind) for kind in KINDS.values() if kind.instant]
    for router in (
        *instant,
        jobs.router,
        batches.router,
        datasets.router,
        network_files.router,
        saved.designs,
        saved.networks,
        saved.rigs,
        saved.network_drafts,
        experiments.router,
        presets.router,
        element_types.router,
        session.router,
        operation.probes,
        operation.router,
        operation.aliases,
    ):
        app.include_router(router, generate_unique_id_function=lambda route: route.name)
    app.openapi = cache(partial(build_document, app))  # type: ignore[method-assign]
    # Ahead of FastAPI's own route, which would build the document in the event loop.
    app.router.routes.insert(0, Route("/openapi.json", _describe, include_in_schema=False))
    app.add_route("/docs", _manual, include_in_schema=False)
    return app


def _describe(request: Request) -> Response:
    servers = {"servers": [{"url": "."}]} if "relative" in request.query_params else {}
    return JSONResponse(request.app.openapi() | servers)


def _manual(request: Request) -> Response:
    """Its addresses are relative, so that they hold under a proxy's sub-path."""
    return get_swagger_ui_html(
        openapi_url="openapi.json?relative",
        title="Nozzle's API",
        swagger_js_url=f"{_SWAGGER}/swagger-ui-bundle.js",
        swagger_css_url=f"{_SWAGGER}/swagger-ui.css",
        swagger_favicon_url=f"{_SWAGGER}/favicon.png",
        swagger_ui_parameters={"defaultModelsExpandDepth": 0, "validatorUrl": None},
    )


def create_app(parts: Parts) -> FastAPI:
    """The service, on a database that is at the newest migration."""
    app = create_routes()
    app.state.parts = parts
    app.state.metrics = Metrics(parts.database)
    app.router.default = GZipMiddleware(Workbench(PAGE), compresslevel=6)
    app.add_middleware(FrontDoor, settings=parts.settings, metrics=app.state.metrics)
    problems.install(app)
    return app


@asynccontextmanager
async def _lifespan(app: FastAPI) -> AsyncIterator[None]:
    parts: Parts = app.state.parts
    sweeper = app.state.sweeper = Sweeper(parts.database, parts.settings.lease)
    parts.dispatcher.start()
    sweeper.start()
    try:
        yield
    finally:
        sweeper.stop()
        await run_in_threadpool(parts.dispatcher.stop)
