"""Readings, and their slopes with the elements' properties and the boundary values.

At a solution the equations give A dx + B dc = 0, and a reading changes by C dx + D dc. So the
slopes are D - C A^-1 B, found with one solve for each variable or, by the transpose, for each
reading: whichever are fewer.
"""

from typing import NamedTuple

import numpy as np

from nozzle.network.elements.stream import inner_kernel
from nozzle.network.solver import models
from nozzle.network.solver.energy import carried
from nozzle.network.solver.models import ALL, GAIN, SENT, STEP, VALUE
from nozzle.network.solver.momentum import forward_share
from nozzle.network.solver.newton import by_error, entry
from nozzle.network.solver.sparse import add_row, solve_columns
from nozzle.network.solver.state import GROUND, OWN, Array, Indices, Record, Records, State, System

PRESSURE, TEMPERATURE, FLOW, OUTPUT = range(4)
"""The kinds of probe. The first two read a node, and the others a link."""
CONSTANT, END, INLET, INFLOW, HEAT = range(5)
"""The kinds of variable. The first two act on a link, and the others on a node."""

TERM = np.dtype(
    [
        ("line", np.int64),  # the reading or the variable that this is a part of
        ("kind", np.int64),
        ("item", np.int64),  # the node or link
        ("index", np.int64),  # which output; which constant; or which of the link's unknowns
        ("factor", np.float64),  # a probe's sign; the least size of a constant, for its differences
        ("through", np.float64),  # a probe's slope with the link's flow; the law's with a constant
        ("slots", np.int64, (GROUND,)),  # with the weights, a sparse row of C or column of B
        ("weights", np.float64, (GROUND,)),
    ],
    align=True,
)


class Wanted(NamedTuple):
    """What to read, and what to vary."""

    probes: Records
    """TERMs that add up to the readings."""
    variables: Records
    """TERMs that add up to each variable's effect. Pressures vary as their logarithms."""
    pairs: Indices
    """Each probe and variable that belong to one link: the entries of D."""
    columns: Array
    """Room for the solves: a row for each unknown, and a column for each solve."""
    thermal: bool
    """Whether a variable can move temperatures that are all alike."""


@inner_kernel
def read(state: State, probes: Records, trickle: float, readings: Array) -> None:
    for j in range(readings.size):
        readings[j] = 0.0
    evaluated = -1
    for j in range(probes.size):
        probe = probes[j]
        if probe.kind == FLOW:
            value = state.links[probe.item].flow
        elif probe.kind == PRESSURE:
            value = state.nodes[probe.item].pressure
        elif probe.kind == TEMPERATURE:
            value = state.nodes[probe.item].temperature
        else:
            if probe.item != evaluated:
                link, evaluated = state.links[probe.item], probe.item
                models.enter_as_solved(state, link, trickle)
                models.evaluate(state, link, link.model, VALUE)
            value = state.outputs[-1, probe.index]
        readings[probe.line] += probe.factor * value


@inner_kernel
def differentiate(
    state: State, system: System, wanted: Wanted, trickle: float, jacobian: Array
) -> None:
    """Add the slopes to `jacobian`, given the system factored at the solution."""
    probes, variables, pairs, columns, _ = wanted
    _describe_probes(state, system, probes, trickle)
    _describe_variables(state, system, variables, trickle)
    adjoint, ground = columns.shape[1] < jacobian.shape[1], system.matrix.roles.size - 1
    first, second = (probes, variables) if adjoint else (variables, probes)
    for k in range(ground + 1):
        for j in range(columns.shape[1]):
            columns[k, j] = 0.0
    for j in range(first.size):
        term = first[j]
        for a in range(GROUND):
            columns[term.slots[a], term.line] -= term.weights[a]
    solve_columns(system.matrix, 1 if adjoint else 0, columns)
    for j in range(second.size):
        term = second[j]
        for a in range(GROUND):
            weight, solved = term.weights[a], columns[term.slots[a]]
            if weight == 0 or term.slots[a] == ground:
                continue
            if adjoint:
                for line in range(solved.size):
                    jacobian[line, term.line] += weight * solved[line]
            else:
                add_row(jacobian[term.line], weight, solved)
    for j in range(pairs.shape[0]):
        probe, variable = probes[pairs[j, 0]], variables[pairs[j, 1]]
        link = state.links[probe.item]
        if variable.kind == END:
            slope = probe.weights[variable.index]
        else:
            slope = 0.0 if link.lossless else probe.through * variable.through
            if probe.kind == OUTPUT:
                models.enter_as_solved(state, link, trickle)
                slope += _by_constant(state, link, link.model, probe.index, variable)
        jacobian[probe.line, variable.line] += slope


@inner_kernel
def _describe_probes(state: State, system: System, probes: Records, trickle: float) -> None:
    for j in range(probes.size):
        probe = probes[j]
        i, slots, weights = probe.item, probe.slots, probe.weights
        for b in range(GROUND):
            slots[b], weights[b] = 0, 0.0
        if probe.kind == PRESSURE:
            slots[0], weights[0] = system.node_slots[i, 2], probe.factor * state.nodes[i].pressure
        elif probe.kind == TEMPERATURE:
            slots[0], weights[0] = system.node_slots[i, 3], state.nodes[i].temperature_slope
        else:
            link = state.links[i]
            if probe.kind == FLOW:
                weights[OWN] = probe.factor
            else:
                models.enter_as_solved(state, link, trickle)
                models.differentiate(state, link, link.model, probe.index, ALL)
                models.add_slopes(state, 1.0, weights)
            probe.through = weights[OWN]
            for b in range(GROUND):
                slots[b] = system.link_slots[i, 1, b]
                if not link.lossless:
                    weights[b] = 0.0 if b == OWN else weights[b] + probe.through * link.gradient[b]


@inner_kernel
def _describe_variables(state: State, system: System, variables: Records, trickle: float) -> None:
    for j in range(variables.size):
        variable = variables[j]
        i, slots, weights = variable.item, variable.slots, variable.weights
        for a in range(GROUND):
            slots[a], weights[a] = system.link_slots[i, 0, a] if variable.kind <= END else 0, 0.0
        if variable.kind == CONSTANT:
            _describe_constant(state, state.links[i], variable, trickle)
        elif variable.kind == END:
            link, b = state.links[i], variable.index
            for a in range(OWN + 1):
                weights[a] = entry(link, a, b)
            if b >= 2:
                weights[5 - b] -= carried(link.flow if b == 2 else -link.flow, trickle)[0]
        else:
            node = state.nodes[i]
            slots[0], slots[1] = system.node_slots[i, 0], system.node_slots[i, 1]
            if variable.kind == HEAT:
                weights[1] = -1.0
            elif variable.kind == INLET:
                weights[1] = -max(node.inflow, 0.0)
            else:
                weights[0] = -1.0
                weights[1] = node.enthalpy - node.inlet_enthalpy if node.inflow > 0 else 0.0


@inner_kernel
def _describe_constant(state: State, link: Record, variable: Record, trickle: float) -> None:
    weights, by_law = variable.weights, state.slopes[variable.index] if link.law else 0.0
    if not link.law and not link.lossless:
        models.enter(state, link, 1.0 if link.passed > 0 else -1.0, abs(link.passed))
        by_law = _by_constant(state, link, link.model, VALUE, variable)
    for side in range(0 if link.plain else 2):
        sign = 1.0 - 2 * side
        flow, share = (
            carried(sign * link.flow, trickle)[0],
            abs(side - forward_share(link, trickle)),
        )
        models.enter(state, link, sign, max(flow, 1e-3 * trickle))
        if link.lossless and not link.law and share > 0:
            by_law += share * _by_constant(state, link, link.model, VALUE, variable)
        if link.gains and flow > 0:
            weights[3 - side] -= flow * _by_constant(state, link, link.model, GAIN, variable)
    if link.signal_model:
        models.enter_as_solved(state, link, trickle)
        weights[OWN] -= _by_constant(state, link, link.signal_model, SENT, variable)
    variable.through = link.scale * by_law
    for a in range(OWN + 1):
        weights[a] += by_error(link, a) * variable.through


@inner_kernel
def _by_constant(state: State, link: Record, model: int, column: int, variable: Record) -> float:
    """The slope of a model's output, at the point that has been entered."""
    centre = models.evaluate(state, link, model, column)
    step = STEP * max(abs(state.constants[variable.index]), variable.factor)
    return models.slope(state, link, model, column, centre, state.constants, variable.index, step)
