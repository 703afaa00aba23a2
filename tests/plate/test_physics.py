"""Laws that every simulation keeps, on random plates."""

import math

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from benchmarks.plate.plain import simulate_plainly
from nozzle.plate import SimulationRequest, simulate
from nozzle.plate.model.flow import effective_area
from tests.plate.plates import codes, plate


@st.composite
def requests(draw):
    """Plates within the correlation's ranges, from a cold bench to a hot engine."""

    def between(low, high):
        return draw(st.floats(low, high))

    d = between(3e-4, 3e-3)
    xn, yn = d * between(5, 10), d * between(4, 8)
    rows, holes = between(1, 30), between(1, 30)
    coolant, pressure = between(220, 1000), between(1e5, 3e6)
    mass_velocity = between(0.02, 0.25) * pressure / math.sqrt(287 * coolant)
    return SimulationRequest(
        case="industrial",
        wall_model=draw(st.sampled_from(["conduction", "local"])),
        design={
            "xn": xn,
            "yn": yn,
            "zn": d * between(1, 3),
            "d": d,
            "layout": draw(st.sampled_from(["inline", "staggered"])),
        },
        conditions={
            "length": rows * xn,
            "width": holes * yn,
            "coolant_temperature": coolant,
            "inlet_pressure": pressure,
            "gas_temperature": coolant + between(5, 1200),
            "gas_htc": between(20, 1e4),
            "mass_flow": mass_velocity * int(rows) * int(holes) * math.pi / 4 * d**2,
            "discharge_coefficient": between(0.82, 1),
            "wall_conductivity": between(1, 400),
            "wall_thickness": between(3e-4, 0.02),
        },
    )


@given(requests())
def test_the_rows_flows_add_up_to_the_total_but_for_the_midpoint_rule(request):
    design, conditions = request.design, request.conditions
    delta = (
        conditions.discharge_coefficient * math.pi * design.d**2 / 8**0.5 / design.yn / design.zn
    )
    share = sum(simulate(request).profile.mass_flow) / conditions.mass_flow
    assert share == pytest.approx(delta / 2 / math.sinh(delta / 2), rel=1e-12)
    assert 0.996 < share < 1


@given(requests())
def test_heat_from_the_gas_equals_heat_to_the_coolant(request):
    result, given = simulate(request), request.conditions
    rows, cell = result.profile, request.design.xn * request.design.yn * result.holes_per_row
    heat_in = given.gas_htc * (given.gas_temperature - np.array(rows.wall_temperature_outer))
    heat_out = rows.htc * (np.array(rows.wall_temperature_inner) - given.coolant_temperature)
    assert heat_in.sum() == pytest.approx(heat_out.sum(), rel=1e-8)
    assert result.heat_flow == pytest.approx(heat_in.sum() * cell, rel=1e-8)
    if request.wall_model == "local":
        across = np.subtract(rows.wall_temperature_outer, rows.wall_temperature_inner)
        assert heat_out == pytest.approx(heat_in, rel=1e-8)
        assert across * given.wall_conductivity / given.wall_thickness == pytest.approx(heat_in)


@given(requests())
def test_temperatures_rise_from_the_coolant_through_the_wall_to_the_gas(request):
    rows, given = simulate(request).profile, request.conditions
    for inner, outer in zip(rows.wall_temperature_inner, rows.wall_temperature_outer, strict=True):
        assert given.coolant_temperature < inner < outer < given.gas_temperature


@given(requests())
def test_the_kernel_agrees_with_the_plain_scipy_model(request):
    result = simulate(request).model_dump()
    expected = simulate_plainly(
        dict(request.conditions), dict(request.design), conduction=request.wall_model != "local"
    )
    if result["choked"]:
        assert np.isnan(expected.pop("pressure_drop"))
    assert {name: result[name] for name in expected} == pytest.approx(expected, rel=1e-5)


@given(requests())
def test_given_outlet_pressure_and_given_flow_agree_on_each_others_results(request):
    forward = simulate(request)
    assume(not forward.choked)
    body = request.model_dump()
    body["conditions"] |= {"mass_flow": None, "outlet_pressure": forward.outlet_pressure}
    back = simulate(SimulationRequest(**body))
    assert back.mass_flow == pytest.approx(forward.mass_flow, rel=1e-9)
    assert back.pressure_drop == pytest.approx(forward.pressure_drop, rel=1e-9)
    assert back.profile.htc == pytest.approx(forward.profile.htc, rel=1e-8)
    assert (back.feasible, codes(back)) == (forward.feasible, codes(forward))


def test_a_small_drop_follows_bernoulli():
    result = plate(conditions={"mass_flow": 1e-5})
    ideal_mass_velocity = result.profile.mass_flow[-1] / (12 * math.pi / 4 * 1e-6) / 0.85
    density = 1.01e6 / (287.05 * 773)
    assert result.pressure_drop == pytest.approx(ideal_mass_velocity**2 / 2 / density, rel=1e-6)


def test_a_wall_that_conducts_without_limit_has_one_temperature():
    conditions = {"wall_conductivity": 1e6, "wall_thickness": 0.05}
    spread = {
        model: np.ptp(plate(conditions=conditions, wall_model=model).profile.wall_temperature_outer)
        for model in ("conduction", "local")
    }
    assert spread["conduction"] < 0.01
    assert spread["local"] > 50


@pytest.mark.parametrize("rows", [1, 7, 2000])
def test_the_effective_areas_slope_matches_a_difference(rows):
    def area(cd):
        return effective_area(cd, 1e-3, 4e-3, 1e-3, rows, 12)

    difference = (area(0.8 + 1e-6)[0] - area(0.8 - 1e-6)[0]) / 2e-6
    assert area(0.8)[1] == pytest.approx(difference, rel=1e-6)
