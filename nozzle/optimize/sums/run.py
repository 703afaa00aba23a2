"""One run on a finite sum: its weighted count, budget, failures, best point and progress."""

import math
from abc import abstractmethod
from collections.abc import Callable
from functools import cached_property, partial
from typing import Any, TypeVar

import numpy as np

from nozzle._progress import Progress, ProgressCallback
from nozzle.optimize.core.failures import Failures, as_gradient, as_number
from nozzle.optimize.core.run import Halt
from nozzle.optimize.core.solution import Iterate, Solution, Stop, Vector
from nozzle.optimize.core.solver import Solver
from nozzle.optimize.sums.problem import FiniteSum, Indices, Linear, SquaredTerms, Squares

_Value = TypeVar("_Value")
_REMEMBERED_SUMS = 12
_DEFAULT_PASSES = 10_000


class Point:
    """A mean over some terms at `x`. Each part is computed, and paid for, when first asked for."""

    def __init__(
        self,
        x: Vector,
        value: Callable[[], float],
        gradient: Callable[[], Vector],
        curvature: Callable[[], Vector] | None = None,
        residuals: int = 0,
    ) -> None:
        self.x, self.residuals = x, residuals
        self._value, self._gradient, self._curvature = value, gradient, curvature

    @classmethod
    def of(
        cls, x: Vector, value: float, gradient: Vector, curvature: Any = None, residuals: int = 0
    ) -> "Point":
        """A point that is known already."""
        return cls(x, lambda: value, lambda: gradient, lambda: curvature, residuals)

    @classmethod
    def mean(cls, x: Vector, sums: Squares | None, terms: int) -> "Point":
        """From the sums over so many terms, or None if they failed."""
        if sums is None:
            return cls.of(x, math.inf, np.full(x.size, np.nan))
        value, gradient, curvature, residuals = sums
        return cls.of(x, value / terms, gradient / terms, curvature / terms, residuals)

    @cached_property
    def value(self) -> float:
        """Infinite where the function fails."""
        return self._value()

    @cached_property
    def gradient(self) -> Vector:
        """NaN where the function fails."""
        return self._gradient()

    @cached_property
    def curvature(self) -> Vector:
        """The Gauss-Newton matrix. Only a sum of squares has one."""
        assert self._curvature is not None
        return self._curvature()

    @property
    def usable(self) -> bool:
        """Whether a method can go on from here."""
        return math.isfinite(self.value) and bool(np.isfinite(self.gradient).all())


Objective = Callable[[Vector, Indices], Point]


class SumRun:
    """The only way from a method to the user's terms, so that every method keeps the rules.

    As in Marini, Porcelli and Riccietti, a gradient over a share of the terms counts as that
    share, and a value as that share over the number of variables. Residuals come with their
    Jacobian, and count as one gradient.
    """

    def __init__(
        self,
        problem: FiniteSum | SquaredTerms,
        budget: float,
        seed: int,
        progress: ProgressCallback | None,
    ) -> None:
        self.problem = problem
        self.space = problem._space
        self.rng = np.random.default_rng(seed)
        self.everything = np.arange(problem.terms)
        self.squares = isinstance(problem, SquaredTerms)
        self.iterations = 0
        self._budget = budget
        self._progress = progress
        self._terms_counted = 0.0
        self._x = self.space.start
        self._history: list[Iterate] = []
        self._failures = Failures(problem._survived)
        self._sums: dict[tuple[bytes, int], Squares | None] = {}

    @property
    def evaluations(self) -> float:
        return self._terms_counted / self.problem.terms

    def at(self, x: Vector, indices: Indices) -> Point:
        """The mean of these terms at `x`; for squares, of half their squares."""
        x = self.space.clip(x)
        if isinstance(self.problem, FiniteSum):
            return self.objective(self.problem)(x, indices)
        return Point.mean(x, self._sum(x, indices), indices.size)

    def objective(self, terms: FiniteSum) -> Objective:
        """As `at`, for any sum. One with fewer variables than the problem counts for less."""
        return lambda x, indices: Point(
            x, lambda: self._value(terms, x, indices), lambda: self._gradient(terms, x, indices)
        )

    def nested(self, order: Indices, sizes: list[int]) -> Objective:
        """As `at`, for the samples `order[:size]`. Each reuses the sums of the one inside it."""

        def first(x: Vector, size: int) -> Squares | None:
            key = x.tobytes(), size
            if key not in self._sums:
                inner = max((smaller for smaller in sizes if smaller < size), default=0)
                known = first(x, inner) if inner else None
                failed = inner and known is None
                rest = None if failed else self._sum(x, np.sort(order[inner:size]))
                self._sums[key] = rest and rest.plus(known)
                if len(self._sums) > _REMEMBERED_SUMS:
                    del self._sums[next(iter(self._sums))]
            return self._sums[key]

        def at(x: Vector, indices: Indices) -> Point:
            x = self.space.clip(x)
            return Point.mean(x, first(x, indices.size), indices.size)

        return at

    def linearize(self, x: Vector, indices: Indices) -> Linear | None:
        """The residuals and Jacobian of a few terms, or None if they fail."""
        problem: Any = self.problem
        parts = []
        for i in range(0, indices.size, problem.chunk):
            chunk = indices[i : i + problem.chunk]
            self._charge(chunk.size)
            if (part := self._call(partial(_finite_linear, problem, x, chunk))) is None:
                return None
            parts.append(part)
        return Linear(*map(np.concatenate, zip(*parts, strict=True)))

    def draw(self, indices: Indices, size: int) -> Indices:
        """A random sample of `indices`, in their order."""
        if size >= indices.size:
            return indices
        return indices[np.sort(self.rng.choice(indices.size, size, replace=False, shuffle=False))]

    def start(self, point: Point) -> Point:
        """Keep a first point, which must have a value."""
        if not math.isfinite(point.value):
            raise Halt(Stop.FAILED)
        self.keep(point)
        if not point.usable:
            raise Halt(Stop.FAILED)
        return point

    def keep(self, point: Point) -> None:
        """Make `point`, of the finest level, the answer so far."""
        fun = point.value * (2 * self.problem.terms if self.squares else 1)
        self._x = point.x
        self._history.append(Iterate(self.evaluations, fun, x=point.x if self._small else None))
        if fun < -1e300 or np.abs(point.x - self.space.start).max() > 1e100:
            raise Halt(Stop.UNBOUNDED)

    def solution(self, status: Stop) -> Solution:
        return Solution(
            x=self._x.copy(),
            fun=self._history[-1].fun if self._history else math.nan,
            status=status,
            nfev=self.evaluations,
            nit=self.iterations,
            history=tuple(self._history),
            failures=self._failures.count,
            cause=self._failures.cause,
        )

    @property
    def _small(self) -> bool:
        return self._x.size <= 1000

    def _value(self, problem: FiniteSum, x: Vector, indices: Indices) -> float:
        self._charge(indices.size * x.size / self._x.size**2)
        value = self._call(lambda: _finite(as_number(problem.function(x.copy(), indices))))
        return math.inf if value is None else value

    def _gradient(self, problem: FiniteSum, x: Vector, indices: Indices) -> Vector:
        self._charge(indices.size * x.size / self._x.size)
        gradient = self._call(lambda: as_gradient(problem.gradient(x.copy(), indices), x.size))
        return np.full(x.size, np.nan) if gradient is None else gradient

    def _sum(self, x: Vector, indices: Indices) -> Squares | None:
        problem: Any = self.problem
        self._afford(indices.size)
        total = None
        for i in range(0, indices.size, problem.chunk):
            chunk = indices[i : i + problem.chunk]
            self._charge(chunk.size)
            part = self._call(partial(_finite_sums, problem, x, chunk))
            if part is None:
                return None
            total = part.plus(total)
        return total

    def _afford(self, terms: float) -> None:
        if (self._terms_counted + terms) / self.problem.terms > self._budget:
            raise Halt(Stop.BUDGET)

    def _charge(self, terms: float) -> None:
        self._afford(terms)
        self._terms_counted += terms

    def _call(self, evaluate: Callable[[], _Value]) -> _Value | None:
        result = self._failures.attempt(evaluate)
        if self._progress is not None:
            best = self._history[-1].fun if self._history else None
            if self._progress(Progress(evaluations=self.evaluations, objective=best)):
                raise Halt(Stop.CANCELLED)
        return result


class SumSolver(Solver):
    """A solver of finite sums. It has only to supply `_search`."""

    def _solve(
        self,
        problem: FiniteSum | SquaredTerms,
        budget: float | None,
        seed: int,
        progress: ProgressCallback | None,
    ) -> Solution:
        return solve_sum(self._search, problem, budget, seed, progress)

    @abstractmethod
    def _search(self, run: SumRun) -> Stop:
        """Minimize, telling `run.keep` of each accepted point."""


def solve_sum(
    search: Callable[[SumRun], Stop],
    problem: FiniteSum | SquaredTerms,
    budget: float | None,
    seed: int,
    progress: ProgressCallback | None,
) -> Solution:
    run = SumRun(problem, budget or _DEFAULT_PASSES, seed, progress)
    try:
        status = search(run)
    except Halt as halt:
        status = halt.status
    return run.solution(status)


def _finite(value: Any) -> Any:
    if not np.isfinite(value).all():
        raise FloatingPointError("a term or its derivative was not finite")
    return value


def _finite_linear(problem: SquaredTerms, x: Vector, indices: Indices) -> Linear:
    return Linear(*map(_finite, problem._linear(x, indices)))


def _finite_sums(problem: SquaredTerms, x: Vector, indices: Indices) -> Squares:
    sums = problem._squares(x, indices)
    _finite(sums.value + sums.curvature.trace())
    return sums
