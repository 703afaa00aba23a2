"""The commands that calibrate a network, and keep rigs."""

import re
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer
from pydantic import BaseModel

from app.cli.local import run_locally
from app.cli.options import AsJson, Outputs, RequestFile, Revision, Units, as_request, read_bytes
from app.cli.terminal import say, show_table
from nozzle import InputError, ProgressCallback

if TYPE_CHECKING:
    from nozzle.client import Client

rigs = typer.Typer(help="Keep rigs' mappings and accuracies in a service.", no_args_is_help=True)

RigOption = Annotated[
    str | None,
    typer.Option(
        "--rig",
        metavar="FILE|NAME",
        help="A rig's mapping and accuracies: a .json file, or the name of one saved in a service.",
    ),
]
_Name = Annotated[str, typer.Argument(help="The rig's name, or its id.")]
_Url = Annotated[
    str | None, typer.Option("--url", envvar="NOZZLE_URL", help="The service that keeps the rigs.")
]
_Key = Annotated[
    str | None, typer.Option(envvar="NOZZLE_API_KEY", help="An API key, if it asks for one.")
]


def calibrate(
    file: RequestFile,
    measurements: Annotated[Path, typer.Argument(help="The rig's table or log.")],
    rig: RigOption = None,
    exclude_rows: Annotated[
        str | None, typer.Option(metavar="10,20-35", help="Rows to leave out, by their numbers.")
    ] = None,
    as_json: AsJson = False,
    output: Outputs = None,
    save_network: Annotated[
        Path | None, typer.Option(help="Also write the calibrated network, as 'nozzle flow' takes.")
    ] = None,
    units: Units = None,
    revision: Revision = None,
    url: _Url = None,
    key: _Key = None,
) -> None:
    """Fit a network's coefficients to measurements."""
    from nozzle import network
    from nozzle.tables import read_table

    def solve(request: network.CalibrationRequest, progress: ProgressCallback) -> BaseModel:
        table = read_table(read_bytes(measurements), name=measurements.name)
        return network.calibrate(request, table, progress=progress)

    request = network.CalibrationRequest.model_validate(
        with_sources(as_request(read_bytes(file)), file, rig)
    )
    changes: dict[str, Any] = {}
    if exclude_rows:
        changes["exclude_rows"] = [*request.exclude_rows, *_rows(exclude_rows)]
    if reference := request.rig_reference():
        with _client(url, key) as client:
            changes["rig"] = client.rigs.get(*reference)
    request = request.model_validate(dict(request) | changes) if changes else request
    inputs = [file, measurements, Path(rig) if rig else None]
    options = {"network": save_network, "units": units, "revision": revision}
    run_locally("calibration", request, solve, as_json, output, inputs, **options)


def with_sources(body: dict[str, Any], file: Path, rig: str | None) -> dict[str, Any]:
    """A calibration's request, with its network named after its file and the rig of `--rig`."""
    named: dict[str, Any] = {} if str(file) == "-" else {"network_name": file.name[:200]}
    if rig is None:
        return named | body
    path = Path(rig)
    is_file = path.suffix.lower() == ".json"
    return named | body | {"rig": {"name": path.name} | _rig_in(path) if is_file else rig}


def _rig_in(file: Path) -> dict[str, Any]:
    """A rig's file may also be a calibration's request."""
    body = as_request(read_bytes(file))
    if "network" in body:
        body = {field: body[field] for field in ("table", "sigma", "bias") if field in body}
    return {"table": {}} | body


def _rows(text: str) -> list[int | tuple[int, int]]:
    found: list[int | tuple[int, int]] = []
    for part in text.split(","):
        if not (match := re.fullmatch(r" *(\d{1,9})(?: *- *(\d{1,9}))? *", part)):
            raise InputError("give rows and ranges of rows, as in 10,20-35", "--exclude-rows")
        found.append((int(match[1]), int(match[2])) if match[2] else int(match[1]))
    return found


def _client(url: str | None, key: str | None) -> "Client":
    from nozzle.client import Client

    return Client(url, key=key)


@rigs.command()
def save(
    name: _Name,
    file: Annotated[
        Path, typer.Argument(help="JSON with table, sigma and bias; a calibration's will do.")
    ],
    note: Annotated[str, typer.Option(help="What is new in this revision.")] = "",
    url: _Url = None,
    key: _Key = None,
) -> None:
    """Save a rig, or a new revision of the one with this name."""
    from nozzle.network.calibration.rig import NamedRig

    rig = NamedRig.model_validate(_rig_in(file))
    with _client(url, key) as client:
        saved = client.rigs.save(name, rig, note=note)
    say(f"Saved '{saved.name}', revision {saved.revision}.")


@rigs.command("list")
def list_rigs(url: _Url = None, key: _Key = None) -> None:
    """Show every saved rig."""
    with _client(url, key) as client:
        rows = [[r.name, str(r.revision), f"{r.updated_at:%Y-%m-%d}", r.id] for r in client.rigs]
    show_table(["Name", "Revision", "Saved (UTC)", "Id"], rows, "lrll")
    if not rows:
        say("There are no rigs. Save one with 'nozzle rigs save NAME FILE'.")


@rigs.command()
def show(
    name: _Name,
    revision: Annotated[int | None, typer.Option(min=1, help="By default the newest.")] = None,
    url: _Url = None,
    key: _Key = None,
) -> None:
    """Print a rig as JSON, which --rig takes as a file."""
    from app.cli.results import to_json

    with _client(url, key) as client:
        typer.echo(to_json(client.rigs.get(name, revision)), nl=False)


@rigs.command()
def delete(name: _Name, url: _Url = None, key: _Key = None) -> None:
    """Delete a rig with all its revisions. Calibrations keep their own copies."""
    with _client(url, key) as client:
        client.rigs.delete(name)
    say(f"Deleted '{name}'.")
