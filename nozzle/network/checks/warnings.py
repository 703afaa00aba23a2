"""Warnings about a network's solution as a whole."""

from collections import Counter
from collections.abc import Iterator

import numpy as np

from nozzle import air
from nozzle._schema import Notice
from nozzle.network.elements.jet_plate import JetPlate
from nozzle.network.results import NodeState
from nozzle.network.solver.prepared import Prepared
from nozzle.network.topology import name_some

_MOST_OF_A_KIND = 20
_LOW_PRESSURE = 2e4
_HIGH_PRESSURE = 10


def other_solution(prepared: Prepared) -> list[Notice]:
    """Look for a second steady state, from the solution with every flow reversed.

    A vortex pumps cold gas harder than hot, so either direction can sustain itself.
    """
    nodes, links, plan = prepared.nodes, prepared.links, prepared.plan
    vortices = links["lossless"]
    if not vortices.any():
        return []
    solved_nodes, solved_links = nodes.copy(), links.copy()
    links["flow"] *= -1
    found = prepared.run(plan._replace(steps=plan.steps // 2), cold=False) >= 0
    ours, other = solved_links["flow"], links["flow"].copy()
    nodes[:], links[:] = solved_nodes, solved_links
    differs = np.abs(other - ours) > 0.01 * np.abs(ours) + 1e3 * plan.trickle
    if not found or not (vortices & differs).any():
        return []
    i = np.where(vortices & differs, np.abs(other - ours), 0).argmax()
    message = (
        f"allows a second steady state, in which it passes {other[i]:.4g} kg/s in place of "
        f"{ours[i]:.4g} kg/s, since it pumps cold gas harder than hot. Either may occur"
    )
    return [prepared.network.elements[i].notice("several_solutions", message)]


def of_network(prepared: Prepared, nodes: dict[str, NodeState]) -> Iterator[Notice]:
    """Likely slips in the input, and parts of the result that the input does not settle."""
    network, links = prepared.network, prepared.links
    given = {node.id: node.pressure for node in network.nodes if node.pressure}
    if low := [name for name, pressure in given.items() if pressure < _LOW_PRESSURE]:
        yield Notice(
            code="low_pressure",
            message=f"The pressure at {name_some(low)} is below {_LOW_PRESSURE / 1e5:g} bar. "
            "Check that it is absolute and in pascals, not gauge or in kPa.",
        )
    joined = {name for element in network.elements for name in (element.from_, element.to)}
    if unused := [name for name in given if name not in joined]:
        yield Notice(code="unused_node", message=f"No element is joined to {name_some(unused)}.")
    ceiling = _HIGH_PRESSURE * max(given.values())
    if high := [n.id for n in network.nodes if n.mass_flow and nodes[n.id].pressure > ceiling]:
        yield Notice(
            code="high_pressure",
            message=f"The given flow raises the pressure at {name_some(high)} to over "
            f"{_HIGH_PRESSURE} times that of any boundary. Check that it is in kg/s, not g/s.",
        )
    if still := [name for name, node in nodes.items() if node.stagnant]:
        yield Notice(
            code="stagnant",
            message=f"No gas passes through {name_some(still)}. The flow does not determine the "
            "temperature there, so it is given as the mean of the neighbours'.",
        )
    for i in np.flatnonzero(links["lossless"]):
        element = network.elements[i]
        difference = nodes[element.from_].temperature - nodes[element.to].temperature
        if abs(links["flow"][i]) < prepared.plan.trickle and abs(difference) > 1e-3:
            yield element.notice(
                "vortex_at_rest",
                "is held at rest between hotter and colder gas; "
                "a small change may start a flow either way",
            )
    plates = [element.id for element in network.elements if isinstance(element, JetPlate)]
    if plates and abs(prepared.state.gas_constant / air.GAS_CONSTANT - 1) > 0.02:
        yield Notice(
            code="plate_gas",
            message=f"The heat transfer of {name_some(plates)} is that of air, not of this gas.",
        )


def abridged(warnings: list[Notice]) -> list[Notice]:
    """The first few of each kind, and a count of the rest."""
    counts: Counter[str] = Counter()
    kept = []
    for warning in warnings:
        counts[warning.code] += 1
        if counts[warning.code] <= _MOST_OF_A_KIND:
            kept.append(warning)
    return kept + [
        Notice(code=code, message=f"{count - _MOST_OF_A_KIND:,} more of this kind are not shown.")
        for code, count in counts.items()
        if count > _MOST_OF_A_KIND
    ]
