"""The instruments' fixed errors, as unknowns of the fit.

An instrument shows `true + offset + gain * (true - zero)`, where the zero is the ambient pressure
for a gauge and otherwise 0. Each offset and gain is an unknown in units of its stated uncertainty.
"""

from collections.abc import Mapping
from typing import Literal, NamedTuple

import numpy as np

from nozzle._errors import InputError
from nozzle.network.calibration.data.accuracies import usual_sizes
from nozzle.network.calibration.data.campaign import Campaign
from nozzle.network.calibration.rig import Accuracy
from nozzle.network.solver.state import Array
from nozzle.tables.options import AMBIENT

MAX_BIASES = 1000


class Bias(NamedTuple):
    column: str
    kind: Literal["offset", "gain"]
    stated: float


class Biases:
    def __init__(self, campaign: Campaign, stated: Mapping[str, Accuracy]) -> None:
        self.parts = [
            Bias(column, kind, size)
            for column, given in stated.items()
            for kind, size in _parts(given)
            if size
        ]
        if len(self.parts) > MAX_BIASES:
            message = f"has {len(self.parts):,} offsets and gains, and the limit is {MAX_BIASES:,}"
            raise InputError(message, "bias")
        index = {column: j for j, column in enumerate(campaign.all_columns)}
        ambient = campaign.reading.ambient_pressure or 0.0
        gauged = {column.name for column in campaign.reading.columns if column.gauge}
        self.zeros: Array = np.array([ambient * (column in gauged) for column in index])
        """Of the inputs and then the sensors."""
        self._offsets, self._gains = np.zeros((2, len(index), len(self.parts)))
        for b, (column, kind, size) in enumerate(self.parts):
            if column == AMBIENT:
                self._offsets[self.zeros > 0, b] = size * (ambient if kind == "gain" else 1)
            else:
                (self._gains if kind == "gain" else self._offsets)[index[column], b] = size
        shares = self._gains + self._offsets / usual_sizes(campaign)[:, None]
        self.shares: Array = shares.max(axis=0).clip(1e-12, 0.05)
        """Each stated uncertainty, as a share of what its instrument reads."""
        count = len(campaign.input_names)
        self._inputs, self._sensors = slice(count), slice(count, None)
        self.of_inputs = bool(shares[self._inputs].any())

    def true_inputs(self, errors: Array, shown: Array) -> Array:
        if not self.of_inputs:
            return shown
        offsets, gains, zeros = self._of(self._inputs, errors)
        return zeros + (shown - offsets - zeros) / (1 + gains)

    def shown_readings(self, errors: Array, true: Array) -> Array:
        offsets, gains, zeros = self._of(self._sensors, errors)
        return true + offsets + gains * (true - zeros)

    def slopes(
        self, errors: Array, inputs: Array, readings: Array, jacobian: Array, by_input: Array | None
    ) -> tuple[Array, Array | None]:
        """From the slopes of the true readings, with the parameters and the true inputs, those of
        the shown readings: with the parameters and then the errors, and with the shown inputs."""
        if not self.parts:
            return jacobian, by_input
        factors = 1 + self._gains @ errors
        own = factors[self._sensors, None]
        by_error = self._changes(self._sensors, readings)
        if by_input is not None:
            by_input = by_input * (own / factors[self._inputs])
            by_error -= by_input @ self._changes(self._inputs, inputs)
        return np.concatenate([jacobian * own, by_error], axis=2), by_input

    def _of(self, part: slice, errors: Array) -> tuple[Array, Array, Array]:
        return self._offsets[part] @ errors, self._gains[part] @ errors, self.zeros[part]

    def _changes(self, part: slice, true: Array) -> Array:
        """What one stated uncertainty of each error adds, by point, column and error."""
        return self._offsets[part] + self._gains[part] * (true - self.zeros[part])[:, :, None]


def _parts(given: Accuracy) -> list[tuple[Literal["offset", "gain"], float | None]]:
    return [("offset", given.absolute), ("gain", given.relative)]
