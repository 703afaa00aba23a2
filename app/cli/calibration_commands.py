"""The commands that calibrate a network."""

from pathlib import Path
from typing import Annotated

import typer
from pydantic import BaseModel

from app.cli.local import read_request, run_locally
from app.cli.options import AsJson, Outputs, RequestFile, Revision, Units, read_bytes
from nozzle import ProgressCallback


def calibrate(
    file: RequestFile,
    measurements: Annotated[Path, typer.Argument(help="The rig's table or log.")],
    as_json: AsJson = False,
    output: Outputs = None,
    save_network: Annotated[
        Path | None, typer.Option(help="Also write the calibrated network, as 'nozzle flow' takes.")
    ] = None,
    units: Units = None,
    revision: Revision = None,
) -> None:
    """Fit a network's coefficients to measurements."""
    from nozzle import network
    from nozzle.tables import read_table

    def solve(request: network.CalibrationRequest, progress: ProgressCallback) -> BaseModel:
        table = read_table(read_bytes(measurements), name=measurements.name)
        return network.calibrate(request, table, progress=progress)

    request = read_request(network.CalibrationRequest, file)
    options = {"network": save_network, "units": units, "revision": revision}
    run_locally("calibration", request, solve, as_json, output, [file, measurements], **options)
