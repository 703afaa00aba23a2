"""Solving while a caller waits: within a time limit, while it is wanted, and once for a key."""

import math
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
from nozzle import Cancelled, Progress, ProgressCallback, SolverError

_USUAL_LIMIT = 240.0
"""In s: less than the client waits for an answer."""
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


_under_way: dict[Hashable, _Solve] = {}
_listing = threading.Lock()


def while_wanted(
    request: Request,
    time_limit: float | None,
    work: Callable[[ProgressCallback], Any],
    key: Hashable | None = None,
) -> Any:
    """What `work` returns. Callers who give the same `key` meanwhile share the outcome."""
    limit = parts_of(request).settings.allowed_time(time_limit, _USUAL_LIMIT)
    ours = _Solve()
    if key is None:
        return work(_watch(request, ours, limit, grace=0))
    with _listing:
        solve = _under_way.setdefault(key, ours)
    if solve is not ours:
        while not _has_left(request):
            solve.wanted_at = time.monotonic()
            if wait([solve.done], _LOOK).done:
                if isinstance(solve.done.exception(), Cancelled):
                    return while_wanted(request, time_limit, work, key)
                return solve.done.result()
        raise Cancelled
    try:
        try:
            result = work(_watch(request, solve, limit, _RETRY))
        finally:
            with _listing:
                del _under_way[key]
    except BaseException as error:
        solve.done.set_exception(error)
        raise
    solve.done.set_result(result)
    return result


def _watch(request: Request, solve: _Solve, limit: float, grace: float) -> ProgressCallback:
    deadline, looked = math.inf, time.monotonic()

    def look(progress: Progress) -> bool:
        nonlocal deadline, looked
        now = time.monotonic()
        # The clock starts at the first report, which comes after any compiling.
        deadline = min(deadline, now + limit)
        if now > deadline:
            raise SolverError(
                f"not solved within the time limit of {limit:g} s; give a longer one, "
                "or send it as a batch, which runs it as a job",
                "time_limit",
            )
        if now < looked + _LOOK:
            return False
        looked = now
        if parts_of(request).closing.is_set():
            raise Stopping("the service is stopping; try again in a moment")
        if not _has_left(request):
            solve.wanted_at = now
        return now > solve.wanted_at + grace

    return look


def _has_left(request: Request) -> bool:
    return anyio.from_thread.run(request.is_disconnected)
