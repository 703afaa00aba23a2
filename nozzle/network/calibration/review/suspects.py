"""The search for faulty sensors, and what is said of each."""

from typing import Literal

import numpy as np

from nozzle._schema import Notice
from nozzle.network.calibration.data.campaign import Campaign, Mask, listed, rows_named
from nozzle.network.calibration.data.sigmas import Sigmas
from nozzle.network.calibration.fit.methods import LONGEST_STEP
from nozzle.network.calibration.fit.misfit import Misfit, Survey, Weighting
from nozzle.network.calibration.fit.rounds import Fit
from nozzle.network.calibration.results import SuspectSensor
from nozzle.network.calibration.review.culprits import Culprit, Linearized, find_culprit
from nozzle.network.calibration.review.glitches import spikes, stuck_from
from nozzle.network.solver.state import Array, Indices
from nozzle.optimize import MUlSTREG

_MOST_CULPRITS, _REFIT_PASSES = 8, 10
_REFIT = MUlSTREG(tolerance=1, longest_step=LONGEST_STEP)


def find_suspects(
    fit: Fit, first_sigmas: Sigmas, watched: Indices
) -> tuple[list[SuspectSensor], list[Notice]]:
    """Glitches are sought in all the data; then culprits, one at a time, in the watched points.

    After each find those points are fitted again without it, so that its neighbours are cleared.
    """
    campaign = fit.misfit.predictor.campaign
    suspects, ignored, notices = _glitches(fit, first_sigmas)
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
    for _ in range(min(_MOST_CULPRITS, max(1, len(campaign.sensors) // 3))):
        if not (culprit := find_culprit(_linearized(misfit, survey, terms))):
            break
        j = culprit.sensor
        compared = ~ignored[:, j]
        ignored[:, j] = True
        misfit, survey, terms = refit()
        if culprit.fault == "noise":
            measured = np.where(compared, campaign.measured[watched, j], np.nan)
            sigma = fit.sigmas.of(campaign.measured[watched])[:, j]
            culprit = _reconsidered(culprit, measured, survey.predicted[:, j], sigma)
        suspects[j] = _accusation(culprit, campaign)
    return list(suspects.values()), notices


def _glitches(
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
        if run := stuck_from(measured, fit.survey.predicted[at, j], float(first[at, j].mean())):
            rows, unit = campaign.rows[at[run]], campaign.unit(j)
            message = (
                f"{columns[j]} stays at about {measured[run].mean():.6g} {unit} from row {rows[0]} "
                f"to row {rows[-1]}, while the network says that it should vary."
            )
            suspects[j] = SuspectSensor(column=columns[j], kind="stuck", message=message)
            stuck[:, j] = True
        else:
            far[at, j] = spikes(fit.residuals[at, j] / sigmas[at, j])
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


def _linearized(misfit: Misfit, survey: Survey, terms: Indices) -> Linearized:
    unknowns = misfit.unknowns
    values, predicted = unknowns.values(survey.x), survey.predicted[terms]
    size = np.maximum(values, unknowns.size)
    prior = unknowns.prior_weight * size
    return Linearized(
        *misfit.normalized(predicted, terms),
        predicted=np.nan_to_num(predicted),
        jacobian=survey.slopes * size,
        prior_precision=prior**2,
        prior_gradient=prior * misfit.prior_residuals(values),
    )


def _reconsidered(culprit: Culprit, measured: Array, predicted: Array, sigma: Array) -> Culprit:
    """A gross bias bends the fit too far for the linearized model, and passes there for noise.

    Against the fit without the sensor, it shows as errors that follow the reading smoothly.
    """
    known = ~np.isnan(measured - predicted)
    errors, predicted, sigma = (measured - predicted)[known], predicted[known], sigma[known]
    line = np.column_stack([np.ones(errors.size), predicted]) / sigma[:, None]
    scatter = errors / sigma - line @ np.linalg.lstsq(line, errors / sigma)[0]
    if errors.size > 5 and scatter.std() < min(1 + culprit.size, np.abs(errors / sigma).mean()) / 2:
        return culprit._replace(fault="offset", size=float(errors.mean()))
    return culprit


def _accusation(culprit: Culprit, campaign: Campaign) -> SuspectSensor:
    column, size = campaign.columns[culprit.sensor], abs(culprit.size)
    side = "high" if culprit.size > 0 else "low"
    what = {
        "offset": f"reads about {size:.2g} {campaign.unit(culprit.sensor)} too {side}",
        "gain": f"reads about {100 * size:.2g} % too {side}",
        "noise": f"scatters {size:.1f} times as much as its sigma allows",
    }[culprit.fault]
    message = f"{column} {what}, judged by the other sensors; or the network is wrong near it."
    if culprit.rivals:
        rivals = listed([campaign.columns[j] for j in culprit.rivals])
        message += f" A fault in one of these would look the same: {rivals}."
    kind: Literal["noisy", "biased"] = "noisy" if culprit.fault == "noise" else "biased"
    return SuspectSensor(column=column, kind=kind, message=message)
