"""A loss of total pressure in proportion to the dynamic head."""

from collections.abc import Callable
from typing import Annotated, Literal

from nozzle._jit import kernel
from nozzle._schema import Number
from nozzle.network.elements.fields import About
from nozzle.network.elements.passage import Passage, isentropic, total_area
from nozzle.network.elements.stream import Flow, Properties, Stream
from nozzle.plate.quantities import Range


class Loss(Passage):
    """A bend, an entry, an exit or any other fitting with a known loss coefficient."""

    TITLE = "Loss", "Losses"
    COEFFICIENT = "zeta"
    EXAMPLES = ({"area": 1e-4, "zeta": 1.5},)

    type: Literal["loss"] = "loss"
    zeta: Annotated[Number, Range(1e-6, 1e8), About("Loss coefficient")]
    """The loss coefficient, on the dynamic head at the inlet."""

    def law(self) -> Callable[..., Flow]:
        return _law


@kernel
def _law(c: Properties, slopes: Properties, stream: Stream) -> Flow:
    """p1/p2 = (1 + (k-1)/2 M^2)^(zeta k/(k-1)), with M at the inlet and at most 1.

    That is the Mach number of an isentropic expansion by (p1/p2)^(1/zeta).
    """
    zeta, drop = c.zeta, stream.drop
    value, by_drop, by_k, choked = isentropic(drop / zeta, stream.gamma)
    slopes.zeta = -by_drop * drop / zeta**2
    return total_area(c, slopes) * value, by_drop / zeta, by_k, 0.0, choked
