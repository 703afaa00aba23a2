import math

import numpy as np
import pytest
from scipy.optimize import minimize, rosen

from benchmarks.comparison.classical import PROBLEMS
from benchmarks.solvers.fidelity import HOLES, METHODS, levels
from nozzle.optimize import MDFO, Fidelity, Interrupted, Problem, Stop
from nozzle.optimize.blackbox.interpolation import Interpolation
from nozzle.optimize.blackbox.quadratic_model import minimum_in_ball


@pytest.mark.parametrize("p", [p for p in PROBLEMS if p.bounds], ids=lambda p: p.name)
def test_reaches_the_published_minimum_of_each_bounded_problem(p):
    solution = MDFO().solve(Problem(p.objective, p.start, bounds=p.bounds))
    assert solution.success
    assert solution.fun == pytest.approx(p.minimum, abs=1e-7)


def test_coarse_meshes_halve_the_evaluations_on_the_finest():
    meshes = levels(np.array(HOLES[0]), 3)
    x, counts = METHODS["mdfo, all levels"](meshes)
    assert x == pytest.approx(HOLES[0], abs=1e-5)
    assert counts[-1] <= METHODS["mdfo, finest only"](meshes)[1][0] / 2


@pytest.mark.parametrize(
    "coarse",
    [
        lambda x: rosen(x + 3),
        lambda x: 1e8 * np.square(x - 0.5).sum(),
        lambda x: -x @ x,
        lambda x: math.nan,
        lambda x: 0.0,
    ],
    ids=["elsewhere", "too stiff", "unbounded", "failing", "flat"],
)
def test_a_misleading_coarse_level_does_not_change_the_answer(coarse):
    solution = MDFO().solve(Problem(rosen, [-1.2, 1], fidelities=[Fidelity(coarse, 0.1)]))
    assert solution.success
    assert solution.x == pytest.approx([1, 1], abs=1e-3)


def test_the_budget_is_the_cost_on_all_levels_and_the_answer_is_the_finest_levels():
    calls = {0.25: 0, 0.01: 0, 1: 0}

    def level(cost):
        def function(x):
            calls[cost] += 1
            return rosen(x) + (1 - cost)

        return function

    cheaper = [Fidelity(level(cost), cost) for cost in (0.25, 0.01)]
    solution = MDFO().solve(Problem(level(1), [-1.2, 1], fidelities=cheaper), budget=9)
    assert (*solution.coarse_nfev, solution.nfev) == (calls[0.01], calls[0.25], calls[1])
    assert solution.nfev + solution.coarse_cost == pytest.approx(
        np.dot([*calls], [*calls.values()])
    )
    assert solution.nfev + solution.coarse_cost <= 9
    assert solution.fun == rosen(solution.x) < 1e-3


def test_a_cancel_is_obeyed_on_a_coarse_level():
    reports = []
    problem = Problem(rosen, [0, 0], fidelities=[Fidelity(rosen, 0.1)])
    with pytest.raises(Interrupted) as raised:
        MDFO().solve(problem, progress=lambda p: reports.append(p) or len(reports) == 4)
    assert (raised.value.solution.nfev, raised.value.solution.coarse_nfev) == (1, (3,))


def test_a_kink_that_stops_it_is_no_success():
    solution = MDFO().solve(Problem(lambda x: 10 * abs(x[0] - x[1]) + abs(x.sum() - 2), [-2, 3]))
    assert solution.status is Stop.STALLED


def test_a_full_set_of_points_gives_the_quadratic_itself():
    rng = np.random.default_rng(0)
    hessian, points = np.array([[2, 1, 0], [1, -3, 4], [0, 4, 1]]), rng.normal(size=(10, 3))
    model = Interpolation(points, ((points @ hessian) * points).sum(axis=1) / 2, np.eye(3))
    assert model.hessian == pytest.approx(hessian, abs=1e-8)
    assert model.gradient == pytest.approx(hessian @ model.centre)


@pytest.mark.parametrize("seed", range(6))
def test_no_point_in_the_ball_is_lower_than_its_minimum(seed):
    rng = np.random.default_rng(seed)
    root = rng.normal(size=(3, 3))
    hessian, gradient = root + root.T + seed * np.eye(3), rng.normal(size=3) * (seed > 0)

    def model(p):
        return p @ (gradient + hessian @ p / 2)

    ball = {"type": "ineq", "fun": lambda p: 1 - p @ p}
    peer = min(minimize(model, x, constraints=ball).fun for x in rng.normal(size=(3, 3)))
    p = minimum_in_ball(gradient, hessian, 1.0)
    assert p @ p <= 1 + 1e-12
    assert model(p) == pytest.approx(peer, rel=1e-3)
