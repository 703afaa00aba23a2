"""The l1-penalty method: Algorithm 4 of Cocchi, Marini, Porcelli and Riccietti (2025)."""

from typing import Any, ClassVar

from pydantic import Field, field_validator

from nozzle._errors import InputError
from nozzle.optimize.blackbox.bfo import BFO
from nozzle.optimize.blackbox.line_search import LineSearch
from nozzle.optimize.blackbox.polish import Polish
from nozzle.optimize.core.features import Feature
from nozzle.optimize.core.run import Halt, Run
from nozzle.optimize.core.solution import Stop, Vector
from nozzle.optimize.core.solver import AnyProblem, BlackBoxSolver, Solver, solver_named

_VIOLATION_LIMIT = 1e3
_POLISH_ITERATIONS = 15
"""The rounds leave enough of the budget for so many."""


class Penalty(BlackBoxSolver):
    """Minimize f + penalty * sum(max(0, c)) with `inner`, raising the penalty until c is met."""

    name: ClassVar[str] = "penalty"
    handles: ClassVar[frozenset[Feature]] = BFO.handles | {Feature.CONSTRAINTS, Feature.FIDELITIES}

    inner: BlackBoxSolver | None = None
    """The solver of each round, or its name. By default the line search where it can serve, and
    otherwise BFO."""
    first_penalty: float = Field(1.5, gt=0)
    """The published value suits an objective and constraints of order one."""
    growth: float = Field(10.0, gt=1)
    """The factor on the penalty after a round that ends infeasible."""
    tolerance: float = Field(1e-6, ge=0)
    """The sum of violations that counts as feasible. A constraint that varies by less than 1 is
    measured as a share of that variation."""
    rounds: int = Field(16, ge=1, le=100)
    """The most rounds."""
    polish: bool = True
    """Try SLSQP on finite differences first, which settles a smooth problem; and again after the
    rounds, since polls stall where a constraint makes a kink."""

    @field_validator("inner", mode="before")
    @classmethod
    def _a_scalar_solver(cls, inner: Any) -> Any:
        if inner is None:
            return None
        if not isinstance(inner, Solver):
            inner = solver_named(inner, "")
        if Feature.SCALAR not in inner.handles or Feature.CONSTRAINTS in inner.handles:
            raise InputError("must be a solver of plain scalar problems, such as bfo")
        return inner

    def _around(self, inner: BlackBoxSolver) -> BlackBoxSolver:
        return self._with_options({"inner": inner}, None)

    def _with_options(self, options: dict[str, Any], tol: float | None) -> BlackBoxSolver:
        # Its own tolerance is on the constraints, which a loose `tol` must not relax.
        chosen = Penalty(**dict(self) | options)
        if tol is None:
            return chosen
        return chosen._around((chosen.inner or LineSearch())._with_options({}, tol))

    def _lacks(self, problem: AnyProblem) -> frozenset[Feature]:
        return (self.inner or BFO())._lacks(problem) - {Feature.CONSTRAINTS}

    def _search(self, run: Run, x: Vector) -> tuple[Vector, Stop]:
        run.allowed_violation = self.tolerance
        for coarse in run.coarse_runs():
            x = coarse.search_from(x, self._search)
        x = run.working_start(x)
        constraints = run.best.constraints
        smooth = self.polish and constraints is not None and constraints.size > 0
        polish = Polish(run)
        polish.scale_constraints(x)
        first = smooth and not (run.space.discrete.any() or run.noisy)
        run.stationary = first and polish.converges_from(x)
        if run.stationary:
            return run.best_x, Stop.CONVERGED
        try:
            with run.holding_back(smooth * min(run.left / 4, _POLISH_ITERATIONS * (x.size + 1))):
                status = self._rounds(run, x, polish)
        except Halt as halt:
            if halt.status is not Stop.BUDGET:
                raise
            status = Stop.BUDGET
        if smooth and polish.converges_from(run.best_x):
            status, run.stationary = Stop.CONVERGED, True
        return run.best_x, status if run.feasible or status is Stop.BUDGET else Stop.INFEASIBLE

    def _verdict(self, run: Run) -> tuple[Stop, str]:
        doubt = "no slopes confirmed this point, and short steps alone do not prove a minimum"
        return Stop.CONVERGED, "" if run.stationary else doubt

    def _rounds(self, run: Run, x: Vector, polish: Polish) -> Stop:
        inner = self.inner or (BFO() if run.space.discrete.any() else LineSearch())
        run.penalty = self.first_penalty
        # With too small a penalty the sum may have no minimum, and the first round no end.
        run.violation_limit = _VIOLATION_LIMIT * max(1.0, run.measure(x)[1])
        for _ in range(self.rounds):
            x, status = inner._search(run, min(x, run.best_x, key=run.value))
            if run.measure(x)[1] <= self.tolerance:
                polish.scale_constraints(x)
                if run.measure(x)[1] <= self.tolerance:
                    return status
            run.penalty *= self.growth
        return Stop.ITERATIONS
