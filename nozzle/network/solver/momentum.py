"""Each element's law, linearized about the present pressures and flows."""

import math

from nozzle._jit import inline_kernel, kernel
from nozzle.network.elements.stream import Stream
from nozzle.network.solver.laws import flow_law, rise_law
from nozzle.network.solver.state import OWN, Record, State

LINEAR_DROP = 1e-11
"""Below this ln(p1/p2), where a law's slope grows without bound, flow is linear in the drop."""

_FLOW_TOLERANCE = 1e-10
_PRESSURE_ROUNDING = 1e-15
_RATIO_TOLERANCE = 1e-13
_LEAST_POWER = 1e-10


@kernel
def linearize(state: State, linear_drop: float, trickle: float) -> float:
    """Fill each link's error and gradient, and return the largest misfit."""
    nodes, links, constants, slopes, _, gas_constant = state
    worst = 0.0
    for i in range(links.size):
        link = links[i]
        source, target = nodes[link.source], nodes[link.target]
        c, by_c = constants.ctypes.data + 8 * link.start, slopes.ctypes.data + 8 * link.start
        if link.lossless:
            _linearize_vortex(link, source, target, c, by_c, gas_constant, trickle)
        else:
            _linearize_flow(link, source, target, c, by_c, gas_constant, linear_drop)
        worst = max(worst, link.misfit) if link.misfit < math.inf else math.inf
    return worst


@inline_kernel
def _linearize_flow(
    link: Record,
    source: Record,
    target: Record,
    c: int,
    by_c: int,
    gas_constant: float,
    linear_drop: float,
) -> None:
    difference = source.pressure - target.pressure
    linear = abs(difference) < linear_drop * min(source.pressure, target.pressure)
    # So small a difference may be rounding, and then the flow knows the direction better.
    forward = link.flow > 0 if linear and link.flow != 0 else difference > 0
    up, down, sign = (source, target, 1.0) if forward else (target, source, -1.0)
    excess = linear_drop if linear else abs(difference) / down.pressure  # p1/p2 - 1
    root = math.sqrt(gas_constant * up.temperature)
    scale = up.pressure / (up.viscosity * root)
    stream = Stream(math.log1p(excess), up.gamma, gas_constant, up.temperature, scale)
    function, by_drop, by_k, by_n, choked = flow_law(link.law, c, by_c, stream)

    full = function * (down.pressure * (1 + excess)) / root
    flow, present = full * sign * difference / (excess * down.pressure), sign * link.flow
    conductance = full / excess * _chord(present / full, by_drop * excess, linear)
    scale = present if linear else flow
    by_enthalpy = by_k * up.gamma_slope - by_n * up.viscosity_slope / up.viscosity
    by_enthalpy -= (1 + by_n) / 2 * up.temperature_slope / up.temperature
    side = 0 if forward else 1
    link.gradient[side] = sign * (flow + scale * by_n + conductance)
    link.gradient[1 - side] = -sign * conductance
    link.gradient[2 + side] = sign * scale * by_enthalpy
    link.gradient[3 - side] = 0.0
    link.error, link.scale, link.choked = sign * (flow - present), sign * scale, choked
    tolerated = _FLOW_TOLERANCE * abs(flow) + _PRESSURE_ROUNDING * conductance
    link.misfit = abs(link.error) / tolerated


@kernel
def _chord(share: float, power: float, linear: bool) -> float:
    """The slope to use for a law, over that of its secant through zero flow.

    The law goes locally as the drop to `power`, and the present flow is `share` of the law's.
    Tangents to a square root cycle round zero flow, and are flat where it chokes. So take the
    chord between the law's points at the present drop and at the present flow: it lands on a
    dead leg's zero in one step, and turns into the tangent as the two points meet. Where the
    law is flat, the least slope is the one that halves the drop.
    """
    if linear:
        return 1 / (1 + max(abs(share) - 1, 0.0) * max(1 / max(power, 0.5) - 1, 0.0))
    if power >= 1:
        return power
    power = max(power, min(2 * abs(1 - share), 0.5), _LEAST_POWER)
    reach = share if share > 0 else max(share * (1 + share) / (1 - share), 0.0)
    return power / (power + (1 - power) * reach)


@inline_kernel
def _linearize_vortex(
    link: Record,
    source: Record,
    target: Record,
    c: int,
    by_c: int,
    gas_constant: float,
    trickle: float,
) -> None:
    """A vortex holds upstream gas, and a blend of both ends' while its flow is a trickle."""
    share = min(max(0.5 + 0.5 * link.flow / trickle, 0.0), 1.0)
    warmer, stiffer = source.temperature - target.temperature, source.gamma - target.gamma
    temperature = target.temperature + share * warmer
    stream = Stream(0.0, target.gamma + share * stiffer, gas_constant, temperature, 0.0)
    value, by_k, by_temperature = rise_law(link.law, c, by_c, stream)
    by_temperature /= temperature
    link.gradient[0], link.gradient[1] = 1.0, -1.0
    link.gradient[2] = share * (
        by_temperature * source.temperature_slope + by_k * source.gamma_slope
    )
    link.gradient[3] = (1 - share) * (
        by_temperature * target.temperature_slope + by_k * target.gamma_slope
    )
    share_by_flow = 0.5 / trickle if abs(link.flow) < trickle else 0.0
    link.gradient[OWN] = share_by_flow * (by_temperature * warmer + by_k * stiffer)
    link.error = value - math.log1p((target.pressure - source.pressure) / source.pressure)
    link.scale, link.misfit = 1.0, abs(link.error) / _RATIO_TOLERANCE
