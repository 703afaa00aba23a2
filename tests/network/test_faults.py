import numpy as np
import pytest
from pydantic import ValidationError

from benchmarks.networks.shapes import GAS
from nozzle import InputError, SolverError
from nozzle._schema import input_errors
from nozzle.network import FlowRequest
from tests.network.builders import PLATE, SWIRL, boundary, codes, element, network, orifice, solved

ENDS = [boundary("in", 1e6), boundary("out", 8e5)]
PATH = [orifice("in", "a"), orifice("a", "out")]


def refusal(data):
    with pytest.raises(ValidationError) as caught:
        FlowRequest(network=data)
    return str(input_errors(caught.value.errors())[0])


@pytest.mark.parametrize(
    ("kind", "fields", "field", "words"),
    [
        ("orifice", {"area": 100, "cd": 0.8}, "area", "100 mm2 is 0.0001"),
        ("orifice", {"diameter": 500, "cd": 0.8}, "diameter", "500 mm is 0.5"),
        ("orifice", {"area": 1e-4, "cd": 80}, "cd", "80 % is 0.8"),
        ("orifice", {"area": float("nan"), "cd": 0.8}, "area", "finite"),
        ("orifice", {"cd": 0.8}, "area", "give area or diameter"),
        ("orifice", {"area": 1e-4, "diameter": 0.01, "cd": 1}, "diameter", "leave one out"),
        ("orifice", {"aera": 1e-4, "cd": 1}, "aera", "did you mean 'area'"),
        (
            "orifice",
            {"area": 1e-4, "cd": 1, "length": 0.01},
            "length",
            "no effect without correlation",
        ),
        (
            "orifice",
            {"area": 1e-4, "cd": 1, "crossflow_velocity": 9},
            "crossflow_velocity",
            "only on",
        ),
        ("orifice", {"area": 1e-4, "correlation": "jobson"}, "diameter", "needs the diameter"),
        ("orifice", {"area": 1e-4, "cd": 1, "passage": "in-a"}, "passage", "of the type pipe"),
        (
            "orifice",
            {"area": 1e-4, "pressure_ratio": [2, 3], "cd_table": [0.9, 0.8]},
            "cd_table",
            "falls",
        ),
        ("pipe", {"length": 1, "diameter": 0.01, "rpm": 3000}, "radius_from", "rotation needs"),
        ("pipe", {"length": 1, "diameter": 0.01, "htc": 900}, "htc", "no effect without"),
        ("frame_change", {"rotor_velocity": 9, "swirl_from": "in-b"}, "swirl_from", "did you mean"),
        ("orfice", {}, "type", "did you mean 'orifice'"),
        ("pipe", {"length": 1, "diameter": 0.01, "roughness": 0.05}, "roughness", "in metres"),
        ("labyrinth", {"clearance": 3e-4, "fins": 3, "cd": 1}, "diameter", "seal's diameter"),
        ("vortex", SWIRL | {"angular_velocity": 12000}, "angular_velocity", "rad/s"),
        ("jet_plate", PLATE | {"gas_htc": 900}, "gas_temperature", "wall_thickness"),
        ("jet_plate", PLATE | {"zn": 1e-4}, "zn", "narrower"),
        ("jet_plate", PLATE | {"xn": 0.06}, "xn", "longer than the plate"),
        *(
            ("characteristic", {"pressure_ratio": ratios, "flow_function": flows}, field, words)
            for ratios, flows, field, words in [
                ([1.1, 1.2], [2e-6, 1e-6], "flow_function", "falls"),
                ([1.1, 1.2], [1e-6], "flow_function", "one for each"),
                ([1, 1.2], [1e-6, 2e-6], "flow_function", "must be 0"),
                ([0.9, 1.2], [1e-6, 2e-6], "pressure_ratio", "all above 1"),
            ]
        ),
    ],
)
def test_a_bad_element_is_refused_by_field(kind, fields, field, words):
    message = refusal(network(ENDS, [PATH[0], element(kind, "a", "out", **fields)]))
    assert message.startswith(f"network.elements.1.{field}: ")
    assert words in message
    assert "'a-out'" in message


@pytest.mark.parametrize(
    ("node", "field", "words"),
    [
        (boundary("a", 0), "pressure", "absolute"),
        (boundary("a", 1e6, 20), "temperature", "20 degC is 293.15"),
        (boundary("a", 1e6, 2500), "temperature", "air data"),
        (boundary("a", 1e6, mass_flow=1), "mass_flow", "leave one out"),
        (boundary("a", 1e6, heat=1), "heat", "no heat"),
        ({"id": "a", "mass_flow": 0.1}, "temperature", "give the temperature"),
        ({"id": "a", "temperature": 600}, "temperature", "is found"),
    ],
)
def test_a_bad_node_is_refused_by_field(node, field, words):
    message = refusal(network([node, *ENDS], PATH, None))
    assert message.startswith(f"network.nodes.0.{field}: node 'a'")
    assert words in message


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (network(ENDS, [*PATH, orifice("x", "y")]), "from 'x', 'y' to a node with a pressure"),
        (network(ENDS, PATH) | {"elements": [orifice("in", "outt")]}, "did you mean 'out'"),
        (network(ENDS, [*PATH, PATH[0]]), "two elements have the id 'in-a'"),
        (network([*ENDS, ENDS[0]], PATH), "two nodes have the id 'in'"),
        (network(ENDS, [*PATH, orifice("a", "a")]), "joins node 'a' to itself"),
        (network([], PATH), "no node has a pressure"),
        (network(ENDS, [element("vortex", "in", "out", **SWIRL)]), "vortex 'in-out' closes"),
        (network(ENDS, PATH, GAS | {"gas_constant": 8.314}), "287.05"),
        (network(ENDS, PATH) | {"elements": [{}] * 50_001}, "the limit is 50,000"),
    ],
)
def test_a_badly_joined_network_is_refused_by_name(data, words):
    assert words in refusal(data)


@pytest.mark.parametrize(
    ("node", "words"),
    [
        ({"id": "a", "mass_flow": -0.4}, "node 'a'.*chokes.*'in-a', 'a-out'"),
        ({"id": "a", "mass_flow": 50, "temperature": 600}, "node 'a'.*not g/s"),
        ({"id": "a", "heat": 1e6}, "node 'a'.*above 2000 K"),
        ({"id": "a", "heat": -1e5}, "node 'a'.*below 200 K"),
        ({"id": "leg", "heat": 5}, "node 'leg'.*no gas passes"),
        ({"id": "leg", "heat": 1e-9}, "node 'leg'.*no gas passes"),
    ],
)
def test_a_network_with_no_steady_state_names_the_cause(node, words):
    with pytest.raises(SolverError, match=words):
        solved([*ENDS, node], [*PATH, orifice("a", "leg")], None)


@pytest.mark.parametrize(
    ("nodes", "elements", "code"),
    [
        ([ENDS[0], boundary("out", 800)], PATH, "low_pressure"),
        ([*ENDS, {"id": "a", "mass_flow": 5, "temperature": 600}], PATH, "high_pressure"),
        (ENDS, [PATH[0], orifice("a", "out", 0.8)], "large_area"),
        ([*ENDS, boundary("spare", 9e5)], PATH, "unused_node"),
    ],
)
def test_a_possible_slip_is_solved_and_flagged(nodes, elements, code):
    assert code in codes(solved(nodes, elements))


@pytest.mark.parametrize(
    ("nodes", "size", "words"),
    [
        ([boundary("in", 10), boundary("out", 8)], 0.01, "10 bar is 1000000"),
        ([boundary("in", 1000), boundary("out", 800)], 0.01, "1000 kPa is 1000000"),
        (ENDS, 5, "5 mm is 0.005"),
    ],
)
def test_a_likely_wrong_unit_is_solved_and_named(nodes, size, words):
    path = [element("orifice", *ends, diameter=size, cd=1) for ends in (("in", "a"), ("a", "out"))]
    assert words in solved(nodes, path).warnings[0].message


def test_a_flood_of_like_warnings_is_counted():
    holes = [orifice("in", "out", 0.5, id=str(i)) for i in range(25)]
    messages = [warning.message for warning in solved(ENDS, holes).warnings]
    assert len(messages) == 21
    assert messages[-1].startswith("5 more")


def test_a_network_with_too_many_cross_links_is_refused_before_it_is_factored():
    pairs = np.random.default_rng(0).integers(4000, size=(20_000, 2))
    links = [orifice(str(a), str(b), id=str(i)) for i, (a, b) in enumerate(pairs) if a != b]
    with pytest.raises(InputError, match="too densely cross-linked"):
        solved(ENDS, [orifice("in", "0"), orifice("1", "out"), *links])
