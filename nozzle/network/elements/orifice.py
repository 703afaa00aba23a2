"""An orifice: isentropic flow to the downstream pressure, times a discharge coefficient."""

from collections.abc import Callable
from typing import Annotated, Literal

from nozzle._jit import kernel
from nozzle.network.elements.fields import About
from nozzle.network.elements.passage import Passage, isentropic, total_area
from nozzle.network.elements.stream import Flow, Properties, Stream
from nozzle.network.quantities import DischargeCoefficient


class Orifice(Passage):
    """A hole, a row of holes or a slot."""

    TITLE = "Orifice", "Orifices"
    COEFFICIENT = "cd"
    EXAMPLES = (
        {"area": 1e-4, "cd": 0.7},
        {"diameter": 2e-3, "count": 9, "cd": 0.7},
    )

    type: Literal["orifice"] = "orifice"
    cd: Annotated[DischargeCoefficient, About("Cd")]
    """The discharge coefficient."""

    def law(self) -> Callable[..., Flow]:
        return _law


@kernel
def _law(c: Properties, slopes: Properties, stream: Stream) -> Flow:
    """m sqrt(T1)/p1 = cd A sqrt(2k/(R(k-1)) (r^(2/k) - r^((k+1)/k))), with r = p2/p1."""
    slopes.cd = 1 / c.cd
    value, by_drop, by_k, choked = isentropic(stream.drop, stream.gamma)
    return c.cd * total_area(c, slopes) * value, by_drop, by_k, 0.0, choked
