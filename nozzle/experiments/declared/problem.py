"""A declared problem as a solver sees it."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from nozzle import optimize
from nozzle._errors import InputError
from nozzle._schema import suggest
from nozzle.experiments.request import ExperimentRequest, Variable
from nozzle.experiments.results import Trial
from nozzle.optimize import SOLVERS, Feature

Vector = NDArray[np.float64]
Point = dict[str, Any]

_PLAIN = frozenset({Feature.SCALAR, Feature.BOUNDS})
_THRIFTIEST = "mdfo"


def able_solvers(needs: frozenset[Feature] = _PLAIN) -> list[str]:
    """Their names, first the one that is likely to take the fewest runs."""
    able = (name for name, solver in SOLVERS.items() if needs <= solver.handles)
    return sorted(able, key=_THRIFTIEST.__ne__)


class Declared:
    def __init__(self, request: ExperimentRequest) -> None:
        self.request, self.variables = request, request.variables or []
        self.start = {variable.name: _start(variable) for variable in self.variables}
        self.spans = np.array(
            [v.bounds[1] - v.bounds[0] if v.bounds and not v.integer else 1 for v in self.variables]
        )
        self.solver_name, self.solver = self._choose(request.solver)

    def _choose(self, name: str | None) -> tuple[str, optimize.Solver]:
        """A solver that knows no constraints works inside the penalty method."""
        needs = self.problem(float, self.start, 1).needs
        name = name or able_solvers(needs)[0]
        able = able_solvers(needs - {Feature.CONSTRAINTS})
        if name in able:
            solver = SOLVERS[name]()
            if needs <= solver.handles:
                return name, solver
            return name, optimize.Penalty.model_validate({"inner": solver})
        if name in SOLVERS:
            raise InputError(f"{name} cannot take this problem; use {' or '.join(able)}", "solver")
        raise InputError(f"unknown solver; {suggest(name, able)}", "solver")

    def problem(self, function: Callable[..., Any], start: Point, step: float) -> optimize.Problem:
        """`step` is the solver's first, as a share of each range."""
        kind = optimize.ConstrainedProblem if self.request.constraints else optimize.Problem
        variables = [_for_solver(variable, step) for variable in self.variables]
        return kind(function, [start[v.name] for v in self.variables], variables=variables)

    def point(self, x: NDArray[Any]) -> Point:
        return {
            v.name: value if v.choices else round(value) if v.integer else float(value)
            for v, value in zip(self.variables, x.tolist(), strict=True)
        }

    def position(self, point: Point | None) -> Vector:
        """In units of each range; whole numbers and choices are at least 1 apart."""
        given = point or self.start
        values = [
            v.choices.index(given[v.name]) if v.choices else given[v.name] for v in self.variables
        ]
        return np.array(values, float) / self.spans

    def measure(self, outputs: dict[str, float]) -> Vector:
        """What to minimize, and then what must not be above zero, as shares of the limits."""
        request = self.request
        values = [(-1 if request.maximize else 1) * outputs[str(request.objective)]]
        for limit in request.constraints:
            width = math.inf if limit.min is None or limit.max is None else limit.max - limit.min
            for sign, end in ((-1, limit.min), (1, limit.max)):
                if end is not None:
                    values.append(sign * (outputs[limit.name] - end) / min(abs(end) or 1, width))
        return np.array(values)

    def rank(self, trial: Trial) -> tuple[float, float]:
        """The lower the better: the violation, and then the objective."""
        if trial.outputs is None:
            return math.inf, math.inf
        objective, *excess = self.measure(trial.outputs).tolist()
        return sum(max(each, 0) for each in excess), objective


def _start(variable: Variable) -> Any:
    if variable.start is not None:
        return variable.start
    if variable.bounds is None:
        return (variable.choices or [])[0]
    middle = sum(variable.bounds) / 2
    return round(middle) if variable.integer else middle


def _for_solver(
    variable: Variable, step: float
) -> optimize.Continuous | optimize.Integer | optimize.Categorical:
    if variable.bounds is None:
        return optimize.Categorical(variable.choices or ())
    low, high = variable.bounds
    if variable.integer:
        return optimize.Integer(low, high)
    return optimize.Continuous(low, high, scale=step * (high - low))
