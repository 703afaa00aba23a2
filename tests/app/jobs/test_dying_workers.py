"""Workers and servers that are killed, paused, interrupted or stuck."""

import os
import signal
import time

import psutil
import pytest

from tests.app.jobs.conftest import LEASE
from tests.servers.processes import is_running, wait_until

SET_UPS = [("sqlite", "embedded"), ("postgresql", "celery")]

embedded_only = pytest.mark.parametrize(
    "plant", SET_UPS[:1], ids="-".join, indirect=True, scope="module"
)


@pytest.fixture(scope="module", params=SET_UPS, ids="-".join)
def plant(request, new_plant):
    with new_plant(*request.param) as plant:
        yield plant


def wait_until_gone(processes):
    assert processes
    wait_until(lambda: not any(map(is_running, processes)), "the processes to end")


def history(plant, job):
    return plant.api.get(f"/jobs/{job.id}/history").json()["items"]


@embedded_only
def test_compiling_costs_a_job_neither_its_lease_nor_its_time(plant, hold):
    compiling = plant.service.folder / "compiling"
    compiling.touch()
    workers = plant.host.children()
    for worker in workers:
        worker.kill()
    wait_until_gone(workers)
    job = hold(time_limit=LEASE)
    wait_until(lambda: "Preparing" in str(plant.service.job(job.id)["progress"]), "a message")
    time.sleep(1.25 * LEASE)
    job.let_through()
    compiling.unlink()
    assert job.finish()["attempts"] == 1


def test_a_job_outlives_its_killed_worker(plant, hold):
    calm, job = hold(), hold()
    calm.finish()
    os.kill(job.worker(), signal.SIGKILL)
    job.worker(2)
    assert job.finish()["attempts"] == 2
    assert history(plant, job) == history(plant, calm)


def test_a_job_that_keeps_killing_its_worker_fails_with_the_reason(plant, hold):
    job = hold("crashing")
    failed = job.ended()
    assert (failed["status"], failed["error"]["code"]) == ("failed", "worker_lost")
    assert "SIGKILL" in failed["error"]["message"]
    assert failed["attempts"] == len(set(job.pids())) == 3
    hold().finish()


@embedded_only
def test_a_worker_that_ran_out_of_memory_is_replaced(plant, hold):
    workers = {worker.pid: worker for worker in plant.host.children()}
    job = hold("greedy")
    assert (job.ended()["error"]["code"], job.ended()["attempts"]) == ("out_of_memory", 1)
    wait_until_gone([workers[job.worker()]])


def test_a_worker_that_wakes_after_its_lease_has_gone_writes_nothing(plant, hold):
    job = hold("silent")
    sleeper = psutil.Process(job.worker())
    sleeper.suspend()
    assert job.worker(2) != sleeper.pid
    finished, steps = job.finish(), history(plant, job)
    # One that was paused with SQLite's lock in hand has been killed instead.
    if is_running(sleeper):
        sleeper.resume()

    def has_given_up():
        lines = plant.log().splitlines()
        return not is_running(sleeper) or any(job.id in x and "dropped" in x for x in lines)

    wait_until(has_given_up, "the first worker to give up")
    assert (job.ended(), history(plant, job)) == (finished, steps)


@embedded_only
def test_a_worker_that_is_paused_with_sqlites_lock_does_not_hold_up_the_rest(plant, hold):
    job = hold("locking")
    job.worker(2)
    assert job.finish()["attempts"] == 2


def test_a_solver_that_never_reports_is_cancelled_and_timed_out_all_the_same(plant, hold):
    cancelled, late = hold("silent"), hold("silent", time_limit=2)
    worker = psutil.Process(cancelled.worker())
    assert plant.api.post(f"/jobs/{cancelled.id}/cancel").json()["status"] == "cancelled"
    assert (late.ended()["error"]["code"], late.ended()["attempts"]) == ("time_limit", 1)
    wait_until_gone([worker])


def test_a_solver_that_blocks_every_thread_is_timed_out(plant, hold):
    job = hold("holding the GIL", time_limit=1).ended()
    assert job["error"]["code"] == "time_limit"


def test_jobs_outlive_a_killed_api_which_leaves_no_worker_behind(plant, hold):
    job = hold()
    job.worker()
    children = plant.service.children()
    plant.service.process.kill()
    plant.service.process.wait()
    wait_until(lambda: not any(map(is_running, children)), "embedded workers to end")
    plant.start()
    assert job.finish()["attempts"] == 1


def test_jobs_outlive_the_killing_of_everything(plant, hold):
    running, cancelled = hold(), hold()
    running.worker(), cancelled.worker()
    waiting = hold()
    plant.api.post(f"/jobs/{cancelled.id}/cancel")
    plant.kill()
    plant.start()
    assert running.finish()["attempts"] == 2
    waiting.finish()
    assert (cancelled.ended()["status"], len(cancelled.pids())) == ("cancelled", 1)


def test_ctrl_c_leaves_no_process_and_costs_no_attempt(plant, hold):
    jobs = hold(), hold("silent")
    for job in jobs:
        job.worker()
    children, logged = plant.host.children(), len(plant.host.log())
    with plant.api.stream("GET", f"/jobs/{jobs[0].id}/events"):
        plant.host.send(signal.SIGINT)
        plant.host.process.wait(60)
    wait_until_gone(children)
    assert "Traceback" not in plant.host.log()[logged:]
    plant.start()
    assert [job.finish()["attempts"] for job in jobs] == [1, 1]
