"""One network solved, and its state put into words and numbers."""

from collections import defaultdict
from typing import Any

import numpy as np

from nozzle._errors import SolverError
from nozzle._progress import ProgressCallback
from nozzle._schema import Notice
from nozzle.network.checks.backflow import describe_exits
from nozzle.network.checks.warnings import abridged, of_network, other_solution
from nozzle.network.elements.base import BaseElement
from nozzle.network.elements.jet_plate import JetPlate
from nozzle.network.model import FlowRequest, Network
from nozzle.network.results import FlowSolution, WallState
from nozzle.network.solver.ends import Columns, ends_of
from nozzle.network.solver.prepared import Prepared
from nozzle.network.solver.settling import settle
from nozzle.network.solver.state import Array, Indices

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
    return FlowSolution.model_validate(drawn | {"cases": cases})


def _steady_state(network: Network, progress: ProgressCallback | None) -> _Fields:
    prepared = Prepared(network)
    prepared.plan = prepared.plan._replace(observes=True)
    prepared.plan, iterations = settle(prepared, progress)
    trickle, links = prepared.plan.trickle, prepared.links
    several = other_solution(prepared, progress)
    # Leave no rounding in a dead leg.
    links["flow"][np.abs(links["flow"]) < 1e-4 * trickle] = 0.0
    nodes = _node_states(prepared)
    elements, of_elements = _element_states(prepared, nodes)
    exits, of_exits = describe_exits(prepared, elements)
    mass, energy = _imbalances(prepared)
    return {
        "nodes": dict(zip(prepared.node_index, nodes, strict=True)),
        "elements": dict(zip(prepared.element_index, elements, strict=True)),
        "exits": exits,
        "warnings": [*of_exits, *several, *of_network(prepared, nodes), *of_elements],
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


def _node_states(prepared: Prepared) -> list[_Fields]:
    nodes, flow, given = prepared.nodes, prepared.links["flow"], prepared.network.nodes
    boundary = nodes["boundary"]
    inflow = np.where(boundary, _outflow(prepared, flow, flow), nodes["inflow"])
    still = ~boundary & (prepared.throughflow() < prepared.plan.trickle)
    # Rounding hides the round trip through enthalpy.
    temperature = nodes["temperature"].round(9)
    temperature[boundary] = [given[i].temperature for i in np.flatnonzero(boundary)]
    columns = (
        nodes["pressure"],
        temperature,
        inflow,
        boundary,
        still & (nodes["held_enthalpy"] == 0),
    )
    return [
        {"pressure": p, "temperature": t, "mass_flow": m, "boundary": b, "stagnant": s}
        for p, t, m, b, s in zip(
            *(column[: len(given)].tolist() for column in columns), strict=True
        )
    ]


def _element_states(prepared: Prepared, nodes: list[_Fields]) -> tuple[list[_Fields], list[Notice]]:
    elements, links, trickle = prepared.elements, prepared.links, prepared.plan.trickle
    shut = np.array([element.shut for element in elements])
    flow, choked = np.zeros(shut.size), np.zeros(shut.size, np.bool_)
    main = links[["flow", "choked", "source", "target", "model"]][prepared.main[~shut]]
    flow[~shut], choked[~shut] = main["flow"], main["choked"]
    pressure = prepared.nodes["pressure"]
    at_ends = pressure[prepared.ends]
    beside = at_ends.copy()
    beside[:, ~shut] = pressure[main["source"]], pressure[main["target"]]
    gain = np.bincount(prepared.owner, prepared.outputs["gain"][:-1] * links["gains"], shut.size)
    temperature = np.array([node["temperature"] for node in nodes])[prepared.ends]
    values = np.vstack([flow, np.where(flow, gain, 0), at_ends, temperature, beside])
    columns = {
        "mass_flow": flow,
        "choked": choked,
        "reversed": flow < -trickle,
        "pressure_drop": at_ends[0] - at_ends[1],
        "pressure_ratio": at_ends.max(0) / at_ends.min(0),
    }
    of_type = defaultdict(list)
    for i, element in enumerate(elements):
        of_type[type(element)].append(i)
    states: list[_Fields] = [{}] * len(elements)
    for model, members in of_type.items():
        for i, state in zip(
            members, _alike(prepared, model, np.array(members), columns, values), strict=True
        ):
            states[i] = state

    warnings, outputs = [], {}
    for i in np.flatnonzero(~shut)[main["model"] != 0].tolist():
        outputs[i] = prepared.outputs[prepared.main[i]]
        states[i] |= _modelled(outputs[i])
    works = np.flatnonzero(links["lossless"] & links["gains"])
    for i, work in zip(
        prepared.owner[works].tolist(), prepared.outputs["gain"][works].tolist(), strict=True
    ):
        states[i]["work"] = states[i].get("work", 0.0) + work * abs(flow[i])
    passing = np.where(np.abs(flow) > trickle, flow, 0).tolist()
    ratios = (beside.max(0) / beside.min(0)).tolist()
    for i, element in enumerate(elements):
        if element.shut:
            states[i] |= dict.fromkeys(
                ("mach", "static_pressure", "inlet_static_pressure", "reynolds")
            )
            states[i]["shut"] = True
        elif found := element.warnings(ratios[i], passing[i], outputs.get(i)):
            warnings += found
    for i in of_type.get(JetPlate, ()):
        if passing[i] > 0:
            warnings += _add_cooling(prepared, i, states[i])
    return states, warnings


def _alike(
    prepared: Prepared,
    model: type[BaseElement],
    members: Indices,
    columns: dict[str, Array],
    values: Array,
) -> list[_Fields]:
    """The states of the elements of one type."""
    ends = ends_of(prepared, values[:, members])
    own = {name: column[members] for name, column in columns.items()}
    own |= {"temperature": ends.inlet.temperature, "outlet_temperature": ends.outlet.temperature}
    statics = model.statics(
        Columns(prepared.state.constants, model, prepared.starts[members]), ends
    )
    for name, column in statics.items():
        if not (missing := np.isnan(column)).all():
            own[name] = np.where(missing, None, column) if missing.any() else column  # type: ignore[call-overload]
    rows = zip(*(column.tolist() for column in own.values()), strict=True)
    return [dict(zip(own, row, strict=False)) for row in rows]


def _modelled(out: Any) -> _Fields:
    """What an element's model has found beside its flow."""
    fields = {name: out[name] for name in ("cd", "swirl_velocity") if out[name]}
    if out["htc"]:
        fields["wall"] = {name: out[name] for name in WallState.model_fields}
    return fields


def _add_cooling(prepared: Prepared, i: int, state: _Fields) -> list[Notice]:
    plate, start = prepared.elements[i], prepared.starts[i]
    assert isinstance(plate, JetPlate)
    record = prepared.state.constants[start : start + plate.RECORD.itemsize // 8].view(plate.RECORD)
    figures, warnings = plate.cooling(
        record, state["mass_flow"], state["temperature"], choked=state["choked"]
    )
    state["plate"] = figures
    if prepared.links["gains"][prepared.main[i]]:
        heat_flow = state["mass_flow"] * prepared.outputs["gain"][prepared.main[i]]
        state["plate"] |= {"heats_coolant": True, "heat_flow": heat_flow}
    return warnings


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
    return np.abs(mass[inner]).max(initial=0), np.abs(energy).max(initial=0)
