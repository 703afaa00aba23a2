"""A network as a workbook, and back. The columns are the fields of its models."""

import re
from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from pydantic import BaseModel, ValidationError

from nozzle._errors import InputError
from nozzle._schema import Notice, annotation_parts, input_errors, suggest
from nozzle.network.elements import TYPES
from nozzle.network.model import Gas, GasRow, Network, Node
from nozzle.plate.quantities import Range
from nozzle.tables.cells import Cell, quoted, tidy
from nozzle.tables.formats.sheet import Sheet
from nozzle.tables.headers import key, split_unit
from nozzle.tables.meaning.typed_cells import read_flag, read_typed
from nozzle.tables.systems import ShownUnit, UnitSystem, shown_unit
from nozzle.tables.writing import AllDigits, Value, write_xlsx

Fields = dict[str, Any]


class _Field(NamedTuple):
    kind: type
    """float, bool or str; for a list, of its items."""
    unit: str
    listed: bool


def _fields(*models: type[BaseModel]) -> dict[str, _Field]:
    found: dict[str, _Field] = {}
    for model in models:
        for name, info in model.model_fields.items():
            parts = [*info.metadata, *annotation_parts(info.annotation)]
            if not any(isinstance(part, type) and issubclass(part, BaseModel) for part in parts):
                kind = next((of for of in (float, bool) if any(part is of for part in parts)), str)
                unit = next((part.unit for part in parts if isinstance(part, Range)), "")
                listed = any(part is list or part is tuple for part in parts)
                found.setdefault(info.alias or name, _Field(kind, unit, listed))
    return found


_TEXT = _Field(str, "", listed=False)
_SHEETS = {
    "Nodes": _fields(Node),
    "Elements": dict.fromkeys(("id", "type", "from", "to"), _TEXT) | _fields(*TYPES.values()),
    "Gas": _fields(Gas),
    "Gas table": _fields(GasRow),
}
_PATHS = {"nodes": "Nodes", "elements": "Elements", "gas.table": "Gas table", "gas": "Gas"}
_CASES, _GUIDE = "Cases", "Fields"
_LABELS = {key(of.label): name for model in TYPES.values() for name, of in model.FIELDS.items()}


def network_xlsx(network: Network, *, units: UnitSystem | None = None) -> bytes:
    """A workbook that `read_network` reads back: exactly in SI, and else to 14 digits."""
    whole = network.model_dump(exclude_none=True)
    gas = whole.get("gas", {})
    parts = {
        "Nodes": whole["nodes"],
        "Elements": whole["elements"],
        "Gas table": gas.pop("table", ()),
    }
    parts["Gas"] = [gas] if gas else []
    sheets: dict[str, tuple[list[str], list[list[Value]]]] = {}
    for title, fields in _SHEETS.items():
        if rows := parts[title]:
            used = {name for row in rows for name in row}
            kept = {name: field for name, field in fields.items() if name in used}
            sheets[title] = (
                [_header(name, field.unit, units) for name, field in kept.items()],
                [
                    [_written(row.get(name), f.unit, units) for name, f in kept.items()]
                    for row in rows
                ],
            )
    if cases := network.cases:
        columns = {name: _case_field(name).unit for case in cases for name in case.values}
        sheets[_CASES] = (
            ["column", "unit", *(case.name for case in cases)],
            [
                [
                    name,
                    _shown(si, units).symbol,
                    *(_written(c.values.get(name), si, units) for c in cases),
                ]
                for name, si in columns.items()
            ],
        )
    sheets[_GUIDE] = (
        ["type", "header", "label", "meaning, in SI"],
        [
            [kind, _header(name, field.unit, units), field.label, field.help]
            for kind, model in TYPES.items()
            for name, field in model.FIELDS.items()
        ],
    )
    return write_xlsx(sheets)


def _shown(si: str, units: UnitSystem | None) -> ShownUnit:
    # A rotor's speed has a field for each unit.
    return shown_unit(si, None if si == "rad/s" else units)


def _header(name: str, si: str, units: UnitSystem | None) -> str:
    return f"{name} [{_shown(si, units).symbol}]" if si else name


def _written(value: Any, si: str, units: UnitSystem | None) -> Value:
    if isinstance(value, list | tuple):
        return "; ".join(repr(_written(each, si, units)) for each in value)
    if isinstance(value, bool | str | None):
        return value
    return AllDigits(_shown(si, units).from_si(value))


def _case_field(column: str) -> _Field:
    name = column.rpartition(".")[2]
    known = _SHEETS["Nodes"].get(name) or _SHEETS["Elements"].get(name)
    return _Field(float, known.unit if known else "", listed=False)


def read_workbook(sheets: list[Sheet]) -> tuple[Network, list[Notice]]:
    by_title = {key(sheet.name or ""): sheet for sheet in sheets}
    if not {"nodes", "elements"} <= by_title.keys():
        raise InputError(
            "a network's workbook has the sheets Nodes and Elements; export a network to see them"
        )
    notices: list[Notice] = []
    read = {
        title: dict(_rows(sheet, fields, notices))
        if (sheet := by_title.pop(key(title), None))
        else {}
        for title, fields in _SHEETS.items()
    }
    whole: Fields = {"nodes": [*read["Nodes"].values()], "elements": [*read["Elements"].values()]}
    if len(read["Gas"]) > 1:
        raise InputError("sheet 'Gas': a network has one gas; keep one row")
    if read["Gas"] or read["Gas table"]:
        table = {"table": [*read["Gas table"].values()]} if read["Gas table"] else {}
        whole["gas"] = next(iter(read["Gas"].values()), {}) | table
    if sheet := by_title.pop(key(_CASES), None):
        whole["cases"] = _cases(sheet)
    joined = {element.get(end) for element in whole["elements"] for end in ("from", "to")}
    if alone := [
        quoted(str(node.get("id"))) for node in whole["nodes"] if node.get("id") not in joined
    ]:
        message = (
            f"No element joins these nodes; check that they are no totals: {', '.join(alone[:8])}."
        )
        notices.append(Notice(code="unjoined_nodes", message=message))
    if others := [quoted(str(s.name)) for title, s in by_title.items() if title != key(_GUIDE)]:
        message = f"These sheets are no part of a network, and were not read: {', '.join(others)}."
        notices.append(Notice(code="unused_sheets", message=message))
    try:
        return Network.model_validate(whole), notices
    except ValidationError as invalid:
        raise _placed(input_errors(invalid.errors())[0], read) from None


def _placed(error: InputError, read: Mapping[str, dict[int, Fields]]) -> InputError:
    """The error, with the sheet and the row in place of a path."""
    match = re.fullmatch(
        r"(nodes|elements|gas\.table|gas)(?:\.(\d+))?(?:\.(.+))?", error.field or ""
    )
    if not match or not (rows := [*read[title := _PATHS[match[1]]]]):
        return error
    row = f", row {rows[int(match[2])] + 1}" if match[2] else ""
    column = f", column {quoted(match[3])}" if match[3] else ""
    return InputError(f"sheet '{title}'{row}{column}: {error.message}")


def _top(sheet: Sheet, names: Mapping[str, Any]) -> int | None:
    """The header's row, under any titles."""
    filled = [row for row in range(min(len(sheet), 100)) if sheet.lead(row)]
    known = {row: sum(key(split_unit(t)[0]) in names for t in sheet.texts(row)) for row in filled}
    return max(known, key=known.__getitem__, default=None)


def _rows(
    sheet: Sheet, fields: Mapping[str, _Field], notices: list[Notice]
) -> Iterator[tuple[int, Fields]]:
    if (top := _top(sheet, fields)) is None:
        return
    columns: dict[str, tuple[int, str | None]] = {}
    for at, header in enumerate(sheet.texts(top)):
        bare, unit = split_unit(header)
        name = key(bare) if key(bare) in fields else _LABELS.get(key(bare), "")
        where = f"sheet {quoted(str(sheet.name))}, {sheet.place(top, at, header)}"
        if re.fullmatch("notes?|comments?|remarks?|description", key(bare)):
            notices.append(Notice(code="unused_columns", message=f"Not read: {where}."))
        elif name in columns:
            raise InputError(f"{where}: column {columns[name][0] + 1} holds {name} too")
        elif name in fields:
            columns[name] = at, unit
        elif header or any(map(tidy, sheet.column(range(top, len(sheet)), at))):
            raise InputError(f"{where}: unknown column; {suggest(bare[:80], fields)}")
    for row in range(top + 1, len(sheet)):
        cells = sheet.cells(row)
        values = {
            name: _value(sheet, row, at, cells[at], fields[name], unit)
            for name, (at, unit) in columns.items()
            if tidy(cells[at])
        }
        if "type" in values:
            values["type"] = key(values["type"])
        if values:
            yield row, values


def _value(sheet: Sheet, row: int, column: int, cell: Cell, field: _Field, unit: str | None) -> Any:
    try:
        if field.kind is str:
            return cell.strip() if isinstance(cell, str) else tidy(cell)
        if field.kind is bool:
            return read_flag(cell)
        if not field.listed:
            return read_typed(cell, field.unit, unit)
        items = re.split(r" ?; ?|, ", tidy(cell)) if isinstance(cell, str) else [cell]
        return [read_typed(item, field.unit, unit, mark_known=True) for item in items if item != ""]
    except InputError as error:
        where = f"sheet {quoted(str(sheet.name))}, {sheet.place(row, column)}"
        raise InputError(f"{where}: {error.message}") from None


def _cases(sheet: Sheet) -> list[Fields]:
    if (top := _top(sheet, {"column": 0, "unit": 0})) is None:
        return []
    if [key(text) for text in sheet.texts(top)[:2]] != ["column", "unit"]:
        raise InputError(f"sheet '{_CASES}': head it with column, unit and the cases' names")
    names = [_value(sheet, top, 0, cell, _TEXT, None) for cell in sheet.cells(top)]
    cases: dict[int, Fields] = {
        at: {"name": n, "values": {}} for at, n in enumerate(names) if n and at > 1
    }
    for row in range(top + 1, len(sheet)):
        cells = sheet.cells(row)
        column = _value(sheet, row, 0, cells[0], _TEXT, None)
        for at, case in cases.items():
            if tidy(cells[at]):
                field, unit = _case_field(column), tidy(cells[1]) or None
                case["values"][column] = _value(sheet, row, at, cells[at], field, unit)
    return [*cases.values()]
