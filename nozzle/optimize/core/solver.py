"""What every solver is: a frozen set of options that declares what it can handle."""

import warnings
from abc import abstractmethod
from collections.abc import Callable
from dataclasses import replace
from numbers import Integral, Real
from typing import Any, ClassVar, Protocol

import numpy as np
from pydantic import ValidationError

from nozzle._errors import InputError
from nozzle._progress import ProgressCallback
from nozzle._schema import Model, input_errors, suggest
from nozzle.optimize.core.features import Feature
from nozzle.optimize.core.problem import Problem
from nozzle.optimize.core.run import Halt, Run
from nozzle.optimize.core.scipy_method import (
    as_budget,
    as_problem,
    as_result,
    as_seed,
    iteration_hook,
)
from nozzle.optimize.core.solution import Interrupted, Solution, Stop, Vector

_EVALUATIONS_PER_VARIABLE = 2000
_SMALL = 0.01
"""A variable that stays below this share of its default size is measured too coarsely by it."""
_FINEST_TOLERANCE = 1e-13
"""For SciPy's `tol=0`, which asks for all that rounding allows."""

REGISTERED: dict[str, type["Solver"]] = {}
"""The solvers by name, in order of preference. The registry fills it."""


class AnyProblem(Protocol):
    """Any kind of problem."""

    @property
    def needs(self) -> frozenset[Feature]:
        """What a solver must be able to handle."""


class Solver(Model):
    """The base of all solvers. The fields of a subclass are its options."""

    name: ClassVar[str]
    """Its key in the registry."""
    handles: ClassVar[frozenset[Feature]]

    def __init__(self, *misplaced: Any, **options: Any) -> None:
        if misplaced:
            name = type(self).__name__
            raise TypeError(f"options go by keyword; for SciPy, write method={name}(), not {name}")
        try:
            super().__init__(**options)
        except ValidationError as error:
            raise input_errors(error.errors())[0] from None

    def solve(
        self,
        problem: AnyProblem,
        *,
        budget: float | None = None,
        seed: int = 0,
        progress: ProgressCallback | None = None,
    ) -> Solution:
        """Minimize `problem` with at most `budget` evaluations. The same seed gives the same run.

        If `progress` returns True, this raises `Interrupted`, a `Cancelled` that holds the best
        point so far.
        """
        self._check(problem, budget, seed)
        return _unless_cancelled(self._solve(problem, budget, seed, progress))

    def __call__(self, fun: Callable[..., Any], x0: Any, **arguments: Any) -> Any:
        """Serve as the `method` of `scipy.optimize.minimize`."""
        raise InputError(
            f"{self.name} needs more than a function's values; give its own kind of problem to "
            "nozzle.optimize.minimize",
            "method",
        )

    def _around(self, inner: "BlackBoxSolver") -> "BlackBoxSolver | None":
        """This solver with `inner` doing its searches, if it is of the kind that drives another."""
        return None

    def _lacks(self, problem: AnyProblem) -> frozenset[Feature]:
        return problem.needs - self.handles

    def _check(self, problem: AnyProblem, budget: float | None, seed: int) -> None:
        if not hasattr(problem, "needs"):
            raise InputError("must be a problem, such as Problem(function, x0)", "problem")
        if lacking := self._lacks(problem):
            what = " or ".join(feature.value for feature in Feature if feature in lacking)
            raise InputError(f"{self.name} cannot handle {what}{_advice(problem)}", "solver")
        if budget is not None and not (isinstance(budget, Real) and 1 <= float(budget) < 2**63):
            raise InputError(f"must be a number of at least 1, not {budget!r}", "budget")
        if not isinstance(seed, Integral) or seed < 0:
            raise InputError(f"must be a whole number from 0 up, not {seed!r}", "seed")

    @abstractmethod
    def _solve(
        self, problem: Any, budget: float | None, seed: int, progress: ProgressCallback | None
    ) -> Solution:
        """Solve a problem that this solver handles; on cancel, return with Stop.CANCELLED."""


class BlackBoxSolver(Solver):
    """A solver of `Problem` and its subclasses. It has only to supply `_search`."""

    def __call__(
        self,
        fun: Callable[..., Any],
        x0: Any,
        *,
        args: tuple[Any, ...] = (),
        jac: Any = None,
        hess: Any = None,
        hessp: Any = None,
        bounds: Any = None,
        constraints: Any = (),
        callback: Callable[..., Any] | None = None,
        tol: float | None = None,
        maxfev: float | None = None,
        maxiter: float | None = None,
        seed: Any = 0,
        disp: bool = False,
        **options: Any,
    ) -> Any:
        """Follow SciPy's protocol for custom methods. Other `options` replace the solver's own."""
        solver = self._with_options(options, tol)
        problem = as_problem(
            lambda x: fun(x, *args),
            x0,
            bounds,
            constraints,
            gradient=(lambda x: jac(x, *args)) if callable(jac) else None,
            residuals=Feature.SCALAR not in solver.handles,
        )
        if Feature.CONSTRAINTS in solver._lacks(problem):
            outer = (able._around(solver) for able in solvers_for(problem))
            solver = next(filter(None, outer), solver)
        if problem._offers - solver.handles or hess is not None or hessp is not None:
            message = f"{solver.name} does not use the derivatives that it was given"
            warnings.warn(message, RuntimeWarning, stacklevel=3)
        budget, seed = as_budget(maxfev), as_seed(seed)
        solver._check(problem, budget, seed)
        solution = solver._solve(problem, budget, seed, None, iteration_hook(callback, maxiter))
        if disp:
            print(f"{solution.message}: {solution.fun:.6g} after {solution.nfev} evaluations")
        return as_result(solution)

    def lower(self) -> str:
        """SciPy's name for a custom method. Its `shgo` asks every method, as if it were text."""
        return "_custom"

    def _with_options(self, options: dict[str, Any], tol: float | None) -> "BlackBoxSolver":
        """A copy with other options, and with SciPy's `tol` unless they hold a tolerance."""
        given = {} if tol is None else {"tolerance": tol or _FINEST_TOLERANCE}
        return type(self)(**dict(self) | given | options)

    def _solve(
        self,
        problem: Problem,
        budget: float | None,
        seed: int,
        progress: ProgressCallback | None,
        after_iteration: Callable[[Run], None] | None = None,
    ) -> Solution:
        if budget is None:
            budget = _EVALUATIONS_PER_VARIABLE * (problem._space.start.size + 1)
        run = Run(problem, float(budget), np.random.default_rng(seed), progress)
        run.after_iteration, caveat = after_iteration, ""
        try:
            _, status = self._search(run, run.working_start(run.space.start))
            # A small start alone may be a rounded zero, so it does not set the first scales.
            small = run.space.small(run.best_x, _SMALL)
            if status in (Stop.CONVERGED, Stop.STALLED) and small.any():
                run.space = run.space.rescaled(run.best_x, small)
                _, status = self._search(run, run.best_x)
            if status is Stop.CONVERGED:
                status, caveat = self._verdict(run)
        except Halt as halt:
            status = halt.status
        return replace(run.solution(status), caveat=caveat)

    def _verdict(self, run: Run) -> tuple[Stop, str]:
        """A last look at the best point of a converged search: the status, and any caveat."""
        return Stop.CONVERGED, ""

    @abstractmethod
    def _search(self, run: Run, x: Vector) -> tuple[Vector, Stop]:
        """Minimize `run.value` from `x`, where it is finite, and return the last iterate."""


def solvers_for(problem: AnyProblem) -> list[Solver]:
    """The solvers that can handle `problem`, with their default options, the preferred first."""
    able = [solver for cls in REGISTERED.values() if not (solver := cls())._lacks(problem)]
    offers: frozenset[Feature] = getattr(problem, "_offers", frozenset())
    return sorted(able, key=lambda solver: -len(offers & solver.handles))


def solver_named(name: str, field: str = "solver") -> Solver:
    """The solver of that name, with its default options."""
    if not isinstance(name, str):
        raise InputError('must be a name, such as "bfo", or a solver, such as BFO()', field)
    if name not in REGISTERED:
        raise InputError(f"unknown solver; {suggest(name, REGISTERED)}", field)
    return REGISTERED[name]()


def _unless_cancelled(solution: Solution) -> Solution:
    if solution.status is Stop.CANCELLED:
        raise Interrupted(solution)
    return solution


def _advice(problem: AnyProblem) -> str:
    names = [solver.name for solver in solvers_for(problem)[:3]]
    return f"; use {' or '.join(names)}" if names else ""
