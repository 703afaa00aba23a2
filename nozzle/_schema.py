"""The bases of every request and result, and the plain-words form of their errors."""

from collections.abc import Iterable, Iterator, Mapping
from difflib import get_close_matches
from typing import Annotated, Any, get_args, get_origin

from pydantic import BaseModel, ConfigDict, Field, model_validator

from nozzle._errors import InputError

# Strict, so that `true` is not read as 1 nor "1,5" as anything. Integers pass as numbers.
Number = Annotated[float, Field(strict=True)]
Count = Annotated[int, Field(strict=True)]
Seed = Annotated[int, Field(strict=True, ge=0, le=2**53 - 1)]


def omitted(default: Any = None, **settings: Any) -> Any:
    """A field that is left out of JSON while it has its default.

    Results echo their inputs, and the first release's client refuses an echo that has a field
    which it does not know. So every input added since then is declared with this.
    """
    return Field(default, exclude_if=lambda value: value == default, **settings)


class Model(BaseModel):
    """A request or a part of one: immutable, finite, and with no unknown field."""

    model_config = ConfigDict(
        extra="forbid",
        frozen=True,
        allow_inf_nan=False,
        validate_by_name=True,
        serialize_by_alias=True,
        use_attribute_docstrings=True,
    )

    @model_validator(mode="before")
    @classmethod
    def _name_the_near_miss(cls, data: Any) -> Any:
        if not isinstance(data, dict) or data.keys() <= cls.__pydantic_fields__.keys():
            return data
        known = [field.alias or name for name, field in cls.__pydantic_fields__.items()]
        for key in data:
            if key not in known and key not in cls.__pydantic_fields__:
                name = str(key)[:80]
                raise InputError(f"unknown field; {suggest(name, known)}", name)
        return data


class Result(BaseModel):
    """A result or a part of one. It is valid JSON: what does not exist is None, never NaN."""

    model_config = ConfigDict(
        frozen=True,
        allow_inf_nan=False,
        validate_by_name=True,
        serialize_by_alias=True,
        use_attribute_docstrings=True,
        json_schema_serialization_defaults_required=True,
    )


class Notice(Result):
    """Something to know before relying on a result."""

    code: str
    """Stable, for programs."""
    message: str
    """In plain words, for people."""


def annotation_parts(annotation: Any) -> Iterator[Any]:
    """Every type and annotation within it: `list`, `float` and the range of a list of lengths."""
    yield get_origin(annotation) or annotation
    for part in get_args(annotation):
        yield from annotation_parts(part)


def suggest(name: str, known: Iterable[str]) -> str:
    """The end of a message about a name that is not among the `known` ones."""
    by_lower_case = {candidate.lower(): candidate for candidate in known}
    if close := get_close_matches(name.lower(), by_lower_case, n=1):
        return f"did you mean '{by_lower_case[close[0]]}'?"
    names = list(by_lower_case.values())
    return f"choose from {', '.join(names[:15])}{', ...' if len(names) > 15 else ''}"


def input_errors(errors: Iterable[Mapping[str, Any]]) -> list[InputError]:
    """Pydantic's `errors()` as InputErrors that each carry the whole path of their field.

    A validator that raises InputError names its field relative to its own model.
    """
    found = []
    for error in errors:
        path = [str(part) for part in error["loc"]]
        message = error["msg"].removeprefix("Value error, ")
        cause = error.get("ctx", {}).get("error")
        if isinstance(cause, InputError):
            message = cause.message
            path += [cause.field] if cause.field else []
        found.append(InputError(message, ".".join(path) or None))
    return found
