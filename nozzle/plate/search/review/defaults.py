"""The default bounds that hold a result, and what relaxing each would gain."""

import math
from collections.abc import Iterator
from itertools import islice

from nozzle._errors import InputError
from nozzle.plate.inputs import ZonedDesign
from nozzle.plate.quantities import RANGES
from nozzle.plate.search.descent.task import Candidate, Task
from nozzle.plate.search.inputs import Bounds, SearchProblem
from nozzle.plate.search.methods.history import History
from nozzle.plate.search.methods.ranking import best_designs
from nozzle.plate.search.methods.zoned import ZonedSearch
from nozzle.plate.search.results import DefaultBound
from nozzle.plate.search.space.bounds import Space, design_space
from nozzle.plate.search.space.records import FLOW, INFEASIBLE, NAMES
from nozzle.plate.search.zoning.plans import Plan

# Whole numbers of rows and holes keep a design that a bound holds some way short of it.
_NEAR = 1.2
_RELAXED = 2.0
_LEAST_GAIN = 0.005


def held_by_defaults(
    problem: SearchProblem,
    task: Task,
    space: Space,
    history: History,
    best: Candidate,
    starts: list[Plan] | None,
) -> list[DefaultBound]:
    """Search again past each default bound that `best`, the task's best design, is near.

    `starts` are those for a zoned search, if zones are allowed.
    """
    found = []
    cutoff = min(best.merit + math.log1p(-_LEAST_GAIN), INFEASIBLE / 2)
    for name, end, value in _near_defaults(problem, space, best):
        relaxed = value * _RELAXED if end == "high" else max(value / _RELAXED, RANGES[name].low)
        # A uniform plate that gains lies past the bound, but only some zones may.
        other = space.bounds[name][end == "low"] if problem.zones > 1 else value
        box = {key: space.bounds[key] for key in NAMES[:FLOW]} | {name: sorted((relaxed, other))}
        bounds = Bounds(**box, mass_flow=problem.bounds and problem.bounds.mass_flow)
        wider = problem.model_copy(update={"bounds": bounds})
        try:
            beyond = design_space(wider)
        except InputError:
            continue
        if better := best_within(wider, task, beyond, history, starts, cutoff):
            found.append(_describe(problem, f"bounds.{name}.{end}", value, relaxed, best, better))
    return sorted(found, key=lambda bound: -(bound.gain or 0))


def best_within(
    problem: SearchProblem,
    task: Task,
    space: Space,
    history: History,
    starts: list[Plan] | None,
    cutoff: float = math.inf,
) -> Candidate | None:
    """The best design whose merit is under `cutoff`, uniform or from a quick zoned search."""
    designs = list(islice(best_designs(task, space, history, cutoff), 1))
    if starts is not None:
        designs += ZonedSearch(problem, task, space, history).quick(starts)
    return min((d for d in designs if d.merit < cutoff), key=lambda d: d.merit, default=None)


def _near_defaults(
    problem: SearchProblem, space: Space, best: Candidate
) -> Iterator[tuple[str, str, float]]:
    for name, sizes in design_sizes(problem, best).items():
        low, high = space.bounds[name]
        given = getattr(problem.bounds, name, None) or (None, None)
        # A drill that a default shuts out is as good as near.
        sizes = [*sizes, *(d for d in problem.drills or () if name == "d" and not low <= d <= high)]
        if given[0] is None and min(sizes) < low * _NEAR:
            yield name, "low", low
        if given[1] is None and max(sizes) > high / _NEAR:
            yield name, "high", high


def design_sizes(problem: SearchProblem, candidate: Candidate) -> dict[str, list[float]]:
    """Each length of a design, in m: one, or one a zone."""
    design = candidate.design
    if not isinstance(design, ZonedDesign):
        return {name: [getattr(design, name)] for name in NAMES[:FLOW]}
    return {
        "xn": [zone.xn for zone in design.zones],
        "yn": [problem.conditions.width / zone.holes_per_row for zone in design.zones],
        "zn": [design.zn],
        "d": [zone.d for zone in design.zones],
    }


def _describe(
    problem: SearchProblem,
    name: str,
    value: float,
    relaxed: float,
    best: Candidate,
    better: Candidate,
) -> DefaultBound:
    least = problem.goal == "least-coolant"
    now, then = (c.outcome["mass_flow" if least else "htc_rms"] for c in (best, better))
    gain = abs(then / now - 1) if best.feasible else None
    effect = "a feasible design"
    if gain is not None:
        effect = f"{100 * gain:.1f} % {'less coolant' if least else 'more heat transfer'}"
    return DefaultBound(
        name=name,
        value=value,
        relaxed_to=relaxed,
        objective=then,
        gain=gain,
        message=(
            f"{name} was left at its default of {value * 1e3:.5g} mm, which holds the result. "
            f"At {relaxed * 1e3:.5g} mm the search finds {effect}. Give a bound of your own."
        ),
    )
