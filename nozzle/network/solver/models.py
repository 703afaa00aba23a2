"""A stage's `model` evaluated at one point, and its slopes by central differences.

`state.point` holds the arguments, and `state.by_point` receives the slopes with them. The last row
of `state.outputs` receives what the model gives.
"""

import math
from typing import Any

import numpy as np

from nozzle.network.elements.stream import GAS_ROWS, OUTPUTS, Stream, inner_kernel
from nozzle.network.solver.laws import call
from nozzle.network.solver.state import LINEAR_DROP, OWN, SIGNAL, Array, Record, State

DROP, PRESSURE, ENTHALPY, FLOW, RECEIVED, SIGN = range(6)
# These are NumPy's types, since Numba compiles a function anew for each literal that it is given.
VALUE, CHOKED, GAIN, SENT = np.array([*map(OUTPUTS.index, ("value", "choked", "gain", "signal"))])
ALL: Any = np.True_
ENTHALPY_ONLY: Any = np.False_
STEP = 1e-5
"""Relative. The slopes are then good to about 1e-9."""

_WIDTH = len(OUTPUTS)
_JUMP = 100.0
_LEAST_SIGNAL_STEP = 1e-7
_SETTLED = 1e-13
_LONGEST_STEP = 5.0


@inner_kernel
def enter(state: State, link: Record, sign: float, flow: float) -> None:
    """Set the point of gas that passes this way. Its enthalpy is kept inside the gas's table."""
    up, down = state.nodes[link.source], state.nodes[link.target]
    if sign < 0:
        up, down = down, up
    point, table = state.point, state.gas[0].table
    point[DROP] = max(math.log1p((up.pressure - down.pressure) / down.pressure), LINEAR_DROP)
    point[PRESSURE], point[FLOW], point[SIGN] = up.pressure, flow, sign
    point[ENTHALPY] = min(max(up.enthalpy, table[0, 0]), table[GAS_ROWS - 1, 0])
    point[RECEIVED] = state.links[link.sender].signal if link.sender >= 0 else 0.0


@inner_kernel
def evaluate(state: State, link: Record, model: int, column: int) -> float:
    """One output of the model at this address."""
    point, gas, outputs = state.point, state.gas[0], state.outputs
    table, spare = gas.table, outputs.shape[0] - 1
    position = (
        (point[ENTHALPY] - table[0, 0]) / (table[GAS_ROWS - 1, 0] - table[0, 0]) * (GAS_ROWS - 1)
    )
    row = min(int(position), GAS_ROWS - 2) if position > 0 else 0
    t = position - row
    stream = Stream(
        point[DROP],
        point[PRESSURE],
        table[row, 1] + t * (table[row + 1, 1] - table[row, 1]),
        table[row, 2] + t * (table[row + 1, 2] - table[row, 2]),
        table[row, 3] + t * (table[row + 1, 3] - table[row, 3]),
        state.gas_constant,
        point[FLOW],
        point[SIGN],
        point[RECEIVED],
        gas,
    )
    for j in range(_WIDTH):
        outputs[spare, j] = 0.0
    out = outputs.ctypes.data + 8 * _WIDTH * spare
    call(model, state.constants.ctypes.data + 8 * link.start, stream, out)
    return outputs[spare, column]


@inner_kernel
def slope(
    state: State,
    link: Record,
    model: int,
    column: int,
    centre: float,
    values: Array,
    j: int,
    step: float,
) -> float:
    """Of an output, which is `centre` here, with `values[j]`.

    It keeps to one side of zero, and of a jump such as that to one more row of holes.
    """
    value = values[j]
    values[j] = value + step
    above = evaluate(state, link, model, column) - centre
    below = above
    if not 0 <= value < step:
        values[j] = value - step
        below = centre - evaluate(state, link, model, column)
    values[j] = value
    if abs(above) > _JUMP * abs(below):
        return below / step
    return above / step if abs(below) > _JUMP * abs(above) else (above + below) / (2 * step)


@inner_kernel
def differentiate(state: State, link: Record, model: int, column: int, wholly: bool) -> float:
    """An output, with its slopes in `by_point`: with the enthalpy alone, unless `wholly`."""
    centre = evaluate(state, link, model, column)
    for j in range(SIGN):
        varies = j == ENTHALPY or wholly
        if j == RECEIVED:
            varies = varies and link.sender >= 0
        elif j == DROP or j == FLOW:  # noqa: SIM109, since `in` is slow to compile
            varies = varies and not link.lossless
        step = STEP * abs(state.point[j]) + (_LEAST_SIGNAL_STEP if j == RECEIVED else 0.0)
        state.by_point[j] = (
            slope(state, link, model, column, centre, state.point, j, step) if varies else 0.0
        )
    return centre


@inner_kernel
def add_slopes(state: State, weight: float, gradient: Array) -> None:
    """Add `by_point` to a gradient with the link's unknowns, in which OWN stands for its flow."""
    point, by_point = state.point, state.by_point
    side = 0 if point[SIGN] > 0 else 1
    by_drop = by_point[DROP] if point[DROP] > LINEAR_DROP else 0.0
    gradient[side] += weight * (by_point[PRESSURE] * point[PRESSURE] + by_drop)
    gradient[1 - side] -= weight * by_drop
    gradient[2 + side] += weight * by_point[ENTHALPY]
    gradient[OWN] += weight * point[SIGN] * by_point[FLOW]
    gradient[SIGNAL] += weight * by_point[RECEIVED]


@inner_kernel
def find_flow(state: State, link: Record) -> None:
    """Move the point to the flow that the model passes when it is tried with that flow.

    This is the secant method on ln m, kept inside a bracket.
    """
    low, high = -math.inf, math.inf
    position = last_position = math.log(state.point[FLOW])
    last_miss = 0.0
    for n in range(100):
        miss = math.log(evaluate(state, link, link.model, VALUE) / state.point[FLOW])
        if not abs(miss) > _SETTLED or high - low < _SETTLED:
            return
        low, high = (position, high) if miss > 0 else (low, position)
        gain = (position - last_position) / (last_miss - miss) if n > 0 else 1.0
        last_position, last_miss = position, miss
        position += min(max((gain if gain > 0 else 4.0) * miss, -_LONGEST_STEP), _LONGEST_STEP)
        if high - low < math.inf and (not low < position < high or (n > 8 and n % 2 == 1)):
            position = (low + high) / 2
        state.point[FLOW] = math.exp(position)


@inner_kernel
def enter_as_solved(state: State, link: Record, trickle: float) -> None:
    """`enter` the way that the link's present flow runs."""
    sign = -1.0 if link.flow < 0 and not link.tap else 1.0
    enter(state, link, sign, max(abs(link.flow), 1e-3 * trickle))


@inner_kernel
def send_signals(state: State, trickle: float) -> None:
    """Find the signal of each link that others name, and its slopes."""
    for i in range(state.links.size):
        link = state.links[i]
        if link.signal_model:
            enter_as_solved(state, link, trickle)
            link.signal = differentiate(state, link, link.signal_model, SENT, ALL)
            direct = link.direct[2]
            for b in range(direct.size):
                direct[b] = 0.0
            add_slopes(state, -1.0, direct)


@inner_kernel
def observe(state: State, trickle: float) -> None:
    """Keep the outputs of each link's model."""
    for i in range(state.links.size):
        link = state.links[i]
        if link.model:
            enter_as_solved(state, link, trickle)
            evaluate(state, link, link.model, VALUE)
            for j in range(_WIDTH):
                state.outputs[i, j] = state.outputs[-1, j]
