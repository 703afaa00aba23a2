"""What chi-square says of the network and the sigmas."""

from typing import NamedTuple

import numpy as np

from nozzle._schema import Notice
from nozzle.network.calibration.fit.losses import error_scale
from nozzle.network.calibration.fit.rounds import Fit

_UNLIKELY = 1e-3
_POOR, _TOO_GOOD = 1.1, 0.5
"""Reduced chi-squares. A large campaign makes smaller departures certain, but they do no harm."""
_POOR_LOG = 2.0
"""For a log, whose errors are themselves estimates from a few stretches."""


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

    weighting, averaged = fit.misfit.weighting, fit.campaign.averages is not None
    normalized = fit.survey.standardized
    counts = np.count_nonzero(~np.isnan(normalized), axis=0)
    chi_square, readings = float(fit.survey.chi_squares.sum()), int(counts.sum())
    freedom = max(readings - rank, 0)
    if not freedom:
        message = (
            "There are no more readings than the parameters can absorb, so the fit cannot show a "
            "wrong network or a faulty sensor. Add operating points or sensors."
        )
        notice = Notice(code="no_redundancy", message=message)
        return Quality(chi_square, readings, 0, None, 1.0, False, [notice])
    reduced = tested = chi_square / freedom
    # A sigma that was estimated from the residuals would only pull chi-square towards 1.
    testing = ~fit.sigmas.from_residuals
    tested_freedom = freedom * counts[testing].sum() / readings
    if not testing.all():
        squares = np.nansum(normalized[:, testing] ** 2, dtype=float)
        tested = squares / tested_freedom if tested_freedom else 1.0
    chance = chdtrc(tested_freedom, tested * tested_freedom)
    poor = tested > (_POOR_LOG if averaged else _POOR) and chance < _UNLIKELY
    scale = float(np.sqrt(max(tested, 1))) if poor or averaged else 1.0
    if weighting.loss != "squares":
        known = normalized[~np.isnan(normalized)].astype(float)
        scale = error_scale(weighting.loss, weighting.loss_scale, known, freedom)
    whose = "" if testing.all() else " for the sensors with a stated sigma"
    stated = f"Chi-square is {tested:.3g} per degree of freedom{whose}, where about 1 is expected"
    notices = []
    if poor:
        message = (
            f"{stated}: the network misses something, a sensor is faulty, the sigmas or biases (in "
            "Pa, K and kg/s) are too small or left out, or another start would fit better. The "
            f"errors from scatter were widened {scale:.3g} times, which allows for no other cause."
        )
        notices.append(Notice(code="poor_fit", message=message))
    elif not averaged and tested < _TOO_GOOD and chance > 1 - _UNLIKELY:
        message = f"{stated}: the sigmas are larger than the scatter, and so are the error bars."
        notices.append(Notice(code="sigmas_too_large", message=message))
    return Quality(chi_square, readings, freedom, reduced, scale, bool(poor), notices)
