"""/batches: many jobs in one request."""

from dataclasses import replace
from typing import Annotated, Any

from fastapi import Depends, Query, Request, Response
from pydantic import Field

from app.api import typed
from app.api.access import new_router
from app.api.bodies import FILE_CONTENT, Upload, answer, download, parse, read_upload
from app.api.context import PREFIX, Paging, Sender, Service, TimeLimit
from app.api.exports import Units, file_answer
from app.jobs import entries, sheet_fields
from app.jobs.exports import CSV, XLSX
from app.logs import log
from app.store import batches
from app.store.database import Database
from nozzle._schema import Model
from nozzle.client.schemas import MAX_BATCH, Batch, BatchResults, Cell, Name, Page
from nozzle.tables import read_table, write_csv, write_xlsx
from nozzle.tables.systems import UnitSystem

router = new_router("batches")

_CONTENT = {
    "application/json": {"schema": {"$ref": "#/components/schemas/BatchRequest"}},
    **FILE_CONTENT,
}


class _List(Model):
    """`typed.BatchRequest`, with its jobs left to be checked one by one."""

    name: Name | None = None
    jobs: list[Any] = Field(min_length=1, max_length=MAX_BATCH)


async def _upload(request: Request, service: Service) -> Upload:
    return await read_upload(request, service.settings.max_body_size)


@router.post(
    "/batches",
    status_code=202,
    response_model=Batch,
    openapi_extra={"requestBody": {"required": True, "content": _CONTENT}},
)
def create_batch(
    upload: Annotated[Upload, Depends(_upload)],
    service: Service,
    sender: Sender,
    kind: Annotated[
        typed.KindName | None, Query(description="For a spreadsheet's rows that state none.")
    ] = None,
    time_limit: TimeLimit = None,
) -> Response:
    """Queue a list of jobs, or a spreadsheet with a plate problem on each row.

    If any row is bad, nothing is queued, and the bad rows are listed by number.
    """
    name = upload.filename
    if entries.is_json(upload.content):
        given = parse(_List, upload.content)
        name, jobs = given.name or name, entries.from_list(given.jobs)
    else:
        jobs = entries.from_sheet(read_table(upload.content), kind and str(kind))
    sender = replace(sender, name=sender.name or name)
    id = service.intake.batch(jobs, sender, time_limit=time_limit)
    log.info("batch accepted", batch_id=id, jobs=len(jobs), key=sender.key)
    return answer(batches.get(service.database, id), status=202, location=f"{PREFIX}/batches/{id}")


@router.get("/batches")
def list_batches(service: Service, window: Paging) -> Page[Batch]:
    return batches.find(service.database, window)


@router.get("/batches/template.csv", **file_answer(CSV))
def get_batch_template(units: Units = None) -> Response:
    """A spreadsheet with every column that a batch may have, and three rows to start from."""
    return download(sheet_fields.template(units), CSV, "batch.csv")


@router.get("/batches/{id}")
def get_batch(id: str, service: Service) -> Batch:
    return batches.get(service.database, id)


@router.delete("/batches/{id}", status_code=204)
def delete_batch(id: str, service: Service) -> None:
    """Delete a batch and all its jobs."""
    batches.remove(service.database, id)
    log.info("batch deleted", batch_id=id)


@router.post("/batches/{id}/cancel")
def cancel_batch(id: str, service: Service) -> Batch:
    """Cancel the jobs that have not ended. Results so far are kept."""
    if cancelled := batches.cancel(service.database, id):
        log.info("batch cancelled", batch_id=id, jobs=cancelled)
    return batches.get(service.database, id)


@router.get("/batches/{id}/results", response_model=BatchResults)
def get_batch_results(id: str, service: Service) -> Response:
    """One table for the whole batch, as far as it has got."""
    return answer(batches.results(service.database, id))


def _table(
    database: Database, id: str, units: UnitSystem | None, *, labelled: bool = False
) -> tuple[str, list[str], list[list[Cell]]]:
    results = batches.results(database, id)
    name = batches.get(database, id).name or f"batch-{id[-8:]}"
    if units:
        from nozzle.reports.grid import table

        # The columns' headers now have the units that these cells name.
        rows = ({k: v for k, v in row.items() if not k.endswith(".unit")} for row in results.rows)
        return f"{name}-results", *table(rows, units, labelled=labelled)
    return f"{name}-results", results.columns, [list(row.values()) for row in results.rows]


@router.get("/batches/{id}/results.csv", **file_answer(CSV))
def get_batch_results_csv(id: str, service: Service, units: Units = None) -> Response:
    name, columns, rows = _table(service.database, id, units)
    return download(write_csv(columns, rows), CSV, f"{name}.csv")


@router.get("/batches/{id}/results.xlsx", **file_answer(XLSX))
def get_batch_results_xlsx(id: str, service: Service, units: Units = None) -> Response:
    name, columns, rows = _table(service.database, id, units, labelled=True)
    return download(write_xlsx({"Results": (columns, rows)}), XLSX, f"{name}.xlsx")
