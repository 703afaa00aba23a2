"""nozzle worker"""

from typing import Annotated

import typer

from app.startup import permanent
from nozzle._cores import usable_cores
from nozzle._launch import load

MOST_BY_DEFAULT = 32
"""Two such machines and an API stay within the 100 connections that PostgreSQL allows at first."""


def worker(
    concurrency: Annotated[
        int,
        typer.Option(
            "--concurrency",
            "-c",
            min=1,
            help="Jobs at a time. Each takes a core and a connection to the database.",
        ),
    ] = min(usable_cores(), MOST_BY_DEFAULT),
) -> None:
    """Run jobs as a Celery worker, for the service that has the same database and broker."""
    with permanent():
        host = load("worker.celery_host")
    host.main(concurrency)
