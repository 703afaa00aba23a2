"""A rig's measurements: a row for each operating point, a column for each sensor."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from nozzle._errors import InputError
from nozzle.tables.formats.sheet import Floats
from nozzle.tables.headers import Names, key, split_unit
from nozzle.tables.meaning.ambient import (
    SPELLINGS,
    apply_gauge_title,
    make_absolute,
    unmarked_gauge,
)
from nozzle.tables.meaning.columns import find_columns
from nozzle.tables.meaning.gap_codes import drop_codes
from nozzle.tables.meaning.numbers import find_notation, read_numbers
from nozzle.tables.meaning.plausibility import check_values, doubt_kelvin
from nozzle.tables.meaning.reading import describe_columns, nothing_matches, notices_about
from nozzle.tables.meaning.rows import operating_points
from nozzle.tables.meaning.times import find_time
from nozzle.tables.meaning.volume_flows import AIR, weigh_volume_flows
from nozzle.tables.options import AMBIENT, ReadOptions
from nozzle.tables.results import TableReading
from nozzle.tables.table import Table, facts
from nozzle.tables.units import Quantity


@dataclass(frozen=True)
class Measurements:
    values: dict[str, Floats]
    """The columns that were found, by name, in SI. A skipped reading is NaN."""
    rows: NDArray[np.int64]
    """The file's own number of each row, from 1."""
    reading: TableReading
    time: Floats | None = None
    """Each row's time in s from the first, if a column gives it; NaN where it is unreadable."""


def read_measurements(
    table: Table,
    known: Mapping[str, Quantity],
    *,
    options: ReadOptions | None = None,
    typical: Mapping[str, float] | None = None,
    optional: Collection[str] = (),
    gas_constant: float = AIR,
) -> Measurements:
    """Read the columns that have one of the `known` names, each a quantity of the given kind.

    `typical` values, by name and in SI, show up a column in kPa or g/s that states no unit.
    The labels of `options` that are in `optional` may be absent from the file. `gas_constant`, in
    J/(kg K), turns standard volume flows into mass flows.
    Raises InputError, with row and column, for what is wrong or ambiguous.
    """
    measurements, errors = _read(table, known, options, typical or {}, optional, gas_constant)
    if errors:
        raise errors[0]
    return measurements


def preview_measurements(
    table: Table,
    known: Mapping[str, Quantity],
    *,
    options: ReadOptions | None = None,
    typical: Mapping[str, float] | None = None,
    optional: Collection[str] = (),
    gas_constant: float = AIR,
) -> TableReading:
    """Tell how `read_measurements` reads the table, with each column's fault listed, not raised."""
    return _read(table, known, options, typical or {}, optional, gas_constant)[0].reading


def _read(
    table: Table,
    known: Mapping[str, Quantity],
    options: ReadOptions | None,
    typical: Mapping[str, float],
    optional: Collection[str],
    gas_constant: float,
) -> tuple[Measurements, list[InputError]]:
    options = options or ReadOptions()
    quantities: dict[str, Quantity] = {AMBIENT: "pressure", **known}
    taken = {key(name) for name in known}
    spellings = {word: name for word, name in SPELLINGS.items() if key(word) not in taken}
    names = Names(spellings | {name: name for name in known})
    layout, columns = find_columns(table, names, quantities, options, optional)
    pressures = [column for column in columns if quantities.get(column.name or "") == "pressure"]
    titled = apply_gauge_title(layout, pressures, options)
    gauges = [column for column in columns if column.unit.gauge]
    for column in columns:
        # A column called just `Ambient` may well be a temperature.
        if column.name == AMBIENT and (
            not gauges
            or options.ambient_pressure
            or (column.error and key(split_unit(column.header)[0]) == "ambient")
        ):
            column.name, column.error, column.left_out = None, None, True
    used = [column for column in columns if column.name]
    rows, notices, errors = operating_points(layout, used)
    if layout.doubt:
        errors.insert(0, layout.doubt)
    notation = find_notation(layout, used, options)
    values = read_numbers(layout, rows, used, notation) if used else np.empty((0, len(rows)))
    notices += titled + drop_codes(used, values)
    notices += [notice for column in used for notice in column.stated.notices]
    with np.errstate(over="ignore"):
        for column, its_values in zip(used, values, strict=True):
            its_values *= column.unit.scale
            its_values += column.unit.offset
    notices += weigh_volume_flows(layout, used, values, options, gas_constant)
    ambient = None
    if gauges:
        ambient = make_absolute(layout, used, values, rows, options, notices)
    elif any(quantities[str(column.name)] == "pressure" for column in used):
        notices += unmarked_gauge(layout, options)
    expected: dict[str, list[float]] = {}
    for name, value in typical.items():
        expected.setdefault(known.get(name, ""), []).append(abs(value))
    for column, its_values in zip(used, values, strict=True):
        quantity = quantities[str(column.name)]
        check_values(column, quantity, its_values, rows, expected.get(quantity, []))
        if quantity == "temperature":
            notices += doubt_kelvin(column, its_values, typical.get(str(column.name)))
    time_column, time = find_time(layout, columns, rows)
    readings = describe_columns(layout, columns, rows, values, names, quantities)
    errors += [column.error for column in columns if column.error]
    if not used:
        errors.append(nothing_matches(layout, readings, known))
    elif not errors and np.isnan(values).all():
        errors.append(InputError("the columns that were recognised hold no numbers", "table"))
    notices = [*layout.notices, *notices, *notation.notices, *notices_about(readings, time_column)]
    reading = TableReading(
        **facts(table, layout),
        rows=len(rows),
        decimal=notation.mark,
        ambient_pressure=ambient,
        columns=readings,
        unused=[column.header for column in readings if not column.name and column.header],
        skipped=sum(column.missing for column in readings),
        time_column=time_column,
        duration=None if time is None else float(np.nanmax(time) - np.nanmin(time)),
        warnings=notices,
        errors=[error.message for error in errors],
    )
    by_name = {str(c.name): v for c, v in zip(used, values, strict=True) if c.name in known}
    numbers = np.array(layout.sheet.numbers(rows), dtype=np.int64)
    return Measurements(by_name, numbers, reading, time), errors
