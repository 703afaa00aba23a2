"""LMLS, least squares without derivatives: chapter 11 of Kimiaei's thesis (Vienna, 2021)."""

import math
from typing import ClassVar, NamedTuple

import numpy as np
from numpy.typing import NDArray
from pydantic import Field

from nozzle.optimize.blackbox.differences import Differences
from nozzle.optimize.blackbox.dogleg import Dogleg
from nozzle.optimize.core.features import Feature
from nozzle.optimize.core.run import Run
from nozzle.optimize.core.solution import Stop, Vector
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


class LMLS(BlackBoxSolver):
    """A non-monotone trust-region method on blocks of a finite-difference Jacobian."""

    name: ClassVar[str] = "lmls"
    handles: ClassVar[frozenset[Feature]] = frozenset({Feature.RESIDUALS, Feature.BOUNDS})

    block: int | None = Field(None, ge=1)
    """Variables in each step. By default all, up to 2,000 or a Jacobian of 128 MB."""
    step: float = Field(10.0, gt=0)
    """The first trust radius, in units of each variable's scale."""
    tolerance: float = Field(1e-7, gt=0)
    """The shortest step, in the same units."""
    difference_step: float = Field(1.5e-8, gt=0, le=0.1)
    """The first relative step of the differences. It widens if the residuals prove noisy."""

    def _search(self, run: Run, x: Vector) -> tuple[Vector, Stop]:
        free = run.space.free
        search = _Search(run, self)
        if not free.size:
            return x, Stop.CONVERGED
        largest = max(1, min(_LARGEST_BLOCK, _LARGEST_JACOBIAN // search.here.residuals.size))
        blocks = math.ceil(free.size / (self.block or largest))
        search.widen_differences()
        while search.here.value > 0:
            stops = [search.iterate(b) for b in np.array_split(run.rng.permutation(free), blocks)]
            if None in stops:
                continue
            if not (search.return_to_best() or search.widen_differences()):
                return search.here.x, Stop.STALLED if Stop.STALLED in stops else Stop.CONVERGED
        return search.here.x, Stop.CONVERGED


class _Point(NamedTuple):
    x: Vector
    residuals: Vector
    value: float


class _Search:
    """The iterate, the best points so far, the allowed increase and the radius."""

    def __init__(self, run: Run, options: LMLS) -> None:
        assert run.best.residuals is not None
        self.run, self.options = run, options
        self.here = _Point(run.best_x, run.best.residuals, run.best.fun)
        self.good = [self.here]
        self.differences = Differences(run, options.difference_step)
        self.monotone = False
        self.allowance = 0.0
        """delta_f: how far a step may go uphill."""
        self.factor = 0.0
        """lambda: the radius over the root of the non-monotone term."""
        self._restart()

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
            step = path.step(max(self.factor * math.sqrt(self._reference()), tolerance))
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
        self.factor = self.options.step / math.sqrt(self.here.value or 1.0)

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


def _is_flat(path: Dogleg, value: float) -> bool:
    """Whether each slope is small beside the value, or its column is square to the residuals."""
    return bool((abs(path.descent) <= _FLAT * np.maximum(value, path.lengths * value**0.5)).all())
