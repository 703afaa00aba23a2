"""The choice of drills, by outer approximation.

An integer program on the linearized problem proposes a set of drills near the best so far. The
set is then solved exactly, with the other variables sized anew, and is never proposed again.
"""

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, milp

from nozzle.network.sizing.descent import Found, descend
from nozzle.network.sizing.problem import Mask, Point, SizingProblem
from nozzle.network.solver.state import Array

_PROPOSALS = 40
_PATIENCE = 6
"""Proposals in a row that may fail to better a feasible set."""
_NEIGHBOURS = 2
_REACH = 0.7
_PRICE_OF_A_MISS = 1e3


def choose_drills(problem: SizingProblem, relaxed: Point) -> Found | None:
    """The best set that is found near the optimum of free diameters; None if none solves."""
    free = np.ones(relaxed.x.size, bool)
    free[list(problem.drills)] = False
    tried: list[Array] = []
    best: Found | None = None
    centre, idle = relaxed, 0
    x: Array | None = np.where(free, relaxed.x, problem.to_x(problem.printed(relaxed.x)))
    while x is not None and len(tried) < _PROPOSALS:
        tried.append(x)
        idle += 1
        if (point := problem.at(x)) is not None:
            found = descend(problem, point, free)
            if best is None or problem.rank(found.point) < problem.rank(best.point):
                best, centre, idle = found, found.point, 0
        if centre is not relaxed and (centre.feasible or not relaxed.feasible):
            if idle >= _PATIENCE or (centre.feasible and problem.objective is None):
                break
            problem.announce(centre)
        x = _propose(problem, centre, free, tried)
    return best


def _propose(problem: SizingProblem, centre: Point, free: Mask, tried: list[Array]) -> Array | None:
    """The unknowns are a switch for each drill on offer, the free steps, and the greatest miss."""
    offers = []
    for j, drills in problem.drills.items():
        places = np.log(drills / problem.unknowns.size[j])
        nearest = int(np.abs(places - centre.x[j]).argmin())
        near = places[max(nearest - _NEIGHBOURS, 0) : nearest + _NEIGHBOURS + 1]
        offers += [(j, place) for place in near]
    owners, places = np.array([j for j, _ in offers]), np.array([place for _, place in offers])
    count, others = owners.size, int(free.sum())
    steps = np.zeros((free.size, count + others + 1))
    steps[owners, np.arange(count)] = places - centre.x[owners]
    steps[np.flatnonzero(free), count + np.arange(others)] = 1

    def switches(rows: Array) -> Array:
        return np.c_[rows, np.zeros((len(rows), others + 1))]

    targets = problem.is_target
    slopes = np.r_[centre.slopes, -centre.slopes[targets]] @ steps
    slopes[:, -1] = 1
    used = np.array([np.isclose(x[owners], places, rtol=0, atol=1e-12) for x in tried])
    constraints = [
        LinearConstraint(slopes, -np.r_[centre.margins, -centre.margins[targets]]),
        LinearConstraint(switches(np.array([owners == j for j in problem.drills])), 1, 1),
        LinearConstraint(switches(used), ub=len(problem.drills) - 1),
    ]
    costs = centre.goal_slopes @ steps / (abs(centre.goal) or 1)
    costs[-1] = _PRICE_OF_A_MISS
    found = milp(
        costs,
        constraints=constraints,
        integrality=np.r_[np.ones(count), np.zeros(others + 1)],
        bounds=Bounds(
            np.r_[np.zeros(count), np.maximum(problem.lower - centre.x, -_REACH)[free], 0],
            np.r_[np.ones(count), np.minimum(problem.upper - centre.x, _REACH)[free], np.inf],
        ),
        options={"node_limit": 200},
    )
    if found.x is None:
        return None
    x, chosen = centre.x.copy(), found.x[:count] > 0.5
    x[owners[chosen]] = places[chosen]
    return x
