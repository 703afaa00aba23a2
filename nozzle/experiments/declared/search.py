"""A declared problem's experiment: its verdict on a run, and when its solver starts afresh."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from nozzle._errors import InputError
from nozzle._schema import suggest
from nozzle.experiments.declared.problem import Declared
from nozzle.experiments.declared.replay import Replay
from nozzle.experiments.request import MAX_TRIALS, ExperimentRequest, OwnTrial
from nozzle.experiments.results import Memory, Output, Place, Trial
from nozzle.experiments.search import Search

_LEAST_STEP = 1e-3


class DeclaredSearch(Search):
    max_trials = MAX_TRIALS

    def __init__(self, request: ExperimentRequest) -> None:
        self._declared, self._limits = Declared(request), request.constraints
        self.objective, self.maximize = str(request.objective), request.maximize
        self.solver = self._declared.solver_name
        self.inputs = {v.name: "text" if v.choices else "" for v in self._declared.variables}
        ends: dict[str, Any] = {self.objective: {}}
        ends |= {limit.name: {"min": limit.min, "max": limit.max} for limit in self._limits}
        self.outputs = [Output(name=name, unit="", required=True, **ends[name]) for name in ends]

    def place(self, own: OwnTrial) -> Place:
        if (given := own.point) is None or own.design is not None or own.mass_flow is not None:
            raise InputError("give the variables' values as point, and nothing else", "point")
        for name in (*given, *self.inputs):
            if name not in self.inputs:
                raise InputError(f"unknown variable; {suggest(name[:80], self.inputs)}", "point")
            if name not in given:
                raise InputError("is missing", f"point.{name}")
        variables = self._declared.variables
        return Place(point={v.name: v.check(given[v.name], f"point.{v.name}") for v in variables})

    def judge(self, place: Place, outputs: dict[str, float]) -> dict[str, Any]:
        broken = [limit.name for limit in self._limits if not limit.allows(outputs[limit.name])]
        return {"objective": outputs[self.objective], "broken": broken}

    def propose(
        self, trials: Sequence[Trial], count: int, memory: Memory
    ) -> tuple[list[Place], Memory]:
        declared = self._declared
        leader = min((trial for trial in trials if trial.outputs), key=declared.rank, default=None)
        replay = Replay(declared, trials, count, memory)
        if leader is not None and self._must_restart(replay, memory, trials, leader):
            step = self._spacing(trials, leader)
            memory = Memory(origin=leader.id, step=step, restarts=memory.restarts + 1)
            replay = Replay(declared, trials, count, memory)
        update = {"path": replay.path, "ending": replay.ending}
        return replay.places, memory.model_copy(update=update)

    def _must_restart(
        self, replay: Replay, memory: Memory, trials: Sequence[Trial], leader: Trial
    ) -> bool:
        """Whether the solver took too long, would ignore a better trial, or left its path.

        Another processor or version may lead it off the path, as may an outcome that is replaced.
        """
        if replay.late or replay.path[: len(memory.path)] != memory.path:
            return True
        rank = self._declared.rank
        on_path = min((rank(trials[id - 1]) for id in set(replay.path)), default=(math.inf,) * 2)
        # A point that came of a guess may yet be reached, so it waits until the solver has ended.
        return rank(leader) < on_path and (leader.chosen or replay.ending is not None)

    def _spacing(self, trials: Sequence[Trial], leader: Trial) -> float:
        """How far the search had closed in on `leader`, so that a restart need not do it again."""
        positions = np.array([self._declared.position(trial.point) for trial in trials])
        distances = np.sort(abs(positions - positions[leader.id - 1]).max(axis=1))
        neighbour = distances[min(4 * len(self.inputs), len(trials) - 1)]
        return float(np.clip(neighbour or 1, _LEAST_STEP, Memory().step))
