"""The routes that give a result as a file, for stored simulations, flows and jobs alike."""

import json
from collections.abc import Callable, Collection
from dataclasses import replace
from typing import Annotated, Any

from fastapi import APIRouter, Query, Response

from app.api.bodies import download
from app.api.context import Service
from app.errors import NotFound
from app.jobs.exports import EXPORTS, Export, Source
from app.jobs.kinds import KINDS
from app.store.database import Database
from nozzle.tables.systems import UnitSystem

_Find = Callable[[Database, str], Source]

Units = Annotated[
    UnitSystem | None,
    Query(description="The page's systems of units. If left out, tables are in SI."),
]
Revision = Annotated[
    int | None,
    Query(ge=1, le=10**9, description="Of the saved design or network, to print on the file."),
]


def file_name(name: str, revision: int | None, ending: str) -> str:
    return f"{name}{f'-rev{revision}' if revision else ''}{ending}"


def stored_source(kind: str, name: str | None, request: str, result: str) -> Source:
    models = KINDS[kind]
    return Source(
        kind,
        name,
        models.request.model_validate(json.loads(request)),
        models.result.model_validate(json.loads(result)),
    )


def file_answer(media_type: str) -> dict[str, Any]:
    """The arguments of a route that answers with a file."""
    content = {media_type: {"schema": {"type": "string", "format": "binary"}}}
    return {"response_class": Response, "responses": {200: {"content": content}}}


def add_exports(router: APIRouter, noun: str, kinds: Collection[str], find: _Find) -> None:
    """Add, under /<noun>s/{id}/, each export that one of `kinds` has."""
    for export in EXPORTS:
        if any(map(export.has, kinds)):
            router.get(
                f"/{noun}s/{{id}}/{export.file}",
                name=f"get_{noun}_{export.file.replace('.', '_')}",
                summary=export.about,
                **file_answer(export.media_type),
            )(_route(export, find))


def _route(export: Export, find: _Find) -> Callable[..., Response]:
    def get_export(
        id: str, service: Service, units: Units = None, revision: Revision = None
    ) -> Response:
        source = replace(find(service.database, id), units=units, revision=revision)
        if export.kinds and not export.has(source.kind):
            raise NotFound(f"{export.file} is for the kinds {', '.join(export.kinds)}")
        name = source.name or f"{source.kind}-{id[-8:]}"
        inline = export.media_type == "text/html"
        name = file_name(name, revision, f"-{export.file}")
        return download(export.write(source), export.media_type, name, inline=inline)

    return get_export
