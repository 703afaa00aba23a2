"""One network solved, and its state put into words and numbers."""

import numpy as np

from nozzle._schema import Notice
from nozzle.network.checks.backflow import describe_exits
from nozzle.network.checks.warnings import abridged, of_network, other_solution
from nozzle.network.elements.jet_plate import JetPlate
from nozzle.network.model import FlowRequest
from nozzle.network.results import ElementState, FlowSolution, NodeState
from nozzle.network.solver import cooling
from nozzle.network.solver.prepared import Prepared
from nozzle.network.solver.settling import settle
from nozzle.network.solver.state import Array


def solve(request: FlowRequest) -> FlowSolution:
    """The steady state of a network. Raises SolverError, naming the cause, if it has none."""
    prepared = Prepared(request.network)
    prepared.plan, iterations = settle(prepared)
    trickle, links = prepared.plan.trickle, prepared.links
    several = other_solution(prepared)
    # Leave no rounding in a dead leg.
    links["flow"][np.abs(links["flow"]) < 1e-4 * trickle] = 0.0
    nodes = _node_states(prepared)
    elements, of_elements = _element_states(prepared, nodes)
    exits, of_exits = describe_exits(request.network, nodes, elements, trickle)
    mass, energy = _imbalances(prepared)
    return FlowSolution(
        nodes=nodes,
        elements=elements,
        exits=exits,
        warnings=abridged([*of_exits, *several, *of_network(prepared, nodes), *of_elements]),
        iterations=iterations,
        mass_imbalance=mass,
        energy_imbalance=energy,
    )


def _outflow(prepared: Prepared, carried: Array) -> Array:
    """The net amount that the elements carry away from each node."""
    links, size = prepared.links, prepared.nodes.size
    leaving, entering = (np.bincount(links[end], carried, size) for end in ("source", "target"))
    return np.subtract(leaving, entering, dtype=np.float64)


def _node_states(prepared: Prepared) -> dict[str, NodeState]:
    nodes = prepared.nodes
    inflow = np.where(
        nodes["boundary"], _outflow(prepared, prepared.links["flow"]), nodes["inflow"]
    )
    stagnant = ~nodes["boundary"] & (prepared.throughflow() < prepared.plan.trickle)
    columns = nodes["pressure"], nodes["temperature"], inflow, stagnant
    return {
        node.id: NodeState(
            pressure=pressure,
            # Rounding hides the round trip through enthalpy.
            temperature=(node.pressure and node.temperature) or round(temperature, 9),
            mass_flow=flow,
            boundary=node.pressure is not None,
            stagnant=still,
        )
        for node, pressure, temperature, flow, still in zip(
            prepared.network.nodes, *(column.tolist() for column in columns), strict=True
        )
    }


def _element_states(
    prepared: Prepared, nodes: dict[str, NodeState]
) -> tuple[dict[str, ElementState], list[Notice]]:
    links, trickle = prepared.links, prepared.plan.trickle
    states, warnings = {}, []
    for element, flow, choked in zip(
        prepared.network.elements, links["flow"].tolist(), links["choked"].tolist(), strict=True
    ):
        source, target = nodes[element.from_], nodes[element.to]
        ratio = max(source.pressure / target.pressure, target.pressure / source.pressure)
        warnings += element.warnings(ratio, flow if abs(flow) > trickle else 0.0)
        plate = None
        if isinstance(element, JetPlate) and flow > trickle:
            plate, of_plate = cooling.describe(element, flow, source.temperature, choked=choked)
            warnings += of_plate
        states[element.id] = ElementState(
            mass_flow=flow,
            choked=choked,
            reversed=flow < -trickle,
            pressure_drop=source.pressure - target.pressure,
            pressure_ratio=ratio,
            temperature=(source if flow >= 0 else target).temperature,
            plate=plate,
        )
    return states, warnings


def _imbalances(prepared: Prepared) -> tuple[float, float]:
    nodes, links = prepared.nodes, prepared.links
    flow, inflow, inner = links["flow"], nodes["inflow"], ~nodes["boundary"]
    carried = flow * nodes["enthalpy"][np.where(flow > 0, links["source"], links["target"])]
    given = inflow * np.where(inflow > 0, nodes["inlet_enthalpy"], nodes["enthalpy"])
    mass = inflow - _outflow(prepared, flow)
    energy = given + nodes["heat"] - _outflow(prepared, carried)
    return np.abs(mass[inner]).max(initial=0), np.abs(energy[inner]).max(initial=0)
