"""A fit with its error bars, put to the test of a second fit where they may mislead."""

from dataclasses import dataclass, replace

import numpy as np

from nozzle.network.calibration.fit.rounds import Fit, fit
from nozzle.network.calibration.request import CalibrationRequest
from nozzle.network.calibration.review.alternative_fits import (
    Alternative,
    alternative_at,
    find_alternative,
    has_wandered,
)
from nozzle.network.calibration.review.identifiability import saturating
from nozzle.network.calibration.review.quality import Quality, judge_fit
from nozzle.network.calibration.review.uncertainty import Uncertainty
from nozzle.network.solver.state import Array, Indices
from nozzle.optimize import Stop

_BETTER = -2.0
"""An alternative fit whose chi-square is this much lower is a better local minimum."""


@dataclass(frozen=True)
class Assessment:
    fit: Fit
    uncertainty: Uncertainty
    quality: Quality
    alternative: Alternative | None = None

    @property
    def errors(self) -> Array:
        """As they are reported; infinite for a parameter that is not identifiable."""
        widened = self.uncertainty.widened(self.quality.error_scale)
        return np.where(self.uncertainty.identifiable, widened, np.inf)


def assess(request: CalibrationRequest, found: Fit, order: Indices) -> Assessment:
    """Its fit is another than `found` if a better one turns up."""
    best = _as_it_stands(request, found)
    if found.status is not Stop.CONVERGED or not (has_wandered(found) or best.quality.poor):
        return best
    found.misfit.predictor.stage = "Looking for another fit"
    alternative = find_alternative(found, best.errors, best.quality.error_scale, order)
    if alternative and alternative.rise < _BETTER:
        # On one level the fit only goes down, so it stays in that local minimum.
        downhill = request.model_copy(update={"method": "levenberg-marquardt"})
        deeper = fit(
            downhill, found.misfit.predictor, found.sigmas, found.misfit.watched, alternative.x
        )
        best = _as_it_stands(request, replace(deeper, history=found.history + deeper.history))
        alternative = alternative_at(deeper, found.survey.x, best.quality.error_scale)
    if alternative:
        best.uncertainty.refute(alternative.refutes(best.fit, best.errors))
    return replace(best, alternative=alternative)


def _as_it_stands(request: CalibrationRequest, found: Fit) -> Assessment:
    assert found.survey.sums is not None
    sensors, unknowns = found.campaign.sensors, found.misfit.unknowns
    curvature = found.survey.sums.curvature
    uncertainty = Uncertainty(request.network, sensors, unknowns, found.values, curvature)
    uncertainty.unbound(saturating(found, uncertainty.errors, uncertainty.identifiable))
    return Assessment(found, uncertainty, judge_fit(found, uncertainty.rank))
