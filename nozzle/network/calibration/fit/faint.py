"""Parameters that start at a size at which they have next to no effect.

The methods see a parameter in units of its start. A leak of 1e-14 m2 then seems to move no sensor,
however much the data ask for one, and so does a hole that starts as wide as a door.
"""

import numpy as np

from nozzle.network.calibration.fit.misfit import Misfit, Survey

_FACTOR = 10.0
_POINTS = 2
_FAINT, _VISIBLE, _WANTED = 1.0, 25.0, 9.0
"""Changes in chi-square: from doubling a faint parameter; from its new start; and the fall that
its slope must promise, for it to be moved."""
_TINY = 1e-3
"""Of a property's usual size. So small a start is moved whether or not the data ask for more."""


def restart_faint(misfit: Misfit, survey: Survey) -> bool:
    """Give each such parameter the nearest start at which it matters. False if there is none."""
    unknowns, sums = misfit.unknowns, survey.sums
    assert sums is not None
    values, curvatures = unknowns.values(survey.x), sums.curvature.diagonal()
    sizes = np.maximum(values, unknowns.size)
    faint = (curvatures * sizes**2 < _FAINT) & (curvatures > 0) & (unknowns.prior_weight == 0)
    starts = {}
    for j in np.flatnonzero(faint).tolist():
        pull = sums.gradient[j] / np.sqrt(_WANTED * curvatures[j])
        if abs(pull) < 1 and sizes[j] > _TINY * unknowns.fields[j].size:
            continue
        factor = 1 / _FACTOR if pull > 1 else _FACTOR
        slopes = survey.slopes[:, :, j]
        telling = np.argsort(-(slopes**2).sum(axis=1))[:_POINTS]
        terms, share = misfit.watched[telling], (slopes[telling] ** 2).sum() / curvatures[j]
        trial, last = values.copy(), 0.0
        trial[j] = sizes[j] * factor
        while unknowns.lower[j] <= trial[j] <= unknowns.upper[j] and share > 0:
            change = float((misfit.change(survey, trial, terms) ** 2).sum() / share)
            # A value that cannot be solved has an effect too, but is no start.
            if np.isnan(change):
                break
            if change > _VISIBLE:
                starts[j] = trial[j]
            # An effect that stops growing has saturated, or was only rounding.
            if j in starts or 0 < change <= 4 * last:
                break
            trial[j], last = trial[j] * factor, change
    for j, start in starts.items():
        unknowns.restart(j, start)
    return bool(starts)
