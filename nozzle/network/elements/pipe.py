"""A pipe: adiabatic flow with wall friction (Fanno flow).

With y the square of speed over critical speed, b = (k-1)/(k+1), and u = ln(V2/V1):

    f L/D = (k+1)/(2k) (1/y1 - 1/y2 - 2u),      y2 = y1 exp(2u)
    ln(p1/p2) = u + ln((1 - b y2)/(1 - b y1))/(k-1)

Both pressures are total, so no entry or exit loss is included. The pipe chokes at y2 = 1.
"""

import math
from collections.abc import Callable
from typing import Annotated, Literal, Self

from pydantic import model_validator

from nozzle._errors import InputError
from nozzle._jit import kernel
from nozzle._schema import Number
from nozzle.network.elements.base import BaseElement
from nozzle.network.elements.fields import About
from nozzle.network.elements.passage import total_area
from nozzle.network.elements.stream import Flow, Properties, Stream
from nozzle.network.quantities import Area, Diameter, Length, Multiple
from nozzle.plate.quantities import Range

_LAMINAR, _TURBULENT = 2000.0, 4000.0

_Duct = tuple[float, float, float, float, float]
"""k, L/D, Re over the flow function q, roughness over D, and the given Darcy factor or 0."""


class Pipe(BaseElement):
    """A straight duct of constant section."""

    TITLE = "Pipe", "Pipes"
    COEFFICIENT = "roughness"
    EXAMPLES = (
        {"length": 0.2, "diameter": 0.012},
        {"length": 0.4, "diameter": 6e-3, "roughness": 2e-5},
        {"length": 0.4, "diameter": 6e-3, "area": 4e-5, "friction_factor": 0.03},
        {"length": 0.4, "diameter": 2e-4, "count": 500},
        {"length": 0.3, "diameter": 3.5e-4, "count": 2000, "roughness": 1e-6},
    )

    type: Literal["pipe"] = "pipe"
    length: Annotated[Length, About("Length")]
    """In m."""
    diameter: Annotated[Diameter, About("Hydraulic diameter")]
    """The hydraulic diameter, in m."""
    roughness: Annotated[
        Number, Range(0, 1, "m"), About("Roughness", excludes=("friction_factor",), size=1e-5)
    ] = 0
    """The equivalent sand-grain roughness, in m."""
    area: Annotated[Area | None, About("Area", unset="round")] = None
    """Of one duct, in m2, if it is not round."""
    count: Annotated[Multiple, About("Count")] = 1
    """The number of like ducts side by side."""
    friction_factor: Annotated[
        Annotated[Number, Range(1e-4, 100)] | None,
        About("Darcy factor", unset="found", excludes=("roughness",)),
    ] = None
    """A fixed Darcy factor, in place of that from the Reynolds number and `roughness`."""

    @model_validator(mode="after")
    def _check_proportions(self) -> Self:
        if self.roughness > self.diameter / 4:
            raise InputError(
                f"{self.roughness:g} m is over a quarter of the diameter; "
                "roughness is a length in metres, so 10 micrometres is 1e-05",
                "roughness",
            )
        if self.roughness and self.friction_factor is not None:
            raise InputError("friction_factor is given too; leave one out", "roughness")
        return self

    def opening(self) -> float:
        return self.area or math.pi / 4 * self.diameter**2

    def law(self) -> Callable[..., Flow]:
        return _law


@kernel
def friction(reynolds: float, roughness: float) -> tuple[float, float, float]:
    """The Darcy factor f, and the slopes of ln f with ln Re and with roughness over diameter.

    It is 64/Re below Re 2,000 and Colebrook's above 4,000; between them a smooth step weighs the
    two. A smooth pipe at Re 100,000 has f = 0.01799.
    """
    laminar = 64 / reynolds
    if reynolds <= _LAMINAR:
        return laminar, -1.0, 0.0
    scale, a, b = 2 / math.log(10.0), roughness / 3.7, 2.51 / reynolds
    x = -scale * math.log(a + 7 * b)  # 1/sqrt(f)
    for _ in range(3):
        x -= (x + scale * math.log(a + b * x)) / (1 + scale * b / (a + b * x))
    turbulent, gain = 1 / x**2, 2 * scale / (a + b * x + scale * b)
    t = min((reynolds - _LAMINAR) / (_TURBULENT - _LAMINAR), 1.0)
    weight = t * t * (3 - 2 * t)
    f = (1 - weight) * laminar + weight * turbulent
    blending = (turbulent - laminar) * 6 * t * (1 - t) * reynolds / (_TURBULENT - _LAMINAR)
    by_reynolds = blending - (1 - weight) * laminar - weight * turbulent * gain * b
    return f, by_reynolds / f, weight * turbulent * gain / (3.7 * x * f)


@kernel
def _law(c: Properties, slopes: Properties, stream: Stream) -> Flow:
    """The flow at which the Fanno length of the pressure drop is the pipe's own."""
    diameter, length, given_factor = c.diameter, c.length, c.friction_factor
    k, drop, reynolds_over_q = stream.gamma, stream.drop, stream.reynolds_scale * diameter
    duct = (k, length / diameter, reynolds_over_q, c.roughness / diameter, given_factor)
    y1, u = _inlet_speed(duct, 0.0, 0.5, math.inf)
    critical = u + math.log((2 / (k + 1)) / (1 - (k - 1) / (k + 1) * y1)) / (k - 1)
    choked = drop >= critical
    if not choked:
        most = u - critical
        y1, u = _inlet_speed(duct, drop, most * (drop / critical) ** 2, most)

    # The slopes follow from holding the mismatch at zero.
    _, by_speed, by_drop, q, by_reynolds, by_roughness = _mismatch(duct, y1, u, choked)
    gain = -(1 - y1) / (1 - (k - 1) / (k + 1) * y1) / by_speed
    density_by_k = _density_by_k(y1, k)
    q_by_k = 0.5 / (k * (k + 1)) + density_by_k
    drop_by_k = _density_by_k(y1 * math.exp(2 * u), k) - density_by_k
    by_k = q_by_k - gain * (1 / (k * (k + 1)) + by_drop * drop_by_k + by_reynolds * q_by_k)
    area = total_area(c, slopes)
    slopes.diameter += gain * (1 - by_reynolds + by_roughness * duct[3]) / diameter
    slopes.length = -gain / length
    slopes.roughness = -gain * by_roughness / diameter
    slopes.friction_factor = -gain / given_factor if given_factor > 0 else 0.0
    return area * q, gain * by_drop, by_k, -gain * by_reynolds, choked


@kernel
def _density_by_k(y: float, k: float) -> float:
    """The slope with k of ln(1 - b y)/(k-1), the logarithm of static over total density."""
    by = (k - 1) / (k + 1) * y
    return -math.log1p(-by) / (k - 1) ** 2 - 2 * y / ((k + 1) ** 2 * (k - 1) * (1 - by))


@kernel
def _mismatch(
    duct: _Duct, y1: float, u: float, choked: bool
) -> tuple[float, float, float, float, float, float]:
    """The logarithm of the Fanno length over the pipe's, and its slopes with ln V1 and drop.

    Also gives q = m sqrt(R T1)/(p1 A), and the two slopes of `friction`.
    """
    k, slenderness, reynolds_over_q, roughness, f = duct
    b = (k - 1) / (k + 1)
    growth = math.expm1(2 * u)
    y2 = y1 * (1 + growth)
    q = math.sqrt(2 * k / (k + 1) * y1) * math.exp(math.log1p(-b * y1) / (k - 1))
    by_reynolds = by_roughness = 0.0
    if f == 0:
        f, by_reynolds, by_roughness = friction(reynolds_over_q * q, roughness)
    fanno = growth / y2 - 2 * u
    by_drop = 0.0 if choked else 2 * (1 - b * y2) / (y2 * fanno)
    by_speed = (
        by_drop * (1 - b) * y1 * growth / ((1 - b * y1) * (1 - b * y2))
        - 2 * growth / (y2 * fanno)
        - by_reynolds * (1 - y1) / (1 - b * y1)
    )
    value = math.log((k + 1) / (2 * k) * fanno / (f * slenderness))
    return value, by_speed, by_drop, q, by_reynolds, by_roughness


@kernel
def _inlet_speed(duct: _Duct, drop: float, v: float, high: float) -> tuple[float, float]:
    """y1 and u at a given drop, or at choking if `drop` is 0.

    Both are explicit in v = u - drop, so that is found, by Newton's method in ln v from the given
    start, kept inside a bracket that begins as (0, high).
    """
    k = duct[0]
    b = (k - 1) / (k + 1)
    choked = drop == 0
    low = y1 = u = 0.0
    for _ in range(100):
        u = drop + v
        growth, cooling = math.expm1(2 * u), -math.expm1((1 - k) * v)
        y1 = 1 / (1 + growth) if choked else cooling / (b * (growth + cooling))
        y2 = y1 * (1 + growth)
        step, too_large = math.inf, True
        if choked or y2 < 1:
            value, by_speed, _, _, _, _ = _mismatch(duct, y1, u, choked)
            speed_by_v = -1.0 if choked else (1 - y2) * (1 - b * y1) / ((1 - b) * y1 * growth)
            step, too_large = -value / (by_speed * speed_by_v * v), (value > 0) == choked
            if abs(value) < 1e-13:
                break
        low, high = (low, v) if too_large else (v, high)
        if high - low < 1e-15 * v:
            break
        v *= math.exp(min(step, 1.0 if choked else 50.0))
        if not low < v < high:
            v = (low + high) / 2
    return y1, u
