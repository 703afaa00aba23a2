"""Which one sensor best explains a poor fit.

A fit spreads one sensor's fault over its neighbours, so the largest residual need not be the
culprit's. Each sensor is therefore tried in turn, with the parameters free to adjust in the
linearized model: given an offset, given a gain, or left out.
"""

from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from nozzle.network.calibration.review.uncertainty import regularized_inverse
from nozzle.network.solver.state import Array

_EVIDENCE = 25.0
"""A fall in chi-square of five standard deviations, since many sensors are tried."""
_LEAST_BIAS, _LEAST_NOISE = 0.75, 1.5
"""In standard deviations: smaller faults are not worth a visit to the rig."""
_CANDIDATES = 8


@dataclass(frozen=True)
class Linearized:
    """By point and sensor, with zeros where nothing is compared. Parameters are of unit size."""

    residuals: Array
    """(predicted - measured) / sigma."""
    weights: Array
    """1 / sigma."""
    predicted: Array
    jacobian: Array
    prior_precision: Array
    prior_gradient: Array


class Culprit(NamedTuple):
    sensor: int
    fault: Literal["offset", "gain", "noise"]
    size: float
    """In the sensor's unit, as a fraction of the reading, or as a multiple of its sigma."""
    score: float
    rivals: tuple[int, ...] = ()
    """Other sensors that would explain the misfit about as well."""


def find_culprit(model: Linearized) -> Culprit | None:
    counts = np.count_nonzero(model.weights, axis=0)
    if np.count_nonzero(counts) < 3:
        return None
    trials = _Trials(model)
    excess = (trials.residuals**2).sum(axis=0) - counts
    by_bias = np.max([scores for scores, _, _ in trials.biases.values()], axis=0)
    promising = (by_bias > _EVIDENCE) | (excess > np.sqrt(_EVIDENCE * counts))
    ranked = np.r_[np.argsort(-by_bias)[:_CANDIDATES], np.argsort(-excess)[:_CANDIDATES]]
    tried = {int(j): trials.without(j) for j in ranked if promising[j]}
    if not tried:
        return None
    # If all the sensors scatter more than their sigmas, none of them stands out by doing so.
    others = max(1.0, min(variance for _, variance in tried.values()))
    found = [trials.judge(j, fall, counts[j], others) for j, (fall, _) in tried.items()]
    ranking = sorted((each for each in found if each), key=lambda each: -each.score)
    if not ranking:
        return None
    best = ranking[0]
    close = best.score - max(6.0, 0.002 * best.score)
    return best._replace(rivals=tuple(each.sensor for each in ranking[1:] if each.score > close))


class _Trials:
    def __init__(self, model: Linearized) -> None:
        self._model = model
        flat = model.jacobian.reshape(-1, model.jacobian.shape[-1])
        self._information = flat.T @ flat + np.diag(model.prior_precision)
        self._covariance = regularized_inverse(self._information)[0]
        step = self._covariance @ (model.residuals.ravel() @ flat + model.prior_gradient)
        self.residuals = model.residuals - model.jacobian @ step
        self.biases: dict[Literal["offset", "gain"], tuple[Array, Array, Array]] = {
            "offset": self._bias(model.weights),
            "gain": self._bias(model.weights * model.predicted),
        }

    def _bias(self, shape: Array) -> tuple[Array, Array, Array]:
        """For a bias of that shape in each sensor: the fall in chi-square, size and mean square."""
        absorbed = np.einsum("km,kmp->mp", shape, self._model.jacobian)
        whole = (shape**2).sum(axis=0)
        left = whole - ((absorbed @ self._covariance) * absorbed).sum(axis=1)
        pull = -(shape * self.residuals).sum(axis=0)
        size = np.divide(pull, left, out=np.zeros_like(pull), where=left > 1e-6 * whole)
        return pull * size, size, size**2 * whole / np.maximum(np.count_nonzero(shape, axis=0), 1)

    def without(self, j: int) -> tuple[float, float]:
        """The fall in chi-square if sensor j is left out, and the others' median variance then."""
        jacobian, own = self._model.jacobian[:, j], self.residuals[:, j]
        rest = self._information - jacobian.T @ jacobian
        rest.flat[:: len(rest) + 1] += 1e-11 * self._information.diagonal()
        pull = own @ jacobian
        step = regularized_inverse(rest)[0] @ pull
        squares = ((self.residuals + self._model.jacobian @ step) ** 2).sum(axis=0)
        counts = np.count_nonzero(self._model.weights, axis=0)
        counts[j] = 0
        return float(own @ own + pull @ step), float(
            np.median(squares[counts > 0] / counts[counts > 0])
        )

    def judge(self, j: int, fall: float, count: int, others: float) -> Culprit | None:
        """Sensor j's fault, if certain and large. Scores are twice the log likelihood ratio."""
        ratio = max(fall / others / count, 1.0)
        noise = count * (ratio - 1 - np.log(ratio))
        fault = max(self.biases, key=lambda name: self.biases[name][0][j])
        score, size, square = (float(part[j]) for part in self.biases[fault])
        score /= others
        if score > max(_EVIDENCE, count * (ratio - 1) / 2) and square > _LEAST_BIAS**2 * others:
            return Culprit(j, fault, size, max(score, noise))
        if noise > _EVIDENCE and ratio > _LEAST_NOISE**2:
            return Culprit(j, "noise", float(np.sqrt(fall / count)), noise)
        return None
