"""A carbon ring seal: laminar, isothermal flow through a narrow annulus."""

import math
from typing import Annotated, Literal

from nozzle._schema import Notice
from nozzle.network.elements.base import BaseElement, Stage
from nozzle.network.elements.fields import About
from nozzle.network.elements.parts.duct import LAMINAR
from nozzle.network.elements.parts.passage import flux_scale, isentropic
from nozzle.network.elements.parts.ranges import Validity
from nozzle.network.elements.statics import STATICS, Ends, Statics, in_gap
from nozzle.network.elements.stream import Output, Properties, Stream, inner_kernel
from nozzle.network.quantities import Clearance, Length, Radius

# The entry and the exit cost about 1.5 dynamic heads, and friction 48 L/(s Re).
CREEPING = Validity(
    "the law of laminar flow without inertia, which gives too much flow",
    {"Re": (0, LAMINAR), "Re s/L": (0, 5)},
)


class CarbonSeal(BaseElement):
    """A ring with a small radial gap round a shaft."""

    TITLE = "Carbon seal", "Carbon seals"
    COEFFICIENT = "clearance"
    EXAMPLES = ({"diameter": 0.12, "clearance": 2e-5, "length": 6e-3},)
    READINGS = STATICS

    type: Literal["carbon_seal"] = "carbon_seal"
    diameter: Annotated[Radius, About("Diameter")]
    """Of the shaft, in m."""
    clearance: Annotated[Clearance, About("Clearance", size=2e-5)]
    """The radial gap, in m."""
    length: Annotated[Length, About("Length")]
    """Of the gap, along the shaft, in m."""

    def stages(self) -> tuple[Stage, ...]:
        return _STAGES

    @classmethod
    def statics(cls, c: Properties, ends: Ends) -> Statics:
        return in_gap(ends, math.pi * c["diameter"] * c["clearance"], 2 * c["clearance"])

    def warnings(self, ratio: float, mass_flow: float, out: Output) -> list[Notice]:
        inertia = out["reynolds"] * self.clearance / self.length
        return CREEPING.warnings(self, {"Re": out["reynolds"], "Re s/L": inertia})


@inner_kernel
def _model(c: Properties, stream: Stream, out: Output) -> None:
    """m = pi D s^3 (p1^2 - p2^2) / (24 mu R T L), but no more than an ideal nozzle would pass."""
    area, scale = math.pi * c.diameter * c.clearance, flux_scale(stream)
    viscous = (
        -math.expm1(-2 * stream.drop) * scale * c.clearance**2 / (24 * stream.viscosity * c.length)
    )
    ideal, _, _, choked = isentropic(stream.drop, stream.gamma)
    out.value = area * scale * min(viscous, ideal)
    out.choked = 1.0 if choked and ideal < viscous else 0.0
    out.reynolds = 2 * c.clearance * stream.flow / (area * stream.viscosity)


_STAGES = (Stage(model=_model),)
