"""An impingement jet plate, with the flow distribution of Florschuetz et al. (1981)."""

import math
from collections.abc import Callable
from typing import Annotated, Literal, Self

from pydantic import model_validator

from nozzle._errors import InputError
from nozzle._jit import kernel
from nozzle._schema import Notice, Number
from nozzle.network.elements.base import BaseElement
from nozzle.network.elements.fields import About
from nozzle.network.elements.passage import isentropic
from nozzle.network.elements.stream import Flow, Properties, Stream
from nozzle.network.quantities import DischargeCoefficient
from nozzle.plate.inputs import check_count, check_holes
from nozzle.plate.model.flow import count, effective_area
from nozzle.plate.quantities import RANGES

WALL = ("gas_temperature", "gas_htc", "wall_conductivity", "wall_thickness")
"""The fields that describe the cooled wall."""
_HOLES = {"length": 0.05, "width": 0.05, "xn": 6e-3, "yn": 4.8e-3, "zn": 2e-3, "d": 1e-3, "cd": 0.8}


class JetPlate(BaseElement):
    """A plate of jets, fed at `from`; `to` is the gap behind its last row."""

    TITLE = "Jet plate", "Jet plates"
    COEFFICIENT = "cd"
    EXAMPLES = (
        _HOLES,
        _HOLES | dict(zip(WALL, (1400, 1500, 20, 2e-3), strict=True)),
    )

    type: Literal["jet_plate"] = "jet_plate"
    length: Annotated[Number, RANGES["length"], About("Length")]
    """Along the crossflow, in m."""
    width: Annotated[Number, RANGES["width"], About("Width")]
    """Across the crossflow, in m."""
    xn: Annotated[Number, RANGES["xn"], About("Row pitch xn")]
    """The pitch of the rows, in m."""
    yn: Annotated[Number, RANGES["yn"], About("Hole pitch yn")]
    """The pitch of the holes in a row, in m."""
    zn: Annotated[Number, RANGES["zn"], About("Gap zn")]
    """The gap between plate and wall, in m."""
    d: Annotated[Number, RANGES["d"], About("Diameter d")]
    """The holes' diameter, in m."""
    layout: Annotated[
        Literal["inline", "staggered"],
        About("Layout", choices={"inline": "Inline", "staggered": "Staggered"}),
    ] = "inline"
    cd: Annotated[DischargeCoefficient, About("Cd")]
    """The discharge coefficient of each hole."""
    nusselt_factor: Annotated[
        Number, RANGES["nusselt_factor"], About("Nusselt factor", "Wall", thermal=True)
    ] = 1
    """A factor on the correlation's Nusselt number."""
    gas_temperature: Annotated[
        Annotated[Number, RANGES["gas_temperature"]] | None,
        About("Gas temperature", "Wall", unset="none", thermal=True),
    ] = None
    """Of the hot gas outside the wall, in K. Give all four of the wall's fields, or none."""
    gas_htc: Annotated[
        Annotated[Number, RANGES["gas_htc"]] | None,
        About("Gas heat transfer", "Wall", unset="none", thermal=True),
    ] = None
    """The hot gas's heat-transfer coefficient, in W/(m2 K)."""
    wall_conductivity: Annotated[
        Annotated[Number, RANGES["wall_conductivity"]] | None,
        About("Wall conductivity", "Wall", unset="none", thermal=True),
    ] = None
    """In W/(m K)."""
    wall_thickness: Annotated[
        Annotated[Number, RANGES["wall_thickness"]] | None,
        About("Wall thickness", "Wall", unset="none", thermal=True),
    ] = None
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

    def law(self) -> Callable[..., Flow]:
        return _law

    def warnings(self, ratio: float, mass_flow: float) -> list[Notice]:
        if mass_flow >= 0:
            return []
        message = (
            "flows from the gap back into the supply. Its jets do not strike the wall, and its "
            "flow is that of the same drop forwards; swap from and to if it is drawn backwards"
        )
        return [self.notice("plate_reversed", message)]


@kernel
def _law(c: Properties, slopes: Properties, stream: Stream) -> Flow:
    """An orifice with the plate's effective area. Rows and holes are whole, so have no slope."""
    yn, zn, d, cd = c.yn, c.zn, c.d, c.cd
    area, by_cd = effective_area(cd, d, yn, zn, count(c.length, c.xn), count(c.width, yn))
    # The area is yn zn times a function of cd d^2 / (yn zn).
    power = by_cd * cd / area
    slopes.yn, slopes.zn = (1 - power) / yn, (1 - power) / zn
    slopes.d, slopes.cd = 2 * power / d, power / cd
    value, by_drop, by_k, choked = isentropic(stream.drop, stream.gamma)
    return area * value, by_drop, by_k, 0.0, choked
