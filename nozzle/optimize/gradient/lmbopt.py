"""LMBOPT, limited-memory optimization within bounds: chapter 6 of Kimiaei's thesis (2021)."""

import math
from typing import ClassVar

import numpy as np

from nozzle.optimize.core.solution import Mask, Vector
from nozzle.optimize.gradient.active_set import BETA, ActiveSetSolver, working_set
from nozzle.optimize.gradient.objective import Objective, Step
from nozzle.optimize.gradient.quasi_newton import Memory, downhill, solve_small
from nozzle.optimize.sums.run import Point

_BETA_CG = 0.001
_Q = 25.0
_FIRST_STEP = 0.1
_TRIALS = 4  # l^max
_MOST_TRIALS = 40
_EPSILON = float(np.finfo(float).eps)
_QUADRATIC = 0.1
"""Along a step, f counts as quadratic if the trapezoid rule gives its fall to within this share."""


class LMBOPT(ActiveSetSolver):
    """Minimizes a quadratic over a seed direction and the last steps; for many variables."""

    name: ClassVar[str] = "lmbopt"

    def _method(self, objective: Objective) -> Step:
        return _Iteration(objective, self.memory)


class _Iteration:
    """Algorithm 6.4.1, steps 1 and 3 to 6."""

    def __init__(self, objective: Objective, pairs: int) -> None:
        self.objective = objective
        size = objective.box.lower.size
        self.memory = Memory(size, min(pairs, size))
        self.free = np.zeros(size, bool)
        self.local = 0
        """nlocal: the last steps that kept the working set, and along which f was quadratic."""
        self.fall = 0.0
        """df: the last decrease."""

    def __call__(self, point: Point) -> Point | None:
        objective, free = self.objective, working_set(self.objective.box, point)
        if not np.array_equal(free, self.free):
            self.free, self.local = free, 0
        seed = self._seed(point, free)
        probe = objective.along(point, seed)
        p = self._krylov(point, probe)
        new, mu = probe, -math.inf
        if p is not None:
            new = objective.along(point, p)
            mu = objective.goldstein(point, new)
        if not (mu * abs(mu - 1) >= _BETA_CG and new.usable):
            found = _curved_search(objective, point, new if mu > 0 else probe)
            if found is None:
                return None
            new, mu = found, -math.inf
        self.fall = -objective.change(point, new)
        s, y = new.x - point.x, new.gradient - point.gradient
        self.memory.add(s, y)
        mismatch = abs(self.fall + (point.gradient + new.gradient) @ s / 2)
        quadratic = mu > 0 and mismatch <= _QUADRATIC * self.fall
        self.local = self.local + 1 if quadratic else 0
        return new

    def _seed(self, point: Point, free: Mask) -> Vector:
        memory, gradient = self.memory, point.gradient * free
        if not len(memory):
            p = -_FIRST_STEP * gradient / abs(gradient).max()
        elif self.local:
            p = -gradient * (2 * self.fall / (gradient @ gradient))
        else:
            diagonal = memory.diagonal([0, -1])
            p = downhill(memory.secant(diagonal).newton(gradient, free), gradient, diagonal)
        box = self.objective.box
        return np.where(np.where(p < 0, point.x <= box.lower, point.x >= box.upper), 0.0, p)

    def _krylov(self, point: Point, probe: Point) -> Vector | None:
        """Equation 6.34, with the curvature along the seed from the value at `probe`."""
        memory, gradient, seed = self.memory, point.gradient, probe.x - point.x
        change, slope = self.objective.change(point, probe), gradient @ seed
        if not (slope < 0 and change < math.inf):
            return None
        rows = slice(len(memory) - min(self.local, len(memory), self.free.sum() - 1), None)
        s, q = memory.s[rows], memory.y[rows] @ seed
        z, r = solve_small(memory.h[rows, rows], np.column_stack([-s @ gradient, q])).T
        error = abs(change) + abs(gradient) @ abs(seed) + abs(q) @ abs(r)
        denominator = 2 * (change - slope) - q @ r
        if not denominator > _EPSILON * error:
            return None
        zeta = (q @ z + slope) / (denominator + _EPSILON * error)
        return -zeta * seed + (z + zeta * r) @ s


def _curved_search(objective: Objective, point: Point, trial: Point) -> Point | None:
    """CLS (4.5.3) along the bent path through `trial`. Failing an efficient step, the lowest."""
    p, alpha, low, high = trial.x - point.x, 1.0, 0.0, math.inf
    best, least = None, 0.0
    for k in range(_MOST_TRIALS):
        mu, change = objective.goldstein(point, trial), objective.change(point, trial)
        efficient = mu * abs(mu - 1) >= BETA
        if change < least:
            best, least = trial, change
        if best is not None and (efficient or k >= _TRIALS):
            if best.usable:
                return best
            best, least, mu, low = None, 0.0, -math.inf, 0.0
        low, high = (alpha, high) if mu >= 0.5 else (low, alpha)
        if low and high < math.inf:
            alpha = math.sqrt(low * high)
        else:
            alpha *= min(max(0.5 / (1 - mu), 1 / _Q), _Q) if mu < 1 else _Q
        last, trial = trial, objective.along(point, alpha * p)
        if np.array_equal(trial.x, point.x) or (best and np.array_equal(trial.x, last.x)):
            break
    return best if best and best.usable else None
