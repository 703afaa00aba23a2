"""What chi-square says of the network and the sigmas."""

from typing import NamedTuple

import numpy as np

from nozzle._schema import Notice
from nozzle.network.calibration.fit.losses import error_scale
from nozzle.network.calibration.fit.rounds import Fit

_UNLIKELY = 1e-3
_POOR, _TOO_GOOD = 1.1, 0.5
"""Reduced chi-squares. A large campaign makes smaller departures certain, but they do no harm."""


class Quality(NamedTuple):
    chi_square: float
    readings: int
    freedom: int
    reduced: float | None
    error_scale: float
    poor: bool
    notices: list[Notice]


def judge_fit(fit: Fit, rank: int) -> Quality:
    # Imported here because SciPy is slow to load.
    from scipy.special import chdtrc

    weighting = fit.misfit.weighting
    normalized = fit.residuals / fit.sigmas.of(fit.misfit.predictor.campaign.measured)
    normalized = normalized[~np.isnan(normalized)]
    chi_square, freedom = float(normalized @ normalized), max(normalized.size - rank, 0)
    if not freedom:
        message = (
            "There are no more readings than the parameters can absorb, so the fit cannot show a "
            "wrong network or a faulty sensor. Add operating points or sensors."
        )
        notice = Notice(code="no_redundancy", message=message)
        return Quality(chi_square, normalized.size, 0, None, 1.0, False, [notice])
    reduced, chance = chi_square / freedom, chdtrc(freedom, chi_square)
    poor = reduced > _POOR and chance < _UNLIKELY
    scale = float(np.sqrt(reduced)) if poor else 1.0
    if weighting.loss != "squares":
        scale = error_scale(weighting.loss, weighting.loss_scale, normalized, freedom)
    stated = f"Chi-square is {reduced:.3g} per degree of freedom, where about 1 is expected"
    notices = []
    if poor:
        message = (
            f"{stated}: the network misses something, a sensor is faulty, the sigmas (in Pa, K "
            "and kg/s) are too small, or another start would fit better. Standard errors were "
            f"widened {scale:.3g} times, which allows for scatter but not for bias."
        )
        notices.append(Notice(code="poor_fit", message=message))
    elif reduced < _TOO_GOOD and chance > 1 - _UNLIKELY:
        message = f"{stated}: the sigmas are larger than the scatter, and so are the error bars."
        notices.append(Notice(code="sigmas_too_large", message=message))
    return Quality(chi_square, normalized.size, freedom, reduced, scale, bool(poor), notices)
