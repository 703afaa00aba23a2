"""The `nozzle` command. Each command imports what it needs, so that `--help` is quick."""

import os
import sys
from typing import Annotated

import typer
from pydantic import ValidationError

from app.cli.calibration_commands import calibrate, rigs
from app.cli.experiment_commands import experiment
from app.cli.keys import keys
from app.cli.migrate import migrate
from app.cli.network_commands import flow
from app.cli.plate_commands import front, optimize, simulate, sweep, tolerance
from app.cli.serve import serve
from app.cli.sizing_commands import size
from app.cli.submit import submit
from app.cli.terminal import plain
from app.cli.worker import worker
from app.startup import collect_seldom
from nozzle import NozzleError, __version__
from nozzle._schema import input_errors

_SHOWN_ERRORS = 5

cli = typer.Typer(no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False)

for command in (simulate, optimize, front, tolerance, sweep):
    cli.command(rich_help_panel="Jet plates")(command)
for network_command in (flow, calibrate, size):
    cli.command(rich_help_panel="Networks")(network_command)
cli.add_typer(rigs, name="rigs", rich_help_panel="Networks")
cli.add_typer(experiment, name="experiment", rich_help_panel="Experiments")
for service_command in (serve, submit, worker, migrate):
    cli.command(rich_help_panel="Service")(service_command)
cli.add_typer(keys, name="keys", rich_help_panel="Service")


def _show_version(asked: bool) -> None:
    if asked:
        typer.echo(f"nozzle {__version__}")
        raise typer.Exit


@cli.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, help="Show the version.")
    ] = False,
) -> None:
    """Design impingement jet plates, and match cooling networks to test data."""


def main() -> None:
    """Run a command. An error that is meant for the user is one line, and exit status 1."""
    collect_seldom()
    # The solvers' matrices are small, so BLAS threads cost more than they give.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    try:
        cli(prog_name="nozzle")
    except ValidationError as invalid:
        errors = input_errors(invalid.errors()[:_SHOWN_ERRORS])
        more = invalid.error_count() - len(errors)
        _fail("; ".join(map(str, errors)) + (f"; and {more} more" if more else ""))
    except NozzleError as error:
        _fail(str(error))


def _fail(message: str) -> None:
    typer.echo(f"error: {plain(message)}", err=True)
    sys.exit(1)
