"""The two problems of Cocchi et al. (2025), as Table 1.2 of the thesis prints them."""

from collections.abc import Mapping
from types import MappingProxyType
from typing import Literal

from nozzle._schema import Result
from nozzle.plate.inputs import Conditions, Design, Limits

CaseName = Literal["laboratory", "industrial"]


class Case(Result):
    """A preset that supplies whatever conditions and limits a request leaves out."""

    name: CaseName
    description: str
    conditions: Conditions
    limits: Limits
    start: Design
    """The design from which the published search began."""
    bounds: dict[str, tuple[float, float]]
    """The published box (1.39): the least and greatest xn, yn, zn and d, in m."""


def published_box(
    length: float, width: float, smallest_hole: float
) -> dict[str, tuple[float, float]]:
    return {
        "xn": (length / 30, length / 2),
        "yn": (width / 30, width / 5),
        "zn": (1e-3, 1e-2),
        "d": (smallest_hole, width / 2),
    }


_AS_PUBLISHED = " As published, its limits are on the RMS over the rows, not on the hottest."

_LABORATORY = Case(
    name="laboratory",
    description="A test bench like Florschuetz's: room air at 2 bar cools a thick, warm wall."
    + _AS_PUBLISHED,
    conditions=Conditions(
        length=0.127,
        width=0.122,
        coolant_temperature=293,
        inlet_pressure=2.03e5,
        gas_temperature=373,
        gas_htc=100,
        mass_flow=0.01,
        discharge_coefficient=0.85,
        wall_conductivity=100,
        wall_thickness=0.01,
    ),
    limits=Limits(wall_temperature=343, wall_temperature_difference=30, pressure_drop=8110),
    start=Design(xn=0.0175, yn=0.0084, zn=0.0063, d=0.0021, layout="staggered"),
    bounds=published_box(0.127, 0.122, 2e-3),
)

_INDUSTRIAL = Case(
    name="industrial",
    description="A turbine vane: compressor air at 10 bar and 500 degC against gas at 1,000 degC."
    + _AS_PUBLISHED,
    conditions=Conditions(
        length=0.05,
        width=0.05,
        coolant_temperature=773,
        inlet_pressure=1.01e6,
        gas_temperature=1270,
        gas_htc=1000,
        mass_flow=0.01,
        discharge_coefficient=0.85,
        wall_conductivity=20,
        wall_thickness=0.003,
    ),
    limits=Limits(wall_temperature=1070, wall_temperature_difference=60, pressure_drop=40400),
    start=Design(xn=0.005, yn=0.004, zn=0.003, d=0.001, layout="staggered"),
    bounds=published_box(0.05, 0.05, 5e-4),
)

CASES: Mapping[str, Case] = MappingProxyType({c.name: c for c in (_LABORATORY, _INDUSTRIAL)})
