"""A quicker start and end. Imports make much that lasts, which the collector would walk in vain."""

import atexit
import gc
from collections.abc import Iterator
from contextlib import contextmanager

_USUAL = gc.get_threshold()


def collect_seldom() -> None:
    """For a command that soon ends, and leaves what remains then to the system."""
    gc.set_threshold(200_000)
    atexit.register(gc.freeze)


@contextmanager
def permanent() -> Iterator[None]:
    """For a long-lived process's imports: they are never collected, and all else is as usual."""
    gc.disable()
    try:
        yield
    finally:
        gc.freeze()
        gc.set_threshold(*_USUAL)
        gc.enable()
