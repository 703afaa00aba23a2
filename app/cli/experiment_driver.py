"""The loop of `nozzle experiment run`: ask, run, tell."""

import time
from collections import deque

from rich.progress import Progress

from app.cli.experiment_runs import Program, Run, RunsFolder
from app.cli.experiment_views import outcome
from app.cli.terminal import plain, progress_bar
from app.errors import Conflict
from app.store.experiments import Kept
from nozzle import InputError, NozzleError
from nozzle.client import ServiceError
from nozzle.client.experiments import RemoteExperiment
from nozzle.experiments import Trial
from nozzle.experiments.request import MAX_ASK

# So many failures with no success between them point to the program, and not to the designs.
_FAILURES_IN_A_ROW = 5
_POLL = 0.05
_EMPTY_ASKS = 3


class Driver:
    """After a fault it starts no further run, but lets those that are going end."""

    def __init__(
        self,
        experiment: Kept | RemoteExperiment,
        program: Program,
        folder: RunsFolder,
        parallel: int,
        most_runs: int | None,
    ) -> None:
        self._experiment, self._program, self._folder = experiment, program, folder
        self._parallel, self._most_runs = parallel, most_runs
        self._waiting: deque[Trial] = deque()
        self._running: list[Run] = []
        self._started = self._ended = self._failures = 0
        self._fault: NozzleError | None = None
        self._best: float | None = None
        self._better = min

    def drive(self, take_pending: bool) -> None:
        if self._folder.recall("asking"):
            self._ask(0)
        state = self._experiment.state()
        self._waiting = deque(
            trial
            for trial in state.trials
            if trial.status == "pending" and (take_pending or self._folder.of(trial).exists())
        )
        self._best = state.best.objective if state.best else None
        self._better = max if state.maximize else min
        left = state.budget - state.counts["told"] - state.counts["failed"]
        total = (
            min(self._most_runs or left, left) if self._most_runs or state.request.budget else None
        )
        with progress_bar() as bar:
            bar.add_task("asking", total=total)
            try:
                self._loop(bar)
            finally:
                for run in self._running:
                    run.stop()
        if self._fault:
            raise self._fault

    def _loop(self, bar: Progress) -> None:
        while True:
            try:
                self._fill()
            except NozzleError as fault:
                self._fault = self._fault or fault
            if not self._running:
                return
            self._show(bar)
            while not (ended := [run for run in self._running if run.has_ended()]):
                time.sleep(_POLL)
            for run in ended:
                self._running.remove(run)
                self._ended += 1
                try:
                    bar.console.print(
                        self._tell(run), markup=False, highlight=False, soft_wrap=True
                    )
                except NozzleError as fault:
                    self._fault = self._fault or fault

    def _fill(self) -> None:
        """Start as many runs as there is room for."""
        room = 0 if self._fault else self._parallel - len(self._running)
        if self._most_runs is not None:
            room = min(room, self._most_runs - self._started)
        empty = 0
        while room > 0 and empty < _EMPTY_ASKS:
            if self._waiting:
                trial = self._waiting.popleft()
                self._running.append(Run(self._program, trial, self._folder.of(trial)))
                self._started, room = self._started + 1, room - 1
                if self._running[-1].has_ended():
                    return  # Its result may change what to ask for.
            elif self._ask(min(room, MAX_ASK)) or (self._running and not self._waiting):
                return
            else:
                # An ask that ran out of time gives nothing, though the next may.
                empty += not self._waiting

    def _ask(self, count: int) -> bool:
        """Whether the experiment is finished."""
        count, key = self._folder.begin_ask(count)
        asked = self._experiment.ask(count, idempotency_key=key)
        self._folder.end_ask(asked.trials)
        self._waiting += asked.trials
        return asked.finished

    def _tell(self, run: Run) -> str:
        """A line on how it went."""
        id = run.trial.id
        try:
            trial = self._experiment.tell(id, **run.outcome())
        except (InputError, Conflict, ServiceError) as error:
            status = getattr(error, "status", 422)
            if status == 409:
                return f"Trial {id} was told otherwise from elsewhere, and that stands."
            if status != 422:
                raise
            raise InputError(
                f"trial {id}: {error}. Write the right outputs to {run.folder / 'outputs.json'}, "
                "or empty that folder to have it run again; then repeat this command"
            ) from None
        self._failures = self._failures + 1 if trial.failed else 0
        if self._failures == _FAILURES_IN_A_ROW:
            self._fault = self._fault or NozzleError(
                f"{self._failures} runs in a row failed, the last because {trial.failed}. See "
                f"{run.folder}, and repeat this command to go on"
            )
        if trial.feasible:
            self._best = self._better(v for v in (self._best, trial.objective) if v is not None)
        value = "" if trial.objective is None else f"{trial.objective:.6g}, "
        return plain(f"Trial {id}: {value}{outcome(trial)}")

    def _show(self, bar: Progress) -> None:
        best = f"; best {self._best:.6g}" if self._best is not None else ""
        words = f"{self._ended} ended, {len(self._running)} running{best}"
        bar.update(bar.task_ids[0], completed=self._ended, description=words)
