"""The compiled loop over operating points."""

import math

from nozzle._jit import kernel
from nozzle.network.solver.energy import is_isothermal
from nozzle.network.solver.newton import Plan, assemble, iterate
from nozzle.network.solver.sensitivity import Wanted, differentiate, read
from nozzle.network.solver.state import Array, Indices, State, System

INPUTS = ("pressure", "temperature", "mass_flow", "heat")
"""What an operating point may set. A temperature arrives here as an enthalpy."""
_PRESSURE, _ENTHALPY, _INFLOW, _HEAT = range(4)


@kernel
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
) -> None:
    """Solve each point from its stored state, else from the point before it, else from rest.

    With a vortex there may be two solutions, and a point must not inherit its neighbour's.
    `steps` is negative where that fails. `jacobians` is empty, or zeros to be filled.
    """
    warm = Plan(plan.trickle, plan.steps // 2, 0, plan.free_steps)
    level, follows = 0.0, True
    for i in range(state.links.size):
        follows = follows and not state.links[i].lossless
    for n in range(points.shape[0]):
        before, level = level, set_point(state, inputs, points[n])
        steps[n] = -1
        for attempt in range(2):
            cold = attempt == 1
            if not cold and not math.isnan(stored[n, 0]):
                load(state, stored[n], 1.0)
            elif not cold and follows and n > 0 and steps[n - 1] >= 0:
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
        read(state, wanted.probes, readings[n])
        if jacobians.size:
            coupled = not is_isothermal(state, plan.trickle)
            system = systems[2 if coupled else 0]
            assemble(state, system, coupled, plan.trickle, x)
            differentiate(state, system, wanted, jacobians[n])


@kernel
def set_point(state: State, inputs: Indices, point: Array) -> float:
    """Give the nodes an operating point's values. Returns the sum of the boundary pressures."""
    nodes = state.nodes
    for j in range(point.size):
        node, kind = nodes[inputs[j, 0]], inputs[j, 1]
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


@kernel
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


@kernel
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
