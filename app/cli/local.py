"""Solving a request in this process, with no server."""

from collections.abc import Sequence
from pathlib import Path

from app.cli.options import as_request, read_bytes
from app.cli.terminal import bar_state, progress_bar


def solve_locally(
    name: str,
    file: Path,
    as_json: bool,
    output: Sequence[Path] | None,
    *,
    measurements: Path | None = None,
    holes: Path | None = None,
    network: Path | None = None,
) -> None:
    from numba.core.event import Listener, install_listener

    from app.cli.results import deliver, plan_files
    from app.jobs.exports import Source
    from app.jobs.kinds import KINDS, Context
    from nozzle.tables import read_table

    kind = KINDS[name]
    files = plan_files(name, output, [file, measurements], holes=holes, network=network)
    request = kind.request.model_validate(as_request(read_bytes(file)))
    # The service finds the measurements by an id; here they are the file given.
    to_run = request.model_copy(update={"dataset": "file"}) if measurements else request

    with progress_bar() as bar:
        task = bar.add_task("", total=None)

        class Compiling(Listener):
            def on_start(self, event: object) -> None:
                bar.update(task, description="compiling the solver, on this first run only")

            def on_end(self, event: object) -> None:
                pass

        context = Context(
            progress=lambda progress: bar.update(task, **bar_state(progress)),
            dataset=lambda _: read_table(read_bytes(measurements or file)),
        )
        with install_listener("numba:compile", Compiling()):
            result = kind.run(to_run, context)
    deliver(Source(name, None, request, result), as_json, files)
