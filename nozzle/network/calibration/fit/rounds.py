"""The fit: the method's run, and a run again if points change or sigmas are estimated."""

from dataclasses import dataclass, replace

import numpy as np

from nozzle._errors import SolverError
from nozzle.network.calibration.data.campaign import Campaign
from nozzle.network.calibration.data.sigmas import Sigmas
from nozzle.network.calibration.fit.faint import restart_faint
from nozzle.network.calibration.fit.methods import default_passes, minimize
from nozzle.network.calibration.fit.misfit import Misfit, Survey, Weighting
from nozzle.network.calibration.fit.predictor import Predictor
from nozzle.network.calibration.request import CalibrationRequest
from nozzle.network.calibration.results import FitStep
from nozzle.network.solver.state import Array, Indices
from nozzle.optimize import Stop

_ROUNDS, _RETRIES = 12, 3
_SETTLED_SIGMA = 0.03
_WORST = 20


@dataclass(frozen=True)
class Fit:
    misfit: Misfit
    survey: Survey
    status: Stop
    history: list[FitStep]
    values: Array
    two_states: list[int]
    """The points that were seen to have a second steady state."""

    @property
    def sigmas(self) -> Sigmas:
        return self.misfit.weighting.sigmas

    @property
    def campaign(self) -> Campaign:
        return self.misfit.predictor.campaign


def fit(
    request: CalibrationRequest, predictor: Predictor, sigmas: Sigmas, watched: Indices, x: Array
) -> Fit:
    """Fit all the campaign's points from `x`, and keep the Jacobian of the `watched` ones."""
    campaign, unknowns = predictor.campaign, predictor.unknowns
    points = np.arange(len(campaign.rows))
    weighting = Weighting(sigmas, request.loss, request.loss_scale)
    budget = request.max_passes or default_passes(request.method, x.size, points.size)
    pumped = any(element.pumps() for element in request.network.elements)
    two_states: set[int] = set()
    history: list[FitStep] = []
    from_the_start = x is unknowns.start
    change = np.zeros(len(campaign.sensors))
    for number in range(_ROUNDS):
        misfit = Misfit(predictor, weighting, points, x, watched)
        spent = predictor.passes
        solution, status = minimize(request, misfit, budget)
        _check_solvable(misfit, status)
        x, budget = solution.x, budget - solution.nfev
        survey, values = misfit.survey(x), unknowns.values(x)
        _check_solvable(misfit, status)
        history += [
            FitStep(passes=spent + s.evaluations, objective=s.fun) for s in solution.history
        ]
        if from_the_start and not number and budget >= 1 and restart_faint(misfit, survey):
            x = unknowns.start
            continue
        points_changed = not np.isnan(predictor.predict(values, points[misfit.aside])).all()
        if pumped:
            differing, moved = _try_other_states(misfit, survey)
            two_states.update(differing.tolist())
            points_changed |= moved
        # A fit can stall on its own first guesses at the true boundary values.
        points_changed |= bool(sigmas.inputs) and status is Stop.STALLED and number < _RETRIES
        estimated = weighting.sigmas.estimated(survey.standardized, unknowns.count)
        earlier, change = (
            change,
            1 - weighting.sigmas.sensors.absolute / np.maximum(estimated.sensors.absolute, 1e-300),
        )
        # Where the boundary values' scatter explains all, a sensor's own would shrink for ever.
        futile = bool(sigmas.inputs) & (change < 0) & (np.abs(change - earlier) < _SETTLED_SIGMA)
        unsettled = estimated.from_residuals & (np.abs(change) > _SETTLED_SIGMA) & ~futile
        if not points_changed and not unsettled.any():
            sigmas = replace(weighting.sigmas, sources=estimated.sources)
            misfit.weighting = replace(weighting, sigmas=sigmas)
            break
        if budget < 1:
            status = Stop.BUDGET
            break
        weighting = replace(weighting, sigmas=estimated)
    else:
        status = Stop.ITERATIONS
    return Fit(misfit, survey, status, history, values, sorted(two_states))


def _check_solvable(misfit: Misfit, status: Stop) -> None:
    if status is Stop.FAILED or misfit.aside.all():
        point = int(np.argmax(misfit.blocking))
        reason = misfit.predictor.explain(misfit.unknowns.values(misfit.start), point)
        raise SolverError(
            "the network cannot be solved at the file's operating points with its starting "
            f"values; start nearer, or check the boundary columns. In "
            f"{misfit.predictor.campaign.where([point])}: {reason}",
            "network",
        )


def _try_other_states(misfit: Misfit, survey: Survey) -> tuple[Indices, bool]:
    """The points that have a second steady state, and whether any fits better there.

    Each point starts from its last solution, so with a vortex it can stay on a state that an early
    iterate chose and the rig was never in. Such points fit worst, and are solved from nothing.
    """
    predictor = misfit.predictor
    terms = np.flatnonzero(~misfit.aside)
    ours = misfit.normalized(survey.predicted[terms], terms)[0]
    worst = np.argsort(-(ours**2).sum(axis=1), kind="stable")[:_WORST]
    terms, ours = terms[worst], ours[worst]
    starts = predictor.forget(terms)
    predicted = predictor.predict(misfit.unknowns.values(survey.x), terms)
    fresh = misfit.normalized(predicted, terms)[0]
    differs = (np.abs(fresh - ours) > 1).any(axis=1) & ~np.isnan(predicted).all(axis=1)
    better = differs & ((fresh**2).sum(axis=1) < (ours**2).sum(axis=1))
    predictor.remember(terms[~better], starts[~better])
    return terms[differs], bool(better.any())
