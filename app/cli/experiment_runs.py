"""Runs of a user's program, and the folder from which they are resumed.

    journal.json     the experiment's id, and the ask that is under way
    driver.pid       who is working in this folder
    trial-0007/      trial.json, outputs.json, stdout.txt, stderr.txt, and
      run.pid          the program, while it runs
      ended.json       how it ended, which is written before the result is told

A program is started directly, with no shell, fork or signal, so that every system behaves alike.
"""

import json
import math
import os
import re
import shutil
import subprocess
import time
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any, Self
from uuid import uuid4

import psutil

from app.cli.options import as_request, read_bytes
from app.cli.results import to_json
from app.store.experiments import Kept, Shelf
from app.store.records import digest
from nozzle import InputError, NozzleError
from nozzle.client import Client
from nozzle.client.experiments import RemoteExperiment
from nozzle.experiments import ExperimentRequest, Trial
from nozzle.tables.formats.decoding import decode

_TAIL_BYTES = 65_536
_GRACE = 5.0
"""How long a program has to end by itself once it is asked to, in s."""


class RunsFolder:
    """One command at a time works in it."""

    def __init__(self, path: Path) -> None:
        self.path = path.absolute()
        self._journal: dict[str, Any] = {}

    def __enter__(self) -> Self:
        try:
            self.path.mkdir(parents=True, exist_ok=True)
            if other := _living(self.path / "driver.pid"):
                raise NozzleError(
                    f"process {other.pid} is working in {self.path}; give another --folder"
                )
            _note_process(self.path / "driver.pid", os.getpid())
        except OSError as error:
            raise InputError(f"cannot write in {self.path}: {error.strerror}", "--folder") from None
        self._journal = _read(self.path / "journal.json")
        return self

    def __exit__(self, *exception: object) -> None:
        (self.path / "driver.pid").unlink(missing_ok=True)

    def recall(self, name: str) -> Any:
        return self._journal.get(name)

    def note(self, **entries: Any) -> None:
        self._journal |= entries
        _write(self.path / "journal.json", self._journal)

    def experiment(
        self, keeper: Client | Shelf, target: str, name: str | None
    ) -> Kept | RemoteExperiment:
        """The one with that id, or the one that the request in that file began in this folder."""
        id = target
        if not re.fullmatch("[0-9a-f]{32}", target):
            given = as_request(read_bytes(Path(target)))
            request, fingerprint = ExperimentRequest.model_validate(given), digest(given)
            if self.recall("id") is None:
                label = name or Path(target).stem
                id = keeper.create_experiment(request, name=label).id
                self.note(id=id, request=fingerprint)
            id = self.recall("id") if self.recall("request") == fingerprint else ""
        if self.recall("id") not in (None, id):
            raise InputError(
                f"{self.path} holds the runs of experiment {self.recall('id')}, which has "
                "another request; give that id to go on with it, or another --folder"
            )
        kept = keeper.experiment(id)
        kept.state()
        self.note(id=id)
        return kept

    def begin_ask(self, count: int) -> tuple[int, str]:
        """The count and the key to ask with: those of an ask that was cut off, if there is one."""
        if not self.recall("asking"):
            self.note(asking=[count, uuid4().hex])
        return tuple(self.recall("asking"))

    def end_ask(self, trials: Sequence[Trial]) -> None:
        for trial in trials:
            self.of(trial).mkdir(exist_ok=True)
        self.note(asking=None)

    def of(self, trial: Trial) -> Path:
        return self.path / f"trial-{trial.id:04}"


class Program:
    def __init__(self, words: Sequence[str], timeout: float | None) -> None:
        found = shutil.which(words[0])
        if found is None:
            raise InputError(f"cannot find a program '{words[0]}' that may be run", "PROGRAM")
        self.words, self.timeout = [found, *words[1:]], timeout

    def command(self, trial: Trial, folder: Path) -> list[str]:
        """With each `{name}` that is known filled in. Other braces stay as they are."""
        paths = {
            "input": folder / "trial.json",
            "output": folder / "outputs.json",
            "folder": folder,
        }
        known: dict[str, Any] = trial.settings() | paths | {"trial": trial.id}
        return [
            re.sub(r"\{([\w-]+)\}", lambda match: str(known.get(match[1], match[0])), word)
            for word in self.words
        ]


class Run:
    """Starts the program on a trial, unless the trial's folder shows that it has ended."""

    def __init__(self, program: Program, trial: Trial, folder: Path) -> None:
        self.trial, self.folder = trial, folder
        self._timeout, self._started = program.timeout, time.monotonic()
        self._process: subprocess.Popen[bytes] | None = None
        if not (folder / "ended.json").exists():
            try:
                self._start(program.command(trial, folder))
            except OSError as error:
                raise NozzleError(f"cannot start trial {trial.id}: {error}") from None

    def _start(self, command: list[str]) -> None:
        folder = self.folder
        # A command that was killed leaves its programs running, and how they end is then unknown.
        _end_tree(_living(folder / "run.pid"))
        folder.mkdir(exist_ok=True)
        (folder / "outputs.json").unlink(missing_ok=True)
        (folder / "trial.json").write_text(to_json(self.trial), "ascii")
        with (
            (folder / "trial.json").open("rb") as stdin,
            (folder / "stdout.txt").open("wb") as stdout,
            (folder / "stderr.txt").open("wb") as stderr,
        ):
            self._process = subprocess.Popen(command, stdin=stdin, stdout=stdout, stderr=stderr)
        _note_process(folder / "run.pid", self._process.pid)

    def has_ended(self) -> bool:
        if self._process is None:
            return True
        status, failure = self._process.poll(), None
        if status is None:
            if self._timeout is None or time.monotonic() - self._started < self._timeout:
                return False
            self.stop()
            failure = f"it was ended after {self._timeout:g} s"
        elif status:
            last = _last_lines(self.folder / "stderr.txt")[-1:]
            failure = ": ".join([f"the program ended with status {status}", *last])
        _write(self.folder / "ended.json", {"failed": failure})
        (self.folder / "run.pid").unlink(missing_ok=True)
        self._process = None
        return True

    def stop(self) -> None:
        """End the program and all that it started. One that has just succeeded is kept."""
        if self._process is not None and self._process.poll() == 0:
            self.has_ended()
        elif self._process is not None:
            _end_tree(_living(self.folder / "run.pid"))
            self._process.wait()

    def outcome(self) -> dict[str, Any]:
        """The arguments of its tell. Raises InputError if what it wrote cannot be read."""
        if failure := _read(self.folder / "ended.json").get("failed"):
            return {"failed": failure}
        file = self.folder / "outputs.json"
        if file.exists():
            text = decode(file.read_bytes())[0]
        else:
            printed = _last_lines(self.folder / "stdout.txt")
            starts = [i for i, line in enumerate(printed) if line.startswith("{")]
            if not starts:
                return {"failed": "the program wrote no outputs"}
            text = "\n".join(printed[starts[-1] :])
        try:
            given = json.JSONDecoder().raw_decode(text.strip())[0]
        except ValueError as error:
            raise InputError(f"the outputs are not JSON: {error}") from None
        if not isinstance(given, dict):
            raise InputError('the outputs must be a JSON object: {"name": 1.5, ...}')
        if given.get("failed"):
            return {"failed": str(given["failed"])}
        outputs = given["outputs"] if isinstance(given.get("outputs"), dict) else given
        for name, value in outputs.items():
            if value is None or (isinstance(value, float) and not math.isfinite(value)):
                return {"failed": f"{name} was {json.dumps(value)}"}
        return {"outputs": outputs}


def _last_lines(file: Path) -> list[str]:
    with suppress(OSError), file.open("rb") as stream:
        stream.seek(max(file.stat().st_size - _TAIL_BYTES, 0))
        lines = stream.read().decode("utf-8-sig", "replace").splitlines()
        return [line.rstrip() for line in lines if line.strip()]
    return []


def _read(file: Path) -> dict[str, Any]:
    return as_request(file.read_bytes()) if file.exists() else {}


def _write(file: Path, content: dict[str, Any]) -> None:
    """Whole or not at all, even through a power cut."""
    draft = file.with_suffix(".new")
    with draft.open("w", encoding="ascii") as stream:
        json.dump(content, stream)
        stream.flush()
        os.fsync(stream.fileno())
    draft.replace(file)


def _note_process(file: Path, pid: int) -> None:
    with suppress(psutil.Error):
        _write(file, {"pid": pid, "started": psutil.Process(pid).create_time()})


def _living(file: Path) -> psutil.Process | None:
    """The process that `file` notes. Its start tells it from a later one with the same id."""
    with suppress(psutil.Error, KeyError):
        noted = _read(file)
        process = psutil.Process(noted["pid"])
        same = abs(process.create_time() - noted["started"]) < 1.5
        return process if same and process.status() != psutil.STATUS_ZOMBIE else None
    return None


def _end_tree(root: psutil.Process | None) -> None:
    living: list[psutil.Process] = []
    with suppress(psutil.Error):
        living = [root, *root.children(recursive=True)] if root else []
    for end in (psutil.Process.terminate, psutil.Process.kill):
        for process in living:
            with suppress(psutil.Error):
                end(process)
        living = psutil.wait_procs(living, _GRACE)[1]
