"""The published, first-order form of MUlSTREG: Algorithms 5 and 6 of the thesis."""

import math

import numpy as np

from nozzle.optimize.core.solution import Stop, Vector
from nozzle.optimize.sums.levels import CoarseLevel, Restricted
from nozzle.optimize.sums.problem import Indices
from nozzle.optimize.sums.run import Objective, Point, SumRun
from nozzle.optimize.sums.steps import Box, is_converged

# The constants of section 2.4.1, but for eta2: its 1e-3 holds back the last coarse steps.
_ETA_1, _ETA_2, _ETA_3 = 0.5, 1e-4, 0.75
_GAMMA_1, _GAMMA_2, _GAMMA_3 = 0.5, 0.3, 2.0
_LAMBDA_MIN = 1e-4
_THETA = 1e-3
_COARSE_STEPS, _COARSE_TRIALS = 5, 30
_LAMBDA_MAX = 1e30


class _CoarseModel:
    """The regularized model of equation 2.56, with Algorithm 5's change of variables.

    With s the step from `start`, it is the sample's mean, plus v's, plus `weight` s's/2. The
    vector v gives it the `gradient` of the level above.
    """

    def __init__(self, view: Restricted, gradient: Vector, sample: Indices, weight: float) -> None:
        self._view, self._weight = view, weight
        anchor = view(view.origin, sample)
        self._v = gradient - anchor.gradient
        self.usable = anchor.usable
        self.start = Point.of(view.origin, anchor.value, gradient)

    def __call__(self, y: Vector, indices: Indices) -> Point:
        base, step = self._view(y, indices), y - self.start.x
        pull = self._weight * step
        return Point(
            y,
            lambda: base.value + float(step @ (self._v + pull / 2)),
            lambda: base.gradient + self._v + pull,
        )

    def fall_to(self, end: Point) -> float:
        """That of the model without its regularization."""
        step = end.x - self.start.x
        return self.start.value - end.value + self._weight * float(step @ step) / 2


class GradientCycle:
    """One run. Depth 0 is the finest level; on every level but the last, steps alternate."""

    def __init__(self, run: SumRun, levels: list[CoarseLevel], longest: float | None) -> None:
        # A level that repeats the one above would only multiply the calls.
        above = [run.problem.terms, *(level.terms for level in levels)]
        levels = [
            level
            for level, terms in zip(levels, above, strict=False)
            if level.terms < terms or level.function or level.transfer.changes_variables
        ]
        self.run, self.levels = run, levels
        self.least = 1 / longest if longest else _LAMBDA_MIN
        # Each level keeps its lambdas from one call to the next. Were there one for both kinds of
        # step, the stiffness that shortens the fine steps would shorten the coarse ones too.
        self.lambdas = {
            (depth, c): self.least for depth in range(len(levels)) for c in (False, True)
        }
        self.lambdas[len(levels), False] = 10 * self.least

    def minimize(self, terms: int, full_gradient: bool, tolerance: float | None) -> Stop:
        """Iterate on the finest level, whose function is the mean of so many `terms`."""
        run = self.run
        box = Box(run.space.lower, run.space.upper)
        sample = run.draw(run.everything, terms)
        mixed = full_gradient and terms < run.problem.terms

        def function(x: Vector, indices: Indices) -> Point:
            point = run.at(x, indices)
            if mixed and indices is sample:
                return Point(x, lambda: point.value, lambda: run.at(x, run.everything).gradient)
            return point

        point = run.start(function(run.space.start, sample))
        confirmed, coarse_steps = mixed or terms == run.problem.terms, True
        while True:
            if is_converged(run, point, terms, tolerance):
                if confirmed:
                    return Stop.CONVERGED
                # Section 2.4.4: fine steps on a new sample must meet the test once more.
                confirmed, coarse_steps = True, False
                sample = run.draw(run.everything, terms)
                point = run.start(function(point.x, sample))
                continue
            if self.lambdas[0, False] >= _LAMBDA_MAX / max(1, 1e14 * np.abs(point.x).max()):
                return Stop.STALLED
            if mixed:
                sample = run.draw(run.everything, terms)
                point = Point.of(point.x, run.at(point.x, sample).value, point.gradient)
            coarse = coarse_steps and run.iterations % 2 == 0
            accepted = self._iterate(0, function, point, box, sample, coarse)
            run.iterations += 1
            if accepted is not point:
                point = accepted
                run.keep(point)

    def _iterate(
        self, depth: int, function: Objective, point: Point, box: Box, sample: Indices, coarse: bool
    ) -> Point:
        """Steps 3 to 24."""
        gradient = box.reduced_gradient(point)
        norm = float(np.linalg.norm(gradient))
        coarse = coarse and depth < len(self.levels) and self.levels[depth].transfer.keeps(gradient)
        lam = self.lambdas[depth, coarse]
        ratio, trial = -math.inf, point
        if 0 < norm < math.inf:
            while norm < _ETA_2 / lam:
                lam *= _GAMMA_3
            if coarse:
                x, predicted = self._coarse_step(depth, function, point, box, sample, lam * norm)
            else:
                x = box.clip(point.x - gradient / (lam * norm))
                predicted = float(gradient @ (point.x - x))
            if predicted > 0:
                trial = function(x, sample)
                ratio = (point.value - trial.value) / predicted
        accepted = ratio >= _ETA_1 and trial.usable
        gamma = _GAMMA_3 if not accepted else _GAMMA_2 if ratio >= _ETA_3 else _GAMMA_1
        self.lambdas[depth, coarse] = min(max(gamma * lam, self.least), _LAMBDA_MAX)
        return trial if accepted else point

    def _coarse_step(
        self, depth: int, function: Objective, at: Point, box: Box, above: Indices, weight: float
    ) -> tuple[Vector, float]:
        """Steps 10 to 13: the trial point, and the reduction that the coarse model predicts."""
        level = self.levels[depth]
        sample = self.run.draw(above, level.terms)
        view = Restricted(function, at.x, box, level)
        model = _CoarseModel(view, level.transfer.gradient(at.gradient), sample, weight)
        if not model.usable:
            return at.x, 0.0
        point, steps = model.start, 0
        for k in range(_COARSE_TRIALS):
            last = point
            point = self._iterate(depth + 1, model, point, view.box, sample, k % 2 == 0)
            steps += point is not last
            length = np.linalg.norm(point.x - model.start.x)
            slope = np.linalg.norm(view.box.reduced_gradient(point))
            if steps == _COARSE_STEPS or slope <= _THETA * length:
                break
        return box.clip(view.prolong(point.x)), model.fall_to(point)
