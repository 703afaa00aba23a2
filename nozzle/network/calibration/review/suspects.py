"""The search for faulty sensors, and what is said of each.

Stuck values and outliers show in a sensor's own readings. A bias or excess noise does not: a fit
spreads it over the neighbours, so the largest residual need not be the faulty sensor's. Each
sensor is therefore tried in turn, with the parameters free to adjust in the linearized model:
given an offset, given a gain, or left out.
"""

from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from nozzle._schema import Notice
from nozzle.network.calibration.data.campaign import Campaign, Mask, listed, rows_named
from nozzle.network.calibration.data.sigmas import Sigmas
from nozzle.network.calibration.fit.methods import LONGEST_STEP
from nozzle.network.calibration.fit.misfit import Misfit, Survey, Weighting
from nozzle.network.calibration.fit.rounds import Fit
from nozzle.network.calibration.results import SuspectSensor
from nozzle.network.calibration.review.uncertainty import regularized_inverse
from nozzle.network.solver.state import Array, Indices
from nozzle.optimize import MUlSTREG

_MOST_FAULTS, _REFIT_PASSES = 8, 10
_REFIT = MUlSTREG(tolerance=1, longest_step=LONGEST_STEP)
_FEWEST = 5
_OUTLIER = 6.0
"""In standard deviations. Noise alone goes so far once in 500 million readings."""
_EVIDENCE = 25.0
"""A fall in chi-square of five standard deviations, since many sensors are tried."""
_LEAST_BIAS, _LEAST_NOISE = 0.75, 1.5
"""In standard deviations: smaller faults are not worth a visit to the rig."""
_CANDIDATES = 8


@dataclass(frozen=True)
class _Linearized:
    """By point and sensor, with zeros where nothing is compared. Parameters are of unit size."""

    residuals: Array
    """(predicted - measured) / sigma."""
    weights: Array
    """1 / sigma."""
    predicted: Array
    jacobian: Array
    prior_precision: Array
    prior_gradient: Array


class _Fault(NamedTuple):
    sensor: int
    form: Literal["offset", "gain", "noise"]
    size: float
    """In the sensor's unit, as a fraction of the reading, or as a multiple of its sigma."""
    score: float
    alike: tuple[int, ...] = ()
    """Other sensors that would explain the misfit about as well."""


def find_suspects(
    fit: Fit, first_sigmas: Sigmas, watched: Indices
) -> tuple[list[SuspectSensor], list[Notice]]:
    """Stuck values and outliers are sought in all the data; other faults in the watched points.

    After each find those points are fitted again without it, so that its neighbours are cleared.
    """
    campaign = fit.misfit.predictor.campaign
    suspects, ignored, notices = _stuck_and_outlying(fit, first_sigmas)
    ignored = ignored[watched]
    misfit, survey, terms = fit.misfit, fit.survey, watched

    def refit() -> tuple[Misfit, Survey, Indices]:
        every = np.arange(watched.size)
        rest = Misfit(
            misfit.predictor, Weighting(fit.sigmas, ignored=ignored), watched, survey.x, every
        )
        return rest, rest.survey(_REFIT.solve(rest, budget=_REFIT_PASSES).x), every

    if suspects or notices:
        misfit, survey, terms = refit()
    for _ in range(min(_MOST_FAULTS, max(1, len(campaign.sensors) // 3))):
        if not (fault := _likeliest_fault(_linearized(misfit, survey, terms))):
            break
        j = fault.sensor
        compared = ~ignored[:, j]
        ignored[:, j] = True
        misfit, survey, terms = refit()
        if fault.form == "noise":
            measured = np.where(compared, campaign.measured[watched, j], np.nan)
            sigma = fit.sigmas.of(campaign.measured[watched])[:, j]
            fault = _reconsidered(fault, measured, survey.predicted[:, j], sigma)
        suspects[j] = _suspect(fault, campaign)
    return list(suspects.values()), notices


def _stuck_and_outlying(
    fit: Fit, first_sigmas: Sigmas
) -> tuple[dict[int, SuspectSensor], Mask, list[Notice]]:
    campaign = fit.misfit.predictor.campaign
    columns, compared = campaign.columns, ~np.isnan(fit.residuals)
    sigmas, first = fit.sigmas.of(campaign.measured), first_sigmas.of(campaign.measured)
    suspects: dict[int, SuspectSensor] = {}
    stuck, far = np.zeros(compared.shape, bool), np.zeros(compared.shape, bool)
    for j in np.flatnonzero(compared.any(axis=0)).tolist():
        fit.misfit.predictor.report()
        at = np.flatnonzero(compared[:, j])
        measured = campaign.measured[at, j]
        if run := _stuck_from(measured, fit.survey.predicted[at, j], float(first[at, j].mean())):
            rows, unit = campaign.rows[at[run]], campaign.unit(j)
            message = (
                f"{columns[j]} stays at about {measured[run].mean():.6g} {unit} from row {rows[0]} "
                f"to row {rows[-1]}, while the network says that it should vary."
            )
            suspects[j] = SuspectSensor(column=columns[j], kind="stuck", message=message)
            stuck[:, j] = True
        else:
            far[at, j] = _outliers(fit.residuals[at, j] / sigmas[at, j])
    # Many sensors far off at once point to the row's boundary values, not to the sensors.
    bad_rows = far.sum(axis=1) >= np.maximum(3, compared.sum(axis=1) / 4)
    for j in np.flatnonzero(far[~bad_rows].any(axis=0)).tolist():
        spiky = campaign.rows[far[:, j] & ~bad_rows].tolist()
        message = f"{columns[j]} is far from its other readings' trend in {rows_named(spiky)}."
        suspects[j] = SuspectSensor(column=columns[j], kind="spikes", message=message)
    notices = []
    if bad_rows.any():
        where = rows_named(campaign.rows[bad_rows].tolist())
        message = (
            f"Many sensors are far from the prediction in {where}. "
            "Check the boundary values there, and whether the rig had settled."
        )
        notices.append(Notice(code="suspect_rows", message=message))
    return suspects, stuck | far | bad_rows[:, None], notices


def _stuck_from(measured: Array, predicted: Array, sigma: float) -> slice | None:
    """The readings that stay put while the prediction moves, if there are such."""
    if measured.size < _FEWEST:
        return None
    if predicted.std() > max(3 * sigma, 5 * measured.std()):
        return slice(0, measured.size)
    changes = np.diff(measured)
    edges = np.r_[0, np.flatnonzero(changes) + 1, measured.size]
    longest = int(np.argmax(np.diff(edges)))
    run = slice(edges[longest], edges[longest + 1])
    if run.stop - run.start < _FEWEST:
        return None
    # A coarse display also repeats itself, but only within its resolution.
    resolution = np.abs(changes[changes != 0]).min() if changes.any() else 0.0
    return run if predicted[run].std() > max(3 * sigma, resolution) else None


def _outliers(residuals: Array) -> Mask:
    """The normalized residuals that are far from both the rest and what their sigma allows."""
    if residuals.size < _FEWEST or np.ptp(residuals) < _OUTLIER:
        return np.zeros(residuals.size, bool)
    distance = np.abs(residuals - np.median(residuals))
    return distance > _OUTLIER * max(1.0, 1.4826 * float(np.median(distance)))


def _linearized(misfit: Misfit, survey: Survey, terms: Indices) -> _Linearized:
    unknowns = misfit.unknowns
    values, predicted = unknowns.values(survey.x), survey.predicted[terms]
    size = np.maximum(values, unknowns.size)
    prior = unknowns.prior_weight * size
    return _Linearized(
        *misfit.normalized(predicted, terms),
        predicted=np.nan_to_num(predicted),
        jacobian=survey.slopes * size,
        prior_precision=prior**2,
        prior_gradient=prior * misfit.prior_residuals(values),
    )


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
    message = f"{column} {what}, judged by the other sensors; or the network is wrong near it."
    if fault.alike:
        alike = listed([campaign.columns[j] for j in fault.alike])
        message += f" A fault in one of these would look the same: {alike}."
    kind: Literal["noisy", "biased"] = "noisy" if fault.form == "noise" else "biased"
    return SuspectSensor(column=column, kind=kind, message=message)


def _likeliest_fault(model: _Linearized) -> _Fault | None:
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
    return best._replace(alike=tuple(each.sensor for each in ranking[1:] if each.score > close))


class _Trials:
    def __init__(self, model: _Linearized) -> None:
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
