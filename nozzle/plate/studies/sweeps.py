"""One or two inputs of a design, varied over a grid."""

import math
import re
from collections import Counter
from itertools import compress, product
from typing import Annotated, Any, Literal, Self, get_args

import numpy as np
from pydantic import Field, field_validator, model_validator

from nozzle._errors import InputError
from nozzle._progress import Progress, ProgressCallback, report
from nozzle._schema import Count, Model, Notice, Number, Result, suggest
from nozzle.plate.arrays import outputs
from nozzle.plate.checks.screening import Plates, field_of, find_fault, find_possible
from nozzle.plate.checks.validity import RANGE_WARNINGS, range_warnings
from nozzle.plate.inputs import ZonedDesign
from nozzle.plate.model.mesh import most_cells
from nozzle.plate.model.records import CONSTRAINTS
from nozzle.plate.points import batches, pack, pack_zones
from nozzle.plate.quantities import RANGES
from nozzle.plate.results import Simulation
from nozzle.plate.simulation import SimulationRequest, simulate

MAX_AXIS_VALUES = 1000
MAX_GRID_POINTS = 25_000
# Building a point's result costs about as much as simulating this many rows.
_ROWS_PER_RESULT = 100

SweptInput = Literal[
    "design.xn",
    "design.yn",
    "design.zn",
    "design.d",
    "conditions.length",
    "conditions.width",
    "conditions.coolant_temperature",
    "conditions.inlet_pressure",
    "conditions.gas_temperature",
    "conditions.gas_htc",
    "conditions.mass_flow",
    "conditions.outlet_pressure",
    "conditions.discharge_coefficient",
    "conditions.wall_conductivity",
    "conditions.wall_thickness",
    "conditions.initial_crossflow",
    "conditions.initial_crossflow_temperature",
    "conditions.coating_thickness",
    "conditions.coating_conductivity",
    "conditions.film_effectiveness",
    "conditions.nusselt_factor",
    "conditions.pressure_drop_factor",
    "limits.wall_temperature",
    "limits.wall_temperature_difference",
    "limits.pressure_drop",
]
_ZONE_INPUT = r"^design\.zones\.(0|[1-9][0-9]{0,2})\.(xn|d)$"
_FULL_NAMES = {name.partition(".")[2]: name for name in get_args(SweptInput)}
_Value = Annotated[Number, Field(ge=-1e15, le=1e15)]


class SweepAxis(Model):
    """One input, and its values: a list, or `count` of them from `low` to `high`."""

    name: SweptInput | Annotated[str, Field(pattern=_ZONE_INPUT)]
    """The input. The part before the first dot may be left out. A zone's are such as
    `design.zones.0.d`, counted from 0."""
    values: Annotated[list[_Value], Field(min_length=1, max_length=MAX_AXIS_VALUES)] | None = None
    """In the input's SI unit."""
    low: _Value | None = None
    high: _Value | None = None
    count: Annotated[Count, Field(ge=2, le=MAX_AXIS_VALUES)] | None = None
    """The number of values, with both ends; 21 if left out."""
    spacing: Literal["linear", "log"] = "linear"

    @field_validator("name", mode="before")
    @classmethod
    def _complete_name(cls, name: Any) -> Any:
        if not isinstance(name, str):
            raise InputError("give the name of an input, such as design.d")
        for full in (name, f"design.{name}"):
            if full in _FULL_NAMES.values() or re.fullmatch(_ZONE_INPUT, full):
                return full
        if name in _FULL_NAMES:
            return _FULL_NAMES[name]
        bare = name[:80].rpartition(".")[2]
        if bare in _FULL_NAMES:
            raise InputError(f"not an input that can be swept; did you mean '{_FULL_NAMES[bare]}'?")
        raise InputError(f"not an input that can be swept; {suggest(bare, _FULL_NAMES)}")

    @model_validator(mode="after")
    def _check_form(self) -> Self:
        if self.values is not None:
            if (self.low, self.high, self.count, self.spacing) != (None, None, None, "linear"):
                raise InputError("give values or a range from low to high, not both", "values")
        elif self.low is None or self.high is None:
            raise InputError("give values, or low and high", "low" if self.low is None else "high")
        elif self.low >= self.high:
            raise InputError(f"{self.high:g} is not above low, {self.low:g}", "high")
        elif self.spacing == "log" and self.low <= 0:
            raise InputError("log spacing needs a low above zero", "low")
        return self


def axis_values(axis: SweepAxis) -> list[float]:
    if axis.low is None or axis.high is None:
        return axis.values or []
    space = np.geomspace if axis.spacing == "log" else np.linspace
    # A step of 0.1 mm should give 0.0013, not 0.0012999999999999999.
    return [float(f"{value:.14g}") for value in space(axis.low, axis.high, axis.count or 21)]


class SweepRequest(SimulationRequest):
    """One design, and one or two of its inputs to vary over a grid."""

    axes: Annotated[list[SweepAxis], Field(min_length=1, max_length=2)]

    @model_validator(mode="after")
    def _check_grid(self) -> Self:
        names = {axis.name for axis in self.axes}
        if len(names) < len(self.axes):
            raise InputError("both axes vary the same input; choose two", "axes.1.name")
        if names == {"conditions.mass_flow", "conditions.outlet_pressure"}:
            raise InputError("mass_flow fixes outlet_pressure; vary only one", "axes.1.name")
        for i, axis in enumerate(self.axes):
            self._check_input(axis.name, f"axes.{i}.name")
        size = math.prod(len(axis_values(axis)) for axis in self.axes)
        if size > MAX_GRID_POINTS:
            raise InputError(
                f"the grid has {size:,} points, and the limit is {MAX_GRID_POINTS:,}", "axes"
            )
        plates = grid(self)
        if not find_possible(plates).any():
            fault = find_fault(plates, 0)
            raise InputError(f"no point of the grid is possible; at the first, {fault}", "axes")
        return self

    def _check_input(self, name: str, field: str) -> None:
        zones = len(self.design.zones) if isinstance(self.design, ZonedDesign) else 0
        if (found := re.fullmatch(_ZONE_INPUT, name)) and int(found[1]) >= zones:
            raise InputError(f"the design has {zones or 'no'} zones, counted from 0", field)
        if zones and name in ("design.xn", "design.yn", "design.d"):
            raise InputError("each zone has its own; name one, such as design.zones.0.d", field)


def grid(request: SweepRequest) -> Plates:
    """The plate at each point, with the last axis varying fastest."""
    meshes = np.meshgrid(*map(axis_values, request.axes), indexing="ij")
    changes = {axis.name: mesh.ravel() for axis, mesh in zip(request.axes, meshes, strict=True)}
    return Plates(*pack(request, request.design), pack_zones(request.design)).vary(changes)


class SweptAxis(Result):
    name: str
    unit: str
    values: list[float]


class SweepPoint(Result):
    """One point of the grid. Its outputs are a simulation's, or None if it is impossible."""

    inputs: dict[str, float]
    """The value on each axis, by the axis's name."""
    feasible: bool = False
    error: str | None = None
    """Why the point is impossible, such as holes that overlap."""
    htc_rms: float | None = None
    wall_temperature_rms: float | None = None
    wall_temperature_max: float | None = None
    wall_temperature_difference_rms: float | None = None
    wall_temperature_difference_max: float | None = None
    pressure_drop: float | None = None
    mass_flow: float | None = None
    heat_flow: float | None = None
    coolant_outlet_temperature: float | None = None
    cooling_effectiveness: float | None = None
    pressure_drop_fraction: float | None = None
    coating_surface_temperature: float | None = None
    rows: int | None = None
    holes_per_row: int | None = None
    coverage: float | None = None
    margin: float | None = None
    """The least margin of any constraint; its zero contour bounds the feasible region."""
    violated: tuple[str, ...] = ()
    """The names of the constraints that the point breaks."""
    warnings: tuple[str, ...] = ()
    """The codes of its warnings about choking, coverage, ranges and the hottest row."""


class Sweep(Result):
    """A design's outputs and feasibility over a grid."""

    axes: list[SweptAxis]
    points: list[SweepPoint]
    """With two axes, the point of the i-th and j-th values is at i * len(axes[1].values) + j."""
    feasible_points: int
    impossible_points: int
    warnings: list[Notice]
    simulation: Simulation
    """Of the design as given, with nothing varied."""


def sweep(request: SweepRequest, *, progress: ProgressCallback | None = None) -> Sweep:
    """Simulate every point of the grid. One that is impossible is marked, and the rest go on."""
    axes = [
        SweptAxis(name=axis.name, unit=RANGES[field_of(axis.name)].unit, values=axis_values(axis))
        for axis in request.axes
    ]
    plates = grid(request)
    points, varied = plates.points, plates.varied
    inputs = [dict(zip(varied, at, strict=True)) for at in product(*(a.values for a in axes))]
    possible = find_possible(plates)
    results: list[SweepPoint] = []
    cost = most_cells(points[possible]) + plates.gas.size + _ROWS_PER_RESULT
    for batch in batches(points.size, cost):
        simulated = iter(_simulate(plates[batch][possible[batch]]))
        for i in range(batch.start, batch.stop):
            if possible[i]:
                results.append(SweepPoint(inputs=inputs[i], **next(simulated)))
            else:
                fault = find_fault(plates, i)
                results.append(SweepPoint(inputs=inputs[i], error=str(fault)))
        report(progress, Progress(evaluations=batch.stop, fraction=batch.stop / points.size))
    return Sweep(
        axes=axes,
        points=results,
        feasible_points=sum(point.feasible for point in results),
        impossible_points=int(np.count_nonzero(~possible)),
        warnings=_warnings(results),
        simulation=simulate(request),
    )


def _simulate(plates: Plates) -> list[dict]:
    """The fields of each point's SweepPoint, less its inputs."""
    points, outcomes = plates.points, plates.run()
    raised = range_warnings(points, outcomes)
    arrays = outputs(points, outcomes) | {"margin": outcomes["margins"].min(axis=1)}
    columns = {name: array.tolist() for name, array in arrays.items()}
    for name in ("pressure_drop", "pressure_drop_fraction", "coating_surface_temperature"):
        columns[name] = [None if math.isnan(x) else x for x in columns[name]]
    for name, labels, masks in (
        ("violated", CONSTRAINTS, outcomes["margins"] < 0),
        ("warnings", tuple(raised), np.column_stack(list(raised.values()))),
    ):
        columns[name] = [tuple(compress(labels, mask)) for mask in masks.tolist()]
    return [dict(zip(columns, line, strict=True)) for line in zip(*columns.values(), strict=True)]


def _warnings(points: list[SweepPoint]) -> list[Notice]:
    counts = Counter(code for point in points for code in point.warnings)
    warnings = [
        Notice(code=code, message=f"At {counts[code]:,} of {len(points):,} points {meaning}.")
        for code, meaning in RANGE_WARNINGS.items()
        if counts[code]
    ]
    if errors := [point.error for point in points if point.error]:
        message = (
            f"{len(errors):,} of {len(points):,} points are impossible. The first: {errors[0]}."
        )
        warnings.insert(0, Notice(code="impossible_points", message=message))
    return warnings
