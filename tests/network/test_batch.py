import numpy as np
import pytest

from benchmarks.networks.shapes import GAS
from nozzle import Cancelled, InputError
from nozzle.network import FlowRequest, Network, solve, solve_many
from nozzle.network.elements import TYPES
from nozzle.network.solver.batch import Batch, reading_names
from tests.network.builders import PLATE, SWIRL, WALL, boundary, element, network, orifice

FORMS = [(kind, fields) for kind, model in TYPES.items() for fields in model.EXAMPLES]


def bridge(kind, fields, gas=None):
    """The element sits in a heated loop that mixes two supplies."""
    nodes = [
        boundary("hot", 1e6, 800),
        {"id": "cold", "mass_flow": 0.01, "temperature": 350},
        {"id": "a", "heat": 3000},
        boundary("out", 8e5, 1200),
    ]
    paths = [orifice("hot", "a", 3e-4), orifice("cold", "a"), element(kind, "a", "b", **fields)]
    paths += [orifice("cold", "b", 3e-6), orifice("b", "out", 1e-3)]
    return Network(**network(nodes, paths, gas))


@pytest.mark.parametrize(("kind", "fields"), FORMS)
def test_sensitivities_to_every_property_match_finite_differences(kind, fields):
    net = bridge(kind, fields)
    readings = reading_names(net)
    parameters = [(e.id, name) for e in net.elements for name, v in e.properties().items() if v]
    inputs, points = [("out", "pressure")], np.array([[8e5], [1e5]])  # the second chokes
    batch = Batch(net, inputs, readings, parameters)
    solved = batch.solve(points, sensitivities=True)
    for j, value in enumerate(batch.values):
        step = np.eye(len(parameters))[j] * value * 1e-5
        above, below = (batch.solve(points, batch.values + s).readings for s in (step, -step))
        slopes = (above - below) / 2e-5
        error = np.abs(solved.jacobian[:, :, j] * value - slopes)
        assert (error < 1e-4 * np.abs(slopes) + 1e-6 * np.abs(solved.readings)).all(), parameters[j]

    forward = Batch(net, inputs, readings, parameters[:2]).solve(points, sensitivities=True)
    adjoint = Batch(net, inputs, readings[-2:], parameters).solve(points, sensitivities=True)
    assert forward.jacobian == pytest.approx(solved.jacobian[:, :, :2], rel=1e-7, abs=1e-6)
    assert adjoint.jacobian == pytest.approx(solved.jacobian[:, -2:], rel=1e-7, abs=1e-6)


def test_scaling_every_area_scales_the_flows_and_leaves_the_pressures():
    paths = [orifice("in", "a"), orifice("a", "out", 2e-4), orifice("b", "a"), orifice("b", "out")]
    net = Network(**network([boundary("in", 1e6), boundary("out", 7e5, 1200)], paths))
    readings = [("in", "mass_flow"), ("b-a", "mass_flow"), ("a", "pressure")]
    batch = Batch(net, [], readings, [(path["id"], "area") for path in paths])
    solved = batch.solve(np.zeros((1, 0)), sensitivities=True)
    expected = solved.readings[0] * [1, 1, 0]
    assert solved.jacobian[0] @ batch.values == pytest.approx(expected, rel=1e-8, abs=1e-5)


def test_a_stored_state_is_already_a_solution():
    batch = Batch(bridge(*FORMS[0]), [("a", "heat")], [("b", "temperature")])
    points, states = np.array([[0.0], [5e3]]), np.full((2, batch.state_size), np.nan)
    first = batch.solve(points, states=states)
    again = batch.solve(points, states=states)
    assert first.iterations.min() > 0
    assert again.iterations.tolist() == [0, 0]
    assert again.readings == pytest.approx(first.readings, rel=1e-13)


@pytest.mark.parametrize(
    "form", [("pipe", TYPES["pipe"].EXAMPLES[1]), ("jet_plate", PLATE | WALL), ("vortex", SWIRL)]
)
def test_many_points_agree_with_one_at_a_time(form):
    net, rng = bridge(*form, GAS), np.random.default_rng(0)
    points = {
        "out.pressure": rng.uniform(2e5, 9e5, 6),
        "hot.temperature": rng.uniform(500, 900, 6),
        "cold.mass_flow": rng.uniform(0, 0.02, 6),
        "a.heat": rng.uniform(0, 4e3, 6),
    }
    many = solve_many(net, points)
    for row in range(6):
        data = net.model_dump()
        for column, values in points.items():
            name, quantity = column.split(".")
            next(node for node in data["nodes"] if node["id"] == name)[quantity] = values[row]
        one = solve(FlowRequest(network=data))
        for column, values in many.readings.items():
            name, quantity = column.split(".")
            state = (one.nodes | one.elements)[name]
            expected = getattr(state.plate if "wall" in quantity else state, quantity)
            assert values[row] == pytest.approx(expected, rel=1e-7)


def test_a_point_with_no_solution_is_marked_and_spares_the_rest():
    many = solve_many(bridge(*FORMS[0]), {"cold.mass_flow": [0.01, -5, 0.01], "a.heat": 0})
    flows = many.readings["a-b.mass_flow"]
    assert many.converged.tolist() == [True, False, True]
    assert np.isnan(flows[1])
    assert flows[2] == pytest.approx(flows[0])
    assert "node 'cold'" in many.failures[1]


@pytest.mark.parametrize(
    ("points", "words"),
    [
        ({"hot.presure": [1e6]}, "did you mean 'hot.pressure'"),
        ({"hot.pressure": [1e6, 10]}, "point 2.*10 bar"),
        ({"hot.pressure": [np.nan]}, "point 1"),
        ({"hot.pressure": [1e6, 1e6], "out.pressure": [8e5] * 3}, "as long as the others"),
        ({"hot.pressure": ["high"]}, "a list of numbers"),
        ({}, "at least one"),
    ],
)
def test_bad_points_are_refused_by_name(points, words):
    with pytest.raises(InputError, match=words):
        solve_many(bridge(*FORMS[0]), points)


def test_many_points_can_be_cancelled():
    with pytest.raises(Cancelled):
        solve_many(bridge(*FORMS[0]), {"a.heat": np.zeros(9000)}, progress=lambda _: True)
