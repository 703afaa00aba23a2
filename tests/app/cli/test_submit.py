import csv
import json
from pathlib import Path

import pytest

from tests.app import samples
from tests.servers.processes import free_port
from tests.servers.service import Service

SHEET = "name;case;mass_flow [g/s]\nlow;Industrial;8,5\nhigh;Industrial;11\n"


@pytest.fixture(scope="module")
def service(tmp_path_factory):
    with Service(tmp_path_factory.mktemp("service")) as running:
        yield running


@pytest.fixture
def submit(nozzle, service):
    return lambda *arguments: nozzle("submit", *arguments, "--url", service.url)


@pytest.mark.parametrize(
    ("command", "request_"),
    [
        ("simulate", samples.SIMULATION),
        ("optimize", samples.OPTIMIZATION),
        ("front", samples.FRONT),
        ("tolerance", samples.TOLERANCE),
        ("sweep", samples.SWEEP),
        ("flow", samples.FLOW),
        ("size", samples.SIZING),
    ],
)
def test_the_service_gives_what_the_local_command_does(nozzle, submit, command, request_):
    here = json.loads(nozzle(command, request_, "--json").out)
    there = json.loads(submit(request_, "--json").out)
    assert here.items() <= there.items()


def test_a_repeated_calibration_under_one_key_is_one_job(submit, service):
    Path("rig.csv").write_bytes(samples.MEASUREMENTS)
    for _ in range(2):
        done = submit(samples.calibration(None), "rig.csv", "--json", "--idempotency-key", "rig-1")
        assert json.loads(done.out)["parameters"][0]["value"] == pytest.approx(0.7, rel=1e-5)
    assert len(service.api.get("/jobs", params={"kind": "calibration"}).json()["items"]) == 1


def test_a_spreadsheet_comes_back_as_one_table(submit):
    Path("plates.csv").write_text(SHEET)
    done = submit("plates.csv", "-o", "results.csv")
    assert done.out.startswith("2 jobs: 2 succeeded")
    rows = list(csv.DictReader(Path("results.csv").read_text("utf-8-sig").splitlines()))
    assert [row["name"] for row in rows] == ["low", "high"]


def test_every_bad_row_is_listed_by_its_number(submit):
    Path("plates.csv").write_text(SHEET + "bad;Industrial;-1\nworse;Moon;10\n")
    refused = submit("plates.csv")
    assert refused.status == 1
    assert [line[:5] for line in refused.err.splitlines()] == ["row 4", "row 5", "error"]


def test_a_batch_with_a_failed_job_prints_its_results_and_fails(submit):
    overfull = json.loads(json.dumps(samples.NETWORK))
    overfull["nodes"][1] = {"id": "exit", "mass_flow": -5.0}
    jobs = [{"kind": "flow", "request": {"network": n}} for n in (samples.NETWORK, overfull)]
    done = submit({"jobs": jobs}, "--json")
    assert done.status == 1
    assert [row["status"] for row in json.loads(done.out)["rows"]] == ["succeeded", "failed"]


def test_without_waiting_the_id_is_printed(submit, service):
    id = submit(samples.OPTIMIZATION, "--no-wait", "--name", "overnight").out.strip()
    assert service.wait_for(id, "succeeded")["name"] == "overnight"


def test_a_wrong_address_is_one_line(nozzle):
    refused = nozzle("submit", samples.OPTIMIZATION, "--url", f"http://127.0.0.1:{free_port()}")
    assert refused.status == 1
    assert refused.err.startswith("error: no answer from http://127.0.0.1")
