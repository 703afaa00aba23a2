"""Adiabatic flow with wall friction (Fanno flow), with its slopes.

With y the square of speed over critical speed, b = (k-1)/(k+1), and u = ln(V2/V1):

    f L/D = (k+1)/(2k) (1/y1 - 1/y2 - 2u),      y2 = y1 exp(2u)
    ln(p1/p2) = u + ln((1 - b y2)/(1 - b y1))/(k-1)

Both pressures are total, so no entry or exit loss is included. The pipe chokes at y2 = 1.
"""

import math

from nozzle.network.elements.parts.duct import friction
from nozzle.network.elements.parts.passage import flux_scale, total_area
from nozzle.network.elements.stream import Flow, Properties, Stream, inner_kernel

_Duct = tuple[float, float, float, float, float]
"""k, L/D, Re over the flow function q, roughness over D, and the given Darcy factor or 0."""


@inner_kernel
def law(c: Properties, slopes: Properties, stream: Stream) -> Flow:
    """The flow at which the Fanno length of the pressure drop is the pipe's own."""
    diameter, length, given_factor = c.diameter, c.length, c.friction_factor
    k, drop, reynolds_over_q = (
        stream.gamma,
        stream.drop,
        flux_scale(stream) / stream.viscosity * diameter,
    )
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


@inner_kernel
def _density_by_k(y: float, k: float) -> float:
    """The slope with k of ln(1 - b y)/(k-1), the logarithm of static over total density."""
    by = (k - 1) / (k + 1) * y
    return -math.log1p(-by) / (k - 1) ** 2 - 2 * y / ((k + 1) ** 2 * (k - 1) * (1 - by))


@inner_kernel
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


@inner_kernel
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
