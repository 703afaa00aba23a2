"""/jobs, and the routes that start one."""

from typing import Annotated, Any

from fastapi import Header, Query, Request, Response
from fastapi.responses import StreamingResponse

from app.api import typed
from app.api.access import new_router
from app.api.bodies import RawJson, answer, member, parse, shaped_like
from app.api.context import PREFIX, Paging, Sender, Service, TimeLimit
from app.api.events import follow
from app.api.exports import add_exports, stored_source
from app.errors import Conflict
from app.jobs.exports import Source
from app.jobs.kinds import KINDS, Kind
from app.logs import log
from app.store import jobs
from app.store.database import Database
from nozzle import plate
from nozzle.client.schemas import History, JobSummary, Page, Rename, Status

router = new_router("jobs")

_LAST_STEP = 2**31 - 1


def _job(database: Database, id: str, **options: Any) -> Response:
    job = jobs.get(database, id)
    return answer(
        job.summary, member("request", job.request), member("result", job.result), **options
    )


def _add_submission(kind: Kind[Any, Any]) -> None:
    @router.post(
        f"/{kind.name}s",
        status_code=202,
        response_model=typed.JOBS[kind.name],
        name=f"create_{kind.name}",
        summary=kind.about,
    )
    def create(
        body: Annotated[RawJson, shaped_like(kind.request)],
        request: Request,
        service: Service,
        sender: Sender,
        time_limit: TimeLimit = None,
    ) -> Response:
        id = service.intake.job(
            kind,
            parse(kind.request, body),
            sender,
            time_limit=time_limit,
            from_browser="origin" in request.headers,
        )
        log.info("job accepted", job_id=id, kind=kind.name, key=sender.key)
        return _job(service.database, id, status=202, location=f"{PREFIX}/jobs/{id}")


for _kind in KINDS.values():
    if not _kind.instant:
        _add_submission(_kind)


@router.post("/optimizations/default-bounds")
def get_default_bounds(body: Annotated[RawJson, shaped_like(plate.SearchProblem)]) -> plate.Bounds:
    """The bounds that a search of this problem would take where it gives none."""
    return plate.default_bounds(parse(plate.SearchProblem, body))


@router.get("/jobs")
def list_jobs(
    service: Service,
    window: Paging,
    status: Annotated[list[Status], Query(default_factory=list)],
    kind: Annotated[list[typed.KindName], Query(default_factory=list)],
    batch: Annotated[str | None, Query(description="Only this batch's jobs.")] = None,
    batched: Annotated[bool | None, Query(description="Only jobs in, or outside, batches.")] = None,
) -> Page[JobSummary]:
    kinds = [str(each) for each in kind]
    return jobs.find(
        service.database, window, statuses=status, kinds=kinds, batch=batch, batched=batched
    )


@router.get("/jobs/{id}", response_model=typed.AnyJob)
def get_job(id: str, service: Service) -> Response:
    return _job(service.database, id)


@router.patch("/jobs/{id}", response_model=typed.AnyJob)
def rename_job(
    id: str, body: Annotated[RawJson, shaped_like(Rename)], service: Service
) -> Response:
    jobs.rename(service.database, id, parse(Rename, body).name)
    return _job(service.database, id)


@router.delete("/jobs/{id}", status_code=204)
def delete_job(id: str, service: Service) -> None:
    """Delete a job with its result and history. If it runs, it is stopped."""
    jobs.remove(service.database, id)
    log.info("job deleted", job_id=id)


@router.post("/jobs/{id}/cancel", response_model=typed.AnyJob)
def cancel_job(id: str, service: Service) -> Response:
    """Cancel a job at once. One that has already ended stays as it is."""
    if jobs.cancel(service.database, id):
        log.info("job cancelled", job_id=id)
    return _job(service.database, id)


@router.get("/jobs/{id}/history")
def get_job_history(
    id: str,
    service: Service,
    after: Annotated[int, Query(ge=0, le=_LAST_STEP, description="Only later steps.")] = 0,
) -> History:
    return jobs.history(service.database, id, after)


@router.get(
    "/jobs/{id}/events",
    response_class=StreamingResponse,
    responses={200: {"content": {"text/event-stream": {}}}},
)
def get_job_events(
    id: str,
    service: Service,
    resume: Annotated[
        str, Header(alias="Last-Event-ID", pattern=r"^([0-9]{1,9}\.[0-9]{1,9})?$")
    ] = "",
) -> Response:
    """Server-sent events: `progress` with each step of the history, and `status` with the job's
    summary whenever it changes. The stream ends after the job does.
    """
    jobs.get_summary(service.database, id)
    attempt, step = map(int, (resume or "0.0").split("."))
    return StreamingResponse(
        follow(service, id, attempt, step),
        media_type="text/event-stream",
        headers={"X-Accel-Buffering": "no"},
    )


def _source(database: Database, id: str) -> Source:
    job = jobs.get(database, id)
    if job.result is None:
        raise Conflict(f"the job's status is {job.summary.status}, so it has no result")
    return stored_source(job.summary.kind, job.summary.name, job.request, job.result)


add_exports(router, "job", KINDS, _source)
