"""A labyrinth seal, by Martin's equation with a carry-over factor."""

import math
from typing import Annotated, Literal

import numpy as np

from nozzle._errors import InputError
from nozzle._jit import kernel
from nozzle._schema import Number
from nozzle.network.elements.base import BaseElement, Stage
from nozzle.network.elements.fields import About
from nozzle.network.elements.statics import STATICS, Array, Ends, Statics, in_gap
from nozzle.network.elements.stream import Flow, Properties, Stream, inner_kernel
from nozzle.network.quantities import Area, Clearance, DischargeCoefficient, Radius
from nozzle.plate.quantities import Range


class Labyrinth(BaseElement):
    """A seal of one or more fins."""

    TITLE = "Labyrinth seal", "Labyrinth seals"
    COEFFICIENT = "cd"
    EXAMPLES = (
        {"diameter": 0.1, "clearance": 2e-4, "fins": 4, "cd": 0.7},
        {"area": 5e-5, "fins": 3, "cd": 0.7, "carry_over": 1.2},
    )

    READINGS = STATICS

    type: Literal["labyrinth"] = "labyrinth"
    area: Annotated[Area | None, About("Area", excludes=("diameter", "clearance"))] = None
    """Of the gap over one fin, in m2. Give this, or `diameter` and `clearance`."""
    diameter: Annotated[Radius | None, About("Diameter")] = None
    """Of the seal, in m."""
    clearance: Annotated[Clearance | None, About("Clearance")] = None
    """The radial gap over the fins, in m."""
    fins: Annotated[Number, Range(1, 1000), About("Fins")]
    """The number of fins. A calibration may make it a fraction."""
    cd: Annotated[DischargeCoefficient, About("Cd", plausible=(0.2, 1))]
    """The discharge coefficient of one fin."""
    carry_over: Annotated[Number, Range(0.1, 10), About("Carry-over")] = 1
    """The factor for speed carried from fin to fin: 1 for a stepped seal, more for a straight."""

    def check(self) -> None:
        self.require_one("area", "clearance")
        if self.clearance is not None and self.diameter is None:
            raise InputError("give the seal's diameter with its clearance", "diameter")

    @classmethod
    def opening(cls, c: Properties) -> tuple[Array, Array]:
        return c["area"] + math.pi * c["diameter"] * c["clearance"], 2 * c["clearance"]

    @classmethod
    def statics(cls, c: Properties, ends: Ends) -> Statics:
        """In the jet over the last fin."""
        area, hydraulic = cls.opening(c)
        return in_gap(ends, area, np.where(hydraulic, hydraulic, np.nan), c["cd"] * c["carry_over"])

    def stages(self) -> tuple[Stage, ...]:
        return _STAGES


@inner_kernel
def _law(c: Properties, slopes: Properties, stream: Stream) -> Flow:
    """m sqrt(T1)/p1 = cd c A sqrt((1 - r^2)/(R(n - ln r))), with r held where that peaks."""
    area, fins, drop = c.area, c.fins, stream.drop
    if area > 0:
        slopes.area = 1 / area
    else:
        area = math.pi * c.diameter * c.clearance
        slopes.diameter, slopes.clearance = 1 / c.diameter, 1 / c.clearance
    choked = math.expm1(2 * drop) >= 2 * (fins + drop)
    if choked:
        drop = _critical_drop(fins)
    rise = math.expm1(2 * drop)
    slopes.fins, slopes.cd, slopes.carry_over = -0.5 / (fins + drop), 1 / c.cd, 1 / c.carry_over
    value = c.cd * c.carry_over * area * math.sqrt(rise / (1 + rise) / (fins + drop))
    return value, 0.0 if choked else 1 / rise + slopes.fins, 0.0, 0.0, choked


@kernel
def _critical_drop(fins: float) -> float:
    """The root of 2 drop = ln(1 + 2 (fins + drop)), by Newton's method."""
    drop = 0.5 * math.log(2 + 2 * fins)
    for _ in range(4):
        total = 1 + 2 * (fins + drop)
        drop -= (2 * drop - math.log(total)) / (2 - 2 / total)
    return drop


_STAGES = (Stage(_law),)
