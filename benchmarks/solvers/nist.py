"""NIST's nonlinear regressions: who reaches the certified values, and who only claims to.

Usage: python -m benchmarks.solvers.nist FILE. The file is JSON: under "sets", each regression's
name, model, response, data, starts, certified values and standard errors.
"""

import argparse
import json
import warnings
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
from scipy.optimize import least_squares

from benchmarks.comparison.classical import Vector
from nozzle.optimize import LeastSquaresProblem, LeastSquaresSum, minimize

_FUNCTIONS = {name: getattr(np, name) for name in ("exp", "log", "sin", "cos", "arctan", "pi")}
_PEER = "SciPy least_squares"
SOLVERS = ("lmls", "levenberg-marquardt", "mulstreg", "bcastr", _PEER)


def residuals_of(regression: dict[str, Any]) -> Callable[[Vector], Vector]:
    """The file's formulas are run as Python."""
    names = _FUNCTIONS | {name: np.array(column) for name, column in regression["data"].items()}
    code = compile(f"({regression['model']}) - ({regression['response']})", "model", "eval")
    return lambda b: eval(code, names | {f"b{i + 1}": value for i, value in enumerate(b)})


def jacobian_of(residuals: Callable[[Any], Any], b: Vector) -> Vector:
    """By complex steps, which are exact to rounding."""
    return np.column_stack([residuals(b + 1e-100j * e).imag / 1e-100 for e in np.eye(b.size)])


def fit(name: str, residuals: Callable[[Vector], Vector], start: Vector, passes: int = 2000) -> Any:
    if name == _PEER:
        tight = dict.fromkeys(("ftol", "xtol", "gtol"), 1e-15)
        return least_squares(
            residuals, start, lambda b: jacobian_of(residuals, b), max_nfev=10_000, **tight
        )
    if name == "lmls":
        return minimize(LeastSquaresProblem(residuals, start), solver=name)
    problem = LeastSquaresSum(
        lambda b, rows: (residuals(b)[rows], jacobian_of(residuals, b)[rows]),
        start,
        terms=residuals(start).size,
    )
    return minimize(problem, solver=name, budget=passes)


def is_stationary(residuals: Callable[[Vector], Vector], b: Vector) -> bool:
    """Whether the Gauss-Newton step that is left is below a fifth of a standard error."""
    r, jacobian = residuals(b), jacobian_of(residuals, b)
    lengths = np.linalg.norm(jacobian, axis=0)
    jacobian = jacobian / np.where(lengths > 0, lengths, 1)
    explained = jacobian @ np.linalg.lstsq(jacobian, r, rcond=1e-6)[0]
    return bool(explained @ explained <= 0.2**2 * (r @ r) / (r.size - b.size))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("file", type=Path)
    parser.add_argument("--solvers", nargs="+", default=SOLVERS)
    options = parser.parse_args()
    regressions = json.loads(options.file.read_text())["sets"]
    warnings.simplefilter("ignore")
    print("| solver | within 0.1 standard error | false successes | median evaluations | misses |")
    print("|---|--:|--:|--:|---|")
    for name in options.solvers:
        misses, false, work = [], 0, []
        for regression in regressions:
            residuals = residuals_of(regression)
            for k, start in enumerate(regression["starts"], 1):
                found = fit(name, residuals, np.array(start, dtype=float))
                work.append(found.nfev)
                certified, errors = np.array(
                    [regression[k] for k in ("certified", "standard_errors")]
                )
                # Lanczos1's errors are smaller than the last of the eleven certified digits.
                if not (abs(found.x - certified) <= 0.1 * errors + 1e-10 * abs(certified)).all():
                    false += found.success and not is_stationary(residuals, found.x)
                    misses.append(f"{regression['name']} {k}{' (success)' * bool(found.success)}")
        right = f"{len(work) - len(misses)} of {len(work)}"
        print(f"| {name} | {right} | {false} | {np.median(work):.0f} | {', '.join(misses)} |")


if __name__ == "__main__":
    main()
