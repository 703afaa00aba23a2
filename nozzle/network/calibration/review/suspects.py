"""The search for faulty sensors, and what is said of each.

A fit spreads one sensor's fault over its neighbours, so the largest residual need not be the
faulty sensor's. Each sensor is therefore tried in turn, with the parameters free to adjust in the
linearized model: given an offset, given a gain, or left out.
"""

from typing import Literal, NamedTuple

import numpy as np

from nozzle.network.calibration.data.campaign import Campaign
from nozzle.network.calibration.data.columns import listed, quantity, typical
from nozzle.network.calibration.fit.methods import LONGEST_STEP
from nozzle.network.calibration.fit.misfit import Misfit, Survey, Weighting
from nozzle.network.calibration.fit.rounds import Fit
from nozzle.network.calibration.results import SuspectSensor
from nozzle.network.calibration.review.outliers import Screened
from nozzle.network.calibration.review.patterns import scattering_sensors, trending_sensors
from nozzle.network.calibration.review.uncertainty import regularized_inverse
from nozzle.network.solver.batch import reading_names
from nozzle.network.solver.state import Array
from nozzle.optimize import MUlSTREG

_MOST_FAULTS, _REFIT_PASSES = 8, 10
_REFIT = MUlSTREG(tolerance=1, longest_step=LONGEST_STEP)
_EVIDENCE = 25.0
"""A fall in chi-square of five standard deviations, since many sensors are tried."""
_LEAST_BIAS, _LEAST_NOISE = 0.75, 1.5
"""In standard deviations: smaller faults are not worth a visit to the rig."""
_CANDIDATES = 8
_MATCHED_POINTS, _MATCHED_READINGS = 12, 500


class _Fault(NamedTuple):
    sensor: int
    form: Literal["offset", "gain", "noise"]
    size: float
    """In the sensor's unit, as a fraction of the reading, or as a multiple of its sigma."""
    score: float
    alike: tuple[int, ...] = ()
    """Other sensors that would explain the misfit about as well."""


def find_suspects(fit: Fit, screened: Screened) -> list[SuspectSensor]:
    """Besides those that were `screened` out, one at a time, in the watched points.

    After each find those points are fitted again without it, so that its neighbours are cleared.
    """
    campaign, watched = fit.campaign, fit.misfit.watched
    suspects, ignored = dict(screened.suspects), screened.faulty[watched]
    misfit, survey = fit.misfit, fit.survey

    def refit() -> tuple[Misfit, Survey]:
        weighting, every = Weighting(fit.sigmas, ignored=ignored), np.arange(watched.size)
        rest = Misfit(misfit.predictor, weighting, watched, survey.x, every)
        return rest, rest.survey(_REFIT.solve(rest, budget=_REFIT_PASSES).x)

    if screened.faulty.any():
        misfit, survey = refit()
    for _ in range(min(_MOST_FAULTS, max(1, len(campaign.sensors) // 3))):
        if not (fault := _likeliest_fault(_Trials(misfit, survey))):
            break
        j = fault.sensor
        compared = ~ignored[:, j]
        ignored[:, j] = True
        misfit, survey = refit()
        if fault.form == "noise":
            measured = np.where(compared, campaign.measured[watched, j], np.nan)
            sigma = fit.sigmas.sensors.at(watched)[:, j]
            fault = _reconsidered(fault, measured, survey.predicted[:, j], sigma)
        suspects[j] = _suspect(fault, campaign)
    if not (suspects or screened.faulty.any()):
        suspects = trending_sensors(fit) | scattering_sensors(fit)
        if suspects:
            ignored[:, list(suspects)] = True
            misfit, survey = refit() if not ignored.all() else (misfit, survey)
    return _with_better_mappings(fit, misfit.unknowns.values(survey.x), suspects)


def _with_better_mappings(
    fit: Fit, values: Array, suspects: dict[int, SuspectSensor]
) -> list[SuspectSensor]:
    """A suspect's readings may be those of another place, by the fit without it."""
    campaign, predictor = fit.campaign, fit.misfit.predictor
    found = dict(suspects)
    for j in [j for j, each in suspects.items() if each.kind in ("biased", "noisy")]:
        own = campaign.sensors[j]
        others = [
            n for n in reading_names(predictor.network) if quantity(n) == quantity(own) and n != own
        ]
        known = np.flatnonzero(~np.isnan(fit.survey.standardized[:, j]))
        points = known[:: -(-known.size // _MATCHED_POINTS)]
        names, measured = [own, *others[:_MATCHED_READINGS]], campaign.measured[points, j, None]
        misses = np.sqrt(((predictor.read(values, names, points).readings - measured) ** 2).mean(0))
        near = min(misses[0] / 5, 3 * typical(own).scatter * np.abs(measured).mean())
        if better := [".".join(names[k]) for k in np.argsort(misses) if misses[k] < near]:
            message = (
                f"{found[j].message} Its readings match {listed(better, 3)}: check the mapping."
            )
            found[j] = found[j].model_copy(update={"message": message})
    return list(found.values())


def _reconsidered(fault: _Fault, measured: Array, predicted: Array, sigma: Array) -> _Fault:
    """A gross bias bends the fit too far for the linearized model, and passes there for noise.

    Against the fit without the sensor, it shows as errors that follow the reading smoothly.
    """
    known = ~np.isnan(measured - predicted)
    errors, predicted, sigma = (measured - predicted)[known], predicted[known], sigma[known]
    line = np.column_stack([np.ones(errors.size), predicted]) / sigma[:, None]
    scatter = errors / sigma - line @ np.linalg.lstsq(line, errors / sigma)[0]
    if errors.size > 5 and scatter.std() < min(1 + fault.size, np.abs(errors / sigma).mean()) / 2:
        return fault._replace(form="offset", size=float(errors.mean()))
    return fault


def _suspect(fault: _Fault, campaign: Campaign) -> SuspectSensor:
    column, size = campaign.columns[fault.sensor], abs(fault.size)
    side = "high" if fault.size > 0 else "low"
    what = {
        "offset": f"reads about {size:.2g} {campaign.unit(fault.sensor)} too {side}",
        "gain": f"reads about {100 * size:.2g} % too {side}",
        "noise": f"scatters {size:.1f} times as much as its sigma allows",
    }[fault.form]
    name = campaign.named(fault.sensor)
    message = f"{name} {what}, judged by the other sensors; or the network is wrong near it."
    if fault.alike:
        alike = listed([campaign.columns[j] for j in fault.alike])
        message += f" A fault in one of these would look the same: {alike}."
    kind: Literal["noisy", "biased"] = "noisy" if fault.form == "noise" else "biased"
    return SuspectSensor(column=column, kind=kind, message=message)


def _likeliest_fault(trials: "_Trials") -> _Fault | None:
    counts = trials.counts
    if np.count_nonzero(counts) < 3:
        return None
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
    return best._replace(alike=tuple(each.sensor for each in ranking[1:] if each.score > close))


class _Trials:
    """The watched points, linearized. Arrays are by point and sensor, and standardized."""

    def __init__(self, misfit: Misfit, survey: Survey) -> None:
        unknowns = misfit.unknowns
        predicted, residuals, weights, slopes, covariance = misfit.watch(survey)
        values = unknowns.values(survey.x)
        size = np.maximum(values, unknowns.size)
        slopes, prior = slopes * size, unknowns.prior_weight * size
        flat = covariance.whiten(slopes).reshape(-1, size.size)
        self._information = flat.T @ flat + np.diag(prior**2)
        self._covariance = regularized_inverse(self._information)[0]
        pull = covariance.whiten(residuals).ravel() @ flat + prior * misfit.prior_residuals(values)
        self._slopes = covariance.standardize(slopes)
        self.residuals = covariance.standardize(residuals) - self._slopes @ (
            self._covariance @ pull
        )
        self.counts = np.count_nonzero(weights, axis=0)
        weights = weights * np.sqrt(covariance.precision)
        self.biases: dict[Literal["offset", "gain"], tuple[Array, Array, Array]] = {
            "offset": self._bias(weights),
            "gain": self._bias(weights * np.nan_to_num(predicted)),
        }

    def _bias(self, shape: Array) -> tuple[Array, Array, Array]:
        """For a bias of that shape in each sensor: the fall in chi-square, size and mean square."""
        absorbed = np.einsum("km,kmp->mp", shape, self._slopes)
        whole = (shape**2).sum(axis=0)
        left = whole - ((absorbed @ self._covariance) * absorbed).sum(axis=1)
        pull = -(shape * self.residuals).sum(axis=0)
        size = np.divide(pull, left, out=np.zeros_like(pull), where=left > 1e-8 * whole)
        return pull * size, size, size**2 * whole / np.maximum(np.count_nonzero(shape, axis=0), 1)

    def without(self, j: int) -> tuple[float, float]:
        """The fall in chi-square if sensor j is left out, and the others' median variance then."""
        jacobian, own = self._slopes[:, j], self.residuals[:, j]
        rest = self._information - jacobian.T @ jacobian
        rest.flat[:: len(rest) + 1] += 1e-11 * self._information.diagonal()
        pull = own @ jacobian
        step = regularized_inverse(rest)[0] @ pull
        squares = ((self.residuals + self._slopes @ step) ** 2).sum(axis=0)
        counts = self.counts.copy()
        counts[j] = 0
        return float(own @ own + pull @ step), float(
            np.median(squares[counts > 0] / counts[counts > 0])
        )

    def judge(self, j: int, fall: float, count: int, others: float) -> _Fault | None:
        """Sensor j's fault, if certain and large. Scores are twice the log likelihood ratio."""
        ratio = max(fall / others / count, 1.0)
        noise = count * (ratio - 1 - np.log(ratio))
        form = max(self.biases, key=lambda name: self.biases[name][0][j])
        score, size, square = (float(part[j]) for part in self.biases[form])
        score /= others
        if score > max(_EVIDENCE, count * (ratio - 1) / 2) and square > _LEAST_BIAS**2 * others:
            return _Fault(j, form, size, max(score, noise))
        if noise > _EVIDENCE and ratio > _LEAST_NOISE**2:
            return _Fault(j, "noise", float(np.sqrt(fall / count)), noise)
        return None
