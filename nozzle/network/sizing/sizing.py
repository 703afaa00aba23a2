"""A sizing from start to finish."""

from collections.abc import Iterator

import numpy as np

from nozzle._progress import ProgressCallback
from nozzle.network.sizing.problem import Point, SizingProblem
from nozzle.network.sizing.request import SizingRequest
from nozzle.network.sizing.results import Sizing
from nozzle.network.sizing.review import describe
from nozzle.network.solver.state import Array

_FURTHER_STARTS = 6
_FEW_VARIABLES = 10
_SPREAD = 1.5
_ALIKE = 1e-4
_CAUTIONS = (1, 10, 100)


def size(request: SizingRequest, *, progress: ProgressCallback | None = None) -> Sizing:
    """The properties that minimize a reading within the limits, or else that miss them least.

    The search is local. Raises SolverError, naming the case, if the network solves at no start.
    """
    # SciPy's optimizers are slow to load, and most users of networks need none.
    from nozzle.network.sizing.descent import descend
    from nozzle.network.sizing.drills import choose_drills
    from nozzle.network.sizing.pitches import choose_pitches

    problem = SizingProblem(request, progress)
    free = np.ones(problem.start.size, bool)
    free[list(problem.pitches)] = False
    as_given = problem.afresh(problem.unknowns.given)
    found = None
    for start in _starts(problem):
        trial = choose_pitches(problem, descend(problem, start, free), free)
        if found is None or _is_better(problem, trial.point, found.point):
            found = trial
        # Flows that reverse or choke make several minima, and a small problem can afford to look.
        if found.point.feasible and (problem.objective is None or free.size > _FEW_VARIABLES):
            break
    if found is None:
        raise problem.failure(problem.values(problem.start))

    relaxed = found.point if problem.drills else None
    if relaxed is not None:
        free[list(problem.drills)] = False
        found = choose_drills(problem, relaxed, free) or found
    for caution in _CAUTIONS:
        if caution > 1:
            found = descend(problem, found.point, free, caution)
        values = problem.printed(found.point.x)
        if (point := problem.afresh(values)) is None:
            raise problem.failure(values)
        if point.feasible or not found.point.feasible:
            break
    assert point is not None
    return describe(problem, values, point, found.converged, as_given, relaxed, progress)


def check_sizing(request: SizingRequest) -> None:
    """Raise InputError for what `size` would refuse before it solves anything."""
    SizingProblem(request)


def _is_better(problem: SizingProblem, new: Point, old: Point) -> bool:
    """Of two that are alike the earlier stands, since it is the nearer to what was drawn."""
    if new.feasible and old.feasible:
        return new.goal < old.goal - _ALIKE * abs(old.goal)
    return problem.rank(new)[0] < problem.rank(old)[0] - _ALIKE * (problem.rank(old)[0] - 1)


def _starts(problem: SizingProblem) -> Iterator[Point]:
    """The network's own values, and then others around them; of these, those that solve."""
    random = np.random.default_rng(0)
    lower = np.maximum(problem.lower, problem.start - _SPREAD)
    upper = np.minimum(problem.upper, problem.start + _SPREAD)
    others: Array = random.uniform(lower, upper, (_FURTHER_STARTS, lower.size))
    starts = (problem.snapped(x, problem.pitches) for x in (problem.start, *others))
    return filter(None, map(problem.at, starts))
