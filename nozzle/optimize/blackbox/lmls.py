"""LMLS, least squares without derivatives: chapter 11 of Kimiaei's thesis (Vienna, 2021)."""

import math
import sys
from typing import ClassVar, NamedTuple

import numpy as np
from numpy.typing import NDArray
from pydantic import Field

from nozzle.optimize.blackbox.dogleg import Dogleg
from nozzle.optimize.core.differences import Differences
from nozzle.optimize.core.features import Feature
from nozzle.optimize.core.run import Run
from nozzle.optimize.core.solution import Mask, Stop, Vector
from nozzle.optimize.core.solver import BlackBoxSolver

_GOOD_RATIO = 0.1  # gamma^t
_VERY_GOOD_RATIO = 0.7
_SHRINKAGE = 0.5  # sigma_1
_GROWTH = 2.0  # sigma_2
_FIRST_ALLOWANCE = 1e-8  # gamma^init
_ALLOWANCE_FACTOR = 10.0  # gamma-bar
_MEMORY = 10  # m^rs
_LARGEST_JACOBIAN = 2**24
_LARGEST_BLOCK = 2000
_NEGLIGIBLE = 1e-12
_FLAT = 1e-3
_SMALL, _SMALLISH = 0.01, 0.1
"""A start below the first share of a variable's default size is taken for its size. So is one
below the second, if it is below the first share of the largest start."""
_PATIENCE = 100
"""Sweeps, after which a search that has not converged gets a second from the same start."""
_CAUTION = 0.3
"""The second search's first radius, as a share of the first's."""


class LMLS(BlackBoxSolver):
    """A non-monotone trust-region method on blocks of a finite-difference Jacobian."""

    name: ClassVar[str] = "lmls"
    handles: ClassVar[frozenset[Feature]] = frozenset(
        {Feature.RESIDUALS, Feature.BOUNDS, Feature.NOISE}
    )

    block: int | None = Field(None, ge=1)
    """Variables in each step. By default all, up to 2,000 or a Jacobian of 128 MB."""
    step: float = Field(10.0, gt=0)
    """The first trust radius, in units of each variable's scale."""
    tolerance: float = Field(1e-7, gt=0)
    """The shortest step, in the same units."""
    difference_step: float = Field(1.5e-8, gt=0, le=0.1)
    """The first relative step of the differences. It widens if the residuals prove noisy."""

    def _search(self, run: Run, x: Vector) -> tuple[Vector, Stop]:
        if not run.space.free.size:
            return x, Stop.CONVERGED
        assert run.best.residuals is not None
        start = _Point(run.best_x, run.best.residuals, run.best.fun)
        run.space = run.space.rescaled(start.x, _really_small(run, start))
        search = _Search(run, self, start, damped=False)
        status = search.descend(_PATIENCE)
        if status is not Stop.CONVERGED and search.blocks == 1 and not search.noisy:
            # The dogleg heads for the Gauss-Newton point, and from afar that can be on a plateau.
            second = _Search(run, self, start, damped=True)
            second_status = second.descend(_PATIENCE)
            if second.good[0].value < search.good[0].value:
                search, status = second, second_status
        if status is Stop.ITERATIONS:
            status = search.descend(sys.maxsize)
        return search.here.x, status


class _Point(NamedTuple):
    x: Vector
    residuals: Vector
    value: float


class _Search:
    """The iterate, the best points so far, the allowed increase and the radius."""

    def __init__(self, run: Run, options: LMLS, start: _Point, damped: bool) -> None:
        self.run, self.options, self.here = run, options, start
        self.damped = damped
        """Take Levenberg and Marquardt's steps, from a smaller region, in place of the dogleg."""
        largest = max(1, min(_LARGEST_BLOCK, _LARGEST_JACOBIAN // start.residuals.size))
        self.blocks = math.ceil(run.space.free.size / (options.block or largest))
        self.good = [self.here]
        self.differences = Differences(
            run, lambda x: run.outcome(x).residuals, options.difference_step
        )
        self.monotone = False
        self.allowance = 0.0
        """delta_f: how far a step may go uphill."""
        self.factor = 0.0
        """lambda: the radius over the root of the non-monotone term."""
        self._restart()
        self.widen_differences()

    @property
    def noisy(self) -> bool:
        return self.differences.step > 100 * self.options.difference_step

    def descend(self, sweeps: int) -> Stop:
        """Sweep through the blocks, at most so often."""
        for _ in range(sweeps):
            if self.here.value == 0:
                return Stop.CONVERGED
            order = self.run.rng.permutation(self.run.space.free)
            stops = [self.iterate(block) for block in np.array_split(order, self.blocks)]
            if None not in stops and not (self.return_to_best() or self.widen_differences()):
                return Stop.STALLED if Stop.STALLED in stops else Stop.CONVERGED
        return Stop.ITERATIONS

    def iterate(self, block: NDArray[np.intp]) -> Stop | None:
        """One step in the variables `block`, or the reason why there is none left to take."""
        space, tolerance, start = self.run.space, self.options.tolerance, self.here
        jacobian = self.differences.jacobian(start.x, start.residuals, block)
        failed = ~np.isfinite(jacobian).all(axis=0)
        jacobian[:, failed] = 0.0
        scale = space.scale[block]
        lower, upper = ((side - start.x)[block] / scale for side in (space.lower, space.upper))
        path = Dogleg(jacobian, start.residuals, lower, upper)
        stop: Stop | None = Stop.STALLED if failed.any() else Stop.CONVERGED
        first_factor, tried_affine = self.factor, False
        while path.decrease(path.newton) > _NEGLIGIBLE * start.value:
            radius = max(self.factor * math.sqrt(self._reference()), tolerance)
            step = path.damped_step(radius) if self.damped else path.step(radius)
            x = start.x.copy()
            x[block] += step * scale
            trial = self._evaluate(x)
            length, predicted = float(np.linalg.norm(step)), path.decrease(step)
            # A short step that still halves the value is closing in on a root: go on.
            if predicted <= 0 or (length <= 1.001 * tolerance and trial.value > start.value / 2):
                self._move_if_below(trial, start.value)
                if step is not path.newton and not _is_flat(path, start.value):
                    stop = Stop.STALLED
                self.factor, self.allowance = first_factor, 0.0
                break
            accepted = self._move_if_below(trial, self._reference() - _GOOD_RATIO * predicted)
            self._resize(length, (start.value - trial.value) / predicted)
            if not accepted and not tried_affine:
                accepted, tried_affine = self._try_affine(), True
            if accepted:
                stop = None
                break
        self.run.end_iteration()
        return stop

    def widen_differences(self) -> bool:
        """Check the differences for noise; if they had to widen, begin afresh with them."""
        if widened := self.differences.widen_past_noise(self.here.x, self.here.residuals):
            self._restart()
        return widened

    def return_to_best(self) -> bool:
        """If uphill steps have led to a worse minimum, go back and take no more of them."""
        if self.monotone or self.here.value <= self.good[0].value * (1 + 1e-8):
            return False
        self.here, self.monotone = self.good[0], True
        self._restart()
        return True

    def _restart(self) -> None:
        self.allowance = _FIRST_ALLOWANCE * self.here.value
        radius = self.options.step * (_CAUTION if self.damped else 1)
        self.factor = radius / math.sqrt(self.here.value or 1.0)

    def _reference(self) -> float:
        """The non-monotone term (11.9), never above the worst of the stored points."""
        ceiling = self.here.value if self.monotone else self.good[-1].value
        return max(self.here.value, min(self.here.value + self.allowance, ceiling))

    def _resize(self, length: float, ratio: float) -> None:
        """Equation 11.11, from the length of the step that was tried and its monotone ratio."""
        used = length / math.sqrt(self._reference() or 1.0)
        if ratio > _VERY_GOOD_RATIO:
            self.factor = max(self.factor, _GROWTH * used)
        else:
            self.factor = used if ratio >= _GOOD_RATIO else _SHRINKAGE * used

    def _evaluate(self, x: Vector) -> _Point:
        x = self.run.space.clip(x)
        residuals = self.run.outcome(x).residuals
        if residuals is None:
            return _Point(x, self.here.residuals, math.inf)
        return _Point(x, residuals, float(residuals @ residuals))

    def _move_if_below(self, trial: _Point, ceiling: float) -> bool:
        """Accept `trial` or not, and update the allowed increase (11.8)."""
        fall = self.here.value - trial.value
        if trial.value >= ceiling:
            self.allowance *= _ALLOWANCE_FACTOR
            return False
        self.here, self.allowance = trial, max(fall, 0.0) / _ALLOWANCE_FACTOR
        self.good = sorted([*self.good, trial], key=lambda point: point.value)[:_MEMORY]
        return True

    def _try_affine(self) -> bool:
        """The Broyden-like step: the affine mix of stored points with the least mixed residual."""
        here = self.here
        others = [point for point in self.good if point is not here][: here.x.size]
        if not others:
            return False
        spread = np.array([point.residuals - here.residuals for point in others]).T
        weights = np.linalg.lstsq(spread, -here.residuals, rcond=1e-10)[0]
        step = weights @ np.array([point.x - here.x for point in others])
        if np.linalg.norm(step / self.run.space.scale) <= self.options.tolerance:
            return False
        trial = self._evaluate(here.x + step)
        return trial.value < here.value and self._move_if_below(trial, here.value)


def _really_small(run: Run, start: _Point) -> Mask:
    """The small variables, less the rounded zeros, which move no residual."""
    # Variables of like size do best on one scale, even if some happen to start near zero.
    small = run.space.small(start.x, min(_SMALL * max(1.0, abs(start.x).max()), _SMALLISH))
    for i in np.flatnonzero(small):
        x = start.x.copy()
        x[i] *= 1.5 if x[i] * 1.5 <= run.space.upper[i] else 0.5
        moved = run.outcome(run.space.clip(x)).residuals
        small[i] = moved is None or np.square(moved - start.residuals).sum() > 1e-4 * start.value
    return small


def _is_flat(path: Dogleg, value: float) -> bool:
    """Whether each slope is small beside the value, or its column is square to the residuals."""
    return bool((abs(path.descent) <= _FLAT * np.maximum(value, path.lengths * value**0.5)).all())
