"""Reading a batch, from JSON or from a spreadsheet, with every bad row reported by its number."""

import re
from collections.abc import Callable, Iterable
from typing import Any, TypeVar

from pydantic import ValidationError, field_validator

from app.errors import Invalid
from app.jobs.kinds import KINDS
from app.jobs.sheet_fields import FIELDS, labels, normalize
from app.jobs.submit import MAX_ERRORS, Entry, fault
from nozzle import InputError
from nozzle._schema import Model, input_errors, suggest
from nozzle.client.schemas import MAX_BATCH, FieldError, Name
from nozzle.tables import Record, Table, read_records

_Source = TypeVar("_Source")

# An opening bracket in UTF-8 or UTF-16, after any byte-order mark, or a comment to complain of.
_JSON = re.compile(rb"[\xef\xbb\xbf\xff\xfe\s\0]*+((//|/\*|#|```).*+\s*+)?(\{|\[[\s\0]*+[{\]])")


class _Item(Model):
    kind: str
    request: Any
    name: Name | None = None

    @field_validator("kind")
    @classmethod
    def _known(cls, kind: str) -> str:
        if kind not in KINDS:
            raise InputError(f"unknown kind; {suggest(kind[:80], KINDS)}")
        return kind


def is_json(content: bytes) -> bool:
    """Whether a batch is JSON rather than a spreadsheet. Its stated type cannot be trusted."""
    return _JSON.match(content) is not None


def from_list(items: list[Any]) -> list[Entry]:
    def read(index: int) -> Entry:
        return _entry(items[index], index + 1, f"jobs.{index}", f"jobs.{index}.request")

    return _collect(range(len(items)), read)


def from_sheet(table: Table, kind: str | None) -> list[Entry]:
    """A plate problem from each row. `kind` is for the rows that do not state their own."""
    records = read_records(table, FIELDS, limit=MAX_BATCH, labels=labels())
    if not records:
        raise InputError("the spreadsheet has no rows below its header")
    # Chosen for the whole sheet, so that a row with a forgotten design is an error.
    given = {name for record in records for name in record.values}
    usual = "tolerance" if "tolerances" in given else "simulation"
    usual = kind or (usual if "design" in given else "optimization")

    def read(record: Record) -> Entry:
        if record.error:
            plain = record.error.message.removeprefix(f"row {record.row}, ")
            raise Invalid([fault(InputError(plain, record.error.field), record.row)])
        try:
            request = normalize(record.values)
        except InputError as error:
            raise Invalid([fault(error, record.row)]) from None
        item = {"kind": request.pop("kind", usual), "name": request.pop("name", None)}
        return _entry(item | {"request": request}, record.row, "", "")

    return _collect(records, read)


def _entry(given: Any, row: int, item_path: str, request_path: str) -> Entry:
    path = item_path
    try:
        item = _Item.model_validate(given)
        path, kind = request_path, KINDS[item.kind]
        return Entry(row, item.name, kind, kind.request.model_validate(item.request), path)
    except ValidationError as invalid:
        errors = input_errors(invalid.errors()[:MAX_ERRORS])
        raise Invalid([fault(error, row, path) for error in errors]) from None


def _collect(sources: Iterable[_Source], read: Callable[[_Source], Entry]) -> list[Entry]:
    entries: list[Entry] = []
    faults: list[FieldError] = []
    for source in sources:
        try:
            entries.append(read(source))
        except Invalid as invalid:
            faults += invalid.errors
            if len(faults) >= MAX_ERRORS:
                break
    if faults:
        raise Invalid(faults[:MAX_ERRORS])
    return entries
