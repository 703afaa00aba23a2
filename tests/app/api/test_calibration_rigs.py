import io
from pathlib import Path

import openpyxl

from nozzle.tables import read_json
from tests.app.in_process import faulty_fields, refusal

FOLDER = Path(__file__).parents[3] / "examples" / "network"
REQUEST, RIG = read_json(FOLDER / "calibration.json"), read_json(FOLDER / "log" / "rig.json")


def uploaded(api):
    content = (FOLDER / "log" / "log.csv").read_bytes()
    return api.create("/datasets", content=content, params={"name": "Run <7>.csv"})["id"]


def test_a_job_keeps_the_revision_of_the_rig_that_it_named(api):
    spare = {"table": {"columns": RIG["table"]["columns"] | {"PT900": "bore.pressure"}}}
    first = api.create("/rigs", RIG | spare)
    body = REQUEST | {"dataset": uploaded(api), "network_name": "Vane B"}
    job = api.create("/calibrations", body | {"rig": "vane RIG"})
    api.put(f"/rigs/{first['id']}", json=RIG | {"bias": {}})
    pinned = api.create("/calibrations", body | {"rig": {"id": first["id"], "revision": 1}})
    assert pinned["request"] == job["request"]
    api.delete(f"/jobs/{pinned['id']}")
    api.delete(f"/rigs/{first['id']}")
    api.run_jobs()

    path = f"/jobs/{job['id']}"
    result = api.read(path)["result"]
    assert (result["verdict"], len(result["biases"])) == ("sound", len(RIG["bias"]))
    assert (result["sources"]["rig"], result["sources"]["rig_revision"]) == ("Vane rig", 1)
    assert api.read("/jobs")["items"][-1]["summary"]["verdict"] == "sound"
    report = api.get(f"{path}/report.html").text
    assert report.index("Sound:") < report.index("<h2>")
    for source in (
        "Run &lt;7&gt;.csv",
        "Vane B",
        "Vane rig, revision 1",
        "PT108",
        "steady stretches",
    ):
        assert source in report
    book = openpyxl.load_workbook(io.BytesIO(api.get(f"{path}/result.xlsx").content))
    assert {"Uncertainty budget", "Fixed errors", "Stretches"} <= set(book.sheetnames)
    assert "sound" in [cell.value for cell in book.worksheets[0][2]]


def test_a_rig_that_is_unknown_ambiguous_or_faulty_is_refused(api):
    body = REQUEST | {"dataset": uploaded(api)}
    api.create("/rigs", RIG)
    unknown = api.post("/calibrations", json=body | {"rig": "Vane rug"})
    assert "did you mean 'Vane rig'" in refusal(unknown)["detail"]
    api.create("/rigs", RIG)
    assert "2 rigs" in refusal(api.post("/calibrations", json=body | {"rig": "Vane rig"}))["detail"]
    faulty = api.post("/rigs", json=RIG | {"bias": {"PT102": {"relative": 5}}})
    assert faulty_fields(faulty) == ["bias.PT102.relative"]
