"""What LMBOPT and BCASTR share: their options, their problems and their working set."""

from abc import abstractmethod
from collections.abc import Callable
from typing import Annotated, Any, ClassVar

import numpy as np
from pydantic import Field

from nozzle._progress import ProgressCallback
from nozzle._schema import Count, Number
from nozzle.optimize.core.features import Feature
from nozzle.optimize.core.problem import Problem
from nozzle.optimize.core.run import Run
from nozzle.optimize.core.solution import Mask, Solution, Stop, Vector
from nozzle.optimize.core.solver import BlackBoxSolver
from nozzle.optimize.gradient.objective import FunctionObjective, Objective, Step, SumObjective
from nozzle.optimize.sums.run import Point, solve_sum
from nozzle.optimize.sums.steps import Box

_RHO = 0.9
BETA = 0.02
"""A step is efficient if mu |mu - 1| is at least this (4.20)."""


class ActiveSetSolver(BlackBoxSolver):
    """A gradient method for a `Problem` or a finite sum. It has only to supply `_method`."""

    handles: ClassVar[frozenset[Feature]] = frozenset(
        {
            Feature.SCALAR,
            Feature.RESIDUALS,
            Feature.FINITE_SUM,
            Feature.SUM_OF_SQUARES,
            Feature.BOUNDS,
            Feature.GRADIENT,
        }
    )

    memory: Annotated[Count, Field(ge=1, le=100)] = 12
    """The pairs of steps and changes of gradient that are kept."""
    tolerance: Annotated[Number, Field(gt=0)] | None = None
    """The largest component of the reduced gradient, times its variable's size (1e-6). For a
    finite sum, as for `MUlSTREG`."""
    longest_step: Annotated[Number, Field(ge=1e-20, le=1e20)] | None = None
    """A limit to the change of a variable in one step, as a multiple of its size."""

    def _solve(
        self,
        problem: Any,
        budget: float | None,
        seed: int,
        progress: ProgressCallback | None,
        after_iteration: Callable[[Run], None] | None = None,
    ) -> Solution:
        if isinstance(problem, Problem):
            return super()._solve(problem, budget, seed, progress, after_iteration)
        return solve_sum(
            lambda run: SumObjective(run, self.tolerance, self.longest_step).minimize(self._method),
            problem,
            budget,
            seed,
            progress,
        )

    def _search(self, run: Run, x: Vector) -> tuple[Vector, Stop]:
        return FunctionObjective(run, self.tolerance, self.longest_step).minimize(x, self._method)

    @abstractmethod
    def _method(self, objective: Objective) -> Step:
        """The iteration, with an empty memory."""


def working_set(box: Box, point: Point) -> Mask:
    """The free variables (4.10); with the freeable ones (4.11) if those hold much of the slope.

    Releasing a bound no sooner than that (4.13) is what prevents zigzagging.
    """
    reduced = box.reduced_gradient(point)
    reduced = reduced / abs(reduced).max()
    free = (box.lower < point.x) & (point.x < box.upper)
    if np.square(reduced[free]).sum() >= _RHO * (reduced @ reduced):
        return free
    return free | (reduced != 0)
