"""Parameters whose effect fades away within a few standard errors.

A passage that is far wider than its neighbours costs almost no pressure. The data then set only a
lower limit to its size, though the slope at the fitted value suggests an interval.
"""

import numpy as np

from nozzle.network.calibration.data.campaign import Mask
from nozzle.network.calibration.fit.rounds import Fit
from nozzle.network.solver.state import Array, Indices

_DOUBTFUL = 0.05
"""Below this relative error, the model is as good as linear over the interval."""
_REACH = 4.0
_FADED = 0.5
_POINTS = 4


def saturating(fit: Fit, errors: Array, candidates: Mask, watched: Indices) -> Mask:
    """Raise each doubtful parameter by four errors, at the points that respond to it most."""
    misfit, survey = fit.misfit, fit.survey
    faded = np.zeros(errors.size, bool)
    for j in np.flatnonzero(candidates & (errors > _DOUBTFUL * fit.values)):
        values = fit.values.copy()
        values[j] = min(values[j] + _REACH * errors[j], misfit.unknowns.upper[j])
        if values[j] < fit.values[j] + errors[j]:
            continue
        slopes = survey.slopes[:, :, j]
        telling = np.argsort(-(slopes**2).sum(axis=1))[:_POINTS]
        terms = watched[telling]
        moved, weights = misfit.normalized(misfit.predictor.predict(values, terms), terms)
        compared = weights > 0
        change = (moved - misfit.normalized(survey.predicted[terms], terms)[0])[compared]
        expected = slopes[telling][compared] * (values[j] - fit.values[j])
        faded[j] = np.linalg.norm(change) < _FADED * np.linalg.norm(expected)
    return faded
