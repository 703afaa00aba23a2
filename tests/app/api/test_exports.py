import io

import ezdxf
import openpyxl

from tests.app import samples
from tests.app.in_process import refusal
from tests.app.samples import FLOW, MEASUREMENTS, OPTIMIZATION, SIMULATION, SWEEP

HOSTILE = '=1+1 <img src=x onerror=alert(1)>"\r\nSet-Cookie: ü'


def test_a_simulations_drawing_and_table_have_its_holes(api):
    path = f"/simulations/{api.create('/simulations', SIMULATION)['id']}"
    drawing = ezdxf.read(io.StringIO(api.get(f"{path}/drawing.dxf").text, newline=None))
    # 50 mm holds 10 rows at 5 mm, each of 12 holes at 4 mm.
    assert len(drawing.modelspace().query("CIRCLE")) == 120
    assert len(api.get(f"{path}/holes.csv").text.splitlines()) == 121
    assert api.get(f"{path}/drawing.svg").headers["content-type"] == "image/svg+xml"


def test_an_optimization_exports_its_best_plate(api):
    id = api.create("/optimizations", OPTIMIZATION)["id"]
    assert "queued" in refusal(api.get(f"/jobs/{id}/holes.csv"), 409)["detail"]
    api.run_jobs()
    best = api.read(f"/jobs/{id}")["result"]["simulation"]
    holes = api.get(f"/jobs/{id}/holes.csv").text.splitlines()[1:]
    assert len(holes) == best["rows"] * best["holes_per_row"]


def test_exports_follow_the_units_and_carry_the_revision(api):
    path = f"/simulations/{api.create('/simulations?name=Vane', SIMULATION)['id']}"
    for file, words in [
        ("report.html", ["Vane, Rev. 3", "psi", "°F"]),
        ("drawing.dxf", ["Rev. 3"]),
        ("drawing.svg", ["Rev. 3"]),
        ("result.csv", ["pressure_drop [psi]", "revision"]),
    ]:
        answer = api.get(f"{path}/{file}?units=us&revision=3")
        assert f"Vane-rev3-{file}" in answer.headers["content-disposition"]
        assert all(word in answer.text for word in words), file
    report = api.get(f"/flows/{api.create('/flows', FLOW)['id']}/report.html?units=us&revision=3")
    assert "Rev. 3" in report.text
    assert "psi" in report.text


def test_every_result_is_exported_as_a_table(api):
    requests = samples.one_of_each(api.create("/datasets", content=MEASUREMENTS)["id"])
    api.create("/batches", {"jobs": [{"kind": k, "request": r} for k, r in requests.items()]})
    api.run_jobs()
    paths = [f"/jobs/{id}" for id in api.ids("/jobs")]
    for path in [*paths, f"/flows/{api.create('/flows', FLOW)['id']}"]:
        assert len(api.get(f"{path}/result.csv").raise_for_status().text.splitlines()) > 1
        assert openpyxl.load_workbook(io.BytesIO(api.get(f"{path}/result.xlsx").content)).active


def test_a_result_that_is_no_plate_has_no_drawing(api):
    id = api.create("/sweeps", SWEEP)["id"]
    api.run_jobs()
    assert "optimization" in refusal(api.get(f"/jobs/{id}/drawing.dxf"), 404)["detail"]


def test_a_name_stays_text_in_the_report_and_its_headers(api):
    id = api.create("/simulations", SIMULATION, params={"name": HOSTILE})["id"]
    report = api.get(f"/simulations/{id}/report.html")
    assert "&lt;img src=x" in report.text
    assert "<img src=x" not in report.text
    assert report.headers["content-security-policy"].startswith("default-src 'none'")
    disposition = report.headers["content-disposition"]
    assert disposition.count('"') == 2
    assert not set(disposition) & set("<>\r\nü")
