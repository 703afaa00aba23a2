"""Correlations against published figures and another program, and the warnings of their ranges."""

import math

import pytest

from nozzle.network.elements.parts import convection, discharge
from tests.network.builders import boundary, codes, element, solved

HOLE = {"diameter": 4e-3, "correlation": "mcgreehan_schotsch"}
RIBS = {"length": 0.1, "diameter": 8e-3, "rib_height": 5e-4, "rib_pitch": 5e-3}
PINS = {"width": 0.06, "height": 2e-3, "diameter": 2e-3, "rows": 7, "spanwise_pitch": 5e-3}


def between(kind, fields, inlet=1e6, outlet=9.95e5, temperature=600):
    nodes = [boundary("a", inlet, temperature), boundary("b", outlet, temperature)]
    return solved(nodes, [element(kind, "a", "b", **fields)])


@pytest.mark.parametrize(
    ("fields", "outlet", "flow"),
    [
        ({"diameter": 3e-3, "count": 4}, 7.5e5, 0.0204187),
        ({"diameter": 2e-3, "count": 6, "length": 8e-3}, 7.5e5, 0.01810449),
        ({"diameter": 3e-3, "count": 2, "length": 6e-3, "inlet_radius": 6e-4}, 7e5, 0.01772932),
        ({"count": 2, "length": 6e-3, "crossflow_velocity": 200}, 7e5, 0.02626176),
    ],
)
def test_long_rounded_and_rotating_holes_pass_the_flows_of_calculix(fields, outlet, flow):
    found = between("orifice", HOLE | fields, 922700.2, outlet)
    assert found.elements["a-b"].mass_flow == pytest.approx(flow, rel=3e-3)
    assert bool(found.warnings) == ("crossflow_velocity" in fields)


def test_a_carbon_seal_passes_the_flow_of_calculix():
    seal = {"diameter": 0.12, "clearance": 2e-5, "length": 6e-3}
    found = between("carbon_seal", seal, 327268.4, 1.3e5, 450)
    assert found.elements["a-b"].mass_flow == pytest.approx(0.000487609, rel=1e-5)


def test_a_contraction_on_its_outlets_head_passes_the_flow_of_calculix():
    loss = {"diameter": 0.018, "zeta": 0.32, "head_at": "to"}
    found = between("loss", loss, 798460.7, 784097.3, 550)
    assert found.elements["a-b"].mass_flow == pytest.approx(0.1617849, rel=1e-3)


@pytest.mark.parametrize(("ratio", "measured"), [(0.153, 0.574), (0.2985, 0.5597)])
def test_jobsons_law_meets_perrys_measurements_past_the_critical_ratio(ratio, measured):
    found = between("orifice", {"diameter": 0.01, "correlation": "jobson"}, 1e6, ratio * 1e6)
    ideal = math.pi / 4 * 1e-4 * 1e6 / (287 * 600) ** 0.5
    assert found.elements["a-b"].mass_flow / ideal == pytest.approx(measured, rel=0.015)


def test_jobsons_law_starts_from_the_incompressible_coefficient():
    assert discharge.jobson(1e-9, 1.4) == pytest.approx(0.611 * 2e-9**0.5)


def test_a_table_of_cd_is_joined_by_lines_and_scaled_by_its_factor():
    table = {"area": 1e-4, "pressure_ratio": [1.1, 1.4], "cd_table": [0.6, 0.75], "cd_factor": 1.1}
    found, fixed = (
        between("orifice", each, 1.2e6, 1e6) for each in (table, {"area": 1e-4, "cd": 0.715})
    )
    assert found.elements["a-b"].mass_flow == pytest.approx(fixed.elements["a-b"].mass_flow)
    assert codes(between("orifice", table, 2e6, 1e6)) == {"outside_table"}


def test_ribs_meet_hans_measurements():
    """Han, Park and Lei (1984), at 90 degrees in a square duct."""
    assert convection.roughness_functions(229.5, 10, 90, 1) == pytest.approx(
        (3.209, 16.56), rel=0.03
    )


def test_gnielinskis_number_is_that_of_the_ht_library():
    """`ht.turbulent_Gnielinski(Re=1e5, Pr=1.2, fd=0.0185)` is 254.6; our factor there is 0.0180."""
    assert convection.smooth_nusselt(1e5, 1.2) == pytest.approx(254.6 * 0.0180 / 0.0185, rel=5e-3)


@pytest.mark.parametrize(
    ("kind", "fields", "words"),
    [
        ("orifice", HOLE | {"diameter": 3e-4}, "Re is"),
        ("orifice", HOLE | {"length": 0.06}, "L/d is 15, not 0 to 10"),
        ("orifice", HOLE | {"crossflow_velocity": 100}, "U/Vi is"),
        ("orifice", HOLE | {"correlation": "jobson", "length": 8e-3}, "L/d is 2"),
        ("pipe", RIBS | {"rib_pitch": 2.5e-3}, "P/e is 5"),
        ("pipe", RIBS | {"rib_angle": 45, "aspect_ratio": 2}, "W/H is 2, not 1"),
        ("pipe", {"length": 0.1, "diameter": 5e-4, "wall_temperature": 900}, "Gnielinski"),
        (
            "pipe",
            RIBS | {"wall_temperature": 900, "rpm": 9e3, "radius_from": 0.2, "radius_to": 0.2},
            "rotation number",
        ),
        ("pin_bank", PINS | {"streamwise_pitch": 5e-3, "height": 6e-3}, "H/D is 3"),
        ("carbon_seal", {"diameter": 0.1, "clearance": 3e-4, "length": 2e-3}, "too much flow"),
    ],
)
def test_a_correlation_outside_its_range_says_which_quantity(kind, fields, words):
    (warning,) = between(kind, fields).warnings
    assert warning.code == "outside_correlation"
    assert words in warning.message
