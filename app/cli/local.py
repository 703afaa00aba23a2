"""Solving a request in this process, with no server."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any, TypeVar

from pydantic import BaseModel

from app.cli.options import as_request, read_bytes
from app.cli.terminal import bar_state, progress_bar
from nozzle import ProgressCallback

_Request = TypeVar("_Request", bound=BaseModel)

_COMPILING = "Compiling the solver. Only the first run needs this, and it can take a minute."


def read_request(model: type[_Request], file: Path) -> _Request:
    return model.model_validate(as_request(read_bytes(file)))


def run_locally(
    kind: str,
    request: BaseModel,
    solve: Callable[..., BaseModel],
    as_json: bool,
    output: Sequence[Path] | None,
    inputs: Iterable[Path | None],
    **options: Any,
) -> None:
    """Call `solve(request, progress=...)`, show its result, and write the files asked for.

    No output may replace one of the `inputs`. The `options` are those of `plan_files`.
    """
    from app.cli.results import deliver, plan_files
    from app.jobs.exports import Source

    files = plan_files(kind, output, inputs, **options)
    with working() as progress:
        result = solve(request, progress=progress)
    deliver(Source(kind, None, request, result), as_json, files)


@contextmanager
def working() -> Iterator[ProgressCallback]:
    """Shows progress in a terminal. That it compiles, it also tells a pipe or a log."""
    from numba.core.event import Listener, install_listener

    with progress_bar() as bar:
        task = bar.add_task("", total=None)

        class Compiling(Listener):
            told = False

            def on_start(self, event: object) -> None:
                if not self.told:
                    self.told = True
                    bar.console.print(_COMPILING, soft_wrap=True, highlight=False)

            def on_end(self, event: object) -> None:
                pass

        with install_listener("numba:compile", Compiling()):
            yield lambda progress: bar.update(task, **bar_state(progress))
