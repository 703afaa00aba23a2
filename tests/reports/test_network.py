import csv
import io
from pathlib import Path

import pytest
from openpyxl import load_workbook

from nozzle.network import FlowRequest, FlowSolution, solve
from nozzle.reports import result_csv, result_xlsx
from nozzle.reports.network import network_report
from tests.network.builders import boundary, network, orifice

VANE = Path(__file__).parents[2] / "examples" / "network" / "flow-cooled-vane.json"


@pytest.fixture(scope="module")
def vane():
    request = FlowRequest.model_validate_json(VANE.read_text())
    return request, solve(request)


def test_the_report_names_the_worst_case_and_draws_every_part(vane):
    request, solution = vane
    page = network_report(solution, request=request)
    hottest = solution.cases["hot day"].elements["mid_outer"].wall.wall_temperature_max
    assert f"{hottest:.1f} K" in page
    assert "at mid_outer (hot day)" in page
    assert page.count("<rect") == len(solution.nodes) + len(solution.elements)
    assert "psi" in network_report(solution, units="us")


def test_the_diagram_keeps_saved_positions_and_users_text_stays_text():
    nodes = [boundary("<b>", 8e5, position=[0, 0]), boundary("out", 9e5, 1400, position=[300, 40])]
    request = FlowRequest(network=network(nodes, [orifice("<b>", "out")]))
    page = network_report(solve(request), request=request)
    assert "translate(300.0 40.0)" in page
    assert "translate(150.0 20.0)" in page
    assert "<b>" not in page
    assert "Gas flows in through an exit" in page


def test_a_result_of_the_first_release_is_not_reported_as_free_of_warnings(vane):
    stored = vane[1].model_dump(
        exclude={"cases": True, "elements": {"__all__": {"outlet_temperature"}}}
    )
    page = network_report(FlowSolution.model_validate(stored))
    assert "solve it again" in page
    assert "with no warning" not in page


def test_exports_hold_every_load_case(vane):
    solution = vane[1]
    rows = list(csv.DictReader(io.StringIO(result_csv(solution).decode("utf-8-sig"))))
    bleed = {row["case"]: float(row["pressure [Pa]"]) for row in rows if row["id"] == "bleed"}
    assert bleed == {"As drawn": 1.65e6, "cruise": 1e6, "hot day": 1.65e6}
    sheet = load_workbook(io.BytesIO(result_xlsx(solution, units="celsius")))["Load cases"]
    row = next(row for row in sheet.values if row[:2] == ("bleed", "temperature"))
    assert row[2:5] == pytest.approx((426.85, 366.85, 461.85))
