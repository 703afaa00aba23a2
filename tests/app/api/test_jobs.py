import json
from concurrent.futures import ThreadPoolExecutor

import pytest

from app.jobs.kinds import KINDS
from nozzle import __version__, plate
from tests.app import samples
from tests.app.in_process import faulty_fields, refusal
from tests.app.samples import MEASUREMENTS, OPTIMIZATION, SWEEP, TOLERANCE


def events(answer):
    blocks = [block.splitlines() for block in answer.text.split("\n\n") if block]
    return [dict(line.split(": ", 1) for line in block) for block in blocks]


def test_a_job_gives_the_librarys_result_and_records_how(api):
    answer = api.post("/optimizations?name=First try&time_limit=99", json=OPTIMIZATION)
    queued = answer.json()
    assert (answer.status_code, queued["status"], queued["result"]) == (202, "queued", None)
    assert answer.headers["location"] == f"/api/v1/jobs/{queued['id']}"
    api.run_jobs()
    job = api.read(f"/jobs/{queued['id']}")
    expected = plate.optimize(plate.OptimizationRequest(**OPTIMIZATION))
    assert job["result"] == expected.model_dump(mode="json")
    record = [job[name] for name in ("kind", "name", "seed", "version", "attempts", "time_limit")]
    assert record == ["optimization", "First try", 3, __version__, 1, 99]
    assert job["created_at"] <= job["started_at"] <= job["finished_at"]
    assert job["progress"]["fraction"] == 1
    assert job["summary"]["htc_rms"] == expected.simulation.htc_rms


@pytest.mark.parametrize("kind", [name for name, kind in KINDS.items() if not kind.instant])
def test_every_kind_has_its_route(api, kind):
    request = samples.one_of_each(api.create("/datasets", content=MEASUREMENTS)["id"])[kind]
    id = api.create(f"/{kind}s", request)["id"]
    api.run_jobs()
    job = api.read(f"/jobs/{id}")
    assert (job["kind"], job["status"]) == (kind, "succeeded")
    assert KINDS[kind].result(**job["result"]).model_dump(mode="json") == job["result"]


def test_history_and_events_tell_the_same_story_from_any_step(api):
    id = api.create("/optimizations", OPTIMIZATION)["id"]
    assert api.read(f"/jobs/{id}/history")["items"] == []
    api.run_jobs()
    steps = api.read(f"/jobs/{id}/history")["items"]
    assert [step["step"] for step in steps] == list(range(1, len(steps) + 1))
    assert len(steps) > 3
    assert api.read(f"/jobs/{id}/history", after=2)["items"] == steps[2:]
    *progress, last = events(api.get(f"/jobs/{id}/events"))
    assert [json.loads(event["data"]) for event in progress] == steps
    assert (last["event"], json.loads(last["data"])["status"]) == ("status", "succeeded")
    resumed = api.get(f"/jobs/{id}/events", headers={"Last-Event-ID": progress[1]["id"]})
    assert events(resumed) == [*progress[2:], last]
    other_attempt = api.get(f"/jobs/{id}/events", headers={"Last-Event-ID": "7.2"})
    assert events(other_attempt) == [*progress, last]


def test_a_cancel_holds_while_no_worker_is_there(api):
    id = api.create("/sweeps", SWEEP)["id"]
    assert api.post(f"/jobs/{id}/cancel").json()["status"] == "cancelled"
    api.run_jobs()
    job = api.read(f"/jobs/{id}")
    assert (job["status"], job["attempts"], job["result"]) == ("cancelled", 0, None)


def test_cancelling_a_finished_job_changes_nothing(api):
    id = api.create("/sweeps", SWEEP)["id"]
    api.run_jobs()
    finished = api.read(f"/jobs/{id}")
    assert api.post(f"/jobs/{id}/cancel").json() == finished


def test_a_job_is_renamed_and_deleted(api):
    id = api.create("/sweeps?name=old", SWEEP)["id"]
    assert api.patch(f"/jobs/{id}", json={"name": "New"}).json()["name"] == "New"
    assert (api.ids("/jobs", q="new"), api.ids("/jobs", q="old")) == ([id], [])
    assert api.delete(f"/jobs/{id}").status_code == 204
    for gone in ("", "/history", "/events", "/result.csv"):
        refusal(api.get(f"/jobs/{id}{gone}"), 404)
    refusal(api.delete(f"/jobs/{id}"), 404)
    refusal(api.post(f"/jobs/{id}/cancel"), 404)


def test_pages_hold_each_job_once_while_more_arrive(api):
    ids = [api.create("/sweeps", SWEEP)["id"] for _ in range(6)]
    first = api.read("/jobs", limit=3)
    api.create("/sweeps", SWEEP)
    second = api.read("/jobs", limit=3, cursor=first["next_cursor"])
    assert [job["id"] for job in first["items"] + second["items"]] == ids[::-1]
    assert second["next_cursor"] is None
    assert "request" not in first["items"][0]


def test_lists_are_filtered(api):
    sweep = api.create("/sweeps", SWEEP)["id"]
    study = api.create("/tolerances", TOLERANCE)["id"]
    batch = api.create("/batches", samples.batch(2))["id"]
    api.post(f"/jobs/{sweep}/cancel")
    assert api.ids("/jobs", status="cancelled") == [sweep]
    assert api.ids("/jobs", kind=["sweep", "tolerance"]) == [study, sweep]
    assert api.ids("/jobs", batched=False, status=["queued", "running"]) == [study]
    assert len(api.ids("/jobs", batch=batch)) == 2
    either = {"status": ["queued", "cancelled"], "limit": 2}
    assert api.ids("/jobs", **either, cursor=api.read("/jobs", **either)["next_cursor"]) == [
        study,
        sweep,
    ]
    assert api.ids("/jobs", q=study) == [study]
    assert faulty_fields(api.get("/jobs?status=done&limit=0")) == ["limit", "status.0"]


def test_a_search_takes_its_text_literally_in_any_case(api):
    names = ["100% flow", "1000 flow", "a_b", "axb", "GRÖSSE", "C:\\rig/1", "'; DROP TABLE jobs"]
    for name in names:
        api.create("/sweeps", SWEEP, params={"name": name})
    searches = {"0%": 0, "A_B": 2, "größe": 4, "\\rig/": 5, "'; drop": 6}
    for text, index in searches.items():
        assert [job["name"] for job in api.read("/jobs", q=text)["items"]] == [names[index]]


def test_characters_that_no_database_takes_are_refused_or_not_found(api):
    assert faulty_fields(api.post("/sweeps?name=a%00b", json=SWEEP)) == ["name"]
    assert faulty_fields(api.get("/jobs?q=%00")) == ["q"]
    refusal(api.get("/jobs/%00"), 404)
    assert api.ids("/jobs", batch="\0") == []
    assert api.create("/sweeps?name=%ED%A0%80", SWEEP)["name"].strip("\ufffd") == ""


@pytest.mark.parametrize(
    ("route", "body", "other"),
    [
        ("/tolerances", TOLERANCE, TOLERANCE | {"seed": 6}),
        ("/batches", samples.batch(2), samples.batch(3)),
        ("/simulations", samples.SIMULATION, samples.SIMULATION | {"wall_model": "local"}),
    ],
)
def test_an_idempotency_key_makes_one_thing_however_often_it_is_sent(api, route, body, other):
    headers = {"Idempotency-Key": "rig 4, run 17"}
    with ThreadPoolExecutor(8) as pool:
        made = pool.map(lambda _: api.create(route, body, headers=headers)["id"], range(8))
    assert len(set(made)) == 1
    assert len(api.ids("/jobs" if route == "/tolerances" else route)) == 1
    assert faulty_fields(api.post(route, json=other, headers=headers)) == ["Idempotency-Key"]


def test_a_full_queue_refuses_new_work_but_not_a_repeat(api_with):
    api, headers = api_with(max_queue=3), {"Idempotency-Key": "once"}
    first = api.create("/sweeps", SWEEP, headers=headers)
    refusal(api.post("/batches", json=samples.batch(3)), 429)
    assert api.ids("/batches") == []
    api.create("/batches", samples.batch(2))
    full = api.post("/sweeps", json=SWEEP)
    assert "limit is 3" in refusal(full, 429)["detail"]
    assert full.headers["retry-after"]
    assert api.create("/sweeps", SWEEP, headers=headers)["id"] == first["id"]


def test_a_time_limit_cannot_pass_the_servers(api):
    assert faulty_fields(api.post("/sweeps?time_limit=3601", json=SWEEP)) == ["time_limit"]


def test_the_default_bounds_are_those_that_a_search_takes(api):
    defaults = api.post("/optimizations/default-bounds", json={"case": "industrial"}).json()
    id = api.create("/optimizations", {"case": "industrial"})["id"]
    api.run_jobs()
    searched = api.read(f"/jobs/{id}")["result"]["bounds"]
    for name in ("xn", "yn", "zn", "d"):
        assert defaults[name] == pytest.approx(searched[name], abs=1e-6)
