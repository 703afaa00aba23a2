"""The way to a solution from rest, slower ones for the few that need them, or why there is none."""

import numpy as np

from nozzle._errors import SolverError
from nozzle._progress import ProgressCallback
from nozzle.network.solver.newton import MAX_PRESSURE, Plan
from nozzle.network.solver.prepared import Prepared
from nozzle.network.topology import name_some

_PATIENCE = 150


def settle(prepared: Prepared, progress: ProgressCallback | None = None) -> tuple[Plan, int]:
    """Leave the network at its solution, or raise SolverError. Returns the plan and the steps."""
    usual = prepared.plan
    # Rounding in large flows can swamp the trickle in which a vortex comes to rest.
    wider = usual._replace(steps=_PATIENCE, trickle=100 * usual.trickle)
    wary = wider._replace(free_steps=1, frozen_steps=15, trickle=10 * wider.trickle)
    frozen = wider._replace(frozen_steps=_PATIENCE)
    bold = wider._replace(free_steps=_PATIENCE)
    cause, taken = None, 0
    for plan in (usual, wider, wary, frozen, bold):
        steps = prepared.run(plan, progress, cold=True)
        taken += abs(steps)
        if steps >= 0:
            return plan, taken
        cause = cause or _find_cause(prepared, plan.trickle)
    raise cause or _unconverged(prepared)


def _find_cause(prepared: Prepared, trickle: float) -> SolverError | None:
    """The error, if a given flow or heat is what the solver has just failed on."""
    return (
        _starved(prepared)
        or _overfed(prepared)
        or _out_of_table(prepared, trickle)
        or _overheated(prepared)
    )


def _at_node(prepared: Prepared, i: np.intp, field: str, message: str) -> SolverError:
    name = prepared.network.nodes[i].id
    return SolverError(f"node '{name}': {message}", f"network.nodes.{i}.{field}")


def _starved(prepared: Prepared) -> SolverError | None:
    nodes, links = prepared.nodes, prepared.links
    empty = nodes["pressure"] < 1e-2 * nodes["pressure"][nodes["boundary"]].min()
    drawn = np.where(empty, -nodes["inflow"], 0)
    if not drawn.max() > 0:
        return None
    i = drawn.argmax()
    feeds = np.flatnonzero(empty[links["source"]] != empty[links["target"]])
    names = name_some([prepared.elements[j].id for j in np.unique(prepared.owner[feeds])])
    return _at_node(
        prepared,
        i,
        "mass_flow",
        f"{drawn[i]:g} kg/s cannot be drawn off, since the flow chokes on its way there ({names}). "
        "Check that it is in kg/s, not g/s; then lower it, or open the path",
    )


def _overfed(prepared: Prepared) -> SolverError | None:
    nodes = prepared.nodes
    fed = np.where(nodes["pressure"] > MAX_PRESSURE, nodes["inflow"], 0)
    if not fed.max() > 0:
        return None
    i = fed.argmax()
    return _at_node(
        prepared,
        i,
        "mass_flow",
        f"{fed[i]:g} kg/s would need a pressure above {MAX_PRESSURE / 1e5:,.0f} bar to pass. "
        "Check that it is in kg/s, not g/s; then lower it, or open the path",
    )


def _out_of_table(prepared: Prepared, trickle: float) -> SolverError | None:
    nodes, gas = prepared.nodes, prepared.gas
    hotter, colder = nodes["enthalpy"] - gas[-1, 0], gas[0, 0] - nodes["enthalpy"]
    beyond = np.where(nodes["heat"] > 0, hotter, np.where(nodes["heat"] < 0, colder, 0))
    beyond[(nodes["heat"] != 0) & (prepared.throughflow() < trickle)] = np.inf
    if not beyond.max() > 0:
        return None
    i = beyond.argmax()
    heat, flow = nodes["heat"][i], prepared.throughflow()[i]
    if flow < 10 * trickle:
        fault = f"no gas passes to carry its heat of {heat:g} W, so no temperature is steady"
        remedy = "give the node a path in and a path out, or remove the heat"
    else:
        limit = f"above {gas[-1, 1]:g}" if heat > 0 else f"below {gas[0, 1]:g}"
        fault = (
            f"a heat of {heat:g} W, with {flow:.3g} kg/s passing, takes the gas {limit} K, "
            "where its data end"
        )
        remedy = "check that the heat is in W; then make it smaller, or let more gas through"
        if abs(heat) < 0.1 * flow * (gas[-1, 0] - gas[0, 0]):
            remedy += " (the gas may be heated elsewhere too, or go round a loop)"
    return _at_node(prepared, i, "heat", f"{fault}; {remedy}")


def _overheated(prepared: Prepared) -> SolverError | None:
    """The element with the greatest gain, of those whose gas leaves the gas's table."""
    links, gas = prepared.links, prepared.gas
    forward = links["flow"] > 0
    enthalpy = prepared.nodes["enthalpy"][np.where(forward, links["target"], links["source"])]
    gain = np.where(forward, *links["gain"].T) * np.abs(links["flow"])
    beyond = gain * (1.0 * (enthalpy > gas[-1, 0]) - (enthalpy < gas[0, 0]))
    if not beyond.max(initial=0) > 0:
        return None
    i, hot = prepared.owner[beyond.argmax()], gain[beyond.argmax()] > 0
    limit = f"above {gas[-1, 1]:g}" if hot else f"below {gas[0, 1]:g}"
    return SolverError(
        f"element '{prepared.elements[i].id}': its heat or work takes the gas {limit} K, where its "
        "data end. Check its temperatures and speeds, or let more gas through (a rotor warms gas "
        "that goes round a loop without end)",
        f"network.elements.{i}",
    )


def _unconverged(prepared: Prepared) -> SolverError:
    """The error where no cause is found."""
    i = prepared.owner[np.nan_to_num(prepared.links["misfit"], nan=np.inf).argmax()]
    element = prepared.network.elements[i]
    return SolverError(
        f"no steady flow was found; it is furthest from settling in element '{element.id}', "
        f"between '{element.from_}' and '{element.to}'. Check the sizes and units there",
        f"network.elements.{i}",
    )
