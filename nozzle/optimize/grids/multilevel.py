"""Multilevel coordinate search (Frandi and Papini, 2013)."""

import math
from typing import ClassVar, Literal

from pydantic import Field

from nozzle._progress import ProgressCallback
from nozzle.optimize.core.features import Feature
from nozzle.optimize.core.run import Halt
from nozzle.optimize.core.solution import Iterate, Solution, Stop, Vector
from nozzle.optimize.core.solver import Solver
from nozzle.optimize.grids.coordinate_search import CoordinateSearch, all_at_once, by_colour
from nozzle.optimize.grids.problem import GridProblem, inner, prolong, restrict
from nozzle.optimize.grids.run import GridRun, Surrogate

_FIRST_ITERATIONS = 20_000
_SETTLED = 4.0
"""A cycle that moves no node by more than this many steps has converged."""
_FAR = 1e20
"""So many steps from zero, a step no longer changes a float."""


class MultilevelSearch(Solver):
    """Coordinate search as the smoother of a multigrid method, with no derivatives."""

    name: ClassVar[str] = "multilevel"
    handles: ClassVar[frozenset[Feature]] = frozenset({Feature.GRIDS})

    sampling: Literal["jacobi", "gauss-seidel"] = "jacobi"
    """Poll all nodes from one point, or move each before the next is polled."""
    full: bool = True
    """Start each grid from the solution on the one below (Algorithm 3), not from `x0`."""
    cycles: int = Field(30, ge=1)
    """The most V-cycles (Algorithm 2) on each grid. The paper takes one."""
    smoothing: int = Field(2, ge=1)
    """Iterations before and after each coarse correction."""
    tolerance: float = Field(4e-5, gt=0)
    """The shortest step on the coarsest grid, in the units of x."""
    refinement: float = Field(0.25, gt=0, le=1)
    """The factor on that step from each grid to the next finer one."""

    def _solve(
        self,
        problem: GridProblem,
        budget: float | None,
        seed: int,
        progress: ProgressCallback | None,
    ) -> Solution:
        # One evaluation is held back, to give the value of a run that is cut short.
        run = GridRun(problem, (budget or math.inf) - 1, progress)
        scheme = _Scheme(run, self)
        try:
            status = scheme.solve()
        except Halt as halt:
            status = halt.status
        run.budget, run.progress = run.budget + 1, None
        x, value = scheme.on_finest_grid()
        if value == math.inf and status is not Stop.CANCELLED:
            status = Stop.FAILED
        return Solution(
            x=x,
            fun=value if value < math.inf else math.nan,
            status=status,
            nfev=run.evaluations,
            nit=len(scheme.history),
            history=tuple(scheme.history),
            failures=run.failures.count,
            cause=run.failures.cause,
        )


class _Scheme:
    """The recursion. Level 0 is the coarsest grid."""

    def __init__(self, run: GridRun, options: MultilevelSearch) -> None:
        self.run, self.options = run, options
        self.starts = run.problem._starts
        grouping = all_at_once if options.sampling == "jacobi" else by_colour
        self.groups = [grouping(start) for start in self.starts]
        self.level = 0 if options.full else len(self.starts) - 1
        self.search: CoordinateSearch | None = None
        self.history: list[Iterate] = []

    def solve(self) -> Stop:
        """Algorithm 3, with the steps of equation 10."""
        if self.run.value(self.starts[-1]) == math.inf:
            return Stop.FAILED
        self.run.check_functions()
        status = self._solve_level(self.level, self.starts[self.level])
        while self.search is not None and self.level < len(self.starts) - 1:
            x = self._refine(self.search.x, self.level + 1)
            if self.run.value(x) == math.inf:
                x = self.starts[self.level + 1]
            status = self._solve_level(self.level + 1, x)
        return status

    def on_finest_grid(self) -> tuple[Vector, float]:
        """The current iterate, interpolated as far as is needed, and its value."""
        if self.search is None:
            return self.starts[-1].copy(), self.run.value(self.starts[-1], tries=1)
        x = self.search.x
        if x.shape == self.starts[-1].shape:
            return x.copy(), self.search.value
        for level in range(self.level + 1, len(self.starts)):
            x = self._refine(x, level)
        return x, self.run.value(x, tries=1)

    def _solve_level(self, level: int, x: Vector) -> Stop:
        step = self.options.tolerance * self.options.refinement**level
        search = CoordinateSearch(self.run, x, step, self.groups[level])
        self.level, self.search = level, search
        if level == 0:
            search.step = max(1.0, abs(x).max())
            search.smooth(_FIRST_ITERATIONS, step)
            self._record(search)
            if len(self.starts) > 1:
                return Stop.CONVERGED
        for _ in range(self.options.cycles):
            before, failures, search.step = search.x, self.run.failures.count, step
            self._cycle(search, level)
            self._record(search)
            if abs(search.x - before).max() <= _SETTLED * step:
                return Stop.CONVERGED if self.run.failures.count == failures else Stop.STALLED
        return Stop.ITERATIONS

    def _cycle(self, search: CoordinateSearch, level: int) -> None:
        """Algorithm 2. Each step may shrink once before the search counts as converged."""
        step = search.step
        tolerance = step / 4
        if level == 0:
            search.smooth(max(100, 2 * search.x.size), tolerance)
            return
        search.smooth(self.options.smoothing, tolerance)
        centre = restrict(search.x)
        # The objectives are integrals, so a coarse node gathers its cells' slopes: P^T, not R.
        surrogate = Surrogate(self.run, centre, restrict(search.slopes()) * 2**centre.ndim)
        coarse = CoordinateSearch(surrogate, centre, step, self.groups[level - 1])
        if coarse.value < math.inf:
            self._cycle(coarse, level - 1)
            search.advance(prolong(coarse.x - centre))
        search.smooth(self.options.smoothing, tolerance)

    def _refine(self, x: Vector, level: int) -> Vector:
        fine = self.starts[level].copy()
        inner(fine)[...] = inner(prolong(x))
        return fine

    def _record(self, search: CoordinateSearch) -> None:
        self.run.objective = search.value if search.value < math.inf else None
        self.history.append(Iterate(self.run.evaluations, search.value))
        if abs(search.x).max() > _FAR * self.options.tolerance:
            raise Halt(Stop.UNBOUNDED)
