"""The commands about jet plates."""

from app.cli.local import solve_locally
from app.cli.options import AsJson, Holes, Outputs, RequestFile


def simulate(
    file: RequestFile, as_json: AsJson = False, output: Outputs = None, holes: Holes = None
) -> None:
    """Simulate one jet plate."""
    solve_locally("simulation", file, as_json, output, holes=holes)


def optimize(
    file: RequestFile, as_json: AsJson = False, output: Outputs = None, holes: Holes = None
) -> None:
    """Find the best jet plate within the limits."""
    solve_locally("optimization", file, as_json, output, holes=holes)


def front(file: RequestFile, as_json: AsJson = False, output: Outputs = None) -> None:
    """Trade heat transfer against pressure drop."""
    solve_locally("front", file, as_json, output)


def tolerance(file: RequestFile, as_json: AsJson = False, output: Outputs = None) -> None:
    """Find the chance that a plate, as made, meets its limits."""
    solve_locally("tolerance", file, as_json, output)


def sweep(file: RequestFile, as_json: AsJson = False, output: Outputs = None) -> None:
    """Simulate a plate over a grid of one or two inputs."""
    solve_locally("sweep", file, as_json, output)
