import shutil

import numpy as np
import pytest

from benchmarks.networks import closed_forms, validation
from nozzle.network.elements.parts.duct import friction
from nozzle.plate import SimulationRequest, simulate
from tests.network.builders import PLATE, WALL, boundary, codes, element, solved


@pytest.mark.parametrize("case", closed_forms.CASES, ids=lambda case: case.name)
def test_an_element_follows_its_closed_form(case):
    assert closed_forms.error(case) < 1e-9
    assert closed_forms.solve_case(case).elements["x"].choked == case.choked


@pytest.mark.parametrize(
    "case", [c for c in closed_forms.CASES if "vortex" not in c.name], ids=lambda case: case.name
)
def test_an_element_drawn_backwards_only_changes_sign(case):
    backwards = closed_forms.solve_case(case, backwards=True)
    assert backwards.elements["x"].mass_flow == pytest.approx(-case.mass_flow, rel=1e-9)
    assert backwards.elements["x"].reversed
    assert "hot_gas_ingestion" not in codes(backwards)


@pytest.mark.skipif(not shutil.which("ccx"), reason="CalculiX (ccx) is not installed")
@pytest.mark.parametrize("deck", validation.DECKS)
def test_an_element_agrees_with_calculix(deck):
    # CalculiX writes Colebrook's 1/3.7 as 0.27.
    assert validation.compare_deck(deck)[2] < (1e-4 if "rough" in deck else 3e-6)


def test_friction_matches_moodys_chart_and_has_no_jump():
    assert friction(1000.0, 0.01)[0] == 0.064
    assert friction(1e5, 0.0)[0] == pytest.approx(0.01799, rel=1e-3)
    assert friction(1e8, 0.01)[0] == pytest.approx(0.0379, rel=1e-3)
    factors = [friction(reynolds, 1e-3)[0] for reynolds in np.linspace(1900, 4100, 500)]
    assert np.abs(np.diff(factors)).max() < 1e-4


def test_a_slow_laminar_pipe_follows_poiseuille():
    pipe = element("pipe", "a", "b", length=1, diameter=1e-3)
    flow = solved([boundary("a", 1e5 + 1), boundary("b", 1e5)], [pipe]).elements["a-b"].mass_flow
    assert flow == pytest.approx(1e5 / (287 * 600) * np.pi * 1e-12 / (128 * 3e-5), rel=1e-4)


def test_a_fixed_friction_factor_gives_darcys_drop():
    pipes = element("pipe", "a", "b", length=2, diameter=0.01, area=2e-4, friction_factor=0.03)
    nodes = [{"id": "a", "mass_flow": 0.006, "temperature": 600}, boundary("b", 1e6)]
    drop = solved(nodes, [pipes | {"count": 3}]).elements["a-b"].pressure_drop
    assert drop == pytest.approx(0.03 * 200 * 10**2 / (2 * 1e6 / (287 * 600)), rel=1e-4)


def test_a_characteristic_past_its_table_holds_the_last_value_and_says_so():
    table = element("characteristic", "a", "b", pressure_ratio=[1, 1.2], flow_function=[0, 1e-6])
    solution = solved([boundary("a", 1e6, 400), boundary("b", 5e5)], [table])
    assert solution.elements["a-b"].mass_flow == pytest.approx(1 / 20)
    assert codes(solution) == {"outside_table"}


def test_a_jet_plate_agrees_with_the_plate_simulator():
    jets = element("jet_plate", "a", "b", **PLATE, **WALL, layout="staggered")
    state = solved([boundary("a", 1e6), boundary("b", 9.8e5)], [jets], None).elements["a-b"]
    conditions = {"length": 0.05, "width": 0.05, "discharge_coefficient": 0.8, **WALL}
    conditions |= {"coolant_temperature": 600, "inlet_pressure": 1e6, "mass_flow": state.mass_flow}
    design = {name: PLATE[name] for name in ("xn", "yn", "zn", "d")} | {"layout": "staggered"}
    plate = simulate(SimulationRequest(case="industrial", conditions=conditions, design=design))
    assert plate.pressure_drop == pytest.approx(2e4, rel=1e-6)
    for name, value in state.plate.model_dump(exclude={"heats_coolant"}, exclude_none=True).items():
        assert value == pytest.approx(getattr(plate, name), rel=1e-9)
    assert state.outlet_temperature == pytest.approx(plate.coolant_outlet_temperature, abs=1e-3)


def test_a_jet_plate_with_no_wall_reports_heat_transfer_alone_and_flags_its_range():
    jets = element("jet_plate", "a", "b", **PLATE)
    solution = solved([boundary("a", 1e6), boundary("b", 999_900)], [jets])
    plate = solution.elements["a-b"].plate
    assert plate.htc_rms > 0
    assert plate.wall_temperature_max is None
    assert codes(solution) == {"reynolds_low"}


def test_a_choked_jet_plate_is_flagged():
    jets = element("jet_plate", "a", "b", **PLATE)
    assert "choked" in codes(solved([boundary("a", 1e6), boundary("b", 3e5)], [jets]))


def test_a_jet_plate_that_flows_backwards_reports_no_cooling():
    jets = element("jet_plate", "b", "a", **PLATE, **WALL)
    solution = solved([boundary("a", 1e6), boundary("b", 9.8e5)], [jets])
    assert solution.elements["b-a"].plate is None
    assert codes(solution) == {"plate_reversed"}
