"""A table against pressure ratio, joined by straight lines and held past its ends."""

import math
from typing import Annotated, Any

from pydantic import Field

from nozzle._errors import InputError
from nozzle._jit import inline_kernel
from nozzle._schema import Number
from nozzle.network.elements.stream import Properties
from nozzle.plate.quantities import Range

_MOST_ROWS = 200
SIZE = Field(min_length=1, max_length=_MOST_ROWS)
Ratios = Annotated[list[Annotated[Number, Range(0, 1e6)]], SIZE]
TABLE = ("sense", "entries", ("table", 2 * (_MOST_ROWS + 1)))
"""The `DERIVED` of an element with a table."""


class Table:
    """Each ratio's distance from 1 with its value, from a ratio of 1 outwards."""

    def __init__(self, ratios: list[float], values: list[float], field: str) -> None:
        if len(ratios) != len(values):
            fault = f"has {len(values)} values for {len(ratios)} pressure ratios"
            raise InputError(f"{fault}; give one for each", field)
        if min(ratios) < 1 < max(ratios):
            raise InputError("give ratios all above 1 or all below it", "pressure_ratio")
        if len(set(ratios)) < len(ratios):
            raise InputError("a ratio appears twice; give each once", "pressure_ratio")
        self.rows = sorted(zip([abs(ratio - 1) for ratio in ratios], values, strict=True))
        self.sense = 1.0 if max(ratios) > 1 else -1.0
        """The table's ratio is exp(sense * drop)."""

    def derived(self, at_rest: float) -> list[float]:
        """The values of TABLE, with `at_rest` at a ratio of 1 if the table starts further out."""
        rows = self.rows if self.rows[0][0] == 0 else [(0.0, at_rest), *self.rows]
        return [self.sense, 2 * len(rows), *(value for row in rows for value in row)]

    def beyond(self, ratio: float) -> str | None:
        """The start of a warning, if p1 / p2 = `ratio` is past the last row."""
        ratio **= self.sense
        if abs(ratio - 1) <= self.rows[-1][0] * (1 + 1e-9):
            return None
        return f"works at a pressure ratio of {ratio:.4g}, past the end of its table"


@inline_kernel
def look_up(c: Properties, drop: float) -> tuple[Any, Any, Any]:
    """The value, the slope of its logarithm with drop, and whether it has reached its last."""
    table, size = c.table, int(c.entries)
    distance = abs(math.expm1(c.sense * drop))
    i = 2
    while i < size and table[i] < distance:
        i += 2
    slope = (table[i + 1] - table[i - 1]) / (table[i] - table[i - 2]) if i < size else 0.0
    value = table[i - 1] + slope * (distance - table[i - 2])
    return value, slope * (1 + c.sense * distance) / value, table[i - 1] == table[size - 1]
