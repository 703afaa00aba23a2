"""The default bounds that hold a result, and what relaxing each would gain."""

import math
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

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


class _End(NamedTuple):
    """One end of a variable's default bounds, in m."""

    name: str
    side: str
    value: float

    @property
    def path(self) -> str:
        return f"bounds.{self.name}.{self.side}"

    @property
    def relaxed(self) -> float:
        if self.side == "high":
            return self.value * _RELAXED
        return max(self.value / _RELAXED, RANGES[self.name].low)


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
    near = list(_near_defaults(problem, space, best))

    def past(ends: list[_End], incumbent: Candidate) -> Candidate | None:
        box = {name: list(space.bounds[name]) for name in NAMES[:FLOW]}
        for end in ends:
            # A uniform plate that gains from one bound lies past it, but only some zones may.
            if len(ends) == 1 and starts is None:
                box[end.name] = [end.value, end.value]
            box[end.name][end.side == "high"] = end.relaxed
        bounds = Bounds(**box, mass_flow=problem.bounds and problem.bounds.mass_flow)
        wider = problem.model_copy(update={"bounds": bounds})
        try:
            beyond = design_space(wider)
        except InputError:
            return None
        cutoff = min(incumbent.merit + math.log1p(-_LEAST_GAIN), INFEASIBLE / 2)
        return best_within(wider, task, beyond, history, starts, cutoff)

    alone = {end: better for end in near if (better := past([end], best))}
    leader = min(alone.values(), key=lambda design: design.merit, default=best)
    # Bounds that lock each other, as those of the two pitches can, gain more together.
    together = past(near, leader) if len(near) > 1 else None
    found = []
    for end, better in (alone or dict.fromkeys(near if together else (), together)).items():
        assert better is not None
        gain, effect = _gain(problem, best, better)
        message = f"The default of {end.value * 1e3:.5g} mm for {end.path} holds the result."
        if alone:
            message += f" At {end.relaxed * 1e3:.5g} mm the search finds {effect}."
        if together:
            ends = " and ".join(f"{each.path} at {each.relaxed * 1e3:.5g} mm" for each in near)
            message += f" With {ends}, it finds {_gain(problem, best, together)[1]}."
        found.append(
            DefaultBound(
                name=end.path,
                value=end.value,
                relaxed_to=end.relaxed,
                objective=_objective(problem, better),
                gain=gain,
                message=f"{message} Give a bound of your own.",
            )
        )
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


def _near_defaults(problem: SearchProblem, space: Space, best: Candidate) -> Iterator[_End]:
    for name, sizes in design_sizes(problem, best).items():
        low, high = space.bounds[name]
        given = getattr(problem.bounds, name, None) or (None, None)
        # A drill that a default shuts out is as good as near.
        sizes = [*sizes, *(d for d in problem.drills or () if name == "d" and not low <= d <= high)]
        if given[0] is None and min(sizes) < low * _NEAR:
            yield _End(name, "low", low)
        if given[1] is None and max(sizes) > high / _NEAR:
            yield _End(name, "high", high)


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


def _objective(problem: SearchProblem, candidate: Candidate) -> float:
    return candidate.outcome["mass_flow" if problem.goal == "least-coolant" else "htc_rms"]


def _gain(problem: SearchProblem, best: Candidate, better: Candidate) -> tuple[float | None, str]:
    """As a share, and in words."""
    if not best.feasible:
        return None, "a feasible design"
    gain = abs(_objective(problem, better) / _objective(problem, best) - 1)
    what = "less coolant" if problem.goal == "least-coolant" else "more heat transfer"
    return gain, f"{100 * gain:.1f} % {what}"
