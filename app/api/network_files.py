"""/network-files: networks from and to the files that other programs hold them in."""

import re
from typing import Annotated, Any

from fastapi import Depends, Query, Request, Response

from app.api.access import new_router
from app.api.bodies import (
    FILE_CONTENT,
    RawJson,
    Upload,
    answer,
    download,
    parse,
    read_uploads,
    shaped_like,
)
from app.api.context import Service
from app.api.exports import Revision, Units, file_answer, file_name
from app.api.waiting import SolveLimit, while_wanted
from app.jobs.exports import XLSX
from nozzle import InputError
from nozzle.client.schemas import Name
from nozzle.network import FlowRequest
from nozzle.network.calculix.units import DeckUnits
from nozzle.network.files import NetworkFile, read_network
from nozzle.network.workbook import network_xlsx

router = new_router("networks")

_MAX_FILES = 50
_INCLUDED = re.compile(
    rb"""(?im)\* *include.{0,300}[=/\\"'] *([^=/\\"'\s][^=/\\"'\r\n]{0,200}?)["', \t\r]*$"""
)


async def _uploads(request: Request, service: Service) -> list[Upload]:
    return await read_uploads(request, service.settings.max_body_size, _MAX_FILES)


@router.post(
    "/network-files/read",
    response_model=NetworkFile,
    openapi_extra={"requestBody": {"required": True, "content": FILE_CONTENT}},
)
def read_network_file(
    uploads: Annotated[list[Upload], Depends(_uploads)],
    caller: Request,
    step: Annotated[int | None, Query(description="Of a deck; the last by default.")] = None,
    units: Annotated[DeckUnits | None, Query(description="Of a deck's lengths.")] = None,
    time_limit: SolveLimit = None,
) -> Response:
    """The network in a CalculiX deck, a workbook or a JSON file. Nothing is stored.

    Send the files that a deck includes in the same form. None of the server's is ever read.
    """
    content = _main(uploads).content
    includes = {upload.filename: upload.content for upload in uploads if upload.filename}
    options: dict[str, Any] = {"step": step, "units": units, "includes": includes}
    return answer(
        while_wanted(caller, time_limit, lambda p: read_network(content, progress=p, **options))
    )


def _main(uploads: list[Upload]) -> Upload:
    """Of several files, the one that no other includes."""
    if len(uploads) == 1:
        return uploads[0]
    texts = (upload.content.replace(b"\0", b"") for upload in uploads)
    named = {name.lower() for text in texts for name in _INCLUDED.findall(text)}
    mains = [upload for upload in uploads if (upload.filename or "").lower().encode() not in named]
    if len(mains) != 1:
        raise InputError("send one file, or one deck with the files that it includes", "file")
    return mains[0]


@router.post("/network-files/xlsx", **file_answer(XLSX))
def write_network_xlsx(
    body: Annotated[RawJson, shaped_like(FlowRequest)],
    name: Annotated[Name | None, Query(description="For the file.")] = None,
    units: Units = None,
    revision: Revision = None,
) -> Response:
    """A network as a workbook, which can be edited and read back."""
    content = network_xlsx(parse(FlowRequest, body).network, units=units)
    return download(content, XLSX, file_name(name or "network", revision, ".xlsx"))
