"""Load cases, shut elements, progress, and what is echoed."""

import numpy as np
import pytest
from pydantic import ValidationError

from benchmarks.networks.balances import imbalances
from benchmarks.networks.shapes import ladder, tangled
from nozzle import Cancelled, SolverError
from nozzle._schema import input_errors
from nozzle.network import FlowRequest, FlowSolution, Network, Orifice, solve, solve_many
from nozzle.network.solver import pattern
from tests.network.builders import WALL, boundary, codes, element, network, orifice, solved

ENDS = [boundary("in", 1e6), boundary("out", 8e5, 1200)]
PATH = [orifice("in", "a"), orifice("a", "out")]


def with_cases(**cases):
    listed = [{"name": name, "values": values} for name, values in cases.items()]
    return FlowRequest(network=network(ENDS, PATH) | {"cases": listed})


def test_a_load_case_is_the_network_with_its_values_set():
    found = solve(with_cases(idle={"in.pressure": 9e5, "a.heat": 500, "in-a.cd": 0.5}, same={}))
    nodes = [boundary("in", 9e5), ENDS[1], {"id": "a", "heat": 500}]
    alone = solved(nodes, [orifice("in", "a", cd=0.5), PATH[1]])
    assert found.cases["idle"].elements == alone.elements
    assert found.cases["same"].nodes == found.nodes
    assert FlowSolution.model_validate_json(found.model_dump_json()) == found


def test_a_cases_warning_and_failure_are_told_by_its_name():
    (warning,) = solve(with_cases(surge={"out.pressure": 1.1e6})).warnings
    assert warning.message.startswith("In case 'surge': Hot gas")
    with pytest.raises(SolverError, match=r"network\.cases\.0: case 'fire': node 'a'"):
        solve(with_cases(fire={"a.heat": 1e9}))


@pytest.mark.parametrize(
    ("values", "words"),
    [
        (
            {"in.presure": 1e6},
            "values.in.presure: case 'x': cannot be set; did you mean 'in.pressure'",
        ),
        ({"a.pressure": 1e6}, "cannot be set"),
        ({"in-a.cd": 80}, "values.in-a.cd: case 'x': 80 is outside"),
        ({"in.temperature": 20}, "20 degC"),
    ],
)
def test_a_bad_case_is_refused_by_its_column(values, words):
    with pytest.raises(ValidationError) as caught:
        with_cases(x=values)
    assert words in str(input_errors(caught.value.errors())[0])


def test_a_shut_element_is_as_if_it_were_not_there():
    bypass = element("pipe", "in", "a", length=0.1, diameter=0.02, **WALL, id="bypass", shut=True)
    found, without = solved(ENDS, [*PATH, bypass]), solved(ENDS, PATH)
    assert found.nodes == without.nodes
    assert (found.elements["bypass"].mass_flow, found.elements["bypass"].shut) == (0, True)
    assert codes(found) == {"wall_uncooled"}


def test_a_pocket_between_shut_elements_is_said_to_be_undetermined():
    shut = [path | {"shut": True} for path in PATH]
    found = solved(ENDS, shut)
    assert "sealed" in codes(found)
    assert [node.mass_flow for node in found.nodes.values()] == [0, 0, 0]
    assert solved(ENDS, [orifice("in", "out", shut=True)]).elements["in-out"].pressure_drop == 2e5
    with pytest.raises(ValidationError, match="shut elements leave its flow no path"):
        solved([*ENDS, {"id": "a", "mass_flow": -0.1}], shut)


def test_new_fields_are_echoed_only_once_they_are_set():
    pipe = element("pipe", "in", "out", length=1, diameter=0.01)
    echo = Network(**network([ENDS[0] | {"position": [1, 2]}, ENDS[1]], [*PATH, pipe])).model_dump()
    assert set(echo) == {"gas", "nodes", "elements"}
    assert set(echo["elements"][0]) == {
        "id",
        "from",
        "to",
        "type",
        "area",
        "diameter",
        "count",
        "cd",
    }
    assert set(echo["elements"][2]) - set(pipe) == {"roughness", "area", "count", "friction_factor"}
    assert [node.get("position", "unset") for node in echo["nodes"][:2]] == [(1, 2), "unset"]


def test_a_solve_can_be_stopped_between_steps_and_is_the_same_if_it_is_not():
    request, calls = FlowRequest(network=ladder(3000)), []
    assert solve(request, progress=calls.append) == solve(request)
    assert len(calls) > 3
    with pytest.raises(Cancelled):
        solve(request, progress=lambda now: now.evaluations > 1)


@pytest.mark.parametrize(
    "fault", [{"cd": 80}, {"cd": True}, {"area": float("nan")}, {"id": " e"}, {"cd": None}]
)
def test_a_long_list_is_checked_as_a_short_one_is(fault):
    data = ladder(99)
    assert Network(**data).elements == [Orifice(**each) for each in data["elements"]]
    data["elements"][70] |= fault
    with pytest.raises(ValidationError) as caught:
        Network(**data)
    assert input_errors(caught.value.errors())[0].field == f"elements.70.{next(iter(fault))}"


def test_dense_factors_give_the_solution_of_sparse_ones(monkeypatch):
    request = FlowRequest(network=tangled(600))
    sparse = solve(request)
    monkeypatch.setattr(pattern, "_SHORTEST_TAIL", 10)
    dense = solve(request)
    assert max(imbalances(request.network, dense)) < 1e-9
    flows = [[state.mass_flow for state in each.elements.values()] for each in (dense, sparse)]
    assert flows[0] == pytest.approx(flows[1], rel=1e-7, abs=1e-11)


def test_the_number_of_threads_changes_no_bit(monkeypatch):
    net, rng = Network(**ladder(60)), np.random.default_rng(0)
    points = {"supply.pressure": rng.uniform(6e5, 2e6, 500), "e9.cd": rng.uniform(0.5, 1, 500)}
    runs = []
    for threads in ("1", "2", "7"):
        monkeypatch.setenv("NOZZLE_THREADS", threads)
        runs.append(np.array(list(solve_many(net, points).readings.values())))
    assert np.array_equal(runs[0], runs[1])
    assert np.array_equal(runs[0], runs[2])
