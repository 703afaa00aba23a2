"""A bank of short, staggered pins between two walls, by Metzger and others (1982, 1986).

With V the speed in the least area, Re on that and the pins' diameter D, and N rows:

    dp = 2 f N rho V^2,   f = 0.317 Re^-0.132 up to Re 10,000, and 1.76 Re^-0.318 above
    Nu = 0.135 Re^0.69 (X/D)^-0.34, over pins and walls alike
"""

import math
from typing import Annotated, Any, Literal

import numpy as np

from nozzle._errors import InputError
from nozzle._jit import inline_kernel, kernel
from nozzle._schema import Notice, Number, omitted
from nozzle.network.elements.base import Stage
from nozzle.network.elements.fields import About
from nozzle.network.elements.parts.duct import pass_heated
from nozzle.network.elements.parts.ranges import Validity
from nozzle.network.elements.parts.wall import (
    HOT_SIDE,
    PASSES,
    WALL_READINGS,
    Walled,
    exchange,
    wall_of,
)
from nozzle.network.elements.statics import STATICS, Array, Ends, Statics, along_duct
from nozzle.network.elements.stream import Output, Properties, Stream, gas_at, inner_kernel
from nozzle.network.quantities import Clearance, Factor, Length
from nozzle.plate.quantities import Range

METZGER = Validity(
    "Metzger's correlations for pins",
    {"Re": (1e3, 1e5), "H/D": (1, 1), "S/D": (2.5, 2.5), "X/D": (1.5, 5)},
)
_PINS = {"width": 0.06, "height": 2e-3, "diameter": 2e-3, "rows": 7}
_BANK = _PINS | {"spanwise_pitch": 5e-3, "streamwise_pitch": 5e-3}


def _least_area(c: Properties) -> Any:
    """Between the pins of a row, or along the diagonals to the next. It runs on arrays too."""
    across, along, diameter = c["spanwise_pitch"], c["streamwise_pitch"], c["diameter"]
    gap = np.minimum(across - diameter, 2 * (np.sqrt(along**2 + across**2 / 4) - diameter))
    return c["width"] * c["height"] * gap / across


_compiled_area = inline_kernel(_least_area)


@inner_kernel
def _mass_flux(c: Properties, stream: Stream, out: Output) -> None:
    out.signal = stream.flow / _compiled_area(c)


class PinBank(Walled):
    """Staggered rows of pins that join two walls, as in a trailing edge."""

    TITLE = "Pin bank", "Pin banks"
    COEFFICIENT = "friction_multiplier"
    EXAMPLES = (
        _BANK,
        _BANK | dict(zip(HOT_SIDE, (1400, 1500, 20, 1e-3), strict=True)),
        _BANK | {"wall_temperature": 1000},
    )
    READINGS = STATICS | {"inlet_static_pressure": ()} | WALL_READINGS
    SIGNAL = Stage(model=_mass_flux)

    type: Literal["pin_bank"] = "pin_bank"
    width: Annotated[Length, About("Width")]
    """Of the bank across the flow, in m."""
    height: Annotated[Length, About("Pin height")]
    """The gap between the walls, in m."""
    diameter: Annotated[Clearance, About("Pin diameter")]
    """In m."""
    spanwise_pitch: Annotated[Length, About("Pitch in a row")]
    """In m."""
    streamwise_pitch: Annotated[Length, About("Row pitch")]
    """In m."""
    rows: Annotated[Number, Range(1, 1000), About("Rows")]
    """The number of rows. A calibration may make it a fraction."""
    friction_multiplier: Annotated[Factor, About("Friction multiplier")] = omitted(1.0)
    """A factor on the correlation's friction."""

    def check(self) -> None:
        super().check()
        across, along = self.spanwise_pitch, self.streamwise_pitch
        if min(across, 2 * along, math.hypot(along, across / 2)) <= self.diameter:
            name = "spanwise_pitch" if across <= self.diameter else "streamwise_pitch"
            raise InputError(f"pins of {self.diameter:g} m would touch at this pitch", name)
        if across > self.width:
            raise InputError("is wider than the bank", "spanwise_pitch")

    def stages(self) -> tuple[Stage, ...]:
        return _HEATED if self.is_heated() else _ADIABATIC

    @classmethod
    def opening(cls, c: Properties) -> tuple[Array, Array]:
        return c["width"] * c["height"], c["height"]

    @classmethod
    def statics(cls, c: Properties, ends: Ends) -> Statics:
        return along_duct(ends, _least_area(c), c["diameter"])

    def warnings(self, ratio: float, mass_flow: float, out: Output) -> list[Notice]:
        if not mass_flow:
            return []
        sizes = {"H/D": self.height, "S/D": self.spanwise_pitch, "X/D": self.streamwise_pitch}
        values = {name: size / self.diameter for name, size in sizes.items()}
        return METZGER.warnings(self, values | {"Re": out["reynolds"]})


@kernel
def pin_friction(reynolds: float) -> float:
    """Metzger's f. His two fits cross at Re 10,000, where f = 0.094."""
    return min(0.317 * reynolds**-0.132, 1.76 * reynolds**-0.318)


@inner_kernel
def _model(c: Properties, stream: Stream, out: Output) -> None:
    """A duct of the least area with f L/D = 4 f N. Each half of a pin is a fin on its wall."""
    area, diameter, wall = _compiled_area(c), c.diameter, wall_of(c)
    cell = c.spanwise_pitch * c.streamwise_pitch
    walls = c.heated_share * 2 * c.width * c.rows * c.streamwise_pitch
    bare, fins = 1 - math.pi / 4 * diameter**2 / cell, math.pi * diameter * c.height / (2 * cell)
    mean = outlet = stream.temperature
    for _ in range(PASSES if wall.temperature > 0 else 1):
        _, k, viscosity, prandtl = gas_at(stream.gas, mean)
        out.reynolds = stream.flow * diameter / (area * viscosity)
        if wall.temperature > 0:
            nusselt = 0.135 * out.reynolds**0.69 * (c.streamwise_pitch / diameter) ** -0.34
            conductivity = viscosity * k / (k - 1) * stream.gas_constant / prandtl
            htc = c.nusselt_factor * (c.htc or nusselt * conductivity / diameter)
            efficiency = 1.0
            if c.wall_conductivity > 0:
                slenderness = c.height * math.sqrt(htc / (c.wall_conductivity * diameter))
                efficiency = math.tanh(slenderness) / slenderness
            mean, outlet = exchange(
                wall, stream, walls, htc * (bare + efficiency * fins), (0.0, 0.0), out
            )
            out.htc = htc
    resistance = 4 * c.rows * c.friction_multiplier * pin_friction(out.reynolds)
    pass_heated(stream, area, resistance, mean, outlet, out)


_ADIABATIC, _HEATED = (Stage(model=_model),), (Stage(model=_model, gains=True),)
