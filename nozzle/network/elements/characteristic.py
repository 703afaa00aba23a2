"""An element known by a measured table of flow against pressure ratio."""

import math
from itertools import pairwise
from typing import Annotated, Literal

from nozzle._errors import InputError
from nozzle._schema import Notice, Number
from nozzle.network.elements.base import BaseElement, Stage
from nozzle.network.elements.fields import About
from nozzle.network.elements.parts.tables import SIZE, TABLE, Ratios, Table, look_up
from nozzle.network.elements.stream import Flow, Output, Properties, Stream, inner_kernel
from nozzle.network.quantities import Multiple
from nozzle.plate.quantities import Range


class Characteristic(BaseElement):
    """A table of flow against pressure ratio, joined by straight lines, for both directions."""

    TITLE = "Flow curve", "Flow curves"
    COEFFICIENT = "scale"
    EXAMPLES = ({"pressure_ratio": [1, 1.05, 3], "flow_function": [0, 5e-7, 1e-6]},)
    WARNS_WITHOUT_MODEL = True
    DERIVED = TABLE

    type: Literal["characteristic"] = "characteristic"
    pressure_ratio: Annotated[Ratios, About("Pressure ratio")]
    """Upstream over downstream pressure (all 1 or more), or its inverse (all 1 or less)."""
    flow_function: Annotated[
        list[Annotated[Number, Range(0, 1, "kg K^0.5/(s Pa)")]], SIZE, About("Flow function")
    ]
    """m sqrt(T1) / p1 at each ratio, in kg K^0.5 / (s Pa). It is 0 at a ratio of 1."""
    scale: Annotated[Multiple, About("Scale")] = 1
    """A factor on the table's flows."""

    def check(self) -> None:
        rows = self._table().rows
        if rows[0][0] == 0 and rows[0][1] != 0:
            raise InputError("must be 0 at a pressure ratio of 1", "flow_function")
        if next((flow for distance, flow in rows if distance), 0) < 1e-20:
            raise InputError("must be above 0 at each pressure ratio but 1", "flow_function")
        if any(before[1] > after[1] for before, after in pairwise(rows)):
            raise InputError(
                "falls as the pressure difference grows, which would allow several solutions; "
                "smooth the table so that it rises or stays level",
                "flow_function",
            )

    def _table(self) -> Table:
        return Table(self.pressure_ratio, self.flow_function, "flow_function")

    def stages(self) -> tuple[Stage, ...]:
        return _STAGES

    def derived(self) -> list[float]:
        return self._table().derived(0.0)

    def warnings(self, ratio: float, mass_flow: float, out: Output) -> list[Notice]:
        beyond = self._table().beyond(ratio)
        message = f"{beyond}; the last flow function was used, as if it were choked"
        return [self.notice("outside_table", message)] if beyond else []


@inner_kernel
def _law(c: Properties, slopes: Properties, stream: Stream) -> Flow:
    """m sqrt(T1)/p1 from the table. It counts as choked where the table has reached its top."""
    slopes.scale = 1 / c.scale
    value, by_drop, choked = look_up(c, stream.drop)
    return c.scale * math.sqrt(stream.gas_constant) * value, by_drop, 0.0, 0.0, choked


_STAGES = (Stage(_law),)
