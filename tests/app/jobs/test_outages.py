"""Redis and PostgreSQL failing under a running plant."""

import time

import psutil
import pytest

from app.jobs.broker import WAKE_TASK, celery_app
from tests.app.in_process import refusal
from tests.app.jobs.conftest import LEASE
from tests.app.samples import SIMULATION
from tests.servers.processes import is_running, wait_until


@pytest.fixture(scope="module")
def plant(new_plant):
    with new_plant("postgresql", "celery") as plant:
        yield plant


def not_ready(plant):
    answer = plant.api.get("/ready")
    assert answer.status_code == 503
    return [part for part in ("database", "broker", "workers") if not answer.json()[part]["ok"]]


def test_a_job_whose_message_is_flushed_still_runs(plant, hold, redis):
    plant.host.pause()
    try:
        wait_until(lambda: not redis.client.info()["blocked_clients"], "the worker to stop asking")
        job = hold()
        wait_until(lambda: redis.client.llen("nozzle"), "the message")
        redis.client.flushall()
    finally:
        plant.host.resume()
    assert job.finish()["attempts"] == 1


def test_a_job_is_accepted_and_run_while_redis_is_down(plant, hold, redis):
    running = hold()
    running.worker()
    redis.kill()
    accepted = hold()
    assert not_ready(plant) == ["broker"]
    accepted.worker()
    redis.start()
    assert [running.finish()["attempts"], accepted.finish()["attempts"]] == [1, 1]


def test_calls_are_heard_after_redis_died_before_one_was_acknowledged(plant, hold, redis):
    wait_until(lambda: redis.client.info()["blocked_clients"], "the worker to ask")
    busy = hold(), hold()
    wait_until(lambda: redis.client.hlen("unacked"), "a call to be taken")
    redis.kill()
    for job in busy:
        job.finish()
    redis.start()
    with celery_app(redis.url) as app:
        for _ in range(3):
            app.send_task(WAKE_TASK)
    wait_until(lambda: not redis.client.llen("nozzle"), "the calls to be taken", 30)
    hold().finish()


def test_each_worker_holds_one_connection_and_so_does_their_parent(plant, hold, postgres):
    for job in hold(), hold():
        job.worker()
    for process in (psutil.Process(plant.host.process.pid), *plant.host.children()):
        ports = [each.raddr.port for each in process.net_connections() if each.raddr]
        assert ports.count(postgres.port) == 1


def test_a_job_is_accepted_while_redis_is_paused(plant, hold, redis):
    redis.pause()
    try:
        accepted = hold()
        assert not_ready(plant) == ["broker"]
        time.sleep(1.5)  # With the check above, past the sockets' time-out.
    finally:
        redis.resume()
    assert accepted.finish()["attempts"] == 1


def test_a_message_delivered_many_times_runs_its_job_once(plant, hold, redis):
    job = hold()
    job.worker()
    with celery_app(redis.url) as app:
        for _ in range(5):
            app.send_task(WAKE_TASK, task_id="the same message")
    wait_until(lambda: not redis.client.llen("nozzle"), "the other worker to take them")
    assert job.finish()["attempts"] == len(job.pids()) == 1


@pytest.mark.parametrize("fault", ["crash", "pause"])
def test_an_outage_of_postgresql_costs_neither_result_nor_attempt(plant, hold, postgres, fault):
    ends_meanwhile, runs_on = hold(), hold("silent")
    ends_meanwhile.worker(), runs_on.worker()
    waiting = hold()
    postgres.crash() if fault == "crash" else postgres.pause()
    try:
        ends_meanwhile.let_through()
        assert "database" in not_ready(plant)
        assert plant.api.post("/simulations/preview", json=SIMULATION).status_code == 200
        if fault == "crash":
            assert "127.0.0.1" not in refusal(plant.api.get("/jobs"), 503)["detail"]
            assert "nozzle_database_up 0" in plant.api.get("/metrics").text
        time.sleep(LEASE)
    finally:
        postgres.start() if fault == "crash" else postgres.resume()
    waiting.worker()
    time.sleep(LEASE / 2)
    assert [job.finish()["attempts"] for job in (ends_meanwhile, runs_on, waiting)] == [1, 1, 1]


def test_a_killed_celery_parent_leaves_no_child_and_its_job_is_requeued(plant, hold):
    job = hold()
    job.worker()
    children = plant.host.children()
    plant.host.process.kill()
    plant.host.process.wait()
    wait_until(lambda: not any(map(is_running, children)), "the children to end")
    plant.service.wait_for(job.id, "queued")
    wait_until(lambda: plant.api.get("/ready").status_code == 503, "the workers to be missed")
    assert not_ready(plant) == ["workers"]
