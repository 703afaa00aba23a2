"""A spreadsheet with a request on each row."""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from nozzle._errors import InputError
from nozzle._schema import suggest
from nozzle.tables.cells import Cell, Percent, is_number, quoted, tidy
from nozzle.tables.headers import Names, key, split_unit
from nozzle.tables.layout.body import Layout
from nozzle.tables.meaning.ambient import stated_ambient
from nozzle.tables.meaning.columns import Column, find_columns
from nozzle.tables.meaning.numbers import Notation, ambiguity, find_notation
from nozzle.tables.meaning.rows import too_many_cells
from nozzle.tables.meaning.typed_cells import read_flag
from nozzle.tables.options import AMBIENT, ReadOptions
from nozzle.tables.table import Table
from nozzle.tables.units import UNITS, Unit, parse_unit, split_amount

_REMARKS = {"note", "notes", "comment", "comments", "remark", "remarks", "description", "#"}
_TOTAL = re.compile("((grand |sub)?totals?|summe|sum):?", re.IGNORECASE)


@dataclass(frozen=True)
class Record:
    row: int
    """The file's own number, from 1."""
    values: dict[str, Any]
    """Nested as the fields' paths say, in SI, and without the blank cells."""
    error: InputError | None = None
    """The row's first fault. `values` then has the cells that could be read."""


def read_records(
    table: Table,
    fields: Mapping[str, str],
    *,
    options: ReadOptions | None = None,
    limit: int = 10_000,
    labels: Mapping[str, str] | None = None,
) -> list[Record]:
    """Read each row into nested values, such as `{"design": {"xn": 0.005}}`.

    `fields` maps dotted paths to a Quantity, `text` or `flag`; `length[]` is a list of lengths.
    A header is a path or its ending (`xn [mm]`); of the paths that end so, the first is meant.
    `labels` maps further headers, such as `Row pitch`, to paths.
    A fault in the header raises InputError. A fault in a row is left in its record.
    """
    options = options or ReadOptions()
    spellings = {path: path for path in fields}
    for path in fields:
        parts = path.split(".")
        for start in range(len(parts)):
            spellings.setdefault(".".join(parts[start:]), path)
            spellings.setdefault("_".join(parts[start:]), path)
    taken = {key(spelling) for spelling in spellings}
    spellings |= {text: path for text, path in (labels or {}).items() if key(text) not in taken}
    layout, columns = find_columns(table, Names(spellings), fields, options)
    if layout.doubt:
        raise layout.doubt
    rows = sorted([*layout.rows, *(row for row in layout.labelled if _is_named(layout, row))])
    if len(rows) > limit:
        raise InputError(f"the table has {len(rows):,} rows, and the limit is {limit:,}; split it")
    for column in columns:
        bare = split_unit(column.header)[0]
        if column.header and not (column.name or column.left_out or key(bare) in _REMARKS):
            hint = suggest(
                bare[:80], [word for word in spellings if word in fields or "." not in word]
            )
            column.fail(layout.header.row, f"unknown column; {hint}")
        if column.stated.standard_volume:
            column.fail(layout.header.row, "this is a volume flow; give the mass flow")
        if column.error:
            raise column.error
    used = [column for column in columns if column.name]
    numeric = [column for column in used if fields[str(column.name)] in UNITS]
    notation = find_notation(layout, numeric, options)
    ambient = 0.0
    if gauge := next((column for column in used if column.unit.gauge), None):
        ambient = options.ambient_pressure or stated_ambient(layout) or 0.0
        if not ambient:
            raise InputError(
                f"{layout.sheet.place(layout.header.row, gauge.index, gauge.header)}: this is a "
                "gauge pressure; add a title row such as 'Ambient pressure: 1013 mbar', or make "
                "it absolute",
                f"table.{AMBIENT}",
            )
    records = (_record(layout, row, columns, fields, notation, ambient) for row in rows)
    return [record for record in records if record.values or record.error]


def _is_named(layout: Layout, row: int) -> bool:
    """Whether a row that looks like a comment or a statistic is a case called "#a" or "Max"."""
    cells = layout.sheet.texts(row)
    first = next(index for index, cell in enumerate(cells) if cell)
    return (
        layout.header.kinds[first : first + 1] == ["text"]
        and len(cells) >= len(layout.header.names)
        and any(cells[first + 1 :])
        and not _TOTAL.fullmatch(cells[first])
    )


def _record(
    layout: Layout,
    row: int,
    columns: list[Column],
    fields: Mapping[str, str],
    notation: Notation,
    ambient: float,
) -> Record:
    [number] = layout.sheet.numbers([row])
    if (extra := layout.sheet.overhang(row, len(columns))) > 0:
        return Record(number, {}, too_many_cells(layout, row, extra))
    values: dict[str, Any] = {}
    fault = None
    for column, cell in zip(columns, layout.sheet.cells(row), strict=False):
        if column.name is None or not tidy(cell):
            continue
        try:
            value = _value(cell, fields[column.name], column, notation, ambient)
        except InputError as error:
            where = layout.sheet.place(row, column.index, column.header)
            fault = fault or InputError(f"{where}: {error.message}", column.name)
            continue
        if value is not None:
            *parents, last = column.name.split(".")
            target = values
            for parent in parents:
                target = target.setdefault(parent, {})
            target[last] = value
    return Record(number, values, fault)


def _value(cell: Cell, kind: str, column: Column, notation: Notation, ambient: float) -> Any:
    text = tidy(cell)
    if kind == "text":
        return text
    if kind == "flag":
        return read_flag(text)
    if kind.endswith("[]"):
        # A list is typed by hand, so its decimal mark is whichever it has.
        items = re.split(r",? |[;|] ?", text.strip("[]() "))
        own = Notation("," if any("," in item for item in items) else ".", stated=True)
        return [_value(item, kind[:-2], column, own, ambient) for item in items if item]
    if not text.strip("-\u2013\u2014"):
        return None
    unit = column.unit
    if isinstance(cell, Percent):
        cell, unit = 100 * cell, parse_unit("%", kind)
    elif not is_number(cell):
        # Even NaN and #N/A fail: a formula that went wrong must not fall back on a default.
        if not (amount := split_amount(text)):
            raise InputError(f"{quoted(text)} is not a number; correct it, or leave the cell blank")
        cell, unit = amount[0], parse_unit(amount[1], kind)
        if unit.gauge and not ambient:
            raise InputError(f"{quoted(text)} is a gauge pressure; make it absolute")
    if notation.may_be_grouped(cell) and not notation.reason:
        raise InputError(ambiguity(cell))
    value = notation.read(cell)
    if unit != Unit():
        value = float(f"{value * unit.scale + unit.offset + ambient * unit.gauge:.15g}")
    if not math.isfinite(value):
        raise InputError(f"{quoted(text)} is not a finite number")
    return int(value) if kind == "number" and value.is_integer() else value
