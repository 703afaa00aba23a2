"""An impingement jet plate, with the flow distribution of Florschuetz et al. (1981)."""

import math
from typing import Annotated, Literal, Self

from pydantic import model_validator

from nozzle._errors import InputError
from nozzle._jit import kernel
from nozzle._schema import Notice, Number
from nozzle.network.elements.base import Array, BaseElement, Flow, Upstream
from nozzle.network.elements.passage import isentropic
from nozzle.network.quantities import DischargeCoefficient
from nozzle.plate.inputs import check_count, check_holes
from nozzle.plate.model.flow import count, effective_area
from nozzle.plate.quantities import RANGES

WALL = ("gas_temperature", "gas_htc", "wall_conductivity", "wall_thickness")
"""The fields that describe the cooled wall."""


class JetPlate(BaseElement):
    """A plate of jets, fed at `from`; `to` is the gap behind its last row."""

    PROPERTIES = ("length", "width", "xn", "yn", "zn", "d", "cd", "nusselt_factor", *WALL)

    type: Literal["jet_plate"] = "jet_plate"
    length: Annotated[Number, RANGES["length"]]
    """Along the crossflow, in m."""
    width: Annotated[Number, RANGES["width"]]
    """Across the crossflow, in m."""
    xn: Annotated[Number, RANGES["xn"]]
    """The pitch of the rows, in m."""
    yn: Annotated[Number, RANGES["yn"]]
    """The pitch of the holes in a row, in m."""
    zn: Annotated[Number, RANGES["zn"]]
    """The gap between plate and wall, in m."""
    d: Annotated[Number, RANGES["d"]]
    """The holes' diameter, in m."""
    layout: Literal["inline", "staggered"] = "inline"
    cd: DischargeCoefficient
    """The discharge coefficient of each hole."""
    nusselt_factor: Annotated[Number, RANGES["nusselt_factor"]] = 1
    """A factor on the correlation's Nusselt number."""
    gas_temperature: Annotated[Number, RANGES["gas_temperature"]] | None = None
    """Of the hot gas outside the wall, in K. Give all four of the wall's fields, or none."""
    gas_htc: Annotated[Number, RANGES["gas_htc"]] | None = None
    """The hot gas's heat-transfer coefficient, in W/(m2 K)."""
    wall_conductivity: Annotated[Number, RANGES["wall_conductivity"]] | None = None
    """In W/(m K)."""
    wall_thickness: Annotated[Number, RANGES["wall_thickness"]] | None = None
    """In m."""

    @model_validator(mode="after")
    def _check_plate(self) -> Self:
        check_holes(self.xn, self.yn, self.d, self.layout == "staggered")
        for name, pitch, extent in (("xn", self.xn, self.length), ("yn", self.yn, self.width)):
            check_count(count(extent, pitch), name, pitch, extent, name)
        # Past this the flow distribution fails: its flow would grow again as the gap closed.
        if self.yn * self.zn < math.pi / 4 * self.d**2:
            raise InputError(
                f"a gap of {self.zn:g} m is narrower, over one pitch yn, than the hole that feeds "
                "it; widen it, or describe the plate as an orifice",
                "zn",
            )
        missing = [name for name in WALL if getattr(self, name) is None]
        if 0 < len(missing) < len(WALL):
            raise InputError(f"the wall's temperature needs {', '.join(missing)} too", missing[0])
        return self

    def warnings(self, ratio: float, mass_flow: float) -> list[Notice]:
        if mass_flow >= 0:
            return []
        message = (
            "flows from the gap back into the supply. Its jets do not strike the wall, and its "
            "flow is that of the same drop forwards; swap from and to if it is drawn backwards"
        )
        return [self.notice("plate_reversed", message)]


@kernel
def law(c: Array, slopes: Array, drop: float, gas: Upstream) -> Flow:
    """An orifice with the plate's effective area. Rows and holes are whole, so have no slope."""
    length, width, xn, yn, zn, d, cd = c[0], c[1], c[2], c[3], c[4], c[5], c[6]
    area, by_cd = effective_area(cd, d, yn, zn, count(length, xn), count(width, yn))
    # The area is yn zn times a function of cd d^2 / (yn zn).
    power = by_cd * cd / area
    slopes[3], slopes[4] = (1 - power) / yn, (1 - power) / zn
    slopes[5], slopes[6] = 2 * power / d, power / cd
    value, by_drop, by_k, choked = isentropic(drop, gas[0])
    return area * value, by_drop, by_k, 0.0, choked
