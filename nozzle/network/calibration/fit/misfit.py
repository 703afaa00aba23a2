"""Chi-square as a finite sum, of which a term is one operating point."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from nozzle._errors import SolverError
from nozzle.network.calibration.data.campaign import Mask
from nozzle.network.calibration.data.sigmas import Sigmas
from nozzle.network.calibration.fit.losses import robust
from nozzle.network.calibration.fit.predictor import Predictor
from nozzle.network.calibration.request import Loss
from nozzle.network.solver.state import Array, Indices
from nozzle.optimize.sums.problem import Linear, SquaredTerms, Squares
from nozzle.optimize.sums.run import Point
from nozzle.optimize.sums.steps import Offset

_RIDGE = 1e-2
"""Added to the curvature alone, so it biases nothing: it stops a method from chasing noise along
a direction whose standard error is ten times the parameters themselves."""


class Unsolved(SolverError):
    """An operating point that is part of the sum has no solution at these values."""


@dataclass(frozen=True)
class Weighting:
    """How much each reading counts."""

    sigmas: Sigmas
    loss: Loss = "squares"
    loss_scale: float = 1.0
    ignored: Mask | None = None
    """By term and sensor."""


@dataclass
class Survey:
    """All that is known of the terms at one `x`. Slopes are with the parameters themselves."""

    x: Array
    done: Mask
    predicted: Array
    """By term and sensor; NaN for a point that is set aside."""
    slopes: Array
    """Of the normalized residuals, by watched term, sensor and parameter."""
    sums: Squares | None = None
    """Of the data, without the priors."""


class Misfit(SquaredTerms):
    """Half the chi-square of the campaign's `points`, with the priors shared among them.

    A point that fails at the start, and has never been solved, is set aside. Any other failure
    makes the sum infinite, so no method can gain by losing a point.
    """

    _survived = Unsolved
    _least_variance = 1e-4
    _near_enough = 0.3

    def __init__(
        self,
        predictor: Predictor,
        weighting: Weighting,
        points: Indices,
        start: Array,
        watched: Indices,
    ) -> None:
        self.predictor, self.unknowns = predictor, predictor.unknowns
        self.weighting, self.points, self.start = weighting, points, start
        super().__init__(start, points.size, self.unknowns.bounds, predictor.chunk)
        self.aside = np.zeros(points.size, bool)
        self.blocking = np.zeros(points.size, bool)
        """The terms that failed after they had been part of the sum."""
        self._solved = np.zeros(points.size, bool)
        self._slot = np.full(points.size, -1)
        self._slot[watched] = np.arange(watched.size)
        sensors = len(predictor.campaign.sensors)
        self._survey = Survey(
            start,
            np.zeros(points.size, bool),
            np.empty((points.size, sensors)),
            np.empty((watched.size, sensors, start.size)),
        )

    def survey(self, x: Array) -> Survey:
        """Solve the points that the method has not just solved at `x`."""
        fresh = not np.array_equal(x, self._survey.x)
        for terms in self._chunks(np.flatnonzero(fresh | ~self._survey.done)):
            self._squares(x, terms)
        return self._survey

    def offset(self, x: Array) -> Offset:
        """How far `x` is from the least chi-square."""
        sums = self.survey(x).sums
        assert sums is not None
        sums = self._in_variables(x, sums, 1.0)
        return Offset.of(self, Point.mean(x, sums, self.terms), self.terms)

    def vector(self, x: Array) -> Array:
        """All the residuals, for a method that needs no derivatives; NaN if a point fails."""
        try:
            return np.concatenate(list(self._residuals(x)))
        except Unsolved:
            return np.array([np.nan])

    def cost(self, x: Array) -> float:
        """Chi-square with the priors and the robust loss; infinite if a point fails."""
        try:
            return sum(float(part @ part) for part in self._residuals(x))
        except Unsolved:
            return np.inf

    def _residuals(self, x: Array) -> Iterator[Array]:
        for terms in self._chunks(np.arange(self.terms)):
            residuals = self.normalized(self._predict(x, terms, False)[0], terms)[0]
            if self.weighting.loss != "squares":
                losses = robust(self.weighting.loss, self.weighting.loss_scale, residuals)[0]
                residuals = np.copysign(np.sqrt(losses), residuals)
            yield residuals.ravel()
        yield self.prior_residuals(self.unknowns.values(x))

    def normalized(self, predicted: Array, terms: Indices) -> tuple[Array, Array]:
        """(predicted - measured) / sigma, and 1 / sigma. Both are 0 where nothing is compared."""
        measured = self.predictor.campaign.measured[self.points[terms]]
        sigmas, ignored = self.weighting.sigmas, self.weighting.ignored
        differences = predicted - sigmas.targets(measured)
        absent = np.isnan(differences) | (False if ignored is None else ignored[terms])
        weights = np.where(absent, 0.0, 1 / sigmas.of(measured))
        return np.where(absent, 0.0, differences) * weights, weights

    def prior_residuals(self, values: Array) -> Array:
        return (values - self.unknowns.prior_mean) * self.unknowns.prior_weight

    def _linear(self, x: Array, terms: Indices) -> Linear:
        _, residuals, jacobian, _ = self._compare(x, terms)
        jacobian = jacobian.reshape(-1, x.size) * self.unknowns.size
        kept = robust(self.weighting.loss, self.weighting.loss_scale, residuals.ravel())[1]
        return Linear(residuals.ravel(), jacobian, np.sqrt(kept))

    def _compare(self, x: Array, terms: Indices) -> tuple[Array, Array, Array, int]:
        """The predictions, the normalized residuals and their Jacobian, and how many there are."""
        predicted, jacobian = self._predict(x, terms, True)
        residuals, weights = self.normalized(predicted, terms)
        jacobian *= weights[:, :, None]
        if not np.isfinite(jacobian.sum()):
            jacobian[weights == 0] = 0
            self.blocking[terms] |= ~np.isfinite(jacobian).all(axis=(1, 2))
            if not np.isfinite(jacobian).all():
                raise Unsolved("the readings have no finite slope with the parameters")
        return predicted, residuals, jacobian, int(np.count_nonzero(weights))

    def _squares(self, x: Array, terms: Indices) -> Squares:
        predicted, residuals, jacobian, count = self._compare(x, terms)
        watched = self._slot[terms] >= 0
        slopes = jacobian[watched]
        value = float(np.vdot(residuals, residuals))
        if self.weighting.loss != "squares":
            losses, kept, _ = robust(self.weighting.loss, self.weighting.loss_scale, residuals)
            value, residuals = float(losses.sum()), residuals * np.sqrt(kept)
            jacobian *= np.sqrt(kept)[:, :, None]
        sums = Squares.of(residuals.ravel(), jacobian.reshape(-1, x.size))
        sums = sums._replace(value=value / 2, residuals=count)
        survey = self._survey
        if not np.array_equal(x, survey.x) or survey.done[terms].any():
            survey.x, survey.done[:], survey.sums = x.copy(), False, None
        survey.done[terms], survey.predicted[terms] = True, predicted
        survey.slopes[self._slot[terms[watched]]] = slopes
        survey.sums = sums.plus(survey.sums)
        return self._in_variables(x, sums, terms.size / self.terms)

    def _in_variables(self, x: Array, sums: Squares, share: float) -> Squares:
        """With a share of the priors, and slopes with `x` in place of the parameters."""
        slopes, weights = self.unknowns.size, self.unknowns.prior_weight
        priors = self.prior_residuals(self.unknowns.values(x))
        curvature = sums.curvature * slopes * slopes[:, None]
        curvature.flat[:: x.size + 1] += share * (
            (weights * slopes) ** 2 + _RIDGE / np.maximum(x, 1) ** 2
        )
        gradient = (sums.gradient + share * weights * priors) * slopes
        value = sums.value + share * float(priors @ priors) / 2
        return Squares(value, gradient, curvature, sums.residuals)

    def _predict(self, x: Array, terms: Indices, sensitivities: bool) -> tuple[Array, Array]:
        """Readings and their slopes; NaN and zero for the points that are set aside."""
        active = ~self.aside[terms]
        values, points = self.unknowns.values(x), self.points[terms[active]]
        solved = self.predictor.solve(values, points, sensitivities=sensitivities)
        self._solved[terms[active][solved.converged]] = True
        if not solved.converged.all():
            self._set_aside(x, terms[active][~solved.converged])
        predicted = solved.readings
        slopes = np.empty((points.size, 0)) if solved.jacobian is None else solved.jacobian
        if not active.all():
            predicted, slopes = _padded(predicted, active, np.nan), _padded(slopes, active, 0.0)
        return predicted, self.unknowns.gather(slopes) if sensitivities else slopes

    def _set_aside(self, x: Array, failed: Indices) -> None:
        new = failed[~self._solved[failed]]
        if new.size and not np.array_equal(x, self.start):
            at_start = self.predictor.solve(self.unknowns.values(self.start), self.points[new])
            self._solved[new] = at_start.converged
        self.aside[failed] = ~self._solved[failed]
        if self._solved[failed].any():
            self.blocking[:] = False
            self.blocking[failed] = self._solved[failed]
            raise Unsolved("an operating point has no solution near the fitted values")

    def _chunks(self, terms: Indices) -> list[Indices]:
        return [terms[i : i + self.chunk] for i in range(0, terms.size, self.chunk)]


def _padded(array: Array, present: Mask, fill: float) -> Array:
    whole = np.full((present.size, *array.shape[1:]), fill)
    whole[present] = array
    return whole
