"""A problem as the gradient methods see it, and when they may claim to have solved it."""

import math
from abc import ABC, abstractmethod
from collections import deque
from collections.abc import Callable

import numpy as np

from nozzle.optimize.core.differences import Differences
from nozzle.optimize.core.features import Feature
from nozzle.optimize.core.run import Run
from nozzle.optimize.core.solution import Stop, Vector
from nozzle.optimize.sums.run import Point, SumRun
from nozzle.optimize.sums.steps import Box, is_converged

Step = Callable[[Point], Point | None]
"""One iteration of a method: the next iterate, or None if it finds none."""

_GRADIENT_TOLERANCE = 1e-6
_ROUNDING = 1e-11
"""A relative change in the value below this is better known from the gradients."""
_PATIENCE = 40
"""Iterations in a row that may lower neither the value nor the gradient; more in a long run."""
_PROBE = 1e-4
_LIKE_SIZES = 3e4
"""Default scales within this factor share one unit: a guess more often harms the conditioning."""


class Objective(ABC):
    """Values and gradients within a box."""

    box: Box
    exact = True
    """Whether the gradient is the problem's own."""
    squares = False
    """Whether points have a Gauss-Newton matrix."""

    def __init__(self, tolerance: float | None, longest: float | None) -> None:
        self.tolerance, self.longest = tolerance, longest or math.inf

    @abstractmethod
    def at(self, x: Vector) -> Point:
        """The nearest point in the box."""

    def reach(self, point: Point) -> Vector:
        """How far each variable may move in one step."""
        return self.longest * np.maximum(abs(point.x), 1)

    def along(self, point: Point, p: Vector) -> Point:
        """The point at the step `p`, shortened to the reach and bent at the bounds (4.17)."""
        return self.at(point.x + p / max(1.0, abs(p / self.reach(point)).max()))

    def change(self, point: Point, trial: Point) -> float:
        """That of the value. Where rounding would hide it, by the trapezoid rule."""
        change, step = trial.value - point.value, trial.x - point.x
        if self.exact and max(abs(change), abs(float(point.gradient @ step))) < _ROUNDING * abs(
            point.value
        ):
            return float((point.gradient + trial.gradient) @ step / 2) if trial.usable else math.inf
        return change

    def goldstein(self, point: Point, trial: Point) -> float:
        """Mu (4.19): the change over what the slope predicts. A quadratic's minimum has 1/2."""
        predicted = float(point.gradient @ (trial.x - point.x))
        return self.change(point, trial) / predicted if predicted < 0 else -math.inf

    def descend(self, point: Point, method: Callable[["Objective"], Step]) -> tuple[Point, bool]:
        """Iterate until the test is met (True), or the method fails with a fresh memory too."""
        step, fresh, idle, gains = method(self), True, 0, 0
        lowest = flattest = math.inf
        while not self._is_converged(point):
            slope = abs(self.box.reduced_gradient(point)).max()
            idle = 0 if point.value < lowest or slope < flattest else idle + 1
            gains += not idle
            lowest, flattest = min(lowest, point.value), min(flattest, slope)
            if idle > max(_PATIENCE, gains / 4) or not slope:
                return point, False
            old, point = point, step(point) or point
            if point is not old:
                self._accept(old, point)
            if abs(point.x - old.x).max() > self._shortest:
                fresh = False
            elif fresh:
                return point, False
            else:
                step, fresh = method(self), True
        return point, True

    @property
    def _shortest(self) -> float:
        """A step no longer than this is lost in the error of the gradient."""
        return 0.0

    @abstractmethod
    def _is_converged(self, point: Point) -> bool: ...

    @abstractmethod
    def _accept(self, old: Point, new: Point) -> None: ...


class SumObjective(Objective):
    """All the terms of a finite sum, with the tests of the other solvers of sums."""

    def __init__(self, run: SumRun, tolerance: float | None, longest: float | None) -> None:
        super().__init__(tolerance, longest)
        self.run, self.squares = run, run.squares
        self.box = Box(run.space.lower, run.space.upper)

    def at(self, x: Vector) -> Point:
        return self.run.at(x, self.run.everything)

    def minimize(self, method: Callable[[Objective], Step]) -> Stop:
        run = self.run
        point, met = self.descend(run.start(self.at(run.space.start)), method)
        met = met or is_converged(run, point, run.problem.terms, self.tolerance, stalled=True)
        return Stop.CONVERGED if met else Stop.STALLED

    def _is_converged(self, point: Point) -> bool:
        return is_converged(self.run, point, self.run.problem.terms, self.tolerance)

    def _accept(self, old: Point, new: Point) -> None:
        self.run.iterations += 1
        self.run.keep(new)


class FunctionObjective(Objective):
    """A `Problem`, in units near each variable's size: powers of two, which keep bounds exact."""

    def __init__(
        self, run: Run, tolerance: float | None, longest: float | None, step: float | None = None
    ) -> None:
        """With a `step`, the gradient is by differences even if the problem has its own."""
        super().__init__(tolerance, longest)
        self.run = run
        sizes = 10 * run.space.scale
        if run.space.guessed.all() and sizes.max() <= _LIKE_SIZES * sizes.min():
            sizes = np.full(sizes.size, min(sizes.min(), max(1.0, abs(run.space.start).min())))
        self.unit = 2.0 ** np.round(np.log2(sizes))
        self.box = Box(run.space.lower / self.unit, run.space.upper / self.unit)
        constrained = Feature.CONSTRAINTS in run.problem.needs
        self.exact = run.problem.gradient is not None and step is None and not constrained
        self._differences = Differences(run, self._read, step or 1.5e-8)
        self._curvatures: deque[float] = deque([0.0], maxlen=5)

    def at(self, x: Vector) -> Point:
        x = self.box.clip(x)
        point = x * self.unit
        return Point(x, lambda: self.run.value(point), lambda: self._gradient(point) * self.unit)

    def minimize(self, x: Vector, method: Callable[[Objective], Step]) -> tuple[Vector, Stop]:
        run = self.run
        while (point := self.at(x / self.unit)).usable:
            point, met = self.descend(point, method)
            x = point.x * self.unit
            # Forward differences can be too coarse to go on, so their stall proves nothing.
            trusted = self.exact or self._differences.central
            if met or (trusted and self._is_at_rounding_level(point)):
                near = abs(run.best_x / self.unit - point.x).max() < _PROBE
                if run.penalty or run.prefer(x) or near:
                    return x, Stop.STALLED if self._is_belied(point) else Stop.CONVERGED
                x = run.best_x
            elif self.exact or not self._differences.widen():
                break
        return x, Stop.STALLED

    @property
    def _shortest(self) -> float:
        step = self._differences.step
        return 0.0 if self.exact else 1e-2 * (step**2 if self._differences.central else step)

    def _is_converged(self, point: Point) -> bool:
        """A small objective has small slopes everywhere, so its curvature tightens the test."""
        slopes = self.box.reduced_gradient(point) * np.maximum(abs(point.x), 1)
        tolerance = self.tolerance or _GRADIENT_TOLERANCE
        return bool(abs(slopes).max() <= tolerance * min(1.0, max(self._curvatures) / 10))

    def _is_at_rounding_level(self, point: Point) -> bool:
        """Whether the lowest point along the reduced gradient is too near to tell from this one."""
        gradient = self.box.reduced_gradient(point)
        size = np.maximum(abs(point.x), np.minimum(1, 1 / self.unit))
        probe = self.at(point.x - _PROBE * gradient / abs(gradient / size).max())
        step = probe.x - point.x
        fall = -float(gradient @ step)
        if not (probe.usable and (rise := float(probe.gradient @ step) + fall) > 0):
            return False
        share = fall / rise
        if self.exact:  # it still shows the way when the values no longer do
            return share * _PROBE <= 1e-13
        return share * _PROBE <= 1e-10 or share * fall <= 1e-14 * abs(point.value)

    def _is_belied(self, point: Point) -> bool:
        """Whether the values have a slope where the problem's own gradient shows none."""
        if not self.exact or self.run.noisy:
            return False
        x, box = point.x, self.box
        step = _PROBE / 10 * np.maximum(abs(x), 1) * self.run.rng.uniform(0.5, 1, x.size)
        step *= (box.lower < x - step) & (x + step < box.upper)
        rises = [self.at(x + sign * step).value - point.value for sign in (1, -1)]
        explained = 10 * abs(point.gradient @ step) + abs(sum(rises))
        return bool(-min(rises) > explained + _ROUNDING * max(abs(point.value), 1))

    def _accept(self, old: Point, new: Point) -> None:
        change = np.linalg.norm(new.gradient - old.gradient)
        self._curvatures.append(float(change / np.linalg.norm(new.x - old.x)))
        self.run.end_iteration()

    def _read(self, x: Vector) -> Vector | None:
        return np.array([value]) if (value := self.run.value(x)) < math.inf else None

    def _gradient(self, x: Vector) -> Vector:
        if self.exact:
            return self.run.gradient(x)
        space, gradient = self.run.space, np.zeros(x.size)
        slopes = self._differences.jacobian(x, np.array([self.run.value(x)]), space.free)
        gradient[space.free] = slopes[0] / space.scale[space.free]
        return gradient
