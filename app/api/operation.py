"""Liveness, readiness and metrics."""

import asyncio
from collections.abc import Callable

import anyio
from fastapi import APIRouter, Request, Response
from fastapi.responses import PlainTextResponse
from prometheus_client import generate_latest

from app.api.access import GuardedRoute, OpenRoute, new_router
from app.api.bodies import answer
from app.api.context import Service
from app.errors import DatabaseFailure
from app.jobs.dispatch import SILENT_BROKER
from app.jobs.sweeper import Sweeper
from app.store import workers
from app.store.database import Database
from nozzle import __version__
from nozzle.client.schemas import Check, Health, Readiness

_PATIENCE = 2.5

probes = new_router("operation", OpenRoute)
router = new_router("operation")


@probes.get("/health")
async def health() -> Health:
    """Whether the process answers. It looks at nothing else."""
    return Health(version=__version__)


@probes.get("/ready", response_model=Readiness, responses={503: {"model": Readiness}})
async def ready(request: Request, service: Service) -> Response:
    """200 if the database and the broker answer and workers take the jobs that wait, else 503."""
    sweeper: Sweeper = request.app.state.sweeper
    staff, broker = await asyncio.gather(
        _ask(lambda: _check_workers(service.database, sweeper)), _ask(service.dispatcher.check)
    )
    database = Check(ok=staff is not None, detail="answers" if staff else "does not answer")
    if sweeper.fault.reason:
        database = Check(ok=False, detail="refuses to work; the service's log has the cause")
    staff = staff or Check(ok=False, detail="unknown without the database")
    broker = broker or Check(ok=False, detail=SILENT_BROKER)
    is_ready = database.ok and broker.ok and staff.ok
    state = Readiness(ready=is_ready, database=database, broker=broker, workers=staff)
    return answer(state, status=200 if is_ready else 503)


def _check_workers(database: Database, sweeper: Sweeper) -> Check:
    alive, stall = workers.alive(database), sweeper.stall.reason
    return Check(ok=alive > 0 and not stall, detail=stall or f"{alive} alive")


async def _ask(check: Callable[[], Check]) -> Check | None:
    """None if the other side is down or silent. A busy thread pool does not delay it."""
    with anyio.move_on_after(_PATIENCE):
        try:
            own = anyio.CapacityLimiter(1)
            return await anyio.to_thread.run_sync(check, abandon_on_cancel=True, limiter=own)
        except DatabaseFailure:
            pass
    return None


@router.get("/metrics", response_class=PlainTextResponse)
def metrics(request: Request) -> Response:
    """In Prometheus's text format."""
    text = generate_latest(request.app.state.metrics.registry)
    return PlainTextResponse(text, media_type="text/plain; version=0.0.4")


# Where monitors look by default. Without these, the page would answer them with a 200.
aliases = APIRouter(include_in_schema=False)
aliases.add_api_route("/health", health)
aliases.add_api_route("/ready", ready)
aliases.add_api_route("/metrics", metrics, route_class_override=GuardedRoute)
