"""The command that sizes a network."""

from pathlib import Path
from typing import Annotated

import typer

from app.cli.local import read_request, run_locally
from app.cli.options import AsJson, Outputs, RequestFile, Units


def size(
    file: RequestFile,
    as_json: AsJson = False,
    output: Outputs = None,
    save_network: Annotated[
        Path | None, typer.Option(help="Also write the sized network, as 'nozzle flow' takes.")
    ] = None,
    units: Units = None,
) -> None:
    """Size a network's elements within limits in every load case."""
    from nozzle import network

    request = read_request(network.SizingRequest, file)
    run_locally(
        "sizing", request, network.size, as_json, output, [file], network=save_network, units=units
    )
