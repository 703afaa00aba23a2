"""Chi-square as a finite sum, of which a term is one operating point."""

from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import reduce
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from nozzle._errors import SolverError
from nozzle.network.calibration.data.columns import Mask
from nozzle.network.calibration.data.sigmas import Sigmas
from nozzle.network.calibration.fit.covariance import Covariance
from nozzle.network.calibration.fit.losses import robust
from nozzle.network.calibration.fit.predictor import Predicted, Predictor
from nozzle.network.calibration.request import Loss
from nozzle.network.solver.batch import thread_count
from nozzle.network.solver.state import Array, Indices
from nozzle.optimize.sums.problem import Linear, SquaredTerms, Squares
from nozzle.optimize.sums.run import Point
from nozzle.optimize.sums.steps import Offset

_PIECES, _SLOPES_A_PIECE = 4, 150_000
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


class Compared(NamedTuple):
    """Some terms, by term and sensor. All but `predicted` are zero where nothing is compared."""

    predicted: Array
    residuals: Array
    """(predicted - measured) / sigma."""
    weights: Array
    """1 / sigma."""
    slopes: Array
    """Of the residuals, with the unknowns themselves."""
    covariance: Covariance


@dataclass
class Survey:
    """All that is known of the terms at one `x`. Slopes are with the unknowns themselves."""

    x: Array
    done: Mask
    predicted: Array
    """By term and sensor; NaN for a point that is set aside."""
    standardized: Array
    """Measured less predicted, with unit variance; NaN where nothing is compared."""
    chi_squares: Array
    """By term."""
    slopes: Array
    """Of the normalized residuals, by watched term, sensor and unknown."""
    loads: Array
    """Of the watched terms' `Covariance`."""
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
        self.watched, self._slot = watched, np.full(points.size, -1)
        self._slot[watched] = np.arange(watched.size)
        sensors, scatter = len(predictor.campaign.sensors), weighting.sigmas.inputs
        self._survey = Survey(
            x=start,
            done=np.zeros(points.size, bool),
            predicted=np.empty((points.size, sensors)),
            standardized=np.empty((points.size, sensors), np.float32),
            chi_squares=np.empty(points.size),
            slopes=np.empty((watched.size, sensors, start.size)),
            loads=np.empty((watched.size, sensors, scatter.usual.size if scatter else 0)),
        )

    def survey(self, x: Array) -> Survey:
        """Solve the points that the method has not just solved at `x`."""
        fresh = not np.array_equal(x, self._survey.x)
        for terms in self._chunks(np.flatnonzero(fresh | ~self._survey.done)):
            self._squares(x, terms)
        return self._survey

    def watch(self, survey: Survey) -> Compared:
        """The watched terms of a survey."""
        predicted = survey.predicted[self.watched]
        normalized = self.normalized(predicted, self.watched)
        return Compared(predicted, *normalized, survey.slopes, Covariance(survey.loads))

    def change(self, survey: Survey, values: Array, terms: Indices) -> Array:
        """Of some terms' normalized residuals, from a survey to `values`; NaN where they fail."""
        predicted = self.predictor.predict(values, self.points[terms])
        weights = self.normalized(survey.predicted[terms], terms)[1]
        return np.where(weights > 0, predicted - survey.predicted[terms], 0.0) * weights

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
            compared = self.compare(self._predict(x, terms, False), terms)
            residuals = compared.covariance.whiten(compared.residuals)
            if self.weighting.loss != "squares":
                losses = robust(self.weighting.loss, self.weighting.loss_scale, residuals)[0]
                residuals = np.copysign(np.sqrt(losses), residuals)
            yield residuals.ravel()
        yield self.prior_residuals(self.unknowns.values(x))

    def normalized(self, predicted: Array, terms: Indices) -> tuple[Array, Array]:
        """(predicted - measured) / sigma, and 1 / sigma. Both are 0 where nothing is compared."""
        points, sigmas, ignored = self.points[terms], self.weighting.sigmas, self.weighting.ignored
        differences = predicted - sigmas.targets(points)
        absent = np.isnan(differences) | (False if ignored is None else ignored[terms])
        weights = np.where(absent, 0.0, 1 / sigmas.sensors.at(points))
        return np.where(absent, 0.0, differences) * weights, weights

    def compare(self, found: Predicted, terms: Indices) -> Compared:
        """It takes over the slopes of `found`."""
        residuals, weights = self.normalized(found.readings, terms)
        slopes = loads = np.empty((*weights.shape, 0))
        if found.slopes is not None:
            slopes = self._weighted(found.slopes, weights, terms)
        if scatter := self.weighting.sigmas.inputs:
            assert found.by_input is not None
            loads = self._weighted(
                found.by_input * scatter.at(self.points[terms])[:, None], weights, terms
            )
        return Compared(found.readings, residuals, weights, slopes, Covariance(loads))

    def _weighted(self, slopes: Array, weights: Array, terms: Indices) -> Array:
        slopes *= weights[:, :, None]
        if not np.isfinite(slopes.sum()):
            slopes[weights == 0] = 0
            self.blocking[terms] |= ~np.isfinite(slopes).all(axis=(1, 2))
            if not np.isfinite(slopes).all():
                raise Unsolved("the readings have no finite slope with the parameters")
        return slopes

    def prior_residuals(self, values: Array) -> Array:
        return (values - self.unknowns.prior_mean) * self.unknowns.prior_weight

    def _linear(self, x: Array, terms: Indices) -> Linear:
        compared = self.compare(self._predict(x, terms, True), terms)
        residuals, jacobian = map(compared.covariance.whiten, (compared.residuals, compared.slopes))
        jacobian = jacobian.reshape(-1, x.size) * self.unknowns.size
        kept = robust(self.weighting.loss, self.weighting.loss_scale, residuals.ravel())[1]
        unknowns, share = self.unknowns, np.sqrt(terms.size / self.terms)
        held = unknowns.prior_weight > 0
        return Linear(
            np.r_[residuals.ravel(), share * self.prior_residuals(unknowns.values(x))[held]],
            np.vstack([jacobian, share * np.diag(unknowns.prior_weight * unknowns.size)[held]]),
            np.r_[np.sqrt(kept), np.ones(held.sum())],
        )

    def _squares(self, x: Array, terms: Indices) -> Squares:
        found, survey = self._predict(x, terms, True), self._survey
        assert found.slopes is not None
        # The pieces do not depend on the threads, and are added in order, so nor do the sums.
        count = min(_PIECES, terms.size, found.slopes.size // _SLOPES_A_PIECE + 1)
        ends = [terms.size * i // count for i in range(count + 1)]
        pieces = [slice(*pair) for pair in pairwise(ends)]

        def reduce_piece(rows: slice) -> tuple[Compared, Squares]:
            piece = Predicted._make(each if each is None else each[rows] for each in found)
            return self._reduce(piece, terms[rows])

        if (threads := min(count, thread_count())) > 1:
            with ThreadPoolExecutor(threads) as pool:
                reduced = list(pool.map(reduce_piece, pieces))
        else:
            reduced = list(map(reduce_piece, pieces))
        if not np.array_equal(x, survey.x) or survey.done[terms].any():
            survey.x, survey.done[:], survey.sums = x.copy(), False, None
        for rows, (compared, _) in zip(pieces, reduced, strict=True):
            self._record(terms[rows], compared)
        sums = reduce(Squares.plus, (each for _, each in reduced))
        survey.sums = sums.plus(survey.sums)
        return self._in_variables(x, sums, terms.size / self.terms)

    def _reduce(self, found: Predicted, terms: Indices) -> tuple[Compared, Squares]:
        compared = self.compare(found, terms)
        residuals, jacobian = map(compared.covariance.whiten, (compared.residuals, compared.slopes))
        value = float(np.vdot(residuals, residuals))
        if self.weighting.loss != "squares":
            losses, kept, _ = robust(self.weighting.loss, self.weighting.loss_scale, residuals)
            value, residuals = float(losses.sum()), residuals * np.sqrt(kept)
            jacobian = jacobian * np.sqrt(kept)[:, :, None]
        sums = Squares.of(residuals.ravel(), jacobian.reshape(residuals.size, -1))
        count = int(np.count_nonzero(compared.weights))
        return compared, sums._replace(value=value / 2, residuals=count)

    def _record(self, terms: Indices, compared: Compared) -> None:
        survey, (predicted, residuals, weights, slopes, covariance) = self._survey, compared
        if self.weighting.sigmas.inputs:
            self.predictor.shift(self.points[terms], covariance.boundary_errors(residuals))
        survey.done[terms], survey.predicted[terms] = True, predicted
        measured = self.predictor.campaign.measured[self.points[terms]]
        plain = np.where(weights > 0, measured - predicted, 0.0) * weights
        survey.standardized[terms] = np.where(weights > 0, covariance.standardize(plain), np.nan)
        survey.chi_squares[terms] = (plain * covariance.weigh(plain)).sum(axis=1)
        watched = self._slot[terms] >= 0
        slots = self._slot[terms[watched]]
        survey.slopes[slots], survey.loads[slots] = slopes[watched], covariance.loads[watched]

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

    def _predict(self, x: Array, terms: Indices, sensitivities: bool) -> Predicted:
        """With NaN and zeros for the points that are set aside."""
        active = ~self.aside[terms]
        values, points = self.unknowns.values(x), self.points[terms[active]]
        found = self.predictor.solve(values, points, sensitivities=sensitivities)
        self._solved[terms[active][found.converged]] = True
        if not found.converged.all():
            self._set_aside(x, terms[active][~found.converged])
        if active.all():
            return found
        slopes = (each if each is None else _padded(each, active, 0.0) for each in found[2:])
        return Predicted(~self.aside[terms], _padded(found.readings, active, np.nan), *slopes)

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
