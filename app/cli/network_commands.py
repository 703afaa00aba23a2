"""The commands that solve a network."""

from app.cli.local import solve_locally
from app.cli.options import AsJson, Outputs, RequestFile


def flow(file: RequestFile, as_json: AsJson = False, output: Outputs = None) -> None:
    """Solve a cooling network."""
    solve_locally("flow", file, as_json, output)
