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
_SPREAD = 1.5
_CAUTIONS = (1, 10, 100)


def size(request: SizingRequest, *, progress: ProgressCallback | None = None) -> Sizing:
    """The properties that minimize a reading within the limits, or else that miss them least.

    The search is local. Raises SolverError, naming the case, if the network solves at no start.
    """
    # SciPy's optimizers are slow to load, and most users of networks need none.
    from nozzle.network.sizing.descent import descend
    from nozzle.network.sizing.drills import choose_drills

    problem = SizingProblem(request, progress)
    free = np.ones(problem.start.size, bool)
    as_given = problem.afresh(problem.unknowns.given)
    found = None
    for start in _starts(problem):
        trial = descend(problem, start, free)
        if found is None or problem.rank(trial.point) < problem.rank(found.point):
            found = trial
        if found.point.feasible:
            break
    if found is None:
        raise problem.failure(problem.values(problem.start))

    relaxed = found.point if problem.drills else None
    if relaxed is not None:
        found = choose_drills(problem, relaxed) or found
        free[list(problem.drills)] = False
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


def _starts(problem: SizingProblem) -> Iterator[Point]:
    """The network's own values, and then others around them; of these, those that solve."""
    random = np.random.default_rng(0)
    lower = np.maximum(problem.lower, problem.start - _SPREAD)
    upper = np.minimum(problem.upper, problem.start + _SPREAD)
    others: Array = random.uniform(lower, upper, (_FURTHER_STARTS, lower.size))
    return filter(None, map(problem.at, [problem.start, *others]))
