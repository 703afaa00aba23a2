"""Reading the service's answers, which may come from a later version.

Results echo requests, whose models refuse whatever this version could not solve. In an answer
that is no fault, so a part that its model refuses is read piece by piece. An unknown field is
dropped, an unknown choice stays text, and an unknown type of element stays a dictionary.
"""

import json
from contextlib import suppress
from functools import cache, reduce
from operator import or_
from types import NoneType, UnionType
from typing import Annotated, Any, Literal, TypeVar, Union, cast, get_args, get_origin

from pydantic import BaseModel, TypeAdapter, ValidationError

_Answer = TypeVar("_Answer", bound=BaseModel)


def read_answer(model: type[_Answer], answer: bytes | dict[str, Any] | None) -> _Answer:
    """`answer` as a `model`. A missing field, or a value of another type, is still an error."""
    if isinstance(answer, bytes):
        try:
            return model.model_validate_json(answer)
        except ValidationError as refusal:
            if refusal.errors()[0]["type"] == "json_invalid":
                raise
        answer = json.loads(answer)
    return cast(_Answer, _read_model(model, answer))


def _read_model(model: type[BaseModel], data: Any) -> BaseModel:
    try:
        return model.model_validate(data)
    except ValidationError:
        if not _is_complete(model, data):
            raise
    known = {
        name: _read(field.annotation, data[field.alias or name])
        for name, field in model.model_fields.items()
        if (field.alias or name) in data
    }
    with suppress(ValidationError):
        return model.model_validate(known)
    return model.model_construct(**known)


def _read(annotation: Any, data: Any) -> Any:
    forms = _forms(annotation)
    models = [form for form in forms if isinstance(form, type) and issubclass(form, BaseModel)]
    if models and isinstance(data, dict):
        if len(models) > 1:
            models = [m for m in models if _is_complete(m, data) and _has_tags_of(m, data)]
        if not models:
            return data
        return _read_model(max(models, key=lambda m: len(m.model_fields.keys() & data)), data)
    for form in forms:
        container, parts = get_origin(form), get_args(form)
        if container is Literal and isinstance(data, str):
            return data
        if container is dict and isinstance(data, dict):
            return {key: _read(parts[1], value) for key, value in data.items()}
        if container in (list, tuple) and isinstance(data, list):
            each = parts if container is tuple and ... not in parts else parts[:1] * len(data)
            return container(map(_read, each, data))
    return _adapter(forms).validate_python(data)


def _forms(annotation: Any) -> tuple[Any, ...]:
    """The types that a value may have, without this version's limits on it."""
    if get_origin(annotation) is Annotated:
        return _forms(get_args(annotation)[0])
    if get_origin(annotation) in (Union, UnionType):
        return tuple(form for member in get_args(annotation) for form in _forms(member))
    return (NoneType if annotation is None else annotation,)


@cache
def _adapter(forms: tuple[Any, ...]) -> TypeAdapter[Any]:
    return TypeAdapter(reduce(or_, forms))


def _is_complete(model: type[BaseModel], data: Any) -> bool:
    required = (f.alias or name for name, f in model.model_fields.items() if f.is_required())
    return isinstance(data, dict) and all(name in data for name in required)


def _has_tags_of(model: type[BaseModel], data: dict[str, Any]) -> bool:
    """A tag is a field with one possible value, such as an element's `type`."""
    return all(
        data.get(name) in get_args(field.annotation)
        for name, field in model.model_fields.items()
        if get_origin(field.annotation) is Literal and len(get_args(field.annotation)) == 1
    )
