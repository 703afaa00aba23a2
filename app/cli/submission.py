"""Sending a file to the service, and following the work that it starts."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeVar

import typer

from app.cli.calibration_commands import with_sources
from app.cli.numbers import figure
from app.cli.options import read_bytes
from app.cli.results import check_targets, deliver, ending_of, plan_files, save, to_json
from app.cli.terminal import bar_state, plain, progress_bar, say, show_table
from app.jobs.entries import is_json
from app.jobs.exports import Source
from app.jobs.kinds import KINDS
from nozzle import InputError, NozzleError
from nozzle._schema import suggest
from nozzle.client import Batch, BatchResults, Client, Job, JobFailed, ServiceError
from nozzle.client.answers import read_answer
from nozzle.client.schemas import Cell
from nozzle.tables import read_json

_Work = TypeVar("_Work", Job, Batch)

# The first of these fields that a request has tells its kind. With none, it is an optimization.
_TELLING_FIELDS = {
    "parameters": "calibration",
    "variables": "sizing",
    "network": "flow",
    "axes": "sweep",
    "tolerances": "tolerance",
    "samples": "tolerance",
    "design": "simulation",
    "points": "front",
}
_BATCH_FILES = {".json": "results", ".csv": "results.csv", ".xlsx": "results.xlsx"}
_BATCH_COLUMNS = (
    "row",
    "name",
    "status",
    "verdict",
    "feasible",
    "htc_rms",
    "pressure_drop",
    "error",
)
_MAX_LINES = 50


@dataclass(frozen=True)
class Submission:
    client: Client
    sending: Mapping[str, Any]
    """The name, time limit and idempotency key."""
    wait: bool
    as_json: bool
    output: Sequence[Path]

    def send(
        self, file: Path, measurements: Path | None, kind: str | None, rig: str | None
    ) -> None:
        if kind is not None and kind not in KINDS:
            raise InputError(f"unknown kind; {suggest(kind, KINDS)}", "--kind")
        if self.output and not self.wait:
            raise InputError("there is no result to write with --no-wait", "--output")
        content = read_bytes(file)
        given: Any = read_json(content) if is_json(content) else None
        single = isinstance(given, dict) and "jobs" not in given
        if single:
            told = (name for field, name in _TELLING_FIELDS.items() if field in given)
            kind = kind or next(told, "optimization")
        if single and kind == "calibration":
            given = with_sources(given, file, rig)
        elif measurements:
            raise InputError("only a single calibration takes a measurement file", "MEASUREMENTS")
        elif rig:
            raise InputError("only a single calibration takes a rig", "--rig")
        if single:
            self._send_one(str(kind), given, file, measurements)
        else:
            self._send_batch(content if not isinstance(given, list) else given, file, kind)

    def _send_one(self, name: str, given: Any, file: Path, measurements: Path | None) -> None:
        kind, label, key = KINDS[name], self.sending["name"], self.sending["idempotency_key"]
        files = plan_files(name, self.output, [file, measurements])
        request = kind.request.model_validate(given)
        if measurements:
            given["dataset"] = self.client.upload(measurements, idempotency_key=key).id
        result: Any
        if kind.instant:
            if name == "flow":
                result = self.client.flow(given, **self.sending)
            else:
                result = self.client.simulate(given, name=label, idempotency_key=key)
            if not self.wait:
                typer.echo(to_json(result) if self.as_json else result.id)
                return
        else:
            job = self._follow(self.client.submit(name, given, **self.sending))
            if job.status != "succeeded":
                raise JobFailed(job)
            result = read_answer(kind.result, job.result)
        deliver(Source(name, label, request, result), self.as_json, files)

    def _send_batch(self, jobs: Any, file: Path, kind: str | None) -> None:
        exports = [_BATCH_FILES[ending_of(path, _BATCH_FILES)] for path in self.output]
        check_targets(self.output, [file])
        try:
            batch = self.client.submit_batch(jobs, kind=kind, **self.sending)
        except ServiceError as refusal:
            if len(refusal.errors) < 2:
                raise
            for error in refusal.errors:
                typer.echo(plain(str(error)), err=True)
            raise InputError("nothing was queued; mend the rows above") from None
        batch = self._follow(batch)
        results = self.client.results(batch)
        if self.as_json:
            typer.echo(to_json(results), nl=False)
        else:
            _show_batch(batch, results)
        for path, export in zip(self.output, exports, strict=True):
            save(path, self.client.download(batch, export))
        if batch.status != "succeeded":
            raise NozzleError(f"batch {batch.id} ended with {_counts(batch)}")

    def _follow(self, work: _Work) -> _Work:
        """`work` once it has ended. With --no-wait, the command ends here."""
        if not self.wait:
            typer.echo(to_json(work) if self.as_json else work.id)
            raise typer.Exit
        label = f"{type(work).__name__} {work.id}"
        typer.echo(f"{label} is accepted.", err=True)
        try:
            with progress_bar() as bar:
                task = bar.add_task("", total=None)
                return self.client.wait(work, progress=lambda now: bar.update(task, **_state(now)))
        except KeyboardInterrupt:
            typer.echo(f"{label} goes on; see or cancel it at {self.client.url}/jobs", err=True)
            raise


def _state(work: Job | Batch) -> dict:
    if isinstance(work, Batch):
        return {"total": 1, "completed": work.fraction, "description": _counts(work)}
    return bar_state(work.progress) if work.progress else {"description": work.status}


def _counts(batch: Batch) -> str:
    return ", ".join(f"{count:,} {status}" for status, count in batch.counts if count)


def _show_batch(batch: Batch, results: BatchResults) -> None:
    say(f"{batch.total:,} jobs: {_counts(batch)}. Figures are SI.", "bold")
    columns = [c for c in _BATCH_COLUMNS if any(row.get(c) is not None for row in results.rows)]
    rows = ([_cell(row[column]) for column in columns] for row in results.rows[:_MAX_LINES])
    show_table(columns, rows, "l" * len(columns))
    say("")
    say("--output results.xlsx, or --json, gives every row and column.")


def _cell(value: Cell) -> str:
    if isinstance(value, bool):
        return "yes" if value else "NO"
    return figure(value) if isinstance(value, float) else "" if value is None else str(value)
