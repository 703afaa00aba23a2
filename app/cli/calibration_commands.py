"""The commands that calibrate a network."""

from pathlib import Path
from typing import Annotated

import typer

from app.cli.local import solve_locally
from app.cli.options import AsJson, Outputs, RequestFile


def calibrate(
    file: RequestFile,
    measurements: Annotated[Path, typer.Argument(help="The rig's file: CSV, TSV or xlsx.")],
    as_json: AsJson = False,
    output: Outputs = None,
    save_network: Annotated[
        Path | None, typer.Option(help="Also write the calibrated network, as 'nozzle flow' takes.")
    ] = None,
) -> None:
    """Fit a network's coefficients to measurements."""
    solve_locally(
        "calibration", file, as_json, output, measurements=measurements, network=save_network
    )
