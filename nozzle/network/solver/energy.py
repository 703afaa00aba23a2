"""Mixing: the enthalpy of each node is that of what flows in, plus its heat.

Where flows are below `trickle`, an element also exchanges a little gas both ways, so a stagnant
node takes the mean of its neighbours. Above `trickle` the exchange is exactly zero.
"""

from nozzle._jit import kernel
from nozzle.network.solver.sparse import factor, solve
from nozzle.network.solver.state import Array, State, System

_ROUNDING = 1e-14
# Each node keeps a trace of its former gas, for steps in which nothing flows into it.
_MEMORY = 1e-20


@kernel
def carried(flow: float, trickle: float) -> tuple[float, float]:
    """The flow that carries gas forwards, max(flow, 0) rounded off, and its slope."""
    if flow >= trickle:
        return flow, 1.0
    share = max(0.5 + 0.5 * flow / trickle, 0.0)
    return trickle * share * share, share


@kernel
def is_isothermal(state: State, trickle: float) -> bool:
    """Whether no node is heated or fed gas unlike its own, so that flows move no temperature."""
    nodes, links = state.nodes, state.links
    for i in range(nodes.size):
        node = nodes[i]
        unlike = abs(node.inlet_enthalpy - node.enthalpy) > _ROUNDING * node.enthalpy
        if node.heat != 0 or (node.inflow > 0 and unlike):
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


@kernel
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
            max(nodes[i].inflow, 0.0) + _MEMORY * trickle
        )
    for i in range(links.size):
        values[places[i, 3, 2]] -= carried(links[i].flow, trickle)[0]
        values[places[i, 2, 3]] -= carried(-links[i].flow, trickle)[0]


@kernel
def mix(state: State, system: System, trickle: float, x: Array) -> None:
    """Set the enthalpies that the present flows give."""
    nodes, links = state.nodes, state.links
    slots = system.node_slots
    start_matrix(state, system, trickle)
    for i in range(nodes.size):
        node = nodes[i]
        entering = max(node.inflow, 0.0) * node.inlet_enthalpy
        x[slots[i, 1]] = entering + node.heat + _MEMORY * trickle * node.enthalpy
    for i in range(links.size):
        link = links[i]
        source, target = nodes[link.source], nodes[link.target]
        if source.boundary:
            x[slots[link.target, 1]] += carried(link.flow, trickle)[0] * source.enthalpy
        if target.boundary:
            x[slots[link.source, 1]] += carried(-link.flow, trickle)[0] * target.enthalpy
    factor(system.matrix)
    solve(system.matrix, x)
    for i in range(nodes.size):
        if not nodes[i].boundary:
            nodes[i].enthalpy = x[slots[i, 1]]


@kernel
def look_up_gas(state: State) -> None:
    """Each node's properties. Past the table's ends they are held, and the caller must object."""
    nodes, gas = state.nodes, state.gas
    last = gas.shape[0] - 1
    per_enthalpy = last / (gas[last, 0] - gas[0, 0])
    for i in range(nodes.size):
        node = nodes[i]
        position = (node.enthalpy - gas[0, 0]) * per_enthalpy
        rate = per_enthalpy if -1e-9 < position < last + 1e-9 and not node.boundary else 0.0
        position = min(position, last) if position > 0 else 0.0
        row = min(int(position), last - 1)
        t = position - row
        step = gas[row + 1, 1] - gas[row, 1]
        node.temperature, node.temperature_slope = gas[row, 1] + t * step, rate * step
        step = gas[row + 1, 2] - gas[row, 2]
        node.gamma, node.gamma_slope = gas[row, 2] + t * step, rate * step
        step = gas[row + 1, 3] - gas[row, 3]
        node.viscosity, node.viscosity_slope = gas[row, 3] + t * step, rate * step
