"""Accepting jobs: check them, commit them, and only then wake a worker."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import lru_cache, partial
from typing import Any

from app.errors import Invalid, NotFound
from app.jobs.figures import summarize
from app.jobs.kinds import Context, Kind
from app.settings import Settings
from app.store import batches, datasets, jobs, rigs, tables
from app.store.database import Database
from app.store.jobs import NewJob
from app.store.records import Submission, create_once
from nozzle import InputError, ProgressCallback
from nozzle._schema import Model
from nozzle.client.schemas import FieldError
from nozzle.tables import Table, read_table

MAX_ERRORS = 100

# The lowest runs first. A batch's jobs count up from the last, so that batches take turns.
_BROWSER, _SCRIPT, _BATCH = range(3)


@dataclass(frozen=True)
class Entry:
    """One job of a batch."""

    row: int
    name: str | None
    kind: Kind[Any, Any]
    request: Model
    path: str = ""
    """What leads the request's fields in the batch's body."""


def fault(error: InputError, row: int, path: str = "") -> FieldError:
    field = ".".join(filter(None, (path, error.field))) or None
    return FieldError(field=field, message=error.message, row=row)


@dataclass(frozen=True)
class Intake:
    settings: Settings
    database: Database
    wake: Callable[[int], None]

    def job(
        self,
        kind: Kind[Any, Any],
        request: Model,
        submission: Submission,
        *,
        time_limit: float | None = None,
        from_browser: bool = False,
    ) -> str:
        """The id of the job, which is safely stored."""

        def create(columns: dict[str, Any]) -> None:
            new = self._accept(kind, request, time_limit, self.context())
            columns["priority"] = _BROWSER if from_browser else _SCRIPT
            with self.database.write() as connection:
                jobs.add(connection, [(new, columns)], self.settings.max_queue)
            self.wake(1)

        content = (kind.name, request.model_dump_json(), time_limit)
        return create_once(self.database, tables.jobs, submission, content, create)

    def batch(
        self, entries: Sequence[Entry], submission: Submission, *, time_limit: float | None = None
    ) -> str:
        """The id of the batch. All of its jobs are stored, or none."""
        self.settings.allowed_time(time_limit)

        def create(columns: dict[str, Any]) -> None:
            new = self._accept_all(entries, time_limit)
            places = [
                Submission(submission.key, entry.name).columns()
                | {"batch": columns["id"], "row": entry.row, "priority": priority}
                for priority, entry in enumerate(entries, _BATCH)
            ]
            with self.database.write() as connection:
                batches.add(connection, columns)
                jobs.add(connection, list(zip(new, places, strict=True)), self.settings.max_queue)
            self.wake(len(new))

        content = [(e.name, e.kind.name, e.request.model_dump_json()) for e in entries]
        return create_once(self.database, tables.batches, submission, (content, time_limit), create)

    def _accept_all(self, entries: Sequence[Entry], time_limit: float | None) -> list[NewJob]:
        context, new, faults = self.context(), [], []
        for entry in entries:
            try:
                new.append(self._accept(entry.kind, entry.request, time_limit, context))
            except InputError as error:
                faults.append(fault(error, entry.row, entry.path))
                if len(faults) == MAX_ERRORS:
                    break
        if faults:
            raise Invalid(faults)
        return new

    def context(self, progress: ProgressCallback | None = None) -> Context:
        return Context(progress, lru_cache(4)(partial(_read_dataset, self.database)))

    def _accept(
        self, kind: Kind[Any, Any], request: Model, time_limit: float | None, context: Context
    ) -> NewJob:
        request = rigs.filled_in(self.database, request)
        kind.check(request, context)
        return NewJob(
            kind=kind.name,
            request=request.model_dump_json(),
            seed=getattr(request, "seed", None),
            dataset=getattr(request, "dataset", None),
            summary=summarize(request, {}),
            time_limit=self.settings.allowed_time(time_limit),
        )


def _read_dataset(database: Database, id: str) -> Table:
    try:
        return read_table(datasets.content(database, id))
    except NotFound as error:
        raise InputError(f"{error.message}. POST the file to /datasets", "dataset") from None
