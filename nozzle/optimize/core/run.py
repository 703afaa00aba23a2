"""One run on a black box: its budget, cache, failures, best point, history and progress."""

import math
from collections.abc import Callable

import numpy as np

from nozzle._errors import Cancelled
from nozzle._progress import Progress, ProgressCallback
from nozzle.optimize.core.problem import Outcome, Problem
from nozzle.optimize.core.solution import Iterate, Solution, Stop, Vector

_NO_VALUE = Outcome(math.inf)
_CACHE_BYTES = 2**26
_LARGEST_POINT_IN_HISTORY = 100
_TRIES_AT_A_START = 200
_FAR = 1e30
"""A best point this many scales from the start is on its way to infinity."""


class Halt(Exception):
    """Ends a search from inside an evaluation."""

    def __init__(self, status: Stop) -> None:
        self.status = status


class Run:
    """The only way from a search to the user's function, so that every search keeps the rules."""

    def __init__(
        self, problem: Problem, budget: int, seed: int, progress: ProgressCallback | None
    ) -> None:
        self.space = problem._space
        self.rng = np.random.default_rng(seed)
        self.budget = budget
        self.evaluations = 0
        self.iterations = 0
        self.penalty = 0.0
        """The weight of the violation in `value`."""
        self.allowed_violation = 0.0
        """A point with no more violation than this is feasible."""
        self.violation_limit = math.inf
        """A point with more violation than this has an infinite `value`."""
        self.after_iteration: Callable[[Run], None] | None = None
        self.best_x = self.space.start
        self.best = Outcome(math.inf, math.inf)
        self._problem = problem
        self._progress = progress
        self._cache: dict[bytes, tuple[float, float]] = {}
        self._cache_size = _CACHE_BYTES // (self.best_x.nbytes + 200)
        self._history: list[Iterate] = []
        self._failures = 0
        self._failures_in_a_row = 0
        self._cause: BaseException | None = None

    def value(self, x: Vector) -> float:
        """The objective plus the penalized violation; infinite where the function fails."""
        fun, violation = self.measure(x)
        return fun + self.penalty * violation if violation <= self.violation_limit else math.inf

    def measure(self, x: Vector) -> tuple[float, float]:
        """The objective and the violation. A point that has been seen before costs nothing."""
        return self._cache.get(x.tobytes()) or self._evaluate(x)[:2]

    def outcome(self, x: Vector) -> Outcome:
        """With residuals or constraints, which are None on failure. Only the best are cached."""
        if self._history and np.array_equal(x, self.best_x):
            return self.best
        return self._evaluate(x)

    def end_iteration(self) -> None:
        """Count an iteration of the search."""
        self.iterations += 1
        if self.after_iteration is not None:
            self.after_iteration(self)

    def working_start(self) -> Vector:
        """The start or, if the function fails there, a random point near it where it does not."""
        space = self.space
        x = space.start
        for attempt in range(_TRIES_AT_A_START):
            if self.measure(x)[0] < math.inf:
                return x
            reach = 0.1 * 2.0 ** (attempt % 10)
            x = space.start + reach * space.scale * self.rng.standard_normal(x.size)
            x[space.discrete] = np.rint(x[space.discrete])
            x = space.clip(x)
        raise Halt(Stop.FAILED)

    def solution(self, status: Stop) -> Solution:
        """The best point so far: the lowest of the feasible ones, or else the least infeasible."""
        if not self._history and status is not Stop.CANCELLED:
            status = Stop.FAILED
        elif status is Stop.CONVERGED and self._failures_in_a_row >= max(10, 2 * self.best_x.size):
            # The steps shrank because the function stopped working, not because of a minimum.
            status = Stop.STALLED
        return Solution(
            x=self.space.decode(self.best_x),
            fun=self.best.fun if self._history else math.nan,
            violation=self.best.violation if self._history else math.nan,
            residuals=self.best.residuals,
            status=status,
            nfev=self.evaluations,
            nit=self.iterations,
            history=tuple(self._history),
            failures=self._failures,
            cause=self._cause,
        )

    def _evaluate(self, x: Vector) -> Outcome:
        if self.evaluations >= self.budget:
            raise Halt(Stop.BUDGET)
        self.evaluations += 1
        outcome = self._call(x)
        if len(self._cache) >= self._cache_size:
            self._cache.clear()
        self._cache[x.tobytes()] = outcome[:2]
        if outcome is not _NO_VALUE and self._rank(outcome) < self._rank(self.best):
            self._keep(x, outcome)
        if self._progress is not None and self._progress(self._standing()):
            raise Halt(Stop.CANCELLED)
        return outcome

    def _call(self, x: Vector) -> Outcome:
        try:
            outcome = self._problem._read(self._problem.function(self.space.decode(x)))
            _check(outcome, self.best)
        except (Cancelled, MemoryError):
            raise
        except Exception as error:
            self._failures += 1
            self._failures_in_a_row += 1
            self._cause = self._cause or error
            return _NO_VALUE
        self._failures_in_a_row = 0
        return outcome

    def _rank(self, outcome: Outcome) -> tuple[float, float]:
        return max(outcome.violation, self.allowed_violation), outcome.fun

    def _keep(self, x: Vector, outcome: Outcome) -> None:
        self.best_x, self.best = x.copy(), outcome
        point = self.space.decode(x) if x.size <= _LARGEST_POINT_IN_HISTORY else None
        self._history.append(Iterate(self.evaluations, outcome.fun, outcome.violation, point))
        if outcome.fun < -1e300 or (abs(x - self.space.start) > _FAR * self.space.scale).any():
            raise Halt(Stop.UNBOUNDED)

    def _standing(self) -> Progress:
        if not self._history:
            return Progress(evaluations=self.evaluations)
        feasible = self.best.violation <= self.allowed_violation
        return Progress(evaluations=self.evaluations, objective=self.best.fun, feasible=feasible)


def _check(outcome: Outcome, earlier: Outcome) -> None:
    if not math.isfinite(outcome.fun):
        raise FloatingPointError(f"the objective was {outcome.fun}")
    if not math.isfinite(outcome.violation):
        raise FloatingPointError(f"a constraint was {outcome.violation}")
    now, before = outcome.residuals, earlier.residuals
    if now is not None and before is not None and now.size != before.size:
        raise ValueError(f"the number of residuals changed from {before.size} to {now.size}")
