"""Bodies, in and out.

Routes take JSON as bytes and parse it in their own thread: FastAPI would parse and validate it
in the event loop, where a large batch would hold up every other caller.
"""

import re
from dataclasses import dataclass
from typing import Annotated, Any, TypeVar
from urllib.parse import quote

from fastapi import Body, Request, Response
from pydantic import BaseModel, PlainValidator, ValidationError
from starlette.datastructures import UploadFile
from starlette.types import Message

from app.errors import Invalid, TooLarge
from app.jobs.submit import MAX_ERRORS
from nozzle import InputError
from nozzle._schema import input_errors
from nozzle.client.schemas import FieldError
from nozzle.client.schemas.common import MAX_NAME
from nozzle.tables import read_json
from nozzle.tables.writing import printable

ModelT = TypeVar("ModelT", bound=BaseModel)

RawJson = Annotated[bytes, Body()]

FILE_CONTENT: dict[str, Any] = {
    "application/octet-stream": {"schema": {"type": "string", "format": "binary"}},
    "multipart/form-data": {
        "schema": {
            "type": "object",
            "properties": {"file": {"type": "string", "format": "binary"}},
            "required": ["file"],
        }
    },
}
"""How OpenAPI describes an upload."""


def shaped_like(model: Any) -> PlainValidator:
    """Annotates RawJson with the model that OpenAPI is to show."""
    return PlainValidator(lambda raw: raw, json_schema_input_type=model)


def parse(model: type[ModelT], body: bytes) -> ModelT:
    given = read_json(body)
    if not isinstance(given, dict):
        raise InputError("the body must be a JSON object: {...}")
    try:
        return model.model_validate(given)
    except ValidationError as invalid:
        errors = input_errors(invalid.errors(include_url=False)[:MAX_ERRORS])
        raise Invalid([FieldError(field=e.field, message=e.message) for e in errors]) from None


class Limited(Request):
    """A request whose body may not pass a size, declared or not."""

    def __init__(self, request: Request, limit: int) -> None:
        received = 0

        def check(size: int) -> None:
            if size > limit:
                raise TooLarge(f"the body is larger than the limit of {limit:,} bytes; split it")

        async def receive() -> Message:
            nonlocal received
            message = await request.receive()
            received += len(message.get("body", b""))
            check(received)
            return message

        declared = request.headers.get("content-length", "")
        check(int(declared) if declared.isdecimal() else 0)
        super().__init__(request.scope, receive)

    async def json(self) -> bytes:
        return await self.body()


@dataclass(frozen=True)
class Upload:
    content: bytes
    filename: str | None = None


async def read_upload(request: Request, limit: int) -> Upload:
    return (await read_uploads(request, limit, 1))[0]


async def read_uploads(request: Request, limit: int, most: int) -> list[Upload]:
    """The files in a form, or else the body itself, whatever type it claims: curl's is wrong."""
    request = Limited(request, limit)
    if not request.headers.get("content-type", "").lower().startswith("multipart/form-data"):
        return [Upload(await request.body())]
    async with request.form(max_files=most + 10, max_fields=10) as form:
        parts = form.multi_items()
        files = [part for _, part in parts if isinstance(part, UploadFile)]
        if not 1 <= len(files) <= most:
            wanted = "one" if most == 1 else f"1 to {most}"
            raise InputError(
                f"the form has {len(files)} files; send {wanted}: -F file=@PATH", "file"
            )
        if strays := [name for name, part in parts if not isinstance(part, UploadFile)]:
            stray = printable(strays[0])[:80]
            raise InputError("the form takes only the file; put options in the query", stray)
        return [
            Upload(await file.read(), printable(file.filename or "").strip()[:MAX_NAME] or None)
            for file in files
        ]


def answer(*parts: BaseModel | str, status: int = 200, location: str | None = None) -> Response:
    """One JSON object with the members of all `parts`. Stored text is passed on unparsed."""
    texts = (part if isinstance(part, str) else part.model_dump_json() for part in parts)
    content = "{" + ",".join(text[1:-1] for text in texts) + "}"
    headers = {"Location": location} if location else None
    return Response(content, status, headers, media_type="application/json")


def member(name: str, stored: str | None) -> str:
    return f'{{"{name}":{stored or "null"}}}'


def download(content: bytes | str, media_type: str, name: str, *, inline: bool = False) -> Response:
    """A file, under a name that may be a user's."""
    safe = re.sub(r"[^\w .-]+", "_", name).strip(". ")[-120:]
    plain = re.sub(r"[^A-Za-z0-9 ._-]", "_", safe)
    how = "inline" if inline else "attachment"
    disposition = f"{how}; filename=\"{plain}\"; filename*=UTF-8''{quote(safe)}"
    return Response(content, headers={"Content-Disposition": disposition}, media_type=media_type)
