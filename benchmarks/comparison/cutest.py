"""Small CUTEst problems, in the Python form of Gratton and Toint's S2MPJ that OptiProfiler ships.

In order of name, they go in turn to the half used for tuning and to the half that is held out.
"""

import csv
import sys
from collections.abc import Iterator
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import numpy as np
from scipy.optimize import Bounds, minimize

from benchmarks.comparison.cases import ACCURACIES, Case, Reading
from benchmarks.comparison.classical import Vector

_MOST_PARTS = 40
"""Groups and elements. S2MPJ loops over them in Python, which sets the cost of a run."""
_ALSO_CLASSICAL = set(
    "BARD BEALE BOX3 BROWNBS BROWNDEN GAUSSIAN HELIX HS1 HS3 HS4 HS5 HS38 HS45 JENSMP KOWOSB "  # noqa: SIM905
    "MOREBV PENALTY1 POWELLBSLS POWELLSG ROSENBR VARDIM BROYDN3DLS".split()
)


class Cutest:
    """One problem, with its constraints as c <= 0, of which the last are pairs h and -h."""

    def __init__(self, name: str) -> None:
        self.name = name
        self._problem = p = getattr(import_module(name), name)()
        self.parts = len(getattr(p, "objgrps", ())) + p.m + len(getattr(p, "elftype", ()))
        self.bounds = Bounds(*(_sides(side) for side in (p.xlower, p.xupper)))
        self.start = p.x0.ravel().clip(self.bounds.lb, self.bounds.ub)
        self._low, self._high = (_sides(getattr(p, side, [])) for side in ("clower", "cupper"))
        self._equal = self._low == self._high
        self.equalities = int(self._equal.sum())

    def value(self, x: Vector) -> float:
        return np.asarray(self._problem.fx(x), dtype=float).item()

    def both(self, x: Vector) -> tuple[float, Vector]:
        value, gradient = self._problem.fgx(x)
        return np.asarray(value, dtype=float).item(), np.asarray(gradient, dtype=float).ravel()

    def constraints(self, x: Vector) -> Vector:
        if not self._low.size:
            return np.empty(0)
        c, low, high, equal = self._problem.cx(x).ravel(), self._low, self._high, self._equal
        below, above = (low - c)[(low > -np.inf) & ~equal], (c - high)[(high < np.inf) & ~equal]
        return np.concatenate([below, above, (c - high)[equal], (high - c)[equal]])

    def case(self) -> Case | None:
        """With the minimum that SciPy finds from the exact gradient; None if it finds none."""
        count, k = self.constraints(self.start).size, self.equalities
        rows = {"ineq": slice(count - 2 * k), "eq": slice(count - k, count)}
        constraints = [
            {"type": kind, "fun": lambda x, r=r: -self.constraints(x)[r]}
            for kind, r in rows.items()
            if range(count)[r]
        ]
        options = {"ftol": 1e-11, "maxiter": 150} if count else {"ftol": 1e-15, "maxfun": 300}
        found = minimize(
            self.both,
            self.start,
            jac=True,
            method="SLSQP" if count else "L-BFGS-B",
            bounds=self.bounds,
            constraints=constraints,
            options=options,
        )
        gap = abs(self.value(self.start) - found.fun)
        if not (found.success and 1e-8 < gap < 1e20):
            return None

        def read(x: Vector, _: np.random.Generator) -> Reading:
            try:
                value = self.value(x)
                return Reading(value, value, self.constraints(x))
            except ArithmeticError:
                return Reading(np.nan, np.nan, np.full(count, np.nan))

        targets = [found.fun + accuracy * gap for accuracy in ACCURACIES]
        box = self.bounds.lb, self.bounds.ub
        return Case(self.name, 0, self.start, *box, read, targets, False, count > 0, k)


def problems(kinds: str, largest: int, held_out: bool) -> Iterator[Cutest]:
    """`kinds` are letters: unconstrained, with bounds, linear or nonlinear constraints."""
    spec = find_spec("optiprofiler")
    if spec is None or spec.origin is None:
        raise SystemExit("The CUTEst problems are missing: pip install '.[benchmarks]'")
    folder = Path(spec.origin).parent / "problem_libs/s2mpj"
    sys.path += [str(folder / "src"), str(folder / "src/python_problems")]
    with (folder / "probinfo_python.csv").open() as file:
        rows = [row for row in csv.DictReader(file) if row["ptype"] in kinds]
    names = sorted(
        row["problem_name"]
        for row in rows
        if 2 <= int(row["dim"]) <= largest
        and int(row["mcon"]) <= _MOST_PARTS
        and row["isfeasibility"] == "0"
        and row["problem_name"] not in _ALSO_CLASSICAL
    )
    for name in names[held_out::2]:
        if (folder / f"src/python_problems/{name}.py").stat().st_size < 25_000:
            problem = Cutest(name)
            # SciPy's COBYQA crashes on constraints beside a fixed variable.
            if problem.parts <= _MOST_PARTS and (problem.bounds.lb < problem.bounds.ub).all():
                yield problem


def _sides(values: Any) -> Vector:
    values = np.ravel(values).astype(float)
    return np.where(abs(values) >= 1e20, np.copysign(np.inf, values), values)
