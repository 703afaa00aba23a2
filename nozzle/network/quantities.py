"""The range of each kind of number in a network, and the slip that usually lies behind a miss."""

from typing import Annotated

from pydantic import AfterValidator, Field

from nozzle._schema import Number
from nozzle.plate.quantities import RANGES, Range


def _square_metres(value: float) -> str:
    return f"; areas are in square metres, so {value:g} mm2 is {value / 1e6:g}"


def _printable(name: str) -> str:
    if not name.isprintable() or name != name.strip():
        raise ValueError("an id holds printable characters, with no space at either end")
    return name


def _length(low: float, high: float) -> Range:
    return Range(low, high, "m", RANGES["d"].if_low, RANGES["d"].if_high)


PRESSURE = Range(0.01, 1e8, "Pa", RANGES["inlet_pressure"].if_low)
TEMPERATURE = Range(200, 3500, "K", RANGES["coolant_temperature"].if_low)
MASS_FLOW = Range(-1e4, 1e4, "kg/s")
HEAT = Range(-1e10, 1e10, "W")
MAX_SPEED = 1500.0
INPUTS = ("pressure", "temperature", "mass_flow", "heat")
"""What an operating point may set at a node."""

READING_UNITS = {
    "pressure": "Pa",
    "temperature": "K",
    "mass_flow": "kg/s",
    "heat": "W",
    "backflow_margin": "",
    "pressure_drop": "Pa",
    "static_pressure": "Pa",
    "inlet_static_pressure": "Pa",
    "mach": "",
    "outlet_temperature": "K",
    "heat_flow": "W",
    "wall_temperature_mean": "K",
    "wall_temperature_rms": "K",
    "wall_temperature_max": "K",
    "coating_surface_temperature": "K",
}
"""Of each quantity that can be set at a node, or read from a node or an element."""

Reference = Annotated[str, Field(strict=True, min_length=1, max_length=80)]
Id = Annotated[Reference, AfterValidator(_printable)]
Area = Annotated[Number, Range(1e-14, 50, "m2", if_high=_square_metres)]
Diameter = Annotated[Number, _length(1e-6, 100)]
Clearance = Annotated[Number, _length(1e-7, 0.04)]
Length = Annotated[Number, _length(1e-6, 1000)]
Depth = Annotated[Number, _length(0, 5)]
"""A length that may be zero."""
Radius = Annotated[Number, _length(1e-4, 5)]
Speed = Annotated[Number, Range(0, MAX_SPEED, "m/s")]
Factor = Annotated[Number, Range(0.01, 100)]
Position = tuple[Number, Number]
Multiple = Annotated[Number, Range(1e-3, 1e6)]
DischargeCoefficient = Annotated[
    Number, Range(1e-3, 2, if_high=RANGES["discharge_coefficient"].if_high)
]
