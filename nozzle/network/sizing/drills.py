"""The choice of drills and whole numbers, by outer approximation.

An integer program on the linearized problem proposes a set of drills near the best so far. The
set is then solved exactly, with the other variables sized anew, and is never proposed again.
"""

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, milp
from scipy.sparse import csr_array, hstack, identity

from nozzle.network.sizing.descent import Found, descend
from nozzle.network.sizing.problem import Mask, Point, SizingProblem
from nozzle.network.solver.state import Array

_PROPOSALS = 40
_PATIENCE = 6
"""Proposals in a row that may fail to better a feasible set."""
_NEIGHBOURS = 2
_REACH = 0.7
_PRICE_OF_A_MISS = 1e3
_GAP = 1e-3


def choose_drills(problem: SizingProblem, relaxed: Point, free: Mask) -> Found | None:
    """The best set that is found near the optimum of free diameters; None if none solves."""
    tried: list[Array] = []
    solved: list[Point] = []
    best: Found | None = None
    centre, idle = relaxed, 0
    x: Array | None = problem.snapped(relaxed.x, problem.drills)
    while x is not None and len(tried) < _PROPOSALS:
        tried.append(x)
        idle += 1
        if (point := problem.at(x)) is not None:
            found = descend(problem, point, free)
            solved.append(found.point)
            if best is None or problem.rank(found.point) < problem.rank(best.point):
                best, centre, idle = found, found.point, 0
        if centre is not relaxed and (centre.feasible or not relaxed.feasible):
            if idle >= _PATIENCE or (centre.feasible and problem.objective is None):
                break
            problem.announce(centre)
        x = _propose(problem, centre, free, tried, solved)
    return best


def _propose(
    problem: SizingProblem, centre: Point, free: Mask, tried: list[Array], solved: list[Point]
) -> Array | None:
    """The unknowns are a switch for each drill on offer, the free steps, and the misses."""
    offers = []
    for j, drills in problem.drills.items():
        places = np.log(drills / problem.unknowns.size[j])
        nearest = int(np.abs(places - centre.x[j]).argmin())
        near = places[max(nearest - _NEIGHBOURS, 0) : nearest + _NEIGHBOURS + 1]
        offers += [(j, place) for place in near]
    owners, places = np.array([j for j, _ in offers]), np.array([place for _, place in offers])
    count, others = owners.size, int(free.sum())
    steps = np.zeros((free.size, count + others))
    steps[owners, np.arange(count)] = places - centre.x[owners]
    steps[np.flatnonzero(free), count + np.arange(others)] = 1
    lower = np.r_[np.zeros(count), np.maximum(problem.lower - centre.x, -_REACH)[free]]
    upper = np.r_[np.ones(count), np.minimum(problem.upper - centre.x, _REACH)[free]]

    margins, slopes = _planes(problem, centre, solved)
    slopes = slopes @ steps
    at_risk = margins + np.minimum(slopes * lower, slopes * upper).sum(axis=1) < 0
    misses = int(at_risk.sum())

    def switches(rows: Array) -> Array:
        return np.c_[rows, np.zeros((len(rows), others + misses))]

    used = np.array([np.isclose(x[owners], places, rtol=0, atol=1e-12) for x in tried])
    constraints = [
        LinearConstraint(hstack([csr_array(slopes[at_risk]), identity(misses)]), -margins[at_risk]),
        LinearConstraint(switches(np.array([owners == j for j in problem.drills])), 1, 1),
        LinearConstraint(switches(used), ub=len(problem.drills) - 1),
    ]
    costs = centre.goal_slopes @ steps / (abs(centre.goal) or 1)
    # Every set pays this alike. It makes the solver's gap a share of the objective itself.
    costs[:count] += 1 / len(problem.drills)
    found = milp(
        np.r_[costs, np.full(misses, _PRICE_OF_A_MISS)],
        constraints=constraints if misses else constraints[1:],
        integrality=np.r_[np.ones(count), np.zeros(others + misses)],
        bounds=Bounds(np.r_[lower, np.zeros(misses)], np.r_[upper, np.full(misses, np.inf)]),
        options={"node_limit": 200, "mip_rel_gap": _GAP},
    )
    if found.x is None:
        return None
    x, chosen = centre.x.copy(), found.x[:count] > 0.5
    x[owners[chosen]] = places[chosen]
    return x


def _planes(problem: SizingProblem, centre: Point, solved: list[Point]) -> tuple[Array, Array]:
    """Margins at `centre`, and their slopes: its own, and the tangents where others broke a limit.

    Without those, the same mistaken drill would come back in set after set.
    """
    margins, slopes = [], []
    for point in (centre, *(other for other in solved if other is not centre)):
        rows = np.flatnonzero(~point.met | (point is centre))
        sides = np.r_[np.ones(rows.size), -np.ones(problem.is_target[rows].sum())]
        rows = np.r_[rows, rows[problem.is_target[rows]]]
        margins.append(sides * (point.margins + point.slopes @ (centre.x - point.x))[rows])
        slopes.append(sides[:, None] * point.slopes[rows])
    return np.concatenate(margins), np.concatenate(slopes)
