"""Solving a deck's network, to settle what a deck leaves open and our networks must state."""

import math
from collections import defaultdict

import numpy as np
from numpy.typing import NDArray

from nozzle._errors import InputError, SolverError
from nozzle._progress import ProgressCallback
from nozzle._schema import Notice
from nozzle.network.calculix.translation import Draft
from nozzle.network.model import FlowRequest
from nozzle.network.results import FlowSolution
from nozzle.network.solution import solve

_MAX_FREE = 10
_ROUNDS = 30
_SETTLED = 1e-7
_STARTS = (1e-3, 0.1)
"""How far a free pressure starts beyond the given ones, as the logarithm of the ratio."""


def match(draft: Draft, progress: ProgressCallback | None) -> FlowSolution | None:
    """Complete the draft. Gives its solution, or None if it has none."""
    if draft.free or draft.conditions:
        return _find_free_pressures(draft, progress)
    try:
        return _settle(draft, progress)
    except SolverError as error:
        message = (
            f"The deck was read but not checked, since its network has no solution: {error.message}"
        )
        draft.notices.append(Notice(code="deck_unsolved", message=message))
        return None


def _settle(draft: Draft, progress: ProgressCallback | None) -> FlowSolution:
    """Give each exit the temperature that arrives, and each vortex the swirl that fits it."""
    for _ in range(_ROUNDS):
        solution = solve(FlowRequest(network=draft.network()), progress=progress)
        changes = [(draft.nodes[name], {"temperature": t}) for name, t in _mixed(draft, solution)]
        for name, section in draft.sections.items():
            if section.refit:
                element = draft.elements[name]
                inner = element["from" if element["radius_from"] < element["radius_to"] else "to"]
                temperature = solution.nodes[inner].temperature
                changes.append(
                    (element, section.refit(draft.specific_heat(temperature) * temperature))
                )
        if all(
            math.isclose(old[k], v, rel_tol=_SETTLED)
            for old, new in changes
            for k, v in new.items()
        ):
            return solution
        for fields, change in changes:
            fields |= change
    raise SolverError("the temperatures at its boundaries do not settle; give them in the deck")


def _arrivals(draft: Draft, solution: FlowSolution) -> dict[str, list[tuple[float, float]]]:
    """The flow and the temperature of each stream that comes to each node."""
    streams = defaultdict(list)
    for name, state in solution.elements.items():
        if state.mass_flow:
            node = draft.elements[name]["to" if state.mass_flow > 0 else "from"]
            streams[node].append(
                (abs(state.mass_flow), state.outlet_temperature or state.temperature)
            )
    return streams


def _mixed(draft: Draft, solution: FlowSolution) -> list[tuple[str, float]]:
    found, streams = [], _arrivals(draft, solution)
    for name, heat in draft.mixed.items():
        mixture = solution.nodes[name].temperature
        for _ in range(5 if streams[name] else 0):
            rates = [flow * draft.specific_heat((t + mixture) / 2) for flow, t in streams[name]]
            carried = sum(rate * t for rate, (_, t) in zip(rates, streams[name], strict=True))
            mixture = (carried + heat) / sum(rates)
        found.append((name, float(f"{mixture:.9g}")))
    return found


def _find_free_pressures(draft: Draft, progress: ProgressCallback | None) -> FlowSolution:
    """A deck may leave an end open, and give a flow or an inner pressure in its place."""
    from scipy.optimize import least_squares

    free, conditions = draft.free, draft.conditions
    where = f"{conditions[0].line.place}: " if conditions else ""
    if len(free) != len(conditions) or len(free) > _MAX_FREE:
        ends = f" ({', '.join([*free][:8])})" * bool(free)
        raise InputError(
            f"{where}the deck leaves {len(free)} ends with neither a pressure nor a flow{ends}, "
            f"and gives {len(conditions)} other flows or inner pressures. The two counts must be "
            f"equal, and at most {_MAX_FREE}; give each entry and exit a pressure or a flow"
        )
    known = [
        node["pressure"] for n, node in draft.nodes.items() if "pressure" in node and n not in free
    ]
    known += [condition.value for condition in conditions if condition.name == "pressure"]
    if not known or min(known) <= 0:
        raise InputError(f"{where}the deck needs a pressure above 0 at one node at least")
    entries = np.array([*free.values()])
    base, sign = np.where(entries, max(known), min(known)), np.where(entries, 1, -1)
    flows = [abs(condition.value) for condition in conditions if condition.name == "mass_flow"]
    solution = None

    def misses(steps: NDArray[np.float64]) -> list[float]:
        nonlocal solution
        # Flow goes as the root of a difference of pressure, so this makes it nearly linear.
        for name, pressure in zip(free, base * np.exp(sign * steps * np.abs(steps)), strict=True):
            draft.nodes[name]["pressure"] = float(pressure)
        solution = _settle(draft, progress)
        return [
            (getattr(getattr(solution, part)[id], name) - value) / (abs(value) or max(flows) or 1)
            for part, id, name, value, _ in conditions
        ]

    for start in _STARTS:
        try:
            first = np.full(len(free), math.sqrt(start))
            fit = least_squares(
                misses,
                first,
                bounds=(-3, 3),
                diff_step=1e-4,
                xtol=1e-10,
                gtol=1e-12,
                ftol=1e-12,
                max_nfev=40,
            )
            if max(map(abs, misses(fit.x))) < 1e-6 and solution:
                found = ", ".join(
                    f"{draft.nodes[name]['pressure']:.7g} Pa at {name}" for name in free
                )
                message = (
                    f"The deck gives a flow or an inner pressure ({conditions[0].line.place}) in "
                    f"place of a boundary's pressure. That was found, and is now given: {found}."
                )
                draft.notices.append(Notice(code="deck_pressure_found", message=message))
                return solution
        except SolverError:
            continue
    raise InputError(
        f"{where}no pressure at {', '.join(free)} gives this value; a passage may choke first"
    )
