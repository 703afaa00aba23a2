"""STBBO, a subspace quasi-Newton method on differences: chapter 9 of Kimiaei's thesis (2021)."""

import math
from typing import ClassVar

import numpy as np
from pydantic import Field

from nozzle.optimize.core.features import Feature
from nozzle.optimize.core.run import Run
from nozzle.optimize.core.solution import Stop, Vector
from nozzle.optimize.core.solver import BlackBoxSolver
from nozzle.optimize.gradient.active_set import working_set
from nozzle.optimize.gradient.objective import FunctionObjective, Objective
from nozzle.optimize.gradient.quasi_newton import Memory, downhill, solve_small
from nozzle.optimize.sums.run import Point

_DECREASE, _CURVATURE = 1e-4, 0.9
_GAMMA_1, _GAMMA_2, _GAMMA_3, _GAMMA_4 = 0.5, 2.0, 1e-12, 10.0
_FIRST_THRESHOLD = 1e-8  # epsilon_1 and epsilon_2
_FIRST_STEP = 0.1
_MOST_TRIALS = 40
_NEAR_MINIMUM = 0.15
"""A gradient is taken once Goldstein's quotient is this near to 1/2."""


class STBBO(BlackBoxSolver):
    """Newton steps in the span of the last steps; for smooth functions of many variables."""

    name: ClassVar[str] = "stbbo"
    handles: ClassVar[frozenset[Feature]] = frozenset(
        {Feature.SCALAR, Feature.RESIDUALS, Feature.BOUNDS}
    )

    memory: int = Field(20, ge=1, le=100)
    """The size of the subspace: 10 is the thesis's STBBO1, and 20 its STBBO2."""
    tolerance: float = Field(1e-6, gt=0)
    """The largest component of the reduced gradient, times its variable's size."""
    difference_step: float = Field(1.5e-8, gt=0, le=0.1)
    """The first relative step of the differences. It widens when the line search fails."""

    def _search(self, run: Run, x: Vector) -> tuple[Vector, Stop]:
        objective = FunctionObjective(run, self.tolerance, None, self.difference_step)
        return objective.minimize(x, lambda objective: _Iteration(objective, self.memory))


class _Iteration:
    """Algorithm 9.4.4, steps 1 to 3."""

    def __init__(self, objective: Objective, pairs: int) -> None:
        self.objective = objective
        size = objective.box.lower.size
        self.memory = Memory(size, min(pairs, size))
        self.df = self.dg = 0.0
        """What a step in the subspace must promise, in value and in gradient."""

    def __call__(self, point: Point) -> Point | None:
        slope = abs(point.gradient).max()
        if not len(self.memory):
            self.df, self.dg = _FIRST_THRESHOLD * abs(point.value), _FIRST_THRESHOLD * slope
        new = _wolfe_search(self.objective, point, self._direction(point))
        if new is None:
            return None
        y, new_slope = new.gradient - point.gradient, abs(new.gradient).max()
        self.memory.add(new.x - point.x, y)
        # Equations 9.39 and 9.40. Every step lowers the value, so the first has one case.
        self.df = _GAMMA_1 * (point.value - new.value)
        if new_slope < slope + self.dg:
            self.dg = _GAMMA_1 * abs(y).max()
        else:
            self.dg = max(_GAMMA_2 * self.dg, _GAMMA_3 * (slope + new_slope))
        return new

    def _direction(self, point: Point) -> Vector:
        """Algorithm 9.4.2."""
        memory, free = self.memory, working_set(self.objective.box, point)
        gradient = point.gradient * free
        slope = abs(gradient).max()
        if not len(memory):
            return -_FIRST_STEP * gradient / slope
        diagonal = memory.diagonal(slice(None))
        c = memory.s @ gradient
        z = solve_small(memory.h, c)
        # Beta-hat of 9.37 is 1, so the model's fall is c'z / 2 and its gradient is zero.
        if c @ z / 2 >= self.df and slope >= _GAMMA_4 * self.dg and not memory.s[:, ~free].any():
            p = -z @ memory.s
        else:
            p = memory.secant(diagonal).newton(gradient, free)
            if not p @ gradient < 0:
                p = memory.bfgs().newton(gradient, free)
        return downhill(p, gradient, diagonal)


def _wolfe_search(objective: Objective, point: Point, p: Vector) -> Point | None:
    """A step that meets 9.4 and 9.5 or, failing that, the lowest that meets the first.

    A gradient costs n values, so one is taken only where the values suggest that it will pass.
    """
    alpha, low, high = 1.0, 0.0, math.inf
    best, least = None, point.value
    for _ in range(_MOST_TRIALS):
        trial = objective.along(point, alpha * p)
        step = trial.x - point.x
        if not step.any() or (best and np.array_equal(trial.x, best.x)):
            break
        mu = objective.goldstein(point, trial)
        too_long = True
        if mu >= _DECREASE and trial.value < least:
            best, least, too_long = trial, trial.value, mu < 0.5
            if abs(mu - 0.5) <= _NEAR_MINIMUM:
                if not trial.usable:
                    return None
                ratio = float((trial.gradient @ step) / (point.gradient @ step))
                if abs(ratio) <= _CURVATURE:
                    return trial
                too_long = ratio < 0
        elif best:
            break
        low, high = (low, alpha) if too_long else (alpha, high)
        guess = alpha * 0.5 / (1 - mu) if mu < 1 else math.inf
        if high < math.inf:
            alpha = min(max(guess, low + 0.1 * (high - low)), low + 0.7 * (high - low))
        else:
            alpha = min(max(guess, 1.5 * alpha), 9 * alpha)
    return best if best and best.usable else None
