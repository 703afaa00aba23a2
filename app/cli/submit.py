"""nozzle submit"""

from pathlib import Path
from typing import Annotated

import typer

from app.cli.calibration_commands import RigOption
from app.cli.options import AsJson, Outputs


def submit(
    file: Annotated[
        Path,
        typer.Argument(
            metavar="FILE",
            help="One request, a JSON batch, or a spreadsheet with a plate problem on each row.",
        ),
    ],
    measurements: Annotated[
        Path | None, typer.Argument(help="For a calibration: the rig's file, to upload.")
    ] = None,
    url: Annotated[
        str, typer.Option("--url", "--server", envvar="NOZZLE_URL", help="The service.")
    ] = "http://127.0.0.1:8000",
    key: Annotated[
        str | None, typer.Option(envvar="NOZZLE_API_KEY", help="An API key, if it asks for one.")
    ] = None,
    kind: Annotated[
        str | None,
        typer.Option(
            help="simulation, optimization, front, tolerance, sweep, flow, calibration or sizing. "
            "By default it is told from the request's fields."
        ),
    ] = None,
    rig: RigOption = None,
    name: Annotated[str | None, typer.Option(help="Its name in the lists of jobs.")] = None,
    time_limit: Annotated[float | None, typer.Option(help="For each job, in s.")] = None,
    idempotency_key: Annotated[
        str | None, typer.Option(help="Run again with this key, it follows the same work.")
    ] = None,
    wait: Annotated[bool, typer.Option(help="With --no-wait, print the id and return.")] = True,
    as_json: AsJson = False,
    output: Outputs = None,
) -> None:
    """Send work to a running service, follow it, and print the result."""
    from app.cli.submission import Submission
    from nozzle.client import Client

    with Client(url, key=key) as client:
        sending = {"name": name, "time_limit": time_limit, "idempotency_key": idempotency_key}
        Submission(client, sending, wait, as_json, output or []).send(file, measurements, kind, rig)
