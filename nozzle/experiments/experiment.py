"""Ask and tell: the rules that hold for every kind of problem."""

import math
from collections.abc import Iterable, Mapping, Sequence
from datetime import UTC, datetime
from typing import Any, get_args

from nozzle._errors import InputError, NozzleError
from nozzle._schema import Notice, suggest
from nozzle.experiments.declared.search import DeclaredSearch
from nozzle.experiments.plates.search import PlateSearch
from nozzle.experiments.request import MAX_REASON, Ask, ExperimentRequest, OwnTrial, Tell, checked
from nozzle.experiments.results import (
    Asked,
    ExperimentState,
    Memory,
    Place,
    Standing,
    Trial,
    TrialStatus,
)
from nozzle.experiments.search import Search
from nozzle.plate import Design
from nozzle.tables.writing import printable

# A spreadsheet keeps about ten digits of a number that passes through it.
_SAME = 1e-9
_ALWAYS_KEPT = {"id", "chosen", "created_at", "predicted", *Place.model_fields}


class UnknownTrial(InputError):
    """The experiment has no trial with that id."""


class AlreadyTold(NozzleError):
    """The trial has another outcome, which was kept."""


class Experiment:
    """A search whose runs are made elsewhere. It is not safe to share between threads.

    To go on later, keep `request`, `trials` and `memory`, which are all pydantic models.
    """

    def __init__(
        self,
        request: ExperimentRequest,
        trials: Iterable[Trial] = (),
        memory: Memory | None = None,
    ) -> None:
        self.request = request
        self.trials = list(trials)
        self.memory = memory or Memory()
        self._search: Search = (
            PlateSearch(request.plate, request.seed) if request.plate else DeclaredSearch(request)
        )

    @property
    def best(self) -> Trial | None:
        """The best trial that was run and is feasible."""
        return self._search.best(self.trials)

    def trial(self, id: int) -> Trial:
        if not 1 <= id <= len(self.trials):
            have = f"trials 1 to {len(self.trials)}" if self.trials else "no trial yet"
            raise UnknownTrial(f"there is no trial {id}; this experiment has {have}")
        return self.trials[id - 1]

    def ask(self, count: int = 1) -> Asked:
        """Up to `count` new trials, none of which repeats an earlier one."""
        count = min(checked(Ask, count=count).count, self._room())
        trials = []
        if count > 0 and self.memory.ending is None:
            places, self.memory = self._search.propose(self.trials, count, self.memory)
            trials = self._append(places, chosen=False)
        finished, message = self._status()
        return Asked(trials=trials, finished=finished, message=message)

    def add(
        self,
        design: Design | Mapping[str, Any] | None = None,
        *,
        mass_flow: float | None = None,
        point: Mapping[str, Any] | None = None,
    ) -> Trial:
        """A trial of the user's own choice, or the one that is there already."""
        own = checked(OwnTrial, design=design, mass_flow=mass_flow, point=point)
        place = self._search.place(own)
        for trial in self.trials:
            if alike(trial.settings(), place.settings(), 1e-12):
                return trial
        if len(self.trials) >= self._search.max_trials:
            raise InputError(f"this experiment has reached its limit of {len(self.trials)} trials")
        return self._append([place], chosen=True)[0]

    def tell(
        self,
        trial: int,
        outputs: Mapping[str, float] | None = None,
        *,
        failed: str | None = None,
        replace: bool = False,
    ) -> Trial:
        """Record a run's outputs, or why it failed. Telling the same again changes nothing.

        Telling something else raises AlreadyTold, unless it is to `replace` a mistake.
        """
        old = self.trial(trial)
        told = checked(Tell, outputs=outputs, failed=failed).outputs
        if told is None:
            reason = printable(failed or "").strip()[:MAX_REASON] or "no reason was given"
            outcome: dict[str, Any] = {"status": "failed", "failed": reason}
        else:
            self._check_names(told)
            outcome = {"status": "told", "outputs": told, **self._search.judge(old, told)}
            outcome["feasible"] = not outcome["broken"]
        if old.status in ("told", "failed") and not replace:
            if old.status == outcome["status"] and alike(old.outputs or {}, told or {}, _SAME):
                return old
            raise AlreadyTold(f"{_outcome(old)}; if that was a mistake, tell it again with replace")
        return self._settle(old, outcome)

    def abandon(self, trial: int) -> Trial:
        """Stop waiting for a trial. It is not asked again, and may still be told."""
        old = self.trial(trial)
        if old.status in ("told", "failed"):
            raise AlreadyTold(f"{_outcome(old)}, so it cannot be abandoned")
        return old if old.status == "abandoned" else self._settle(old, {"status": "abandoned"})

    def standing(self) -> Standing:
        finished, message = self._status()
        return Standing(
            objective=self._search.objective,
            maximize=self._search.maximize,
            finished=finished,
            message=message,
            counts={status: self._count(status) for status in get_args(TrialStatus)},
            best=self.best,
        )

    def state(self) -> ExperimentState:
        search, best = self._search, self.best
        about_trials = [
            Notice(code=notice.code, message=f"Trial {trial.id}: {notice.message}")
            for trial in self.trials
            for notice in trial.warnings
            if trial is best or notice.code == "far_from_model"
        ]
        return ExperimentState(
            **dict(self.standing()),
            solver=search.solver,
            budget=self._budget(),
            outputs=search.outputs,
            trials=self.trials,
            warnings=about_trials + search.doubts(self.trials, best),
        )

    def _append(self, places: Sequence[Place], chosen: bool) -> list[Trial]:
        now, first = datetime.now(UTC), len(self.trials) + 1
        predictions = self._search.predict(self.trials, places) if places else []
        new = [
            Trial(**dict(place), id=id, chosen=chosen, created_at=now, predicted=predicted)
            for id, (place, predicted) in enumerate(zip(places, predictions, strict=True), first)
        ]
        self.trials += new
        return new

    def _settle(self, old: Trial, outcome: dict[str, Any]) -> Trial:
        trial = Trial(**{name: getattr(old, name) for name in _ALWAYS_KEPT}, **outcome)
        self.trials[old.id - 1] = trial
        self.memory = self.memory.model_copy(update={"ending": None})
        return trial

    def _check_names(self, outputs: dict[str, float]) -> None:
        known = [output.name for output in self._search.outputs]
        for name in outputs:
            if name not in known:
                shown = printable(name[:80])
                raise InputError(f"unknown output; {suggest(shown, known)}", f"outputs.{shown}")
        for output in self._search.outputs:
            if output.required and output.name not in outputs:
                raise InputError(
                    "is missing; give it, or tell the run as failed", f"outputs.{output.name}"
                )

    def _count(self, status: TrialStatus) -> int:
        return sum(trial.status == status for trial in self.trials)

    def _budget(self) -> int:
        return self.request.budget or self._search.max_trials

    def _room(self) -> int:
        """The trials that may still be asked for. An abandoned one costs no run."""
        limit = min(self._budget() + self._count("abandoned"), self._search.max_trials)
        return limit - len(self.trials)

    def _status(self) -> tuple[bool, str]:
        best, pending = self.best, self._count("pending")
        if best is not None:
            found = (
                f"The best is trial {best.id}, with {self._search.objective} {best.objective:.6g}."
            )
        elif self._count("told"):
            found = "No trial that was run meets every limit."
        else:
            found = "No result has been told."
        if pending:
            return False, f"{found} {pending} {'is' if pending == 1 else 'are'} still out."
        if self.memory.ending:
            return True, f"{found} {self.memory.ending}"
        if self._room() <= 0:
            return True, f"{found} The budget of runs is spent, and the search had not ended."
        return False, found


def alike(first: Mapping[str, Any], second: Mapping[str, Any], tolerance: float) -> bool:
    """Whether both have the same names and words, and numbers within a relative tolerance."""

    def same(a: Any, b: Any) -> bool:
        numbers = not isinstance(a, str) and not isinstance(b, str)
        return math.isclose(a, b, rel_tol=tolerance) if numbers else bool(a == b)

    return first.keys() == second.keys() and all(same(first[key], second[key]) for key in first)


def _outcome(trial: Trial) -> str:
    if trial.outputs is None:
        return f"trial {trial.id} was told as failed"
    values = ", ".join(f"{name} {value:.10g}" for name, value in trial.outputs.items())
    return f"trial {trial.id} was told with {values}"
