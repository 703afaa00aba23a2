"""The next design: the one whose run is expected to gain most.

The gain is the expected improvement on the best run, times the chances that the design meets the
limits and that its run succeeds. Runs that are still out are taken to end as predicted.
"""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray
from scipy.special import log_ndtr, ndtr

from nozzle.experiments.plates.levels import WALLS, CorrectedModel, Model
from nozzle.experiments.plates.regression import Array, Prior, Regression
from nozzle.experiments.plates.space import FLOW, STAGGERED, XN, ZN, Space, as_rows
from nozzle.experiments.results import Output, Trial

_FAILURES = Prior(0.2, 0.1, 0.2, 0.5, {0.1: 0.0, 0.5: 0.0}, {0.1: -1.0, 0.4: 0.0})
# Until a run is feasible, this much of the objective is worth a factor of e in the chance.
_WORTH = 0.05
# Less coolant is a sure gain, for which the plain product would risk run after run. So the chance
# counts twice, for as long as that leaves this much to gain.
_SAFE_GAIN = 1e-3
# Designs nearer than this in every logarithm are the same to a mesh or a rig.
_APART = 5e-4
_APART_FROM_FAILURE = 0.01
# Each round of the search: the patterns of holes that go on, and how far their designs move.
_ROUNDS = ((80, 0.3), (40, 0.15), (20, 0.1), (10, 0.06), (6, 0.03), (4, 0.02), (2, 0.01))
_DESIGNS_A_ROUND = 900
_ROWS_A_ROUND = 60_000


class Proposer:
    def __init__(
        self,
        model: Model,
        space: Space,
        trials: Sequence[Trial],
        limits: Sequence[Output],
        objective: str,
    ) -> None:
        self._model, self._space, self._objective = model, space, objective
        self._corrected = CorrectedModel(model, space, trials)
        self._limits = [
            limit
            for limit in limits
            if limit.name in self._corrected.outputs and (limit.min or limit.max)
        ]
        self._taken = as_rows(trials)
        self._apart = np.array(
            [_APART if t.status in ("told", "pending") else _APART_FROM_FAILURE for t in trials]
        )
        ended = [trial for trial in trials if trial.status in ("told", "failed")]
        failed = np.array([trial.status == "failed" for trial in ended], float)
        self._failures = None
        if failed.any():
            self._failures = Regression(_FAILURES, space.features(as_rows(ended)), failed)
        self._record = -math.inf
        feasible = as_rows([trial for trial in trials if trial.feasible])
        if feasible.size:
            self._record = float(self._assess(feasible)[0].max())

    @property
    def has_record(self) -> bool:
        return self._record > -math.inf

    def expect(self, rows: Array) -> None:
        """Count on these designs being run."""
        merit, _, log_chance = self._assess(rows)
        self._record = merit.max(initial=self._record, where=log_chance > math.log(0.5))
        self._corrected.believe(rows)
        self._taken = np.vstack([self._taken, rows])
        self._apart = np.append(self._apart, np.full(len(rows), 4 * _APART))

    def best(self, rng: np.random.Generator) -> tuple[Array, float] | None:
        """A design with its gain or, before any run is feasible, its chance of being so."""
        if self._objective == "mass_flow":
            found = self._search(rng, caution=2)
            if found is None or found[1] > _SAFE_GAIN:
                return found
        return self._search(rng, caution=1)

    def _search(self, rng: np.random.Generator, caution: int) -> tuple[Array, float] | None:
        space = self._space
        size = min(_DESIGNS_A_ROUND, max(_ROWS_A_ROUND // space.optimum.simulation.rows, 100))
        known = space.snap(np.vstack([space.leaders, self._taken]))
        around = (
            space.move(rng, known[rng.integers(len(known), size=size)], 0.3)
            if known.size
            else known
        )
        rows = np.vstack([known, around, space.scatter(rng, 3 * size)])
        rows = self._with_enough_flow(rng, self._with_enough_flow(rng, rows))
        scores = self._score(rows, caution)
        for patterns, reach in _ROUNDS:
            if not rows.size:
                break
            leading = self._leading(rows, scores)[:patterns]
            moved = space.move(rng, rows[np.resize(leading, size)], reach)
            moved[::2] = self._with_enough_flow(rng, moved[::2])
            rows = np.vstack([rows[leading], moved])
            scores = np.append(scores[leading], self._score(moved, caution))
        if not np.isfinite(scores).any():
            return None
        row = rows[scores.argmax()]
        return row, math.exp(scores.max() if self.has_record else self._assess(row[None])[2][0])

    def _with_enough_flow(self, rng: np.random.Generator, rows: Array) -> Array:
        """For least coolant: a Newton step to a flow that just cools the wall.

        The flows between too little for the wall and too much for the drop are too few to hit
        by chance.
        """
        model, space = self._model, self._space
        if not space.varies_flow or not rows.size:
            return rows
        name = model.limited["wall_temperature"]
        pair = space.leaders[[0, 0]]
        pair[1, FLOW] *= math.exp(0.1)
        slope = np.diff(model.log(name, getattr(model.simulate(pair), name))) / 0.1
        mean, deviation = self._corrected.predict(rows, [name])[0][name]
        limit = model.log(name, np.array(model.request.limits.wall_temperature))
        lack = limit - mean - rng.uniform(0, 2.5, len(rows)) * deviation
        flows = rows[:, FLOW] * np.exp(np.clip(np.nan_to_num(lack / slope), -1, 1))
        return np.column_stack([rows[:, :FLOW], space.snap_flow(flows)])

    def _leading(self, rows: Array, scores: Array) -> NDArray[np.intp]:
        """The index of the best design of each pattern of holes, best first."""
        conditions = self._model.request.conditions
        order = np.argsort(-scores, kind="stable")
        counts = np.floor(
            np.array([conditions.length, conditions.width]) / rows[order, XN:ZN] + 1e-9
        )
        patterns = rows[order, STAGGERED] + counts @ [2, 2**20]
        return order[np.sort(np.unique(patterns, return_index=True)[1])]

    def _score(self, rows: Array, caution: int) -> Array:
        merit, doubt, log_chance = self._assess(rows)
        log_chance *= caution
        if self.has_record:
            scores = log_chance + np.log(doubt) + _log_improvement((merit - self._record) / doubt)
        else:
            scores = log_chance + merit / _WORTH
        if self._failures is not None:
            failing = self._failures.predict(self._space.features(rows))[0]
            scores += 3 * np.log(np.clip(1 - failing, 0.03, 1))
        logs, taken = np.log(rows[:, XN:]), np.log(self._taken[:, XN:])
        repeats = rows[:, STAGGERED, None] == self._taken[:, STAGGERED]
        for column in range(logs.shape[1]):
            repeats &= abs(logs[:, column, None] - taken[:, column]) < self._apart
        return np.where(repeats.any(axis=1) | np.isnan(scores), -np.inf, scores)

    def _assess(self, rows: Array) -> tuple[Array, Array, Array]:
        """The merit, which is a logarithm; its deviation; and ln of the chance of feasibility."""
        names = {self._objective, *(limit.name for limit in self._limits)}
        estimates, arrays = self._corrected.predict(
            rows, [n for n in self._corrected.outputs if n in names]
        )
        merit, doubt = estimates.get(self._objective, (np.log(rows[:, FLOW]), np.zeros(len(rows))))
        log_chance = np.zeros(len(rows))
        for limit in self._limits:
            mean, deviation = estimates[limit.name]
            for sign, end in ((-1, limit.min), (1, limit.max)):
                if end:
                    room = sign * (self._model.log(limit.name, np.array(end)) - mean)
                    log_chance += log_ndtr(room / deviation)
        for name, margins in arrays.margins.items():
            if name not in (*WALLS, "pressure_drop"):
                log_chance += np.where(margins >= 0, 0, 1e3 * (margins - 1))
        name, limits = self._model.limited["wall_temperature"], self._model.request.limits
        # Where the correlation fails, the model gives the wall less margin than its value has.
        own = 1 - getattr(arrays, name) / limits.wall_temperature
        log_chance -= 1e3 * (arrays.margins["wall_temperature"] < own - 1e-9)
        merit = merit if self._objective == "htc_rms" else -merit
        return merit, np.maximum(doubt, 1e-4), log_chance


def _log_improvement(z: Array) -> Array:
    """ln E[max(z + N(0, 1), 0)]; far below zero by its asymptote, where the sum would cancel."""
    near = np.maximum(z, -5)
    exact = np.log(near * ndtr(near) + np.exp(-near * near / 2) / math.sqrt(2 * math.pi))
    far = np.minimum(z, -5)
    return exact - (far * far - 25) / 2 - 2 * np.log(far / -5)
