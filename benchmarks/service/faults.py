"""10,000 small jobs through real faults, which come in a random order and at random moments.

The settings are the defaults. It fails if a job is lost, recorded twice or changed, or if work
stands still for more than 30 s.
"""

import argparse
import json
import math
import random
import sys
import time
from collections import Counter
from collections.abc import Callable
from contextlib import ExitStack, closing
from functools import cache
from itertools import pairwise
from typing import Any

import psutil
from sqlalchemy import func, select, text

from app.jobs.broker import WAKE_TASK, celery_app
from app.jobs.kinds import KINDS, Context
from app.settings import Settings
from app.store import schema
from app.store.database import Database
from app.store.tables import job_documents, jobs
from benchmarks.service.common import SIMULATION, Site, print_table, site
from tests.servers.plant import Plant
from tests.servers.postgres import PgBouncer
from tests.servers.processes import Server, is_running, wait_until

_OUTAGE = 15
"""In s: longer than a lease."""
_LONGEST_STALL = 30
_LARGE = SIMULATION | {
    "axes": [
        {"name": "d", "low": 0.0006, "high": 0.0012, "count": 150},
        {"name": "conditions.mass_flow", "low": 0.004, "high": 0.02, "count": 150},
    ]
}
_FULL_DISK = """
CREATE FUNCTION refuse() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RAISE disk_full; END';
CREATE TRIGGER full_disk BEFORE UPDATE ON job_documents FOR EACH ROW
WHEN (length(NEW.result) > 1000000) EXECUTE FUNCTION refuse()
"""


def _job(number: int) -> dict[str, Any]:
    """One in five is a search, which has a history. Neighbours differ in their results."""
    flow = {"conditions": {"mass_flow": 0.008 + 1e-4 * (number % 50)}}
    if number % 5:
        return {"kind": "simulation", "request": SIMULATION | flow}
    return {"kind": "optimization", "request": {"case": "industrial"} | flow}


@cache
def _undisturbed(name: str, request: str) -> str:
    kind, nothing = KINDS[name], Context(None, {}.__getitem__)
    return kind.run(kind.request.model_validate_json(request), nothing).model_dump_json()


class Trial:
    """A plant at work, and the faults that befall it. Each returns when it has been repaired."""

    def __init__(
        self, place: Site, plant: Plant, database: Database, bouncer: Server | None
    ) -> None:
        self.place, self.plant, self.database, self.bouncer = place, plant, database, bouncer
        self.large: list[str] = []
        """The jobs that are meant to be too large."""
        self.ids: list[str] = []
        self.sleepers: list[psutil.Process] = []

    def submit(self, count: int) -> None:
        """Each job is sent twice, as by a script that never heard the first answer."""
        for number in range(len(self.ids), len(self.ids) + count):
            sending = {
                "json": _job(5 * number)["request"],
                "headers": {"Idempotency-Key": str(number)},
            }
            for _ in range(2):
                answer = self.plant.api.post("/optimizations", **sending).raise_for_status()
            self.ids.append(answer.json()["id"])

    def with_status(self, *statuses: str) -> list[Any]:
        statement = select(jobs.c.id, jobs.c.worker).where(jobs.c.status.in_(statuses))
        with self.database.read() as connection:
            return list(connection.execute(statement))

    def _busy_worker(self, id: str | None = None) -> psutil.Process:
        def running() -> Any:
            return [job for job in self.with_status("running") if id in (None, job.id)]

        name = wait_until(lambda: running() or self.submit(0 if id else 2), "a job")[0].worker
        pid = int(name.rpartition("/")[2])
        return next(child for child in self.plant.host.children() if child.pid == pid)

    def kill_a_worker(self) -> None:
        self._busy_worker().kill()

    def pause_a_worker_past_its_lease(self) -> None:
        self.sleepers.append(self._busy_worker())
        self.sleepers[-1].suspend()

    def cap_a_workers_memory(self) -> None:
        id = self._send_large()
        worker = self._busy_worker(id)
        cap = worker.memory_info().vms + 10_000_000
        worker.rlimit(psutil.RLIMIT_AS, (cap, cap))
        # Where compiled code runs out, the process ends, and the next worker has no cap.
        self._expect(id, "out_of_memory", None)
        if is_running(worker):
            worker.terminate()

    def refuse_a_result_as_a_full_disk_does(self) -> None:
        self._execute(_FULL_DISK)
        self._expect(self._send_large(), "disk_full")
        self._execute("DROP FUNCTION refuse CASCADE")

    def _send_large(self) -> str:
        self.large.append(self.plant.api.post("/sweeps", json=_LARGE).json()["id"])
        return self.large[-1]

    def _expect(self, id: str, *codes: str | None) -> None:
        error = self.plant.service.wait_for(id)["error"]
        if (error and error["code"]) not in codes:
            sys.exit(f"a job that was too large ended with {error}")

    def migrate_under_the_workers(self) -> None:
        self._execute("UPDATE alembic_version SET version_num = 'later'")
        self.submit(3)
        wait_until(lambda: "upgrade the worker" in self.plant.api.get("/ready").text, "/ready")
        self._execute(f"UPDATE alembic_version SET version_num = '{schema.newest()}'")

    def _execute(self, statement: str) -> None:
        with self.database.write() as connection:
            connection.execute(text(statement))

    def kill_the_api(self) -> None:
        self.plant.service.process.kill()
        self.plant.service.process.wait()
        self.plant.service.launch()

    def kill_everything(self) -> None:
        stores: list[Server] = [self.place.redis, self.place.postgres]
        stores = [] if self.database.is_sqlite else stores
        for server in (*self.plant.servers, *stores):
            server.kill()
        for store in stores:
            store.start()
        for server in self.plant.servers:
            server.launch()

    def deliver_messages_twice(self) -> None:
        with celery_app(self.place.redis.url) as app:
            for number in range(40):
                app.send_task(WAKE_TASK, task_id=str(number // 2))

    def flush_redis(self) -> None:
        self.place.redis.client.flushall()

    def kill_redis_before_a_call_is_acknowledged(self) -> None:
        redis = self.place.redis
        wait_until(lambda: self.submit(2) or redis.client.hlen("unacked"), "a call to be taken")
        self._outage(redis.kill, redis.start)
        self.submit(1)
        wait_until(lambda: not redis.client.llen("nozzle"), "calls to be heard again")

    def kill_pgbouncer(self) -> None:
        assert self.bouncer is not None
        self._outage(self.bouncer.kill, self.bouncer.start)

    def submit_while_redis_is_down(self) -> None:
        self._outage(self.place.redis.kill, self.place.redis.start, then_submit=10)

    def submit_while_redis_is_paused(self) -> None:
        self._outage(self.place.redis.pause, self.place.redis.resume, then_submit=10)

    def crash_postgresql(self) -> None:
        self._outage(self.place.postgres.crash, self.place.postgres.start)

    def restart_postgresql(self) -> None:
        self.place.postgres.stop()
        self.place.postgres.start()

    def _outage(
        self, begin: Callable[[], Any], end: Callable[[], Any], then_submit: int = 0
    ) -> None:
        begin()
        time.sleep(_OUTAGE)
        self.submit(then_submit)
        end()

    def suffer(self, fault: Callable[["Trial"], None], count: int, moment: float) -> list[float]:
        """The fault comes when the share `moment` of a batch is done.

        It returns the seconds from the repair until the interrupted jobs and a new one had ended,
        and the longest time, the fault's own included, in which no job ended.
        """
        self.plant.start()
        began = time.time()
        self.plant.api.post(
            "/batches", json={"jobs": list(map(_job, range(count)))}
        ).raise_for_status()
        wait_until(lambda: self._unfinished() <= (1 - moment) * count, "the moment", 600)
        fault(self)
        repaired = time.monotonic()
        awaited = [job.id for job in self.with_status("running")]
        self.plant.service.wait_until_ready()
        wait_until(lambda: self.plant.api.get("/jobs?limit=1").is_success, "the API")
        self.submit(1)
        wait_until(lambda: not self._unfinished(jobs.c.id.in_([*awaited, self.ids[-1]])), "work")
        resumed = time.monotonic() - repaired
        while self.sleepers:
            if is_running(sleeper := self.sleepers.pop()):
                sleeper.resume()
        wait_until(lambda: not self._unfinished(), "the queue to empty", 600)
        with self.database.read() as connection:
            ends = connection.scalars(select(jobs.c.finished_at).where(jobs.c.finished_at > began))
            return [resumed, max(b - a for a, b in pairwise([began, *sorted(ends)]))]

    def _unfinished(self, *which: Any) -> int:
        statement = select(func.count()).where(jobs.c.status.in_(("queued", "running")), *which)
        with self.database.read() as connection:
            return connection.scalar(statement) or 0

    def audit(self, accepted: int) -> list[int]:
        """The jobs accepted, retried, lost, recorded twice, and with another result."""
        statement = select(
            jobs.c["kind", "status", "attempts", "error"], job_documents.c["request", "result"]
        )
        statement = statement.join_from(jobs, job_documents).where(jobs.c.id.not_in(self.large))
        with self.database.read() as connection:
            found = connection.execute(statement).all()
        done = [job for job in found if job.status == "succeeded"]
        for error, count in Counter(job.error for job in found if job.error).items():
            print(f"{count} failed with {error}", file=sys.stderr)
        lines = (line for line in self.plant.log().splitlines() if '"job succeeded"' in line)
        records = Counter(json.loads(line)["job_id"] for line in lines)
        return [
            accepted,
            sum(job.attempts > 1 for job in found),
            max(accepted - len(done), 0),
            max(len(found) - accepted, 0) + sum(count > 1 for count in records.values()),
            sum(job.result != _undisturbed(job.kind, job.request) for job in done),
        ]


_ANYWHERE = [
    Trial.kill_a_worker,
    Trial.pause_a_worker_past_its_lease,
    Trial.cap_a_workers_memory,
    Trial.migrate_under_the_workers,
    Trial.kill_the_api,
    Trial.kill_everything,
]
_OF_POSTGRESQL = [Trial.restart_postgresql, Trial.crash_postgresql]
_SET_UPS = {
    "PostgreSQL": [
        *_ANYWHERE,
        *_OF_POSTGRESQL,
        Trial.refuse_a_result_as_a_full_disk_does,
        Trial.deliver_messages_twice,
        Trial.flush_redis,
        Trial.kill_redis_before_a_call_is_acknowledged,
        Trial.submit_while_redis_is_down,
        Trial.submit_while_redis_is_paused,
    ],
    "PgBouncer": [Trial.kill_a_worker, *_OF_POSTGRESQL, Trial.kill_pgbouncer],
    "SQLite": _ANYWHERE,
}


def _run(place: Site, set_up: str, total: int, chance: random.Random) -> tuple[list, list]:
    """A row of times for each fault, and the audit."""
    faults = chance.sample(_SET_UPS[set_up], len(_SET_UPS[set_up]))
    each, rows = math.ceil(total / len(faults)), []
    settings = place.settings(set_up, "embedded" if set_up == "SQLite" else "Celery")
    with ExitStack() as stack:
        direct = Database(Settings(database_url=settings["database_url"]))
        bouncer = None
        if set_up == "PgBouncer":
            bouncer = stack.enter_context(PgBouncer(place.postgres))
            settings["database_url"] = bouncer.before(settings["database_url"])
        plant = stack.enter_context(Plant(place.folder(), **settings))
        trial = Trial(place, plant, stack.enter_context(closing(direct)), bouncer)
        trial.submit(1)
        wait_until(lambda: not trial.with_status("queued", "running"), "the first compiling", 600)
        for fault in faults:
            times = trial.suffer(fault, each, chance.uniform(0, 0.9))
            rows.append([set_up, fault.__name__.replace("_", " "), *(round(t, 1) for t in times)])
            print(*rows[-1], file=sys.stderr)
        return rows, [set_up, *trial.audit(each * len(faults) + len(trial.ids))]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--jobs", type=int, default=10_000, help="for each set-up")
    parser.add_argument("--set-up", choices=_SET_UPS, action="append", help="by default, all")
    parser.add_argument("--seed", type=int, default=random.randrange(10**6))
    options = parser.parse_args()
    print(f"Seed {options.seed}\n", flush=True)
    chance = random.Random(options.seed)
    with site() as place:
        runs = [_run(place, name, options.jobs, chance) for name in options.set_up or _SET_UPS]
    times, audits = sorted(row for rows, _ in runs for row in rows), [audit for _, audit in runs]
    print_table(["Set-up", "Fault", "Work resumed after, s", "Longest standstill, s"], times)
    print_table(["Set-up", "Jobs", "Retried", "Lost", "Recorded twice", "Changed"], audits)
    if any(any(row[3:]) for row in audits) or max(max(row[2:]) for row in times) > _LONGEST_STALL:
        sys.exit("a promise was broken")


if __name__ == "__main__":
    main()
