"""Any of our solvers as a source of trials.

A solver calls a function, and cannot be stored in the middle of a run. So each ask runs it again
from its origin, answers it from the trials, and takes the first point that no trial has. To get
more points, it answers those that are still out with a guess that is no improvement.

Another processor or version may lead the solver off its recorded path. It then sets out afresh
from the best trial, as it does when a trial off its path is better than all on it.
"""

import math
from collections.abc import Sequence
from contextlib import suppress
from typing import Any

import numpy as np
from numpy.typing import NDArray

from nozzle import optimize
from nozzle._errors import Cancelled, InputError
from nozzle._schema import suggest
from nozzle.experiments.request import MAX_TRIALS, ExperimentRequest, OwnTrial, Variable
from nozzle.experiments.results import Memory, Output, Place, Trial
from nozzle.experiments.search import Search, stopwatch

Vector = NDArray[np.float64]

# Points nearer than this share of each range are one. No run tells them apart, and it is far more
# than another processor's rounding.
_SAME_POINT = 1e-7
# Solvers accept a violation of 1e-6, and an experiment none, so they see the limits drawn in.
_INSET = 2e-6
_WORSE = 1e-3
_PLAIN = frozenset({optimize.Feature.SCALAR, optimize.Feature.BOUNDS})


def able_solvers(needs: frozenset[optimize.Feature] = _PLAIN) -> list[str]:
    """Their names, the preferred first."""
    return [name for name, solver in optimize.SOLVERS.items() if needs <= solver.handles]


class SolverSearch(Search):
    max_trials = MAX_TRIALS

    def __init__(self, request: ExperimentRequest) -> None:
        self.variables, self.limits = request.variables or [], request.constraints
        self.objective, self.maximize = str(request.objective), request.maximize
        self.seed = request.seed
        self.inputs = {v.name: "text" if v.choices else "" for v in self.variables}
        ends: dict[str, Any] = {self.objective: {}}
        ends |= {limit.name: {"min": limit.min, "max": limit.max} for limit in self.limits}
        self.outputs = [Output(name=name, unit="", required=True, **ends[name]) for name in ends]
        self.start = {variable.name: _start(variable) for variable in self.variables}
        self.spans = np.array(
            [np.ptp(v.bounds) if v.bounds and not v.integer else 1 for v in self.variables]
        )
        self.solver, self.method = self._choose(request.solver)

    def _choose(self, name: str | None) -> tuple[str, optimize.Solver]:
        """A solver that knows no constraints works inside the penalty method."""
        needs = self.problem(float, self.start, 1).needs
        name = name or able_solvers(needs)[0]
        able = able_solvers(needs - {optimize.Feature.CONSTRAINTS})
        if name in able:
            solver = optimize.SOLVERS[name]()
            return name, solver if needs <= solver.handles else optimize.Penalty(inner=solver)
        if name in optimize.SOLVERS:
            raise InputError(f"{name} cannot take this problem; use {' or '.join(able)}", "solver")
        raise InputError(f"unknown solver; {suggest(name, able)}", "solver")

    def problem(self, function: Any, start: dict[str, Any], step: float) -> optimize.Problem:
        kind = optimize.ConstrainedProblem if self.limits else optimize.Problem
        variables = [_for_solver(variable, step) for variable in self.variables]
        return kind(function, [start[v.name] for v in self.variables], variables=variables)

    def position(self, point: dict[str, Any]) -> Vector:
        """In units of each range; whole numbers and choices are at least 1 apart."""
        values = [
            v.choices.index(point[v.name]) if v.choices else point[v.name] for v in self.variables
        ]
        return np.array(values, float) / self.spans

    def measure(self, outputs: dict[str, float]) -> tuple[float, Vector]:
        """What to minimize, and what must not be above zero, as shares of the limits."""
        excess = []
        for limit in self.limits:
            width = math.inf if limit.min is None or limit.max is None else limit.max - limit.min
            for sign, end in ((-1, limit.min), (1, limit.max)):
                if end is not None:
                    excess.append(sign * (outputs[limit.name] - end) / min(abs(end) or 1, width))
        return (-1 if self.maximize else 1) * outputs[self.objective], np.array(excess)

    def rank(self, trial: Trial) -> tuple[float, float]:
        """The lower the better: the violation, and then the objective."""
        if trial.outputs is None:
            return math.inf, math.inf
        objective, excess = self.measure(trial.outputs)
        return float(np.maximum(excess, 0).sum()), objective

    def place(self, own: OwnTrial) -> Place:
        if own.point is None or own.design is not None or own.mass_flow is not None:
            raise InputError("give the variables' values as point, and nothing else", "point")
        for name in own.point.keys() - self.inputs.keys():
            raise InputError(f"unknown variable; {suggest(name[:80], self.inputs)}", "point")
        for name in self.inputs.keys() - own.point.keys():
            raise InputError("is missing", f"point.{name}")
        given = own.point
        return Place(
            point={v.name: v.check(given[v.name], f"point.{v.name}") for v in self.variables}
        )

    def judge(self, place: Place, outputs: dict[str, float]) -> dict[str, Any]:
        broken = [limit.name for limit in self.limits if not limit.allows(outputs[limit.name])]
        return {"objective": outputs[self.objective], "broken": broken}

    def propose(
        self, trials: Sequence[Trial], count: int, memory: Memory
    ) -> tuple[list[Place], Memory]:
        leader = min((t for t in trials if t.outputs), key=self.rank, default=None)
        replay = _Replay(self, trials, count, memory)
        if leader is not None and replay.must_restart(leader):
            step = self._spacing(trials, leader)
            memory = Memory(origin=leader.id, step=step, restarts=memory.restarts + 1)
            replay = _Replay(self, trials, count, memory)
        update = {"path": replay.path, "ending": replay.ending}
        return replay.places, memory.model_copy(update=update)

    def _spacing(self, trials: Sequence[Trial], leader: Trial) -> float:
        """How far the search had closed in on `leader`, so that a restart need not do it again."""
        positions = np.array([self.position(trial.point or {}) for trial in trials])
        distances = np.sort(abs(positions - positions[leader.id - 1]).max(axis=1))
        neighbour = distances[min(4 * self.spans.size, len(trials) - 1)]
        return float(np.clip(neighbour or 1, 1e-3, Memory().step))


class _Replay:
    """One run of the solver from its origin, for as far as the trials and the guesses take it."""

    def __init__(
        self, search: SolverSearch, trials: Sequence[Trial], count: int, memory: Memory
    ) -> None:
        self.places: list[Place] = []
        self.path: list[int] = []
        self.ending: str | None = None
        self._search, self._trials, self._memory = search, trials, memory
        self._told = [trial for trial in trials if trial.outputs]
        self._positions = np.empty((len(trials) + count, search.spans.size))
        for row, trial in zip(self._positions, trials, strict=False):
            row[:] = search.position(trial.point or {})
        self._guessing = self._late = False
        self._least: float | None = None
        self._scale = 1.0
        self._count, self._overdue = count, stopwatch()
        start = trials[memory.origin - 1].point if memory.origin else None
        problem = search.problem(self._answer, start or search.start, memory.step)
        with suppress(Cancelled):
            status = search.method.solve(problem, seed=search.seed + memory.restarts).status
            if not self._guessing:
                self.ending = _ENDINGS.get(status, "The solver makes no more progress.")

    def must_restart(self, leader: Trial) -> bool:
        """Whether the solver left its path, took too long, or would ignore a better trial."""
        recorded, rank = self._memory.path, self._search.rank
        if self._late or self.path[: len(recorded)] != recorded:
            return True
        on_path = min((rank(self._trials[id - 1]) for id in self.path), default=(math.inf,) * 2)
        # A guess may yet be reached, so it waits until the solver has ended.
        return rank(leader) < on_path and (leader.chosen or self.ending is not None)

    def _answer(self, x: NDArray[Any]) -> Any:
        search = self._search
        point = {
            v.name: value if v.choices else round(value) if v.integer else float(value)
            for v, value in zip(search.variables, x.tolist(), strict=True)
        }
        trial = self._find(point)
        if len(self.places) == self._count or self._overdue():
            self._late = not (self.places or self._guessing)
            raise Cancelled
        if trial is None or trial.status == "pending":
            self._guessing = True
            objective, excess = self._guess(point)
        else:
            if not self._guessing:
                self.path.append(trial.id)
            if trial.outputs is None:
                return (math.nan, []) if search.limits else math.nan
            objective, excess = search.measure(trial.outputs)
        if self._least is None:
            # The penalty method expects an objective of order one.
            self._least, self._scale = objective, abs(objective) or 1.0
        self._least = min(self._least, objective)
        return (objective / self._scale, excess + _INSET) if search.limits else objective

    def _find(self, point: dict[str, Any]) -> Trial | None:
        """The trial at this point. Where there is none, the point becomes a place to run."""
        position, known = self._search.position(point), len(self._trials) + len(self.places)
        same = np.flatnonzero(abs(self._positions[:known] - position).max(axis=1) <= _SAME_POINT)
        if same.size:
            return self._trials[same[0]] if same[0] < len(self._trials) else None
        self._positions[known] = position
        self.places.append(Place(point=point))
        return None

    def _guess(self, point: dict[str, Any]) -> tuple[float, Vector]:
        """The nearest told trial's values, with an objective that is worse than the least yet."""
        search = self._search
        outputs = {output.name: output.max or output.min or 0.0 for output in search.outputs}
        if self._told:
            told = self._positions[[trial.id - 1 for trial in self._told]]
            nearest = ((told - search.position(point)) ** 2).sum(axis=1).argmin()
            outputs = self._told[nearest].outputs or outputs
        objective, excess = search.measure(outputs)
        if self._least is not None:
            objective = max(objective, self._least) + _WORSE * self._scale
        return objective, excess


_ENDINGS = {
    optimize.Stop.CONVERGED: "The solver has converged, which shows a local optimum only.",
    optimize.Stop.INFEASIBLE: "The solver has given up on meeting the constraints.",
    optimize.Stop.FAILED: "The solver found no point at which a run succeeds.",
}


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
