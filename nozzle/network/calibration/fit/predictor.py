"""The only way from a calibration to the network's solver, so that every solve is counted."""

import numpy as np

from nozzle._progress import Progress, ProgressCallback, report
from nozzle.network.calibration.data.campaign import Campaign
from nozzle.network.calibration.fit.unknowns import Unknowns
from nozzle.network.model import Network
from nozzle.network.solver.batch import Batch, Solved
from nozzle.network.solver.state import Array, Indices

_CHUNK_POINTS = 128
_CHUNK_SLOPES = 500_000
_CHUNK_WORK = 4_000_000
_STORED_VALUES = 100_000_000


class Predictor:
    """Solves a campaign's operating points, each from its own last solution, and reports."""

    def __init__(
        self,
        network: Network,
        campaign: Campaign,
        unknowns: Unknowns,
        progress: ProgressCallback | None,
    ) -> None:
        self.campaign, self.unknowns, self._progress = campaign, unknowns, progress
        self._batch = Batch(network, campaign.input_names, campaign.sensors, unknowns.properties)
        points, size = len(campaign.rows), self._batch.state_size
        shape = len(campaign.sensors), len(unknowns.properties)
        by_work = _CHUNK_WORK // (size * (min(shape) + 30))
        self.chunk = max(1, min(_CHUNK_POINTS, _CHUNK_SLOPES // (shape[0] * shape[1]), by_work))
        """How many points to solve between reports."""
        # Single precision is enough for a start. Past the limit, a point starts from the last.
        self._states = np.full((min(points, _STORED_VALUES // size), size), np.nan, np.float32)
        self._solves = 0
        self.objective: float | None = None
        self.stage = ""

    @property
    def passes(self) -> float:
        return self._solves / len(self.campaign.rows)

    def solve(self, values: Array, points: Indices, *, sensitivities: bool = False) -> Solved:
        """At most a chunk of points. The Jacobian is with the elements' properties."""
        states = self._starts(points)
        solved = self._batch.solve(
            self.campaign.inputs[points],
            self.unknowns.spread(values),
            states=states,
            sensitivities=sensitivities,
        )
        self.remember(points[solved.converged], states[solved.converged])
        self._solves += points.size
        self.report()
        return solved

    def predict(self, values: Array, points: Indices) -> Array:
        """The readings at any number of points; NaN where a point fails."""
        readings = np.empty((points.size, len(self.campaign.sensors)))
        for i in range(0, points.size, self.chunk):
            readings[i : i + self.chunk] = self.solve(values, points[i : i + self.chunk]).readings
        return readings

    def forget(self, points: Indices) -> Array:
        """Have these points start from nothing, and return the starts that they had."""
        starts = self._starts(points)
        self.remember(points, np.full_like(starts, np.nan))
        return starts

    def remember(self, points: Indices, states: Array) -> None:
        stored = points < len(self._states)
        self._states[points[stored]] = states[stored]

    def _starts(self, points: Indices) -> Array:
        stored = points < len(self._states)
        states = np.full((points.size, self._batch.state_size), np.nan)
        states[stored] = self._states[points[stored]]
        return states

    def explain(self, values: Array, point: int) -> str:
        """Why a point fails."""
        self._solves += 1
        self.report()
        words = self._batch.explain(self.campaign.inputs[point], self.unknowns.spread(values))
        return words or "the network's solver did not converge"

    def report(self) -> None:
        if self._progress is not None:
            now = Progress(evaluations=self.passes, objective=self.objective, message=self.stage)
            report(self._progress, now)
