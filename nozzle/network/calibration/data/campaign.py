"""A measurement file as operating points and the readings taken at each."""

from contextlib import suppress
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from nozzle._errors import InputError, SolverError
from nozzle.network.calibration.request import MAX_SENSORS
from nozzle.network.model import FlowRequest, Network
from nozzle.network.solution import solve
from nozzle.network.solver.batch import Batch, Name, input_names, reading_names
from nozzle.network.solver.state import Array, Indices
from nozzle.tables import ReadOptions, Table, TableReading, preview_measurements, read_measurements
from nozzle.tables.units import UNITS, Quantity

Mask = NDArray[np.bool_]

_QUANTITIES: dict[str, Quantity] = {
    "pressure": "pressure",
    "pressure_drop": "pressure_difference",
    "mass_flow": "mass_flow",
    "heat": "power",
}
"""Every other column holds a temperature."""


@dataclass(frozen=True)
class Campaign:
    """The usable rows of a file. Each is an operating point with at least one reading."""

    input_names: list[Name]
    sensors: list[Name]
    inputs: Array
    measured: Array
    """By point and sensor; NaN where there is no reading."""
    rows: Indices
    """Each point's number in the file."""
    skipped: dict[int, str]
    """The file's other rows, with the reason."""
    reading: TableReading

    @property
    def columns(self) -> list[str]:
        return [".".join(name) for name in self.sensors]

    def unit(self, sensor: int) -> str:
        return UNITS[quantity(self.sensors[sensor])][0]


def quantity(name: Name) -> Quantity:
    return _QUANTITIES.get(name[1], "temperature")


def column_names(network: Network) -> dict[str, Name]:
    """Every column that a file for this network could have."""
    return {".".join(name): name for name in input_names(network) + reading_names(network)}


def preview_dataset(
    network: Network, table: Table, *, options: ReadOptions | None = None
) -> TableReading:
    """Tell how a calibration of `network` would read `table`; faults are listed, not raised."""
    known = {column: quantity(name) for column, name in column_names(network).items()}
    return preview_measurements(table, known, options=options, typical=_typical(network))


def read_campaign(network: Network, table: Table, options: ReadOptions) -> Campaign:
    names = column_names(network)
    known = {column: quantity(name) for column, name in names.items()}
    found = read_measurements(table, known, options=options, typical=_typical(network))
    settable = set(input_names(network))
    given = {names[c]: values for c, values in found.values.items() if names[c] in settable}
    read = {names[c]: values for c, values in found.values.items() if names[c] not in settable}
    skipped: dict[int, str] = {}
    usable = np.ones(found.rows.size, bool)
    for name, values in given.items():
        blank = np.isnan(values)
        if blank.all():
            raise InputError(
                f"column '{'.'.join(name)}' sets the operating point, and is empty; fill it in, or "
                "leave the column out to use the network's own value",
                "table",
            )
        skipped |= dict.fromkeys(found.rows[blank & usable].tolist(), f"{'.'.join(name)} is blank")
        usable &= ~blank
    if not read:
        example = ".".join(next(name for name in reading_names(network) if name not in settable))
        unused = f" (not recognised: {listed(found.reading.unused)})" * bool(found.reading.unused)
        raise InputError(
            f"the file sets operating points but has no readings to fit{unused}; "
            f"add a column such as '{example}'",
            "table",
        )
    unread = usable & np.all([np.isnan(values) for values in read.values()], axis=0)
    skipped |= dict.fromkeys(found.rows[unread].tolist(), "it has no readings")
    usable &= ~unread
    if not usable.any():
        row = min(skipped)
        raise InputError(f"no row can be used; in row {row}, {skipped[row]}", "table")
    sensors = [name for name, values in read.items() if not np.isnan(values[usable]).all()]
    if len(sensors) > MAX_SENSORS:
        raise InputError(f"has {len(sensors):,} sensors, and the limit is {MAX_SENSORS:,}", "table")
    rows = found.rows[usable]
    inputs = _stack(list(given.values()), usable)
    _check_inputs(Batch(network, list(given)), list(given), inputs, rows)
    measured = _stack([read[name] for name in sensors], usable)
    return Campaign(list(given), sensors, inputs, measured, rows, skipped, found.reading)


def listed(names: list[str] | list[int], most: int = 8) -> str:
    """The first few of `names`, for a message."""
    more = f" and {len(names) - most:,} more" if len(names) > most else ""
    return ", ".join(map(str, names[:most])) + more


def rows_named(rows: list[int]) -> str:
    return f"row {rows[0]}" if len(rows) == 1 else f"rows {listed(rows)}"


def _stack(columns: list[Array], usable: Mask) -> Array:
    matrix = np.empty((np.count_nonzero(usable), len(columns)))
    for j, column in enumerate(columns):
        matrix[:, j] = column[usable]
    return matrix


def _check_inputs(batch: Batch, names: list[Name], inputs: Array, rows: Indices) -> None:
    for name, span, column in zip(names, batch.input_ranges, inputs.T, strict=True):
        for at in np.flatnonzero(~span.holds(column))[:1]:
            try:
                span.check(column[at])
            except InputError as error:
                place = f"row {rows[at]}, column '{'.'.join(name)}'"
                raise InputError(f"{place}: {error.message}", "table") from None


def _typical(network: Network) -> dict[str, float]:
    """The network's own values, against which a column without its unit shows up."""
    typical = {
        f"{node.id}.{name}": value
        for node in network.nodes
        for name in ("pressure", "temperature", "mass_flow")
        if (value := getattr(node, name))
    }
    with suppress(SolverError):
        flows = solve(FlowRequest(network=network)).elements
        typical |= {f"{element}.mass_flow": flow.mass_flow for element, flow in flows.items()}
    return typical
