"""Conservation of mass and energy, checked from a solution's public fields alone."""

from collections import defaultdict

import numpy as np

from nozzle import air
from nozzle.network import FlowSolution, Network
from nozzle.network.elements.base import BaseElement
from nozzle.network.results import ElementState


def _enthalpy(network: Network, temperatures: list[float]) -> np.ndarray:
    if gas := network.gas:
        return np.array(temperatures) * gas.gas_constant * gas.gamma / (gas.gamma - 1)
    return air.properties(temperatures).enthalpy


def _gained(network: Network, element: BaseElement, state: ElementState) -> float:
    """The heat and work that an element says it adds, in W."""
    if getattr(element, "isothermal", False):
        before, after = _enthalpy(network, [state.temperature, state.outlet_temperature])
        return abs(state.mass_flow) * (after - before)
    plate = state.plate if state.plate and state.plate.heats_coolant else None
    return (state.work or 0) + sum(part.heat_flow for part in (state.wall, plate) if part)


def imbalances(network: Network, solution: FlowSolution) -> tuple[float, float]:
    """The worst inner node's imbalance of mass and of energy, over the largest flow of each."""
    found = _enthalpy(network, [solution.nodes[node.id].temperature for node in network.nodes])
    given = _enthalpy(network, [node.temperature or 300 for node in network.nodes])
    enthalpy = {node.id: h for node, h in zip(network.nodes, found, strict=True)}
    mass, energy = defaultdict(float), defaultdict(float)
    for element in network.elements:
        state = solution.elements[element.id]
        flow = state.mass_flow
        carried = flow * enthalpy[element.from_ if flow > 0 else element.to]
        energy[element.to if flow > 0 else element.from_] += _gained(network, element, state)
        for name, sign in ((element.from_, -1), (element.to, 1)):
            mass[name] += sign * flow
            energy[name] += sign * carried
    for node, entering in zip(network.nodes, given, strict=True):
        flow = node.mass_flow or 0
        mass[node.id] += flow
        energy[node.id] += flow * (entering if flow > 0 else enthalpy[node.id]) + (node.heat or 0)
    inner = [node.id for node in network.nodes if node.pressure is None]
    largest = max(abs(element.mass_flow) for element in solution.elements.values()) or 1
    return (
        max((abs(mass[name]) for name in inner), default=0) / largest,
        max((abs(energy[name]) for name in inner), default=0) / largest / found.max(),
    )
