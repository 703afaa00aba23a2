import numpy as np
import pytest

from benchmarks.networks.shapes import GAS
from nozzle import Cancelled, InputError
from nozzle.network import FlowRequest, Network, solve, solve_many
from nozzle.network.cases import LoadCase
from nozzle.network.elements import TYPES
from nozzle.network.solver.batch import Batch, input_names, reading_names
from tests.network.builders import PLATE, SWIRL, WALL, boundary, element, network, orifice

FORMS = [(kind, fields) for kind, model in TYPES.items() for fields in model.EXAMPLES]


def bridge(kind, fields, gas=None):
    """The element sits in a heated loop that mixes two supplies."""
    nodes = [
        boundary("hot", 1e6, 810),
        {"id": "cold", "mass_flow": 0.01, "temperature": 350},
        {"id": "a", "heat": 3000},
        boundary("out", 8e5, 1200),
    ]
    paths = [orifice("hot", "a", 3e-4), orifice("cold", "a"), element(kind, "a", "b", **fields)]
    paths += [orifice("cold", "b", 3e-6), orifice("b", "out", 1e-3)]
    return Network(**network(nodes, paths, gas))


def assert_slopes_match_differences(net, points):
    """Of every reading, with every property and every input. `points` sets a few inputs."""
    readings = reading_names(net)
    parameters = [(e.id, name) for e in net.elements for name, v in e.properties().items() if v]
    cases = [LoadCase(name="all", values={".".join(name): 0 for name in input_names(net)})]
    inputs, rows = net.case_points(cases + [LoadCase(name="a", values=each) for each in points])
    points = np.array(rows[1:])
    batch = Batch(net, inputs, readings, parameters, inputs)
    solved = batch.solve(points, sensitivities=True)
    assert solved.converged.all()
    centre = np.hstack([np.tile(batch.values, (len(points), 1)), points])
    for j, name in enumerate(parameters + inputs):
        if name[1] == "rib_angle" and centre[0, j] == 90:
            continue
        step = np.eye(centre.shape[1])[j] * (1e-6 * centre[:, [j]] if centre[0, j] else 1e-2)
        above, below = (
            batch.solve(moved[:, len(parameters) :], moved[0, : len(parameters)]).readings
            for moved in (centre + step, centre - step)
        )
        error = np.abs(2 * solved.jacobian[:, :, j] * step[..., [j]] - (above - below))
        wrong = error > 3e-4 * np.abs(above - below) + 2e-10 * np.abs(solved.readings) + 1e-12
        assert not wrong.any(), (name, [(n, readings[k]) for n, k in np.argwhere(wrong)])

    forward = Batch(net, inputs, readings, parameters[:2]).solve(points, sensitivities=True)
    adjoint = Batch(net, inputs, readings[:2], parameters, inputs).solve(points, sensitivities=True)
    assert forward.jacobian == pytest.approx(solved.jacobian[:, :, :2], rel=1e-6, abs=1e-6)
    assert adjoint.jacobian == pytest.approx(solved.jacobian[:, :2], rel=1e-6, abs=1e-6)


@pytest.mark.parametrize(("kind", "fields"), FORMS)
def test_slopes_with_every_property_and_input_match_finite_differences(kind, fields):
    assert_slopes_match_differences(bridge(kind, fields), [{}, {"out.pressure": 1e5}])  # it chokes


@pytest.mark.parametrize("hole", [{"cd": 0.7}, {"correlation": "mcgreehan_schotsch"}])
def test_slopes_pass_from_a_passage_to_the_holes_in_its_side(hole):
    leg = TYPES["pipe"].EXAMPLES[-2]
    paths = [element("pipe", "in", "a", **leg), orifice("a", "tip", 1.5e-5)]
    paths += [element("orifice", "a", "film", diameter=2e-3, passage="in-a", **hole)]
    nodes = [boundary("in", 1e6), boundary("tip", 8e5), boundary("film", 9.5e5, 1200)]
    assert_slopes_match_differences(
        Network(**network(nodes, paths, None)), [{}, {"film.pressure": 1.2e6}]
    )


def test_slopes_pass_from_a_swirl_nozzle_to_the_rotor():
    turning = {"rpm": 9000, "radius": 0.2, "swirl_from": "in-a"}
    paths = [
        element("swirl_nozzle", "in", "a", area=1e-4, cd=0.9, angle=20, velocity_coefficient=0.9),
        element("frame_change", "a", "b", **turning),
        element("orifice", "b", "out", diameter=0.01, correlation="mcgreehan_schotsch", **turning),
    ]
    net = Network(**network([boundary("in", 1e6), boundary("out", 6e5)], paths, None))
    assert_slopes_match_differences(net, [{}])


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
            expected = getattr(
                state.plate if "wall" in quantity or "heat" in quantity else state, quantity
            )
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
