"""One network solved, and its state put into words and numbers."""

from typing import Any

import numpy as np

from nozzle._errors import SolverError
from nozzle._progress import ProgressCallback
from nozzle._schema import Notice
from nozzle.network.bulk import build
from nozzle.network.checks.backflow import describe_exits
from nozzle.network.checks.warnings import abridged, of_network, other_solution
from nozzle.network.element_states import element_states
from nozzle.network.model import FlowRequest, Network
from nozzle.network.results import FlowSolution, NodeState, SteadyState
from nozzle.network.solver.prepared import Prepared
from nozzle.network.solver.settling import settle
from nozzle.network.solver.state import Array

_Fields = dict[str, Any]


def solve(request: FlowRequest, *, progress: ProgressCallback | None = None) -> FlowSolution:
    """The steady state of a network, and of each of its load cases.

    Raises SolverError, naming the cause, if one has none. `progress` is called between steps.
    """
    network = request.network
    drawn, cases = _steady_state(network, progress), {}
    own = list(drawn["warnings"])
    for i, case in enumerate(network.cases):
        try:
            cases[case.name] = state = _steady_state(network.under(case.values), progress)
        except SolverError as error:
            raise SolverError(
                f"case '{case.name}': {error.message}", f"network.cases.{i}"
            ) from None
        drawn["warnings"] += [
            Notice(code=warning.code, message=f"In case '{case.name}': {warning.message}")
            for warning in state["warnings"]
            if warning not in own
        ]
    for state in (drawn, *cases.values()):
        state["warnings"] = abridged(state["warnings"])
    states = {name: SteadyState.model_construct(**state) for name, state in cases.items()}
    return FlowSolution.model_construct(**drawn, cases=states)


def _steady_state(network: Network, progress: ProgressCallback | None) -> _Fields:
    prepared = Prepared(network)
    prepared.plan = prepared.plan._replace(observes=True)
    prepared.plan, iterations = settle(prepared, progress)
    trickle, links = prepared.plan.trickle, prepared.links
    several = other_solution(prepared, progress)
    # Leave no rounding in a dead leg.
    links["flow"][np.abs(links["flow"]) < 1e-4 * trickle] = 0.0
    nodes = _node_columns(prepared)
    elements, of_elements = element_states(prepared, nodes["temperature"])
    exits, of_exits = describe_exits(prepared, elements)
    mass, energy = _imbalances(prepared)
    states = build(NodeState, {name: values.tolist() for name, values in nodes.items()})
    return {
        "nodes": dict(zip(prepared.node_index, states, strict=True)),
        "elements": dict(zip(prepared.element_index, elements, strict=True)),
        "exits": exits,
        "warnings": [*of_exits, *several, *of_network(prepared, nodes["stagnant"]), *of_elements],
        "iterations": iterations,
        "mass_imbalance": mass,
        "energy_imbalance": energy,
    }


def _outflow(prepared: Prepared, leaving: Array, arriving: Array) -> Array:
    """The net amount that the links carry away from each node, given those at `from` and `to`."""
    links, size = prepared.links, prepared.nodes.size
    away, towards = (
        np.bincount(links["source"], leaving, size),
        np.bincount(links["target"], arriving, size),
    )
    return np.subtract(away, towards, dtype=np.float64)


def _node_columns(prepared: Prepared) -> dict[str, Any]:
    nodes, flow, given = prepared.nodes, prepared.links["flow"], prepared.network.nodes
    boundary = nodes["boundary"]
    still = ~boundary & (prepared.throughflow() < prepared.plan.trickle)
    # Rounding hides the round trip through enthalpy.
    temperature = nodes["temperature"].round(9)
    temperature[boundary] = [given[i].temperature for i in np.flatnonzero(boundary)]
    columns = {
        "pressure": nodes["pressure"],
        "temperature": temperature,
        "mass_flow": np.where(boundary, _outflow(prepared, flow, flow), nodes["inflow"]),
        "boundary": boundary,
        "stagnant": still & (nodes["held_enthalpy"] == 0),
    }
    return {name: values[: len(given)] for name, values in columns.items()}


def _imbalances(prepared: Prepared) -> tuple[float, float]:
    nodes, links = prepared.nodes, prepared.links
    flow, inflow, inner = links["flow"], nodes["inflow"], ~nodes["boundary"]
    forward = flow > 0
    entering = flow * nodes["enthalpy"][np.where(forward, links["source"], links["target"])]
    leaving = entering + flow * prepared.outputs["gain"][:-1] * links["gains"]
    given = inflow * np.where(inflow > 0, nodes["inlet_enthalpy"], nodes["enthalpy"])
    mass = inflow - _outflow(prepared, flow, flow)
    carried = _outflow(
        prepared, np.where(forward, entering, leaving), np.where(forward, leaving, entering)
    )
    energy = (given + nodes["heat"] - carried)[inner & (nodes["held_enthalpy"] == 0)]
    return float(np.abs(mass[inner]).max(initial=0)), float(np.abs(energy).max(initial=0))
