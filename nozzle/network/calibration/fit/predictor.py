"""The only way from a calibration to the network's solver, so that every solve is counted."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from nozzle._progress import Progress, ProgressCallback, report
from nozzle.network.calibration.data.biases import Biases
from nozzle.network.calibration.data.campaign import Campaign
from nozzle.network.calibration.data.columns import Mask
from nozzle.network.calibration.data.sigmas import Scatter
from nozzle.network.calibration.fit.unknowns import Unknowns
from nozzle.network.model import Network
from nozzle.network.solver.batch import Batch, Name, Solved
from nozzle.network.solver.state import Array, Indices

_CHUNK_POINTS = 256
_CHUNK_SLOPES = 4_000_000
_CHUNK_WORK = 8_000_000
_STORED_VALUES = 100_000_000
_LONGEST_SHIFT = 4.0


class Predicted(NamedTuple):
    """What the instruments would show. By point and sensor, and NaN or zero where a point fails."""

    converged: Mask
    readings: Array
    slopes: Array | None
    """With the unknowns."""
    by_input: Array | None
    """With the boundary values."""


class Predictor:
    """Solves a campaign's operating points, each from its own last solution, and reports.

    Boundary values that have scatter are moved to their likeliest true values, and the readings
    are carried back along their slopes. Slopes taken at the measured values would share their
    errors with the residuals, and so bias the fit (Britt and Luecke, 1973).
    """

    def __init__(
        self,
        network: Network,
        campaign: Campaign,
        unknowns: Unknowns,
        biases: Biases,
        input_scatter: Scatter | None,
        progress: ProgressCallback | None,
    ) -> None:
        self.network, self.campaign, self.unknowns, self.biases = (
            network,
            campaign,
            unknowns,
            biases,
        )
        self._progress, self._scatter = progress, input_scatter
        self._shifts = np.zeros(campaign.inputs.shape if input_scatter else 0, np.float32)
        self._by_input = biases.of_inputs or input_scatter is not None
        self._batch = self._new_batch(campaign.sensors, self._by_input)
        points, size = len(campaign.rows), self._batch.state_size
        varied = len(biases.parts) + self._by_input * len(campaign.input_names)
        self.chunk = self._chunk(len(campaign.sensors), varied)
        """How many points to solve between reports."""
        # Single precision is enough for a start. Past the limit, a point starts from the last.
        self._states = np.full((min(points, _STORED_VALUES // size), size), np.nan, np.float32)
        self._solves = 0
        self.objective: float | None = None
        self.stage = ""

    @property
    def passes(self) -> float:
        return self._solves / len(self.campaign.rows)

    def solve(self, values: Array, points: Indices, *, sensitivities: bool = False) -> Predicted:
        """At most a chunk of points."""
        if self._scatter is None:
            return self._solve(self._batch, values, points, 0.0, sensitivities)
        shifts = self._shifts[points] * self._scatter.at(points)
        found = self._solve(self._batch, values, points, shifts, True)
        assert found.by_input is not None
        self._shifts[points[~found.converged]] = 0
        return found._replace(
            readings=found.readings - np.einsum("psi,pi->ps", found.by_input, shifts)
        )

    def shift(self, points: Indices, errors: Array) -> None:
        """Solve these points next with their boundary values moved by so many sigmas."""
        self._shifts[points] = errors.clip(-_LONGEST_SHIFT, _LONGEST_SHIFT)

    def predict(self, values: Array, points: Indices) -> Array:
        """The readings at any number of points; NaN where a point fails."""
        readings = np.empty((points.size, len(self.campaign.sensors)))
        for i in range(0, points.size, self.chunk):
            readings[i : i + self.chunk] = self.solve(values, points[i : i + self.chunk]).readings
        return readings

    def with_input_slopes(
        self, values: Array, points: Indices
    ) -> Iterator[tuple[Indices, Predicted]]:
        """Some points in chunks, with their slopes with the boundary values too."""
        names, sensors = self.campaign.input_names, self.campaign.sensors
        batch = self._new_batch(sensors, True)
        chunk = self._chunk(len(sensors), len(self.biases.parts) + len(names))
        for i in range(0, points.size, chunk):
            yield (
                points[i : i + chunk],
                self._solve(batch, values, points[i : i + chunk], 0.0, True),
            )

    def read(self, values: Array, names: list[Name], points: Indices) -> Solved:
        """Any readings at a few points, as they truly are, and their slopes with the parameters."""
        inputs = self.biases.true_inputs(
            values[self.unknowns.count :], self.campaign.inputs[points]
        )
        batch = self._new_batch(names, False)
        return self._counted(batch, values, inputs, self._starts(points), True)

    def read_in(self, case: Mapping[str, float], values: Array, names: list[Name]) -> Solved:
        """As `read`, in a load case. A property that it sets is no longer the fitted one."""
        properties = self.unknowns.properties
        batch = Batch(self.network.under(case), (), names, properties)
        free = np.array([".".join(name) not in case for name in properties])
        given = np.where(free, self.unknowns.spread(values), batch.values)
        solved = batch.solve(np.empty((1, 0)), given, sensitivities=True)
        self._count(1)
        return replace(solved, jacobian=self.unknowns.gather(solved.jacobian * free))

    def forget(self, points: Indices) -> Array:
        """Have these points start from nothing, and return the starts that they had."""
        starts = self._starts(points)
        self.remember(points, np.full_like(starts, np.nan))
        return starts

    def remember(self, points: Indices, states: Array) -> None:
        stored = points < len(self._states)
        self._states[points[stored]] = states[stored]

    def explain(self, values: Array, point: int) -> str:
        """Why a point fails."""
        self._count(1)
        inputs = self.biases.true_inputs(values[self.unknowns.count :], self.campaign.inputs[point])
        words = self._batch.explain(inputs, self.unknowns.spread(values))
        return words or "the network's solver did not converge"

    def report(self) -> None:
        if self._progress is not None:
            now = Progress(evaluations=self.passes, objective=self.objective, message=self.stage)
            report(self._progress, now)

    def _solve(
        self,
        batch: Batch,
        values: Array,
        points: Indices,
        shifts: Array | float,
        sensitivities: bool,
    ) -> Predicted:
        biases, count, states = self.biases, self.unknowns.count, self._starts(points)
        errors = values[count:]
        inputs = biases.true_inputs(errors, self.campaign.inputs[points] + shifts)
        solved = self._counted(batch, values, inputs, states, sensitivities)
        self.remember(points[solved.converged], states[solved.converged])
        slopes = by_input = None
        if (jacobian := solved.jacobian) is not None:
            by_input = jacobian[:, :, count:] if jacobian.shape[2] > count else None
            true = np.nan_to_num(solved.readings)
            slopes, by_input = biases.slopes(errors, inputs, true, jacobian[:, :, :count], by_input)
        readings = biases.shown_readings(errors, solved.readings)
        return Predicted(solved.converged, readings, slopes, by_input)

    def _counted(
        self, batch: Batch, values: Array, inputs: Array, states: Array, sensitivities: bool
    ) -> Solved:
        properties = self.unknowns.spread(values)
        solved = batch.solve(inputs, properties, states=states, sensitivities=sensitivities)
        self._count(len(inputs))
        if solved.jacobian is None:
            return solved
        return replace(solved, jacobian=self.unknowns.gather(solved.jacobian))

    def _count(self, points: int) -> None:
        self._solves += points
        self.report()

    def _new_batch(self, readings: list[Name], by_input: bool) -> Batch:
        inputs = self.campaign.input_names
        return Batch(self.network, inputs, readings, self.unknowns.properties, inputs * by_input)

    def _chunk(self, readings: int, others: int) -> int:
        varied = len(self.unknowns.properties) + others
        by_work = _CHUNK_WORK // (self._batch.state_size * (min(readings, varied) + 30))
        return max(1, min(_CHUNK_POINTS, _CHUNK_SLOPES // (readings * varied), by_work))

    def _starts(self, points: Indices) -> Array:
        stored = points < len(self._states)
        states = np.full((points.size, self._batch.state_size), np.nan)
        states[stored] = self._states[points[stored]]
        return states
