from dataclasses import replace
from pathlib import Path

import pytest
from scipy.optimize import brentq

from benchmarks.networks.balances import imbalances
from benchmarks.networks.generators import FAMILIES, random_network
from benchmarks.networks.shapes import SHAPES
from nozzle import air
from nozzle.network import FlowRequest, solve
from tests.network.builders import CHOKED, CP, SWIRL, boundary, codes, element, orifice, solved

EXAMPLES = sorted(Path(__file__).parents[2].glob("examples/network/flow-*.json"))


def orifice_flow(area, p1, p2, temperature):
    r = max(p2 / p1, (2 / 2.4) ** 3.5)
    return area * p1 * (7 / (287 * temperature) * (r ** (2 / 1.4) - r ** (2.4 / 1.4))) ** 0.5


def test_a_node_between_choked_orifices_takes_the_ratio_of_their_areas():
    path = [orifice("in", "a", 1e-5), orifice("a", "b", 3e-5), orifice("b", "out", 9e-5)]
    solution = solved([boundary("in", 3e6), boundary("out", 1e5)], path)
    assert [solution.nodes[name].pressure for name in "ab"] == pytest.approx([1e6, 1e6 / 3])
    assert all(state.choked for state in solution.elements.values())
    assert solution.nodes["in"].mass_flow == pytest.approx(CHOKED * 30 / 600**0.5)


def test_a_tiny_orifice_sets_the_flow_through_a_huge_one_without_warming_it():
    path = [orifice("in", "a", 1e-10), orifice("a", "out", 0.05)]
    solution = solved([boundary("in", 1e6), boundary("out", 9e5, 1500)], path)
    expected = orifice_flow(1e-10, 1e6, 9e5, 600)
    assert solution.elements["a-out"].mass_flow == pytest.approx(expected, rel=1e-9)
    assert solution.nodes["a"].temperature == 600


@pytest.mark.parametrize("difference", [1.0, 1e-3])
def test_a_tiny_pressure_difference_follows_bernoulli(difference):
    path = [orifice("in", "a"), orifice("a", "out")]
    solution = solved([boundary("in", 1e6 + difference), boundary("out", 1e6)], path)
    expected = 1e-4 * (1e6 / (287 * 600) * difference) ** 0.5
    assert solution.elements["in-a"].mass_flow == pytest.approx(expected, rel=1e-5)


def test_equal_pressures_give_no_flow_and_the_mean_temperature():
    nodes = [boundary("in", 1e6, 400), boundary("out", 1e6, 800)]
    solution = solved(nodes, [orifice("in", "a"), orifice("a", "out")])
    assert [state.mass_flow for state in solution.elements.values()] == [0, 0]
    assert solution.nodes["a"].temperature == pytest.approx(600)
    assert codes(solution) == {"stagnant"}


def test_a_dead_leg_with_a_loop_takes_the_state_of_its_root():
    leg = [orifice("a", "b"), orifice("c", "b", 1e-2), orifice("c", "d", 1e-7), orifice("d", "b")]
    nodes = [boundary("in", 1e6), boundary("out", 8e5, 1200)]
    solution = solved(nodes, [orifice("in", "a"), orifice("a", "out"), *leg])
    for name in "bcd":
        node = solution.nodes[name]
        assert (node.pressure, node.temperature) == pytest.approx(
            (solution.nodes["a"].pressure, 600)
        )
        assert node.stagnant
    assert [solution.elements[e["id"]].mass_flow for e in leg] == [0, 0, 0, 0]


def test_a_balanced_bridge_carries_nothing():
    arms = [orifice("in", "a"), orifice("in", "b", 3e-4), orifice("a", "out", 2e-4)]
    arms += [orifice("b", "out", 6e-4), orifice("a", "b")]
    solution = solved([boundary("in", 1e6), boundary("out", 8e5)], arms)
    assert abs(solution.elements["a-b"].mass_flow) < 1e-9 * solution.nodes["in"].mass_flow


def test_real_air_mixes_by_enthalpy_and_takes_up_heat():
    nodes = [
        {"id": "cold", "mass_flow": 0.03, "temperature": 300},
        {"id": "hot", "mass_flow": 0.01, "temperature": 1500},
        {"id": "mix", "heat": 4000, "mass_flow": -0.015},
        boundary("out", 5e5),
    ]
    path = [orifice("cold", "mix"), orifice("hot", "mix"), orifice("mix", "out")]
    solution = solved(nodes, path, None)
    cold, hot, mixed = air.properties([300, 1500, solution.nodes["mix"].temperature]).enthalpy
    assert mixed == pytest.approx(0.75 * cold + 0.25 * hot + 4000 / 0.04, rel=1e-7)
    assert solution.nodes["out"].mass_flow == pytest.approx(-0.025)


def test_heat_throttles_the_flow_that_carries_it():
    nodes = [boundary("in", 1e6), {"id": "a", "heat": 3e4}, boundary("out", 8e5)]
    solution = solved(nodes, [orifice("in", "a"), orifice("a", "out")])

    def surplus(pressure):
        flow = orifice_flow(1e-4, 1e6, pressure, 600)
        return flow - orifice_flow(1e-4, pressure, 8e5, 600 + 3e4 / (CP * flow))

    assert solution.nodes["a"].pressure == pytest.approx(brentq(surplus, 8.1e5, 9.9e5), rel=1e-9)


def test_a_flow_can_be_drawn_off_right_up_to_choking():
    most = CHOKED * 1e-4 * 1e6 / 600**0.5
    nodes = [boundary("in", 1e6), {"id": "a", "mass_flow": -0.99999 * most}]
    pressure = solved(nodes, [orifice("in", "a")]).nodes["a"].pressure
    assert orifice_flow(1e-4, 1e6, pressure, 600) == pytest.approx(0.99999 * most, rel=1e-9)


def test_a_vortex_pumps_gas_round_a_closed_loop():
    loop = [orifice("in", "a"), element("vortex", "a", "b", **SWIRL), orifice("b", "a")]
    solution = solved([boundary("in", 1e6)], loop)
    outer = 1e6 * (1 + (300**2 - 100**2) / (2 * CP * 600)) ** 3.5
    assert solution.elements["a-b"].mass_flow == pytest.approx(orifice_flow(1e-4, outer, 1e6, 600))
    assert solution.elements["in-a"].mass_flow == 0


def test_a_vortex_drawn_backwards_only_changes_sign():
    backwards = SWIRL | {"radius_from": 0.3, "radius_to": 0.1}
    nodes = [boundary("in", 1e6), boundary("out", 9e5, 1200)]
    flows = [
        solved(nodes, [vortex, orifice("a", "out")]).elements[vortex["id"]].mass_flow
        for vortex in (
            element("vortex", "in", "a", **SWIRL),
            element("vortex", "a", "in", **backwards),
        )
    ]
    assert flows[1] == pytest.approx(-flows[0], rel=1e-9)


def pumped(inner_temperature, outer_temperature):
    """The outer pressure is what the vortex makes of gas at 800 K."""
    outer = 1e6 * (1 + (300**2 - 100**2) / (2 * CP * 800)) ** 3.5
    nodes = [boundary("in", 1e6, inner_temperature), boundary("out", outer, outer_temperature)]
    path = [orifice("in", "a"), element("vortex", "a", "b", **SWIRL), orifice("b", "out")]
    return solved(nodes, path)


def test_a_vortex_with_the_lighter_gas_inside_comes_to_rest():
    solution = pumped(1200, 500)
    assert abs(solution.elements["a-b"].mass_flow) < 1e-8
    assert "vortex_at_rest" in codes(solution)


def test_a_vortex_that_could_flow_either_way_pumps_the_coolant_and_warns():
    solution = pumped(500, 1200)
    assert solution.elements["a-b"].mass_flow > 0.01
    assert codes(solution) == {"several_solutions", "work_left_out"}
    assert codes(pumped(500, 700)) == {"work_left_out"}


@pytest.mark.parametrize("family", FAMILIES)
def test_random_looped_networks_converge_and_conserve(family):
    for seed in range(3 if family == "large" else 30):
        request = FlowRequest(network=random_network(seed, FAMILIES[family]))
        assert max(imbalances(request.network, solve(request))) < 1e-6, seed


def test_creeping_laminar_flow_is_not_mistaken_for_stagnation():
    pipes = [element("pipe", a, b, length=1, diameter=1e-4) for a, b in (("in", "a"), ("a", "out"))]
    solution = solved([boundary("in", 1e6 + 1e-3), boundary("out", 1e6, 1200)], pipes)
    assert solution.nodes["a"].temperature == 600
    assert not solution.warnings


@pytest.mark.parametrize(
    ("family", "seed"),
    [("mixed", 22), ("choked", 21), ("extreme", 381), ("looped", 10_538), ("looped", 10_739)],
)
def test_networks_on_which_plain_newton_steps_cycle_converge(family, seed):
    request = FlowRequest(network=random_network(seed, FAMILIES[family]))
    assert max(imbalances(request.network, solve(request))) < 1e-6


def test_the_order_and_direction_of_elements_do_not_matter():
    drawn = random_network(4, replace(FAMILIES["mixed"], nodes=(150, 151), loops=1, vortices=0))
    swapped = [e | {"from": e["to"], "to": e["from"]} for e in reversed(drawn["elements"])]
    first = solve(FlowRequest(network=drawn))
    second = solve(
        FlowRequest(network=drawn | {"elements": swapped, "nodes": drawn["nodes"][::-1]})
    )
    for name, state in first.elements.items():
        assert second.elements[name].mass_flow == pytest.approx(-state.mass_flow, rel=1e-7)


@pytest.mark.parametrize("shape", SHAPES)
def test_ten_thousand_elements_take_few_steps(shape):
    request = FlowRequest(network=SHAPES[shape](10_000))
    solution = solve(request)
    assert solution.iterations < 15
    assert max(imbalances(request.network, solution)) < 1e-6


@pytest.mark.parametrize("path", EXAMPLES, ids=lambda path: path.stem)
def test_an_example_solves_without_warnings_and_survives_storage(path):
    request = FlowRequest.model_validate_json(path.read_text())
    assert FlowRequest.model_validate(request.model_dump(mode="json")) == request
    assert solve(request).warnings == []
