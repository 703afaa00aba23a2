"""Where a command's result goes: to the terminal, and to the files asked for."""

import json
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from importlib import import_module
from pathlib import Path
from typing import Any

import typer
from pydantic import BaseModel

from app.jobs.exports import EXPORTS, Source
from nozzle import InputError
from nozzle.tables.systems import UnitSystem, shown_unit

Writer = Callable[[Source], bytes | str]

# Each is imported when it is shown: a plate's command should not load the networks.
_VIEWS = {
    "simulation": "plate_views.show_simulation",
    "optimization": "plate_views.show_optimization",
    "front": "plate_views.show_front",
    "tolerance": "plate_views.show_tolerances",
    "sweep": "plate_views.show_sweep",
    "flow": "network_views.show_flow",
    "calibration": "calibration_views.show_calibration",
    "sizing": "sizing_views.show_sizing",
}


def to_json(model: BaseModel, **dump: Any) -> str:
    """In ASCII, which no console's code page can spoil."""
    return json.dumps(model.model_dump(mode="json", **dump), indent=2) + "\n"


def plan_files(
    kind: str,
    output: Sequence[Path] | None,
    inputs: Iterable[Path | None],
    *,
    holes: Path | None = None,
    network: Path | None = None,
    units: UnitSystem | None = None,
    revision: int | None = None,
) -> dict[Path, Writer]:
    """What writes each file. A path that cannot serve is refused before any work is done."""
    shown_unit("m", units)  # Refuses an unknown system.
    writers = {export.file: export.write for export in EXPORTS if export.has(kind)}
    write_holes = writers.pop("holes.csv", None)
    by_ending: dict[str, Writer] = {".json": lambda source: to_json(source.result)}
    by_ending |= {Path(file).suffix: write for file, write in writers.items()}
    files = [(path, by_ending[ending_of(path, by_ending)]) for path in output or ()]
    if holes and write_holes:
        files.append((holes, write_holes))
    if network:
        files.append((network, lambda s: to_json(s.result, include={"network"}, exclude_none=True)))
    check_targets([path for path, _ in files], inputs)

    def chosen(write: Writer) -> Writer:
        return lambda source: write(replace(source, units=units, revision=revision))

    return {path: chosen(write) for path, write in files}


def ending_of(path: Path, known: Mapping[str, object]) -> str:
    if path.suffix.lower() not in known:
        raise InputError(f"'{path}' must end in one of {', '.join(known)}", "--output")
    return path.suffix.lower()


def check_targets(paths: Iterable[Path], inputs: Iterable[Path | None]) -> None:
    taken = {path.resolve(): "an input" for path in inputs if path}
    for path in paths:
        if path.resolve() in taken:
            raise InputError(f"'{path}' is also {taken[path.resolve()]}; choose another name")
        if path.is_dir():
            raise InputError(f"'{path}' is a folder; give a file's name")
        if not path.parent.is_dir():
            raise InputError(f"cannot write '{path}': there is no folder '{path.parent}'")
        taken[path.resolve()] = "another output"


def deliver(source: Source, as_json: bool, files: Mapping[Path, Writer]) -> None:
    """Print first, so that a file which cannot be written does not cost the result."""
    if as_json or source.kind not in _VIEWS:
        typer.echo(to_json(source.result), nl=False)
    else:
        module, show = _VIEWS[source.kind].split(".")
        getattr(import_module(f"app.cli.{module}"), show)(source.result)
    for path, write in files.items():
        save(path, write(source))


def save(path: Path, content: bytes | str) -> None:
    try:
        path.write_bytes(content.encode() if isinstance(content, str) else content)
    except OSError as error:
        raise InputError(f"cannot write '{path}': {error.strerror}") from None
