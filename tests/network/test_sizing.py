"""Sizing, against closed forms, every set of drills, and SciPy's SLSQP on `solve`."""

import itertools
import math
from pathlib import Path

import numpy as np
import pytest
from pydantic import ValidationError

from benchmarks.networks.sizing import by_batch, by_solve, cooled_row, slsqp
from nozzle import Cancelled, InputError, SolverError
from nozzle.network import FlowRequest, Sizing, SizingRequest, size, solve
from nozzle.reports import result_csv, result_xlsx

EXAMPLE = Path(__file__).parents[2] / "examples" / "network" / "sizing-cooled-vane.json"
CASES = [
    {"name": "take-off", "values": {"bleed.pressure": 2e6}},
    {"name": "idle", "values": {"bleed.pressure": 5e5}},
]


def choked_diameter(flow, pressure):
    area = flow / (0.8 * pressure * math.sqrt(1.4 / (287 * 600)) * (2 / 2.4) ** 3)
    return math.sqrt(4 * area / math.pi)


def holes(*names, diameter=0.005, bleed=None, **request):
    """Choked orifices side by side, whose diameters are the variables."""
    hole = {"type": "orifice", "from": "bleed", "to": "exit", "diameter": diameter, "cd": 0.8}
    network = {
        "gas": {"gas_constant": 287, "gamma": 1.4},
        "nodes": [
            {"id": "bleed", "temperature": 600} | (bleed or {"pressure": 1e6}),
            {"id": "exit", "pressure": 1e5, "temperature": 600},
        ],
        "elements": [hole | {"id": name} for name in names],
    }
    variables = [{"element": name, "name": "diameter"} for name in names]
    return SizingRequest(**{"network": network, "variables": variables} | request)


def flow(name, **limit):
    return {"reading": f"{name}.mass_flow"} | limit


def codes(sizing):
    return {warning.code for warning in sizing.warnings}


@pytest.mark.parametrize("start", [1e-5, 0.005, 0.5])
@pytest.mark.parametrize("limit", [{"target": 0.05}, {"min": 0.05, "max": 0.05}])
def test_one_orifice_is_sized_for_a_flow_from_any_start(start, limit):
    sizing = size(holes("a", diameter=start, limits=[flow("a", **limit)]))
    assert sizing.feasible
    assert sizing.variables[0].value == pytest.approx(choked_diameter(0.05, 1e6), rel=2e-6)


@pytest.mark.parametrize("start", [1e-4, 0.005, 0.5])
def test_the_case_with_the_least_pressure_sets_the_size(start):
    limits = [flow("a", min=0.01), flow("b", min=0.03, cases=["take-off"])]
    request = holes(
        "a", "b", diameter=start, cases=CASES, minimize="bleed.mass_flow", limits=limits
    )
    sizing = size(request)
    assert (sizing.feasible, sizing.converged) == (True, True)
    expected = [choked_diameter(0.01, 5e5), choked_diameter(0.03, 2e6)]
    assert [each.value for each in sizing.variables] == pytest.approx(expected, rel=5e-5)
    assert sizing.objective.value == pytest.approx(0.07, rel=1e-4)
    binding = [(each.reading, each.case) for each in sizing.limits if each.binding]
    assert binding == [("a.mass_flow", "idle"), ("b.mass_flow", "take-off")]
    assert sizing.cases["idle"].elements["a"].mass_flow >= 0.01


def test_a_target_holds_while_the_rest_is_minimized():
    limits = [flow("a", target=0.02, cases=["idle"]), flow("b", min=0.01)]
    goal = {"reading": "bleed.mass_flow", "case": "idle"}
    sizing = size(holes("a", "b", cases=CASES, minimize=goal, limits=limits))
    assert (sizing.feasible, sizing.converged) == (True, True)
    assert sizing.objective.value == pytest.approx(0.03, rel=1e-4)


def test_a_group_keeps_its_proportions():
    group = [{"elements": ["a", "b"], "name": "diameter"}]
    sizing = size(holes("a", "b", variables=group, limits=[flow("bleed", target=0.1)]))
    diameters = [element.diameter for element in sizing.network.elements]
    assert diameters == pytest.approx([choked_diameter(0.05, 1e6)] * 2, rel=1e-5)


def test_limits_that_conflict_are_named_with_their_cases_and_no_others():
    limits = [flow("a", min=0.01, max=0.03), flow("b", min=0.2)]
    sizing = size(holes("a", "b", cases=CASES, minimize="bleed.mass_flow", limits=limits))
    assert not sizing.feasible
    broken = {(each.reading, each.side, each.case) for each in sizing.limits if not each.met}
    assert broken == {("a.mass_flow", "min", "idle"), ("a.mass_flow", "max", "take-off")}
    assert not sizing.binding_limit.met
    assert "a.mass_flow in case 'idle'" in sizing.message


def test_a_bound_that_stands_in_the_way_is_named():
    variables = [{"element": "a", "name": "diameter", "bounds": [0.001, 0.00234567891]}]
    sizing = size(holes("a", variables=variables, limits=[flow("a", min=1.0)]))
    assert not sizing.feasible
    assert sizing.variables[0].value == 0.00234567
    assert "On a bound: a.diameter (upper)" in sizing.message


def test_a_target_between_two_drills_is_not_met_and_the_drills_are_blamed():
    sizing = size(holes("a", drills=[0.006, 0.007, 0.008], limits=[flow("a", target=0.05)]))
    assert (sizing.feasible, sizing.variables[0].value) == (False, 0.007)
    assert "between the drills" in sizing.message


@pytest.mark.parametrize("seed", range(2))
def test_drills_are_the_best_of_every_set(seed):
    request = cooled_row(2, cases=2, seed=seed)
    feeds, films = [0.0012, 0.0015, 0.002, 0.0025, 0.003], [0.0004, 0.0005, 0.0006, 0.0008, 0.001]
    lists = [feeds, films] * 2
    variables = [
        each.model_dump() | {"drills": drills}
        for each, drills in zip(request.variables, lists, strict=True)
    ]
    sizing = size(SizingRequest(**request.model_dump() | {"variables": variables}))
    hottest = np.array([each.max for each in request.limits[::2]])
    tables = map(by_batch(request), map(np.array, itertools.product(*lists)))
    least = min(
        t[0, 0] for t in tables if (t[:, 1::2] <= hottest).all() and (t[:, 2::2] >= 0.05).all()
    )
    assert sizing.feasible
    assert sizing.objective.value == pytest.approx(least, rel=1e-3)
    assert sizing.objective.without_drills < sizing.objective.value


def test_a_dozen_pairs_of_drills_are_chosen_within_every_limit():
    drills = [tenths / 1e4 for tenths in range(3, 41)]
    sizing = size(SizingRequest(**cooled_row(12).model_dump() | {"drills": drills}))
    assert sizing.feasible
    assert sizing.objective.value < 1.04 * sizing.objective.without_drills


def test_a_start_on_a_choked_plateau_is_not_taken_for_the_minimum():
    """While the hole ahead of it chokes, the size of the second changes nothing."""
    network = holes("a", "b", minimize="a.mass_flow").network.model_dump()
    network["nodes"].append({"id": "between"})
    network["elements"][0]["to"] = "between"
    network["elements"][1] |= {"from": "between", "diameter": 0.01}
    variables = [{"element": "b", "name": "diameter", "bounds": [0.003, 0.012]}]
    sizing = size(SizingRequest(network=network, variables=variables, minimize="a.mass_flow"))
    assert sizing.variables[0].value == 0.003


def test_the_optimum_is_that_of_slsqp_with_finite_differences():
    request = cooled_row(2, cases=2, seed=7)
    least, miss, _ = slsqp(request, by_solve(request))
    sizing = size(request)
    assert miss < 1e-6
    assert sizing.objective.value == pytest.approx(least, rel=1e-4)


def test_the_example_is_feasible_exactly_as_printed():
    request = SizingRequest.model_validate_json(EXAMPLE.read_text())
    sizing = Sizing.model_validate_json(size(request).model_dump_json())
    assert sizing.feasible
    assert sizing.objective.value < 0.8 * sizing.objective.start
    printed = {each.label: float(f"{each.value:.6g}") for each in sizing.variables}
    for case in request.load_cases():
        solution = solve(FlowRequest(network=request.network.under(printed | case.values)))
        assert solution.nodes == sizing.cases[case.name].nodes
        for limit in request.limits:
            name, quantity = limit.reading.split(".")
            if quantity == "backflow_margin":
                assert solution.exits[name].backflow_margin >= limit.min
            else:
                state = solution.elements[name]
                assert (state.wall or state.plate).wall_temperature_max <= limit.max
    assert b"showerhead.diameter" in result_csv(sizing)
    assert result_xlsx(sizing, units="us").startswith(b"PK")


def test_a_start_at_which_the_network_has_no_solution_is_left_behind():
    """The hole must pass a given flow that is drawn off, which it cannot while it is small."""
    drawn = {"mass_flow": -0.002}
    limits = [{"reading": "bleed.pressure", "target": 9e4}]
    assert size(holes("a", diameter=0.003, bleed=drawn, limits=limits)).feasible
    variables = [{"element": "a", "name": "diameter", "bounds": [0.001, 0.002]}]
    with pytest.raises(SolverError, match="case 'As drawn'"):
        size(holes("a", bleed=drawn, limits=limits, variables=variables))


def test_what_no_limit_holds_or_needs_is_said():
    assert "unbounded_variable" in codes(size(holes("a", minimize="bleed.mass_flow")))
    assert "idle_variable" in codes(size(holes("a", "b", limits=[flow("a", target=0.05)])))
    variables = [{"element": "a", "name": "diameter", "bounds": [0.001, 0.01]}]
    backwards = holes("a", variables=variables, minimize="exit.mass_flow")
    assert "negative_objective" in codes(size(backwards))


def test_a_count_of_holes_is_whole_unless_it_is_drawn_as_a_fraction():
    variables = [{"element": "a", "name": "count"}]
    asked = {"variables": variables, "minimize": "a.mass_flow", "limits": [flow("a", min=0.365)]}
    request = holes("a", diameter=choked_diameter(0.01, 1e6), **asked)
    assert size(request).variables[0].value == 37
    sector = request.model_dump() | {"network": request.network.under({"a.count": 2.5})}
    assert size(SizingRequest(**sector)).variables[0].value == pytest.approx(36.5, rel=1e-4)


def plate(*names, **request):
    """A jet plate and its film holes. Each name is a variable of the plate, with its bounds."""
    sizes = {"length": 0.05, "width": 0.05, "xn": 0.006, "yn": 0.005, "zn": 0.002, "d": 0.001}
    wall = {"gas_temperature": 1400, "gas_htc": 1500, "wall_conductivity": 20}
    film = {"diameter": 0.001, "count": 60, "cd": 0.8}
    network = {
        "nodes": [
            {"id": "bleed", "pressure": 1e6, "temperature": 600},
            {"id": "gap"},
            {"id": "gas", "pressure": 9e5, "temperature": 1400},
        ],
        "elements": [
            {"id": "jets", "type": "jet_plate", "from": "bleed", "to": "gap", "cd": 0.8}
            | (sizes | wall | {"wall_thickness": 0.002}),
            {"id": "film", "type": "orifice", "from": "gap", "to": "gas"} | film,
        ],
    }
    variables = [{"element": "jets", "name": name, "bounds": bounds} for name, bounds in names]
    return SizingRequest(network=network, variables=variables, **request)


@pytest.mark.parametrize(
    ("name", "bounds", "even"),
    [
        ("xn", [0.003, 0.025], [0.05 / rows for rows in range(2, 17)]),
        ("yn", [0.002, 0.0125], [0.05 / holes for holes in range(4, 26)]),
        ("length", [0.012, 0.12], [0.006 * rows for rows in range(2, 21)]),
    ],
)
@pytest.mark.parametrize("least", [0.02, 0.031])
def test_a_pitch_or_extent_gives_the_best_whole_number_of_holes(name, bounds, even, least):
    request = plate((name, bounds), minimize="jets.mass_flow", limits=[flow("jets", min=least)])
    flows = [
        solve(FlowRequest(network=request.network.under({f"jets.{name}": value})))
        .elements["jets"]
        .mass_flow
        for value in even
    ]
    sizing = size(request)
    assert sizing.objective.value == pytest.approx(min(f for f in flows if f >= least), rel=1e-5)
    assert not codes(sizing) & {"idle_variable", "low_coverage"}


def test_a_pitch_and_its_extent_cannot_both_vary():
    with pytest.raises(ValidationError, match="keep one of them fixed"):
        plate(("xn", None), ("length", None), minimize="jets.mass_flow")


def test_a_heat_in_some_cases_must_not_decide_whether_a_plate_heats_its_coolant():
    cases = [{"name": "plain"}, {"name": "heated", "values": {"gap.heat": 100}}]
    with pytest.raises(ValidationError, match="only some cases give node 'gap' a heat"):
        plate(("d", None), cases=cases, minimize="jets.mass_flow")


def test_values_that_a_case_cannot_take_are_blamed_on_the_bounds():
    cases = [{"name": "closed up", "values": {"jets.zn": 0.0005}}]
    with pytest.raises(SolverError, match=r"narrow their bounds: jets\.zn"):
        size(plate(("d", None), cases=cases, minimize="jets.pressure_drop"))


@pytest.mark.parametrize("slowest", [0, 100])
def test_a_speed_that_starts_at_rest_is_varied(slowest):
    """Gas that is led inwards through a vortex loses more pressure the faster that turns."""
    network = holes("a", minimize="a.mass_flow").network.model_dump()
    network["nodes"].append({"id": "hub"})
    network["elements"][0]["from"] = "hub"
    disc = {"kind": "forced", "radius_from": 0.3, "radius_to": 0.2, "rpm": 0}
    network["elements"].append(
        {"id": "disc", "type": "vortex", "from": "bleed", "to": "hub"} | disc
    )
    variables = [{"element": "disc", "name": "rpm", "bounds": [slowest, 6000]}]
    sizing = size(SizingRequest(network=network, variables=variables, minimize="a.mass_flow"))
    assert sizing.variables[0].value == 6000


def test_progress_tells_only_of_gains_that_can_be_drilled():
    reports = []
    sizing = size(SizingRequest.model_validate_json(EXAMPLE.read_text()), progress=reports.append)
    flows = [each.objective for each in reports if each.feasible]
    assert flows == sorted(flows, reverse=True)
    assert flows[-1] == pytest.approx(sizing.objective.value, rel=1e-3)


def test_progress_can_stop_it():
    with pytest.raises(Cancelled):
        size(cooled_row(1), progress=lambda progress: progress.evaluations > 2)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"limits": []}, "give a limit to meet"),
        ({"limits": [flow("a")]}, "give a min, a max or both"),
        ({"limits": [flow("a", min=2, max=1)]}, "above the max"),
        ({"limits": [{"reading": "a.massflow", "min": 1}]}, "did you mean 'a.mass_flow'"),
        ({"cases": CASES, "limits": [flow("a", min=1, cases=["Idel"])]}, "did you mean 'idle'"),
        ({"cases": [{"name": "worn", "values": {"a.diameter": 0.006}}]}, "'worn' sets a.diameter"),
        ({"variables": [{"element": "z", "name": "diameter"}]}, "there is no element 'z'"),
        ({"variables": [{"element": "a", "name": "cd", "drills": [0.001]}]}, "not a diameter"),
        ({"variables": [{"element": "a", "name": "cd", "prior": {"sigma": 1}}]}, "has priors"),
    ],
)
def test_bad_requests_name_their_cause(changes, words):
    with pytest.raises(ValidationError, match=words):
        holes("a", **{"limits": [flow("a", min=0.01)]} | changes)


def test_drills_outside_the_bounds_are_refused():
    variables = [{"element": "a", "name": "diameter", "bounds": [0.001, 0.002]}]
    with pytest.raises(InputError, match="no drill is from"):
        size(holes("a", variables=variables, drills=[0.003], limits=[flow("a", min=0.01)]))
