"""Experiments and their trials.

An ask takes up to seconds, which is too long to hold a transaction. So a change is worked out on a
copy, and is stored only if the experiment's revision is still the one that was read. Otherwise it
is worked out again.
"""

import json
import threading
import time
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any, TypeVar
from weakref import WeakValueDictionary

from sqlalchemy import Row, delete, insert, select, update

from app.errors import Conflict, NotFound, QueueFull
from app.store.database import Database, Now
from app.store.records import (
    Submission,
    Window,
    create_once,
    digest,
    has_id,
    matching,
    named,
    one,
    page,
)
from app.store.tables import asks, experiments, trials
from nozzle import InputError
from nozzle.client.schemas import Page
from nozzle.client.schemas.experiments import ExperimentChange, ExperimentSummary, StoredExperiment
from nozzle.experiments import (
    AlreadyTold,
    Asked,
    Experiment,
    ExperimentRequest,
    Trial,
    UnknownTrial,
    tell_file,
    trials_file,
)
from nozzle.experiments.request import Ask, checked
from nozzle.experiments.results import Memory
from nozzle.tables.limits import Source

_Outcome = TypeVar("_Outcome")

_NOUN = "experiment"
_ABOUT = ("id", "name", "key", "created_at", "updated_at")
_PATIENCE = 30.0
"""How long a change may wait for others, in s."""

# Threads of one process queue for an experiment, and so spare themselves the repeated work.
_turns: WeakValueDictionary[str, threading.Semaphore] = WeakValueDictionary()
_turns_lock = threading.Lock()


def create(database: Database, request: ExperimentRequest, submission: Submission) -> "Kept":
    experiment, content = Experiment(request), request.model_dump_json()

    def add(columns: dict[str, Any]) -> None:
        statement = insert(experiments).values(created_at=Now(), revision=0, **columns)
        with database.write() as connection:
            connection.execute(statement.values(**_columns(experiment)))

    return Kept(database, create_once(database, experiments, submission, content, add))


def find(database: Database, window: Window) -> Page[ExperimentSummary]:
    def summary(row: Row) -> ExperimentSummary:
        return ExperimentSummary(**_about(row), **json.loads(row.standing))

    statement = select(*experiments.c[(*_ABOUT, "standing")]).where(*matching(experiments, window))
    with database.read() as connection:
        return page(connection, statement, experiments.c.seq, window, summary)


@dataclass(frozen=True)
class Kept:
    """One experiment in the database, with the methods of the library's `Experiment`."""

    database: Database
    id: str
    key: str | None = None
    """The name of the caller's API key, whose idempotency keys are its own."""

    def load(self) -> tuple[Row, Experiment]:
        with self.database.read() as connection:
            # The revision is read first, so that it is never newer than the trials.
            statement = select(experiments).where(has_id(experiments.c.id, self.id))
            row = one(connection, statement, _NOUN, self.id)
            contents = select(trials.c.content).where(trials.c.experiment == self.id)
            stored = connection.scalars(contents.order_by(trials.c.id)).all()
        request = ExperimentRequest.model_validate(json.loads(row.request))
        memory = Memory.model_validate_json(row.memory)
        return row, Experiment(request, map(Trial.model_validate_json, stored), memory)

    def state(self) -> StoredExperiment:
        row, experiment = self.load()
        return StoredExperiment(
            **_about(row), **dict(experiment.state()), request=experiment.request
        )

    def ask(self, count: int = 1, *, idempotency_key: str | None = None) -> Asked:
        """Under a key that was used before, the same trials, as they now stand."""
        count = checked(Ask, count=count).count
        idempotency = idempotency_key and digest(self.key, idempotency_key)

        def ask_once(experiment: Experiment, also: list[Any]) -> Asked | None:
            same = (asks.c.experiment == self.id) & (asks.c.idempotency == idempotency)
            with self.database.read() as connection:
                earlier = connection.execute(select(asks).where(same)).first()
            first = len(experiment.trials) + 1
            if earlier is None:
                asked = experiment.ask(count)
                # One that gave nothing is harmless to repeat, and may be polled for weeks.
                if idempotency and asked.trials:
                    row = {"idempotency": idempotency, "wanted": count, "given": len(asked.trials)}
                    also.append(insert(asks).values(experiment=self.id, first_trial=first, **row))
                return asked
            if earlier.wanted != count:
                raise InputError(
                    f"already used to ask for {earlier.wanted}; send a new key", "Idempotency-Key"
                )
            if earlier.first_trial + earlier.given > first:
                return None  # Its twin was stored after this copy was read.
            given = experiment.trials[earlier.first_trial - 1 :][: earlier.given]
            standing = experiment.standing()
            return Asked(trials=given, finished=standing.finished, message=standing.message)

        return self._change(ask_once)

    def add(
        self, design: Any = None, *, mass_flow: float | None = None, point: Any = None
    ) -> Trial:
        return self._change(lambda each, _: each.add(design, mass_flow=mass_flow, point=point))

    def tell(
        self,
        trial: int,
        outputs: Mapping[str, float] | None = None,
        *,
        failed: str | None = None,
        replace: bool = False,
    ) -> Trial:
        return self._change(
            lambda each, _: each.tell(trial, outputs, failed=failed, replace=replace)
        )

    def abandon(self, trial: int) -> Trial:
        return self._change(lambda each, _: each.abandon(trial))

    def tell_file(self, file: Source) -> list[Trial]:
        return self._change(lambda each, _: tell_file(each, file))

    def trials_file(self, form: str = "csv") -> bytes:
        return trials_file(self.load()[1], form)

    def change(self, *, name: str | None = None, budget: int | None = None) -> StoredExperiment:
        wanted = ExperimentChange(name=name, budget=budget)

        def apply(experiment: Experiment, also: list[Any]) -> bool:
            if wanted.budget is not None:
                fields = dict(experiment.request) | {"budget": budget}
                experiment.request = checked(ExperimentRequest, **fields)
            if wanted.name is not None:
                also.append(
                    update(experiments)
                    .where(experiments.c.id == self.id)
                    .values(named(wanted.name))
                )
            return True

        self._change(apply)
        return self.state()

    def delete(self) -> None:
        statement = delete(experiments).where(has_id(experiments.c.id, self.id))
        with self.database.write() as connection:
            one(connection, statement.returning(experiments.c.id), _NOUN, self.id)

    def _change(self, work: Callable[[Experiment, list[Any]], _Outcome | None]) -> _Outcome:
        """`work` changes a copy, and may list statements to commit with it. None means again."""
        deadline = time.monotonic() + _PATIENCE
        with _turn(self.id):
            while True:
                row, experiment = self.load()
                before = list(experiment.trials), experiment.memory, experiment.request
                also: list[Any] = []
                try:
                    outcome = work(experiment, also)
                except UnknownTrial as error:
                    raise NotFound(error.message) from None
                except AlreadyTold as error:
                    raise Conflict(error.message) from None
                same = not also and before == (
                    experiment.trials,
                    experiment.memory,
                    experiment.request,
                )
                if outcome is not None and (same or self._store(row, experiment, before[0], also)):
                    return outcome
                if time.monotonic() > deadline:
                    raise _busy()

    def _store(self, row: Row, experiment: Experiment, old: list[Trial], also: list[Any]) -> bool:
        """Whether the revision was still that of `row`."""
        unchanged = (experiments.c.id == self.id) & (experiments.c.revision == row.revision)
        advance = update(experiments).values(revision=row.revision + 1, **_columns(experiment))
        with self.database.write() as connection:
            if not connection.execute(advance.where(unchanged)).rowcount:
                return False
            for trial in experiment.trials:
                if trial.id > len(old):
                    also.append(
                        insert(trials).values(
                            experiment=self.id, id=trial.id, content=trial.model_dump_json()
                        )
                    )
                elif trial is not old[trial.id - 1]:
                    place = (trials.c.experiment == self.id) & (trials.c.id == trial.id)
                    also.append(update(trials).where(place).values(content=trial.model_dump_json()))
            for statement in also:
                connection.execute(statement)
        return True


@dataclass(frozen=True)
class Shelf:
    """The database's experiments under the names of the client's methods, for the command line."""

    database: Database

    def create_experiment(self, request: ExperimentRequest, *, name: str | None = None) -> Kept:
        return create(self.database, request, Submission(name=ExperimentChange(name=name).name))

    def experiment(self, id: str) -> Kept:
        return Kept(self.database, id)

    def experiments(self) -> Iterator[ExperimentSummary]:
        found = find(self.database, Window())
        yield from found.items
        while found.next_cursor:
            found = find(self.database, Window(cursor=int(found.next_cursor)))
            yield from found.items


def _about(row: Row) -> dict[str, Any]:
    return {name: getattr(row, name) for name in _ABOUT}


def _columns(experiment: Experiment) -> dict[str, Any]:
    return {
        "updated_at": Now(),
        "request": experiment.request.model_dump_json(),
        "memory": experiment.memory.model_dump_json(),
        "standing": experiment.standing().model_dump_json(),
    }


@contextmanager
def _turn(id: str) -> Iterator[None]:
    with _turns_lock:
        turn = _turns.setdefault(id, threading.Semaphore())
    if not turn.acquire(timeout=_PATIENCE):
        raise _busy()
    try:
        yield
    finally:
        turn.release()


def _busy() -> QueueFull:
    return QueueFull("others are keeping this experiment busy, and nothing was changed; try again")
