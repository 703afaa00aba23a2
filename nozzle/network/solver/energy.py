"""Mixing: the enthalpy of each node is that of what flows in, with its gains, plus its heat.

Where flows are below `trickle`, a link also exchanges a little gas both ways, so a stagnant node
takes the mean of its neighbours. Above `trickle` the exchange is exactly zero.
"""

from nozzle.network.elements.stream import inner_kernel
from nozzle.network.solver import models
from nozzle.network.solver.models import ENTHALPY, FLOW, GAIN
from nozzle.network.solver.sparse import factor, solve
from nozzle.network.solver.state import GROUND, Array, State, System

_ROUNDING = 1e-14
# Each node keeps a trace of its former gas, for steps in which nothing flows into it.
_MEMORY = 1e-20
# A node is held at its temperature as if by an inflow of this many kg/s.
_HOLDING = 1e30
# In a loop that a rotor works on, a step may leave next to no flow to carry the work away.
_WILDEST = 1e10


@inner_kernel
def carried(flow: float, trickle: float) -> tuple[float, float]:
    """The flow that carries gas forwards, max(flow, 0) rounded off, and its slope."""
    if flow >= trickle:
        return flow, 1.0
    share = max(0.5 + 0.5 * flow / trickle, 0.0)
    return trickle * share * share, share


@inner_kernel
def is_isothermal(state: State, trickle: float) -> bool:
    """Whether no node is heated or fed gas unlike its own, so that flows move no temperature."""
    if state.gains:
        return False
    nodes, links = state.nodes, state.links
    for i in range(nodes.size):
        node = nodes[i]
        unlike = abs(node.inlet_enthalpy - node.enthalpy) > _ROUNDING * node.enthalpy
        if node.heat != 0 or node.held_enthalpy != 0 or (node.inflow > 0 and unlike):
            return False
    for i in range(links.size):
        link = links[i]
        source, target = nodes[link.source], nodes[link.target]
        if not abs(source.enthalpy - target.enthalpy) <= _ROUNDING * source.enthalpy and (
            (link.flow > -trickle and not target.boundary)
            or (link.flow < trickle and not source.boundary)
        ):
            return False
    return True


@inner_kernel
def start_matrix(state: State, system: System, trickle: float) -> None:
    """Clear the matrix, but for the slopes of the energy equations with enthalpy, if it has them.

    The diagonal is left out, since `factor` finds it from the rest.
    """
    nodes, links = state.nodes, state.links
    matrix, node_slots, _, places = system
    values, starts = matrix.values, matrix.starts
    for q in range(values.size):
        values[q] = 0.0
    for i in range(nodes.size):
        values[2 * starts[node_slots[i, 1] + 1] - 1] -= (
            _HOLDING if nodes[i].held_enthalpy else max(nodes[i].inflow, 0.0) + _MEMORY * trickle
        )
    for i in range(links.size):
        values[places[i, 3, 2]] -= carried(links[i].flow, trickle)[0]
        values[places[i, 2, 3]] -= carried(-links[i].flow, trickle)[0]


@inner_kernel
def find_gains(state: State, trickle: float, wholly: bool) -> None:
    """Each link's gains at its present flow, with their slopes: all of them, if `wholly`."""
    for i in range(state.links.size):
        link = state.links[i]
        for side in range(2 if link.gains else 0):
            sign, direct = 1.0 - 2 * side, link.direct[1 - side]
            flow = carried(sign * link.flow, trickle)[0]
            link.gain[side] = 0.0
            for b in range(direct.size):
                direct[b] = 0.0
            if flow > 0:
                models.enter(state, link, sign, max(flow, 1e-3 * trickle))
                gain = models.differentiate(state, link, link.model, GAIN, wholly)
                state.by_point[FLOW] *= flow >= trickle
                models.add_slopes(state, -flow, direct)
                beyond = (
                    state.nodes[link.target if side else link.source].enthalpy
                    - state.point[ENTHALPY]
                )
                link.gain[side] = gain + state.by_point[ENTHALPY] * beyond


@inner_kernel
def mix(state: State, system: System, trickle: float, x: Array) -> float:
    """Set the enthalpies that the present flows give, and return the largest relative change.

    A gain is taken as linear in the enthalpy upstream, so this is one step of Newton's method.
    """
    nodes, links = state.nodes, state.links
    slots, values, places = system.node_slots, system.matrix.values, system.places
    start_matrix(state, system, trickle)
    for i in range(nodes.size):
        node = nodes[i]
        entering = max(node.inflow, 0.0) * node.inlet_enthalpy
        x[slots[i, 1]] = entering + node.heat + _MEMORY * trickle * node.enthalpy
        x[slots[i, 1]] += _HOLDING * node.held_enthalpy
    for i in range(links.size):
        link = links[i]
        source, target = nodes[link.source], nodes[link.target]
        if source.boundary:
            x[slots[link.target, 1]] += carried(link.flow, trickle)[0] * source.enthalpy
        if target.boundary:
            x[slots[link.source, 1]] += carried(-link.flow, trickle)[0] * target.enthalpy
        for side in range(2 if link.gains else 0):
            flow = carried((1 - 2 * side) * link.flow, trickle)[0]
            # Of the gas that passes, this much forgets the enthalpy with which it entered.
            renewed = min(max(link.direct[1 - side, 2 + side], 0.0), flow)
            up, down = (target, link.source) if side else (source, link.target)
            x[slots[down, 1]] += flow * link.gain[side]
            if not up.boundary:
                x[slots[down, 1]] += renewed * up.enthalpy
                values[places[i, 3 - side, 2 + side]] += renewed
                values[places[i, 3 - side, GROUND]] -= renewed
    factor(system.matrix)
    solve(system.matrix, x)
    change = 0.0
    for i in range(nodes.size):
        if not nodes[i].boundary:
            enthalpy = min(max(x[slots[i, 1]], -_WILDEST), _WILDEST)
            change = max(change, abs(enthalpy / nodes[i].enthalpy - 1))
            nodes[i].enthalpy = enthalpy
    return change


@inner_kernel
def look_up_gas(state: State) -> None:
    """Each node's properties. Past the table's ends they are held, and the caller must object."""
    nodes, gas = state.nodes, state.gas[0].table
    last = gas.shape[0] - 1
    per_enthalpy = last / (gas[last, 0] - gas[0, 0])
    for i in range(nodes.size):
        node = nodes[i]
        position = (node.enthalpy - gas[0, 0]) * per_enthalpy
        rate = per_enthalpy if -1e-9 < position < last + 1e-9 else 0.0
        position = min(position, last) if position > 0 else 0.0
        row = min(int(position), last - 1)
        t = position - row
        step = gas[row + 1, 1] - gas[row, 1]
        node.temperature, node.temperature_slope = gas[row, 1] + t * step, rate * step
        step = gas[row + 1, 2] - gas[row, 2]
        node.gamma, node.gamma_slope = gas[row, 2] + t * step, rate * step
        step = gas[row + 1, 3] - gas[row, 3]
        node.viscosity, node.viscosity_slope = gas[row, 3] + t * step, rate * step
