"""nozzle serve"""

from typing import Annotated

import typer

from app.startup import permanent
from nozzle._cores import usable_cores


def serve(
    host: Annotated[str, typer.Option(help="Any but loopback needs API keys.")] = "127.0.0.1",
    port: Annotated[int, typer.Option(min=0, max=65535, help="0 picks a free one.")] = 8000,
    workers: Annotated[
        int,
        typer.Option(min=0, max=256, help="Embedded workers; none if NOZZLE_BROKER_URL is set."),
    ] = min(usable_cores(), 2),
) -> None:
    """Serve the API and the page, and run their jobs."""
    with permanent():
        from app.server import run
        from app.settings import load_settings

    run(load_settings(), host, port, workers)
