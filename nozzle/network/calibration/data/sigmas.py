"""The scatter of each value: given, seen in a log, or else estimated from the residuals."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from nozzle.network.calibration.data.accuracies import usual_sizes
from nozzle.network.calibration.data.campaign import Campaign
from nozzle.network.calibration.data.columns import Mask, typical
from nozzle.network.calibration.rig import Accuracy
from nozzle.network.solver.state import Array, Indices

Source = Literal["given", "estimated", "assumed"]

_FEWEST_TO_ESTIMATE = 10


@dataclass(frozen=True)
class Scatter:
    """The standard deviations of some columns' values."""

    values: Array
    """By point and column."""
    absolute: Array
    relative: Array
    usual: Array
    """The size of a usual value."""
    averaged: Array | None = None
    """For a log, that of each mean, in place of the above."""

    def at(self, points: Indices | slice = slice(None)) -> Array:
        """By point and column."""
        if self.averaged is not None:
            return self.averaged[points]
        values = self.values[points]
        if not self.relative.any():
            return np.broadcast_to(self.absolute, values.shape)
        # Without a fixed part, a reading of zero would have infinite weight.
        least = np.where(self.absolute > 0, 0.0, self.usual / 100)
        return np.hypot(self.absolute, self.relative * np.fmax(np.abs(values), least))


@dataclass(frozen=True)
class Sigmas:
    sensors: Scatter
    sources: list[Source]
    inputs: Scatter | None
    """None if the boundary values have no scatter."""

    @property
    def from_residuals(self) -> Mask:
        """The sensors whose sigmas follow the fit, and so cannot test it."""
        return np.equal(self.sources, "estimated") & (self.sensors.averaged is None)

    def targets(self, points: Indices) -> Array:
        """What to fit. A relative sigma favours the readings that err low; this makes up for it."""
        measured, relative = self.sensors.values[points], self.sensors.relative
        return measured * (1 + 2 * relative**2) if relative.any() else measured

    def estimated(self, residuals: Array, parameters: int) -> "Sigmas":
        """With each missing sigma made to suit the normalized `residuals`, if there are enough."""
        if self.sensors.averaged is not None:
            return self
        counts = np.count_nonzero(~np.isnan(residuals), axis=0)
        freedom = 1 - parameters / max(counts.sum(), 1)
        absolute, sources = self.sensors.absolute.copy(), list(self.sources)
        for j, source in enumerate(sources):
            if source != "given" and counts[j] * freedom >= _FEWEST_TO_ESTIMATE and freedom > 0.5:
                scatter = absolute[j] * np.sqrt(np.nanmean(residuals[:, j] ** 2) / freedom)
                absolute[j], sources[j] = max(scatter, 1e-7 * self.sensors.usual[j]), "estimated"
        return replace(self, sensors=replace(self.sensors, absolute=absolute), sources=sources)


def read_sigmas(campaign: Campaign, stated: Mapping[str, Accuracy]) -> Sigmas:
    count, usual = len(campaign.input_names), usual_sizes(campaign)
    given = [stated.get(column) for column in campaign.all_columns]
    absolute = np.array([(each and each.absolute) or 0.0 for each in given])
    relative = np.array([(each and each.relative) or 0.0 for each in given])
    inputs, sensors = (
        Scatter(values, absolute[part], relative[part], usual[part])
        for values, part in (
            (campaign.inputs, slice(count)),
            (campaign.measured, slice(count, None)),
        )
    )
    sources: list[Source] = ["given" if each else "assumed" for each in given[count:]]
    assumed = usual[count:] * [typical(name).scatter for name in campaign.sensors]
    assumed[np.equal(sources, "given")] = 0
    if (averages := campaign.averages) is None:
        sensors = replace(sensors, absolute=sensors.absolute + assumed)
        return Sigmas(sensors, sources, inputs if any(given[:count]) else None)
    single = np.maximum(np.hstack([inputs.at(), sensors.at()]), averages.scatter)
    for j in np.flatnonzero((assumed > 0) & single[:, count:].any(axis=0)):
        sources[j], assumed[j] = "estimated", single[:, count + j].max()
    # A reading that stands still is no better known for it.
    single[:, count:] = np.where(single[:, count:] > 0, single[:, count:], assumed)
    # A lag is extrapolated wrongly in the same way in every stretch, which does not average out.
    lag = max(0.7, np.sqrt(len(single)) / 2) * averages.unsettled
    errors = np.hypot(single * averages.shares, lag)
    sensors = replace(sensors, relative=0 * sensors.relative, averaged=errors[:, count:])
    inputs = replace(inputs, averaged=errors[:, :count])
    return Sigmas(sensors, sources, inputs if errors[:, :count].any() else None)
