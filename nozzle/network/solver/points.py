"""The compiled loop over operating points."""

import math

from nozzle._jit import kernel_with
from nozzle.network.elements.stream import inner_kernel
from nozzle.network.solver.energy import is_isothermal
from nozzle.network.solver.newton import Plan, assemble, iterate
from nozzle.network.solver.sensitivity import Wanted, differentiate, read
from nozzle.network.solver.state import Array, Indices, State, System

# As in INPUTS, and then an element's property. A temperature arrives here as an enthalpy.
_PRESSURE, _ENTHALPY, _INFLOW, _HEAT, CONSTANT = range(5)


@kernel_with(_nrt=False)
def solve_points(
    state: State,
    systems: tuple[System, System, System],
    plan: Plan,
    x: Array,
    inputs: Indices,
    points: Array,
    stored: Array,
    wanted: Wanted,
    readings: Array,
    jacobians: Array,
    steps: Indices,
    run: int,
) -> None:
    """Solve each point from its stored state, else from the point before it, else from rest.

    Only the points of one `run` of so many follow each other.
    `steps` is negative where that fails. `jacobians` is empty, or zeros to be filled.
    """
    warm = Plan(plan.trickle, plan.steps // 2, 0, plan.free_steps, 0, -1, plan.observes)
    level = 0.0
    for n in range(points.shape[0]):
        before, level = level, set_point(state, inputs, points[n])
        steps[n] = -1
        for attempt in range(2):
            cold = attempt == 1
            if not cold and not math.isnan(stored[n, 0]):
                load(state, stored[n], 1.0)
            elif not cold and n % run > 0 and steps[n - 1] >= 0:
                load(state, stored[n - 1], level / before)
            elif not cold:
                continue
            steps[n] = iterate(state, systems, plan if cold else warm, cold, x)
            if steps[n] >= 0:
                break
        if steps[n] < 0:
            stored[n, 0] = math.nan
            continue
        store(state, stored[n])
        read(state, wanted.probes, plan.trickle, readings[n])
        if jacobians.size:
            coupled = wanted.thermal or not is_isothermal(state, plan.trickle)
            system = systems[2 if coupled else 0]
            assemble(state, system, coupled, plan.trickle, x)
            differentiate(state, system, wanted, plan.trickle, jacobians[n])


@kernel_with(_nrt=False)
def set_point(state: State, inputs: Indices, point: Array) -> float:
    """Give the network an operating point's values. Returns the sum of the boundary pressures."""
    nodes = state.nodes
    for j in range(point.size):
        item, kind = inputs[j, 0], inputs[j, 1]
        if kind == CONSTANT:
            state.constants[item] = point[j]
            continue
        node = nodes[item]
        if kind == _PRESSURE:
            node.pressure = point[j]
        elif kind == _ENTHALPY:
            node.inlet_enthalpy = node.enthalpy = point[j]
        elif kind == _INFLOW:
            node.inflow = point[j]
        else:
            node.heat = point[j]
    total = 0.0
    for i in range(nodes.size):
        total += nodes[i].pressure if nodes[i].boundary else 0.0
    return total


@kernel_with(_nrt=False)
def store(state: State, row: Array) -> None:
    """Write the flows, then each inner node's pressure and enthalpy."""
    at = state.links.size
    for i in range(at):
        row[i] = state.links[i].flow
    for i in range(state.nodes.size):
        node = state.nodes[i]
        if not node.boundary:
            row[at], row[at + 1] = node.pressure, node.enthalpy
            at += 2


@inner_kernel
def load(state: State, row: Array, scale: float) -> None:
    """Undo `store`, with flows and pressures times `scale`."""
    at = state.links.size
    for i in range(at):
        state.links[i].flow = scale * row[i]
    for i in range(state.nodes.size):
        node = state.nodes[i]
        if not node.boundary:
            node.pressure, node.enthalpy = scale * row[at], row[at + 1]
            at += 2
