"""Warnings about a network's solution as a whole."""

from collections import Counter
from collections.abc import Iterator
from itertools import chain

import numpy as np
from numpy.typing import NDArray

from nozzle import air
from nozzle._progress import ProgressCallback
from nozzle._schema import Notice
from nozzle.network.elements.jet_plate import JetPlate
from nozzle.network.elements.parts.wall import Walled
from nozzle.network.quantities import PRESSURE
from nozzle.network.solver.prepared import Prepared
from nozzle.network.solver.state import OWN
from nozzle.network.topology import name_some

_MOST_OF_A_KIND = 20
_LOW_PRESSURE = 2e4
_HIGH_PRESSURE = 10
_LARGE_AREA = 0.1
_LARGE_DIAMETER = 0.9


def other_solution(prepared: Prepared, progress: ProgressCallback | None) -> list[Notice]:
    """Look for a second steady state, from the solution with every flow reversed.

    A rotor pumps cold gas harder than hot, so either direction can sustain itself.
    """
    nodes, links, plan = prepared.nodes, prepared.links, prepared.plan
    pumps = prepared.pumps
    if not pumps.any():
        return []
    solved_nodes, solved_links = nodes.copy(), links.copy()
    links["flow"] *= -1
    found = (
        prepared.run(plan._replace(steps=plan.steps // 2, observes=False), progress, cold=False)
        >= 0
    )
    ours, other = solved_links["flow"], links["flow"].copy()
    nodes[:], links[:] = solved_nodes, solved_links
    differs = np.abs(other - ours) > 0.01 * np.abs(ours) + 1e3 * plan.trickle
    if not found or not (pumps & differs).any():
        return []
    i = np.where(pumps & differs, np.abs(other - ours), 0).argmax()
    message = (
        f"allows a second steady state, in which it passes {other[i]:.4g} kg/s in place of "
        f"{ours[i]:.4g} kg/s, since it pumps cold gas harder than hot. Either may occur"
    )
    return [prepared.elements[prepared.owner[i]].notice("several_solutions", message)]


def of_network(prepared: Prepared, stagnant: NDArray[np.bool_]) -> Iterator[Notice]:
    """Likely slips in the input, and parts of the result that the input does not settle."""
    yield from _slips(prepared)
    yield from _large_openings(prepared)
    yield from _undetermined(prepared, stagnant)
    yield from _of_walls(prepared)


def _slips(prepared: Prepared) -> Iterator[Notice]:
    network, nodes = prepared.network, prepared.nodes
    given = {network.nodes[i].id: nodes["pressure"][i] for i in np.flatnonzero(nodes["boundary"])}
    if low := [name for name, pressure in given.items() if pressure < _LOW_PRESSURE]:
        yield Notice(
            code="low_pressure",
            message=f"The pressure at {name_some(low)} is below {_LOW_PRESSURE / 1e5:g} bar. Check "
            f"that it is not gauge, or in another unit{PRESSURE.if_low(given[low[0]])}.",
        )
    joined = np.bincount(prepared.ends.ravel(), minlength=len(network.nodes))
    if unused := [name for name in given if not joined[prepared.node_index[name]]]:
        yield Notice(code="unused_node", message=f"No element is joined to {name_some(unused)}.")
    pushed = (nodes["inflow"] != 0) & (nodes["pressure"] > _HIGH_PRESSURE * max(given.values()))
    if high := [network.nodes[i].id for i in np.flatnonzero(pushed)]:
        yield Notice(
            code="high_pressure",
            message=f"The given flow raises the pressure at {name_some(high)} to over "
            f"{_HIGH_PRESSURE} times that of any boundary. Check that it is in kg/s, not g/s.",
        )


def _large_openings(prepared: Prepared) -> Iterator[Notice]:
    for model, members in prepared.by_type.items():
        if opening := model.opening(prepared.columns(model, members)):
            area, diameter = opening
            for i in np.flatnonzero((area > _LARGE_AREA) | (diameter > _LARGE_DIAMETER)):
                message = f"has an area of {area[i]:.3g} m2; check that its sizes are in metres"
                if diameter[i] > _LARGE_DIAMETER:
                    message += f", so that {diameter[i]:.4g} mm is {diameter[i] / 1e3:.4g}"
                yield prepared.elements[members[i]].notice("large_area", message)


def _undetermined(prepared: Prepared, stagnant: NDArray[np.bool_]) -> Iterator[Notice]:
    network, links, names = prepared.network, prepared.links, list(prepared.node_index)
    if sealed := [names[i] for i in (network.sealed().nodes if prepared.shut.any() else ())]:
        yield Notice(
            code="sealed",
            message=f"Shut elements seal off {name_some(sealed)}. Nothing determines the pressure "
            "there, so it is given as if one of them leaked.",
        )
    if still := [names[i] for i in np.flatnonzero(stagnant)]:
        yield Notice(
            code="stagnant",
            message=f"No gas passes through {name_some(still)}. The flow does not determine the "
            "temperature there, so it is given as the mean of the neighbours'.",
        )
    resting = prepared.pumps & (np.abs(links["flow"]) < prepared.plan.trickle)
    # A link that holds the blend of two gases has a slope with its flow.
    for i in np.unique(
        prepared.owner[resting & (np.abs(links["gradient"][:, OWN]) * prepared.plan.trickle > 1e-8)]
    ):
        yield network.elements[i].notice(
            "vortex_at_rest",
            "is held at rest between hotter and colder gas; "
            "a small change may start a flow either way",
        )


def _of_walls(prepared: Prepared) -> Iterator[Notice]:
    network, correlated = prepared.network, []
    walled = (of for model, of in prepared.by_type.items() if "gas_temperature" in model.FIELDS)
    for i in sorted(chain.from_iterable(walled)):
        element = network.elements[i]
        flow = 0 if element.shut else prepared.links["flow"][prepared.main[i]]
        if getattr(element, "gas_temperature", None) and abs(flow) <= prepared.plan.trickle:
            message = "carries no coolant, so its wall would reach the temperature of the hot gas"
            yield element.notice("wall_uncooled", message)
        if isinstance(element, Walled) and element.is_heated() and element.htc is None:
            correlated.append(element.id)
        if isinstance(element, JetPlate):
            correlated.append(element.id)
            yield from element.heat_warnings(network.nodes[prepared.ends[1, i]].heat)
    if correlated and abs(prepared.state.gas_constant / air.GAS_CONSTANT - 1) > 0.02:
        yield Notice(
            code="plate_gas",
            message=f"The heat transfer of {name_some(correlated)} rests on the properties of air, "
            "not of this gas.",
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
