"""A job's progress as server-sent events."""

import asyncio
import time
from collections.abc import AsyncIterator

from fastapi.concurrency import run_in_threadpool

from app.api.context import Parts
from app.errors import NotFound, Unavailable
from app.store import jobs
from nozzle.client.schemas import FINISHED, JobSummary

_SLOWEST_POLL = 0.25
_KEEP_ALIVE = 15


async def follow(service: Parts, id: str, attempt: int, step: int) -> AsyncIterator[str]:
    """Events from after `step` of `attempt`, until the job ends or the server stops."""
    known: JobSummary | None = None

    def news() -> str:
        nonlocal known, attempt, step
        # The job is read first: once it has ended, its history is whole.
        job = jobs.get_summary(service.database, id)
        if job == known:
            return ""
        history = jobs.history(service.database, id, step)
        if history.attempt != attempt and step:
            history, step = jobs.history(service.database, id), 0
        known, attempt = job, history.attempt
        step = history.items[-1].step if history.items else step
        steps = "".join(
            f"event: progress\nid: {attempt}.{item.step}\ndata: {item.model_dump_json()}\n\n"
            for item in history.items
        )
        return f"{steps}event: status\ndata: {job.model_dump_json()}\n\n"

    pause, spoke = 0.02, time.monotonic()
    while not service.closing.is_set():
        try:
            text = await run_in_threadpool(news)
        except Unavailable:
            text = ""
        except NotFound:
            return
        if text or time.monotonic() > spoke + _KEEP_ALIVE:
            yield text or ": waiting\n\n"
            spoke = time.monotonic()
        if known is not None and known.status in FINISHED:
            return
        await asyncio.sleep(pause)
        pause = min(1.3 * pause, _SLOWEST_POLL)
