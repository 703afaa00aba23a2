"""Each sensor's residuals before and after the fit, and its points for a plot."""

from typing import NamedTuple

import numpy as np

from nozzle.network.calibration.fit.rounds import Fit
from nozzle.network.calibration.results import Residuals, SensorFit, SensorPoints, SuspectSensor
from nozzle.network.solver.state import Array, Indices

_PLOTTED, _PLOTTED_IN_ALL = 200, 20_000


class Before(NamedTuple):
    """The predictions of the network as given, for the first points in a random `order`."""

    order: Indices
    predicted: Array

    @property
    def points(self) -> Indices:
        return self.order[: len(self.predicted)]


def sensor_fits(fit: Fit, before: Before, suspects: list[SuspectSensor]) -> list[SensorFit]:
    campaign = fit.campaign
    sigmas = fit.sigmas.sensors.at()
    kinds = {suspect.column: suspect.kind for suspect in suspects}
    plotted = min(_PLOTTED, _PLOTTED_IN_ALL // len(campaign.sensors))
    fits, tags = [], campaign.tags
    for j, column in enumerate(campaign.columns):
        fit.misfit.predictor.report()
        measured, sigma = campaign.measured[:, j], sigmas[:, j]
        residuals = measured - fit.survey.predicted[:, j]
        compared, normalized = ~np.isnan(residuals), fit.survey.standardized[:, j].astype(float)
        earlier = np.full(measured.size, np.nan)
        earlier[before.points] = before.predicted[:, j]
        shown = before.order[compared[before.order]][:plotted]
        if column in kinds and shown.size:
            # Thinning must not hide the very readings that made the sensor suspect.
            worst = np.argsort(-np.nan_to_num(np.abs(normalized)))[: min(5, shown.size)]
            shown = np.r_[shown[: plotted - worst.size], worst]
        shown = np.unique(shown)
        count = int(np.count_nonzero(compared))
        points = SensorPoints(
            rows=campaign.rows[shown].tolist(),
            measured=measured[shown].tolist(),
            before=[None if value != value else value for value in earlier[shown].tolist()],
            after=fit.survey.predicted[shown, j].tolist(),
        )
        fits.append(
            SensorFit(
                column=column,
                unit=campaign.unit(j),
                readings=count,
                skipped=(len(measured) if campaign.averages else campaign.reading.rows) - count,
                sigma=np.sqrt(np.mean(sigma[~np.isnan(measured)] ** 2)),
                sigma_source=fit.sigmas.sources[j],
                before=_residuals(measured - earlier, (measured - earlier) / sigma),
                after=_residuals(residuals, normalized),
                suspect=kinds.get(column),
                points=points,
                tag=tags.get(column),
            )
        )
    return fits


def chi_square_before(fit: Fit, before: Before, readings: int) -> float | None:
    """Scaled up to so many readings."""
    measured = fit.campaign.measured[before.points]
    normalized = (measured - before.predicted) / fit.sigmas.sensors.at(before.points)
    return None if np.isnan(normalized).all() else float(np.nanmean(normalized**2)) * readings


def _residuals(residuals: Array, normalized: Array) -> Residuals | None:
    compared = ~np.isnan(residuals)
    if not compared.any():
        return None
    residuals, normalized = residuals[compared], normalized[compared]
    return Residuals(
        mean=residuals.mean(),
        rms=np.sqrt(np.mean(residuals**2)),
        normalized_mean=normalized.mean(),
        normalized_rms=np.sqrt(np.mean(normalized**2)),
    )
