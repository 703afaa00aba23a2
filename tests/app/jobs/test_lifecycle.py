import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import numpy as np
import pytest

from app.jobs import lifecycle
from app.jobs.attempt import Attempt
from app.jobs.journal import Journal
from app.jobs.kinds import KINDS
from app.jobs.lifecycle import Report, Success
from app.jobs.sweeper import Sweeper
from nozzle import Progress
from nozzle.client.schemas import JobError
from tests.app import samples
from tests.app.samples import SWEEP

STEP = Progress(evaluations=1, objective=2)
REPORT = Report(STEP, [STEP])
RUN_OUT = -1
"""A lease that has ended as soon as it is given."""


def claim(database, lease=60, worker="one"):
    return lifecycle.claim(database, worker, KINDS, lease)


def expire(database):
    with database.write() as connection:
        lifecycle.expire(connection)


def success(mark):
    return Success(f'{{"mark":{mark}}}', {}, {})


def test_racing_workers_never_claim_the_same_job(api, database):
    api.create("/batches", samples.batch(100))
    with ThreadPoolExecutor(8) as pool:
        claims = list(pool.map(lambda _: claim(database), range(120)))
    assert sorted(c.id for c in claims if c) == sorted(api.ids("/jobs", limit=100))


def test_the_browser_goes_first_then_scripts_and_batches_take_turns(api, database):
    for name in "ab":
        jobs = [{"kind": "sweep", "request": SWEEP, "name": f"{name}{i}"} for i in (1, 2)]
        api.create("/batches", {"jobs": jobs})
    api.create("/sweeps?name=script", SWEEP)
    api.create("/sweeps?name=browser", SWEEP, headers={"Origin": "http://127.0.0.1:8000"})
    order = [api.read(f"/jobs/{claim(database).id}")["name"] for _ in range(6)]
    assert order == ["browser", "script", "a1", "b1", "a2", "b2"]


def test_a_worker_leaves_the_kinds_that_it_does_not_know(api, database):
    api.create("/sweeps", SWEEP)
    assert lifecycle.claim(database, "older", ["simulation"], 60) is None


@pytest.mark.parametrize("since", ["requeued", "claimed again", "finished"])
def test_a_worker_that_lost_its_lease_can_write_nothing(api, database, since):
    id = api.create("/sweeps", SWEEP)["id"]
    old = claim(database, RUN_OUT)
    expire(database)
    new = claim(database) if since != "requeued" else None
    if since == "finished":
        assert lifecycle.finish(database, new, success(2), Report())
    before = api.read(f"/jobs/{id}")
    assert not lifecycle.renew(database, old, 60, REPORT)
    assert not lifecycle.finish(database, old, success(1), REPORT)
    assert not lifecycle.finish(database, old, JobError(code="no_solution", message="no"), REPORT)
    assert not lifecycle.hand_back(database, old)
    assert (api.read(f"/jobs/{id}"), api.read(f"/jobs/{id}/history")["items"]) == (before, [])


def test_a_write_that_is_repeated_is_recorded_once(api, database):
    id = api.create("/sweeps", SWEEP)["id"]
    held = claim(database)
    assert lifecycle.renew(database, held, 60, REPORT)
    assert lifecycle.finish(database, held, success(1), REPORT)
    assert not lifecycle.finish(database, held, success(2), REPORT)
    assert api.read(f"/jobs/{id}")["result"] == {"mark": 1}
    assert len(api.read(f"/jobs/{id}/history")["items"]) == 1


def test_only_lost_attempts_count_toward_the_three(api, database):
    id = api.create("/sweeps", SWEEP)["id"]
    for _ in range(4):
        assert lifecycle.hand_back(database, claim(database))
    for status in ("queued", "queued", "failed"):
        claim(database, RUN_OUT)
        expire(database)
        job = api.read(f"/jobs/{id}")
        assert job["status"] == status
    assert (job["attempts"], job["error"]["code"]) == (3, "worker_lost")
    assert "stopped answering" in job["error"]["message"]


def test_a_sweeper_that_was_out_of_contact_lets_workers_renew_first(api, database):
    for _ in range(2):
        api.create("/sweeps", SWEEP)
    alive, dead = claim(database, RUN_OUT), claim(database, RUN_OUT)
    sweeper = Sweeper(database, 0.4)
    sweeper.sweep()
    time.sleep(0.3)
    sweeper.sweep()
    assert len(api.ids("/jobs", status="running")) == 2
    assert lifecycle.renew(database, alive, 600, Report())
    while not api.ids("/jobs", status="queued"):
        sweeper.sweep()
    assert api.ids("/jobs", status="queued") == [dead.id]


def test_an_unexpected_error_fails_the_job_once_and_leaks_nothing(api, database, monkeypatch):
    def broken(request, context):
        raise ZeroDivisionError("/a/private/path")

    monkeypatch.setitem(KINDS, "sweep", replace(KINDS["sweep"], run=broken))
    id = api.create("/sweeps", SWEEP)["id"]
    api.run_jobs()
    job = api.read(f"/jobs/{id}")
    assert (job["error"]["code"], job["attempts"]) == ("internal_error", 1)
    assert "private" not in job["error"]["message"]


def test_a_job_that_runs_out_of_memory_says_so(api, monkeypatch):
    greedy = replace(KINDS["sweep"], run=lambda request, context: np.empty(2**58))
    monkeypatch.setitem(KINDS, "sweep", greedy)
    id = api.create("/sweeps", SWEEP)["id"]
    api.run_jobs()
    error = api.read(f"/jobs/{id}")["error"]
    assert (error["code"], "more memory" in error["message"]) == ("out_of_memory", True)


def test_what_a_solver_returns_after_being_told_to_stop_is_not_a_result(api, database):
    id = api.create("/sweeps", SWEEP)["id"]
    attempt = Attempt(database, claim(database))
    attempt.stop("shutdown")
    attempt.end(success(1))
    job = api.read(f"/jobs/{id}")
    assert (job["status"], job["result"]) == ("queued", None)


def test_a_long_history_is_thinned_but_keeps_its_ends():
    journal = Journal()
    for count in range(1, 50_001):
        journal.record(Progress(evaluations=count, objective=1 / count))
    journal.close()
    steps = journal.unsaved().steps
    assert (steps[0].evaluations, steps[-1].evaluations) == (1, 50_000)
    assert len(steps) < 2000
