"""Like openings side by side, and isentropic flow through them."""

import math
from typing import Annotated

import numpy as np

from nozzle._jit import inline_kernel, kernel
from nozzle.network.elements.base import BaseElement
from nozzle.network.elements.fields import About
from nozzle.network.elements.statics import Array
from nozzle.network.elements.stream import Flow, Properties, Stream, inner_kernel
from nozzle.network.quantities import Area, Diameter, Multiple


class Passage(BaseElement):
    """One or more like openings, side by side."""

    area: Annotated[Area | None, About("Area", excludes=("diameter",))] = None
    """Of one opening, in m2. Give this or `diameter`."""
    diameter: Annotated[Diameter | None, About("Diameter")] = None
    """Of one round opening, in m."""
    count: Annotated[Multiple, About("Count")] = 1
    """The number of openings."""

    def check(self) -> None:
        self.require_one("area", "diameter")

    @classmethod
    def opening(cls, c: Properties) -> tuple[Array, Array]:
        return one_opening(c)


def one_opening(c: Properties) -> tuple[Array, Array]:
    """Its area and its diameter: as given, or else as if it were round."""
    area = np.where(c["area"] > 0, c["area"], math.pi / 4 * c["diameter"] ** 2)
    return area, np.where(c["diameter"] > 0, c["diameter"], np.sqrt(4 / math.pi * area))


def section(c: Properties) -> tuple[Array, Array]:
    """The area of all openings, and the diameter of one."""
    area, diameter = one_opening(c)
    return c["count"] * area, diameter


@inline_kernel
def flow_area(c: Properties) -> float:
    """The area of all openings, for an element with `area`, `diameter` and `count`."""
    return c.count * (c.area if c.area > 0 else math.pi / 4 * c.diameter**2)


@inline_kernel
def total_area(c: Properties, slopes: Properties) -> float:
    """The same, with its slopes."""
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


@inner_kernel
def jet_speed(stream: Stream) -> float:
    """The speed of an ideal jet, which is at most sonic."""
    k = stream.gamma
    cooling = min(-math.expm1((1 - k) / k * stream.drop), (k - 1) / (k + 1))
    return math.sqrt(2 * k / (k - 1) * stream.gas_constant * stream.temperature * cooling)


@inner_kernel
def flux_scale(stream: Stream) -> float:
    """p1 / sqrt(R T1), which turns a flow function into a flow for each m2."""
    return stream.pressure / math.sqrt(stream.gas_constant * stream.temperature)


@inline_kernel
def discharge_law(c: Properties, slopes: Properties, stream: Stream) -> Flow:
    """m sqrt(T1)/p1 = cd A sqrt(2k/(R(k-1)) (r^(2/k) - r^((k+1)/k))), with r = p2/p1."""
    slopes.cd = 1 / c.cd
    value, by_drop, by_k, choked = isentropic(stream.drop, stream.gamma)
    return c.cd * total_area(c, slopes) * value, by_drop, by_k, 0.0, choked
