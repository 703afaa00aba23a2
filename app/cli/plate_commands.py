"""The commands about jet plates."""

from app.cli.local import read_request, run_locally
from app.cli.options import AsJson, Holes, Outputs, RequestFile, Revision, Units


def simulate(
    file: RequestFile,
    as_json: AsJson = False,
    output: Outputs = None,
    holes: Holes = None,
    units: Units = None,
    revision: Revision = None,
) -> None:
    """Simulate one jet plate."""
    from nozzle import plate

    request = read_request(plate.SimulationRequest, file)
    run_locally(
        "simulation",
        request,
        lambda request, progress: plate.simulate(request),
        as_json,
        output,
        [file],
        holes=holes,
        units=units,
        revision=revision,
    )


def optimize(
    file: RequestFile,
    as_json: AsJson = False,
    output: Outputs = None,
    holes: Holes = None,
    units: Units = None,
    revision: Revision = None,
) -> None:
    """Find the best jet plate within the limits."""
    from nozzle import plate

    request = read_request(plate.OptimizationRequest, file)
    run_locally(
        "optimization",
        request,
        plate.optimize,
        as_json,
        output,
        [file],
        holes=holes,
        units=units,
        revision=revision,
    )


def front(
    file: RequestFile, as_json: AsJson = False, output: Outputs = None, units: Units = None
) -> None:
    """Trade heat transfer against pressure drop."""
    from nozzle import plate

    request = read_request(plate.FrontRequest, file)
    run_locally("front", request, plate.trade_off_front, as_json, output, [file], units=units)


def tolerance(
    file: RequestFile, as_json: AsJson = False, output: Outputs = None, units: Units = None
) -> None:
    """Find the chance that a plate, as made, meets its limits."""
    from nozzle import plate

    request = read_request(plate.ToleranceRequest, file)
    run_locally("tolerance", request, plate.tolerance_study, as_json, output, [file], units=units)


def sweep(
    file: RequestFile, as_json: AsJson = False, output: Outputs = None, units: Units = None
) -> None:
    """Simulate a plate over a grid of one or two inputs."""
    from nozzle import plate

    request = read_request(plate.SweepRequest, file)
    run_locally("sweep", request, plate.sweep, as_json, output, [file], units=units)
