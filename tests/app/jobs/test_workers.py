"""Ordinary work, on both databases with both kinds of worker."""

import json
import os
from pathlib import Path

import pytest

from nozzle._cores import usable_cores
from tests.app import samples
from tests.servers.processes import wait_until


@pytest.fixture(
    scope="module",
    params=[(d, w) for d in ("sqlite", "postgresql") for w in ("embedded", "celery")],
    ids="-".join,
)
def plant(request, new_plant):
    with new_plant(*request.param) as plant:
        yield plant


def test_progress_is_streamed_while_a_job_runs(plant, hold):
    job, statuses = hold(), []
    with plant.api.stream("GET", f"/jobs/{job.id}/events") as stream:
        for line in stream.iter_lines():
            data = json.loads(line[6:]) if line.startswith("data: ") else {}
            if "step" in data and not statuses.count("released"):
                assert plant.service.job(job.id)["status"] == "running"
                job.let_through()
                statuses.append("released")
            statuses += [data["status"]] if "status" in data else []
    assert "released" in statuses
    assert statuses[-1] == "succeeded"
    assert job.finish()["attempts"] == 1


def test_each_job_of_a_batch_runs_once_with_its_data_from_the_database(plant):
    dataset = plant.api.post("/datasets", content=samples.MEASUREMENTS).json()["id"]
    jobs = [{"kind": k, "request": r} for k, r in samples.one_of_each(dataset).items()]
    id = plant.api.post("/batches", json={"jobs": jobs + samples.batch(60)["jobs"]}).json()["id"]
    wait_until(lambda: plant.api.get(f"/batches/{id}").json()["fraction"] == 1, "the batch")
    done = plant.api.get("/jobs", params={"batch": id, "limit": 100}).json()["items"]
    assert [(job["status"], job["attempts"]) for job in done] == [("succeeded", 1)] * (
        len(jobs) + 60
    )


def test_a_browsers_job_overtakes_a_batch(plant, hold, tmp_path):
    first, second = hold(), hold()
    first.worker(), second.worker()
    endless = samples.batch(500, "probe", {"gate": str(tmp_path / "never")})
    batch = plant.api.post("/batches", json=endless).json()["id"]
    urgent = plant.api.post("/sweeps", json=samples.SWEEP, headers={"Origin": plant.service.url})
    first.finish()
    assert plant.service.wait_for(urgent.json()["id"])["status"] == "succeeded"
    assert plant.api.post(f"/batches/{batch}/cancel").json()["counts"]["cancelled"] == 500


def test_cancelling_or_deleting_a_running_job_frees_its_worker(plant, hold):
    cancelled, deleted = hold(), hold()
    workers = {cancelled.worker(), deleted.worker()}
    assert plant.api.post(f"/jobs/{cancelled.id}/cancel").json()["status"] == "cancelled"
    assert plant.api.delete(f"/jobs/{deleted.id}").status_code == 204
    following = hold(), hold()
    assert {job.worker() for job in following} == workers
    assert (cancelled.ended()["status"], cancelled.ended()["result"]) == ("cancelled", None)


def test_workers_share_the_cores_and_leave_standard_input_alone(plant):
    for worker in plant.host.children():
        assert int(worker.environ()["NOZZLE_THREADS"]) == max(usable_cores() // plant.size, 1)
        assert Path(f"/proc/{worker.pid}/fd/0").resolve() == Path(os.devnull)


def test_a_job_fails_at_its_time_limit(plant, hold):
    job = hold(time_limit=0.3).ended()
    assert (job["status"], job["error"]["code"], job["attempts"]) == ("failed", "time_limit", 1)
    assert "0.3 s" in job["error"]["message"]


def test_the_log_is_json_and_follows_a_job_by_its_id(plant, hold):
    id = hold().finish()["id"]

    def events():
        return [json.loads(line) for line in plant.log().splitlines() if id in line]

    wait_until(lambda: len(events()) == 3, "the log")
    assert {event["job_id"] for event in events()} == {id}
    assert {event["event"] for event in events()} == {
        "job accepted",
        "job started",
        "job succeeded",
    }
    assert plant.api.get("/ready").json()["ready"]
