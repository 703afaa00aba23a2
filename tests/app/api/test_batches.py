import csv
import io
import json
import re
from pathlib import Path

import openpyxl
import pytest

from app.jobs import sheet_fields
from app.jobs.entries import from_sheet
from app.jobs.sheet_fields import FIELDS
from nozzle import plate
from nozzle.tables import read_records, read_table
from tests.app import samples
from tests.app.in_process import faulty_fields, refusal
from tests.app.samples import DESIGN, MEASUREMENTS, SIMULATION, SWEEP

SHEET = (
    "Plates for the second stage\n\n"
    "Name;Case;xn [mm];yn [mm];zn [mm];d [mm];Layout;mass_flow [g/s]\n"
    "=Größe;Industrial;5;4;3;1,0;Staggered;\n"
    "b;industrial;5;4;3;0,8;inline;12,5\n"
)


def test_a_batch_takes_every_kind_and_gives_one_table(api):
    requests = samples.one_of_each(api.create("/datasets", content=MEASUREMENTS)["id"])
    jobs = [{"kind": kind, "request": request, "name": kind} for kind, request in requests.items()]
    batch = api.create("/batches", {"name": "All", "jobs": jobs})
    assert (batch["name"], batch["status"], batch["total"]) == ("All", "queued", len(jobs))
    api.run_jobs()
    batch = api.read(f"/batches/{batch['id']}")
    assert (batch["status"], batch["fraction"]) == ("succeeded", 1)
    assert batch["counts"]["succeeded"] == len(jobs)
    table = api.read(f"/batches/{batch['id']}/results")
    rows = {row["name"]: row for row in table["rows"]}
    assert [(row["row"], row["kind"]) for row in table["rows"]] == list(enumerate(requests, 1))
    assert all(list(row) == table["columns"] for row in table["rows"])
    assert rows["simulation"]["design.d"] == DESIGN["d"]
    assert rows["flow"]["elements.feed.mass_flow"] == pytest.approx(samples.choked_flow(0.8, 1e6))
    assert rows["calibration"]["parameters.feed.cd.value"] == pytest.approx(0.7, rel=1e-4)
    best = api.read(f"/jobs/{rows['optimization']['id']}")["result"]["simulation"]
    assert rows["optimization"]["htc_rms"] == best["htc_rms"]
    assert api.read(f"/jobs/{rows['sweep']['id']}")["summary"]["feasible_points"] == 1


def test_the_table_names_a_groups_multiplier_and_the_limit_that_binds(api):
    group = samples.calibration(api.create("/datasets", content=MEASUREMENTS)["id"])
    group["parameters"] = [{"elements": ["feed"], "name": "cd", "label": "holes"}]
    too_cold = {"case": "industrial", "limits": {"wall_temperature": 800}}
    jobs = [
        {"kind": "calibration", "request": group},
        {"kind": "optimization", "request": too_cold},
    ]
    id = api.create("/batches", {"jobs": jobs})["id"]
    api.run_jobs()
    fit, search = api.read(f"/batches/{id}/results")["rows"]
    assert fit["parameters.holes.value"] == pytest.approx(0.7 / 0.8, rel=1e-4)
    assert fit["parameters.holes.identifiable"] is True
    assert (search["feasible"], search["binding_limit"]) == (False, "wall_temperature")


@pytest.mark.parametrize("form", ["raw", "multipart", "xlsx"])
def test_a_spreadsheet_has_a_plate_on_each_row(api, form):
    file = SHEET.encode("cp1252")
    if form == "xlsx":
        book, stream = openpyxl.Workbook(), io.BytesIO()
        for line in SHEET.replace(",", ".").splitlines():
            book.active.append(
                [float(c) if c[:1].isdigit() else c.lstrip("=") for c in line.split(";")]
            )
        book.save(stream)
        file = stream.getvalue()
    upload = {"files": {"file": ("plates.csv", file)}} if form == "multipart" else {"content": file}
    id = api.create("/batches", **upload)["id"]
    api.run_jobs()
    first, second = api.read(f"/batches/{id}/results")["rows"]
    assert (first["row"], first["name"].lstrip("="), second["row"]) == (4, "Größe", 5)
    assert first["htc_rms"] == plate.simulate(plate.SimulationRequest(**SIMULATION)).htc_rms
    assert (second["mass_flow"], second["design.d"]) == (0.0125, 0.0008)


def test_rows_without_a_design_are_optimized_unless_they_say_otherwise(api):
    sheet = "case,kind,pressure_drop [kPa],drills [mm]\nlaboratory,,5,2 2.5\nlaboratory,Front,,\n"
    id = api.create("/batches", content=sheet)["id"]
    front, search = (api.read(f"/jobs/{job}") for job in api.ids("/jobs", batch=id))
    assert (search["kind"], front["kind"]) == ("optimization", "front")
    assert search["request"]["limits"]["pressure_drop"] == 5000
    assert search["request"]["drills"] == [0.002, 0.0025]


@pytest.mark.parametrize("units", ["", "?units=celsius", "?units=us"])
def test_the_template_has_every_column_and_is_accepted_as_it_is(api, units):
    template = api.get(f"/batches/template.csv{units}").content
    header = next(csv.reader(io.StringIO(template.decode("utf-8-sig"))))
    paths = {name.split(" [")[0] for name in header}
    assert {f"conditions.{name}" for name in plate.Conditions.model_fields} <= paths
    assert {f"tolerances.{name}" for name in plate.Tolerances.model_fields} <= paths
    assert {"goal", "points", "samples", "bounds.d", "reliability.tolerances.d"} <= paths
    first, _, last = from_sheet(read_table(template), None)
    assert first.request.design.d == pytest.approx(0.001, rel=1e-14)
    assert last.request.conditions.mass_flow == pytest.approx(0.012, rel=1e-14)


def test_the_pages_labels_are_accepted_as_headers():
    terms = (Path(__file__).parents[3] / "frontend/src/plate/terms.ts").read_text(encoding="utf-8")
    inputs = terms[terms.index("export const INPUTS") : terms.index("export const OUTPUTS")]
    labels = re.findall(r'(\w+): term\(\s*"([^"]+)"', inputs)
    assert len(labels) > 15
    for name, label in labels:
        table = read_table(f'name,"{label}"\na,1\n'.encode())
        [record] = read_records(table, FIELDS, labels=sheet_fields.labels())
        field, value = "", record.values
        while isinstance(value, dict):
            field, value = value.popitem()
        assert (field, value) in ((name, 1), (name, [1])), label


def test_a_spread_of_temperature_has_no_offset():
    sheet = (
        "Case;Row pitch xn (mm);yn [mm];Gap zn (mm);d [mm];Layout;Wall model;"
        "Coolant temperature (°C);Tolerances: Coolant temperature [°F]\n"
        "Industrial;5;4;3;1;Staggered;Row by row;400;9\n"
    )
    [entry] = from_sheet(read_table(sheet.encode()), None)
    assert entry.request.conditions.coolant_temperature == 673.15
    assert (entry.request.tolerances.coolant_temperature, entry.request.wall_model) == (5, "local")


def test_bad_rows_of_a_sheet_are_reported_by_number_and_nothing_is_queued(api):
    sheet = SHEET + "c;industrial;5;4;3;wide;inline;\nd;industrial;5;4;3;4,5;inline;\n"
    problem = refusal(api.post("/batches", content=sheet.encode()))
    assert [(e["row"], e["field"]) for e in problem["errors"]] == [(6, "design.d"), (7, "design.d")]
    assert problem["detail"].startswith("row 6: design.d: ")
    assert api.ids("/jobs") == api.ids("/batches") == []


def test_bad_entries_of_a_list_are_reported_by_number(api):
    jobs = [
        {"kind": "simulation", "request": SIMULATION},
        {"kind": "optimisation", "request": {}},
        {"kind": "simulation", "request": SIMULATION | {"design": DESIGN | {"d": 1}}},
        7,
    ]
    errors = refusal(api.post("/batches", json={"jobs": jobs}))["errors"]
    found = [(error["row"], error["field"]) for error in errors]
    assert found == [(2, "jobs.1.kind"), (3, "jobs.2.request.design.d"), (4, "jobs.3")]
    assert "optimization" in errors[0]["message"]
    unknown = samples.batch(1, "calibration", samples.calibration("0" * 32))
    assert faulty_fields(api.post("/batches", json=unknown)) == ["jobs.0.request.dataset"]


def test_json_is_told_from_a_spreadsheet_by_its_content(api):
    text = json.dumps(samples.batch(1))
    assert api.create("/batches", content=text.encode("utf-16"))["total"] == 1
    assert "comments" in refusal(api.post("/batches", content=f"// Plates\n{text}"))["detail"]
    assert api.create("/batches", content=f"[Draft] {SHEET}".encode())["total"] == 2


def test_a_batch_holds_from_one_to_ten_thousand_jobs(api):
    assert faulty_fields(api.post("/batches", json=samples.batch(0))) == ["jobs"]
    assert faulty_fields(api.post("/batches", json=samples.batch(10_001))) == ["jobs"]
    sheet = "case,seed\n" + "laboratory,1\n" * 10_001
    assert "10,000" in refusal(api.post("/batches", content=sheet))["detail"]
    id = api.create("/batches", samples.batch(10_000))["id"]
    assert api.post(f"/batches/{id}/cancel").json()["counts"]["cancelled"] == 10_000


def test_a_failed_job_leaves_the_others_and_gives_its_reason(api):
    nodes = [samples.NETWORK["nodes"][0], {"id": "exit", "mass_flow": -5.0}]
    impossible = {"kind": "flow", "request": {"network": samples.NETWORK | {"nodes": nodes}}}
    id = api.create("/batches", {"jobs": [impossible, *samples.batch(1)["jobs"]]})["id"]
    api.run_jobs()
    failed, succeeded = api.read(f"/batches/{id}/results")["rows"]
    assert api.read(f"/batches/{id}")["status"] == "failed"
    assert (failed["status"], succeeded["status"]) == ("failed", "succeeded")
    error = api.read(f"/jobs/{failed['id']}")["error"]
    assert error["code"] == "no_solution"
    assert error["message"] in failed["error"]


def test_cancel_and_delete_touch_only_the_batchs_own_jobs(api):
    other = api.create("/sweeps", SWEEP)["id"]
    id = api.create("/batches", samples.batch(3))["id"]
    assert api.post(f"/batches/{id}/cancel").json()["status"] == "cancelled"
    assert api.ids("/jobs", status="queued") == [other]
    assert api.delete(f"/batches/{id}").status_code == 204
    assert api.ids("/jobs") == [other]
    refusal(api.get(f"/batches/{id}/results"), 404)


def test_the_table_is_exported_with_names_as_text(api):
    id = api.create("/batches", content=SHEET.encode())["id"]
    api.run_jobs()
    expected = api.read(f"/batches/{id}/results")["rows"][0]
    text = api.get(f"/batches/{id}/results.csv").content.decode("utf-8-sig")
    row = next(csv.DictReader(io.StringIO(text)))
    assert (row["name"], float(row["htc_rms"])) == ("'=Größe", expected["htc_rms"])
    book = openpyxl.load_workbook(io.BytesIO(api.get(f"/batches/{id}/results.xlsx").content))
    assert (book.active["B2"].value, book.active["B2"].data_type) == ("=Größe", "s")


def test_a_batchs_results_come_in_the_chosen_units(api):
    sheet = "case,xn [mm],yn [mm],zn [mm],d [mm],layout,samples,tolerances.d [mm]\n"
    id = api.create("/batches", content=f"{sheet}industrial,5,4,3,1,inline,50,0.01\n")["id"]
    api.run_jobs()
    si, us = (
        next(csv.DictReader(io.StringIO(api.get(path).content.decode("utf-8-sig"))))
        for path in (f"/batches/{id}/results.csv", f"/batches/{id}/results.csv?units=us")
    )
    wall = "outputs.wall_temperature_max"
    assert float(us[f"{wall}.mean [°F]"]) == pytest.approx(1.8 * float(si[f"{wall}.mean"]) - 459.67)
    assert float(us[f"{wall}.std [°F]"]) == pytest.approx(1.8 * float(si[f"{wall}.std"]))
    assert us[f"{wall}.variance_shares.d"] == si[f"{wall}.variance_shares.d"]
