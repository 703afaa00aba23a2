"""A loss of total pressure in proportion to the dynamic head."""

import math
from typing import Annotated, Literal

import numpy as np

from nozzle._schema import Number, omitted
from nozzle.network.elements.base import Stage
from nozzle.network.elements.fields import About
from nozzle.network.elements.parts.passage import (
    Passage,
    flow_area,
    isentropic,
    section,
    total_area,
)
from nozzle.network.elements.statics import STATICS, End, Ends, Statics, in_duct
from nozzle.network.elements.stream import Flow, Output, Properties, Stream, inner_kernel
from nozzle.plate.quantities import Range

_SIDES = {None: 0.0, "from": 1.0, "to": -1.0}


@inner_kernel
def _mass_flux(c: Properties, stream: Stream, out: Output) -> None:
    out.signal = stream.flow / flow_area(c)


class Loss(Passage):
    """A bend, an entry, an exit or any other fitting with a known loss coefficient."""

    TITLE = "Loss", "Losses"
    COEFFICIENT = "zeta"
    EXAMPLES = ({"area": 1e-4, "zeta": 1.5}, {"diameter": 8e-3, "zeta": 0.5, "head_at": "to"})
    READINGS = STATICS
    DERIVED = ("side",)
    SIGNAL = Stage(model=_mass_flux)

    type: Literal["loss"] = "loss"
    zeta: Annotated[Number, Range(1e-6, 1e8), About("Loss coefficient")]
    """The loss coefficient, on the dynamic head in its area."""
    head_at: Annotated[
        Literal["from", "to"] | None,
        About("Dynamic head at", unset="the inlet", choices={"from": "From", "to": "To"}),
    ] = omitted()
    """The end that has this area, such as the narrow end of a contraction."""

    def stages(self) -> tuple[Stage, ...]:
        return _STAGES

    def derived(self) -> list[float]:
        return [_SIDES[self.head_at]]

    @classmethod
    def statics(cls, c: Properties, ends: Ends) -> Statics:
        """At the end that has the dynamic head."""
        at = End(*np.where(c["side"] * ends.flow < 0, ends.outlet, ends.inlet))
        return in_duct(ends, *section(c), at)


@inner_kernel
def _law(c: Properties, slopes: Properties, stream: Stream) -> Flow:
    """p1/p2 = (1 + (k-1)/2 M^2)^(zeta k/(k-1)), with M at most 1.

    That is the Mach number of an isentropic expansion by (p1/p2)^(1/zeta). If it is the outlet's,
    the flow is on the outlet's total pressure, and is held where it peaks: at M^2 = 1/(1 + k zeta).
    """
    zeta, drop, k = c.zeta, stream.drop, stream.gamma
    at_outlet, peak = c.side * stream.sign < 0, math.inf
    if at_outlet:
        peak = zeta * k / (k - 1) * math.log1p((k - 1) / (2 + 2 * k * zeta))
        drop = min(drop, peak)
    value, by_drop, by_k, choked = isentropic(drop / zeta, k)
    slopes.zeta, by_drop = -by_drop * drop / zeta**2, by_drop / zeta
    if at_outlet:
        value, by_drop, choked = value * math.exp(-drop), by_drop - 1, drop == peak
    return total_area(c, slopes) * value, by_drop, by_k, 0.0, choked


_STAGES = (Stage(_law),)
