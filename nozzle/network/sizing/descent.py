"""The local search: least squares into the limits, then sequential quadratic programming."""

from typing import Any, NamedTuple

import numpy as np
from scipy.optimize import least_squares, minimize

from nozzle.network.sizing.problem import Mask, Point, SizingProblem
from nozzle.network.solver.state import Array

_ROUNDS = 60
_STEPS = 25
"""Of one round. Where many designs are equally good, a longer one wanders among them."""
_REACH = 2.5
"""How far one round may move a variable: twelvefold. The next is scaled anew."""
_UNSOLVED = 1e3
"""The objective, and each miss, where a case has no solution, so that the step is shortened."""
_SLIGHT = 1e-3
_SETTLED = 1e-5
_PRICE_OF_RESERVE = 1e-4


class Found(NamedTuple):
    point: Point
    converged: bool


def descend(problem: SizingProblem, point: Point, free: Mask, caution: float = 1) -> Found:
    """The best point near `point` that differs in the `free` variables, or the least infeasible.

    It keeps `caution` times the margin that rounding could cost.
    """
    free = free & (problem.lower < problem.upper)
    if not free.any():
        return Found(point, True)
    point, converged = _meet_limits(problem, point, free, caution)
    if not point.feasible:
        # Beside a large miss, least squares hardly sees a slight one that need not be.
        slight = problem.misses(point) < _SLIGHT
        return Found(_meet_limits(problem, point, free, caution, slight).point, converged)
    if problem.objective is None:
        return Found(point, True)
    reach = _REACH
    for _ in range(_ROUNDS):
        problem.announce(point)
        trial, clean = _lower(problem, point, free, caution, reach)
        if trial is not None and not trial.feasible:
            trial = _meet_limits(problem, trial, free, caution).point
        gain = point.goal - trial.goal if trial is not None and trial.feasible else -np.inf
        size = abs(point.goal) + 1e-300
        if trial is not None and gain > 0:
            point = trial
        if gain <= _SETTLED * size:
            if clean and gain >= -_PRICE_OF_RESERVE * size:
                return Found(point, True)
            reach /= 8
            if reach < 1e-3:
                break
    return Found(point, False)


def _moved(problem: SizingProblem, point: Point, free: Mask, y: Array) -> Point | None:
    x = point.x.copy()
    x[free] = y
    return problem.at(x)


def _meet_limits(
    problem: SizingProblem, point: Point, free: Mask, caution: float, rows: Mask | bool = True
) -> Found:
    """Minimize the squares of the misses in `rows`. Only limits that conflict are left broken."""
    aim = np.where(problem.is_target, 0, caution * problem.reserve(point))

    def counted(at: Point) -> Mask:
        return rows & (problem.is_target | (at.margins < 2 * aim))

    def misses(y: Array) -> Array:
        at = _moved(problem, point, free, y)
        if at is None:
            return np.full(aim.size, _UNSOLVED)
        if np.where(problem.is_target, abs(at.margins) < 1e-9, at.margins >= aim).all(where=rows):
            raise _Within(at)
        return counted(at) * (at.margins - 2 * aim)

    def slopes(y: Array) -> Array:
        at = _moved(problem, point, free, y) or point
        return counted(at)[:, None] * at.slopes[:, free]

    bounds = problem.lower[free], problem.upper[free]
    # SciPy's first trust region is as large as the start, so start from ones.
    shift = 1 - point.x[free]
    try:
        found = least_squares(
            lambda z: misses(z - shift),
            np.ones(shift.size),
            lambda z: slopes(z - shift),
            bounds=(bounds[0] + shift - 1e-12, bounds[1] + shift + 1e-12),
            ftol=1e-7,
            xtol=1e-11,
            gtol=1e-14,
            max_nfev=300,
        )
    except _Within as reached:
        return Found(reached.args[0], True)
    end = _moved(problem, point, free, found.x - shift) or point
    return Found(min(end, point, key=lambda at: problem.rank(at)[0]), found.status > 0)


class _Within(Exception):
    """Ends the least squares at the first point that is within every limit."""


def _lower(
    problem: SizingProblem, point: Point, free: Mask, caution: float, reach: float
) -> tuple[Point | None, bool]:
    """One run of SLSQP within `reach`, and whether it ended at a minimum."""
    knee = abs(point.goal) / 10 or 1.0
    steepest = np.abs(point.goal_slopes[free]).max() / np.hypot(point.goal, knee)
    # SLSQP's first step is the gradient, so that is made about as long as a useful step.
    weight = 1 / max(steepest, 1e-3)
    reserve, targets = caution * problem.reserve(point), problem.is_target
    # A target is a narrow band: equalities must be independent, and two cases' may not be.
    aim = np.where(targets, -1e-7 - problem.misses(point), reserve)
    aim = np.r_[aim, aim[targets]]

    def objective(y: Array) -> tuple[float, Array]:
        if (at := _moved(problem, point, free, y)) is None:
            return _UNSOLVED * weight, np.zeros(y.size)
        slopes = at.goal_slopes[free] / np.hypot(at.goal, knee)
        return weight * np.arcsinh(at.goal / knee), weight * slopes

    def margins(y: Array) -> Array:
        if (at := _moved(problem, point, free, y)) is None:
            return np.full(aim.size, -_UNSOLVED)
        return np.r_[at.margins, -at.margins[targets]] - aim

    def slopes(y: Array) -> Array:
        at = _moved(problem, point, free, y) or point
        return np.r_[at.slopes, -at.slopes[targets]][:, free]

    lower = np.maximum(problem.lower, point.x - reach)[free]
    upper = np.minimum(problem.upper, point.x + reach)[free]
    limits: list[Any] = [{"type": "ineq", "fun": margins, "jac": slopes}] if aim.size else []
    found = minimize(
        objective,
        point.x[free].clip(lower, upper),
        jac=True,
        method="SLSQP",
        bounds=np.c_[lower, upper],
        constraints=limits,
        options={"ftol": 1e-6, "maxiter": _STEPS},
    )
    return _moved(problem, point, free, found.x), bool(found.success)
