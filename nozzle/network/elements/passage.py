"""What orifices and losses share: a cross-section, and isentropic flow through it."""

import math
from typing import Annotated, Self

from pydantic import model_validator

from nozzle._jit import inline_kernel, kernel
from nozzle.network.elements.base import BaseElement
from nozzle.network.elements.fields import About
from nozzle.network.elements.stream import Properties
from nozzle.network.quantities import Area, Diameter, Multiple


class Passage(BaseElement):
    """One or more like openings, side by side."""

    area: Annotated[Area | None, About("Area", excludes=("diameter",))] = None
    """Of one opening, in m2. Give this or `diameter`."""
    diameter: Annotated[Diameter | None, About("Diameter", excludes=("area",))] = None
    """Of one round opening, in m."""
    count: Annotated[Multiple, About("Count")] = 1
    """The number of openings."""

    @model_validator(mode="after")
    def _check_size(self) -> Self:
        self.require_one("area", "diameter")
        return self

    def opening(self) -> float:
        return self.area or math.pi / 4 * (self.diameter or 0) ** 2


@inline_kernel
def total_area(c: Properties, slopes: Properties) -> float:
    """The area of all openings, for an element with `area`, `diameter` and `count`."""
    slopes.count = 1 / c.count
    if c.area > 0:
        slopes.area, slopes.diameter = 1 / c.area, 0.0
        return c.count * c.area
    slopes.diameter = 2 / c.diameter
    return c.count * math.pi / 4 * c.diameter**2


@kernel
def isentropic(drop: float, k: float) -> tuple[float, float, float, bool]:
    """The flow function sqrt(2k/(k-1) (r^(2/k) - r^((k+1)/k))) at r = exp(-drop).

    Also gives the slopes of its logarithm with drop and k, and whether r is below the critical
    ratio, at which it is then held. For k = 1.4 the function peaks at 0.68473.
    """
    power = (k - 1) / k
    heating = math.expm1(power * drop)  # (k-1)/2 M^2
    choked = heating >= (k - 1) / 2
    if choked:
        heating = (k - 1) / 2
        drop = math.log1p(heating) / power
    value = math.exp(-drop / k) * math.sqrt(2 / power * heating / (1 + heating))
    by_drop = 0.0 if choked else power / (2 * heating) - 1 / k
    by_k = drop / k**2 * (1 + 0.5 / heating) - 0.5 / (k * (k - 1))
    return value, by_drop, by_k, choked
