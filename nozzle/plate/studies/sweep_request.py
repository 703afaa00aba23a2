"""What a sweep is asked to vary."""

import math
from typing import Annotated, Any, Literal, Self, get_args

import numpy as np
from pydantic import Field, field_validator, model_validator

from nozzle._errors import InputError
from nozzle._schema import Count, Model, Number, suggest
from nozzle.plate.checks.screening import find_fault, find_possible, vary
from nozzle.plate.model.records import Records
from nozzle.plate.points import pack
from nozzle.plate.problem import SimulationRequest

MAX_AXIS_VALUES = 1000
MAX_GRID_POINTS = 25_000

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
    "limits.wall_temperature",
    "limits.wall_temperature_difference",
    "limits.pressure_drop",
]
_FULL_NAMES = {name.partition(".")[2]: name for name in get_args(SweptInput)}
_Value = Annotated[Number, Field(ge=-1e15, le=1e15)]


class SweepAxis(Model):
    """One input, and its values: a list, or `count` of them from `low` to `high`."""

    name: SweptInput
    """The input. The part before the dot may be left out."""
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
        if not isinstance(name, str) or name in _FULL_NAMES.values():
            return name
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
        size = math.prod(len(axis_values(axis)) for axis in self.axes)
        if size > MAX_GRID_POINTS:
            raise InputError(
                f"the grid has {size:,} points, and the limit is {MAX_GRID_POINTS:,}", "axes"
            )
        points, gas, varied = grid(self)
        if not find_possible(points, gas, varied).any():
            fault = find_fault(points[0], gas, varied)
            raise InputError(f"no point of the grid is possible; at the first, {fault}", "axes")
        return self


def grid(request: SweepRequest) -> tuple[Records, Records, list[str]]:
    """The POINTs, with the last axis varying fastest; the gas; and the inputs that vary."""
    base, gas = pack(request, request.design)
    meshes = np.meshgrid(*map(axis_values, request.axes), indexing="ij", sparse=True)
    changes: dict[str, Any] = {a.name: mesh for a, mesh in zip(request.axes, meshes, strict=True)}
    return vary(base, changes).ravel(), gas, list(changes)
