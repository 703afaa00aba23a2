import json
from concurrent.futures import ThreadPoolExecutor

import pytest

from nozzle import __version__, plate
from tests.app.in_process import faulty_fields, refusal
from tests.app.samples import DESIGN, FLOW, NETWORK, SIMULATION, choked_flow


def test_a_stored_simulation_is_the_librarys_result_with_its_record(api):
    answer = api.post("/simulations?name=Vane 1", json=SIMULATION)
    stored = answer.json()
    expected = plate.simulate(plate.SimulationRequest(**SIMULATION)).model_dump(mode="json")
    assert answer.status_code == 201
    assert {name: stored[name] for name in expected} == expected
    assert (stored["name"], stored["version"]) == ("Vane 1", __version__)
    assert answer.headers["location"] == f"/api/v1/simulations/{stored['id']}"
    assert api.read(f"/simulations/{stored['id']}") == stored
    assert api.read("/simulations")["items"][0]["summary"]["htc_rms"] == expected["htc_rms"]


def test_simulations_that_arrive_together_are_each_stored_as_answered(api):
    bodies = [SIMULATION | {"design": DESIGN | {"zn": 0.002 + i * 1e-5}} for i in range(32)]
    with ThreadPoolExecutor(16) as pool:
        answers = list(pool.map(lambda body: api.create("/simulations", body), bodies))
    assert [api.read(f"/simulations/{answer['id']}") for answer in answers] == answers
    assert len(api.ids("/simulations")) == 32


def test_a_stored_request_can_be_sent_again(api):
    first = api.create("/simulations", SIMULATION)
    assert api.create("/simulations", first["request"])["profile"] == first["profile"]


def test_a_flow_is_solved_stored_and_deleted(api):
    flow = api.create("/flows", FLOW)
    assert flow["elements"]["feed"]["mass_flow"] == pytest.approx(choked_flow(0.8, 1e6))
    assert api.ids("/flows") == [flow["id"]]
    assert api.ids("/simulations") == []
    refusal(api.get(f"/simulations/{flow['id']}"), 404)
    assert api.delete(f"/flows/{flow['id']}").status_code == 204
    refusal(api.get(f"/flows/{flow['id']}"), 404)


@pytest.mark.parametrize(("route", "body"), [("/simulations", SIMULATION), ("/flows", FLOW)])
def test_a_preview_stores_nothing(api, route, body):
    preview = api.post(f"{route}/preview", json=body).json()
    assert api.ids(route) == []
    assert preview.items() < api.create(route, body).items()


@pytest.mark.parametrize(
    ("change", "field"),
    [
        ({"design": DESIGN | {"d": 1.0}}, "design.d"),
        ({"design": DESIGN | {"d": float("nan")}}, "design.d"),
        ({"design": DESIGN | {"xn": 0.2}}, "design.xn"),
        ({"conditions": {"coolant_temperature": 20}}, "conditions.coolant_temperature"),
        ({"conditions": {"massflow": 0.01}}, "conditions.massflow"),
        ({"case": "industrail"}, "case"),
    ],
)
def test_bad_input_is_refused_by_its_field(api, change, field):
    assert faulty_fields(api.post("/simulations", content=json.dumps(SIMULATION | change))) == [
        field
    ]
    assert api.ids("/simulations") == []


def test_a_network_that_has_no_solution_is_refused_by_name(api):
    nodes = [NETWORK["nodes"][0], {"id": "exit", "mass_flow": -5.0}]
    answer = api.post("/flows", json={"network": NETWORK | {"nodes": nodes}})
    assert "feed" in refusal(answer)["detail"] or "exit" in refusal(answer)["detail"]
    assert api.ids("/flows") == []


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize("claimed", ["application/json", "application/x-www-form-urlencoded"])
def test_json_is_read_as_editors_save_it_and_as_curl_sends_it(api, encoding, claimed):
    body = json.dumps(SIMULATION).encode(encoding)
    assert api.create("/simulations", content=body, headers={"content-type": claimed})["rows"] == 10


@pytest.mark.parametrize(
    ("body", "words"),
    [
        (b"", "empty"),
        (b"[1]", "JSON object"),
        (b'{"case": "industrial",}', "line 1"),
        (b"[" * 100_000, "nested"),
        (b'{"\\ud800": 1}', "half of a character"),
    ],
    ids=range(5),
)
def test_a_body_that_is_no_request_is_explained(api, body, words):
    answer = api.post("/simulations", content=body, headers={"content-type": "application/json"})
    assert words in refusal(answer)["detail"]


def test_the_cases_are_the_published_ones(api):
    assert [case["name"] for case in api.read("/cases")] == ["laboratory", "industrial"]
    assert api.read("/cases/industrial")["conditions"]["gas_temperature"] == 1270
    assert "industrial" in refusal(api.get("/cases/industral"), 404)["detail"]


def test_the_example_networks_can_be_solved(api):
    examples = api.read("/examples")["networks"]
    assert examples
    for example in examples:
        assert api.create("/flows", {"network": example["network"]})["elements"]


def test_the_example_calibration_is_accepted_with_its_measurements(api):
    example = api.read("/examples")["calibrations"][0]
    file = api.get(f"/examples/{example['name']}/measurements").content
    request = example["request"] | {"dataset": api.create("/datasets", content=file)["id"]}
    assert api.create("/calibrations", request)["status"] == "queued"


def test_the_network_solver_keeps_a_flows_time_limit(api):
    late = api.post(
        "/flows",
        json=FLOW,
        params={"time_limit": 1e-9},
    )
    assert faulty_fields(late) == ["time_limit"]
    assert api.ids("/flows") == []
