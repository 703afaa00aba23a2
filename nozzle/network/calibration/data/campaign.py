"""A measurement file as operating points and the readings taken at each."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import numpy as np

from nozzle._errors import InputError, SolverError
from nozzle._schema import Notice
from nozzle.network.calibration.data.averages import Averages
from nozzle.network.calibration.data.columns import (
    Mask,
    column_names,
    listed,
    quantity,
    rows_named,
    settable_names,
    tagged,
    unit,
)
from nozzle.network.calibration.data.log import Series, reduce_log, stretches_named
from nozzle.network.calibration.request import CalibrationRequest, LogOptions, members
from nozzle.network.calibration.results import DatasetPreview, Log
from nozzle.network.calibration.rig import MAX_SENSORS, NamedRig, Rig
from nozzle.network.model import FlowRequest, Network
from nozzle.network.solution import solve
from nozzle.network.solver.batch import Batch, Name, reading_names
from nozzle.network.solver.state import Array, Indices
from nozzle.tables import (
    Measurements,
    ReadOptions,
    Table,
    TableReading,
    preview_measurements,
    read_measurements,
)

_Excluded = Sequence[int | tuple[int, int]]


@dataclass(frozen=True)
class Campaign:
    """The usable rows of a table, or the steady stretches of a log. Each has some reading."""

    input_names: list[Name]
    sensors: list[Name]
    inputs: Array
    measured: Array
    """By point and sensor; NaN where there is no reading."""
    rows: Indices
    """Each point's number in the file; for a stretch, that of its first row."""
    skipped: dict[int, str]
    """The other rows of a table, with the reason."""
    reading: TableReading
    log: Log | None
    averages: Averages | None
    """For a log's stretches, of the inputs and then the sensors."""
    notices: list[Notice]

    @property
    def columns(self) -> list[str]:
        return [".".join(name) for name in self.sensors]

    @property
    def all_columns(self) -> list[str]:
        """The inputs, and then the sensors."""
        return [".".join(name) for name in self.input_names + self.sensors]

    @property
    def tags(self) -> dict[str, str]:
        """Each column's header in the file."""
        return {column.name: column.header for column in self.reading.columns if column.name}

    def unit(self, sensor: int) -> str:
        return unit(self.sensors[sensor])

    def named(self, sensor: int) -> str:
        """A sensor, for a message."""
        return tagged(".".join(self.sensors[sensor]), self.tags)

    def where(self, points: Indices | Mask | list[int]) -> str:
        """Some points, for a message."""
        if self.log and self.averages:
            return stretches_named(
                [self.log.stretches[k] for k in np.arange(self.rows.size)[points]]
            )
        return rows_named(self.rows[points].tolist())


def preview_dataset(
    network: Network,
    table: Table,
    *,
    options: ReadOptions | None = None,
    rig: Rig | None = None,
    log: LogOptions | None = None,
    exclude_rows: _Excluded = (),
) -> DatasetPreview:
    """Tell how a calibration of `network` would read `table`; faults are listed, not raised."""
    how = _how_to_read(network, options or ReadOptions(), rig or Rig())
    inputs = [".".join(name) for name in settable_names(network)]
    settable = set(inputs)
    more: dict[str, Any] = {"inputs": inputs}
    more["readings"] = [name for name in how["known"] if name not in settable]
    try:
        found = read_measurements(table, **how)
    except InputError:
        return DatasetPreview(**dict(preview_measurements(table, **how)), **more)
    # A file with no sensor yet is no fault in a preview: its columns are still being mapped.
    if found.values.keys() - settable:
        reduced = None
        try:
            series = _series(network, found, exclude_rows)
            if log and log.stretches:
                # The trace is needed to correct a stretch that is refused.
                reduced = reduce_log(series, network, LogOptions(average=True))
            reduced = reduce_log(series, network, log or LogOptions())
        except InputError as error:
            more["errors"] = [str(error)]
        if reduced:
            more |= {"log": reduced.log, "warnings": found.reading.warnings + reduced.notices}
    return DatasetPreview(**dict(found.reading) | more)


def read_campaign(request: CalibrationRequest, table: Table) -> Campaign:
    network = request.network
    found = read_measurements(table, **_how_to_read(network, request.table, rig_of(request)))
    series = _series(network, found, request.exclude_rows)
    reduced = reduce_log(series, network, request.log)
    averages, count = reduced.averages if reduced else None, series.inputs
    excluded = dict.fromkeys(
        np.setdiff1d(found.rows, series.rows).tolist(), "it is in exclude_rows"
    )
    if reduced and averages:
        columns, rows = list(averages.values.T), [each.first_row for each in reduced.log.stretches]
        series, excluded = Series(series.names, count, columns, np.array(rows), None), {}
    usable, skipped = _usable_rows(series)
    kept = [
        j
        for j, values in enumerate(series.columns)
        if j < count or not np.isnan(values[usable]).all()
    ]
    if len(kept) - count > MAX_SENSORS:
        message = f"has {len(kept) - count:,} sensors, and the limit is {MAX_SENSORS:,}"
        raise InputError(message, "table")
    campaign = Campaign(
        input_names=series.names[:count],
        sensors=[series.names[j] for j in kept[count:]],
        inputs=_stack(series.columns[:count], usable),
        measured=_stack([series.columns[j] for j in kept[count:]], usable),
        rows=series.rows[usable],
        skipped=skipped | excluded,
        reading=found.reading,
        log=reduced.log if reduced else None,
        averages=averages and Averages(*(part[:, kept] for part in averages)),
        notices=reduced.notices if reduced else [],
    )
    _check_inputs(request, campaign)
    return campaign


def rig_of(request: CalibrationRequest) -> NamedRig:
    if isinstance(request.rig, str) or request.rig_reference():
        raise InputError("only the service knows a rig by its name; give the rig itself", "rig")
    return request.rig or NamedRig()


def _how_to_read(network: Network, own: ReadOptions, rig: Rig) -> dict[str, Any]:
    """The keywords of `read_measurements`. The request's `own` options go before the rig's."""
    options = own.model_dump(exclude_defaults=True)
    options |= {"columns": rig.table.columns | own.columns, "units": rig.table.units | own.units}
    return {
        "known": {column: quantity(name) for column, name in column_names(network).items()},
        "options": ReadOptions(**rig.table.model_dump() | options),
        "typical": _typical(network),
        # A rig has more instruments than any one test records.
        "optional": {*rig.table.columns, *rig.table.units} - {*own.columns, *own.units},
    } | ({"gas_constant": network.gas.gas_constant} if network.gas else {})


def _series(network: Network, found: Measurements, excluded: _Excluded) -> Series:
    names, settable = column_names(network), set(settable_names(network))
    kept = _not_excluded(found.rows, excluded)
    columns = {names[column]: values[kept] for column, values in found.values.items()}
    inputs = [name for name in columns if name in settable]
    bare = {column.name for column in found.reading.columns if column.unit is None}
    for name in inputs:
        if unit(name) == "rpm":
            if (column := ".".join(name)) in bare:
                raise InputError(f"give the unit of '{column}', as in '{column} [rpm]'", "table")
            columns[name] = columns[name] * (30 / np.pi)
        if np.isnan(columns[name]).all():
            raise InputError(
                f"column '{'.'.join(name)}' sets the operating point, and is empty; fill it in, or "
                "leave the column out to use the network's own value",
                "table",
            )
    sensors = [
        n for n, values in columns.items() if n not in settable and not np.isnan(values).all()
    ]
    if not sensors:
        example = ".".join(next(name for name in reading_names(network) if name not in settable))
        unused = f" (not recognised: {listed(found.reading.unused)})" * bool(found.reading.unused)
        raise InputError(
            f"the file sets operating points but has no readings to fit{unused}; "
            f"add a column such as '{example}'",
            "table",
        )
    time = None if found.time is None else found.time[kept]
    ordered = inputs + sensors
    return Series(ordered, len(inputs), [columns[n] for n in ordered], found.rows[kept], time)


def _not_excluded(rows: Indices, excluded: _Excluded) -> Mask | slice:
    if not excluded:
        return slice(None)
    order, kept = np.argsort(rows), np.ones(rows.size, bool)
    for i, each in enumerate(excluded):
        first, last = each if isinstance(each, tuple) else (each, each)
        start, stop = np.searchsorted(rows, [first, last + 1], sorter=order)
        if start == stop:
            raise InputError(
                f"is no row of data; rows are numbered as in the file, here from {rows.min()} to "
                f"{rows.max()}",
                f"exclude_rows.{i}",
            )
        kept[order[start:stop]] = False
    if not kept.any():
        raise InputError("leaves no row to fit", "exclude_rows")
    return kept


def _usable_rows(series: Series) -> tuple[Mask, dict[int, str]]:
    skipped: dict[int, str] = {}
    usable = np.ones(series.rows.size, bool)
    for name, values in zip(series.names[: series.inputs], series.columns, strict=False):
        blank = np.isnan(values)
        skipped |= dict.fromkeys(series.rows[blank & usable].tolist(), f"{'.'.join(name)} is blank")
        usable &= ~blank
    unread = usable & np.all([np.isnan(each) for each in series.columns[series.inputs :]], axis=0)
    skipped |= dict.fromkeys(series.rows[unread].tolist(), "it has no readings")
    usable &= ~unread
    if not usable.any():
        row = min(skipped)
        raise InputError(f"no row can be used; in row {row}, {skipped[row]}", "table")
    return usable, skipped


def _stack(columns: list[Array], usable: Mask) -> Array:
    matrix = np.empty((np.count_nonzero(usable), len(columns)))
    for j, column in enumerate(columns):
        matrix[:, j] = column[usable]
    return matrix


def _check_inputs(request: CalibrationRequest, campaign: Campaign) -> None:
    network = request.network
    fitted = [(member, each.name) for each in request.parameters for member in members(each)]
    spans = Batch(network, campaign.input_names, (), fitted).input_ranges
    for name, span, column in zip(campaign.input_names, spans, campaign.inputs.T, strict=True):
        for at in np.flatnonzero(~span.holds(column))[:1]:
            try:
                span.check(column[at])
            except InputError as error:
                place = f"{campaign.where([at])}, column '{'.'.join(name)}'"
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
        flows = solve(FlowRequest(network=network.under({}))).elements
        typical |= {f"{element}.mass_flow": flow.mass_flow for element, flow in flows.items()}
    return typical
