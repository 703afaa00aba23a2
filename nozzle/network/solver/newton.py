"""Newton's method on pressures and flows, with the enthalpies solved exactly at each step.

Flows are kept apart from pressures and eliminated element by element, as by Todini and Pilati
(1988). So every step conserves mass to rounding, however small the pressure differences.
"""

import math
from typing import NamedTuple

from nozzle._jit import kernel_with
from nozzle.network.elements.stream import inner_kernel
from nozzle.network.solver.damping import damp
from nozzle.network.solver.energy import (
    carried,
    find_gains,
    is_isothermal,
    look_up_gas,
    mix,
    start_matrix,
)
from nozzle.network.solver.models import ENTHALPY_ONLY, observe, send_signals
from nozzle.network.solver.momentum import linearize
from nozzle.network.solver.sparse import factor, solve
from nozzle.network.solver.state import (
    GROUND,
    LINEAR_DROP,
    OWN,
    SIGNAL,
    Array,
    Record,
    State,
    System,
)

MAX_PRESSURE = 1e8
VACUUM = 1e-3
"""A pressure, in Pa, from which an iteration does not recover."""
START_DROP = 0.1
"""The first step takes every law as its secant to this p1/p2 - 1."""
PAUSED = -(2**31)
"""What `iterate` returns at `Plan.pause`."""

_ENERGY_TOLERANCE = 1e-10
_SWEEPS = 5
_MASS_TOLERANCE = 1e-12
_LARGEST_CHANGE = 5.0


class Plan(NamedTuple):
    """How one run of the iteration goes."""

    trickle: float
    """The flow, in kg/s, below which gas counts as stagnant."""
    steps: int
    frozen_steps: int
    """This many steps first ignore how flows move temperatures."""
    free_steps: int
    """This many steps first have no trust regions."""
    resume: int = 0
    """The step at which to go on, after a pause."""
    pause: int = -1
    observes: bool = False
    """Whether to keep the models' outputs at the solution."""


@kernel_with(_nrt=False)
def iterate(
    state: State, systems: tuple[System, System, System], plan: Plan, cold: bool, x: Array
) -> int:
    """Solve from the present state, or from rest if `cold`. Returns the steps, negative on failure.

    On success the links are linearized about the solution.
    """
    if cold and plan.resume == 0:
        _rest(state)
    for step in range(plan.resume, plan.steps + 1):
        if step == plan.pause:
            return PAUSED
        first = cold and step == 0
        isothermal, balanced = first or is_isothermal(state, plan.trickle), True
        for _ in range(_SWEEPS):
            if state.signals:
                send_signals(state, plan.trickle)
            if isothermal:
                break
            if state.gains:
                find_gains(state, plan.trickle, ENTHALPY_ONLY)
            change = mix(state, systems[1], plan.trickle, x)
            balanced = change < _ENERGY_TOLERANCE or not (state.gains or state.signals)
            if balanced:
                isothermal = is_isothermal(state, plan.trickle)
                break
        look_up_gas(state)
        misfit = linearize(state, START_DROP if first else LINEAR_DROP, plan.trickle)
        if misfit <= 1 and balanced and not first and _conserves_mass(state, plan.trickle):
            if plan.observes:
                observe(state, plan.trickle)
            return step if _is_physical(state, plan.trickle) else -1 - step
        if step == plan.steps or misfit == math.inf:
            return -1 - step
        if step >= plan.free_steps:
            damp(state, plan.trickle, step == plan.free_steps)
        coupled = not isothermal and step >= plan.frozen_steps
        system = systems[2 if coupled else 0]
        assemble(state, system, coupled, plan.trickle, x)
        solve(system.matrix, x)
        if not _advance(state, system, x):
            return -1 - step
    return -1


@inner_kernel
def _rest(state: State) -> None:
    """Fill the network with still gas, at the highest pressure and the lowest temperature given.

    Where a vortex allows two solutions, this leans to the one that the coolant fills.
    """
    nodes, links = state.nodes, state.links
    pressure, enthalpy = 0.0, math.inf
    for i in range(nodes.size):
        node = nodes[i]
        pressure = max(pressure, node.pressure) if node.boundary else pressure
        if node.boundary or node.inflow > 0:
            enthalpy = min(enthalpy, node.inlet_enthalpy)
    for i in range(nodes.size):
        if not nodes[i].boundary:
            nodes[i].pressure, nodes[i].enthalpy = pressure, enthalpy
    for i in range(links.size):
        links[i].flow = 0.0


@inner_kernel
def _conserves_mass(state: State, trickle: float) -> bool:
    nodes, links = state.nodes, state.links
    for i in range(nodes.size):
        nodes[i].surplus, nodes[i].passing = nodes[i].inflow, abs(nodes[i].inflow)
    for i in range(links.size):
        link = links[i]
        nodes[link.source].surplus -= link.flow
        nodes[link.target].surplus += link.flow
        nodes[link.source].passing += abs(link.flow)
        nodes[link.target].passing += abs(link.flow)
    for i in range(nodes.size):
        node = nodes[i]
        tolerated = _MASS_TOLERANCE * node.passing + 1e-4 * trickle
        if not (node.boundary or abs(node.surplus) <= tolerated):
            return False
    return True


@inner_kernel
def _is_physical(state: State, trickle: float) -> bool:
    """Whether every node is inside the gas's table and the pressure limit, and sheds its heat."""
    for i in range(state.nodes.size):
        node = state.nodes[i]
        known = node.temperature_slope > 0 or node.passing < trickle
        inside = known and node.pressure <= MAX_PRESSURE
        if not (node.boundary or inside) or (node.heat != 0 and node.passing < trickle):
            return False
    return True


@inner_kernel
def assemble(state: State, system: System, coupled: bool, trickle: float, x: Array) -> None:
    """Factor the Jacobian, and put Newton's right side in `x`.

    The energy equations are taken as met, since `mix` has just solved them.
    """
    nodes, links = state.nodes, state.links
    matrix, node_slots, link_slots, places = system
    values = matrix.values
    if coupled and state.gains:
        find_gains(state, trickle, coupled)
    start_matrix(state, system, trickle)
    for k in range(matrix.roles.size):
        x[k] = 0.0
    for i in range(nodes.size):
        x[node_slots[i, 0]] += nodes[i].inflow
    width = 4 if coupled else 2
    for i in range(links.size):
        link = links[i]
        weights, gradient = link.weights, link.gradient
        source, target = nodes[link.source], nodes[link.target]
        warmer = target.enthalpy - source.enthalpy
        share = carried(link.flow, trickle)[1]
        weights[0], weights[1], weights[2], weights[3] = (
            1.0,
            -1.0,
            (1 - share) * warmer,
            share * warmer,
        )
        x[link_slots[i, 0, 0]] -= link.flow
        x[link_slots[i, 0, 1]] += link.flow
        # A boundary's enthalpy is no unknown, and must stay out of the ground's sums.
        given = (False, False, source.boundary, target.boundary, False, False)
        if link.plain:
            by_enthalpies = (0.0 if given[2] else gradient[2]) + (0.0 if given[3] else gradient[3])
            for a in range(width):
                x[link_slots[i, 0, a]] -= weights[a] * link.error
                values[places[i, a, GROUND]] -= weights[a] * by_enthalpies
                for b in range(width):
                    if not given[b]:
                        values[places[i, a, b]] += weights[a] * gradient[b]
            continue
        weights[2] += (1 - share) * link.gain[1] + link.direct[0, OWN]
        weights[3] += link.direct[1, OWN] - share * link.gain[0]
        weights[OWN] = gradient[OWN] if link.lossless else link.direct[2, OWN]
        for a in range(OWN + 1):
            x[link_slots[i, 0, a]] -= by_error(link, a) * link.error
            for b in range(GROUND):
                value = 0.0 if given[b] else entry(link, a, b)
                values[places[i, a, b]] += value
                if b == 2 or b == 3:
                    values[places[i, a, GROUND]] -= value
    factor(matrix)


@inner_kernel
def by_error(link: Record, a: int) -> float:
    """The slope of a link's equation `a` with the error of its law."""
    return (1.0 if a == OWN else 0.0) if link.lossless else link.weights[a]


@inner_kernel
def entry(link: Record, a: int, b: int) -> float:
    """The slope of a link's equation `a` with its unknown `b`, but for what its flow carries."""
    if b == OWN:
        return link.weights[a] if link.lossless else 1.0 if a == OWN else 0.0
    return by_error(link, a) * link.gradient[b] + (link.direct[a - 2, b] if a >= 2 else 0.0)


@inner_kernel
def _advance(state: State, system: System, x: Array) -> bool:
    """Take the step in `x`. False if it is not finite, or if a pressure collapses."""
    nodes, links = state.nodes, state.links
    matrix, node_slots, link_slots, _ = system
    for k in range(matrix.roles.size):
        if not math.isfinite(x[k]):
            return False
    for i in range(links.size):
        link = links[i]
        if link.lossless:
            change = x[link_slots[i, 1, OWN]]
        else:
            change = 0.0
            for a in range(4):
                change += link.gradient[a] * x[link_slots[i, 1, a]]
            change += link.error + link.gradient[SIGNAL] * x[link_slots[i, 1, SIGNAL]]
        link.flow += change
    sound = True
    for i in range(nodes.size):
        change = min(max(x[node_slots[i, 2]], 1 / _LARGEST_CHANGE - 1), _LARGEST_CHANGE)
        nodes[i].pressure += change * nodes[i].pressure
        sound = sound and nodes[i].pressure > VACUUM
    return sound
