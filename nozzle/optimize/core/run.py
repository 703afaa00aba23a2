"""One run on a `Problem`: its budget, cache, failures, best point, history and progress."""

import hashlib
import math
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from statistics import fmean, stdev

import numpy as np

from nozzle._progress import Progress, ProgressCallback
from nozzle.optimize.core.failures import Failures, as_gradient
from nozzle.optimize.core.problem import Outcome, Problem
from nozzle.optimize.core.solution import Iterate, Solution, Stop, Vector

_NO_VALUE = Outcome(math.inf)
_CACHE_BYTES = 2**26
_LARGEST_POINT_KEPT = 100
"""In variables. The history leaves a larger point out, and the cache holds its digest."""
_TRIES_AT_A_START = 200
_FAR = 1e30
"""A best point this many scales from the start is on its way to infinity."""
_FINAL_SAMPLES = 16
_COARSE_EVALUATIONS = 1000
"""For each variable: a limit on a coarse level, however cheap it is said to be."""


class Halt(Exception):
    """Ends a search from inside an evaluation."""

    def __init__(self, status: Stop) -> None:
        self.status = status


class Run:
    """The only way from a search to the user's function, so that every search keeps the rules."""

    def __init__(
        self,
        problem: Problem,
        budget: float,
        rng: np.random.Generator,
        progress: ProgressCallback | None,
    ) -> None:
        self.problem, self.space, self.rng = problem, problem._space, rng
        self.budget = budget
        self.noisy = problem.noisy
        """Whether the function gives another value each time that it is called at one point."""
        self.evaluations = 0
        self.iterations = 0
        self.penalty = 0.0
        """The weight of the violation in `value`."""
        self.allowed_violation = 0.0
        """A point with no more violation than this is feasible."""
        self.violation_limit = math.inf
        """A point with more violation than this has an infinite `value`."""
        self.constraint_scales: Vector | None = None
        """The units in which the search measures each constraint's violation."""
        self.stationary = False
        """Whether the last search found the Karush-Kuhn-Tucker conditions to hold."""
        self.after_iteration: Callable[[Run], None] | None = None
        self.best_x = self.space.start
        self.best = Outcome(math.inf, math.inf)
        self.failures = Failures()
        self._progress = progress
        self._cache: dict[bytes, Outcome] = {}
        self._cached_bytes = 0
        self._history: list[Iterate] = []
        self._gradients = 0
        self._coarse_evaluations: list[int] = []
        self._coarse_cost = 0.0
        self._samples: list[float] = []
        """Fresh values at the best point."""
        self._finishing = False

    @property
    def cost(self) -> float:
        """The work so far on all levels of fidelity, in evaluations of the finest."""
        return self.evaluations + self._coarse_cost

    @property
    def left(self) -> float:
        """The evaluations that the search may still make."""
        return self.budget - self.cost - (0 if self._finishing else self._final_samples)

    @property
    def feasible(self) -> bool:
        """Whether the best point is."""
        return self.violation(self.best) <= self.allowed_violation

    def value(self, x: Vector) -> float:
        """The objective plus the penalized violation; infinite where the function fails."""
        fun, violation = self.measure(x)
        return fun + self.penalty * violation if violation <= self.violation_limit else math.inf

    def measure(self, x: Vector) -> tuple[float, float]:
        """The objective and the violation. A point that has been seen before costs nothing."""
        outcome = self._recall(x) or self._evaluate(x)
        return outcome.fun, self.violation(outcome)

    def outcome(self, x: Vector) -> Outcome:
        """With residuals or constraints, which are None on failure. Residuals are not cached."""
        if self.best.residuals is None:
            return self._recall(x) or self._evaluate(x)
        return self.best if np.array_equal(x, self.best_x) else self._evaluate(x)

    def violation(self, outcome: Outcome) -> float:
        """In the units of `constraint_scales`."""
        if self.constraint_scales is None or outcome.constraints is None:
            return outcome.violation
        return float(np.maximum(outcome.constraints / self.constraint_scales, 0.0).sum())

    def gradient(self, x: Vector) -> Vector:
        """The problem's own gradient, which the budget does not count; NaN where it fails."""
        function = self.problem.gradient
        assert function is not None
        self._gradients += 1
        gradient = self.failures.attempt(lambda: as_gradient(function(x.copy()), x.size))
        return np.full(x.size, np.nan) if gradient is None else gradient

    def resample(self, count: int) -> list[float]:
        """Take fresh samples at the best point, and return all that it has had.

        Their mean becomes its value, since the value that made it the best was probably lucky.
        """
        for _ in range(count):
            if (outcome := self._call(self.best_x)) is not _NO_VALUE:
                self._samples.append(outcome.fun)
                self.best = self.best._replace(fun=fmean(self._samples))
                self._remember(self.best_x, self.best)
            self._report()
        return self._samples

    def prefer(self, x: Vector) -> bool:
        """Make `x` the best point if it is as good but for rounding; tell whether it is."""
        outcome = self.outcome(x)
        if close := outcome.fun <= self.best.fun + 1e-10 * abs(self.best.fun):
            self.best_x, self.best = x.copy(), outcome
        return close

    def end_iteration(self) -> None:
        """Count an iteration of the search."""
        self.iterations += 1
        if self.after_iteration is not None:
            self.after_iteration(self)

    @contextmanager
    def holding_back(self, evaluations: float) -> Iterator[None]:
        """Inside this block, the budget runs out so many evaluations early."""
        budget, self.budget = self.budget, self.budget - evaluations
        try:
            yield
        finally:
            self.budget = budget

    def coarse_runs(self) -> Iterator["Run"]:
        """A run on each level of fidelity not yet used, the coarsest first, with its share."""
        levels = self.problem.fidelities
        while (k := len(self._coarse_evaluations)) < len(levels):
            share = self.left / (len(levels) - k + 1) / levels[k].cost
            coarse = Run(
                self.problem._on(levels[k]),
                min(share, max(self.budget, _COARSE_EVALUATIONS * self.best_x.size)),
                self.rng,
                lambda _: self._progress is not None and self._progress(self._standing()),
            )
            coarse.space = self.space
            try:
                yield coarse
            finally:
                self._coarse_evaluations.append(coarse.evaluations)
                self._coarse_cost += coarse.evaluations * levels[k].cost
                if isinstance(coarse.failures.cause, Exception):
                    self.failures.add(coarse.failures.cause, coarse.failures.count)

    def search_from(self, x: Vector, search: Callable[["Run", Vector], object]) -> Vector:
        """The best point of a search that may fail or run out, as one on a coarse level may."""
        try:
            search(self, self.working_start(x))
        except Halt as halt:
            if halt.status is Stop.CANCELLED:
                raise
            if halt.status is not Stop.BUDGET:
                return x
        return self.best_x if self._history else x

    def working_start(self, start: Vector) -> Vector:
        """`start` or, if the function fails there, a random point near it where it does not."""
        space, x = self.space, start
        for attempt in range(_TRIES_AT_A_START):
            if self.measure(x)[0] < math.inf:
                return x
            reach = 0.1 * 2.0 ** (attempt % 10)
            x = start + reach * space.scale * self.rng.standard_normal(x.size)
            x[space.discrete] = np.rint(x[space.discrete])
            x = space.clip(x)
        raise Halt(Stop.FAILED)

    def solution(self, status: Stop) -> Solution:
        """The best point so far: the lowest of the feasible ones, or else the least infeasible."""
        self._finishing, self._samples, error = True, [], None
        if not self._history and status is not Stop.CANCELLED:
            status = Stop.FAILED
        elif status is Stop.CONVERGED and self.failures.in_a_row >= max(10, 2 * self.best_x.size):
            # The steps shrank because the function stopped working, not because of a minimum.
            status = Stop.STALLED
        if status not in (Stop.FAILED, Stop.CANCELLED):
            try:
                self.resample(min(self._final_samples, int(self.left)))
            except Halt as halt:
                status = halt.status
        if len(self._samples) > 1:
            error = stdev(self._samples) / math.sqrt(len(self._samples))
        return Solution(
            x=self.space.decode(self.best_x),
            fun=self.best.fun if self._history else math.nan,
            standard_error=error,
            violation=self.best.violation if self._history else math.nan,
            constraints=self.best.constraints,
            residuals=self.best.residuals,
            status=status,
            nfev=self.evaluations,
            njev=self._gradients,
            coarse_nfev=tuple(self._coarse_evaluations),
            coarse_cost=self._coarse_cost,
            nit=self.iterations,
            history=tuple(self._history),
            failures=self.failures.count,
            cause=self.failures.cause,
        )

    @property
    def _final_samples(self) -> int:
        return int(min(_FINAL_SAMPLES, self.budget / 10)) if self.noisy else 0

    def _recall(self, x: Vector) -> Outcome | None:
        outcome = self._cache.get(_key(x))
        if outcome is not None and self.constraint_scales is not None:
            # In new units of the constraints, an old point may be the best.
            self._keep_if_best(x, outcome)
        return outcome

    def _remember(self, x: Vector, outcome: Outcome) -> None:
        if self._cached_bytes >= _CACHE_BYTES:
            self._cache, self._cached_bytes = {}, 0
        key = _key(x)
        self._cache[key] = outcome if outcome.residuals is None else Outcome(outcome.fun)
        self._cached_bytes += len(key) + 300 + getattr(outcome.constraints, "nbytes", 0)

    def _evaluate(self, x: Vector) -> Outcome:
        outcome = self._call(x)
        self._remember(x, outcome)
        self._keep_if_best(x, outcome)
        self._report()
        return outcome

    def _call(self, x: Vector) -> Outcome:
        if self.left < 1:
            raise Halt(Stop.BUDGET)
        self.evaluations += 1
        problem, point = self.problem, self.space.decode(x)
        outcome = self.failures.attempt(
            lambda: _checked(problem._read(problem.function(point)), self.best)
        )
        return outcome or _NO_VALUE

    def _rank(self, outcome: Outcome) -> tuple[float, float]:
        return max(self.violation(outcome), self.allowed_violation), outcome.fun

    def _keep_if_best(self, x: Vector, outcome: Outcome) -> None:
        if outcome is _NO_VALUE or self._rank(outcome) >= self._rank(self.best):
            return
        self.best_x, self.best, self._samples = x.copy(), outcome, []
        point = self.space.decode(x) if x.size <= _LARGEST_POINT_KEPT else None
        self._history.append(Iterate(self.evaluations, outcome.fun, outcome.violation, point))
        far = (abs(x - self.space.start) > _FAR * self.problem._space.scale).any()
        # A sum of squares cannot fall without limit.
        if outcome.residuals is None and (far or outcome.fun < -1e300):
            raise Halt(Stop.UNBOUNDED)

    def _report(self) -> None:
        if self._progress is not None and self._progress(self._standing()):
            raise Halt(Stop.CANCELLED)

    def _standing(self) -> Progress:
        if not self._history:
            return Progress(evaluations=self.evaluations)
        return Progress(
            evaluations=self.evaluations, objective=self.best.fun, feasible=self.feasible
        )


def _key(x: Vector) -> bytes:
    return x.tobytes() if x.size <= _LARGEST_POINT_KEPT else hashlib.sha256(x.tobytes()).digest()


def _checked(outcome: Outcome, earlier: Outcome) -> Outcome:
    if not math.isfinite(outcome.fun):
        raise FloatingPointError(f"the objective was {outcome.fun}")
    if not math.isfinite(outcome.violation):
        raise FloatingPointError(f"a constraint was {outcome.violation}")
    for name in ("residuals", "constraints"):
        now, before = getattr(outcome, name), getattr(earlier, name)
        if now is not None and before is not None and now.size != before.size:
            raise ValueError(f"the number of {name} changed from {before.size} to {now.size}")
    return outcome
