"""What every solver is: a frozen set of options that declares what it can handle."""

from abc import abstractmethod
from collections.abc import Callable
from numbers import Integral, Real
from typing import Any, ClassVar, Protocol

from pydantic import ValidationError

from nozzle._errors import InputError
from nozzle._progress import ProgressCallback
from nozzle._schema import Model, input_errors
from nozzle.optimize.core.features import Feature
from nozzle.optimize.core.problem import Problem
from nozzle.optimize.core.run import Halt, Run
from nozzle.optimize.core.solution import Interrupted, Solution, Stop, Vector

_EVALUATIONS_PER_VARIABLE = 2000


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
        # Imported here because SciPy's optimizers are slow to load, and the module needs ours.
        from nozzle.optimize.scipy_method import minimize_for_scipy

        return minimize_for_scipy(self, fun, x0, **arguments)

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
        run = Run(problem, int(budget), seed, progress)
        run.after_iteration = after_iteration
        try:
            _, status = self._search(run, run.working_start())
        except Halt as halt:
            status = halt.status
        return run.solution(status)

    @abstractmethod
    def _search(self, run: Run, x: Vector) -> tuple[Vector, Stop]:
        """Minimize `run.value` from `x`, where it is finite, and return the last iterate."""


def _unless_cancelled(solution: Solution) -> Solution:
    if solution.status is Stop.CANCELLED:
        raise Interrupted(solution)
    return solution


def _advice(problem: AnyProblem) -> str:
    # Imported here because the registry's modules import this one.
    from nozzle.optimize.registry import solvers_for

    names = [solver.name for solver in solvers_for(problem)]
    return f"; use {' or '.join(names)}" if names else ""
