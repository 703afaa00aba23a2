"""An element known by a measured table of flow against pressure ratio."""

import math
from collections.abc import Callable
from itertools import pairwise
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from nozzle._errors import InputError
from nozzle._jit import kernel
from nozzle._schema import Notice, Number
from nozzle.network.elements.base import BaseElement
from nozzle.network.elements.fields import About
from nozzle.network.elements.stream import Flow, Properties, Stream
from nozzle.network.quantities import Multiple
from nozzle.plate.quantities import Range

_MOST_ROWS = 200
_SIZE = Field(min_length=1, max_length=_MOST_ROWS)


class Characteristic(BaseElement):
    """A table of flow against pressure ratio, joined by straight lines, for both directions."""

    TITLE = "Flow curve", "Flow curves"
    COEFFICIENT = "scale"
    EXAMPLES = ({"pressure_ratio": [1, 1.05, 3], "flow_function": [0, 5e-7, 1e-6]},)
    DERIVED = ("sense", "entries", ("table", 2 * (_MOST_ROWS + 1)))

    type: Literal["characteristic"] = "characteristic"
    pressure_ratio: Annotated[
        list[Annotated[Number, Range(0, 1e6)]], _SIZE, About("Pressure ratio")
    ]
    """Upstream over downstream pressure (all 1 or more), or its inverse (all 1 or less)."""
    flow_function: Annotated[
        list[Annotated[Number, Range(0, 1, "kg K^0.5/(s Pa)")]], _SIZE, About("Flow function")
    ]
    """m sqrt(T1) / p1 at each ratio, in kg K^0.5 / (s Pa). It is 0 at a ratio of 1."""
    scale: Annotated[Multiple, About("Scale")] = 1
    """A factor on the table's flows."""

    @model_validator(mode="after")
    def _check_table(self) -> Self:
        ratios = self.pressure_ratio
        if len(ratios) != len(self.flow_function):
            fault = f"has {len(self.flow_function)} values for {len(ratios)} pressure ratios"
            raise InputError(f"{fault}; give one for each", "flow_function")
        if min(ratios) < 1 < max(ratios):
            raise InputError("give ratios all above 1 or all below it", "pressure_ratio")
        if len(set(ratios)) < len(ratios):
            raise InputError("a ratio appears twice; give each once", "pressure_ratio")
        rows = self._rows()
        if rows[0][1] != 0:
            raise InputError("must be 0 at a pressure ratio of 1", "flow_function")
        if len(rows) == 1 or rows[1][1] < 1e-20:
            raise InputError("must be above 0 at each pressure ratio but 1", "flow_function")
        if any(before[1] > after[1] for before, after in pairwise(rows)):
            raise InputError(
                "falls as the pressure difference grows, which would allow several solutions; "
                "smooth the table so that it rises or stays level",
                "flow_function",
            )
        return self

    def _rows(self) -> list[tuple[float, float]]:
        """Each ratio's distance from 1 with its flow function, from zero flow upward."""
        distances = [abs(ratio - 1) for ratio in self.pressure_ratio]
        rows = sorted(zip(distances, self.flow_function, strict=True))
        return rows if rows[0][0] == 0 else [(0.0, 0.0), *rows]

    def _sense(self) -> float:
        """The table's ratio is exp(sense * drop)."""
        return 1.0 if max(self.pressure_ratio) > 1 else -1.0

    def law(self) -> Callable[..., Flow]:
        return _law

    def derived(self) -> list[float]:
        table = [value for row in self._rows() for value in row]
        return [self._sense(), len(table), *table]

    def warnings(self, ratio: float, mass_flow: float) -> list[Notice]:
        ratio **= self._sense()
        if abs(ratio - 1) <= self._rows()[-1][0] * (1 + 1e-9):
            return []
        message = (
            f"works at a pressure ratio of {ratio:.4g}, past the end of its table; "
            "the last flow function was used, as if it were choked"
        )
        return [self.notice("outside_table", message)]


@kernel
def _law(c: Properties, slopes: Properties, stream: Stream) -> Flow:
    """m sqrt(T1)/p1 from the table. It counts as choked where the table has reached its top."""
    slopes.scale = 1 / c.scale
    table, size = c.table, int(c.entries)
    distance = abs(math.expm1(c.sense * stream.drop))
    i = 2
    while i < size and table[i] < distance:
        i += 2
    slope = (table[i + 1] - table[i - 1]) / (table[i] - table[i - 2]) if i < size else 0.0
    value = table[i - 1] + slope * (distance - table[i - 2])
    by_drop = slope * (1 + c.sense * distance) / value
    choked = table[i - 1] == table[size - 1]
    return c.scale * math.sqrt(stream.gas_constant) * value, by_drop, 0.0, 0.0, choked
