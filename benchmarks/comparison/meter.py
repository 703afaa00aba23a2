"""Counts a solver's evaluations, the same way for all, and ends its run."""

import math
import time
from dataclasses import dataclass

import numpy as np

from benchmarks.comparison.cases import Case, Reading
from benchmarks.comparison.classical import Vector

FEASIBLE = 1e-3
"""The sum of violations that Cocchi et al. accept."""
_LARGEST_REMEMBERED = 100


class Finished(BaseException):
    """Not an Exception, which solvers would survive as a failed evaluation."""


@dataclass
class Score:
    """How one solver did on one case."""

    costs: list[float]
    """For each target, the evaluations after which its best point met it; infinite if never."""
    evaluations: int = 0
    seconds: float = 0.0
    ending: str = "gave up"
    """Or solved, or budget."""


class Meter:
    """A solver is judged by the true value of the feasible point that looked best to it.

    A point that is asked for again costs nothing, unless it gives a fresh sample of noise.
    """

    def __init__(self, case: Case, budget: int) -> None:
        self.case, self.budget = case, budget
        self.score = Score([math.inf] * len(case.targets))
        self._rng = np.random.default_rng(case.seed)
        self._seen: dict[bytes, Reading] = {}
        self._best = math.inf
        self.start_clock()

    def start_clock(self) -> None:
        self._began = time.process_time()

    def __call__(self, x: Vector) -> Reading:
        x = np.clip(np.asarray(x, dtype=float), self.case.lower, self.case.upper)
        if not self.case.constrained and x.size > _LARGEST_REMEMBERED:
            self._seen.clear()
        if (key := x.tobytes()) not in self._seen or self.case.noisy:
            self._seen[key] = reading = self.case.read(x, self._rng)
            self._count(reading)
        return self._seen[key]

    def _count(self, reading: Reading) -> None:
        score = self.score
        score.evaluations += 1
        score.seconds = time.process_time() - self._began
        feasible = not self.case.constrained or np.maximum(reading.vector, 0).sum() <= FEASIBLE
        if feasible and reading.value < self._best:
            self._best = reading.value
            for k, target in enumerate(self.case.targets):
                if reading.truth <= target:
                    score.costs[k] = min(score.costs[k], score.evaluations)
        if (solved := score.costs[-1] < math.inf) or score.evaluations >= self.budget:
            score.ending = "solved" if solved else "budget"
            raise Finished
