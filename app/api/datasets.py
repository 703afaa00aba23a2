"""/datasets: measurement files."""

from dataclasses import replace
from typing import Annotated

from fastapi import Depends, Request, Response
from pydantic import Field

from app.api.access import new_router
from app.api.bodies import (
    FILE_CONTENT,
    RawJson,
    Upload,
    answer,
    download,
    parse,
    read_upload,
    shaped_like,
)
from app.api.context import PREFIX, Paging, Sender, Service
from app.api.exports import file_answer
from app.store import datasets
from nozzle import network
from nozzle.client.schemas import Dataset, Page
from nozzle.network.calibration.request import LogOptions, Rows
from nozzle.network.calibration.results import DatasetPreview
from nozzle.network.calibration.rig import NamedRig
from nozzle.tables import ReadOptions, read_table

router = new_router("datasets")

_BYTES = "application/octet-stream"


class DatasetPreviewRequest(network.FlowRequest):
    """The network whose nodes and elements the columns name, and corrections to the reading."""

    table: ReadOptions = ReadOptions()
    rig: NamedRig | None = None
    log: LogOptions = LogOptions()
    exclude_rows: Rows = Field(default=[])


async def _upload(request: Request, service: Service) -> Upload:
    return await read_upload(request, service.settings.max_upload_size)


@router.post(
    "/datasets",
    status_code=201,
    response_model=Dataset,
    openapi_extra={"requestBody": {"required": True, "content": FILE_CONTENT}},
)
def create_dataset(
    upload: Annotated[Upload, Depends(_upload)], service: Service, sender: Sender
) -> Response:
    """Store a measurement file: text, a workbook, TDMS or Parquet, as the body or in a form."""
    table = read_table(upload.content).summary
    sender = replace(sender, name=sender.name or upload.filename)
    dataset = datasets.add(service.database, sender, upload.content, table.rows, table.columns)
    return answer(dataset, status=201, location=f"{PREFIX}/datasets/{dataset.id}")


@router.get("/datasets")
def list_datasets(service: Service, window: Paging) -> Page[Dataset]:
    return datasets.find(service.database, window)


@router.get("/datasets/{id}")
def get_dataset(id: str, service: Service) -> Dataset:
    return datasets.get(service.database, id)


@router.delete("/datasets/{id}", status_code=204)
def delete_dataset(id: str, service: Service) -> None:
    """Refused with 409 while a job that has not ended needs it."""
    datasets.remove(service.database, id)


@router.get("/datasets/{id}/file", **file_answer(_BYTES))
def get_dataset_file(id: str, service: Service) -> Response:
    """The file as it was uploaded."""
    name = datasets.get(service.database, id).name or f"dataset-{id[-8:]}"
    return download(datasets.content(service.database, id), _BYTES, name)


@router.post("/datasets/{id}/preview")
def preview_dataset(
    id: str, body: Annotated[RawJson, shaped_like(DatasetPreviewRequest)], service: Service
) -> DatasetPreview:
    """How a calibration of this network would read each column."""
    table = read_table(
        datasets.content(service.database, id), datasets.get(service.database, id).name
    )
    request = parse(DatasetPreviewRequest, body)
    return network.preview_dataset(
        request.network,
        table,
        options=request.table,
        rig=request.rig,
        log=request.log,
        exclude_rows=request.exclude_rows,
    )
