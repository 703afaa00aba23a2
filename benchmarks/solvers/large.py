"""The solvers for many variables: without derivatives, and with the gradient within bounds."""

import argparse
import time
from collections.abc import Sequence

import numpy as np
from scipy.optimize import minimize

from benchmarks.comparison.cases import scalable_case
from benchmarks.comparison.contestants import compete
from benchmarks.comparison.profiles import Contest
from benchmarks.comparison.scalable import bounded, unbounded
from nozzle.optimize import BCASTR, LMBOPT

_BUDGETS = {10: 100, 100: 100, 1000: 30}
"""By size, in evaluations for each of (variables + 1)."""
_ACCURACY = {0.0: 1e-4, 1e-3: 1e-3, 0.1: 1e-3}
"""By the size of the noise."""
_NAMES = ("stbbo", "vsbbo", "vsbbon", "linesearch")


def without_derivatives(size: int) -> None:
    problems = unbounded(size)
    least = [
        minimize(p.both, p.start, jac=True, method="L-BFGS-B", tol=1e-13).fun for p in problems
    ]
    for noise, accuracy in _ACCURACY.items():
        cases = [
            scalable_case(p, [f + q * (p.value(p.start) - f) for q in (0.05, accuracy)], noise)
            for p, f in zip(problems, least, strict=True)
        ]
        budget = _BUDGETS.get(size, 100)
        scores = {name: [compete(name, case, budget) for case in cases] for name in _NAMES}
        title, labels = f"{size} variables, noise {noise:g}", ["q = 0.05", f"q = {accuracy:g}"]
        print(Contest(title, cases, scores, budget, labels).table(), flush=True)


def with_gradient(size: int) -> None:
    """Solved means a projected gradient of at most 1e-5. The work is values + 2 gradients."""
    print(f"**{size} variables, within bounds**\n")
    print(
        "| solver | solved, of 12 | work, geometric mean | CPU s | misses |\n|---|--:|--:|--:|---|"
    )
    peer = {"ftol": 0, "gtol": 1e-6, "maxcor": 12, "maxfun": 6000}
    for name, method in {"lmbopt": LMBOPT(), "bcastr": BCASTR(), "L-BFGS-B": "L-BFGS-B"}.items():
        work, misses, began = [], [], time.process_time()
        for p in bounded(size):
            options = peer if name == "L-BFGS-B" else {"maxfev": 6000}
            found = minimize(
                p.both, p.start, jac=True, bounds=p.bounds, method=method, options=options
            )
            moved = np.clip(found.x - p.gradient(found.x), p.bounds.lb, p.bounds.ub)
            work.append(found.nfev + 2 * found.njev)
            if abs(moved - found.x).max() > 1e-5:
                misses.append(p.name + " (success)" * bool(found.success))
        mean, seconds = np.exp(np.log(work).mean()), time.process_time() - began
        cells = name, len(work) - len(misses), f"{mean:.0f}", f"{seconds:.1f}", ", ".join(misses)
        print(f"| {' | '.join(map(str, cells))} |", flush=True)


def main(argv: Sequence[str] | None = None) -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--sizes", type=int, nargs="*", default=list(_BUDGETS))
    parser.add_argument("--gradient-sizes", type=int, nargs="*", default=[10_000])
    options = parser.parse_args(argv)
    for size in options.gradient_sizes:
        with_gradient(size)
    for size in options.sizes:
        without_derivatives(size)


if __name__ == "__main__":
    main()
