"""/simulations and /flows: solved while the caller waits."""

from typing import Annotated, Any

from fastapi import APIRouter, Request, Response

from app.api import typed
from app.api.access import new_router
from app.api.bodies import RawJson, answer, member, parse, shaped_like
from app.api.context import PREFIX, Paging, Sender, Service
from app.api.exports import add_exports, stored_source
from app.api.waiting import SolveLimit, while_wanted
from app.jobs.exports import Source
from app.jobs.figures import summarize
from app.jobs.kinds import Kind
from app.store import solutions, tables
from app.store.database import Database
from app.store.records import create_once
from app.store.solutions import StoredSolution
from nozzle import ProgressCallback
from nozzle.client.schemas import Page, SolutionSummary


def _answer(stored: StoredSolution, **options: Any) -> Response:
    return answer(stored.head, stored.result, member("request", stored.request), **options)


def router_for(kind: Kind[Any, Any]) -> APIRouter:
    noun, path = kind.name, f"/{kind.name}s"
    router = new_router(path[1:])
    model = typed.stored(kind)

    @router.post(
        path, status_code=201, response_model=model, name=f"create_{noun}", summary=kind.about
    )
    def create(
        body: Annotated[RawJson, shaped_like(kind.request)],
        caller: Request,
        service: Service,
        sender: Sender,
        time_limit: SolveLimit = None,
    ) -> Response:
        request = parse(kind.request, body)
        text = request.model_dump_json()

        def solve_once(progress: ProgressCallback) -> StoredSolution:
            made = []

            def solve(columns: dict[str, Any]) -> None:
                result = kind.run(request, service.intake.context(progress))
                stored = (text, result.model_dump_json(), summarize(request, vars(result)))
                made.append(solutions.add(service.database, columns, noun, *stored))

            id = create_once(service.database, tables.solutions, sender, (noun, text), solve)
            return made[0] if made else solutions.get(service.database, noun, id)

        key = (sender, noun, text) if sender.idempotency_key else None
        stored = while_wanted(caller, time_limit, solve_once, key)
        return _answer(stored, status=201, location=f"{PREFIX}{path}/{stored.head.id}")

    @router.post(f"{path}/preview", response_model=kind.result, name=f"preview_{noun}")
    def preview(
        body: Annotated[RawJson, shaped_like(kind.request)],
        caller: Request,
        service: Service,
        time_limit: SolveLimit = None,
    ) -> Response:
        """The same result, not stored."""
        request, context = parse(kind.request, body), service.intake.context
        return answer(while_wanted(caller, time_limit, lambda p: kind.run(request, context(p))))

    @router.get(path, name=f"list_{noun}s")
    def find(service: Service, window: Paging) -> Page[SolutionSummary]:
        return solutions.find(service.database, noun, window)

    @router.get(f"{path}/{{id}}", response_model=model, name=f"get_{noun}")
    def get(id: str, service: Service) -> Response:
        return _answer(solutions.get(service.database, noun, id))

    @router.delete(f"{path}/{{id}}", status_code=204, name=f"delete_{noun}")
    def remove(id: str, service: Service) -> None:
        solutions.remove(service.database, noun, id)

    def source(database: Database, id: str) -> Source:
        stored = solutions.get(database, noun, id)
        return stored_source(noun, stored.head.name, stored.request, stored.result)

    add_exports(router, noun, [noun], source)
    return router
