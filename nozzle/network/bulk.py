"""Thousands of like models made a column at a time, several times as fast as one by one."""

import math
from collections import defaultdict, deque
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cache
from itertools import repeat
from operator import attrgetter, itemgetter, setitem
from typing import Annotated, Any, TypeVar

from pydantic import BaseModel, TypeAdapter, ValidatorFunctionWrapHandler, WrapValidator

from nozzle._schema import Model

_Made = TypeVar("_Made", bound=BaseModel)

_MANY = 32


class Checked(Model):
    """A model whose only rule between its fields is `check`, so that it can be made in bulk."""

    def check(self) -> None:
        """Raise InputError if the fields do not go together."""

    @classmethod
    def clash(cls, given: frozenset[str]) -> tuple[str, str] | None:
        """The fault, and its field, if these fields cannot all be given."""
        return None


def build(model: type[_Made], columns: Mapping[str, Sequence[Any]]) -> list[_Made]:
    """As `model_construct` for each row: nothing is checked, and the defaults are shared."""
    size, blank = len(next(iter(columns.values()))), _defaults(model)
    values = list(map(dict.copy, repeat(blank, size)))
    for name, cells in columns.items():
        _each(map(setitem, values, repeat(name), cells))
    made = list(map(object.__new__, repeat(model, size)))
    for slot, contents in (
        ("__dict__", values),
        ("__pydantic_fields_set__", repeat(set(columns))),
        ("__pydantic_extra__", repeat(None)),
        ("__pydantic_private__", repeat(None)),
    ):
        _each(map(vars(BaseModel)[slot].__set__, made, contents))
    return made


def column(models: Iterable[BaseModel], name: str) -> list[Any]:
    """One field of each."""
    return list(map(attrgetter(name), models))


def in_bulk(model_of: Callable[[dict[str, Any]], type[Checked]]) -> WrapValidator:
    """For a list. Entries with the same fields are checked together; pydantic names a fault."""

    def validate(entries: Any, usual: ValidatorFunctionWrapHandler) -> Any:
        if type(entries) is list and len(entries) >= _MANY and set(map(type, entries)) == {dict}:
            try:
                return _validate_groups(entries, model_of, usual)
            except (ValueError, KeyError, TypeError):
                pass
        return usual(entries)

    return WrapValidator(validate)


def _validate_groups(
    entries: list[dict[str, Any]],
    model_of: Callable[[dict[str, Any]], type[Checked]],
    usual: ValidatorFunctionWrapHandler,
) -> list[Any]:
    groups = defaultdict(list)
    for i, entry in enumerate(entries):
        groups[entry.get("type"), tuple(entry)].append(i)
    found: list[Any] = [None] * len(entries)
    for members in groups.values():
        alike = list(map(entries.__getitem__, members))
        model, keys = model_of(alike[0]), alike[0].keys()
        if len(alike) < _MANY or model.clash(frozenset(keys)):
            made = usual(alike)
        else:
            usual(alike[:1])
            columns = {}
            for key in keys:
                name, adapter = _adapter(model, key)
                columns[name] = _validated(adapter, list(map(itemgetter(key), alike)))
            made = build(model, columns)
            _each(map(model.check, made))
        _each(map(found.__setitem__, members, made))
    return found


def _validated(adapter: TypeAdapter[Any], values: list[Any]) -> list[Any]:
    """A number's only rule is its range, so the least and the greatest speak for all."""
    if set(map(type, values)) == {float} and math.isfinite(sum(values)):
        adapter.validate_python([min(values), max(values)])
        return values
    return adapter.validate_python(values)


def _each(calls: Iterable[Any]) -> None:
    deque(calls, maxlen=0)


@cache
def _defaults(model: type[BaseModel]) -> dict[str, Any]:
    return {name: field.default for name, field in model.model_fields.items()}


@cache
def _adapter(model: type[BaseModel], key: str) -> tuple[str, TypeAdapter[Any]]:
    """The field with this name or alias, and its own validator for a list of values."""
    name = (
        key
        if key in model.model_fields
        else {f.alias: n for n, f in model.model_fields.items()}[key]
    )
    field = model.model_fields[name]
    entry: Any = Annotated[field.annotation, *field.metadata, None]
    return name, TypeAdapter(list[entry], config={"allow_inf_nan": False})
