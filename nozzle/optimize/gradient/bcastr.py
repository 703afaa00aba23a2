"""BCASTR, an active-set trust region within bounds: chapter 7 of Kimiaei's thesis (2021)."""

from typing import ClassVar

import numpy as np

from nozzle.optimize.core.solution import Vector
from nozzle.optimize.gradient.active_set import BETA, ActiveSetSolver, working_set
from nozzle.optimize.gradient.objective import Objective, Step
from nozzle.optimize.gradient.quasi_newton import LowRank, Memory
from nozzle.optimize.sums.run import Point
from nozzle.optimize.sums.steps import Box, gauss_newton_step

_SHRINKAGE = 0.5  # sigma_1
_GROWTH = 4.0  # sigma_2
_FIRST_RADIUS = 0.1
_WIDEST = 10.0
"""The radius, as a multiple of the largest variable or of the last step: lambda's upper limit."""
_MOST_TRIALS = 60
_FACES = 4


class BCASTR(ActiveSetSolver):
    """A trust region whose radius follows the reduced gradient, judged by Goldstein's quotient."""

    name: ClassVar[str] = "bcastr"

    def _method(self, objective: Objective) -> Step:
        return _Iteration(objective, self.memory)


class _Iteration:
    """Algorithm 7.4.1, steps 2 to 7."""

    def __init__(self, objective: Objective, pairs: int) -> None:
        self.objective = objective
        self.memory = Memory(objective.box.lower.size, pairs)
        self.factor = 0.0
        """lambda: the radius over the largest component of the reduced gradient (7.19)."""
        self.length = 0.0

    def __call__(self, point: Point) -> Point | None:
        objective, box = self.objective, self.objective.box
        free, slope = working_set(box, point), abs(box.reduced_gradient(point)).max()
        radius = max(self.factor * slope, self.length) or _FIRST_RADIUS
        radius = min(radius, _WIDEST * max(abs(point.x).max(), 1))
        hessian = self.memory.bfgs() if len(self.memory) else None
        for _ in range(_MOST_TRIALS):
            reach = np.minimum(radius, objective.reach(point)) * free
            region = Box(box.clip(point.x - reach), box.clip(point.x + reach))
            step = gauss_newton_step(point, 0.0, region) if objective.squares else None
            trial = objective.at(step[0] if step else _inexact_minimum(point, hessian, region))
            if not (length := abs(trial.x - point.x).max()):
                break
            mu = objective.goldstein(point, trial)
            # Near mu = 1 the published test also fails, but that step is too short, not too long.
            if (mu > 0.5 or mu * (1 - mu) >= BETA) and trial.usable:
                radius = max(radius, _GROWTH * length) if mu > 0.3 else length
                self.factor, self.length = radius / slope, length * (2 if mu > 0.5 else 1)
                if not objective.squares:
                    self.memory.add(trial.x - point.x, trial.gradient - point.gradient)
                return trial
            radius = length * min(max(0.5 / (1 - min(mu, 0)), 0.1), _SHRINKAGE)
        return None


def _inexact_minimum(point: Point, hessian: LowRank | None, region: Box) -> Vector:
    """Of the model in the region (4.21): the Cauchy point, improved by Newton steps on faces."""
    x, gradient = point.x, point.gradient
    descent = -region.reduced_gradient(point)
    if not descent.any():
        return x
    descent /= abs(descent).max()
    widest = (region.upper - region.lower).max() / 2
    if hessian is None:
        return region.clip(x + widest * descent)

    def search(start: Vector, slopes: Vector, p: Vector) -> tuple[Vector, Vector]:
        """Backtrack along the projected path until the model falls enough."""
        for _ in range(20):
            end = region.clip(start + p)
            change = hessian.times(end - start)
            if (end - start) @ (0.9 * slopes + change / 2) <= 0 > (end - start) @ slopes:
                return end, slopes + change
            p = p / 2
        return start, slopes

    curvature = descent @ hessian.times(descent)
    cauchy = -(gradient @ descent) / curvature if curvature > 0 else widest
    x, gradient = search(x, gradient, cauchy * descent)
    for _ in range(_FACES):
        inside = (region.lower < x) & (x < region.upper)
        p = hessian.newton(gradient, inside)
        room = 4 * widest / max(abs(p).max(), 4 * widest)
        target = x + p
        x, gradient = search(x, gradient, p * room)
        if np.array_equal(x, target) or not inside.any():
            break
    return x
