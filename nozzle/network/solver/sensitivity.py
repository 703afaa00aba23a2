"""Readings, and their exact slopes with the elements' properties.

At a solution the equations give A dx + B dc = 0, and a reading changes by C dx + D dc. So the
slopes are D - C A^-1 B, found with one solve for each parameter or, by the transpose, for each
reading: whichever are fewer.
"""

from typing import NamedTuple

import numpy as np

from nozzle._jit import kernel
from nozzle.network.solver.sparse import add_row, solve_columns
from nozzle.network.solver.state import OWN, Array, Indices, Record, Records, State, System

PRESSURE, TEMPERATURE, FLOW = range(3)

TERM = np.dtype(
    [
        ("line", np.int64),  # the reading or the parameter that this is a part of
        ("kind", np.int64),  # for a reading, PRESSURE, TEMPERATURE or FLOW
        ("item", np.int64),  # the node or element
        ("constant", np.int64),  # for a parameter, its index in the constants
        ("sign", np.float64),
        ("slots", np.int64, (4,)),  # with the weights, a sparse row of C or column of B
        ("weights", np.float64, (4,)),
    ],
    align=True,
)


class Wanted(NamedTuple):
    """What to read, and what to vary."""

    probes: Records
    """TERMs that add up to the readings."""
    parameters: Records
    """A TERM for each."""
    pairs: Indices
    """Each probe and parameter that belong to one element: the entries of D."""
    columns: Array
    """Room for the solves: a row for each unknown, and a column for each solve."""


@kernel
def read(state: State, probes: Records, readings: Array) -> None:
    for j in range(readings.size):
        readings[j] = 0.0
    for j in range(probes.size):
        probe = probes[j]
        if probe.kind == FLOW:
            readings[probe.line] += probe.sign * state.links[probe.item].flow
        elif probe.kind == PRESSURE:
            readings[probe.line] += probe.sign * state.nodes[probe.item].pressure
        else:
            readings[probe.line] = state.nodes[probe.item].temperature


@kernel
def differentiate(state: State, system: System, wanted: Wanted, jacobian: Array) -> None:
    """Add the slopes to `jacobian`, given the system factored at the solution."""
    probes, parameters, pairs, columns = wanted
    _describe_probes(state, system, probes)
    _describe_parameters(state, system, parameters)
    adjoint = columns.shape[1] < parameters.size
    first, second = (probes, parameters) if adjoint else (parameters, probes)
    for k in range(system.matrix.roles.size):
        for j in range(columns.shape[1]):
            columns[k, j] = 0.0
    for j in range(first.size):
        term = first[j]
        for a in range(4):
            columns[term.slots[a], term.line] -= term.weights[a]
    solve_columns(system.matrix, 1 if adjoint else 0, columns)
    for j in range(second.size):
        term = second[j]
        for a in range(4):
            weight, solved = term.weights[a], columns[term.slots[a]]
            if not adjoint:
                add_row(jacobian[term.line], weight, solved)
            elif weight != 0:
                for line in range(solved.size):
                    jacobian[line, term.line] += weight * solved[line]
    for j in range(pairs.shape[0]):
        probe, parameter = probes[pairs[j, 0]], parameters[pairs[j, 1]]
        slope = state.links[probe.item].scale * state.slopes[parameter.constant]
        jacobian[probe.line, parameter.line] += probe.sign * slope


@kernel
def _describe_probes(state: State, system: System, probes: Records) -> None:
    for j in range(probes.size):
        probe = probes[j]
        i, slots, weights = probe.item, probe.slots, probe.weights
        for a in range(4):
            slots[a], weights[a] = 0, 0.0
        if probe.kind == PRESSURE:
            slots[0], weights[0] = system.node_slots[i, 2], probe.sign * state.nodes[i].pressure
        elif probe.kind == TEMPERATURE:
            slots[0], weights[0] = system.node_slots[i, 3], state.nodes[i].temperature_slope
        elif state.links[i].lossless:
            slots[0], weights[0] = system.link_slots[i, 1, OWN], probe.sign
        else:
            for a in range(4):
                slots[a] = system.link_slots[i, 1, a]
                weights[a] = probe.sign * state.links[i].gradient[a]
        _drop_ground(system, probe)


@kernel
def _describe_parameters(state: State, system: System, parameters: Records) -> None:
    for j in range(parameters.size):
        parameter = parameters[j]
        i, slots, weights = parameter.item, parameter.slots, parameter.weights
        link = state.links[i]
        slope = link.scale * state.slopes[parameter.constant]
        for a in range(4):
            slots[a] = system.link_slots[i, 0, a]
            weights[a] = 0.0 if link.lossless else slope * link.weights[a]
        if link.lossless:
            slots[0], weights[0] = system.link_slots[i, 0, OWN], slope
        _drop_ground(system, parameter)


@kernel
def _drop_ground(system: System, term: Record) -> None:
    for a in range(4):
        if term.slots[a] == system.matrix.roles.size - 1:
            term.weights[a] = 0.0
