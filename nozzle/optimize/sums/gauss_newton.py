"""MUlSTREG with Gauss-Newton curvature in its models. On one level it is Levenberg-Marquardt.

The levels are first fitted in turn, from the coarsest. Then each step is tried on the coarsest
sample, and corrected there for the residuals' curvature, before a finer level pays for it.
The samples are drawn once, each inside the next, so no term is evaluated twice at one point.
"""

import math
from collections.abc import Iterator
from typing import Annotated

import numpy as np
from pydantic import Field

from nozzle._schema import Number
from nozzle.optimize.core.features import Feature
from nozzle.optimize.core.solution import Stop, Vector
from nozzle.optimize.sums.coarse_correction import CoarseCorrection
from nozzle.optimize.sums.levels import CoarseLevel, Restricted
from nozzle.optimize.sums.run import Objective, Point, SumRun, SumSolver
from nozzle.optimize.sums.steps import (
    NEGLIGIBLE,
    ROUNDING,
    STANDARD_ERRORS,
    Box,
    Offset,
    gauss_newton_step,
)

_ACCEPTED, _GOOD, _VERY_GOOD = 0.01, 0.25, 0.75
_LAMBDA_FIRST, _LAMBDA_MIN, _LAMBDA_MAX = 1e-6, 1e-20, 1e30
_FEWEST_TERMS = 10
_START_ITERATIONS, _PATIENCE = 60, 5


class LevenbergMarquardt(SumSolver):
    """Damped Gauss-Newton steps on all the terms, with damping in proportion to the gradient."""

    name = "levenberg-marquardt"
    handles = frozenset({Feature.SUM_OF_SQUARES, Feature.BOUNDS})

    tolerance: Annotated[Number, Field(gt=0)] | None = None
    """The Gauss-Newton step that is left, in standard errors (0.01)."""
    longest_step: Annotated[Number, Field(ge=1e-20, le=1e20)] | None = None
    """A limit to the change of a variable in one step, as a multiple of max(1, |x|)."""

    def _search(self, run: SumRun) -> Stop:
        cycle = GaussNewtonCycle(run, [], run.problem.terms, self.longest_step)
        return cycle.minimize(self.tolerance)


class GaussNewtonCycle:
    """One run. Depth 0 is the finest level."""

    def __init__(
        self, run: SumRun, levels: list[CoarseLevel], terms: int, longest: float | None
    ) -> None:
        self.run, self.levels = run, levels
        self.box = Box(run.space.lower, run.space.upper)
        order = run.rng.permutation(run.problem.terms)
        sizes = [terms] + [min(max(level.terms, _FEWEST_TERMS), terms) for level in levels]
        self.samples = [order[:size] for size in sizes]
        self.function = run.nested(order, sizes)
        self.longest = longest or math.inf
        self.regularization = _LAMBDA_FIRST
        """Lambda: the damping is this times the gradient's norm. It passes from level to level."""

    def minimize(self, tolerance: float | None) -> Stop:
        run, terms, tolerance = self.run, self.samples[0].size, tolerance or STANDARD_ERRORS
        point = self._start()
        if not point.usable:
            return Stop.FAILED
        run.keep(point)
        steps = self._steps(0, self.function, point, self.box)
        near_iterations = 0
        # Nearly exact data have standard errors below a negligible step: go on while steps gain.
        floor = NEGLIGIBLE if run.problem._least_variance else ROUNDING
        while not (offset := Offset.of(run.problem, point, terms)).within(tolerance, floor=floor):
            near_iterations = near_iterations + 1 if offset.within(run.problem._near_enough) else 0
            if near_iterations > _PATIENCE:
                break
            accepted = next(steps, None)
            if accepted is None:
                return Stop.CONVERGED if offset.within(tolerance, stalled=True) else Stop.STALLED
            run.iterations += 1
            if accepted is not point:
                point = accepted
                run.keep(point)
            elif offset.within(tolerance):
                break
        return Stop.CONVERGED

    def _start(self) -> Point:
        """The finest level's first point. A start that a finer level cannot use is taken back."""
        starts = [self.run.space.start]
        for depth in range(len(self.samples) - 1, -1, -1):
            while not (point := self.function(starts[-1], self.samples[depth])).usable:
                if len(starts) == 1:
                    return point
                starts.pop()
            if depth:
                starts.append(self._fit_level(depth, point))
                self.regularization = min(self.regularization, _LAMBDA_FIRST)
        return point

    def _fit_level(self, depth: int, first: Point) -> Vector:
        """Fit a coarse level as closely as the scatter of its sample warrants."""
        sample, function, box, x = self.samples[depth], self.function, self.box, first.x
        views = []
        for level in self.levels[:depth]:
            if level.transfer.changes_variables:
                views.append(view := Restricted(function, x, box, level))
                function, box, x = view, view.box, view.origin
        point = function(x, sample)
        # At the true values, noise alone offers a fall of about one variance for each variable.
        noise = x.size + 3 * math.sqrt(2 * x.size)
        steps = self._steps(depth, function, point, box)
        for _ in range(_START_ITERATIONS):
            offset = Offset.of(self.run.problem, point, sample.size, box)
            if offset.within(math.sqrt(noise)) or (accepted := next(steps, None)) is None:
                break
            point, noise = accepted, x.size / 3
        x = point.x
        for view in reversed(views):
            x = view.prolong(x)
        return x

    def _steps(self, depth: int, function: Objective, point: Point, box: Box) -> Iterator[Point]:
        """The iterate after each trial on one level, until no step is worth a trial."""
        sample, coarsest = self.samples[depth], self.samples[-1]
        may_correct = bool(self.levels) and function is self.function
        corrects = may_correct and 2 * coarsest.size <= sample.size
        correction, longest = None, self.longest
        while step := self._damped_step(point, box, longest):
            x, predicted, damping = step
            length = _length(point.x, x)
            ratio = -math.inf
            if corrects and not (correction and correction.at is point):
                correction = CoarseCorrection(self.run, point, coarsest)
            target = correction.follow(x, predicted, damping, box) if correction else x
            if target is not None:
                trial = function(target, sample)
                ratio = (point.value - trial.value) / predicted
            if ratio >= _VERY_GOOD:
                self.regularization = max(_LAMBDA_MIN, self.regularization / 10)
            longest = self.longest if ratio >= _GOOD else length / 2
            # On a sample that is no smaller, the correction pays only where straight steps fail.
            corrects = corrects or (may_correct and ratio < _GOOD)
            if ratio >= _ACCEPTED:
                point = trial
            yield point

    def _damped_step(
        self, point: Point, box: Box, longest: float
    ) -> tuple[Vector, float, float] | None:
        """The trial point, predicted fall and damping, with lambda raised to keep it near."""
        norm = float(np.linalg.norm(box.reduced_gradient(point)))
        while norm and self.regularization < _LAMBDA_MAX:
            step = gauss_newton_step(point, self.regularization * norm, box)
            if step is not None and _length(point.x, step[0]) <= longest:
                worthwhile = step[1] > 1e-15 * point.value
                return (*step, self.regularization * norm) if worthwhile else None
            self.regularization *= 3
        return None


def _length(start: Vector, end: Vector) -> float:
    return float(np.max(np.abs(end - start) / np.maximum(np.abs(start), 1)))
