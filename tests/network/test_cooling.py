"""Heat, work and static pressure, against closed forms and integrals that are made here."""

import math

import numpy as np
import pytest
from scipy.integrate import solve_ivp
from scipy.optimize import brentq

from nozzle import SolverError, air
from nozzle.network import Network, solve_many
from tests.network.builders import (
    CP,
    PLATE,
    SWIRL,
    WALL,
    boundary,
    codes,
    element,
    network,
    orifice,
    solved,
)

ENDS = [boundary("in", 1e6), boundary("out", 9e5)]
AREA = math.pi / 4 * 0.01**2
PIPE = {"length": 0.5, "diameter": 0.01, "friction_factor": 0.03}
ROTOR = {"radius_from": 0.2, "radius_to": 0.3, "angular_velocity": 1000}


def passed(kind, fields, outlet=9e5):
    nodes = [boundary("in", 1e6), boundary("out", outlet)]
    return solved(nodes, [element(kind, "in", "out", **fields)]).elements["in-out"]


def marched(flow, wall, htc, omega=0):
    """Total pressure and temperature at the end of PIPE, from Shapiro's influence coefficients."""

    def slopes(x, state):
        pressure, temperature = state
        flux = flow * (287 * temperature / 1.4) ** 0.5 / (pressure * AREA)
        mach = brentq(lambda m: m / (1 + 0.2 * m * m) ** 3 - flux, 0, 1)
        heating = htc * math.pi * 0.01 * (wall - temperature) / (flow * CP)
        pumping = omega**2 * (0.2 + 0.2 * x) * 0.2 / CP
        loss = 0.7 * mach**2 * (0.03 / 0.01 + heating / temperature)
        return [pressure * (3.5 * pumping / temperature - loss), heating + pumping]

    return solve_ivp(slopes, (0, 0.5), [1e6, 600], rtol=1e-9).y[:, -1]


@pytest.mark.parametrize(
    ("wall", "outlet", "rotor", "within"),
    [
        (1300, 9.9e5, {}, 1e-3),
        (1300, 7.5e5, {}, 5e-3),
        (300, 8.5e5, {}, 5e-3),
        (800, 9.5e5, ROTOR, 5e-3),
    ],
)
def test_a_heated_pipe_matches_the_integral_of_its_equations(wall, outlet, rotor, within):
    state = passed("pipe", PIPE | rotor | {"wall_temperature": wall, "htc": 2000}, outlet)
    heating, found = (wall, 2000, rotor.get("angular_velocity", 0)), state.mass_flow
    flow = brentq(lambda m: marched(m, *heating)[0] - outlet, 0.97 * found, 1.01 * found, rtol=1e-6)
    assert found == pytest.approx(flow, rel=within)
    assert state.outlet_temperature == pytest.approx(marched(found, *heating)[1], abs=0.5)


def test_a_rotating_pipe_that_warms_its_gas_too_far_for_one_element_says_so():
    pipe = element("pipe", "in", "out", **PIPE, **ROTOR, wall_temperature=1200, htc=2000)
    assert codes(solved(ENDS, [pipe])) == {"long_rotating_pipe"}


@pytest.mark.parametrize("outlet", [999_999.99, 9e5, 1e5])
def test_a_wall_as_warm_as_the_gas_leaves_fanno_flow(outlet):
    plain = {"length": 0.5, "diameter": 0.01, "roughness": 1e-5}
    heated, adiabatic = (
        passed("pipe", plain | more, outlet) for more in ({"wall_temperature": 600}, {})
    )
    assert heated.mass_flow == pytest.approx(adiabatic.mass_flow, rel=1e-6)
    assert heated.choked == adiabatic.choked


def test_hot_gas_heats_a_pipe_through_three_resistances_in_series():
    state = passed("pipe", PIPE | WALL | {"htc": 2500})
    conductance = 1 / (1 / 1500 + 2e-3 / 20 + 1 / 2500)
    outlet = 1400 - 800 * math.exp(-conductance * math.pi * 0.01 * 0.5 / (state.mass_flow * CP))
    assert state.outlet_temperature == pytest.approx(outlet, abs=1e-6)
    assert state.wall.heat_flow == pytest.approx(state.mass_flow * CP * (outlet - 600))
    assert state.wall.wall_temperature_max == pytest.approx(
        1400 - conductance * (1400 - outlet) / 1500
    )


def test_a_smooth_pipes_coefficient_is_near_that_of_dittus_and_boelter():
    pipe = element("pipe", "in", "out", **PIPE, wall_temperature=610)
    state = solved([ENDS[0], boundary("out", 9.9e5)], [pipe], None).elements["in-out"]
    gas = air.properties(600)
    expected = 0.023 * state.reynolds**0.8 * gas.prandtl**0.4 * gas.conductivity / 0.01
    assert state.wall.htc == pytest.approx(expected, rel=0.12)


def test_an_isothermal_pipe_follows_its_closed_form():
    state = passed("pipe", PIPE | {"isothermal": True})
    p1, p2 = state.inlet_static_pressure, state.static_pressure
    static = 600 * (p1 / 1e6) ** (1 / 3.5)
    assert state.outlet_temperature / (1 + 0.2 * state.mach**2) == pytest.approx(static)
    flux = ((p1**2 - p2**2) / (287 * static * (1.5 + 2 * math.log(p1 / p2)))) ** 0.5
    assert state.mass_flow == pytest.approx(flux * AREA, rel=1e-8)


def plate(gap=None, **fields):
    paths = [
        element("jet_plate", "in", "gap", **PLATE, **WALL, **fields),
        orifice("gap", "out", 2e-5),
    ]
    return solved([*ENDS, {"id": "gap", **(gap or {})}], paths)


def test_a_plates_heat_reaches_its_coolant_once():
    found = plate()
    state = found.elements["in-gap"]
    rise = state.plate.heat_flow / (state.mass_flow * CP)
    assert found.nodes["gap"].temperature == pytest.approx(600 + rise)
    assert rise > 20
    assert not found.warnings
    by_hand = plate({"heat": state.plate.heat_flow})
    assert by_hand.nodes["gap"].temperature == pytest.approx(600 + rise)
    assert codes(by_hand) == {"heat_given_by_hand"}
    assert codes(plate({"heat": 100}, heats_coolant=True)) == {"heat_counted_twice"}
    assert plate(heats_coolant=False).nodes["gap"].temperature == 600


def test_heat_that_an_operating_point_sets_also_stands_for_the_plates():
    paths = [element("jet_plate", "in", "gap", **PLATE, **WALL), orifice("gap", "out", 2e-5)]
    runs = solve_many(Network(**network(ENDS, paths)), {"gap.heat": [0]})
    assert runs.readings["gap.temperature"] == pytest.approx([600])


def test_a_starved_plate_warms_its_coolant_no_further_than_its_wall():
    paths = [element("jet_plate", "in", "gap", **PLATE, **WALL), orifice("gap", "out", 1e-10)]
    found = solved(ENDS, paths)
    assert found.nodes["gap"].temperature == pytest.approx(
        found.elements["in-gap"].plate.wall_temperature_rms
    )
    assert "coolant_spent" in codes(found)


@pytest.mark.parametrize(("work", "share"), [("absolute", 0.6), ("rotating", 0.5)])
def test_a_vortex_does_eulers_work_and_the_way_back_undoes_it(work, share):
    out = SWIRL | {"swirl_ratio": 0.6, "work": work}
    paths = [
        element("vortex", "in", "a", **out),
        element("vortex", "b", "a", **out),
        orifice("b", "out"),
    ]
    found = solved(ENDS, paths)
    assert found.nodes["a"].temperature == pytest.approx(600 + share * (300**2 - 100**2) / CP)
    assert found.nodes["a"].pressure == pytest.approx(
        1e6 * (1 + 0.36 * 8e4 / (2 * CP * 600)) ** 3.5
    )
    assert (found.nodes["b"].pressure, found.nodes["b"].temperature) == pytest.approx((1e6, 600))


@pytest.mark.parametrize(("speed", "warned"), [(170, True), (150, False)])
def test_a_vortex_that_leaves_out_over_two_kelvin_says_so(speed, warned):
    paths = [
        element("vortex", "in", "a", **SWIRL | {"angular_velocity": speed}),
        orifice("a", "out"),
    ]
    assert codes(solved(ENDS, paths)) == ({"work_left_out"} if warned else set())


def test_a_rotor_that_works_on_a_closed_loop_is_named():
    loop = [element("vortex", "a", "b", **SWIRL, work="absolute"), orifice("b", "a")]
    with pytest.raises(SolverError, match=r"element 'a-b'.*loop"):
        solved(ENDS, [orifice("in", "a", 1e-7), *loop, orifice("a", "out", 1e-7)], None)


def test_a_change_of_frame_from_a_given_swirl_matches_calculix():
    """CalculiX 2.20 gives 680.01 K and 1,008,865 Pa from 703.3051 K and 1,135,096 Pa."""
    change = element("frame_change", "in", "a", rotor_velocity=260, swirl_velocity=220)
    found = solved([boundary("in", 1135096, 703.3051), ENDS[1]], [change, orifice("a", "out")])
    assert (found.nodes["a"].temperature, found.nodes["a"].pressure) == pytest.approx(
        (680.01, 1008865)
    )
    assert codes(found) == {"swirl_head"}


def test_pre_swirl_keeps_the_jets_head_and_feeds_the_receivers_by_static_pressure():
    turning = {"angular_velocity": 1000, "radius": 0.3, "swirl_from": "in-a"}
    paths = [
        element("swirl_nozzle", "in", "a", area=1e-4, cd=0.9, angle=20),
        element("frame_change", "a", "b", **turning),
        element("orifice", "b", "out", diameter=0.015, correlation="mcgreehan_schotsch", **turning),
    ]
    found = solved([ENDS[0], boundary("out", 7e5)], paths)
    chamber, rotor = found.nodes["a"], found.nodes["b"]
    swirl = (2 * CP * 600 * (1 - (chamber.pressure / 1e6) ** (1 / 3.5))) ** 0.5 * math.cos(
        math.pi / 9
    )
    static = 600 - swirl**2 / (2 * CP)
    assert rotor.temperature == pytest.approx(static + (300 - swirl) ** 2 / (2 * CP))
    assert rotor.pressure == pytest.approx(chamber.pressure * (rotor.temperature / static) ** 3.5)
    assert found.exits["out"].backflow_margin == pytest.approx(chamber.pressure / 7e5 - 1)


def side_hole(**fields):
    """A passage at Mach 0.26, whose total pressure is 3.1 % above that of the gas outside."""
    flow = 0.26 / (1 + 0.2 * 0.26**2) ** 3 * AREA * 1e6 * (1.4 / (287 * 600)) ** 0.5
    nodes = [
        ENDS[0],
        {"id": "a", "mass_flow": -flow},
        boundary("film", 1e6 / 1.031, 1400, role="exit"),
    ]
    duct = element("pipe", "in", "a", **PIPE | {"length": 1e-6})
    return solved(nodes, [duct, orifice("a", "film", 1e-9, **fields)])


def test_a_side_hole_is_fed_by_static_pressure():
    static = (1 + 0.2 * 0.26**2) ** -3.5
    found = side_hole(passage="in-a")
    assert found.elements["in-a"].mach == pytest.approx(0.26, rel=1e-3)
    assert found.elements["a-film"].inlet_static_pressure == pytest.approx(1e6 * static, rel=1e-4)
    assert found.exits["film"].backflow_margin == pytest.approx(1.031 * static - 1, abs=1e-4)
    assert codes(found) == {"hot_gas_ingestion"}


def test_a_hole_that_may_be_in_the_side_of_a_fast_passage_is_named():
    (warning,) = side_hole().warnings
    assert warning.code == "side_hole"
    assert "about -1.6" in warning.message


def test_a_pin_bank_follows_metzger_at_low_speed():
    bank = {"width": 0.1, "height": 4e-3, "diameter": 4e-3, "rows": 10, "wall_temperature": 601}
    state = passed("pin_bank", bank | {"spanwise_pitch": 0.01, "streamwise_pitch": 0.01}, 9.98e5)
    flux = state.mass_flow / (0.1 * 4e-3 * 0.6)
    reynolds, prandtl = flux * 4e-3 / 3e-5, air.properties(600).prandtl
    assert 2 * 0.317 * reynolds**-0.132 * 10 * flux**2 * 287 * 600 / 1e6 == pytest.approx(
        2e3, rel=0.01
    )
    nusselt = state.wall.htc * 4e-3 / (3e-5 * CP / prandtl)
    assert nusselt == pytest.approx(0.135 * reynolds**0.69 * 2.5**-0.34, rel=1e-4)


def test_a_gas_table_gives_the_enthalpy_of_its_specific_heats():
    rows = [
        {"temperature": t, "specific_heat": c, "viscosity": 3e-5}
        for t, c in ((500, 1000), (900, 1200))
    ]
    nodes = [
        {"id": "a", "mass_flow": 0.01, "temperature": 400, "heat": 1e3 + 4.4e3 + 1.2e3},
        ENDS[1],
    ]
    found = solved(nodes, [orifice("a", "out")], {"gas_constant": 287, "table": rows})
    assert found.nodes["a"].temperature == pytest.approx(1000, abs=1e-3)


def test_a_held_node_forgets_what_flows_in():
    found = solved(
        [*ENDS, {"id": "a", "held_temperature": 400}], [orifice("in", "a"), orifice("a", "out")]
    )
    assert found.elements["a-out"].temperature == 400
    assert np.isclose(found.energy_imbalance, 0)
