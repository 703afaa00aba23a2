"""The search for other values that fit as well, which the slopes at one fit cannot show.

Error bars take chi-square for a bowl, in which a value z errors away costs at least z squared.
A fit can wander along a bent valley or into a local minimum, and its error bars are then those
of that place alone.
"""

import copy
from typing import NamedTuple

import numpy as np

from nozzle.network.calibration.data.columns import Mask
from nozzle.network.calibration.fit.methods import LONGEST_STEP
from nozzle.network.calibration.fit.misfit import Misfit
from nozzle.network.calibration.fit.rounds import Fit
from nozzle.network.solver.state import Array, Indices
from nozzle.optimize import MUlSTREG

_WANDERED = 0.25
_PRIOR_WIDTHS = (0.1, 0.5)
"""Priors about the start, in its own size: tight to choose a minimum, then loose to reach it."""
_PASSES = 20
_REFIT = MUlSTREG(tolerance=0.5, longest_step=LONGEST_STEP)
_FEW_POINTS, _LEAST_SAMPLE, _SAMPLE_SHARE = 300, 50, 0.04
_ELSEWHERE = 4.5
"""Standard errors of a sample's fit, which chance seldom reaches among hundreds of parameters."""
_PLAUSIBLE = 9.0
"""The rise in chi-square that three standard errors allow."""


class Alternative(NamedTuple):
    x: Array
    values: Array
    rise: float
    """Of chi-square, from the fit to this one, over the square of the error scale."""

    def refutes(self, fit: Fit, errors: Array) -> Mask:
        """The parameters that lie over twice as far away as their error bars allow."""
        far = np.abs(self.values - fit.values)[: errors.size] > 2 * errors * np.sqrt(
            max(self.rise, 0) + 4
        )
        return far & (self.rise < _PLAUSIBLE)


def has_wandered(fit: Fit) -> bool:
    return bool(np.abs(fit.survey.x - fit.misfit.unknowns.start).max() > _WANDERED)


def find_alternative(
    fit: Fit, errors: Array, error_scale: float, order: Indices
) -> Alternative | None:
    """A second fit, kept near the start. A large campaign pays for it only if a sample differs.

    `errors` are infinite for the parameters that are undetermined anyway.
    """
    unknowns, points = fit.misfit.unknowns, order[~fit.misfit.aside[order]]
    if points.size > _FEW_POINTS:
        sample = points[: max(_LEAST_SAMPLE, round(_SAMPLE_SHARE * points.size))]
        away = np.abs(unknowns.values(_near_the_start(fit, sample, error_scale)) - fit.values)[
            : errors.size
        ]
        if (away <= _ELSEWHERE * errors * np.sqrt(points.size / sample.size)).all():
            return None
    return alternative_at(fit, _near_the_start(fit, points, error_scale), error_scale)


def alternative_at(fit: Fit, x: Array, error_scale: float) -> Alternative | None:
    """None if `x` cannot be solved at every point of the fit."""
    misfit = _misfit(fit, np.flatnonzero(~fit.misfit.aside), x)
    theirs, ours = misfit.cost(x), fit.history[-1].objective
    if not np.isfinite(theirs) or misfit.aside.any():
        return None
    return Alternative(x, misfit.unknowns.values(x), (theirs - ours) / error_scale**2)


def _near_the_start(fit: Fit, points: Indices, error_scale: float) -> Array:
    unknowns = fit.misfit.unknowns
    x, free = unknowns.start, unknowns.prior_weight == 0
    for width in _PRIOR_WIDTHS:
        misfit = _misfit(fit, np.sort(points), x)
        misfit.unknowns = copy.copy(unknowns)
        weight = error_scale / (width * unknowns.size)
        misfit.unknowns.prior_weight = np.where(free, weight, unknowns.prior_weight)
        x = _REFIT.solve(misfit, budget=_PASSES).x
    return x


def _misfit(fit: Fit, points: Indices, start: Array) -> Misfit:
    return Misfit(fit.misfit.predictor, fit.misfit.weighting, points, start, points[:0])
