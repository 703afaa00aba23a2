"""Solving while a caller waits: within a time limit, while it is wanted, and once for a key."""

import threading
import time
from collections.abc import Callable, Hashable
from concurrent.futures import Future, wait
from dataclasses import dataclass, field
from typing import Annotated, Any

import anyio.from_thread
from fastapi import Query, Request

from app.api.context import parts_of
from app.errors import Stopping
from app.jobs import kernels
from nozzle import Cancelled, NozzleError, Progress, ProgressCallback

_USUAL_LIMIT = 240.0
"""In s: less than the client waits for an answer."""
_SOLVER = "nozzle.network"
"""The only one that can keep a caller waiting for long, and so reports its progress."""
_LOOK = 0.1
"""Seconds between looks at the caller's connection."""
_RETRY = 2.0
"""Seconds that a solve goes on without a caller, who may come back with the same key."""

SolveLimit = Annotated[
    float | None,
    Query(gt=0, allow_inf_nan=False, description=f"In s. By default {_USUAL_LIMIT:g}."),
]


@dataclass
class _Solve:
    done: Future[Any] = field(default_factory=Future)
    wanted_at: float = field(default_factory=time.monotonic)

    def run(self, work: Callable[[], Any], key: Hashable) -> Any:
        try:
            try:
                result = work()
            finally:
                # Before anyone hears of the outcome, and perhaps starts again.
                with _listing:
                    del _under_way[key]
        except BaseException as error:
            self.done.set_exception(error)
            raise
        self.done.set_result(result)
        return result


_under_way: dict[Hashable, _Solve] = {}
_listing = threading.Lock()


def while_wanted(
    request: Request,
    time_limit: float | None,
    work: Callable[[ProgressCallback], Any],
    key: Hashable | None = None,
) -> Any:
    """What `work` returns. Callers who give the same `key` meanwhile share the outcome."""
    ours = _Solve()
    watch = _watch(request, time_limit, ours, grace=0 if key is None else _RETRY)
    if key is None:
        return work(watch)
    with _listing:
        solve = _under_way.setdefault(key, ours)
    if solve is ours:
        return ours.run(lambda: work(watch), key)
    while not _has_left(request):
        solve.wanted_at = time.monotonic()
        if wait([solve.done], _LOOK).done:
            given_up = isinstance(solve.done.exception(), Cancelled)
            return while_wanted(request, time_limit, work, key) if given_up else solve.done.result()
    raise Cancelled


def _watch(
    request: Request, time_limit: float | None, solve: _Solve, grace: float
) -> ProgressCallback:
    parts, looked = parts_of(request), time.monotonic()
    limit = parts.settings.allowed_time(time_limit, _USUAL_LIMIT)
    deadline = looked + limit

    def look(progress: Progress) -> bool:
        nonlocal deadline, looked
        now = time.monotonic()
        if not kernels.are_loaded(_SOLVER):
            kernels.load(_SOLVER)
            deadline += time.monotonic() - now  # Compiling does not count.
        if time.monotonic() > deadline:
            # Not a SolverError, which the solver would take for one of its own.
            raise NozzleError(
                f"not solved within the time limit of {limit:g} s; give a longer one, "
                "or send it as a batch, which runs it as a job",
                "time_limit",
            )
        if now < looked + _LOOK:
            return False
        looked = now
        if parts.closing.is_set():
            raise Stopping("the service is stopping; try again in a moment")
        if not _has_left(request):
            solve.wanted_at = now
        return now > solve.wanted_at + grace

    return look


def _has_left(request: Request) -> bool:
    return anyio.from_thread.run(request.is_disconnected)
