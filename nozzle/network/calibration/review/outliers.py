"""Faults that show in a sensor's own readings: a value that is stuck, and outliers."""

from typing import NamedTuple

import numpy as np

from nozzle.network.calibration.data.columns import Mask
from nozzle.network.calibration.data.sigmas import Sigmas
from nozzle.network.calibration.fit.rounds import Fit
from nozzle.network.calibration.results import Outlier, SuspectSensor
from nozzle.network.solver.state import Array

_FEWEST, _MOST_LISTED = 5, 100
_OUTLIER = 6.0
"""In standard deviations. Noise alone goes so far once in 500 million readings."""


class Screened(NamedTuple):
    suspects: dict[int, SuspectSensor]
    outliers: list[Outlier]
    bad_points: Mask
    """Where many sensors are far off at once, which points to the boundary values."""
    faulty: Mask
    """All such readings, by point and sensor."""


def screen(fit: Fit, first_sigmas: Sigmas) -> Screened:
    campaign, residuals = fit.campaign, fit.survey.standardized
    columns, compared = campaign.columns, ~np.isnan(residuals)
    first, estimated = first_sigmas.sensors.at(), fit.sigmas.from_residuals
    suspects: dict[int, SuspectSensor] = {}
    stuck, far = np.zeros(compared.shape, bool), np.zeros(compared.shape, bool)
    for j in np.flatnonzero(compared.any(axis=0)).tolist():
        fit.misfit.predictor.report()
        at = np.flatnonzero(compared[:, j])
        measured, predicted = campaign.measured[at, j], fit.survey.predicted[at, j]
        if run := _stuck_from(measured, predicted, float(first[at, j].mean())):
            rows, unit = campaign.rows[at[run]], campaign.unit(j)
            message = (
                f"{campaign.named(j)} stays at about {measured[run].mean():.6g} {unit} from row "
                f"{rows[0]} to row {rows[-1]}, while the network says that it should vary."
            )
            suspects[j] = SuspectSensor(column=columns[j], kind="stuck", message=message)
            stuck[:, j] = True
        else:
            far[at, j] = _outliers(residuals[at, j], predicted if estimated[j] else None)
    bad = far.sum(axis=1) >= np.maximum(3, compared.sum(axis=1) / 4)
    lone = far & ~bad[:, None]
    for j in np.flatnonzero(lone.any(axis=0)).tolist():
        where = campaign.where(lone[:, j])
        message = f"{campaign.named(j)} is far from its other readings' trend in {where}."
        suspects[j] = SuspectSensor(column=columns[j], kind="spikes", message=message)
    outliers = [
        Outlier(row=campaign.rows[point], column=[None, *columns][j])
        for point, j in np.argwhere(np.column_stack([bad, lone]))[:_MOST_LISTED]
    ]
    return Screened(suspects, outliers, bad, stuck | far | bad[:, None])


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


def _outliers(residuals: Array, levels: Array | None) -> Mask:
    """The residuals that are far from both the rest and what their sigma allows.

    The readings' `levels` are given where the sigma was estimated. Outliers have then inflated it,
    so the rest alone are the measure, and their scatter may be in proportion to the level.
    """
    if residuals.size < _FEWEST or (levels is None and np.ptp(residuals) < _OUTLIER):
        return np.zeros(residuals.size, bool)
    distance = np.abs(residuals - np.median(residuals))
    if levels is None:
        return distance > _OUTLIER * max(1.0, 1.4826 * float(np.median(distance)))
    levels = np.maximum(np.abs(levels), 1e-30)
    spread = np.maximum(np.quantile(distance, 0.75), np.quantile(distance / levels, 0.75) * levels)
    # The spread of a few readings is itself uncertain.
    return distance > _OUTLIER * (1 + 6 / residuals.size) * np.maximum(spread / 1.15, 0.01)
