"""From nested results to flat tables."""

import re
from collections.abc import Iterable, Mapping
from typing import Any

from pydantic import BaseModel

from nozzle.reports.labels import label_of
from nozzle.reports.units import unit_of
from nozzle.tables.systems import DIFFERENCE, UnitSystem, in_system, shown_unit

Row = dict[str, Any]
"""Cells by the dotted path of their field."""

_SPREAD = re.compile("difference|rise|error|sigma|std|margin|tolerance|residual")
_STATISTIC = re.compile(
    r"outputs\.(\w+)\.(?:nominal|limit|mean|std|percentiles\..+)|(\w+)\.(?:min|max)"
    r"|parameters\..+\.(\w+)\.(?:value|standard_error)"
)
_SHARES = re.compile(r"shares\.|sensitivit")


class _Amount(float):
    """A number whose unit is in its row, and not in its column."""

    unit: str


class _Unit(str):
    """The cell that names the unit of a row's amounts."""


class _Numbers(str):
    """A list of numbers as one cell."""

    numbers: list[float]


def measured(row: Row, unit: str, *, levels: str = "", spreads: str = "") -> Row:
    """The row with a cell `unit`, in which the cells named are, so that they can be converted.

    `spreads` are differences, such as a standard error, which in degC and degF have no offset.
    """
    amounts = {}
    for names, its_unit in ((levels, unit), (spreads, DIFFERENCE if unit == "K" else unit)):
        for name in names.split():
            if row.get(name) is not None:
                amounts[name] = amount = _Amount(row[name])
                amount.unit = its_unit
    return row | amounts | {"unit": _Unit(unit)}


def flat(value: BaseModel | Mapping[str, Any], *, omit: str = "", prefix: str = "") -> Row:
    """The fields, less those named in `omit`. A pair is a range; a plain list becomes text."""
    if isinstance(value, BaseModel):
        fields = type(value).__pydantic_fields__
        value = {fields[name].alias or name: item for name, item in value}
    row: Row = {}
    omitted = omit.split()
    for name, item in value.items():
        if name in omitted:
            continue
        if item is None or isinstance(item, float | int | str):
            row[prefix + name] = item
        elif isinstance(item, BaseModel | Mapping):
            row |= flat(item, prefix=f"{prefix}{name}.")
        elif isinstance(item, tuple) and len(item) == 2 and not isinstance(item[0], str):
            row[f"{prefix}{name}.low"], row[f"{prefix}{name}.high"] = item
        elif item and isinstance(item[0], BaseModel):
            row |= flat({str(at): each for at, each in enumerate(item)}, prefix=f"{prefix}{name}.")
        elif item and all(type(each) in (float, int) for each in item):
            row[prefix + name] = cell = _Numbers("; ".join(map(str, item)))
            cell.numbers = list(item)
        else:
            row[prefix + name] = "; ".join(map(str, item))
    return row


def by_row(columns: BaseModel) -> list[Row]:
    """From a model whose fields are lists that run together."""
    lists = dict(columns)
    return [dict(zip(lists, row, strict=True)) for row in zip(*lists.values(), strict=True)]


def table(
    rows: Iterable[Row], units: UnitSystem | None = None, *, labelled: bool = False
) -> tuple[list[str], list[list[Any]]]:
    """A header with units, and the rows under it: in SI, or in the system of `units`."""
    rows = list(rows)
    paths: dict[str, None] = {}
    for row in rows:
        if not row.keys() <= paths.keys():
            paths |= dict.fromkeys(row)
    # A part that is None in some rows, such as `plate`, has its own columns from the others.
    parents = {path.rpartition(".")[0] for path in paths}
    kept = [path for path in paths if path not in parents]
    si = {path: _si_unit(path) for path in kept}
    header = [
        (label_of(path) if labelled else path)
        + (f" [{shown_unit(si[path], units).symbol}]" if si[path] else "")
        for path in kept
    ]
    return header, [[_cell(row.get(path), si[path], units) for path in kept] for row in rows]


def listing(row: Row, units: UnitSystem | None = None) -> list[Row]:
    """One row turned on its side, without the fields that have no value."""
    return [
        ({"quantity": label_of(path)} if units else {"field": path})
        | {"value": _cell(value, si := _si_unit(path), units), "unit": shown_unit(si, units).symbol}
        | {"field": path}
        for path, value in row.items()
        if value is not None and value != ""
    ]


def _si_unit(path: str) -> str:
    # A batch's table has paths such as `outputs.htc_rms.mean`.
    statistic = _STATISTIC.fullmatch(path)
    unit = (
        ""
        if _SHARES.search(path)
        else unit_of(statistic[statistic.lastindex or 0] if statistic else path)
    )
    return DIFFERENCE if unit == "K" and _SPREAD.search(path) else unit


def _cell(value: Any, si: str, units: UnitSystem | None) -> Any:
    if isinstance(value, _Unit):
        return shown_unit(value, units).symbol
    if isinstance(value, _Amount):
        return in_system(float(value), value.unit, units)
    if isinstance(value, _Numbers):
        return "; ".join(str(in_system(each, si, units)) for each in value.numbers)
    return (
        in_system(value, si, units)
        if si and (isinstance(value, float) or type(value) is int)
        else value
    )
