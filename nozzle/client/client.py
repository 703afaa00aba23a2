"""The service's routes as methods."""

import json
import os
import time
from collections.abc import Callable, Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any, Self, TypeVar
from urllib.parse import quote
from uuid import uuid4

from pydantic import BaseModel
from pydantic_core import to_jsonable_python

from nozzle import InputError, network, plate
from nozzle._schema import suggest
from nozzle.client.answers import read_answer
from nozzle.client.connection import Connection
from nozzle.client.errors import JobFailed
from nozzle.client.experiments import RemoteExperiment
from nozzle.client.rigs import Rigs
from nozzle.client.schemas import FINISHED, Batch, BatchResults, Dataset, Job, JobSummary, Page
from nozzle.client.schemas.experiments import ExperimentSummary
from nozzle.client.schemas.stored import SavedSummary, Solution
from nozzle.experiments import ExperimentRequest
from nozzle.tables.limits import Source, load

DEFAULT_URL = "http://127.0.0.1:8000"
QUEUED_KINDS = ("optimization", "front", "tolerance", "sweep", "calibration", "sizing")

Body = Mapping[str, Any]
_Answer = TypeVar("_Answer", bound=BaseModel)
_Work = TypeVar("_Work", Job, Batch)


class StoredSimulation(plate.Simulation, Solution):
    """A simulation with its `id`."""


class StoredFlow(network.FlowSolution, Solution):
    """A network's solution with its `id`."""


class Client:
    """A connection to one Nozzle service.

    `url` and `key` default to NOZZLE_URL and NOZZLE_API_KEY. A request that meets a full queue
    or an outage is repeated for up to `patience` seconds, under one idempotency key, so that it
    never makes two jobs. Requests are the library's models, or dictionaries in their JSON form.
    """

    def __init__(
        self, url: str | None = None, *, key: str | None = None, patience: float = 120
    ) -> None:
        url = url or os.environ.get("NOZZLE_URL") or DEFAULT_URL
        self._connection = Connection(url, key or os.environ.get("NOZZLE_API_KEY"), patience)

    @property
    def url(self) -> str:
        return self._connection.url

    @property
    def rigs(self) -> Rigs:
        """The saved rigs: `save`, `get`, `delete`, or iterate over them."""
        pages = Page[SavedSummary]
        return Rigs(self._connection, lambda text: self._list(pages, "/rigs", q=text), _json)

    def close(self) -> None:
        self._connection.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def simulate(
        self,
        request: plate.SimulationRequest | Body,
        *,
        name: str | None = None,
        idempotency_key: str | None = None,
    ) -> StoredSimulation:
        body = _json(request)
        return self._create(StoredSimulation, "/simulations", body, idempotency_key, name=name)

    def flow(
        self,
        request: network.FlowRequest | Body,
        *,
        name: str | None = None,
        time_limit: float | None = None,
        idempotency_key: str | None = None,
    ) -> StoredFlow:
        query = {"name": name, "time_limit": time_limit}
        return self._create(StoredFlow, "/flows", _json(request), idempotency_key, **query)

    def optimize(
        self, request: plate.OptimizationRequest | Body, *, name: str | None = None
    ) -> plate.Optimization:
        return self._run(plate.Optimization, "optimization", request, name)

    def trade_off_front(
        self, request: plate.FrontRequest | Body, *, name: str | None = None
    ) -> plate.Front:
        return self._run(plate.Front, "front", request, name)

    def tolerance_study(
        self, request: plate.ToleranceRequest | Body, *, name: str | None = None
    ) -> plate.ToleranceStudy:
        return self._run(plate.ToleranceStudy, "tolerance", request, name)

    def sweep(self, request: plate.SweepRequest | Body, *, name: str | None = None) -> plate.Sweep:
        return self._run(plate.Sweep, "sweep", request, name)

    def calibrate(
        self,
        request: network.CalibrationRequest | Body,
        measurements: Source | None = None,
        *,
        name: str | None = None,
    ) -> network.Calibration:
        """Fit to the file `measurements`, or else to the data set that the request names."""
        body = _plain(request)
        if measurements is not None:
            body["dataset"] = self.upload(measurements).id
        return self._run(network.Calibration, "calibration", body, name)

    def size(
        self, request: network.SizingRequest | Body, *, name: str | None = None
    ) -> network.Sizing:
        return self._run(network.Sizing, "sizing", request, name)

    def upload(
        self, file: Source, *, name: str | None = None, idempotency_key: str | None = None
    ) -> Dataset:
        """Store a measurement file, given by its path or as bytes."""
        name = name or (None if isinstance(file, bytes) else Path(file).name)
        return self._create(Dataset, "/datasets", load(file), idempotency_key, name=name)

    def submit(
        self,
        kind: str,
        request: BaseModel | Body,
        *,
        name: str | None = None,
        time_limit: float | None = None,
        idempotency_key: str | None = None,
    ) -> Job:
        """Queue a job of one of the QUEUED_KINDS, and return at once."""
        if kind not in QUEUED_KINDS:
            remedy = suggest(kind, QUEUED_KINDS)
            raise InputError(f"'{kind}' is not queued on its own; {remedy}", "kind")
        return self._create(
            Job, f"/{kind}s", _json(request), idempotency_key, name=name, time_limit=time_limit
        )

    def submit_batch(
        self,
        jobs: Iterable[Body] | Source,
        *,
        name: str | None = None,
        kind: str | None = None,
        time_limit: float | None = None,
        idempotency_key: str | None = None,
    ) -> Batch:
        """Queue `jobs`, each `{"kind", "request", "name"}`, or a file of them.

        `kind` is for a spreadsheet's rows that state none.
        """
        if isinstance(jobs, bytes | str | os.PathLike):
            content = load(jobs)
        else:
            content = _json({"jobs": list(jobs)})
        query = {"name": name, "kind": kind, "time_limit": time_limit}
        return self._create(Batch, "/batches", content, idempotency_key, **query)

    def create_experiment(
        self,
        request: ExperimentRequest | Body,
        *,
        name: str | None = None,
        idempotency_key: str | None = None,
    ) -> RemoteExperiment:
        """Begin an experiment, whose trials you ask for, run and tell."""
        body = _json(request)
        made = self._create(ExperimentSummary, "/experiments", body, idempotency_key, name=name)
        return self.experiment(made.id)

    def experiment(self, id: str) -> RemoteExperiment:
        return RemoteExperiment(self._connection, id, _json)

    def experiments(self, *, search: str | None = None) -> Iterator[ExperimentSummary]:
        """Every experiment that matches, newest first."""
        return self._list(Page[ExperimentSummary], "/experiments", q=search)

    def job(self, id: str) -> Job:
        return self._get(Job, f"/jobs/{quote(id, safe='')}")

    def jobs(
        self,
        *,
        status: str | None = None,
        kind: str | None = None,
        batch: str | None = None,
        search: str | None = None,
    ) -> Iterator[JobSummary]:
        """Every job that matches, newest first."""
        return self._list(
            Page[JobSummary], "/jobs", status=status, kind=kind, batch=batch, q=search
        )

    def batch(self, id: str) -> Batch:
        return self._get(Batch, f"/batches/{quote(id, safe='')}")

    def results(self, batch: Batch) -> BatchResults:
        """One table for the batch, as far as it has got."""
        return self._get(BatchResults, f"{_path(batch)}/results")

    def wait(
        self,
        work: _Work,
        *,
        timeout: float | None = None,
        progress: Callable[[_Work], object] | None = None,
    ) -> _Work:
        """A job or batch once it has ended, in whatever status. TimeoutError leaves it running."""
        started = time.monotonic()
        while True:
            if progress is not None:
                progress(work)
            if work.status in FINISHED:
                return work
            waited = time.monotonic() - started
            if timeout is not None and waited >= timeout:
                raise TimeoutError(f"{_path(work)} is still {work.status} after {timeout:g} s")
            time.sleep(min(0.02 + waited / 10, 1))
            work = self._get(type(work), _path(work))

    def cancel(self, work: _Work) -> _Work:
        answer = self._connection.send("POST", f"{_path(work)}/cancel")
        return read_answer(type(work), answer.content)

    def delete(self, stored: JobSummary | Batch | Dataset | StoredSimulation | StoredFlow) -> None:
        self._connection.send("DELETE", _path(stored))

    def download(
        self, stored: JobSummary | Batch | StoredSimulation | StoredFlow, file: str
    ) -> bytes:
        """An export, such as `drawing.dxf`, `report.html` or a batch's `results.xlsx`."""
        return self._connection.send("GET", f"{_path(stored)}/{quote(file, safe='')}").content

    def _run(self, result: type[_Answer], kind: str, request: Any, name: str | None) -> _Answer:
        job = self.wait(self.submit(kind, request, name=name))
        if job.status != "succeeded":
            raise JobFailed(job)
        return read_answer(result, job.result)

    def _get(self, answer: type[_Answer], path: str, **query: Any) -> _Answer:
        response = self._connection.send("GET", path, params=_given(query))
        return read_answer(answer, response.content)

    def _list(self, pages: type[Page[_Answer]], path: str, **query: Any) -> Iterator[_Answer]:
        while True:
            page = self._get(pages, path, limit=500, **query)
            yield from page.items
            if page.next_cursor is None:
                return
            query["cursor"] = page.next_cursor

    def _create(
        self,
        answer: type[_Answer],
        path: str,
        content: bytes,
        idempotency_key: str | None = None,
        **query: Any,
    ) -> _Answer:
        headers = {"Idempotency-Key": idempotency_key or uuid4().hex}
        response = self._connection.send(
            "POST", path, content=content, params=_given(query), headers=headers
        )
        return read_answer(answer, response.content)


_ROUTES = {
    JobSummary: "jobs",
    Batch: "batches",
    Dataset: "datasets",
    StoredSimulation: "simulations",
    StoredFlow: "flows",
}


def _path(stored: Any) -> str:
    for model, route in _ROUTES.items():
        if isinstance(stored, model):
            return f"/{route}/{stored.id}"
    raise TypeError("give what the client returned, not its id: client.job(id) fetches a job")


def _given(query: Mapping[str, Any]) -> dict[str, Any]:
    return {name: value for name, value in query.items() if value is not None}


def _plain(request: Any) -> Any:
    """Models, NumPy's arrays and its numbers, at any depth, as JSON's types."""

    def from_numpy(value: Any) -> Any:
        if not hasattr(value, "tolist"):
            raise InputError(f"a {type(value).__name__} cannot be sent as JSON")
        return value.tolist()

    return to_jsonable_python(request, fallback=from_numpy)


def _json(request: Any) -> bytes:
    """NaN is sent as it is, so that the service names its field; as null it would be left out."""
    return json.dumps(_plain(request)).encode()
