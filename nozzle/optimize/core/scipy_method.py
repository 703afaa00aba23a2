"""SciPy's forms of a problem, a callback and a result, for a `method` of its `minimize`.

SciPy is imported inside the functions: it is slow to load, and whoever calls them has it already.
"""

import inspect
import math
from collections.abc import Callable
from typing import Any

import numpy as np

from nozzle._errors import InputError
from nozzle.optimize.core.problem import ConstrainedProblem, LeastSquaresProblem, Problem
from nozzle.optimize.core.run import Halt, Run
from nozzle.optimize.core.solution import Solution, Stop, Vector

_STOPPED_BY_CALLBACK = 99


class _NotResiduals(InputError):
    """A least-squares solver was given a function that returns the sum itself."""


def as_problem(
    function: Callable[[Vector], Any],
    x0: Any,
    bounds: Any,
    constraints: Any,
    *,
    gradient: Callable[[Vector], Any] | None,
    residuals: bool,
) -> Problem:
    """The problem that SciPy's arguments describe. With `residuals`, `function` returns those."""
    from scipy.optimize import LinearConstraint, NonlinearConstraint

    if isinstance(constraints, dict | LinearConstraint | NonlinearConstraint):
        constraints = [constraints]
    excesses = [_excess(c, f"constraints.{i}") for i, c in enumerate(constraints or ())]
    if residuals:
        if excesses:
            raise InputError(
                "a solver of residuals takes bounds only; give their sum of squares to another",
                "constraints",
            )
        return LeastSquaresProblem(
            lambda x: _as_residuals(function(x)), x0, bounds=bounds, gradient=gradient
        )
    if not excesses:
        return Problem(function, x0, bounds=bounds, gradient=gradient)
    return ConstrainedProblem(
        lambda x: (function(x.copy()), np.concatenate([excess(x.copy()) for excess in excesses])),
        x0,
        bounds=bounds,
        gradient=gradient,
    )


def as_budget(maxfev: Any) -> Any:
    """SciPy's limit on evaluations, which may be infinite."""
    return 2.0**62 if isinstance(maxfev, float) and maxfev == math.inf else maxfev


def as_seed(seed: Any) -> Any:
    """A whole number from SciPy's other forms of seed: a generator, or None for a fresh one."""
    if seed is None or isinstance(seed, np.random.Generator):
        return int(np.random.default_rng(seed).integers(2**63))
    return int(seed.randint(2**31)) if isinstance(seed, np.random.RandomState) else seed


def as_result(solution: Solution) -> Any:
    """An `OptimizeResult`."""
    from scipy.optimize import OptimizeResult

    if isinstance(solution.cause, _NotResiduals):
        raise solution.cause
    result = OptimizeResult(vars(solution), success=solution.success, message=solution.message)
    del result["history"]
    if solution.status is Stop.CANCELLED:
        result.status = _STOPPED_BY_CALLBACK
    values = solution.constraints
    result.maxcv = solution.violation if values is None else float(values.max(initial=0.0))
    return result


def _as_residuals(returned: Any) -> Any:
    if np.ndim(returned) == 0 and np.isfinite(returned):
        raise _NotResiduals("must return the array of residuals, not one number", "fun")
    return returned


def _excess(constraint: Any, field: str) -> Callable[[Vector], Vector]:
    """Any of SciPy's forms of constraint as a function whose values must not be positive."""
    from scipy.optimize import LinearConstraint, NonlinearConstraint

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


def iteration_hook(
    callback: Callable[..., Any] | None, maxiter: float | None
) -> Callable[[Run], None]:
    """For `Run.after_iteration`: calls back in either of SciPy's styles, and keeps `maxiter`."""
    from scipy.optimize import OptimizeResult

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
