"""The form of an export, and the function that each kind of result registers with."""

from dataclasses import dataclass, field
from functools import singledispatch

from pydantic import BaseModel

from nozzle._errors import InputError
from nozzle._schema import Notice
from nozzle.reports.grid import Row, flat
from nozzle.reports.grid import measured as measured


@dataclass(frozen=True)
class Contents:
    summary: Row
    sheets: dict[str, list[Row]]
    """The first is the main table."""
    warnings: list[Notice]
    headline: Row = field(default_factory=dict)
    """What a CSV file, which has only the main table, repeats on each of its rows."""
    main: list[Row] | None = None
    """For a CSV file, if it is not the first sheet."""


def own_fields(result: BaseModel, kind: type[BaseModel], omit: str, prefix: str = "") -> Row:
    """The fields of `kind` alone: a stored result has more, such as its request."""
    fields = {name: getattr(result, name) for name in kind.__pydantic_fields__}
    return flat(fields, omit=f"warnings {omit}", prefix=prefix)


def as_rows(items: list) -> list[Row]:
    return [flat(item) for item in items]


@singledispatch
def contents(result: BaseModel) -> Contents:
    raise InputError(f"a {type(result).__name__} is not a result that can be exported")
