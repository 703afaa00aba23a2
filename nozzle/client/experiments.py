"""An experiment on the service, with the methods of the library's `Experiment`."""

from collections.abc import Callable, Mapping
from typing import Any, TypeVar
from urllib.parse import quote
from uuid import uuid4

from pydantic import BaseModel

from nozzle.client.answers import read_answer
from nozzle.client.connection import Connection
from nozzle.client.schemas.experiments import StoredExperiment, ToldTrials
from nozzle.experiments import Asked, Trial
from nozzle.tables.limits import Source, load

_Answer = TypeVar("_Answer", bound=BaseModel)


class RemoteExperiment:
    """It holds only the `id`, so any number of programs may work on one experiment.

    Every request is safe to repeat, and is repeated through an outage.
    """

    def __init__(self, connection: Connection, id: str, encode: Callable[[Any], bytes]) -> None:
        self.id = id
        self._connection, self._encode = connection, encode
        self._path = f"/experiments/{quote(id, safe='')}"

    def state(self) -> StoredExperiment:
        """Its trials, and the best that was run and is feasible."""
        return self._send(StoredExperiment, "GET", "")

    def ask(self, count: int = 1, *, idempotency_key: str | None = None) -> Asked:
        """Up to `count` new trials; under a key that was used before, the same ones again."""
        headers = {"Idempotency-Key": idempotency_key or uuid4().hex}
        return self._send(Asked, "POST", "/ask", {"count": count}, headers=headers)

    def add(
        self, design: Any = None, *, mass_flow: float | None = None, point: Any = None
    ) -> Trial:
        """A trial of your own choice, or the one that is there already."""
        body = {"design": design, "mass_flow": mass_flow, "point": point}
        return self._send(Trial, "POST", "/trials", body)

    def tell(
        self,
        trial: int,
        outputs: Mapping[str, float] | None = None,
        *,
        failed: str | None = None,
        replace: bool = False,
    ) -> Trial:
        """Record a run's outputs, or why it failed. `replace` overwrites a mistake."""
        body, path = {"outputs": outputs, "failed": failed}, f"/trials/{int(trial)}/tell"
        return self._send(Trial, "POST", path, body, params={"replace": replace})

    def abandon(self, trial: int) -> Trial:
        """Stop waiting for a trial. It may still be told."""
        return self._send(Trial, "POST", f"/trials/{int(trial)}/abandon")

    def tell_file(self, file: Source) -> list[Trial]:
        """Tell the rows of a spreadsheet, by its path or as bytes. Returns what changed."""
        return self._send(ToldTrials, "POST", "/results", content=load(file)).trials

    def trials_file(self, form: str = "csv") -> bytes:
        """The trials as a `csv` or `xlsx` file, with room for their results."""
        return self._connection.send("GET", f"{self._path}/trials.{quote(form, safe='')}").content

    def change(self, *, name: str | None = None, budget: int | None = None) -> StoredExperiment:
        return self._send(StoredExperiment, "PATCH", "", {"name": name, "budget": budget})

    def delete(self) -> None:
        self._connection.send("DELETE", self._path)

    def _send(
        self, answer: type[_Answer], method: str, path: str, body: Any = None, **parts: Any
    ) -> _Answer:
        if body is not None:
            parts["content"] = self._encode(body)
        return read_answer(
            answer, self._connection.send(method, self._path + path, **parts).content
        )
