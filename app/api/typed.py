"""The shapes that join the library's models to the service's, made from the registry of kinds."""

import operator
from enum import StrEnum
from functools import reduce
from typing import Annotated, Any, Literal

from pydantic import Field, create_model

from app.jobs.kinds import KINDS, Kind
from nozzle._schema import Model
from nozzle.client.schemas import MAX_BATCH, JobSummary, Name
from nozzle.client.schemas.stored import Solution

KindName: Any = StrEnum("KindName", list(KINDS))  # type: ignore[misc]


def _model(title: str, base: Any, **fields: Any) -> Any:
    # It has no source, and pydantic would spend a twentieth of a second looking for docstrings.
    plain = {"use_attribute_docstrings": False}
    return create_model(title, __base__=base, __cls_kwargs__=plain, **fields)


def _tagged(kind: Kind[Any, Any], suffix: str, base: type[Any], **fields: Any) -> Any:
    tag: Any = Literal[kind.name]
    title = f"{kind.name.title()}{suffix}"
    return _model(title, base, kind=tag, request=kind.request, **fields)


def _by_kind(models: Any) -> Any:
    return Annotated[reduce(operator.or_, models), Field(discriminator="kind")]


def stored(kind: Kind[Any, Any]) -> Any:
    """An instant kind's result, with its record and its request."""
    title = f"Stored{kind.name.title()}"
    return _model(title, (kind.result, Solution), request=kind.request)


JOBS = {name: _tagged(k, "Job", JobSummary, result=k.result | None) for name, k in KINDS.items()}
AnyJob = _by_kind(JOBS.values())
_AnyEntry = _by_kind(_tagged(k, "Entry", Model, name=(Name | None, None)) for k in KINDS.values())

BatchRequest = _model(
    "BatchRequest",
    Model,
    name=(Name | None, None),
    jobs=Annotated[list[_AnyEntry], Field(min_length=1, max_length=MAX_BATCH)],  # type: ignore[valid-type]
)
