"""Writing to a terminal or a pipe. Users' text is shown as text, never as markup or escapes."""

import re
import sys
from collections.abc import Iterable, Sequence
from io import TextIOWrapper
from typing import TYPE_CHECKING

from rich.console import Console
from rich.table import Table
from rich.text import Text

from nozzle import Notice, Progress

if TYPE_CHECKING:
    from rich.progress import Progress as Bar

_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028\u2029]+")
_PIPE_WIDTH = 200


def plain(text: str) -> str:
    """`text` on one line, with no control character."""
    return _CONTROL.sub(" ", text)


def _console() -> Console:
    # On Windows a pipe has the local code page, which may lack a letter of a user's name.
    if isinstance(sys.stdout, TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    width = None if sys.stdout.isatty() else _PIPE_WIDTH
    return Console(markup=False, emoji=False, highlight=False, width=width)


def say(text: str, style: str = "") -> None:
    _console().print(plain(text), style=style, soft_wrap=True)


def show_table(header: Sequence[str], rows: Iterable[Sequence[str]], align: str) -> None:
    """`align` has an l or an r for each column. Nothing is cut off in a narrow terminal."""
    table = Table(box=None, pad_edge=False, show_header=any(header))
    for title, side in zip(header, align, strict=True):
        table.add_column(Text(title), justify="right" if side == "r" else "left", overflow="fold")
    for row in rows:
        table.add_row(*(Text(plain(cell)) for cell in row))
    if table.rows:
        console = _console()
        console.print()
        console.print(table)


def show_warnings(warnings: Iterable[Notice]) -> None:
    for number, message in enumerate(dict.fromkeys(notice.message for notice in warnings)):
        if number == 0:
            say("")
        say(f"Warning: {message}", "yellow")


def progress_bar() -> "Bar":
    """A bar on standard error that leaves no trace, and is not drawn in a pipe or a log."""
    from rich import progress

    return progress.Progress(
        progress.BarColumn(),
        progress.TaskProgressColumn(),
        progress.TimeElapsedColumn(),
        progress.TextColumn("{task.description}", markup=False),
        console=Console(stderr=True),
        transient=True,
        disable=not sys.stderr.isatty(),
    )


def bar_state(progress: Progress) -> dict:
    """The arguments with which a bar is updated to show `progress`."""
    best = "" if progress.objective is None else f"best {progress.objective:.6g}"
    state = {"description": plain("  ".join(filter(None, (best, progress.message))))}
    return state | (
        {} if progress.fraction is None else {"total": 1, "completed": progress.fraction}
    )
