import pickle

import httpx
import numpy as np
import pytest

from nozzle import InputError, plate
from nozzle.client import Client, JobFailed, ServiceError
from tests.app import samples
from tests.servers.service import Service


@pytest.fixture(scope="module")
def client(tmp_path_factory):
    service = Service(tmp_path_factory.mktemp("service"), require_keys=True)
    key = service.create_key("scripts")
    with service, Client(service.url, key=key) as connected:
        yield connected


@pytest.fixture(scope="module")
def idle(tmp_path_factory):
    """Of a service with no worker, whose queue holds 600 jobs."""
    service = Service(tmp_path_factory.mktemp("idle"), workers=0, max_queue=600)
    with service, Client(service.url, patience=0.5) as connected:
        yield connected


def test_results_are_the_librarys_own(client):
    request = plate.OptimizationRequest(**samples.OPTIMIZATION)
    assert client.optimize(request) == plate.optimize(request)
    assert client.trade_off_front(samples.FRONT).feasible
    assert client.tolerance_study(samples.TOLERANCE).samples == 200
    assert client.flow(samples.FLOW).elements["feed"].choked
    fit = client.calibrate(samples.calibration(None), samples.MEASUREMENTS)
    assert fit.parameters[0].value == pytest.approx(0.7, rel=1e-5)


def test_numpy_values_are_sent_as_numbers(client):
    axes = [{"name": "design.d", "values": np.linspace(8e-4, 1e-3, 3)}]
    assert len(client.sweep(samples.SWEEP | {"axes": axes}).points) == 3


def test_nan_is_refused_and_not_replaced_by_the_cases_value(client):
    with pytest.raises(ServiceError) as refused:
        client.simulate(samples.SIMULATION | {"conditions": {"mass_flow": np.nan}})
    for error in (refused.value, pickle.loads(pickle.dumps(refused.value))):
        assert (error.status, error.errors[0].field) == (422, "conditions.mass_flow")


def test_a_stored_simulation_is_downloaded_and_deleted(client):
    stored = client.simulate(samples.SIMULATION, name="a&b=c")
    assert (stored.name, stored.key) == ("a&b=c", "scripts")
    assert len(client.download(stored, "holes.csv").splitlines()) == 1 + 10 * 12
    client.delete(stored)
    with pytest.raises(ServiceError) as gone:
        client.download(stored, "holes.csv")
    assert gone.value.status == 404


def test_without_the_key_the_service_refuses(client):
    with Client(client.url) as stranger, pytest.raises(ServiceError) as refused:
        stranger.simulate(samples.SIMULATION)
    assert refused.value.status == 401


def test_a_batch_is_followed_to_its_results(client):
    request = plate.SimulationRequest(**samples.SIMULATION)
    batch = client.submit_batch({"kind": "simulation", "request": request} for _ in range(3))
    seen = []
    assert client.wait(batch, progress=lambda now: seen.append(now.fraction)).status == "succeeded"
    assert seen[-1] == 1
    assert [row["rows"] for row in client.results(batch).rows] == [10, 10, 10]


def test_an_answer_lost_on_the_way_makes_no_second_job(idle, monkeypatch):
    request, lost = httpx.Client.request, []

    def lose_the_first(*arguments, **options):
        answer = request(*arguments, **options)
        if not lost:
            lost.append(answer)
            raise httpx.ReadError("connection reset")
        return answer

    monkeypatch.setattr(httpx.Client, "request", lose_the_first)
    with Client(idle.url) as patient:
        job = patient.submit("optimization", samples.OPTIMIZATION, name="once")
    assert job.id == lost[0].json()["id"]
    assert [found.id for found in idle.jobs(search="once")] == [job.id]


def test_lists_are_followed_past_a_page_and_a_full_queue_is_reported(idle):
    jobs = samples.batch(550)["jobs"]
    batch = idle.submit_batch(jobs)
    assert len({job.id for job in idle.jobs(batch=batch.id)}) == 550
    with pytest.raises(ServiceError) as full:
        idle.submit_batch(jobs[:100])
    assert full.value.status == 429
    assert idle.cancel(batch).counts.cancelled == 550


def test_a_wait_that_times_out_leaves_the_job(idle):
    job = idle.submit("front", samples.FRONT)
    with pytest.raises(TimeoutError):
        idle.wait(job, timeout=0.05)
    assert idle.job(job.id).status == "queued"
    assert "was cancelled" in str(JobFailed(idle.cancel(job)))


def test_an_unknown_kind_gets_a_suggestion(idle):
    with pytest.raises(InputError, match="did you mean 'optimization'"):
        idle.submit("optimize", samples.OPTIMIZATION)
