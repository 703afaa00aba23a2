"""Each element's law, linearized about the present pressures and flows."""

import math

from nozzle._jit import inline_kernel
from nozzle.network.elements.stream import Stream, inner_kernel
from nozzle.network.solver import models
from nozzle.network.solver.laws import flow_law, rise_law
from nozzle.network.solver.models import (
    ALL,
    CHOKED,
    DROP,
    ENTHALPY,
    FLOW,
    PRESSURE,
    RECEIVED,
    VALUE,
)
from nozzle.network.solver.state import OWN, SIGNAL, Record, State

_FLOW_TOLERANCE = 1e-10
_PRESSURE_ROUNDING = 1e-15
_RATIO_TOLERANCE = 1e-13
_MODEL_TOLERANCE = 1e-11
"""For a ratio that follows a temperature or a signal, which are themselves iterated."""
_LEAST_POWER = 1e-10


@inner_kernel
def linearize(state: State, linear_drop: float, trickle: float) -> float:
    """Fill each link's error and gradient, and return the largest misfit."""
    worst = 0.0
    for i in range(state.links.size):
        link = state.links[i]
        source, target = state.nodes[link.source], state.nodes[link.target]
        if not link.lossless:
            _linearize_flow(state, link, source, target, linear_drop, trickle)
        else:
            if link.law:
                value = _rise_by_law(state, link, source, target, trickle)
            else:
                value = _rise_by_model(state, link, trickle)
            link.error = value - math.log1p((target.pressure - source.pressure) / source.pressure)
            link.scale, link.misfit = (
                1.0,
                abs(link.error) / (_RATIO_TOLERANCE if link.law else _MODEL_TOLERANCE),
            )
        worst = max(worst, link.misfit) if link.misfit < math.inf else math.inf
    return worst


@inline_kernel
def _linearize_flow(
    state: State, link: Record, source: Record, target: Record, linear_drop: float, trickle: float
) -> None:
    difference = source.pressure - target.pressure
    linear = abs(difference) < linear_drop * min(source.pressure, target.pressure)
    # So small a difference may be rounding, and then the flow knows the direction better.
    forward = link.flow > 0 if linear and link.flow != 0 else difference > 0
    up, down, sign = (source, target, 1.0) if forward else (target, source, -1.0)
    excess = linear_drop if linear else abs(difference) / down.pressure  # p1/p2 - 1
    drop, pressure = math.log1p(excess), down.pressure * (1 + excess)
    if link.law:
        stream = Stream(
            drop,
            up.pressure,
            up.temperature,
            up.gamma,
            up.viscosity,
            state.gas_constant,
            0.0,
            sign,
            0.0,
            state.gas[0],
        )
        c, by_c = (
            state.constants.ctypes.data + 8 * link.start,
            state.slopes.ctypes.data + 8 * link.start,
        )
        function, by_drop, by_k, by_n, choked = flow_law(link.law, c, by_c, stream)
        full = function * pressure / math.sqrt(state.gas_constant * up.temperature)
        by_enthalpy = by_k * up.gamma_slope - by_n * up.viscosity_slope / up.viscosity
        by_enthalpy -= (1 + by_n) / 2 * up.temperature_slope / up.temperature
        by_signal, by_law = 0.0, 1.0
    else:
        full, by_law, choked = _flow_by_model(state, link, sign, drop, pressure, trickle)
        by_drop, by_n = (
            by_law * state.by_point[DROP],
            by_law * state.by_point[PRESSURE] * pressure - 1,
        )
        by_enthalpy, by_signal = (
            by_law * state.by_point[ENTHALPY],
            by_law * state.by_point[RECEIVED],
        )

    flow, present = full * sign * difference / (excess * down.pressure), sign * link.flow
    conductance = full / excess * _chord(present / full, by_drop * excess, linear)
    scale = present if linear else flow
    side = 0 if forward else 1
    link.gradient[side] = sign * (flow + scale * by_n + conductance)
    link.gradient[1 - side] = -sign * conductance
    link.gradient[2 + side] = sign * scale * by_enthalpy
    link.gradient[3 - side] = 0.0
    link.gradient[SIGNAL] = sign * scale * by_signal
    link.error, link.scale, link.choked = sign * (flow - present), sign * scale * by_law, choked
    tolerated = _FLOW_TOLERANCE * abs(flow) + _PRESSURE_ROUNDING * conductance
    link.misfit = abs(link.error) / tolerated


@inner_kernel
def _flow_by_model(
    state: State, link: Record, sign: float, drop: float, pressure: float, trickle: float
) -> tuple[float, float, bool]:
    """The flow, the factor from the model's slopes to those of its logarithm, and if it chokes."""
    models.enter(state, link, sign, max(abs(link.flow), trickle))
    state.point[DROP], state.point[PRESSURE] = drop, pressure
    models.find_flow(state, link)
    choked = state.outputs[-1, CHOKED] > 0
    value = models.differentiate(state, link, link.model, VALUE, ALL)
    link.passed = sign * state.point[FLOW]
    return value, 1 / (value * max(1 - state.by_point[FLOW], 1e-3)), choked


@inner_kernel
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


@inner_kernel
def forward_share(link: Record, trickle: float) -> float:
    """A lossless link holds upstream gas, and a blend of both ends' while its flow is a trickle."""
    return 1.0 if link.tap else min(max(0.5 + 0.5 * link.flow / trickle, 0.0), 1.0)


@inner_kernel
def _rise_by_model(state: State, link: Record, trickle: float) -> float:
    share, gradient = forward_share(link, trickle), link.gradient
    for b in range(gradient.size):
        gradient[b] = 0.0
    gradient[0], gradient[1] = 1.0, -1.0
    total = 0.0
    for side in range(2):
        sign, weight = 1.0 - 2 * side, 1 - share if side else share
        if weight > 0:
            models.enter(state, link, sign, trickle)
            value = models.differentiate(state, link, link.model, VALUE, ALL)
            models.add_slopes(state, weight, gradient)
            total += weight * value
            gradient[OWN] += sign * value * 0.5 / trickle if weight < 1 else 0.0
    return total


@inner_kernel
def _rise_by_law(
    state: State, link: Record, source: Record, target: Record, trickle: float
) -> float:
    share = forward_share(link, trickle)
    warmer, stiffer = source.temperature - target.temperature, source.gamma - target.gamma
    temperature, gamma = target.temperature + share * warmer, target.gamma + share * stiffer
    stream = Stream(
        0.0, 0.0, temperature, gamma, 0.0, state.gas_constant, 0.0, 1.0, 0.0, state.gas[0]
    )
    c, by_c = (
        state.constants.ctypes.data + 8 * link.start,
        state.slopes.ctypes.data + 8 * link.start,
    )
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
    return value
