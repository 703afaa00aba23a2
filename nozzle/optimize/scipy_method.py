"""Our solvers as the `method` of `scipy.optimize.minimize`."""

import inspect
import warnings
from collections.abc import Callable
from typing import Any

import numpy as np
from scipy.optimize import LinearConstraint, NonlinearConstraint, OptimizeResult

from nozzle._errors import InputError
from nozzle.optimize.blackbox.line_search import LineSearch
from nozzle.optimize.blackbox.penalty import Penalty
from nozzle.optimize.core.features import Feature
from nozzle.optimize.core.problem import ConstrainedProblem, LeastSquaresProblem, Problem
from nozzle.optimize.core.run import Halt, Run
from nozzle.optimize.core.solution import Stop, Vector
from nozzle.optimize.core.solver import BlackBoxSolver, Solver


def minimize_for_scipy(
    solver: Solver,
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
    maxfev: int | None = None,
    maxiter: int | None = None,
    seed: int = 0,
    disp: bool = False,
    **options: Any,
) -> OptimizeResult:
    """Follow SciPy's protocol for custom methods. Other `options` replace the solver's own."""
    if not isinstance(solver, BlackBoxSolver):
        raise InputError(
            f"{solver.name} needs more than a function's values; give its own kind of problem to "
            "nozzle.optimize.minimize",
            "method",
        )
    if any(given is not None for given in (jac, hess, hessp)):
        warnings.warn(f"{solver.name} does not use derivatives", RuntimeWarning, stacklevel=4)
    solver = _with_options(solver, options, tol)
    problem = _problem(solver, lambda x: fun(x, *args), x0, bounds, constraints)
    if Feature.CONSTRAINTS in problem.needs - solver.handles:
        solver = Penalty(inner=solver)
    solver._check(problem, maxfev, seed)
    solution = solver._solve(problem, maxfev, seed, None, _after_iteration(callback, maxiter))
    if isinstance(solution.cause, _NotResiduals):
        raise solution.cause
    if disp:
        print(f"{solution.message}: {solution.fun:.6g} after {solution.nfev} evaluations")
    result = OptimizeResult(vars(solution), success=solution.success, message=solution.message)
    del result["history"]
    return result


class _NotResiduals(InputError):
    """A least-squares solver was given a function that returns the sum itself."""


def _with_options(solver: BlackBoxSolver, options: dict[str, Any], tol: Any) -> BlackBoxSolver:
    chosen = dict(solver) | options
    if tol is not None and isinstance(solver, Penalty):
        # Its own tolerance is on the constraints, which a loose `tol` must not relax.
        chosen["inner"] = _with_options(Penalty(**chosen).inner or LineSearch(), {}, tol)
    elif tol is not None and "tolerance" not in options:
        chosen["tolerance"] = tol
    return type(solver)(**chosen)


def _problem(
    solver: Solver, function: Callable[[Vector], Any], x0: Any, bounds: Any, constraints: Any
) -> Problem:
    if isinstance(constraints, dict | LinearConstraint | NonlinearConstraint):
        constraints = [constraints]
    excesses = [_excess(c, f"constraints.{i}") for i, c in enumerate(constraints or ())]
    if Feature.SCALAR not in solver.handles:
        if excesses:
            raise InputError(
                f"{solver.name} takes bounds only; use BFO or LineSearch", "constraints"
            )
        return LeastSquaresProblem(lambda x: _as_residuals(function(x)), x0, bounds=bounds)
    if not excesses:
        return Problem(function, x0, bounds=bounds)
    return ConstrainedProblem(
        lambda x: (function(x.copy()), np.concatenate([excess(x.copy()) for excess in excesses])),
        x0,
        bounds=bounds,
    )


def _as_residuals(returned: Any) -> Any:
    if np.ndim(returned) == 0 and np.isfinite(returned):
        raise _NotResiduals("must return the array of residuals, not one number", "fun")
    return returned


def _excess(constraint: Any, field: str) -> Callable[[Vector], Vector]:
    """Any of SciPy's forms of constraint as a function whose values must not be positive."""
    if np.any(getattr(constraint, "keep_feasible", False)):
        raise InputError("keep_feasible holds for bounds only; return NaN elsewhere", field)
    if isinstance(constraint, LinearConstraint):
        return _outside(lambda x: constraint.A @ x, constraint.lb, constraint.ub)
    if isinstance(constraint, NonlinearConstraint):
        return _outside(constraint.fun, constraint.lb, constraint.ub)
    if isinstance(constraint, dict) and callable(constraint.get("fun")):
        upper = {"eq": 0.0, "ineq": np.inf}.get(str(constraint.get("type")).lower())
        if upper is not None:
            return _outside(lambda x: constraint["fun"](x, *constraint.get("args", ())), 0, upper)
    raise InputError(
        "must be a LinearConstraint, a NonlinearConstraint or {'type': 'eq' or 'ineq', 'fun': ...}",
        field,
    )


def _outside(
    function: Callable[[Vector], Any], lower: Any, upper: Any
) -> Callable[[Vector], Vector]:
    def excess(x: Vector) -> Vector:
        values, low, high = np.broadcast_arrays(np.ravel(function(x)), lower, upper)
        below, above = low > -np.inf, high < np.inf
        return np.append(low[below] - values[below], values[above] - high[above])

    return excess


def _after_iteration(
    callback: Callable[..., Any] | None, maxiter: int | None
) -> Callable[[Run], None]:
    by_keyword = callback is not None and _parameters(callback) == {"intermediate_result"}

    def after_iteration(run: Run) -> None:
        try:
            if callback is not None and by_keyword:
                state = OptimizeResult(
                    x=run.best_x.copy(), fun=run.best.fun, nfev=run.evaluations, nit=run.iterations
                )
                callback(intermediate_result=state)
            elif callback is not None:
                callback(run.best_x.copy())
        except StopIteration:
            raise Halt(Stop.CANCELLED) from None
        if maxiter is not None and run.iterations >= maxiter:
            raise Halt(Stop.ITERATIONS)

    return after_iteration


def _parameters(callback: Callable[..., Any]) -> set[str]:
    try:
        return set(inspect.signature(callback).parameters)
    except ValueError:  # Some built-in functions have no signature.
        return set()
