"""Pre-swirl nozzles: an orifice whose jets hand their swirl to the elements that name it."""

import math
from typing import Annotated, Literal

from nozzle._schema import Number
from nozzle.network.elements.base import Stage
from nozzle.network.elements.fields import About
from nozzle.network.elements.parts.passage import Passage, discharge_law, jet_speed, section
from nozzle.network.elements.statics import STATICS, Ends, Statics, in_jet
from nozzle.network.elements.stream import Flow, Output, Properties, Stream, inner_kernel
from nozzle.network.quantities import DischargeCoefficient
from nozzle.plate.quantities import Range


@inner_kernel
def _swirl(c: Properties, stream: Stream, out: Output) -> None:
    if stream.sign > 0:
        out.signal = c.velocity_coefficient * jet_speed(stream) * math.cos(math.radians(c.angle))
        out.swirl_velocity = out.signal


class SwirlNozzle(Passage):
    """Holes or vanes that turn the gas the way a rotor turns. Name it in a change of frame."""

    TITLE = "Swirl nozzle", "Swirl nozzles"
    COEFFICIENT = "cd"
    EXAMPLES = ({"area": 1e-4, "cd": 0.85, "angle": 20, "velocity_coefficient": 0.9},)
    READINGS = STATICS
    SIGNAL = Stage(model=_swirl)

    type: Literal["swirl_nozzle"] = "swirl_nozzle"
    cd: Annotated[DischargeCoefficient, About("Cd", plausible=(0.2, 1))]
    """The discharge coefficient."""
    angle: Annotated[Number, Range(0, 180, "deg"), About("Angle")]
    """Between the jets and the way that the rotor moves, in degrees; 90 gives no swirl."""
    velocity_coefficient: Annotated[Number, Range(0.01, 1), About("Velocity coefficient")] = 1
    """The share of the ideal jet's swirl that reaches the rotor."""

    def stages(self) -> tuple[Stage, ...]:
        return _STAGES

    @classmethod
    def statics(cls, c: Properties, ends: Ends) -> Statics:
        return in_jet(ends, *section(c))


@inner_kernel
def _law(c: Properties, slopes: Properties, stream: Stream) -> Flow:
    return discharge_law(c, slopes, stream)


_STAGES = (Stage(_law, _swirl),)
