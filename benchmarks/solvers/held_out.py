"""The solvers on CUTEst problems that played no part in their tuning."""

import argparse
import warnings
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

import numpy as np
from scipy.optimize import minimize

from benchmarks.comparison import cutest
from benchmarks.comparison.cases import ACCURACIES, Case, Reading
from benchmarks.comparison.classical import Vector
from benchmarks.comparison.contestants import compete
from benchmarks.comparison.meter import Finished, Meter, Score
from benchmarks.comparison.profiles import Contest
from nozzle.optimize import BCASTR, LMBOPT

_LABELS = [f"q = {accuracy:g}" for accuracy in ACCURACIES]
_GRADIENT_METHODS = {"lmbopt": LMBOPT(), "bcastr": BCASTR(), "L-BFGS-B": "L-BFGS-B"}


def with_noise(case: Case) -> Case:
    """Gaussian, and a tenth of the middle target's distance from the minimum."""
    deviation = 0.1 * (case.targets[1] - case.targets[2])

    def read(x: Vector, rng: np.random.Generator) -> Reading:
        exact = case.read(x, rng)
        return exact._replace(value=exact.truth + deviation * rng.standard_normal())

    return replace(case, read=read, noisy=True)


def with_gradient(name: str, problem: cutest.Cutest, case: Case, budget: int) -> Score:
    """Values are counted. No method takes more gradients than values."""
    meter = Meter(case, budget * (case.start.size + 1))
    with suppress(Finished):
        minimize(
            lambda x: meter(x).value,
            case.start,
            jac=lambda x: problem.both(x)[1],
            bounds=problem.bounds,
            method=_GRADIENT_METHODS[name],
            tol=1e-14 if name == "L-BFGS-B" else None,
        )
    return meter.score


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--budget", type=int, default=50, help="for each of (variables + 1)")
    parser.add_argument("--every", type=int, default=2, help="take every so-manyth problem")
    parser.add_argument("--tuning", action="store_true", help="take the other half")
    options = parser.parse_args()
    warnings.simplefilter("ignore")

    def load(kinds: str, largest: int, every: int) -> list[tuple[cutest.Cutest, Case]]:
        chosen = list(cutest.problems(kinds, largest, not options.tuning))[::every]
        return [(problem, case) for problem in chosen if (case := problem.case())]

    def show(title: str, cases: Sequence[Case], scores: dict[str, list[Score]]) -> None:
        print(Contest(title, cases, scores, options.budget, _LABELS).table(), flush=True)

    def contest(title: str, cases: Sequence[Case], *names: str) -> None:
        scores = {name: [compete(name, case, options.budget) for case in cases] for name in names}
        show(title, cases, scores)
        if "mdfo" in names and "COBYQA" in names:
            show(f"{title}, head to head", cases, {n: scores[n] for n in ("mdfo", "COBYQA")})

    pairs = load("ub", 12, options.every)
    smooth = [case for _, case in pairs]
    contest("Smooth", smooth, "mdfo", "linesearch", "stbbo", "vsbbo", "COBYQA")
    constrained = [case for _, case in load("ln", 10, options.every + 1)]
    contest("Constrained", constrained, "penalty", "COBYQA")
    contest("Noisy", [*map(with_noise, smooth)], "mdfo", "linesearch", "vsbbo", "vsbbon")
    scores = {
        name: [with_gradient(name, *pair, options.budget) for pair in pairs]
        for name in _GRADIENT_METHODS
    }
    show("With the gradient", smooth, scores)


if __name__ == "__main__":
    main()
