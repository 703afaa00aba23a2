"""MDFO, a quadratic-model trust region over levels of fidelity: Pekmen's thesis (METU, 2009)."""

import math
from collections import deque
from typing import ClassVar

import numpy as np
from pydantic import Field

from nozzle._errors import InputError
from nozzle.optimize.blackbox.interpolation import Interpolation
from nozzle.optimize.blackbox.noise import noise_at
from nozzle.optimize.blackbox.polling import PollingSolver
from nozzle.optimize.blackbox.quadratic_model import minimum_in_region
from nozzle.optimize.core.features import Feature
from nozzle.optimize.core.run import Halt, Run
from nozzle.optimize.core.solution import Stop, Vector

_POOR, _GOOD = 0.1, 0.7  # eta_0 and eta_1
_SHRINKAGE, _GROWTH = 0.5, 2.0  # gamma_1 and gamma_2
_REFINEMENT = 0.1
_KAPPA, _EPSILON = 0.01, 0.001
_COARSE_TOLERANCE = 1e-3
_INHERITED_RESOLUTION = 0.01
_MOST_VARIABLES = 200
_POINTS_PER_VARIABLE = 4
_PROBE = 1000
_RETREATS = 12
_WILD = 1e4
"""A rise this many times the usual one would spoil the model, and counts as a failure."""


class MDFO(PollingSolver):
    """Minimizes interpolating quadratics; for smooth functions that are dear to evaluate."""

    name: ClassVar[str] = "mdfo"
    handles: ClassVar[frozenset[Feature]] = frozenset(
        {Feature.SCALAR, Feature.RESIDUALS, Feature.BOUNDS, Feature.FIDELITIES}
    )

    step: float = Field(5.0, gt=0)
    """The first trust radius, in units of each variable's scale."""
    tolerance: float = Field(1e-5, gt=0)
    """The last, in the same units."""

    def _verdict(self, run: Run) -> tuple[Stop, str]:
        # Its model has shown any noise or kink, but not the edge of where the function works.
        return super()._verdict(run) if run.failures.count or run.noisy else (Stop.CONVERGED, "")

    def _search(self, run: Run, x: Vector) -> tuple[Vector, Stop]:
        if run.space.free.size > _MOST_VARIABLES:
            raise InputError(f"mdfo takes at most {_MOST_VARIABLES} variables; use stbbo", "x0")
        if not run.space.free.size:
            return x, Stop.CONVERGED
        below: _Level | None = None

        def search_level(coarse: Run, x: Vector) -> None:
            nonlocal below
            level = _Level(coarse, x, self.step, below)
            if level.descend(max(self.tolerance, _COARSE_TOLERANCE)) is Stop.CONVERGED:
                below = level

        for coarse in run.coarse_runs():
            x = coarse.search_from(x, search_level)
        if run.value(x) > run.value(run.best_x):
            x, below = run.best_x, None
        while True:
            before, level = run.value(x), _Level(run, x, self.step, below)
            if level.descend(self.tolerance) is Stop.STALLED:
                return min(x, run.best_x, key=run.value), Stop.STALLED
            x, below = level.x, None
            if not (roughness := level.roughness()):
                return x, Stop.CONVERGED
            # A lucky value or a kink shrinks the region, so go on for as long as a new one gains.
            if level.model.value > before - 3 * roughness:
                return x, Stop.STALLED


class _Level:
    """The trust region on one level. Its variables are the free ones, in units of their scales."""

    def __init__(self, run: Run, start: Vector, step: float, below: "_Level | None") -> None:
        space = run.space
        self.run, self.start, self.scale = run, start, space.scale[space.free]
        self.lower, self.upper = (
            (side - start)[space.free] / self.scale for side in (space.lower, space.upper)
        )
        self.coarse = below.model if below else None
        """The last model of the level below."""
        self.trusted = below is not None
        """Whether all the steps on that model have succeeded."""
        self.resolution = step
        """The radius does not fall below this until the model is known to be sound."""
        self.radius = step
        if below:
            self.resolution = min(step, _INHERITED_RESOLUTION)
        self.model: Interpolation
        self.errors: deque[float] = deque([math.inf], maxlen=3)
        self.misled = 0
        """Trials in a row that a model without memory would have predicted far better."""

    @property
    def x(self) -> Vector:
        return self._point(self.model.centre)

    def descend(self, tolerance: float) -> Stop:
        self.resolution = max(self.resolution, tolerance)
        self.radius = max(self.radius, self.resolution)
        hessian = self.coarse.hessian if self.coarse else None
        if not self._sample_axes(np.zeros(self.scale.size), hessian):
            return Stop.STALLED
        doubted, inherited = math.inf, self.coarse is not None
        while True:
            failures = self.run.failures.count
            progressing = self._iterate(last=self.resolution <= tolerance)
            self.run.end_iteration()
            if progressing:
                continue
            if self.resolution <= tolerance:
                if self.model.value == doubted or inherited:
                    return Stop.CONVERGED if failures == self.run.failures.count else Stop.STALLED
                # Curvature that is remembered from far away can fake a minimum.
                doubted = self.model.value
                self.model.forget()
                continue
            self.radius = self.resolution / 2
            self.resolution *= _REFINEMENT
            if self.resolution < 2 * tolerance:
                self.resolution = tolerance
            self.radius = max(self.radius, self.resolution)

    def roughness(self) -> float:
        """How much noise or a kink changes the values at the last resolution; zero if neither does.

        Either gives the model a curvature that a much longer step does not bear out.
        """
        model, length = self.model, min(_PROBE * self.resolution, 1.0)
        rises = model.values - model.value
        inside = (self.lower + length < model.centre) & (model.centre < self.upper - length)
        curvatures, axes = np.linalg.eigh(model.hessian * np.outer(inside, inside))
        if curvatures[-1] * self.resolution**2 > 1e-12 * abs(model.value):
            rise = self._value(model.centre + length * axes[:, -1]) - model.value
            if rise < curvatures[-1] * length**2 / 50:
                return float(np.median(rises))
        return noise_at(self.run, self.x, self.resolution, rises.max())

    def _iterate(self, last: bool) -> bool:
        """Steps 1 to 6. False if nothing is left to gain at this resolution."""
        model, hessian = self.model, self._choose_hessian()
        if not np.isfinite(hessian).all():
            raise Halt(Stop.STALLED)
        step = self._minimum(model.gradient, hessian, self.radius)
        length = float(np.linalg.norm(step))
        predicted = -float(step @ (model.gradient + hessian @ step / 2))
        if length < self.resolution / 2 or predicted <= 0:
            self._resize(self.radius / 10)
            return self._check_short_step(last)
        before, at_resolution = model.value, self.radius <= self.resolution
        ratio = (before - self._try(step, predicted)) / predicted
        if ratio >= _GOOD:
            self._resize(max(_SHRINKAGE * self.radius, _GROWTH * length))
        elif ratio >= _POOR:
            self._resize(max(_SHRINKAGE * self.radius, length))
        else:
            self._resize(min(_SHRINKAGE * self.radius, length))
            self.trusted = False
        return ratio >= _POOR or self._improve_geometry() or ratio > 0 or not at_resolution

    def _check_short_step(self, last: bool) -> bool:
        """The model sees a minimum here. Improve it if there is cause for doubt, and say so."""
        model = self.model
        if self.coarse and last and not self._is_compact():
            # The level below has vouched for the curvature, so only the gradient is in doubt.
            self.coarse = None
            return self._sample_axes(model.centre, model.hessian)
        rise = np.linalg.eigvalsh(model.hessian)[0] * self.resolution**2 / 8
        if self.coarse or (max(self.errors) <= rise and not last):
            return False
        return self._improve_geometry() or self.radius > self.resolution

    def _is_compact(self) -> bool:
        farthest = self.model.distances.max()
        return bool(farthest <= max(2 * self.radius, self.resolution / _REFINEMENT))

    def _choose_hessian(self) -> Vector:
        """Step 1. With this level's gradient, the coarse Hessian makes the model 4.2."""
        if self.coarse is None or not self.trusted:
            return self.model.hessian
        slope = np.linalg.norm(self.model.gradient)
        least = _EPSILON * np.linalg.norm(self.coarse.hessian)
        steep = slope >= _KAPPA * np.linalg.norm(self.coarse.gradient) and slope > least
        return self.coarse.hessian if steep else self.model.hessian

    def _try(self, step: Vector, predicted: float) -> float:
        """The value at a trial point, which then joins the set."""
        model, size = self.model, step.size
        point = model.centre + step
        value = self._value(point)
        change = value - model.value
        if change > _WILD * max(predicted, np.median(model.values - model.value)):
            return value
        error = abs(change + predicted)
        self.errors.append(error)
        worse = error > 10 * abs(change - model.change_if_forgotten(step))
        self.misled = self.misled + 1 if worse else 0
        most = min((size + 1) * (size + 2) // 2, _POINTS_PER_VARIABLE * size + 1)
        model.include(point, value, max(self.resolution, self.radius / 10), most)
        if self.misled == 3:
            model.forget()
            self.misled = 0
        return value

    def _improve_geometry(self) -> bool:
        """Move the farthest point to where it best serves the determinant, if it is too far."""
        model = self.model
        k = int(model.distances.argmax())
        if self._is_compact():
            return False
        radius = max(min(model.distances[k] / 10, self.radius), self.resolution)
        gradient, hessian = model.lagrange(k)
        steps = [self._minimum(sign * gradient, sign * hessian, radius) for sign in (1, -1)]
        for step in sorted(steps, key=lambda s: -abs(s @ (gradient + hessian @ s / 2))):
            if step.any() and (value := self._value(model.centre + step)) < math.inf:
                expected = model.value + step @ (model.gradient + model.hessian @ step / 2)
                self.errors.append(abs(value - float(expected)))
                model.replace(k, model.centre + step, value)
                return True
        return False

    def _sample_axes(self, centre: Vector, hessian: Vector | None) -> bool:
        """A new set: two points along each axis, or one where the Hessian is given.

        Each axis starts from the lowest point so far. False if the function fails all along one.
        """
        points, values = [centre], [self._value(centre)]
        wanted = 2 if hessian is None else 1
        for i, axis in enumerate(np.eye(centre.size)):
            centre, lowest = points[int(np.argmin(values))], min(values)
            low, high = self.lower[i] - centre[i], self.upper[i] - centre[i]
            first = min(self.resolution, max(-low, high) / 2)
            steps = [sign * first / 4**k for k in range(_RETREATS) for sign in (1, -1)]
            steps.insert(2, first * (2 if high > -low else -2))
            tried = set()
            while len(points) <= wanted * (i + 1):
                if not steps:
                    return False
                if (step := steps.pop(0)) in tried or not low <= step <= high:
                    continue
                tried.add(step)
                if (value := self._value(centre + step * axis)) < math.inf:
                    points.append(centre + step * axis)
                    values.append(value)
                if value < lowest:
                    steps.insert(0, 2 * step)
        hessian = np.zeros((centre.size,) * 2) if hessian is None else hessian
        self.model = Interpolation(np.array(points), np.array(values), hessian)
        return True

    def _minimum(self, gradient: Vector, hessian: Vector, radius: float) -> Vector:
        centre = self.model.centre
        return minimum_in_region(
            gradient, hessian, radius, self.lower - centre, self.upper - centre
        )

    def _resize(self, radius: float) -> None:
        self.radius = radius if radius > 1.5 * self.resolution else self.resolution

    def _point(self, z: Vector) -> Vector:
        space, x = self.run.space, self.start.copy()
        free, near = space.free, 1e-9 * self.resolution
        on_bounds = [z <= self.lower + near, z >= self.upper - near]
        x[free] = np.select(
            on_bounds, [space.lower[free], space.upper[free]], x[free] + z * self.scale
        )
        return space.clip(x)

    def _value(self, z: Vector) -> float:
        return self.run.value(self._point(z))
